"""`linesite:emfplanbuildings`"""

from __future__ import annotations

from typing import Any

from ...engine.emf import outputs
from ...engine.emf.settings import BUILDING_SPACING_M
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _plans


class PlanBuildings(Algorithm):
    key = "emfplanbuildings"
    title = _("Plan a field survey in buildings")
    help = (
        _(
            "For the outline of each room, balcony or roof, gives the area 1.5 m clear of the walls and "
            "points across it. Where there is no such area, it gives the centre (DL/T 988, 5.4.2)."
        ),
        _plans.HELP,
    )
    example = "BUILDINGS=houses.gpkg OUTPUT=plan.gpkg AREAS=areas.gpkg FIELD_SHEET=sheet.xlsx"

    def declare(self) -> list[Any]:
        return [
            p.features(
                "BUILDINGS",
                _("Buildings"),
                p.POLYGONS,
                p.LINES,
                help=_(
                    "The outline of each room, balcony or roof, as a polygon or a closed line, named in a "
                    "column."
                ),
            ),
            p.number(
                "SPACING",
                _("Spacing of points in the clear area (m)"),
                BUILDING_SPACING_M,
                0.5,
                help=_("The points form a grid over the area that is 1.5 m clear of the walls."),
            ),
            *p.advanced(p.column_overrides("BUILDINGS", _("Buildings"))),
            *_plans.plan_outputs(),
            p.sink("AREAS", outputs.AREAS),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.emf.plan.points import plan_buildings

        plan, areas = plan_buildings(job.features("BUILDINGS"), job.number("SPACING"), job.log)
        job.write("AREAS", areas)
        _plans.hand_over(job, plan)

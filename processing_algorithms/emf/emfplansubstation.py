"""`linesite:emfplansubstation`"""

from __future__ import annotations

from typing import Any

from ...engine.emf.settings import SubstationPlan
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _plans, common


class PlanSubstation(Algorithm):
    key = "emfplansubstation"
    title = _("Plan a field survey around a substation")
    help = (
        _(
            "Places points 5 m outside the fence and at least 20 m from the outer phases of the lines that "
            "leave it, and attenuation transects at right angles to the fence, out to 50 m (DL/T 988, 5.5.2)."
        ),
        _(
            "The transects should start at the highest E and the highest B outside the fence. Give the "
            "measured fence points to get those; until then there is a provisional one on each side."
        ),
        _plans.HELP,
    )
    example = "FENCE=fence.gpkg LINES=lines.gpkg EDGE_OFFSET=12 OUTPUT=plan.gpkg FIELD_SHEET=sheet.xlsx"

    def declare(self) -> list[Any]:
        return [
            p.features(
                "FENCE",
                _("Fences"),
                p.POLYGONS,
                p.LINES,
                help=_("The outline of each substation, as a polygon or a closed line."),
            ),
            p.features(
                "LINES",
                _("Lines that leave the substation"),
                p.LINES,
                optional=True,
                help=_("Their centre lines. No point is planned within 20 m of their outer phases (5.5.2)."),
            ),
            common.edge_offset_parameter(),
            p.features(
                "SURVEY",
                _("Measured fence points, to start the transects from"),
                p.POINTS,
                optional=True,
                help=_(
                    "The result of judging the readings along the fence. Leave it empty for the first plan."
                ),
            ),
            p.number(
                "SPACING",
                _("Spacing of points along the fence (m)"),
                SubstationPlan.spacing_m,
                0.5,
                help=_("The points lie 5 m outside the fence. The method does not fix their spacing."),
            ),
            p.number(
                "STEP",
                _("Spacing of points on a transect (m)"),
                SubstationPlan.step_m,
                0.5,
                25,
                help=_("The method suggests 2 m or 5 m (5.5.2)."),
            ),
            *p.advanced(
                p.column_overrides("FENCE", _("Fences")),
                p.column_overrides("LINES", _("Lines that leave the substation")),
            ),
            *_plans.plan_outputs(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.emf.plan.substations import plan_substations

        plan = plan_substations(
            job.features("FENCE"),
            job.features("LINES"),
            job.features("SURVEY"),
            SubstationPlan(**job.numbers(spacing_m="SPACING", step_m="STEP")),
            job.log,
            **job.numbers(edge_offset_m="EDGE_OFFSET"),
        )
        _plans.hand_over(job, plan)

"""`linesite:gradientlayout`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.settings import GradientLineSettings
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GradientLayout(Algorithm):
    key = "gradientlayout"
    title = _("Lay out surface gradient test lines")
    help = (
        _(
            "Covers a site with the test lines of a surface potential gradient survey, along it and across "
            "it, and places the measuring points on them (DL/T 475, 6.3.2)."
        ),
        _("The field sheet, once filled in, is read by “Evaluate surface potential gradients”."),
    )
    example = "GRID=substation.gpkg OUTPUT=lines.gpkg FIELD_SHEET=sheet.xlsx"

    def declare(self) -> list[Any]:
        return [
            *_shared.sites(),
            p.number(
                "SPACING",
                _("Distance between test lines (m)"),
                GradientLineSettings.spacing_m,
                low=1,
                help=_("DL/T 475 6.3.2 puts the lines about 30 m apart."),
            ),
            p.number(
                "STEP",
                _("Distance between measuring points (m)"),
                GradientLineSettings.step_m,
                low=0.1,
                help=_("Usually 1 m or 2 m. A wider step can miss a steep gradient."),
            ),
            _shared.azimuth(),
            p.flag(
                "BOTH_WAYS",
                _("Lay lines across the site as well"),
                GradientLineSettings.both_ways,
                help=_("Adds lines B1, B2, … square to the lines A1, A2, …"),
            ),
            p.sink("OUTPUT", outputs.GRADIENT_LINES),
            p.sink("POINTS", outputs.GRADIENT_POINTS),
            *_shared.handouts(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.layout.gradient_lines import lay_out_gradient_lines
        from ...engine.grounding.layout.handouts import gradient_waypoints, write_gradient_sheet

        settings = GradientLineSettings(
            both_ways=job.flag("BOTH_WAYS"),
            **job.numbers(spacing_m="SPACING", step_m="STEP", azimuth_deg="AZIMUTH"),
        )
        plan = lay_out_gradient_lines(job.features("GRID"), settings, job.log)
        points = plan.points()
        job.write("OUTPUT", plan.lines())
        job.write("POINTS", points)
        _shared.write_handouts(
            job, lambda: gradient_waypoints(points), lambda path: write_gradient_sheet(path, points)
        )

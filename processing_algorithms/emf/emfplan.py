"""`linesite:emfplan`"""

from __future__ import annotations

from typing import Any

from ...engine.emf.settings import SpanPlan
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _plans, common


class PlanSpans(Algorithm):
    key = "emfplan"
    title = _("Plan a field survey under spans")
    help = (
        _(
            "Lays a transect across each span at the lowest point of its sag, out to 50 m beyond the outer "
            "phases (DL/T 988, 5.4.1). Offsets are positive to the right, looking along the span as drawn."
        ),
        _(
            "Give a line for each span, with a column name, or a route and its towers. The lowest point is "
            "mid-span, unless the spans have start_height_m and end_height_m, or the towers attachment_m, "
            "and the sag is known. Add extra transects for a heat map."
        ),
        _plans.HELP,
    )
    example = "SPANS=spans.gpkg EDGE_OFFSET=12 OUTPUT=plan.gpkg FIELD_SHEET=sheet.xlsx GPX=plan.gpx"

    def declare(self) -> list[Any]:
        return [
            *common.span_parameters(optional=False),
            common.edge_offset_parameter(),
            common.sag_parameter(
                help=_(
                    "With the attachment heights, it gives the lowest point of each span. A line's own "
                    "column of it counts first."
                ),
            ),
            p.number(
                "EXTRA_TRANSECTS",
                _("Extra transects on each side of the lowest point"),
                0,
                0,
                100,
                help=_(
                    "The method needs only the one at the lowest point. Two more on each side are enough "
                    "for a heat map."
                ),
            ),
            *p.advanced(
                p.number(
                    "TRANSECT_SPACING",
                    _("Distance between transects (m)"),
                    SpanPlan.transect_spacing_m,
                    5,
                    help=_("Measured along the span. It matters only if there are extra transects."),
                ),
                p.number(
                    "STEP",
                    _("Spacing of points under and near the line (m)"),
                    SpanPlan.step_m,
                    0.1,
                    1,
                    help=_("The method allows at most 1 m around the maximum (5.4.1)."),
                ),
                p.number(
                    "FINE_REACH",
                    _("Keep that spacing this far beyond the outer phase (m)"),
                    SpanPlan.fine_reach_m,
                    0,
                    500,
                    help=_("The highest E usually lies just outside the outer phase."),
                ),
                p.number(
                    "OUTER_STEP",
                    _("Spacing of points farther out (m)"),
                    SpanPlan.outer_step_m,
                    0.1,
                    25,
                    help=_("The method leaves this free away from the maximum."),
                ),
                p.number(
                    "REACH",
                    _("Reach beyond the outer phase (m)"),
                    SpanPlan.reach_m,
                    SpanPlan.reach_m,
                    500,
                    help=_("The method asks for 50 m on each side (5.4.1)."),
                ),
            ),
            *_plans.plan_outputs(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.emf.plan.points import plan_spans

        settings = job.numbers(
            step_m="STEP",
            fine_reach_m="FINE_REACH",
            outer_step_m="OUTER_STEP",
            reach_m="REACH",
            extra_transects="EXTRA_TRANSECTS",
            transect_spacing_m="TRANSECT_SPACING",
        )
        spans, crs = common.spans_and_crs(job)
        _plans.hand_over(job, plan_spans(spans, SpanPlan(**settings), crs))

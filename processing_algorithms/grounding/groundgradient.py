"""`linesite:groundgradient`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import GRADIENT_COLUMNS
from ...engine.messages import _
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundGradient(Algorithm):
    key = "groundgradient"
    title = _("Evaluate surface potential gradients")
    help = (
        _(
            "Scales surface potential curves to the fault current, and judges the gradient between "
            "neighbouring points against 20, 60 and 80 V/m (DL/T 475, 6.3)."
        ),
        _(
            "A row has line, x_m and u_mv, the voltage between the surface and the reference point. Both "
            "currents are in amperes."
        ),
    )
    example = "READINGS=sheet.xlsx TEST_CURRENT=10 FAULT_CURRENT=25000 OUTPUT=points.gpkg PLOT=curves.png"

    def declare(self) -> list[Any]:
        return _shared.evaluation(_shared.currents(), outputs.GRADIENT, outputs.GRADIENT_CURVES)

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.gradient import evaluate_gradient
        from ...engine.grounding.evaluation.plots import gradient_plot

        frame = _shared.readings(job, GRADIENT_COLUMNS)
        result = evaluate_gradient(frame, _shared.read_currents(job), job.crs("CRS"), job.log)
        _shared.write_evaluation(job, gradient_plot, *result)

"""`linesite:groundsteptouch`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import STEP_TOUCH_COLUMNS
from ...engine.messages import _
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundStepTouch(Algorithm):
    key = "groundsteptouch"
    title = _("Evaluate step and touch voltages")
    help = (
        _(
            "Takes the highest step and touch voltage at each place, scales it to the fault current, and "
            "compares it with its limit (DL/T 475, 6.4). A row has name, quantity (step or touch) and u_mv."
        ),
        _(
            "Give the limits from GB/T 50065. As an aid they can be worked out from the surface resistivity, "
            "by formulas that were not checked against that standard's text."
        ),
    )
    example = "READINGS=voltages.xlsx TEST_CURRENT=10 FAULT_CURRENT=25000 TOUCH_LIMIT=300 OUTPUT=out.gpkg"

    def declare(self) -> list[Any]:
        own = [*_shared.currents(), *_shared.voltage_limits()]
        return _shared.evaluation(own, outputs.STEP_TOUCH)

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.plots import step_touch_plot
        from ...engine.grounding.evaluation.step_touch import evaluate_step_touch

        limits = _shared.read_voltage_limits(job)
        frame = _shared.readings(job, STEP_TOUCH_COLUMNS)
        result = evaluate_step_touch(frame, _shared.read_currents(job), limits, job.crs("CRS"), job.log)
        _shared.write_evaluation(job, step_touch_plot, result)

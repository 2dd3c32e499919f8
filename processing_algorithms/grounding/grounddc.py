"""`linesite:grounddc`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import DC_COLUMNS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundDc(Algorithm):
    key = "grounddc"
    title = _("Evaluate a DC earth electrode")
    help = (
        _(
            "Gives a DC earth electrode's resistance and its step and touch voltages, checks that the "
            "feeder cables add up to the test current, and flags what is 20 % or more from its design or "
            "previous value (DL/T 475, clause 8)."
        ),
        _(
            "A row has quantity (resistance, feeder, step or touch), u_v or i_a, and design or previous: in"
            " ohms, in amperes at this test current, or in volts at the largest current."
        ),
    )
    example = "READINGS=electrode.xlsx TEST_CURRENT=50 MAX_CURRENT=5000 OUTPUT=electrode.gpkg"

    def declare(self) -> list[Any]:
        own = [
            _shared.test_current(),
            p.number(
                "MAX_CURRENT",
                _("Largest current into the earth (A)"),
                help=_(
                    "The electrode's largest operating current, to which step and touch voltages are scaled."
                ),
            ),
        ]
        return _shared.evaluation(own, outputs.DC_ELECTRODE)

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.dc_electrode import evaluate_dc_electrode
        from ...engine.grounding.evaluation.plots import dc_plot

        currents = _shared.read_currents(job, scaled_to="MAX_CURRENT")
        result = evaluate_dc_electrode(_shared.readings(job, DC_COLUMNS), currents, job.crs("CRS"), job.log)
        _shared.write_evaluation(job, dc_plot, result)

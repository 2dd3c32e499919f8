"""`linesite:groundsplit`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import SPLIT_COLUMNS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundSplit(Algorithm):
    key = "groundsplit"
    title = _("Evaluate the current split factor")
    help = (
        _(
            "Adds up, as phasors, the currents in earth wires and cable sheaths, and gives the share K of "
            "the test current that the grid itself carries (DL/T 475, 6.2.2)."
        ),
        _(
            "A row has current_ma and angle_deg, or both in one cell, as in “79.0 / -11°”. A current that "
            "leaves the grid has an angle near 180°, as in Table B.1."
        ),
    )
    example = "READINGS=shunts.csv TEST_CURRENT=5 OUTPUT=shunts.gpkg PLOT=phasors.png"

    def declare(self) -> list[Any]:
        return [
            *_shared.evaluation([_shared.test_current()], outputs.SHUNTS, outputs.SPLIT),
            p.number_output("K_PERCENT", outputs.K.label),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.plots import split_plot
        from ...engine.grounding.evaluation.split import evaluate_split

        result = evaluate_split(
            _shared.readings(job, SPLIT_COLUMNS), job.number("TEST_CURRENT"), job.crs("CRS"), job.log
        )
        _shared.write_evaluation(job, split_plot, *result)
        _shared.write_figures(job, result.summary, K_PERCENT="k_percent")

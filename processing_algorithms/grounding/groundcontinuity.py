"""`linesite:groundcontinuity`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import CONTINUITY_COLUMNS
from ...engine.messages import _
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundContinuity(Algorithm):
    key = "groundcontinuity"
    title = _("Evaluate electrical continuity")
    help = (
        _(
            "Classes the DC resistance between each piece of equipment and a reference point as good, fair,"
            " poor or not connected, and checks that independent lightning rods are independent (DL/T 475, "
            "5.5)."
        ),
        _(
            "A row has name and r_mohm, and may have reference, important, and type, which is rod for an "
            "independent lightning rod."
        ),
    )
    example = "READINGS=continuity.xlsx OUTPUT=continuity.gpkg PLOT=continuity.png"

    def declare(self) -> list[Any]:
        return _shared.evaluation([], outputs.CONTINUITY)

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.continuity import evaluate_continuity
        from ...engine.grounding.evaluation.plots import continuity_plot

        result = evaluate_continuity(_shared.readings(job, CONTINUITY_COLUMNS), job.crs("CRS"), job.log)
        _shared.write_evaluation(job, continuity_plot, result)

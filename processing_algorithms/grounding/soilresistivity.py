"""`linesite:soilresistivity`"""

from __future__ import annotations

from functools import partial
from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import SOIL_COLUMNS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared

_FIGURES = {"RHO1": "rho1_ohm_m", "RHO2": "rho2_ohm_m", "DEPTH": "depth_m", "MISFIT": "misfit_percent"}


class SoilResistivity(Algorithm):
    key = "soilresistivity"
    title = _("Evaluate soil resistivity")
    help = (
        _(
            "Gives the apparent resistivity at each spacing of a Wenner or Schlumberger sounding (DL/T 475,"
            " eq. 10 and 11), and fits two layers to the curve. It says when two layers do not explain the "
            "data."
        ),
        _(
            "A row has a_m and r_ohm, and for a Schlumberger array b_m, the distance between the potential "
            "electrodes. The column site keeps soundings apart."
        ),
    )
    example = "READINGS=sounding.csv OUTPUT=resistivity.gpkg SUMMARY=soil.gpkg PLOT=curve.png"

    def declare(self) -> list[Any]:
        labels = {field.name: field.label for field in outputs.SOIL.fields}
        return [
            *_shared.evaluation([], outputs.RESISTIVITY, outputs.SOIL),
            *(p.number_output(name, labels[column]) for name, column in _FIGURES.items()),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.plots import soil_plot
        from ...engine.grounding.soil.resistivity import evaluate_soil

        result = evaluate_soil(_shared.readings(job, SOIL_COLUMNS), job.crs("CRS"), job.log)
        _shared.write_evaluation(job, partial(soil_plot, soils=result.summary), *result)
        _shared.write_figures(job, result.summary, **_FIGURES)

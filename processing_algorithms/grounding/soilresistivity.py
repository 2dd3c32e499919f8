"""`linesite:soilresistivity`"""

from __future__ import annotations

from functools import partial
from typing import Any

from ...engine.grounding.soil import outputs
from ...engine.grounding.soil.columns import SOIL_COLUMNS
from ...engine.grounding.soil.settings import MOST_LAYERS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared

_FIGURES = {
    "RHO1": "rho1_ohm_m",
    "RHO2": "rho2_ohm_m",
    "DEPTH": "depth_m",
    "MISFIT": "misfit_percent",
    "MODEL_MISFIT": "model_misfit_percent",
}


class SoilResistivity(Algorithm):
    key = "soilresistivity"
    title = _("Evaluate soil resistivity")
    help = (
        _(
            "Gives the apparent resistivity at each spacing of a Wenner or Schlumberger sounding (DL/T 475,"
            " eq. 10 and 11), and fits up to five layers to the curve, with the range of equally good "
            "values. It also gives the best two layers."
        ),
        _(
            "A row has the spacing a (and b), or AB/2 and MN/2; and the resistance, the voltage and "
            "current, or the apparent resistivity. Soundings may stand one under another, named in a "
            "column, or side by side."
        ),
    )
    example = "READINGS=sounding.csv OUTPUT=resistivity.gpkg MODEL=layers.gpkg PLOT=curve.png"

    def declare(self) -> list[Any]:
        labels = {field.name: field.label for field in outputs.SOIL.fields}
        help = _("From 1 to 5. If empty, the fewest that the readings justify.")
        layers = p.number("LAYERS", outputs.LAYERS.label, None, 1, MOST_LAYERS, help=help)
        layers.setDataType(layers.Type.Integer)
        return [
            *_shared.evaluation([layers], outputs.RESISTIVITY, outputs.SOIL),
            p.sink("MODEL", outputs.SOIL_LAYERS),
            *(p.number_output(name, labels[column]) for name, column in _FIGURES.items()),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.soil.plots import soil_plot
        from ...engine.grounding.soil.resistivity import evaluate_soil

        frame = _shared.readings(job, SOIL_COLUMNS)
        result = evaluate_soil(frame, job.crs("CRS"), job.log, job.number("LAYERS"))
        job.write("MODEL", result.model)
        _shared.write_evaluation(job, partial(soil_plot, soils=result.summary, layers=result.model), *result)
        _shared.write_figures(job, result.summary, **_FIGURES)

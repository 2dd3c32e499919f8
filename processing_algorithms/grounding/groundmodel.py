"""`linesite:groundmodel`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding.soil import outputs
from ...engine.grounding.soil.settings import RANGES, ModelSettings
from ...engine.messages import Message, _
from ...engine.verdicts import FAIL
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..heat_style import heat_style
from . import _shared, _soil

_SETTINGS = {setting: parameter for setting, (parameter, _low, _high) in RANGES.items()}
_FIGURES = {"RESISTANCE": outputs.RESISTANCE, "MAX_TOUCH": outputs.TOUCH, "MAX_STEP": outputs.STEP}


def _number(setting: str, label: Message, help: Message, required: bool = False) -> Any:
    name, low, high = RANGES[setting]
    low = 0 if required else low  # A dialog starts at the lowest value, which must not run unnoticed.
    return p.number(name, label, getattr(ModelSettings, setting, None), low, high, required, help)


class GroundModel(Algorithm):
    key = "groundmodel"
    title = _("Model a grid in layered soil")
    help = (
        _(
            "Calculates a grid's resistance, and maps its touch and step voltages at the fault current, "
            "with the areas over their limits. The worst places are the points to test under DL/T 475, 6.4."
        ),
        _(
            "The grid is taken to be all at one potential, and the soil to lie in horizontal layers. "
            "The calculation does not replace the test."
        ),
    )
    example = "GRID=grid.gpkg MESH=10 SOIL=layers.gpkg FAULT_CURRENT=8000 OUTPUT=model.gpkg TOUCH=touch.tif"

    def declare(self) -> list[Any]:
        drawn = _("The conductors as lines, or an outline with a mesh size. All features are one grid.")
        rods = _(
            "A point for each rod, driven from the conductors' depth. A column may give its length in m."
        )
        return [
            p.features("GRID", _("Grid"), p.LINES, p.POLYGONS, help=drawn),
            _number("mesh_m", _("Mesh size (m)"), _("For an outline: the spacing of the conductors in it.")),
            _number("depth_m", _("Depth of the conductors (m)"), _("Below the surface of the ground.")),
            _number(
                "diameter_mm",
                _("Diameter of the conductors (mm)"),
                _("For a flat strip, give half its width."),
            ),
            p.features("RODS", _("Rods"), p.POINTS, optional=True, help=rods),
            _number("rod_length_m", _("Length of the rods (m)"), _("For rods that give none of their own.")),
            _number(
                "rod_diameter_mm",
                _("Diameter of the rods (mm)"),
                _("For an equal angle, give 0.84 times its side."),
            ),
            *_soil.soil_parameters(optional=False),
            _number(
                "fault_current_a",
                _("Fault current into the soil (A)"),
                _("What leaves through the grid: the fault current times the split factor K."),
                required=True,
            ),
            *_shared.voltage_limits(),
            _number("limit_ohm", _("Impedance limit (Ω)"), _("If empty, the resistance is not judged.")),
            *p.advanced(
                _number(
                    "reach_m",
                    _("Touch voltages beyond the outer conductor (m)"),
                    _("Give 1 where a fence or other earthed metal can be touched from outside the grid."),
                ),
                p.text("SOUNDING", _("Soil to use"), _("Its name, where the table of layers has several.")),
                p.crs("GRID_CRS", _("CRS of the grid")),
                p.column_overrides("RODS", _("Rods")),
            ),
            p.strict(_("Fail the run if a calculated value is over its limit")),
            p.sink("OUTPUT", outputs.MODEL),
            p.raster_output("STEP", _("Step voltage")),
            p.raster_output("TOUCH", _("Touch voltage")),
            p.sink("EXCEEDANCE", outputs.EXCEEDANCE),
            p.sink("CONDUCTORS", outputs.CONDUCTORS),
            p.sink("POINTS", outputs.WORST_PLACES),
            p.file_output("PLOT", _("Plot"), "png", "pdf", "svg", by_default=True),
            *(p.number_output(name, field.label) for name, field in _FIGURES.items()),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.soil.columns import ROD_COLUMNS
        from ...engine.grounding.soil.grid_model import model_grid
        from ...engine.grounding.soil.plots import model_plot
        from ...engine.plots import save

        settings = ModelSettings(**job.numbers(**_SETTINGS), sounding=job.text("SOUNDING"))
        grid, soils, rods = job.features("GRID"), _soil.read_soil(job), job.features("RODS", ROD_COLUMNS)
        assert soils is not None, "SOIL is required"
        model = model_grid(grid, soils, settings, _shared.read_voltage_limits(job), rods, job.log)
        summary = model.summary()
        job.write("OUTPUT", summary)
        tables = {
            "EXCEEDANCE": model.exceedance,
            "CONDUCTORS": model.conductors,
            "POINTS": model.worst_places,
        }
        for name in filter(job.is_given, tables):
            job.write(name, tables[name]())
        for quantity, each in model.maps.items():
            style = heat_style(each.highest_v, "V", each.limit_v)
            if path := job.raster(quantity.upper(), f"ground_model_{quantity}", style):
                model.write_raster(quantity, path)
        if path := job.file("PLOT"):
            save(model_plot(model), path)
        _shared.write_figures(job, summary, **{name: field.name for name, field in _FIGURES.items()})
        if job.flag("STRICT") and model.findings.verdict == FAIL:
            job.fail_after_writing(_("STRICT: some results fail or are unchecked. The outputs were written."))

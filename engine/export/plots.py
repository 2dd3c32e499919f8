"""The plots of each result, redrawn from its layers in either language."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from matplotlib import colors
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..emf.prediction import plots as predicted
from ..emf.standard.limits import QUANTITIES
from ..emf.survey.profile_plot import profile_plot, with_profiles
from ..geodesy.rasters import open_raster
from ..grounding.evaluation import plots as grounding
from ..grounding.soil.plots import soil_plot
from ..messages import Language, Message, _
from ..plots import literal, new_figure
from ..radio.noise import plots as noise
from ..ramp import colour_stops
from ..raster_tags import FIELD_TAG, LIMIT_TAG, UNIT_TAG
from .results.layers import HEAT_MAP, VOLTAGE_MAP, Result, Results

_MOST_MAP_PIXELS = 1500
_TRANSECTS_A_FIGURE = 2

# By an output's key: its plot, and the plot's optional second table as an argument's name and a key.
_PLOTS: dict[str, tuple[Callable[..., Figure], dict[str, str]]] = {
    "ground_impedance": (grounding.impedance_plot, {}),
    "ground_shunts": (grounding.split_plot, {}),
    "ground_continuity": (grounding.continuity_plot, {}),
    "ground_gradient": (grounding.gradient_plot, {}),
    "ground_step_touch": (grounding.step_touch_plot, {}),
    "ground_dc": (grounding.dc_plot, {}),
    "ground_resistivity": (soil_plot, {"soils": "ground_soil", "layers": "ground_soil_layers"}),
    "noise_profile": (noise.noise_profile_figure, {"gradients": "noise_gradients"}),
    "noise_spectrum": (noise.noise_spectrum_figure, {}),
    "predicted_profile": (predicted.field_profile_figure, {"limits": "predicted_limits"}),
}


def plots_of(result: Result, results: Results, language: Language) -> Iterator[Figure]:
    """A result's plots, if it has any. `results` supplies the other tables of its run."""

    def beside(key: str) -> Any:
        other = results.beside(result, key)
        return other.frame if other else None

    if result.key == HEAT_MAP:
        yield field_map(result, language)
    elif result.key == VOLTAGE_MAP:
        yield field_map(result, language, voltage_title(result))
    elif result.key in _PLOTS and len(result.frame):
        plot, others = _PLOTS[result.key]
        yield plot(result.frame, language=language, **{name: beside(key) for name, key in others.items()})
    elif result.key == "emf_transects" and (points := beside("emf_survey")) is not None:
        transects = with_profiles(result.frame)
        for start in range(0, len(transects), _TRANSECTS_A_FIGURE):
            yield profile_plot(points, transects.iloc[start : start + _TRANSECTS_A_FIGURE], language)


def voltage_title(result: Result) -> Message:
    is_touch = result.tags[FIELD_TAG].startswith("touch")
    return _("Calculated touch voltage") if is_touch else _("Calculated step voltage")


def field_map(result: Result, language: Language, title: Message | None = None) -> Figure:
    """A heat map in the colours of its layer, on the grid of its own CRS."""
    assert result.file is not None
    with open_raster(result.file) as raster:
        values = np.ma.masked_invalid(raster.read(longest_side=_MOST_MAP_PIXELS).values)
        (west, south, east, north), crs = raster.lattice.bounds, raster.crs.to_string()
    field, limit = result.tags[FIELD_TAG], result.tags.get(LIMIT_TAG)
    highest = float(values.filled(0).max())
    stops = colour_stops(highest, result.tags.get(UNIT_TAG, ""), float(limit) if limit else None, language)
    top = next(stop.value for stop in stops if stop.value >= highest and stop.value > 0)
    stops = [stop for stop in stops if stop.value <= top]
    ramp = colors.LinearSegmentedColormap.from_list(
        "", [(stop.value / top, stop.colour) for stop in stops], 1024
    )

    figure = new_figure(size=(7, min(max(5 * values.shape[0] / values.shape[1], 2.2), 5) + 0.7))
    (axes,), extent = figure.axes, (west, east, south, north)
    bar = figure.colorbar(axes.imshow(values, ramp, vmin=0, vmax=top, extent=extent, interpolation="nearest"))
    ticks = [stop for stop in stops if not stop.label.startswith(">")]
    bar.set_ticks([stop.value for stop in ticks], labels=[literal(stop.label) for stop in ticks], fontsize=8)
    title = QUANTITIES[field].label if field in QUANTITIES else title
    axes.set_title(title.render(language) if title else literal(field))
    axes.grid(False)
    easting = _("Easting in {crs} (m)", crs=crs) if crs.startswith("EPSG") else _("East (m)")
    axes.set_xlabel(easting.render(language))
    axes.set_ylabel(_("Northing (m)").render(language))
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.tick_params(labelsize=8)
    return figure

"""The plots of soundings, and of the voltages over a grid."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from ...messages import Language, _
from ...plots import BLUE, VERMILION, new_figure
from ...ramp import colour_stops
from ..plot_parts import MOST_PANELS, grouped, panels, rows_of, title, with_verdict
from ..verdicts import LABELS, VOLTAGES
from . import outputs
from .layers import Soil, rounded
from .two_layer import TwoLayers

if TYPE_CHECKING:
    from .grid_model import GridModel, VoltageMap

_HALO = [patheffects.withStroke(linewidth=2.5, foreground="white")]


def soil_plot(
    readings: pd.DataFrame,
    language: Language | None = None,
    soils: pd.DataFrame | None = None,
    layers: pd.DataFrame | None = None,
) -> Figure:
    """The ρ(a) curves and their fits. `soils` is the summary, and `layers` the table of layers."""
    sites = list(grouped(readings, "rho_ohm_m", "site"))
    figure = panels(min(len(sites), MOST_PANELS))
    for axes, ((site,), rows) in zip(figure.axes, sites):
        # With close potential electrodes, the curve is smooth only against half the current spacing.
        is_halved = (rows["b_m"] < 0.9 * rows["a_m"]).mean() > 0.5
        rows = rows.assign(x_m=rows["a_m"] + is_halved * rows["b_m"] / 2).sort_values("x_m")
        measured = rows["rho_ohm_m"].to_numpy(float)
        label = _("Measured").render(language)
        axes.loglog(rows["x_m"].to_numpy(float), measured, "o", ms=5, color=BLUE, label=label, zorder=3)
        summary = rows.iloc[:0] if soils is None else rows_of(soils, site)
        own = rows.iloc[:0] if layers is None else rows_of(layers, site).dropna(subset=["rho_ohm_m"])
        shown = [*measured, *_draw_layers(axes, rows, own, language)]
        _draw_two_layers(axes, rows, summary, language)
        axes.set_ylim(max(min(shown), measured.min() / 5) / 1.5, min(max(shown), measured.max() * 5) * 1.5)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set(major_locator=LogLocator(subs=(1, 2, 5)), minor_formatter=NullFormatter())
            axis.set_major_formatter(FuncFormatter(lambda value, _at: f"{value:g}"))
        spacing = "AB/2" if is_halved else "a"
        across = _("Spacing {name}, or depth of the layers (m)", name=spacing)
        across = across if len(own) else _("Spacing {name} (m)", name=spacing)
        axes.set(xlabel=across.render(language), ylabel=outputs.APPARENT.label.render(language))
        axes.set_title(
            with_verdict(title(site), summary if len(summary) else rows_of(readings, site), language)
        )
        axes.legend(fontsize="x-small")
    return figure


def _curve(rows: pd.DataFrame, soil: Soil | TwoLayers | None, column: str) -> tuple[np.ndarray, np.ndarray]:
    """A smooth curve where the soil is known, and else the values fitted at the readings."""
    x_m, a_m, b_m = rows[["x_m", "a_m", "b_m"]].to_numpy(float).T
    if soil is None:
        return x_m, rows[column].to_numpy(float)
    smooth_m = np.geomspace(x_m[0], x_m[-1], 80)
    return smooth_m, soil.apparent_ohm_m(np.interp(smooth_m, x_m, a_m), np.interp(smooth_m, x_m, b_m))


def _draw_layers(
    axes: Axes, rows: pd.DataFrame, layers: pd.DataFrame, language: Language | None
) -> list[float]:
    if "model_ohm_m" not in rows or rows["model_ohm_m"].isna().all():
        return []
    if layers.empty:
        label = _("Fit of the layers").render(language)
        axes.plot(*_curve(rows, None, "model_ohm_m"), color=VERMILION, label=label)
        return []
    layers = layers.sort_values("layer")
    soil = Soil(tuple(layers["rho_ohm_m"]), tuple(layers["thickness_m"].dropna()))
    misfit = layers["model_misfit_percent"].iloc[0]
    label = _("Fit of the layers, misfit {misfit:.1f} %", misfit=misfit).render(language)
    axes.plot(*_curve(rows, soil, ""), color=VERMILION, label=label)
    depths_m = [*rows["x_m"], *soil.interfaces_m]
    edges_m = [min(depths_m) / 1.4, *soil.interfaces_m, max(depths_m) * 1.4]
    label = str(soil).replace(" / ", "\n")
    axes.step(edges_m, [*soil.rho_ohm_m, soil.rho_ohm_m[-1]], where="post", color="0.35", lw=1, label=label)
    axes.set_xlim(edges_m[0], edges_m[-1])
    return list(soil.rho_ohm_m)


def _draw_two_layers(
    axes: Axes, rows: pd.DataFrame, summary: pd.DataFrame, language: Language | None
) -> None:
    """Beside a model of one or two layers, this fit would only be drawn twice."""
    if rows["fitted_ohm_m"].isna().all() or ("layers" in summary and (summary["layers"] <= 2).any()):
        return
    label, soil = _("Two-layer fit").render(language), None
    if len(summary):
        soil = TwoLayers(*summary.iloc[0][list(TwoLayers._fields)])
        label = _("Two layers, misfit {misfit:.1f} %", misfit=summary["misfit_percent"].iloc[0]).render(
            language
        )
        label += f"\nρ1 = {rounded(soil.rho1_ohm_m):g} Ω·m, ρ2 = {rounded(soil.rho2_ohm_m):g} Ω·m"
        label += "" if np.isnan(soil.depth_m) else f", h = {rounded(soil.depth_m):g} m"
    axes.plot(*_curve(rows, soil, "fitted_ohm_m"), "--", color="0.1", lw=1, label=label)


def model_plot(model: GridModel, language: Language | None = None) -> Figure:
    """Touch and step voltage side by side, with the conductors and the places to test."""
    rows, columns = model.surface.lattice.shape
    figure = new_figure(1, 2, size=(11, 1.2 + min(max(3.9 * rows / columns, 2.5), 7)))
    for axes, each in zip(figure.axes[:2], model.maps.values()):
        _draw_voltages(axes, model, each, language)
    figures = _(
        "Resistance {r:#.3g} Ω, current {current:g} A, soil {soil}",
        r=model.resistance_ohm,
        current=model.settings.fault_current_a,
        soil=str(model.soil),
    )
    heading = (title(model.drawn.name), LABELS[model.findings.verdict].render(language))
    figure.suptitle(" · ".join(filter(None, heading)) + "\n" + figures.render(language), fontsize="medium")
    return figure


def _draw_voltages(axes: Axes, model: GridModel, voltages: VoltageMap, language: Language | None) -> None:
    stops = colour_stops(voltages.highest_v, "V", voltages.limit_v, language)
    top = max(stop.value for stop in stops if stop.colour != VERMILION)
    stops = [stop for stop in stops if stop.value <= top]
    colours = LinearSegmentedColormap.from_list("", [(stop.value / top, stop.colour) for stop in stops])
    west, south, east, north = model.surface.lattice.bounds
    image = axes.imshow(voltages.values, cmap=colours, vmin=0, vmax=top, extent=(west, east, south, north))
    scale = axes.figure.colorbar(image, ax=axes, shrink=0.75)
    scale.ax.set_title("V", fontsize="medium")
    caption = _("{name}, highest {u:.0f} V", name=VOLTAGES[voltages.quantity], u=voltages.highest_v)
    text = caption.render(language)
    if voltages.limit_v is not None:
        text += " · " + _("Limit {limit}", limit=f"{voltages.limit_v:.4g} V").render(language)
        if voltages.limit_v <= top:
            scale.ax.axhline(voltages.limit_v, color="black")
    axes.add_collection(LineCollection(model.drawn.runs, colors="0.75", linewidths=0.4))
    axes.plot(*model.drawn.rods[:, :2].T, ".", color="white", markersize=4, markeredgecolor="0.3", mew=0.4)
    for name, (each, place) in model.named_places.items():
        if each is voltages:
            axes.plot(*place.xy, "o", color="none", markeredgecolor="black", path_effects=_HALO)
            axes.annotate(
                name, place.xy, (5, 5), textcoords="offset points", size="small", path_effects=_HALO
            )
    axes.set(xlabel=_("East (m)").render(language), ylabel=_("North (m)").render(language))
    axes.set_title(text, fontsize="medium")
    axes.grid(False)

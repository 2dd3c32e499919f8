"""Plots of the predicted radio noise, drawn from their result tables alone."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ...lateral_plots import OFFSET, draw_curve, finish, shade_line
from ...messages import Language, _
from ...plots import BLUE, GREEN, ORANGE, VERMILION, new_figure
from .outputs import FAIR, WEATHER_LABELS

_LEVEL = _("Radio noise (dB(μV/m))")
_SPECTRUM_TICKS_MHZ = (0.15, 0.25, 0.5, 1, 2, 4)


def noise_profile_figure(
    profile: pd.DataFrame, gradients: pd.DataFrame | None = None, language: Language | None = None
) -> Figure:
    """Radio noise across the line. `gradients` adds where the line is."""
    figure = new_figure()
    (axes,) = figure.axes
    _draw_levels(axes, profile, "offset_m", language)
    if gradients is not None:
        live = gradients["x_m"][gradients["bundle_db"].notna()]
        shade_line(axes, live.min(), live.max(), language)
    title = _(
        "Radio noise at {freq:g} MHz, 2 m above the ground (DL/T 691)", freq=profile["freq_mhz"].iloc[0]
    )
    finish(axes, OFFSET, _LEVEL, language, title)
    return figure


def noise_spectrum_figure(spectrum: pd.DataFrame, language: Language | None = None) -> Figure:
    """Radio noise against frequency at the point of E01, which is marked."""
    figure = new_figure()
    (axes,) = figure.axes
    _draw_levels(axes, spectrum, "freq_mhz", language)
    for level_db in spectrum["level_db"][spectrum["freq_mhz"] == 0.5]:
        axes.plot(0.5, level_db, "ko", label=f"E01 = {level_db:.1f} dB(μV/m)")
    axes.set_xscale("log")
    axes.set_xticks(_SPECTRUM_TICKS_MHZ, [f"{tick:g}" for tick in _SPECTRUM_TICKS_MHZ])
    axes.xaxis.set_minor_formatter(NullFormatter())
    finish(
        axes,
        _("Frequency (MHz)"),
        _LEVEL,
        language,
        _("Radio noise spectrum, 20 m outside the line (DL/T 691)"),
    )
    return figure


def _draw_levels(axes: Axes, table: pd.DataFrame, x: str, language: Language | None) -> None:
    curves = [
        ("heavy_rain_db", _("Heavy rain"), VERMILION, "-."),
        ("light_rain_db", _("Light rain"), GREEN, ":"),
        ("level_80_db", _("80 % value"), ORANGE, "--"),
    ]
    if table["weather"].iloc[0] == FAIR:
        curves.append(("level_db", WEATHER_LABELS[FAIR], BLUE, "-"))
    for column, label, colour, dashes in curves:
        if table[column].notna().any():
            draw_curve(axes, table, x, column, color=colour, linestyle=dashes, label=label.render(language))

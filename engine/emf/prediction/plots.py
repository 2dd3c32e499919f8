"""Plots of the predictions, drawn from their result tables alone."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from ..emf.limits import B_FIELD, E_FIELD, FARMLAND, QUANTITIES
from ..messages import Language, Message, _
from ..plots import BLUE, GREEN, ORANGE, VERMILION, new_figure
from .outputs import DC, FAIR, WEATHER_LABELS

_OFFSET = _("Offset from the centre line (m)")
_LEVEL = _("Radio noise (dB(µV/m))")
_DC_LABELS = {E_FIELD: _("Electrostatic field (kV/m)"), B_FIELD: _("Static magnetic flux density (µT)")}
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
        _shade_line(axes, live.min(), live.max(), language)
    title = _(
        "Radio noise at {freq:g} MHz, 2 m above the ground (DL/T 691)", freq=profile["freq_mhz"].iloc[0]
    )
    _finish(axes, _OFFSET, _LEVEL, language, title)
    return figure


def noise_spectrum_figure(spectrum: pd.DataFrame, language: Language | None = None) -> Figure:
    """Radio noise against frequency at the point of E01, which is marked."""
    figure = new_figure()
    (axes,) = figure.axes
    _draw_levels(axes, spectrum, "freq_mhz", language)
    for level_db in spectrum["level_db"][spectrum["freq_mhz"] == 0.5]:
        axes.plot(0.5, level_db, "ko", label=f"E01 = {level_db:.1f} dB(µV/m)")
    axes.set_xscale("log")
    axes.set_xticks(_SPECTRUM_TICKS_MHZ, [f"{tick:g}" for tick in _SPECTRUM_TICKS_MHZ])
    axes.xaxis.set_minor_formatter(NullFormatter())
    _finish(
        axes,
        _("Frequency (MHz)"),
        _LEVEL,
        language,
        _("Radio noise spectrum, 20 m outside the line (DL/T 691)"),
    )
    return figure


def field_profile_figure(
    profile: pd.DataFrame, limits: pd.DataFrame | None = None, language: Language | None = None
) -> Figure:
    """E and, if it was predicted, B across the line. `limits` adds the limits and where the line is."""
    fields = [field for field in (E_FIELD, B_FIELD) if profile[field].notna().any()]
    figure = new_figure(len(fields), size=(7, 1 + 2.8 * len(fields)), sharex=True)
    title = _("Predicted fields {height:g} m above the ground", height=profile["probe_height_m"].iloc[0])
    is_dc = profile["system"].iloc[0] == DC
    for axes, field in zip(figure.axes, fields):
        is_static = is_dc and field == E_FIELD
        label = _("Electrostatic field, without space charge") if is_static else _("Prediction")
        _draw_curve(axes, profile, "offset_m", field, color=BLUE, label=label.render(language))
        if limits is not None:
            _draw_limits(axes, limits[limits["field"] == field], language)
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
        x_label = _OFFSET if field == fields[-1] else None
        y_label = _DC_LABELS[field] if is_dc else QUANTITIES[field].label
        _finish(axes, x_label, y_label, language, title if field == fields[0] else None)
    return figure


def _draw_curve(axes: Axes, table: pd.DataFrame, x: str, y: str, **style: str) -> None:
    axes.plot(
        table[x].to_numpy(float), table[y].to_numpy(float), marker="o" if len(table) == 1 else "", **style
    )
    axes.margins(x=0)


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
            _draw_curve(axes, table, x, column, color=colour, linestyle=dashes, label=label.render(language))


def _draw_limits(axes: Axes, rows: pd.DataFrame, language: Language | None) -> None:
    for row in rows[rows["limit"].notna()].itertuples():
        values = {"limit": row.limit, "unit": QUANTITIES[row.field].unit}
        if row.land_use == FARMLAND:
            label, dashes = _("Farmland and roads: {limit:g} {unit}", **values), ":"
        else:
            label, dashes = _("Public limit: {limit:g} {unit}", **values), "--"
        axes.axhline(
            row.limit, color=VERMILION, linestyle=dashes, linewidth=1.2, label=label.render(language)
        )
        if pd.notna(row.exceeded_from_m):
            for offset_m, shift, side in ((row.exceeded_from_m, -5, "right"), (row.exceeded_to_m, 5, "left")):
                at = (offset_m, row.limit)
                axes.annotate(f"{offset_m:g} m", at, (shift, 4), textcoords="offset points", ha=side, size=9)
    for row in rows.head(1).itertuples():
        _shade_line(axes, row.left_edge_m, row.right_edge_m, language)


def _shade_line(axes: Axes, left_m: float, right_m: float, language: Language | None) -> None:
    shown = axes.get_xlim()
    axes.axvspan(
        left_m, right_m, color="0.5", alpha=0.15, zorder=0, label=_("Under the line").render(language)
    )
    axes.set_xlim(shown)


def _finish(
    axes: Axes, x_label: Message | None, y_label: Message, language: Language | None, title: Message | None
) -> None:
    """The legend goes in a row above the axes, where it hides no curve."""
    axes.set_xlabel(x_label.render(language) if x_label else "")
    axes.set_ylabel(y_label.render(language))
    axes.legend(
        loc="lower center", bbox_to_anchor=(0.5, 1), ncol=5, frameon=False, fontsize=8, columnspacing=1.2
    )
    if title:
        axes.figure.suptitle(title.render(language))

"""Plots of the predicted fields, drawn from their result tables alone."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...lateral_plots import OFFSET, draw_curve, finish, shade_line
from ...messages import Language, Message, _
from ...plots import BLUE, VERMILION, new_figure
from ..standard.limits import B_FIELD, E_FIELD, FARMLAND, QUANTITIES
from .outputs import DC

_DC_LABELS = {E_FIELD: _("Electrostatic field (kV/m)"), B_FIELD: _("Static magnetic flux density (µT)")}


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
        draw_curve(axes, profile, "offset_m", field, color=BLUE, label=label.render(language))
        if limits is not None:
            _draw_limits(axes, limits[limits["field"] == field], language)
        axes.set_ylim(0, 1.05 * axes.get_ylim()[1])
        x_label = OFFSET if field == fields[-1] else None
        finish(axes, x_label, axis_label(field, is_dc), language, title if field == fields[0] else None)
    return figure


def axis_label(field: str, is_dc: bool) -> Message:
    return _DC_LABELS[field] if is_dc else QUANTITIES[field].label


def limit_line(field: str, land_use: str, limit: float) -> tuple[Message, str]:
    """A limit's entry in a legend, and its dashes."""
    if land_use == FARMLAND:
        return _("Farmland and roads: {limit:g} {unit}", limit=limit, unit=QUANTITIES[field].unit), ":"
    return _("Public limit: {limit:g} {unit}", limit=limit, unit=QUANTITIES[field].unit), "--"


def _draw_limits(axes: Axes, rows: pd.DataFrame, language: Language | None) -> None:
    for row in rows[rows["limit"].notna()].itertuples():
        label, dashes = limit_line(row.field, row.land_use, row.limit)
        axes.axhline(
            row.limit, color=VERMILION, linestyle=dashes, linewidth=1.2, label=label.render(language)
        )
        if pd.notna(row.exceeded_from_m):
            for offset_m, shift, side in ((row.exceeded_from_m, -5, "right"), (row.exceeded_to_m, 5, "left")):
                at = (offset_m, row.limit)
                axes.annotate(f"{offset_m:g} m", at, (shift, 4), textcoords="offset points", ha=side, size=9)
    for row in rows.head(1).itertuples():
        shade_line(axes, row.left_edge_m, row.right_edge_m, language)

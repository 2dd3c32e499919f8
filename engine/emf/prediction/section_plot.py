"""Contours of E and B in the vertical plane across a line, with its conductors and the limits."""

from __future__ import annotations

import math

import numpy as np
from matplotlib import cm
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...conductors.fields import fields_at
from ...conductors.section import CrossSection
from ...lateral_plots import OFFSET
from ...messages import Language, _
from ...plots import VERMILION, new_figure
from ..standard.limits import B_FIELD, E_FIELD, FARMLAND, PUBLIC
from . import exposure
from .clearance import LateralField
from .plots import axis_label, limit_line
from .settings import DEFAULT_FIELDS, FieldSettings

_LEVELS = {
    E_FIELD: (0.1, 0.2, 0.5, 1, 2, 4, 6, 10, 20, 50),
    B_FIELD: (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200),
}
_BESIDE_M, _ABOVE_M, _LEAST_HEIGHT_M = 25.0, 12.0, 5.0
_POINTS_ACROSS, _POINTS_UP = 500, 250
_WIDTH_IN = 7.0
_MOST_KEYS_ACROSS = 4


def section_figure(
    section: CrossSection, settings: FieldSettings = DEFAULT_FIELDS, language: Language | None = None
) -> Figure:
    """To scale, where the conductors are as low as the cross-section has them."""
    left_m, right_m, bottom_m, top_m = _window_m(section, settings)
    offsets, heights = np.linspace(left_m, right_m, _POINTS_ACROSS), np.linspace(0, top_m, _POINTS_UP)
    known = {
        field: values
        for field, values in fields_at(section, offsets, heights[:, None])._asdict().items()
        if np.nan_to_num(values).any()
    } or {E_FIELD: np.zeros((_POINTS_UP, _POINTS_ACROSS))}
    panel_in = min(0.78 * _WIDTH_IN * (top_m - bottom_m) / (right_m - left_m), 4.0) + 0.5
    figure = new_figure(len(known), size=(_WIDTH_IN, 0.7 + panel_in * len(known)), sharex=True)
    panels = list(figure.axes)
    for axes, (field, values) in zip(panels, known.items()):
        axes.grid(False)
        colours = cm.YlGnBu(np.linspace(0, 0.58, len(_LEVELS[field]) + 1))
        filled = axes.contourf(offsets, heights, values, _LEVELS[field], colors=colours, extend="both")
        if crossed := [level for level in _LEVELS[field] if values.min() < level < values.max()]:
            lines = axes.contour(offsets, heights, values, crossed, colors="0.3", linewidths=0.3)
            axes.clabel(lines, crossed[:-1], fmt="%g", fontsize=7, inline=False)
        bar = figure.colorbar(filled, axes.inset_axes([1.02, 0, 0.025, 1]), ticks=_LEVELS[field], format="%g")
        bar.set_label(axis_label(field, section.is_dc).render(language))
        keys = _draw_conductors(axes, section, language)
        for land_use in (PUBLIC, FARMLAND) if field == E_FIELD else (PUBLIC,):
            limit = exposure.limit_of(section, settings.limits, field, land_use)
            if values.min() < limit < values.max():
                label, dashes = limit_line(field, land_use, limit)
                axes.contour(offsets, heights, values, [limit], colors=VERMILION, linestyles=[dashes])
                keys.append(Line2D([], [], color=VERMILION, linestyle=dashes, label=label.render(language)))
        axes.axhspan(bottom_m, 0, color="0.8", linewidth=0)
        axes.set(ylim=(bottom_m, top_m), aspect="equal", ylabel=_("Height above ground (m)").render(language))
        across = len(keys) if len(keys) <= _MOST_KEYS_ACROSS else (len(keys) + 1) // 2
        axes.legend(
            handles=keys, loc="lower center", bbox_to_anchor=(0.5, 1), ncol=across, frameon=False, fontsize=8
        )
    panels[-1].set_xlabel(OFFSET.render(language))
    figure.suptitle(_("Predicted fields in the vertical plane").render(language))
    return figure


def _window_m(section: CrossSection, settings: FieldSettings) -> tuple[float, float, float, float]:
    """Left, right, bottom and top: room for the conductors, and for all that is above the limit of E."""
    if not section.live.any():
        return section.x_m.min() - 8, section.x_m.max() + 8, section.height_m.min() - 1, _LEAST_HEIGHT_M
    across = [section.x_m.min() - _BESIDE_M, section.x_m.max() + _BESIDE_M]
    if not section.is_dc:
        over = LateralField(section, E_FIELD, section.lowest_m).exceeded_between(settings.limits.of(E_FIELD))
        across += [offset + math.copysign(10, side) for offset, side in zip(over, (-1, 1))]
    return (
        np.nanmin(across),
        np.nanmax(across),
        min(section.height_m.min(), 0) - 1,
        section.height_m.max() + _ABOVE_M,
    )


def _draw_conductors(axes: Axes, section: CrossSection, language: Language | None) -> list[Line2D]:
    keys = []
    for which, label, marker, size, face in (
        (section.live, _("Live conductor"), "o", 5, "black"),
        (~section.energised & ~section.buried, _("Earthed conductor"), "o", 3.5, "white"),
        (section.buried, _("Cable"), "s", 3.5, "black"),
    ):
        if which.any():
            style = {
                "markersize": size,
                "markerfacecolor": face,
                "label": label.render(language),
                "zorder": 4,
            }
            keys += axes.plot(section.x_m[which], section.height_m[which], f"k{marker}", **style)
    for phase, *place in zip(
        section.phase[section.live], section.x_m[section.live], section.height_m[section.live]
    ):
        axes.annotate(phase, place, (4, 3), textcoords="offset points", size=8)
    return keys

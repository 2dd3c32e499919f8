"""The profile plot of a sheet."""

from __future__ import annotations

import pandas as pd
from matplotlib.text import Text

from ...emf import outputs as emf
from ...emf.survey.profile_plot import profile_plot, with_profiles
from ...emf.verdicts import SET_ASIDE
from ...messages import Language, _
from . import blocks
from .model import Block

_SIZE_INCHES = (7.6, 3.5)
_POINTS = 9
_TIGHT_LEGEND = {"frameon": False, "fontsize": 8.5, "columnspacing": 1, "handletextpad": 0.4}


def maxima(points: pd.DataFrame) -> pd.DataFrame:
    """What `TRANSECTS` says of the highest fields, for a survey that was given without it."""
    rows = []
    for name, own in points.dropna(subset=["transect", "offset_m"]).groupby("transect", sort=False):
        used = own[~own["verdict"].isin(SET_ASIDE)]
        row = {"transect": name, "points": len(used), "e_limit_kv_m": own["e_limit_kv_m"].min()}
        row |= {column: own[column].iloc[0] for column in ("kind", "site", "span", "along_m")}
        for letter, unit in (("e", "kv_m"), ("b", "ut")):
            if (field := used[f"{letter}_{unit}"]).notna().any():
                row |= {
                    f"{letter}_max_{unit}": field.max(),
                    f"{letter}_max_offset_m": used["offset_m"][field.idxmax()],
                }
        rows.append(row)
    return emf.TRANSECTS.frame(rows)


def highest_profile(points: pd.DataFrame, transects: pd.DataFrame, language: Language) -> list[Block]:
    """Of the transect with the highest electric field."""
    drawn = with_profiles(transects)
    drawn = drawn[drawn["transect"].isin(points["transect"])]
    if drawn.empty:
        return []
    figure = profile_plot(
        points, drawn.sort_values(["e_max_kv_m", "b_max_ut"], ascending=False).head(1), language
    )
    figure.set_size_inches(*_SIZE_INCHES)
    for text in figure.findobj(Text):
        text.set_fontsize(min(text.get_fontsize(), _POINTS))
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels())
    }
    figure.legends.clear()  # It was spaced for a wider figure.
    figure.legend(entries.values(), entries, loc="lower center", ncol=6, **_TIGHT_LEGEND)
    title = _("Profile") if len(drawn) == 1 else _("Profile of the transect with the highest E")
    return [blocks.plot(title.render(language), figure)]

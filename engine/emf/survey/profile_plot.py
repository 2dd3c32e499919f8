"""Profiles of E and B along transects, drawn from a survey's result tables alone."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import plots
from ...log import DEFAULT_LOG, Log
from ...messages import Language, Message, _
from ..standard.limits import E_FIELD, QUANTITIES
from ..verdicts import ATTENUATION, LINE, SET_ASIDE

MOST_ROWS = 12
_LIMIT_IN_VIEW = 4
"""A limit more than this many times the top of the plot would flatten the profile, so it is only stated."""

Say = Callable[[Message], str]


def with_profiles(transects: pd.DataFrame) -> pd.DataFrame:
    """The rows that can be plotted: not those of fences and buildings."""
    return transects[transects["kind"].isin((LINE, ATTENUATION))]


def profile_plot(points: pd.DataFrame, transects: pd.DataFrame, language: Language | None = None) -> Figure:
    """A row of two plots, E and B, for each of the given rows of `TRANSECTS`."""

    def say(message: Message) -> str:
        return message.render(language)

    rows = with_profiles(transects).to_dict("records")
    if not rows:
        figure = Figure(figsize=(7, 1))
        figure.text(0.5, 0.5, say(_("The survey has no transect to plot.")), ha="center")
        return figure
    figure = plots.new_figure(len(rows), 2, size=(10, 0.45 + 3.1 * len(rows)))
    shown = points[points["transect"].isin([transect["transect"] for transect in rows])]
    for transect, pair in zip(rows, np.reshape(figure.axes, (-1, 2))):
        own = points[
            (points["transect"] == transect["transect"])
            & (points["site"].fillna("") == (transect["site"] or ""))
        ]
        numbers = (
            own.filter(regex="^[eb]_|_m$").astype(float).assign(set_aside=own["verdict"].isin(SET_ASIDE))
        )
        for name, axes in zip(QUANTITIES, pair):
            _draw_profile(axes, name, numbers.sort_values("offset_m"), say)
            axes.set_ylim(0, 1.25 * _highest(shown, name))
            _draw_limits(axes, name, numbers, transect["e_limit_kv_m"], say)
            _label(axes, name, transect, say)
    entries = {
        label: handle for axes in figure.axes for handle, label in zip(*axes.get_legend_handles_labels())
    }
    figure.get_layout_engine().set(
        rect=(0, 0.35 / figure.get_figheight(), 1, 1 - 0.35 / figure.get_figheight())
    )
    figure.legend(entries.values(), entries, loc="lower center", ncol=7, frameon=False, fontsize=8.5)
    return figure


def _highest(points: pd.DataFrame, name: str) -> float:
    """Of all the transects in a figure, which share a scale so that they can be compared."""
    values = points[[name, name.replace("_", "_predicted_", 1)]].to_numpy(float)
    return float(np.fmax.reduce(values, axis=None, initial=0)) or 1.0


def _draw_profile(axes: Axes, name: str, points: pd.DataFrame, say: Say) -> None:
    read = points.dropna(subset=[name])
    used, aside = read[~read["set_aside"]], read[read["set_aside"]]
    predicted = points[name.replace("_", "_predicted_", 1)]
    axes.plot(used["offset_m"], used[name], "o", color=plots.BLUE, ms=2.5, label=say(_("Measured")))
    if predicted.isna().all():  # An offset may have readings at several heights, or components.
        highest = used.groupby("offset_m")[name].max()
        axes.plot(highest.index.to_numpy(), highest.to_numpy(), color=plots.BLUE, lw=1)
    if len(over := used[used[name] > used[name.replace("_", "_limit_", 1)]]):
        axes.plot(
            over["offset_m"], over[name], "^", color=plots.VERMILION, ms=5, label=say(_("Above its limit"))
        )
    if len(aside):
        axes.plot(
            aside["offset_m"], aside[name], "x", color="0.35", label=say(_("Invalid or for reference only"))
        )
    for _height, level in points[predicted.notna()].groupby(points["probe_height_m"].fillna(0)):
        axes.plot(
            level["offset_m"],
            predicted[level.index],
            "-",
            color=plots.GREEN,
            lw=1.2,
            zorder=1.9,
            label=say(_("Predicted")),
        )
    for outer_phase_m in points["outer_phase_m"].dropna().unique()[:1]:
        for offset_m in (-outer_phase_m, outer_phase_m):
            axes.axvline(offset_m, color="0.5", lw=0.8, ls=":", label=say(_("Outer phase")))
    if len(used):
        top = used.iloc[int(used[name].to_numpy().argmax())]
        axes.plot(top["offset_m"], top[name], "o", mfc="none", mec="black", ms=7, label=say(_("Maximum")))


def _draw_limits(axes: Axes, name: str, points: pd.DataFrame, public_kv_m: float, say: Say) -> None:
    own = [public_kv_m, *points["e_limit_kv_m"]] if name == E_FIELD else points["b_limit_ut"]
    top, beyond = axes.get_ylim()[1], []
    for limit in sorted(set(own)):
        text = say(_("{limit:g} {unit} (limit)", limit=limit, unit=QUANTITIES[name].unit))
        if limit > _LIMIT_IN_VIEW * top:
            beyond.append(text)
            continue
        axes.axhline(limit, color=plots.VERMILION, ls="--", lw=1.1, label=say(_("Limit")))
        axes.set_ylim(0, max(top, 1.15 * limit))
        axes.text(
            0.99,
            limit,
            text,
            transform=axes.get_yaxis_transform(),
            ha="right",
            va="bottom",
            color=plots.VERMILION,
            size=8,
        )
    if beyond:
        axes.text(
            0.99,
            0.98,
            f"↑ {beyond[0]}",
            transform=axes.transAxes,
            ha="right",
            va="top",
            color=plots.VERMILION,
            size=8,
        )


def _label(axes: Axes, name: str, transect: dict, say: Say) -> None:
    (letter, suffix), (_symbol, unit, label) = name.split("_", 1), QUANTITIES[name]
    site, title = transect["site"] or "", transect["transect"] or ""
    if not title.startswith(site):
        title = f"{site}, {title}" + (
            "" if pd.isna(transect["along_m"]) else f" @ {transect['along_m']:.0f} m"
        )
    facts = [say(_("No usable reading"))]
    if pd.notna(highest := transect[f"{letter}_max_{suffix}"]):
        offset_m = transect[f"{letter}_max_offset_m"]
        facts = [
            say(_("Maximum {value:.4g} {unit} at {offset:.1f} m", value=highest, unit=unit, offset=offset_m))
        ]
    if pd.notna(rms := transect[f"{letter}_residual_rms_{suffix}"]):
        facts.append(say(_("RMS residual {value:.2g} {unit}", value=rms, unit=unit)))
    lines = [*textwrap.wrap(title, 60 if title.isascii() else 34), " · ".join(facts)]
    axes.set_title(plots.literal("\n".join(lines)), size=9, loc="left")
    across = (
        _("From the centre line, positive to the right (m)")
        if transect["kind"] == LINE
        else _("From the fence (m)")
    )
    axes.set(xlabel=say(across), ylabel=say(label))


def save_together(points: pd.DataFrame, transects: pd.DataFrame, path: Path, log: Log = DEFAULT_LOG) -> None:
    """One file. Of many transects it has those with the highest electric field."""
    drawn = with_profiles(transects)
    if len(drawn) > MOST_ROWS:
        log.warn(_("PLOT has the {count} transects with the highest E. PLOTS has them all.", count=MOST_ROWS))
        drawn = drawn.sort_values("e_max_kv_m", ascending=False).head(MOST_ROWS).sort_index()
    plots.save(profile_plot(points, drawn), path)


def save_each(points: pd.DataFrame, transects: pd.DataFrame, folder: Path, log: Log = DEFAULT_LOG) -> None:
    """A PNG for each transect, numbered, and named as far as a file name allows."""
    folder.mkdir(parents=True, exist_ok=True)
    drawn = with_profiles(transects)
    for index, name in enumerate(drawn["transect"]):
        log.progress(0.8 + 0.2 * index / len(drawn))
        stem = re.sub(r"[^\w-]+", "_", name or "")[:60]
        plots.save(profile_plot(points, drawn.iloc[[index]]), folder / f"{index + 1:03}_{stem}.png")

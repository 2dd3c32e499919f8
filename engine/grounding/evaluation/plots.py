"""The plots of the evaluations. Each is drawn from an `OUTPUT` table alone, in either language."""

from __future__ import annotations

import math
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...messages import Language, _
from ...plots import BLUE, GREEN, SERIES, SKY, VERMILION, new_figure
from ...verdicts import PASS
from .. import outputs
from ..plot_parts import (
    MOST_PANELS,
    Bar,
    bar_figure,
    draw_bars,
    grouped,
    only_site,
    panels,
    row_names,
    rows_of,
    title,
    with_verdict,
    worst_verdict,
)
from ..standard.formulas import split_factor_percent
from ..standard.methods import FALL, METHODS, STRAIGHT
from ..standard.thresholds import ACTION_V_M, DC_CHANGE_PERCENT, HIGHEST_V_M, INDEPENDENT_MOHM, USUAL_V_M
from ..verdicts import DC_QUANTITIES, DISCONNECTED, VOLTAGES
from . import continuity

_MOST_NAMED_LINES = 12
_DASHES = ("-", "--", ":", "-.")


def impedance_plot(readings: pd.DataFrame, language: Language | None = None) -> Figure:
    """The curve of each traverse (figure A.1) and straight-line check, and every site's result."""
    tests = list(grouped(readings, "method", "site", "method"))
    curves = [
        (key, rows)
        for key, rows in tests
        if key[1] in (FALL, STRAIGHT) and rows.dropna(subset=["corrected_ohm"])["d_pg_m"].nunique() > 1
    ]
    curves.sort(key=lambda test: test[0][1] != FALL)
    has_bars = len(tests) > len(curves[:MOST_PANELS]) or not tests
    figure = panels(len(curves[:MOST_PANELS]) + has_bars) if curves else bar_figure(len(tests))
    for axes, ((site, method), rows) in zip(figure.axes, curves[:MOST_PANELS]):
        _traverse(axes, rows.dropna(subset=["corrected_ohm"]).sort_values("d_pg_m"), language)
        axes.set_title(with_verdict(title(site, METHODS[method].render(language)), rows, language))
    if has_bars:
        heading = only_site(readings)
        bars = [
            Bar(
                title("" if heading else site, method and METHODS[method].render(language)),
                rows["site_ohm"].max(),
                worst_verdict(rows),
                rows["limit_ohm"].min() if "limit_ohm" in rows else math.nan,
                _with_soil(rows),
            )
            for (site, method), rows in tests
        ]
        figure.axes[-1].set_title(heading)
        draw_bars(figure.axes[-1], bars, outputs.CORRECTED.label, language, unit="Ω")
    return figure


def _with_soil(rows: pd.DataFrame) -> float:
    """A test's value corrected for the soil: from the rows on its plateau, if it has one."""
    is_off = (rows["d_pg_m"] < rows["plateau_from_m"]) | (rows["d_pg_m"] > rows["plateau_to_m"])
    return rows["soil_corrected_ohm"][~is_off & rows["site_ohm"].notna()].astype(float).mean()


def _traverse(axes: Axes, rows: pd.DataFrame, language: Language | None) -> None:
    first = rows.iloc[0]
    axes.plot(
        rows["d_pg_m"].to_numpy(),
        rows["corrected_ohm"].to_numpy(),
        "o-",
        color=BLUE,
        markersize=4,
        label=_("Measured").render(language),
    )
    if (expected := rows["expected_ohm"].to_numpy(float)).size and np.isfinite(expected).all():
        label = _("Expected in this soil").render(language)
        axes.plot(rows["d_pg_m"].to_numpy(), expected, "-.", color=GREEN, zorder=1.5, label=label)
    if pd.notna(first["plateau_from_m"]):
        axes.axvspan(
            first["plateau_from_m"],
            first["plateau_to_m"],
            color=SKY,
            alpha=0.25,
            label=_("Plateau").render(language),
        )
    if pd.notna(first["site_ohm"]):
        axes.axhline(
            first["site_ohm"], color=VERMILION, linestyle="--", label=f"Z = {first['site_ohm']:.4g} Ω"
        )
    else:
        axes.plot([], [], " ", label=_("No plateau").render(language))
    axes.set_ylim(0, 1.15 * rows[["corrected_ohm", "expected_ohm"]].max().max() or 1)
    axes.set(xlabel=_("Distance of P from the edge (m)").render(language), ylabel="U / (I·K)  (Ω)")
    axes.legend(loc="lower right")


def split_plot(shunts: pd.DataFrame, language: Language | None = None) -> Figure:
    """The shunts laid head to tail from the tip of the test current. They end at the grid's current."""
    sites = list(
        grouped(shunts[shunts["current_ma"] >= 0].dropna(subset=["test_current_a"]), "angle_deg", "site")
    )
    figure = panels(min(len(sites), MOST_PANELS))
    for axes, ((site,), rows) in zip(figure.axes, sites):
        test_ma = 1000 * rows["test_current_a"].iloc[0]
        magnitudes = rows["current_ma"] * test_ma / 1000 / rows["test_current_a"]
        chain = test_ma + np.cumsum([0, *(magnitudes * np.exp(1j * np.radians(rows["angle_deg"])))])
        axes.plot(
            chain.real,
            chain.imag,
            ".-",
            color="0.5",
            lw=0.8,
            markersize=3,
            label=_("Each shunt").render(language),
        )
        for start, end, colour, dashes, name in (
            (0j, chain[0], BLUE, "-", _("Test current I")),
            (chain[0], chain[-1], VERMILION, "--", _("Sum of the shunts IΣ")),
            (0j, chain[-1], GREEN, "-.", _("Grid current IG")),
        ):
            label = (
                f"{name.render(language)}: {abs(end - start):.1f} mA, {np.angle(end - start, deg=True):.1f}°"
            )
            axes.plot([start.real, end.real], [start.imag, end.imag], dashes, color=colour, label=label)
            tail = end - 0.01 * (end - start)
            axes.annotate(
                "",
                (end.real, end.imag),
                (tail.real, tail.imag),
                arrowprops={"arrowstyle": "-|>", "color": colour, "mutation_scale": 16},
            )
        axes.set_aspect("equal", adjustable="datalim")
        heading = title(site, f"K = {split_factor_percent(test_ma, chain[-1] - test_ma):.1f} %")
        axes.set_title(with_verdict(heading, rows_of(shunts, site), language))
        axes.set(xlabel=_("In phase (mA)").render(language), ylabel=_("In quadrature (mA)").render(language))
        axes.legend(fontsize="small")
    return figure


def continuity_plot(readings: pd.DataFrame, language: Language | None = None) -> Figure:
    readings = readings.assign(
        name=(readings["name"].fillna("") + " " + readings["phase"].fillna(""))
        .str.strip()
        .replace("", np.nan)
    )
    figure = bar_figure(len(readings))
    top = 2 * max(continuity.CLASSES_MOHM[DISCONNECTED], np.nan_to_num(readings["r_mohm"].max()))
    bars = [
        Bar(
            name,
            top if pd.isna(row.r_mohm) and pd.notna(row.condition) else row.r_mohm,
            row.verdict,
            INDEPENDENT_MOHM if row.condition in continuity.OF_RODS else math.nan,
        )
        for name, row in zip(row_names(readings), readings.itertuples())
    ]
    (axes,) = figure.axes
    axes.set_xscale("log")
    draw_bars(
        axes,
        bars,
        _("DC resistance (mΩ)"),
        language,
        over_range=top,
        limit_label=_("Least for an independent rod"),
    )
    axes.set_title(only_site(readings))
    for start_mohm in list(continuity.CLASSES_MOHM.values())[1:]:
        axes.axvline(start_mohm, color="0.3", linestyle="--", linewidth=0.8, zorder=0.8)
    ticks = [1, 10, 50, 200, 1000]
    axes.set(xlim=(0.8, 3 * top), xticks=ticks, xticklabels=[str(tick) for tick in ticks])
    return figure


def gradient_plot(readings: pd.DataFrame, language: Language | None = None) -> Figure:
    """The potential curves of figure A.3 and, under them, their gradients. The steepest lines are named."""
    lines = list(grouped(readings, "potential_v", "site", "line"))
    steepest = sorted(lines, key=lambda line: -np.nan_to_num(line[1]["gradient_v_m"].max()))[
        :_MOST_NAMED_LINES
    ]
    looks = dict(zip((key for key, _rows in steepest), zip(cycle(SERIES), cycle(_DASHES))))
    figure = new_figure(2, size=(8, 6), sharex=True)
    potentials, gradients = figure.axes
    for (site, line), rows in lines:
        style: dict[str, Any] = {"color": "0.75", "zorder": 1}
        if (site, line) in looks:
            style = dict(zip(("color", "linestyle"), looks[site, line]))
            style["label"] = title(site if readings["site"].nunique() > 1 else "", line)
        x_m, potential_v, gradient_v_m = (
            rows.sort_values("x_m")[["x_m", "potential_v", "gradient_v_m"]].to_numpy(float).T
        )
        potentials.plot(x_m, potential_v, linewidth=1.3, **style)
        gradients.plot(x_m, gradient_v_m, linewidth=1.3, **style)
    marked = readings[(readings["verdict"] != PASS) & readings["clause"].fillna("").str.contains("6.3.3")]
    if len(marked := marked.dropna(subset=["gradient_v_m"])):
        look = {
            "color": "0.1",
            "fillstyle": "none",
            "markersize": 5,
            "label": _("Steep or sudden").render(language),
        }
        potentials.plot(*marked[["x_m", "potential_v"]].to_numpy(float).T, "o", **look)
    for level in (USUAL_V_M, HIGHEST_V_M, ACTION_V_M):
        gradients.axhline(level, color="0.3", linestyle="--", linewidth=0.8)
        gradients.text(
            1.01,
            level,
            f"{level:g} V/m",
            transform=gradients.get_yaxis_transform(),
            va="center",
            size="small",
        )
    potentials.set_ylabel(_("Potential (V)").render(language))
    potentials.set_title(_("Surface potential at the fault current").render(language))
    figure.suptitle(only_site(readings))
    gradients.set(xlabel=outputs.X.label.render(language), ylabel=_("Gradient (V/m)").render(language))
    if potentials.get_legend_handles_labels()[0]:
        potentials.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)
    return figure


def step_touch_plot(results: pd.DataFrame, language: Language | None = None) -> Figure:
    quantities = list(grouped(results, "quantity", "quantity"))
    figure = bar_figure(max((len(rows) for _key, rows in quantities), default=0), max(len(quantities), 1))
    for axes, ((quantity,), rows) in zip(figure.axes, quantities):
        bars = list(map(Bar, row_names(rows), rows["scaled_v"], rows["verdict"], rows["limit_v"]))
        draw_bars(axes, bars, _("Voltage at the fault current (V)"), language, unit="V")
        axes.set_title(VOLTAGES[quantity].render(language))
    figure.suptitle(only_site(results))
    return figure


def dc_plot(results: pd.DataFrame, language: Language | None = None) -> Figure:
    figure = bar_figure(len(results))
    (axes,) = figure.axes
    for side in (-1, 1):
        axes.axvline(side * DC_CHANGE_PERCENT, color="0.1", linestyle="--", linewidth=0.8)
    known = results.dropna(subset=["quantity"])
    bars = [
        Bar(
            " · ".join(filter(None, (name, DC_QUANTITIES[row.quantity].render(language)))),
            math.nan if pd.isna(row.change_percent) else round(row.change_percent, 1),
            row.verdict,
        )
        for name, row in zip(row_names(known), known.itertuples())
    ]
    axes.set_title(only_site(results))
    draw_bars(axes, bars, _("Difference from the value expected (%)"), language)
    return figure

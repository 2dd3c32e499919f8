"""What the grounding plots share: panels, bars coloured by verdict, and titles."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..messages import Language, Message, _
from ..plots import BLUE, SKY, VERMILION, literal, new_figure
from ..verdicts import FAIL, PASS, UNCHECKED
from .verdicts import CAUTION, LABELS

MOST_PANELS = 6
_MOST_BARS, _LONGEST_NAME = 40, 40
_FILLS = {FAIL: (VERMILION, "//"), UNCHECKED: ("#F0E442", ".."), CAUTION: (SKY, "\\\\"), PASS: (BLUE, "")}


class Bar(NamedTuple):
    name: str
    value: float
    verdict: str
    limit: float = math.nan
    with_soil: float = math.nan


def grouped(table: pd.DataFrame, needed: str, *keys: str) -> Iterator[tuple[tuple[str, ...], pd.DataFrame]]:
    """The rows that have a value in one column, grouped by others."""
    usable = table[table[needed].notna()]
    for _number, rows in usable.groupby(
        pd.factorize(pd.Series(zip(*(usable[key].fillna("") for key in keys)), dtype=object))[0]
    ):
        yield tuple(rows[key].fillna("").iloc[0] for key in keys), rows


def panels(count: int) -> Figure:
    columns = 1 if count <= 3 else 2
    rows = math.ceil(max(count, 1) / columns)
    figure = new_figure(rows, columns, size=(7 if columns == 1 else 11, 3.8 * rows))
    for spare in figure.axes[max(count, 1) :]:
        spare.remove()
    return figure


def bar_figure(bars: int, panels: int = 1) -> Figure:
    return new_figure(panels, size=(7.5, panels * (1.5 + 0.24 * min(bars, _MOST_BARS))))


def draw_bars(
    axes: Axes,
    bars: Sequence[Bar],
    label: Message,
    language: Language | None,
    over_range: float = math.inf,
    unit: str = "",
    limit_label: Message | None = None,
) -> None:
    """A bar for each name, value and verdict. Where there are too many, the worst are shown."""
    order, caption = list(_FILLS), label.render(language)
    if len(bars) > _MOST_BARS:
        caption += "\n" + _("The worst {shown} of {count}", shown=_MOST_BARS, count=len(bars)).render(
            language
        )
        bars = sorted(bars, key=lambda bar: (order.index(bar.verdict), -abs(np.nan_to_num(bar.value))))[
            :_MOST_BARS
        ]
    for verdict, (colour, hatch) in _FILLS.items():
        if chosen := [
            (at, bar.value) for at, bar in enumerate(bars) if bar.verdict == verdict and pd.notna(bar.value)
        ]:
            style = {"color": colour, "hatch": hatch, "edgecolor": "0.15", "linewidth": 0.4}
            drawn = axes.barh(
                *zip(*chosen),
                height=0.65 if len(bars) > 4 else 0.4,
                label=LABELS[verdict].render(language),
                **style,
            )
            texts = ["OL" if value == over_range else f"{float(f'{value:.4g}'):g}" for _at, value in chosen]
            axes.bar_label(drawn, texts, padding=3, size="small")
    if with_soil := [(bar.with_soil, at + 0.3) for at, bar in enumerate(bars) if pd.notna(bar.with_soil)]:
        axes.plot(*zip(*with_soil), "^", color="0.1", label=_("Corrected for the soil").render(language))
    for at, (_name, value, verdict, *_others) in enumerate(bars):
        if pd.isna(value) and verdict != PASS:
            where = axes.get_yaxis_transform()
            axes.text(0.01, at, LABELS[verdict].render(language), transform=where, va="center", size="small")
    if limits := [(at, bar.limit) for at, bar in enumerate(bars) if pd.notna(bar.limit)]:
        _draw_limits(axes, limits, unit, limit_label, language)
    axes.set_yticks(range(len(bars)))
    axes.set_yticklabels([bar.name for bar in bars], size="small")
    axes.set(xlabel=caption, ylim=(len(bars) - 0.4, -0.6), xmargin=0.15)
    axes.grid(False, axis="y")
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), fontsize="small", frameon=False)


def _draw_limits(
    axes: Axes,
    limits: Sequence[tuple[int, float]],
    unit: str,
    label: Message | None,
    language: Language | None,
) -> None:
    """A stroke across each bar's row. Strokes at one value join into a line."""
    at, values = np.transpose(limits)
    figures = " / ".join(f"{value:.4g}" for value in np.unique(values)) if len(set(values)) <= 2 else ""
    label = label or _("Limit {limit}", limit=f"{figures} {unit}" if figures else "")
    axes.vlines(values, at - 0.5, at + 0.5, color="0.1", linewidth=1.5, label=label.render(language).strip())


def with_verdict(text: str, rows: pd.DataFrame, language: Language | None) -> str:
    """A panel's title, which says so if its rows do not all pass."""
    verdict = worst_verdict(rows)
    return text if verdict == PASS else " · ".join(filter(None, (text, LABELS[verdict].render(language))))


def rows_of(table: pd.DataFrame, site: str) -> pd.DataFrame:
    return table[table["site"].fillna("") == site]


def only_site(table: pd.DataFrame) -> str:
    """The title of a plot of one site."""
    return title(table["site"].iloc[0]) if table["site"].nunique() == 1 else ""


def worst_verdict(rows: pd.DataFrame) -> str:
    return min(rows["verdict"], key=list(_FILLS).index)


def row_names(table: pd.DataFrame) -> list[str]:
    """With the site, where there are several."""
    several = table["site"].nunique() > 1
    return [
        title(row.site if several else "", row.name if pd.notna(row.name) else getattr(row, "row", ""))
        for row in table.itertuples()
    ]


def title(*parts: object) -> str:
    """Users' text, shortened and kept literal."""
    texts = [str(part) for part in parts if pd.notna(part) and part]
    return literal(
        " · ".join(text if len(text) <= _LONGEST_NAME else text[:_LONGEST_NAME] + "…" for text in texts)
    )

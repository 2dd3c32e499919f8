"""The humidity of each row: the highest that the sheet gives for it anywhere (5.1.3)."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from datetime import date

import numpy as np

from ....messages import _
from ....tables import cells, figures
from ....tables.account import Effect
from ....tables.figures import Figure
from ....tables.layout.sub_columns import caption
from ....tables.table import Table
from ...standard import method
from . import typed
from .texts import WORDED, cells_under, numbers_under

_HUMIDITY = re.compile(r"湿|humid|(?<![a-z])r\.?h(?![a-z])", re.IGNORECASE)
_OTHER_SHARE = re.compile(
    r"负[荷载]|电量|置信|[达占]标?[标比]|合格|额定|load|battery|confidence|rated", re.IGNORECASE
)
_AT_MOST = re.compile(
    r"(?:不应?[大高超][于过]|[小低]于|[<≤≦]=?|at most|below|under|up to)[\s:]*$", re.IGNORECASE
)
_MORE_THAN = re.compile(r"(?:[大高超][于过]|[>≥]=?|above|over)[\s:]*$", re.IGNORECASE)
_RANGE_OF_A_METER = re.compile(r"(?<![\d.])[12]?\d\s*(?:%\s*(?:RH)?\s*)?[-~至]\s*(?:9\d|100)\s*%")
_WET = r"雨(?!后)|雾|雪|rain|fog|drizzle|snow"


def read_humidity(table: Table, days: list[date | None], weather: list[str | None]) -> np.ndarray:
    """Any percentage above 80 that is not plainly something else keeps its rows from passing."""
    highest = _as_percent(table.numbers("humidity_pct", prepare=typed.upper_end))
    for at in np.flatnonzero((highest < 0) | (highest > 100)).tolist():
        table.reject(at, "humidity_pct", _("is not between {low:g} and {high:g}", low=0, high=100))
        highest[at] = np.nan
    found = [*figures.stated(table, "humidity_pct"), *figures.in_unit(table, "%", also_in=WORDED)]
    found = list(map(_labelled, found))
    found += [
        Figure(_bare_percent(text), text, caption(table.frame, header), text, header, rows)
        for header, text, rows in cells_under(table, _HUMIDITY)
        if "%" not in header + text and re.search(r"\d", text)
    ]
    clear = [figure for figure in found if _is_humidity(figure) and 0 <= figure.value <= 100]
    for figure, rows in _by_day([figure for figure in clear if not _is_a_requirement(figure)], days):
        highest[rows] = np.fmax(highest[rows], _as_percent(figure.value))
        if figure.value > method.HIGHEST_HUMIDITY_PCT and rows:
            said = _("{table} says “{text}”.", table=table.name, text=f"{figure.label} {figure.text}".strip())
            table.enter(Effect.ASSUMED, said, rows)
    figures.doubt(table, [figure for figure in found if _may_be_damp(figure, clear)])
    figures.doubt(table, _signs_of_damp(table, weather, np.isnan(highest)))
    figures.doubt(table, _damp_on_other_sheets(table, np.isnan(highest)))
    return highest


def _labelled(figure: Figure) -> Figure:
    """The second end of “湿度62%～86%” has the label of the first."""
    if re.search(r"[^\W\d]", re.sub("[至到]|to", "", figure.label)):
        return figure
    words = re.findall(r"[^\W\d至到]+", figure.line.rpartition(figure.text)[0])
    return figure._replace(label=words[-1]) if words else figure


def _as_percent(value: np.ndarray | float) -> np.ndarray:
    """A cell that a spreadsheet shows as 85 % holds 0.85, and no air is as dry as 1 %."""
    return np.where(np.less_equal(value, 1), np.round(np.multiply(value, 100), 6), value)


def _bare_percent(text: str) -> float:
    try:
        return cells.number(typed.upper_end(text))
    except ValueError:
        return math.nan


def _is_humidity(figure: Figure) -> bool:
    is_named = _HUMIDITY.search(f"{figure.header or ''} {figure.label} {figure.text}")
    return bool(is_named) and (not _follows(figure, _MORE_THAN) or _is_a_requirement(figure))


def _is_a_requirement(figure: Figure) -> bool:
    """As in “at most 80 %”, which is no measurement."""
    return figure.value <= method.HIGHEST_HUMIDITY_PCT and _follows(figure, _AT_MOST)


def _follows(figure: Figure, words: re.Pattern[str]) -> bool:
    leads = figure.line.split(figure.text)[:-1]
    return bool(leads) and all(map(words.search, leads))


def _may_be_damp(figure: Figure, clear: list[Figure]) -> bool:
    if any(figures.same_as(figure, other) for other in clear if other.line == figure.line):
        return False
    if _HUMIDITY.search(f"{figure.header or ''} {figure.label} {figure.text}"):
        return True
    return figure.value > method.HIGHEST_HUMIDITY_PCT and not _OTHER_SHARE.search(
        figure.header or figure.label
    )


def _by_day(stated: list[Figure], days: list[date | None]) -> Iterator[tuple[Figure, list[int]]]:
    """A line that names one day speaks of that day's rows, and of those whose day no line names."""
    named = [None if figure.header else typed.only_day(figure.line) for figure in stated]
    for figure, own in zip(stated, named):
        others = {
            day for day, other in zip(named, stated) if own and other.positions[:1] == figure.positions[:1]
        } - {own, None}
        yield (
            figure,
            [at for at in figure.positions if not (day := days[at]) or (day.month, day.day) not in others],
        )


def _damp_on_other_sheets(table: Table, unrecorded: np.ndarray) -> Iterator[Figure]:
    """A cover or a weather log may speak of the rows that have no humidity of their own."""
    rows = tuple(np.flatnonzero(unrecorded).tolist())
    for figure in figures.on_other_sheets(table, "%") if rows else ():
        is_damp = figure.value > method.HIGHEST_HUMIDITY_PCT and _is_humidity(figure)
        if is_damp and not _RANGE_OF_A_METER.search(figure.line):
            yield figure._replace(positions=rows)


def _signs_of_damp(table: Table, weather: list[str | None], unrecorded: np.ndarray) -> Iterator[Figure]:
    """Where no humidity is recorded: wet weather, or plain percentages under an unknown header."""
    for text in {text for text in weather if text and typed.says(text, _WET)}:
        if rows := tuple(at for at, own in enumerate(weather) if own == text and unrecorded[at]):
            yield Figure(math.nan, text, "", text, None, rows)
    for header, numbers in numbers_under(table):
        damp = np.flatnonzero((_as_percent(numbers) > method.HIGHEST_HUMIDITY_PCT) & unrecorded)
        is_a_share = not (numbers > 100).any() and (numbers <= 1).all() == (numbers <= 1).any()
        if len(damp) and is_a_share and set(numbers) != {1} and not _OTHER_SHARE.search(header):
            yield Figure(math.nan, "", header, "", header, tuple(damp.tolist()))

"""The conditions of each row, from its own cells, the rows above, and the head and the foot of its sheet.

Where a sheet gives a condition several times, the worst counts.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import TypeVar

import numpy as np

from ....messages import _
from ....tables import cells, figures
from ....tables.account import Effect
from ....tables.cells import headers, units
from ....tables.figures import Figure
from ....tables.table import Table
from ...outputs import RECORD
from ...standard import method
from . import typed
from .texts import WORDED, numbers_under

T = TypeVar("T")
_HUMIDITY = re.compile(r"湿|humid|(?<![a-z])r\.?h(?![a-z])", re.IGNORECASE)
_OTHER_SHARE = re.compile(
    r"负[荷载]|电量|置信|[达占]标?[标比]|合格|额定|load|battery|confidence|rated", re.IGNORECASE
)
_AT_MOST = re.compile(
    r"(?:不应?[大高超][于过]|[小低]于|[<≤≦]=?|at most|below|under|up to)[\s:]*$", re.IGNORECASE
)
_MORE_THAN = re.compile(r"(?:[大高超][于过]|[>≥]=?|above|over)[\s:]*$", re.IGNORECASE)
_DUE = re.compile(r"有效期|[到截]期|截止|(?<![a-z])cal[a-z_ .]*?(?:due|until)|expir|valid", re.IGNORECASE)
_PERTURBED = re.compile(r"畸变|perturb|distort", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"\d\d?[:：时]")
_WET = r"雨(?!后)|雾|雪|rain|fog|drizzle|snow"
_DUE_IN_TEXT = re.compile(rf"(?:{_DUE.pattern})\D{{0,8}}(\d[-\d./年月日~至 ]+)", re.IGNORECASE)
_UNITS = {"voltage_kv": "kV", "rated_voltage_kv": "kV", "current_a": "A", "rated_current_a": "A"}


@dataclass(frozen=True)
class Conditions:
    """What is not known is None or NaN. `record` has the texts of `RECORD`."""

    day: date | None
    humidity_pct: float
    calibration_due: date | None
    perturbed: bool
    record: dict[str, str | None]


def read_conditions(table: Table, texts: list[Figure]) -> list[Conditions]:
    """What cannot be read, or may be a condition, goes into the table's problems and its account."""
    days, record = _days(table), {item.name: _record_item(table, item.name) for item in RECORD}
    record["time"] = [
        " ".join(filter(None, both)) or None for both in zip(_record_item(table, "date"), record["time"])
    ]
    for figure in plainly_stated(table, "description"):
        for at in figure.positions:
            record["place"][at] = record["place"][at] or figure.text
    records = (dict(zip(record, row)) for row in zip(*record.values()))
    humidity_pct = _humidity(table, days)
    figures.doubt(table, _signs_of_damp(table, record["weather"], np.isnan(humidity_pct)))
    columns = days, humidity_pct.tolist(), _calibration_due(table, texts), _perturbed(table), records
    return [Conditions(*row) for row in zip(*columns)]


def plainly_stated(table: Table, name: str) -> list[Figure]:
    """What the head and the foot give under a label that is a word of its own: 日期, but not 校准日期."""
    return [
        figure
        for figure in figures.stated(table, name)
        if re.search(rf"(?<![^\W\d])(?<![a-z] ){re.escape(figure.label)}", figure.line)
    ]


def _record_item(table: Table, name: str) -> list[str | None]:
    """Crews write an item once, and again when it changes."""
    texts = [_with_unit(text, table.headers.get(name, ""), name) for text in table.text(name)]
    for at in range(1, len(texts)):
        if texts[at] is None and table.pages[at].name == table.pages[at - 1].name:
            texts[at] = texts[at - 1]
    for figure in plainly_stated(table, name):
        for at in figure.positions:
            texts[at] = texts[at] or _with_unit(cells.text(figure.text), figure.label, name)
    return texts


def _with_unit(text: str | None, header: str, name: str) -> str | None:
    """A voltage or current keeps its header's unit, if that is not the usual one."""
    written = name in _UNITS and text and text[-1].isdigit() and headers.unit_of(header)
    return f"{text} {written}" if written and units.factor(written, _UNITS[name]) not in (None, 1) else text


def _days(table: Table) -> list[date | None]:
    """With no date, or only a time of day, a row is of the day above it, or the last that its sheet names."""
    of_sheet: dict[int, date] = {}
    for figure in (*plainly_stated(table, "date"), *plainly_stated(table, "time")):
        with suppress(ValueError):
            last = typed.last_day(figure.text)
            of_sheet.update({at: max(last, of_sheet.get(at, last)) for at in figure.positions})
    days: list[date | None] = []
    for at, (dated, timed) in enumerate(zip(table.text("date"), table.text("time"))):
        is_first = not at or table.pages[at].name != table.pages[at - 1].name
        day = of_sheet.get(at) if is_first else days[-1]
        if (text := dated or timed) and not _TIME_OF_DAY.match(text):
            day = None
            with suppress(ValueError):
                day = typed.last_day(text)
        days.append(day)
    return days


def _humidity(table: Table, days: list[date | None]) -> np.ndarray:
    """Any percentage above 80 that is not plainly something else keeps its rows from passing."""
    highest = _as_percent(table.numbers("humidity_pct", prepare=typed.upper_end))
    for at in np.flatnonzero((highest < 0) | (highest > 100)).tolist():
        table.reject(at, "humidity_pct", _("is not between {low:g} and {high:g}", low=0, high=100))
        highest[at] = np.nan
    found = [*figures.stated(table, "humidity_pct"), *figures.in_unit(table, "%", also_in=WORDED)]
    found += [
        Figure(_bare_percent(text), text, header, text, header, rows)
        for header, text, rows in _cells_under(table, _HUMIDITY)
        if "%" not in header + text and re.search(r"\d", text)
    ]
    clear = [figure for figure in found if _is_humidity(figure) and 0 <= figure.value <= 100]
    for figure, rows in _by_day([figure for figure in clear if not _before(figure, _AT_MOST)], days):
        highest[rows] = np.fmax(highest[rows], _as_percent(figure.value))
        if figure.value > method.HIGHEST_HUMIDITY_PCT and rows:
            said = _("{table} says “{text}”.", table=table.name, text=f"{figure.label} {figure.text}".strip())
            table.enter(Effect.ASSUMED, said, rows)
    figures.doubt(table, [figure for figure in found if _may_be_damp(figure, clear)])
    return highest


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
    return bool(is_named) and (not _before(figure, _MORE_THAN) or bool(_before(figure, _AT_MOST)))


def _before(figure: Figure, words: re.Pattern[str]) -> bool:
    """Whether some words lead up to a figure. A bound above the limit bounds nothing."""
    leads = figure.line.split(figure.text)[:-1]
    is_void = words is _AT_MOST and figure.value > method.HIGHEST_HUMIDITY_PCT
    return bool(leads) and not is_void and all(map(words.search, leads))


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


def _cells_under(table: Table, words: re.Pattern[str]) -> Iterator[tuple[str, str, tuple[int, ...]]]:
    """The texts of the unread columns whose header has some words, with their rows. A blank is as above."""
    for header in filter(words.search, table.unread_headers):
        rows: dict[str, list[int]] = {}
        above = ""
        for at, text in enumerate(table.texts_under(header)):
            above = text or above
            rows.setdefault(above, []).append(at)
        yield from ((header, text, tuple(own)) for text, own in rows.items() if text)


def _parsed(table: Table, found: list[Figure], parser: Callable[[str], T]) -> Iterator[tuple[int, T]]:
    for figure in found:
        try:
            value = parser(figure.text)
        except ValueError:
            figures.doubt(table, [figure])
        else:
            yield from ((at, value) for at in figure.positions)


def _calibration_due(table: Table, texts: list[Figure]) -> list[date | None]:
    earliest = table.parse("calibration_due", typed.last_day)
    found = [figure for figure in figures.stated(table, "calibration_due") if re.search(r"\d", figure.text)]
    found += [Figure(math.nan, text, h, text, h, rows) for h, text, rows in _cells_under(table, _DUE)]
    found += [text._replace(text=due) for text in texts for due in _DUE_IN_TEXT.findall(text.line)]
    for at, due in _parsed(table, found, typed.last_day):
        earliest[at] = min(due, earliest[at] or due)
    return earliest


def _perturbed(table: Table) -> list[bool]:
    """A column of yes and no decides. Without an answer there, the remarks do."""
    answers = table.parse("perturbed", typed.yes_or_no)
    found = [
        Figure(math.nan, text, header, text, header, (at,))
        for header in filter(_PERTURBED.search, table.unread_headers)
        for at, text in enumerate(table.texts_under(header))
        if text
    ]
    for at, answer in _parsed(table, found, typed.yes_or_no):
        answers[at] = answer or bool(answers[at])
    return [
        typed.says(remarks, r"畸变|\bperturbed") if answer is None else answer
        for answer, remarks in zip(answers, table.text("remarks"))
    ]

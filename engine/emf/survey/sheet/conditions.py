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

from ....tables import cells, figures
from ....tables.cells import headers, units
from ....tables.figures import Figure
from ....tables.table import Table
from ...outputs import RECORD
from . import typed
from .humidity import read_humidity
from .texts import cells_under

T = TypeVar("T")
_DUE = re.compile(r"有效期|[到截]期|截止|(?<![a-z])cal[a-z_ .]*?(?:due|until)|expir|valid", re.IGNORECASE)
_PERTURBED = re.compile(r"畸变|perturb|distort", re.IGNORECASE)
_TIME_OF_DAY = re.compile(r"\d\d?[:：时]")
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
    record = {item.name: _record_item(table, item.name) for item in RECORD}
    record["time"] = [
        " ".join(filter(None, both)) or None for both in zip(_record_item(table, "date"), record["time"])
    ]
    for figure in plainly_stated(table, "description"):
        for at in figure.positions:
            record["place"][at] = record["place"][at] or figure.text
    records = (dict(zip(record, row)) for row in zip(*record.values()))
    humidity_pct = read_humidity(table, _days(table, {}), record["weather"]).tolist()
    days = _days(table, _last_days(table))
    due = _calibration_due(table, texts)
    figures.doubt(table, _expired_on_other_sheets(table, days, due))
    columns = days, humidity_pct, due, _perturbed(table), records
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


def _last_days(table: Table) -> dict[int, date]:
    """By position, the last day that a row's sheet names. That is the worst for a calibration."""
    last: dict[int, date] = {}
    for figure in (*plainly_stated(table, "date"), *plainly_stated(table, "time")):
        with suppress(ValueError):
            day = typed.last_day(figure.text)
            last.update({at: max(day, last.get(at, day)) for at in figure.positions})
    return last


def _days(table: Table, of_sheet: dict[int, date]) -> list[date | None]:
    """With no date, or only a time of day, a row is of the day above it, or else that of its sheet."""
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
    found += [Figure(math.nan, text, h, text, h, rows) for h, text, rows in cells_under(table, _DUE)]
    found += [text._replace(text=due) for text in texts for due in _DUE_IN_TEXT.findall(text.line)]
    for at, due in _parsed(table, found, typed.last_day):
        earliest[at] = min(due, earliest[at] or due)
    return earliest


def _expired_on_other_sheets(
    table: Table, days: list[date | None], due: list[date | None]
) -> Iterator[Figure]:
    """A list of meters may speak of the rows that have no expiry of their own."""
    for sheet, above, before, cell in figures.cells_of_other_sheets(table):
        label = next(filter(_DUE.search, (before, above)), "")
        for text in [cell] if label else _DUE_IN_TEXT.findall(cell):
            with suppress(ValueError):
                last = typed.last_day(text)
                if rows := tuple(at for at, day in enumerate(days) if day and not due[at] and day > last):
                    yield Figure(math.nan, cell, f"[{sheet}] {label}".strip(), cell, None, rows)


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

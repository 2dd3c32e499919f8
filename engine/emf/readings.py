"""From a crew's sheet to a `Reading` for each row."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..geodesy.frames import lonlat_shapes
from ..log import InputError, Log
from ..messages import Message, _, listing
from ..tables import cells, headers, units
from ..tables.columns import Column
from ..tables.origin import origin_of
from ..tables.positions import POSITION_COLUMNS, has_positions, locate
from ..tables.table import Table
from . import typed
from .columns import FIELDS, READING_COLUMNS
from .limits import B_FIELD, E_FIELD
from .outputs import RECORD
from .typed import Across

_REPEAT_NUMBER = re.compile(r"(?:第|读数|reading\W*)?(?<![\d.])\d\d?(?![\d.])次?", re.IGNORECASE)


_MENTIONS = {
    E_FIELD: re.compile(r"^e(?![a-z])|electric|电场|v\W?m\b", re.IGNORECASE),
    B_FIELD: re.compile(r"^b(?![a-z])|magnetic|flux|磁", re.IGNORECASE),
}
"""A header like these is never passed over in silence: the point might pass on the other field alone."""
_TIME_OF_DAY = re.compile(r"\d\d?[:：时]")
_LABELLED = re.compile(r"([^\s:：,，;；]+)\s*[:：]\s*([^\s,，;；]+)")
_OF_THE_WHOLE_SHEET = {"humidity_pct", "calibration_due", "date", *(item.name for item in RECORD)}


class Value(NamedTuple):
    """One reading of a field. `bound` is "<" below the detection limit, and ">" above the range."""

    number: float
    bound: str = ""


@dataclass
class Reading:
    """One row. What it does not say is None or NaN. `problems` keep it from passing."""

    row: int
    point: str | None
    span: str | None
    along_m: float
    across: Across | None
    position: tuple[float, float] | None
    values: dict[str, list[Value]]
    land_use: str | None
    perturbed: bool
    probe_height_m: float
    humidity_pct: float
    calibration_due: date | None
    day: date | None
    record: dict[str, str | None]
    remarks: str | None
    problems: list[Message]
    place_is_unreadable: bool = False
    notes: list[Message] = field(default_factory=list)


def read_readings(frame: pd.DataFrame, crs: Any, log: Log) -> list[Reading]:
    origin = origin_of(frame, _("Readings"))
    if frame.empty:
        raise InputError(_("{table} has no readings under its header.", table=origin.name))
    sheet = _Sheet(frame.rename(columns=_with_unit_last), log)
    positions: list[Any] = [None] * len(frame)
    if has_positions(frame):
        shapes = lonlat_shapes(locate(frame, crs, log), _("Readings"), log)
        positions = [shape and shape.coords[0] for shape in shapes]
    return sheet.readings(positions)


def _with_unit_last(header: Any) -> Any:
    """`b_ut_2` as `b2_ut`, and `E1 V M` as `E1_V_M`."""
    if not isinstance(header, str):
        return header
    header = re.sub(r"(?i)^(e\d*) (k?v) m$", r"\1_\2_m", header)
    return re.sub(r"(?i)^([ebh])(_[a-zμµ_]+?)_?(\d\d?)$", r"\1\3\2", header)


def _field_headers(frame: pd.DataFrame, column: Column, log: Log) -> tuple[list[str], list[str]]:
    """The headers of a field's repeated readings, and of the value that stands in where those are empty."""
    origin = origin_of(frame, _("Readings"))
    if column.name in origin.overrides:
        return [origin.overrides[column.name]], []
    present = [header for header in frame.columns if isinstance(header, str)]
    plain = [header for header in present if headers.stands_for(header, column)]
    numbered = [
        h for h in present if h not in plain and headers.stands_for(_REPEAT_NUMBER.sub("", h), column)
    ]
    alike = [
        header
        for header in present
        if _MENTIONS[column.name].search(header)
        or units.factor(headers.unit_of(header) or "", column.unit or "")
    ]
    others = [header for header in alike if header not in (*plain, *numbered)]
    is_ambiguous = not numbered and len({headers.REPEAT.sub("", header) for header in plain}) > 1
    if is_ambiguous or (others and not plain and not numbered):
        raise InputError(
            _(
                "{table}: it is not clear which column holds {name}. Say so with "
                "{parameter}, as in “{name}={first}”.",
                table=origin.name,
                name=column.name,
                parameter=origin.parameter,
                first=[*plain, *others][0],
            )
        )
    if others:
        log.warn(
            _("{table}: these columns were not used: {names}.", table=origin.name, names=listing(others))
        )
    return (numbered, plain[:1]) if numbered else (plain, [])


def _heading_items(frame: pd.DataFrame) -> Iterator[tuple[str, str]]:
    """Conditions that are written above the table, as in “湿度：85%”, and have no column in it."""
    columns = [column for column in READING_COLUMNS if column.name in _OF_THE_WHOLE_SHEET]
    lacking = [c for c in columns if not any(headers.stands_for(str(header), c) for header in frame.columns)]
    for row in frame.attrs.get("heading", ()):
        for label, value in _LABELLED.findall(" ".join(row)):
            yield from ((column.name, value) for column in lacking if headers.stands_for(label, column))


class _Sheet:
    """A `Table` over a copy of the sheet, from which bounds, ranges and words have been lifted."""

    def __init__(self, frame: pd.DataFrame, log: Log) -> None:
        origin = origin_of(frame, _("Readings"))
        elsewhere = {column.name for column in (*POSITION_COLUMNS, *FIELDS)}
        overrides = {name: header for name, header in origin.overrides.items() if name not in elsewhere}
        columns = [column for column in READING_COLUMNS if column not in FIELDS]
        self._repeats: dict[str, list[str]] = {}
        for column in FIELDS:
            repeats, stand_in = _field_headers(frame, column, log)
            self._repeats[column.name] = [f"{column.name}[{number + 1}]" for number in range(len(repeats))]
            for name, header in zip([*self._repeats[column.name], column.name], repeats + stand_in):
                overrides[name] = header
                columns.append(replace(column, name=name))
        if not any(self._repeats.values()):
            raise InputError(
                _(
                    "{table} has no column of E or B, such as e_kv_m or b_ut. Its columns are: {present}.",
                    table=origin.name,
                    present=listing(frame.columns, 30),
                )
            )
        copy = pd.DataFrame(frame).astype(object).assign(**dict(_heading_items(frame)))
        copy.attrs["origin"] = replace(origin, overrides=overrides)
        self.table = Table(copy, columns, _("Readings"), log)

    def readings(self, positions: list[Any]) -> list[Reading]:
        table = self.table
        along_m, across = table.numbers("along_m").tolist(), self._across()
        misplaced = set(table.problems)
        self._replace("humidity_pct", [typed.upper_end(cell) for cell in table.cells("humidity_pct")])
        humidity_pct = table.within("humidity_pct", 0, 100)
        values = {name: self._values(name) for name in self._repeats}
        record = {item.name: table.text(item.name) for item in RECORD}
        record["time"] = [
            " ".join(filter(None, both)) or None for both in zip(table.text("date"), record["time"])
        ]
        columns: dict[str, Any] = {
            "row": table.rows,
            "point": [name or words for name, words in zip(table.text("point"), table.text("position"))],
            "span": table.text("span"),
            "along_m": along_m,
            "across": across,
            "position": positions,
            "values": [dict(zip(values, row)) for row in zip(*values.values())],
            "land_use": table.text("land_use"),
            "perturbed": [bool(answer) for answer in table.parse("perturbed", typed.yes_or_no)],
            "probe_height_m": table.within("probe_height_m", 0, 300).tolist(),
            # A cell that a spreadsheet shows as 85 % holds 0.85, and no air is as dry as 1 %.
            "humidity_pct": np.where(humidity_pct <= 1, (100 * humidity_pct).round(6), humidity_pct).tolist(),
            "calibration_due": table.parse("calibration_due", typed.day),
            "day": list(self._days()),
            "record": [dict(zip(record, row)) for row in zip(*record.values())],
            "remarks": table.text("remarks"),
            "problems": [table.problems[position] for position in range(len(table))],
            "place_is_unreadable": [position in misplaced for position in range(len(table))],
        }
        return [Reading(**dict(zip(columns, row))) for row in zip(*columns.values())]

    def _days(self) -> Iterator[date | None]:
        """A row with no date, or with only the time of day, is of the same day as the row above."""
        day = None
        for dated, timed in zip(self.table.text("date"), self.table.text("time")):
            if (text := dated or timed) and not _TIME_OF_DAY.match(text):
                day = None
                with suppress(ValueError):
                    day = typed.day(text)
            yield day

    def _replace(self, name: str, column: list[Any]) -> None:
        if self.table.has(name):
            self.table.frame[self.table.headers[name]] = pd.Series(column, self.table.frame.index, object)

    def _values(self, name: str) -> list[list[Value]]:
        repeats = [self._column_of_values(column) for column in self._repeats[name]]
        return [
            [value for value in row if not math.isnan(value.number)]
            or ([] if math.isnan(stand_in.number) else [stand_in])
            for stand_in, *row in zip(self._column_of_values(name), *repeats)
        ]

    def _column_of_values(self, name: str) -> list[Value]:
        bounds, bare = zip(*map(typed.split_bound, self.table.cells(name)))
        self._replace(name, list(bare))
        numbers = self.table.numbers(name)
        for position in np.flatnonzero(numbers < 0).tolist():
            self.table.reject(position, name, _("is negative"))
        return list(map(Value, np.where(numbers < 0, np.nan, numbers).tolist(), bounds))

    def _across(self) -> list[Across | None]:
        """From `offset_m`, or else `edge_offset_m`, or else words in `position` or `point`."""
        table = self.table
        worded = {
            name: list(map(_in_words, table.cells(name)))
            for name in ("offset_m", "edge_offset_m", "position", "point")
        }
        for name, from_edge in (("offset_m", False), ("edge_offset_m", True)):
            self._replace(
                name, [None if words else cell for words, cell in zip(worded[name], table.cells(name))]
            )
            worded[name] = [
                words if math.isnan(number) else Across(number, from_edge)
                for words, number in zip(worded[name], table.within(name, -1000, 1000).tolist())
            ]
        stated = [next(filter(None, choices), None) for choices in zip(*worded.values())]
        return [
            across and across._replace(side=across.side or side)
            for across, side in zip(stated, table.parse("side", typed.side))
        ]


def _in_words(cell: Any) -> Across | None:
    with suppress(ValueError):
        return typed.across(cell) if cells.text(cell) else None
    return None


def carry_conditions_down(readings: list[Reading]) -> None:
    """Crews write the conditions once for a run of rows, so a blank takes the value above it."""
    for above, reading in zip(readings, readings[1:]):
        if math.isnan(reading.humidity_pct) and not math.isnan(above.humidity_pct):
            reading.humidity_pct = above.humidity_pct
            reading.notes.append(_("The humidity was taken from a row above."))
        reading.calibration_due = reading.calibration_due or above.calibration_due
        if math.isnan(reading.probe_height_m) and (reading.point, reading.across) == (
            above.point,
            above.across,
        ):
            reading.probe_height_m = above.probe_height_m

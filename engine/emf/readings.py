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
from ..tables import cells
from ..tables.origin import origin_of
from ..tables.positions import POSITION_COLUMNS, has_positions, locate
from ..tables.table import Table
from . import typed
from .columns import FIELDS, READING_COLUMNS
from .outputs import RECORD
from .sheet_headers import condition_headers, field_headers, heading_items, with_unit_last
from .typed import Across

_TIME_OF_DAY = re.compile(r"\d\d?[:：时]")


class Value(NamedTuple):
    """One reading of a field. `bound` is "<" below the detection limit, and ">" above the range."""

    number: float
    bound: str = ""


@dataclass
class Reading:
    """One row. What it does not say is None or NaN. `problems` keep it from passing.

    `where` is its position in words, and `unreadable` has the row of each item that could not be read.
    """

    row: int
    point: str | None
    span: str | None
    along_m: float
    across: Across | None
    where: str | None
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
    unreadable: dict[str, int]
    notes: list[Message] = field(default_factory=list)

    @property
    def spot(self) -> tuple[Any, ...]:
        """What the row says of its place, beside names and coordinates."""
        return None if math.isnan(self.along_m) else self.along_m, self.across, self.where

    @property
    def place_is_unreadable(self) -> bool:
        return any(name in self.unreadable for name in ("along_m", "offset_m", "edge_offset_m", "side"))

    @property
    def says_no_place(self) -> bool:
        return all(part is None for part in (*self.spot, self.position)) and not self.place_is_unreadable


def read_readings(frame: pd.DataFrame, crs: Any, log: Log) -> list[Reading]:
    origin = origin_of(frame, _("Readings"))
    if frame.empty:
        raise InputError(_("{table} has no readings under its header.", table=origin.name))
    sheet = _Sheet(frame.rename(columns=with_unit_last), log)
    positions: list[Any] = [None] * len(frame)
    if has_positions(frame):
        shapes = lonlat_shapes(locate(frame, crs, log), _("Readings"), log)
        positions = [shape and shape.coords[0] for shape in shapes]
    return sheet.readings(positions)


class _Sheet:
    """A `Table` over a copy of the sheet, from which bounds, ranges and words have been lifted."""

    def __init__(self, frame: pd.DataFrame, log: Log) -> None:
        origin = origin_of(frame, _("Readings"))
        elsewhere = {column.name for column in (*POSITION_COLUMNS, *FIELDS)}
        overrides = {name: header for name, header in origin.overrides.items() if name not in elsewhere}
        overrides.update(condition_headers(frame, origin))
        columns = [column for column in READING_COLUMNS if column not in FIELDS]
        self._repeats: dict[str, list[str]] = {}
        for column in FIELDS:
            repeats, stand_in = field_headers(frame, column, origin, log)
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
        copy = pd.DataFrame(frame).astype(object).assign(**dict(heading_items(frame)))
        copy.attrs["origin"] = replace(origin, overrides=overrides)
        self.table = Table(copy, columns, _("Readings"), log)

    def readings(self, positions: list[Any]) -> list[Reading]:
        table = self.table
        along_m, across = table.numbers("along_m").tolist(), self._across()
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
            "where": table.text("position"),
            "position": positions,
            "values": [dict(zip(values, row)) for row in zip(*values.values())],
            "land_use": table.text("land_use"),
            "perturbed": [
                typed.says_perturbed(remarks) if answer is None else answer
                for answer, remarks in zip(table.parse("perturbed", typed.yes_or_no), table.text("remarks"))
            ],
            "probe_height_m": table.within("probe_height_m", 0, 300).tolist(),
            # A cell that a spreadsheet shows as 85 % holds 0.85, and no air is as dry as 1 %.
            "humidity_pct": np.where(humidity_pct <= 1, (100 * humidity_pct).round(6), humidity_pct).tolist(),
            "calibration_due": table.parse("calibration_due", typed.last_day),
            "day": list(self._days()),
            "record": [dict(zip(record, row)) for row in zip(*record.values())],
            "remarks": table.text("remarks"),
            "problems": [table.problems[position] for position in range(len(table))],
            "unreadable": [dict.fromkeys(table.rejected[at], row) for at, row in enumerate(table.rows)],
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

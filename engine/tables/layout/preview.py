"""The top of a sheet and its header: enough to tell what kind of table it holds."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from ..cells import headers, text, units
from ..columns import Column
from ..files.sheet import Merge, Row, Sheet
from ..position_columns import has_a_form
from .header_rows import ROWS_SEARCHED, find_header
from .likeness import figure

_ROWS_SEEN = 200


class Preview:
    def __init__(self, sheet: Sheet, columns: Sequence[Column]) -> None:
        self.sheet, self.columns = sheet, tuple(columns)
        self.merges = sheet.merges or []
        self.rows = list(islice(sheet.rows(), _ROWS_SEEN))
        fill_down(self.rows, self.merges)
        top = [_filled_across(row, self.merges) for row in self.rows[:ROWS_SEARCHED]]
        self.header = find_header(top or [(1, [])], columns)

    @property
    def body(self) -> list[Row]:
        return self.rows[self.header.stop :]

    @cached_property
    def meanings(self) -> list[Column | None]:
        """The declared column at each position."""
        return [next(iter(headers.meanings(name, self.columns)), None) for name in self.header.names]

    @property
    def numeric(self) -> list[int]:
        return [at for at, column in enumerate(self.meanings) if column and column.unit is not None]

    @cached_property
    def readings(self) -> list[list[int]]:
        """The positions of each kind of reading: under its name, or a numbered header in its unit."""
        numbered = {
            at: unit
            for at, name in enumerate(self.header.names)
            if re.search(r"\d", headers.without_unit(name)) and (unit := headers.unit_of(name))
        }
        return [
            [
                at
                for at, own in enumerate(self.meanings)
                if own == column or (at in numbered and units.factor(numbered[at], column.unit or ""))
            ]
            for column in self.columns
            if column.repeats
        ]

    @property
    def lists_places(self) -> bool:
        """Whether a place alone, with no reading, would be a row of the table."""
        return self.has_positions and not self.readings

    @property
    def has_table(self) -> bool:
        return bool(self.header.found and self.body)

    @property
    def has_positions(self) -> bool:
        return has_a_form(self.header.found)

    @property
    def is_complete(self) -> bool:
        return self.has_table and is_complete(self.header.found, self.columns)

    def lower_parts(self) -> Iterator[Preview]:
        """The rest of the sheet, cut at each row that may be another header, and into previews' lengths."""
        part: list[Row] = []
        is_top, follows_a_header = True, True
        for seen, row in enumerate(islice(self.sheet.rows(), self.header.stop, None), self.header.stop):
            is_a_header = _may_be_a_header(row)
            if (is_a_header and not follows_a_header) or seen % _ROWS_SEEN == 0:
                if not is_top:
                    yield self._of(part)
                part, is_top = [], False
            part.append(row)
            follows_a_header = is_a_header
        if not is_top:
            yield self._of(part)

    def _of(self, rows: list[Row]) -> Preview:
        return Preview(self.sheet._replace(rows=lambda: iter(rows)), self.columns)

    def count(self) -> int:
        """The number of rows in the whole sheet, less the header if it has one."""
        total = len(self.rows) if len(self.rows) < _ROWS_SEEN else sum(1 for _row in self.sheet.rows())
        return total - (self.header.stop if self.has_table else 0)


def is_complete(found: frozenset[str], columns: Sequence[Column]) -> bool:
    """Whether a header has all the required columns, and one of those that define the table, if any do."""
    defining = {column.name for column in columns if column.defining or column.repeats}
    required = {column.name for column in columns if column.required}
    return required <= found and (not defining or bool(defining & found))


def _may_be_a_header(row: Row) -> bool:
    return all(figure(cell) is None for cell in row[1]) and sum(bool(text(cell)) for cell in row[1]) > 1


def fill_down(rows: list[Row], merges: Sequence[Merge]) -> None:
    """Give each row of a merged block the block's value."""
    numbers = [number for number, _cells in rows]
    for left, top, _right, bottom in merges:
        block = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        if block and block[0][0] == top and left <= len(block[0][1]):
            for _number, cells in block[1:]:
                cells.extend([None] * (left - len(cells)))
                cells[left - 1] = block[0][1][left - 1]


def _filled_across(row: Row, merges: Sequence[Merge]) -> Row:
    number, cells = row[0], list(row[1])
    for left, top, right, bottom in merges:
        if top <= number <= bottom and left < right and left <= len(cells):
            cells[left:right] = [cells[left - 1]] * min(right - left, 100)
    return number, cells

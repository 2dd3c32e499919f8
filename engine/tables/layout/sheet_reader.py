"""Reading one sheet: its table as a frame of cells, what surrounds the table, and the account of both."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd

from ...log import Log
from ...messages import Message, _, listing
from ..account import Effect, Entry
from ..cells import STRUCK_OUT, Unknown, headers, raw_text, text, without_dittos
from ..files import limits
from ..files.sheet import Row
from ..pages import Lines, Page, row_label
from . import likeness
from .footers import labelled_figures, not_data
from .mentions import mentions_a_place
from .preview import Preview, fill_down
from .second_tables import reworded_headers, strange_header
from .staggered import second_rows

_LAST_ROWS = 20
_SHORTEST_POSITION = 13
_IDENTIFIERS = ("name", "point", "span")
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?月\d\d?日|\d\d?-[A-Z][a-z]{2}|[A-Z][a-z]{2}-\d\d")


class SheetReader:
    """Among several sheets, row labels and messages name this one."""

    def __init__(self, preview: Preview, path: Path, is_one_of_several: bool, log: Log) -> None:
        self._preview, self._path, self._log = preview, path, log
        self._sheet = preview.sheet.name if is_one_of_several else None
        self._file = f"{path.name} [{self._sheet}]" if self._sheet else path.name
        self._header, self._meanings = preview.header, preview.meanings
        self.entries: list[Entry] = []

    def read(self) -> tuple[pd.DataFrame, Page]:
        sheet, header = self._preview.sheet, self._header
        rows = self._all_rows()
        heading = rows[: header.start]
        body, notes = self._body_and_notes(rows)
        names = header.names
        if sheet.merges is None:
            width = max(len(cells) for _number, cells in rows[header.start : header.stop])
            self._spoil_shifted(body, width, is_spaced=sheet.name == " ")
            names = self._with_merged_headers(names[:width])
        self._account_for_rows_above(heading, body)
        if self._preview.lists_places:
            self._account_for_places_in_words([*heading, *notes], body)
        self._doubt_rows_under_a_strange_header(body)
        struck = self._struck_rows(body) if sheet.merges is not None else []
        frame = self._frame(body, names)
        self._fill_in(frame)
        if struck:
            frame = frame.drop(index=self._labels(struck))
        hidden = self._hidden_rows(body, struck)
        self._account_for_texts(frame)
        name = "" if sheet.merges is None else sheet.name
        return frame, Page(name, lines_of(heading), lines_of(notes), hidden)

    def _enter(self, effect: Effect, message: Message, numbers: Iterable[int] = (), count: int = 0) -> None:
        subject = self._file if effect is Effect.UNREAD else ""
        self.entries.append(Entry(effect, message, frozenset(self._labels(numbers)), count, subject))

    def _labels(self, numbers: Iterable[int]) -> list[Any]:
        return [row_label(self._sheet, number) for number in numbers] if self._sheet else list(numbers)

    def _all_rows(self) -> list[Row]:
        rows: list[Row] = []
        cells = 0
        for row in self._preview.sheet.rows():
            rows.append(row)
            cells += len(row[1])
            if len(rows) % 1000 == 0:
                limits.check_extent(self._path, len(rows), cells)
                self._log.progress(0)
        fill_down(rows, self._preview.merges)
        return rows

    def _body_and_notes(self, rows: list[Row]) -> tuple[list[Row], list[Row]]:
        """A lone text or a labelled figure among the rows could be either, and so is both."""
        header, columns = self._header, self._preview.columns
        below = rows[header.stop :]
        titles, header_rows = rows[: header.start], rows[header.start : header.stop]
        left_out = set(not_data(below, header_rows, self._meanings, titles, self._preview.readings))
        left_out |= reworded_headers(rows, header, left_out, columns, self._file)
        if left_out:
            message = _(
                "{file}: rows left out as totals, signatures, notes or repeated headers: {rows}.",
                file=self._file,
                rows=listing(sorted(left_out)),
            )
            self._enter(Effect.LISTED, message)
        is_wide = len(header.names) > 1
        noted = left_out | labelled_figures(below[-_LAST_ROWS:], self._meanings)
        notes = [row for row in below if row[0] in noted or (is_wide and _is_lone_text(row[1]))]
        body = [row for row in below if row[0] not in left_out]
        if seconds := second_rows(body, self._preview):
            message = _(
                "{file}: rows left out as lying between two entries, or as the rest of merged cells: {rows}.",
                file=self._file,
                rows=listing(sorted(seconds)),
            )
            self._enter(Effect.LISTED, message)
        return [row for row in body if row[0] not in seconds], notes

    def _account_for_rows_above(self, heading: list[Row], body: list[Row]) -> None:
        """Rows of the table may have been sorted or pasted above its header."""
        numeric = [at for at in self._preview.numeric if any(_is_figure(row, at) for row in body[:20])]
        readings = [at for at in numeric if getattr(self._meanings[at], "repeats", False)] or numeric
        alike = [
            row[0]
            for row in heading
            if readings and all(_is_figure(row, at) for at in readings) and not self._is_labelled(row[1])
            if (readings != numeric and min(readings) > 1) or likeness.are_alike([row], body[:20], numeric)
        ]
        if alike:
            message = _(
                "{file}: rows {rows} look like rows of the table, but stand above its header, and were not "
                "read. Move them below it.",
                file=self._file,
                rows=listing(alike),
            )
            self._enter(Effect.UNREAD, message, count=len(alike))

    def _account_for_places_in_words(self, around: list[Row], body: list[Row]) -> None:
        """A note may add a place to the list, and a remark may say that one has moved."""
        lines = zip(around, lines_of(around))
        found = {number for (number, _cells), line in lines if mentions_a_place(" ".join(line))}
        numeric = self._preview.numeric
        for number, cells in body:
            for at, cell in enumerate(cells):
                if type(cell) is str and len(cell) > _SHORTEST_POSITION and at not in numeric:
                    found.update([number] if mentions_a_place(cell, cells[:at] + cells[at + 1 :]) else [])
        if found:
            message = _(
                "{file}: the text in rows {rows} gives a position that was not read. "
                "Give that place a row of its own, or remove the position from the text.",
                file=self._file,
                rows=listing(sorted(found)),
            )
            self._enter(Effect.UNREAD, message, count=len(found))

    def _is_labelled(self, cells: list[Any]) -> bool:
        words = [cell for cell in cells if isinstance(cell, str) and len(cell) > 1]
        return any(
            word.endswith((":", "：")) or headers.meanings(word, self._preview.columns) for word in words
        )

    def _doubt_rows_under_a_strange_header(self, body: list[Row]) -> None:
        if (position := strange_header(body, self._header.names, self._meanings)) is not None:
            message = _(
                "{file}: row {row} looks like another header, so the rows below it may have other columns or "
                "units. Put all rows under one header.",
                file=self._file,
                row=body[position][0],
            )
            self._enter(Effect.DOUBT, message, (number for number, _cells in body[position:]))

    def _struck_rows(self, body: list[Row]) -> list[int]:
        """Those whose cells are all struck out, but for a serial number, a last remark and merged cells."""
        numeric, struck = self._preview.numeric, []
        for number, cells in body:
            if Unknown not in map(type, cells):
                continue
            marked = [at for at, cell in enumerate(cells) if getattr(cell, "reason", None) is STRUCK_OUT]
            merged = {m.left - 1 for m in self._preview.merges if m.top <= number <= m.bottom > m.top}
            rest = [at for at, cell in enumerate(cells) if text(cell) and at not in (*marked, *merged)]
            if len(marked) >= max(len(rest), 1) and all(
                at not in numeric
                and ((at > marked[-1] and at == rest[-1]) or (at == 0 and str(cells[0]).isdigit()))
                for at in rest
            ):
                struck.append(number)
        if struck:
            message = _(
                "{file}: struck-out rows were left out ({count} in all): {rows}.",
                file=self._file,
                count=len(struck),
                rows=listing(struck),
            )
            self._enter(Effect.LEFT_OUT, message, count=len(struck))
        return struck

    def _hidden_rows(self, body: list[Row], struck: list[int]) -> frozenset[int]:
        hidden = self._preview.sheet.hidden_rows.intersection(number for number, _cells in body) - set(struck)
        if hidden:
            message = _(
                "{file}: rows that the sheet hides were read with the rest: {rows}.",
                file=self._file,
                rows=listing(sorted(hidden)),
            )
            self._enter(Effect.ASSUMED, message, hidden)
        return hidden

    def _spoil_shifted(self, rows: list[Row], width: int, is_spaced: bool) -> None:
        """Make the numbers of a row unreadable if its cells may be in the wrong columns.

        An unquoted delimiter shifts them right, which shows in the row's length even if its last cell is
        empty. Between spaces an empty cell vanishes, and shifts them left.
        """
        lengths = Counter(len(cells) for _number, cells in rows)
        longest = width if 2 * lengths[width] >= len(rows) else limits.MOST_COLUMNS
        overlong = [r for r in rows if len(r[1]) > width and (len(r[1]) > longest or any(r[1][width:]))]
        needed = max((at + 1 for at, column in enumerate(self._meanings) if column), default=0)
        usual = max(lengths, key=lambda length: (lengths[length], -length), default=0)
        short = [row for row in rows if len(row[1]) < max(needed, min(width, usual))] if is_spaced else []
        numeric = self._preview.numeric
        for _number, cells in overlong + short:
            for at in (at for at in numeric if at < min(width, len(cells))):
                cells[at] = f"{cells[at] or ''} …"
        if overlong:
            self._log.warn(
                _(
                    "{file}: rows {rows} have more cells than the header, so their numbers were not used. "
                    "Put quotes around cells that contain the delimiter, or give every column a header.",
                    file=self._file,
                    rows=listing(number for number, _cells in overlong),
                )
            )
        if short:
            self._log.warn(
                _(
                    "{file}: rows {rows} have fewer cells than the header, so their numbers were not used. "
                    "Between spaces, write “-” for an empty cell.",
                    file=self._file,
                    rows=listing(number for number, _cells in short),
                )
            )

    def _with_merged_headers(self, names: list[str]) -> list[str]:
        """CSV leaves a blank after a header that was merged over two columns. Neither is plainly the one."""
        return [
            before if not name and column and column.defining and not column.repeats else name
            for before, column, name in zip(["", *names], [None, *self._meanings], names)
        ]

    def _frame(self, rows: list[Row], names: list[str]) -> pd.DataFrame:
        """A frame with distinct headers. Columns with neither a header of their own nor cells go."""
        width = max([len(names), *(len(cells) for _number, cells in rows)])
        limits.check_extent(self._path, len(rows), len(rows) * width, width, spare_rows=0)
        table: dict[str, list[Any]] = {}
        groups = {}
        names = names + [""] * (width - len(names))
        for at, (name, group) in enumerate(zip_longest(names, self._header.groups[:width], fillvalue="")):
            column = [cells[at] if at < len(cells) else None for _number, cells in rows]
            is_distinct = name and name not in table and name != "geometry"
            if is_distinct or any(cell is not None for cell in column):
                distinct = name if is_distinct else f"{name} #{at + 1}".strip()
                is_declared = at < len(self._meanings) and self._meanings[at]
                table[distinct], groups[distinct] = without_dittos(column) if is_declared else column, group
        frame = pd.DataFrame(table, index=self._labels(number for number, _cells in rows), dtype=object)
        frame.attrs["groups"] = groups
        return frame

    def _fill_in(self, frame: pd.DataFrame) -> None:
        """Saving as CSV turns a cell merged down a group into one value with blanks below it."""
        columns = self._preview.columns
        for column in (column for column in columns if column.runs_down and len(frame)):
            for header in headers.candidates(frame.columns, column, columns):
                given = frame[header].notna()
                if given.iloc[0] and not given.all() and frame[header][given].is_unique:
                    frame[header] = frame[header][given].to_numpy()[given.cumsum().to_numpy() - 1]
                    message = _(
                        "{file}: column “{header}” names each group once. "
                        "Its blank cells took the value above.",
                        file=self._file,
                        header=header,
                    )
                    self.entries.append(Entry(Effect.ASSUMED, message, frozenset(frame.index[~given])))

    def _account_for_texts(self, frame: pd.DataFrame) -> None:
        """No parser stands between a column of text and the result, so its doubtful cells are named here."""
        columns = self._preview.columns
        for column in (column for column in columns if column.unit is None):
            for header in headers.candidates(frame.columns, column, columns):
                values = frame[header].tolist()
                if unknown := [row for row, cell in zip(frame.index, values) if type(cell) is Unknown]:
                    message = _(
                        "{file}: column “{header}” is struck out, or is a formula with no result, "
                        "in rows {rows}.",
                        file=self._file,
                        header=header,
                        rows=listing(unknown),
                    )
                    self.entries.append(Entry(Effect.DOUBT, message, frozenset(unknown)))
                if column.name in _IDENTIFIERS and (dated := _dated(frame.index, values)):
                    message = _(
                        "{file}: column “{header}” holds dates. Excel turns numbers such as 3-1 into dates: "
                        "format the column as text, and type them again.",
                        file=self._file,
                        header=header,
                    )
                    self.entries.append(Entry(Effect.ASSUMED, message, dated))


def _dated(rows: Iterable[Any], cells: Sequence[Any]) -> frozenset[Any]:
    return frozenset(row for row, cell in zip(rows, cells) if isinstance(cell, str) and _DATE.fullmatch(cell))


def _is_figure(row: Row, at: int) -> bool:
    return at < len(row[1]) and likeness.figure(row[1][at]) is not None


def _is_lone_text(cells: list[Any]) -> bool:
    return len(cells) - cells.count(None) == 1 and any(isinstance(cell, str) for cell in cells)


def lines_of(rows: list[Row]) -> Lines:
    """What is struck out no longer says anything."""
    return tuple(
        tuple("" if getattr(cell, "reason", None) is STRUCK_OUT else raw_text(cell) or "" for cell in cells)
        for _number, cells in rows
    )

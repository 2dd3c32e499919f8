"""Reading a spreadsheet file into a frame of cells."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from ..log import DEFAULT_LOG, Cancelled, InputError, Log
from ..messages import _, listing
from . import headers, limits
from .cells import raw_text
from .columns import Column
from .delimited import text_sheets
from .excel import xls_sheets, xlsx_sheets
from .footers import not_data
from .layout import Header, find_header
from .origin import Origin
from .sheet import Merge, Row, Sheet

_ROWS_SEARCHED = 60
_READERS = {b"PK\x03\x04": xlsx_sheets, b"\xd0\xcf\x11\xe0": xls_sheets}


class _Preview(NamedTuple):
    sheet: Sheet
    rows: list[Row]
    header: Header

    @property
    def merit(self) -> tuple[bool, int]:
        return bool(self.header.found) and len(self.rows) > self.header.stop, len(self.header.found)


def read_table(
    path: str | Path,
    columns: Sequence[Column],
    sheet: str | None = None,
    log: Log = DEFAULT_LOG,
    origin: Origin | None = None,
) -> pd.DataFrame:
    """The cells under the header row, indexed by their row numbers in the file.

    `columns` serve to find the sheet, the delimiter and the header; all of the file's columns come back,
    under the user's own headers. ``attrs["heading"]`` has the rows above the header, as text.
    """
    path = Path(path)
    origin = origin or Origin(path.name)
    columns = [_with_alias(column, origin.overrides.get(column.name)) for column in columns]
    limits.check_file(path)
    with path.open("rb") as file:
        read_sheets = _READERS.get(file.read(4), text_sheets)
    with _explaining_damage(path):
        chosen = _choose(read_sheets(path, log), sheet, columns, path, origin.sheet_parameter, log)
        merges = chosen.merges() if chosen.merges else []
        rows = _all_rows(chosen, path, log)
    _fill_down(rows, merges)
    top = [_filled_across(row, merges) for row in rows[:_ROWS_SEARCHED]]
    header = find_header(top, columns)
    meanings = [next(iter(headers.meanings(name, tuple(columns))), None) for name in header.names]
    body = _data_rows(rows, header, meanings, path, log)
    if chosen.merges is None:
        width = max(len(cells) for _number, cells in rows[header.start : header.stop])
        _spoil_overlong(body, width, meanings, path, log)
    frame = _frame(body, header.names, path)
    _run_down(frame, columns, path, log)
    heading = tuple(tuple(filter(None, map(raw_text, cells))) for _number, cells in rows[: header.start])
    frame.attrs.update(origin=origin, heading=heading)
    return frame


def _with_alias(column: Column, alias: str | None) -> Column:
    return replace(column, aliases=(*column.aliases, alias)) if alias else column


@contextmanager
def _explaining_damage(path: Path) -> Iterator[None]:
    """The workbook libraries raise errors of a dozen kinds for a broken file."""
    try:
        yield
    except (InputError, Cancelled, ImportError, MemoryError):
        raise
    except Exception as error:
        raise InputError(
            _(
                "{file} cannot be read: it is damaged, has a password, or is not an XLSX or XLS workbook "
                "({reason}). Open it in Excel or WPS and save it as XLSX.",
                file=path.name,
                reason=str(error)[:200],
            )
        ) from error


def _choose(
    sheets: list[Sheet], wanted: str | None, columns: list[Column], path: Path, parameter: str, log: Log
) -> Sheet:
    """The sheet, or for a text file the delimiter, that gives most of the declared columns."""
    is_text = all(sheet.merges is None for sheet in sheets)
    sheets = (
        [_named(sheets, wanted, path, parameter)]
        if wanted and not is_text
        else [s for s in sheets if not s.hidden]
    )
    starts = [(sheet, list(islice(sheet.rows(), _ROWS_SEARCHED))) for sheet in sheets]
    previews = [_Preview(sheet, rows, find_header(rows, columns)) for sheet, rows in starts if rows]
    if not previews:
        raise InputError(_("{file} is empty.", file=path.name))
    best = max(previews, key=lambda preview: preview.merit)
    if is_text or len(previews) == 1:
        return best.sheet
    alike = [preview.sheet.name for preview in previews if best.merit[0] and preview.merit == best.merit]
    if len(alike) > 1:
        raise InputError(
            _(
                "{file}: the sheets {sheets} could each be the table. Choose one with {parameter}, "
                "or hide the others.",
                parameter=parameter,
                file=path.name,
                sheets=listing(alike),
            )
        )
    others = [preview for preview in previews if preview is not best]
    say = log.warn if any(len(other.header.found) > 2 and other.merit[0] for other in others) else log.info
    say(
        _(
            "{file}: sheet “{sheet}” was read, and not {others}. {parameter} chooses another.",
            parameter=parameter,
            file=path.name,
            sheet=best.sheet.name,
            others=listing(other.sheet.name for other in others),
        )
    )
    return best.sheet


def _named(sheets: list[Sheet], wanted: str, path: Path, parameter: str) -> Sheet:
    known = {str(number): sheet for number, sheet in enumerate(sheets, start=1)}
    known |= {sheet.name.strip().casefold(): sheet for sheet in sheets}
    if (key := wanted.strip().casefold()) not in known:
        raise InputError(
            _(
                "{file} has no sheet “{sheet}”. Set {parameter} to one of: {sheets}.",
                parameter=parameter,
                file=path.name,
                sheet=wanted,
                sheets=listing((sheet.name for sheet in sheets), 30),
            )
        )
    return known[key]


def _all_rows(sheet: Sheet, path: Path, log: Log) -> list[Row]:
    rows: list[Row] = []
    cells = 0
    for row in sheet.rows():
        rows.append(row)
        cells += len(row[1])
        if len(rows) % 1000 == 0:
            limits.check_extent(path, len(rows), cells)
            log.progress(0)
    return rows


def _fill_down(rows: list[Row], merges: list[Merge]) -> None:
    """Give each row of a merged block the block's value."""
    numbers = [number for number, _cells in rows]
    for left, top, _right, bottom in merges:
        block = rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        if block and block[0][0] == top and left <= len(block[0][1]):
            for _number, cells in block[1:]:
                cells.extend([None] * (left - len(cells)))
                cells[left - 1] = block[0][1][left - 1]


def _filled_across(row: Row, merges: list[Merge]) -> Row:
    number, cells = row[0], list(row[1])
    for left, top, right, bottom in merges:
        if top <= number <= bottom and left < right and left <= len(cells):
            cells[left:right] = [cells[left - 1]] * min(right - left, 100)
    return number, cells


def _data_rows(
    rows: list[Row], header: Header, meanings: list[Column | None], path: Path, log: Log
) -> list[Row]:
    body = rows[header.stop :]
    if left_out := not_data(body, rows[header.start : header.stop], meanings):
        log.info(
            _(
                "{file}: rows left out as totals, signatures, notes or repeated headers: {rows}.",
                file=path.name,
                rows=listing(left_out),
            )
        )
    unwanted = set(left_out)
    return [row for row in body if row[0] not in unwanted]


def _spoil_overlong(rows: list[Row], width: int, meanings: list[Column | None], path: Path, log: Log) -> None:
    """An unquoted delimiter shifts a row's cells into the wrong columns. Make its numbers unreadable."""
    overlong = [(number, cells) for number, cells in rows if any(cells[width:])]
    for _number, cells in overlong:
        for position, column in enumerate(meanings[:width]):
            if column and column.unit is not None:
                cells[position] = f"{cells[position] or ''} …"
    if overlong:
        log.warn(
            _(
                "{file}: rows {rows} have more cells than the header, so their numbers were not used. "
                "Put quotes around cells that contain the delimiter, or give every column a header.",
                file=path.name,
                rows=listing(number for number, _cells in overlong),
            )
        )


def _frame(rows: list[Row], names: list[str], path: Path) -> pd.DataFrame:
    """A frame with distinct headers, less the columns that have neither a header of their own nor cells."""
    width = max([len(names), *(len(cells) for _number, cells in rows)])
    limits.check_extent(path, len(rows), len(rows) * width, width, spare_rows=0)
    table: dict[str, list[Any]] = {}
    for position, name in enumerate(names + [""] * (width - len(names))):
        column = [cells[position] if position < len(cells) else None for _number, cells in rows]
        if name and name not in table and name != "geometry":
            table[name] = column
        elif any(cell is not None for cell in column):
            table[f"{name} #{position + 1}".strip()] = column
    return pd.DataFrame(table, index=[number for number, _cells in rows], dtype=object)


def _run_down(frame: pd.DataFrame, columns: list[Column], path: Path, log: Log) -> None:
    """Saving as CSV turns a cell merged down a group into one value with blanks below it."""
    for column in (column for column in columns if column.runs_down and len(frame)):
        for header in headers.candidates(frame.columns, column, columns):
            given = frame[header].notna()
            if given.iloc[0] and not given.all() and frame[header][given].is_unique:
                frame[header] = frame[header][given].to_numpy()[given.cumsum().to_numpy() - 1]
                log.warn(
                    _(
                        "{file}: column “{header}” names each group once. "
                        "Its blank cells took the value above.",
                        file=path.name,
                        header=header,
                    )
                )

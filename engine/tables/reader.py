"""Reading a spreadsheet file into a frame of cells."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd

from ..log import DEFAULT_LOG, Cancelled, InputError, Log
from ..messages import _, listing
from . import headers, limits
from .cells import raw_text
from .columns import Column
from .delimited import text_sheets
from .excel import xls_sheets, xlsx_sheets
from .footers import not_data
from .layout import ROWS_SEARCHED, Header, find_header
from .origin import Origin
from .pages import Page
from .schedules import with_merged_height, without_second_rows
from .second_tables import reworded_headers
from .sheet import Merge, Row, Sheet
from .sheet_choice import choose_sheet

_DITTOS = frozenset({"同上", "〃", "ditto", "Ditto"})
_MOST_FOOTNOTES = 100
_READERS = {b"PK\x03\x04": xlsx_sheets, b"\xd0\xcf\x11\xe0": xls_sheets}


def read_table(
    path: str | Path,
    columns: Sequence[Column],
    sheet: str | None = None,
    log: Log = DEFAULT_LOG,
    origin: Origin | None = None,
) -> pd.DataFrame:
    """The cells under the header row, indexed by their row numbers in the file.

    `columns` serve to find the sheet, the delimiter and the header; all of the file's columns come back,
    under the user's own headers. ``attrs["heading"]`` has the rows above the header as text,
    ``attrs["footnotes"]`` those left out below it, and ``attrs["groups"]`` what stands over each header.
    """
    path = Path(path)
    origin = origin or Origin(path.name)
    columns = [_with_alias(column, origin.overrides.get(column.name)) for column in columns]
    limits.check_file(path)
    with path.open("rb") as file:
        read_sheets = _READERS.get(file.read(4), text_sheets)
    with _explaining_damage(path):
        chosen = choose_sheet(read_sheets(path, log), sheet, columns, path, origin.sheet_parameter, log)
        merges = chosen.merges() if chosen.merges else []
        rows = _all_rows(chosen, path, log)
    _fill_down(rows, merges)
    header = find_header([_filled_across(row, merges) for row in rows[:ROWS_SEARCHED]], columns)
    meanings = [next(iter(headers.meanings(name, tuple(columns))), None) for name in header.names]
    left_out = set(
        not_data(rows[header.stop :], rows[header.start : header.stop], meanings, rows[: header.start])
    )
    left_out |= reworded_headers(rows, header, left_out, columns, path)
    _log_left_out(left_out, path, log)
    footnotes = [row for row in rows if row[0] in left_out] if left_out else []
    body = [row for row in rows[header.stop :] if row[0] not in left_out]
    body = without_second_rows(body, header.names, meanings, merges, columns, path, log)
    if chosen.merges is None:
        width = max(len(cells) for _number, cells in rows[header.start : header.stop])
        _spoil_shifted(body, width, chosen.name == " ", meanings, path, log)
        header = header._replace(names=with_merged_height(header.names[:width], columns))
    frame, groups = _frame(body, header, path)
    _repeat_dittos(frame, [name for name, column in zip(header.names, meanings) if column and name in frame])
    _run_down(frame, columns, path, log)
    frame.attrs.update(
        origin=origin,
        heading=_texts(rows[: header.start]),
        footnotes=_texts(footnotes[-_MOST_FOOTNOTES:]),
        groups=groups,
        pages=(Page("", _texts(rows[: header.start]), _texts(footnotes[-_MOST_FOOTNOTES:])),),
    )
    return frame


def _texts(rows: list[Row]) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(raw_text(cell) or "" for cell in cells) for _number, cells in rows)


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


def _log_left_out(numbers: set[int], path: Path, log: Log) -> None:
    if numbers:
        log.info(
            _(
                "{file}: rows left out as totals, signatures, notes or repeated headers: {rows}.",
                file=path.name,
                rows=listing(sorted(numbers)),
            )
        )


def _spoil_shifted(
    rows: list[Row], width: int, is_spaced: bool, meanings: list[Column | None], path: Path, log: Log
) -> None:
    """Make the numbers of a row unreadable if its cells may be in the wrong columns.

    An unquoted delimiter shifts them right, which shows in the row's length even if its last cell is
    empty. Between spaces an empty cell vanishes, and shifts them left.
    """
    lengths = Counter(len(cells) for _number, cells in rows)
    longest = width if 2 * lengths[width] >= len(rows) else limits.MOST_COLUMNS
    overlong = [row for row in rows if len(row[1]) > width and (len(row[1]) > longest or any(row[1][width:]))]
    needed = max((position + 1 for position, column in enumerate(meanings) if column), default=0)
    shortest = max(needed, min(width, max(lengths, key=lambda length: (lengths[length], -length), default=0)))
    short = [row for row in rows if len(row[1]) < shortest] if is_spaced else []
    for _number, cells in overlong + short:
        for position, column in enumerate(meanings[: min(width, len(cells))]):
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
    if short:
        log.warn(
            _(
                "{file}: rows {rows} have fewer cells than the header, so their numbers were not used. "
                "Between spaces, write “-” for an empty cell.",
                file=path.name,
                rows=listing(number for number, _cells in short),
            )
        )


def _frame(rows: list[Row], header: Header, path: Path) -> tuple[pd.DataFrame, dict[str, str]]:
    """A frame with distinct headers, and the group that each stands under.

    Columns that have neither a header of their own nor cells are left out.
    """
    width = max([len(header.names), *(len(cells) for _number, cells in rows)])
    limits.check_extent(path, len(rows), len(rows) * width, width, spare_rows=0)
    table: dict[str, list[Any]] = {}
    groups = {}
    names = header.names + [""] * (width - len(header.names))
    for at, (name, group) in enumerate(zip_longest(names, header.groups[:width], fillvalue="")):
        column = [cells[at] if at < len(cells) else None for _number, cells in rows]
        is_distinct = name and name not in table and name != "geometry"
        if is_distinct or any(cell is not None for cell in column):
            distinct = name if is_distinct else f"{name} #{at + 1}".strip()
            table[distinct], groups[distinct] = column, group
    return pd.DataFrame(table, index=[number for number, _cells in rows], dtype=object), groups


def _repeat_dittos(frame: pd.DataFrame, names: list[str]) -> None:
    for name in names:
        column = frame[name].tolist()
        if not _DITTOS.isdisjoint(column):
            for position in range(1, len(column)):
                if column[position] in _DITTOS and column[position - 1] is not None:
                    column[position] = column[position - 1]
            frame[name] = pd.Series(column, frame.index, object)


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

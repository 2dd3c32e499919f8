"""Reading a spreadsheet file into a frame of cells."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ..log import DEFAULT_LOG, Cancelled, InputError, Log
from ..messages import _, listing
from ..origin import Origin
from . import cells
from .account import Effect, Entry, enter
from .cells import headers
from .columns import Column
from .files import limits
from .files.delimited import text_sheets
from .files.excel import xls_sheets, xlsx_sheets
from .layout.joining import joined
from .layout.sheet_choice import choose_delimiter, choose_sheets
from .layout.sheet_reader import SheetReader, lines_of
from .layout.sub_columns import find_parts
from .pages import Page

_WORKBOOKS = {b"PK\x03\x04": xlsx_sheets, b"\xd0\xcf\x11\xe0": xls_sheets}


def read_table(
    path: str | Path,
    columns: Sequence[Column],
    sheet: str | None = None,
    log: Log = DEFAULT_LOG,
    origin: Origin | None = None,
    other_kinds: Sequence[Sequence[Column]] = (),
) -> pd.DataFrame:
    """The cells under the header row, indexed by their row numbers, or by “Sheet!7” if several were read.

    `columns` serve to find the sheets, the delimiter and the header; all of the file's columns come back,
    under the user's own headers. A sheet that plainly has the columns of one of the `other_kinds` of table
    is merely listed. ``attrs["account"]`` has what was left out or assumed, ``attrs["pages"]`` the text
    around the table, ``attrs["asides"]`` that of covers and the like, ``attrs["groups"]`` what stands over
    each header, and ``attrs["unknown"]`` the filled columns that stand for no declared one.
    """
    path = Path(path)
    origin = origin or Origin(path.name)
    columns = [_with_alias(column, origin.overrides.get(column.name)) for column in columns]
    limits.check_file(path)
    with path.open("rb") as file:
        read_workbook = _WORKBOOKS.get(file.read(4))
    with _explaining_damage(path):
        if read_workbook:
            sheets, parameter = read_workbook(path), origin.sheet_parameter
            previews, entries, asides = choose_sheets(
                sheets, sheet, columns, other_kinds, path.name, parameter
            )
        else:
            previews, entries, asides = [choose_delimiter(text_sheets(path, log), columns, path.name)], [], []
        readers = [SheetReader(preview, path, len(previews) > 1, log) for preview in previews]
        frames, pages = zip(*(reader.read() for reader in readers))
        beside = tuple(Page(each.sheet.name, lines_of(list(each.sheet.rows()))) for each in asides)
    frame = frames[0]
    if len(frames) > 1:
        frame, doubts = joined({page.name: each for page, each in zip(pages, frames)}, columns, path.name)
        limits.check_extent(path, len(frame), frame.size, len(frame.columns), spare_rows=0)
        entries += doubts
    frame.attrs.update(origin=origin, pages=pages, asides=beside)
    entries += [entry for reader in readers for entry in reader.entries]
    frame.attrs["unknown"] = unknown = _unknown_headers(frame, columns)
    if unknown:
        message = _("{file}: columns not known by name: {names}.", file=path.name, names=listing(unknown, 30))
        entries.append(Entry(Effect.LISTED, message))
    enter(frame, log, *entries)
    return frame


def _unknown_headers(frame: pd.DataFrame, columns: Sequence[Column]) -> tuple[str, ...]:
    parts = [part for column in columns if column.repeats for part in find_parts(frame, column, columns)]
    known = {header for part in parts for header in (*part.names, part.mean)}
    return tuple(
        header
        for header in frame
        if header not in known and not headers.meanings(header, tuple(columns))
        if any(map(cells.text, frame[header]))
    )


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

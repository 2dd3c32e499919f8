"""Choosing the sheet of a workbook, or the delimiter of a text file, that gives the wanted table."""

from __future__ import annotations

from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..log import InputError, Log
from ..messages import _, listing
from .columns import Column
from .layout import ROWS_SEARCHED, Header, find_header
from .position_columns import has_a_form
from .sheet import Row, Sheet

_TOWER_HEIGHTS = frozenset({"height_m", "crossarm_height_m"})


class _Preview(NamedTuple):
    sheet: Sheet
    rows: list[Row]
    header: Header

    @property
    def merit(self) -> tuple[bool, int]:
        return bool(self.header.found) and len(self.rows) > self.header.stop, len(self.header.found)


def choose_sheet(
    sheets: list[Sheet], wanted: str | None, columns: list[Column], path: Path, parameter: str, log: Log
) -> Sheet:
    """The sheet, or for a text file the delimiter, that gives most of the declared columns."""
    is_text = all(sheet.merges is None for sheet in sheets)
    sheets = (
        [_named(sheets, wanted, path, parameter)]
        if wanted and not is_text
        else [s for s in sheets if not s.hidden]
    )
    starts = [(sheet, list(islice(sheet.rows(), ROWS_SEARCHED))) for sheet in sheets]
    previews = [_Preview(sheet, rows, find_header(rows, columns)) for sheet, rows in starts if rows]
    if not previews:
        raise InputError(_("{file} is empty.", file=path.name))
    best = max(previews, key=lambda preview: preview.merit)
    if is_text or len(previews) == 1:
        return best.sheet
    usable = _usable_lists_of_places(previews, columns)
    best = usable[0] if usable else best
    rivals = usable or [preview for preview in previews if best.merit[0] and preview.merit == best.merit]
    alike = [preview.sheet.name for preview in rivals]
    if len(alike) > 1:
        raise InputError(
            _(
                "{file}: the sheets {sheets} could each be the table. Choose one with {parameter}, "
                "or hide the others. If they are parts of one list, copy them into one sheet.",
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


def _usable_lists_of_places(previews: list[_Preview], columns: list[Column]) -> list[_Preview]:
    """The sheets that could be checked. One with a column less than another is no less a part of the list."""
    required = {column.name for column in columns if column.required}
    usable = [p for p in previews if p.merit[0] and has_a_form(p.header.found) and required <= p.header.found]
    return [preview for preview in usable if preview.header.found & _TOWER_HEIGHTS] or usable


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

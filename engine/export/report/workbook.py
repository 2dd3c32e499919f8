"""The result tables as a workbook: every row and column, with the figures unrounded beneath their formats."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from ...log import DEFAULT_LOG, Log
from ...messages import _
from ...outputs import NOTE_DATA
from ...tables.writer import put_cell
from ..wording.labels import COUNTED_KEYS, TINTS, severity
from ..wording.tables import is_chainage, text_width
from . import record
from .report import Report
from .rows import Listing, Row

_LONGEST_SHEET_NAME = 31
_NARROWEST, _WIDEST = 12, 60
_BOLD, _GREY = Font(bold=True), Font(color="666666", size=9)
_WRAPPED, _HEADER = Alignment(vertical="top", wrap_text=True), Alignment("center", "center", wrap_text=True)


def write_workbook(report: Report, path: Path, log: Log = DEFAULT_LOG) -> None:
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = f"LineSite {report.version}"
    _write_lines(_new_sheet(book, str(_("Conclusion"))), _conclusion(report), [120])
    tables = [table for volume in report.volumes for table in volume.listings]
    for done, table in enumerate(tables):
        log.progress(done / len(tables))
        _write_table(_new_sheet(book, table.title), table)
    _write_lines(_new_sheet(book, str(_("Record of the calculation"))), _record(report), [50, 36, 68, 14])
    book.save(path)


def _new_sheet(book: Workbook, title: str) -> Any:
    stem = " ".join(re.sub(r"[][*?:/\\\x00-\x1f]", " ", title).split())
    taken = {name.lower() for name in book.sheetnames}
    endings = ("", *(f" {number}" for number in range(2, len(taken) + 3)))
    names = (stem[: _LONGEST_SHEET_NAME - len(ending)].strip(" '") + ending for ending in endings)
    sheet = book.create_sheet(next(name for name in names if name.lower() not in taken))
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    return sheet


def _conclusion(report: Report) -> Iterator[Sequence[object]]:
    for volume in report.volumes:
        cover = report.cover_of(volume)
        yield from ([_("{title}: {kind}", title=cover.title, kind=cover.kind)], [volume.verdict])
        yield from ([line] for line in volume.conclusions())
        yield []
    yield from ([remark] for remark in record.cut_short(report.results))


def _record(report: Report) -> Iterator[Sequence[object]]:
    layers = record.layer_table(report.results)
    yield from (layers.headers, *layers.rows)
    for run in report.runs_of(report.results):
        yield from ([], [run.terms.title], *run.facts)
        for table in (run.checksums(), run.parameters()):
            yield from ([], table.headers, *table.rows) if table.rows else ()
    if account := [entry.message for volume in report.volumes for entry in volume.reservations.account]:
        yield from ([], [_("The account of the input")], *([message] for message in account))


def _write_lines(sheet: Any, lines: Iterator[Sequence[object]], widths: Sequence[int]) -> None:
    """The first line, and each that follows an empty one, is a heading."""
    is_heading = True
    for number, line in enumerate(lines, start=1):
        for position, text in enumerate(line, start=1):
            cell = put_cell(sheet, number, position, str(text))
            cell.font, cell.alignment = _BOLD if is_heading else Font(), _WRAPPED
        is_heading = not line
    for position, width in enumerate(widths, start=1):
        sheet.column_dimensions[get_column_letter(position)].width = width


def _write_table(sheet: Any, table: Listing) -> None:
    """The first row has the columns' labels, and the second their names in the layer."""
    labels = {field.name: str(field.label) for field in table.output.fields}
    names = [name for name in table.result.frame if name not in ("geometry", NOTE_DATA.name)]
    for position, name in enumerate(names, start=1):
        header = put_cell(sheet, 1, position, labels.get(name, name))
        header.font, header.alignment, header.fill = _BOLD, _HEADER, PatternFill("solid", fgColor="DDEBF7")
        put_cell(sheet, 2, position, name).font = _GREY
        for number, row in enumerate(table.rows, start=3):
            _write_cell(sheet, number, position, row, name)
        longest = max((text_width(row.texts.get(name, "")) for row in table.rows), default=0)
        wanted = max(longest + 2, text_width(header.value) / 2.2, _NARROWEST)
        sheet.column_dimensions[header.column_letter].width = min(wanted, _WIDEST)
    sheet.row_dimensions[1].height = 48
    sheet.freeze_panes, sheet.print_title_rows = "B3", "1:1"
    sheet.auto_filter.ref = f"A2:{get_column_letter(len(names))}{len(table.rows) + 2}"


def _write_cell(sheet: Any, number: int, position: int, row: Row, name: str) -> None:
    value, text = row[name], row.texts.get(name)
    if value is None:
        return
    if isinstance(value, (int, float)) and math.isfinite(value):
        cell = put_cell(sheet, number, position, value)
        if is_chainage(name, row.output):
            cell.number_format = '"K"0"+"000'
        elif text and name not in COUNTED_KEYS:
            cell.number_format = f"0.{'0' * len(text.partition('.')[2])}".rstrip(".")
        return
    cell = put_cell(sheet, number, position, text or str(value))
    if text_width(cell.value) > _WIDEST or "\n" in cell.value:
        cell.alignment = _WRAPPED
    if name == "verdict" and (tint := TINTS.get(severity(row.verdict))):
        cell.fill = PatternFill("solid", fgColor=tint)

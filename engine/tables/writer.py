"""Writing a sheet for people to fill in, which the table reader reads back."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ..log import InputError
from ..messages import Message, _
from .cells.headers import bilingual
from .columns import Column
from .files.safe_text import csv_text, xml_text

_FONT = "Calibri"
_ROWS_WITH_CHOICES = 10_000


def write_sheet(
    path: str | Path,
    columns: Sequence[Column],
    rows: Iterable[Mapping[str, Any] | Sequence[Any]] | pd.DataFrame = (),
    title: str | Message | None = None,
    info: Iterable[str | Message] = (),
    choices: Mapping[str, Sequence[str]] | None = None,
    blank_rows: int = 0,
) -> None:
    """Write an .xlsx or .csv file with bilingual headers. Users' text never becomes a formula.

    A row maps column names to values, or lists the values in order. `title` and the lines of `info` go
    above the header, messages in both languages. In a workbook, `choices` gives drop-down lists by column
    name, and `blank_rows` adds ruled rows to fill in.
    """
    path = Path(path)
    records = rows.to_dict("records") if isinstance(rows, pd.DataFrame) else rows
    body = [_cells(record, columns) for record in records]
    heading = [_in_both_languages(line) for line in (title, *info) if line]
    if path.suffix.lower() == ".csv":
        _write_csv(path, [*([line] for line in heading), [bilingual(column) for column in columns], *body])
    elif path.suffix.lower() == ".xlsx":
        body += [[None] * len(columns)] * blank_rows
        _write_xlsx(path, columns, body, heading, title, choices or {})
    else:
        raise InputError(_("{file} must end in .xlsx or .csv.", file=path.name))


def _in_both_languages(line: str | Message) -> str:
    return (
        " / ".join(dict.fromkeys([line.render("zh"), line.render("en")]))
        if isinstance(line, Message)
        else line
    )


def _cells(record: Mapping[str, Any] | Sequence[Any], columns: Sequence[Column]) -> list[Any]:
    values = [record.get(column.name) for column in columns] if isinstance(record, Mapping) else list(record)
    values += [None] * (len(columns) - len(values))
    return [str(v) if isinstance(v, Message) else None if pd.isna(v) else v for v in values]


def _write_csv(path: Path, rows: list[list[Any]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as file:  # Excel needs the byte-order mark.
        csv.writer(file).writerows([csv_text(c) if isinstance(c, str) else c for c in row] for row in rows)


def _write_xlsx(
    path: Path,
    columns: Sequence[Column],
    body: list[list[Any]],
    heading: list[str],
    title: str | Message | None,
    choices: Mapping[str, Sequence[str]],
) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.active
    sheet.title = re.sub(r"[\W_]+", " ", str(title or ""))[:31].strip() or "LineSite"
    for number, line in enumerate(heading, start=1):
        put_cell(sheet, number, 1, line).font = (
            Font(_FONT, 14, bold=True) if title and number == 1 else Font(_FONT, 10)
        )
    header_row = len(heading) + 1
    _write_table(sheet, header_row, columns, body)
    _add_choices(sheet, header_row + 1, columns, choices)
    sheet.freeze_panes = f"A{header_row + 1}"
    sheet.print_title_rows = f"{header_row}:{header_row}"
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight = True, 0
    book.save(path)


def put_cell(sheet: Any, row: int, column: int, value: Any) -> Any:
    """Text stays text, whatever it starts with."""
    if not isinstance(value, str):
        return sheet.cell(row, column, value)
    cell = sheet.cell(row, column, xml_text(value))
    cell.data_type = "s"
    return cell


def _write_table(sheet: Any, header_row: int, columns: Sequence[Column], body: list[list[Any]]) -> None:
    from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

    ruled = Border(*[Side("thin", color="999999")] * 4)
    sheet.row_dimensions[header_row].height = 48
    for position, column in enumerate(columns, start=1):
        header = put_cell(sheet, header_row, position, bilingual(column, "\n"))
        header.font, header.border = Font(_FONT, 11, bold=True), ruled
        header.fill = PatternFill("solid", fgColor="DDEBF7")
        header.alignment = Alignment("center", "center", wrap_text=True)
        number_format = "@" if column.unit is None else "General"  # Text keeps 007, and 1-2 is no date.
        whole = sheet.column_dimensions[header.column_letter]
        longest = max(len(line.encode("gb18030")) for line in header.value.split("\n"))
        whole.width, whole.number_format = min(max(longest + 2, 14), 28), number_format
        for number, row in enumerate(body, start=header_row + 1):
            cell = put_cell(sheet, number, position, row[position - 1])
            cell.border, cell.number_format = ruled, number_format


def _add_choices(
    sheet: Any, first_row: int, columns: Sequence[Column], choices: Mapping[str, Sequence[str]]
) -> None:
    """The lists live on a hidden sheet, because one written into the rule is limited to 255 characters."""
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    if not choices:
        return
    lists = sheet.parent.create_sheet("_lists")
    lists.sheet_state = "hidden"
    for position, column in enumerate(columns, start=1):
        if options := choices.get(column.name):
            for number, option in enumerate(options, start=1):
                put_cell(lists, number, position, option)
            letter = get_column_letter(position)
            whole = sheet.column_dimensions[letter]
            whole.width = max(whole.width, *(min(len(option.encode("gb18030")), 36) for option in options))
            source = f"'_lists'!${letter}$1:${letter}${len(options)}"
            rule = DataValidation(type="list", formula1=source, allow_blank=True, showErrorMessage=False)
            rule.add(f"{letter}{first_row}:{letter}{first_row + _ROWS_WITH_CHOICES}")
            sheet.add_data_validation(rule)

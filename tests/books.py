"""Small workbooks, and tables with columns of the tests' own."""

import openpyxl
from openpyxl.styles import Font

from linesite.engine.messages import _
from linesite.engine.tables.account import Effect
from linesite.engine.tables.columns import Column
from linesite.engine.tables.positions.locating import POSITION_COLUMNS
from linesite.engine.tables.reader import read_table
from linesite.engine.tables.table import Table

PLACES = (
    Column("name", _("Station name"), ("名称",)),
    Column("type", _("Station type"), ("类型",), required=True),
    Column("radius_m", _("Antenna radius"), ("半径",), "m"),
    *POSITION_COLUMNS,
)
MASTS = (
    Column("name", _("Tower number"), ("塔号",)),
    Column("line", _("Line name"), ("线路",), takes_sheet_name=True),
    Column("height_m", _("Full height"), ("全高",), "m", defining=True),
    *POSITION_COLUMNS,
)
READINGS = (
    Column("point", _("Measuring point"), ("测点",)),
    Column("e_kv_m", _("Field"), ("E", "电场强度"), "kV/m", must_state_unit=True, repeats=True),
    Column("humidity_pct", _("Humidity"), ("湿度", "RH"), "%", carries=True),
    Column("limit_kv_m", _("Limit"), ("限值",), "kV/m"),
    Column("weather", _("Weather"), ("天气",)),
    Column("time", _("Time"), ("时间",)),
)


def save_book(path, sheets, hidden=(), struck=(), hidden_rows=(), merged=()):
    """`struck` and `merged` have ranges of the first sheet, such as A2:C2."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    first = book.worksheets[0]
    for cell in (cell for block in struck for row in first[block] for cell in row):
        cell.font = Font(strike=True)
    for number in hidden_rows:
        first.row_dimensions[number].hidden = True
    for block in merged:
        first.merge_cells(block)
    book.save(path)
    return path


def table_of(path, columns, **options):
    return Table(read_table(path, columns, **options), columns, _("Table"))


def csv_table(folder, text, columns=READINGS):
    (folder / "t.csv").write_text(text, "utf-8")
    return table_of(folder / "t.csv", columns)


def consequences(table):
    """The entries that do more than list something."""
    return [(e.effect.value, e.subject, e.count) for e in table.account if e.effect is not Effect.LISTED]

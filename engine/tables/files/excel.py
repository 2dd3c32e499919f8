"""Excel and WPS workbooks, with their cells as the user sees them."""

from __future__ import annotations

import datetime as dt
import io
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any
from zipfile import ZipFile

from ..cells import STRUCK_OUT, UNCALCULATED, Unknown, raw_text, units
from . import limits
from .sheet import Merge, Row, Sheet
from .skimming import Skim, skim

_STRIKE = re.compile(rb"""strike\s*(?:/|val=["'](?:1|true))""")
_STALE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def xlsx_sheets(path: Path) -> list[Sheet]:
    import openpyxl

    limits.check_archive(path)
    with ZipFile(path) as archive:
        names = archive.namelist()
        is_stale = any(_STALE.search(archive.read(name)) for name in names if name.endswith("workbook.xml"))
        strikes = any(_STRIKE.search(archive.read(name)) for name in names if name.endswith("styles.xml"))
        skims = {}
        for name in (name for name in names if "worksheets/" in name):
            with archive.open(name) as source:
                skims[name] = skim(source, path, is_stale)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
        book = openpyxl.load_workbook(
            io.BytesIO(path.read_bytes()), read_only=True, data_only=True, keep_links=False
        )
    return [
        _xlsx_sheet(sheet, skims.get(sheet._worksheet_path, Skim(last_row=None)), strikes)
        for sheet in book.worksheets
    ]


def _xlsx_sheet(sheet: Any, skimmed: Skim, has_strikes: bool) -> Sheet:
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    formulas: dict[int, dict[int, str]] = {}
    for reference, formula in skimmed.uncalculated.items():
        number, column = coordinate_to_tuple(reference)
        formulas.setdefault(number, {})[column - 1] = formula

    def rows() -> Iterator[Row]:
        sheet.reset_dimensions()  # Some programs state them wrongly.
        for number, row in enumerate(sheet.iter_rows(max_row=skimmed.last_row), start=1):
            if number > 2 * limits.MOST_ROWS:
                raise ValueError("more rows than a workbook can have")
            cells = [None if cell.value is None else _shown(cell.value, cell.number_format) for cell in row]
            for at, formula in formulas.get(number, {}).items():
                cells[at] = Unknown.because(formula, UNCALCULATED)
            if has_strikes:
                cells = [_struck(c) if c is not None and raw.font.strike else c for c, raw in zip(cells, row)]
            if _trim(cells):
                yield number, cells

    merges = [Merge(*range_boundaries(reference)) for reference in skimmed.merged]
    return Sheet(sheet.title, rows, merges, sheet.sheet_state != "visible", frozenset(skimmed.hidden_rows))


def _struck(cell: Any) -> Unknown:
    return Unknown.because(raw_text(cell) or "", STRUCK_OUT)


def xls_sheets(path: Path) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=path.read_bytes(), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [
        Sheet(
            sheet.name,
            partial(_xls_rows, sheet),
            [Merge(left + 1, top + 1, right, bottom) for top, bottom, left, right in sheet.merged_cells],
            bool(sheet.visibility),
            frozenset(index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden),
        )
        for sheet in book.sheets()
    ]


def _xls_rows(sheet: Any) -> Iterator[Row]:
    book = sheet.book
    struck = {at for at, style in enumerate(book.xf_list) if book.font_list[style.font_index].struck_out}
    for index in range(sheet.nrows):
        row = sheet.row(index)
        cells = [_xls_cell(cell, book) for cell in row]
        if struck:
            cells = [
                _struck(c) if c is not None and raw.xf_index in struck else c for c, raw in zip(cells, row)
            ]
        if _trim(cells):
            yield index + 1, cells


def _xls_cell(cell: Any, book: Any) -> Any:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
    number_format = (style and style.format_str) or ""
    if cell.ctype == xlrd.XL_CELL_DATE and "[h" in number_format:
        return _shown(dt.timedelta(days=cell.value), number_format)
    if cell.ctype == xlrd.XL_CELL_DATE:
        moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        return _shown(moment.time() if cell.value < 1 else moment, number_format)
    return _shown(cell.value, number_format)


def _trim(cells: list[Any]) -> list[Any]:
    while cells and cells[-1] is None:
        cells.pop()
    return cells


def _shown(value: Any, number_format: str) -> Any:
    """A value with what its format adds to its meaning. Dates become ISO text.

    >>> _shown(7, "000"), _shown(0.65, "0%"), _shown(150, '0.0"ft"'), _shown(45.5, "0.00")
    ('007', '65%', '150 ft', 45.5)
    >>> _shown(1141825.3, '0"°"00"′"00.0"″"')
    '114°18′25.3″'
    """
    if isinstance(value, str):
        return raw_text(value)
    if isinstance(value, dt.datetime):
        return str(value).removesuffix(" 00:00:00")
    if isinstance(value, dt.timedelta):  # The [h]°mm′ss″ format is a common way to type angles.
        minutes, seconds = divmod(round(value.total_seconds(), 4), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:g}"
    if isinstance(value, (dt.date, dt.time)):
        return str(value)
    if number_format == "General" or isinstance(value, bool):
        return value
    pattern = _without_escapes(number_format)
    if re.fullmatch("00+", pattern) and value >= 0 and value == int(value):
        return str(int(value)).zfill(len(pattern))
    if re.fullmatch(r"[#0]+[°度]00[′'分]00.*", pattern) and value >= 0:
        return f"{value // 10000:.0f}°{value // 100 % 100:.0f}′{round(value % 100, 6):g}″"
    if exponent := re.fullmatch(r"0\.(0+)E\+0+", pattern):  # As a number stays that was once saved in CSV.
        rounded = f"{value:.{len(exponent[1])}E}"
        return rounded if float(rounded) == value else value
    suffix = re.sub(r"^(General|[#0.,]+)", "", pattern).strip()
    if suffix == "%" and not re.search(r'["\\]%', number_format):
        return f"{value * 100:.12g}%"
    return f"{value:.15g} {suffix}" if units.is_unit(suffix) else value


@lru_cache(maxsize=256)
def _without_escapes(number_format: str) -> str:
    return re.sub(r'_.|["\\]', "", number_format.partition(";")[0])

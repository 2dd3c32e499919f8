"""Excel and WPS workbooks, with their cells as the user sees them."""

from __future__ import annotations

import datetime as dt
import io
import re
import warnings
from collections.abc import Iterator
from functools import lru_cache, partial
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

from ..log import Log
from ..messages import _
from . import limits, units
from .cells import raw_text
from .sheet import Merge, Row, Sheet

_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_UNCALCULATED = re.compile(rb'<c r="\w+"(?: s="\d+")?(?: t="n")?><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_CHUNK_BYTES = 1 << 22


class _Scan(NamedTuple):
    merged_ranges: list[bytes]
    has_uncalculated_formulas: bool


def xlsx_sheets(path: Path, log: Log) -> list[Sheet]:
    import openpyxl

    limits.check_archive(path)
    with ZipFile(path) as archive:
        scans = {name: _scan(archive, name, path) for name in archive.namelist() if "worksheets/" in name}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # About styles and extensions, which do not matter here.
        book = openpyxl.load_workbook(
            io.BytesIO(path.read_bytes()), read_only=True, data_only=True, keep_links=False
        )
    return [
        Sheet(
            sheet.title,
            partial(_xlsx_rows, sheet),
            partial(_xlsx_merges, scans.get(sheet._worksheet_path, _Scan([], False)), path, log),
            sheet.sheet_state != "visible",
        )
        for sheet in book.worksheets
    ]


def _xlsx_rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    for number, row in enumerate(sheet.iter_rows(), start=1):
        if number > 2 * limits.MOST_ROWS:
            raise ValueError("more rows than a workbook can have")
        cells = [None if cell.value is None else _shown(cell.value, cell.number_format) for cell in row]
        if _trim(cells):
            yield number, cells


def _scan(archive: ZipFile, name: str, path: Path) -> _Scan:
    """Skim a sheet's XML, since openpyxl's streaming reader gives neither merged cells nor a row count."""
    references, rows, cells, uncalculated, rest = [], 0, 0, False, b""
    with archive.open(name) as source:
        while chunk := source.read(_CHUNK_BYTES):
            xml, bracket, rest = (rest[-1000:] + chunk).rpartition(b"<")
            rest = bracket + rest
            references += _MERGE.findall(xml)
            rows += xml.count(b"</c></row>")
            cells += xml.count(b"</c>")
            uncalculated = uncalculated or (b"<f>" in xml and bool(_UNCALCULATED.search(xml)))
            limits.check_extent(path, rows, cells)
    return _Scan(references, uncalculated)


def _xlsx_merges(scan: _Scan, path: Path, log: Log) -> list[Merge]:
    from openpyxl.utils import range_boundaries

    if scan.has_uncalculated_formulas:
        log.warn(
            _(
                "{file} has formulas with no stored result, which were read as empty cells. "
                "Open it in Excel or WPS and save it again.",
                file=path.name,
            )
        )
    return [Merge(*range_boundaries(reference.decode())) for reference in scan.merged_ranges]


def xls_sheets(path: Path, _log: Log) -> list[Sheet]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=path.read_bytes(), formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    return [
        Sheet(sheet.name, partial(_xls_rows, sheet), partial(_xls_merges, sheet), bool(sheet.visibility))
        for sheet in book.sheets()
    ]


def _xls_rows(sheet: Any) -> Iterator[Row]:
    for index in range(sheet.nrows):
        cells = [_xls_cell(cell, sheet.book) for cell in sheet.row(index)]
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


def _xls_merges(sheet: Any) -> list[Merge]:
    return [Merge(left + 1, top + 1, right, bottom) for top, bottom, left, right in sheet.merged_cells]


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
    suffix = re.sub(r"^(General|[#0.,]+)", "", pattern).strip()
    if suffix == "%" and not re.search(r'["\\]%', number_format):
        return f"{value * 100:.12g}%"
    return f"{value:.15g} {suffix}" if units.is_unit(suffix) else value


@lru_cache(maxsize=256)
def _without_escapes(number_format: str) -> str:
    return re.sub(r'_.|["\\]', "", number_format.partition(";")[0])

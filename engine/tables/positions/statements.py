"""What a table says of its own positions, in a title, a header, a footnote or a row's remark.

Nothing is converted on the strength of such words. They only stop positions from being taken as they are.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from pyproj import CRS

from ...geodesy.frames import has_modern_datum
from ...log import InputError, Log
from ...messages import _
from .. import cells
from ..cells import angles
from ..layout.matching import header_names
from ..table import Table

_WEB_MAPS = {
    "GCJ-02": re.compile(r"gcj|火星坐标|国测局|\bamap\b|(高德|腾讯)(地图|坐标|经|纬|\)|\s|$)", re.IGNORECASE),
    "BD-09": re.compile(r"bd-?09|baidu|百度(地图|坐标|经|纬|\)|\s|$)", re.IGNORECASE),
}
_OLD_DATUM = re.compile(
    r"(北京|beijing|bj)[\s-]*(19)?54|(西安|xi.?an)[\s-]*(19)?80|54\s*年?北京|80\s*年?西安"
    r"|(?<![\d.])(19)?(54|80)\s*年?(坐标|系(?!列))",
    re.IGNORECASE,
)
_PACKED = re.compile(r"度\.分秒|d\.mmss", re.IGNORECASE)
_PACKED_IN_HEADER = re.compile(r"度\.?分秒|d\.?mmss|dms", re.IGNORECASE)
_MERIDIAN = re.compile(
    r"(?:中央(?:子午线|经线)|central meridian)\D{0,8}(\d{2,3}(?:\.\d+|[°度]\s*\d\d?(?=[′'分]))?)",
    re.IGNORECASE,
)
_REMARKS = re.compile(r"坐标|来源|基准|备注|说明|datum|crs|source|remark|note|comment", re.IGNORECASE)
_WEB_MAP_PARAMETER = "WEB_MAP (linesite:importtable)"
_PACKED_PARAMETER = "PACKED_DMS (linesite:importtable)"
_SAMPLE_ROWS = 100
# Decimal degrees pass for ddd.mmss six times in ten at most, so this many in a row are no chance.
_FEWEST_LIKE_PACKED = 24


def check_statements(
    table: Table,
    form: Sequence[str],
    crs: CRS | None,
    packed: bool,
    web_map: str | None,
    crs_parameter: str,
    log: Log,
) -> None:
    """Refuse a table, and reject a row, that says its positions are not what the parameters make them."""
    groups = table.frame.attrs.get("groups", {})
    used = [table.headers[name] for name in form]
    in_headers = cells.plain(" ".join([*used, *(groups.get(header, "") for header in used)]))
    said = f"{in_headers} {table.surrounding_text}"
    other_maps = [words for name, words in _WEB_MAPS.items() if name != web_map]
    unsettled = dict.fromkeys(other_maps, _WEB_MAP_PARAMETER) | ({} if crs else {_OLD_DATUM: crs_parameter})
    for words, parameter in unsettled.items():
        is_one_of_two = web_map and words in other_maps and _WEB_MAPS[web_map].search(said)
        if (statement := words.search(said)) and not is_one_of_two:
            raise _contradiction(table, statement[0], parameter)
    if crs and has_modern_datum(crs) and (statement := _OLD_DATUM.search(said)):
        log.warn(
            _(
                "{table} says “{statement}”, but its positions were taken to be in {crs}, "
                "as {parameter} says.",
                table=table.name,
                statement=statement[0],
                crs=crs.name,
                parameter=crs_parameter,
            )
        )
    if not packed and form[0] in ("lon", "lonlat"):
        _check_packing(table, form, _PACKED_IN_HEADER.search(in_headers) or _PACKED.search(said), log)
    _check_remarks(table, form, unsettled)


def check_meridian(table: Table, meridian: float, crs_parameter: str) -> None:
    """Refuse a title that gives another central meridian than the CRS: every row would be a zone away."""
    said = " ".join([table.surrounding_text, *table.frame.attrs.get("groups", {}).values()])
    for statement in _MERIDIAN.finditer(cells.plain(said)):
        try:
            stated = angles.degrees(statement[1])
        except ValueError:
            continue
        if abs(stated - meridian) > 0.01:
            raise _contradiction(table, statement[0], crs_parameter)


def _contradiction(table: Table, statement: str, parameter: str) -> InputError:
    return InputError(
        _(
            "{table} says “{statement}” of its positions. They are converted only when you say so: "
            "set {parameter} to match, or correct the title, header or note.",
            table=table.name,
            statement=statement.strip(" )"),
            parameter=parameter,
        )
    )


def _check_packing(table: Table, form: Sequence[str], statement: re.Match[str] | None, log: Log) -> None:
    if table.has("lon_min"):
        return
    sample = [cells.text(cell) or "" for name in form for cell in table.cells(name)[:_SAMPLE_ROWS]]
    pieces = {piece for text in sample for piece in re.split(r"[,，;\s]+", text.strip("NSEW"))}
    fractions = [match[1] for piece in pieces if (match := re.fullmatch(r"-?\d+\.(\d+)", piece))]
    if statement and fractions and len(fractions) * 4 > len(pieces):
        raise _contradiction(table, statement[0], _PACKED_PARAMETER)
    telling = [digits for digits in fractions if len(digits) >= 4]
    if len(telling) >= _FEWEST_LIKE_PACKED and all(max(digits[0], digits[2]) < "6" for digits in telling):
        log.warn(
            _(
                "{table}: the angles were read as decimal degrees, but all of them would also fit ddd.mmss. "
                "If they are packed, set {parameter}.",
                table=table.name,
                parameter=_PACKED_PARAMETER,
            )
        )


def _check_remarks(table: Table, form: Sequence[str], unsettled: dict[re.Pattern[str], str]) -> None:
    for header in header_names(table.frame):
        if header in table.headers.values() or not _REMARKS.search(header):
            continue
        column = table.frame[header].tolist()
        remarks = {cell for cell in column if isinstance(cell, str)}
        reasons = {
            remark: _(
                "is in “{statement}”, says column “{header}”; import such rows on their own, "
                "with {parameter}",
                statement=statement[0].strip(" )"),
                header=header,
                parameter=parameter,
            )
            for words, parameter in unsettled.items()
            for remark in remarks
            if (statement := words.search(cells.plain(remark)))
        }
        for position, cell in enumerate(column if reasons else ()):
            if isinstance(cell, str) and cell in reasons:
                table.reject(position, form[0], reasons[cell])

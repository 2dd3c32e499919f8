"""Skimming a worksheet's XML for what openpyxl's streaming reader does not tell."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from . import limits

_CHUNK_BYTES = 1 << 20
_MERGE = re.compile(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_ROW_NUMBER = re.compile(rb"""row [^>]*?\br=["'](\d+)""")
_HIDDEN_ROW = re.compile(rb"""row (?=[^>]*\b(?:hidden=["'](?:1|true)|ht=["']0["']))[^>]*?\br=["'](\d+)""")
_FORMULA = re.compile(
    rb"""<(?:\w+:)?c\b(?P<cell>[^>]*)>\s*<(?:\w+:)?f\b[^>]*?(?:/>|>(?P<formula>[^<]*)</[^>]*>)"""
    rb"""\s*(?:<(?:\w+:)?v\b[^>/]*>(?P<result>[^<]*))?"""
)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+\d+)""")


@dataclass
class Skim:
    """`last_row` is the last that holds anything, however far the formatting runs; None if unknown."""

    merged: list[str] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    uncalculated: dict[str, str] = field(default_factory=dict)
    last_row: int | None = 1


def skim(source: IO[bytes], path: Path, is_stale: bool) -> Skim:
    """In a stale workbook, which a program wrote and no spreadsheet has calculated, no result counts."""
    found, rows, cells = Skim(), 0, 0
    for xml in _whole_rows(source):
        if b"g" in xml:  # A search for one byte is by far the quickest, and empty rows have no “g” or “v”.
            found.merged += [reference.decode() for reference in _MERGE.findall(xml)]
        if (end := _end_of_content(xml)) < 0:
            continue
        xml = xml[: end + 20]
        last = _ROW_NUMBER.match(xml, max(xml.rfind(b"row ", 0, end), 0))
        found.last_row = int(last[1]) if last else None
        rows, cells = rows + xml.count(b"</c></row>"), cells + xml.count(b"</c>")
        limits.check_extent(path, rows, cells)
        if b"hidden=" in xml or b'ht="0"' in xml:
            found.hidden_rows.update(map(int, _HIDDEN_ROW.findall(xml)))
        if b"<f" in xml or b":f" in xml:
            found.uncalculated.update(_uncalculated(xml, is_stale))
    return found


def _whole_rows(source: IO[bytes]) -> Iterator[bytes]:
    rest = b""
    while chunk := source.read(_CHUNK_BYTES):
        xml = rest + chunk
        cut = xml.rfind(b"row ")
        cut = cut if cut > 0 else max(xml.rfind(b"<mergeCell"), 0) or len(xml)
        yield xml[:cut]
        rest = xml[cut:]
    yield rest


def _end_of_content(xml: bytes) -> int:
    """Where the last value, text or formula ends."""
    if b"</" not in xml:
        return -1
    rows = xml[: xml.rfind(b"sheetData>")] if re.search(rb"</(\w+:)?sheetData>", xml) else xml
    return max(rows.rfind(b"v>") if b"v" in rows else -1, rows.rfind(b"is>"), rows.rfind(b"f>"))


def _uncalculated(xml: bytes, is_stale: bool) -> Iterator[tuple[str, str]]:
    for match in _FORMULA.finditer(xml):
        is_empty_text = match["result"] is not None and b"str" in match["cell"]
        if is_stale or not (match["result"] or is_empty_text):
            if not (reference := _REFERENCE.search(match["cell"])):
                raise ValueError("formulas with no result")
            yield reference[1].decode(), "=" + html.unescape((match["formula"] or b"").decode())

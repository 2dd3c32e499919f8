"""Word tables, written as XML: python-docx takes a time that grows with the square of a table's size."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from ...tables.files.safe_text import xml_text
from ..wording.labels import TINTS, severity
from ..wording.tables import TextTable, text_width

Working = Sequence[str]
"""The lines that go under a row: its clause, formula and note."""

TEXT_WIDTH_MM = 170
_LETTER_MM, _PADDING_MM = 1.65, 3.0
_TWIPS_PER_MM = 1440 / 25.4
_LETTERS_A_LINE, _LONGEST_LINE = 90, 70
_HEADER_TINT = "EDEDED"
_KEPT_WHOLE = 12  # A table of up to so many rows stays on one page.


def listing(table: TextTable, workings: Sequence[Working] = ()) -> Any:
    """The header repeats on each page. A row that needs attention is tinted, and says so in words too."""
    widths = column_widths_mm(table)
    header = [
        _cell(text, width, "center", _HEADER_TINT, bold=True) for text, width in zip(table.headers, widths)
    ]
    rows = [_row(header, "<w:tblHeader/>")]
    is_short = len(table.rows) <= _KEPT_WHOLE and not any(workings)
    for number, (texts, verdict) in enumerate(zip(table.rows, table.verdicts)):
        working = workings[number] if workings else ()
        tint = TINTS.get(severity(verdict)) if verdict else None
        keep = bool(working) or (is_short and number + 1 < len(table.rows))
        cells = zip(texts, widths, table.numeric)
        rows.append(
            _row([_cell(text, mm, "right" if right else "left", tint, keep) for text, mm, right in cells])
        )
        if working:
            rows.append(_row([_cell("\n".join(working), TEXT_WIDTH_MM, keep=False, span=len(widths))]))
    return _table(widths, rows)


def form(pairs: Sequence[tuple[str, str]], across: int) -> Any:
    share = TEXT_WIDTH_MM / across
    label_mm = min(
        0.56 * share, _PADDING_MM + _LETTER_MM * max(text_width(label) + 4 for label, _value in pairs)
    )
    padded = [*pairs, *[("", "")] * (-len(pairs) % across)]
    rows = []
    for start in range(0, len(padded), across):
        keep = start + across < len(padded)
        cells = [
            _cell(label, label_mm, tint=_HEADER_TINT, keep=keep) + _cell(value, share - label_mm, keep=keep)
            for label, value in padded[start : start + across]
        ]
        rows.append(_row(cells))
    return _table([label_mm, share - label_mm] * across, rows)


def column_widths_mm(table: TextTable) -> list[float]:
    """No figure or short word is broken. The room that is left goes to the columns that would wrap."""
    least, wanted = [], []
    for header, *cells in zip(table.headers, *table.rows):
        words = re.findall(r"[!-ſ]+|.{1,2}", " ".join({header, *cells}))
        widest = max((text_width(word) * (1.4 if word.isupper() else 1) for word in words), default=0)
        least.append(min(widest + 1, _LETTERS_A_LINE / len(table.headers) * 1.3))
        longest = max([text_width(header) / 2, *map(text_width, cells)])
        wanted.append(max(min(1.05 * longest + 1, _LONGEST_LINE), least[-1]))
    room = (TEXT_WIDTH_MM - _PADDING_MM * len(least)) / _LETTER_MM
    # Short columns are satisfied first: the extra that any one may have rises until the room is used.
    letters: list[float] = list(least)
    for extra in range(1, _LONGEST_LINE):
        wider = [min(low + extra, high) for low, high in zip(least, wanted)]
        letters = wider if sum(wider) <= room else letters
    return [_PADDING_MM + _LETTER_MM * count * room / sum(letters) for count in letters]


def _twips(millimetres: float) -> int:
    return round(millimetres * _TWIPS_PER_MM)


def _cell(
    text: str,
    width_mm: float,
    align: str = "left",
    tint: str | None = None,
    keep: bool = True,
    bold: bool = False,
    span: int = 1,
) -> str:
    """`keep` holds the cell's row on the page of the next."""
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in xml_text(text).splitlines())
    shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{tint}"/>' if tint else ""
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{_twips(width_mm)}" w:type="dxa"/><w:gridSpan w:val="{span}"/>{shading}'
        f'<w:vAlign w:val="center"/></w:tcPr><w:p><w:pPr><w:pStyle w:val="Cell"/>{"<w:keepNext/>" * keep}'
        f'<w:jc w:val="{align}"/></w:pPr><w:r>{"<w:rPr><w:b/></w:rPr>" * bold}{"<w:br/>".join(lines)}</w:r>'
        "</w:p></w:tc>"
    )


def _row(cells: Sequence[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _table(widths_mm: Sequence[float], rows: Sequence[str]) -> Any:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="808080"/>' for side in sides)
    margins = "".join(f'<w:{side} w:w="{_twips(1.2)}" w:type="dxa"/>' for side in ("left", "right"))
    grid = "".join(f'<w:gridCol w:w="{_twips(width)}"/>' for width in widths_mm)
    return parse_xml(
        f'<w:tbl {nsdecls("w")}><w:tblPr><w:tblW w:w="{_twips(TEXT_WIDTH_MM)}" w:type="dxa"/>'
        f'<w:jc w:val="center"/><w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )

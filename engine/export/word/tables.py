"""Word tables, written as XML: python-docx takes a time that grows with the square of a table's size."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..equations.office_math import office_math
from ..equations.workings import Line
from ..wording.labels import TINTS, severity
from ..wording.tables import TextTable, text_width
from .markup import paragraph, runs, twips

_LETTER_MM, _PADDING_MM = 1.65, 3.0
_CHARACTER_MM, _CELL_MARGIN_MM = 3.175, 1.2
_LETTERS_A_LINE, _LONGEST_LINE = 90, 70
_HEADER_TINT = "EDEDED"
_KEPT_WHOLE = 6  # A table of up to so many rows stays on one page.
_UNIT = re.compile(r" ?([(（][^一-鿿]{1,10}[)）])$")
_LONGEST_CENTRED = 26
_UNBROKEN_CELLS = (8, 12)  # Cells of up to so many letters stay on one line, if there is room.
_EQUATION_NUMBER_MM, _SIGNATURE_MM = 20, 13


@dataclass(frozen=True)
class Tables:
    """Tables as wide as a page's text. `styles` has the ids of the styles, by name."""

    width_mm: float
    styles: Mapping[str, str]

    def listing(self, table: TextTable) -> str:
        """The header repeats on each page. A row that needs attention is tinted, and says so in words too."""
        table = replace(table, headers=[_UNIT.sub(r"\n\1", header) for header in table.headers])
        widths = column_widths_mm(table, self.width_mm)
        header = [
            self._cell(_without_orphan(text, mm), mm, "center", _HEADER_TINT, bold=True)
            for text, mm in zip(table.headers, widths)
        ]
        aligned = [
            "right" if is_numeric else "center" if max(map(text_width, cells)) <= _LONGEST_CENTRED else "left"
            for is_numeric, cells in zip(table.numeric, zip(*table.rows))
        ]
        rows, count = [_row(header, "<w:tblHeader/>")], len(table.rows)
        for number, (texts, verdict) in enumerate(zip(table.rows, table.verdicts), start=1):
            tint = TINTS.get(severity(verdict)) if verdict else None
            keep = number < count and (count <= _KEPT_WHOLE or number in (1, count - 1))
            rows.append(_row([self._cell(*cell, tint, keep) for cell in zip(texts, widths, aligned)]))
        return _table(widths, rows)

    def form(self, pairs: Sequence[tuple[str, str]], across: int) -> str:
        share = self.width_mm / across
        longest = max(text_width(label) for label, _value in pairs)
        label_mm = min(0.56 * share, _PADDING_MM + _LETTER_MM * (longest + 4))
        padded = [*pairs, *[("", "")] * (-len(pairs) % across)]
        rows = []
        for start in range(0, len(padded), across):
            keep = start + across < len(padded)
            cells = [
                self._cell(label, label_mm, tint=_HEADER_TINT, keep=keep)
                + self._cell(value, share - label_mm, keep=keep)
                for label, value in padded[start : start + across]
            ]
            rows.append(_row(cells))
        return _table([label_mm, share - label_mm] * across, rows)

    def signatures(self, roles: Sequence[object], headers: Sequence[object]) -> str:
        """A row for each role, with room to write under each header."""
        widths = [share * self.width_mm for share in (0.18, 0.3, 0.22)]
        rows = [
            _row([self._cell(text, mm, "center", _HEADER_TINT) for text, mm in zip(("", *headers), widths)])
        ]
        height = f'<w:trHeight w:val="{twips(_SIGNATURE_MM)}"/>'
        for role in roles:
            cells = [self._cell(text, mm, "center", bold=True) for text, mm in zip((role, "", ""), widths)]
            rows.append(_row(cells, height))
        return _table(widths, rows)

    def equations(self, lines: Sequence[Line]) -> str:
        """Without rules. Only in a paragraph of its own does Word set an equation at full size."""
        style, number_mm = self.styles["Formula"], _EQUATION_NUMBER_MM
        rows = []
        for number, line in enumerate(lines, start=1):
            keep = number < len(lines) and not lines[number].label
            left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
            content = (
                f"<m:oMathPara>{left}{office_math(line.row)}</m:oMathPara>" if line.row else runs(line.text)
            )
            width_mm, span = (self.width_mm - number_mm, 1) if line.label else (self.width_mm, 2)
            cells = [_cell(paragraph(content, style, keep, '<w:ind w:left="400"/>'), width_mm, span=span)]
            if line.label:
                label = paragraph(runs(f"({line.label})"), style, keep, '<w:jc w:val="right"/>')
                cells.append(_cell(label, number_mm))
            rows.append(_row(cells))
        return _table([self.width_mm - number_mm, number_mm], rows, is_ruled=False)

    def _cell(
        self,
        text: object,
        width_mm: float,
        align: str = "left",
        tint: str | None = None,
        keep: bool = True,
        bold: bool = False,
    ) -> str:
        content = paragraph(runs(text, bold), self.styles["Cell"], keep, f'<w:jc w:val="{align}"/>')
        return _cell(content, width_mm, tint)


def column_widths_mm(table: TextTable, total_mm: float) -> list[float]:
    """No figure or short word is broken. The room that is left goes to the columns that would wrap."""
    least, whole, wanted = [], [], []
    for header, *cells in zip(table.headers, *table.rows):
        words = re.findall(r"（[^一-鿿]{1,10}）|[!-ſ]+|.{1,2}", " ".join({header, *cells}))
        widest = max(map(_word_width, set(words)), default=0)
        least.append(min(widest + 1, _LETTERS_A_LINE / len(table.headers) * 1.4))
        whole.append(max(map(text_width, cells), default=0))
        longest = max([text_width(header) / 1.5, *map(text_width, cells)])
        wanted.append(max(min(1.05 * longest + 1, _LONGEST_LINE), least[-1]))
    room = (total_mm - _PADDING_MM * len(least)) / _LETTER_MM
    for most in _UNBROKEN_CELLS:
        unbroken = [max(low, min(cell, most)) for low, cell in zip(least, whole)]
        least = unbroken if sum(unbroken) <= room else least
    # Short columns are satisfied first: the extra that any one may have rises until the room is used.
    letters: list[float] = list(least)
    for extra in range(1, _LONGEST_LINE):
        wider = [min(low + extra, high) for low, high in zip(least, wanted)]
        letters = wider if sum(wider) <= room else letters
    return [_PADDING_MM + _LETTER_MM * count * room / sum(letters) for count in letters]


def _word_width(word: str) -> float:
    """In letters of middling width.

    >>> _word_width("Remark") > _word_width("resist")
    True
    """
    return text_width(word) + sum(0.5 * (c.isupper() or c in "mw") - 0.3 * (c in "fijlt.") for c in word)


def _without_orphan(header: str, width_mm: float) -> str:
    """A Chinese header that is one character too long for its column breaks before its last word.

    >>> _without_orphan("工频电场强度", 20).splitlines(), _without_orphan("工频电场强度", 24)
    (['工频电场', '强度'], '工频电场强度')
    """
    name, *unit = header.split("\n")
    fitting = (width_mm - 2 * _CELL_MARGIN_MM) // _CHARACTER_MM
    if len(name) == fitting + 1 > 3 and text_width(name) == 2 * len(name):
        return "\n".join([name[:-2], name[-2:], *unit])
    return header


def _cell(content: str, width_mm: float, tint: str | None = None, span: int = 1) -> str:
    shading = f'<w:shd w:val="clear" w:color="auto" w:fill="{tint}"/>' if tint else ""
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{twips(width_mm)}" w:type="dxa"/><w:gridSpan w:val="{span}"/>{shading}'
        f'<w:vAlign w:val="center"/></w:tcPr>{content}</w:tc>'
    )


def _row(cells: Sequence[str], properties: str = "") -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{properties}</w:trPr>{''.join(cells)}</w:tr>"


def _table(widths_mm: Sequence[float], rows: Sequence[str], is_ruled: bool = True) -> str:
    sides = ("top", "left", "bottom", "right", "insideH", "insideV") if is_ruled else ()
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:color="606060"/>' for side in sides)
    margins = "".join(
        f'<w:{side} w:w="{twips(_CELL_MARGIN_MM)}" w:type="dxa"/>' for side in ("left", "right")
    )
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths_mm)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{twips(sum(widths_mm))}" w:type="dxa"/><w:jc w:val="center"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )

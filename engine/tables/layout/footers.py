"""Telling totals, signatures and repeated headers from the rows of a table."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..cells import plain, text, text_at, units
from ..columns import Column
from ..files.sheet import Row
from ..position_columns import has_a_form
from .likeness import figure

_TOTAL = re.compile(
    r"(?:(?:本页)?[合总小共累]\s*计|汇总|平均值?|(?:grand |sub-?)?totals?|sum|average)\s*(?:$|[:(\d])"
    r"|共\s*\d+\s*[基个条座]|\(?以\s*下\s*空\s*白",
    re.IGNORECASE,
)
_SIGNATURE = re.compile(
    r"(?:(?:制表|填表|填报|编制|设计|校核|校对|复核|审核|审查|审定|批准|测量|测试|检测|记录|负责)"
    r"(?:人员?|单位|日期)?|签[字名]"
    r"|(?:prepared|checked|approved|reviewed|compiled|generated|exported)(?: by)?"
    r"|signed|signature)(?:$|[\s:])"
    r"|(?:日期|备注|说明|注\d?|(?:数据|资料)?来源|date|notes?|remarks?|source)\s*:"
    r"|(?:备注|说明|注|notes?|remarks?)$",
    re.IGNORECASE,
)
_MEAN = re.compile("平均|average", re.IGNORECASE)
_NUMBER = re.compile(r"\D{0,2}\d[^年]*")
_DATE = re.compile(r"\d{4}[-./]\d\d?([-./]\d\d?)?")
_NEXT_PAGE = re.compile(r"续表|\(续|第\s*\d+\s*页|continued|page \d", re.IGNORECASE)
_FEWEST_NUMBERED_COLUMNS = 4


def not_data(
    rows: Sequence[Row],
    header: Sequence[Row],
    meanings: Sequence[Column | None],
    titles: Sequence[Row],
    readings: list[list[int]],
) -> list[int]:
    """The numbers of the rows to leave out. `meanings` has the declared column at each position,
    and `readings` the positions of each kind of reading.

    A row that merely lacks values is data: it stays, to be reported as unchecked.
    """
    content = _Content(
        numeric={at: column.name for at, column in enumerate(meanings) if column and column.unit is not None},
        readings=[at for at, column in enumerate(meanings) if column and column.repeats],
        worded=[at for at, column in enumerate(meanings) if column and column.unit is None],
    )
    repeated = [cells for _number, cells in header]
    page_tops = [position for position, (_number, cells) in enumerate(rows) if cells in repeated]
    left_out = {rows[position][0] for position in page_tops}
    totals = {number for number, cells in rows if content.is_total(cells)}
    left_out.update(totals.difference(_impossible_totals(rows, totals, readings)))
    left_out.update(number for number, cells in rows[:1] if _numbers_the_columns(cells))
    left_out.update(number for number, cells in rows if not any(map(text, cells)))
    title_rows = [cells for _number, cells in titles]
    for top in page_tops:
        left_out.update(_page_foot(rows, top, left_out, content, title_rows))
    left_out.update(_page_foot(rows, len(rows), left_out, content, []))
    if meanings and meanings[0] is None and header and _at(repeated[0], 0).replace(" ", "") == "序号":
        left_out.update(_unused_serial_numbers(rows, left_out))
    return sorted(left_out)


def _impossible_totals(rows: Sequence[Row], totals: set[int], readings: list[list[int]]) -> Iterator[int]:
    """A mean above all the readings, or a total above their sum, is that of others, and so a reading."""
    for positions in readings if totals else ():
        sizes = {number: [_reading(_at(cells, at)) for at in positions] for number, cells in rows}
        given = [size for number, own in sizes.items() if number not in totals for size in own]
        for number, cells in (row for row in rows if row[0] in totals):
            possible = max(given, default=0) if _MEAN.match(_label(cells)) else sum(given)
            if max(sizes[number], default=0) > 1.01 * possible:
                yield number


def _reading(written: str) -> float:
    """The size of a number that is bare or has a unit. A count, as in “12处”, has none."""
    after = re.sub(r".*\d\s*", "", written)
    return (figure(written) or 0) if not after or units.is_unit(after) else 0


def labelled_figures(rows: Sequence[Row], meanings: Sequence[Column | None]) -> set[int]:
    """The numbers of the rows with a label and its unit, or below it, or with a foreign unit."""
    found: set[int] = set()
    for position, (number, cells) in enumerate(rows):
        for at, column in enumerate(meanings[: len(cells)]):
            label = re.fullmatch(r"\D+\((.+)\):?", _at(cells, at))
            own = re.fullmatch(r"[\d.~-]+\s*(\D+)", _at(cells, at))
            if label and units.is_unit(label[1]):
                found.update(row[0] for row in rows[position:])
            elif own and column and column.unit and units.is_unit(own[1]):
                found.update([] if units.factor(own[1], column.unit) else [number])
    return found


def _page_foot(
    rows: Sequence[Row], end: int, left_out: set[int], content: _Content, titles: list[list[Any]]
) -> Iterator[int]:
    """From a page's end upwards: a total or a signature takes the lone remarks below it along."""
    remarks: list[int] = []
    for position in reversed(range(end)):
        number, cells = rows[position]
        if number in left_out or content.is_signature(cells):
            yield from (number, *remarks)
        elif _is_note(cells):
            yield number
        elif content.count_numbers(cells) and cells not in titles:
            return
        elif cells in titles or (
            titles and any(_NEXT_PAGE.search(_at(cells, at)) for at in range(len(cells)))
        ):
            yield number
        else:
            remarks = [*remarks, number] if len(set(cells) - {None}) == 1 else []


def _is_note(cells: list[Any]) -> bool:
    """A lone cell with a colon or a full stop is no name."""
    filled = [cell for cell in cells if cell is not None]
    return len(filled) == 1 and bool(re.search(r"\D[:：]\s*\S|。", str(filled[0])))


def _unused_serial_numbers(rows: Sequence[Row], left_out: set[int]) -> Iterator[int]:
    """The rows at the end of a form that were numbered and never filled in."""
    for number, cells in reversed(rows):
        if number not in left_out and not (_at(cells, 0).isdigit() and set(cells[1:]) <= {None}):
            return
        yield number


class _Content(NamedTuple):
    """The positions of the declared columns of numbers, with their names, of readings and of text."""

    numeric: dict[int, str]
    readings: list[int]
    worded: list[int]

    def count_numbers(self, cells: list[Any]) -> int:
        return sum(bool(_NUMBER.fullmatch(_at(cells, at))) for at in self.numeric)

    def is_placed(self, cells: list[Any]) -> bool:
        filled = {
            name
            for at, name in self.numeric.items()
            if _NUMBER.fullmatch(written := _at(cells, at)) and not _DATE.fullmatch(written)
        }
        return has_a_form(filled)

    def is_total(self, cells: list[Any]) -> bool:
        """A station may be called Total. Then it has a type as well."""
        if not (total := _TOTAL.match(label := _label(cells))):
            return False
        if self.is_placed(cells) and (total.end() < len(label) or re.search(r"\d", label)):
            return False
        words = sum(bool(re.match(r"[^\d共]", _at(cells, at))) for at in self.worded)
        return words < 2 or not self.count_numbers(cells)

    def is_signature(self, cells: list[Any]) -> bool:
        """Of numbers, a signature has at most its date."""
        return (
            bool(_SIGNATURE.match(_label(cells)))
            and not any(figure(_at(cells, at)) and not _DATE.match(_at(cells, at)) for at in self.readings)
            and self.count_numbers(cells) < 2
            and not self.is_placed(cells)
        )


def _numbers_the_columns(cells: list[Any]) -> bool:
    written = [_at(cells, at).strip("()") for at in range(len(cells))]
    return len(cells) >= _FEWEST_NUMBERED_COLUMNS and written == [str(at + 1) for at in range(len(cells))]


def _at(cells: list[Any], position: int) -> str:
    return plain(text_at(cells, position) or "")


def _label(cells: list[Any]) -> str:
    """The first words of a row, after any serial number."""
    for cell in cells:
        if isinstance(cell, str) and not cell.isdigit():
            return plain(cell[:200])
    return ""

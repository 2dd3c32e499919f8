"""Telling totals, signatures and repeated headers from the rows of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from .cells import plain, text
from .columns import Column
from .sheet import Row

_TOTAL = re.compile(
    r"(?:[合总小共累]\s*计|汇总|平均值?|(?:grand |sub-?)?totals?|sum|average)\s*(?:$|[:(\d])"
    r"|共\s*\d+\s*[基个条座]",
    re.IGNORECASE,
)
_SIGNATURE = re.compile(
    r"(?:(?:制表|填表|填报|编制|设计|校核|校对|复核|审核|审查|审定|批准|测量|测试|检测|记录|负责)"
    r"(?:人员?|单位|日期)?|签[字名]"
    r"|(?:prepared|checked|approved|reviewed|compiled|generated|exported)(?: by)?"
    r"|signed|signature)(?:$|[\s:])"
    r"|(?:日期|备注|说明|注\d?|(?:数据|资料)?来源|date|notes?|remarks?|source)\s*:",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"\D{0,2}\d[^年]*")
_FEWEST_NUMBERED_COLUMNS = 4


def not_data(rows: Sequence[Row], header: Sequence[Row], meanings: Sequence[Column | None]) -> list[int]:
    """The numbers of the rows to leave out. `meanings` has the declared column at each position.

    A row that merely lacks values is data: it stays, to be reported as unchecked.
    """
    content = _Content(
        numeric=[at for at, column in enumerate(meanings) if column and column.unit is not None],
        worded=[at for at, column in enumerate(meanings) if column and column.unit is None],
    )
    repeated = [cells for _number, cells in header]
    left_out = {number for number, cells in rows if cells in repeated or content.is_total(cells)}
    left_out.update(number for number, cells in rows[:1] if _numbers_the_columns(cells))
    # From the end upwards: a total or a signature takes the lone remarks below it along.
    remarks: list[int] = []
    for number, cells in reversed(rows):
        if number in left_out or content.is_signature(cells):
            left_out.update([number, *remarks])
        elif content.count_numbers(cells):
            break
        else:
            remarks = [*remarks, number] if len(set(cells) - {None}) == 1 else []
    return sorted(left_out)


class _Content(NamedTuple):
    """The positions of the declared columns of numbers, and of text."""

    numeric: list[int]
    worded: list[int]

    def count_numbers(self, cells: list[Any]) -> int:
        return sum(bool(_NUMBER.fullmatch(_at(cells, at))) for at in self.numeric)

    def is_total(self, cells: list[Any]) -> bool:
        """A station may be called Total. Then it has a type as well."""
        if not _TOTAL.match(_label(cells)):
            return False
        words = sum(bool(re.match(r"[^\d共]", _at(cells, at))) for at in self.worded)
        return words < 2 or not self.count_numbers(cells)

    def is_signature(self, cells: list[Any]) -> bool:
        """Of numbers, a signature has at most its date."""
        return bool(_SIGNATURE.match(_label(cells))) and self.count_numbers(cells) < 2


def _numbers_the_columns(cells: list[Any]) -> bool:
    written = [_at(cells, at).strip("()") for at in range(len(cells))]
    return len(cells) >= _FEWEST_NUMBERED_COLUMNS and written == [str(at + 1) for at in range(len(cells))]


def _at(cells: list[Any], position: int) -> str:
    return plain(text(cells[position]) or "") if position < len(cells) else ""


def _label(cells: list[Any]) -> str:
    """The first words of a row, after any serial number."""
    return next((plain(cell[:200]) for cell in cells if isinstance(cell, str) and not cell.isdigit()), "")

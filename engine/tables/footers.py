"""Telling totals, signatures and repeated headers from the rows of a table."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from .cells import plain, text
from .columns import Column
from .sheet import Row

_TOTAL = re.compile(
    r"(?:[合总小共累]\s*计|汇总|(?:grand |sub-?)?totals?|sum)\s*(?:$|[:(\d].*)|共\s*\d+.*", re.IGNORECASE
)
_SIGNATURE = re.compile(
    r"(?:(?:制表|填表|填报|编制|设计|校核|校对|复核|审核|审查|审定|批准|测量|测试|检测|记录|负责)(?:人员?|单位|日期)?"
    r"|签[字名]|日期|备注|说明|注\d?|(?:数据|资料)?来源"
    r"|(?:prepared|checked|approved|reviewed|compiled|generated|exported)(?: by.*)?|signed|signature|date"
    r"|notes?|remarks?|source)(?:$|\s*:.*|\s+\S{2,4}$)",
    re.IGNORECASE | re.DOTALL,
)


def not_data(rows: Sequence[Row], header: Sequence[Row], meanings: Sequence[Column | None]) -> list[int]:
    """The numbers of the rows to leave out. `meanings` has the declared column at each position.

    A row that merely lacks values is data: it stays, to be reported as unchecked.
    """
    numeric = [at for at, column in enumerate(meanings) if column and column.unit is not None]
    worded = [at for at, column in enumerate(meanings) if column and column.unit is None]
    repeated = [cells for _number, cells in header]

    def has_numbers(cells: list[Any]) -> bool:
        return any(re.match(r"\D{0,2}\d[^年]*$", _at(cells, at)) for at in numeric)

    def is_total(cells: list[Any]) -> bool:
        if not _TOTAL.fullmatch(_label(cells)):
            return False
        described = sum(bool(re.match(r"[^\d共]", _at(cells, at))) for at in worded) > 1
        return not (described and has_numbers(cells))

    left_out = {number for number, cells in rows if cells in repeated or is_total(cells)}
    tail: list[int] = []
    for number, cells in reversed(rows):
        is_signature = bool(_SIGNATURE.fullmatch(_label(cells)))
        if number not in left_out and has_numbers(cells) and not (is_signature and ":" in _label(cells)):
            break
        tail.append(number)
        if is_signature or number in left_out:
            left_out.update(tail)
            tail.clear()
        elif sum(cell is not None for cell in cells) > 1:
            tail.clear()
    return sorted(left_out)


def _at(cells: list[Any], position: int) -> str:
    return plain(text(cells[position]) or "") if position < len(cells) else ""


def _label(cells: list[Any]) -> str:
    first = next((cell for cell in cells if cell is not None), None)
    return plain(first[:200]) if isinstance(first, str) else ""

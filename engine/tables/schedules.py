"""The layouts peculiar to tower schedules: two rows to a tower, and one header over two heights."""

from __future__ import annotations

import re
from collections.abc import Sequence

from . import headers
from .cells import text_at
from .columns import Column
from .sheet import Merge, Row

_SPAN = re.compile(r"档\s*距|耐张段|\bspan\b", re.IGNORECASE)
_OF_THE_LINE = ("line", "voltage_kv")


def second_rows(
    rows: list[Row],
    names: Sequence[str],
    meanings: Sequence[Column | None],
    merges: Sequence[Merge],
    columns: Sequence[Column],
) -> set[int]:
    """The numbers of the rows that would count a tower twice, or make a tower of a span."""
    own = [at for at, column in enumerate(meanings) if column and column.name not in _OF_THE_LINE]
    numbered = [at for at, column in enumerate(meanings) if column and column.name == "name"]
    if not numbered or not any(column.name in ("crossarm_height_m", "order") for column in columns):
        return set()
    spans = [at for at, name in enumerate(names) if _SPAN.search(name)]
    last = rows[-1][0] if rows else 0
    merged = {
        number
        for left, top, _right, bottom in merges
        if left - 1 == numbered[0]
        for number in range(top + 1, min(bottom, last) + 1)
    }
    return {
        number
        for (_above, above), (number, cells) in zip(rows, rows[1:] if spans or merged else ())
        if (number in merged and all(text_at(cells, at) in (None, text_at(above, at)) for at in own))
        or (
            not text_at(cells, numbered[0])
            and not any(text_at(cells, at) for at in own)
            and any(text_at(cells, at) for at in spans)
        )
    }


def with_merged_height(names: list[str], columns: Sequence[Column]) -> list[str]:
    """CSV leaves a blank after a header that was merged over two heights. Neither is plainly the full one."""
    if not any(column.name == "crossarm_height_m" for column in columns):
        return names
    heights = [column for column in columns if column.name == "height_m"]
    return [
        before if not name and before and headers.meanings(before, tuple(heights)) else name
        for before, name in zip(["", *names], names)
    ]

"""Schedules that give two rows to an entry, or put what lies between two entries on a row between them."""

from __future__ import annotations

import re
from typing import Any

from ..cells import text_at
from ..files.sheet import Row
from ..position_columns import POSITION_COLUMNS
from .preview import Preview


def second_rows(rows: list[Row], preview: Preview) -> set[int]:
    """The numbers of the rows that would count an entry twice, or make an entry of a gap."""
    declared = {at: column for at, column in enumerate(preview.meanings) if column}
    naming = next((at for at, column in declared.items() if column.staggered_with), None)
    if naming is None or not rows:
        return set()
    pattern = re.compile(declared[naming].staggered_with, re.IGNORECASE)
    between = [at for at, name in enumerate(preview.header.names) if pattern.search(name)]
    own = [at for at, c in declared.items() if at == naming or c.defining or c in POSITION_COLUMNS]
    merged = {
        number
        for left, top, _right, bottom in preview.merges
        if left - 1 == naming
        for number in range(top + 1, min(bottom, rows[-1][0]) + 1)
    }

    def adds_nothing(cells: list[Any], above: list[Any]) -> bool:
        return all(text_at(cells, at) in (None, text_at(above, at)) for at in declared)

    def is_a_gap(cells: list[Any]) -> bool:
        return any(text_at(cells, at) for at in between) and not any(text_at(cells, at) for at in own)

    return {
        number
        for (_above, above), (number, cells) in zip(rows, rows[1:] if between or merged else ())
        if (number in merged and adds_nothing(cells, above)) or is_a_gap(cells)
    }

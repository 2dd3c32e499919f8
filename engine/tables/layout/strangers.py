"""Whether a sheet with the columns of towers lists other places too. Towers stand a span apart."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from ..cells import angles, headers, text_at
from ..columns import Column
from ..position_columns import POSITION_COLUMNS
from . import likeness
from .preview import Preview

_WORDS = re.compile(r"[^\W\d_]{3}|[^\W\d_a-zA-Z]{2}")
"""A code such as ZC1 or JG2 is none."""
_LONGEST_SPAN_M, _FEWEST_IN_A_ROW = 2000.0, 3
_DEGREE_EAST_M, _DEGREE_NORTH_M = 90_000.0, 111_000.0  # In the middle of China.

Place = tuple[float, float]
"""Roughly, in metres."""


def has_strangers(preview: Preview, kind: Sequence[Column]) -> bool:
    """Whether words and a position stand in a row that is no tower's, or beside a tower's own cells."""
    meanings = [headers.meanings(name, (*kind, *POSITION_COLUMNS)) for name in preview.header.names]
    columns = {found[0].name: at for at, found in enumerate(meanings) if found}
    heights = {at for at, found in enumerate(meanings) if found and found[0].defining}
    explained = {at for at, found in enumerate(meanings) if found and found[0].name != "name"} - heights
    header = range(preview.header.start, preview.header.stop)
    rows = [cells for at, (_number, cells) in enumerate(preview.sheet.rows()) if at not in header]
    places = [_place(cells, columns) for cells in rows]
    in_a_row = set(_in_rows(places))
    for number, (cells, place) in enumerate(zip(rows, places)):
        rest = [cell for at, cell in enumerate(cells) if not (place and at in explained)]
        words = sum(isinstance(cell, str) and bool(_WORDS.search(cell)) for cell in rest)
        has_height = any(likeness.figure(text_at(cells, at)) for at in heights)
        is_a_tower = number in in_a_row and (has_height or words < 2)
        if words and ((place and not is_a_tower) or likeness.holds_a_position(rest)):
            return True
    return False


def _in_rows(places: Sequence[Place | None]) -> Iterator[int]:
    """The numbers of those that follow on from one another."""
    placed = [(number, place) for number, place in enumerate(places) if place]
    row_of, row = {}, 0
    for (number, place), (_number, before) in zip(placed, placed[:1] + placed):
        row += math.dist(place, before) > _LONGEST_SPAN_M
        row_of[number] = row
    for _row, numbers in groupby(row_of, row_of.__getitem__):
        if len(members := list(numbers)) >= _FEWEST_IN_A_ROW:
            yield from members


def _place(cells: Sequence[Any], columns: dict[str, int]) -> Place | None:
    written = {name: text_at(cells, at) for name, at in columns.items()}

    def degrees(name: str) -> float:
        minutes, seconds = (likeness.figure(written.get(f"{name}_{part}")) or 0 for part in ("min", "sec"))
        return abs(angles.degrees(written[name])) + minutes / 60 + seconds / 3600

    try:
        if written.get("lon") and written.get("lat"):
            return _on_the_ground(degrees("lon"), degrees("lat"))
        if written.get("lonlat"):
            return _on_the_ground(*angles.pair(written["lonlat"]))
    except ValueError:
        return None
    plane = [
        size for name in ("x", "easting", "y", "northing") if (size := likeness.figure(written.get(name)))
    ]
    if len(plane) < 2:
        return None
    return _on_the_ground(max(plane), min(plane)) if max(plane) <= 180 else (plane[0], plane[-1])


def _on_the_ground(lon: float, lat: float) -> Place:
    return lon * _DEGREE_EAST_M, lat * _DEGREE_NORTH_M

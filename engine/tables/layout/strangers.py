"""Whether a sheet with the columns of towers lists other places too. Towers stand a span apart."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import groupby, islice
from typing import Any

from ..cells import angles, headers, text, text_at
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
    """Whether a row with a position and a name of its own stands alone, or is filled in unlike a tower's."""
    meanings = [headers.meanings(name, (*kind, *POSITION_COLUMNS)) for name in preview.header.names]
    columns = {found[0].name: at for at, found in enumerate(meanings) if found}
    heights = [at for at, found in enumerate(meanings) if found and found[0].defining]
    explained = {at for name, at in columns.items() if name != "name"} - set(heights)
    rows = [cells for _number, cells in islice(preview.sheet.rows(), preview.header.stop, None)]
    places = [_place(cells, columns) for cells in rows]
    words = [_words(cells, explained if place else ()) for cells, place in zip(rows, places)]
    counts = Counter(word for each in words for word in each)
    in_a_row = set(_in_rows(places))
    for number, cells in enumerate(rows):
        has_height = any(likeness.figure(text_at(cells, at)) for at in heights)
        is_a_tower = number in in_a_row and (has_height or len(words[number]) < 2)
        is_named = any(counts[word] == 1 for word in words[number])
        if is_named and not is_a_tower and (places[number] or likeness.holds_a_position(cells)):
            return True
    return False


def _words(cells: Sequence[Any], but: Collection[int]) -> list[str]:
    written = (text(cell) for at, cell in enumerate(cells) if isinstance(cell, str) and at not in but)
    return [each for each in written if each and _WORDS.search(each)]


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

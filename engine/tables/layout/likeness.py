"""Whether rows under other headers, or under none, are shaped like those of a table."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import combinations, zip_longest
from statistics import median
from typing import Any

from ..cells import angles, plain, text
from ..files.sheet import Row

_FIGURE = re.compile(r"[<>≤≥+-]?\s*(\d+(?:[.,]\d+)?)(?:e[+-]?\d+)?\s*[^\d\s]{0,5}", re.IGNORECASE)
PHONE_NUMBERS_FROM = 1e7
_YEAR = re.compile(r"20[1-4]\d年?")
_MOST_TIMES_APART = 30
_MOST_FIGURES = 12


def figure(cell: Any) -> float | None:
    """The size of a cell that is one number, with or without a unit."""
    match = _FIGURE.fullmatch(plain(text(cell) or ""))
    return float(match[1].replace(",", ".")) if match else None


def holds_a_position(cells: Sequence[Any]) -> bool:
    """Whether a row has a name or the like, and a pair of angles or of plane coordinates.

    >>> holds_a_position(["A", 114.12, 30.9]), holds_a_position(["A", 114, 30])
    (True, False)
    """
    written = [each for each in map(text, cells) if each]
    if len(written) > 1 and any(map(is_a_position, written)):
        return True
    figured = [each for each in written if re.search(r"\d[.°度 \d]?\d", each)][:_MOST_FIGURES]
    return len(written) > 2 and any(are_coordinates(*pair) for pair in combinations(figured, 2))


def is_a_position(written: str) -> bool:
    """Whether one cell holds both angles."""
    try:
        return len(re.findall(r"\d[.°度]\s*\d", written)) > 1 and _are_angles(*angles.pair(written))
    except ValueError:
        return False


def are_coordinates(one: str, other: str) -> bool:
    """Whether two texts could be a northing and an easting, or two angles."""
    sizes = [figure(each) or 0 for each in (one, other)]
    if any(1e6 <= north < 1e7 and 1e5 <= east < 1e8 for north, east in (sizes, sizes[::-1])):
        return True
    return angles_in(one, other) is not None


def angles_in(one: Any, other: Any) -> tuple[float, float] | None:
    """The degrees in two cells, if they could be a longitude and a latitude, in either order."""
    try:
        found = angles.degrees(one), angles.degrees(other)
    except ValueError:
        return None
    return found if _are_angles(*found) else None


def _are_angles(one: float, other: float) -> bool:
    """In China with two decimals; elsewhere with more decimals than a reading has."""
    low, high = sorted((one, other))
    if 3 <= low <= 54 and 68 <= high <= 136:
        is_fine = (round(low, 3), round(high, 3)) != (low, high)  # The other may lie on a whole degree.
        return bool(is_fine or (low % 1 and high % 1)) and (round(low, 1), round(high, 1)) != (low, high)
    return all(1 < abs(each) <= 180 and round(each, 3) != each for each in (low, high))


def are_alike(rows: Sequence[Row], table: Sequence[Row], numeric: Collection[int]) -> bool:
    """Whether most rows are about as wide as the table's, with figures of the size of its `numeric` columns.

    The order of the columns does not matter.
    """
    wide = [cells for _number, cells in rows if _width(cells) > 1]
    figured = [cells for cells in wide if any(map(_is_a_measure, cells))]
    if not figured or not table or 2 * len(figured) < len(wide):
        return False
    own = [cells for _number, cells in table]
    width = median(map(_width, own))
    if abs(median(map(_width, figured)) - width) > max(1, width / 3):
        return False
    wanted = [size for at, size in _sizes(own).items() if at in numeric]
    offered, matched = sorted(_sizes(figured, counting=False).values()), 0
    for size in sorted(wanted):
        near = [each for each in offered if 1 / _MOST_TIMES_APART <= each / size <= _MOST_TIMES_APART]
        if near:
            offered.remove(near[0])
            matched += 1
    return bool(wanted) and 3 * matched >= 2 * len(wanted)


def _is_a_measure(cell: Any) -> bool:
    """A figure, but not the year or the telephone number on a cover."""
    size = figure(cell)
    return size is not None and size < PHONE_NUMBERS_FROM and not _YEAR.fullmatch(text(cell) or "")


def _width(cells: Sequence[Any]) -> int:
    return sum(text(cell) is not None for cell in cells)


def _sizes(rows: Sequence[Sequence[Any]], counting: bool = True) -> dict[int, float]:
    """The usual size in each column of figures, with or without a first column that counts the rows."""
    sizes = {}
    for at, column in enumerate(zip_longest(*rows)):
        figures = [each for each in map(figure, column) if each is not None]
        counts = at == 0 and figures == list(range(1, len(figures) + 1))
        if 2 * len(figures) > _width(column) and any(figures) and (counting or not counts):
            sizes[at] = median(each for each in figures if each)
    return sizes

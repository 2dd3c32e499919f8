"""Which of the route's lines each listed tower belongs to."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geodesy.places import Places
from ...tables.cells import fold
from .lines import Line
from .towers import NO_LINE, ON_LINE_M

NAMED_ON_LINE_M = 200.0  # A tower that names the line stands on it up to here.
_ROW_TOWERS = 3


class Owners(NamedTuple):
    """For each tower, its line, and its chainage and distance from there: NaN and inf if it is too far."""

    line: np.ndarray
    chainage_m: np.ndarray
    aside_m: np.ndarray


def owners(places: Places, series: np.ndarray, names: Sequence[str | None], lines: Sequence[Line]) -> Owners:
    """By the name that a tower gives, or else by where it stands. `series` indexes the written `names`."""
    by_name = {fold(line.name): index for index, line in enumerate(lines)}
    by_name.update({line.name: index for index, line in enumerate(lines)})
    named = [by_name.get(name, by_name.get(fold(name), NO_LINE)) if name else NO_LINE for name in names]
    owner, points = np.array(named, int)[series], places.xyz.T
    chainage_m, aside_m = np.full(len(owner), np.nan), np.full(len(owner), np.inf)
    for index in set(named) - {NO_LINE}:
        own = np.flatnonzero(owner == index)
        aside_m[own], chainage_m[own] = lines[index].path.beside(points[own], NAMED_ON_LINE_M)

    loose = np.flatnonzero(aside_m > ON_LINE_M)
    # With no name, or that of a line which is somewhere else, only the place can tell.
    by_place = np.array([not name for name in names], bool)[series] | ((owner != NO_LINE) & np.isinf(aside_m))
    in_all = np.bincount(series, minlength=len(names))
    for index, line in enumerate(lines if len(loose) else ()):
        from_line_m, along_m = line.path.beside(points[loose], ON_LINE_M)
        on = from_line_m < aside_m[loose]
        # A name is another for this line, and not that of one that crosses it, if its towers run along it.
        here = np.bincount(series[loose[on]], minlength=len(names))
        on &= by_place[loose] | ((here >= _ROW_TOWERS) | (2 * here > in_all))[series[loose]]
        taken = loose[on]
        owner[taken], chainage_m[taken], aside_m[taken] = index, along_m[on], from_line_m[on]
    return Owners(owner, chainage_m, aside_m)

"""Towers that an edit of the route left behind, and the assumed ones that take their place."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..settings import RadioSettings
from .lines import Line
from .towers import (
    LONGEST_SPAN_M,
    NO_LINE,
    ON_LINE_M,
    RESPOTTED,
    STAND_IN_SPAN_M,
    Towers,
    spotted,
    typical_height_m,
)

_BARE_SPANS = 1.5  # A stretch of so many usual spans lacks a tower.
_LEAST_SPANS = 0.6  # Towers would not have fitted a stretch with less than this for each.


def respotted(
    towers: Towers, aside_m: np.ndarray, series: np.ndarray, lines: Sequence[Line], settings: RadioSettings
) -> tuple[np.ndarray, list[Towers]]:
    """Which towers were left behind, and the new ones. `series` numbers the written line names."""
    stands = aside_m <= ON_LINE_M
    is_left, new = np.zeros(len(stands), bool), []
    for index, line in enumerate(lines):
        standing = stands & (towers.line == index)
        edges_m = np.concatenate([[0], np.sort(towers.chainage_m[standing]), [line.path.length_m]])
        usual_m = _usual_span_m(edges_m[1:-1], settings)
        is_bare = np.diff(edges_m) > _BARE_SPANS * usual_m
        is_off = ~stands & (towers.line == index)
        if is_bare.any():
            is_off |= _between_its_towers(towers, standing, series, edges_m, usual_m)
        if not (is_bare.any() and is_off.any()):
            continue
        off = np.flatnonzero(is_off)
        abeam_m = line.path.beside(towers.places.xyz.T[off])[1]
        # The list may run on beyond the route. Those towers stand, if the route still ends at its own.
        runs_on = ((abeam_m < 1) & ~is_bare[0]) | ((abeam_m > edges_m[-1] - 1) & ~is_bare[-1])
        off, abeam_m = off[~runs_on], abeam_m[~runs_on]
        order = np.argsort(abeam_m, kind="stable")
        added = _in_their_place(towers, off[order], abeam_m[order], edges_m, is_bare, line, settings, usual_m)
        if added:
            is_left[off] = True
            chainages_m, heights_m = map(np.concatenate, zip(*added))
            new.append(Towers.along(lines, index, chainages_m, heights_m, RESPOTTED))
    return is_left, new


def _usual_span_m(chainages_m: np.ndarray, settings: RadioSettings) -> float:
    spans_m = np.diff(chainages_m)
    spans_m = spans_m[(spans_m > ON_LINE_M) & (spans_m < LONGEST_SPAN_M / 2)]
    return float(np.median(spans_m)) if len(spans_m) else settings.span_m or STAND_IN_SPAN_M


def _in_their_place(
    towers: Towers,
    left: np.ndarray,
    abeam_m: np.ndarray,
    edges_m: np.ndarray,
    is_bare: np.ndarray,
    line: Line,
    settings: RadioSettings,
    usual_m: float,
) -> list[tuple[np.ndarray, np.ndarray]]:
    """The chainages and heights for each bare stretch that towers were left beside."""
    added, last = [], len(edges_m) - 2
    for gap in np.flatnonzero(is_bare).tolist():
        from_m, to_m = edges_m[gap : gap + 2]
        beside = left[slice(*np.searchsorted(abeam_m, (from_m - 1, to_m + 1)))]
        if len(beside):
            chainages_m = spotted(line.path, settings.span_m or usual_m, from_m, to_m)
            is_free = ((chainages_m > from_m + ON_LINE_M) | (gap == 0)) & (
                (chainages_m < to_m - ON_LINE_M) | (gap == last)
            )
            height_m = settings.tower_height_m or typical_height_m(towers.height_m[beside])
            added.append((chainages_m[is_free], np.full(is_free.sum(), height_m)))
    return added


def _between_its_towers(
    towers: Towers, standing: np.ndarray, series: np.ndarray, edges_m: np.ndarray, usual_m: float
) -> np.ndarray:
    """Of the towers that do not name the line, those that the list shows to be its own.

    They follow on from its towers, in the list and on the ground, where it has room for that many.
    """
    found = np.zeros(len(series), bool)
    is_loose = towers.line == NO_LINE
    for number in np.intersect1d(series[standing], series[is_loose]):
        rows = np.flatnonzero(series == number)
        steps_m = np.linalg.norm(np.diff(towers.places.xyz[:, rows]), axis=0)
        for first, stop in np.flatnonzero(np.diff(is_loose[rows], prepend=False, append=False)).reshape(
            -1, 2
        ):
            ends = [
                row for row in rows[[at for at in (first - 1, stop) if 0 <= at < len(rows)]] if standing[row]
            ]
            if ends and steps_m[max(first - 1, 0) : stop].max() <= LONGEST_SPAN_M:
                spans = stop - first + len(ends) - 1
                found[rows[first:stop]] = (
                    _room_m(towers.chainage_m[ends], edges_m) >= _LEAST_SPANS * spans * usual_m
                )
    return found


def _room_m(ends_m: np.ndarray, edges_m: np.ndarray) -> float:
    """The bare line between two standing towers, or from the first or last to the line's end."""
    if len(ends_m) == 2:
        return float(np.ptp(ends_m))
    before_m, after_m = edges_m[1] - edges_m[0], edges_m[-1] - edges_m[-2]
    return float(max(before_m * (ends_m[0] == edges_m[1]), after_m * (ends_m[0] == edges_m[-2])))

"""Finding the transects among points, and the line that they cross."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

from ..geodesy.local import LocalFrame
from .spans import Span

TRANSECT_WIDTH_M = 4.0
"""Points within this length of line belong to one transect."""
FEWEST_OFFSETS = 3
_MISFIT_M = 0.5
_NEIGHBOURS, _LEAST_AGREEMENT, _SHARE_IN_ROWS = 8, 0.8, 0.9


def find_transects(along_m: np.ndarray, offset_m: np.ndarray) -> list[np.ndarray]:
    """The indices of each transect's points, in order along the line. Some points may be in none.

    >>> [t.tolist() for t in find_transects(np.array([9, 50, 9, 9.5]), np.array([0, 0, 5, 10]))]
    [[0, 2, 3]]
    """
    left, found = np.argsort(along_m, kind="stable"), []
    while len(left):
        ends = np.searchsorted(along_m[left], along_m[left] + TRANSECT_WIDTH_M, side="right")
        first = int((ends - np.arange(len(left))).argmax())
        fullest = left[first : ends[first]]
        if len(np.unique(offset_m[fullest].round(1))) >= FEWEST_OFFSETS:
            found.append(np.sort(fullest))
        left = np.delete(left, slice(first, ends[first]))
    return sorted(found, key=lambda members: along_m[members[0]])


def fitted_span(name: str, positions: np.ndarray, along_m: np.ndarray, offset_m: np.ndarray) -> Span | None:
    """The span on which points have these coordinates, if there is one. Its length is not the real one."""
    local = LocalFrame(positions[0])
    on_ground, on_span = local.to_xy(positions) @ [1, 1j], along_m - 1j * offset_m
    turn = np.vdot(on_span - on_span.mean(), on_ground - on_ground.mean())
    if not abs(turn) > 0.01:
        return None
    turn /= abs(turn)
    start = on_ground.mean() - turn * on_span.mean()
    if np.abs(start + turn * on_span - on_ground).max() > _MISFIT_M:
        return None
    return _span_from(name, local, start, turn * max(along_m.max(), 1.0))


def span_across_rows(name: str, positions: np.ndarray) -> Span | None:
    """A line at right angles to points that lie in parallel rows, far apart for their spacing."""
    local = LocalFrame(positions[0])
    xy = np.unique(local.to_xy(positions).round(3), axis=0)
    if len(xy) < FEWEST_OFFSETS:
        return None
    points = xy @ [1, 1j]
    neighbours = cKDTree(xy).query(xy, min(len(xy), _NEIGHBOURS + 1))[1]
    spacing_m = float(np.median(np.abs(points[neighbours[:, 1]] - points)))
    # A hand-held receiver's scatter can hide the way to the nearest point, but not to one farther off.
    for neighbour in (neighbours[:, 1], neighbours[:, -1]):
        steps = points[neighbour] - points
        agreement = np.mean((steps / np.abs(steps)) ** 2)  # Squaring makes opposite directions agree.
        if abs(agreement) > _LEAST_AGREEMENT and (ahead := _across_rows(points, agreement, spacing_m)):
            return _span_from(name, local, 0j, 100 * ahead)
    return None


def _across_rows(points: np.ndarray, squared_step: complex, spacing_m: float) -> complex | None:
    """The direction square to the rows, fitted to all of their points from a first guess of it."""
    for _round in range(3):
        ahead = 1j * np.sqrt(squared_step / abs(squared_step))
        turned = points / ahead
        rows = find_transects(turned.real, turned.imag)
        if not rows:
            return None
        squared_step = sum(((points[row] - points[row].mean()) ** 2).sum() for row in rows)
    gaps_m = np.diff([turned.real[row].mean() for row in rows])
    is_in_rows = sum(map(len, rows)) >= _SHARE_IN_ROWS * len(points)
    return ahead if is_in_rows and (gaps_m >= 3 * spacing_m).all() else None


def _span_from(name: str, local: LocalFrame, start: complex, towards: complex) -> Span:
    first, second = local.to_lonlat([(tip.real, tip.imag) for tip in (start, start + towards)])
    return Span(name, tuple(first), tuple(second))

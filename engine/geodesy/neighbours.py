"""Which earth-centred points lie near which, where they are strung out along a line.

scipy's trees do this for any points, but loading them adds a tenth to a call of qgis_process.
"""

from __future__ import annotations

import math
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

# Above the rounding of a distance that is worked out from squares: of the earth's radius, and within a run.
_ROUGHLY_M, _EXACTLY_M = 1.0, 0.02
_ANYWHERE_M, _NOWHERE_M2 = 1e9, 1e30
_LONGEST_STRIP_M = 2e7
_CELLS_AT_ONCE = 60_000
_SKEW = np.array([0.48, 0.6, 0.64])  # No row of towers is likely to be square to this direction.


class Near(NamedTuple):
    """Pairs of indices, in order, and the square of the distance within each."""

    points: np.ndarray
    members: np.ndarray
    squares_m2: np.ndarray


_NONE = Near(np.empty(0, int), np.empty(0, int), np.empty(0))


class Runs:
    """Points in their order along a line, cut into runs that each lie in a ball.

    Another order gives the same answers, more slowly.
    """

    def __init__(self, points: np.ndarray) -> None:
        size = max(math.isqrt(len(points)), 1)
        members = points.take(np.arange(-(-len(points) // size) * size), axis=0, mode="clip")
        members = members.reshape(-1, size, 3)
        self._centres = members[:, size // 2]
        self._offsets = np.ascontiguousarray((members - self._centres[:, None]).swapaxes(1, 2))
        self._squares = np.einsum("ijk,ijk->ik", self._offsets, self._offsets)
        self._radii_m = np.sqrt(self._squares.max(axis=1))
        self._squares.reshape(-1)[len(points) :] = _NOWHERE_M2  # What fills the last run is near nothing.

    def near(self, points: np.ndarray, within_m: ArrayLike, beyond_nearest_m: float = np.inf) -> Near:
        """Pairs of a point and a member that is so near it, and at most so much farther than its nearest.

        >>> line = Runs(np.array([[0.0, 0, 0], [100, 0, 0], [200, 0, 0], [300, 0, 0]]))
        >>> [column.tolist() for column in line.near(np.array([[0, 900, 0], [240, 0, 0]]), 150, 50)]
        [[1, 1], [2, 3], [1600.0, 3600.0]]
        """
        limits_m, found = np.full(len(points), np.minimum(within_m, _ANYWHERE_M)), [_NONE]
        step = _CELLS_AT_ONCE // max(len(self._centres), 1)
        for first in range(0, len(points) if len(self._centres) else 0, step):
            some = self._near(points[first : first + step], limits_m[first : first + step], beyond_nearest_m)
            found.append(some._replace(points=first + some.points))
        return Near(*map(np.concatenate, zip(*found)))

    def _near(self, points: np.ndarray, limits_m: np.ndarray, beyond_nearest_m: float) -> Near:
        """First the runs whose balls come near enough, and then their members."""
        apart_m = _distances_m(self._centres, points)
        widest_m = np.minimum(limits_m, apart_m.min(axis=0) + beyond_nearest_m) + _ROUGHLY_M
        apart_m -= self._radii_m[:, None]
        rows, runs = _where((apart_m <= widest_m).T)
        offsets, limits_m = points.take(rows, axis=0) - self._centres.take(runs, axis=0), limits_m[rows]
        squares = np.einsum("ij,ijk->ik", -2 * offsets, self._offsets.take(runs, axis=0))
        squares += self._squares.take(runs, axis=0)
        squares += np.einsum("ij,ij->i", offsets, offsets)[:, None]
        if beyond_nearest_m < np.inf:
            least_of_run = squares[np.arange(len(rows)), squares.argmin(axis=1)]
            nearest_m = np.sqrt(np.abs(least_of_each(rows, least_of_run)))
            limits_m = np.minimum(limits_m, nearest_m + beyond_nearest_m)
        cells = np.flatnonzero(squares <= np.square(limits_m + _EXACTLY_M)[:, None])
        pairs, size = cells // squares.shape[1], squares.shape[1]
        members = cells + ((runs - np.arange(len(runs))) * size)[pairs]
        return Near(rows[pairs], members, np.abs(squares.take(cells)))


def least_of_each(groups: np.ndarray, values: np.ndarray) -> np.ndarray:
    """For each value, the least in its group. The groups are in order.

    >>> least_of_each(np.array([0, 0, 4]), np.array([7, 5, 9])).tolist()
    [5, 5, 9]
    """
    is_first = np.ones(len(groups), bool)
    is_first[1:] = groups[1:] != groups[:-1]
    return np.minimum.reduceat(values, np.flatnonzero(is_first))[np.cumsum(is_first) - 1]


def close_pairs(points: np.ndarray, within_m: float) -> list[tuple[int, int]]:
    """The indices of each two points that nearly coincide, in order.

    >>> close_pairs(np.array([[0.0, 0, 0], [50, 0, 0], [0, 0.5, 0]]), 1)
    [(0, 2)]
    """
    along_m = np.einsum("ij,j->i", points, _SKEW)
    order, pairs = np.argsort(along_m), list[tuple[int, int]]()
    for step in count(1):
        maybe = np.flatnonzero(along_m[order[step:]] - along_m[order[:-step]] <= within_m)
        if not len(maybe):
            break
        ends = np.sort([order[maybe], order[maybe + step]], axis=0)
        pairs += zip(*ends[:, np.linalg.norm(points[ends[0]] - points[ends[1]], axis=1) <= within_m].tolist())
    return sorted(pairs)


def have_company(points: np.ndarray, others: int, within_m: float) -> bool:
    """Whether each point has so many others near it. Most are settled by the next few along their strip."""
    _least, across, along = points.T[np.argsort([np.ptp(axis) for axis in points.T])]
    points = points.take(np.argsort(across // (within_m / 2) * _LONGEST_STRIP_M + along), axis=0)
    counts = np.zeros(len(points), int)
    for step in range(1, others + 1):
        apart = points[step:] - points[:-step]
        is_near = np.einsum("ij,ij->i", apart, apart) <= within_m**2
        counts[step:] += is_near
        counts[:-step] += is_near
    unsettled = points[counts < others]
    found = Runs(points).near(unsettled, within_m).points if len(unsettled) else _NONE.points
    return bool((np.bincount(found, minlength=len(unsettled)) > others).all())


def _distances_m(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A row for each start."""
    squares = np.einsum("ij,jk->ik", -2 * starts, ends.T.copy())
    squares += np.einsum("ij,ij->i", ends, ends)
    squares += np.einsum("ij,ij->i", starts, starts)[:, None]
    return np.sqrt(np.abs(squares, out=squares), out=squares)


def _where(is_true: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`np.nonzero`, several times as fast."""
    return np.divmod(np.flatnonzero(is_true), is_true.shape[1])

"""Which earth-centred points lie near which, where they are strung out along a line.

scipy's trees answer the same questions for any points, but take half as long to load as a check takes to run.
"""

from __future__ import annotations

import math
from itertools import count

import numpy as np
from numpy.typing import ArrayLike

Pairs = tuple[np.ndarray, np.ndarray]

_ROUNDING_M = 1.0  # Above that of a distance which is worked out from the squares of the earth's radius.
_CELLS_AT_ONCE = 60_000
_SKEW = np.array([0.48, 0.6, 0.64])  # No row of towers is likely to be square to this direction.


class Runs:
    """Points in their order along a line, cut into runs that each lie in a ball.

    Another order gives the same answers, more slowly.
    """

    def __init__(self, points: np.ndarray) -> None:
        self._count, size = len(points), math.isqrt(len(points))
        members = points.take(np.arange(-(-self._count // size) * size), axis=0, mode="clip")
        members = members.reshape(-1, size, 3)
        self._centres = members[:, size // 2]
        self._offsets = np.ascontiguousarray((members - self._centres[:, None]).swapaxes(1, 2))
        self._squares = np.einsum("ijk,ijk->ik", self._offsets, self._offsets)
        self._radii_m = np.sqrt(self._squares.max(axis=1))

    def near(self, points: np.ndarray, within_m: ArrayLike, beyond_nearest_m: float = np.inf) -> Pairs:
        """Pairs of a point and a member that is so near it, and at most so much farther than its nearest.

        They come as two arrays of indices, in order. A pair may be up to a metre too far apart.

        >>> line = Runs(np.array([[0.0, 0, 0], [100, 0, 0], [200, 0, 0], [300, 0, 0]]))
        >>> [indices.tolist() for indices in line.near(np.array([[0, 900, 0], [240, 0, 0]]), 150, 50)]
        [[1, 1], [2, 3]]
        """
        limits_m, step = np.full(len(points), within_m), _CELLS_AT_ONCE // len(self._centres)
        found = [np.empty((2, 0), int)]
        for first in range(0, len(points), step):
            some = slice(first, first + step)
            rows, members = self._near(points[some], limits_m[some], beyond_nearest_m)
            found.append(np.array([first + rows, members])[:, members < self._count])
        rows, members = np.hstack(found)
        return rows, members

    def _near(self, points: np.ndarray, limits_m: np.ndarray, beyond_nearest_m: float) -> Pairs:
        apart_m = _distances_m(self._centres, points)
        limits_m = np.fmin(limits_m, apart_m.min(axis=0) + beyond_nearest_m) + _ROUNDING_M
        rows, runs = _where((apart_m - self._radii_m[:, None] <= limits_m).T)
        offsets = points[rows] - self._centres[runs]
        squares = np.einsum("ij,ijk->ik", -2 * offsets, self._offsets[runs])
        squares += self._squares[runs]
        squares += np.einsum("ij,ij->i", offsets, offsets)[:, None]
        nearest_m = np.sqrt(np.abs(least_of_each(rows, squares.min(axis=1))))
        limits_m = np.minimum(limits_m[rows], nearest_m + beyond_nearest_m + _ROUNDING_M)
        pairs, places = _where(squares <= np.square(limits_m)[:, None])
        return rows[pairs], runs[pairs] * squares.shape[1] + places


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


def surely_have_company(points: np.ndarray, others: int, within_m: float) -> bool:
    """A quick test, true only if each point has so many others near it. It tries those next along an axis."""
    has_company = np.zeros(len(points), bool)
    for axis in np.argsort(-np.ptp(points.T.copy(), axis=1)):
        order = np.argsort(points[:, axis])
        ordered, counts = points[order], np.zeros(len(points), int)
        for step in range(1, others + 1):
            apart = ordered[step:] - ordered[:-step]
            is_near = np.einsum("ij,ij->i", apart, apart) <= within_m**2
            counts[step:] += is_near
            counts[:-step] += is_near
        has_company[order[counts >= others]] = True
        if has_company.all():
            return True
    return False


def _distances_m(starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A row for each start."""
    squares = np.einsum("ij,jk->ik", -2 * starts, ends.T.copy())
    squares += np.einsum("ij,ij->i", ends, ends)
    squares += np.einsum("ij,ij->i", starts, starts)[:, None]
    return np.sqrt(np.abs(squares, out=squares), out=squares)


def _where(is_true: np.ndarray) -> Pairs:
    """`np.nonzero`, several times as fast."""
    return np.divmod(np.flatnonzero(is_true), is_true.shape[1])

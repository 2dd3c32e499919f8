"""The least and the most that Appendix B can give anywhere within a radius of a place.

The sum jumps wherever another tower becomes a line's nearest, so samples cannot vouch for the ground between.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geodesy.places import Places
from ..inputs.tower_field import SAME_DISTANCE_M, TowerField
from ..standard.reradiation import CLOSEST_M, CUT_OFF

_PLACES_AT_ONCE = 64


class Bounds(NamedTuple):
    """For each place: the sum with each line's own cut-off, or with one for all if that is more."""

    least_deg: np.ndarray
    most_deg: np.ndarray
    may_count: np.ndarray
    """Whether any of the marked towers may count, and whether one surely does."""
    must_count: np.ndarray


def bounds(
    field: TowerField, positions: np.ndarray, radius_m: float, antenna_m: float, marked: np.ndarray
) -> Bounds:
    """`marked` is by the index among all towers. Neighbours should follow one another in `positions`."""
    points, found = Places.at(positions).xyz.T, []
    everything = np.arange(len(field.indices))
    for group in np.array_split(points, -(-len(points) // _PLACES_AT_ONCE)):
        around_m = radius_m + 1.01 * np.linalg.norm(group - group[len(group) // 2], axis=1).max()
        around = Terms(field, everything, group[len(group) // 2][None], around_m, antenna_m)
        nearest = Terms(field, np.flatnonzero(around.may_be_nearest[0]), group, radius_m, antenna_m)
        towers = np.flatnonzero(around.may_be_nearest[0] | around.may_reach(nearest.lowest_cut_offs_deg))
        found.append(Terms(field, towers, group, radius_m, antenna_m).bounds(marked[field.indices[towers]]))
    return Bounds(*map(np.concatenate, zip(*found)))


class Terms:
    """Some of a field's towers, with each line's nearest, seen from within a radius of some points."""

    def __init__(
        self, field: TowerField, towers: np.ndarray, points: np.ndarray, radius_m: float, antenna_m: float
    ) -> None:
        self._radius_m = radius_m
        self._places, self._row = field.places.only(towers), field.row[towers]
        self.distances_m = self._places.arcs_from_each_m(points)
        at_1_m_deg = field.at_1_m_deg[towers]
        self._most_deg = at_1_m_deg / np.maximum(self.distances_m - antenna_m - radius_m, CLOSEST_M)
        self._least_deg = at_1_m_deg / np.maximum(self.distances_m - antenna_m + radius_m, CLOSEST_M)
        self.may_be_nearest = np.zeros(self.distances_m.shape, bool)

        by_line = self._nearest_deg(self.distances_m, self._row)
        if field.astray is not None:
            on_line = self._nearest_deg(np.where(field.astray[towers], np.inf, self.distances_m), self._row)
            by_line = np.minimum(by_line, on_line)
        self._cut_offs_deg = [field.cut_offs * by_line]
        if len(field.cut_offs) > 1 or field.astray is not None:
            for_all = CUT_OFF * self._nearest_deg(self.distances_m, np.zeros_like(self._row))
            self._cut_offs_deg.append(np.broadcast_to(for_all, by_line.shape))

    @property
    def lowest_cut_offs_deg(self) -> np.ndarray:
        """Of each row, around any of the points."""
        return np.min([lowest for lowest, _highest in self._cut_offs_deg], axis=(0, 1))

    def may_reach(self, cut_offs_deg: np.ndarray) -> np.ndarray:
        """Which towers may count by the given cut-off of their row, around any of the points."""
        return (self._most_deg >= cut_offs_deg[self._row]).any(axis=0)

    def bounds(self, marked: np.ndarray) -> Bounds:
        may = [self._most_deg >= lowest[:, self._row] for lowest, _highest in self._cut_offs_deg]
        must = [self._least_deg >= highest[:, self._row] for _lowest, highest in self._cut_offs_deg]
        least, most = self._least_deg**2, self._most_deg**2
        return Bounds(
            np.sqrt(np.max([np.einsum("ij,ij->i", least, counted) for counted in must], axis=0)),
            np.sqrt(np.max([np.einsum("ij,ij->i", most, counted) for counted in may], axis=0)),
            may[0][:, marked].any(axis=1),
            must[0][:, marked].any(axis=1),
        )

    def _nearest_deg(self, distances_m: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """The least and the most error of whichever tower is the nearest of its row: shape (2, points, rows).

        Within the radius, the difference between two towers' distances changes by no more than the radius
        times the angle between them.
        """
        starts = np.flatnonzero(np.diff(rows, prepend=-1))
        nearest_m = np.minimum.reduceat(distances_m, starts, axis=1)
        limits_m = np.where(np.isfinite(nearest_m), nearest_m + 2 * self._radius_m + SAME_DISTANCE_M, -1)
        is_close = distances_m <= (limits_m[:, rows] if len(starts) > 1 else limits_m)
        point, tower = np.divmod(np.flatnonzero(is_close), len(rows))
        slot = point, rows[tower]
        beyond_m = distances_m[point, tower] - nearest_m[slot]
        nearest = np.zeros(nearest_m.shape, int)
        nearest[slot[0][beyond_m == 0], slot[1][beyond_m == 0]] = tower[beyond_m == 0]
        offsets = self._places.xyz.take(tower, axis=1) - self._places.xyz.take(nearest[slot], axis=1)
        apart_m = np.sqrt(np.einsum("ij,ij->j", offsets, offsets))
        angles = 1.01 * apart_m / np.maximum(nearest_m[slot] - self._radius_m, 1e-9)
        may = beyond_m <= self._radius_m * angles + SAME_DISTANCE_M
        point, tower = point[may], tower[may]
        self.may_be_nearest[point, tower] = True
        slots = point * nearest_m.shape[1] + rows[tower]
        firsts = np.flatnonzero(np.diff(slots, prepend=-1))
        found_deg = np.full((2, nearest_m.size), np.inf)
        found_deg[0, slots[firsts]] = np.minimum.reduceat(self._least_deg[point, tower], firsts)
        found_deg[1, slots[firsts]] = np.maximum.reduceat(self._most_deg[point, tower], firsts)
        return found_deg.reshape(2, *nearest_m.shape)

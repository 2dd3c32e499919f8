"""Appendix B summed over many lines of towers at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geodesy.footprint import Footprint
from ...geodesy.places import Places
from ..standard.reradiation import CLOSEST_M, CUT_OFF, STEP_HEIGHT_M, tower_error_deg

NO_ROW = -1
"""In place of a tower's row, where its line is not known. B.0.4 never drops such a tower."""

SAME_DISTANCE_M = 0.001
_WORST_AT_1_M_DEG = float(tower_error_deg(STEP_HEIGHT_M, 1))


class ErrorSum(NamedTuple):
    """The towers that count at one station, by their index among all towers.

    `one_cut_off_deg` is what the sum would be if the nearest tower of all set the cut-off for every line.
    Beyond `reach_m`, not even a 50 m tower would count in either.
    """

    towers: np.ndarray
    distances_m: np.ndarray
    errors_deg: np.ndarray
    one_cut_off_deg: float = 0.0
    reach_m: float = np.inf

    @property
    def total_deg(self) -> float:
        return root_sum_square(self.errors_deg)


def root_sum_square(errors_deg: np.ndarray) -> float:
    """Eq. B.0.1."""
    return float(np.sqrt(np.einsum("i,i", errors_deg, errors_deg)))


class TowerField:
    """Towers in `rows`, one for each line. `among` picks those that take part.

    A tower that is `astray` names a line but does not stand on it, so it may not raise that line's cut-off.
    The arrays are in the order of the rows. `indices` lead back to all towers, and `row` indexes `cut_offs`.
    """

    def __init__(
        self, places: Places, heights_m: np.ndarray, rows: np.ndarray, astray: np.ndarray, among: np.ndarray
    ) -> None:
        self.indices = np.flatnonzero(among)[np.argsort(rows[among], kind="stable")]
        self.places = places.only(self.indices)
        self.at_1_m_deg = tower_error_deg(heights_m[self.indices], 1)
        self.astray = astray[self.indices] if astray[self.indices].any() else None
        labels, self._starts, self.row, self._sizes = np.unique(
            rows[self.indices], return_index=True, return_inverse=True, return_counts=True
        )
        self.cut_offs = np.where(labels == NO_ROW, 0, CUT_OFF)

    def sum_at(self, antenna: Footprint) -> ErrorSum:
        """Each line is cut off by its own nearest tower, so that a pole by the station hides no line."""
        if not len(self.indices):
            return ErrorSum(self.indices, np.array([]), np.array([]))
        distances_m = antenna.quick_distances(self.places)
        errors_deg = self.at_1_m_deg / np.maximum(distances_m, CLOSEST_M)
        nearest_m, nearest_deg = self._nearest(distances_m, errors_deg)
        for_all_deg = CUT_OFF * nearest_deg[nearest_m <= nearest_m.min() + SAME_DISTANCE_M].min()
        if self.astray is not None:
            on_line_deg = self._nearest(np.where(self.astray, np.inf, distances_m), errors_deg)[1]
            nearest_deg = np.minimum(nearest_deg, on_line_deg)
        cut_offs_deg = self.cut_offs * nearest_deg
        counted = np.flatnonzero(errors_deg >= self._for_each_tower(cut_offs_deg))
        terms = self.indices.take(counted), distances_m.take(counted), errors_deg.take(counted)
        is_the_same = len(cut_offs_deg) == 1 and cut_offs_deg[0] == for_all_deg
        one_cut_off_deg = root_sum_square(terms[2] if is_the_same else errors_deg[errors_deg >= for_all_deg])
        least_deg = min(cut_offs_deg.min(), for_all_deg)
        return ErrorSum(*terms, one_cut_off_deg, _WORST_AT_1_M_DEG / least_deg if least_deg else np.inf)

    def _for_each_tower(self, by_row: np.ndarray) -> np.ndarray:
        return by_row if len(by_row) == 1 else np.repeat(by_row, self._sizes)

    def _nearest(self, distances_m: np.ndarray, errors_deg: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The distance and error of each row's nearest tower; of several as near, the least error."""
        nearest_m = np.minimum.reduceat(distances_m, self._starts)
        nearest = np.flatnonzero(distances_m <= self._for_each_tower(nearest_m + SAME_DISTANCE_M))
        nearest_deg = np.full(len(nearest_m), np.inf)
        np.minimum.at(nearest_deg, self.row[nearest], errors_deg[nearest])
        return nearest_m, nearest_deg

"""Appendix B summed over many lines of towers at once."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geodesy.footprint import Footprint
from ...geodesy.places import Places
from ..standard.reradiation import CLOSEST_M, CUT_OFF, tower_error_deg

NO_ROW = -1
"""In place of a tower's row, where its line is not known. B.0.4 never drops such a tower."""

SAME_DISTANCE_M = 0.001


class ErrorSum(NamedTuple):
    """The towers that count at one station, by their index among all towers.

    `one_cut_off_deg` is what the sum would be if the nearest tower of all set the cut-off for every line.
    """

    towers: np.ndarray
    distances_m: np.ndarray
    errors_deg: np.ndarray
    one_cut_off_deg: float = 0.0

    @property
    def total_deg(self) -> float:
        return root_sum_square(self.errors_deg)


def root_sum_square(errors_deg: np.ndarray) -> float:
    """Eq. B.0.1."""
    return float(np.sqrt(np.einsum("i,i", errors_deg, errors_deg)))


class TowerField:
    """Towers in `rows`, one for each line. `among` picks those that take part.

    A tower that is `astray` names a line but does not stand on it, so it may not raise that line's cut-off.
    """

    def __init__(
        self, places: Places, heights_m: np.ndarray, rows: np.ndarray, astray: np.ndarray, among: np.ndarray
    ) -> None:
        self._indices = np.flatnonzero(among)[np.argsort(rows[among], kind="stable")]
        self._places = places.only(self._indices)
        self._at_1_m_deg = tower_error_deg(heights_m[self._indices], 1)
        self._astray = astray[self._indices]
        labels, self._starts, self._row, self._sizes = np.unique(
            rows[self._indices], return_index=True, return_inverse=True, return_counts=True
        )
        self._cut_offs = np.where(labels == NO_ROW, 0, CUT_OFF)

    def sum_at(self, antenna: Footprint) -> ErrorSum:
        """Each line is cut off by its own nearest tower, so that a pole by the station hides no line."""
        if not len(self._indices):
            return ErrorSum(self._indices, np.array([]), np.array([]))
        distances_m = antenna.quick_distances(self._places)
        errors_deg = self._at_1_m_deg / np.maximum(distances_m, CLOSEST_M)
        nearest_m, nearest_deg = self._nearest(distances_m, errors_deg)
        for_all_deg = CUT_OFF * nearest_deg[nearest_m <= nearest_m.min() + SAME_DISTANCE_M].min()
        if self._astray.any():
            on_line_deg = self._nearest(np.where(self._astray, np.inf, distances_m), errors_deg)[1]
            nearest_deg = np.minimum(nearest_deg, on_line_deg)
        counted = np.flatnonzero(errors_deg >= np.repeat(self._cut_offs * nearest_deg, self._sizes))
        one_cut_off_deg = root_sum_square(errors_deg[errors_deg >= for_all_deg])
        return ErrorSum(self._indices[counted], distances_m[counted], errors_deg[counted], one_cut_off_deg)

    def _nearest(self, distances_m: np.ndarray, errors_deg: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The distance and error of each row's nearest tower; of several as near, the least error."""
        nearest_m = np.minimum.reduceat(distances_m, self._starts)
        nearest = np.flatnonzero(distances_m <= np.repeat(nearest_m + SAME_DISTANCE_M, self._sizes))
        nearest_deg = np.full(len(nearest_m), np.inf)
        np.minimum.at(nearest_deg, self._row[nearest], errors_deg[nearest])
        return nearest_m, nearest_deg

"""Appendix B summed over many lines of towers at once."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np

from ...geodesy.footprint import Footprint
from ...geodesy.places import Places
from ..standard.reradiation import CLOSEST_M, CUT_OFF, STEP_HEIGHT_M, tower_error_deg

NO_ROW = -1
"""In place of a tower's row, where its line is not known. B.0.4 never drops such a tower."""

SAME_DISTANCE_M = 0.001
_WORST_AT_1_M_DEG = float(tower_error_deg(STEP_HEIGHT_M, 1))


class TowerField:
    """Towers in `rows`, one for each line. `among` picks those that take part.

    A tower that is `astray` names a line but does not stand on it, so it may not raise that line's cut-off.
    The arrays are in the order of the rows. `indices` lead to all towers and `slots` back, and `row` indexes
    `labels` and `cut_offs`.
    """

    def __init__(
        self, places: Places, heights_m: np.ndarray, rows: np.ndarray, astray: np.ndarray, among: np.ndarray
    ) -> None:
        self.indices = np.flatnonzero(among)[np.argsort(rows[among], kind="stable")]
        self.places = places.only(self.indices)
        self.at_1_m_deg = tower_error_deg(heights_m[self.indices], 1)
        self.terms_at_1_m = self.at_1_m_deg**2
        self.astray = astray[self.indices] if astray[self.indices].any() else None
        self.labels, self.starts, self.row, self.sizes = np.unique(
            rows[self.indices], return_index=True, return_inverse=True, return_counts=True
        )
        self.cut_offs = np.where(self.labels == NO_ROW, 0, CUT_OFF)
        self.slots = np.full(len(among), -1)
        self.slots[self.indices] = np.arange(len(self.indices))

    def sum_at(self, antenna: Footprint) -> ErrorSum:
        return ErrorSum(self, antenna.squared_distances(self.places))


class ErrorSum:
    """Appendix B at one station. Each line is cut off by its own nearest tower, so a pole hides no line.

    `one_cut_off_deg` is what the sum would be if the nearest tower of all set the cut-off for every line.
    Beyond `reach_m`, not even a 50 m tower would count in either. The terms are the θi² of eq. B.0.1.
    """

    def __init__(self, field: TowerField, squares_m2: np.ndarray) -> None:
        self._field, self._squares_m2 = field, squares_m2
        is_any_too_close = squares_m2.min(initial=np.inf) < CLOSEST_M**2
        floored_m2 = np.maximum(squares_m2, CLOSEST_M**2) if is_any_too_close else squares_m2
        self._terms = terms = field.terms_at_1_m / floored_m2
        self._counts = np.zeros(0, bool)
        self.by_row_deg: dict[int, float] = {}
        self.total_deg, self.one_cut_off_deg, self.reach_m = 0.0, 0.0, math.inf
        if not len(terms):
            return
        nearest_m, nearest_deg = self._nearest(squares_m2)
        for_all_deg = CUT_OFF * nearest_deg[nearest_m <= nearest_m.min() + SAME_DISTANCE_M].min()
        if field.astray is not None:
            nearest_deg = np.minimum(
                nearest_deg, self._nearest(np.where(field.astray, np.inf, squares_m2))[1]
            )
        cut_offs_deg = field.cut_offs * nearest_deg
        self._counts = terms >= self._for_each_tower(cut_offs_deg**2)
        by_row = np.add.reduceat(terms * self._counts, field.starts)
        self.by_row_deg = dict(zip(field.labels.tolist(), np.sqrt(by_row).tolist()))
        self.total_deg = self.one_cut_off_deg = math.sqrt(by_row.sum())
        if len(by_row) > 1 or cut_offs_deg[0] != for_all_deg:
            self.one_cut_off_deg = math.sqrt(terms[terms >= for_all_deg**2].sum())
        if least_deg := min(*cut_offs_deg.tolist(), for_all_deg):
            self.reach_m = _WORST_AT_1_M_DEG / least_deg

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self._counts))

    @cached_property
    def towers(self) -> np.ndarray:
        """Those that count, by their index among all towers."""
        return self._field.indices[self._counts]

    @cached_property
    def distances_m(self) -> np.ndarray:
        return np.sqrt(self._squares_m2[self._counts])

    @cached_property
    def errors_deg(self) -> np.ndarray:
        return np.sqrt(self._terms[self._counts])

    @property
    def worst(self) -> tuple[int, float, float]:
        """The index, distance and error of the tower with the largest error."""
        at = self._terms.argmax()
        return int(self._field.indices[at]), math.sqrt(self._squares_m2[at]), math.sqrt(self._terms[at])

    def most_at_step_deg(self, towers: np.ndarray) -> float:
        """A quick bound on what some of the towers would add if they were 50 m high: all of them, counted."""
        squares_m2 = self._squares_m2[self._field.slots[towers]]
        return _WORST_AT_1_M_DEG * math.sqrt((1 / np.maximum(squares_m2, CLOSEST_M**2)).sum())

    def counted_of(self, towers: np.ndarray) -> np.ndarray:
        """Those among some towers that count. It is quicker than `towers`, where they are few."""
        if not len(towers):
            return towers
        towers = towers[self._field.slots[towers] >= 0]
        return towers[self._counts[self._field.slots[towers]]]

    def _for_each_tower(self, by_row: np.ndarray) -> np.ndarray:
        return by_row if len(by_row) == 1 else by_row.repeat(self._field.sizes)

    def _nearest(self, squares_m2: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The distance and error of each row's nearest tower; of several as near, the least error."""
        nearest_m = np.sqrt(np.minimum.reduceat(squares_m2, self._field.starts))
        (nearest,) = (squares_m2 <= self._for_each_tower((nearest_m + SAME_DISTANCE_M) ** 2)).nonzero()
        terms = np.minimum.reduceat(self._terms[nearest], nearest.searchsorted(self._field.starts))
        return nearest_m, np.where(nearest_m < np.inf, np.sqrt(terms), np.inf)

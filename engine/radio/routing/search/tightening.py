"""Moving a way's angle points to where it is shortest, and doing without those that do not pay."""

from __future__ import annotations

import warnings
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from scipy.optimize import minimize

from ..limits import RerouteLimits
from .graph import SPARE_DEG, SPARE_M
from .plane import cross
from .walls import Walls

_MERGES_TRIED = 3
_EASED = 1.2  # By how much tightening may ease a turn.
_NUDGE_KM = 1e-6


@dataclass(frozen=True)
class Way:
    points: np.ndarray
    from_m: float
    to_m: float
    headings: tuple[complex, complex]

    def cost_m(self, limits: RerouteLimits) -> float:
        return float(np.abs(np.diff(self.points)).sum()) + limits.angle_cost_m * len(self.points)


def improved(way: Way, walls: Walls, limits: RerouteLimits, zone_radius_m: float) -> Way:
    """Pull a way tight, and merge neighbouring angle points, the closest first, for as long as that pays."""
    room_m = 500 + zone_radius_m / 4
    way = _tightened(way, walls, limits, room_m) or way
    while True:
        closest = 1 + np.argsort(np.abs(np.diff(way.points[1:-1])))[:_MERGES_TRIED]
        merged = filter(None, (_merged(way, at, limits) for at in closest))
        merges = filter(None, (_tightened(each, walls, limits, room_m) for each in merged))
        cheaper = next((merge for merge in merges if merge.cost_m(limits) < way.cost_m(limits)), None)
        if cheaper is None:
            return way
        way = cheaper


def _merged(way: Way, at: int, limits: RerouteLimits) -> Way | None:
    """With one angle point in place of two; None where that plainly cannot pay."""
    before, between, after = np.diff(way.points[at - 1 : at + 3])
    turns = np.angle([between / before, after / between])
    points = np.delete(way.points, at + 1)
    points[at] = way.points[at : at + 2].mean()
    if turns.prod() <= 0:
        return replace(way, points=points)
    if abs(turns.sum()) > _EASED * np.radians(limits.max_deflection_deg) or abs(turns.sum()) > 0.9 * np.pi:
        return None
    points[at] = way.points[at] + before * cross(between, after) / cross(before, after)
    merged = replace(way, points=points)
    return merged if merged.cost_m(limits) < way.cost_m(limits) + limits.angle_cost_m else None


def _tightened(way: Way, walls: Walls, limits: RerouteLimits, room_m: float) -> Way | None:
    """The shortest way with each angle point within `room_m` of where it is; None if the solver finds none.

    The unknowns are how far the inner points move in x and y, in kilometres.
    """
    if len(way.points) < 3:
        return None
    legs, edges = walls.within(way.points[:-1], way.points[1:], 1.5 * room_m)
    is_turn = np.array([way.headings[0] != 0, *[True] * (len(way.points) - 2), way.headings[1] != 0])
    count, sharpest = 2 * len(way.points) - 4, np.radians(limits.max_deflection_deg - SPARE_DEG)
    nudged = np.tile(way.points, (count + 1, 1))
    nudged[1:, 1:-1] += 1000 * _NUDGE_KM * np.eye(count).view(complex)

    def measures(candidates: np.ndarray) -> np.ndarray:
        """The length, and then by how much each rule is met, in kilometres and radians."""
        starts, ends = candidates[:, :-1], candidates[:, 1:]
        steps = np.empty((len(candidates), len(way.points) + 1), complex)
        steps[:, 0], steps[:, 1:-1], steps[:, -1] = way.headings[0], ends - starts, way.headings[1]
        lengths_m = np.abs(steps[:, 1:-1])
        turns = np.abs(np.angle(steps[:, 1:] * steps[:, :-1].conj()))[:, is_turn]
        metres = [lengths_m.sum(axis=1)[:, None], walls.gaps_m(starts[:, legs], ends[:, legs], edges)]
        return np.hstack([np.hstack([*metres, lengths_m - limits.min_leg_m]) / 1000, sharpest - turns])

    @lru_cache(maxsize=1)
    def solved(unknowns: bytes) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The points, their measures, and the slopes of those by finite differences."""
        candidates = nudged.copy()
        candidates[:, 1:-1] += 1000 * np.frombuffer(unknowns, complex)
        values = measures(candidates)
        return candidates[0], values[0], np.ascontiguousarray((values[1:] - values[0]).T) / _NUDGE_KM

    with warnings.catch_warnings():
        # SLSQP reports each step that it clips to the bounds.
        warnings.simplefilter("ignore", RuntimeWarning)
        best_km = minimize(
            lambda x: solved(x.tobytes())[1][0],
            np.zeros(count),
            jac=lambda x: solved(x.tobytes())[2][0].copy(),
            method="SLSQP",
            bounds=[(-room_m / 1000, room_m / 1000)] * count,
            constraints={
                "type": "ineq",
                "fun": lambda x: solved(x.tobytes())[1][1:] - SPARE_M / 1000,
                "jac": lambda x: solved(x.tobytes())[2][1:],
            },
            options={"maxiter": 30, "ftol": 5e-6},
        ).x
    points, values, _slopes = solved(best_km.tobytes())
    return replace(way, points=points) if values.min() >= 0 else None

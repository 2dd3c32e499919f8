"""Moving a way's angle points to where it is shortest, and doing without those that do not pay."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace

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

    The unknowns are the inner points' x and y in kilometres, one candidate to a row.
    """
    if len(way.points) < 3:
        return None
    legs, edges = walls.within(way.points[:-1], way.points[1:], 1.5 * room_m)
    is_turn = np.array([way.headings[0] != 0, *[True] * (len(way.points) - 2), way.headings[1] != 0])

    def points(rows_km: np.ndarray) -> np.ndarray:
        candidates = np.tile(way.points, (len(rows_km), 1))
        candidates[:, 1:-1] = 1000 * rows_km.view(complex)
        return candidates

    def lengths_km(rows_km: np.ndarray) -> np.ndarray:
        return np.abs(np.diff(points(rows_km))).sum(axis=1) / 1000

    def slacks(rows_km: np.ndarray) -> np.ndarray:
        """By how much each rule is met, in kilometres and radians."""
        candidates = points(rows_km)
        clear_m = walls.gaps_m(candidates[:, legs], candidates[:, legs + 1], edges)
        steps = np.diff(candidates)
        bearings = np.diff(
            np.angle(steps), prepend=np.angle(way.headings[0]), append=np.angle(way.headings[1])
        )
        turns = np.abs((bearings[:, is_turn] + np.pi) % (2 * np.pi) - np.pi)
        return np.hstack(
            [
                clear_m / 1000,
                (np.abs(steps) - limits.min_leg_m) / 1000,
                np.radians(limits.max_deflection_deg - SPARE_DEG) - turns,
            ]
        )

    first_km = way.points[1:-1].copy().view(float) / 1000
    with warnings.catch_warnings():
        # SLSQP reports each step that it clips to the bounds.
        warnings.simplefilter("ignore", RuntimeWarning)
        best_km = minimize(
            lambda x: lengths_km(x[None])[0],
            first_km,
            jac=lambda x: _slopes(lengths_km, x),
            method="SLSQP",
            bounds=np.add.outer(first_km, [-room_m / 1000, room_m / 1000]),
            constraints={
                "type": "ineq",
                "fun": lambda x: slacks(x[None])[0] - SPARE_M / 1000,
                "jac": lambda x: _slopes(slacks, x),
            },
            options={"maxiter": 40, "ftol": 1e-6},
        ).x[None]
    return replace(way, points=points(best_km)[0]) if slacks(best_km).min() >= 0 else None


def _slopes(function: Callable[[np.ndarray], np.ndarray], x: np.ndarray) -> np.ndarray:
    """Finite differences, in one call of a function that takes many rows."""
    values = function(np.vstack([x, x + _NUDGE_KM * np.eye(len(x))]))
    return np.ascontiguousarray((values[1:] - values[0]).T) / _NUDGE_KM

"""The cheapest way round obstacles in the plane, with a limit on turns and on short legs.

A visibility graph finds which way to go and where to leave and rejoin the route. Its angle points
are coarse, so they are then moved to where the way is shortest.
"""

from __future__ import annotations

import heapq
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.sparse.csgraph import dijkstra

from .limits import RerouteLimits
from .plane import Obstacle, Walls, dot

_MOST_WAYPOINTS = 500
_MOST_STEPS = 5000
_MOST_ROUNDS = 25
_SPARE_DEG, _SPARE_M = 0.02, 0.02  # For rounding, and for the frame's distortion of angles.


class Anchors(NamedTuple):
    """Places to leave the route, or to rejoin it. The heading is the route's there, or 0 at its ends."""

    points: np.ndarray
    headings: np.ndarray
    costs_m: np.ndarray
    chainages_m: np.ndarray

    def only(self, which: np.ndarray) -> Anchors:
        return Anchors(*(column[which] for column in self))


@dataclass(frozen=True)
class Way:
    points: np.ndarray
    from_m: float
    to_m: float
    headings: tuple[complex, complex]

    def cost_m(self, limits: RerouteLimits) -> float:
        return float(np.abs(np.diff(self.points)).sum()) + limits.angle_cost_m * len(self.points)


class Search:
    """Obstacles enter the graph only once a way has run into them, so the far ones cost nothing.

    They are known out to `extent_m` from the origin, and no way goes farther.
    """

    def __init__(
        self, obstacles: Sequence[Obstacle], first: Sequence[Obstacle], limits: RerouteLimits, extent_m: float
    ) -> None:
        self.walls, self.met, self.limits, self.extent_m = Walls(obstacles), list(first), limits, extent_m

    def best_way(self, starts: Anchors, ends: Anchors, spare_points: np.ndarray) -> Way | None:
        """None if there is none; `met` then holds what was in the way."""
        for _round in range(_MOST_ROUNDS):
            way = self._through_graph(starts, ends, spare_points)
            if way is None:
                return None
            # Legs are tested against outlines, so a way that lies wholly inside an area needs its own test.
            inside = [o for o in self.walls.obstacles if o.shape.area and o.covers(way.points[:1])[0]]
            hit = [o for o in dict.fromkeys([*self.walls.hit_by(way.points), *inside]) if o not in self.met]
            if not hit:
                return self._improved(way)
            self.met += hit
        return None

    def _through_graph(self, starts: Anchors, ends: Anchors, spare_points: np.ndarray) -> Way | None:
        starts, ends = (anchors.only(self._are_free(anchors.points)) for anchors in (starts, ends))
        if not (len(starts.points) and len(ends.points)):
            return None
        waypoints = np.concatenate([spare_points, *(o.waypoints(self.limits.min_leg_m) for o in self.met)])
        waypoints = waypoints[self._are_free(waypoints) & (np.abs(waypoints) < self.extent_m)]
        if len(waypoints) > _MOST_WAYPOINTS:
            waypoints = waypoints[np.linspace(0, len(waypoints) - 1, _MOST_WAYPOINTS).astype(int)]
        graph = _Graph(starts, waypoints, ends, Walls(self.met), self.limits)
        nodes = graph.cheapest_path()
        if nodes is None:
            return None
        start, end = nodes[0], nodes[-1] - len(graph.points)
        headings = starts.headings[start], ends.headings[end]
        return Way(
            graph.points[nodes], float(starts.chainages_m[start]), float(ends.chainages_m[end]), headings
        )

    def _are_free(self, points: np.ndarray) -> np.ndarray:
        free = np.ones(len(points), bool)
        for obstacle in self.met:
            free[free] = ~obstacle.covers(points[free])
        return free

    def _improved(self, way: Way) -> Way:
        """Pull the way tight, and merge angle points for as long as that pays."""
        way = self._tightened(way) or way
        while len(way.points) > 3:
            merges = [self._tightened(_merged(way, at)) for at in range(1, len(way.points) - 2)]
            best = min([way, *filter(None, merges)], key=lambda candidate: candidate.cost_m(self.limits))
            if best is way:
                break
            way = best
        return way

    def _tightened(self, way: Way) -> Way | None:
        """The shortest way with as many angle points, near the one given; None if the solver finds none."""
        if len(way.points) < 3:
            return None
        room_m = 500 + 0.25 * max((obstacle.radius_m for obstacle in self.met), default=0)
        near = np.flatnonzero((self.walls.clearances(way.points, slice(None)) < 1.5 * room_m).any(axis=0))

        def points(inner_km: np.ndarray) -> np.ndarray:
            return np.concatenate(
                [way.points[:1], 1000 * (inner_km[::2] + 1j * inner_km[1::2]), way.points[-1:]]
            )

        def slacks(inner_km: np.ndarray) -> np.ndarray:
            return self._slacks(replace(way, points=points(inner_km)), near)

        first_km = way.points[1:-1].copy().view(float) / 1000
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore", RuntimeWarning
            )  # SLSQP reports each step that it clips to the bounds.
            solution = minimize(
                lambda inner_km: np.abs(np.diff(points(inner_km))).sum() / 1000,
                first_km,
                method="SLSQP",
                bounds=np.add.outer(first_km, [-room_m / 1000, room_m / 1000]),
                constraints={"type": "ineq", "fun": lambda inner_km: slacks(inner_km) - _SPARE_M / 1000},
                options={"maxiter": 40, "ftol": 1e-6},
            )
        return replace(way, points=points(solution.x)) if slacks(solution.x).min() >= 0 else None

    def _slacks(self, way: Way, edges: np.ndarray) -> np.ndarray:
        """By how much each rule is met, in kilometres and radians."""
        legs = np.diff(way.points)
        directions = np.concatenate([way.headings[:1], legs, way.headings[1:]])
        turns = (directions[1:] * directions[:-1].conj())[directions[1:] * directions[:-1] != 0]
        return np.concatenate(
            [
                self.walls.clearances(way.points, edges).ravel() / 1000,
                (np.abs(legs) - self.limits.min_leg_m) / 1000,
                np.radians(self.limits.max_deflection_deg - _SPARE_DEG) - np.abs(np.angle(turns)),
            ]
        )


def _merged(way: Way, at: int) -> Way:
    """With one angle point in place of two neighbours."""
    points = np.delete(way.points, at + 1)
    points[at] = way.points[at : at + 2].mean()
    return replace(way, points=points)


class _Graph:
    """Nodes are the starts, then the waypoints, then the ends. `costs_m` is inf where there is no leg."""

    def __init__(
        self, starts: Anchors, waypoints: np.ndarray, ends: Anchors, walls: Walls, limits: RerouteLimits
    ) -> None:
        self.points = np.concatenate([starts.points, waypoints, ends.points])
        self.start_costs_m = starts.costs_m
        self.first_end = first_end = len(self.points) - len(ends.points)
        first_waypoint = len(starts.points)
        self.least_cosine = np.cos(np.radians(limits.max_deflection_deg - _SPARE_DEG))

        legs = self.points - self.points[:, None]
        lengths_m = np.abs(legs)
        self.directions = legs / np.maximum(lengths_m, 1e-9)
        allowed = np.triu(lengths_m >= max(limits.min_leg_m, 1) + _SPARE_M)
        tails, heads = np.nonzero(allowed)
        allowed[tails, heads] = walls.open_legs(self.points[tails], self.points[heads])
        allowed |= allowed.T
        allowed[:, :first_waypoint] = allowed[first_end:] = False
        allowed[:first_waypoint] &= self._may_turn(starts.headings[:, None], self.directions[:first_waypoint])
        allowed[:, first_end:] &= self._may_turn(ends.headings, self.directions[:, first_end:])
        arrival_m = np.concatenate([np.full(first_end, limits.angle_cost_m), ends.costs_m])
        self.costs_m = np.where(allowed, lengths_m + arrival_m, np.inf)

    def _may_turn(self, heading: np.ndarray, directions: np.ndarray) -> np.ndarray:
        return (heading == 0) | (dot(heading, directions) >= self.least_cosine)

    def cheapest_path(self) -> list[int] | None:
        """A* over legs, since a turn depends on the leg before. Its estimate is the cost with turns ignored."""
        ends = np.arange(self.first_end, len(self.points))
        remaining_m = dijkstra(self.costs_m.T.copy(), indices=ends, min_only=True)
        best_m = np.full(self.costs_m.shape, np.inf)
        queue = [(cost + remaining_m[node], cost, [node]) for node, cost in enumerate(self.start_costs_m)]
        heapq.heapify(queue)
        for _step in range(_MOST_STEPS):
            if not queue:
                break
            _estimate, spent_m, path = heapq.heappop(queue)
            node = path[-1]
            if node >= self.first_end:
                return path
            totals_m = spent_m + self.costs_m[node]
            better = (totals_m < best_m[node]) & np.isfinite(remaining_m)
            if len(path) > 1:
                better &= self._may_turn(self.directions[path[-2], node], self.directions[node])
            for head in np.flatnonzero(better).tolist():
                best_m[node, head] = totals_m[head]
                heapq.heappush(queue, (totals_m[head] + remaining_m[head], totals_m[head], [*path, head]))
        return None

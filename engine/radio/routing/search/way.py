"""The cheapest way round obstacles in the plane, with a limit on turns and on short legs.

A visibility graph finds which way to go and where to leave and rejoin the route. Its angle points
are coarse, so they are then moved to where the way is shortest.
"""

from __future__ import annotations

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse.csgraph import dijkstra

from ..limits import RerouteLimits
from .plane import Obstacle, Walls, dot
from .tightening import SPARE_DEG, SPARE_M, Way, improved

_MOST_WAYPOINTS = 500
_MOST_STEPS = 5000
_MOST_ROUNDS = 25


class Anchors(NamedTuple):
    """Places to leave the route, or to rejoin it. The heading is the route's there, or 0 at its ends."""

    points: np.ndarray
    headings: np.ndarray
    costs_m: np.ndarray
    chainages_m: np.ndarray

    def only(self, which: np.ndarray) -> Anchors:
        return Anchors(*(column[which] for column in self))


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
                return improved(way, self.walls, self.limits, max((o.radius_m for o in self.met), default=0))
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


class _Graph:
    """Nodes are the starts, then the waypoints, then the ends. `costs_m` is inf where there is no leg."""

    def __init__(
        self, starts: Anchors, waypoints: np.ndarray, ends: Anchors, walls: Walls, limits: RerouteLimits
    ) -> None:
        self.points = np.concatenate([starts.points, waypoints, ends.points])
        self.start_costs_m = starts.costs_m
        self.first_end = first_end = len(self.points) - len(ends.points)
        first_waypoint = len(starts.points)
        self.least_cosine = np.cos(np.radians(limits.max_deflection_deg - SPARE_DEG))

        legs = self.points - self.points[:, None]
        lengths_m = np.abs(legs)
        self.directions = legs / np.maximum(lengths_m, 1e-9)
        allowed = np.triu(lengths_m >= max(limits.min_leg_m, 1) + SPARE_M)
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
        """A* over legs, since a turn depends on the leg before. Its estimate ignores turns."""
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

"""The cheapest way over a window's ground, with a limit on turns and on short legs.

Detours and whole routes are both found here. Candidate angle points come from the corners of the
obstacles and, where the land has costs or the obstacles are many, from a guide over coarse cells.
The graph of legs between them gives a way, whose points are then moved to where it is cheapest.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..limits import RerouteLimits
from .graph import Anchors, Graph
from .ground import Ground
from .guide import Factors, Guide
from .plane import Obstacle
from .settling import settled
from .tightening import Way, improved
from .walls import Walls

_MOST_CORNERS = 400
_MOST_ROUNDS = 25
_SHORT = 0.15  # Of the span of all points.
_CANDIDATES = 450
# Tried in turn: a guide's cells, whether it is wary, and how much dearer than the best its corridor may be.
_GUIDES = ((40_000, False, 0.12), (40_000, True, 0.4), (500_000, True, 1.0))


class Search:
    """`met` holds the obstacles that were in the way, beginning with `first`, and `guide` the last guide.

    With more `tries`, the best parts of several ways are joined. `factors` steer the way off some ground.
    """

    def __init__(
        self,
        ground: Ground,
        limits: RerouteLimits,
        first: Sequence[Obstacle] = (),
        tries: int = 1,
        factors: Factors | None = None,
    ) -> None:
        self.ground, self.limits, self.met = ground, limits, list(first)
        self._tries, self._factors = tries, factors
        self.guide: Guide | None = None

    def best_way(self, starts: Anchors, ends: Anchors, spare_points: np.ndarray) -> Way | None:
        """None if there is none. `spare_points` are further places to turn."""
        if not self.ground.is_bare or self._factors:
            return self._guided(starts, ends, spare_points)
        walls = self.ground.walls
        # An obstacle enters the graph only once a way has run into it, so the far ones cost nothing.
        for _round in range(_MOST_ROUNDS):
            near = replace(self.ground, walls=Walls(self.met))
            corners = self._corners(near)
            if len(corners) > _MOST_CORNERS:
                break
            way = self._through(near, starts, np.concatenate([spare_points, corners]), ends)
            if way is None:
                return None
            hit = [
                each
                for each in (*walls.hit_by(way.points), *walls.around(way.points[0]))
                if each not in self.met
            ]
            if not hit:
                return improved(way, walls, self.limits, max((each.radius_m for each in self.met), default=0))
            self.met += dict.fromkeys(hit)
        return self._guided(starts, ends, spare_points)

    def corridor(self, starts: Anchors, ends: Anchors) -> Guide:
        """The guide, which bare ground may have done without."""
        return self.guide or Guide(self.ground, starts, ends, _GUIDES[0][0])

    def _guided(self, starts: Anchors, ends: Anchors, spare_points: np.ndarray) -> Way | None:
        starts, ends = (_usable(each, self.ground) for each in (starts, ends))
        if not (len(starts.points) and len(ends.points)):
            return None
        for cells, is_wary, most_excess in _GUIDES:
            self.guide = Guide(self.ground, starts, ends, cells, is_wary, self._factors)
            if math.isinf(self.guide.least_m):
                return None
            if way := self._in_corridor(self.guide, most_excess, starts, ends, spare_points):
                return way
        return None

    def _in_corridor(
        self, guide: Guide, most_excess: float, starts: Anchors, ends: Anchors, spare_points: np.ndarray
    ) -> Way | None:
        corners = self._corners(self.ground)
        corners = corners[guide.excess_at(corners) <= most_excess]
        ways, fixed = [], np.concatenate([spare_points, corners[:: 1 + len(corners) // _MOST_CORNERS]])
        for attempt in range(self._tries):
            points = np.concatenate([fixed, guide.candidates(_CANDIDATES, most_excess, attempt)])
            if way := self._through(self.ground, starts, points, ends):
                ways.append(settled(way, self.ground, self.limits, 3 * guide.cell_m))
        if len(ways) < 2:
            return next(iter(ways), None)
        joined = self._through(self.ground, starts, np.concatenate([way.points[1:-1] for way in ways]), ends)
        return settled(joined or ways[0], self.ground, self.limits, guide.cell_m)

    def _corners(self, ground: Ground) -> np.ndarray:
        obstacles = ground.walls.obstacles
        small_m = (
            max((each.radius_m for each in obstacles), default=0) / 2 if len(obstacles) < 8 else math.inf
        )
        corners = [each.waypoints(self.limits.min_leg_m, few=each.radius_m < small_m) for each in obstacles]
        points = np.concatenate([np.empty(0, complex), *corners])
        points = points[np.abs(points) < ground.extent_m]
        return points[ground.walls.open_legs(points, points)]

    def _through(self, ground: Ground, starts: Anchors, waypoints: np.ndarray, ends: Anchors) -> Way | None:
        starts, ends = _usable(starts, ground), _usable(ends, ground)
        if not (len(starts.points) and len(ends.points)):
            return None

        def leg_costs(points: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
            costs_m = ground.leg_costs(points, tails, heads)
            if self._factors is None:
                return costs_m
            shares = np.linspace(0.1, 0.9, 5)[:, None]
            return costs_m * self._factors(points[tails] + shares * (points[heads] - points[tails])).mean(
                axis=0
            )

        waypoints = waypoints[ground.bears_towers(waypoints)]
        graph = Graph(starts, waypoints, ends, leg_costs, self.limits, _pairs(starts, waypoints, ends))
        if (nodes := graph.cheapest_path()) is None:
            return None
        start, end = nodes[0], nodes[-1] - len(graph.points)
        headings = starts.headings[start], ends.headings[end]
        return Way(
            graph.points[nodes], float(starts.chainages_m[start]), float(ends.chainages_m[end]), headings
        )


def _pairs(starts: Anchors, waypoints: np.ndarray, ends: Anchors) -> np.ndarray | None:
    """Among many waypoints, all short legs are tried, but of long ones only a sample."""
    if len(waypoints) <= _MOST_CORNERS:
        return None
    points = np.concatenate([starts.points, waypoints, ends.points])
    lengths_m = np.abs(points - points[:, None])
    pairs = (
        lengths_m**2 * np.random.default_rng(0).uniform(size=lengths_m.shape)
        < (_SHORT * lengths_m.max()) ** 2
    )
    pairs[: len(starts.points)] = pairs[:, -len(ends.points) :] = True
    return pairs


def _usable(anchors: Anchors, ground: Ground) -> Anchors:
    """Those outside the obstacles. Legs are tested against outlines, so one wholly in an area would pass."""
    free = ground.walls.open_legs(anchors.points, anchors.points)
    for obstacle in ground.walls.areas:
        free[free] = ~obstacle.covers(anchors.points[free])
    return anchors.only(free)

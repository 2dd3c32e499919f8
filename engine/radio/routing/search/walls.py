"""Testing many legs against many edges at once."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from .plane import Obstacle, cross, dot, offset_from_segment, ragged, separation

_BUNCH, _BUNCH_M = 12, 2000.0
_LEGS_AT_ONCE = 1500
_FEW_BUNCHES = 12
_FEW_PAIRS = 3000  # Up to so many, testing each is quicker than an index.


class Segments:
    """Finds the segments that come near legs. Those that run on from one another are tested in bunches."""

    def __init__(self, edges: np.ndarray, radii_m: np.ndarray) -> None:
        runs_on = np.append(False, edges[1:, 0] == edges[:-1, 1])[: len(edges)]
        along = np.cumsum(np.maximum(np.abs(edges[:, 1] - edges[:, 0]) / _BUNCH_M, 1 / _BUNCH)).astype(int)
        self._firsts = np.flatnonzero(~runs_on | (np.diff(along, prepend=-1) > 0))
        self._counts = np.diff(self._firsts, append=len(edges))
        self._centres = (edges[self._firsts, 0] + edges[self._firsts + self._counts - 1, 1]) / 2
        reaches_m = np.abs(edges - self._centres.repeat(self._counts)[:, None]).max(axis=1) + radii_m
        self._reaches_m = np.maximum.reduceat(reaches_m, self._firsts) + 0.1 if len(edges) else reaches_m

    def near(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of a leg and a segment, among which are all that come within the segment's radius."""
        middles, halves_m = (starts + ends) / 2, np.abs(ends - starts) / 2
        directions = np.where(halves_m > 0, ends - middles, 1) / np.where(halves_m > 0, halves_m, 1)
        lines = np.column_stack([-directions.imag, directions.real, -cross(directions, middles)])
        centres = np.vstack([self._centres.real, self._centres.imag, np.ones(len(self._centres))])
        found = [np.empty((2, 0), int)]
        for legs, bunches in self._neighbourhoods(middles, halves_m):
            is_beside = np.abs(lines[legs] @ centres[:, bunches]) <= self._reaches_m[bunches]
            leg, bunch = np.divmod(np.flatnonzero(is_beside), len(bunches))
            leg, bunch = legs[leg], bunches[bunch]
            beyond_m = np.abs(dot(directions[leg], self._centres[bunch] - middles[leg])) - halves_m[leg]
            found.append(np.stack([leg, bunch])[:, beyond_m <= self._reaches_m[bunch]])
        leg, bunch = np.hstack(found)
        pair, member = ragged(self._counts[bunch])
        return leg[pair], self._firsts[bunch][pair] + member

    def _neighbourhoods(
        self, middles: np.ndarray, halves_m: np.ndarray
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Legs that lie close together, with the bunches that any of them could reach."""
        everything, pending = np.arange(len(self._centres)), [np.arange(len(middles))] if len(middles) else []
        while pending:
            legs = pending.pop()
            own, own_m = middles[legs], halves_m[legs]
            reach_m = (np.abs(own - (centre := own.mean())) + own_m).max()
            bunches = everything[np.abs(self._centres - centre) <= reach_m + self._reaches_m]
            if len(legs) > _LEGS_AT_ONCE and len(bunches) > _FEW_BUNCHES:
                widest = max((own.real, own.imag, own_m), key=np.ptp)
                order = widest.argpartition(len(legs) // 2)
                pending += np.array_split(legs[order], 2)
            elif len(bunches):
                yield legs, bunches


class Walls:
    """The edges of several obstacles, for testing legs against them all at once."""

    def __init__(self, obstacles: Sequence[Obstacle]) -> None:
        self.obstacles = list(obstacles)
        self._owners = np.repeat(np.arange(len(obstacles)), [len(obstacle.edges) for obstacle in obstacles])
        self.edges = np.vstack([np.empty((0, 2), complex), *(obstacle.edges for obstacle in obstacles)])
        self.radii_m = np.array([obstacle.radius_m for obstacle in obstacles])[self._owners]
        self.areas = [obstacle for obstacle in obstacles if obstacle.rings]
        along = self.edges[:, 1] - self.edges[:, 0]
        self._directions = along / np.maximum(np.abs(along), 1e-12)

    @cached_property
    def _index(self) -> Segments:
        return Segments(self.edges, self.radii_m)

    def gaps_m(self, starts: np.ndarray, ends: np.ndarray, edges: np.ndarray) -> np.ndarray:
        """The room left between legs and the edges of the given indices, pair by pair along the last axis."""
        first, last = self.edges[edges].T
        gaps_m, lines = np.abs(offset_from_segment(first, starts, ends)), first != last
        if lines.any():
            gaps_m[..., lines] = separation(starts[..., lines], ends[..., lines], first[lines], last[lines])
        return gaps_m - self.radii_m[edges]

    def within(
        self, starts: np.ndarray, ends: np.ndarray, room_m: float = 0
    ) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of a leg and an edge that leave less than so much room between them."""
        if len(starts) * len(self.edges) <= _FEW_PAIRS:
            leg, edge = np.indices((len(starts), len(self.edges))).reshape(2, -1)
        else:
            index = Segments(self.edges, self.radii_m + room_m) if room_m else self._index
            leg, edge = index.near(starts, ends)
        if self._directions.any():
            # A leg that keeps to one side of an edge's line needs no closer look.
            first, along = self.edges[edge, 0], self._directions[edge]
            sides_m = [cross(along, tips[leg] - first) for tips in (starts, ends)]
            reach_m = self.radii_m[edge] + room_m
            may_meet = (np.minimum(*sides_m) <= reach_m) & (np.maximum(*sides_m) >= -reach_m)
            leg, edge = leg[may_meet], edge[may_meet]
        is_close = self.gaps_m(starts[leg], ends[leg], edge) < room_m
        return leg[is_close], edge[is_close]

    def hit_by(self, points: np.ndarray) -> list[Obstacle]:
        _legs, edges = self.within(points[:-1], points[1:])
        return [self.obstacles[owner] for owner in np.unique(self._owners[edges])]

    def near(self, points: np.ndarray, room_m: float) -> list[Obstacle]:
        """Those whose edges leave less than so much room to any of the points."""
        return [
            self.obstacles[owner] for owner in np.unique(self._owners[self.within(points, points, room_m)[1]])
        ]

    def around(self, point: complex) -> list[Obstacle]:
        return [area for area in self.areas if area.covers(np.array([point]))[0]]

    def open_legs(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        is_open = np.ones(len(starts), bool)
        if self.obstacles:
            is_open[self.within(starts, ends)[0]] = False
        return is_open

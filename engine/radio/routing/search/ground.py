"""All that a leg in one window must avoid, or pay for."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .plane import cross, offset_from_segment, ragged
from .surface import Surface
from .walls import Segments, Walls

_SPARE_DEG = 0.05
_BESIDE_A_TRACK_M = 30.0  # No angle tower stands nearer to what the line crosses.


@dataclass(frozen=True, eq=False)
class Tracks:
    """The segments of things to be crossed, shape (n, 2), each with a cost, a least angle and a name."""

    edges: np.ndarray
    costs_m: np.ndarray
    least_angles_deg: np.ndarray
    names: np.ndarray

    def crossed(self, starts: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each crossing: the leg, the segment, and the angle between them."""
        leg, edge = self._index.near(starts, ends)
        a, b, (c, d) = starts[leg], ends[leg], self.edges[edge].T
        # A point on a line counts as lying to its right, so that a crossing at a vertex counts once.
        meet = ((cross(b - a, c - a) > 0) != (cross(b - a, d - a) > 0)) & (
            (cross(d - c, a - c) > 0) != (cross(d - c, b - c) > 0)
        )
        turns_deg = np.abs(np.angle((b - a)[meet] / (d - c)[meet], deg=True))
        return leg[meet], edge[meet], np.minimum(turns_deg, 180 - turns_deg)

    def tolls_m(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """What each leg's crossings cost; inf if one is too oblique."""
        leg, edge, angles_deg = self.crossed(starts, ends)
        least_deg = np.minimum(self.least_angles_deg[edge] + _SPARE_DEG, 89)
        return np.bincount(leg, np.where(angles_deg < least_deg, np.inf, self.costs_m[edge]), len(starts))

    def near(self, points: np.ndarray, room_m: float) -> tuple[np.ndarray, np.ndarray]:
        """The pairs of a point and a segment that are less than so far apart."""
        point, edge = Segments(self.edges, np.full(len(self.edges), room_m)).near(points, points)
        is_close = np.abs(offset_from_segment(points[point], *self.edges[edge].T)) < room_m
        return point[is_close], edge[is_close]

    def samples(self, step_m: float) -> tuple[np.ndarray, np.ndarray]:
        """Points along them all, with their costs."""
        start, span = self.edges[:, 0], self.edges[:, 1] - self.edges[:, 0]
        counts = np.ceil(np.abs(span) / step_m).astype(int)
        edge, step = ragged(counts)
        return start[edge] + span[edge] * step / counts[edge], self.costs_m[edge]

    @cached_property
    def _index(self) -> Segments:
        return Segments(self.edges, np.zeros(len(self.edges)))


@dataclass(frozen=True, eq=False)
class Ground:
    """It is known out to `extent_m` from the origin. Without a surface, a metre costs 1."""

    walls: Walls
    extent_m: float
    surface: Surface | None = None
    crossings: Tracks | None = None

    @property
    def is_bare(self) -> bool:
        return self.surface is None and self.crossings is None

    def leg_costs(self, points: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """In metres of line over open land; inf for a leg that is not allowed."""
        starts, ends = points[tails], points[heads]
        costs_m = np.where(self.walls.open_legs(starts, ends), 0, np.inf)
        if self.crossings:
            left = np.flatnonzero(costs_m == 0)
            costs_m[left] = self.crossings.tolls_m(starts[left], ends[left])
        if self.surface is None:
            return costs_m + np.abs(ends - starts)
        left = np.flatnonzero(np.isfinite(costs_m))
        costs_m[left] += self.surface.along(points, tails[left], heads[left])
        return costs_m

    def bears_towers(self, points: np.ndarray) -> np.ndarray:
        """Whether the land allows an angle tower at each point. The walls stop its legs instead."""
        inside = np.abs(points) < self.extent_m
        if self.crossings:
            inside[self.crossings.near(points, _BESIDE_A_TRACK_M)[0]] = False
        return inside if self.surface is None else inside & self.surface.bears_towers(points)

"""Obstacles in a local frame. A point is a complex number, east + north·i, in metres."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from shapely.geometry import Point, Polygon
from shapely.geometry.base import BaseGeometry

from ....geodesy.frames import parts, vertices

_MOST_CORNERS = 60
_MOST_EDGES = 300
_NOTCH_M = 0.5
_OUTLINE_TOLERANCE_M = 5.0


def to_complex(xy: np.ndarray) -> np.ndarray:
    return xy[..., 0] + 1j * xy[..., 1]


def to_xy(points: np.ndarray) -> np.ndarray:
    return np.stack([points.real, points.imag], axis=-1)


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Positive where `second` points to the left of `first`."""
    return first.real * second.imag - first.imag * second.real


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first.real * second.real + first.imag * second.imag


def offset_from_segment(point: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The vector to a point from the nearest point of a segment."""
    along = end - start
    share = np.clip(dot(point - start, along) / np.maximum(dot(along, along), 1e-12), 0, 1)
    return point - start - share * along


def separation(a: np.ndarray, b: np.ndarray, c: np.ndarray, d: np.ndarray) -> np.ndarray:
    """The distance between the segments ab and cd; where they cross, minus the move that would part them.

    >>> [float(separation(*np.array([0, 10, c, 5 + 9j]))) for c in (5 + 3j, 5 - 1j)]
    [3.0, -1.0]
    """
    tips = ((a, c, d), (b, c, d), (c, a, b), (d, a, b))
    least = np.minimum.reduce([np.abs(offset_from_segment(*tip)) for tip in tips])
    crossing = (cross(b - a, c - a) * cross(b - a, d - a) < 0) & (
        cross(d - c, a - c) * cross(d - c, b - c) < 0
    )
    return np.where(crossing, -least, least)


@dataclass(frozen=True, eq=False)
class Obstacle:
    """Everything within `radius_m` of a shape. `station` is the position of its station, if it has one."""

    name: str
    shape: BaseGeometry
    radius_m: float
    station: int | None = None

    @cached_property
    def edges(self) -> np.ndarray:
        """The outline's segments, shape (n, 2). A point is a segment of no length."""
        lines = [
            to_complex(vertices(line)) for line in (*_rings(self.shape), *parts(self.shape, "LineString"))
        ]
        lines += [to_complex(vertices(point)).repeat(2) for point in parts(self.shape, "Point")]
        return np.vstack([np.column_stack([line[:-1], line[1:]]) for line in lines])

    def covers(self, points: np.ndarray) -> np.ndarray:
        to_edges = np.abs(offset_from_segment(points[:, None], *self.edges.T))
        covered = to_edges.min(axis=1) < self.radius_m
        if self.shape.area:
            tips, xy = to_xy(self.edges.ravel()), to_xy(points)
            within_bounds = ((xy >= tips.min(axis=0)) & (xy <= tips.max(axis=0))).all(axis=1)
            for index in np.flatnonzero(within_bounds & ~covered):
                covered[index] = self.shape.contains(Point(xy[index]))
        return covered

    def waypoints(self, min_leg_m: float) -> np.ndarray:
        """Places for an angle point: close by for a slight turn, and farther out for a sharp one."""
        if self.shape.geom_type == "Point":
            rings = ((1.01, 24, 0.0), (1.07, 12, 0.5), (1.2, 12, 0.0))
            spokes = [
                size * np.exp(2j * np.pi * (np.arange(count) + shift) / count) for size, count, shift in rings
            ]
            return self.edges[0, 0] + self.radius_m * np.concatenate(spokes)
        corners = []
        for grown_m in (1.04 * self.radius_m + 10, 1.2 * self.radius_m + min_leg_m):
            for ring in _rings(self.shape.buffer(grown_m, 3).simplify((grown_m - self.radius_m) / 8)):
                points = to_complex(vertices(ring))[:-1]
                corners.append(points[:: -(-len(points) // _MOST_CORNERS)])
        return np.concatenate(corners)


def simplified(name: str, shape: BaseGeometry, radius_m: float, station: int | None = None) -> Obstacle:
    """An obstacle with fewer edges, grown by as much as they moved, so the whole shape stays inside."""
    obstacle, tolerance_m = Obstacle(name, shape, radius_m, station), _OUTLINE_TOLERANCE_M
    while len(obstacle.edges) > (_MOST_EDGES if obstacle.shape is not shape else 12) and tolerance_m < 500:
        obstacle = Obstacle(name, shape.simplify(tolerance_m), radius_m + tolerance_m, station)
        tolerance_m *= 3
    return obstacle


def opened_to(ends: np.ndarray, zone: Obstacle, least_m: float) -> list[Obstacle]:
    """A zone with a notch for each end of the line that lies in it, outside the `least_m` that must stay.

    An end cannot move, but the line can leave it heading away. The deeper the end, the narrower the notch.
    One in the inner half gets none: nobody would build the way round.
    """
    offsets = offset_from_segment(ends[:, None], *zone.edges.T)
    offsets = offsets[np.arange(len(ends)), np.abs(offsets).argmin(axis=1)]
    inside = (np.abs(offsets) > max(least_m + 2 * _NOTCH_M, zone.radius_m / 2)) & (
        np.abs(offsets) < zone.radius_m
    )
    if not inside.any():
        return [zone]
    outline = zone.shape.buffer(zone.radius_m / np.cos(np.pi / 24), 6)
    for end, offset in zip(ends[inside], offsets[inside]):
        half_angle = np.pi / 2 * abs(offset) / zone.radius_m
        reach = 3 * zone.radius_m * np.exp(1j * half_angle * np.linspace(-1, 1, 5))
        outline -= Polygon(to_xy(end + offset / abs(offset) * np.append(reach, -_NOTCH_M)))
    return [replace(zone, radius_m=least_m), replace(zone, shape=outline, radius_m=0.01)]


def _rings(shape: BaseGeometry) -> list[BaseGeometry]:
    return [ring for polygon in parts(shape, "Polygon") for ring in (polygon.exterior, *polygon.interiors)]


class Walls:
    """The edges of several obstacles, for testing legs against them all at once."""

    def __init__(self, obstacles: Sequence[Obstacle]) -> None:
        self.obstacles = list(obstacles)
        self._owners = np.repeat(np.arange(len(obstacles)), [len(obstacle.edges) for obstacle in obstacles])
        self.edges = np.vstack([np.empty((0, 2), complex), *(obstacle.edges for obstacle in obstacles)])
        self.radii_m = np.array([obstacle.radius_m for obstacle in obstacles])[self._owners]

    def clearances(self, points: np.ndarray) -> np.ndarray:
        """The room left between each leg of a polyline (rows) and each edge (columns)."""
        return separation(points[:-1, None], points[1:, None], *self.edges.T) - self.radii_m

    def hit_by(self, points: np.ndarray) -> list[Obstacle]:
        hit = (self.clearances(points) < 0).any(axis=0)
        return [self.obstacles[owner] for owner in np.unique(self._owners[hit])]

    def open_legs(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        """Which of many legs are clear. Each edge is tested only against the legs that point near it."""
        is_open = np.ones(len(starts), bool)
        directions = (ends - starts) / np.abs(ends - starts)
        offsets = cross(directions, starts)
        for (start, end), radius_m in zip(self.edges, self.radii_m):
            aside_m = np.abs(cross(directions, (start + end) / 2) - offsets)
            near = np.flatnonzero(is_open & (aside_m <= radius_m + abs(end - start) / 2))
            if start == end:
                is_open[near] = np.abs(offset_from_segment(start, starts[near], ends[near])) >= radius_m
            else:
                is_open[near] = separation(starts[near], ends[near], start, end) >= radius_m
        return is_open

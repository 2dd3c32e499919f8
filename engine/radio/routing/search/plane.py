"""Obstacles in a local frame. A point is a complex number, east + north·i, in metres."""

from __future__ import annotations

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
_CLOCK = np.exp(2j * np.pi * np.arange(24) / 24)
_FEW_SPOKES = np.concatenate([1.07 * _CLOCK[1::2], 1.2 * _CLOCK[::2]])
_SPOKES = np.concatenate([1.01 * _CLOCK, _FEW_SPOKES])


def to_complex(xy: np.ndarray) -> np.ndarray:
    return xy[..., 0] + 1j * xy[..., 1]


def to_xy(points: np.ndarray) -> np.ndarray:
    return np.stack([points.real, points.imag], axis=-1)


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Positive where `second` points to the left of `first`."""
    return first.real * second.imag - first.imag * second.real


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first.real * second.real + first.imag * second.imag


def ragged(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For runs of the given lengths, the run of each member and its place in it.

    >>> [each.tolist() for each in ragged(np.array([2, 0, 1]))]
    [[0, 0, 2], [0, 1, 0]]
    """
    runs = np.repeat(np.arange(len(counts)), counts)
    return runs, np.arange(len(runs)) - (np.cumsum(counts) - counts)[runs]


def offset_from_segment(point: np.ndarray, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """The vector to a point from the nearest point of a segment."""
    along = end - start
    offset = point - start
    share = dot(offset, along) / np.maximum(dot(along, along), 1e-12)
    return offset - np.minimum(np.maximum(share, 0), 1) * along  # On small arrays `np.clip` is much slower.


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


def outline_around(points: np.ndarray, room_m: float) -> np.ndarray:
    """A rectangle along the line from the first point to the last, with so much room beside them all."""
    along = (points[-1] - points[0]) / abs(points[-1] - points[0])
    turned = points / along
    xs = np.linspace(turned.real.min() - 0.7 * room_m, turned.real.max() + 0.7 * room_m, 5)
    ys = np.array([turned.imag.min() - room_m, turned.imag.max() + room_m])
    return along * np.add.outer(xs, 1j * ys).ravel()


@dataclass(frozen=True, eq=False)
class Obstacle:
    """Everything within `radius_m` of a point or a shape. `station` is its station's position."""

    name: str
    core: complex | BaseGeometry
    radius_m: float
    station: int | None = None

    @property
    def shape(self) -> BaseGeometry:
        return Point(self.core.real, self.core.imag) if isinstance(self.core, complex) else self.core

    @cached_property
    def rings(self) -> list[np.ndarray]:
        """Those of its areas: anticlockwise, and clockwise round holes."""
        return [] if isinstance(self.core, complex) else [to_complex(ring) for ring in rings_of(self.core)]

    @cached_property
    def edges(self) -> np.ndarray:
        """The outline's segments, shape (n, 2). A point is a segment of no length."""
        if isinstance(self.core, complex):
            return np.array([[self.core, self.core]])
        lines = [*self.rings, *(to_complex(vertices(line)) for line in parts(self.core, "LineString"))]
        lines += [to_complex(vertices(point)).repeat(2) for point in parts(self.core, "Point")]
        return np.vstack([np.column_stack([line[:-1], line[1:]]) for line in lines])

    def distances_m(self, points: np.ndarray) -> np.ndarray:
        """To its outline."""
        return np.abs(offset_from_segment(points[:, None], *self.edges.T)).min(axis=1)

    def covers(self, points: np.ndarray) -> np.ndarray:
        covered = self.distances_m(points) < self.radius_m
        if self.rings:
            tips, xy = to_xy(self.edges.ravel()), to_xy(points)
            within_bounds = ((xy >= tips.min(axis=0)) & (xy <= tips.max(axis=0))).all(axis=1)
            for index in np.flatnonzero(within_bounds & ~covered):
                covered[index] = self.shape.contains(Point(xy[index]))
        return covered

    def waypoints(self, min_leg_m: float, few: bool = False) -> np.ndarray:
        """Places for an angle point: close by for a slight turn, and farther out for a sharp one."""
        if isinstance(self.core, complex):
            return self.core + self.radius_m * (_FEW_SPOKES if few else _SPOKES)
        corners = []
        for grown_m in (1.04 * self.radius_m + 10, 1.2 * self.radius_m + min_leg_m):
            for ring in rings_of(self.shape.buffer(grown_m, 3).simplify((grown_m - self.radius_m) / 8)):
                points = to_complex(ring)[:-1]
                corners.append(points[:: -(-len(points) // _MOST_CORNERS)])
        return np.concatenate(corners)


def simplified(name: str, shape: BaseGeometry, radius_m: float, station: int | None = None) -> Obstacle:
    """An obstacle with fewer edges, grown by as much as they moved, so the whole shape stays inside."""
    obstacle, tolerance_m = Obstacle(name, shape, radius_m, station), _OUTLINE_TOLERANCE_M
    while len(obstacle.edges) > (_MOST_EDGES if obstacle.core is not shape else 12) and tolerance_m < 500:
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
    return [replace(zone, radius_m=least_m), replace(zone, core=outline, radius_m=0.01)]


def rings_of(shape: BaseGeometry) -> list[np.ndarray]:
    """The vertices of a shape's areas: anticlockwise, and clockwise round holes."""
    rings = []
    for polygon in parts(shape, "Polygon"):
        for number, ring in enumerate(map(vertices, (polygon.exterior, *polygon.interiors))):
            points = to_complex(ring - ring[0])
            rings.append(ring if (cross(points[:-1], points[1:]).sum() > 0) == (number == 0) else ring[::-1])
    return rings

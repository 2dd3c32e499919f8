"""A place with an edge, such as an antenna field: distances to that edge, and zones around it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from shapely.geometry import LineString, MultiLineString, Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points, unary_union
from shapely.validation import make_valid

from .ellipsoid import densify, distance, earth_centred, earth_point, inverse, step
from .frames import parts, vertices
from .local import LocalFrame, mapped, quarter_segments
from .path import Path
from .places import Places
from .wkb import lines_of, polygon_of

Stretch = tuple[float, float]
_CROSSING_TOLERANCE_M = 0.002
_ONE_FRAME_M = 20_000.0
_CHUNK = 200_000


class Footprint:
    """A disc, or any other shape grown by `radius_m`."""

    def __init__(self, centre: ArrayLike, radius_m: float = 0.0, shape: BaseGeometry | None = None) -> None:
        self.centre = np.asarray(centre, dtype=float)
        self.radius_m = radius_m
        self.is_disc = shape is None
        self._shape = shape
        self._zones: dict[float, BaseGeometry] = {}
        if self.is_disc:
            self.reach_m = radius_m  # In place of the property, which is for shapes.

    @classmethod
    def of(cls, shape: BaseGeometry, point_radius_m: float = 0.0) -> Footprint:
        """From a geometry in longitude and latitude. A polygon is its own edge; points take the radius."""
        if shape.geom_type == "Point":
            return cls(shape.coords[0], point_radius_m)
        shape = make_valid(shape)
        radius_m = 0.0 if parts(shape, "Polygon") else point_radius_m
        whole = cls(shape.representative_point().coords[0], radius_m, shape)
        is_scattered = len(getattr(shape, "geoms", ())) > 1 and whole.reach_m > _ONE_FRAME_M + radius_m
        return _Scattered(whole.centre, radius_m, shape) if is_scattered else whole

    @cached_property
    def frame(self) -> LocalFrame:
        return LocalFrame(self.centre)

    @cached_property
    def core(self) -> BaseGeometry:
        """The shape in the local frame, before it is grown."""
        return Point(0, 0) if self.is_disc else self.frame.project(self._shape)

    @cached_property
    def earth_centre(self) -> np.ndarray:
        return earth_point(*self.centre.tolist())

    @cached_property
    def reach_m(self) -> float:
        """No part of the edge is farther than this from the centre."""
        return float(np.abs(self._edges[0]).max()) + self.radius_m

    def distances(self, positions: ArrayLike) -> np.ndarray:
        """Metres from the edge to each position; 0 inside."""
        if self.is_disc:
            to_core = distance(self.centre, positions)
        else:
            to_core = self._to_core(self.frame.to_xy(positions))
        return np.maximum(to_core - self.radius_m, 0.0)

    def squared_distances(self, places: Places) -> np.ndarray:
        """The squares of `distances`, quickly, to the accuracy of `Places.squared_arcs`."""
        if not self.is_disc:
            return np.square(self.distances(places.positions))
        squares = places.squared_arcs(self.earth_centre)
        return np.square(np.maximum(np.sqrt(squares) - self.radius_m, 0.0)) if self.radius_m else squares

    def grown(self, distance_m: float) -> Footprint:
        return type(self)(self.centre, self.radius_m + distance_m, self._shape)

    def moved_to(self, centre: ArrayLike) -> Footprint:
        return type(self)(centre, self.radius_m, self._shape and LocalFrame(centre).unproject(self.core))

    def _to_core(self, xy: np.ndarray) -> np.ndarray:
        """Shapely takes the points that may be inside; the others are measured to the outline together."""
        points = xy @ (1, 1j)
        to_core = np.full(len(points), np.inf)
        is_near = np.abs(points) <= self.reach_m - self.radius_m
        to_core[is_near] = [self.core.distance(Point(*point)) for point in xy[is_near]]
        if not is_near.all():
            far, starts, along = points[~is_near, None], *self._edges
            chunks = np.array_split(far, 1 + far.size * len(starts) // _CHUNK)
            to_core[~is_near] = np.concatenate([_to_edges(chunk - starts, along) for chunk in chunks])
        return to_core

    @cached_property
    def _edges(self) -> tuple[np.ndarray, np.ndarray]:
        """Where each starts and how it runs, as complex numbers. A lone point is an edge of no length."""
        lines = [line @ (1, 1j) for line in lines_of(self.core)]
        return np.concatenate(lines), np.concatenate([np.diff(line, append=line[-1]) for line in lines])

    def approach(self, path: Path) -> tuple[float, float, np.ndarray]:
        """Where a path comes closest: the distance from the edge, the chainage, and the position."""
        nearest = path.nearest(self.centre)
        if not self.is_disc:
            tips, _chainages = path.pieces_near(self.centre, nearest.distance_m[0] + self.reach_m)
            foot = nearest_points(MultiLineString(self.frame.to_xy(tips).tolist()), self.core)[0]
            nearest = path.nearest(self.frame.to_lonlat(foot.coords[0]))
        return float(self.distances(nearest.foot)[0]), float(nearest.chainage_m[0]), nearest.foot[0]

    def edge_towards(self, position: np.ndarray) -> np.ndarray:
        """The point of the edge nearest to a position, or the position itself if that is inside."""
        if self.is_disc and not self.radius_m:
            return self.centre
        on_core = self.centre
        if not self.is_disc:
            nearest = nearest_points(self.core, Point(self.frame.to_xy(position)))[0]
            on_core = self.frame.to_lonlat(nearest.coords[0])
        azimuth, length = inverse(on_core, position)
        return step(on_core, azimuth, min(self.radius_m, float(length)))

    def zone(self, distance_m: float) -> BaseGeometry:
        """Everything within a distance of the edge, in longitude and latitude."""
        if distance_m not in self._zones:
            self._zones[distance_m] = self._zone(distance_m)
        return self._zones[distance_m]

    def _zone(self, distance_m: float) -> BaseGeometry:
        grown_m = self.radius_m + distance_m
        if self.is_disc:
            azimuths = np.linspace(360, 0, 4 * quarter_segments(grown_m) + 1) % 360
            return polygon_of(step(self.centre, azimuths, grown_m))
        zone = self.frame.unproject(self.core.buffer(grown_m, quarter_segments(grown_m)))
        return mapped(zone, densify)

    def stretches_within(self, path: Path, distance_m: float) -> list[Stretch]:
        """The chainages between which a path is nearer to the edge than a distance."""
        if self.is_disc:
            return stretches_within(path, [(self, distance_m)])[0]
        tips, chainages = path.pieces_near(self.centre, self.reach_m + distance_m)
        shares = _shares_in_zone(self.frame.to_xy(tips), self.core, self.radius_m + distance_m)
        return merged(
            tuple(np.interp(limits, (0, 1), chainages[piece]).tolist()) for piece, *limits in shares
        )


class _Scattered(Footprint):
    """Parts so far apart that one frame would distort their distances. Each is measured in its own."""

    def __init__(self, centre: ArrayLike, radius_m: float, shape: BaseGeometry) -> None:
        super().__init__(centre, radius_m, shape)
        self._parts = [Footprint.of(part, radius_m) for part in shape.geoms if not part.is_empty]

    def distances(self, positions: ArrayLike) -> np.ndarray:
        return np.min([part.distances(positions) for part in self._parts], axis=0)

    def approach(self, path: Path) -> tuple[float, float, np.ndarray]:
        return min((part.approach(path) for part in self._parts), key=lambda approach: approach[0])

    def edge_towards(self, position: np.ndarray) -> np.ndarray:
        return min(self._parts, key=lambda part: part.distances(position[None])[0]).edge_towards(position)

    def _zone(self, distance_m: float) -> BaseGeometry:
        return unary_union([part.zone(distance_m) for part in self._parts])

    def stretches_within(self, path: Path, distance_m: float) -> list[Stretch]:
        return merged(stretch for part in self._parts for stretch in part.stretches_within(path, distance_m))


def _to_edges(offsets: np.ndarray, along: np.ndarray) -> np.ndarray:
    shares = np.clip((offsets * along.conj()).real / np.maximum(np.abs(along) ** 2, 1e-12), 0, 1)
    return np.abs(offsets - shares * along).min(axis=1)


def stretches_within(path: Path, zones: Sequence[tuple[Footprint, float]]) -> list[list[Stretch]]:
    """`Footprint.stretches_within` for many, each with its distance."""
    discs = [index for index, (footprint, _distance_m) in enumerate(zones) if footprint.is_disc]
    centres = earth_centred(np.reshape([zones[index][0].centre for index in discs], (-1, 2)))
    radii_m = np.array([zones[index][0].radius_m + zones[index][1] for index in discs])
    inside = defaultdict(list)
    for number, start_m, end_m in path.within_circles(centres, radii_m):
        inside[discs[number]].append((start_m, end_m))
    return [
        merged(inside[index]) if footprint.is_disc else footprint.stretches_within(path, distance_m)
        for index, (footprint, distance_m) in enumerate(zones)
    ]


def _shares_in_zone(
    tips: np.ndarray, core: BaseGeometry, grown_m: float
) -> Iterable[tuple[int, float, float]]:
    # Growing by the tolerance as well keeps the chords of the arcs outside the true zone.
    zone = core.buffer(grown_m + _CROSSING_TOLERANCE_M, quarter_segments(grown_m, _CROSSING_TOLERANCE_M))
    for piece, (start, end) in enumerate(tips):
        for inside in parts(LineString([start, end]).intersection(zone), "LineString"):
            shares = np.linalg.norm(vertices(inside) - start, axis=1) / np.linalg.norm(end - start)
            yield piece, shares.min(), shares.max()


def merged(stretches: Iterable[Stretch]) -> list[Stretch]:
    """Stretches in order, with those that overlap or touch made one.

    >>> merged([(5, 6), (0, 2), (2, 3)])
    [(0, 3), (5, 6)]
    """
    result: list[Stretch] = []
    for start, end in sorted(stretches):
        if result and start <= result[-1][1] + _CROSSING_TOLERANCE_M:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return result


def corridor(path: Path, distance_m: float, chunk_m: float = 40_000.0) -> BaseGeometry:
    """Everything within a distance of a path, in longitude and latitude.

    The path is buffered in overlapping chunks, each in its own local frame, so its length does not matter.
    """
    buffers = []
    for start in np.arange(0, path.length_m, chunk_m):
        for line in path.stretch(start, start + chunk_m):
            frame = LocalFrame(line[len(line) // 2])
            flat = LineString(frame.to_xy(line)).buffer(distance_m, quarter_segments(distance_m))
            buffers.append(mapped(frame.unproject(flat), densify))
    return unary_union(buffers)

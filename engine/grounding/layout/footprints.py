"""Reading a drawing of a grounding installation: its centre, its edge and, at a tower, its radials.

A line has thousands of towers with a dozen vertices each. At that size plain numbers are quicker than arrays.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy.spatial.distance import cdist
from shapely.geometry import LineString, MultiLineString, MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.validation import make_valid

from ...geodesy.ellipsoid import GEOD, inverse
from ...geodesy.frames import parts, vertices
from ...geodesy.local import LocalFrame
from ...geodesy.wkb import lines_of, shape_of
from ...log import InputError
from ...messages import _
from ..bearings import direction
from .ray_casting import AS_COMPLEX

Lines = list[np.ndarray]
Converter = Callable[[np.ndarray], np.ndarray]

SAME_M = 0.01
_BLOCK = 500  # Keeps the table of distances small, however finely a circle is drawn.
_FLAT_M = 300.0
"""Within this distance, moving a frame's centre is a shift and a slight turn, to well under a millimetre."""


class Drawing(NamedTuple):
    """A site's lines, or the rings of its polygons, in metres east and north of its first vertex."""

    shape: BaseGeometry
    origin: tuple[float, float]
    lines: Lines


def drawings_of(shapes: Sequence[BaseGeometry], to_lonlat: Converter) -> list[Drawing]:
    """With one CRS call and one geodesic call for them all. Raises `InputError` if any is unusable."""
    drawn = [
        _rings(shape) if isinstance(shape, (Polygon, MultiPolygon)) else lines_of(shape) for shape in shapes
    ]
    if not drawn:
        return []
    sizes = np.array([sum(map(len, lines)) for lines in drawn])
    positions = to_lonlat(np.concatenate([line for lines in drawn for line in lines]))
    starts = np.cumsum(sizes) - sizes
    azimuths, radii = inverse(positions[starts].repeat(sizes, axis=0), positions)
    xy = direction(azimuths) * radii[:, None]
    return [
        Drawing(shape, (lon, lat), _like(lines, xy[start:]))
        for shape, lines, start, (lon, lat) in zip(shapes, drawn, starts.tolist(), positions[starts].tolist())
    ]


def outline_of(drawing: Drawing, is_tower: bool) -> tuple[LocalFrame, Lines, Lines]:
    """A frame about the centroid, and in it the rings of the edge and the radials.

    The edge of a polygon is its outline, and that of grid conductors their convex hull.
    """
    shape, origin, rings = drawing
    radials: Lines = []
    if is_tower and isinstance(shape, (LineString, MultiLineString)):
        rings, radials = _foundation_and_radials(rings, shape.is_simple)
    elif not isinstance(shape, (Polygon, MultiPolygon)):
        rings = [_hull(np.concatenate(rings))]
    centre, xy = _centroid(rings), np.concatenate(rings + radials)
    azimuth_deg = math.degrees(math.atan2(*centre))
    lon, lat, back_deg = GEOD.fwd(*origin, azimuth_deg, math.hypot(*centre))
    frame = LocalFrame((lon, lat))
    if np.abs(xy).max() < _FLAT_M:
        turn = math.radians(back_deg + 180 - azimuth_deg)
        xy = (xy - centre) @ np.array([[math.cos(turn), -math.sin(turn)], [math.sin(turn), math.cos(turn)]])
    else:
        xy = frame.to_xy(LocalFrame(origin).to_lonlat(xy))
    moved = _like(rings + radials, xy)
    return frame, moved[: len(rings)], moved[len(rings) :]


def longest_diagonal(points: np.ndarray) -> np.ndarray:
    """The two points that are farthest apart.

    >>> longest_diagonal(np.array([[0, 0], [3, 0], [3, 4], [1, 1]])).tolist()
    [[0, 0], [3, 4]]
    """
    corners = _hull(points) if len(points) > 16 else points
    longest_m, ends = -1.0, [0, 0]
    for start in range(0, len(corners), _BLOCK):
        gaps = cdist(corners[start : start + _BLOCK], corners)
        first, second = divmod(int(gaps.argmax()), len(corners))
        if gaps[first, second] > longest_m:
            longest_m, ends = gaps[first, second], [start + first, second]
    return corners[ends]


def length(line: np.ndarray) -> float:
    points = line.tolist()
    return float(sum(map(math.dist, points, points[1:])))


def _rings(shape: BaseGeometry) -> Lines:
    if polygons := parts(make_valid(shape), "Polygon"):
        return [ring for polygon in polygons for ring in lines_of(polygon)]
    raise InputError(_("The site's polygon has no area."))


def _foundation_and_radials(lines: Lines, is_simple: bool) -> tuple[Lines, Lines]:
    """The foundation is what the lines enclose, or else the figure that the radials start from."""
    if not is_simple:
        lines = lines_of(unary_union([shape_of(lines)])) or lines  # Cut where they meet.
    if loops := _loops(lines):
        ring = _hull(np.concatenate(loops))
        if len(ring) > 3:
            return [ring], _reaching_out(lines, ring)
    return [_hull(_roots(lines))], lines


def _loops(lines: Lines) -> Lines:
    """What is left when lines with a loose end have been taken away, again and again."""
    ends = {at: (tuple(line[0].tolist()), tuple(line[-1].tolist())) for at, line in enumerate(lines)}
    while True:
        meeting = Counter(end for pair in ends.values() for end in pair)
        tied = {at: pair for at, pair in ends.items() if meeting[pair[0]] > 1 < meeting[pair[1]]}
        if len(tied) == len(ends):
            return [lines[at] for at in tied]
        ends = tied


def _reaching_out(lines: Lines, ring: np.ndarray) -> Lines:
    """The lines that have a vertex outside a convex, anticlockwise ring."""
    corners, points = ring @ AS_COMPLEX, np.concatenate(lines) @ AS_COMPLEX
    sides = corners[1:] - corners[:-1]
    to_the_left_m = ((points[:, None] - corners[:-1]) * (np.abs(sides) / sides)).imag.min(axis=1)
    return [line for line, left in zip(lines, _like(lines, to_the_left_m)) if min(left.tolist()) < -SAME_M]


def _roots(lines: Lines) -> np.ndarray:
    """The inner end of each radial, but not of a branch that starts where another radial ends."""
    ends = [(line[0].tolist(), line[-1].tolist()) for line in lines]
    points = np.array(ends).reshape(-1, 2)
    gaps = cdist(points, points)
    from_hub = gaps[np.minimum(gaps[:, ::2], gaps[:, 1::2]).sum(axis=1).round(3).argmin()].tolist()
    inner = [at + (from_hub[at + 1] < from_hub[at]) for at in range(0, len(points), 2)]
    is_branch = (gaps[inner][:, [at ^ 1 for at in inner]].min(axis=1) < SAME_M).tolist()
    return points[[at for at, branches in zip(inner, is_branch) if not branches] or inner]


def _like(lines: Lines, xy: np.ndarray) -> Lines:
    """Vertices cut into lines of the same sizes as others."""
    return [xy[end - len(line) : end] for end, line in zip(accumulate(map(len, lines)), lines)]


def _hull(points: np.ndarray) -> np.ndarray:
    """An anticlockwise ring, or the two ends of points in a row, or one point. By Andrew's monotone chain."""
    ordered = sorted(points.tolist())
    if all(math.dist(point, ordered[0]) < SAME_M for point in ordered):
        return points[:1]
    ring: list[list[float]] = []
    for run in (ordered, ordered[::-1]):
        chain: list[list[float]] = []
        for point in run:
            while chain[1:] and not _turns_left(chain[-2], chain[-1], point):
                chain.pop()
            chain.append(point)
        ring += chain[:-1]
    return np.array([*ring, ring[0]] if ring[2:] else ring)


def _turns_left(a: list[float], b: list[float], c: list[float]) -> bool:
    return (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0])


def _centroid(rings: Lines) -> np.ndarray:
    if len(rings[0]) < 4:
        return rings[0].mean(axis=0)
    if rings[1:]:
        return vertices(unary_union([Polygon(ring) for ring in rings]).centroid)[0]
    start, end = rings[0][:-1], rings[0][1:]
    areas = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    twice_area = areas.sum()
    return areas @ (start + end) / (3 * twice_area) if abs(twice_area) > SAME_M else start.mean(axis=0)

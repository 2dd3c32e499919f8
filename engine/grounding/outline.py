"""Reading a drawing of a grounding installation: its centre, its edge and, at a tower, its radials."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from scipy.spatial.distance import cdist
from shapely.geometry import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import polygonize, unary_union
from shapely.validation import make_valid

from ..geodesy.frames import parts, vertices
from ..geodesy.local import LocalFrame
from ..log import InputError
from ..messages import _

Lines = list[np.ndarray]
Converter = Callable[[np.ndarray], np.ndarray]

SAME_M = 0.01
_BLOCK = 500  # Keeps the table of distances small, however finely a circle is drawn.
_FLAT_M = 100.0
"""Within this distance, moving a frame's centre is a plain shift, to a few millimetres."""


def outline_of(shape: BaseGeometry, to_lonlat: Converter, is_tower: bool) -> tuple[LocalFrame, Lines, Lines]:
    """A frame about the centroid, and in it the rings of the edge and the radials.

    The edge of a polygon is its outline, and that of grid conductors their convex hull.
    """
    lines, are_rings = _lines(shape)
    positions = to_lonlat(np.concatenate(lines))
    first = LocalFrame(positions[0])
    rings = _like(lines, first.to_xy(positions))
    radials: Lines = []
    if is_tower and shape.geom_type.endswith("LineString"):
        rings, radials = _foundation_and_radials(rings, shape.is_simple)
    elif not are_rings:
        rings = [_hull(np.concatenate(rings))]
    centre, xy = _centroid(rings), np.concatenate(rings + radials)
    frame = LocalFrame(first.to_lonlat(centre))
    moved = _like(
        rings + radials, xy - centre if np.abs(xy).max() < _FLAT_M else frame.to_xy(first.to_lonlat(xy))
    )
    return frame, moved[: len(rings)], moved[len(rings) :]


def longest_diagonal(points: np.ndarray) -> np.ndarray:
    """The two points that are farthest apart.

    >>> longest_diagonal(np.array([[0, 0], [3, 0], [3, 4], [1, 1]])).tolist()
    [[0, 0], [3, 4]]
    """
    corners = _hull(points) if len(points) > 16 else points
    blocks = (corners[start : start + _BLOCK] for start in range(0, len(corners), _BLOCK))
    first = np.concatenate([cdist(block, corners).max(axis=1) for block in blocks]).argmax()
    return corners[[first, cdist(corners[[first]], corners).argmax()]]


def length(line: np.ndarray) -> float:
    return float(np.hypot(*(line[1:] - line[:-1]).T).sum())


def _lines(shape: BaseGeometry) -> tuple[Lines, bool]:
    """The vertices of each part, and whether all parts are polygons."""
    if shape.geom_type.endswith("Polygon"):
        if polygons := parts(make_valid(shape), "Polygon"):
            return [vertices(polygon.exterior) for polygon in polygons], True
        raise InputError(_("The site's polygon has no area."))
    if shape.geom_type == "MultiLineString":
        return [vertices(line) for line in shape.geoms], False
    rings = [polygon.exterior for polygon in parts(shape, "Polygon")]
    return [vertices(part) for part in rings + parts(shape, "LineString") + parts(shape, "Point")], False


def _foundation_and_radials(lines: Lines, is_simple: bool) -> tuple[Lines, Lines]:
    """The foundation is what the lines enclose, or else the figure that the radials start from."""
    ends = [tuple(line[at]) for line in lines for at in (0, -1)]
    if not is_simple or len(set(ends)) < len(ends):
        network = unary_union(MultiLineString(lines))
        lines = [vertices(line) for line in parts(network, "LineString")] or lines
        if enclosed := list(polygonize(network)):
            ring = _hull(np.concatenate([vertices(polygon.exterior) for polygon in enclosed]))
            foundation = Polygon(ring).buffer(SAME_M, 1)
            return [ring], [line for line in lines if not foundation.contains(LineString(line))]
    return [_hull(_roots(lines))], lines


def _roots(lines: Lines) -> np.ndarray:
    """The inner end of each radial, but not of a branch that starts where another radial ends."""
    ends = np.array([line[[0, -1]] for line in lines])
    gaps = cdist(ends.reshape(-1, 2), ends.reshape(-1, 2)).reshape(-1, len(ends), 2)
    from_hub = gaps[gaps.min(axis=2).sum(axis=1).round(3).argmin()]
    inner, outer = (
        ends[np.arange(len(ends)), at] for at in (from_hub.argmin(axis=1), from_hub.argmax(axis=1))
    )
    is_branch = (cdist(inner, outer) < SAME_M).any(axis=1)
    return inner if is_branch.all() else inner[~is_branch]


def _like(lines: Lines, xy: np.ndarray) -> Lines:
    """Vertices cut into lines of the same sizes as others."""
    ends = np.cumsum([len(line) for line in lines]).tolist()
    return [xy[end - len(line) : end] for end, line in zip(ends, lines)]


def _hull(points: np.ndarray) -> np.ndarray:
    if np.abs(points - points[0]).max() < SAME_M:
        return points[:1]
    hull = LineString(points).convex_hull
    return vertices(hull.exterior if hull.geom_type == "Polygon" else hull)


def _centroid(rings: Lines) -> np.ndarray:
    if len(rings[0]) < 4:
        return rings[0].mean(axis=0)
    if rings[1:]:
        return vertices(unary_union([Polygon(ring) for ring in rings]).centroid)[0]
    start, end = rings[0][:-1], rings[0][1:]
    areas = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    return areas @ (start + end) / (3 * areas.sum()) if abs(areas.sum()) > SAME_M else start.mean(axis=0)

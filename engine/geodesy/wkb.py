"""Between shapes and arrays of vertices through WKB, which is far quicker than shapely's constructors."""

from __future__ import annotations

import struct
from collections.abc import Sequence

import geopandas as gpd
import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry.base import BaseGeometry
from shapely.wkb import loads

from .deferred import deferred_line, deferred_point, wkb_of
from .frames import HAS_ARRAY_FUNCTIONS, parts, vertices

_POINT, _HEAD = struct.Struct("<BIdd"), struct.Struct("<BII")
_SPOT, _LINE, _POLYGON, _LINES = 1, 2, 3, 5
_COUNT_BYTES, _VERTEX_BYTES = 4, 16
_POINT_TAG, _LINE_TAG = struct.pack("<BI", 1, _SPOT), struct.pack("<BI", 1, _LINE)


def point_wkb(x: float, y: float) -> bytes:
    return _POINT.pack(1, _SPOT, x, y)


def line_wkb(xy: np.ndarray) -> bytes:
    return _HEAD.pack(1, _LINE, len(xy)) + xy.astype("<f8", copy=False).tobytes()


def lines_wkb(lines: Sequence[np.ndarray]) -> bytes:
    return _HEAD.pack(1, _LINES, len(lines)) + b"".join(map(line_wkb, lines))


def shapes_from_wkb(wkbs: Sequence[bytes | None]) -> np.ndarray:
    """None for what cannot be a shape, such as a line of one vertex."""
    if HAS_ARRAY_FUNCTIONS:
        return shapely.from_wkb(np.array(wkbs, object), on_invalid="ignore")
    shapes = np.empty(len(wkbs), object)
    for position, wkb in enumerate(wkbs):
        if wkb:
            shapes[position] = deferred_point(wkb) if wkb[:5] == _POINT_TAG else _shape(wkb)
    return shapes


def wkbs_of(frame: gpd.GeoDataFrame) -> list[bytes | None]:
    shapes = np.asarray(frame.geometry.values)
    return shapely.to_wkb(shapes).tolist() if HAS_ARRAY_FUNCTIONS else list(map(wkb_of, shapes))


def _shape(wkb: bytes) -> BaseGeometry | None:
    if wkb.startswith(_LINE_TAG) and _HEAD.unpack_from(wkb)[2] > 1:
        return deferred_line(wkb)
    try:
        return loads(wkb)
    except ShapelyError:
        return None


def shape_of(lines: Sequence[np.ndarray]) -> BaseGeometry:
    """A MultiLineString."""
    return loads(lines_wkb(lines))


def polygon_of(ring: np.ndarray) -> BaseGeometry:
    """From a ring that ends where it starts."""
    return loads(_HEAD.pack(1, _POLYGON, 1) + line_wkb(ring)[_HEAD.size - _COUNT_BYTES :])


def lines_of(shape: BaseGeometry) -> list[np.ndarray]:
    """The vertices of each line and point of a shape, and of each polygon's exterior.

    >>> [line.tolist() for line in lines_of(shape_of([np.array([[0, 1], [2, 3]])]))]
    [[[0.0, 1.0], [2.0, 3.0]]]
    """
    data = shape.wkb
    is_little_endian, type_, count = _HEAD.unpack_from(data)
    if is_little_endian and type_ == _SPOT:
        return [np.array([_POINT.unpack(data)[2:]])]
    if not is_little_endian or type_ not in (_LINE, _POLYGON, _LINES):  # With heights, the type is another.
        rings = [polygon.exterior for polygon in parts(shape, "Polygon")]
        return [vertices(part) for part in rings + parts(shape, "LineString") + parts(shape, "Point")]
    lines, at = [], {_LINE: 0, _POLYGON: _COUNT_BYTES, _LINES: _HEAD.size}[type_]
    for _part in range(count if type_ == _LINES else min(count, 1)):
        size = _HEAD.unpack_from(data, at)[2]
        if size:
            lines.append(np.frombuffer(data, "<f8", 2 * size, at + _HEAD.size).reshape(size, 2))
        at += _HEAD.size + size * _VERTEX_BYTES
    return lines

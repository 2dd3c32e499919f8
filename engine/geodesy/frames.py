"""From GeoDataFrames in any CRS to longitude and latitude."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from geopandas.array import GeometryArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError
from shapely.geometry import MultiPolygon, Point
from shapely.geometry.base import BaseGeometry

from ..log import DEFAULT_LOG, InputError, Log
from ..messages import Message, _
from ..origin import origin_of
from .datums import has_modern_datum, loose_datum, transformer_between
from .deferred import stored_points
from .local import mapped

LONLAT = "EPSG:4326"
SHORT_EDGE_DEG = 0.01  # An edge this long is straight in any CRS.
HAS_ARRAY_FUNCTIONS = hasattr(shapely, "from_wkb")  # From shapely 2, which is slow one shape at a time.
_POINT_WKB = np.dtype([("tag", "V5"), ("xy", "<f8", 2)])


def lonlat_shapes(
    frame: gpd.GeoDataFrame, name: Message, log: Log = DEFAULT_LOG
) -> list[BaseGeometry | None]:
    """Each row's geometry in longitude and latitude, without Z; None where it has none."""
    convert = lonlat_converter(frame, name, log)
    return [None if shape is None or shape.is_empty else mapped(shape, convert) for shape in frame.geometry]


def lonlat_places(
    frame: gpd.GeoDataFrame, name: Message, log: Log = DEFAULT_LOG
) -> tuple[np.ndarray, dict[int, BaseGeometry]]:
    """A quicker `lonlat_shapes` for layers of points.

    Returns the points' positions, NaN for every other row, and the other rows' shapes by position.
    (0, 0) is what programs write for a position that is not known, and so is NaN too.
    """
    convert = lonlat_converter(frame, name, log)
    shapes = np.asarray(frame.geometry.values)
    xy = _point_coordinates(shapes)
    placed = np.isfinite(xy).all(axis=1) & xy.any(axis=1)
    xy[placed] = convert(xy[placed])
    xy[~placed | is_null_island(xy)] = np.nan
    others = {
        position: mapped(shape, convert)
        for position, shape in zip(np.flatnonzero(~placed).tolist(), shapes[~placed])
        if not (shape is None or shape.is_empty or isinstance(shape, Point))
    }
    return xy, others


def is_null_island(positions: np.ndarray) -> np.ndarray:
    """Which positions are (0, 0), give or take a round trip through another CRS."""
    return (np.abs(positions) < 1e-6).all(axis=-1)


def _point_coordinates(shapes: np.ndarray) -> np.ndarray:
    """NaN for an empty point, and for anything else."""
    xy = np.full((len(shapes), 2), np.nan)
    if HAS_ARRAY_FUNCTIONS:
        points = shapely.get_type_id(shapes) == 0
        xy[points] = shapely.bounds(shapes[points])[:, :2]
        return xy
    is_stored, wkb = stored_points(shapes)
    xy[is_stored] = np.frombuffer(wkb, _POINT_WKB)["xy"]
    for position, shape in zip(np.flatnonzero(~is_stored).tolist(), shapes[~is_stored]):
        if isinstance(shape, Point):
            for point in shape.coords:
                xy[position] = point[:2]
    return xy


def lengths_and_centroids(frame: gpd.GeoDataFrame) -> list[Sequence[float]]:
    """The length, x and y of each shape that is not empty, in the frame's own units."""
    shapes = np.asarray(frame.geometry.values)
    if HAS_ARRAY_FUNCTIONS:
        shapes = shapes[~(shapely.is_missing(shapes) | shapely.is_empty(shapes))]
        return np.column_stack(
            [shapely.length(shapes), shapely.get_coordinates(shapely.centroid(shapes))]
        ).tolist()
    return [
        (shape.length, *shape.centroid.coords[0][:2])
        for shape in shapes
        if shape is not None and not shape.is_empty
    ]


def lonlat_converter(frame: gpd.GeoDataFrame, name: Message, log: Log) -> Callable[[np.ndarray], np.ndarray]:
    """A function from the frame's coordinates to longitude and latitude, which refuses impossible ones."""
    layer = origin_of(frame, name).name
    if not isinstance(frame, gpd.GeoDataFrame):
        raise InputError(
            _("{layer} has no geometry. Give a map layer, or a table of positions.", layer=layer)
        )
    if frame.crs is None:
        raise InputError(_("{layer} has no CRS. Assign the one that its coordinates are in.", layer=layer))
    misplaced = _(
        "{layer}: its coordinates are not places on the earth in its CRS, {crs}. "
        "Assign the CRS that they are really in, and check that x and y are not swapped.",
        layer=layer,
        crs=frame.crs.name,
    )
    try:
        transformer = None if _is_lonlat(frame.crs) else transformer_between(frame.crs, LONLAT)
    except ProjError:
        raise InputError(misplaced) from None
    if loose_datum(frame.crs):
        log.warn(
            _(
                "{layer} is in {crs}, an older datum. Against CGCS2000 or WGS 84 layers it may be off by "
                "100 m or more, unless you first convert it with the survey's own parameters.",
                layer=layer,
                crs=frame.crs.name,
            )
        )

    def convert(xy: np.ndarray) -> np.ndarray:
        positions = xy if transformer is None else transformed(xy, transformer)
        # An easting with a zone prefix, in a CRS without one or the reverse, lands at infinity.
        if not (np.abs(positions) <= (360, 90)).all():
            raise InputError(misplaced)
        return positions

    return convert


def _is_lonlat(crs: CRS) -> bool:
    """PROJ takes CGCS2000 and WGS 84 to be the same, but takes 50 ms to find that out."""
    return crs.is_geographic and crs.name in ("WGS 84", "China Geodetic Coordinate System 2000")


def shape_array(shapes: Iterable[BaseGeometry | None], crs: Any) -> GeometryArray:
    """A geometry column, made without the conversions that take most of a run's time in shapely 1.8."""
    if isinstance(shapes, np.ndarray) and shapes.dtype == object:
        return GeometryArray(shapes.copy(), crs=crs)
    shapes = list(shapes)
    array = np.empty(len(shapes), dtype=object)
    for position, shape in enumerate(shapes):
        array[position] = shape
    return GeometryArray(array, crs=crs)


def from_lonlat(shapes: Iterable[BaseGeometry | None], crs: Any) -> GeometryArray:
    """A geometry column in `crs`, of shapes in longitude and latitude."""
    crs = CRS.from_user_input(crs)
    if _is_lonlat(crs):
        return shape_array(shapes, crs)
    if has_modern_datum(crs) or loose_datum(crs):
        return shape_array(shapes, LONLAT).to_crs(crs)
    convert = partial(transformed, transformer=transformer_between(LONLAT, crs))
    return shape_array((mapped(shape, convert) if shape else shape for shape in shapes), crs)


def transformed(xy: np.ndarray, transformer: Transformer) -> np.ndarray:
    return np.column_stack(transformer.transform(*xy.T.tolist()))


def parts(shape: BaseGeometry | None, kind: str) -> list[BaseGeometry]:
    """The single "Point", "LineString" or "Polygon" parts of any geometry."""
    if shape is None or shape.is_empty:
        return []
    if hasattr(shape, "geoms"):
        return [part for member in shape.geoms for part in parts(member, kind)]
    return [shape] if shape.geom_type == kind else []


def polygons_of(shape: BaseGeometry | None) -> MultiPolygon:
    """The polygons of any geometry, without the lines and points that an overlay leaves."""
    return MultiPolygon(parts(shape, "Polygon"))


def with_short_edges(shape: BaseGeometry, longest: float) -> BaseGeometry:
    """The same shape in its own CRS, with no edge above a length in that CRS's unit."""

    def cut(xy: np.ndarray) -> np.ndarray:
        counts = np.maximum(np.ceil(np.linalg.norm(np.diff(xy, axis=0), axis=1) / longest), 1)
        knots = np.concatenate([[0], np.cumsum(counts)])
        return np.column_stack([np.interp(np.arange(knots[-1] + 1), knots, axis) for axis in xy.T])

    return mapped(shape, cut)


def vertices(line: BaseGeometry) -> np.ndarray:
    """The positions of a point, line or ring, shape (n, 2)."""
    return np.asarray(line.coords)[:, :2]


def metric_crs(lon: float, lat: float) -> Any:
    """A CRS in true metres for maps and rasters of one place.

    In China that is its 3° CGCS2000 Gauss-Krüger zone, without the zone prefix; elsewhere, UTM.

    >>> metric_crs(114.3, 30.5).name
    'CGCS2000 / 3-degree Gauss-Kruger CM 114E'
    """
    if 73.5 <= lon < 136.5 and 3 <= lat <= 54:
        return CRS.from_epsg(4534 + round((lon - 75) / 3))
    return CRS.from_epsg((32601 if lat >= 0 else 32701) + int((lon + 180) // 6) % 60)

"""From GeoDataFrames in any CRS to longitude and latitude."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np
from pyproj import CRS
from pyproj.exceptions import ProjError
from shapely.geometry.base import BaseGeometry

from ..log import DEFAULT_LOG, InputError, Log
from ..messages import Message, _
from ..tables.origin import origin_of
from .local import mapped

LONLAT = "EPSG:4326"
_MODERN_SEMI_MAJOR_AXIS_M = 6378137.0


def lonlat_shapes(
    frame: gpd.GeoDataFrame, name: Message, log: Log = DEFAULT_LOG
) -> list[BaseGeometry | None]:
    """Each row's geometry in longitude and latitude, without Z; None where it has none."""
    located = _to_lonlat(frame, name, log)
    shapes = [None if shape is None or shape.is_empty else shape for shape in located]
    return [mapped(shape, np.asarray) if shape is not None and shape.has_z else shape for shape in shapes]


def _to_lonlat(frame: gpd.GeoDataFrame, name: Message, log: Log) -> gpd.GeoSeries:
    layer = origin_of(frame, name).name
    if not isinstance(frame, gpd.GeoDataFrame):
        raise InputError(
            _("{layer} has no geometry. Give a map layer, or a table of positions.", layer=layer)
        )
    if frame.crs is None:
        raise InputError(_("{layer} has no CRS. Assign the one that its coordinates are in.", layer=layer))
    misplaced = InputError(
        _(
            "{layer}: its coordinates are not places on the earth in its CRS, {crs}. "
            "Assign the CRS that they are really in, and check that x and y are not swapped.",
            layer=layer,
            crs=frame.crs.name,
        )
    )
    try:
        located = frame.geometry.to_crs(LONLAT)
    except ProjError:
        raise misplaced from None
    # A prefixed easting in an unprefixed zone, or the reverse, lands at infinity or half a world away.
    if (np.abs(located.bounds.to_numpy()) > [360, 90, 360, 90]).any():
        raise misplaced
    if frame.crs.ellipsoid and frame.crs.ellipsoid.semi_major_metre != _MODERN_SEMI_MAJOR_AXIS_M:
        log.warn(
            _(
                "{layer} is in {crs}, an older datum. Against CGCS2000 or WGS 84 layers it may be off by "
                "100 m or more, unless you first convert it with the survey's own parameters.",
                layer=layer,
                crs=frame.crs.name,
            )
        )
    return located


def parts(shape: BaseGeometry | None, kind: str) -> list[BaseGeometry]:
    """The single "Point", "LineString" or "Polygon" parts of any geometry."""
    if shape is None or shape.is_empty:
        return []
    if hasattr(shape, "geoms"):
        return [part for member in shape.geoms for part in parts(member, kind)]
    return [shape] if shape.geom_type == kind else []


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

"""The areas that a detour must stay out of."""

from __future__ import annotations

from collections.abc import Sequence

import geopandas as gpd
import numpy as np
from shapely.geometry import MultiLineString, MultiPolygon, box
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import prep
from shapely.validation import make_valid

from ....geodesy.ellipsoid import densify, step
from ....geodesy.frames import lonlat_shapes, parts
from ....geodesy.local import LocalFrame, mapped
from ....geodesy.path import Path
from ....log import Log
from ....messages import _, listing
from ....tables.columns import Column
from ....tables.table import Table
from ..search.plane import Obstacle, simplified

_CLEARANCE_RANGE_M = (1.0, 20.0)
_SHORT_EDGE_DEG = 0.02  # Up to here, an edge that is straight on the map is within 0.2 m of its geodesic.
_NO_GO = _("No-go areas")
_AREA_NAME = (Column("name", _("Name")),)


class NoGoAreas:
    def __init__(self, layers: Sequence[gpd.GeoDataFrame], log: Log) -> None:
        self.areas: list[tuple[str, BaseGeometry]] = []
        for layer in layers:
            shapes, table = lonlat_shapes(layer, _NO_GO, log), Table(layer, _AREA_NAME, _NO_GO, log)
            polygons = [parts(shape and make_valid(shape), "Polygon") for shape in shapes]
            for row, name, found in zip(table.rows, table.text("name"), polygons):
                self.areas += [(name or f"{table.name} #{row}", _with_geodesic_edges(area)) for area in found]
            if others := [row for row, found in zip(table.rows, polygons) if not found]:
                log.warn(
                    _(
                        "{table}: rows {rows} are not areas, and were left out.",
                        table=table.name,
                        rows=listing(others),
                    )
                )
        self._bounds = np.array([area.bounds for _name, area in self.areas]).reshape(-1, 4)

    def around(self, frame: LocalFrame, radius_m: float, margin_m: float) -> list[Obstacle]:
        """Those within a radius of the frame's centre. They are kept clear by the margin, up to 20 m."""
        ring = step(frame.centre, np.arange(0, 360, 15), 1.1 * radius_m)
        low, high = ring.min(axis=0), ring.max(axis=0)
        overlaps = (self._bounds[:, :2] <= high).all(axis=1) & (self._bounds[:, 2:] >= low).all(axis=1)
        window, clearance_m = box(*low, *high), float(np.clip(margin_m, *_CLEARANCE_RANGE_M))
        obstacles = []
        for index in np.flatnonzero(overlaps):
            name, area = self.areas[index]
            if clipped := parts(area.intersection(window), "Polygon"):
                flat = mapped(MultiPolygon(clipped), lambda ring: frame.to_xy(_in_short_edges(ring)))
                obstacles.append(simplified(name, flat, clearance_m))
        return obstacles

    def crossed_by(self, path: Path) -> list[str]:
        line = prep(MultiLineString([part.tolist() for part in path.stretch(0, path.length_m)]))
        return list(dict.fromkeys(name for name, area in self.areas if line.intersects(area)))


def _with_geodesic_edges(area: BaseGeometry) -> BaseGeometry:
    """A long edge may be meant as a geodesic, or as it looks in longitude and latitude. Take in both."""
    west, south, east, north = area.bounds
    if max(east - west, north - south) <= _SHORT_EDGE_DEG:
        return area
    return unary_union([area, *parts(make_valid(mapped(area, densify)), "Polygon")])


def _in_short_edges(ring: np.ndarray) -> np.ndarray:
    counts = np.ceil(np.abs(np.diff(ring, axis=0)).max(axis=1) / _SHORT_EDGE_DEG)
    marks = np.concatenate([[0], np.cumsum(counts)])
    return np.column_stack([np.interp(np.arange(marks[-1] + 1), marks, column) for column in ring.T])

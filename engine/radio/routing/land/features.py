"""The land's areas and lines, and bringing those of one window into its frame."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import MultiLineString, MultiPolygon, box
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.prepared import prep
from shapely.validation import make_valid

from ....geodesy.ellipsoid import densify, step
from ....geodesy.frames import lonlat_shapes, parts, shape_array, vertices
from ....geodesy.local import LocalFrame, mapped
from ....geodesy.path import Path
from ....log import Log
from ....messages import Message, _, listing
from ....origin import origin_of
from ....tables.account import Effect, Entry
from ....tables.table import Table
from ..search.ground import Tracks
from ..search.plane import Obstacle, rings_of, simplified, to_complex
from .inputs import NAME
from .weights import Weight

_CLEARANCE_RANGE_M = (1.0, 20.0)
_SHORT_EDGE_M = 1500.0
_NO_GO = _("No-go areas")
_SHORT_EDGE_DEG = 0.02  # Up to here, an edge that is straight on the map is within 0.2 m of its geodesic.


def parts_by_row(layer: gpd.GeoDataFrame, kind: str, title: Message, log: Log) -> list[list[BaseGeometry]]:
    """Each row's "Polygon" or "LineString" parts, in longitude and latitude.

    A long edge in a projected CRS keeps the course that it has there.
    """
    if getattr(layer, "crs", None) and layer.crs.is_projected:
        cut = partial(_in_short_edges, longest=_SHORT_EDGE_M)
        drawn = (
            mapped(each, cut) if each and each.length > _SHORT_EDGE_M else each for each in layer.geometry
        )
        attrs, layer = layer.attrs, layer.set_geometry(shape_array(drawn, layer.crs))
        layer.attrs = attrs
    shapes = lonlat_shapes(layer, title, log)
    found = [parts(shape and make_valid(shape), kind) for shape in shapes]
    if others := listing(row for row, each in zip(layer.index, found) if not each):
        where = {"table": origin_of(layer, title).name, "rows": others}
        if kind == "Polygon":
            message = _("{table}: rows {rows} are not areas, and were left out.", **where)
        else:
            message = _("{table}: rows {rows} are not lines, and were left out.", **where)
        log.account(Entry(Effect.LEFT_OUT, message))
    return found


class _Shapes:
    """Shapes in longitude and latitude, each with a label."""

    def __init__(self, labelled: Sequence[tuple[Any, BaseGeometry]]) -> None:
        self.labelled = list(labelled)
        self._bounds = np.array([shape.bounds for _label, shape in self.labelled]).reshape(-1, 4)

    def __bool__(self) -> bool:
        return bool(self.labelled)

    def _near(self, frame: LocalFrame, radius_m: float) -> tuple[list[int], BaseGeometry]:
        """The indices of those that may lie within a radius of the frame's centre, and a box about it."""
        ring = step(frame.centre, np.arange(0, 360, 15), 1.1 * radius_m)
        low, high = ring.min(axis=0), ring.max(axis=0)
        overlaps = (self._bounds[:, :2] <= high).all(axis=1) & (self._bounds[:, 2:] >= low).all(axis=1)
        return np.flatnonzero(overlaps).tolist(), box(*low, *high)


class NoGoAreas(_Shapes):
    """Labelled with their names."""

    @classmethod
    def read(
        cls, layers: Sequence[gpd.GeoDataFrame], log: Log, closed: Sequence[tuple[str, BaseGeometry]] = ()
    ) -> NoGoAreas:
        """Those of some layers, and any others that are `closed`."""
        named = list(closed)
        for layer in layers:
            table, areas = Table(layer, (NAME,), _NO_GO, log), parts_by_row(layer, "Polygon", _NO_GO, log)
            for row, name, found in zip(table.rows, table.text("name"), areas):
                named += [(name or f"{table.name} #{row}", area) for area in found]
        return cls([(name, _with_geodesic_edges(area)) for name, area in named])

    def around(
        self, frame: LocalFrame, radius_m: float, margin_m: float, least_m: float = 0
    ) -> list[Obstacle]:
        """Those at least `least_m` across. They are kept clear by the margin, up to 20 m."""
        if not self:
            return []
        (near, window), clearance_m = (
            self._near(frame, radius_m),
            float(np.clip(margin_m, *_CLEARANCE_RANGE_M)),
        )
        across_m = np.abs(
            to_complex(frame.to_xy(self._bounds[near, 2:]) - frame.to_xy(self._bounds[near, :2]))
        )
        obstacles = []
        for index in np.array(near, int)[across_m >= least_m]:
            name, area = self.labelled[index]
            if clipped := parts(area.intersection(window), "Polygon"):
                flat = mapped(MultiPolygon(clipped), lambda ring: frame.to_xy(_in_short_edges(ring)))
                obstacles.append(simplified(name, flat, clearance_m))
        return obstacles

    def crossed_by(self, path: Path) -> list[str]:
        if not self:
            return []
        line = prep(MultiLineString([part.tolist() for part in path.stretch(0, path.length_m)]))
        return list(dict.fromkeys(name for name, area in self.labelled if line.intersects(area)))


class LandAreas(_Shapes):
    """Labelled with their weights."""

    def __init__(self, weighted: Sequence[tuple[Weight, BaseGeometry]]) -> None:
        super().__init__(weighted)
        self._rings = [list(map(_in_short_edges, rings_of(area))) for _weight, area in self.labelled]

    def rings_around(self, frame: LocalFrame, radius_m: float) -> dict[Weight, list[np.ndarray]]:
        """In longitude and latitude."""
        rings: dict[Weight, list[np.ndarray]] = {}
        for index in self._near(frame, radius_m)[0]:
            rings.setdefault(self.labelled[index][0], []).extend(self._rings[index])
        return rings


class Crossings(_Shapes):
    """Labelled with their weights, which give a cost and an angle."""

    def __init__(self, weighted: Sequence[tuple[Weight, BaseGeometry]]) -> None:
        super().__init__(weighted)
        self._lines = [_in_short_edges(vertices(line)) for _weight, line in self.labelled]

    def around(self, frame: LocalFrame, radius_m: float) -> Tracks | None:
        if not self or not (near := self._near(frame, radius_m)[0]):
            return None
        points = to_complex(frame.to_xy(np.vstack([self._lines[index] for index in near])))
        owners = np.repeat(near, [len(self._lines[index]) for index in near])
        edges, lengths_m = np.column_stack([points[:-1], points[1:]]), np.abs(np.diff(points))
        kept = (owners[:-1] == owners[1:]) & (lengths_m > 0) & (np.abs(points[1:]) < radius_m + lengths_m)
        lines, which = np.unique(owners[1:][kept], return_inverse=True)
        if not len(lines):
            return None
        names, costs_m, angles_deg = (
            np.array(each)[which] for each in zip(*(self.labelled[i][0] for i in lines))
        )
        return Tracks(edges[kept], costs_m, angles_deg, names)


def _with_geodesic_edges(area: BaseGeometry) -> BaseGeometry:
    """A long edge may be meant as a geodesic, or as it looks in longitude and latitude. Take in both."""
    west, south, east, north = area.bounds
    if max(east - west, north - south) <= _SHORT_EDGE_DEG:
        return area
    return unary_union([area, *parts(make_valid(mapped(area, densify)), "Polygon")])


def _in_short_edges(ring: np.ndarray, longest: float = _SHORT_EDGE_DEG) -> np.ndarray:
    counts = np.ceil(np.abs(np.diff(ring, axis=0)).max(axis=1) / longest)
    marks = np.concatenate([[0], np.cumsum(counts)])
    return np.column_stack([np.interp(np.arange(marks[-1] + 1), marks, column) for column in ring.T])

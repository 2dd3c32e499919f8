"""Contours of a field map, and the areas above its limits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import geopandas as gpd
import numpy as np
from contourpy import contour_generator
from shapely.geometry import LineString, MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.validation import make_valid

from ...geodesy.frames import parts
from ...geodesy.local import mapped
from ...ramp import round_levels
from .. import outputs
from .grid import FieldMap


class Contours:
    """Traces in pixel coordinates, between the centres of pixels that have values."""

    def __init__(self, field_map: FieldMap, limits: Sequence[float]) -> None:
        self.map, self.limits = field_map, limits
        # A rim of no-data gives even a raster of one row the two that tracing needs.
        values = np.pad(field_map.values, 1, constant_values=np.nan)
        self._tracer = contour_generator(z=values, line_type="Separate", fill_type="OuterOffset")

    def lines(self, crs: Any = None) -> gpd.GeoDataFrame:
        rows = [
            self._row(LineString(line), level=level, is_limit=int(level in self.limits))
            for level in sorted({*round_levels(self.map.highest)[1:], *self.limits})
            for line in self._tracer.lines(level)
        ]
        return outputs.CONTOURS.frame(rows, crs)

    def exceedance(self, crs: Any = None) -> gpd.GeoDataFrame:
        rows = []
        for limit in (limit for limit in self.limits if limit < self.map.highest):
            polygons = []
            for points, starts in zip(*self._tracer.filled(limit, 2 * self.map.highest)):
                shell, *holes = np.split(points, starts[1:-1])
                polygons += parts(make_valid(Polygon(shell, holes)), "Polygon")
            if polygons:
                area = MultiPolygon(polygons)
                rows.append(self._row(area, limit=limit, area_m2=area.area * self.map.grid.pixel_m**2))
        return outputs.EXCEEDANCE.frame(rows, crs)

    def _row(self, shape: BaseGeometry, **columns: float) -> dict[str, Any]:
        grid = self.map.grid

        def to_lonlat(pixels: np.ndarray) -> np.ndarray:
            return grid.to_lonlat([grid.west, grid.north] + (pixels - 0.5) * [grid.pixel_m, -grid.pixel_m])

        located = mapped(shape.simplify(0.05), to_lonlat)
        return {"field": self.map.field, "unit": self.map.unit, "geometry": located, **columns}

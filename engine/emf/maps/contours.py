"""Contours of a heat map, and its areas above a limit, each place by its own."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import geopandas as gpd
import numpy as np
from contourpy import contour_generator
from shapely.geometry import LineString, MultiPolygon, Polygon, box
from shapely.geometry.base import BaseGeometry
from shapely.validation import make_valid

from ...geodesy.frames import parts
from ...geodesy.local import mapped
from ...level_areas import areas_above
from ...log import DEFAULT_LOG, Log
from ...messages import Message, _
from ...ramp import round_levels
from .. import outputs
from ..land_uses import read_land_uses
from ..standard.limits import FARMLAND, PUBLIC
from ..verdicts import ABOVE_LEVEL, ABOVE_LIMIT, WARNING_SIGNS
from .heat_map import HeatMap

_SMALLEST_PIXELS = 0.01
"""Less than this is a sliver between two outlines."""

_Area = tuple[BaseGeometry, str, float, "str | None"]
"""A shape, its meaning, the level that it is above, and its land use."""


class Contours:
    """Traces in pixel coordinates, between the centres of pixels that have values."""

    def __init__(self, heat: HeatMap) -> None:
        self.heat, self.map = heat, heat.map

    def lines(self, crs: Any = None) -> gpd.GeoDataFrame:
        limits = self.heat.limits
        # A rim of no-data gives even a raster of one row the two that tracing needs.
        tracer = contour_generator(z=np.pad(self.map.values, 1, constant_values=np.nan), line_type="Separate")
        rows = [
            self._row(LineString(line - 1), level=level, is_limit=int(level in limits))
            for level in sorted({*round_levels(self.map.highest)[1:], *limits})
            for line in tracer.lines(level)
        ]
        return outputs.CONTOURS.frame(rows, crs)

    def exceedance(
        self, crs: Any = None, land_use: gpd.GeoDataFrame | None = None, log: Log = DEFAULT_LOG
    ) -> gpd.GeoDataFrame:
        """Between the two limits of E, what an area means depends on its land use."""
        grid, notes = self.map.grid, self.heat.notes
        public = farmland = Polygon()
        if land_use is not None:
            uses = read_land_uses(
                land_use, mapped(box(-1, -1, grid.columns, grid.rows), self._to_lonlat), log
            )
            public, farmland = (make_valid(mapped(g, self._to_pixels)) for g in (uses.public, uses.farmland))
            notes = (*notes, *uses.notes)
        rows = []
        for shape, meaning, level, use in self._areas(public, farmland):
            if polygons := [part for part in parts(shape, "Polygon") if part.area > _SMALLEST_PIXELS]:
                area, note = MultiPolygon(polygons), [self._explained(meaning, level), *notes]
                columns = {"limit": level, "meaning": meaning, "land_use": use, "note": note}
                rows.append(self._row(area, area_m2=area.area * grid.pixel_m**2, **columns))
        return outputs.EXCEEDANCE.frame(rows, crs)

    def _areas(self, public: BaseGeometry, farmland: BaseGeometry) -> Iterator[_Area]:
        """Around a fence or a building, the public limit holds whatever the ground is used for."""
        if not self.heat.limits:
            return
        low, high = self.heat.limits[0], self.heat.limits[-1]
        above_low = _above(self.map.values, low)
        if low == high:
            yield above_low, ABOVE_LIMIT, low, None
            return
        if self.heat.away_from_lines is not None:
            away = _above(self.heat.away_from_lines, low)
            public, farmland = public.union(away), farmland.difference(away)
        above_high = _above(self.map.values, high)
        yield above_low.intersection(public), ABOVE_LIMIT, low, PUBLIC
        yield above_low.difference(public).difference(farmland), ABOVE_LEVEL, low, None
        yield above_low.difference(above_high).intersection(farmland), WARNING_SIGNS, low, FARMLAND
        yield above_high.intersection(farmland), ABOVE_LIMIT, high, FARMLAND
        yield above_high.difference(public).difference(farmland), ABOVE_LIMIT, high, None

    def _explained(self, meaning: str, level: float) -> Message:
        figures = {"level": level, "unit": self.map.unit}
        if meaning == ABOVE_LEVEL:
            return _(
                "The area above {level:g} {unit}. Its land use is not known: farmland and roads under a line "
                "may have up to {high:g} {unit}, with warning signs.",
                high=self.heat.limits[-1],
                **figures,
            )
        if meaning == WARNING_SIGNS:
            return _(
                "Farmland or road above {level:g} {unit}, and within its own limit. Warning and protection "
                "signs are required here (GB 8702).",
                **figures,
            )
        return _("The area above its limit of {level:g} {unit}.", **figures)

    def _to_lonlat(self, pixels: np.ndarray) -> np.ndarray:
        grid = self.map.grid
        return grid.to_lonlat([grid.west, grid.north] + (pixels + 0.5) * [grid.pixel_m, -grid.pixel_m])

    def _to_pixels(self, positions: np.ndarray) -> np.ndarray:
        grid = self.map.grid
        return (grid.to_xy(positions) - [grid.west, grid.north]) / [grid.pixel_m, -grid.pixel_m] - 0.5

    def _row(self, shape: BaseGeometry, **columns: Any) -> dict[str, Any]:
        located = mapped(shape.simplify(0.05), self._to_lonlat)
        return {"field": self.map.field, "unit": self.map.unit, "geometry": located, **columns}


def _above(values: np.ndarray, level: float) -> BaseGeometry:
    """Valid as a whole, so that it can be cut by land use."""
    return areas_above(values, level).buffer(0)

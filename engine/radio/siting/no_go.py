"""The areas in which no station may stand."""

from __future__ import annotations

from collections.abc import Sequence

import geopandas as gpd
import numpy as np
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geodesy.footprint import Footprint
from ...geodesy.frames import SHORT_EDGE_DEG, polygons_of, with_short_edges
from ...log import Log
from ..routing.land.features import NoGoAreas

_CLEARANCE_M = 1.0


class NoGo:
    def __init__(self, layers: Sequence[gpd.GeoDataFrame], log: Log) -> None:
        self._areas = [area for _name, area in NoGoAreas.read(layers, log).labelled]
        self._bounds = np.reshape([area.bounds for area in self._areas], (-1, 4))

    def cut_from(self, ground: BaseGeometry, antenna_m: float) -> BaseGeometry:
        """Leave only the ground on which the whole antenna is outside them."""
        if ground.is_empty or not self._areas:
            return ground
        around = (
            Footprint.of(with_short_edges(ground.envelope, SHORT_EDGE_DEG)).zone(antenna_m + 100).envelope
        )
        low, high = np.reshape(around.bounds, (2, 2))
        near = np.flatnonzero(
            (self._bounds[:, :2] <= high).all(axis=1) & (self._bounds[:, 2:] >= low).all(axis=1)
        )
        clipped = (polygons_of(self._areas[index].intersection(around)) for index in near)
        zones = [
            Footprint.of(with_short_edges(area, SHORT_EDGE_DEG)).zone(antenna_m + _CLEARANCE_M)
            for area in clipped
            if area
        ]
        return polygons_of(ground.difference(unary_union(zones)))

"""The land, read: what is closed, and what the rest costs in any window."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from ....geodesy.local import LocalFrame
from ....log import InputError, Log
from ....messages import Message, _
from ..search.ground import Ground
from ..search.plane import Obstacle
from ..search.surface import Surface
from ..search.walls import Walls
from .cells import Cells, RasterLayer
from .features import Crossings, LandAreas, NoGoAreas, parts_by_row
from .inputs import CROSSING_COLUMNS, LAND_COLUMNS, LandInputs
from .weights import CLOSED, Weight, Weights

MOST_CELLS = 4_000_000
_MOST_CLASSES = 500
_LEAST_COST = 1e-3  # Nothing is free, or a way would wander.
_LAND, _CROSSINGS = _("Kinds of land"), _("Lines to be crossed")


class Land:
    def __init__(self, inputs: LandInputs, no_go: Sequence[gpd.GeoDataFrame], log: Log) -> None:
        self.inputs, self._weights = inputs, Weights(inputs.weights, log)
        self.cost = RasterLayer(inputs.cost) if inputs.cost else None
        slope_counts = inputs.slope_cost > 0 or inputs.max_slope_deg < 90
        self.dem = RasterLayer(inputs.dem) if inputs.dem and slope_counts else None
        self._class_rasters = [RasterLayer(each) for each in inputs.classes if isinstance(each, Path)]
        if self._class_rasters and inputs.weights is None:
            raise InputError(
                _(
                    "{layer} is a raster of classes. Give a table of their weights.",
                    layer=self._class_rasters[0].name,
                )
            )
        # Of a larger raster, only what is read counts.
        if self.cost and math.prod(self.cost.shape) <= MOST_CELLS:
            _not_negative(self.cost.read(np.s_[0 : self.cost.shape[0], 0 : self.cost.shape[1]]), self.cost)
        closed, areas, lines = [], [], []
        for layer in (each for each in inputs.classes if not isinstance(each, Path)):
            weights = self._weights.of_features(layer, LAND_COLUMNS, _LAND)
            for weight, found in zip(weights, parts_by_row(layer, "Polygon", _LAND, log)):
                if weight.cost == CLOSED:
                    closed += [(weight.name, area) for area in found]
                else:
                    areas += [(weight, area) for area in found]
        for layer in inputs.crossings:
            weights = self._weights.of_features(layer, CROSSING_COLUMNS, _CROSSINGS)
            for (name, cost_m, angle_deg), found in zip(
                weights, parts_by_row(layer, "LineString", _CROSSINGS, log)
            ):
                cost_m = inputs.crossing_cost_m if cost_m is None else cost_m
                weight = Weight(name, cost_m, inputs.crossing_angle_deg if angle_deg is None else angle_deg)
                lines += [(weight, line) for line in found]
        self.no_go, self._areas, self.crossings = (
            NoGoAreas.read(no_go, log, closed),
            LandAreas(areas),
            Crossings(lines),
        )

    @property
    def bounding(self) -> list[RasterLayer]:
        """The rasters outside which the ground is closed."""
        return [*filter(None, [self.cost]), *self._class_rasters]

    @property
    def cell_m(self) -> float | None:
        """That of the finest raster."""
        return min((raster.cell_m for raster in (*self.bounding, self.dem) if raster), default=None)

    @property
    def has_surface(self) -> bool:
        return bool(self.cell_m or self._areas)

    @property
    def has_classes(self) -> bool:
        return bool(self._class_rasters or self._areas)

    @property
    def hindrances(self) -> list[str]:
        """The names of what may close a way, besides the no-go areas."""
        rasters = [raster.name for raster in (*self.bounding, self.dem) if raster]
        return [*rasters, *dict.fromkeys(weight.name for weight, _line in self.crossings.labelled)]

    def ground(
        self, frame: LocalFrame, outline: np.ndarray, obstacles: Sequence[Obstacle], extent_m: float
    ) -> Ground:
        """Within an outline in a frame's plane. The obstacles are known out to `extent_m`."""
        return Ground(
            Walls(obstacles), extent_m, self.surface(frame, outline), self.crossings.around(frame, extent_m)
        )

    def surface(self, frame: LocalFrame, outline: np.ndarray, most_cells: int = MOST_CELLS) -> Surface | None:
        return (
            self.surface_on(self.cells(frame, outline, most_cells), outline)[0] if self.has_surface else None
        )

    def cells(self, frame: LocalFrame, outline: np.ndarray, most_cells: int = MOST_CELLS) -> Cells:
        base = min(self.bounding, key=lambda raster: raster.cell_m, default=None)
        return Cells.over(frame, outline, base, None if self._areas else self.cell_m, most_cells)

    def surface_on(self, cells: Cells, outline: np.ndarray) -> tuple[Surface, np.ndarray, list[str]]:
        """With each cell's class, as an index into a list of names; -1 for none."""
        weights, kinds = np.full(cells.shape, -1, np.float32), np.full(cells.shape, -1, np.int16)
        names: list[str] = []
        for weight, where in self._classes(cells, float(np.abs(outline).max())):
            cost = self._weights.cost_of(weight) if weight else CLOSED
            dearer = where & (weights < cost)
            weights[dearer], kinds[dearer] = cost, len(names)
            names.append(weight.name if weight else "")
        costs, is_steep = np.where(kinds < 0, np.float32(1), weights), None
        costs[np.isinf(costs)] = np.nan
        if self.cost:
            costs *= _not_negative(cells.values(self.cost), self.cost)
        if self.dem:
            gradients = cells.gradients(self.dem)
            costs += self.inputs.slope_cost * gradients
            is_steep = gradients > math.tan(math.radians(self.inputs.max_slope_deg))
        costs = np.where(np.isinf(costs), np.nan, np.maximum(costs, _LEAST_COST))
        return Surface(costs, cells.to_cells, cells.to_plane, is_steep, cells.is_cut), kinds, names

    def _classes(self, cells: Cells, radius_m: float) -> Iterator[tuple[Weight | None, np.ndarray]]:
        """Each class with its cells. None stands for a raster's lack of data."""
        for raster in self._class_rasters:
            values = cells.values(raster)
            codes = pd.unique(values[np.isfinite(values)])
            if len(codes) > _MOST_CLASSES:
                raise InputError(
                    _(
                        "{layer} has too many values for a raster of classes. Is it one of costs?",
                        layer=raster.name,
                    )
                )
            yield None, np.isnan(values)
            for code in sorted(codes.tolist()):
                yield self._weights.of_class(f"{code:.10g}"), values == code
        for weight, rings in self._areas.rings_around(cells.frame, 1.5 * radius_m).items():
            yield weight, cells.within(rings)

    def objection_to(self, position: np.ndarray, place: Message) -> Message | None:
        """Why the rasters let no line through a position, if they do not."""
        for raster in self.bounding:
            if not raster.holds(raster.cells(position[None]))[0]:
                return _("{place} lies outside {layer}.", place=place, layer=raster.name)
        reach = max(self.cell_m or 0, 500) * np.array([-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j])
        surface = self.surface(LocalFrame(position), reach) if self.bounding else None
        if surface and np.isnan(surface.at(np.zeros(1, complex))[0]):
            names = ", ".join(raster.name for raster in self.bounding)
            return _(
                "{place} lies on ground that is closed, or has no data, in {layer}.", place=place, layer=names
            )
        return None


def _not_negative(costs: np.ndarray, raster: RasterLayer) -> np.ndarray:
    if (costs < 0).any():
        raise InputError(
            _(
                "{layer} has a negative cost, {value:g}. If that stands for no data, declare it as the "
                "raster's no-data value.",
                layer=raster.name,
                value=float(np.nanmin(costs)),
            )
        )
    return costs

"""Touch and step voltages over the ground above a grid, and the places where they are highest."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import fft, ndimage
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from ...geodesy.frames import parts, vertices
from ...geodesy.rasters import Lattice
from .leakage import Leakage

STEP_M = 1.0  # 3.10
WIDEST_M = 1500.0
_CELLS_M = {60: 0.1, 350: 0.25, 700: 0.5, math.inf: 1.0}
"""By the width of the map."""
_DIRECTIONS = 24
_PLACES = 5


class Place(NamedTuple):
    ohm: float
    xy: np.ndarray


class Surface:
    """Rasters in volts per ampere, over the grid and a margin around it."""

    def __init__(self, leakage: Leakage, extent: BaseGeometry) -> None:
        self._leakage = leakage
        west, south, east, north = extent.bounds
        self._size_m = max(east - west, north - south)
        margin_m = max(10.0, self._size_m / 15)
        wide_m, high_m = east - west + 2 * margin_m, north - south + 2 * margin_m
        self.cell_m = next(cell for up_to_m, cell in _CELLS_M.items() if max(wide_m, high_m) <= up_to_m)
        shape = math.ceil(high_m / self.cell_m), math.ceil(wide_m / self.cell_m)
        self._corner = np.array([west - margin_m, north + margin_m])
        self.lattice = Lattice.north_up(west - margin_m, north + margin_m, self.cell_m, shape)

    def xy_of(self, columns_and_rows: np.ndarray) -> np.ndarray:
        return self._corner + (columns_and_rows + 0.5) * (self.cell_m, -self.cell_m)

    @cached_property
    def potential_ohm(self) -> np.ndarray:
        """The currents are spread over the cells, and convolved with the potential of a point."""
        shape = self.lattice.shape
        padded = [fft.next_fast_len(2 * cells, real=True) for cells in shape]
        down, across = (np.minimum(np.arange(n), n - np.arange(n)) for n in padded)
        r_m = self.cell_m * np.hypot(*np.ogrid[: down.max() + 1, : across.max() + 1])
        spectrum = 0
        for source in np.unique(self._leakage.sources).tolist():
            kernel = self._leakage.surface_near_ohm(r_m, source).astype(np.float32)[np.ix_(down, across)]
            spectrum += fft.rfft2(kernel).real * fft.rfft2(self._currents(source), padded)
        return fft.irfft2(spectrum, padded)[: shape[0], : shape[1]].copy()

    def touch_ohm(self, area: BaseGeometry) -> np.ndarray:
        """The grid's potential less the ground's (3.11), and NaN outside the area."""
        return np.where(self._covers(area), self._leakage.resistance_ohm - self.potential_ohm, np.nan)

    @cached_property
    def step_ohm(self) -> np.ndarray:
        """The greatest difference to any point 1 m away, as 6.4 has it measured."""
        rim = math.ceil(STEP_M / self.cell_m) + 1
        around, (rows, columns) = np.pad(self.potential_ohm, rim, mode="edge"), self.lattice.shape
        greatest = np.zeros_like(self.potential_ohm)
        for offset in _circle(_DIRECTIONS) / self.cell_m + rim:
            (row, column), (down, across) = offset.astype(int).tolist(), (offset % 1).tolist()
            window = around[row : row + rows + 1, column : column + columns + 1]
            between = window[:-1] * (1 - down) + window[1:] * down
            foot = between[:, :-1] * (1 - across) + between[:, 1:] * across
            np.maximum(greatest, abs(foot - self.potential_ohm), out=greatest)
        return greatest

    def worst_touches(self, area: BaseGeometry) -> list[Place]:
        def touch_ohm(xy: np.ndarray) -> np.ndarray:
            return self._leakage.resistance_ohm - self._leakage.surface_ohm(xy)

        return self._worst(self.touch_ohm(area), touch_ohm, area)

    def worst_steps(self) -> list[Place]:
        def step_ohm(xy: np.ndarray) -> np.ndarray:
            feet = self._leakage.surface_ohm(xy[:, None] + _circle(_DIRECTIONS))
            return abs(feet - self._leakage.surface_ohm(xy)[:, None]).max(axis=1)

        return self._worst(self.step_ohm, step_ohm)

    def _worst(
        self, raster: np.ndarray, exact: Callable[[np.ndarray], np.ndarray], area: BaseGeometry | None = None
    ) -> list[Place]:
        """The raster's highest peaks that lie well apart, each found again without the raster."""
        values = np.nan_to_num(raster, nan=-1.0)
        rows, columns = np.nonzero((values == ndimage.maximum_filter(values, 3)) & (values >= 0))
        peaks = self.xy_of(np.column_stack([columns, rows])[np.argsort(-values[rows, columns])])
        places: list[Place] = []
        while len(peaks) and len(places) < _PLACES:
            xy = peaks[0]
            for spacing_m in (self.cell_m, self.cell_m / 3, self.cell_m / 9):
                near = xy + spacing_m * (np.indices((3, 3)).reshape(2, -1).T - 1)
                if area is not None:
                    near = np.array([nearest_points(area, Point(each))[0].coords[0] for each in near])
                found = exact(near)
                xy = near[found.argmax()]
            places.append(Place(float(found.max()), xy))
            peaks = peaks[np.hypot(*(peaks - peaks[0]).T) > max(self._size_m / 8, 2 * STEP_M)]
        return sorted(places, key=lambda place: -place.ohm)

    def _currents(self, source: int) -> np.ndarray:
        """One kind of piece's share of the current, each part of it spread over its four nearest cells."""
        leakage, own = self._leakage, self._leakage.sources == source
        xy, shares = leakage.xy[own], leakage.shares[own]
        if source == 0:
            counts = np.ceil(2 * leakage.network.lengths_m / self.cell_m).astype(int)
            starts, ends = leakage.network.wires.repeat(counts, axis=0).swapaxes(0, 1)
            along = np.concatenate([(np.arange(count) + 0.5) / count for count in counts])
            xy, shares = starts + along[:, None] * (ends - starts), (shares / counts).repeat(counts)
        cells = ((xy - self._corner) / (self.cell_m, -self.cell_m) - 0.5)[:, ::-1]
        currents = np.zeros(self.lattice.shape, np.float32)
        for corner in ((0, 0), (0, 1), (1, 0), (1, 1)):
            nearest = cells.astype(int) + corner
            np.add.at(currents, tuple(nearest.T), shares * (1 - abs(cells - nearest)).prod(axis=1))
        return currents

    def _covers(self, area: BaseGeometry) -> np.ndarray:
        """The cells whose centres lie in an area: those with an odd number of its edges to the west."""
        crossings = np.zeros(np.add(self.lattice.shape, (0, 1)), np.uint8)
        for ring in parts(area.boundary, "LineString"):
            cells = (vertices(ring) - self._corner) / (self.cell_m, -self.cell_m) - 0.5
            for (x0, y0), (x1, y1) in zip(cells, cells[1:]):
                rows = np.arange(math.ceil(min(y0, y1)), math.ceil(max(y0, y1)))
                crossings[rows, np.ceil(x0 + (rows - y0) * (x1 - x0) / ((y1 - y0) or 1)).astype(int)] ^= 1
        return np.bitwise_xor.accumulate(crossings, axis=1)[:, :-1].astype(bool)


def _circle(count: int) -> np.ndarray:
    angles = np.linspace(0, 2 * math.pi, count, endpoint=False)
    return STEP_M * np.column_stack([np.cos(angles), np.sin(angles)])

"""The cells of one window, on which the land's rasters and areas are laid together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from pyproj import CRS

from ....geodesy.ellipsoid import GROUND_RANGE_M
from ....geodesy.frames import LONLAT, transformed, transformer_between
from ....geodesy.local import LocalFrame
from ....geodesy.rasters import open_raster
from ....log import InputError
from ....messages import _
from ..search.plane import to_complex, to_xy
from ..search.surface import filled
from ..search.warp import Warp

_AREA_CELL_M = 20.0  # Areas alone are drawn on cells of this size, if the window allows.


class RasterLayer:
    """Knows where a raster's cells lie. Their coordinates are column + row·i."""

    def __init__(self, file: Path) -> None:
        self.file, self.name = file, file.name
        with open_raster(file) as raster:
            self.crs: CRS = raster.crs
            self.shape = raster.lattice.shape
            x, x_across, x_down, y, y_across, y_down = raster.lattice.transform
        self._origin, self._steps = np.array([x, y]), np.array([(x_across, y_across), (x_down, y_down)])
        self._from_lonlat: Any = transformer_between(LONLAT, self.crs)
        self._to_lonlat: Any = transformer_between(self.crs, LONLAT)
        middle = self.positions(complex(*self.shape[::-1]) / 2 + np.array([0, 1, 1j]))
        if not np.isfinite(middle).all():
            raise InputError(_("{layer}: its cells are not places on the earth in its CRS.", layer=self.name))
        self.cell_m = float(np.abs(to_complex(LocalFrame(middle[0]).to_xy(middle[1:]))).mean())

    def cells(self, positions: np.ndarray) -> np.ndarray:
        xy = transformed(positions, self._from_lonlat)
        return to_complex((np.where(np.isfinite(xy), xy, np.nan) - self._origin) @ np.linalg.inv(self._steps))

    def positions(self, cells: np.ndarray) -> np.ndarray:
        return transformed(to_xy(cells) @ self._steps + self._origin, self._to_lonlat)

    def holds(self, cells: np.ndarray) -> np.ndarray:
        return (
            (cells.real >= 0)
            & (cells.real < self.shape[1])
            & (cells.imag >= 0)
            & (cells.imag < self.shape[0])
        )

    def window_over(self, cells: np.ndarray) -> tuple[slice, slice]:
        rows, columns = (
            slice(
                *np.clip([math.floor(np.nanmin(axis)) - 1, math.ceil(np.nanmax(axis)) + 1], 0, size).tolist()
            )
            for axis, size in zip((cells.imag, cells.real), self.shape)
        )
        return rows, columns

    def read(self, window: tuple[slice, slice], longest_side: int | None = None) -> np.ndarray:
        with open_raster(self.file) as raster:
            return raster.read(window, longest_side, dtype=np.float32).values


class Cells(NamedTuple):
    """`source` is the raster, and the window of it, whose cells these are or stand for."""

    frame: LocalFrame
    shape: tuple[int, int]
    to_cells: Warp
    to_plane: Warp
    source: tuple[RasterLayer, tuple[slice, slice]] | None = None

    @classmethod
    def over(
        cls, frame: LocalFrame, outline: np.ndarray, base: RasterLayer | None, cell_m: float | None, most: int
    ) -> Cells:
        """Those of `base` within an outline in the plane, or else square ones.

        They are divided to about `cell_m`, as far as `most` cells allow, and thinned if they are more.
        """
        low, high = (
            complex(outline.real.min(), outline.imag.min()),
            complex(outline.real.max(), outline.imag.max()),
        )
        if base is None:
            size = high - low
            cell_m = max(cell_m or _AREA_CELL_M, math.sqrt(size.real * size.imag / most))
            shape = math.ceil(size.imag / cell_m), math.ceil(size.real / cell_m)
            to_cells = Warp(lambda points: (points - low) / cell_m, low, high)
            return cls(frame, shape, to_cells, Warp(lambda cells: low + cell_m * cells, 0j, size / cell_m))
        rows, columns = window = base.window_over(base.cells(frame.to_lonlat(to_xy(outline))))
        height, width = max(rows.stop - rows.start, 1), max(columns.stop - columns.start, 1)
        scale = min(math.sqrt(most / (height * width)), max(base.cell_m / (cell_m or _AREA_CELL_M), 1))
        scale = math.floor(scale) if scale >= 1 else scale
        shape = max(round(height * scale), 1), max(round(width * scale), 1)
        corner, stretch = complex(columns.start, rows.start), (shape[1] / width, shape[0] / height)

        def to_plane(cells: np.ndarray) -> np.ndarray:
            return to_complex(frame.to_xy(base.positions(corner + to_complex(to_xy(cells) / stretch))))

        def from_plane(points: np.ndarray) -> np.ndarray:
            return to_complex(to_xy(base.cells(frame.to_lonlat(to_xy(points))) - corner) * stretch)

        forth = Warp(to_plane, 0j, complex(*shape[::-1]))
        tips = forth.grid(np.array([0, shape[1]]), np.array([0, shape[0]]))
        low, high = (complex(bound(tips.real), bound(tips.imag)) for bound in (np.min, np.max))
        return cls(frame, shape, Warp(from_plane, low, high), forth, (base, window))

    @property
    def is_cut(self) -> tuple[bool, ...]:
        """On which sides the window ends before its raster does, as in `Surface`."""
        if self.source is None:
            return (True,) * 4
        raster, (rows, columns) = self.source
        return rows.start > 0, rows.stop < raster.shape[0], columns.start > 0, columns.stop < raster.shape[1]

    def values(self, raster: RasterLayer) -> np.ndarray:
        """The raster under each cell's centre; NaN where it has nothing."""
        return self._resampled(raster, lambda values, _step_m: values)

    def gradients(self, dem: RasterLayer) -> np.ndarray:
        """The tangent of the slope; 0 where it is not known."""
        return np.nan_to_num(self._resampled(dem, _gradients))

    def within(self, rings: Sequence[np.ndarray]) -> np.ndarray:
        """Which cells lie in areas, given by their rings in longitude and latitude."""
        points = to_complex(self.frame.to_xy(np.vstack(rings)))
        # A warp holds only near its window. Drawing far vertices in towards it changes nothing there.
        tips = self.to_plane.grid(np.array([0, self.shape[1]]), np.array([0, self.shape[0]]))
        x, y = (
            np.clip(part(points), part(tips).min() - 5000, part(tips).max() + 5000)
            for part in (np.real, np.imag)
        )
        return filled(np.split(self.to_cells(x + 1j * y), np.cumsum(list(map(len, rings)))[:-1]), self.shape)

    def _resampled(self, raster: RasterLayer, derive: Any) -> np.ndarray:
        def on_raster(cells: np.ndarray) -> np.ndarray:
            return raster.cells(self.frame.to_lonlat(to_xy(self.to_plane(cells))))

        warp, size = Warp(on_raster, 0j, complex(*self.shape[::-1])), self.shape
        is_source = self.source is not None and self.source[0] is raster
        rim = warp.grid(np.linspace(0, size[1], 9), np.linspace(0, size[0], 9))
        if not np.isfinite(rim).all():
            return np.full(size, np.nan, np.float32)
        rows, columns = window = self.source[1] if is_source and self.source else raster.window_over(rim)
        values = raster.read(window, max(size) if is_source else int(1.5 * max(size)))
        if not values.size:
            return np.full(size, np.nan, np.float32)
        per_cell = np.divide(values.shape, (rows.stop - rows.start, columns.stop - columns.start))
        corner = complex(columns.start, rows.start)
        spots = raster.positions(rim[4, 4] + np.array([0, 1j / per_cell[0], 1 / per_cell[1]]))
        values = derive(values, np.abs(to_complex(LocalFrame(spots[0]).to_xy(spots[1:]))))
        if is_source and values.shape == size:
            return values
        look_up = partial(_looked_up, np.pad(values, 1, constant_values=np.nan), per_cell)
        strips = np.array_split(np.arange(size[0]) + 0.5, 1 + size[0] * size[1] // 200_000)
        return np.vstack([look_up(warp.grid(np.arange(size[1]) + 0.5, strip) - corner) for strip in strips])


def _looked_up(padded: np.ndarray, per_cell: np.ndarray, cells: np.ndarray) -> np.ndarray:
    rows, columns = (
        np.clip(axis * scale + 1, 0, size - 1).astype(int)
        for axis, scale, size in zip((cells.imag, cells.real), per_cell, padded.shape)
    )
    return padded[rows, columns]


def _gradients(levels_m: np.ndarray, steps_m: np.ndarray) -> np.ndarray:
    if min(levels_m.shape) < 2:
        return np.zeros_like(levels_m)
    levels_m = np.where((levels_m >= GROUND_RANGE_M[0]) & (levels_m <= GROUND_RANGE_M[1]), levels_m, np.nan)
    return np.hypot(*np.gradient(levels_m, *steps_m.tolist())).astype(np.float32)

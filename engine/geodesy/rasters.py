"""Reading and writing rasters of one band.

rasterio does the work where it is installed. Otherwise the GDAL that every QGIS has does it, with the
same results. Coordinates are those of the raster's own CRS, and a cell with no data is NaN.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike
from pyproj import CRS

from ..log import InputError
from ..messages import _
from .raster_files import RasterFile, RasterFileError, Transform, Window, file_class

NO_DATA = -9999.0
_BLOCK = 256
"""Cells along each side of the windows in which scattered places are sampled."""


@dataclass(frozen=True)
class Lattice:
    """Where a raster's cells lie.

    >>> lattice = Lattice.north_up(west=100, north=50, cell_size=10, shape=(2, 3))
    >>> lattice.bounds
    (100.0, 30.0, 130.0, 50.0)
    >>> lattice.cells_at([(125, 45), (99, 45)]).tolist()
    [[0, 2], [-1, -1]]
    """

    transform: Transform
    shape: tuple[int, int]
    """Rows and columns."""

    @classmethod
    def north_up(cls, west: float, north: float, cell_size: float, shape: tuple[int, int]) -> Lattice:
        return cls((west, cell_size, 0.0, north, 0.0, -cell_size), shape)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north."""
        rows, columns = self.shape
        corners = self._xy([(0, 0), (0, columns), (rows, 0), (rows, columns)])
        (west, south), (east, north) = corners.min(axis=0).tolist(), corners.max(axis=0).tolist()
        return west, south, east, north

    def centres(self) -> np.ndarray:
        """The x and y of each cell's centre, shape (rows, columns, 2)."""
        return self._xy(np.moveaxis(np.indices(self.shape), 0, -1) + 0.5)

    def cells_at(self, xy: ArrayLike) -> np.ndarray:
        """The row and column under each place; both -1 off the raster."""
        cells = np.floor(self._cells(xy))
        inside = ((cells >= 0) & (cells < self.shape)).all(axis=1, keepdims=True)
        return np.where(inside, cells, -1).astype(int)

    def window_over(self, west: float, south: float, east: float, north: float) -> Window:
        """The rows and columns that cover a box, as far as the raster goes. It may be empty."""
        cells = self._cells([(west, south), (west, north), (east, south), (east, north)])
        first = np.clip(np.floor(cells.min(axis=0)), 0, self.shape).astype(int).tolist()
        last = np.clip(np.ceil(cells.max(axis=0)), 0, self.shape).astype(int).tolist()
        return slice(first[0], last[0]), slice(first[1], last[1])

    def part(self, window: Window, shape: tuple[int, int]) -> Lattice:
        """A window, divided into other rows and columns."""
        rows, columns = window
        x, y = self._xy((rows.start, columns.start)).tolist()
        scale = np.divide(_size(window), np.maximum(shape, 1))
        (x_down, y_down), (x_across, y_across) = (self._steps * scale[:, None]).tolist()
        return Lattice((x, x_across, x_down, y, y_across, y_down), shape)

    @property
    def _steps(self) -> np.ndarray:
        """How x and y change from one row to the next, and from one column to the next."""
        _x, x_across, x_down, _y, y_across, y_down = self.transform
        return np.array([(x_down, y_down), (x_across, y_across)], dtype=float)

    def _xy(self, cells: ArrayLike) -> np.ndarray:
        return np.asarray(cells) @ self._steps + self.transform[::3]

    def _cells(self, xy: ArrayLike) -> np.ndarray:
        offsets = np.asarray(xy, dtype=float).reshape(-1, 2) - self.transform[::3]
        offsets[~np.isfinite(offsets)] = np.nan
        return offsets @ np.linalg.inv(self._steps)


@dataclass(frozen=True)
class Patch:
    """Cells that are in memory."""

    values: np.ndarray
    lattice: Lattice

    def sample(self, xy: ArrayLike) -> np.ndarray:
        """The cell under each place; NaN off the patch."""
        cells = self.lattice.cells_at(xy)
        inside = cells[:, 0] >= 0
        values = np.full(len(cells), np.nan)
        values[inside] = self.values[tuple(cells[inside].T)]
        return values


class Raster:
    """The first band of an open file. Only what is asked for is read."""

    def __init__(self, file: RasterFile, name: str) -> None:
        self._file, self.name = file, name
        self.lattice = Lattice(file.transform, file.shape)
        self.tags = file.tags

    @cached_property
    def crs(self) -> CRS:
        if not self._file.wkt:
            raise InputError(
                _("{layer} has no CRS. Assign the one that its coordinates are in.", layer=self.name)
            )
        return CRS.from_wkt(self._file.wkt)

    def read(
        self,
        window: Window | None = None,
        longest_side: int | None = None,
        average: bool = False,
        dtype: DTypeLike = np.float64,
    ) -> Patch:
        """All cells or a window of them, with the band's scale and offset applied.

        More than `longest_side` rows or columns are thinned to the nearest cells, or averaged.
        """
        window = window or (slice(0, self.lattice.shape[0]), slice(0, self.lattice.shape[1]))
        rows, columns = _size(window)
        if not (rows and columns):
            return Patch(np.empty((rows, columns), dtype), Lattice(self.lattice.transform, (rows, columns)))
        step = max(max(rows, columns) / longest_side, 1) if longest_side else 1
        shape = max(round(rows / step), 1), max(round(columns / step), 1)
        values, has_data = self._file.read(window, shape, average, np.dtype(dtype))
        values[~has_data] = np.nan
        values *= self._file.scale
        values += self._file.offset
        return Patch(values, self.lattice.part(window, shape))

    def sample(self, xy: ArrayLike) -> np.ndarray:
        """The cell under each place; NaN off the raster. The raster may be larger than the memory."""
        cells = self.lattice.cells_at(xy)
        values = np.full(len(cells), np.nan)
        inside = np.flatnonzero(cells[:, 0] >= 0)
        blocks = cells[inside] // _BLOCK @ (self.lattice.shape[1], 1)
        order = np.argsort(blocks)
        for group in filter(len, np.split(inside[order], np.flatnonzero(np.diff(blocks[order])) + 1)):
            first, last = cells[group].min(axis=0).tolist(), (cells[group].max(axis=0) + 1).tolist()
            patch = self.read((slice(first[0], last[0]), slice(first[1], last[1])))
            values[group] = patch.values[tuple((cells[group] - first).T)]
        return values


@contextmanager
def open_raster(path: Path) -> Iterator[Raster]:
    """A file that cannot be opened, or read later on, is refused by name."""
    try:
        with closing(file_class()(path)) as file:
            yield Raster(file, path.name)
    except RasterFileError as error:
        raise InputError(_("Cannot use {file}: {reason}.", file=path.name, reason=str(error))) from None


def write_raster(
    path: Path,
    patch: Patch,
    crs: Any,
    description: str = "",
    unit: str = "",
    tags: Mapping[str, str] | None = None,
    no_data: float = NO_DATA,
) -> None:
    """A compressed GeoTIFF of 32-bit floats.

    It is made in memory, because GDAL does not always report a full disk.
    """
    values = np.where(np.isnan(patch.values), no_data, patch.values).astype(np.float32, copy=False)
    reference = CRS.from_user_input(crs).to_string()
    Path(path).write_bytes(
        file_class().geotiff(
            values, patch.lattice.transform, reference, no_data, description, unit, tags or {}
        )
    )


def _size(window: Window) -> tuple[int, int]:
    rows, columns = window
    return rows.stop - rows.start, columns.stop - columns.start

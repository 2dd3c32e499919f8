"""Square pixels in a metric CRS, and a field's values on them as a GeoTIFF."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Transformer

from ...geodesy.frames import LONLAT, metric_crs
from ...geodesy.rasters import Lattice, Patch, write_raster
from ...log import InputError
from ...messages import _
from ...raster_tags import FIELD_TAG, LIMIT_TAG, UNIT_TAG
from ..spans import Span

MOST_PIXELS = 25_000_000
"""With its contours, a raster of this size takes about 1.2 GB."""
USUAL_PIXELS = 2_000_000
BLOCK_PIXELS = 250_000

Window = tuple[slice, slice]


@dataclass(frozen=True)
class Grid:
    crs: Any
    west: float
    north: float
    pixel_m: float
    rows: int
    columns: int

    @classmethod
    def covering(cls, positions: ArrayLike, pixel_m: float | None = None, margin_m: float = 0.0) -> Grid:
        """The grid around some longitudes and latitudes. One that would exhaust memory is refused."""
        positions = np.asarray(positions, dtype=float).reshape(-1, 2)
        bare = cls(metric_crs(*np.median(positions, axis=0)), 0, 0, 1, 0, 0)
        xy = bare.to_xy(positions)
        low, high = xy.min(axis=0) - margin_m, xy.max(axis=0) + margin_m
        if not np.isfinite(high - low).all():
            raise InputError(_("The places are too far apart for one raster. Map one site at a time."))
        pixel_m = _checked_pixel_m(high - low, pixel_m)
        first, last = np.floor(low / pixel_m), np.floor(high / pixel_m) + 1
        columns, rows = (last - first).astype(int).tolist()
        west, north = float(first[0] * pixel_m), float(last[1] * pixel_m)
        return replace(bare, west=west, north=north, pixel_m=pixel_m, rows=rows, columns=columns)

    @cached_property
    def _transformer(self) -> Transformer:
        return Transformer.from_crs(LONLAT, self.crs, always_xy=True)

    def to_xy(self, positions: ArrayLike) -> np.ndarray:
        """Eastings and northings, shape (n, 2)."""
        return np.column_stack(self._transformer.transform(*np.reshape(positions, (-1, 2)).T.tolist()))

    def to_lonlat(self, xy: ArrayLike) -> np.ndarray:
        east, north = np.reshape(xy, (-1, 2)).T.tolist()
        return np.column_stack(self._transformer.transform(east, north, direction="INVERSE"))

    @property
    def eastings(self) -> np.ndarray:
        """Of the pixels' centres."""
        return self.west + (np.arange(self.columns) + 0.5) * self.pixel_m

    @property
    def northings(self) -> np.ndarray:
        return self.north - (np.arange(self.rows) + 0.5) * self.pixel_m

    def empty(self) -> np.ndarray:
        return np.full((self.rows, self.columns), np.nan, dtype=np.float32)

    def blocks(self, around_xy: np.ndarray) -> Iterator[tuple[Window, np.ndarray, np.ndarray]]:
        """The pixels in the box around some points, a few rows at a time: the window, and x and y in it."""
        (west, south), (east, north) = around_xy.min(axis=0), around_xy.max(axis=0)
        eastings, northings = self.eastings, self.northings
        left, right = np.searchsorted(eastings, [west, east])
        top, bottom = np.searchsorted(-northings, [-north, -south])
        height = max(BLOCK_PIXELS // max(right - left, 1), 1)
        for row in range(top, bottom if right > left else top, height):
            window = slice(row, min(row + height, bottom)), slice(left, right)
            x, y = np.meshgrid(eastings[window[1]], northings[window[0]])
            yield window, x, y

    def span_blocks(
        self, span: Span, along_m: tuple[float, float], offset_m: tuple[float, float]
    ) -> Iterator[tuple[Window, np.ndarray, np.ndarray]]:
        """`blocks` around a rectangle on a span, with each pixel's `along_m` and `offset_m` for x and y.

        The CRS is conformal, so over one span it only turns and scales.
        """
        start, end = (complex(*xy) for xy in self.to_xy([span.start, span.end]))
        for window, x, y in self.blocks(self.to_xy(span.to_lonlat(*np.meshgrid(along_m, offset_m)))):
            turned = (x + 1j * y - start) * (span.length_m / (end - start))
            yield window, turned.real, -turned.imag


def _checked_pixel_m(size_m: np.ndarray, asked_m: float | None) -> float:
    def count(pixel_m: float) -> float:
        return math.prod(side_m / pixel_m + 2 for side_m in size_m.tolist())

    def finest(pixels: int) -> float:
        round_sizes = (digit * 10.0**power for power in range(-2, 7) for digit in (1, 2, 5))
        return next(size for size in round_sizes if count(size) <= pixels)

    if asked_m is None:
        # The field changes within metres, so a large area gets more pixels before it gets coarser ones.
        return max(0.1, min(finest(USUAL_PIXELS), 1.0), finest(MOST_PIXELS))
    if not asked_m > 0:
        raise InputError(_("The pixel size must be above zero."))
    if count(asked_m) > MOST_PIXELS:
        raise InputError(
            _(
                "Pixels of {asked:g} m over {width:.0f} m × {height:.0f} m would exhaust memory. "
                "Use a pixel size of {workable:g} m or more, or map a smaller area.",
                asked=asked_m,
                width=size_m[0],
                height=size_m[1],
                workable=finest(MOST_PIXELS),
            )
        )
    return asked_m


@dataclass(frozen=True)
class FieldMap:
    """Values of one column, such as `e_kv_m`, on a grid; NaN where there are none."""

    grid: Grid
    values: np.ndarray
    field: str
    unit: str
    limit: float | None

    @property
    def highest(self) -> float:
        return float(np.fmax.reduce(self.values, axis=None, initial=0.0))

    def write(self, path: Path, **tags: str) -> None:
        """A compressed GeoTIFF. Its tags say what it holds, so that it is recognised later."""
        grid = self.grid
        lattice = Lattice.north_up(grid.west, grid.north, grid.pixel_m, (grid.rows, grid.columns))
        limit = "" if self.limit is None else repr(float(self.limit))
        own = {FIELD_TAG: self.field, UNIT_TAG: self.unit, LIMIT_TAG: limit}
        write_raster(path, Patch(self.values, lattice), grid.crs, self.field, self.unit, own | tags)

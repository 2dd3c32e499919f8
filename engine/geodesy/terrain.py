"""Ground levels from a DEM."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import rasterio
from rasterio.errors import RasterioIOError
from rasterio.windows import Window

from ..log import InputError
from ..messages import _
from .ellipsoid import GROUND_RANGE_M
from .frames import LONLAT, transformer_between


def ground_levels_m(dem: Path, positions: np.ndarray) -> np.ndarray:
    """The cell under each position, read one window at a time.

    NaN off the raster, where it has no data, and where its value cannot be a ground level.
    """
    levels_m = np.full(len(positions), np.nan)
    try:
        with rasterio.open(dem) as raster:
            if not raster.crs:
                raise InputError(
                    _("{layer} has no CRS. Assign the one that its coordinates are in.", layer=dem.name)
                )
            to_raster = transformer_between(LONLAT, raster.crs.to_wkt())
            for index, position in enumerate(positions):
                column, row = ~raster.transform * to_raster.transform(*position)
                if 0 <= column < raster.width and 0 <= row < raster.height:
                    cell = raster.read(1, window=Window(int(column), int(row), 1, 1), masked=True)
                    levels_m[index] = (
                        cell.astype(float).filled(np.nan).item() * raster.scales[0] + raster.offsets[0]
                    )
    except RasterioIOError as error:
        raise InputError(_("Cannot use {file}: {reason}.", file=dem.name, reason=str(error))) from None
    return np.where((levels_m >= GROUND_RANGE_M[0]) & (levels_m <= GROUND_RANGE_M[1]), levels_m, np.nan)

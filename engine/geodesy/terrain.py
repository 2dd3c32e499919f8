"""Ground levels from a DEM."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .ellipsoid import GROUND_RANGE_M
from .frames import LONLAT, transformed, transformer_between
from .rasters import open_raster


def ground_levels_m(dem: Path, positions: np.ndarray) -> np.ndarray:
    """The cell under each position.

    NaN off the raster, where it has no data, and where its value cannot be a ground level.
    """
    with open_raster(dem) as raster:
        levels_m = raster.sample(transformed(positions, transformer_between(LONLAT, raster.crs)))
    return np.where((levels_m >= GROUND_RANGE_M[0]) & (levels_m <= GROUND_RANGE_M[1]), levels_m, np.nan)

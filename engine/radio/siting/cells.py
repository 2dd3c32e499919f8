"""The part of an area in which a test surely holds, found by dividing the cells that are in doubt."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geodesy.ellipsoid import densify
from ...geodesy.local import LocalFrame, mapped
from ...level_areas import areas_above
from ...log import Log

Test = Callable[[np.ndarray, float], tuple[np.ndarray, np.ndarray]]
"""From positions and a radius, to where it holds throughout that radius, and where it may hold somewhere."""

_FIRST_CELLS = 32  # Along the longer side.
_MOST_CELLS = 4096**2
_FINEST_M = 2.0
_IN_DOUBT = 0.01  # Of the area in which the test holds.
_RIM = 0.03
_QUARTERS = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])

# In cells. The traced outline cuts the corner of a cell in doubt by up to √2/4, and is then simplified.
_SIMPLIFIED, _CUT_CORNER = 0.75, 0.36


def sure_part(area: BaseGeometry, test: Test, least_cells: int, log: Log) -> BaseGeometry:
    """In longitude and latitude, and somewhat larger than the area. It has at least so many cells a side."""
    frame = LocalFrame(area.centroid.coords[0])
    low, high = np.reshape(frame.project(area).bounds, (2, 2))
    rim_m = _RIM * (high - low).max()
    low, size = low - rim_m, high - low + 2 * rim_m
    cell_m = size.max() / _FIRST_CELLS
    is_sure = np.zeros(np.ceil(size / cell_m).astype(int), bool)
    cells = np.argwhere(~is_sure)
    while True:
        log.progress(1 - (_FIRST_CELLS / max(is_sure.shape)) ** 0.5)
        # The frame stretches lengths, so no cell is larger on the ground than in it.
        surely, maybe = test(frame.to_lonlat(low + (cells + 0.5) * cell_m), cell_m / np.sqrt(2))
        is_sure[tuple(cells[surely].T)] = True
        cells = cells[maybe & ~surely]
        first, stops = round(rim_m / cell_m), np.rint((size - rim_m) / cell_m).astype(int)
        within_rim = is_sure[first : stops[0], first : stops[1]]
        is_settled = max(is_sure.shape) >= least_cells and len(cells) <= _IN_DOUBT * within_rim.sum()
        if is_settled or cell_m < 2 * _FINEST_M or 4 * is_sure.size > _MOST_CELLS or not len(cells):
            break
        is_sure, cell_m = is_sure.repeat(2, axis=0).repeat(2, axis=1), cell_m / 2
        cells = (2 * cells[:, None] + _QUARTERS).reshape(-1, 2)
    if is_sure.all():
        return area
    traced = areas_above(np.pad(is_sure.T, 1).astype(np.float32), 0.5).simplify(_SIMPLIFIED)
    inner = traced.buffer(-_SIMPLIFIED - _CUT_CORNER, 2)
    return mapped(inner, lambda ring: densify(frame.to_lonlat(low + (ring - 0.5) * cell_m))).buffer(0)

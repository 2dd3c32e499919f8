"""The corridor of near-optimal routes, as a raster."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ....geodesy.frames import LONLAT, transformed, transformer_between
from ....geodesy.rasters import Lattice, Patch
from ..search.plane import to_complex, to_xy
from .stage import Field

MOST_EXCESS_PCT = 10.0
_LONGEST_SIDE = 600

Fields = Sequence[Field]


def raster(fields: Fields, crs: Any) -> Patch:
    """By how many per cent the cheapest path through each cell is dearer than the best; NaN beyond 10.

    It is that of the guides, which know the land and the zones, but not the cost of angle towers.
    """
    inside = [
        frame.to_lonlat(to_xy(guide.points[100 * guide.excess <= MOST_EXCESS_PCT])) for frame, guide in fields
    ]
    xy = transformed(np.vstack(inside), transformer_between(LONLAT, crs))
    size = max(np.ptp(xy, axis=0).max() / _LONGEST_SIDE, 1e-9)
    (west, south), (east, north) = xy.min(axis=0) - 4 * size, xy.max(axis=0) + 4 * size
    lattice = Lattice.north_up(
        west, north, size, (int((north - south) / size) + 1, int((east - west) / size) + 1)
    )
    positions = transformed(lattice.centres().reshape(-1, 2), transformer_between(crs, LONLAT))
    excess_pct = np.full(len(positions), np.inf)
    for frame, guide in fields:
        points = to_complex(frame.to_xy(positions))
        near = np.flatnonzero(np.abs(points) <= np.abs(guide.points).max())
        excess_pct[near] = np.minimum(excess_pct[near], 100 * guide.excess_at(points[near]))
    return Patch(np.where(excess_pct <= MOST_EXCESS_PCT, excess_pct, np.nan).reshape(lattice.shape), lattice)

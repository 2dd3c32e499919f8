"""The areas in which a raster's values exceed a level."""

from __future__ import annotations

import numpy as np
from contourpy import contour_generator
from shapely.geometry import MultiPolygon, Polygon
from shapely.validation import make_valid

from .geodesy.frames import parts


def areas_above(values: np.ndarray, level: float) -> MultiPolygon:
    """Traced between the centres of cells that have values, with x as the column and y as the row.

    >>> areas_above(np.array([[0.0, 4.0], [0.0, 4.0]]), 1).bounds
    (0.25, 0.0, 1.0, 1.0)
    """
    polygons = []
    if (values > level).any():
        # A rim of no-data gives even a raster of one row the two that tracing needs.
        tracer = contour_generator(z=np.pad(values, 1, constant_values=np.nan), fill_type="OuterOffset")
        for points, starts in zip(*tracer.filled(level, float(np.nanmax(values)) + 1)):
            shell, *holes = np.split(points - 1, starts[1:-1])
            polygons += parts(make_valid(Polygon(shell, holes)), "Polygon")
    return MultiPolygon(polygons)

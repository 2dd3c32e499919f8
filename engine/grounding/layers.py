"""From shapes in the sites' local frames to map layers, with one geodesic and one CRS call for them all."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, Union

import geopandas as gpd
import numpy as np

from ..geodesy.ellipsoid import DRAWING_STEP_M, step
from ..geodesy.frames import LONLAT, shape_array, transformed, transformer_between
from ..geodesy.local import LocalFrame
from ..geodesy.wkb import line_wkb, point_wkb, shapes_from_wkb
from ..outputs import Output
from .bearings import bearing

Point = Union[np.ndarray, tuple[float, float]]
Figure = tuple[dict[str, Any], LocalFrame, np.ndarray]
"""A row's columns, and its vertices in a local frame."""


def straight(start: Point, end: Point) -> np.ndarray:
    """A line with enough vertices to stay on its geodesic in any CRS."""
    pieces = math.ceil(math.dist(start, end) / DRAWING_STEP_M)
    return np.linspace(start, end, pieces + 1) if pieces > 1 else np.array([start, end])


def to_lonlat(frames: Sequence[LocalFrame], shapes: Sequence[np.ndarray]) -> np.ndarray:
    """The vertices of all shapes, one after another."""
    if not shapes:
        return np.empty((0, 2))
    xy = np.concatenate(shapes)
    centres = np.repeat([frame.centre for frame in frames], [len(shape) for shape in shapes], axis=0)
    return step(centres, bearing(xy), np.hypot(*xy.T))


def point_layer(
    output: Output, rows: Sequence[dict[str, Any]], lonlat: np.ndarray, crs: Any
) -> gpd.GeoDataFrame:
    """A row whose position is NaN has no geometry."""
    table = output.frame(rows)
    if "lon" in table:
        table["lon"], table["lat"] = lonlat.T
    points = [point_wkb(x, y) if math.isfinite(x) else None for x, y in _projected(lonlat, crs).tolist()]
    return _with_shapes(table, points, crs)


def line_layer(output: Output, figures: Sequence[Figure], crs: Any) -> gpd.GeoDataFrame:
    """A figure without vertices has no geometry."""
    shapes = [xy for _row, _frame, xy in figures]
    projected = _projected(to_lonlat([frame for _row, frame, _xy in figures], shapes), crs)
    ends = np.cumsum([len(xy) for xy in shapes]).tolist()
    lines = [line_wkb(projected[end - len(xy) : end]) if len(xy) else None for end, xy in zip(ends, shapes)]
    return _with_shapes(output.frame([row for row, _frame, _xy in figures]), lines, crs)


def _projected(lonlat: np.ndarray, crs: Any) -> np.ndarray:
    return transformed(lonlat, transformer_between(LONLAT, crs))


def _with_shapes(table: gpd.GeoDataFrame, wkbs: list[bytes | None], crs: Any) -> gpd.GeoDataFrame:
    return gpd.GeoDataFrame(table.drop(columns="geometry"), geometry=shape_array(shapes_from_wkb(wkbs), crs))

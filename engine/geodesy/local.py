"""A flat frame in metres around one place, for plane geometry near it."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from .ellipsoid import inverse, step

OUTLINE_TOLERANCE_M = 0.1


class LocalFrame:
    """Azimuthal equidistant: x east and y north of the centre.

    Distances and bearings from the centre are exact. Other lengths are too long by at most 1 part
    in 2 million at 10 km from it, and 1 in 100,000 at 50 km.
    """

    def __init__(self, centre: ArrayLike) -> None:
        self.centre = np.asarray(centre, dtype=float)

    def to_xy(self, positions: ArrayLike) -> np.ndarray:
        azimuth, radius = inverse(self.centre, positions)
        return np.stack([radius * np.sin(np.radians(azimuth)), radius * np.cos(np.radians(azimuth))], axis=-1)

    def to_lonlat(self, xy: ArrayLike) -> np.ndarray:
        xy = np.asarray(xy, dtype=float)
        east, north = xy[..., 0], xy[..., 1]
        return step(self.centre, np.degrees(np.arctan2(east, north)), np.hypot(east, north))

    def project(self, shape: BaseGeometry) -> BaseGeometry:
        return mapped(shape, self.to_xy)

    def unproject(self, shape: BaseGeometry) -> BaseGeometry:
        return mapped(shape, self.to_lonlat)


def mapped(shape: BaseGeometry, function: Callable[[np.ndarray], np.ndarray]) -> BaseGeometry:
    """A flat copy of a shape, with a function applied to the vertices of each ring or part."""

    def moved(part: BaseGeometry) -> np.ndarray:
        return function(np.array(part.coords)[:, :2])

    if shape.is_empty:
        return shape
    if shape.geom_type == "Point":
        return type(shape)(moved(shape)[0])
    if shape.geom_type == "Polygon":
        return type(shape)(moved(shape.exterior), [moved(ring) for ring in shape.interiors])
    if hasattr(shape, "geoms"):
        return type(shape)([mapped(part, function) for part in shape.geoms if not part.is_empty])
    return type(shape)(moved(shape))


def quarter_segments(radius_m: float, tolerance_m: float = OUTLINE_TOLERANCE_M) -> int:
    """How many chords a quarter circle needs to stay within a tolerance: shapely's buffer resolution."""
    return max(8, math.ceil(math.pi / 4 * math.sqrt(radius_m / (2 * tolerance_m))))

"""Distances, bearings and steps along geodesics."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

# The ellipsoid of CGCS2000. That of WGS 84 differs from it by 0.1 mm at the poles.
GEOD = Geod(ellps="GRS80")

# A piece this long, drawn straight in any usual CRS, stays within 0.1 m of its geodesic.
DRAWING_STEP_M = 1500.0

GROUND_RANGE_M = (-500.0, 9000.0)


def _solve(solver: Callable[..., Any], *arguments: ArrayLike) -> list[np.ndarray]:
    """Call `Geod.fwd` or `Geod.inv` on arguments that broadcast."""
    shape = np.broadcast(*arguments).shape
    stacked = np.empty((len(arguments), *shape))
    for index, argument in enumerate(arguments):
        stacked[index] = argument
    flat = stacked.reshape(len(arguments), -1)
    # pyproj takes an array of one element for a scalar, which numpy deprecates; a list is safe.
    results = solver(*(flat.tolist() if flat.shape[1] == 1 else flat))
    return [np.asarray(result).reshape(shape) for result in results]


def inverse(start: ArrayLike, end: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """True bearing in degrees, from 0 to 360, and distance in metres."""
    start, end = np.asarray(start), np.asarray(end)
    azimuth, _back, length = _solve(GEOD.inv, start[..., 0], start[..., 1], end[..., 0], end[..., 1])
    return azimuth % 360, length


def distance(start: ArrayLike, end: ArrayLike) -> np.ndarray:
    """Metres along the geodesic.

    >>> round(float(distance([0, 0], [1, 0])), 2)
    111319.49
    """
    return inverse(start, end)[1]


def step_with_heading(
    start: ArrayLike, azimuth_deg: ArrayLike, distance_m: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """The position reached along a geodesic, and the bearing on arrival."""
    start = np.asarray(start)
    lon, lat, back = _solve(GEOD.fwd, start[..., 0], start[..., 1], azimuth_deg, distance_m)
    return np.stack([lon, lat], axis=-1), (back + 180) % 360


def step(start: ArrayLike, azimuth_deg: ArrayLike, distance_m: ArrayLike) -> np.ndarray:
    """The position reached along a geodesic."""
    return step_with_heading(start, azimuth_deg, distance_m)[0]


def densify(vertices: ArrayLike, step_m: float = DRAWING_STEP_M) -> np.ndarray:
    """A polyline with each segment cut into equal geodesic pieces of at most `step_m`."""
    vertices = np.asarray(vertices, dtype=float)
    return np.vstack([_cut(vertices[:-1], vertices[1:], step_m)[0], vertices[-1:]])


def geodesics(starts: np.ndarray, ends: np.ndarray) -> list[np.ndarray]:
    """`densify` for many separate segments at once."""
    points, counts = _cut(starts, ends, DRAWING_STEP_M)
    stops = np.cumsum(counts)
    points = np.insert(points, stops, ends, axis=0)
    limits = [0, *(stops + np.arange(1, len(stops) + 1)).tolist()]
    return [points[first:stop] for first, stop in zip(limits, limits[1:])]


def _cut(starts: np.ndarray, ends: np.ndarray, step_m: float) -> tuple[np.ndarray, np.ndarray]:
    """The start of every piece, and how many pieces each segment has."""
    azimuths, lengths = inverse(starts, ends)
    counts = np.maximum(np.ceil(lengths / step_m), 1).astype(int)
    segment = np.repeat(np.arange(len(counts)), counts)
    piece = np.arange(counts.sum()) - (np.cumsum(counts) - counts)[segment]
    points, inner = starts[segment].astype(float), segment[piece > 0]
    points[piece > 0] = step(starts[inner], azimuths[inner], piece[piece > 0] * (lengths / counts)[inner])
    return points, counts


def earth_point(lon: float, lat: float) -> np.ndarray:
    """`earth_centred` for one position, ten times as fast."""
    lon, lat = math.radians(lon), math.radians(lat)
    normal = GEOD.a / math.sqrt(1 - GEOD.es * math.sin(lat) ** 2)
    equatorial = normal * math.cos(lat)
    return np.array(
        [equatorial * math.cos(lon), equatorial * math.sin(lon), normal * (1 - GEOD.es) * math.sin(lat)]
    )


def earth_centred(positions: ArrayLike) -> np.ndarray:
    """Earth-centred x, y, z in metres. A chord is never longer than its geodesic, so these suit an index."""
    radians = np.radians(np.asarray(positions, dtype=float))
    lon, lat = radians[..., 0], radians[..., 1]
    sine = np.sin(lat)
    normal = GEOD.a / np.sqrt(1 - GEOD.es * sine**2)
    equatorial = normal * np.cos(lat)
    return np.stack(
        [equatorial * np.cos(lon), equatorial * np.sin(lon), normal * (1 - GEOD.es) * sine], axis=-1
    )


def area_m2(shape: Any) -> float:
    """Of polygons in longitude and latitude."""

    def ring_m2(ring: Any) -> float:
        return abs(GEOD.polygon_area_perimeter(*np.asarray(ring.coords)[:, :2].T.tolist())[0])

    return sum(
        ring_m2(part.exterior) - sum(map(ring_m2, part.interiors))
        for part in getattr(shape, "geoms", [shape])
    )

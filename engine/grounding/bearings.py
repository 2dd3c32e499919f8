"""Bearings in a plane whose axes point east and north."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

_EAST_NORTH_DEG = np.array([0.0, 90.0])


def direction(azimuth_deg: ArrayLike) -> np.ndarray:
    """Unit vectors east and north, along a new last axis."""
    return np.sin(np.radians(np.asarray(azimuth_deg)[..., None] + _EAST_NORTH_DEG))


def bearing(xy: np.ndarray) -> np.ndarray:
    return np.degrees(np.arctan2(xy[..., 0], xy[..., 1])) % 360


def turn(from_deg: ArrayLike, to_deg: ArrayLike) -> np.ndarray:
    """The shorter turn between bearings, clockwise positive.

    >>> float(turn(350, 10))
    20.0
    """
    return (np.subtract(to_deg, from_deg) + 180.0) % 360 - 180

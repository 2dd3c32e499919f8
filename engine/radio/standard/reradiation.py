"""The direction-finding error that towers cause by re-radiating (4.1.2, 4.1.3 and Appendix B)."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

LIMIT_DEG = 1.0
STEP_HEIGHT_M = 50.0
TOP_HEIGHT_M = 150.0
TALL_FACTOR = 0.241
CUT_OFF = 1 / 5
SPAN_RATIOS, ROW_FACTORS = (5, 10, 15, 20), (2.3, 1.8, 1.4, 1.1)  # Table 4.1.2
CLOSEST_M = 1.0  # The formulas have no value at 0, as for a tower inside the antenna field.


def effective_height_m(height_m: ArrayLike) -> np.ndarray:
    height_m = np.asarray(height_m, dtype=float)
    return np.where(height_m <= STEP_HEIGHT_M, height_m, TALL_FACTOR * height_m)


def tower_error_deg(height_m: ArrayLike, distance_m: ArrayLike) -> np.ndarray:
    """The largest error that one tower causes (eq. B.0.2 and B.0.3).

    >>> tower_error_deg([45, 60], 2000).round(3).tolist()
    [0.645, 0.207]
    """
    return np.degrees(effective_height_m(height_m) / (2 * np.maximum(distance_m, CLOSEST_M)))


def total_error_deg(heights_m: ArrayLike, distances_m: np.ndarray) -> float:
    """Eq. B.0.1 for one line, over the towers with at least a fifth of the nearest one's error (B.0.4)."""
    errors_deg = tower_error_deg(heights_m, distances_m)
    counted = errors_deg >= CUT_OFF * errors_deg[distances_m.argmin()]
    return float(np.sqrt(np.sum(errors_deg[counted] ** 2)))


def k1(height_m: float) -> float:
    return 60.0 if height_m <= STEP_HEIGHT_M else 20.0


@lru_cache
def k2(span_ratio: float) -> float:
    """Table 4.1.2, interpolated, and held at 2.3 below a ratio of 5."""
    return float(np.interp(span_ratio, SPAN_RATIOS, ROW_FACTORS, right=1.0))


def passive_distance_m(height_m: float, span_m: float) -> float:
    """Eq. 4.1.2, for a straight row of equal towers.

    >>> passive_distance_m(height_m=45, span_m=450)
    4860.0
    """
    return k1(height_m) * k2(span_m / height_m) * height_m

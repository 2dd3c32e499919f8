"""The direction-finding error that towers cause by re-radiating (4.1.2, 4.1.3 and Appendix B)."""

from __future__ import annotations

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

LIMIT_DEG = 1.0
STEP_HEIGHT_M = 50.0
STEP_BAND_M = 2.0
TOP_HEIGHT_M = 150.0
TALL_FACTOR = 0.241
CUT_OFF = 1 / 5
SPAN_RATIOS, ROW_FACTORS = (5, 10, 15, 20), (2.3, 1.8, 1.4, 1.1)  # Table 4.1.2
CLOSEST_M = 1.0  # A tower inside the antenna field is taken to be this far from it.
SAME_DISTANCE_M = 0.001


def effective_height_m(height_m: ArrayLike) -> np.ndarray:
    height_m = np.asarray(height_m, dtype=float)
    return np.where(height_m <= STEP_HEIGHT_M, height_m, TALL_FACTOR * height_m)


def tower_error_deg(height_m: ArrayLike, distance_m: ArrayLike) -> np.ndarray:
    """The largest error that one tower causes (eq. B.0.2 and B.0.3).

    >>> tower_error_deg([45, 60], 2000).round(3).tolist()
    [0.645, 0.207]
    """
    return np.degrees(effective_height_m(height_m) / (2 * np.maximum(distance_m, CLOSEST_M)))


def counted(errors_deg: np.ndarray, distances_m: np.ndarray) -> np.ndarray:
    """Which towers count (B.0.4). Of several equally near, the one that lets more count is the nearest."""
    nearest = distances_m <= distances_m.min() + SAME_DISTANCE_M
    return errors_deg >= CUT_OFF * errors_deg[nearest].min()


def total_error_deg(heights_m: ArrayLike, distances_m: np.ndarray) -> float:
    """Eq. B.0.1, over the towers that count."""
    errors_deg = tower_error_deg(heights_m, distances_m)
    return float(np.linalg.norm(errors_deg[counted(errors_deg, distances_m)]))


def k1(height_m: float) -> float:
    return 60.0 if height_m <= STEP_HEIGHT_M else 20.0


def k2(span_ratio: float) -> float:
    """Table 4.1.2, interpolated, and held at 2.3 below a ratio of 5."""
    return float(np.interp(span_ratio, SPAN_RATIOS, ROW_FACTORS, right=1.0))


def passive_distance_m(height_m: float, span_m: float) -> float:
    """Eq. 4.1.2, for a straight row of equal towers.

    >>> passive_distance_m(height_m=45, span_m=450)
    4860.0
    """
    return k1(height_m) * k2(span_m / height_m) * height_m


@cache
def row_distance_m(height_m: float, span_m: float) -> float:
    """The distance, to the metre, from which Appendix B passes an endless straight row of equal towers.

    It holds with a tower abeam, and with a mid-span abeam.
    """

    def excess_deg(abeam_m: float) -> float:
        count = int(np.hypot(abeam_m, span_m) / CUT_OFF / span_m) + 1
        along_m = span_m * np.arange(-count, count + 1)
        totals = [total_error_deg(height_m, np.hypot(abeam_m, along_m + shift)) for shift in (0, span_m / 2)]
        return max(totals) - LIMIT_DEG

    # The error jumps up as each pair of towers starts to count, so look beyond the first root for the last.
    root_m = int(brentq(excess_deg, CLOSEST_M, 2e6, xtol=0.5))
    return 1.0 + next(d for d in range(root_m + int(span_m) + 2, 0, -1) if excess_deg(d) > 0)

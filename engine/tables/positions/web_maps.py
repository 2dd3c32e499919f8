"""Undoing the offsets of Chinese web maps: GCJ-02 (Amap, Tencent) and BD-09 (Baidu).

Neither offset is published officially. These are the formulas in common use.
"""

from __future__ import annotations

from typing import Literal

import numpy as np
from numpy import cos, pi, sin, sqrt

WebMap = Literal["GCJ-02", "BD-09"]

_KRASOVSKY_A = 6378245.0
_KRASOVSKY_E2 = 0.00669342162296594323


def to_gcj02(positions: np.ndarray) -> np.ndarray:
    """Where a GCJ-02 map shows true positions, shape (n, 2). It moves none outside a box around China."""
    lon, lat = positions.T
    x, y = lon - 105, lat - 35
    ripple = 20 * sin(6 * pi * x) + 20 * sin(2 * pi * x)
    east = 300 + x + 2 * y + 0.1 * x * x + 0.1 * x * y + 0.1 * sqrt(abs(x))
    east += (
        (ripple + 20 * sin(pi * x) + 40 * sin(pi * x / 3) + 150 * sin(pi * x / 12) + 300 * sin(pi * x / 30))
        * 2
        / 3
    )
    north = -100 + 2 * x + 3 * y + 0.2 * y * y + 0.1 * x * y + 0.2 * sqrt(abs(x))
    north += (
        (ripple + 20 * sin(pi * y) + 40 * sin(pi * y / 3) + 160 * sin(pi * y / 12) + 320 * sin(pi * y / 30))
        * 2
        / 3
    )
    w = sqrt(1 - _KRASOVSKY_E2 * sin(np.radians(lat)) ** 2)
    radii = np.column_stack([cos(np.radians(lat)) / w, (1 - _KRASOVSKY_E2) / w**3]) * _KRASOVSKY_A
    inside = (lon >= 72.004) & (lon <= 137.8347) & (lat >= 0.8293) & (lat <= 55.8271)
    return positions + np.where(inside[:, None], np.degrees(np.column_stack([east, north]) / radii), 0)


def to_bd09(positions: np.ndarray) -> np.ndarray:
    """Where a Baidu map shows true positions."""
    x, y = to_gcj02(positions).T
    radius = np.hypot(x, y) + 0.00002 * sin(y * pi * 3000 / 180)
    angle = np.arctan2(y, x) + 0.000003 * cos(x * pi * 3000 / 180)
    return np.column_stack([radius * cos(angle) + 0.0065, radius * sin(angle) + 0.006])


def true_positions(shown: np.ndarray, web_map: WebMap) -> np.ndarray:
    """Invert a map's offset. It changes slowly with position, so a few corrections reach a millimetre."""
    forward = {"GCJ-02": to_gcj02, "BD-09": to_bd09}[web_map]
    positions = shown
    for _step in range(6):
        positions = positions + shown - forward(positions)
    return positions

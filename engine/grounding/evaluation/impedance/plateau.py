"""Finding the flat part of a fall-of-potential curve (6.2.1.1).

The standard does not say how flat is flat. LineSite borrows the straight-line method's test, three points
over a tenth of d_CG within 5 %, and also asks that the curve be clearly flatter there than as a whole.
"""

from __future__ import annotations

import numpy as np

from ...records.validity import spread_percent
from ...standard.thresholds import TOLERANCE_PERCENT

FEWEST_POINTS = 3
_LEAST_LENGTH = 0.1
_FLATTER = 0.5
_EXTENT_PERCENT = 2.0


def find_plateau(x_m: np.ndarray, z_ohm: np.ndarray, d_cg_m: float) -> slice | None:
    """The flattest stretch, grown for as long as it stays within 2 %. `x_m` rises strictly.

    >>> x = np.arange(100.0, 900, 100)
    >>> find_plateau(x, np.array([0.2, 0.4, 0.47, 0.5, 0.5, 0.505, 0.6, 0.9]), 1000)
    slice(3, 6, None)
    >>> find_plateau(x, 1 + x / 5000, 1000) is None
    True
    """
    ends = np.searchsorted(x_m, x_m + 0.999 * _LEAST_LENGTH * d_cg_m) + 1
    windows = [slice(start, max(end, start + FEWEST_POINTS)) for start, end in enumerate(ends.tolist())]
    flat = [window for window in windows if window.stop <= len(x_m) and _is_flat(x_m, z_ohm, window)]
    if not flat:
        return None
    best = min(reversed(flat), key=lambda window: spread_percent(z_ohm[window].tolist()))
    start, stop = best.start, best.stop
    while stop < len(x_m) and spread_percent(z_ohm[start : stop + 1].tolist()) <= _EXTENT_PERCENT:
        stop += 1
    while start > 0 and spread_percent(z_ohm[start - 1 : stop].tolist()) <= _EXTENT_PERCENT:
        start -= 1
    return slice(start, stop)


def _is_flat(x_m: np.ndarray, z_ohm: np.ndarray, window: slice) -> bool:
    if z_ohm[window].min() <= 0 or spread_percent(z_ohm[window].tolist()) > TOLERANCE_PERCENT:
        return False
    if spread_percent(z_ohm.tolist()) <= TOLERANCE_PERCENT:
        return True
    slope = np.polyfit(x_m[window] - x_m[window].mean(), z_ohm[window], 1)[0]
    return bool(abs(slope) <= _FLATTER * np.ptp(z_ohm) / np.ptp(x_m))

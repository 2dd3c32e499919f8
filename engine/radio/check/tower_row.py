"""The towers of one line beside a direction finder, as the row that eq. 4.1.2 takes them for."""

from __future__ import annotations

import math
from functools import cache
from statistics import fmean, median
from typing import NamedTuple

import numpy as np

from ..inputs.towers import NO_HEIGHT, STAND_IN, InOrder, Towers
from ..settings import RadioSettings
from ..standard import reradiation

_ROW_TOWERS = 11  # So many, around the closest point, make the row.
_SAME_PLACE_M = 1.0

# What still counts as equal and straight. An odd tower or two among the others does not undo a row.
_HEIGHTS_WITHIN_M, _SPANS_WITHIN, _ASIDE_M, _LEAST_SHARE = 0.5, 0.05, 15.0, 0.8


class TowerRow(NamedTuple):
    """`is_equal`: straight, with one height and one span. `is_whole`: no tower or height is missing.

    A tower farther along the line than `reach_m` would not be part of it.
    """

    height_m: float
    span_m: float
    is_equal: bool
    is_whole: bool = True
    reach_m: float = math.inf

    @property
    def distance_m(self) -> float:
        return reradiation.passive_distance_m(self.height_m, self.span_m)


@cache
def row_distance_m(height_m: float, span_m: float) -> float:
    """The distance, to the metre, from which Appendix B passes an endless straight row of equal towers.

    It holds with a tower abeam, and with a mid-span abeam.
    """
    from scipy.optimize import brentq  # Slow to load, and a check has no use for it.

    def excess_deg(abeam_m: float) -> float:
        count = int(np.hypot(abeam_m, span_m) / reradiation.CUT_OFF / span_m) + 1
        along_m = span_m * np.arange(-count, count + 1)
        totals = (
            reradiation.total_error_deg(height_m, np.hypot(abeam_m, along_m + shift))
            for shift in (0, span_m / 2)
        )
        return max(totals) - reradiation.LIMIT_DEG

    # The error jumps up as each pair of towers starts to count, so look beyond the first root for the last.
    root_m = int(brentq(excess_deg, reradiation.CLOSEST_M, 2e6, xtol=0.5))
    return 1.0 + next(d for d in range(root_m + int(span_m) + 2, 0, -1) if excess_deg(d) > 0)


def row_at(towers: Towers, line: int, chainage_m: float, settings: RadioSettings) -> TowerRow | None:
    """Of unequal towers, the worst height and the mean span stand for the row. None with under two towers."""
    window = _around(towers.in_order(line, known=True), chainage_m)
    if len(window) < 2:
        return None
    apart_m = np.abs(towers.chainage_m[window] - chainage_m)
    nearest, reach_m = window[apart_m.argmin()], apart_m.max() if len(window) == _ROW_TOWERS else math.inf
    if is_assumed := towers.is_assumed[nearest]:
        assumed = window[towers.is_assumed[window]]
        window = assumed if len(assumed) > 1 else window
    heights_m = towers.height_m[window]
    alike = window[np.abs(heights_m - median(heights_m.tolist())) <= _HEIGHTS_WITHIN_M]
    is_equal = len(alike) >= _LEAST_SHARE * len(window) and (is_assumed or _is_regular(towers, alike))
    row = alike if is_equal else window
    span_m = _mean_span_m(towers.chainage_m[row])
    everything = window if towers.are_all_known else _around(towers.in_order(line), chainage_m)
    is_whole = towers.is_known[everything].all()
    if not is_whole and (towers.source[everything] == NO_HEIGHT).any():
        listed = everything[towers.source[everything] != STAND_IN]
        span_m = min(span_m, _mean_span_m(towers.chainage_m[listed])) if len(listed) > 1 else span_m
    if towers.is_spotted[nearest] and settings.span_m:
        span_m = settings.span_m
    # On either side of the step, the distance grows with the height.
    heights = towers.height_m[row].tolist()
    tallest = max(heights), max((m for m in heights if m <= reradiation.STEP_HEIGHT_M), default=max(heights))
    height_m = max(tallest, key=lambda m: reradiation.passive_distance_m(m, span_m))
    return TowerRow(height_m, span_m, bool(is_equal), bool(is_whole), float(reach_m))


def row_limits_m(towers: Towers, line: int) -> np.ndarray:
    """The chainages at which `row_at` may change: where a tower becomes the nearest, or joins the row."""
    orders = (towers.in_order(line, known)[1] for known in (True, False))
    return np.concatenate(
        [(at_m[apart:] + at_m[:-apart]) / 2 for at_m in orders for apart in (1, _ROW_TOWERS)]
    )


def _around(in_order: InOrder, chainage_m: float) -> np.ndarray:
    indices, chainages_m = in_order
    start = max(int(chainages_m.searchsorted(chainage_m)) - _ROW_TOWERS, 0)
    # Rounded, so that two towers equally far off are not told apart by the arithmetic.
    apart_m = np.abs(chainages_m[start : start + 2 * _ROW_TOWERS] - chainage_m).round(3)
    return indices[start + np.sort(apart_m.argsort(kind="stable")[:_ROW_TOWERS])]


def _spans_m(chainages_m: np.ndarray) -> list[float]:
    """A tower that is listed twice makes no span."""
    along_m = chainages_m.tolist()
    return [far - near for near, far in zip(along_m, along_m[1:]) if far - near > _SAME_PLACE_M]


def _mean_span_m(chainages_m: np.ndarray) -> float:
    return round(fmean(_spans_m(chainages_m) or [_SAME_PLACE_M]), 1)


def _is_regular(towers: Towers, row: np.ndarray) -> bool:
    spans_m = np.array(_spans_m(towers.chainage_m[row]))
    if not len(spans_m) or np.abs(spans_m / spans_m.mean() - 1).max() > _SPANS_WITHIN:
        return False
    offsets = towers.places.xyz[:, row].T - towers.places.xyz[:, row[0]]
    across = np.cross(offsets[-1], towers.places.xyz[:, row[0]])
    return bool(np.abs(offsets @ across).max() <= _ASIDE_M * np.linalg.norm(across))

"""A field against a limit: its peak, how far out it exceeds the limit, and the height that would cure that.

These search the whole width, whatever stretch the user's profile covers.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from ...conductors.fields import fields_at
from ...conductors.section import CrossSection
from ...log import InputError
from ...messages import _

HIGHEST_LIFT_M = 500.0
_ABOVE_PROBE_M = 0.5
_ABOVE_GROUND_M = 0.1
_NEAR_M, _NEAR_STEP_M, _FAR_M = 30.0, 0.05, 1e7
_DESCENT_STEP_M = 0.5


def require_clear_probe(section: CrossSection, probe_height_m: float) -> None:
    if (np.abs(section.height_m - probe_height_m) <= section.outer_radius_m).any():
        raise InputError(
            _(
                "At a probe height of {height:g} m the profile runs through a conductor.",
                height=probe_height_m,
            )
        )


def whole_width_m(section: CrossSection) -> np.ndarray:
    """Offsets that are close together near the line, and reach as far as any field."""
    left, right = section.x_m.min(), section.x_m.max()
    near = np.arange(left - _NEAR_M, right + _NEAR_M, _NEAR_STEP_M)
    far = np.geomspace(_NEAR_M + _NEAR_STEP_M, _FAR_M, 1000)
    return np.concatenate([left - far[::-1], near, right + far])


class LateralField:
    """`e_kv_m` or `b_ut` across the line, at one height above the ground."""

    def __init__(self, section: CrossSection, field: str, probe_height_m: float) -> None:
        self.section, self.field, self.probe_height_m = section, field, probe_height_m
        self._offsets = whole_width_m(section)

    def at(self, offset_m: ArrayLike, lift_m: float = 0.0) -> np.ndarray:
        return getattr(fields_at(self.section.raised(lift_m), offset_m, self.probe_height_m), self.field)

    def peak(self, lift_m: float = 0.0) -> tuple[float, float]:
        """The highest value and its offset; NaN if the field is not known."""
        values = self.at(self._offsets, lift_m)
        if np.isnan(values).any():
            return math.nan, math.nan
        around = self._offsets[values.argmax()] + np.linspace(-1, 1, 21) * _NEAR_STEP_M
        values = self.at(around, lift_m)
        return float(values.max()), round(float(around[values.argmax()]), 2)

    def exceeded_between(self, limit: float) -> tuple[float, float]:
        """The outermost offsets at which the field falls to the limit, rounded outwards to 1 cm; or NaN."""
        offsets = np.union1d(self._offsets, np.nan_to_num(self.peak()[1]))
        over = np.flatnonzero(self.at(offsets) > limit)
        if not len(over):
            return math.nan, math.nan
        left, right = (
            brentq(lambda offset: float(self.at(offset)) - limit, offsets[i], offsets[i + 1])
            for i in (over[0] - 1, over[-1])
        )
        return math.floor(100 * left) / 100, math.ceil(100 * right) / 100

    def lowest_height_m(self, limit: float) -> float:
        """The least height of the lowest live bundle that meets the limit, rounded up to 1 cm.

        All overhead conductors move together, and stay above the probe. NaN if no height will do.
        """

        def excess(lift_m: float) -> float:
            return self.peak(lift_m)[0] - limit

        if not (self.section.live.any() and excess(HIGHEST_LIFT_M) < 0):
            return math.nan
        floor = self._least_lift_m()
        high, lift = HIGHEST_LIFT_M, max(floor, 0.0)
        # Down in steps, because a screening wire that passes the probe makes a peak of its own.
        while excess(lift) <= 0 and lift > floor:
            high, lift = lift, max(lift - _DESCENT_STEP_M, floor)
        if excess(lift) > 0:
            lift = brentq(excess, lift, high, xtol=1e-5)
        return math.ceil(100 * (self.section.lowest_m + lift)) / 100

    def _least_lift_m(self) -> float:
        undersides = self.section.height_m - self.section.outer_radius_m
        return max(
            self.probe_height_m + _ABOVE_PROBE_M - undersides[self.section.live].min(),
            _ABOVE_GROUND_M - undersides[~self.section.buried].min(),
        )

"""The offsets at which a lateral profile is calculated."""

from __future__ import annotations

import math

import numpy as np

from ..log import InputError
from ..messages import _
from .section import CrossSection
from .settings import Transect

BEYOND_OUTER_PHASE_M = 50.0
MOST_POINTS = 2_000_000


def ends_m(section: CrossSection, transect: Transect) -> tuple[float, float]:
    left, right = section.x_m[section.energised].min(), section.x_m[section.energised].max()
    start = math.floor(left - BEYOND_OUTER_PHASE_M) if transect.from_m is None else transect.from_m
    end = math.ceil(right + BEYOND_OUTER_PHASE_M) if transect.to_m is None else transect.to_m
    if end < start:
        raise InputError(
            _(
                "The profile runs from {start:g} m to {end:g} m. FROM must not be above TO.",
                start=start,
                end=end,
            )
        )
    return start, end


def offsets_m(section: CrossSection, transect: Transect) -> np.ndarray:
    """From one end in equal steps, as far as the other."""
    start, end = ends_m(section, transect)
    if not transect.step_m > 0 or (end - start) / transect.step_m > MOST_POINTS:
        raise InputError(
            _("STEP must be above zero, and give at most {most:,} points from FROM to TO.", most=MOST_POINTS)
        )
    count = math.floor((end - start) / transect.step_m + 1e-6) + 1
    return np.round(start + transect.step_m * np.arange(count, dtype=float), 9)

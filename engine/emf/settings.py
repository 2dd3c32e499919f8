"""What DL/T 988 leaves open: the user's choices, and LineSite's own thresholds."""

from __future__ import annotations

from dataclasses import dataclass

from .standard.method import PEAK_SPACING_M, REACH_M

STEADY_SHARE = 0.2
"""Readings farther than this from their mean are not repeats of one steady field."""
TAPE_M = 0.05
"""Spacings and reaches are judged to this."""
SETTING_PCT = 1.0
"""A calibration point this near to the end of its band, in per cent of the range, counts as on it."""


@dataclass(frozen=True)
class SpanPlan:
    """Points are `step_m` apart out to `fine_reach_m` beyond the outer phase, where the maxima lie."""

    step_m: float = PEAK_SPACING_M
    fine_reach_m: float = 10.0
    outer_step_m: float = 5.0
    reach_m: float = REACH_M
    extra_transects: float = 0
    transect_spacing_m: float = 50.0


@dataclass(frozen=True)
class SubstationPlan:
    """How far apart the points are, along the fence and away from it."""

    spacing_m: float = 10.0
    step_m: float = 5.0


BUILDING_SPACING_M = 3.0


@dataclass(frozen=True)
class MapSettings:
    """How far a heat map may go from its readings."""

    pixel_m: float | None = None
    strip_width_m: float = 5.0
    max_gap_m: float = 150.0

"""Settings of the layouts and the evaluations."""

from __future__ import annotations

from dataclasses import dataclass

from .standard.methods import ANGLE, GRID, WENNER


@dataclass(frozen=True)
class LayoutSettings:
    """What the user fixed. The rest takes the standard's default, or is searched for."""

    kind: str = GRID
    method: str = ANGLE
    multiple: float | None = None
    d_cg_m: float | None = None
    d_pg_m: float | None = None
    theta_deg: float | None = None
    step_m: float | None = None
    azimuth_deg: float | None = None
    uniform_soil: bool = False
    foundation_radius_m: float = 0.0
    obstacle_clearance_m: float = 5.0
    parallel_clearance_m: float | None = None
    slack_percent: float = 10.0
    alternatives: int = 3


@dataclass(frozen=True)
class SoundingSettings:
    """The array of a soil sounding. What is left empty is chosen for the site."""

    array: str = WENNER
    azimuth_deg: float | None = None
    max_spacing_m: float | None = None
    b_ratio: float = 2.0
    """b / a in a Schlumberger-Palmer array, whose potential electrodes stand near the current ones."""
    obstacle_clearance_m: float = 2.0


@dataclass(frozen=True)
class GradientLineSettings:
    """6.3.2: lines about 30 m apart, read every 1 m or 2 m."""

    spacing_m: float = 30.0
    step_m: float = 1.0
    azimuth_deg: float | None = None
    both_ways: bool = True


@dataclass(frozen=True)
class ImpedanceSettings:
    """What holds for the sites whose readings do not say."""

    kind: str = GRID
    k_percent: float | None = None
    limit_ohm: float | None = None
    method: str | None = None


@dataclass(frozen=True)
class Currents:
    """I_m and I_s of eq. 7 and 8. For a DC electrode, I_s is its largest operating current."""

    test_a: float | None = None
    fault_a: float | None = None


@dataclass(frozen=True)
class VoltageLimits:
    """The limits themselves, or what the aid works them out from."""

    step_v: float | None = None
    touch_v: float | None = None
    surface_ohm_m: float | None = None
    duration_s: float | None = None
    surface_factor: float = 1.0
    effectively_earthed: bool = True
    """False for a 6 to 66 kV system that is not; its limits do not depend on the duration."""

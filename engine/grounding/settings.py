"""Settings of the evaluations. Where the readings have a column for one, the column wins."""

from __future__ import annotations

from dataclasses import dataclass

from .rules import GRID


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
    """The limits themselves, or what the aid for effectively earthed systems works them out from."""

    step_v: float | None = None
    touch_v: float | None = None
    surface_ohm_m: float | None = None
    duration_s: float | None = None
    surface_factor: float = 1.0

"""The numbered equations of DL/T 475."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any


def electrode_gap_m(d_cg_m: float, d_pg_m: float, theta_deg: float) -> float:
    """Distance between C and P: the root in eq. 2."""
    squared = d_pg_m**2 + d_cg_m**2 - 2 * d_pg_m * d_cg_m * math.cos(math.radians(theta_deg))
    return math.sqrt(max(squared, 0.0))


def angle_divisor(diagonal_m: float, d_cg_m: float, d_pg_m: float, theta_deg: float) -> float:
    """What a reading by the angle or reverse method is divided by (eq. 2).

    >>> round(angle_divisor(200, 1000, 1000, 180), 5)
    0.85
    """
    return 1 - diagonal_m / 2 * (1 / d_pg_m + 1 / d_cg_m - 1 / electrode_gap_m(d_cg_m, d_pg_m, theta_deg))


def eq_2_applies(diagonal_m: float, d_cg_m: float, d_pg_m: float, theta_deg: float) -> bool:
    """Eq. 2 takes the site for a hemisphere of diameter D, with P outside it and apart from C."""
    return d_pg_m > diagonal_m / 2 and electrode_gap_m(d_cg_m, d_pg_m, theta_deg) > diagonal_m / 10


def divisor_formula(diagonal_m: float, d_cg_m: float, d_pg_m: float, theta_deg: float) -> str:
    c, p = f"{d_cg_m:.1f}", f"{d_pg_m:.1f}"
    return f"1 − {diagonal_m:.1f}/2 × (1/{p} + 1/{c} − 1/√({p}² + {c}² − 2×{p}×{c}×cos {theta_deg:.1f}°))"


def reversal_ohm(voltages_v: Sequence[float], u0_v: float, current_a: float) -> float:
    """Impedance from two reversed phases (eq. 3) or three phases (eq. 4); NaN if U0 outweighs them.

    >>> reversal_ohm([13, 7], u0_v=3, current_a=50)
    0.2
    """
    count = len(voltages_v)
    squared = (sum(u**2 for u in voltages_v) - count * u0_v**2) / (count * current_a**2)
    return math.sqrt(squared) if squared > 0 else math.nan


def increment_ohm(u1_v: float, u0_v: float, current_a: float) -> float:
    """Impedance from a current added in phase with the stray current (eq. 5, its misprint corrected)."""
    return (u1_v - u0_v) / current_a


def split_factor_percent(test_current: float, shunt_sum: complex) -> float:
    """K (eq. 6). The shunt phasors are signed so that the grid's current is I∠0° plus their sum."""
    return abs(test_current + shunt_sum) / test_current * 100


def at_fault_current(measured_v: Any, fault_current_a: Any, test_current_a: Any) -> Any:
    """A voltage scaled from the test current to the fault current (eq. 7 and 8)."""
    return measured_v * fault_current_a / test_current_a


def apparent_resistivity_ohm_m(a_m: float, b_m: float, r_ohm: float) -> float:
    """Eq. 11, which is eq. 10 where b = a.

    >>> round(apparent_resistivity_ohm_m(10, 10, 1), 2)
    62.83
    """
    return math.pi * a_m * (a_m + b_m) * r_ohm / b_m

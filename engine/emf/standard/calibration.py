"""Appendices A and B: the apparatus, the points to take, and the deviations allowed."""

from __future__ import annotations

import math
from typing import NamedTuple

PASS_WITHIN_PCT = 5.0  # A.3 and B.3 c

MIDWAY_FIELD = {0.0698: 0.837, 0.1621: 0.894, 0.2965: 0.949, 0.4177: 0.975, 0.6821: 0.995, 0.7934: 0.997}
"""Table A.1, midway between the plates: E/E0 by the distance from the edge, x/d."""
MOST_EDGE_EFFECT = 0.005  # A.2

MU0_OVER_4PI_UT = 0.1  # µT·m/A
MOST_UNEVENNESS = 0.10  # B.3
PROBE_DIAMETER_M = 0.1  # B.3
COIL_SIDE_PER_PROBE = 10  # B.3


class Procedure(NamedTuple):
    """At least `fewest_points` lie within `band_pct` of each range, or else of all together."""

    clause: str
    unit: str
    fail_beyond_pct: float
    band_pct: tuple[float, float]
    fewest_points: int
    per_range: bool = True


DIGITAL, ANALOGUE, AUTO_RANGING = "digital", "analogue", "auto_ranging"
PLATES = Procedure("DL/T 988 A.3", "kV/m", 5, (33, 100), 3)
COILS = {
    ANALOGUE: Procedure("DL/T 988 B.3", "µT", 10, (30, 90), 3),
    DIGITAL: Procedure("DL/T 988 B.3", "µT", 10, (10, 90), 4),
    AUTO_RANGING: Procedure("DL/T 988 B.3", "µT", 10, (10, 90), 3, per_range=False),
}


def coil_ut_per_a(turns: float, a: float, b: float, x: float, y: float, z: float) -> float:
    """B_z of a rectangular coil of 2a by 2b, for one ampere (eq. B.1).

    >>> round(coil_ut_per_a(turns=1, a=0.5, b=0.5, x=0, y=0, z=0), 4)  # µ0 √2 / (π a)
    1.1314
    """
    C = (a + x, a - x, -(a - x), -(a + x))
    d = (b + y, b + y, y - b, y - b)
    total = 0.0
    for alpha, (C_a, d_a) in enumerate(zip(C, d), start=1):
        r_a = math.hypot(C_a, d_a, z)
        total += (-1) ** alpha * d_a / (r_a * (r_a + (-1) ** (alpha + 1) * C_a)) - C_a / (r_a * (r_a + d_a))
    return MU0_OVER_4PI_UT * turns * total

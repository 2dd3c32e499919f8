"""The formulas of DL/T 691. Levels are in dB(μV/m) at 0.5 MHz, gradients in kV/cm, distances in metres."""

from __future__ import annotations

from typing import Any

import numpy as np

ANTENNA_HEIGHT_M = 2.0  # 4.1
REFERENCE_DISTANCE_M = 20.0  # 4.1
AC_GRADIENT_RANGE_KV_CM = (12, 20)  # 4.1
DOMINANCE_DB = 3.0  # 4.2
HIGHEST_VOLTAGE_KV = 500  # 1
HIGHEST_OPERATING_KV = 550  # The highest voltage at which a 500 kV AC system runs.
MOST_SUB_CONDUCTORS = 4  # Appendix B is for larger bundles.
FAIR_BELOW_LIGHT_RAIN_DB = 17.0  # B2


def ac_phase_db(g_max: Any, radius_cm: Any, distance_m: Any = REFERENCE_DISTANCE_M) -> Any:
    """The fair-weather mean of one AC phase: eq. 2, which at 20 m is eq. 1.

    >>> float(ac_phase_db(g_max=16, radius_cm=1.5))
    44.0
    """
    return 3.5 * g_max + 12 * radius_cm - 33 * np.log10(distance_m / 20) - 30


def three_phase_db(phases_db: np.ndarray) -> np.ndarray:
    """A line's level from those of its phases, along the last axis (4.2 and eq. 3).

    >>> three_phase_db(np.array([[40, 36, 30], [40, 38, 30]])).tolist()
    [40.0, 40.5]
    """
    ranked = np.sort(phases_db, axis=-1)
    if ranked.shape[-1] == 1:
        return ranked[..., 0]
    e_a, e_b = ranked[..., -1], ranked[..., -2]
    return np.where(e_a - e_b >= DOMINANCE_DB, e_a, (e_a + e_b) / 2 + 1.5)


def same_phase_db(bundles_db: np.ndarray) -> np.ndarray:
    """Like-named phases of several circuits, added along the last axis (eq. 4).

    >>> round(float(same_phase_db(np.array([40, 40]))), 2)
    43.01
    """
    return 20 * np.log10(np.sqrt(((10 ** (bundles_db / 20)) ** 2).sum(axis=-1)))


def dc_bipole_db(g_max: Any, radius_cm: Any, bundle_n: Any, distance_m: Any) -> Any:
    """The fair-weather mean of a DC bipole (eq. 5).

    >>> float(dc_bipole_db(g_max=24, radius_cm=1, bundle_n=1, distance_m=20))
    38.0
    """
    return (
        38
        + 1.6 * (g_max - 24)
        + 46 * np.log10(radius_cm)
        + 5 * np.log10(bundle_n)
        + 33 * np.log10(20 / distance_m)
    )


def heavy_rain_excitation_db(g_max: Any, diameter_cm: Any, bundle_n: Any) -> Any:
    """The excitation function Γ in heavy rain, in dB(μA/√m) (eq. B1).

    >>> float(heavy_rain_excitation_db(g_max=15, diameter_cm=1, bundle_n=10))
    21.0
    """
    return 70 - 585 / g_max + 35 * np.log10(diameter_cm) - 10 * np.log10(bundle_n)

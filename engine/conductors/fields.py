"""The electric field and magnetic flux density around long parallel conductors over flat ground."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.interpolate import CubicSpline

from .section import CrossSection

MU0_OVER_2PI_UT = 0.2  # µT at 1 m from 1 A
_CHUNK = 8192  # Points at a time: the working arrays stay in the processor's cache.
_LIFTS_SOLVED = 33
_Components = tuple[np.ndarray, np.ndarray]


class Fields(NamedTuple):
    """Resultants of the r.m.s. components. B is NaN if a current is unknown."""

    e_kv_m: np.ndarray
    b_ut: np.ndarray


def fields_at(
    section: CrossSection, offset_m: ArrayLike, height_m: ArrayLike, lift_m: ArrayLike = 0.0
) -> Fields:
    """E and B at points across the line. The arguments broadcast.

    `lift_m`, not below 0, is how much higher than in `section` the conductors are at each point.
    For DC, E is the electrostatic field, without space charge.
    """
    x, y, lift = np.broadcast_arrays(*(np.asarray(a, dtype=float) for a in (offset_m, height_m, lift_m)))
    fields = Fields(np.empty(x.shape), np.empty(x.shape))
    highest = float(lift.max(initial=0))
    charges, currents = section.charges_kv(), section.current_phasors_a
    lifted_charges = _charges_by_lift(section, highest) if highest > 0 else None
    for start in range(0, x.size, _CHUNK):
        part = slice(start, start + _CHUNK)
        if lifted_charges is not None:
            charges = lifted_charges(lift.flat[part])
        per_charge, per_current = _patterns(section, *(a.flat[part][:, None] for a in (x, y, lift)))
        fields.e_kv_m.flat[part] = _resultant(charges, *per_charge)
        fields.b_ut.flat[part] = MU0_OVER_2PI_UT * _resultant(currents, *per_current)
    return fields


def fields_of_each(sections: Sequence[CrossSection], offset_m: np.ndarray, height_m: float) -> Fields:
    """A row of E and B for each of several sections that differ only in their voltages and currents."""
    charges = np.array([section.charges_kv() for section in sections])
    currents = np.array([MU0_OVER_2PI_UT * section.current_phasors_a for section in sections])
    patterns = _patterns(sections[0], offset_m[:, None], height_m, 0.0)
    return Fields(
        *(
            np.hypot(*(np.abs(sources @ component.T) for component in components))
            for sources, components in zip((charges, currents), patterns)
        )
    )


def _charges_by_lift(section: CrossSection, highest_m: float) -> CubicSpline:
    """The charges change slowly with the height, so a few solutions serve every point."""
    lifts = np.linspace(0, np.sqrt(max(highest_m, 1.0)), _LIFTS_SOLVED) ** 2
    return CubicSpline(lifts, [section.raised(lift).charges_kv() for lift in lifts])


def _patterns(section: CrossSection, x: Any, y: Any, lift: Any) -> tuple[_Components, _Components]:
    """The field of a unit charge and of a unit current, at each point (rows) from each conductor (columns).

    Each charge has an image under the ground. The currents' images lie too deep to count.
    """
    height = section.height_m + lift * ~section.buried
    across, above, above_image = x - section.x_m, y - height, y + np.abs(height)
    direct = 1 / np.maximum(across**2 + above**2, section.radius_m**2)
    image = 1 / (across**2 + above_image**2)
    return (across * (direct - image), above * direct - above_image * image), (
        across * direct,
        above * direct,
    )


def _resultant(sources: np.ndarray, *components: np.ndarray) -> np.ndarray:
    """Sum each component over the conductors as a phasor, then add the squares."""
    parts = sources.real, sources.imag
    return np.sqrt(sum(np.einsum("...j,...j->...", c, part) ** 2 for c in components for part in parts))

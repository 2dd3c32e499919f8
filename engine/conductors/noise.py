"""A line's radio noise at 0.5 MHz, 2 m above the ground, by clauses 4 and 5 of DL/T 691."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..log import InputError
from ..messages import Message, _
from . import formulas
from .section import CrossSection


class DcSource(NamedTuple):
    """What DL/T 5536 needs to know of a DC line."""

    e01_db: float
    height_m: float
    notes: tuple[Message, ...]


def dc_source(section: CrossSection) -> DcSource:
    """E01, the level 20 m outside the positive pole, and the poles' mean height."""
    if not section.is_dc:
        raise InputError(
            _(
                "The cross-section is of an AC line, and DL/T 5536 is for DC lines. Give poles + and -, or "
                "leave it out."
            )
        )
    require_above_antenna(section)
    section = section.overhead
    e01_db = float(line_db(section, bundles_db(section, reference_offsets_m(section))).max())
    height_m = float(section.height_m[section.live].mean())
    computed = _(
        "E01 = {e01:.2f} dB (DL/T 691 eq. 5, a fair-weather mean) and the conductor height of {height:g} m "
        "come from the cross-section.",
        e01=e01_db,
        height=height_m,
    )
    return DcSource(e01_db, height_m, (computed, *section.notes, *scope_notes(section)))


def reference_offsets_m(section: CrossSection) -> np.ndarray:
    """The points 20 m outside the outermost bundles, of which the noisier gives E01.

    On a DC line they are 20 m outside the positive poles, on each side of the line that has one.
    """
    edges = np.array(section.edges_m)
    outwards = np.array([-1, 1])
    positive = section.x_m[section.live & (section.phase == "+")]
    if not len(positive):
        return edges + outwards * formulas.REFERENCE_DISTANCE_M
    poles = np.array([positive.min(), positive.max()])
    return (poles + outwards * formulas.REFERENCE_DISTANCE_M)[(poles - edges.mean()) * outwards >= 0]


def require_above_antenna(section: CrossSection) -> None:
    if not section.live.any():
        raise InputError(
            _("Radio noise comes from live conductors in the open air, and there are only cables.")
        )
    if section.lowest_m <= formulas.ANTENNA_HEIGHT_M:
        raise InputError(
            _("Radio noise is predicted 2 m above the ground, and a live conductor is not above that.")
        )


def distances_m(section: CrossSection, offset_m: ArrayLike) -> np.ndarray:
    """D, from the antenna at each offset (rows) to each live bundle (columns)."""
    live = section.live
    across = np.asarray(offset_m, dtype=float)[..., None] - section.x_m[live]
    return np.hypot(across, section.height_m[live] - formulas.ANTENNA_HEIGHT_M)


def bundles_db(section: CrossSection, offset_m: ArrayLike) -> np.ndarray:
    """The fair-weather level at each offset (rows) from each live bundle (columns), by eq. 2 or eq. 5."""
    live, distance = section.live, distances_m(section, offset_m)
    g_max, radius_cm = section.gradients_kv_cm()[1][live], 100 * section.radius_m[live]
    if section.is_dc:
        return formulas.dc_bipole_db(g_max, radius_cm, section.bundle_n[live], distance)
    return formulas.ac_phase_db(g_max, radius_cm, distance)


def phases_db(section: CrossSection, bundle_levels_db: np.ndarray) -> dict[str, np.ndarray]:
    """The level of each phase or polarity, with its bundles added by eq. 4."""
    phase = section.phase[section.live]
    return {
        name: formulas.same_phase_db(bundle_levels_db[..., phase == name])
        for name in sorted(set(phase.tolist()))
    }


def line_db(section: CrossSection, bundle_levels_db: np.ndarray) -> np.ndarray:
    """The level of the whole line. For DC the noisier pole counts, which of two like poles is the nearer."""
    phases = np.stack(list(phases_db(section, bundle_levels_db).values()), axis=-1)
    return phases.max(axis=-1) if section.is_dc else formulas.three_phase_db(phases)


def bundles_per_phase(section: CrossSection) -> int:
    """The number of circuits, as eq. 4 sees it."""
    return int(np.unique(section.phase[section.live], return_counts=True)[1].max())


def voltage_notes(section: CrossSection) -> Iterator[Message]:
    highest_kv = formulas.HIGHEST_VOLTAGE_KV if section.is_dc else formulas.HIGHEST_OPERATING_KV
    if section.voltage_kv.max() > highest_kv:
        yield _("DL/T 691 is stated for lines up to 500 kV; this one is above that.")


def scope_notes(section: CrossSection) -> Iterator[Message]:
    """Where the line is not one that clause 4 or 5 is stated for."""
    yield from voltage_notes(section)
    if section.is_dc:
        if sorted(section.phase[section.live]) != ["+", "-"]:
            yield _(
                "Eq. 5 is stated for one bipole. Poles of one polarity are added as in eq. 4, and the "
                "noisier polarity counts."
            )
        return
    low, high = formulas.AC_GRADIENT_RANGE_KV_CM
    g_max = section.gradients_kv_cm()[1][section.live]
    if g_max.min() < low or g_max.max() > high:
        yield _(
            "Eq. 1 and 2 are stated for gradients of {low} to {high} kV/cm; this line has {least:.2f} to "
            "{most:.2f}.",
            low=low,
            high=high,
            least=float(g_max.min()),
            most=float(g_max.max()),
        )
    if section.bundle_n[section.live].max() > formulas.MOST_SUB_CONDUCTORS:
        yield _("Eq. 2 is used here for bundles of more than four, for which the standard gives Appendix B.")
    if bundles_per_phase(section) > 2:
        yield _("Eq. 4 is stated for two circuits on one tower, and is extended here to more.")

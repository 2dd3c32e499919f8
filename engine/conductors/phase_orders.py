"""The ways to hang the three phases of each circuit on the same conductors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import permutations, product

import numpy as np

from ..log import InputError
from ..messages import _
from .section import CrossSection

MOST_CIRCUITS = 6
_ORDERS = list(permutations(range(3)))  # The first changes nothing, and the second exchanges two phases.


def circuits_of(section: CrossSection) -> list[np.ndarray]:
    """The three conductors of each circuit, from the top down, or from the left if it is wider than tall.

    Under one name or none, each three rows in turn are a circuit.
    """
    if section.is_dc:
        raise InputError(_("Phase orders are compared for AC lines, and this cross-section is of a DC line."))
    by_name = defaultdict(list)
    for row in np.flatnonzero(section.energised):
        by_name[section.circuit[row]].append(row)
    circuits = [np.array(rows[at : at + 3]) for rows in by_name.values() for at in range(0, len(rows), 3)]
    if any(sorted(section.phase[rows]) != ["A", "B", "C"] for rows in circuits):
        raise InputError(
            _("Each circuit needs one phase A, one B and one C. Name the circuits in a column of their own.")
        )
    if len(circuits) > MOST_CIRCUITS:
        raise InputError(
            _(
                "There are {count} circuits. The phase orders of at most {most} are compared.",
                count=len(circuits),
                most=MOST_CIRCUITS,
            )
        )
    return [_as_seen(section, rows) for rows in circuits]


def _as_seen(section: CrossSection, rows: np.ndarray) -> np.ndarray:
    across, down = section.x_m[rows], -section.height_m[rows]
    return rows[np.argsort(down if np.ptp(down) > np.ptp(across) else across, kind="stable")]


def phase_orders(section: CrossSection, circuits: Sequence[np.ndarray]) -> Iterator[CrossSection]:
    """The section as it is, and then in each other order that gives other fields.

    A conductor keeps its voltage and current, and takes another's phase and angle. Turning all circuits by
    120° changes no field, so the first stays as it is. Reversing them all changes none either, unless a
    current is induced or one circuit's angles are shifted against the others'.
    """
    angles = np.radians(section.angle_deg[section.energised])
    is_reversible = (
        np.allclose(np.sin(3 * (angles - angles[0])), 0) and np.isnan(section.resistance_ohm_km).all()
    )
    for orders in product(_ORDERS[: 1 if is_reversible else 2], *[_ORDERS] * (len(circuits) - 1)):
        taken = np.arange(len(section.phase))
        for rows, order in zip(circuits, orders):
            taken[rows] = rows[list(order)]
        yield replace(section, phase=section.phase[taken], angle_deg=section.angle_deg[taken])


def order_text(section: CrossSection, circuits: Sequence[np.ndarray]) -> str:
    """As in “ABC / CBA”."""
    return " / ".join("".join(section.phase[rows]) for rows in circuits)

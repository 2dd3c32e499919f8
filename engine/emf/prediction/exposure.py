"""Which limits apply to a predicted field, and the verdict against them."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...conductors.fields import Fields
from ...conductors.section import CrossSection
from ...messages import Message, _
from ...verdicts import FAIL, PASS, UNCHECKED
from ..standard.limits import B_FIELD, E_FIELD, PUBLIC, Limits

STOREY_M = 3.0
DC_NOTE = _(
    "For a DC line, E is the electrostatic field without space charge. Corona can make the real field at "
    "the ground several times higher, so E is given no verdict. The 50 Hz limit of B does not apply either."
)


def limit_of(section: CrossSection, limits: Limits, field: str, land_use: str = PUBLIC) -> float:
    """NaN for a DC line, to which the limits at 50 Hz do not apply."""
    return np.nan if section.is_dc else limits.of(field, land_use)


def clause_of(section: CrossSection, limits: Limits) -> str | None:
    return None if section.is_dc else limits.clause


def floors_m(height_m: float) -> np.ndarray:
    """Where people stand in a building: on the ground, each storey and the roof."""
    return np.append(np.arange(0, height_m, STOREY_M), height_m) if height_m > 0 else np.zeros(1)


def verdicts(*values_and_limits: tuple[np.ndarray | float, float]) -> np.ndarray:
    """`fail` if any value is above its limit, `pass` if all are within, and `unchecked` where one is NaN.

    >>> verdicts((np.array([3, 5, np.nan]), 4)).tolist()
    ['pass', 'fail', 'unchecked']
    """
    over = np.any([value > limit for value, limit in values_and_limits], axis=0)
    within = np.all([value <= limit for value, limit in values_and_limits], axis=0)
    return np.select([over, within], [FAIL, PASS], UNCHECKED)


def public_verdicts(section: CrossSection, limits: Limits, fields: Fields) -> np.ndarray:
    pairs = ((getattr(fields, field), limit_of(section, limits, field)) for field in (E_FIELD, B_FIELD))
    return section.trusted(verdicts(*pairs))


def cautions(section: CrossSection) -> Iterator[Message]:
    """What goes with every predicted field of a cross-section."""
    if section.is_dc:
        yield DC_NOTE
    if np.isnan(section.current_a).any():
        yield _("B is not predicted, because the current of a live conductor is missing.")
    elif not section.current_a.any():
        yield _("All currents are zero, so B is that of a line without load.")
    yield from section.notes

"""How far outside the outer phase a house must stand, for every floor and its roof to meet the limits."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ...conductors.section import CrossSection
from ...messages import _
from ..standard.limits import B_FIELD, E_FIELD
from . import exposure, outputs
from .clearance import LateralField
from .settings import DEFAULT_FIELDS, FieldSettings

STOREYS = (1, 2, 3)


def house_setbacks(section: CrossSection, settings: FieldSettings = DEFAULT_FIELDS) -> pd.DataFrame:
    """A row for a house of one, two and three storeys. A DC line has no limits, and so no distances."""
    probes_m = exposure.floors_m(max(STOREYS) * exposure.STOREY_M) + settings.probe_height_m
    fields = [E_FIELD] if np.isnan(section.current_a).any() else [E_FIELD, B_FIELD]
    reaches_m = np.array([[_reach_m(section, settings, field, at) for field in fields] for at in probes_m])
    method = _(
        "The limits for the public are met from there outwards, {probe:g} m above the ground, each storey of "
        "{storey:g} m and a flat roof. Electrical clearances, conductor swing and the house's own effect on "
        "the field are not considered.",
        probe=settings.probe_height_m,
        storey=exposure.STOREY_M,
    )

    def row(storeys: int) -> dict[str, Any]:
        by_field_and_side = reaches_m[: storeys + 1].max(axis=0)
        left_m, right_m = by_field_and_side.max(axis=0)
        distance_m = by_field_and_side.max()
        return {
            "storeys": storeys,
            "top_height_m": probes_m[storeys],
            "distance_m": distance_m,
            "left_distance_m": left_m,
            "right_distance_m": right_m,
            "field": fields[by_field_and_side.max(axis=1).argmax()] if distance_m > 0 else None,
            "clause": exposure.clause_of(section, settings.limits),
            "note": [*([] if section.is_dc else [method]), *exposure.cautions(section)],
        }

    return outputs.SETBACKS.frame([row(storeys) for storeys in STOREYS])


def _reach_m(section: CrossSection, settings: FieldSettings, field: str, probe_m: float) -> np.ndarray:
    """How far a limit is exceeded outside the left and the right outer phase, rounded up to 1 cm."""
    limit = exposure.limit_of(section, settings.limits, field)
    if math.isnan(limit):
        return np.full(2, np.nan)
    start, end = LateralField(section, field, probe_m).exceeded_between(limit)
    left, right = section.edges_m
    return np.ceil(np.round(100 * np.fmax([left - start, end - right], 0), 6)) / 100

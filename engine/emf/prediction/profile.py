"""The predicted E and B across a line, as tables: the lateral profile, and a row for each limit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...conductors.fields import fields_at
from ...conductors.section import CrossSection
from ...conductors.settings import DEFAULT_TRANSECT, Transect
from ...conductors.transect import offsets_m
from ...log import DEFAULT_LOG, Log
from ...messages import Message, _
from ...outputs import records, repeated_note
from ..standard.limits import B_FIELD, E_FIELD, FARMLAND, PUBLIC, QUANTITIES
from . import exposure, outputs
from .clearance import HIGHEST_LIFT_M, LateralField, require_clear_probe
from .settings import DEFAULT_FIELDS, FieldSettings

_AC_ROWS = ((E_FIELD, PUBLIC), (E_FIELD, FARMLAND), (B_FIELD, PUBLIC))
_DC_ROWS = ((E_FIELD, PUBLIC), (B_FIELD, PUBLIC))


class FieldPrediction(NamedTuple):
    profile: pd.DataFrame
    limits: pd.DataFrame

    def public(self, field: str) -> dict[str, Any]:
        """The row of `limits` that sets `e_kv_m` or `b_ut` against the limit for the public."""
        return records(self.limits[self.limits["field"] == field])[0]


def predict_fields(
    section: CrossSection,
    settings: FieldSettings = DEFAULT_FIELDS,
    transect: Transect = DEFAULT_TRANSECT,
    log: Log = DEFAULT_LOG,
) -> FieldPrediction:
    """The fields at the probe's height, where the conductors are as low as the cross-section has them."""
    require_clear_probe(section, settings.probe_height_m)
    cautions = tuple(exposure.cautions(section))
    for caution in cautions:
        log.warn(caution)
    profile = _profile(section, settings, offsets_m(section, transect), cautions)
    rows = []
    for field, land_use in _DC_ROWS if section.is_dc else _AC_ROWS:
        row = _against_limit(section, settings, field, land_use)
        findings = list(_findings(row))
        for finding in findings:
            log.info(finding)
        rows.append({**row, "note": [*findings, *cautions]})
    return FieldPrediction(profile, outputs.FIELD_LIMITS.frame(rows))


def _profile(
    section: CrossSection, settings: FieldSettings, offsets: np.ndarray, cautions: tuple[Message, ...]
) -> pd.DataFrame:
    fields = fields_at(section, offsets, settings.probe_height_m)
    columns = {
        "offset_m": offsets,
        **fields._asdict(),
        "probe_height_m": settings.probe_height_m,
        "system": outputs.DC if section.is_dc else outputs.AC,
        "verdict": exposure.public_verdicts(section, settings.limits, fields),
        "clause": exposure.clause_of(section, settings.limits),
    }
    judged = _(
        "Judged against the limits for the public, {e:g} kV/m and {b:g} µT.",
        e=settings.limits.of(E_FIELD),
        b=settings.limits.of(B_FIELD),
    )
    return repeated_note(outputs.FIELD_PROFILE, columns, cautions if section.is_dc else (judged, *cautions))


def _against_limit(
    section: CrossSection, settings: FieldSettings, field: str, land_use: str
) -> dict[str, Any]:
    lateral = LateralField(section, field, settings.probe_height_m)
    limit = exposure.limit_of(section, settings.limits, field, land_use)
    peak, peak_offset_m = lateral.peak()
    (start, end), (left, right) = lateral.exceeded_between(limit), section.edges_m
    return {
        "field": field,
        "land_use": None if section.is_dc else land_use,
        "limit": limit,
        "peak": peak,
        "peak_offset_m": peak_offset_m,
        "exceeded_from_m": start,
        "exceeded_to_m": end,
        "beyond_edge_m": round(float(np.max([left - start, end - right, 0])), 2),
        "height_m": section.lowest_m,
        "min_height_m": lateral.lowest_height_m(limit),
        "left_edge_m": left,
        "right_edge_m": right,
        "probe_height_m": settings.probe_height_m,
        "verdict": section.trusted(exposure.verdicts((peak, limit))).item(),
        "clause": exposure.clause_of(section, settings.limits),
    }


def _findings(row: dict[str, Any]) -> Iterator[Message]:
    if math.isnan(row["peak"]):
        return
    symbol, unit, _label = QUANTITIES[row["field"]]
    if math.isnan(row["limit"]):
        yield _("{symbol} peaks at {peak:.2f} {unit}.", symbol=symbol, peak=row["peak"], unit=unit)
        return
    values = {"symbol": symbol, "peak": row["peak"], "unit": unit, "limit": row["limit"]}
    if row["peak"] <= row["limit"]:
        yield _("{symbol} peaks at {peak:.2f} {unit}, within the limit of {limit:g} {unit}.", **values)
    else:
        yield _(
            "{symbol} peaks at {peak:.2f} {unit}, and exceeds {limit:g} {unit} out to offsets of {start:g} "
            "m and {end:g} m.",
            start=row["exceeded_from_m"],
            end=row["exceeded_to_m"],
            **values,
        )
    if math.isnan(row["height_m"]):
        return
    if math.isnan(row["min_height_m"]):
        yield _("Raising the line by {lift:g} m would not meet this limit.", lift=HIGHEST_LIFT_M)
    else:
        yield _(
            "This limit is met with the lowest bundle at {height:g} m or higher; electrical clearances are "
            "not considered.",
            height=row["min_height_m"],
        )

"""From a reading to the impedance: the layout (eq. 2), the split factor (eq. 1) and the season."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ....messages import _
from ...records.validity import disagree
from ...settings import ImpedanceSettings
from ...standard import formulas
from ...standard.methods import CORRECTED_BY_EQ_2, GRID, LOOP
from ...verdicts import CAUTION
from .reading import Doubt, Reading
from .split_factors import SplitFactor

_ROUNDED = 1.005
"""A converted value may be this much above the product that it was rounded from."""


def correct(row: Reading, settings: ImpedanceSettings, measured: SplitFactor | None) -> None:
    """Z = ψ Z′ / (K × divisor), or the record's converted value where that is higher."""
    row.divisor = 1.0
    if row.method in CORRECTED_BY_EQ_2 and not any(map(math.isnan, row.geometry)):
        row.divisor = formulas.angle_divisor(*row.geometry)
        row.formula += f" / ({formulas.divisor_formula(*row.geometry)})"
    row.corrected_ohm = row.measured_ohm / row.divisor
    _apply_split_factor(row, measured)
    _apply_season(row)
    row.formula = f"Z = {row.formula} = {row.corrected_ohm:.4g} Ω"
    if row.method != LOOP and settings.k_percent and settings.k_percent < row["k_percent"]:
        z_ohm = row.corrected_ohm * row["k_percent"] / settings.k_percent
        message = _(
            "With K = {k:g} %, as set for this run, it would be {z:.4g} Ω, above the limit.",
            k=settings.k_percent,
            z=z_ohm,
        )
        row.doubts.append(Doubt(z_ohm, "6.2.2", message))


def doubt_missing_seasons(rows: Sequence[Reading]) -> None:
    """A factor that stands in some rows only may have been meant for all, as in a merged cell."""
    rows = [row for row in rows if row.is_usable and row.measured_ohm]
    factors = [np.fmax(row["season_factor"], row["converted_ohm"] / row.measured_ohm) for row in rows]
    highest = float(np.fmax.reduce([1.0, *factors]))
    message = _(
        "This row has no seasonal factor. With the {factor:.3g} of other rows it would be above the limit.",
        factor=highest,
    )
    for row, factor in zip(rows, factors):
        if math.isnan(factor):
            row.doubts.append(Doubt(row.corrected_ohm * highest, "", message))


def _apply_split_factor(row: Reading, measured: SplitFactor | None) -> None:
    """Of a measured K and a stated one, the lower counts."""
    if row.method == LOOP:
        row.values["k_percent"] = 100.0
        return
    if measured:
        row.findings.include([measured.findings])
    if measured and not math.isnan(measured.percent):
        if disagree(measured.percent, row["k_percent"]):
            message = _(
                "K is given as {given:g} %, and was measured as {measured:.1f} %. The lower is used.",
                given=row["k_percent"],
                measured=measured.percent,
            )
            row.findings.add(CAUTION, "6.2.2", message)
        if not row["k_percent"] < measured.percent:
            row.values["k_percent"] = measured.percent
            row.findings.note(_("K = {k:.1f} % comes from the measured shunt currents.", k=measured.percent))
    if row.has("k_percent"):
        row.corrected_ohm /= row["k_percent"] / 100
        row.formula += f" / {row['k_percent'] / 100:.4g}"
        return
    row.values["k_percent"] = 100.0
    if row.kind == GRID:
        row.findings.note(_("K is not given: no current is taken to leave by earth wires or cable sheaths."))


def _apply_season(row: Reading) -> None:
    """DL/T 475 has no seasonal factor. The record's own is applied, but never to lower a result."""
    factor, converted_ohm, unconverted_ohm = row["season_factor"], row["converted_ohm"], row.corrected_ohm
    if factor >= 1:
        row.corrected_ohm *= factor
        row.formula += f" × {factor:g}"
        row.findings.note(_("The record's seasonal factor, {factor:g}, is applied.", factor=factor))
    elif factor < 1:
        row.values["season_factor"] = math.nan
        row.findings.note(_("The seasonal factor, {factor:g}, is under 1 and is not applied.", factor=factor))
    if converted_ohm > row.corrected_ohm * (_ROUNDED if factor >= 1 else 1):
        row.corrected_ohm, row.formula = converted_ohm, f"max({row.formula}, {converted_ohm:g})"
        row.findings.note(_("The record's converted value, {z:g} Ω, is judged.", z=converted_ohm))
    # A converted value may allow for the season alone, or for the layout and K as well.
    implied = converted_ohm / row.measured_ohm if row.measured_ohm else math.nan
    if (z_ohm := unconverted_ohm * implied) > row.corrected_ohm * _ROUNDED:
        message = _(
            "If the converted value allows for the season alone, eq. 1 and 2 make it {z:.4g} Ω, "
            "above the limit.",
            z=z_ohm,
        )
        row.doubts.append(Doubt(z_ohm, "6.2.1", message))

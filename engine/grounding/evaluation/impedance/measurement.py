"""The checks on readings that make one measurement: that they agree, level off, and keep the limit."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from statistics import fmean
from typing import Any

import numpy as np

from ....messages import _
from ....verdicts import FAIL, UNCHECKED
from ...layout_checks import check_dc_potential_lead, check_potential_lead
from ...records.readings import groups
from ...records.validity import spread_percent
from ...standard.formulas import angle_divisor, eq_2_applies
from ...standard.methods import DC, FALL, LOOP, STRAIGHT, THREE_ELECTRODE, TOWER
from ...standard.thresholds import (
    CHECK_SHIFT,
    DC_CHANGE_PERCENT,
    LEAST_THETA_DEG,
    LOOP_RANGE_OHM,
    TOLERANCE_PERCENT,
)
from ...verdicts import CAUTION, Findings
from .plateau import FEWEST_POINTS, find_plateau
from .reading import Doubt, Reading

MARKED_CHANGE_PERCENT = DC_CHANGE_PERCENT  # 7.2.3 gives no figure; this is that of 8.5.
_LEAST_SHIFT = 0.6 * CHECK_SHIFT


def summarise(rows: list[Reading], limit_ohm: float, are_alike: bool, findings: Findings) -> dict[str, Any]:
    """The result of readings that make one measurement: repeats, check positions, or a traverse."""
    summary: dict[str, Any] = {"readings": 0}
    _check_repeats(rows, findings)
    if rows[0].method == FALL:
        rows = _on_plateau(rows, findings)
        if not rows:
            return summary
        summary["plateau_from_m"], summary["plateau_to_m"] = rows[0]["d_pg_m"], rows[-1]["d_pg_m"]
    values = [row.corrected_ohm for row in rows]
    spread = spread_percent(values)
    if rows[0].method == STRAIGHT:
        _check_three_positions(rows, spread, findings)
    elif spread > TOLERANCE_PERCENT and findings.verdict != FAIL:
        message = _("The site's results differ by {spread:.1f} %, more than 5 %.", spread=spread)
        findings.add(CAUTION, "6.5", message)
    if rows[0].method == LOOP and not LOOP_RANGE_OHM[0] <= min(values) <= max(values) <= LOOP_RANGE_OHM[1]:
        findings.add(
            CAUTION, "7.3.2", _("The loop reading is outside 2 to 50 Ω. Verify it with three electrodes.")
        )
    terms = [f"{value:.4g}" for value in values]
    combine: Callable[[list[float]], float]
    if are_alike and spread <= TOLERANCE_PERCENT:
        combine, working = fmean, f"({' + '.join(terms)}) / {len(values)}"
    else:
        combine, working = max, f"max({', '.join(terms)})"
    z_ohm = combine(values)
    _check_limit(z_ohm, rows, limit_ohm, findings)
    _check_change(z_ohm, rows[0], findings)
    return summary | {
        "readings": len(rows),
        "corrected_ohm": z_ohm,
        "soil_corrected_ohm": combine([row.soil_corrected_ohm for row in rows]),
        "limit_ohm": limit_ohm,
        "spread_percent": spread if rows[1:] else None,
        "formula": f"Z = {working} = {z_ohm:.4g} Ω" if rows[1:] else rows[0].formula,
    }


def _check_repeats(rows: Sequence[Reading], findings: Findings) -> None:
    """At the same electrode positions, the result must not depend on the current or the frequency."""
    if rows[0].method in (STRAIGHT, FALL, THREE_ELECTRODE):
        rows = [row for row in rows if row.has("d_pg_m")]
    places = groups(f"{row['d_cg_m']:.1f} {row['d_pg_m']:.1f} {row['theta_deg']:.0f}" for row in rows)
    spreads = [
        spread_percent([rows[at].corrected_ohm for at in same]) for same in places.values() if same[1:]
    ]
    if spreads and max(spreads) > TOLERANCE_PERCENT:
        message = _(
            "Repeated readings differ by {spread:.1f} %, more than 5 %, so they cannot be trusted.",
            spread=max(spreads),
        )
        findings.add(FAIL, "6.5", message)
    elif spreads:
        findings.note(_("Repeated readings agree within {spread:.1f} %.", spread=max(spreads)))


def _check_three_positions(rows: Sequence[Reading], spread: float, findings: Findings) -> None:
    placed = sorted((row for row in rows if row.has("d_pg_m", "d_cg_m")), key=lambda row: row["d_pg_m"])
    distinct = placed[:1]
    for row in placed:
        if row["d_pg_m"] - distinct[-1]["d_pg_m"] >= _LEAST_SHIFT * row["d_cg_m"]:
            distinct.append(row)
    if spread > TOLERANCE_PERCENT:
        message = _(
            "The positions of P differ by {spread:.1f} %, more than 5 %. "
            "Move C farther out, or use an angled layout.",
            spread=spread,
        )
        findings.add(FAIL, "6.2.1.2.1", message)
    elif len(distinct) < 3:
        message = _("The 5 % check needs three positions of P, about 5 % of d_CG apart.")
        findings.add(CAUTION, "6.2.1.2.1", message)
    else:
        findings.note(_("The positions of P agree within {spread:.1f} %.", spread=spread))
    if distinct:
        middle = distinct[len(distinct) // 2]
        check_potential_lead(findings, middle.kind, STRAIGHT, middle["d_cg_m"], middle["d_pg_m"])
        if middle.kind == DC:
            check_dc_potential_lead(
                findings, middle["diagonal_m"], middle["d_pg_m"] + middle["diagonal_m"] / 2
            )


def _on_plateau(rows: Sequence[Reading], findings: Findings) -> list[Reading]:
    placed = sorted((row for row in rows if row.has("d_pg_m")), key=lambda row: row["d_pg_m"])
    stops = groups(row["d_pg_m"] for row in placed)
    if len(stops) < FEWEST_POINTS:
        findings.add(
            UNCHECKED, "6.2.1.1", _("A fall-of-potential curve needs at least three positions of P.")
        )
        return []
    x_m = np.array(list(stops))
    z_ohm = np.array([fmean(placed[at].corrected_ohm for at in same) for same in stops.values()])
    plateau = find_plateau(x_m, z_ohm, placed[0]["d_cg_m"] if placed[0].has("d_cg_m") else x_m[-1])
    if plateau is None:
        message = _("The curve has no plateau. Lengthen the current lead, or check by another method.")
        findings.add(FAIL, "6.2.1.1", message)
        return []
    start_m, end_m = x_m[plateau][[0, -1]].tolist()
    findings.note(_("The curve is flat from {start:.0f} m to {end:.0f} m.", start=start_m, end=end_m))
    if end_m < placed[0]["diagonal_m"]:
        findings.add(
            CAUTION,
            "6.2.1.1",
            _("The flat part is within D of the edge, too near to be the zero of potential."),
        )
    # Only a traverse that heads for C has a reason to rise again.
    heads_for_c = placed[0]["theta_deg"] < LEAST_THETA_DEG
    if not heads_for_c and z_ohm.max() > z_ohm[plateau].mean() * 1.1:
        findings.add(CAUTION, "6.2.1.1", _("Elsewhere the curve is over 10 % above its flat part."))
    flat = [row for row in placed if start_m <= row["d_pg_m"] <= end_m]
    middle = flat[len(flat) // 2]
    _doubt_zero_of_potential(middle, float(z_ohm[plateau].mean()))
    if not heads_for_c:
        message = _("The curve reaches {z:.4g} Ω, above the limit.", z=float(z_ohm.max()))
        middle.doubts.append(Doubt(z_ohm.max(), "6.2.1.1", message))
    return flat


def _check_limit(z_ohm: float, rows: Sequence[Reading], limit_ohm: float, findings: Findings) -> None:
    highest_ohm = max(row.corrected_ohm for row in rows)
    if math.isnan(limit_ohm):
        findings.add(CAUTION, "4.4", _("No limit was given, so the installation is not judged."))
    elif round(z_ohm, 9) > limit_ohm:
        message = _("{z:.4g} Ω is above the limit of {limit:g} Ω.", z=z_ohm, limit=limit_ohm)
        leg = rows[0].leg
        findings.add(FAIL, "4.4", _("{name}: {finding}", name=leg, finding=message) if leg else message)
    elif round(highest_ohm, 9) > limit_ohm:
        message = _("The mean is within the limit, but a reading of {z:.4g} Ω is above it.", z=highest_ohm)
        findings.add(CAUTION, "4.4", message)
    else:
        doubts = [doubt for row in rows for doubt in row.doubts if round(doubt.ohm, 9) > limit_ohm]
        for doubt in {
            doubt.message.template: doubt for doubt in sorted(doubts, key=lambda each: each.ohm)
        }.values():
            findings.add(CAUTION, doubt.clause, doubt.message)


def _doubt_zero_of_potential(middle: Reading, z_ohm: float) -> None:
    """A traverse that passes C at an angle levels off below the true value, by about the divisor of eq. 2."""
    diagonal_m, d_cg_m, x_m, theta_deg = middle.geometry
    geometry = diagonal_m, d_cg_m, x_m + diagonal_m / 2, theta_deg
    if eq_2_applies(*geometry):
        true_ohm = z_ohm / angle_divisor(*geometry)
        message = _(
            "Eq. 2 would put this plateau at {z:.4g} Ω, above the limit. Verify it by the angle method.",
            z=true_ohm,
        )
        middle.doubts.append(Doubt(true_ohm, "6.2.1.2.3", message))


def _check_change(z_ohm: float, row: Reading, findings: Findings) -> None:
    change = (z_ohm / row["previous_ohm"] - 1) * 100
    if round(abs(change), 6) >= MARKED_CHANGE_PERCENT:
        message = _(
            "The result differs from the previous one by {change:+.0f} %. Repeat it with another layout.",
            change=change,
        )
        findings.add(
            CAUTION,
            {TOWER: "7.3.2" if row.method == LOOP else "7.2.3", DC: "8.5"}.get(row.kind, "4.4"),
            message,
        )

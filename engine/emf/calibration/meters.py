"""Judging a meter's calibration: between plates (Appendix A) or in coils (Appendix B)."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _
from ...tables import figures
from ...tables.account import Effect, unchecked_rows
from ...tables.columns import PART, Column
from ...tables.layout.blocks import unstacked
from ...tables.table import Table
from ...verdicts import FAIL, PASS, UNCHECKED
from .. import outputs
from ..findings import Finding, conclusion, remark
from ..settings import SETTING_PCT
from ..standard import calibration as standard
from ..standard.calibration import DIGITAL, PASS_WITHIN_PCT, PLATES, PROBE_DIAMETER_M, Procedure
from ..verdicts import MARGINAL, MET, NOT_MET
from .coils import Coil, middle_z_m, set_ut_per_a, unevenness
from .columns import COIL_CALIBRATION_COLUMNS, PLATE_CALIBRATION_COLUMNS

Row = dict[str, Any]
_SEVERITY = (FAIL, UNCHECKED, MARGINAL, PASS)
_NO_READING = re.compile(
    r"[误偏]差|修正|不确定|分辨|量程|范围|error|deviation|correction|uncertainty|resolution|range", re.I
)


@dataclass(frozen=True)
class Calibration:
    points: pd.DataFrame
    ranges: pd.DataFrame
    verdict: str


def _table(sheet: pd.DataFrame, columns: Sequence[Column], log: Log) -> Table:
    """With a row for each of the meter's readings: none is averaged with another."""
    reading = next(column for column in columns if column.name == "reading")
    table = Table(unstacked(sheet, reading, columns), (*columns, PART), _("Calibration table"), log)
    if not len(table):
        raise InputError(_("{table} has no readings under its header.", table=table.name))
    return table


def judge_plates(
    sheet: pd.DataFrame, spacing_m: float = math.nan, side_m: float = math.nan, log: Log = DEFAULT_LOG
) -> Calibration:
    """An electric field meter between square plates, where E = U/d."""
    table = _table(sheet, PLATE_CALIBRATION_COLUMNS, log)
    voltage_kv, gap_m = (
        table.numbers("voltage"),
        np.nan_to_num(table.within("spacing_m", 0.01, 20), nan=spacing_m),
    )
    if np.isnan(gap_m).all():
        raise InputError(_("Give the plates' spacing: PLATE_SPACING, or a column spacing_m."))
    stated = figures.stated(table, "spacing_m")
    figures.doubt(
        table, [each for each in stated if not np.allclose(gap_m[list(each.positions)], each.value)]
    )
    formulas = [f"E = U/d = {u:g} kV / {d:g} m" for u, d in zip(voltage_kv, gap_m)]
    return _judge(
        table, voltage_kv / gap_m, formulas, PLATES, list(_plate_findings(side_m, np.nanmax(gap_m)))
    )


def edge_effect(side_m: float, spacing_m: float) -> float:
    """By how much the four edges of square plates lower the field at their centre (A.2).

    Beyond Table A.1 each edge's share dies away as exp(-2π x/d), as the table's own last rows do.

    >>> round(edge_effect(side_m=2 * 0.6821, spacing_m=1), 3)
    0.02
    """
    x_over_d = side_m / 2 / spacing_m
    one_edge = np.exp(
        np.interp(
            x_over_d, list(standard.MIDWAY_FIELD), np.log([1 - e for e in standard.MIDWAY_FIELD.values()])
        )
    )
    return float(4 * one_edge * math.exp(-2 * math.pi * max(x_over_d - max(standard.MIDWAY_FIELD), 0)))


def _plate_findings(side_m: float, spacing_m: float) -> Iterator[Finding]:
    if math.isnan(side_m):
        yield remark(_("The plates' size is not given, so the field is assumed to be uniform."))
    elif (effect := edge_effect(side_m, spacing_m)) > standard.MOST_EDGE_EFFECT:
        note = _(
            "The plates are too small: their edges change the field by {share:.1f} %.", share=100 * effect
        )
        yield Finding(UNCHECKED, "DL/T 988 A.2", note)


def judge_coils(
    sheet: pd.DataFrame,
    coils: Sequence[Coil],
    display: str = DIGITAL,
    probe_z_m: float | None = None,
    probe_diameter_m: float = PROBE_DIAMETER_M,
    log: Log = DEFAULT_LOG,
) -> Calibration:
    """A magnetic field meter on the axis of coils in series; by default, midway along them."""
    table = _table(sheet, COIL_CALIBRATION_COLUMNS, log)
    z_m = middle_z_m(coils) if probe_z_m is None else probe_z_m
    ut_per_a, current_a = set_ut_per_a(coils, 0, 0, z_m), table.numbers("current")
    log.info(
        _("The coils give {constant:.5g} µT per ampere at z = {z:g} m (eq. B.1).", constant=ut_per_a, z=z_m)
    )
    formulas = [f"B = {ut_per_a:.6g} µT/A × {current:g} A" for current in current_a]
    findings = list(_coil_findings(coils, z_m, probe_diameter_m))
    if not any(table.text("axis")):
        findings.append(remark(_("No axis is named. A three-axis probe is calibrated on each axis.")))
    return _judge(table, ut_per_a * current_a, formulas, standard.COILS[display], findings)


def _coil_findings(coils: Sequence[Coil], z_m: float, diameter_m: float) -> Iterator[Finding]:
    if (
        min(min(coil.side_m, coil.width_m) for coil in coils)
        < standard.COIL_SIDE_PER_PROBE * diameter_m - 1e-9
    ):
        yield Finding(UNCHECKED, "", _("The coils are less than ten times as wide as the probe."))
    elif (share := unevenness(coils, z_m, diameter_m / 2)) > standard.MOST_UNEVENNESS:
        yield Finding(
            UNCHECKED, "", _("The field varies by {share:.0f} % over the probe.", share=100 * share)
        )


def _judge(
    table: Table, references: np.ndarray, formulas: list[str], rule: Procedure, rig: list[Finding]
) -> Calibration:
    """`rig` has the findings on the apparatus, which bear on every row."""
    columns = zip(
        table.row_numbers,
        table.text("axis"),
        table.numbers("full_scale"),
        references,
        table.numbers("reading"),
    )
    points = [
        dict(zip(("row", "axis", "full_scale", "reference", "reading"), row), unit=rule.unit)
        for row in columns
    ]
    figures.doubt(table, _other_readings(table, points, rule))
    rig = [*rig, *(remark(entry.message) for entry in table.account if entry.effect is Effect.LEFT_OUT)]
    by_range = defaultdict(list)
    for position, point in enumerate(points):
        findings = [
            Finding(UNCHECKED, "", problem)
            for problem in (*table.problems[position], *table.doubts(position))
        ]
        findings += (*_deviation(point, formulas[position], rule), *map(remark, table.notes(position)))
        if any(finding.verdict == UNCHECKED for finding in rig):  # The reference field itself is in doubt.
            findings = [remark(finding.note) for finding in findings if finding.note]
        point |= conclusion(findings + rig, rule.clause, _SEVERITY)
        scale = str(point["full_scale"]) if rule.per_range else None
        by_range[table.pages[position].name, point["axis"], scale].append(point)
    unread = [{**row, "axis": None, "clause": rule.clause} for row in unchecked_rows(table.account, "axis")]
    ranges = [*(_range(own, rule, rig, points) for own in by_range.values()), *unread]
    points += unread
    verdict = min((row["verdict"] for row in ranges), key=_SEVERITY.index)
    return Calibration(outputs.CALIBRATION.frame(points), outputs.CALIBRATION_RANGES.frame(ranges), verdict)


def _other_readings(table: Table, points: list[Row], rule: Procedure) -> Iterator[figures.Figure]:
    """Figures in the meter's unit that could be readings of it, and would not pass."""
    known = np.array([(point["reference"], point["reading"], point["full_scale"]) for point in points])
    for figure in figures.in_unit(table, rule.unit):
        own = known[list(figure.positions)]
        is_near = np.abs(figure.value - own[:, 0]) <= PASS_WITHIN_PCT / 100 * own[:, 0]
        is_explained = is_near | np.isclose(own[:, 1:], figure.value).any(axis=1)
        is_harmless = is_explained.all() if figure.header else is_explained.any()
        if not is_harmless and not _NO_READING.search(f"{figure.header} {figure.label}"):
            yield figure


def _deviation(point: Row, formula: str, rule: Procedure) -> Iterator[Finding]:
    """Fill in a point's deviation, and judge it."""
    reference, reading = point["reference"], point["reading"]
    if not (reference > 0 and reading >= 0) or point["full_scale"] <= 0:
        yield Finding(
            UNCHECKED,
            "",
            _(
                "Row {row} needs a reading, and a range and a voltage or current above zero.",
                row=point["row"],
            ),
        )
        return
    deviation = point["deviation_pct"] = round(100 * (reading - reference) / reference, 6)
    point["of_range_pct"] = round(100 * reference / point["full_scale"], 6)
    point["formula"] = (
        f"{formula} = {reference:.6g} {rule.unit}; {reading:g}/{reference:.6g} − 1 = {deviation:+.2f} %"
    )
    if abs(deviation) > rule.fail_beyond_pct:
        yield Finding(FAIL, "", _("The deviation is beyond ±{most:g} %.", most=rule.fail_beyond_pct))
    elif abs(deviation) > PASS_WITHIN_PCT:
        yield Finding(
            MARGINAL, "", _("The deviation is beyond ±5 %, but not the ±10 % that rejects a meter.")
        )
    if not _decides(point, rule):
        yield remark(_("The point is outside 33 % to 100 % of the range, so it does not decide the verdict."))


def _is_in_band(point: Row, rule: Procedure) -> bool:
    low, high = rule.band_pct
    return low - SETTING_PCT <= point.get("of_range_pct", math.nan) <= high + SETTING_PCT


def _decides(point: Row, rule: Procedure) -> bool:
    """A.3 passes over points outside its band, but one whose range is not known may lie in it."""
    return rule is not PLATES or _is_in_band(point, rule) or math.isnan(point.get("of_range_pct", math.nan))


def _range(points: list[Row], rule: Procedure, rig: list[Finding], every_point: list[Row]) -> Row:
    """One range on one axis; for an auto-ranging meter, all its ranges on one axis."""
    judged = [point for point in points if "deviation_pct" in point]
    if any(math.isnan(point["full_scale"]) for point in judged):
        gaps = [Finding(UNCHECKED, "", _("The range is not given, so its coverage is not known."))]
    else:
        gaps = list(_coverage_gaps(judged, rule) if rule.per_range else _auto_ranging_gaps(judged, rule))
    axes = {point["axis"] for point in every_point} - {None}
    if rule is not PLATES and 0 < len(axes) < 3:
        rig = [
            *rig,
            remark(_("Fewer than three axes are calibrated, which does only for a single-axis probe.")),
        ]
    deciding = [point for point in points if _decides(point, rule)]
    findings = [
        Finding(
            point["verdict"], point["clause"], _("Row {row}: {note}", row=point["row"], note=point["note"][0])
        )
        for point in deciding
        if point["verdict"] != PASS and not any(point["note"][0] == finding.note for finding in rig)
    ]
    return {
        "axis": points[0]["axis"],
        "full_scale": points[0]["full_scale"] if rule.per_range else None,
        "unit": rule.unit,
        "points": len(judged),
        "worst_deviation_pct": max(
            (p["deviation_pct"] for p in deciding if "deviation_pct" in p), key=abs, default=None
        ),
        "coverage": NOT_MET if gaps else MET,
    } | conclusion(findings + gaps + rig, rule.clause, _SEVERITY)


def _coverage_gaps(points: list[Row], rule: Procedure) -> Iterator[Finding]:
    low, high = rule.band_pct
    shares = sorted({round(point["of_range_pct"]) for point in points if _is_in_band(point, rule)})
    if len(shares) < rule.fewest_points:
        note = _(
            "{count} different points lie between {low} % and {high} % of the range; {fewest} are needed.",
            count=len(shares),
            low=low,
            high=high,
            fewest=rule.fewest_points,
        )
        yield Finding(UNCHECKED, "", note)
    elif rule is PLATES and shares[-1] - shares[0] < (high - low) / 2:
        yield Finding(
            UNCHECKED,
            "",
            _("The points are bunched: they span less than half of 33 % to 100 % of the range."),
        )


def _auto_ranging_gaps(points: list[Row], rule: Procedure) -> Iterator[Finding]:
    if len({point["reference"] for point in points}) < rule.fewest_points:
        yield Finding(UNCHECKED, "", _("An auto-ranging meter needs at least three different points."))
        return
    scales = [point["full_scale"] for point in points]
    for scale, share_pct in zip((min(scales), max(scales)), rule.band_pct):
        if not any(
            p["full_scale"] == scale and abs(p["of_range_pct"] - share_pct) <= SETTING_PCT for p in points
        ):
            note = _(
                "A point at {share} % of the {scale:g} µT range is needed.", share=share_pct, scale=scale
            )
            yield Finding(UNCHECKED, "", note)

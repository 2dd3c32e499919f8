"""From a sheet of four-electrode readings to the apparent resistivity of each (10.2.1)."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...log import Log
from ...messages import _, listing
from ...origin import origin_of
from ...tables import cells
from ...tables.account import Effect, Entry, enter
from ...tables.cells import headers, units
from ...tables.layout.likeness import figure
from ...tables.layout.matching import header_names
from ...tables.layout.sub_columns import caption, find_parts
from ...tables.position_columns import POSITION_COLUMNS
from ..records.readings import Readings, Result, groups
from ..records.validity import disagree
from ..standard.formulas import apparent_resistivity_ohm_m
from ..standard.methods import SCHLUMBERGER, WENNER
from ..standard.thresholds import SPACING_PER_DEPTH
from ..verdicts import CAUTION
from .columns import SOIL_COLUMNS
from .soil_table import RHO_RANGE_OHM_M

_CLAUSES = {WENNER: "10.2.1.1", SCHLUMBERGER: "10.2.1.2"}
_SPACING_RANGE_M = (0.01, 1e5)
_DECLARED = {column.name: column for column in SOIL_COLUMNS}


def read_soundings(frame: pd.DataFrame, crs: Any, log: Log) -> tuple[Readings, list[Result], np.ndarray]:
    """The table, a result for each of its rows, and each row's diagonal D."""
    readings = Readings(_one_under_another(frame, log), SOIL_COLUMNS, crs, log)
    readings.require_any("r_ohm", "u_v", "rho_ohm_m")
    a_m, b_m = _spacings(readings)
    lacks_b = np.isnan(b_m)
    b_m = np.where(lacks_b, a_m, b_m)
    h_m = readings.site_values("h_m", readings.positive("h_m"), highest=True)
    shown, k_m = readings.positive("rho_ohm_m"), readings.positive("k_m")
    r_ohm, quotients = readings.positive("r_ohm"), readings.positive("u_v") / readings.positive("i_a")
    for at in np.flatnonzero(np.isnan(shown)).tolist():
        if disagree(r_ohm[at], quotients[at]):
            readings.problems[at].append(
                _("The resistance does not agree with the voltage and current in its row.")
            )
    r_ohm = np.where(np.isnan(r_ohm), quotients, r_ohm)
    diagonals_m = readings.shared(readings.positive("diagonal_m"))
    readings.question_the_rest("Ω·m", "Ω", expected=[apparent_resistivity_ohm_m(a_m, b_m, r_ohm)])
    points = [_point(readings, at, *row) for at, row in enumerate(zip(a_m, b_m, r_ohm, shown))]
    for point in points:
        _check_array(point, h_m[point.at], k_m[point.at])
    for positions in groups(readings.sites).values():
        _check_gaps_in_b([points[at] for at in positions], lacks_b)
    return readings, points, diagonals_m


def _one_under_another(frame: pd.DataFrame, log: Log) -> pd.DataFrame:
    """Soundings that stand side by side, and share their spacings, each named by its header."""
    name, found = _side_by_side(frame, log)
    if not found:
        return frame
    origin, column = origin_of(frame, _("Readings")), _DECLARED[name]
    site = origin.overrides.get("site") or next(iter(_headers_of(frame, "site")), None)
    sites = cells.without_dittos(frame[site].tolist()) if site else [None] * len(frame)
    blocks = []
    for header, label in found.items():
        unit = headers.unit_of(caption(frame, header), column) or ""
        values = [cells.with_unit(cell, unit if units.is_unit(unit) else None) for cell in frame[header]]
        names = [" ".join(filter(None, (cells.text(each), label))) for each in sites]
        block = frame.drop(columns=[*found, *filter(None, [site])]).assign(**{"site": names, name: values})
        blocks.append(block[[cells.text(cell) is not None for cell in values]])
    whole = pd.concat(blocks)
    overrides = {**origin.overrides, "site": "site", name: name}
    whole.attrs = {**frame.attrs, "origin": replace(origin, overrides=overrides)}
    return whole


def _side_by_side(frame: pd.DataFrame, log: Log) -> tuple[str, dict[str, str]]:
    """The quantity that several columns hold, and the name of each column's sounding."""
    origin, readings = origin_of(frame, _("Readings")), ("rho_ohm_m", "r_ohm", "u_v")
    spacings = [*_headers_of(frame, "a_m"), *_headers_of(frame, "ab2_m")]
    if any(name in origin.overrides for name in readings) or any(map(headers.REPEAT.search, spacings)):
        return "", {}
    for name in readings[:2]:
        parts = find_parts(frame, _DECLARED[name], SOIL_COLUMNS)
        found = {
            header: part.label if len(part.names) == 1 else f"{part.label} {number}".strip()
            for part in parts
            for number, header in enumerate(part.names, start=1)
        }
        if found:
            return name, found if len(found) > 1 else {}
    if _headers_of(frame, "u_v"):
        return "", {}
    unnamed = [header for header in header_names(frame) if _may_be_resistivities(frame, header)]
    if unnamed := [header for header in unnamed if header not in origin.overrides.values()]:
        message = _(
            "{table} names no reading, so the columns {names} were taken as apparent resistivities in Ω·m.",
            table=origin.name,
            names=listing(unnamed),
        )
        enter(frame, log, Entry(Effect.ASSUMED, message))
    return "rho_ohm_m", {header: headers.without_unit(header) or header for header in unnamed}


def _headers_of(frame: pd.DataFrame, name: str) -> list[str]:
    return headers.candidates(header_names(frame), _DECLARED[name], SOIL_COLUMNS)


def _may_be_resistivities(frame: pd.DataFrame, header: str) -> bool:
    """An undeclared column of figures in no other unit, which does not count the rows."""
    unit = headers.unit_of(header) or ""
    if headers.meanings(header, (*SOIL_COLUMNS, *POSITION_COLUMNS)) or header == "fid":
        return False
    figures = [each for each in map(figure, frame[header]) if each is not None]
    counts = len(set(np.diff(figures))) <= 1
    return not counts and (not units.is_unit(unit) or bool(units.factor(unit, "Ω·m")))


def _spacings(readings: Readings) -> tuple[np.ndarray, np.ndarray]:
    """a and b. Geophysicists give AB/2 and MN/2, from the middle of the array, which are neither."""
    readings.require_any("a_m", "ab2_m")
    a_m, b_m, half_ab_m, half_mn_m = map(readings.positive, ("a_m", "b_m", "ab2_m", "mn2_m"))
    b_m = np.where(np.isnan(b_m), 2 * half_mn_m, b_m)
    header = readings.headers.get("a_m", "")
    if re.search(r"AB\s*/\s*2|半", header, re.IGNORECASE):
        a_m, half_ab_m = half_ab_m, a_m
    elif "AB" in header or (header and readings.has("mn2_m") and not readings.has("ab2_m")):
        for at in range(len(readings)):
            readings.reject(at, "a_m", _("could be a, AB or AB/2; say which in the header"))
    for at in np.flatnonzero(np.isnan(a_m) & (half_ab_m > 0) & ~(half_ab_m > b_m / 2)).tolist():
        readings.problems[at].append(
            _("Row {row} needs an MN/2 that is under its AB/2.", row=readings.rows[at])
        )
    a_m = np.where(np.isnan(a_m), half_ab_m - b_m / 2, a_m)
    low, high = _SPACING_RANGE_M
    for at in np.flatnonzero((np.fmin(a_m, b_m) < low) | (np.fmax(a_m, b_m) > high)).tolist():
        readings.problems[at] = readings.problems[at] or [
            _("Row {row} has an impossible spacing.", row=readings.rows[at])
        ]
    return a_m, b_m


def _point(readings: Readings, at: int, a_m: float, b_m: float, r_ohm: float, shown: float) -> Result:
    """The resistivity that the meter shows counts before the one that the resistance gives."""
    array = SCHLUMBERGER if abs(a_m - b_m) > 1e-6 else WENNER
    needed = {"r_ohm": r_ohm} if readings.has("r_ohm") or readings.has("u_v") else {"rho_ohm_m": shown}
    findings = readings.findings(at, _CLAUSES[array], a_m=a_m, **needed if math.isnan(shown) else {})
    row = {"row": readings.row_numbers[at], "array": array, "a_m": a_m, "b_m": b_m, "r_ohm": r_ohm}
    if findings.is_unchecked:
        return Result(at, row, findings)
    worked = apparent_resistivity_ohm_m(a_m, b_m, r_ohm)
    rho = worked if math.isnan(shown) else shown
    if not RHO_RANGE_OHM_M[0] <= rho <= RHO_RANGE_OHM_M[1]:
        findings.unusable(_("No soil has an apparent resistivity of {rho:.3g} Ω·m.", rho=rho))
        return Result(at, row, findings)
    if disagree(shown, worked):
        message = _(
            "At a = {a:g} m the record gives {shown:.4g} Ω·m, which is used; "
            "its resistance gives {worked:.4g}.",
            a=a_m,
            shown=shown,
            worked=worked,
        )
        findings.add(CAUTION, _CLAUSES[array], message)
    if not math.isnan(worked):
        wenner = f"2π × {a_m:g} × {r_ohm:g}"
        palmer = f"π × {a_m:g} × ({a_m:g} + {b_m:g}) × {r_ohm:g} / {b_m:g}"
        row["formula"] = f"ρ = {wenner if array == WENNER else palmer} = {worked:.1f} Ω·m"
    return Result(at, row | {"rho_ohm_m": rho}, findings)


def _check_array(point: Result, h_m: float, k_m: float) -> None:
    if point.findings.is_unchecked:
        return
    a_m, b_m, clause = point.columns["a_m"], point.columns["b_m"], point.findings.clause
    if min(a_m, b_m) < round(SPACING_PER_DEPTH * h_m, 6):
        message = _("At a = {a:g} m the spacing is under 20 times the electrodes' depth.", a=a_m)
        point.findings.add(CAUTION, clause, message)
    if disagree(k_m, apparent_resistivity_ohm_m(a_m, b_m, 1.0)):
        message = _("At a = {a:g} m the geometric factor K is not that of the spacings.", a=a_m)
        point.findings.add(CAUTION, clause, message)


def _check_gaps_in_b(points: list[Result], lacks_b: np.ndarray) -> None:
    """A crew turns from equal to unequal spacings as they grow (10.2.1.2). A later gap may be a ditto."""
    is_unequal = False
    for point in points:
        if is_unequal and lacks_b[point.at]:
            message = _("b is empty below an unequal array, and is taken as equal to a. Write it in.")
            point.findings.add(CAUTION, _CLAUSES[SCHLUMBERGER], message)
        is_unequal = is_unequal or point.columns["array"] == SCHLUMBERGER

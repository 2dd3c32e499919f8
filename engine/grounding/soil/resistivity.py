"""Soil resistivity from four-electrode readings (10.2), and the two layers that best explain it."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, Log
from ...messages import _
from ...verdicts import FAIL
from .. import outputs
from ..columns import SOIL_COLUMNS
from ..evaluation.readings import Evaluation, Readings, Result, groups
from ..evaluation.validity import disagree
from ..standard.formulas import apparent_resistivity_ohm_m
from ..standard.methods import SCHLUMBERGER, WENNER, check_sounding_reach
from ..verdicts import CAUTION, Findings
from .two_layer import GREATEST_CONTRAST, TwoLayers, fit_two_layers, misfit_percent

SPACING_PER_DEPTH = 20.0  # a ≥ 20 h, 10.2.1.1
_CLAUSES = {WENNER: "10.2.1.1", SCHLUMBERGER: "10.2.1.2"}

# The standard does not say how to fit layers. These misfits, in per cent, are LineSite's.
_UNIFORM, _GOOD_FIT, _POOR_FIT = 2.0, 5.0, 10.0
_UNKNOWNS = 3


def evaluate_soil(frame: pd.DataFrame, crs: Any = None, log: Log = DEFAULT_LOG) -> Evaluation:
    """Give each sounding's apparent resistivities (eq. 10 and 11), and the two layers that fit them."""
    readings = Readings(frame, SOIL_COLUMNS, crs, log)
    readings.require_any("r_ohm", "u_v")
    a_m, b_m = _spacings(readings)
    r_ohm, h_m = readings.positive("r_ohm"), readings.positive("h_m")
    lacks_b = np.isnan(b_m)
    b_m, h_m = np.where(lacks_b, a_m, b_m), readings.site_values("h_m", h_m, highest=True)
    quotients = readings.positive("u_v") / readings.positive("i_a")
    for at in range(len(readings)):
        if disagree(r_ohm[at], quotients[at]):
            readings.problems[at].append(
                _("The resistance does not agree with the voltage and current in its row.")
            )
    r_ohm = np.where(np.isnan(r_ohm), quotients, r_ohm)
    diagonals_m = readings.shared(readings.positive("diagonal_m"))
    readings.question_the_rest("Ω")
    points = [_point(readings, at, *row) for at, row in enumerate(zip(a_m, b_m, r_ohm, h_m))]
    sites = []
    for positions in groups(readings.sites).values():
        findings = Findings("10.2.2")
        _check_gaps_in_b([points[at] for at in positions], lacks_b)
        if math.isnan(diagonals_m[positions[0]]):
            findings.note(
                _("Without the diagonal D, the largest spacing is not checked against the site's size.")
            )
        findings.include(points[at].findings for at in positions)
        usable = [points[at] for at in positions if "rho_ohm_m" in points[at].columns]
        if usable:
            check_sounding_reach(
                findings, a_m[[point.at for point in usable]].max(), diagonals_m[positions[0]]
            )
        sites.append(Result(positions[0], {"readings": len(usable)} | _fit(usable, findings), findings))
        log.progress(0.8 * positions[0] / len(points))
    readings.warn(sites)
    return Evaluation(readings.layer(outputs.RESISTIVITY, points), readings.layer(outputs.SOIL, sites))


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
    return np.where(np.isnan(a_m), half_ab_m - b_m / 2, a_m), b_m


def _point(readings: Readings, at: int, a_m: float, b_m: float, r_ohm: float, h_m: float) -> Result:
    array = SCHLUMBERGER if abs(a_m - b_m) > 1e-6 else WENNER
    findings = readings.findings(at, _CLAUSES[array], a_m=a_m, r_ohm=r_ohm)
    row = {"row": readings.row_numbers[at], "array": array, "a_m": a_m, "b_m": b_m, "r_ohm": r_ohm}
    if not findings.is_unchecked:
        row["rho_ohm_m"] = rho = apparent_resistivity_ohm_m(a_m, b_m, r_ohm)
        wenner, palmer = (
            f"2π × {a_m:g} × {r_ohm:g}",
            f"π × {a_m:g} × ({a_m:g} + {b_m:g}) × {r_ohm:g} / {b_m:g}",
        )
        row["formula"] = f"ρ = {wenner if array == WENNER else palmer} = {rho:.1f} Ω·m"
        if min(a_m, b_m) < round(SPACING_PER_DEPTH * h_m, 6):
            message = _("At a = {a:g} m the spacing is under 20 times the electrodes' depth.", a=a_m)
            findings.add(CAUTION, _CLAUSES[array], message)
    return Result(at, row, findings)


def _check_gaps_in_b(points: list[Result], lacks_b: np.ndarray) -> None:
    """A crew turns from equal to unequal spacings as they grow (10.2.1.2). A later gap may be a ditto."""
    is_unequal = False
    for point in points:
        if is_unequal and lacks_b[point.at]:
            message = _("b is empty below an unequal array, and is taken as equal to a. Write it in.")
            point.findings.add(CAUTION, _CLAUSES[SCHLUMBERGER], message)
        is_unequal = is_unequal or point.columns["array"] == SCHLUMBERGER


def _fit(points: list[Result], findings: Findings) -> dict[str, Any]:
    """The sounding's layers. Each row also gets the value that they give at its spacing."""
    rows = [point.columns for point in points]
    spacings = len({(row["a_m"], row["b_m"]) for row in rows})
    if spacings <= _UNKNOWNS:
        findings.unusable(_("A two-layer fit needs at least four spacings to be tested."))
    if spacings < _UNKNOWNS:
        return {}
    a_m, b_m, measured = (np.array([row[name] for row in rows]) for name in ("a_m", "b_m", "rho_ohm_m"))
    mean = math.exp(np.log(measured).mean())
    if misfit_percent(measured, np.array(mean)) <= _UNIFORM:
        soil = TwoLayers(mean, mean, math.nan)
        findings.note(_("The soil is uniform to the depth that these spacings reach."))
    else:
        soil = fit_two_layers(a_m, b_m, measured)
        _check_resolution(soil, a_m, findings)
    fitted = soil.apparent_ohm_m(a_m, b_m)
    for row, value in zip(rows, fitted):
        row["fitted_ohm_m"] = value
    if (misfit := misfit_percent(measured, fitted)) > _GOOD_FIT:
        message = _(
            "Two layers do not explain the data well: the misfit is {misfit:.1f} %. "
            "There may be more layers, buried metal, or a wrong reading.",
            misfit=misfit,
        )
        findings.add(FAIL if misfit > _POOR_FIT else CAUTION, "10.2.2", message)
        for point in points:
            point.findings.add(CAUTION, "10.2.2", message)
    return soil._asdict() | {"misfit_percent": misfit}


def _check_resolution(soil: TwoLayers, a_m: np.ndarray, findings: Findings) -> None:
    if soil.depth_m < a_m.min() / 2:
        findings.add(
            CAUTION,
            "10.2.2",
            _("The upper layer is too thin for these spacings to fix ρ1. Add smaller ones."),
        )
    contrast = max(soil.rho1_ohm_m / soil.rho2_ohm_m, soil.rho2_ohm_m / soil.rho1_ohm_m)
    if soil.depth_m > a_m.max() / 2 or contrast > 0.9 * GREATEST_CONTRAST:
        findings.add(
            CAUTION, "10.2.2", _("These spacings do not reach deep enough to fix ρ2. Add larger ones.")
        )

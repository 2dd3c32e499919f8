"""Surface potential curves, and their gradient at the fault current (6.3)."""

from __future__ import annotations

import math
from collections import Counter
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, Log
from ...messages import _, listing
from ...verdicts import FAIL, PASS, UNCHECKED
from .. import outputs
from ..columns import GRADIENT_COLUMNS
from ..records.readings import Evaluation, Readings, Result, groups
from ..records.validity import ScaledVoltages
from ..settings import Currents
from ..standard.thresholds import (
    ACTION_V_M,
    GRADIENTS_UP_TO_A,
    HIGHEST_V_M,
    RETEST_YEARS,
    USUAL_V_M,
    WIDEST_STEP_M,
)
from ..verdicts import CAUTION, WORST_FIRST, Findings

_NEAR_ACTION = 0.9  # "Close to or above" 80 V/m.
_CLAUSE = "6.3.3"

# 6.3.3 speaks of violent ups and downs and sudden changes. These figures are LineSite's.
_SUDDEN_RATIO, _SUDDEN_SHARE, _NOISE_MV = 5.0, 0.25, 2.0
_END_SHARE, _FEWEST_FOR_A_SHAPE = 0.1, 8


def evaluate_gradient(
    frame: pd.DataFrame, currents: Currents, crs: Any = None, log: Log = DEFAULT_LOG
) -> Evaluation:
    """Scale surface potential curves to the fault current, and judge their gradients (6.3)."""
    readings = Readings(frame, GRADIENT_COLUMNS, crs, log)
    x_m = readings.numbers("x_m").tolist()
    lines = [
        " ".join(filter(None, names)) or None for names in zip(readings.text("line"), readings.text("part"))
    ]
    voltages = ScaledVoltages(readings, currents, lines)
    readings.question_the_rest("V", "A", expected=[voltages.scaled_v])
    times = Counter(zip(readings.sites, lines, x_m))
    points = []
    for at, place in enumerate(zip(readings.sites, lines, x_m)):
        if times[place] > 1 and not math.isnan(x_m[at]):
            readings.reject(at, "x_m", _("occurs twice on this test line"))
        findings = voltages.findings(at, _CLAUSE, x_m=x_m[at])
        row = {"line": lines[at], "row": readings.row_numbers[at], "x_m": x_m[at], "u_mv": voltages.u_mv[at]}
        points.append(Result(at, row | {"potential_v": voltages.scaled_v[at]}, findings))
    curves = []
    for positions in groups(zip(readings.sites, lines)).values():
        curves.append(_curve([points[at] for at in positions], voltages))
        curves[-1].columns["next_test"] = readings.next_test(positions[0], RETEST_YEARS)
        log.progress(0.8 * positions[0] / len(points))
    readings.warn(curves)
    return Evaluation(
        readings.layer(outputs.GRADIENT, points), readings.layer(outputs.GRADIENT_CURVES, curves)
    )


def _curve(points: list[Result], voltages: ScaledVoltages) -> Result:
    """Give each point of a line its gradient from the point before, and return the line's steepest."""
    usable = sorted(
        (p for p in points if not math.isnan(p.columns["potential_v"])), key=lambda p: p.columns["x_m"]
    )
    for before, point in zip(usable, usable[1:]):
        _gradient(before, point, voltages)
    sudden = _sudden_changes(usable)
    line, findings = {"line": points[0].columns["line"], "readings": len(usable)}, Findings(_CLAUSE)
    if len(usable) < 2:
        for point in usable:
            point.findings.unusable(_("A gradient needs two usable points on the test line."))
        findings.include(point.findings for point in points[:3])
        return Result(points[0].at, line, findings)

    steepest = max(usable[1:], key=lambda point: point.columns["gradient_v_m"])
    findings.include([steepest.findings])
    if sudden:
        places = listing(_stretches([point.columns["x_m"] for point in sudden]))
        message = _(
            "The curve changes suddenly at {places} m, which often means a fault in the grid below.",
            places=places,
        )
        for each in (findings, *(point.findings for point in sudden)):
            each.add(CAUTION, _CLAUSE, message)
    if doubtful := [point for point in points if point.findings.verdict == UNCHECKED]:
        findings.unusable(_("{count} points of this line could not be checked.", count=len(doubtful)))
        findings.include([doubtful[0].findings])
    worst = min(usable, key=lambda point: WORST_FIRST.index(point.findings.verdict))
    if worst.findings.verdict not in (PASS, findings.verdict):
        findings.include([worst.findings])
    line |= {name: steepest.columns[name] for name in ("x_m", "formula")}
    line |= {
        "max_gradient_v_m": steepest.columns["gradient_v_m"],
        "fault_current_a": voltages.fault_a[steepest.at],
    }
    return Result(steepest.at, line, findings)


def _sudden_changes(points: list[Result]) -> list[Result]:
    """The points whose step is far steeper than the line's usual one. A sound curve lifts at its ends."""
    if len(points) < _FEWEST_FOR_A_SHAPE:
        return []
    x_m, u_mv = (np.array([point.columns[name] for point in points]) for name in ("x_m", "u_mv"))
    gradients = np.array([point.columns["gradient_v_m"] for point in points[1:]])
    from_the_end_m = np.minimum(x_m[:-1] - x_m[0], x_m[-1] - x_m[1:])
    is_large = (gradients > USUAL_V_M) | (
        np.abs(np.diff(u_mv)) > max(_SUDDEN_SHARE * np.ptp(u_mv), _NOISE_MV)
    )
    is_sudden = is_large & (gradients > _SUDDEN_RATIO * np.median(gradients))
    return list(compress(points[1:], is_sudden & (from_the_end_m >= _END_SHARE * np.ptp(x_m))))


def _stretches(x_m: list[float]) -> list[str]:
    """
    >>> _stretches([4, 5, 7, 30])
    ['4–7', '30']
    """
    runs = np.split(x_m, np.flatnonzero(np.diff(x_m) > WIDEST_STEP_M) + 1)
    return ["–".join(dict.fromkeys(f"{x:g}" for x in run[[0, -1]])) for run in runs]


def _gradient(before: Result, point: Result, voltages: ScaledVoltages) -> None:
    step_m = point.columns["x_m"] - before.columns["x_m"]
    gradient = abs(point.columns["potential_v"] - before.columns["potential_v"]) / step_m
    here, there = (f"{voltages.u_mv[at] / 1000:g}/{voltages.test_a[at]:g}" for at in (point.at, before.at))
    fault_a, findings = voltages.fault_a[point.at], point.findings
    point.columns["gradient_v_m"] = gradient
    point.columns["formula"] = f"U_T = |{here} − {there}| × {fault_a:g} / {step_m:g} = {gradient:.1f} V/m"
    if round(gradient, 6) >= _NEAR_ACTION * ACTION_V_M:
        message = _(
            "{gradient:.1f} V/m is close to or above 80 V/m. Find the cause as soon as possible.",
            gradient=gradient,
        )
        findings.add(FAIL, _CLAUSE, message)
    elif round(gradient, 6) > HIGHEST_V_M:
        findings.add(CAUTION, _CLAUSE, _("{gradient:.1f} V/m is above 60 V/m.", gradient=gradient))
    elif gradient > USUAL_V_M:
        findings.note(
            _("{gradient:.1f} V/m is above the usual 20 V/m, but within 60 V/m.", gradient=gradient)
        )
    voltages.check_settings(point.at, gradient, HIGHEST_V_M, findings)
    if step_m > 1.05 * WIDEST_STEP_M:
        findings.add(UNCHECKED, "6.3.2", _("Points more than 2 m apart can miss a steep gradient."))
    elif step_m > 1.05:
        findings.note(_("The gradient is the mean over {step:g} m.", step=step_m))
        if round(gradient, 6) <= HIGHEST_V_M < round(gradient * step_m, 6):
            message = _("One metre of this step may be above 60 V/m. Read it again at 1 m.")
            findings.add(CAUTION, "6.3.2", message)
    if fault_a > GRADIENTS_UP_TO_A:
        findings.note(_("The fault current is above 35 kA; the figures for 35 kA are applied unchanged."))

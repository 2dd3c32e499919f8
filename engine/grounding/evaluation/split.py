"""The split factor K, from the currents that leave by earth wires and cable sheaths (6.2.2, B.5.2)."""

from __future__ import annotations

import cmath
import math
import re
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, Log
from ...messages import _, listing
from ...origin import origin_of
from ...tables import cells
from ...tables.cells import headers
from ...tables.layout.blocks import stacked
from ...tables.layout.matching import header_names
from ...verdicts import FAIL, UNCHECKED
from .. import outputs
from ..columns import SPLIT_COLUMNS
from ..records.readings import Evaluation, Readings, Result, groups
from ..records.validity import check_signal, check_test_current, current_column, noise_column, noise_ratios
from ..standard.formulas import split_factor_percent
from ..standard.thresholds import LEAST_SHUNT_MA
from ..verdicts import CAUTION, Findings

_CLAUSE = "6.2.2"
_PHASOR = re.compile(r"([^/∠<@]*\d[^/∠<@]*?)\s*(?:/\s*∠|[/∠<@])\s*([^/]*\d[^/]*?)\s*(mA|A)?")


def split_phasor(cell: Any) -> tuple[str, str] | None:
    """The magnitude and the angle, if one cell holds both.

    >>> split_phasor("79.0 / -11°"), split_phasor("1.9∠−172.8°A"), split_phasor("79.0")
    (('79.0', '-11°'), ('1.9A', '-172.8°'), None)
    """
    match = _PHASOR.fullmatch(cells.plain((cells.text(cell) or "")[:100].replace("º", "°")))
    return (match[1] + (match[3] or ""), match[2]) if match else None


def evaluate_split(
    frame: pd.DataFrame, test_current_a: float | None = None, crs: Any = None, log: Log = DEFAULT_LOG
) -> Evaluation:
    """Add up the shunt currents of each site as phasors, and give its split factor K (eq. 6)."""
    readings = Readings(_with_phasor_column(stacked(frame)), SPLIT_COLUMNS, crs, log)
    readings.require_any("current_ma")
    test_a = current_column(readings, "test_current_a", "TEST_CURRENT", test_current_a)
    current_ma, angle_deg = _phasors(readings)
    noise_ma, ratios = noise_column(readings, "noise_ma"), noise_ratios(readings)
    readings.question_the_rest("A")
    results, shunts = [], []
    for at, (name, number) in enumerate(zip(readings.text("name"), readings.text("no"))):
        row = {"current_ma": current_ma[at], "angle_deg": angle_deg[at], "test_current_a": test_a[at]}
        findings = readings.findings(at, _CLAUSE, **row)
        shunts.append(
            None if findings.is_unchecked else cmath.rect(current_ma[at], math.radians(angle_deg[at]))
        )
        if not findings.is_unchecked:
            check_test_current(findings, test_a[at])
            check_signal(findings, current_ma[at], noise_ma[at], ratios[at])
        results.append(Result(at, row | {"name": name or number, "row": readings.row_numbers[at]}, findings))
    sites = []
    for positions in groups(readings.sites).values():
        findings = Findings(_CLAUSE)
        summary = _summarise([shunts[at] for at in positions], test_a[positions], findings)
        _check_branches([results[at].columns for at in positions if shunts[at] is not None], findings)
        for at in positions if findings.verdict != UNCHECKED else ():
            results[at].findings.include([findings])
        findings.include(results[at].findings for at in positions)
        sites.append(Result(positions[0], summary, findings))
    readings.warn(sites)
    return Evaluation(readings.layer(outputs.SHUNTS, results), readings.layer(outputs.SPLIT, sites))


def _with_phasor_column(frame: pd.DataFrame) -> pd.DataFrame:
    """Under a header that is not known, a column is still recognised by cells such as 79.0 / -11°."""
    origin, frame = origin_of(frame, _("Readings")), frame.copy()
    (column,) = (column for column in SPLIT_COLUMNS if column.name == "current_ma")
    if column.name in origin.overrides or headers.candidates(header_names(frame), column, SPLIT_COLUMNS):
        return frame
    found = [
        h for h in frame if any(split_phasor(cell) and re.search("[°∠]", str(cell)) for cell in frame[h])
    ]
    if len(found) == 1:
        frame.attrs["origin"] = replace(origin, overrides={**origin.overrides, "current_ma": found[0]})
    return frame


def _phasors(readings: Readings) -> tuple[np.ndarray, np.ndarray]:
    unit = readings.unit("current_ma")
    halves = [half for cell in readings.cells("current_ma") for half in split_phasor(cell) or ()]
    mark = cells.decimal_mark(halves) or readings.decimal_mark("current_ma")

    def read(cell: Any) -> tuple[float, float]:
        magnitude, angle = split_phasor(cell) or (cell, None)
        return cells.number(magnitude, "mA", unit, mark), cells.number(angle, "°", None, mark)

    pairs = [pair or (math.nan, math.nan) for pair in readings.parse("current_ma", read)]
    current_ma, angle_deg = np.array(pairs).T
    for at in np.flatnonzero(current_ma < 0).tolist():
        readings.reject(at, "current_ma", _("is negative; the direction belongs in the angle"))
    angle_deg = np.where(np.isnan(angle_deg), readings.within("angle_deg", -720, 720), angle_deg)
    return current_ma, np.where(np.isnan(angle_deg) & (current_ma == 0), 0.0, angle_deg)


def _check_branches(rows: list[dict[str, Any]], findings: Findings) -> None:
    times = Counter(row["name"] for row in rows if row["name"])
    if twice := [name for name, count in times.items() if count > 1]:
        message = _(
            "{names}: listed more than once, and each row is added. "
            "Keep one row a branch, under its own name.",
            names=listing(twice),
        )
        findings.add(CAUTION, _CLAUSE, message)
    if 0 < max((row["current_ma"] for row in rows), default=0) < LEAST_SHUNT_MA:
        findings.add(CAUTION, "B.5.2", _("Every shunt is under 10 mA. Check that they are not in amperes."))


def _summarise(shunts: list[complex | None], test_a: np.ndarray, findings: Findings) -> dict[str, Any]:
    """Shunts that were read at other test currents are scaled to the first one (B.5.2 a)."""
    usable = [(shunt, float(at_a)) for shunt, at_a in zip(shunts, test_a) if shunt is not None]
    if not usable:
        return {"readings": 0}
    if len(usable) < len(shunts):
        findings.unusable(
            _("K leaves out {count} unusable rows, so it is incomplete.", count=len(shunts) - len(usable))
        )
    current_a = usable[0][1]
    total, test_ma = sum(shunt * current_a / at_a for shunt, at_a in usable), 1000 * current_a
    k_percent, sum_deg = split_factor_percent(test_ma, total), math.degrees(cmath.phase(total))
    if round(k_percent, 6) > 100:
        message = _(
            "K is {k:.1f} %, but the grid cannot carry more than the test current. "
            "Check the coil's direction: "
            "a current that leaves the grid has an angle near 180°.",
            k=k_percent,
        )
        findings.add(FAIL, "B.5.2", message)
    elif total.real < -test_ma:
        findings.add(
            FAIL, "B.5.2", _("The shunts add up to more than the test current. Check its value and unit.")
        )
    return {
        "readings": len(usable),
        "test_current_a": current_a,
        "sum_ma": abs(total),
        "sum_deg": sum_deg,
        "grid_ma": abs(test_ma + total),
        "grid_deg": math.degrees(cmath.phase(test_ma + total)),
        "k_percent": k_percent,
        "formula": f"K = |{test_ma:g}∠0° + {abs(total):.1f}∠{sum_deg:.1f}°| / "
        f"{test_ma:g} = {k_percent:.1f} %",
    }

"""Step and touch voltages at the fault current (6.4)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, Log
from ...messages import _
from ...verdicts import FAIL
from .. import outputs
from ..columns import STEP_TOUCH_COLUMNS
from ..records.readings import Readings, Result, fill_within, groups
from ..records.validity import ScaledVoltages
from ..settings import Currents, VoltageLimits
from ..standard.thresholds import RETEST_YEARS
from ..verdicts import CAUTION, VOLTAGES, Findings
from ..voltage_limits import ALIASES, OF_THE_OTHER, check_limits, limit_v

_FEWEST_DIRECTIONS = 3
_CLAUSE = "6.4"


def evaluate_step_touch(
    frame: pd.DataFrame,
    currents: Currents,
    limits: VoltageLimits,
    crs: Any = None,
    log: Log = DEFAULT_LOG,
) -> pd.DataFrame:
    """Judge the highest step and touch voltage at each place, scaled to the fault current (6.4)."""
    check_limits(limits)
    readings = Readings(frame, STEP_TOUCH_COLUMNS, crs, log)
    readings.require_any("quantity", "part")
    names = readings.text("name")
    quantities = readings.keys("quantity" if readings.has("quantity") else "part", VOLTAGES, ALIASES)
    places = [name or readings.rows[at] for at, name in enumerate(names)]
    voltages, stated_v = ScaledVoltages(readings, currents, places), readings.positive("limit_v")
    stated_v = _shared_limits(readings, stated_v, quantities)
    readings.question_the_rest("V", "A", expected=[np.abs(voltages.scaled_v)])
    results = []
    for (_site, _place, quantity), positions in groups(zip(readings.sites, places, quantities)).items():
        findings = Findings(_CLAUSE)
        findings.include([voltages.findings(at, _CLAUSE, quantity=quantity) for at in positions])
        usable = [at for at in positions if not math.isnan(voltages.scaled_v[at])]
        at = max(usable, key=lambda at: abs(voltages.scaled_v[at]), default=positions[0])
        row = {"name": names[at], "quantity": quantity, "readings": len(usable)}
        row["next_test"] = readings.next_test(at, RETEST_YEARS)
        if usable and quantity:
            lowest_v = limit_v(quantity, float(np.fmin.reduce(stated_v[positions])), limits, findings)
            row |= _judge(voltages, at, lowest_v, findings)
            scaled_v, other = abs(voltages.scaled_v[at]), OF_THE_OTHER[quantity]
            if objection := readings.against_other_limits(at, scaled_v, lowest_v or math.nan, "V", other):
                findings.add(CAUTION, "", objection)
            if len(usable) < _FEWEST_DIRECTIONS:
                findings.note(
                    _("Fewer than three directions are listed; the reading is taken as their highest.")
                )
        results.append(Result(at, row, findings))
    readings.warn(results)
    return readings.layer(outputs.STEP_TOUCH, results)


def _shared_limits(readings: Readings, stated_v: np.ndarray, quantities: list[str | None]) -> np.ndarray:
    """A gap takes the lowest of its site's limits for that quantity, and any trouble with reading them."""
    kinds = groups(zip(readings.sites, quantities)).values()
    for positions in kinds:
        unreadable = [at for at in positions if "limit_v" in readings.rejected.get(at, ())]
        for at in positions if unreadable else ():
            if math.isnan(stated_v[at]) and at not in unreadable:
                readings.problems[at] += readings.problems[unreadable[0]]
    return -fill_within(kinds, -stated_v, highest=True)


def _judge(voltages: ScaledVoltages, at: int, most_v: float | None, findings: Findings) -> dict[str, Any]:
    u_mv, scaled_v = abs(voltages.u_mv[at]), abs(voltages.scaled_v[at])
    if most_v is not None and round(scaled_v, 6) > most_v:
        findings.add(
            FAIL, _CLAUSE, _("{u:.1f} V is above the limit of {limit:.1f} V.", u=scaled_v, limit=most_v)
        )
    voltages.check_settings(at, scaled_v, most_v or math.inf, findings)
    formula = f"U = {u_mv / 1000:g} × {voltages.fault_a[at]:g} / {voltages.test_a[at]:g} = {scaled_v:.1f} V"
    return {"u_mv": u_mv, "scaled_v": scaled_v, "limit_v": most_v, "formula": formula}

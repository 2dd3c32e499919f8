"""Step and touch voltages at the fault current (6.4)."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _
from ...verdicts import FAIL
from .. import outputs
from ..columns import STEP_TOUCH_COLUMNS
from ..settings import Currents, VoltageLimits
from ..standard.thresholds import RETEST_YEARS
from ..verdicts import Findings
from .readings import Readings, Result, fill_within, groups
from .validity import ScaledVoltages, require_positive

STEP, TOUCH = "step", "touch"
QUANTITIES = {STEP: _("Step voltage"), TOUCH: _("Touch voltage")}
ALIASES = {STEP: "跨步 跨步电压 跨步电势 跨步电位差", TOUCH: "接触 接触电压 接触电势 接触电位差"}

_FOOT_FACTORS = {STEP: 0.7, TOUCH: 0.17}
_FEWEST_DIRECTIONS = 3
_CLAUSE = "6.4"


def tolerable_v(quantity: str, surface_ohm_m: float, surface_factor: float, duration_s: float) -> float:
    """The usual limit in an effectively earthed system. Not checked against the text of GB/T 50065.

    >>> tolerable_v("touch", 100, 1, 0.25)
    382.0
    """
    return (174 + _FOOT_FACTORS[quantity] * surface_ohm_m * surface_factor) / math.sqrt(duration_s)


def evaluate_step_touch(
    frame: pd.DataFrame,
    currents: Currents,
    limits: VoltageLimits,
    crs: Any = None,
    log: Log = DEFAULT_LOG,
) -> pd.DataFrame:
    """Judge the highest step and touch voltage at each place, scaled to the fault current (6.4)."""
    require_positive(STEP_LIMIT=limits.step_v, TOUCH_LIMIT=limits.touch_v, DURATION=limits.duration_s)
    if (limits.surface_ohm_m is None) != (limits.duration_s is None):
        raise InputError(_("To work out the limits, give both SURFACE_RHO and DURATION."))
    readings = Readings(frame, STEP_TOUCH_COLUMNS, crs, log)
    readings.require_any("quantity", "part")
    names = readings.text("name")
    quantities = readings.keys("quantity" if readings.has("quantity") else "part", QUANTITIES, ALIASES)
    places = [name or readings.rows[at] for at, name in enumerate(names)]
    voltages, stated_v = ScaledVoltages(readings, currents, places), readings.positive("limit_v")
    # A limit that is written once holds for its own quantity alone.
    stated_v = fill_within(groups(zip(readings.sites, quantities)).values(), stated_v)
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
            limit_v = _limit_v(quantity, float(np.fmin.reduce(stated_v[positions])), limits, findings)
            row |= _judge(voltages, at, limit_v, findings)
            if len(usable) < _FEWEST_DIRECTIONS:
                findings.note(
                    _("Fewer than three directions are listed; the reading is taken as their highest.")
                )
        results.append(Result(at, row, findings))
    readings.warn(results)
    return readings.layer(outputs.STEP_TOUCH, results)


def _limit_v(quantity: str, stated_v: float, limits: VoltageLimits, findings: Findings) -> float | None:
    """The lower of the sheet's limit and the parameter; failing both, the aid."""
    given_v = (limits.step_v if quantity == STEP else limits.touch_v) or math.nan
    if not math.isnan(lower_v := float(np.fmin(stated_v, given_v))):
        return lower_v
    if limits.surface_ohm_m is None or limits.duration_s is None:
        findings.unusable(_("There is no limit to compare with. Give it from GB/T 50065."))
        return None
    findings.note(
        _(
            "The limit is an aid for effectively earthed systems, (174 + {factor:g} × "
            "{rho:g} × {cs:g}) / √{time:g}, "
            "which was not checked against the text of GB/T 50065.",
            factor=_FOOT_FACTORS[quantity],
            rho=limits.surface_ohm_m,
            cs=limits.surface_factor,
            time=limits.duration_s,
        )
    )
    return tolerable_v(quantity, limits.surface_ohm_m, limits.surface_factor, limits.duration_s)


def _judge(voltages: ScaledVoltages, at: int, limit_v: float | None, findings: Findings) -> dict[str, Any]:
    u_mv, scaled_v = abs(voltages.u_mv[at]), abs(voltages.scaled_v[at])
    if limit_v is not None and round(scaled_v, 6) > limit_v:
        findings.add(
            FAIL, _CLAUSE, _("{u:.1f} V is above the limit of {limit:.1f} V.", u=scaled_v, limit=limit_v)
        )
    voltages.check_settings(at, scaled_v, limit_v or math.inf, findings)
    formula = f"U = {u_mv / 1000:g} × {voltages.fault_a[at]:g} / {voltages.test_a[at]:g} = {scaled_v:.1f} V"
    return {"u_mv": u_mv, "scaled_v": scaled_v, "limit_v": limit_v, "formula": formula}

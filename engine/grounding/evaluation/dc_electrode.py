"""A DC earth electrode (clause 8): resistance, feeder cables, step and touch voltages, and the 20 % rule."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from ...log import DEFAULT_LOG, Log
from ...messages import Message, _
from ...tables import cells
from ...tables.cells import headers, units
from ...verdicts import FAIL, UNCHECKED
from .. import outputs, voltage_limits
from ..columns import DC_COLUMNS
from ..layout_checks import check_dc_potential_lead
from ..records.readings import Readings, Result, fill_within, groups
from ..records.validity import check_fault_current, disagree, require_positive
from ..settings import Currents
from ..standard.formulas import at_fault_current
from ..standard.thresholds import DC_CHANGE_PERCENT, RETEST_YEARS, TOLERANCE_PERCENT
from ..verdicts import CAUTION, DC_QUANTITIES, FEEDER, FEEDER_SUM, RESISTANCE, STEP, TOUCH, Findings
from ..voltage_limits import OF_THE_OTHER

_MEASURED = {key: label for key, label in DC_QUANTITIES.items() if key != FEEDER_SUM}
_ALIASES = {
    RESISTANCE: "电阻 接地电阻",
    FEEDER: "cable 馈电电缆 电缆 分流 馈电电缆分流",
    **voltage_limits.ALIASES,
}
_UNITS = {RESISTANCE: "Ω", FEEDER: "A", FEEDER_SUM: "A", STEP: "V", TOUCH: "V"}

_REFERENCES = ("design", "previous")


def evaluate_dc_electrode(
    frame: pd.DataFrame, currents: Currents, crs: Any = None, log: Log = DEFAULT_LOG
) -> pd.DataFrame:
    """Judge a DC earth electrode's readings by the 20 % rule, and add up its feeder cables (clause 8).

    There is a row for each reading, and one more for each site's cables together.
    """
    require_positive(TEST_CURRENT=currents.test_a, MAX_CURRENT=currents.fault_a)
    readings = Readings(frame, DC_COLUMNS, crs, log)
    readings.require_any("quantity")
    quantities, names = readings.keys("quantity", _MEASURED, _ALIASES), readings.text("name")
    # The directions at one named place are one result (8.3).
    places = groups(
        (site, quantity, name if name and quantity in (STEP, TOUCH) else at)
        for at, (site, quantity, name) in enumerate(zip(readings.sites, quantities, names))
    ).values()
    values = _columns(readings, quantities, list(places), currents)
    readings.question_the_rest("Ω", "V", "A")

    results = []
    for at, quantity in enumerate(quantities):
        row = {name: float(column[at]) for name, column in values.items()}
        findings = readings.findings(at, "8.5", quantity=quantity, **_needed(quantity, row))
        columns = {
            "name": names[at],
            "quantity": quantity,
            "design": row["design"],
            "previous": row["previous"],
            "next_test": readings.next_test(at, RETEST_YEARS),
        }
        if quantity and not findings.is_unchecked:
            value, formula = _value(quantity, row, findings)
            columns |= {"value": value, "unit": _UNITS[quantity], "formula": formula}
            for objection in _against_the_cover(readings, at, quantity, value, row):
                findings.add(CAUTION, "8.5", objection)
        results.append(Result(at, columns, findings))
    for positions in places:
        _judge_place([results[at] for at in positions])
    for positions in groups(readings.sites).values():
        if any(quantities[at] == FEEDER for at in positions):
            feeders = [results[at] for at in positions if quantities[at] in (FEEDER, None)]
            results.append(_feeder_sum(feeders, values["test_current_a"][feeders[0].at]))
    readings.warn(results)
    return readings.layer(outputs.DC_ELECTRODE, results)


def _columns(
    readings: Readings, quantities: list[str | None], places: list[list[int]], currents: Currents
) -> dict[str, np.ndarray]:
    """Each row's numbers, with what its place, its site and the run supply."""
    is_feeder = np.array([quantity == FEEDER for quantity in quantities])
    is_voltage = np.array([quantity in (STEP, TOUCH) for quantity in quantities])
    values = {name: readings.positive(name) for name in ("r_ohm", "d_pg_m")}
    values |= {name: fill_within(places, _expected(readings, name, quantities)) for name in _REFERENCES}
    values["diagonal_m"] = readings.shared(readings.positive("diagonal_m"))
    values["u_v"], values["i_a"] = _voltages(readings, is_voltage), readings.positive("i_a", is_feeder)
    # In a feeder's row i_a is that cable's current. In the others it is the test current.
    injected = np.where(is_feeder, np.nan, values["i_a"])
    values["test_current_a"] = readings.shared(
        np.fmin(injected, readings.positive("test_current_a")), currents.test_a
    )
    values["fault_current_a"] = np.fmax(
        readings.shared(readings.positive("fault_current_a")), currents.fault_a or np.nan
    )
    return values


def _voltages(readings: Readings, is_voltage: np.ndarray) -> np.ndarray:
    """The sign of a step or touch voltage only tells which way the probes were turned."""
    u_v = readings.within("u_v", -1e9, 1e9)
    for at in np.flatnonzero((u_v <= 0) & ~is_voltage).tolist():
        readings.reject(at, "u_v", _("must be above zero"))
    return np.abs(u_v)


def _expected(readings: Readings, name: str, quantities: list[str | None]) -> np.ndarray:
    """A column of design or previous values, each in the unit of its own row."""
    if not readings.has(name):
        return np.full(len(readings), np.nan)
    written, mark = headers.unit_of(readings.headers[name]), readings.decimal_mark(name)
    written = written if written and units.is_unit(written) else None
    values = np.full(len(readings), np.nan)
    for at, (cell, quantity) in enumerate(zip(readings.cells(name), quantities)):
        try:
            values[at] = cells.number(cell, _UNITS[quantity], written, mark) if quantity else math.nan
        except ValueError:
            readings.reject(at, name, _("cannot be read"))
        if values[at] <= 0:
            readings.reject(at, name, _("must be above zero"))
    return np.where(values > 0, values, np.nan)


def _judge_place(directions: list[Result]) -> None:
    usable = [result for result in directions if "value" in result.columns]
    if not usable:
        return
    highest, findings = max(usable, key=lambda result: result.columns["value"]), Findings("8.5")
    highest.columns["change_percent"] = _check_change(highest.columns["value"], highest.columns, findings)
    if directions[1:]:
        findings.note(_("The highest of this place's readings is judged (8.3)."))
    findings.include(result.findings for result in directions)
    for result in usable:
        result.findings.include([findings])


def _needed(quantity: str | None, row: dict[str, float]) -> dict[str, float]:
    names = {
        RESISTANCE: ["u_v", "test_current_a"] if math.isnan(row["r_ohm"]) else [],
        FEEDER: ["i_a"],
        None: [],
    }.get(quantity, ["u_v", "test_current_a", "fault_current_a"])
    return {name: row[name] for name in names}


def _value(quantity: str, row: dict[str, float], findings: Findings) -> tuple[float, str | None]:
    u_v, test_a, largest_a = row["u_v"], row["test_current_a"], row["fault_current_a"]
    if quantity == FEEDER:
        return row["i_a"], None
    if quantity != RESISTANCE:
        check_fault_current(findings, largest_a)
        scaled_v = at_fault_current(u_v, largest_a, test_a)
        return scaled_v, f"U = {u_v:g} × {largest_a:g} / {test_a:g} = {scaled_v:.4g} V"
    check_dc_potential_lead(findings, row["diagonal_m"], row["d_pg_m"])
    if math.isnan(row["diagonal_m"] + row["d_pg_m"]):
        message = _("Without D_J and d_PG, the distance of P is not checked against 10 D_J.")
        findings.add(CAUTION, "8.2", message)
    if disagree(row["r_ohm"], u_v / test_a):
        findings.unusable(_("The resistance does not agree with the voltage and current in its row."))
    if math.isnan(u_v / test_a):
        return row["r_ohm"], None
    return u_v / test_a, f"R_J = {u_v:g} / {test_a:g} = {u_v / test_a:.4g} Ω"  # Eq. 9


def _against_the_cover(
    readings: Readings, at: int, quantity: str, value: float, row: dict[str, float]
) -> Iterable[Message]:
    """A design value or a current there may be the one that holds."""
    if quantity == FEEDER:
        return ()
    design, other = float(np.nan_to_num(row["design"], nan=np.inf)), OF_THE_OTHER.get(quantity, "")
    objections = [readings.against_other_limits(at, value, design, _UNITS[quantity], other)]
    if quantity != RESISTANCE:
        highest = np.fmin(design, row["previous"] * (1 + DC_CHANGE_PERCENT / 100))
        objections += [
            readings.cover.against_its_currents(value, highest, row["test_current_a"], row["fault_current_a"])
        ]
    return filter(None, objections)


def _check_change(value: float, row: dict[str, Any], findings: Findings) -> float | None:
    """A step or touch voltage that is lower than expected is no danger, and one above its design is."""
    is_voltage = row["quantity"] in (STEP, TOUCH)
    changes = {name: (value / row[name] - 1) * 100 for name in _REFERENCES if not math.isnan(row[name])}
    if not changes:
        findings.unusable(_("There is no design or previous value for the 20 % rule."))
    for name, change in changes.items():
        if round(abs(change), 6) >= DC_CHANGE_PERCENT:
            message = _(
                "{change:+.1f} % against {reference}. Agree on measures with the owner.",
                change=change,
                reference=_("the design value") if name == "design" else _("the previous test"),
            )
            findings.add(CAUTION if is_voltage and change < 0 else FAIL, "8.5", message)
        elif is_voltage and name == "design" and round(change, 6) > 0:
            message = _("{u:.4g} V is above the design value of {design:g} V.", u=value, design=row[name])
            findings.add(CAUTION, "8.5", message)
    return max(changes.values(), key=abs, default=None)


def _feeder_sum(feeders: list[Result], test_a: float) -> Result:
    """8.4 asks that the sum be "basically equal" to the test current. LineSite allows 5 %."""
    findings, row = Findings("8.4"), {"quantity": FEEDER_SUM, "unit": _UNITS[FEEDER_SUM]}
    currents = [feeder.columns.get("value", math.nan) for feeder in feeders]
    if math.isnan((total := sum(currents)) + test_a):
        findings.add(
            UNCHECKED, "8.4", _("The sum needs the test current, and a usable reading of every cable.")
        )
        return Result(feeders[0].at, row | {"value": total}, findings)
    change = (total / test_a - 1) * 100
    if round(abs(change), 6) > TOLERANCE_PERCENT:
        message = _("The cables' sum differs from the test current by {change:+.1f} %.", change=change)
        findings.add(FAIL, "8.4", message)
    formula = f"{' + '.join(f'{current:g}' for current in currents)} = {total:g} A; I = {test_a:g} A"
    return Result(
        feeders[0].at, row | {"value": total, "change_percent": change, "formula": formula}, findings
    )

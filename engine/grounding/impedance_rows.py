"""One impedance reading: its value (eq. 3 to 5), its geometry, and its corrections (eq. 1 and 2)."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..messages import _
from ..verdicts import UNCHECKED
from . import formulas, rules
from .lead_positions import apply_positions, position_columns
from .rays import turn
from .readings import Readings, fill_within, groups
from .rules import ANGLE, DC, FALL, GRID, LOOP, REVERSE, STRAIGHT, TOWER, TRIANGLE
from .settings import ImpedanceSettings
from .validity import (
    LEAST_CURRENT_A,
    TOLERANCE_PERCENT,
    check_signal,
    check_test_current,
    disagree,
    noise_column,
    noise_ratios,
)
from .verdicts import CAUTION, Findings

_METHOD_ALIASES = {
    ANGLE: "angled 夹角 夹角法 远离夹角法 三极法夹角法 三极夹角法 夹角三极法 三极法远离夹角法",
    REVERSE: "reversed opposite 反向 反向法 三极法反向法",
    TRIANGLE: "30 triangle30 三角形法 三角法 30°夹角法 30度夹角法 等腰三角形法 三极法30°夹角法",
    STRAIGHT: "line linear 直线 直线法 三极法直线法 三极直线法 直线三极法",
    FALL: "fop 电位降 电位降法",
    LOOP: "towerloop 回路法 回路阻抗法",
}
_KIND_ALIASES = {GRID: "substation 地网 变电站", TOWER: "turbine windturbine 杆塔 风机", DC: "接地极"}
_USUAL_THETA_DEG = {REVERSE: 180.0, TRIANGLE: 30.0}

# The least test current in amperes, and its clause.
_OFF_FREQUENCY, _POWER_FREQUENCY, _INCREMENT = (
    (LEAST_CURRENT_A, "6.1.1.1"),
    (50.0, "6.1.1.2"),
    (1.0, "6.2.1.4"),
)
_TOWER, _LOOP = (0.1, "7.1"), (0.3, "7.1")
_FREQUENCIES_HZ = (40.0, 60.0)  # 6.1.1.1, 7.1
_IN_LINE_DEG = 15.0
_MAINS_HZ, _MAINS_BAND_HZ = 50.0, 0.5

# LineSite's figures for readings that were written in the wrong unit.
_MOST_AT_A_TOWER_A = 50.0
_LEAST_OHM = {GRID: 0.005, TOWER: 0.05, DC: 0.001}


@dataclass
class Reading:
    """Numbers that are not known are NaN."""

    at: int
    kind: str
    method: str | None
    values: dict[str, float]
    """By the name of the input column."""
    findings: Findings
    measured_ohm: float = math.nan
    divisor: float = math.nan
    corrected_ohm: float = math.nan
    formula: str = ""
    equation: int | None = None

    def __getitem__(self, name: str) -> float:
        return self.values[name]

    def has(self, *names: str) -> bool:
        return not any(math.isnan(self.values[name]) for name in names)


def read_rows(readings: Readings, settings: ImpedanceSettings) -> list[Reading]:
    readings.require_any("z_ohm", "u_v", "u1_v", "ua_v")
    methods = readings.keys("method", rules.METHODS, _METHOD_ALIASES)
    kinds = readings.keys("kind", rules.KINDS, _KIND_ALIASES)
    site_kinds = {site: kind for site, kind in zip(readings.sites, kinds) if kind and site}
    columns = _columns(readings, settings, methods)
    reversed_at = {site for site, u2_v in zip(readings.sites, columns["u2_v"]) if not math.isnan(u2_v)}
    rows = []
    for at, (site, method, kind) in enumerate(zip(readings.sites, methods, kinds)):
        stated = kind or site_kinds.get(site)
        kind = TOWER if method == LOOP else stated or settings.kind
        findings = readings.findings(at, rules.clause_of(kind, method) if method else "6.2.1", method=method)
        row = Reading(at, kind, method, {name: values[at] for name, values in columns.items()}, findings)
        if not findings.items and _measure(row, readings, site in reversed_at):
            _check_supply(row)
            if method == LOOP and stated in (GRID, DC):
                findings.add(UNCHECKED, "7.3.1", _("The loop method is for the towers of a line only."))
            if method == LOOP or (apply_positions(row) and _check_geometry(row, readings)):
                _correct(row)
        rows.append(row)
    return rows


def _columns(
    readings: Readings, settings: ImpedanceSettings, methods: list[str | None]
) -> dict[str, list[float]]:
    in_traverse = np.array([method == FALL for method in methods])
    columns = {name: readings.positive(name, zero_too=in_traverse) for name in ("z_ohm", "u_v", "d_pg_m")}
    columns |= {name: readings.positive(name) for name in ("i_a", "freq_hz", "d_cg_m")}
    for name in ("u0_v", "u1_v", "u2_v", "ua_v", "ub_v", "uc_v", "edge_m"):
        columns[name] = readings.positive(name, zero_too=True)
    columns["theta_deg"] = np.abs(turn(0, readings.within("theta_deg", -360, 360)))

    tests = groups(zip(readings.sites, methods)).values()
    for name in ("d_cg_m", "theta_deg", "edge_m"):
        columns[name] = fill_within(tests, columns[name])
    p_moves = [method in (STRAIGHT, FALL) for method in methods]
    columns["d_pg_m"] = fill_within((test for test in tests if not p_moves[test[0]]), columns["d_pg_m"])
    columns |= position_columns(readings, methods, columns)
    columns |= {name: readings.shared(readings.positive(name)) for name in ("diagonal_m", "voltage_kv")}

    for name in ("limit_ohm", "previous_ohm"):
        readings.require_unit_beside(name, "z_ohm")
    for name, values, default in (
        ("limit_ohm", readings.upper_limits("limit_ohm"), settings.limit_ohm),
        ("previous_ohm", readings.positive("previous_ohm"), None),
        # K = 0.617 is a fraction in the wrong column, not a grid that carries under 1 % of the current.
        ("k_percent", readings.within("k_percent", 1.5, 100), settings.k_percent),
    ):
        columns[name] = readings.site_values(name, values, default, parts=methods)
    columns["noise_v"], columns["min_snr"] = (
        noise_column(readings, "noise_v", methods),
        noise_ratios(readings),
    )
    return {name: values.tolist() for name, values in columns.items()}


def _measure(row: Reading, readings: Readings, site_reverses: bool) -> bool:
    """Z′, from whichever set of columns the row fills."""
    u0, current = row["u0_v"], row["i_a"]
    if any(row.has(name) for name in ("ua_v", "ub_v", "uc_v")):
        row.equation, names = 4, ["ua_v", "ub_v", "uc_v", "u0_v", "i_a"]
    elif row.has("u2_v") or (row.has("u1_v") and site_reverses):
        row.equation, names = 3, ["u1_v", "u2_v", "u0_v", "i_a"]
    elif row.has("u1_v"):
        row.equation, names = 5, ["u1_v", "u0_v", "i_a"]
    else:
        names = ["u_v", "i_a"] if row.has("u_v") and not row.has("z_ohm") else ["z_ohm"]
    if readings.lacks(row.findings, row.at, **{name: row[name] for name in names}):
        return False

    if row.equation == 5:
        z_ohm, row.formula = (
            formulas.increment_ohm(row["u1_v"], u0, current),
            f"(({row['u1_v']:g} − {u0:g}) / {current:g})",
        )
        row.findings.note(_("U1 and U0 without U2 are read as the increment method, eq. 5."))
        if readings.has("u2_v"):
            message = _("u2_v is empty. Fill it in, or for the increment method remove that column.")
            row.findings.add(CAUTION, "6.2.1.4", message)
    elif row.equation:
        voltages = [row[name] for name in names[:-2]]
        z_ohm, squares = formulas.reversal_ohm(voltages, u0, current), " + ".join(f"{u:g}²" for u in voltages)
        row.formula = f"√(({squares} − {len(voltages)}×{u0:g}²) / ({len(voltages)}×{current:g}²))"
        # One stray phasor, added to signals of one size, cannot set them further apart than twice its own.
        if max(voltages) - min(voltages) > 2 * u0 + TOLERANCE_PERCENT / 100 * max(voltages):
            message = _(
                "The test voltages differ by more than 2 U0, which a steady stray current cannot cause."
            )
            row.findings.add(CAUTION, "6.2.1.4", message)
    elif row.has("z_ohm"):
        z_ohm, row.formula = row["z_ohm"], f"{row['z_ohm']:g}"
    else:
        z_ohm, row.formula = row["u_v"] / current, f"({row['u_v']:g} / {current:g})"

    if row.equation and not z_ohm > 0:
        row.findings.add(
            UNCHECKED, "6.2.1.4", _("U0 outweighs the test voltages, so they give no impedance.")
        )
        return False
    if disagree(z_ohm, row["z_ohm"], math.nan if row.equation else row["u_v"] / current):
        row.findings.unusable(_("z_ohm does not agree with the voltage and current in the same row."))
        return False
    if u0 > 0 and not row.equation:
        row.findings.add(
            CAUTION, "6.2.1.4", _("U0 is not removed from a single voltage. Give u1_v and u2_v.")
        )
    if z_ohm < _LEAST_OHM[row.kind] and row.method != FALL:
        row.findings.unusable(
            _("{z:.3g} Ω is too low to be credible. Check the units and the leads.", z=z_ohm)
        )
    row.measured_ohm = z_ohm
    return True


def _check_supply(row: Reading) -> None:
    if row.kind == DC:
        return
    at_mains = abs(row["freq_hz"] - _MAINS_HZ) < _MAINS_BAND_HZ
    if row.kind == TOWER:
        least_a, clause = _LOOP if row.method == LOOP else _TOWER
    elif row.equation == 5:
        least_a, clause = _INCREMENT
    else:
        least_a, clause = _POWER_FREQUENCY if row.equation or at_mains else _OFF_FREQUENCY
    most = {"most_a": _MOST_AT_A_TOWER_A} if row.kind == TOWER and not (row.equation or at_mains) else {}
    check_test_current(row.findings, row["i_a"], least_a, clause, **most)
    if row["freq_hz"] < _FREQUENCIES_HZ[0] or row["freq_hz"] > _FREQUENCIES_HZ[1]:
        message = _("The test frequency, {frequency:g} Hz, is outside 40 to 60 Hz.", frequency=row["freq_hz"])
        row.findings.add(CAUTION, "7.1" if row.kind == TOWER else "6.1.1.1", message)
    if row.measured_ohm:
        signal_v = row["u_v"] if row.has("u_v") else row.measured_ohm * row["i_a"]
        if at_mains and not row.equation and row["noise_v"] > TOLERANCE_PERCENT / 100 * signal_v:
            message = _(
                "At 50 Hz no filter removes the interference. Reverse the phase, or change frequency."
            )
            row.findings.add(UNCHECKED, "6.2.1.4", message)
        else:
            check_signal(row.findings, signal_v, row["noise_v"], row["min_snr"], row["voltage_kv"])


def _check_geometry(row: Reading, readings: Readings) -> bool:
    """Whether the layout allows a corrected value at all."""
    method, findings = row.method or "", row.findings
    if not row.has("theta_deg") and method in _USUAL_THETA_DEG:
        row.values["theta_deg"] = _USUAL_THETA_DEG[method]
        findings.note(_("θ is not given, and is taken as {theta:g}°.", theta=row["theta_deg"]))
    names = ["diagonal_m", "d_cg_m", "d_pg_m", "theta_deg"]
    diagonal_m, d_cg_m, d_pg_m, theta_deg = (row[name] for name in names)
    needs_eq_2 = method in rules.CORRECTED_BY_EQ_2
    is_complete = not readings.lacks(
        findings, row.at, **{name: row[name] for name in names[: 3 + needs_eq_2]}
    )
    if row.has("diagonal_m", "d_cg_m"):
        rules.check_current_lead(findings, row.kind, diagonal_m, d_cg_m)
        if rules.too_close(diagonal_m, d_cg_m):
            return False
    rules.check_angle(findings, method, theta_deg)
    rules.note_soil(findings, method)
    if method == STRAIGHT and theta_deg > _IN_LINE_DEG:
        findings.add(CAUTION, "6.2.1.2.1", _("P is {theta:.0f}° off the line from G to C.", theta=theta_deg))
    if not is_complete:
        return not needs_eq_2
    if method != STRAIGHT:
        rules.check_potential_lead(findings, row.kind, method, d_cg_m, d_pg_m)
    if row.kind == DC and method not in (STRAIGHT, FALL):
        rules.check_dc_potential_lead(findings, diagonal_m, d_pg_m)
    if needs_eq_2 and not formulas.eq_2_applies(diagonal_m, d_cg_m, d_pg_m, theta_deg):
        findings.unusable(_("P is too close to C or to G for eq. 2. Increase θ or d_PG."))
        return False
    return True


def _correct(row: Reading) -> None:
    """Z = Z′ / (K × divisor): eq. 1 and 2."""
    row.divisor = 1.0
    if row.method in rules.CORRECTED_BY_EQ_2:
        geometry = [row[name] for name in ("diagonal_m", "d_cg_m", "d_pg_m", "theta_deg")]
        row.divisor = formulas.angle_divisor(*geometry)
        row.formula += f" / ({formulas.divisor_formula(*geometry)})"
    if row.has("k_percent") and row.method != LOOP:
        row.formula += f" / {row['k_percent'] / 100:g}"
    else:
        row.values["k_percent"] = 100.0
        if row.kind == GRID:
            row.findings.note(
                _("K is not given: no current is taken to leave by earth wires or cable sheaths.")
            )
    row.corrected_ohm = row.measured_ohm / row.divisor / (row["k_percent"] / 100)
    row.formula = f"Z = {row.formula} = {row.corrected_ohm:.4g} Ω"

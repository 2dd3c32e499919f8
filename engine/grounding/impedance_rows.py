"""One impedance reading: its value (eq. 3 to 5), its geometry (B.2), and its corrections (eq. 1 and 2)."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..geodesy.ellipsoid import inverse
from ..messages import _
from ..tables import angles
from ..verdicts import UNCHECKED
from . import formulas, rules
from .rays import turn
from .readings import Readings, fill_within, groups
from .rules import ANGLE, DC, FALL, GRID, LOOP, REVERSE, STRAIGHT, TOWER, TRIANGLE
from .settings import ImpedanceSettings
from .validity import TOLERANCE_PERCENT, check_signal, noise_ratios, spread_percent
from .verdicts import CAUTION, Findings

_METHOD_ALIASES = {
    ANGLE: "angled 夹角 夹角法 远离夹角法",
    REVERSE: "reversed opposite 反向 反向法",
    TRIANGLE: "30 triangle30 三角形法 三角法 30°夹角法 30度夹角法 等腰三角形法",
    STRAIGHT: "line linear 直线 直线法",
    FALL: "fop 电位降 电位降法",
    LOOP: "towerloop 回路法 回路阻抗法",
}
_KIND_ALIASES = {GRID: "substation 地网 变电站", TOWER: "turbine windturbine 杆塔 风机", DC: "接地极"}
_USUAL_THETA_DEG = {REVERSE: 180.0, TRIANGLE: 30.0}

# The least test current in amperes, and its clause.
_OFF_FREQUENCY, _POWER_FREQUENCY, _INCREMENT = (3.0, "6.1.1.1"), (50.0, "6.1.1.2"), (1.0, "6.2.1.4")
_TOWER, _LOOP = (0.1, "7.1"), (0.3, "7.1")
_FREQUENCIES_HZ = (40.0, 60.0)  # 6.1.1.1, 7.1
_IN_LINE_DEG = 15.0
_AXES: dict[angles.Axis, float] = {"lon": 180, "lat": 90}
_FARTHEST_M = 200_000.0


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
        kind = TOWER if method == LOOP else kind or site_kinds.get(site, settings.kind)
        findings = readings.findings(at, rules.clause_of(kind, method) if method else "6.2.1", method=method)
        row = Reading(at, kind, method, {name: values[at] for name, values in columns.items()}, findings)
        if not findings.items and _measure(row, readings, site in reversed_at):
            _check_supply(row)
            if method == LOOP or (_apply_positions(row) and _check_geometry(row, readings)):
                _correct(row)
        rows.append(row)
    return rows


def _columns(
    readings: Readings, settings: ImpedanceSettings, methods: list[str | None]
) -> dict[str, list[float]]:
    in_traverse = np.array([method == FALL for method in methods])
    columns = {name: readings.positive(name, zero_too=in_traverse) for name in ("z_ohm", "u_v", "d_pg_m")}
    columns |= {name: readings.positive(name) for name in ("i_a", "freq_hz", "d_cg_m")}
    for name in ("u0_v", "u1_v", "u2_v", "ua_v", "ub_v", "uc_v", "noise_v", "edge_m"):
        columns[name] = readings.positive(name, zero_too=True)
    columns["theta_deg"] = np.abs(turn(0, readings.within("theta_deg", -360, 360)))
    for role in "gcp":
        for axis, most in _AXES.items():
            degrees = readings.parse(f"{role}_{axis}", partial(_coordinate, axis=axis, most=most))
            columns[f"{role}_{axis}"] = np.array(degrees, dtype=float)
    centres = np.column_stack([columns["g_lon"], columns["g_lat"]])
    readings.lonlat = np.where(np.isnan(centres).any(axis=1, keepdims=True), readings.lonlat, centres)
    readings.lonlat = np.column_stack([readings.shared(axis) for axis in readings.lonlat.T])
    columns["g_lon"], columns["g_lat"] = readings.lonlat.T

    tests = groups(zip(readings.sites, methods)).values()
    for name in ("d_cg_m", "theta_deg", "edge_m", "noise_v"):
        columns[name] = fill_within(tests, columns[name])
    same_c = groups(zip(readings.sites, methods, np.nan_to_num(columns["d_cg_m"]))).values()
    columns |= {name: fill_within(same_c, columns[name]) for name in ("c_lon", "c_lat")}
    columns |= {
        name: readings.shared(readings.positive(name))
        for name in ("diagonal_m", "voltage_kv", "previous_ohm")
    }
    columns["limit_ohm"] = readings.shared(readings.positive("limit_ohm"), settings.limit_ohm)
    # K = 0.617 is a fraction in the wrong column, not a grid that carries under 1 % of the current.
    columns["k_percent"] = readings.shared(readings.within("k_percent", 1.5, 100), settings.k_percent)
    columns["min_snr"] = noise_ratios(readings)
    return {name: values.tolist() for name, values in columns.items()}


def _coordinate(cell: object, axis: angles.Axis, most: float) -> float:
    if abs(value := angles.degrees(cell, axis)) > most:
        raise ValueError(cell)
    return value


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
    elif row.equation:
        voltages = [row[name] for name in names[:-2]]
        z_ohm, squares = formulas.reversal_ohm(voltages, u0, current), " + ".join(f"{u:g}²" for u in voltages)
        row.formula = f"√(({squares} − {len(voltages)}×{u0:g}²) / ({len(voltages)}×{current:g}²))"
    elif row.has("z_ohm"):
        z_ohm, row.formula = row["z_ohm"], f"{row['z_ohm']:g}"
    else:
        z_ohm, row.formula = row["u_v"] / current, f"({row['u_v']:g} / {current:g})"

    if row.equation and not z_ohm > 0:
        row.findings.add(
            UNCHECKED, "6.2.1.4", _("U0 outweighs the test voltages, so they give no impedance.")
        )
        return False
    others = [row["z_ohm"], math.nan if row.equation else row["u_v"] / current]
    if spread_percent([z_ohm, *(z for z in others if not math.isnan(z))]) > TOLERANCE_PERCENT:
        row.findings.unusable(_("z_ohm does not agree with the voltage and current in the same row."))
        return False
    if u0 > 0 and not row.equation:
        row.findings.add(
            CAUTION, "6.2.1.4", _("U0 is not removed from a single voltage. Give u1_v and u2_v.")
        )
    row.measured_ohm = z_ohm
    return True


def _check_supply(row: Reading) -> None:
    if row.kind == DC:
        return
    if row.kind == TOWER:
        least_a, clause = _LOOP if row.method == LOOP else _TOWER
    elif row.equation == 5:
        least_a, clause = _INCREMENT
    else:
        least_a, clause = _POWER_FREQUENCY if row.equation or row["freq_hz"] == 50 else _OFF_FREQUENCY
    if row["i_a"] < least_a:
        message = _(
            "The test current, {current:g} A, is under {least:g} A.", current=row["i_a"], least=least_a
        )
        row.findings.add(CAUTION, clause, message)
    if row["freq_hz"] < _FREQUENCIES_HZ[0] or row["freq_hz"] > _FREQUENCIES_HZ[1]:
        message = _("The test frequency, {frequency:g} Hz, is outside 40 to 60 Hz.", frequency=row["freq_hz"])
        row.findings.add(CAUTION, "7.1" if row.kind == TOWER else "6.1.1.1", message)
    if row.measured_ohm:
        signal_v = row["u_v"] if row.has("u_v") else row.measured_ohm * row["i_a"]
        check_signal(row.findings, signal_v, row["noise_v"], row["min_snr"], row["voltage_kv"])


def _apply_positions(row: Reading) -> bool:
    """Where the electrodes really went overrides the distances that were typed (B.2)."""
    azimuths = []
    edge_m = row["edge_m"] if row.has("edge_m") else 0.0 if row.kind == TOWER else row["diagonal_m"] / 2
    for role, from_edge in zip("cp", rules.runs_from_edge(row.kind, row.method or "")):
        if not (row.has(f"{role}_lon") or row.has(f"{role}_lat")):
            continue
        azimuth, length_m = inverse([row["g_lon"], row["g_lat"]], [row[f"{role}_lon"], row[f"{role}_lat"]])
        if not 0 < length_m < _FARTHEST_M:
            row.findings.unusable(
                _(
                    "The positions of G and {role} are incomplete, the same, or over 200 km apart.",
                    role=role.upper(),
                )
            )
            return False
        row.values[f"d_{role}g_m"] = max(float(length_m) - (edge_m if from_edge else 0), 0.0)
        row.findings.note(_("The distance to {role} comes from its GPS position.", role=role.upper()))
        azimuths.append(azimuth)
    if len(azimuths) == 2:
        row.values["theta_deg"] = abs(float(turn(*azimuths)))
    return True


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

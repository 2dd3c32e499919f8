"""Reading an impedance record: each row's value (eq. 3 to 5), its supply and its layout."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np
import pandas as pd

from ....log import Log
from ....messages import _
from ....tables import cells
from ....verdicts import UNCHECKED
from ...bearings import turn
from ...layout_checks import (
    check_angle,
    check_current_lead,
    check_dc_potential_lead,
    check_potential_lead,
    too_close,
)
from ...records.readings import Readings, fill_within, groups
from ...records.validity import check_signal, check_test_current, disagree, noise_column, noise_ratios
from ...settings import ImpedanceSettings
from ...standard import formulas
from ...standard.methods import (
    CORRECTED_BY_EQ_2,
    DC,
    FALL,
    GRID,
    KINDS,
    LOOP,
    REVERSE,
    STRAIGHT,
    THREE_ELECTRODE,
    TOWER,
    TRIANGLE,
    clause_of,
)
from ...standard.thresholds import (
    FREQUENCIES_HZ,
    INCREMENT_A,
    LEAST_INSULATION_KOHM,
    LOOP_A,
    MOST_CURRENT_LOOP_OHM,
    MOST_POTENTIAL_LOOP_OHM,
    OFF_FREQUENCY_A,
    POWER_FREQUENCY_A,
    TOLERANCE_PERCENT,
    TOWER_A,
    TRIANGLE_THETA_DEG,
)
from ...verdicts import CAUTION
from .corrections import correct, doubt_missing_seasons
from .methods import IN_LINE_DEG, by_geometry, named_methods
from .positions import apply_positions, position_columns, shared_positions
from .reading import Reading
from .remarks import doubt_remarks
from .split_factors import K_RANGE_PERCENT, measured_factors

_KIND_ALIASES = {GRID: "substation 地网 变电站", TOWER: "turbine windturbine 杆塔 风机", DC: "接地极"}
_USUAL_THETA_DEG = {REVERSE: 180.0, TRIANGLE: TRIANGLE_THETA_DEG}

_MAINS_HZ, _MAINS_BAND_HZ = 50.0, 0.5
_TWO_FREQUENCIES = re.compile(r"(\d+(?:\.\d+)?) ?(?:Hz)? ?[/、] ?(\d+(?:\.\d+)?) ?(?:Hz)?", re.IGNORECASE)
_LOOPS = ("c_insulation_kohm", "p_insulation_kohm", "c_loop_ohm", "p_loop_ohm")

# LineSite's figures for readings that were written in the wrong unit.
_MOST_AT_A_TOWER_A = 50.0
_LEAST_OHM = {GRID: 0.005, TOWER: 0.05, DC: 0.001}
_SEASON_FACTORS = (0.1, 10.0)


def read_rows(
    readings: Readings, settings: ImpedanceSettings, split_factors: pd.DataFrame | None, log: Log
) -> list[Reading]:
    readings.require_any("z_ohm", "u_v", "u1_v", "ua_v", "converted_ohm")
    kinds = readings.keys("kind", KINDS, _KIND_ALIASES)
    site_kinds = {site: kind for site, kind in zip(readings.sites, kinds) if kind and site}
    methods, columns = _columns(readings, settings)
    factors = measured_factors(split_factors, readings.sites, log)
    reversed_at = {site for site, u2_v in zip(readings.sites, columns["u2_v"]) if not math.isnan(u2_v)}
    legs = [" ".join(filter(None, names)) for names in zip(readings.text("leg"), readings.text("part"))]
    readings.question_the_rest("Ω", "V", "A", "Hz", "%")
    rows = []
    for at, (site, method, kind) in enumerate(zip(readings.sites, methods, kinds)):
        stated = kind or site_kinds.get(site)
        kind = TOWER if method == LOOP else stated or settings.kind
        findings = readings.findings(at, clause_of(kind, method))
        values = {name: column[at] for name, column in columns.items()}
        row = Reading(at, kind, method, values, findings, legs[at])
        if not findings.is_unchecked and _measure(row, readings, site in reversed_at):
            _check_supply(row)
            _check_loops(row)
            if readings.rows[at] in readings.lacking_parts:
                findings.add(CAUTION, "", _("A leg has no reading. If there is no such leg, write a dash."))
            if method == LOOP and stated in (GRID, DC):
                findings.add(UNCHECKED, "7.3.1", _("The loop method is for the towers of a line only."))
            if method == LOOP or (apply_positions(row) and _check_geometry(row, readings)):
                correct(row, settings, factors.get(site))
                doubt_remarks(row, readings)
        rows.append(row)
    doubt_missing_seasons(rows)
    return rows


def _columns(readings: Readings, settings: ImpedanceSettings) -> tuple[list[str], dict[str, list[float]]]:
    """Each row's method, and its numbers with what the site's other rows supply."""
    columns = {name: readings.positive(name) for name in ("i_a", "d_cg_m")}
    columns["freq_hz"] = readings.positive("freq_hz", prepare=_outer_frequency)
    columns["converted_ohm"] = readings.of_own_part("converted_ohm")
    for name in ("d_pg_m", "u0_v", "u1_v", "u2_v", "ua_v", "ub_v", "uc_v", "edge_m", *_LOOPS):
        columns[name] = readings.positive(name, zero_too=True)
    columns["theta_deg"] = np.abs(turn(0, readings.within("theta_deg", -360, 360)))
    columns |= position_columns(readings)

    methods = named_methods(readings, settings.method)
    tests = groups(zip(readings.sites, methods)).values()
    for name in ("d_cg_m", "theta_deg", "edge_m", "freq_hz"):
        columns[name] = fill_within(tests, columns[name])
    methods = by_geometry(readings.sites, methods, columns, settings.method)
    in_traverse = np.array([method == FALL for method in methods])
    columns |= {name: readings.positive(name, zero_too=in_traverse) for name in ("z_ohm", "u_v", "d_pg_m")}
    tests = groups(zip(readings.sites, methods)).values()
    p_stays = (test for test in tests if methods[test[0]] not in (STRAIGHT, FALL))
    columns["d_pg_m"] = fill_within(p_stays, columns["d_pg_m"])
    columns |= shared_positions(readings.sites, methods, columns)
    columns |= {name: readings.shared(readings.positive(name)) for name in ("diagonal_m", "voltage_kv")}

    for name in ("limit_ohm", "previous_ohm", "converted_ohm"):
        readings.require_unit_beside(name, "z_ohm")
    for name, values, default in (
        ("limit_ohm", readings.positive("limit_ohm"), settings.limit_ohm),
        ("previous_ohm", readings.positive("previous_ohm"), None),
        ("k_percent", readings.within("k_percent", *K_RANGE_PERCENT), settings.k_percent),
        ("season_factor", readings.within("season_factor", *_SEASON_FACTORS), None),
    ):
        columns[name] = readings.site_values(name, values, default, parts=methods)
    columns["noise_v"] = noise_column(readings, "noise_v", methods)
    columns["min_snr"] = noise_ratios(readings)
    return methods, {name: values.tolist() for name, values in columns.items()}


def _outer_frequency(cell: Any) -> Any:
    """A meter may test on both sides of 50 Hz. The frequency that is further off is the one to check.

    >>> _outer_frequency("45/55"), _outer_frequency("47 Hz、65 Hz"), _outer_frequency("50/60")
    ('45', '65', '50/60')
    """
    pair = _TWO_FREQUENCIES.fullmatch(cells.plain(cell)) if isinstance(cell, str) else None
    if pair and float(pair[1]) < _MAINS_HZ < float(pair[2]):
        return max(pair.groups(), key=lambda hz: abs(float(hz) - _MAINS_HZ))
    return cell


def _measure(row: Reading, readings: Readings, site_reverses: bool) -> bool:
    """Z′, from whichever set of columns the row fills."""
    row.equation, names = _source(row, site_reverses)
    if not names:
        row.values["z_ohm"] = row["converted_ohm"] / float(np.fmax(row["season_factor"], 1))
    if readings.lacks(row.findings, row.at, **{name: row[name] for name in names}):
        return False
    u0, current = row["u0_v"], row["i_a"]
    if row.equation == 5:
        z_ohm = _by_increment(row, readings.has("u2_v"))
    elif row.equation:
        z_ohm = _by_reversal(row, [row[name] for name in names[:-2]])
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
        row.findings.unusable(_("The impedance does not agree with the voltage and current in its row."))
        return False
    if u0 > 0 and not row.equation:
        row.findings.add(CAUTION, "6.2.1.4", _("U0 is not removed from a single voltage. Give U1 and U2."))
    if z_ohm < _LEAST_OHM[row.kind] and row.method != FALL:
        row.findings.unusable(
            _("{z:.3g} Ω is too low to be credible. Check the units and the leads.", z=z_ohm)
        )
    row.measured_ohm = z_ohm
    return True


def _source(row: Reading, site_reverses: bool) -> tuple[int | None, list[str]]:
    """The equation for Z′, if any, and the columns that it needs: none, for a converted value alone."""
    if any(row.has(name) for name in ("ua_v", "ub_v", "uc_v")):
        return 4, ["ua_v", "ub_v", "uc_v", "u0_v", "i_a"]
    if row.has("u2_v") or (row.has("u1_v") and site_reverses):
        return 3, ["u1_v", "u2_v", "u0_v", "i_a"]
    if row.has("u1_v"):
        return 5, ["u1_v", "u0_v", "i_a"]
    if row.has("u_v") and not row.has("z_ohm"):
        return None, ["u_v", "i_a"]
    return None, [] if row.has("converted_ohm") and not row.has("z_ohm") else ["z_ohm"]


def _by_increment(row: Reading, table_has_u2: bool) -> float:
    u0, u1, current = row["u0_v"], row["u1_v"], row["i_a"]
    row.formula = f"(({u1:g} − {u0:g}) / {current:g})"
    row.findings.note(_("U1 and U0 without U2 are read as the increment method, eq. 5."))
    if table_has_u2:
        message = _("U2 is empty. Fill it in, or for the increment method remove that column.")
        row.findings.add(CAUTION, "6.2.1.4", message)
    return formulas.increment_ohm(u1, u0, current)


def _by_reversal(row: Reading, voltages: list[float]) -> float:
    u0, current, squares = row["u0_v"], row["i_a"], " + ".join(f"{u:g}²" for u in voltages)
    row.formula = f"√(({squares} − {len(voltages)}×{u0:g}²) / ({len(voltages)}×{current:g}²))"
    # One stray phasor, added to signals of one size, cannot set them further apart than twice its own.
    if max(voltages) - min(voltages) > 2 * u0 + TOLERANCE_PERCENT / 100 * max(voltages):
        message = _("The test voltages differ by more than 2 U0, which a steady stray current cannot cause.")
        row.findings.add(CAUTION, "6.2.1.4", message)
    return formulas.reversal_ohm(voltages, u0, current)


def _check_supply(row: Reading) -> None:
    if row.kind == DC:
        return
    at_mains = abs(row["freq_hz"] - _MAINS_HZ) < _MAINS_BAND_HZ
    if row.kind == TOWER:
        least_a, clause = LOOP_A if row.method == LOOP else TOWER_A, "7.1"
    elif row.equation == 5:
        least_a, clause = INCREMENT_A, "6.2.1.4"
    elif row.equation or at_mains:
        least_a, clause = POWER_FREQUENCY_A, "6.1.1.2"
    else:
        least_a, clause = OFF_FREQUENCY_A, "6.1.1.1"
    most = {"most_a": _MOST_AT_A_TOWER_A} if row.kind == TOWER and not (row.equation or at_mains) else {}
    check_test_current(row.findings, row["i_a"], least_a, clause, **most)
    if row["freq_hz"] < FREQUENCIES_HZ[0] or row["freq_hz"] > FREQUENCIES_HZ[1]:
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


def _check_loops(row: Reading) -> None:
    """The leads' insulation, and the impedance of the two test loops (B.4)."""
    insulation_kohm = float(np.fmin(row["c_insulation_kohm"], row["p_insulation_kohm"]))
    if insulation_kohm <= LEAST_INSULATION_KOHM:
        message = _(
            "A lead's insulation is {found:g} kΩ, and must be above 10 kΩ. Look for damage along it.",
            found=insulation_kohm,
        )
        row.findings.add(UNCHECKED, "B.4 a)", message)
    if row["c_loop_ohm"] > MOST_CURRENT_LOOP_OHM:
        message = _(
            "The current loop has {found:g} Ω, above the usual 50 Ω. Look for a break, or improve C.",
            found=row["c_loop_ohm"],
        )
        row.findings.add(CAUTION, "B.4 c)", message)
    if row["p_loop_ohm"] >= MOST_POTENTIAL_LOOP_OHM:
        message = _(
            "The potential loop has {found:g} Ω, not under the usual 2 kΩ. Look for a break, or reset P.",
            found=row["p_loop_ohm"],
        )
        row.findings.add(CAUTION, "B.4 c)", message)


def _check_geometry(row: Reading, readings: Readings) -> bool:
    """Whether the layout allows a result at all. A layout that is not recorded allows no plain pass."""
    method, findings = row.method, row.findings
    if not row.has("theta_deg") and method in _USUAL_THETA_DEG:
        row.values["theta_deg"] = _USUAL_THETA_DEG[method]
        findings.note(_("θ is not given, and is taken as {theta:g}°.", theta=row["theta_deg"]))
    diagonal_m, d_cg_m, d_pg_m, theta_deg = row.geometry
    if method == FALL and readings.lacks(findings, row.at, d_pg_m=d_pg_m):
        return False
    symbols = ("D", "d_CG", "d_PG", "θ")[: 3 if method == STRAIGHT else 4]
    if missing := [symbol for symbol, value in zip(symbols, row.geometry) if math.isnan(value)]:
        message = _(
            "The record does not give {symbols}, so the layout is not verified and the reading may be low.",
            symbols=", ".join(missing),
        )
        findings.add(CAUTION, findings.clause, message)
    if row.has("diagonal_m", "d_cg_m"):
        check_current_lead(findings, row.kind, diagonal_m, d_cg_m)
        if too_close(diagonal_m, d_cg_m):
            return False
    check_angle(findings, method, theta_deg)
    if method == STRAIGHT and theta_deg > IN_LINE_DEG:
        findings.add(CAUTION, "6.2.1.2.1", _("P is {theta:.0f}° off the line from G to C.", theta=theta_deg))
    if missing:
        return True
    if method == THREE_ELECTRODE:
        findings.add(
            CAUTION, findings.clause, _("The record does not tell how the electrodes were laid out.")
        )
    if method != STRAIGHT:
        check_potential_lead(findings, row.kind, method, d_cg_m, d_pg_m)
    if row.kind == DC and method not in (STRAIGHT, FALL):
        check_dc_potential_lead(findings, diagonal_m, d_pg_m)
    if method in CORRECTED_BY_EQ_2 and not formulas.eq_2_applies(*row.geometry):
        findings.unusable(_("P is too close to C or to G for eq. 2. Increase θ or d_PG."))
        return False
    return True

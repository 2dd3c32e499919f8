"""Evaluating ground impedance readings: each row corrected, and then each site's rows checked together."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ....log import DEFAULT_LOG, Log
from ....messages import _
from ....tables import repeats
from ... import outputs
from ...columns import IMPEDANCE_COLUMNS
from ...records.circumstances import day_of
from ...records.readings import Evaluation, Readings, Result, groups
from ...records.validity import disagree, require_positive, spread_percent
from ...settings import ImpedanceSettings
from ...soil.soil_table import Soils
from ...standard.methods import FALL, LOOP, TOWER
from ...standard.thresholds import RETEST_YEARS
from ...verdicts import CAUTION, Findings
from .layered_soil import correct_for_soil
from .measurement import MARKED_CHANGE_PERCENT, summarise
from .positions import source_of_positions
from .reading import Reading
from .rows import read_rows
from .towers import place_at_towers

_FREE = [column.name for column in IMPEDANCE_COLUMNS if column.name not in ("site", "leg", "part")]
"""The columns in which the readings of one test may differ."""


def evaluate_impedance(
    frame: pd.DataFrame,
    settings: ImpedanceSettings,
    crs: Any = None,
    log: Log = DEFAULT_LOG,
    *,
    split_factors: pd.DataFrame | None = None,
    towers: pd.DataFrame | None = None,
    soils: Soils | None = None,
    grids: pd.DataFrame | None = None,
) -> Evaluation:
    """Correct ground impedance readings (eq. 1 to 5), and judge each site's test by each method.

    `split_factors` is the summary of `evaluate_split`. `towers` places the records by their numbers.
    With `soils`, each result is also corrected for its soil, from its site in `grids` or else from D.
    """
    require_positive(K_PERCENT=settings.k_percent, LIMIT=settings.limit_ohm)
    readings = Readings(frame, IMPEDANCE_COLUMNS, crs, log)
    unrecorded = [] if towers is None else place_at_towers(readings, towers, log)
    rows = read_rows(readings, settings, split_factors, log)
    correct_for_soil(rows, readings.sites, soils, grids, log)
    tests = [
        [rows[at] for at in same]
        for same in groups((readings.sites[row.at], row.method) for row in rows).values()
    ]
    results, sites = [], []
    for test in tests:
        sites.append(_judge(test, readings, settings))
        log.progress(0.4 + 0.4 * len(sites) / len(tests))
    for site, positions in groups(readings.sites[result.at] for result in sites).items():
        _adopt([sites[at] for at in positions], is_one_site=bool(site))
    for test, (_at, summary, findings) in zip(tests, sites):
        for row in test:
            if row.is_usable:
                row.findings.include([findings])
            columns = _columns(row, summary) | {"row": readings.row_numbers[row.at]}
            results.append(Result(row.at, columns, row.findings))
        findings.include(row.findings for row in test)
    readings.warn(sites)
    results.sort(key=lambda result: result.at)
    return Evaluation(
        readings.layer(outputs.IMPEDANCE, results, unrecorded),
        readings.layer(outputs.IMPEDANCE_SITES, sites, unrecorded),
    )


def _judge(test: list[Reading], readings: Readings, settings: ImpedanceSettings) -> Result:
    """One site by one method. Each leg and each day is judged, and the worst counts."""
    first, usable = test[0], [row for row in test if row.is_usable]
    findings = Findings(first.findings.clause)
    limit_ohm = float(np.fmin.reduce([row["limit_ohm"] for row in test]))
    days = [None if first.method == FALL else day_of(readings.dates[row.at]) for row in usable]
    parts = [[usable[at] for at in same] for same in groups(zip((row.leg for row in usable), days)).values()]
    worst, summary, count = first, dict[str, Any](), 0
    for part in parts:
        found = summarise(part, limit_ohm, _are_alike(part, readings, findings), findings)
        count += found["readings"]
        if found.get("corrected_ohm", 0) > summary.get("corrected_ohm", 0):
            worst, summary = max(part, key=lambda row: row.corrected_ohm), found
    if disagree(*(row["diagonal_m"] for row in test)):
        findings.add(CAUTION, "B.1", _("The site's rows give different diagonals D."))
    if parts[1:]:
        which = worst.leg or str(day_of(readings.dates[worst.at]) or "—")
        findings.note(_("The highest of {count} results counts: {which}.", count=len(parts), which=which))
    if settings.limit_ohm and settings.limit_ohm < round(summary.get("corrected_ohm", 0), 9) <= limit_ohm:
        message = _(
            "The result is within the record's limit, but above the {limit:g} Ω set for this run.",
            limit=settings.limit_ohm,
        )
        findings.add(CAUTION, "4.4", message)
    due = None if first.kind == TOWER else readings.next_test(worst.at, RETEST_YEARS)
    return Result(worst.at, summary | _circumstances(worst) | {"readings": count, "next_test": due}, findings)


def _are_alike(rows: Sequence[Reading], readings: Readings, findings: Findings) -> bool:
    """Whether nothing that was left unread tells these rows apart, so that they may be averaged."""
    if len(rows) == 1 or len(repeats.series(readings, [row.at for row in rows], free=_FREE)) == 1:
        return True
    if not readings.sites[rows[0].at]:
        findings.add(
            CAUTION, "", _("The rows name no site, and may belong to several. Name each row's site.")
        )
    return False


def _adopt(tests: Sequence[Result], is_one_site: bool) -> None:
    """The site's one value is its highest by three electrodes, which verify a loop reading (7.1)."""
    tests = [test for test in tests if "corrected_ohm" in test.columns]
    deciding = [test for test in tests if test.columns["method"] != LOOP] or tests
    if not tests:
        return
    values = [test.columns["corrected_ohm"] for test in deciding]
    adopted_ohm, spread = max(values), spread_percent(values)
    deciding[values.index(adopted_ohm)].columns["adopted_ohm"] = adopted_ohm
    for test in deciding if is_one_site and spread > MARKED_CHANGE_PERCENT else ():
        message = _("The site's methods give results that differ by {spread:.0f} %.", spread=spread)
        test.findings.add(CAUTION, "6.5", message)
    for test in tests:
        if test.columns["corrected_ohm"] <= test.columns["limit_ohm"] < round(adopted_ohm, 9):
            message = _("By another method the site has {z:.4g} Ω, above the limit.", z=adopted_ohm)
            test.findings.add(CAUTION, "4.4", message)


def _circumstances(row: Reading) -> dict[str, Any]:
    numbers = {name: row[name] for name in ("k_percent", "season_factor", "freq_hz")}
    return numbers | {"method": row.method, "positions": source_of_positions(row)}


def _columns(row: Reading, summary: dict[str, Any]) -> dict[str, Any]:
    return {
        **_circumstances(row),
        **{name: row[name] for name in ("diagonal_m", "d_cg_m", "d_pg_m", "theta_deg")},
        **{
            name: getattr(row, name)
            for name in ("measured_ohm", "divisor", "corrected_ohm", "soil_corrected_ohm", "expected_ohm")
        },
        **{field.name: summary.get(field.name) for field in outputs.PLATEAU},
        "leg": row.leg or None,
        "limit_ohm": summary.get("limit_ohm"),
        "site_ohm": summary.get("corrected_ohm"),
        "formula": row.formula if row.is_usable else None,
    }

"""Figures in a record's titles, remarks and cover that would fail a row if they were applied."""

from __future__ import annotations

import math

from ....messages import _
from ...records import wording
from ...records.readings import Readings
from ...standard.methods import GRID
from .reading import Doubt, Reading

_BONDS = "导通|过渡|接触|continuity|contact"


def doubt_remarks(row: Reading, readings: Readings) -> None:
    for remark in readings.remarks(row.at):
        for factor in wording.bare_numbers(remark).factors:
            _doubt_factor(row, factor, remark)
    # A cover may list the seasonal factors of all soils, and so yields to the row's own.
    has_season = row.has("season_factor") or row.has("converted_ohm")
    for factor, line in readings.cover.factors.items():
        if factor < 1 or not has_season:
            _doubt_factor(row, factor, line)
    if objection := readings.against_other_limits(row.at, row.corrected_ohm, row["limit_ohm"], "Ω", _BONDS):
        row.doubts.append(Doubt(math.inf, "", objection))
    for remark in readings.own_remarks[row.at]:
        for ohm in wording.bare_numbers(remark).readings:
            message = _(
                "The record says “{words}”. If that is a reading, it is above the limit.", words=remark[:60]
            )
            row.doubts.append(Doubt(ohm, "", message))


def _doubt_factor(row: Reading, factor: float, remark: str) -> None:
    """A bare 1.6 may be a seasonal factor, and 0.6 a grid's K, under any name."""
    if factor > 1:
        rise = factor / (row["season_factor"] if row.has("season_factor") else 1)
    else:
        rise = row["k_percent"] / 100 / factor if factor and row.kind == GRID else 1
    message = _(
        "The record says “{words}”. If {factor} is a factor to apply, the result is above the limit.",
        words=remark[:60],
        factor=f"{factor:g}",
    )
    row.doubts.append(Doubt(row.corrected_ohm * rise, "", message))

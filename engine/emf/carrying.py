"""Crews write an item once for a run of rows, so a blank takes the value above it."""

from __future__ import annotations

import math

from ..messages import _
from .readings import Reading


def carry_down(readings: list[Reading]) -> None:
    for above, reading in zip(readings, readings[1:]):
        _carry_place(above, reading)
        if math.isnan(reading.humidity_pct) and _may_take("humidity_pct", above, reading):
            reading.humidity_pct = above.humidity_pct
            if not math.isnan(above.humidity_pct):
                reading.notes.append(_("The humidity was taken from a row above."))
        if reading.calibration_due is None and _may_take("calibration_due", above, reading):
            reading.calibration_due = above.calibration_due


def _carry_place(above: Reading, reading: Reading) -> None:
    """A row that repeats a point's name and says no more of its place is at that point."""
    if reading.point != above.point:
        return
    if reading.point and reading.says_no_place and reading.span in (None, above.span):
        for name in ("span", "along_m", "across", "where", "position"):
            setattr(reading, name, getattr(above, name))
    if math.isnan(reading.probe_height_m) and reading.spot == above.spot:
        reading.probe_height_m = above.probe_height_m


def _may_take(name: str, above: Reading, reading: Reading) -> bool:
    """An entry that cannot be read still holds for the rows below, which cannot pass either."""
    if name in above.unreadable and name not in reading.unreadable:
        row = reading.unreadable[name] = above.unreadable[name]
        reading.problems.append(
            _("The last entry of {name}, in row {row}, cannot be read.", name=name, row=row)
        )
    return name not in reading.unreadable

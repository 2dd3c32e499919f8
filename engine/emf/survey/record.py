"""What clause 6 asks to be recorded beside the readings, and the fields at rated load that follow from it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import cache, reduce
from typing import Any

from ...messages import Message, _, listing
from ...tables import cells
from ...tables.cells import units
from ..outputs import HUMIDITY, RECORD
from ..standard import method
from ..standard.limits import B_FIELD, E_FIELD, QUANTITIES
from ..verdicts import ATTENUATION, FENCE, LINE
from .points import Point

RATED = {E_FIELD: "e_rated_kv_m", B_FIELD: "b_rated_ut"}
_DRIVES = {E_FIELD: ("voltage_kv", "kV"), B_FIELD: ("current_a", "A")}
"""What each field is proportional to."""
_LABELS = {item.name: item.label for item in (*RECORD, HUMIDITY)}
_ASKED = {
    LINE: method.RECORDED_OF_LINES,
    **dict.fromkeys((FENCE, ATTENUATION), method.RECORDED_OF_SUBSTATIONS),
}
_FIGURES = re.compile(r"(\d+(?:\.\d+)?)(?:\s*[-~/至、]\s*(?=\d)|\s*([a-zA-Z]+|千?[伏安]|$))")


def record_of(points: list[Point]) -> dict[str, Any]:
    """The columns of `RECORD` and the conditions, for one point or for a whole transect."""
    readings = [reading for point in points for reading in point.readings]
    conditions = [reading.conditions for reading in readings]
    texts = {item.name: [each.record[item.name] for each in conditions] for item in RECORD}
    due = min(filter(None, (each.calibration_due for each in conditions)), default=None)
    return {name: listing(dict.fromkeys(filter(None, own)), 3) or None for name, own in texts.items()} | {
        "humidity_pct": max((c.humidity_pct for c in conditions if c.humidity_pct >= 0), default=None),
        "calibration_due": due and due.isoformat(),
    }


def unrecorded(row: dict[str, Any]) -> Iterator[Message]:
    """A sentence that names the missing items. A point's name, position or site says where it was."""
    has_place = any(row.get(name) for name in ("site", "position", "lon"))
    asked = (*method.RECORDED_ALWAYS, *_ASKED.get(row["kind"], method.RECORDED_OF_SOURCES))
    if missing := tuple(name for name in asked if row[name] is None and not (name == "place" and has_place)):
        yield _naming(missing)


@cache
def _naming(missing: tuple[str, ...]) -> Message:
    items = reduce(lambda a, b: _("{items}, {item}", items=a, item=b), map(_LABELS.__getitem__, missing))
    return _("Not recorded, though clause 6 asks for it: {items}.", items=items)


def at_rated_load(row: dict[str, Any], rated: dict[str, float]) -> Iterator[Message]:
    """Fill in E at the rated voltage and B at the rated current, and say if either is above its limit.

    `rated` stands in where the sheet gives none. Of a range of operating values the lowest counts.
    """
    for name, (drive, unit) in _DRIVES.items():
        if row[f"rated_{drive}"] is None and rated[drive] > 0:
            row[f"rated_{drive}"] = f"{rated[drive]:g}"
        full, operating = max(_figures(row[f"rated_{drive}"], unit)), min(_figures(row[drive], unit))
        if name not in row or not (full > 0 and operating > 0):
            continue
        scaled = row[RATED[name]] = float(f"{row[name] * full / operating:.6g}")
        symbol, field_unit = QUANTITIES[name][:2]
        if row[name] <= row[name.replace("_", "_limit_", 1)] < scaled:
            yield _(
                "Scaled to rated load, {symbol} would be {value:.4g} {unit}, which is above the limit.",
                symbol=symbol,
                value=scaled,
                unit=field_unit,
            )


@cache
def _figures(text: str | None, unit: str) -> tuple[float, ...]:
    """The figures in a unit, or with none; a lone NaN if there are none.

    >>> _figures("0.31～0.42 kA", "A"), _figures("2回: 1,200", "A"), _figures("520kV 300A", "kV")
    ((310.0, 420.0), (1200.0,), (520.0,))
    """
    found: list[float] = []
    run: list[float] = []
    for match in _FIGURES.finditer(
        re.sub(r"(?<=\d),(?=\d{3}(?!\d))", "", cells.plain(text or "")).replace(",", "/")
    ):
        run.append(float(match[1]))
        if match[2] is not None:
            factor = units.factor(match[2] or unit, unit)
            found, run = found + [factor * number for number in run if factor], []
    return tuple(found) or (math.nan,)

"""The verdict on one point, from all that was read there."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date
from statistics import fmean
from typing import Any

import shapely.geometry

from ...messages import _, listing
from ...verdicts import FAIL, UNCHECKED
from ..findings import Finding, conclusion, remark
from ..land_uses import LandUses
from ..settings import STEADY_SHARE
from ..standard import method
from ..standard.limits import E_FIELD, QUANTITIES, Limits
from ..verdicts import ATTENUATION, INVALID, REFERENCE_ONLY
from . import record
from .land_use import land_use_at
from .points import Point
from .sheet.conditions import Conditions
from .sheet.values import Value

_WARNING_SIGNS = _(
    "E is above the limit for the public. The limit for farmland and roads requires warning and "
    "protection signs here (GB 8702)."
)
_SETTING = ("span", "along_m", "offset_m", "kind", "site", "transect", "outer_phase_m")


@dataclass(frozen=True)
class Judge:
    """`surveyed` names the fields that the sheet has values of. `rated` has the voltage and the current."""

    limits: Limits
    surveyed: Collection[str]
    rated: dict[str, float]
    lines_are_known: bool
    land_uses: LandUses | None

    def row(self, point: Point) -> dict[str, Any]:
        """The point's row of `SURVEY`, with the point itself as its `source`."""
        row, land_use = _described(point), land_use_at(point, self.lines_are_known, self.land_uses)
        row |= {"land_use": land_use.key, "warning_sign": 0}
        findings, formulas = [], []
        for name in QUANTITIES:
            limit = self.limits.of(name, land_use.key)
            if stated := [reading.limits[name] for reading in point.readings if name in reading.limits]:
                limit = min(limit, *stated)
                findings.append(_own_limit(name, limit))
            row[name.replace("_", "_limit_", 1)] = limit
            if values := point.values[name]:
                mean = row[name] = point.mean(name)
                findings += (
                    *_against_limit(name, mean, values, limit),
                    *_averaging(name, mean, values, limit),
                )
                formulas.append(_formula(name, point, limit))
        needs_more = row.get(E_FIELD, 0) > self.limits.of(E_FIELD)
        if land_use.note:
            is_open = needs_more and land_use.is_doubtful
            findings.append(Finding(UNCHECKED, "", land_use.note) if is_open else remark(land_use.note))
        if needs_more and row[E_FIELD] <= row["e_limit_kv_m"]:
            row["warning_sign"] = 1
            findings.append(remark(_WARNING_SIGNS))
        findings += (*_missing(point, self.surveyed), *_circumstances(point))
        findings += map(remark, (*record.at_rated_load(row, self.rated), *record.unrecorded(row)))
        return row | {"formula": "; ".join(formulas)} | conclusion(findings, self.limits.clause)


def _described(point: Point) -> dict[str, Any]:
    first, (lon, lat) = point.readings[0], point.place.position or (None, None)
    return {name: getattr(point.place, name) for name in _SETTING} | {
        "point": first.point or f"#{first.row}",
        "lon": lon,
        "lat": lat,
        "geometry": point.place.position and shapely.geometry.Point(lon, lat),
        "source": point,
        "position": first.where.text,
        "reading_case": point.case or None,
        "readings": max(map(len, point.values.values())),
        "probe_height_m": first.probe_height_m,
        "rows": listing(dict.fromkeys(reading.row for reading in point.readings)),
        **record.record_of([point]),
    }


def _own_limit(name: str, limit: float) -> Finding:
    symbol, unit, _label = QUANTITIES[name]
    return remark(
        _(
            "The sheet's own limit of {limit:g} {unit} for {symbol} is stricter, and applies.",
            limit=limit,
            unit=unit,
            symbol=symbol,
        )
    )


def _against_limit(name: str, mean: float, values: list[Value], limit: float) -> Iterator[Finding]:
    symbol, unit, _label = QUANTITIES[name]
    bounds = {value.bound for value in values}
    if mean > limit:
        surely = fmean(0 if value.bound == "<" else value.number for value in values) > limit
        note = _("{symbol} is above the limit of {limit:g} {unit}.", symbol=symbol, limit=limit, unit=unit)
        coarse = _("The detection limit of {symbol} is too high to judge it.", symbol=symbol)
        yield Finding(FAIL, "", note) if surely else Finding(UNCHECKED, "DL/T 988 4", coarse)
    if "<" in bounds:
        yield remark(
            _("A reading of {symbol} is below the detection limit, and counts as that limit.", symbol=symbol)
        )
    if ">" in bounds:
        note = _(
            "A reading of {symbol} is above the meter's range, so the field is higher than shown.",
            symbol=symbol,
        )
        yield Finding(UNCHECKED, "DL/T 988 4", note)


def _averaging(name: str, mean: float, values: list[Value], limit: float) -> Iterator[Finding]:
    """Only five steady readings can outweigh one that is above the limit."""
    symbol, numbers = QUANTITIES[name].symbol, sorted(value.number for value in values)
    if len(numbers) not in (1, method.READINGS_AVERAGED):
        note = _(
            "{symbol} is the mean of {count} readings; clause 6 asks for five.",
            symbol=symbol,
            count=len(numbers),
        )
        yield remark(note)
    if not mean <= limit < numbers[-1]:
        return
    if max(numbers[-1] - mean, mean - numbers[0]) > STEADY_SHARE * mean * (1 + 1e-9):
        note = _(
            "A reading of {symbol} is above the limit, and the readings lie more than 20 % from their mean.",
            symbol=symbol,
        )
        yield Finding(UNCHECKED, "DL/T 988 6", note)
    elif (
        len(numbers) < method.READINGS_AVERAGED or fmean(numbers[-method.READINGS_AVERAGED :]) > limit + 1e-9
    ):
        note = _(
            "A reading of {symbol} is above the limit, and only the mean of five readings, a minute apart, "
            "can outweigh it.",
            symbol=symbol,
        )
        yield Finding(UNCHECKED, "DL/T 988 6", note)


def _formula(name: str, point: Point, limit: float) -> str:
    (symbol, unit, _label), mean, values = QUANTITIES[name], point.mean(name), point.values[name]
    working = (
        f"({' + '.join(f'{value.number:.6g}' for value in values)})/{len(values)} = " if values[1:] else ""
    )
    if terms := point.terms.get(name):
        working = f"√({' + '.join(f'{term:.6g}²' for term in terms)}) = "
    return f"{symbol} = {working}{mean:.6g} {unit} {'>' if mean > limit else '≤'} {limit:g} {unit}"


def _missing(point: Point, surveyed: Collection[str]) -> Iterator[Finding]:
    """A survey may be of one field alone, and so may an attenuation transect. A gap elsewhere is a gap."""
    if not any(point.values.values()):
        rows = listing(reading.row for reading in point.readings)
        yield Finding(UNCHECKED, "DL/T 988 6", _("Row {row} has no reading.", row=rows))
        return
    for name in (name for name, own in point.values.items() if not own):
        note = _("There is no reading of {symbol}, so it was not judged.", symbol=QUANTITIES[name].symbol)
        is_in_the_row = any(name in reading.fields_of_row for reading in point.readings)
        is_gap = name in surveyed and point.place.kind != ATTENUATION and not is_in_the_row
        yield Finding(UNCHECKED, "DL/T 988 6", note) if is_gap else remark(note)


def _circumstances(point: Point) -> Iterator[Finding]:
    """Of a reading's place, its conditions, and what was assumed or could not be read."""
    place = point.place
    doubts = [*point.doubts, *(d for reading in point.readings for d in (*reading.problems, *reading.doubts))]
    for doubt in doubts if place.position else (*place.complaints, *doubts):
        yield Finding(UNCHECKED, "DL/T 988 6", doubt)
    yield from map(remark, (*place.complaints, *place.notes))
    for reading in point.readings:
        yield from _conditions(reading.conditions, reading.probe_height_m)
        yield from map(remark, reading.notes)
        if reading.remarks:
            yield remark(_("The crew notes: “{text}”.", text=reading.remarks))


def _conditions(conditions: Conditions, probe_height_m: float) -> Iterator[Finding]:
    yield from _calibration(conditions)
    if conditions.humidity_pct > method.HIGHEST_HUMIDITY_PCT:
        note = _("The humidity of {humidity:g} % is above 80 %.", humidity=conditions.humidity_pct)
        yield Finding(INVALID, "DL/T 988 5.1.3", note)
    if conditions.perturbed:
        yield Finding(
            REFERENCE_ONLY, "DL/T 988 5.6", _("The field is perturbed, so the reading is for reference only.")
        )
    low_m, high_m = method.PROBE_HEIGHTS_M
    if probe_height_m < low_m or probe_height_m > high_m:
        yield remark(
            _("The probe was {height:g} m high, outside the usual 1 m to 2 m (5.1.2).", height=probe_height_m)
        )


def _calibration(conditions: Conditions) -> Iterator[Finding]:
    due, measured = conditions.calibration_due, conditions.day
    if due is None:
        yield remark(_("The calibration's expiry is not recorded."))
    elif measured and measured > due:
        yield Finding(
            INVALID, "DL/T 988 4", _("The meter's calibration had expired on {due}.", due=due.isoformat())
        )
    elif not measured and due < date.today():
        note = _(
            "The calibration expired on {due}. Give the date of the reading, year first.", due=due.isoformat()
        )
        yield Finding(UNCHECKED, "DL/T 988 4", note)

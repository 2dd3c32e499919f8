"""The verdict on one point, from all the rows that were read there."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from datetime import date
from statistics import fmean
from typing import Any, NamedTuple

from ..messages import Message, _, listing
from ..verdicts import FAIL, PASS, UNCHECKED
from . import method
from .limits import B_FIELD, E_FIELD, FARMLAND, PUBLIC, QUANTITIES, Limits, land_use_of
from .places import Place
from .readings import Reading, Value
from .verdicts import ATTENUATION, AWAY_FROM_LINES, INVALID, REFERENCE_ONLY

SEVERITY = (INVALID, REFERENCE_ONLY, FAIL, UNCHECKED, PASS)
"""The first of these that any finding gives is the verdict."""


class Finding(NamedTuple):
    verdict: str
    clause: str
    note: Message | None = None


def remark(note: Message) -> Finding:
    return Finding(PASS, "", note)


def conclusion(
    findings: list[Finding], default_clause: str, severity: tuple[str, ...] = SEVERITY
) -> dict[str, Any]:
    """The `verdict`, `clause` and `note` of a row. The notes that decided it come first."""
    ordered = sorted(findings, key=lambda finding: severity.index(finding.verdict))
    worst = ordered[0] if ordered else Finding(PASS, "")
    notes = [finding.note for finding in ordered if finding.note]
    return {"verdict": worst.verdict, "clause": worst.clause or default_clause, "note": notes}


def judge(
    visits: list[list[Reading]], place: Place, surveyed: Collection[str], limits: Limits
) -> dict[str, Any]:
    """The measured columns and the verdict.

    A visit is a run of neighbouring rows. `surveyed` names the fields that the sheet has any values of.
    """
    readings = [reading for visit in visits for reading in visit]
    values = {name: _values(readings, name) for name in QUANTITIES}
    land_use, findings = _land_use(readings, place)
    row: dict[str, Any] = {
        "e_limit_kv_m": limits.of(E_FIELD, land_use),
        "b_limit_ut": limits.of(B_FIELD),
        "land_use": land_use,
        "readings": max(map(len, values.values())),
        "probe_height_m": readings[0].probe_height_m,
        "humidity_pct": max(
            (r.humidity_pct for r in readings if not math.isnan(r.humidity_pct)), default=None
        ),
        "rows": listing(reading.row for reading in readings),
    }
    formulas = []
    for name, own in values.items():
        if own:
            row[name] = float(f"{fmean(value.number for value in own):.10g}")
            findings += _against_limit(name, row[name], own, limits.of(name, land_use))
            findings += _hidden_by_the_mean(name, row[name], visits, limits.of(name, land_use))
            formulas.append(_formula(name, row[name], own, limits.of(name, land_use)))
    findings += _missing(values, surveyed, place, row["rows"])
    for reading in readings:
        findings += _conditions(reading)
    if place.position is None:  # Which limit applies, and to what, is not known.
        findings = [Finding(UNCHECKED, "DL/T 988 6", note) for note in place.complaints] + [
            remark(finding.note) for finding in findings if finding.note
        ]
    else:
        findings += map(remark, (*place.complaints, *place.notes))
    return row | {"formula": "; ".join(formulas)} | conclusion(findings, limits.clause)


def _values(readings: list[Reading], name: str) -> list[Value]:
    return [value for reading in readings for value in reading.values[name]]


def _land_use(readings: list[Reading], place: Place) -> tuple[str, list[Finding]]:
    """The higher limit needs every row that names a land use to allow it."""
    written = [reading.land_use for reading in readings if reading.land_use]
    if unknown := [text for text in written if land_use_of(text) is None]:
        return PUBLIC, [
            remark(_("The land use “{text}” is not known, so the public limit applies.", text=unknown[0]))
        ]
    if set(map(land_use_of, written)) != {FARMLAND}:
        return PUBLIC, []
    if place.kind in AWAY_FROM_LINES:
        return PUBLIC, [remark(_("The limit for farmland and roads holds only under a line."))]
    return FARMLAND, []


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
    if 1 < len(values) < method.READINGS_AVERAGED:
        yield remark(
            _(
                "{symbol} is the mean of {count} readings; clause 6 asks for five.",
                symbol=symbol,
                count=len(values),
            )
        )


def _hidden_by_the_mean(
    name: str, mean: float, visits: list[list[Reading]], limit: float
) -> Iterator[Finding]:
    """Rows that lie apart may be of the two sides of a line, or of two times. Five rounds are repeats."""
    if mean > limit or not 1 < len(visits) < method.READINGS_AVERAGED:
        return
    for visit in visits:
        if (own := _values(visit, name)) and fmean(value.number for value in own) > limit:
            note = _(
                "{symbol} is above the limit in row {row}, and within it only when averaged with rows "
                "elsewhere in the sheet. Put repeats together, and give other readings their own side or "
                "name.",
                symbol=QUANTITIES[name].symbol,
                row=listing(reading.row for reading in visit),
            )
            yield Finding(UNCHECKED, "DL/T 988 6", note)


def _formula(name: str, mean: float, values: list[Value], limit: float) -> str:
    symbol, unit, _label = QUANTITIES[name]
    terms = " + ".join(f"{value.number:.6g}" for value in values)
    average = f"({terms})/{len(values)} = " if len(values) > 1 else ""
    return f"{symbol} = {average}{mean:.6g} {unit} {'>' if mean > limit else '≤'} {limit:g} {unit}"


def _missing(
    values: dict[str, list[Value]], surveyed: Collection[str], place: Place, rows: str
) -> Iterator[Finding]:
    """A survey may be of one field alone, and so may an attenuation transect. A gap elsewhere is a gap."""
    if not any(values.values()):
        yield Finding(UNCHECKED, "DL/T 988 6", _("Row {row} has no reading.", row=rows))
        return
    for name in (name for name, own in values.items() if not own):
        note = _("There is no reading of {symbol}, so it was not judged.", symbol=QUANTITIES[name].symbol)
        is_gap = name in surveyed and place.kind != ATTENUATION
        yield Finding(UNCHECKED, "DL/T 988 6", note) if is_gap else remark(note)


def _conditions(reading: Reading) -> Iterator[Finding]:
    yield from (Finding(UNCHECKED, "DL/T 988 6", problem) for problem in reading.problems)
    yield from _calibration(reading)
    if reading.humidity_pct > method.HIGHEST_HUMIDITY_PCT:
        note = _("The humidity of {humidity:g} % is above 80 %.", humidity=reading.humidity_pct)
        yield Finding(INVALID, "DL/T 988 5.1.3", note)
    elif math.isnan(reading.humidity_pct):
        yield remark(_("The humidity is not recorded."))
    if reading.perturbed:
        yield Finding(
            REFERENCE_ONLY, "DL/T 988 5.6", _("The field is perturbed, so the reading is for reference only.")
        )
    low_m, high_m = method.PROBE_HEIGHTS_M
    if reading.probe_height_m < low_m or reading.probe_height_m > high_m:
        yield remark(
            _(
                "The probe was {height:g} m high, outside the usual 1 m to 2 m (5.1.2).",
                height=reading.probe_height_m,
            )
        )
    yield from map(remark, reading.notes)
    if reading.remarks:
        yield remark(_("The crew notes: “{text}”.", text=reading.remarks))


def _calibration(reading: Reading) -> Iterator[Finding]:
    due, measured = reading.calibration_due, reading.day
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

"""Readings gathered into points. Only repeats are averaged, and components get their resultant."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from statistics import fmean

from ...messages import Message, _
from ...tables.repeats import series
from ...tables.table import Table
from ..standard.limits import QUANTITIES
from .places import Place
from .sheet.readings import Reading
from .sheet.values import RESULTANT, WHOLE_SETS, Fields, Value, component

_SAID_BY_THE_PLACE = ("span", "along_m", "offset_m", "edge_offset_m", "side", "probe_height_m")
_OF_COMPONENTS = re.compile("分量|component", re.IGNORECASE)
_ROUNDING = 0.01
"""A stated resultant may fall short of its components' by this share."""


@dataclass
class Point:
    """What gets one verdict. `case` has the words that set it apart from other readings at its place.

    A calculated resultant has the means of its components in `terms`.
    """

    place: Place
    readings: list[Reading]
    case: str
    values: Fields
    component: str | None = None
    terms: dict[str, list[float]] = field(default_factory=dict)
    doubts: list[Message] = field(default_factory=list)

    def mean(self, name: str) -> float:
        return float(f"{fmean(value.number for value in self.values[name]):.10g}")


def gather(readings: list[Reading], places: Iterable[Place], table: Table) -> list[Point]:
    """In the order of the sheet."""
    spots: defaultdict[object, list[tuple[Reading, Place]]] = defaultdict(list)
    section = 0
    for reading, place in zip(readings, places):
        where = reading.where
        section += not (reading.fields_of_row or where.is_stated)  # A heading, such as “second floor”.
        is_known = place.position or ((reading.point or where.across) and not place.complaints)
        spot = where.across, where.text, replace(place, notes=(), complaints=())
        key = (
            reading.point,
            spot if is_known else reading.at,
            str(reading.probe_height_m),
            reading.conditions.day,
        )
        spots[section, key].append((reading, place))
    points = [point for own in spots.values() for point in _with_resultants(list(_points(own, table)))]
    return sorted(points, key=lambda point: (max if point.terms else min)(r.at for r in point.readings))


def _points(spot: list[tuple[Reading, Place]], table: Table) -> Iterator[Point]:
    """A row that has its repeats side by side is complete, and is averaged with no other."""
    by_row = defaultdict(list)
    for reading, _place in spot:
        by_row[reading.at].append(reading)
    for rows, label in series(table, list(by_row), (*QUANTITIES, *_SAID_BY_THE_PLACE), ("date", "time")):
        repeats = defaultdict(list)
        for reading in (reading for at in rows for reading in by_row[at]):
            is_complete = any(len(values) > 1 for values in reading.values.values())
            repeats[reading.case, reading.at if is_complete else None].append(reading)
        for (case, _row), own in repeats.items():
            asides = [
                t
                for h, t in own[0].asides.items()
                if _OF_COMPONENTS.search(h + t) and component(t)[0] and t not in label
            ]
            words = " ".join(filter(None, (label, *asides, case)))
            values = {name: [value for each in own for value in each.values[name]] for name in QUANTITIES}
            yield Point(spot[0][1], own, words, values, component(words)[0])


def _with_resultants(points: list[Point]) -> list[Point]:
    """The limits are for the resultant. It is added where the sheet has none, or one that is too low."""
    groups = defaultdict(list)
    for point in points:
        groups[component(point.case)[1]].append(point)
    added = []
    for case, group in groups.items():
        parts = [point for point in group if point.component not in (None, RESULTANT)]
        resultant = Point(points[0].place, [], case, {name: [] for name in QUANTITIES}, RESULTANT)
        for name in QUANTITIES:
            own = sorted((point for point in parts if point.values[name]), key=lambda point: point.mean(name))
            highest = {point.component: point for point in own}
            terms = [point.mean(name) for point in highest.values()]
            stated = [point.mean(name) for point in group if point.values[name] and point not in parts]
            if len(terms) > 1 and math.hypot(*terms) * (1 - _ROUNDING) > max(stated, default=-1):
                bounds = {value.bound for point in own for value in point.values[name]}
                resultant.values[name], resultant.terms[name] = (
                    [Value(math.hypot(*terms), max(bounds))],
                    terms,
                )
                resultant.readings += [
                    r for point in own for r in point.readings if r not in resultant.readings
                ]
            if own and not stated and not any(whole <= set(highest) for whole in WHOLE_SETS):
                note = _(
                    "Not all components of {symbol} are given, so its resultant is not known.",
                    symbol=QUANTITIES[name].symbol,
                )
                for point in (*own, resultant):
                    point.doubts.append(note)
        if resultant.readings:
            resultant.case = " + ".join(dict.fromkeys(point.case for point in parts))
            added.append(resultant)
    return points + added

"""Planning whole routes from a sketch, each of which is put through the radio check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import geopandas as gpd
import pandas as pd

from ...geodesy.rasters import Patch
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _
from ...verdicts import FAIL
from ..check.findings import WORST_FIRST
from ..check.route_check import RadioCheck
from ..settings import DEFAULTS, RadioSettings
from .courses import comparison, corridor
from .courses.candidates import Candidate
from .courses.sketch import Sketch
from .courses.stage import NoWay
from .land.inputs import OPEN_LAND, LandInputs
from .land.reading import Land
from .limits import DEFAULT_LIMITS, RerouteLimits

_DEAREST = 1.5  # An alternative costs at most so many times as much as the first route.
_SPARE_TRIES = 1


@dataclass(frozen=True)
class Plan:
    """`candidates` has the best route first, and then its alternatives."""

    candidates: Sequence[Candidate]
    fields: corridor.Fields

    @property
    def route(self) -> gpd.GeoDataFrame:
        return self.candidates[0].route

    @property
    def towers(self) -> gpd.GeoDataFrame:
        """Those assumed on `route`, and those given of other lines."""
        return self.candidates[0].towers

    @property
    def check(self) -> RadioCheck | None:
        """That of `route` and `towers`, exactly as they are given here; None without stations."""
        return self.candidates[0].check

    @property
    def alternatives(self) -> gpd.GeoDataFrame:
        numbered = [each.route.assign(alternative=number) for number, each in enumerate(self.candidates)]
        joined = pd.concat(numbered[1:] or [numbered[0].iloc[:0]], ignore_index=True)
        return joined.drop(columns="fid", errors="ignore")

    @property
    def comparison(self) -> pd.DataFrame:
        return comparison.table(self.candidates)

    def corridor(self) -> Patch:
        """By how many per cent the cheapest path through each cell is dearer. In the route's CRS."""
        return corridor.raster(self.fields, self.route.crs)


def plan_route(
    sketch: gpd.GeoDataFrame,
    stations: gpd.GeoDataFrame | None = None,
    towers: gpd.GeoDataFrame | None = None,
    no_go: Sequence[gpd.GeoDataFrame] = (),
    settings: RadioSettings = DEFAULTS,
    limits: RerouteLimits = DEFAULT_LIMITS,
    land: LandInputs = OPEN_LAND,
    alternatives: int = 0,
    log: Log = DEFAULT_LOG,
) -> Plan:
    """The cheapest route through the vertices of each line of a sketch. `towers` are those of other lines."""
    tries = 1 + (alternatives and alternatives + _SPARE_TRIES)
    given = Sketch(sketch, stations, towers, Land(land, no_go, log), settings, limits, log)
    try:
        found = [Candidate.of(given, (), log.part(0, 1 / tries))]
    except NoWay as no_way:
        raise InputError(no_way.reason) from None
    fields, tried = found[0].fields, list(found)
    for attempt in range(1, tries):
        try:
            other = Candidate.of(given, tried, log.part(attempt / tries, (attempt + 1) / tries, quiet=True))
        except NoWay:
            break
        tried.append(other)
        is_sound = other.verdict != FAIL and other.cost_m <= _DEAREST * found[0].cost_m
        if is_sound and all(other.differs_from(each, given.apart_m) for each in found):
            found.append(other)
        if len(found) > alternatives:
            break
    found.sort(key=lambda each: (-min(WORST_FIRST.index(each.verdict), 2), each.cost_m))
    _sum_up(found[0], log)
    return Plan(found, fields)


def _sum_up(best: Candidate, log: Log) -> None:
    log.info(
        _(
            "The planned route is {km:.1f} km long, has {count} angle points, and costs as much as "
            "{cost:.1f} km of straight line over open land.",
            km=best.length_m / 1000,
            count=best.angle_points,
            cost=best.cost_m / 1000,
        )
    )
    for note in best.notes:
        log.warn(note)

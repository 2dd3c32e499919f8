"""A sketch, read: its lines, the places that they must pass through, and the room that stations need."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import geopandas as gpd
import numpy as np

from ....geodesy.local import LocalFrame
from ....geodesy.path import Path
from ....log import InputError, Log
from ....messages import Message, _, listing
from ....tables.account import Effect, Entry
from ....tables.table import Table
from ...check.scene import Scene
from ...check.tower_row import row_distance_m
from ...inputs.columns import TOWER_COLUMNS
from ...inputs.lines import Line, read_route
from ...inputs.stations import Stations
from ...inputs.tower_layer import read_towers
from ...inputs.towers import NO_LINE, STAND_IN_SPAN_M, TowerList, complete
from ...settings import FAR_SEARCH_M, RadioSettings
from ...standard.reradiation import STEP_HEIGHT_M, passive_distance_m
from ..detours.revision import Detour
from ..detours.zones import Zones
from ..land.reading import Land
from ..limits import RerouteLimits
from ..search.plane import Obstacle, to_complex
from ..search.walls import Walls
from .course import Course, find_course
from .stage import Country, Field, NoWay, Stop, ZonesNear

_APART, _LEAST_APART_M = 0.025, 300.0  # Two routes are apart at this share of the longest leg of the sketch.
_CURVING = 1.18  # A line that bends round a direction finder needs more room than a straight one.
_SHORTER_SPANS = 1.04  # Spans are shortened to fit their legs, which adds to eq. 4.1.2.
_ANY_KV = 500.0  # Without stations, the voltage does not matter.


class Sketch:
    """`scene` has the sketch's lines, and of listed towers only those of other lines."""

    def __init__(
        self,
        frame: gpd.GeoDataFrame,
        stations: gpd.GeoDataFrame | None,
        towers: gpd.GeoDataFrame | None,
        land: Land,
        settings: RadioSettings,
        limits: RerouteLimits,
        log: Log,
    ) -> None:
        self.frame, self.stations, self.land, self.limits = frame, stations, land, limits
        settings = _with_towers(settings, log)
        if stations is None:
            settings = replace(settings, voltage_kv=settings.voltage_kv or _ANY_KV)
        lines = read_route(frame, settings, log.part(0, 0, quiet=True)).lines
        read = None if stations is None else Stations(stations, log.part(0, 0, quiet=True))
        self.scene = Scene(lines, read, _of_other_lines(towers, lines, settings, log), settings)  # type: ignore[arg-type]
        self.apart_m = max(_APART * max(line.path.lengths.max() for line in lines), _LEAST_APART_M)
        self._zones = [
            None if read is None else Zones(self.scene, index, (), limits) for index in range(len(lines))
        ]
        for line, zones in zip(lines, self._zones):
            if (shortest_m := line.path.lengths.min()) < limits.min_leg_m + 1:
                raise InputError(
                    _(
                        "Two points of the sketch of {line} are {m:.0f} m apart, and leave no room for the "
                        "shortest leg. A sketch needs only its ends, and the places to pass through.",
                        line=line.name,
                        m=shortest_m,
                    )
                )
            for number, position in enumerate(np.vstack(line.path.sections), start=1):
                place = _("Point {number} of the sketch of {line}", number=number, line=line.name)
                if objection := next(self._objections(position, place, zones), None):
                    raise InputError(objection)

    def _objections(self, position: np.ndarray, place: Message, zones: Zones | None) -> Iterator[Message]:
        if objection := self.land.objection_to(position, place):
            yield objection
        areas = Walls(self.land.no_go.around(LocalFrame(position), 1000, self.limits.margin_m))
        if inside := areas.around(0j):
            names = listing(area.name for area in inside)
            yield _("{place} lies in, or too close to, the no-go area {names}.", place=place, names=names)
        for at in self.scene.stations.near(position, zones.widest_m).tolist() if zones else ():
            station = self.scene.stations[at]
            if zones and (distance_m := float(station.footprint.distances([position])[0])) < zones.least_m(
                at
            ):
                yield _(
                    "{place} lies {m:.0f} m from {name}, which needs {needed:.0f} m.",
                    place=place,
                    m=distance_m,
                    name=station.name,
                    needed=zones.least_m(at),
                )

    def legs(self, index: int, shunned: Sequence[Path], log: Log) -> Iterator[tuple[Detour, Field]]:
        """A detour in place of each leg of one line. Raises `NoWay` if a leg has none."""
        line, number = self.scene.lines[index], 0
        countries = [
            Country(self.land, near, self.limits, shunned, self.apart_m) for near in self._rooms(index)
        ]
        for section, chainages_m in zip(line.path.sections, line.path.section_chainages):
            drawn, start, number = Path([section]), Stop(section[0]), number + 1
            # At a place on the way, the line heads about halfway between the sketch's two bearings.
            bearings_deg = [*(drawn.azimuths[1:] - drawn.deflections_deg / 2).tolist(), None]
            for position, bearing_deg, from_m, to_m in zip(
                section[1:], bearings_deg, chainages_m, chainages_m[1:]
            ):
                part = log.part(from_m / line.path.length_m, to_m / line.path.length_m)
                try:
                    course = _first_course(countries, start, Stop(position, bearing_deg), part)
                except NoWay as no_way:
                    reason = _(
                        "There is no route for {line} from point {first} to point {second} of its sketch. "
                        "{reason}",
                        line=line.name,
                        first=number,
                        second=number + 1,
                        reason=no_way.reason,
                    )
                    raise NoWay(reason) from None
                positions = np.vstack([start.position, course.positions[1:-1], position])
                yield Detour(index, float(from_m), float(to_m), positions), course.field
                start, number = Stop.after(positions), number + 1

    def _rooms(self, index: int) -> list[ZonesNear]:
        """First with each direction finder as wide as a straight row of towers needs, then without."""
        zones, settings = self._zones[index], self.scene.settings
        if zones is None:
            return [lambda _frame, _radius_m: []]
        fixed = np.vstack(self.scene.lines[index].path.sections)
        rooms: list[ZonesNear] = [partial(_zones_near, zones, fixed, {})]
        if finders := np.flatnonzero(self.scene.stations.is_finder).tolist():
            design = _design(settings)
            wide_m = max(_CURVING * row_distance_m(*design), _SHORTER_SPANS * passive_distance_m(*design))
            wide_m = min(wide_m + self.limits.margin_m, FAR_SEARCH_M)
            rooms.insert(0, partial(_zones_near, zones, fixed, dict.fromkeys(finders, wide_m)))
        return rooms


def _zones_near(
    zones: Zones, fixed: np.ndarray, wide_m: dict[int, float], frame: LocalFrame, radius_m: float
) -> list[Obstacle]:
    """A zone that holds one of the `fixed` positions is drawn in to touch it."""

    def kept_m(position: int) -> float:
        asked_m = zones.least_m(position) if zones.limits.keep_by_calc else zones.clear_m(position)
        return asked_m and max(asked_m + zones.limits.margin_m, wide_m.get(position, 0))

    found, points = zones.around(frame, radius_m, kept_m, wide_m), to_complex(frame.to_xy(fixed))
    holding = Walls(found).near(points, 0)
    return [
        replace(zone, radius_m=float(zone.distances_m(points).min()) - 0.1) if zone in holding else zone
        for zone in found
    ]


def _first_course(countries: Sequence[Country], start: Stop, end: Stop, log: Log) -> Course:
    log.progress(0)
    for country in countries[:-1]:
        with suppress(NoWay):
            return find_course(country, start, end, log)
    return find_course(countries[-1], start, end, log)


def _design(settings: RadioSettings) -> tuple[float, float]:
    """The towers' height and span. Where none are given, about the worst for a direction finder."""
    return settings.tower_height_m or STEP_HEIGHT_M, settings.span_m or STAND_IN_SPAN_M


def _with_towers(settings: RadioSettings, log: Log) -> RadioSettings:
    if settings.tower_height_m and settings.span_m:
        return settings
    height_m, span_m = _design(settings)
    message = _(
        "The towers' height or span was not given. The route was planned for towers {height:g} m high and at "
        "most {span:g} m apart.",
        height=height_m,
        span=span_m,
    )
    log.account(Entry(Effect.ASSUMED, message))
    return replace(settings, tower_height_m=height_m, span_m=span_m)


def _of_other_lines(
    frame: gpd.GeoDataFrame | None, lines: list[Line], settings: RadioSettings, log: Log
) -> TowerList:
    """Towers that name a sketched line are its old ones. Any other stays, even if it stands on the sketch."""
    if frame is not None:
        table = Table(frame, TOWER_COLUMNS, _("Towers"), log.part(0, 0, quiet=True))
        is_old = np.isin(np.array(table.text("line"), str), [line.name for line in lines])
        if count := int(is_old.sum()):
            message = _(
                "{table}: {count} towers of the lines that are planned anew were left out.",
                table=table.name,
                count=count,
            )
            log.account(Entry(Effect.LEFT_OUT, message, count=count))
        frame = frame[~is_old]
    read = read_towers(frame, lines, settings, log)
    is_other, count = read.listed.line == NO_LINE, len(read.listed.line)
    listed = replace(
        read.listed,
        line=np.full(count, NO_LINE),
        line_name=np.where(is_other, read.listed.line_name, None),
        chainage_m=np.full(count, np.nan),
    )
    return replace(read, listed=listed, towers=complete(listed, lines, settings))

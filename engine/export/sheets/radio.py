"""The radio sheets: an overview, one for each station that is not a plain pass, and the strips."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from shapely.geometry import Point
from shapely.ops import nearest_points

from ...geodesy.ellipsoid import distance, inverse
from ...geodesy.frames import vertices
from ...geodesy.local import LocalFrame
from ...messages import _
from ...outputs import Output
from ...radio import outputs as radio
from ...radio.check.rules import AGREED, CALCULATED, PASSIVE, TABLE
from ...radio.siting.outputs import MOVES
from ...verdicts import PASS, UNCHECKED
from ..results.layers import JOBS, RADIO, STANDARDS, Result
from ..wording.tables import records
from . import blocks, map_layers, radio_panel, radio_zones
from .model import Block, Part, Sheet, Theme
from .strips import StripOrder, strip_sheets
from .themes import Stock, corners, crs_of, extent_of, outline_of, positions_of

_FRAMED_SHARE_PCT = 80  # The map holds the towers that make up this much of the squared error.
_DETOUR_REACH = 3  # Times the reach of everything else on a station's sheet.
_ZONES_DRAWN = (TABLE, CALCULATED, PASSIVE, AGREED, UNCHECKED)
_LEAST_WIDTH_M = 1000


def radio_sheets(stock: Stock, strips: StripOrder | None = None) -> Iterator[Sheet]:
    checks = sorted(stock.results.of(radio.FINDINGS.key), key=_is_revised)
    statuses = [set(result.frame["status"]) for result in stock.results.of(radio.CHANGES.key)]
    if statuses and not any("proposed" in own for own in statuses) and not all(map(_is_revised, checks)):
        stock.used.update(filter(_is_revised, checks))  # Nothing was revised, so they repeat the check.
        checks = [result for result in checks if not _is_revised(result)]
    for result in checks:
        yield from _Check(
            stock, result, is_named=sum(_is_revised(other) == _is_revised(result) for other in checks) > 1
        ).sheets(None if _is_revised(result) or result is not checks[0] else strips)


def _is_revised(findings: Result) -> bool:
    return (findings.run or {}).get("algorithm") == "linesite:radioreroute"


class _Check:
    """One layer of findings, with the layers that belong to it."""

    def __init__(self, stock: Stock, result: Result, is_named: bool) -> None:
        self.stock, self.result, self.language = stock, result, stock.language
        is_revised = _is_revised(result)
        self.suffix = f" ({result.name})" if is_named else ""
        self.suffix += stock.say(_(", revised route")) if is_revised else ""
        self.findings = stock.theme(result)
        if is_revised:
            renamed = replace(radio.FINDINGS, title=_("Radio check of the revised route"))
            self.findings = Theme(
                renamed, self.findings.frame, on_canvas=len(stock.results.of(renamed.key)) == 1
            )
        self.connectors, self.conflicts, self.errors = (
            self._beside(output) for output in (radio.CONNECTORS, radio.CONFLICTS, radio.TOWER_ERRORS)
        )
        self.zones = self._beside(radio.ZONES, or_any=True)
        detours = stock.themes(radio.CHANGES.key)
        self.detours = [] if is_revised else detours
        self.proposed = [theme.where(theme.frame["status"] == "proposed") for theme in self.detours]
        self.moves = stock.themes(MOVES.key)
        self.heights = stock.themes(radio.HEIGHT_CHANGES.key)
        revised = stock.themes(radio.REVISED_ROUTE.key)
        self.revised = [] if self.detours else [theme.whole() for theme in revised]
        self.new_towers = [
            t.where(t.frame["source"] != "listed") for t in stock.themes(radio.REVISED_TOWERS.key)
        ]
        for part in self.new_towers:
            part.theme.on_canvas = False
        self.radii = Theme(map_layers.RADII, map_layers.RADII.frame([]), on_canvas=False)
        ranked = blocks.worst_first(self.findings.frame)
        self.placed = ranked[ranked.geometry.notna()]
        self.worst = self.placed.drop_duplicates(["station", "station_fid"])
        self.locator = stock.locator(point.coords[0] for point in self.worst.geometry)

    def sheets(self, strips: StripOrder | None) -> list[Sheet]:
        doubtful = self.worst[(self.worst["verdict"] != PASS) & ~self.worst.index.isin(self.result.withdrawn)]
        details = [self._station_sheet(doubtful.loc[[row]]) for row in doubtful.index]
        zones = [
            row
            for sheet in details
            for part in sheet.parts
            if part.theme is self.zones
            for row in part.rows or ()
        ]
        overview = self._overview(Part(self.zones, zones))
        along = strip_sheets(self.stock, self.findings, overview, strips) if strips else []
        return [overview, *details, *along]

    def _beside(self, output: Output, or_any: bool = False) -> Theme:
        """A copy, to which rows may be added."""
        results = self.stock.results
        result = results.beside(self.result, output.key) or (results.first(output.key) if or_any else None)
        return Theme(output, self.stock.theme(result).frame if result else output.frame([]))

    def _overview(self, zones: Part) -> Sheet:
        detours = [theme.whole() for theme in self.detours]
        drawn = [
            Part(self.findings, self.worst.index.tolist()),
            *detours,
            *self.stock.surroundings(self.worst["station"]),
            *self.revised,
            self.conflicts.whole(),
            zones,
        ]
        focus = outline_of([drawn[0], zones, self.stock.route.whole(), *self.revised, *self.proposed])
        title = self.stock.say(_("Overview of the route and the radio stations"))
        panel = radio_panel.overview(self.findings.frame, [t.frame for t in self.detours], self.language)
        return replace(self._sheet(title, drawn, focus, panel), may_turn=True)

    def _station_sheet(self, worst: pd.DataFrame) -> Sheet:
        station, place = records(worst)[0], worst.geometry.iloc[0]
        frame = LocalFrame(place.coords[0])
        findings = self.placed[_is_of(self.placed, station)]
        nearest = findings[findings["verdict"] != PASS].sort_values("distance_m", kind="stable")
        connectors = self._connectors(station, records(nearest.head(radio_panel.MOST_LINES)), frame)
        zones, radii, assumptions = self._zones(station, records(findings), frame, connectors)
        errors, conflicts, *heights = (
            theme.where(_is_of(theme.frame, station))
            for theme in (self.errors, self.conflicts, *self.heights)
        )
        detours = [theme.where(_clears(theme.frame, station)) for theme in self.detours]
        ranked = errors.frame.sort_values("share_pct", ascending=False)
        framed = ranked[ranked["share_pct"].cumsum() - ranked["share_pct"] < _FRAMED_SHARE_PCT]
        changed = list(map(_first_option, heights))
        drawn = [
            Part(self.findings, worst.index.tolist()),
            *(theme.where(_is_of(theme.frame, station)) for theme in self.moves),
            *(self.new_towers if self.revised or any(part.rows for part in self.proposed) else ()),
            *(_without(errors, changed), *changed, connectors, radii, *detours, *self.proposed),
            *self.stock.surroundings(self.worst["station"], self._other_towers(errors)),
            *(*self.revised, conflicts, zones),
        ]
        focus = extent_of([drawn[0], zones, connectors, Part(self.errors, framed.index.tolist())])
        focus = np.vstack([focus, *(_framed_detours(part.frame, frame, focus) for part in detours)])
        panel = [
            *radio_panel.station(findings, conflicts.frame, ranked, assumptions, self.language),
            *radio_panel.proposals([p.frame for p in detours], [p.frame for p in heights], self.language),
        ]
        title = _("Radio station: {station}", station=station["station"] or "")
        return self._sheet(self.stock.say(title), drawn, focus, panel)

    def _connectors(self, station: dict[str, Any], findings: list[dict[str, Any]], frame: LocalFrame) -> Part:
        """To the lines of these findings. One to a far line that passes would shrink the map."""
        known = self.connectors.frame
        wanted = known["line"].isin([finding["line"] for finding in findings])
        given = self.connectors.where(_is_of(known, station) & wanted & known.geometry.notna())
        if given.rows:
            return given
        routes = [
            line
            for part in (*self.revised, self.stock.route.whole())
            for line in part.frame.geometry.dropna()
        ]
        lines = [(finding, radio_zones.connector(finding, frame, routes)) for finding in findings]
        return self.connectors.add(
            [finding | {"geometry": line} for finding, line in lines if line is not None]
        )

    def _zones(
        self, station: dict[str, Any], findings: list[dict[str, Any]], frame: LocalFrame, connectors: Part
    ) -> tuple[Part, Part, list[str]]:
        """The zones, their dimensions, and a note if they had to be drawn without knowing the antenna."""
        zones = self.zones.frame
        own = zones[(zones["station"] == station["station"]) & zones["basis"].isin(_ZONES_DRAWN)]
        own = own[own.intersects(Point(*frame.centre)) & (own["radius_m"] > 0)]
        given = own.to_dict("records")
        ends = [vertices(line)[[0, -1]] for line in connectors.frame.geometry]
        antenna_m = float(distance(frame.centre, ends[0][0])) if ends else 0.0
        added = self.zones.add(list(radio_zones.missing_zones(findings, frame, given, antenna_m)))
        part = Part(self.zones, own.index.tolist() + (added.rows or []))
        away_deg = float(inverse(frame.centre, ends[0][1])[0]) + 180 if ends else 90.0
        lines = radio_zones.radii(part.frame.to_dict("records"), frame, away_deg)
        radii = self.radii.add([{"name": name, "geometry": line} for name, line in lines])
        note = _("The zone is drawn around the station's point. It is larger where the antenna has a size.")
        return part, radii, [self.stock.say(note)] if added.rows and not (given or ends) else []

    def _other_towers(self, errors: Part) -> Part | None:
        """Those that are not drawn with their share of the error."""
        counted = set(_places(errors))
        return self.stock.towers.where([p not in counted for p in self._tower_places]) if counted else None

    @cached_property
    def _tower_places(self) -> list[tuple[float, ...]]:
        return _places(self.stock.towers.whole())

    def _sheet(self, title: str, drawn: list[Part], focus: np.ndarray, panel: list[Block]) -> Sheet:
        series, crs = self.stock.say(JOBS[RADIO]), crs_of(self.result)
        return Sheet(
            series,
            title + self.suffix,
            STANDARDS[RADIO],
            drawn,
            focus,
            panel,
            self.locator,
            crs,
            _LEAST_WIDTH_M,
        )


def _first_option(heights: Part) -> Part:
    """The options exclude each other, so the map has only the one with the fewest changes."""
    options = heights.frame.dropna(subset=["new_height_m"])["option"].fillna("")
    return Part(heights.theme, options.index[options.isin(options.head(1))].tolist())


def _without(errors: Part, changed: list[Part]) -> Part:
    """A tower whose height changes has that symbol and label alone."""
    taken = {place for part in changed for place in _places(part)}
    placed = errors.frame.index[errors.frame.geometry.notna()]
    return Part(errors.theme, [row for row, place in zip(placed, _places(errors)) if place not in taken])


def _framed_detours(detours: pd.DataFrame, frame: LocalFrame, focus: np.ndarray) -> np.ndarray:
    """All of a short detour. Of one that would dwarf the station, only its nearest point, if near."""
    reach_m = _DETOUR_REACH * max(distance(frame.centre, focus).max(), _LEAST_WIDTH_M / 2)
    framed = []
    for line in detours.geometry[detours["status"] == "proposed"].dropna():
        is_short = distance(frame.centre, corners([line])).max() <= reach_m
        nearest = nearest_points(frame.project(line), Point(0, 0))[0]
        if is_short or nearest.distance(Point(0, 0)) <= reach_m / 2:
            framed.append(line if is_short else frame.unproject(nearest))
    return corners(framed)


def _places(points: Part) -> list[tuple[float, ...]]:
    """To about 0.1 m."""
    return list(map(tuple, positions_of(points.frame).round(6).tolist()))


def _is_of(frame: pd.DataFrame, station: dict[str, Any]) -> pd.Series:
    """Two stations may share a name, and two layers of stations an id."""
    key = -1 if station["station_fid"] is None else station["station_fid"]
    return (frame["station"].fillna("") == (station["station"] or "")) & (
        frame["station_fid"].fillna(-1) == key
    )


def _clears(detours: pd.DataFrame, station: dict[str, Any]) -> list[bool]:
    return [
        str(station["station_fid"]) in (keys or "").replace(" ", "").split(",")
        for keys in detours["station_fids"]
    ]

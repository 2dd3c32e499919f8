"""The given layers as themes, each converted once, and what the sheets of every job have in common."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from shapely.geometry import MultiLineString, MultiPolygon, Point, Polygon
from shapely.geometry.base import BaseGeometry

from ...geodesy.ellipsoid import densify
from ...geodesy.frames import LONLAT, lonlat_shapes, parts, vertices
from ...geodesy.wkb import lines_of
from ...log import InputError, Log
from ...messages import Language, Message, _
from ...outputs import Output
from ...radio.inputs.columns import ROUTE_COLUMNS, STATION_COLUMNS, TOWER_COLUMNS
from ...radio.inputs.lines import Line as RouteLine
from ...radio.inputs.lines import read_route
from ...radio.routing import outputs as planned
from ...radio.settings import RadioSettings
from ...record import is_unchanged
from ...tables.cells import text
from ...tables.cells.headers import candidates
from ...tables.columns import Column
from ...tables.positions.locating import has_positions, locate
from ..results import layers as kinds
from ..results.layers import Result, Results
from ..wording.plain import plain
from . import map_layers
from .model import Part, Theme
from .tower_labels import room_m

_ANY_VOLTAGE = RadioSettings(voltage_kv=800)
_LOCATOR_TOLERANCE = 1 / 2000  # Of the lines' extent.


class Stock:
    """`used` holds the results that some sheet has asked for."""

    def __init__(self, results: Results, language: Language, log: Log) -> None:
        self.results, self.language, self.log = results, language, log
        self.used: set[Result] = set()
        self._themes: dict[Result, Theme] = {}

    def say(self, message: Message) -> str:
        return plain(message, self.language).render(self.language)

    def theme(self, result: Result) -> Theme:
        """Rows without a position stay, for the tables."""
        if result not in self._themes:
            assert result.output is not None
            table = pd.DataFrame(result.frame)[result.output.names]
            shapes = gpd.GeoSeries(self.shapes(result), index=table.index, crs=LONLAT)
            self._themes[result] = Theme(result.output, gpd.GeoDataFrame(table, geometry=shapes))
        self.used.add(result)
        return self._themes[result]

    def themes(self, *keys: str) -> list[Theme]:
        return [self.theme(result) for key in keys for result in self.results.of(key)]

    @cached_property
    def route(self) -> Theme:
        """With vertices added, so that each segment is drawn as the geodesic that was measured."""
        rows = [
            (name, MultiLineString([densify(vertices(line)).tolist() for line in lines]))
            for name, shape in self._lines
            if (lines := [line for line in parts(shape, "LineString") if not self._is_outline(line)])
        ]
        return named_theme(map_layers.ROUTE, rows)

    @cached_property
    def towers(self) -> Theme:
        named = self._named(TOWER_COLUMNS[0], kinds.TOWERS)
        theme = named_theme(
            map_layers.TOWERS, [(name, p) for name, shape in named for p in parts(shape, "Point")]
        )
        theme.frame["room_m"] = room_m(positions_of(theme.frame), theme.frame["name"].fillna("").tolist())
        return theme

    @cached_property
    def route_lines(self) -> list[RouteLine]:
        """Joined up and named as the radio check does it, so that chainages agree."""
        lines, quiet = [], self.log.part(0, 0, quiet=True)
        for result in self.results.of(kinds.ROUTE):
            if self._is_plain(result) and crs_of(result):
                try:
                    lines += read_route(result.frame, _ANY_VOLTAGE, quiet).lines
                except InputError as error:
                    self.log.warn(error.message)
        return lines

    @cached_property
    def points(self) -> Theme:
        rows = [(name, point) for name, shape in self._places for point in parts(shape, "Point")]
        return named_theme(map_layers.POINTS, rows)

    @cached_property
    def outlines(self) -> Theme:
        """Polygons, and lines that close, as a fence does."""
        rows = [
            (name, MultiPolygon(found)) for name, shape in self._places if (found := parts(shape, "Polygon"))
        ]
        rows += [
            (name, MultiPolygon([Polygon(line)]))
            for name, shape in self._lines
            for line in parts(shape, "LineString")
            if self._is_outline(line)
        ]
        return named_theme(map_layers.OUTLINES, rows)

    def surroundings(self, named: Iterable[str | None] = (), towers: Part | None = None) -> list[Part]:
        """The user's own layers. Points that a result already shows under their name are left out."""
        others = self.points.where(~self.points.frame["name"].isin(set(named) - {None}))
        return [
            others,
            towers or self.towers.whole(),
            self.route.whole(),
            self.outlines.whole(),
            *self._constraints,
        ]

    def locator(self, places: Iterable[Any], lines: Iterable[BaseGeometry] = ()) -> list[Theme]:
        """Every place that has a sheet, among the route and any other lines."""
        paths = [
            line for shape in (*self.route.frame.geometry, *lines) for line in parts(shape, "LineString")
        ]
        tolerance = _LOCATOR_TOLERANCE * np.ptp(corners(paths), axis=0).max() if paths else 0
        return [
            shape_theme(map_layers.LOCATOR_POINTS, [Point(*place) for place in places]),
            shape_theme(map_layers.LOCATOR_LINES, [path.simplify(tolerance) for path in paths]),
        ]

    @cached_property
    def _constraints(self) -> list[Part]:
        """What a run had to keep clear of, which is neither a route nor a site."""
        rows: dict[Output, list[tuple[str | None, BaseGeometry]]] = {}
        for result in self.results:
            if result.job is None and result.frame is not None and (role := self._role(result)):
                for name, shape in self._named_shapes(result, ROUTE_COLUMNS[0]):
                    for kind, style in map_layers.CONSTRAINT_STYLES.items():
                        output = replace(
                            map_layers.POINTS if kind == "Point" else map_layers.OUTLINES,
                            key=style,
                            title=role,
                        )
                        rows.setdefault(output, []).extend((name, part) for part in parts(shape, kind))
        return [named_theme(output, found).whole() for output, found in rows.items() if found]

    def _is_outline(self, line: BaseGeometry) -> bool:
        """A fence closes. So may a network's lines, so not where there is only a radio check."""
        return line.is_ring and set(self.results.by_job()) != {kinds.RADIO}

    def planned_as(self, result: Result) -> Output | None:
        """Whether a layer of lines is a planned route, or its alternatives."""
        kinds_ = (planned.ALTERNATIVES, planned.PLANNED_ROUTE)
        return next((kind for kind in kinds_ if set(kind.names) <= set(result.frame.columns)), None)

    def _is_plain(self, result: Result) -> bool:
        return self._role(result) is None and self.planned_as(result) != planned.ALTERNATIVES

    def _role(self, result: Result) -> Message | None:
        for plan in self.results.of(kinds.ROUTE):
            sketches = plan.run["inputs"] if plan.run and self.planned_as(plan) and result.entry else ()
            if any(given["parameter"] == "ROUTE" and is_unchanged(given, result.entry) for given in sketches):
                return _("Sketch of the route")
        taken = (given for other in self.results if other.run for given in other.run["inputs"])
        roles = (
            map_layers.CONSTRAINTS.get(given["parameter"])
            for given in taken
            if result.entry and is_unchanged(given, result.entry)
        )
        return next(filter(None, roles), None)

    @cached_property
    def _places(self) -> list[tuple[str | None, BaseGeometry | None]]:
        return list(self._named(STATION_COLUMNS[0], kinds.STATIONS, kinds.POINTS, kinds.POLYGONS))

    @cached_property
    def _lines(self) -> list[tuple[str | None, BaseGeometry | None]]:
        return list(self._named(ROUTE_COLUMNS[0], kinds.ROUTE))

    def _named(self, column: Column, *keys: str) -> Iterator[tuple[str | None, BaseGeometry | None]]:
        for result in self.results.of(*keys):
            if self._is_plain(result):
                yield from self._named_shapes(result, column)

    def _named_shapes(
        self, result: Result, column: Column
    ) -> Iterator[tuple[str | None, BaseGeometry | None]]:
        shapes, headers = self.shapes(result), candidates(map(str, result.frame.columns), column)
        if any(shape is not None for shape in shapes):
            self.used.add(result)
        yield from zip(map(text, result.frame[headers[0]]) if headers else [None] * len(shapes), shapes)

    def shapes(self, result: Result) -> list[BaseGeometry | None]:
        frame = result.frame
        if not isinstance(frame, gpd.GeoDataFrame) and has_positions(frame):
            try:
                frame = locate(frame, log=self.log)
            except InputError as error:
                self.log.warn(error.message)
        if not isinstance(frame, gpd.GeoDataFrame) or frame.geometry.isna().all():
            return [None] * len(frame)
        return lonlat_shapes(frame, _("{file}", file=result.name), self.log)


def shape_theme(output: Output, shapes: Sequence[BaseGeometry]) -> Theme:
    return Theme(output, output.frame([{"geometry": shape} for shape in shapes]))


def named_theme(output: Output, rows: Sequence[tuple[str | None, BaseGeometry]]) -> Theme:
    return Theme(output, output.frame([{"name": name, "geometry": shape} for name, shape in rows]))


def corners(shapes: Iterable[BaseGeometry | None]) -> np.ndarray:
    """The corners of each shape's bounding box, shape (n, 2)."""
    bounds = np.array([shape.bounds for shape in shapes if shape is not None and not shape.is_empty])
    return bounds.reshape(-1, 4)[:, [0, 1, 0, 3, 2, 1, 2, 3]].reshape(-1, 2)


def positions_of(points: gpd.GeoDataFrame) -> np.ndarray:
    """Of the rows that have one."""
    return corners(points.geometry)[::4]


def extent_of(drawn: Iterable[Part]) -> np.ndarray:
    return corners(shape for part in drawn for shape in part.frame.geometry)


def outline_of(drawn: Iterable[Part]) -> np.ndarray:
    """Like `extent_of`, but close enough to the shapes for a map that is turned."""
    shapes = [shape for part in drawn for shape in part.frame.geometry if shape is not None]
    return np.vstack(
        [
            np.empty((0, 2)),
            *(line for shape in shapes for line in lines_of(shape.convex_hull) if not shape.is_empty),
        ]
    )


def crs_of(result: Result) -> Any:
    return getattr(result.frame, "crs", None)

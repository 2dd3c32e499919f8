"""Siting, from frames to frames."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import Point, box
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geodesy.ellipsoid import area_m2, step
from ...geodesy.frames import (
    LONLAT,
    SHORT_EDGE_DEG,
    lonlat_shapes,
    polygons_of,
    shape_array,
    with_short_edges,
)
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _
from ...tables.account import Effect
from ...verdicts import LABELS, PASS, PASS_BY_CALC, UNCHECKED
from ..check.direction_finding import assumptions
from ..check.scene import Scene
from ..check.zones import cite
from ..inputs.lines import Line, read_route
from ..inputs.stations import Stations
from ..inputs.tower_layer import read_towers
from ..settings import DEFAULTS, RadioSettings
from . import outputs
from .error_map import ErrorMap, error_map
from .ground import Ground
from .moves import move_rows
from .no_go import NoGo

_CELLS = 512
_AROUND_THE_ROUTE_M = 20_000.0
_WIDEST_DEG = 60.0


@dataclass(frozen=True)
class NewStation:
    """The station to be sited, as a row of a station list would give it."""

    type: str
    grade: int | None = None
    band: str | None = None
    freq_mhz: float | None = None
    antenna_radius_m: float | None = None
    protection_m: float | None = None


def find_sites(
    route: gpd.GeoDataFrame,
    station: NewStation,
    extent: gpd.GeoDataFrame | None = None,
    towers: gpd.GeoDataFrame | None = None,
    no_go: Sequence[gpd.GeoDataFrame] = (),
    settings: RadioSettings = DEFAULTS,
    log: Log = DEFAULT_LOG,
) -> Siting:
    """Where a station would pass, within the polygons of `extent`, or else 20 km around the route."""
    read = read_route(route, settings, log)
    area = _around(read.lines) if extent is None else _area(extent, log)
    probe = gpd.GeoDataFrame(
        [asdict(station)], geometry=shape_array([Point(*read.lines[0].path.starts[0])], LONLAT)
    )
    stations = Stations(probe, log.part(0, 0, quiet=True))
    if stations[0].doubts:
        raise InputError(stations[0].doubts[0])
    scene = Scene(read.lines, stations, read_towers(towers, read.lines, settings, log), settings)
    unread = [entry.message for entry in read.account if entry.effect is Effect.UNREAD]
    return Siting(
        scene, area, NoGo(no_go, log), route.crs, [*unread, *(why for _name, why in read.unusable)], log
    )


@dataclass
class Siting:
    """Each result is worked out when it is asked for. The scene's one station is the one to be sited."""

    scene: Scene
    area: BaseGeometry
    no_go: NoGo
    crs: Any
    doubts: list[Message]
    log: Log

    @property
    def is_for_a_finder(self) -> bool:
        return "sw_df" in self.scene.stations[0].kinds

    @property
    def has_error_map(self) -> bool:
        return self.is_for_a_finder and bool(self.scene.tower_list.towers.is_known.any())

    @cached_property
    def sites(self) -> gpd.GeoDataFrame:
        """A row for the ground that passes, and one for any that passes by calculation."""
        station, towers = self.scene.stations[0], self.scene.tower_list.towers
        ground = Ground(self.scene, station, self.area, _CELLS, self.log.part(0, 0.4))
        doubts = [*self.doubts, *ground.doubts]
        notes = [note for asked in ground.requirements for note in asked.notes]
        clauses = {part.calculation.clause for part in ground.requirements if part.calculation}
        if self.is_for_a_finder:
            notes += [
                *self.scene.tower_list.notes,
                *assumptions(towers, np.arange(len(towers.name)), self.scene.settings),
            ]
        if station.is_masked:
            notes.append(_("The masking angle was not judged: the station gives no limit for it."))
        rows = []
        for verdict, shape, cited in (
            (PASS, ground.plain, ["3.0.1", *(("4.1.2", "4.1.3") if self.is_for_a_finder else ())]),
            (
                PASS_BY_CALC,
                ground.by_calculation,
                ["3.0.2", *sorted(clauses), *["4.1.3"] * self.is_for_a_finder],
            ),
        ):
            if shape := self.no_go.cut_from(shape, station.footprint.reach_m):
                judged = {"verdict": UNCHECKED if doubts else verdict, "clause": cite(*cited)}
                rows.append(self._described(shape) | judged | {"note": [*doubts, *notes]})
        for row in rows:
            share = {"km2": row["area_km2"], "pct": row["extent_pct"], "verdict": LABELS[row["verdict"]]}
            self.log.info(_("{verdict}: {km2:.1f} km², {pct:.0f} % of the extent.", **share))
        if not rows:
            self.log.warn(_("No ground in the extent would pass. Widen EXTENT."))
        return outputs.SITES.frame(rows, self.crs)

    def error_map(self, pixel_m: float | None = None) -> ErrorMap:
        """Of a direction finder like the one to be sited."""
        towers = self.scene.tower_list.towers
        if not towers.is_known.any():
            raise InputError(_("The error map needs towers. Give TOWERS, or TOWER_HEIGHT and SPAN."))
        antenna_m = self.scene.stations[0].footprint.reach_m
        return error_map(towers.known_field, self.area, antenna_m, self.crs, pixel_m, self.log.part(0.4, 0.7))

    def moves(self, stations: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
        """For each of some stations that fails, whatever its type, the nearest place at which it passes."""
        scene = replace(self.scene, stations=Stations(stations, self.log))
        rows = move_rows(scene, scene.findings(self.log.part(0.7, 0.72)), self.no_go, self.log.part(0.72, 1))
        for row in rows if self.doubts else ():
            row["note"] += self.doubts
            row["verdict"] = row["verdict"] if row["verdict"] not in (PASS, PASS_BY_CALC) else UNCHECKED
        return outputs.MOVES.frame(rows, self.crs)

    def _described(self, shape: BaseGeometry) -> dict[str, Any]:
        station = self.scene.stations[0]
        return {
            "type": "-".join(station.kinds) or station.written_type,
            "grade": station.grade,
            "band": station.band,
            "freq_mhz": station.freq_mhz,
            "antenna_radius_m": station.footprint.radius_m or None,
            "area_km2": area_m2(shape) / 1e6,
            "extent_pct": 100 * area_m2(shape) / area_m2(self.area),
            "geometry": with_short_edges(shape, SHORT_EDGE_DEG),
        }


def _around(lines: Sequence[Line]) -> BaseGeometry:
    corners = np.vstack([part for line in lines for part in line.path.stretch(0, line.path.length_m)])
    grown = np.vstack([step(corners, bearing, _AROUND_THE_ROUTE_M) for bearing in (0, 90, 180, 270)])
    return with_short_edges(box(*grown.min(axis=0), *grown.max(axis=0)), SHORT_EDGE_DEG)


def _area(extent: gpd.GeoDataFrame, log: Log) -> BaseGeometry:
    """Its edges are straight in its own CRS."""
    longest = np.ptp(np.reshape(extent.total_bounds, (2, 2)), axis=0).max() if len(extent) else 0
    area = None
    if longest > 0:
        cut = shape_array(
            (with_short_edges(polygons_of(shape), longest / 200) for shape in extent.geometry), extent.crs
        )
        shapes = lonlat_shapes(gpd.GeoDataFrame(geometry=cut), _("Extent"), log)
        area = unary_union([shape.buffer(0) for shape in shapes if shape])
    if not area:
        raise InputError(_("EXTENT has no area."))
    if np.ptp(np.reshape(area.bounds, (2, 2)), axis=0).max() > _WIDEST_DEG:
        raise InputError(_("EXTENT is over 60° wide. Check its CRS, or narrow it."))
    return area

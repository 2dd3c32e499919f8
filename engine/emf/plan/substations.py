"""Measuring points outside a substation's fence (5.5.2)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import geopandas as gpd
import numpy as np
from shapely.geometry import Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points, unary_union

from ...geodesy.frames import lonlat_shapes, parts, vertices
from ...geodesy.local import LocalFrame
from ...geodesy.path import Path
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _
from ...tables.table import Table
from .. import outputs
from ..maps.measured import Measured, read_measured
from ..settings import SubstationPlan
from ..spans import EDGE_OFFSET, unknown_edge_offset
from ..standard.limits import QUANTITIES
from ..standard.method import FENCE_DISTANCE_M, LINE_CLEARANCE_M, REACH_M
from ..verdicts import ATTENUATION, FENCE
from .points import ARC_CHORDS, Row, numbered, read_sites, require_walkable

CLAUSE = "DL/T 988 5.5.2"
_NEAR_THE_RING_M = 2.0


class _Exit(NamedTuple):
    """A line that leaves the substation."""

    path: Path
    edge_offset_m: float


class _Substation:
    def __init__(self, name: str, local: LocalFrame, area: BaseGeometry, exits: list[_Exit]) -> None:
        self.name, self.local, self.exits = name, local, exits
        self.yard = unary_union([Polygon(part.exterior) for part in parts(area, "Polygon")])
        self.rings = [
            part.exterior for part in parts(self.yard.buffer(FENCE_DISTANCE_M, ARC_CHORDS), "Polygon")
        ]

    def ring_points(self, spacing_m: float) -> tuple[np.ndarray, np.ndarray]:
        """Evenly spaced places 5 m outside the fence, clear of the lines, and how far round each is."""
        xy, along_m, walked_m = [], [], 0.0
        for ring in self.rings:
            steps_m = np.linspace(0, ring.length, math.ceil(ring.length / spacing_m), endpoint=False)
            xy += [ring.interpolate(step_m).coords[0] for step_m in steps_m]
            along_m += (walked_m + steps_m).round(2).tolist()
            walked_m += ring.length
        clear = self.clear_of_lines(np.array(xy))
        return np.array(xy)[clear], np.array(along_m)[clear]

    def clear_of_lines(self, xy: np.ndarray) -> np.ndarray:
        positions, clear = self.local.to_lonlat(xy), np.ones(len(xy), bool)
        for path, edge_offset_m in self.exits:
            needed_m = LINE_CLEARANCE_M + edge_offset_m
            clear &= path.nearest(positions, 2 * needed_m).distance_m >= needed_m
        return clear

    def ray(self, through: np.ndarray, offsets_m: np.ndarray) -> np.ndarray:
        """Places at right angles to the fence, through a point outside it."""
        foot = vertices(nearest_points(self.yard, Point(through))[0])[0]
        return foot + offsets_m[:, None] * (through - foot) / math.dist(through, foot)

    def is_open(self, ray: np.ndarray) -> bool:
        """Whether a ray stays clear of the lines, and of other parts of the fence."""
        return bool(self.clear_of_lines(ray).all()) and self.yard.distance(Point(ray[-1])) > REACH_M - 0.01


def plan_substations(
    fences: gpd.GeoDataFrame,
    lines: gpd.GeoDataFrame | None = None,
    survey: gpd.GeoDataFrame | None = None,
    plan: SubstationPlan | None = None,
    log: Log = DEFAULT_LOG,
    *,
    edge_offset_m: float = math.nan,
) -> gpd.GeoDataFrame:
    """Points around each fence, and attenuation transects.

    The transects start at the maxima of a `survey` of the fence points; without it, one is on each side.
    """
    plan = plan or SubstationPlan()
    exits = [] if lines is None else list(_exits(lines, edge_offset_m, log))
    notes = [] if exits else [_("No lines were given. Leave out any point within 20 m of an outer phase.")]
    measured = [] if survey is None else [read_measured(survey, field, log) for field in QUANTITIES]
    rows: list[Row] = []
    for number, site in enumerate(read_sites(fences, _("Fences"), log), 1):
        station = _Substation(*site, exits)
        require_walkable(len(rows) + station.yard.length / plan.spacing_m)
        xy, along_m = station.ring_points(plan.spacing_m)
        if not len(xy):
            log.warn(_("{name}: no place outside the fence is 20 m clear of the lines.", name=station.name))
            continue
        positions = station.local.to_lonlat(xy)
        setting = {"kind": FENCE, "site": station.name, "clause": CLAUSE, "note": notes}
        rows += numbered(f"F{number}", positions, along_m=along_m, offset_m=FENCE_DISTANCE_M, **setting)
        offsets_m = np.append(np.arange(FENCE_DISTANCE_M, REACH_M, plan.step_m), REACH_M)
        rays = list(_from_maxima(station, measured, offsets_m) or _on_each_side(station, xy, offsets_m))
        if not rays:
            log.warn(_("{name}: no attenuation transect stays 20 m clear of the lines.", name=station.name))
        for letter, (ray, why) in zip("ABCD", rays):
            name = f"F{number}{letter}"
            setting |= {"kind": ATTENUATION, "transect": name, "note": notes + why}
            rows += numbered(name, station.local.to_lonlat(ray), offset_m=offsets_m, **setting)
    return outputs.PLAN.frame(rows, fences.crs)


def _exits(lines: gpd.GeoDataFrame, default_m: float, log: Log) -> Iterator[_Exit]:
    table = Table(lines, (EDGE_OFFSET,), _("Lines that leave the substation"), log)
    edges_m = np.nan_to_num(table.within(EDGE_OFFSET.name, 0, 100), nan=default_m)
    for problems in table.problems.values():
        raise InputError(problems[0])
    for row, shape, edge_m in zip(
        table.rows, lonlat_shapes(lines, _("Lines that leave the substation"), log), edges_m
    ):
        sections = [vertices(line) for line in parts(shape, "LineString") if line.length > 0]
        if not sections:
            log.warn(_("{table}, row {row} has no line, and is left out.", table=table.name, row=row))
        elif math.isnan(edge_m):
            raise unknown_edge_offset([f"{table.name} #{row}"])
        else:
            yield _Exit(Path(sections), edge_m)


_Ray = tuple[np.ndarray, list[Message]]


def _from_maxima(station: _Substation, measured: list[Measured], offsets_m: np.ndarray) -> list[_Ray]:
    rays: dict[tuple[float, ...], _Ray] = {}
    for points in measured:
        xy = station.local.to_xy(points.positions)
        off_ring_m = np.array([abs(station.yard.distance(Point(place)) - FENCE_DISTANCE_M) for place in xy])
        on_ring = np.flatnonzero(off_ring_m <= _NEAR_THE_RING_M)
        if len(on_ring):
            highest = xy[on_ring[points.values[on_ring].argmax()]]
            ray, notes = rays.setdefault(tuple(highest), (station.ray(highest, offsets_m), []))
            notes.append(
                _("Starts at the highest {symbol} outside the fence.", symbol=QUANTITIES[points.field].symbol)
            )
            if not station.is_open(ray):
                notes.append(
                    _("It passes near a line or another part of the fence, which adds to the field.")
                )
    return list(rays.values())


def _on_each_side(station: _Substation, xy: np.ndarray, offsets_m: np.ndarray) -> Iterator[_Ray]:
    """For each side of the yard's bounding rectangle, the open ray nearest to its middle."""
    note = _("Provisional: the transect should start where the field outside the fence is highest.")
    corners = vertices(station.yard.minimum_rotated_rectangle.exterior)
    for middle in (corners[:-1] + corners[1:]) / 2:
        outwards = middle - corners[:-1].mean(axis=0)
        for start in xy[np.argsort(np.linalg.norm(xy - middle, axis=1))]:
            ray = station.ray(start, offsets_m)
            heading = ray[-1] - ray[0]
            facing = heading @ outwards > 0.75 * np.linalg.norm(heading) * np.linalg.norm(outwards)
            if facing and station.is_open(ray):
                yield ray, [note]
                break

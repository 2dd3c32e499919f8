"""The highest predicted field on each building near a line, against the limits for the public."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, MultiPolygon
from shapely.geometry.base import BaseGeometry
from shapely.validation import make_valid

from ...conductors.fields import Fields
from ...geodesy.ellipsoid import distance
from ...geodesy.footprint import Footprint
from ...geodesy.frames import lonlat_shapes, parts, vertices
from ...geodesy.local import mapped
from ...log import DEFAULT_LOG, Log
from ...messages import Message, _, listing
from ...tables.table import Table
from ...verdicts import FAIL, PASS, UNCHECKED
from ..spans import Span
from ..standard.limits import B_FIELD, E_FIELD
from . import exposure, outputs
from .columns import BUILDING_COLUMNS
from .strung_line import StrungLine, swept_offset_m

SAMPLE_STEP_M = 0.25
TALLEST_M, MOST_STOREYS = 700.0, 200
POINT_DRAWN_M = 0.5
_MOST_SAMPLES = 20_000
_RIVAL_SPAN_M = 100.0  # A span this much farther than the nearest may still hang lower and give more.
_BUILDINGS_AT_A_TIME = 200


@dataclass
class _Building:
    name: str
    shape: BaseGeometry | None
    height_m: float
    problems: list[Message]
    span: str | None = None
    distance_m: float = math.nan
    highest: np.ndarray = field(default_factory=lambda: np.full(2, np.nan))


def check_buildings(
    line: StrungLine, buildings: gpd.GeoDataFrame, log: Log = DEFAULT_LOG
) -> gpd.GeoDataFrame:
    """A row for each building, which may be an outline or a point, with `fail` for those over a limit."""
    table = Table(buildings, BUILDING_COLUMNS, _("Buildings"), log)
    shapes, heights = lonlat_shapes(buildings, _("Buildings"), log), table.within("height_m", 0, TALLEST_M)
    if np.isnan(heights).any():
        heights = np.where(
            np.isnan(heights), exposure.STOREY_M * table.within("storeys", 0, MOST_STOREYS), heights
        )
    found = [
        _Building(name or f"#{row}", shape, float(heights[position]), table.problems[position])
        for position, (row, name, shape) in enumerate(zip(table.rows, table.text("name"), shapes))
    ]
    placed = [building for building in found if building.shape is not None]
    for index, near in _candidates(line.spans, placed):
        log.progress(index / len(line.spans))
        _measure(line, index, near)

    cautions = (*exposure.cautions(line.section), *line.notes)
    rows = [_row(line, building, cautions) for building in found]
    if over := [row["name"] for row in rows if row["verdict"] == FAIL]:
        log.warn(_("Buildings over the limit: {names}.", names=listing(over, 50)))
    if unchecked := [row["name"] for row in rows if row["verdict"] == UNCHECKED]:
        log.warn(_("Buildings with no verdict: {names}.", names=listing(unchecked)))
    return outputs.BUILDINGS.frame(rows, buildings.crs)


def count_over(checked: gpd.GeoDataFrame) -> int:
    return int((checked["verdict"] == FAIL).sum())


def _candidates(
    spans: list[Span], buildings: list[_Building]
) -> Iterator[tuple[int, list[tuple[_Building, bool]]]]:
    """A span's index, with a batch of the buildings that it may affect and whether it is their nearest."""
    if not buildings:
        return
    boxes = np.array([building.shape.bounds for building in buildings if building.shape is not None])
    centres, sizes_m = (boxes[:, :2] + boxes[:, 2:]) / 2, distance(boxes[:, :2], boxes[:, 2:])

    def distances_m(span: Span) -> np.ndarray:
        return np.abs(swept_offset_m(span, *span.from_lonlat(centres)))

    least_m, nearest = np.full(len(buildings), np.inf), np.zeros(len(buildings), int)
    for index, to_span_m in enumerate(map(distances_m, spans)):
        nearest[to_span_m < least_m] = index
        least_m = np.minimum(least_m, to_span_m)
    for index, to_span_m in enumerate(map(distances_m, spans)):
        near = np.flatnonzero(to_span_m <= least_m + sizes_m + _RIVAL_SPAN_M)
        for start in range(0, len(near), _BUILDINGS_AT_A_TIME):
            yield (
                index,
                [(buildings[i], nearest[i] == index) for i in near[start : start + _BUILDINGS_AT_A_TIME]],
            )


def _measure(line: StrungLine, index: int, near: list[tuple[_Building, bool]]) -> None:
    """Raise each building's highest field to what one span gives it."""
    span, (free_start, free_end) = line.spans[index], line.free_ends[index]
    measured, points = [], []
    for building, is_nearest in near:
        along, offset = _samples(building.shape, span).T
        if not (is_nearest or ((along >= 0) & (along <= span.length_m)).any()):
            continue
        if is_nearest and ((free_start and along.min() < 0) or (free_end and along.max() > span.length_m)):
            building.problems.append(
                _("It reaches beyond the last span given, where the line's course is not known.")
            )
        distance_m = float(np.abs(swept_offset_m(span, along, offset)).min())
        if not distance_m >= building.distance_m:
            building.span, building.distance_m = span.name, distance_m
        levels = exposure.floors_m(building.height_m) + line.settings.probe_height_m
        measured.append(building)
        points.append(np.reshape(np.broadcast_arrays(along, offset, levels[:, None]), (3, -1)))
    if measured:
        starts = np.cumsum([0] + [block.shape[1] for block in points[:-1]])
        highest = np.maximum.reduceat(np.column_stack(line.fields(span, *np.hstack(points))), starts)
        for building, values in zip(measured, highest):
            building.highest = np.fmax(building.highest, values)


def _samples(shape: BaseGeometry, span: Span) -> np.ndarray:
    """Where a shape's highest field can be, along and across a span: its outline, and its lowest transect."""
    flat = mapped(shape, lambda positions: np.column_stack(span.from_lonlat(positions)))
    pieces = parts(flat, "Point") + parts(flat, "LineString")
    for polygon in parts(flat, "Polygon"):
        pieces += [polygon.exterior, *polygon.interiors]
        first, left, last, right = polygon.bounds
        if first < span.lowest_along_m < last:
            cut = LineString([(span.lowest_along_m, left), (span.lowest_along_m, right)])
            pieces += parts(make_valid(polygon).intersection(cut), "LineString")
    return np.vstack([_stepped(vertices(piece)) for piece in pieces])


def _stepped(corners: np.ndarray) -> np.ndarray:
    reached = np.concatenate([[0], np.cumsum(np.linalg.norm(np.diff(corners, axis=0), axis=1))])
    steps = np.union1d(reached, np.arange(0, reached[-1], max(SAMPLE_STEP_M, reached[-1] / _MOST_SAMPLES)))
    return np.column_stack([np.interp(steps, reached, axis) for axis in corners.T])


def _row(line: StrungLine, building: _Building, cautions: tuple[Message, ...]) -> dict[str, Any]:
    section, limits = line.section, line.settings.limits
    fields = Fields(*building.highest)
    verdict = exposure.public_verdicts(section, limits, fields).item()
    return {
        "name": building.name,
        "span": building.span,
        "centre_distance_m": building.distance_m,
        "building_height_m": building.height_m,
        **fields._asdict(),
        "e_limit_kv_m": exposure.limit_of(section, limits, E_FIELD),
        "b_limit_ut": exposure.limit_of(section, limits, B_FIELD),
        "verdict": UNCHECKED if verdict == PASS and building.problems else verdict,
        "clause": exposure.clause_of(section, limits),
        "note": [*building.problems, _where_checked(building, line.settings.probe_height_m), *cautions],
        "geometry": _outline(building.shape),
    }


def _outline(shape: BaseGeometry | None) -> MultiPolygon | None:
    """A building given as a point is drawn as a small disc, so that one layer holds them all."""
    if shape is None:
        return None
    return MultiPolygon(parts(shape, "Polygon") or parts(Footprint.of(shape).zone(POINT_DRAWN_M), "Polygon"))


def _where_checked(building: _Building, probe_m: float) -> Message:
    if building.shape is None:
        return _("The building has no position.")
    if building.height_m > 0:
        return _("The highest field {probe:g} m above the ground, each storey and the roof.", probe=probe_m)
    return _(
        "Checked only {probe:g} m above the ground: give its height for upper storeys and the roof.",
        probe=probe_m,
    )

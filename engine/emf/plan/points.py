"""Where to measure: under spans (5.4.1), in buildings (5.4.2) and around substations (5.5.2)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import polylabel, unary_union
from shapely.prepared import prep
from shapely.validation import make_valid

from ...geodesy.frames import lonlat_shapes, parts, vertices
from ...geodesy.local import LocalFrame
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _
from ...tables.columns import Column
from ...tables.table import Table
from .. import outputs
from ..settings import BUILDING_SPACING_M, SpanPlan
from ..spans import Span, unique_names, unknown_edge_offset
from ..standard import method
from ..verdicts import BUILDING, LINE

SITE_COLUMNS = (Column("name", _("Name"), ("site", "站名", "变电站", "变电站名称", "建筑物", "建筑物名称")),)
MOST_POINTS = 200_000
ARC_CHORDS = 64
"""With this many chords to a quarter circle, an arc of 5 m is drawn to 0.4 mm."""
_CLOSED_M = 1.0

Row = dict[str, Any]


def numbered(prefix: str, positions: np.ndarray, **columns: Any) -> list[Row]:
    """Rows with names short enough for a handheld receiver. A column is an array, or one value for all."""
    digits = max(2, len(str(len(positions))))
    return [
        {"point": f"{prefix}-{index + 1:0{digits}}", "lon": lon, "lat": lat, "geometry": Point(lon, lat)}
        | {name: value[index] if isinstance(value, np.ndarray) else value for name, value in columns.items()}
        for index, (lon, lat) in enumerate(positions.tolist())
    ]


def require_walkable(count: float) -> None:
    if count > MOST_POINTS:
        raise InputError(
            _(
                "The plan would have about {count:.0f} points. Widen the spacing, or plan fewer sites.",
                count=count,
            )
        )


def transect_offsets(edge_offset_m: float, plan: SpanPlan) -> np.ndarray:
    """Both sides of the centre line, with a point under each outer phase.

    >>> transect_offsets(1.5, SpanPlan(fine_reach_m=1, outer_step_m=25)).tolist()
    [-51.5, -26.5, -3.0, -2.0, -1.5, -1.0, 0.0, 1.0, 1.5, 2.0, 3.0, 26.5, 51.5]
    """
    fine = plan.step_m * np.arange(math.ceil((edge_offset_m + plan.fine_reach_m) / plan.step_m) + 1)
    outer = edge_offset_m + np.append(np.arange(0, plan.reach_m, plan.outer_step_m), plan.reach_m)
    right = np.concatenate([fine, [edge_offset_m], outer[outer > fine[-1]]])
    return np.unique(np.concatenate([-right, right]).round(3)) + 0.0


def plan_spans(spans: list[Span], plan: SpanPlan | None = None, crs: Any = None) -> gpd.GeoDataFrame:
    """A transect through the lowest point of each span, and any extra ones on either side of it."""
    plan = plan or SpanPlan()
    if lacking := [span.name for span in spans if math.isnan(span.edge_offset_m)]:
        raise unknown_edge_offset(lacking)
    shifts_m = plan.transect_spacing_m * np.arange(-int(plan.extra_transects), int(plan.extra_transects) + 1)
    require_walkable(len(shifts_m) * sum(len(transect_offsets(span.edge_offset_m, plan)) for span in spans))
    transects = [
        (span, shift_m)
        for span in spans
        for shift_m in shifts_m.tolist()
        if 0 <= span.lowest_along_m + shift_m <= span.length_m
    ]
    rows = []
    for number, (span, shift_m) in enumerate(transects, 1):
        along_m, offsets_m = (
            round(span.lowest_along_m + shift_m, 2),
            transect_offsets(span.edge_offset_m, plan),
        )
        rows += numbered(
            f"T{number}",
            span.to_lonlat(along_m, offsets_m),
            span=span.name,
            along_m=along_m,
            offset_m=offsets_m,
            kind=LINE,
            site=span.name,
            transect=f"T{number}",
            outer_phase_m=span.edge_offset_m,
            clause="DL/T 988 5.4.1",
            note=[_why_here(span, shift_m)],
        )
    return outputs.PLAN.frame(rows, crs)


def _why_here(span: Span, shift_m: float) -> Message:
    if shift_m:
        return _("An extra transect, {shift:+g} m from the lowest point of the sag.", shift=shift_m)
    if not span.has_sag_curve:
        return _(
            "Mid-span is taken as the lowest point: the attachment heights and the sag are not all given."
        )
    if not 0 < span.lowest_along_m < span.length_m:
        return _("The conductor is lowest at a tower, which perturbs the field. Keep clear of it on site.")
    return _("At the lowest point of the sag, computed from the attachment heights.")


def read_sites(
    frame: gpd.GeoDataFrame, label: Message, log: Log
) -> list[tuple[str, LocalFrame, BaseGeometry]]:
    """Each outline's name, a flat frame around it, and its area in that frame. A closed line counts too."""
    table = Table(frame, SITE_COLUMNS, label, log)
    names, outlines = [], []
    for row, name, shape in zip(table.rows, table.text("name"), lonlat_shapes(frame, label, log)):
        if shape is not None:
            local = LocalFrame(shape.envelope.centroid.coords[0])
            area = _enclosed(local.project(shape))
        if shape is None or area.is_empty:
            log.warn(_("{table}, row {row} encloses no area, and is left out.", table=table.name, row=row))
        else:
            names.append(name or f"#{row}")
            outlines.append((local, area))
    if not names:
        raise InputError(_("{table} has no polygon or closed line.", table=table.name))
    return [(name, *outline) for name, outline in zip(unique_names(names, log), outlines)]


def _enclosed(shape: BaseGeometry) -> BaseGeometry:
    lines = map(vertices, parts(shape, "LineString"))
    closed = [Polygon(xy) for xy in lines if len(xy) > 3 and math.dist(xy[0], xy[-1]) <= _CLOSED_M]
    valid = map(make_valid, [*closed, *parts(shape, "Polygon")])
    return unary_union([polygon for mended in valid for polygon in parts(mended, "Polygon")])


def plan_buildings(
    buildings: gpd.GeoDataFrame, spacing_m: float = BUILDING_SPACING_M, log: Log = DEFAULT_LOG
) -> tuple[gpd.GeoDataFrame, gpd.GeoDataFrame]:
    """Points over the area clear of the walls of each room, balcony or roof; and those areas."""
    sites = read_sites(buildings, _("Buildings"), log)
    require_walkable(sum(outline.area for _name, _local, outline in sites) / spacing_m**2)
    points, areas, clause = [], [], "DL/T 988 5.4.2"
    for number, (name, local, outline) in enumerate(sites, 1):
        log.progress(number / len(sites) / 2)
        clear = outline.buffer(-method.WALL_CLEARANCE_M, ARC_CHORDS)
        if clear.is_empty:
            xy, notes = _centre(outline)
        else:
            xy = [point for part in parts(clear, "Polygon") for point in _lattice(part, spacing_m)]
            notes = [_("Find the maximum in the clear area. Keep 1.5 m from fixed objects too.")]
            areas.append(
                {
                    "site": name,
                    "clear_area_m2": clear.area,
                    "clause": clause,
                    "geometry": local.unproject(clear),
                }
            )
        points += numbered(
            f"B{number}", local.to_lonlat(xy), kind=BUILDING, site=name, clause=clause, note=notes
        )
    return outputs.PLAN.frame(points, buildings.crs), outputs.AREAS.frame(areas, buildings.crs)


def _centre(outline: BaseGeometry) -> tuple[list[Any], list[Message]]:
    centre = outline.centroid
    if not outline.buffer(-method.CENTRE_CLEARANCE_M).intersects(centre):
        roomiest = polylabel(max(parts(outline, "Polygon"), key=lambda part: part.area), 0.01)
        if not outline.contains(centre) or outline.boundary.distance(roomiest) >= method.CENTRE_CLEARANCE_M:
            centre = roomiest
    notes = [_("No place is 1.5 m clear of the walls, so the centre is taken.")]
    if (clearance_m := round(outline.boundary.distance(centre), 2)) < method.CENTRE_CLEARANCE_M:
        notes.append(
            _(
                "It is only {clearance:g} m from a wall. That will do on a "
                "balcony or a roof; a room needs 1 m.",
                clearance=clearance_m,
            )
        )
    return [centre.coords[0]], notes


def _lattice(area: Polygon, spacing_m: float) -> Iterator[Any]:
    """Points square to the area's own sides, its corners among them, and at least one."""
    corner, first, _opposite, second = vertices(area.minimum_rotated_rectangle.exterior)[:4]
    sides = np.array([first - corner, second - corner])
    shares = [
        np.linspace(0, 1, math.ceil(length / spacing_m - 0.001) + 1) if length >= 1 else [0.5]
        for length in np.linalg.norm(sides, axis=1)
    ]
    within = prep(area.buffer(0.001))
    candidates = corner + np.stack(np.meshgrid(*shares), axis=-1).reshape(-1, 2) @ sides
    yield from [xy for xy in candidates if within.contains(Point(xy))] or area.representative_point().coords

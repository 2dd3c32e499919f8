"""Spans of an overhead line, and positions given along and across them."""

from __future__ import annotations

import itertools
import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import geopandas as gpd
import numpy as np
from numpy.typing import ArrayLike
from shapely.geometry import LineString

from ..geodesy.ellipsoid import inverse, step_with_heading
from ..geodesy.frames import lonlat_shapes, parts, vertices
from ..geodesy.local import LocalFrame
from ..geodesy.path import Path
from ..geodesy.sections import chain, without_repeats
from ..log import DEFAULT_LOG, InputError, Log
from ..messages import _, listing
from ..tables.columns import Column
from ..tables.table import Table

EDGE_OFFSET = Column("edge_offset_m", _("Centre to outer phase (m)"), ("边相距离", "边导线距离"), "m")
SPAN_COLUMNS = (
    Column("name", _("Name"), ("span", "line", "档", "档名", "档距名称", "杆塔区间", "线路", "线路名称")),
    EDGE_OFFSET,
    Column(
        "start_height_m", _("Attachment height at the start (m)"), ("height_start", "h1", "起点挂点高"), "m"
    ),
    Column("end_height_m", _("Attachment height at the end (m)"), ("height_end", "h2", "终点挂点高"), "m"),
    Column("sag_m", _("Sag at mid-span (m)"), ("弧垂",), "m"),
)
SPAN_TOWER_COLUMNS = (
    Column("name", _("Name"), ("tower", "塔号", "杆塔号", "杆塔编号")),
    Column("attachment_m", _("Attachment height (m)"), ("挂点高", "导线挂点高"), "m"),
)

STRAIGHT_M = 0.5
"""A vertex this near to the chord is no bend."""
TOWER_REACH_M = 20.0
"""A tower farther than this from a route is not on it."""
SPAN_REACH_M = 200.0
"""A measuring point farther than this from a span does not belong to it."""
LONGEST_SPAN_M = 3000.0


@dataclass(frozen=True)
class Span:
    """The geodesic between two towers. What is not known is NaN.

    `along_m` runs from the start. `offset_m` runs from the centre line, positive to the right.
    """

    name: str
    start: tuple[float, float]
    end: tuple[float, float]
    edge_offset_m: float = math.nan
    start_height_m: float = math.nan
    end_height_m: float = math.nan
    sag_m: float = math.nan
    piece_of: str | None = None
    """The name of the bending line that it was cut from."""

    @cached_property
    def length_m(self) -> float:
        return float(inverse(self.start, self.end)[1])

    @property
    def has_sag_curve(self) -> bool:
        return self.sag_m > 0 and math.isfinite(self.start_height_m + self.end_height_m)

    @property
    def lowest_along_m(self) -> float:
        """Where the conductor is lowest (5.4.1): the vertex of its parabola, or else mid-span."""
        if not self.has_sag_curve:
            return self.length_m / 2
        share = 1 / 2 - (self.end_height_m - self.start_height_m) / (8 * self.sag_m)
        return self.length_m * min(max(share, 0.0), 1.0)

    def height_m(self, along_m: ArrayLike) -> np.ndarray:
        """The conductor's height above level ground, on a parabola."""
        share = np.asarray(along_m) / self.length_m
        chord_m = self.start_height_m + (self.end_height_m - self.start_height_m) * share
        return chord_m - 4 * self.sag_m * share * (1 - share)

    def to_lonlat(self, along_m: ArrayLike, offset_m: ArrayLike) -> np.ndarray:
        frame, axes = self._frame
        from_middle = np.broadcast_arrays(np.asarray(along_m) - self.length_m / 2, offset_m)
        return frame.to_lonlat(np.stack(from_middle, axis=-1) @ axes)

    def from_lonlat(self, positions: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """`along_m` and `offset_m` of positions."""
        frame, axes = self._frame
        from_middle = frame.to_xy(positions) @ axes.T
        return from_middle[..., 0] + self.length_m / 2, from_middle[..., 1]

    @cached_property
    def _frame(self) -> tuple[LocalFrame, np.ndarray]:
        """A flat frame about mid-span, and in it the unit vectors ahead and to the right."""
        middle, heading = step_with_heading(self.start, inverse(self.start, self.end)[0], self.length_m / 2)
        sin, cos = math.sin(math.radians(heading)), math.cos(math.radians(heading))
        return LocalFrame(middle), np.array([[sin, cos], [cos, -sin]])


def nearest_spans(spans: list[Span], positions: np.ndarray, within_m: float) -> list[Span | None]:
    """For each position, the nearest span within a distance."""
    path = Path([np.array([span.start, span.end]) for span in spans])
    nearest = path.nearest(positions, within_m)
    index = np.searchsorted(path.section_limits[1:-1], np.nan_to_num(nearest.chainage_m))
    return [spans[i] if near else None for i, near in zip(index, np.isfinite(nearest.distance_m))]


class _Tower(NamedTuple):
    name: str
    position: tuple[float, float]
    attachment_m: float


def read_spans(
    lines: gpd.GeoDataFrame,
    towers: gpd.GeoDataFrame | None = None,
    log: Log = DEFAULT_LOG,
    *,
    edge_offset_m: float = math.nan,
    sag_m: float = math.nan,
) -> list[Span]:
    """A span for each straight line or, given towers, for each pair of neighbours on a route.

    The keyword arguments stand in where a line has no value of its own.
    """
    table = Table(lines, SPAN_COLUMNS, _("Spans"), log)
    routes = list(_routes(table, edge_offset_m, sag_m, log))
    for problems in table.problems.values():
        for problem in problems:
            log.warn(problem)
    if towers is None:
        spans = [span for whole, sections in routes for span in _between_bends(whole, sections, log)]
    else:
        spans = _between_towers(routes, _read_towers(towers, log), log)
    if not spans:
        raise InputError(_("{table} has no usable span.", table=table.name))
    if long := [span.name for span in spans if span.length_m > LONGEST_SPAN_M]:
        log.warn(_("These are too long to be single spans: {names}. Give their towers.", names=listing(long)))
    names = unique_names([span.name for span in spans], log)
    return [replace(span, name=name) for span, name in zip(spans, names)]


_Route = tuple[Span, list[np.ndarray]]


def _routes(table: Table, edge_offset_m: float, sag_m: float, log: Log) -> Iterator[_Route]:
    """Each line as a span from end to end, and its sections."""
    numbers = np.column_stack(
        [
            np.nan_to_num(table.within("edge_offset_m", 0, 100), nan=edge_offset_m),
            table.within("start_height_m", 0, 9000),
            table.within("end_height_m", 0, 9000),
            np.nan_to_num(table.within("sag_m", 0, 400), nan=sag_m),
        ]
    )
    shapes = lonlat_shapes(table.frame, _("Spans"), log)
    for row, name, shape, values in zip(table.rows, table.text("name"), shapes, numbers.tolist()):
        drawn = [without_repeats(vertices(line)) for line in parts(shape, "LineString")]
        if drawn := [section for section in drawn if len(section) > 1]:
            sections = chain(drawn)
            yield Span(name or f"#{row}", tuple(sections[0][0]), tuple(sections[-1][-1]), *values), sections
        else:
            log.warn(_("{table}, row {row} has no line, and is left out.", table=table.name, row=row))


def _between_bends(whole: Span, sections: list[np.ndarray], log: Log) -> list[Span]:
    pieces = []
    for section in sections:
        # Only a frame centred on the section keeps a long geodesic straight.
        frame = LocalFrame(section[len(section) // 2])
        bends = frame.to_lonlat(vertices(LineString(frame.to_xy(section)).simplify(STRAIGHT_M)))
        pieces += list(zip(bends[:-1], bends[1:]))
    if len(pieces) == 1:
        return [whole]
    log.warn(
        _(
            "{name} is not one straight line. Its {count} straight pieces are taken as spans "
            "{name}/1 and so on. Give its towers if there are more.",
            name=whole.name,
            count=len(pieces),
        )
    )
    return [
        Span(
            f"{whole.name}/{number}",
            tuple(start),
            tuple(end),
            whole.edge_offset_m,
            sag_m=whole.sag_m,
            piece_of=whole.name,
        )
        for number, (start, end) in enumerate(pieces, 1)
    ]


def _read_towers(frame: gpd.GeoDataFrame, log: Log) -> list[_Tower]:
    table = Table(frame, SPAN_TOWER_COLUMNS, _("Towers"), log)
    shapes, heights = lonlat_shapes(frame, _("Towers"), log), table.within("attachment_m", 0, 9000)
    towers = []
    for position, (row, name, shape) in enumerate(zip(table.rows, table.text("name"), shapes)):
        for problem in table.problems[position]:
            log.warn(problem)
        if shape is None:
            log.warn(_("{table}, row {row} has no position, and is left out.", table=table.name, row=row))
        else:
            towers.append(_Tower(name or f"#{row}", shape.centroid.coords[0], float(heights[position])))
    return towers


def _between_towers(routes: list[_Route], towers: list[_Tower], log: Log) -> list[Span]:
    """Each tower belongs to its nearest route, and to any other that is as near."""
    if not routes:
        return []
    positions = np.array([tower.position for tower in towers])
    found = [Path(sections).nearest(positions, TOWER_REACH_M) for _whole, sections in routes]
    least_m = np.min([nearest.distance_m for nearest in found], axis=0)
    if astray := [tower.name for tower, distance_m in zip(towers, least_m) if np.isinf(distance_m)]:
        log.warn(_("These towers are not on any line, and are left out: {names}.", names=listing(astray)))
    spans = []
    for (whole, sections), nearest in zip(routes, found):
        own = np.flatnonzero(np.isfinite(least_m) & (nearest.distance_m <= least_m + STRAIGHT_M))
        ordered = [towers[index] for index in own[np.argsort(nearest.chainage_m[own])]]
        pieces = [_joining(whole, *pair) for pair in zip(ordered, ordered[1:])]
        pieces = [span for span in pieces if span.length_m > STRAIGHT_M]
        if off := _off_the_route(pieces, Path(sections)):
            log.warn(
                _(
                    "The route bends within these spans, so a tower may be missing: {names}.",
                    names=listing(off),
                )
            )
        spans += pieces or _between_bends(whole, sections, log)
    return spans


def _off_the_route(spans: list[Span], route: Path) -> list[str]:
    """The spans whose middle is clearly farther from the route than their towers are."""
    places = [(span.start, span.to_lonlat(span.length_m / 2, 0), span.end) for span in spans]
    apart_m = route.nearest(np.reshape(places, (-1, 2)), 2 * TOWER_REACH_M).distance_m if spans else []
    return [
        span.name
        for span, (start_m, middle_m, end_m) in zip(spans, np.reshape(apart_m, (-1, 3)))
        if middle_m > max(start_m, end_m) + 2 * STRAIGHT_M
    ]


def _joining(route: Span, first: _Tower, second: _Tower) -> Span:
    return replace(
        route,
        name=f"{first.name}-{second.name}",
        start=first.position,
        end=second.position,
        start_height_m=first.attachment_m,
        end_height_m=second.attachment_m,
    )


def unique_names(names: list[str], log: Log) -> list[str]:
    """Number all that share a name, so that no reading lands on the wrong one."""
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        log.warn(
            _("These names are repeated, and are numbered (1), (2), …: {names}.", names=listing(repeated))
        )
    counters = {name: itertools.count(1) for name in repeated}
    return [f"{name} ({next(counters[name])})" if name in counters else name for name in names]


def unknown_edge_offset(names: list[str]) -> InputError:
    return InputError(
        _(
            "The distance from the centre to the outer phase is not known for {names}. "
            "Give EDGE_OFFSET, or a column edge_offset_m.",
            names=listing(names),
        )
    )

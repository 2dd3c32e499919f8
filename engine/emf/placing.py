"""Putting a reading on the map: by its point in a plan, by its place on a span, or by its coordinates."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

import geopandas as gpd
import numpy as np

from ..geodesy.ellipsoid import inverse
from ..log import Log
from ..messages import Message, _, listing
from .alignment import fitted_span
from .places import Place, read_plan, to_mm
from .readings import Reading
from .spans import SPAN_REACH_M, Span, nearest_spans
from .typed import BEARINGS_DEG, LEFT, RIGHT, Across
from .verdicts import LINE

_SAME_PLACE_M = 0.05
_PAST_A_TOWER_M = 1.0
_LEAST_ANGLE_TO_LINE_DEG = 20


class _Unplaced(Exception):
    """Its argument is the message that says why."""


def _key(name: str | None) -> str:
    """A name without the differences of typing: letter case, spaces, and the kind of dash."""
    return re.sub("[~–—−至]", "-", "".join(unicodedata.normalize("NFKC", name or "").casefold().split()))


def _find(name: str | None, named: dict[str, list[tuple[str, object]]]) -> list:
    """All that have the name as it was typed, or failing that, nearly."""
    alike = named.get(_key(name), []) if name else []
    return [item for exact, item in alike if exact == name] or [item for _exact, item in alike]


class Placer:
    def __init__(
        self, plan: gpd.GeoDataFrame | None, spans: Sequence[Span], edge_offset_m: float, log: Log
    ) -> None:
        self.spans, self._edge_offset_m = list(spans), edge_offset_m
        self._nearest: dict[tuple[float, float], Span | None] = {}
        self.planned = [] if plan is None else read_plan(plan, log)
        self._points: dict[str, list[tuple[str, object]]] = {}
        for name, place in self.planned:
            self._points.setdefault(_key(name), []).append((name, place))
        self._lines: dict[str, list[tuple[str, object]]] = {}
        for span, along_m in self._known_spans():
            self._lines.setdefault(_key(span.name), []).append((span.name, (span, along_m)))

    def _known_spans(self) -> list[tuple[Span, float]]:
        """Each span, and where its transect is. A plan's own points show where its spans lie."""
        by_span: dict[str, list[Place]] = {}
        for _name, place in self.planned:
            if place.span and place.along_m is not None and place.offset_m is not None:
                by_span.setdefault(place.span, []).append(place)
        known = {span.name: (span, span.lowest_along_m) for span in self.spans}
        for name, places in by_span.items():
            along_m, offset_m = np.array([(place.along_m, place.offset_m) for place in places]).T
            positions = np.array([place.position for place in places])
            span = known[name][0] if name in known else fitted_span(name, positions, along_m, offset_m)
            if span:
                edge_m = span.edge_offset_m if places[0].outer_phase_m is None else places[0].outer_phase_m
                only_along_m = along_m[0] if np.ptp(along_m) == 0 else known.get(name, (span, math.nan))[1]
                known[name] = replace(span, edge_offset_m=edge_m), only_along_m
        return list(known.values())

    def places(self, readings: list[Reading]) -> Iterator[Place]:
        positions = [reading.position for reading in readings if reading.position]
        if self.spans and positions:
            self._nearest = dict(zip(positions, nearest_spans(self.spans, np.array(positions), SPAN_REACH_M)))
        return map(self._place, readings)

    def _place(self, reading: Reading) -> Place:
        """The first of the three ways that works. The reasons why earlier ones did not are kept."""
        reasons: list[Message] = []
        for way in (self._in_plan, self._on_span, self._by_coordinates):
            try:
                if place := way(reading):
                    return replace(place, complaints=tuple(reasons))
            except _Unplaced as unplaced:
                reasons.append(unplaced.args[0])
        reasons = reasons or [
            _(
                "Row {row} has no place. It needs a point of PLAN, a span of "
                "SPANS and an offset, or coordinates.",
                row=reading.row,
            )
        ]
        across = reading.across or Across(math.nan)
        offset_m = None if across.from_edge or across.side else to_mm(across.distance_m)
        return Place(None, reading.span, to_mm(reading.along_m), offset_m, complaints=tuple(reasons))

    def _in_plan(self, reading: Reading) -> Place | None:
        if not self.planned or not reading.point:
            return None
        places = _find(reading.point, self._points)
        places = [
            place
            for place in places
            if not (reading.span and place.span) or _key(reading.span) == _key(place.span)
        ]
        if len(places) != 1:
            raise _Unplaced(
                _(
                    "Row {row}: the plan has no point “{point}”, or more than one.",
                    row=reading.row,
                    point=reading.point,
                )
            )
        if _was_moved(reading, places[0]):
            raise _Unplaced(
                _(
                    "Row {row}: the sheet puts “{point}” elsewhere than the plan does.",
                    row=reading.row,
                    point=reading.point,
                )
            )
        return places[0]

    def _on_span(self, reading: Reading) -> Place | None:
        if not self._lines or reading.place_is_unreadable:
            return None
        if reading.span:
            reading = self._on_straight_piece(reading)
            found = _find(reading.span, self._lines)
            if len(found) != 1:
                raise _Unplaced(
                    _("Row {row}: there is no span “{span}”.", row=reading.row, span=reading.span)
                )
        elif len(self.spans) == len(self._lines) == 1 and not reading.position and not self.planned:
            found = _find(self.spans[0].name, self._lines)
        else:
            return None
        if reading.across is None:
            return None
        span, usual_along_m = found[0]
        along_m, notes = self._along_m(reading, span, usual_along_m)
        offset_m, more = self._offset_m(reading, reading.across, span)
        return self._at(
            span, tuple(span.to_lonlat(along_m, offset_m).tolist()), along_m, offset_m, (*notes, *more)
        )

    def _on_straight_piece(self, reading: Reading) -> Reading:
        """On a line that bends, `along_m` runs from its start and round the bends."""
        pieces = [span for span in self.spans if span.piece_of and _key(span.piece_of) == _key(reading.span)]
        if not pieces or _find(reading.span, self._lines):
            return reading
        if math.isnan(reading.along_m):
            raise _Unplaced(
                _(
                    "Row {row}: “{span}” bends. Give along_m, or name one of its pieces: {names}.",
                    row=reading.row,
                    span=reading.span,
                    names=listing(span.name for span in pieces),
                )
            )
        along_m = reading.along_m
        while len(pieces) > 1 and along_m > pieces[0].length_m:
            along_m -= pieces.pop(0).length_m
        return replace(reading, span=pieces[0].name, along_m=along_m)

    def _along_m(self, reading: Reading, span: Span, usual_m: float) -> tuple[float, list[Message]]:
        if math.isnan(reading.along_m):
            if math.isnan(usual_m):
                raise _Unplaced(
                    _("Row {row} needs along_m: the span has several transects.", row=reading.row)
                )
            return usual_m, [_("No along_m is given, so the point is put at the lowest point of the sag.")]
        length_m = next((real.length_m for real in self.spans if real.name == span.name), math.inf)
        if not -_PAST_A_TOWER_M <= reading.along_m <= length_m + _PAST_A_TOWER_M:
            raise _Unplaced(
                _(
                    "Row {row}: {along:g} m is not within span “{span}”.",
                    row=reading.row,
                    along=reading.along_m,
                    span=span.name,
                )
            )
        return reading.along_m, []

    def _offset_m(self, reading: Reading, across: Across, span: Span) -> tuple[float, list[Message]]:
        distance_m = across.distance_m + (self._edge_m(span) if across.from_edge else 0)
        if math.isnan(distance_m):
            raise _Unplaced(
                _("Row {row} is measured from the outer phase, so it needs EDGE_OFFSET.", row=reading.row)
            )
        if across.side is None:
            return distance_m, [
                _("No side is given, so the point is put on the right.")
            ] if across.from_edge else []
        side = _left_or_right(across.side, span)
        if side is None or (distance_m < 0 and (across.from_edge or side == RIGHT)):
            raise _Unplaced(
                _(
                    "Row {row}: the side does not fit the offset or the line. Write left or right.",
                    row=reading.row,
                )
            )
        return -abs(distance_m) if side == LEFT else distance_m, []

    def _by_coordinates(self, reading: Reading) -> Place | None:
        if reading.position is None:
            return None
        planned = _find(reading.point, self._points)
        if planned and inverse(planned[0].position, reading.position)[1] < _SAME_PLACE_M:
            return None  # These are the plan's own coordinates, of a point that the crew has since moved.
        if nearest := self._nearest.get(reading.position):
            span = next((named for named, _along_m in _find(reading.span, self._lines)), nearest)
            along_m, offset_m = map(float, span.from_lonlat(reading.position))
            return self._at(span, reading.position, along_m, offset_m)
        if reading.span and reading.across and reading.across == Across(reading.across.distance_m):
            along_m, offset_m = reading.along_m, reading.across.distance_m
            return self._at(Span(reading.span, (0, 0), (0, 0)), reading.position, along_m, offset_m)
        return Place(reading.position, reading.span)

    def _edge_m(self, span: Span) -> float:
        return self._edge_offset_m if math.isnan(span.edge_offset_m) else span.edge_offset_m

    def _at(
        self,
        span: Span,
        position: tuple[float, float],
        along_m: float,
        offset_m: float,
        notes: tuple[Message, ...] = (),
    ) -> Place:
        edge_m = to_mm(self._edge_m(span))
        return Place(
            position, span.name, to_mm(along_m), to_mm(offset_m), LINE, span.name, None, edge_m, notes
        )


def _left_or_right(side: str, span: Span) -> str | None:
    """A compass side as seen along the span; None if it points along the line."""
    if side in (LEFT, RIGHT):
        return side
    to_the_right = math.sin(math.radians(BEARINGS_DEG[side] - float(inverse(span.start, span.end)[0])))
    if abs(to_the_right) < math.sin(math.radians(_LEAST_ANGLE_TO_LINE_DEG)):
        return None
    return RIGHT if to_the_right > 0 else LEFT


def _was_moved(reading: Reading, place: Place) -> bool:
    """Whether the crew changed the figures that the field sheet gave for a point."""
    across = reading.across
    offset_m = across.distance_m if across and across == Across(across.distance_m) else math.nan
    pairs = (reading.along_m, place.along_m), (offset_m, place.offset_m)
    return any(planned is not None and abs(stated - planned) > _SAME_PLACE_M for stated, planned in pairs)

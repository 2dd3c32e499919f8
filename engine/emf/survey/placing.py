"""Putting a reading on the map: by its point in a plan, by its place on a span, or by its coordinates."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import geopandas as gpd
import numpy as np

from ...geodesy.ellipsoid import inverse
from ...log import Log
from ...messages import Message, _
from ..spans import SPAN_REACH_M, Span, nearest_spans
from ..verdicts import BUILDING, FENCE, LINE, SPOT
from .lines import Lines
from .places import Names, Place, Unplaced, read_plan, span_key, to_mm
from .sheet.readings import Reading
from .sheet.whereabouts import Whereabouts
from .sheet.wording import Across

_SAME_PLACE_M = 0.05


class Placer:
    def __init__(
        self, plan: gpd.GeoDataFrame | None, spans: Sequence[Span], edge_offset_m: float, log: Log
    ) -> None:
        self.planned = [] if plan is None else read_plan(plan, log)
        self.lines = Lines(spans, [place for _name, place in self.planned], edge_offset_m)
        self._points = Names(self.planned)
        self._nearest: dict[tuple[float, float], Span | None] = {}

    def places(self, readings: list[Reading]) -> Iterator[Place]:
        positions = [reading.where.position for reading in readings if reading.where.position]
        if self.lines.spans and positions:
            self._nearest = dict(
                zip(positions, nearest_spans(self.lines.spans, np.array(positions), SPAN_REACH_M))
            )
        return map(self._place, readings)

    def _place(self, reading: Reading) -> Place:
        """The first of the three ways that works. The reasons why earlier ones did not are kept."""
        reasons: list[Message] = []
        for way in (self._in_plan, self._on_span, self._by_coordinates):
            try:
                if place := way(reading):
                    return replace(place, complaints=tuple(reasons))
            except Unplaced as unplaced:
                reasons.append(unplaced.args[0])
        return self._off_the_map(reading, reasons)

    def _off_the_map(self, reading: Reading, reasons: list[Message]) -> Place:
        """A point that has a name, and says nothing that is in doubt, is judged all the same."""
        where = reading.where
        if not reasons and where.has_coordinates:
            reasons = [_("The place of row {row} cannot be read.", row=reading.row)]
        if not reasons and not reading.point and (self.lines.are_known or not where.across):
            reasons = [_("Row {row} has neither a name nor a place.", row=reading.row)]
        across = where.across[0] if where.across else Across(math.nan)
        offset_m = None if across.from_edge or across.side else to_mm(across.distance_m)
        kind = _kind_in_words(where) or (LINE if LINE in where.words.kinds else SPOT)
        notes = () if reasons else (_("The point has no coordinates, so it is judged but not mapped."),)
        offset_m = where.words.fence_m if kind == FENCE and offset_m is None else offset_m
        return Place(None, where.span, where.along_m, offset_m, kind, notes=notes, complaints=tuple(reasons))

    def _in_plan(self, reading: Reading) -> Place | None:
        if not self.planned or not reading.point:
            return None
        places = self._points.find(reading.point)
        places = [
            place
            for place in places
            if not (reading.where.span and place.span) or span_key(reading.where.span) == span_key(place.span)
        ]
        if len(places) != 1:
            raise Unplaced(
                _(
                    "Row {row}: the plan has no point “{point}”, or more than one.",
                    row=reading.row,
                    point=reading.point,
                )
            )
        if _was_moved(reading.where, places[0]):
            raise Unplaced(
                _(
                    "Row {row}: the sheet puts “{point}” elsewhere than the plan does.",
                    row=reading.row,
                    point=reading.point,
                )
            )
        return places[0]

    def _on_span(self, reading: Reading) -> Place | None:
        """A house that is so far from the line may be anywhere along it: words alone do not place it."""
        where, row = reading.where, reading.row
        if where.is_unreadable:
            raise Unplaced(_("The place of row {row} cannot be read.", row=row))
        if _kind_in_words(where) and where.is_worded:
            return None
        if reason := where.words.doubt:
            raise Unplaced(
                _(
                    "Row {row}: the position “{text}” is ambiguous: {reason}.",
                    row=row,
                    text=where.text or reading.point,
                    reason=reason,
                )
            )
        has_own_position = where.position and not where.span
        return (
            self.lines.place(where, row)
            if self.lines.are_known and where.across and not has_own_position
            else None
        )

    def _by_coordinates(self, reading: Reading) -> Place | None:
        where = reading.where
        if where.position is None:
            return None
        planned = self._points.find(reading.point)
        if planned and inverse(planned[0].position, where.position)[1] < _SAME_PLACE_M:
            return None  # These are the plan's own coordinates, of a point that the crew has since moved.
        if kind := _kind_in_words(where):
            return Place(where.position, where.span, None, where.words.fence_m, kind)
        if nearest := self._nearest.get(where.position):
            span = self.lines.named(where.span) or nearest
            along_m, offset_m = map(float, span.from_lonlat(where.position))
            return self.lines.at(span, where.position, along_m, offset_m)
        if where.span and not math.isnan(offset_m := _plain_offset_m(where)):
            along_m = math.nan if where.along_m is None else where.along_m
            return self.lines.at(Span(where.span, (0, 0), (0, 0)), where.position, along_m, offset_m)
        return Place(where.position, where.span)


def _kind_in_words(where: Whereabouts) -> str | None:
    return next((kind for kind in (FENCE, BUILDING) if kind in where.words.kinds), None)


def _plain_offset_m(where: Whereabouts) -> float:
    """The offset, if it is given from the centre and by its sign alone."""
    is_plain = where.across and where.across[0] == Across(where.across[0].distance_m)
    return where.across[0].distance_m if is_plain else math.nan


def _was_moved(where: Whereabouts, place: Place) -> bool:
    """Whether the crew changed the figures that the field sheet gave for a point."""
    pairs = (where.along_m, place.along_m), (_plain_offset_m(where), place.offset_m)
    return any(
        stated is not None and planned is not None and abs(stated - planned) > _SAME_PLACE_M
        for stated, planned in pairs
    )

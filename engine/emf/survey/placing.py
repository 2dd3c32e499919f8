"""Putting a reading on the map: by its point in a plan, by its place on a span, or by its coordinates."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import geopandas as gpd
import numpy as np

from ...geodesy.ellipsoid import inverse
from ...log import Log
from ...messages import Message, _, listing
from ..alignment import fitted_span
from ..spans import SPAN_REACH_M, Span, nearest_spans
from ..verdicts import BUILDING, FENCE, LINE, SPOT
from .places import Place, read_plan, to_mm
from .sheet.readings import Reading, Whereabouts
from .sheet.wording import BEARINGS_DEG, LEFT, RIGHT, Across

_SAME_PLACE_M = 0.05
_PAST_A_TOWER_M = 1.0
_SAME_OFFSET_M = 1.0
_LEAST_ANGLE_TO_LINE_DEG = 20


class _Unplaced(Exception):
    """Its argument is the message that says why."""


def _key(name: str | None) -> str:
    """A name without the differences of typing: letter case, spaces, and the kind of dash."""
    return re.sub("[~–—−至]", "-", "".join(unicodedata.normalize("NFKC", name or "").casefold().split()))


def _span_key(name: str | None) -> str:
    """Tower 12 may be written N12, #12, 12# or 12号塔."""
    return re.sub(r"[#号杆塔间档]|(?<![a-z])n(?=\d)", "", _key(name))


def _find(
    name: str | None, named: dict[str, list[tuple[str, object]]], key: Callable[[str], str] = _key
) -> list:
    """All that have the name as it was typed, or failing that, nearly."""
    alike = named.get(key(name), []) if name else []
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
            self._lines.setdefault(_span_key(span.name), []).append((span.name, (span, along_m)))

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

    @property
    def knows_lines(self) -> bool:
        return bool(self._lines)

    def places(self, readings: list[Reading]) -> Iterator[Place]:
        positions = [reading.where.position for reading in readings if reading.where.position]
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
        return self._off_the_map(reading, reasons)

    def _off_the_map(self, reading: Reading, reasons: list[Message]) -> Place:
        """A point that has a name, and says nothing that is in doubt, is judged all the same."""
        where = reading.where
        if not reasons and where.has_coordinates:
            reasons = [_("The place of row {row} cannot be read.", row=reading.row)]
        if not reasons and not reading.point and (self._lines or not where.across):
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
        places = _find(reading.point, self._points)
        places = [
            place
            for place in places
            if not (reading.where.span and place.span) or _key(reading.where.span) == _key(place.span)
        ]
        if len(places) != 1:
            raise _Unplaced(
                _(
                    "Row {row}: the plan has no point “{point}”, or more than one.",
                    row=reading.row,
                    point=reading.point,
                )
            )
        if _was_moved(reading.where, places[0]):
            raise _Unplaced(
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
            raise _Unplaced(_("The place of row {row} cannot be read.", row=row))
        if _kind_in_words(where) and where.across == where.words.across:
            return None
        if reason := where.words.doubt:
            raise _Unplaced(
                _(
                    "Row {row}: the position “{text}” is ambiguous: {reason}.",
                    row=row,
                    text=where.text or reading.point,
                    reason=reason,
                )
            )
        if not self._lines or not where.across or not (found := self._span_of(where, row)):
            return None
        span, along_m, notes = found
        offsets = [
            self._offset_m(row, across, span) for across in where.across[: 1 + (self._edge_m(span) >= 0)]
        ]
        if abs(abs(offsets[0]) - abs(offsets[-1])) > _SAME_OFFSET_M:
            raise _Unplaced(
                _(
                    "Row {row}: its distances from the centre and from the outer phase do not fit this line.",
                    row=row,
                )
            )
        if (
            (where.across[0].from_edge or where.across == where.words.across)
            and offsets[0] > 0
            and not where.across[0].side
        ):
            notes.append(_("No side is given, so the point is put on the right."))
        notes += filter(None, [where.words.assumption])
        position = tuple(span.to_lonlat(along_m, offsets[0]).tolist())
        return self._at(span, position, along_m, offsets[0], tuple(notes))

    def _span_of(self, where: Whereabouts, row: object) -> tuple[Span, float, list[Message]] | None:
        """The span that a row names, or the only one; how far along it the row is; and what was assumed."""
        name, along_m = where.span or where.words.span, where.along_m
        if where.position and not where.span:
            return None
        if name:
            name, along_m = self._on_straight_piece(name, along_m, row)
            if len(found := _find(name, self._lines, _span_key)) != 1:
                raise _Unplaced(_("Row {row}: there is no span “{span}”.", row=row, span=name))
        elif len(self.spans) == len(self._lines) == 1 and not self.planned:
            found = _find(self.spans[0].name, self._lines, _span_key)
        else:
            raise _Unplaced(_("Row {row} does not say which span it is on.", row=row))
        span, usual_m = found[0]
        if along_m is None:
            if math.isnan(usual_m):
                raise _Unplaced(
                    _("Row {row} needs its distance along the span, which has several transects.", row=row)
                )
            return (
                span,
                usual_m,
                [_("With no distance along the span, the point is put at the lowest point of the sag.")],
            )
        length_m = next((real.length_m for real in self.spans if real.name == span.name), math.inf)
        if not -_PAST_A_TOWER_M <= along_m <= length_m + _PAST_A_TOWER_M:
            raise _Unplaced(
                _(
                    "Row {row}: {along:g} m is not within span “{span}”.",
                    row=row,
                    along=along_m,
                    span=span.name,
                )
            )
        return span, along_m, []

    def _on_straight_piece(self, name: str, along_m: float | None, row: object) -> tuple[str, float | None]:
        """On a line that bends, `along_m` runs from its start and round the bends."""
        pieces = [span for span in self.spans if span.piece_of and _key(span.piece_of) == _key(name)]
        if not pieces or _find(name, self._lines, _span_key):
            return name, along_m
        if along_m is None:
            raise _Unplaced(
                _(
                    "Row {row}: “{span}” bends. Give the distance along it, "
                    "or name one of its pieces: {names}.",
                    row=row,
                    span=name,
                    names=listing(span.name for span in pieces),
                )
            )
        while len(pieces) > 1 and along_m > pieces[0].length_m:
            along_m -= pieces.pop(0).length_m
        return pieces[0].name, along_m

    def _offset_m(self, row: object, across: Across, span: Span) -> float:
        distance_m = across.distance_m + (self._edge_m(span) if across.from_edge else 0)
        if math.isnan(distance_m):
            raise _Unplaced(
                _(
                    "Row {row} is measured from the outer phase, "
                    "whose distance from the centre is not given.",
                    row=row,
                )
            )
        if across.side is None:
            return distance_m
        side = _left_or_right(across.side, span)
        if side is None or (distance_m < 0 and (across.from_edge or side == RIGHT)):
            raise _Unplaced(
                _("Row {row}: the side does not fit the offset or the line. Write left or right.", row=row)
            )
        return -abs(distance_m) if side == LEFT else distance_m

    def _by_coordinates(self, reading: Reading) -> Place | None:
        where = reading.where
        if where.position is None:
            return None
        planned = _find(reading.point, self._points)
        if planned and inverse(planned[0].position, where.position)[1] < _SAME_PLACE_M:
            return None  # These are the plan's own coordinates, of a point that the crew has since moved.
        if kind := _kind_in_words(where):
            return Place(where.position, where.span, None, where.words.fence_m, kind)
        if nearest := self._nearest.get(where.position):
            span = next((named for named, _along_m in _find(where.span, self._lines, _span_key)), nearest)
            along_m, offset_m = map(float, span.from_lonlat(where.position))
            return self._at(span, where.position, along_m, offset_m)
        if where.span and not math.isnan(offset_m := _plain_offset_m(where)):
            along_m = math.nan if where.along_m is None else where.along_m
            return self._at(Span(where.span, (0, 0), (0, 0)), where.position, along_m, offset_m)
        return Place(where.position, where.span)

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

"""The spans that a survey knows of, and the place on them of a row's figures or words."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...geodesy.ellipsoid import inverse
from ...messages import _, listing
from ..alignment import fitted_span
from ..spans import Span
from ..verdicts import LINE
from .places import Names, Place, Unplaced, span_key, to_mm
from .sheet.whereabouts import Whereabouts
from .sheet.wording import BEARINGS_DEG, LEFT, RIGHT, Across

_PAST_A_TOWER_M = 1.0
_SAME_OFFSET_M = 1.0
_LEAST_ANGLE_TO_LINE_DEG = 20


class Lines:
    """`edge_offset_m` stands in for that of a span that has none."""

    def __init__(self, spans: Sequence[Span], planned: list[Place], edge_offset_m: float) -> None:
        self.spans, self._edge_offset_m = list(spans), edge_offset_m
        known = _known_spans(self.spans, planned)
        self._named = Names(((span.name, (span, along_m)) for span, along_m in known), span_key)
        self._only = known[0][0].name if len(known) == 1 and not planned else None
        self.are_known = bool(known)

    def named(self, name: str | None) -> Span | None:
        return next((span for span, _along_m in self._named.find(name)), None)

    def place(self, where: Whereabouts, row: object) -> Place:
        """Of a row that says how far across the line it is."""
        name, along_m = self._on_straight_piece(
            where.span or where.words.span or self._only, where.along_m, row
        )
        if len(found := self._named.find(name)) != 1:
            raise Unplaced(_("Row {row}: there is no span “{span}”.", row=row, span=name))
        (span, usual_m), first, notes = found[0], where.across[0], []
        if along_m is None:
            notes.append(
                _("With no distance along the span, the point is put at the lowest point of the sag.")
            )
        along_m = self._within(span, usual_m if along_m is None else along_m, row)
        offset_m = self._agreed_offset_m(where.across, span, row)
        if offset_m > 0 and not first.side and (first.from_edge or where.is_worded):
            notes.append(_("No side is given, so the point is put on the right."))
        notes += filter(None, [where.words.assumption])
        place = self.at(span, tuple(span.to_lonlat(along_m, offset_m).tolist()), along_m, offset_m)
        return replace(place, notes=tuple(notes))

    def at(self, span: Span, position: tuple[float, float], along_m: float, offset_m: float) -> Place:
        edge_m = to_mm(self._edge_m(span))
        return Place(position, span.name, to_mm(along_m), to_mm(offset_m), LINE, span.name, None, edge_m)

    def _within(self, span: Span, along_m: float, row: object) -> float:
        if math.isnan(along_m):
            raise Unplaced(
                _("Row {row} needs its distance along the span, which has several transects.", row=row)
            )
        length_m = next((real.length_m for real in self.spans if real.name == span.name), math.inf)
        if not -_PAST_A_TOWER_M <= along_m <= length_m + _PAST_A_TOWER_M:
            raise Unplaced(
                _(
                    "Row {row}: {along:g} m is not within span “{span}”.",
                    row=row,
                    along=along_m,
                    span=span.name,
                )
            )
        return along_m

    def _agreed_offset_m(self, stated: tuple[Across, ...], span: Span, row: object) -> float:
        """A distance from the outer phase checks one from the centre, if the outer phase is known."""
        offset_m = self._offset_m(row, stated[0], span)
        checks = (
            [] if math.isnan(self._edge_m(span)) else [self._offset_m(row, each, span) for each in stated[1:]]
        )
        if any(abs(abs(offset_m) - abs(check_m)) > _SAME_OFFSET_M for check_m in checks):
            raise Unplaced(
                _(
                    "Row {row}: its distances from the centre and from the outer phase do not fit this line.",
                    row=row,
                )
            )
        return offset_m

    def _on_straight_piece(
        self, name: str | None, along_m: float | None, row: object
    ) -> tuple[str, float | None]:
        """On a line that bends, `along_m` runs from its start and round the bends."""
        if name is None:
            raise Unplaced(_("Row {row} does not say which span it is on.", row=row))
        pieces = [span for span in self.spans if span.piece_of and span_key(span.piece_of) == span_key(name)]
        if not pieces or self._named.find(name):
            return name, along_m
        if along_m is None:
            raise Unplaced(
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
            raise Unplaced(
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
            raise Unplaced(
                _("Row {row}: the side does not fit the offset or the line. Write left or right.", row=row)
            )
        return -abs(distance_m) if side == LEFT else distance_m

    def _edge_m(self, span: Span) -> float:
        return self._edge_offset_m if math.isnan(span.edge_offset_m) else span.edge_offset_m


def _known_spans(spans: list[Span], planned: list[Place]) -> list[tuple[Span, float]]:
    """Each span, and where its transect is. A plan's own points show where its spans lie."""
    by_span: dict[str, list[Place]] = {}
    for place in planned:
        if place.span and place.along_m is not None and place.offset_m is not None:
            by_span.setdefault(place.span, []).append(place)
    known = {span.name: (span, span.lowest_along_m) for span in spans}
    for name, places in by_span.items():
        along_m, offset_m = np.array([(place.along_m, place.offset_m) for place in places]).T
        positions = np.array([place.position for place in places])
        span = known[name][0] if name in known else fitted_span(name, positions, along_m, offset_m)
        if span:
            edge_m = span.edge_offset_m if places[0].outer_phase_m is None else places[0].outer_phase_m
            only_along_m = along_m[0] if np.ptp(along_m) == 0 else known.get(name, (span, math.nan))[1]
            known[name] = replace(span, edge_offset_m=edge_m), only_along_m
    return list(known.values())


def _left_or_right(side: str, span: Span) -> str | None:
    """A compass side as seen along the span; None if it points along the line."""
    if side in (LEFT, RIGHT):
        return side
    to_the_right = math.sin(math.radians(BEARINGS_DEG[side] - float(inverse(span.start, span.end)[0])))
    if abs(to_the_right) < math.sin(math.radians(_LEAST_ANGLE_TO_LINE_DEG)):
        return None
    return RIGHT if to_the_right > 0 else LEFT

"""Which limit of E holds at a point. The higher one is only for farmland and roads under a line."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...messages import Message, _
from ..land_uses import LandUses, land_use_of
from ..standard import method
from ..standard.limits import FARMLAND, PUBLIC
from ..verdicts import AWAY_FROM_LINES, LINE
from .points import Point
from .sheet import wording


class LandUse(NamedTuple):
    """With `is_doubtful`, the point cannot pass above the public limit, and `note` says why."""

    key: str
    note: Message | None = None
    is_doubtful: bool = False


def land_use_at(point: Point, lines_are_known: bool, layer: LandUses | None) -> LandUse:
    """The higher limit needs the rows and the layer, where they name a land use, to allow it."""
    written = [reading.land_use for reading in point.readings if reading.land_use]
    if unknown := [text for text in written if land_use_of(text) is None]:
        note = _("The land use “{text}” is not known, so the public limit applies.", text=unknown[0])
        return LandUse(PUBLIC, note)
    of_rows = set(map(land_use_of, written))
    mapped = layer.at(point.place.position) if layer and point.place.position else None
    if mapped == PUBLIC and FARMLAND in of_rows:
        return LandUse(
            PUBLIC, _("The land-use layer has no farmland or road here, so the public limit applies.")
        )
    return (
        _under_a_line(point, lines_are_known)
        if {*of_rows, mapped} - {None} == {FARMLAND}
        else LandUse(PUBLIC)
    )


def _under_a_line(point: Point, lines_are_known: bool) -> LandUse:
    """Of farmland or a road. Something must put it under a line, and nothing speak against that."""
    first = point.readings[0]
    words = first.where.words
    if point.place.kind in AWAY_FROM_LINES or words.kinds - {LINE}:
        return LandUse(PUBLIC, _("The limit for farmland and roads holds only under a line."))
    remarks = [] if re.search(r"\d", first.remarks or "") else [first.remarks or ""]  # Not “a house at 50 m”.
    is_on_a_transect = LINE in words.kinds or first.where.across or point.place.transect
    said = (*first.asides.values(), *remarks, *(() if is_on_a_transect else first.titles))
    if against := [text for text in said if wording.parse(text).kinds - {LINE}]:
        note = _(
            "The limit for farmland and roads holds only under a line, but the sheet says “{text}”.",
            text=against[0],
        )
        return LandUse(FARMLAND, note, is_doubtful=True)
    is_near = abs(point.place.offset_m or 0) <= (point.place.outer_phase_m or 0) + method.REACH_M
    is_from_elsewhere = words.is_elsewhere or words.assumption
    if LINE in words.kinds or (point.place.kind == LINE and is_near and not is_from_elsewhere):
        return LandUse(FARMLAND)
    if lines_are_known or first.where.text or words.is_elsewhere:
        note = _(
            "The limit for farmland and roads holds only under a line, and nothing puts this point under one."
        )
        return LandUse(FARMLAND, note, is_doubtful=True)
    return LandUse(FARMLAND, _("The point is taken to be under a line, as its land use implies."))

"""What each row says of where it was read: its name, its place and the probe's height."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from ....messages import _
from ....tables.account import Effect
from ....tables.table import Table
from ...standard.limits import QUANTITIES
from . import wording
from .conditions import plainly_stated
from .wording import Across, Wording

_OF_PLACE = ("along_m", "offset_m", "edge_offset_m", "side")


class Whereabouts(NamedTuple):
    """All that a row says of its place. `words` is what `text` and the point's name amount to.

    A row that `has_coordinates` has no `position` if they are unusable.
    """

    span: str | None
    along_m: float | None
    across: tuple[Across, ...]
    text: str | None
    words: Wording
    position: tuple[float, float] | None
    is_unreadable: bool
    has_coordinates: bool

    @property
    def is_worded(self) -> bool:
        """Whether no column of figures says how far across the line it is."""
        return [each[:2] for each in self.across] == [each[:2] for each in self.words.across]

    @property
    def is_stated(self) -> bool:
        return bool(self.across or self.has_coordinates or self.is_unreadable) or self.along_m is not None


def read_names(table: Table) -> list[str | None]:
    """A plain number only counts the rows. A name that was merged down several rows is saved once in CSV."""
    numbers = [None if text and text.isdecimal() else text for text in table.text("number")]
    choices = zip(table.text("point"), numbers, table.text("description"), table.text("position"))
    names = [next(filter(None, row), None) for row in choices]
    readings = {header for name in (*QUANTITIES, "time", "number") for header in table.headers_of(name)}
    others = [table.texts_under(header) for header in table.all_headers if header not in readings]
    continues = [at for at in range(1, len(names)) if table.pages[at].name == table.pages[at - 1].name]
    bare = [at for at in continues if not names[at] and not any(texts[at] for texts in others)]
    for at in bare:
        names[at] = names[at - 1]
    if bare := [at for at in bare if names[at]]:
        table.enter(
            Effect.ASSUMED, _("A row with nothing but readings is taken to repeat the point above."), bare
        )
    return names


def read_whereabouts(table: Table, names: list[str | None], positions: list[Any]) -> list[Whereabouts]:
    """Figures count before words. A row that repeats a name, and says no more, is at the place above it."""
    along_m, sides = table.numbers("along_m").tolist(), table.parse("side", wording.side)
    offsets = zip(_offsets(table, "offset_m", False), _offsets(table, "edge_offset_m", True))
    texts = [
        dict.fromkeys(filter(None, both)) for both in zip(table.text("position"), table.text("description"))
    ]
    rows = zip(table.text("span"), along_m, offsets, sides, texts, names, positions)
    coordinates = [table.texts_under(header) for header in table.frame.attrs.get("position_headers", ())]
    places: list[Whereabouts] = []
    for at, (span, along, (central, outer), side, said, name, position) in enumerate(rows):
        words, text = _in_words(*said, name or ""), ", ".join(said) or None
        words = wording.continued(words, places[-1].words) if places else words
        across = tuple(each._replace(side=each.side or side) for each in central or outer or words.across)
        is_unreadable = any(column in table.rejected.get(at, ()) for column in _OF_PLACE)
        if central or outer:
            words = words._replace(doubt=None, assumption=None)
        place = Whereabouts(
            span,
            None if math.isnan(along) else along,
            across,
            text,
            words,
            position,
            is_unreadable,
            any(texts[at] for texts in coordinates),
        )
        is_silent = at and name and name == names[at - 1] and not place.is_stated and text in (None, name)
        places.append(places[-1] if is_silent and span in (None, places[-1].span) else place)
    return places


def _in_words(*texts: str) -> Wording:
    """The first text that can says how far from the line. Any may speak of a fence or a house."""
    each = list(map(wording.parse, texts))
    telling = next((words for words in each if words.across or words.doubt), each[0])
    return telling._replace(kinds=frozenset().union(*(words.kinds for words in each)))


def _offsets(table: Table, name: str, from_edge: bool) -> list[tuple[Across, ...]]:
    def in_words(cell: Any) -> tuple[Across, ...]:
        """A bare distance is measured from what the column says."""
        words = wording.parse(cell) if isinstance(cell, str) else Wording()
        if words.kinds or not words.across:
            return words.across
        return (words.across[0]._replace(from_edge=from_edge),) if words.across[0].side else ()

    numbers = table.numbers(name, prepare=lambda cell: None if in_words(cell) else cell)
    for at in np.flatnonzero(abs(numbers) > 1000).tolist():
        table.reject(at, name, _("is not between {low:g} and {high:g}", low=-1000, high=1000))
    return [
        (Across(number, from_edge),) if abs(number) <= 1000 else in_words(cell)
        for number, cell in zip(numbers.tolist(), table.cells(name))
    ]


def read_heights_m(table: Table, names: list[str | None], places: list[Whereabouts]) -> list[float]:
    """From the row's cell or its words, the row above at the same point, or the head of the sheet."""
    heights_m = table.within("probe_height_m", 0, 300).tolist()
    of_sheet = {at: each.value for each in plainly_stated(table, "probe_height_m") for at in each.positions}
    for at, place in enumerate(places):
        if math.isnan(heights_m[at]):
            is_repeat = at and (names[at], place) == (names[at - 1], places[at - 1])
            usual_m = heights_m[at - 1] if is_repeat else of_sheet.get(at, math.nan)
            heights_m[at] = place.words.height_m or usual_m
    return heights_m

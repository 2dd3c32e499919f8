"""From a crew's sheet to a `Reading` for each row, and for each floor, height or component in it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....geodesy.frames import lonlat_shapes
from ....log import InputError, Log
from ....messages import Message, _
from ....origin import origin_of
from ....tables import cells, figures
from ....tables.account import Effect
from ....tables.figures import Figure
from ....tables.layout.blocks import stacked
from ....tables.positions.locating import POSITION_COLUMNS, has_positions, locate
from ....tables.table import Table
from ...land_uses import land_use_of
from ...standard.limits import FARMLAND, PUBLIC, QUANTITIES, Limits
from . import stated_limits, wording
from .columns import READING_COLUMNS
from .conditions import Conditions, plainly_stated, read_conditions
from .strays import Strays, doubt_objections
from .texts import WORDED, texts_of
from .values import Cases, Fields, read_cases
from .wording import Across, Wording

_OF_PLACE = ("along_m", "offset_m", "edge_offset_m", "side")
_HEIGHT = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?)\s*(?:m(?![a-z])|米)", re.IGNORECASE)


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


@dataclass
class Reading:
    """One row, or one `case` of it: a sub-column. `at` is its position in the table.

    What it does not say is None or NaN. `problems` and `doubts` keep it from passing.
    `limits` are the sheet's own, and `asides` are its cells under headers that were not understood.
    """

    at: int
    row: Any
    point: str | None
    where: Whereabouts
    probe_height_m: float
    land_use: str | None
    conditions: Conditions
    remarks: str | None
    asides: dict[str, str]
    titles: list[str]
    limits: dict[str, float]
    problems: list[Message]
    doubts: list[Message]
    notes: list[Message]
    fields_of_row: set[str]
    case: str = ""
    values: Fields = field(default_factory=dict)


def read_readings(frame: pd.DataFrame, crs: Any, limits: Limits, log: Log) -> tuple[list[Reading], Table]:
    origin = origin_of(frame, _("Readings"))
    if frame.empty:
        raise InputError(_("{table} has no readings under its header.", table=origin.name))
    frame = stacked(frame)
    positions: list[Any] = [None] * len(frame)
    view = pd.DataFrame(frame, copy=False)
    elsewhere = {column.name for column in POSITION_COLUMNS}
    overrides = {name: header for name, header in origin.overrides.items() if name not in elsewhere}
    view.attrs = {**frame.attrs, "origin": replace(origin, overrides=overrides)}
    if has_positions(frame):
        located = locate(frame, crs, log)
        positions = [shape and shape.coords[0] for shape in lonlat_shapes(located, _("Readings"), log)]
        view.attrs = located.attrs
    table = Table(view, READING_COLUMNS, _("Readings"), log)
    readings = list(_readings(table, positions, limits))
    if not readings:
        raise InputError(_("{table} has no readings under its header.", table=origin.name))
    return readings, table


def _readings(table: Table, positions: list[Any], limits: Limits) -> Iterator[Reading]:
    cases, texts = read_cases(table), texts_of(table)
    conditions = read_conditions(table, texts)
    names = _names(table)
    places = _whereabouts(table, names, positions)
    heights_m, land_uses, remarks = (
        _heights_m(table, names, places),
        table.text("land_use"),
        table.text("remarks"),
    )
    not_readings = stated_limits.limit_rows(table, cases, [place.is_stated for place in places], limits)
    own_limits = _account_for_figures(table, texts, cases, not_readings, limits)
    asides = {header: table.texts_under(header) for header in table.unread_headers}
    labels = [part.label for name in QUANTITIES for part in table.parts(name)]
    are_heights = all(float(number) > 0 for label in labels for number in _HEIGHT.findall(cells.plain(label)))
    for at in sorted(set(range(len(table))) - set(not_readings)):
        row = Reading(
            at,
            table.rows[at],
            names[at],
            places[at],
            heights_m[at],
            land_uses[at],
            conditions[at],
            remarks[at],
            {header: texts[at] for header, texts in asides.items() if texts[at]},
            [" ".join(line) for line in table.pages[at].heading],
            {name: own[at] for name, own in own_limits.items() if at in own},
            table.problems.get(at, []),
            table.doubts(at),
            table.notes(at)
            + [_("Row {row} is hidden in the sheet.", row=table.rows[at])] * table.is_hidden(at),
            {name for values in cases[at].values() for name in values if values[name]},
        )
        for case, values in cases[at].items():
            height = are_heights and _HEIGHT.search(cells.plain(case))
            yield replace(
                row, case=case, values=values, probe_height_m=float(height[1]) if height else heights_m[at]
            )


def _account_for_figures(
    table: Table, texts: list[Figure], cases: list[Cases], limit_rows: dict[int, str], limits: Limits
) -> dict[str, dict[int, float]]:
    """Each field's stricter limits, by position. Its other figures may leave rows in doubt."""
    land_uses = [land_use_of(text or "") or PUBLIC for text in table.text("land_use")]
    readings = [{} if at in limit_rows else row for at, row in enumerate(cases)]
    stricter = {}
    for name, quantity in QUANTITIES.items():
        public, in_force = limits.of(name), [limits.of(name, land_use) for land_use in land_uses]
        found = stated_limits.figures_of_rows(table, cases, limit_rows, name)
        found += figures.in_unit(table, quantity.unit, also_in=WORDED)
        stated = [figure for figure in found if stated_limits.is_a_limit(figure, public)]
        stricter[name] = stated_limits.stricter_limits(table, stated, public, in_force)
        known = {public, limits.of(name, FARMLAND)}
        others = [
            f for f in found if not stated_limits.is_a_limit(f, public) and round(f.value, 9) not in known
        ]
        Strays(table, texts, readings, name, np.array(in_force)).doubt(others)
    doubt_objections(table, texts)
    return stricter


def _names(table: Table) -> list[str | None]:
    """A plain number only counts the rows. A name that was merged down several rows is saved once in CSV."""
    numbers = [None if text and text.isdecimal() else text for text in table.text("number")]
    choices = zip(table.text("point"), numbers, table.text("description"), table.text("position"))
    names = [next(filter(None, row), None) for row in choices]
    readings = {header for name in (*QUANTITIES, "time", "number") for header in table.headers_of(name)}
    others = [table.texts_under(header) for header in table.all_headers if header not in readings]
    bare = [
        at
        for at in range(1, len(names))
        if not names[at]
        and table.pages[at].name == table.pages[at - 1].name
        and not any(t[at] for t in others)
    ]
    for at in bare:
        names[at] = names[at - 1]
    if bare := [at for at in bare if names[at]]:
        table.enter(
            Effect.ASSUMED, _("A row with nothing but readings is taken to repeat the point above."), bare
        )
    return names


def _whereabouts(table: Table, names: list[str | None], positions: list[Any]) -> list[Whereabouts]:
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


def _heights_m(table: Table, names: list[str | None], places: list[Whereabouts]) -> list[float]:
    """From the row's cell or its words, the row above at the same point, or the head of the sheet."""
    heights_m = table.within("probe_height_m", 0, 300).tolist()
    of_sheet = {at: each.value for each in plainly_stated(table, "probe_height_m") for at in each.positions}
    for at, place in enumerate(places):
        if math.isnan(heights_m[at]):
            is_repeat = at and (names[at], place) == (names[at - 1], places[at - 1])
            usual_m = heights_m[at - 1] if is_repeat else of_sheet.get(at, math.nan)
            heights_m[at] = place.words.height_m or usual_m
    return heights_m

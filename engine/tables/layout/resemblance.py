"""Whether a further sheet holds the same table, something shaped like it, or a table of another kind."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from ..cells import fold, headers, plain, text, text_at, units
from ..columns import Column
from ..position_columns import POSITION_COLUMNS, has_a_form
from . import likeness
from .mentions import is_of_the_project, mentions_a_place
from .preview import Preview, is_complete
from .strangers import has_strangers

Kind = Sequence[Column]
"""The columns of a kind of table."""

# These words only clear a sheet. Without them it is unchecked, never passed.
_OF_A_METER = re.compile(r"量程|范围|检出限|分辨|限值|range|limit|resolution", re.IGNORECASE)
_WEIGHTING = re.compile(r"\W*dB\s*\(A\)\W*$")


def is_of_kind(preview: Preview, kind: Kind) -> bool:
    """Whether another kind of table explains every header that ours does, and plainly more."""
    names = set(preview.header.names) - {""}
    ours = {name for name in names if headers.meanings(name, preview.columns)}
    theirs = {name: found for name in names if (found := headers.meanings(name, (*kind, *POSITION_COLUMNS)))}
    declared = frozenset(column.name for columns in theirs.values() for column in columns)
    more = theirs.keys() - ours
    is_plain = len(more) > 1 or theirs.keys() == names or any(theirs[name][0].required for name in more)
    if not (ours < theirs.keys() and is_complete(declared, kind)):
        return False
    if preview.lists_places and not any(column.required or column.repeats for column in kind):
        # A list of stations may have all the columns of towers or angle points. But those are numbered,
        # and without a height, any column of words may say what the places are.
        naming = {name for name, columns in theirs.items() if columns[0].name == "name"}
        if not any(column.defining for column in kind):
            is_plain, naming = True, naming | (names - theirs.keys())
        elif is_plain:
            is_plain = not has_strangers(preview, kind)
        is_plain = is_plain and not any(_holds_words(preview, name) for name in naming)
    return is_plain


def _holds_words(preview: Preview, header: str) -> bool:
    at = preview.header.names.index(header)
    written = (text_at(cells, at) or "" for _number, cells in preview.body)
    return 2 * sum(bool(re.fullmatch(r"\D{2,}", each)) for each in written) > len(preview.body)


def has_the_columns(other: Preview, first: Preview) -> bool:
    if not (other.is_complete and first.is_complete):
        return False
    if first.has_positions and other.has_positions:
        return True
    has_readings = any(column.repeats and column.name in other.header.found for column in first.columns)
    return has_readings or (not first.has_positions and _shares_most_columns(other, first))


def _shares_most_columns(other: Preview, first: Preview) -> bool:
    shared = other.header.found & first.header.found
    has_figures = any(column.name in shared and column.unit is not None for column in first.columns)
    return other.has_table and has_figures and 2 * len(shared) >= len(first.header.found)


def is_shaped_like(other: Preview, first: Preview) -> bool:
    """Any one sign will do: a false alarm costs a click, and a missed sheet a wrong pass."""
    if _measures_something_else(other, first):
        return False
    signs = (_shares_most_columns, _has_places, _has_readings, _has_new_entries, _is_turned, _goes_on)
    return any(sign(other, first) for sign in signs) or (
        not first.has_positions and likeness.are_alike(other.rows, first.body, first.numeric)
    )


def hides_the_table(other: Preview, first: Preview, kinds: Sequence[Kind]) -> bool:
    """Whether the table goes on lower down in a sheet whose top is something else."""
    signs = [has_the_columns]
    if not any(is_of_kind(other, kind) for kind in kinds):
        signs += [_has_readings] if _measures_something_else(other, first) else [_has_readings, _has_places]
    return any(
        any(sign(part, first) for sign in signs) and not any(is_of_kind(part, kind) for kind in kinds)
        for part in other.lower_parts()
    )


def _measures_something_else(other: Preview, first: Preview) -> bool:
    """All its figures under unknown headers are in units that no column takes, as noise levels are."""
    if not (first.readings and other.has_table) or any(other.readings):
        return False
    stated = [
        headers.unit_of(_WEIGHTING.sub("(dB)", plain(name))) or ""
        for at, name in enumerate(other.header.names)
        if not other.meanings[at] and not headers.COUNTER.fullmatch(fold(name))
        if any(likeness.figure(text_at(cells, at)) for _number, cells in other.body)
    ]
    return bool(stated) and all(
        units.is_unit(unit) and not any(units.factor(unit, column.unit or "") for column in first.columns)
        for unit in stated
    )


def _has_places(other: Preview, first: Preview) -> bool:
    def is_a_place(cells: list[Any]) -> bool:
        filled = [each for each in map(text, cells) if each]
        is_a_label = 0 < len(filled) < 4 and not likeness.figure(filled[0]) and is_of_the_project(filled[0])
        in_words = first.lists_places and mentions_a_place(" ".join(filled))
        return in_words or (not is_a_label and likeness.holds_a_position(cells))

    return first.has_positions and (
        (other.has_table and other.has_positions) or any(is_a_place(cells) for _number, cells in other.rows)
    )


def _has_readings(other: Preview, first: Preview) -> bool:
    """A header in a reading's unit over figures, or most rows with a cell in that unit."""

    def fits(unit: str | None) -> bool:
        return any(units.factor(unit or "", column.unit or "") for column in first.columns if column.repeats)

    if any(fits(headers.unit_of(name)) and not _OF_A_METER.search(name) for name in other.header.names):
        return any(likeness.figure(cell) for _number, cells in other.body for cell in cells)
    rows = [[plain(text(cell) or "") for cell in cells] for _number, cells in other.rows]
    stating = [
        row for row in rows if any(fits(cell.lstrip("0123456789. ")) for cell in row if cell[:1].isdigit())
    ]
    return 2 * sum(not _OF_A_METER.search(" ".join(row)) for row in stating) >= len(rows)


def _has_new_entries(other: Preview, first: Preview) -> bool:
    """The required columns, with entries that the table lacks: a list of places without their positions."""
    return (
        other.is_complete and any(c.required for c in first.columns) and bool(_words(other) - _words(first))
    )


def _is_turned(other: Preview, first: Preview) -> bool:
    """The headers run down the first column, as in a form for each entry."""
    labels = filter(None, (text_at(cells, 0) for _number, cells in other.rows))
    found = frozenset(column.name for label in labels for column in headers.meanings(label, first.columns))
    if first.lists_places and has_a_form(found - {"lonlat"}):
        return True
    return 2 * len(found & first.header.found) > len(first.header.found) and is_complete(found, first.columns)


def _goes_on(other: Preview, first: Preview) -> bool:
    """Under no header, or in two columns, a figure stands beside a word or a name like the table's."""
    known = {re.sub(r"\d+", "0", word) for word in _words(first)}
    for _number, cells in other.rows:
        filled = [each for each in map(text, cells) if each]
        if any(0 < (likeness.figure(each) or 0) < likeness.PHONE_NUMBERS_FROM for each in filled):
            if any(re.sub(r"\d+", "0", each) in known for each in filled):
                return True
        elif len(filled) > 2:
            break
    return False


def _words(preview: Preview) -> set[str]:
    """What the declared columns of text hold, other than figures and dates."""
    worded = [at for at, column in enumerate(preview.meanings) if column and column.unit is None]
    found = (text_at(cells, at) for _number, cells in preview.body for at in worded)
    return {word for word in found if word and not word[0].isdigit()}

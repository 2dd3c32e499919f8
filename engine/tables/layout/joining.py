"""Making one table of several sheets whose headers differ in order, wording or unit."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from ...messages import _, listing
from .. import cells
from ..account import Effect, Entry
from ..cells import headers, units
from ..columns import Column
from .preview import Preview


def can_join(other: Preview, first: Preview) -> bool:
    """Whether nothing that a sheet's headers say, such as a datum, is lost under those of the first."""
    groups = [dict(zip(each.header.names, each.header.groups)) for each in (other, first)]
    for column, own, theirs in _counterparts(other.header.names, first.header.names, first.columns):
        said = {
            (headers.remarks_of(header), "" if over[header] == header else cells.fold(over[header]))
            for header, over in zip((own, theirs), groups)
        }
        if column.unit is not None and (len(said) > 1 or not _is_convertible(column, own, theirs)):
            return False
    return True


def joined(
    frames: dict[str, pd.DataFrame], columns: Sequence[Column], file: str
) -> tuple[pd.DataFrame, list[Entry]]:
    """The rows of all sheets, under the first header that each declared column has."""
    whole: dict[str, list[Any]] = {}
    groups: dict[str, str] = {}
    index: list[Any] = []
    renamed = {}
    for sheet, frame in frames.items():
        own_columns = {header: frame[header].tolist() for header in frame}
        for column, own, theirs in _counterparts(list(frame), list(whole), columns):
            unit = headers.unit_of(own, column) if column.unit else None
            own_cells = own_columns.pop(own)
            if column.unit and unit != headers.unit_of(theirs, column) and column.unit != "°":
                own_cells = [cells.with_unit(cell, unit or column.unit) for cell in own_cells]
            own_columns[theirs] = own_cells
        renamed[sheet] = list(own_columns)
        for header in dict.fromkeys([*whole, *own_columns]):
            whole.setdefault(header, [None] * len(index)).extend(own_columns.get(header, [None] * len(frame)))
        groups = frame.attrs["groups"] | groups
        index += frame.index.tolist()
    _name_by_sheet(whole, [sheet for sheet, frame in frames.items() for _row in frame.index], columns)
    result = pd.DataFrame(whole, index=index, dtype=object)
    result.attrs["groups"] = groups
    return result, list(_doubts(frames, renamed, tuple(columns), file))


def _counterparts(
    own: Sequence[str], theirs: Sequence[str], columns: Sequence[Column]
) -> Iterator[tuple[Column, str, str]]:
    """The declared columns that have one header on either side."""
    for column in columns:
        sides = [headers.candidates(dict.fromkeys(names), column, columns) for names in (own, theirs)]
        if len(sides[0]) == len(sides[1]) == 1 and (sides[0] == sides[1] or sides[1][0] not in own):
            yield column, sides[0][0], sides[1][0]


def _is_convertible(column: Column, own: str, theirs: str) -> bool:
    written = [headers.unit_of(header, column) if column.unit else None for header in (own, theirs)]
    default = None if column.must_state_unit else column.unit
    return written[0] == written[1] or all(
        units.factor(each or default or "", column.unit or "") for each in written
    )


def _name_by_sheet(whole: dict[str, list[Any]], sheets: list[str], columns: Sequence[Column]) -> None:
    """A sheet that names no line or site of its own stands for one."""
    for column in (column for column in columns if column.takes_sheet_name):
        header = next(iter(headers.candidates(whole, column, columns)), column.name)
        given = whole.setdefault(header, [None] * len(sheets))
        naming = {sheet for sheet, cell in zip(sheets, given) if cells.text(cell)}
        whole[header] = [cell if sheet in naming else sheet for sheet, cell in zip(sheets, given)]


def _doubts(
    frames: dict[str, pd.DataFrame], names: dict[str, list[str]], columns: tuple[Column, ...], file: str
) -> Iterator[Entry]:
    """A sheet that lacks a column of the others, and has an unknown one instead, may have renamed it."""
    sheets_with = Counter(header for own in names.values() for header in own)
    declared = {header: found[0] for header in sheets_with if (found := headers.meanings(header, columns))}
    for sheet, frame in frames.items():
        has = {declared[header] for header in names[sheet] if header in declared}
        lacking = {h: c for h, c in declared.items() if c not in has and not c.takes_sheet_name}
        rivals = [set(own) for own in names.values() if not lacking.keys().isdisjoint(own)]
        unknown = [
            header
            for header in frame
            if not headers.meanings(header, columns) and any(header not in own for own in rivals)
            if any(_could_hold(frame[header], header, column) for column in lacking.values())
        ]
        if unknown:
            message = _(
                "{file}: sheet “{sheet}” lacks the columns {lacking} of another sheet, and has {unknown}, "
                "which were not read. If they are the same, give them the same headers.",
                file=file,
                sheet=sheet,
                lacking=listing(lacking),
                unknown=listing(unknown),
            )
            yield Entry(Effect.DOUBT, message, frozenset(frame.index))


def _could_hold(column: pd.Series, header: str, declared: Column) -> bool:
    """Whether a column has numbers in a declared one's unit."""
    for cell in filter(cells.text, column.iloc[:100] if declared.unit is not None else ()):
        try:
            return abs(cells.number(cell, declared.unit or "", headers.unit_of(header), ".")) < 1e8
        except ValueError:
            continue
    return False

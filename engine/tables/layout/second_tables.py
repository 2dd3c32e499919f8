"""Noticing a second table in a sheet. Its rows would be read under the wrong headers, or taken for titles."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Any

from ...log import InputError
from ...messages import _
from ..cells import headers, text_at, units
from ..columns import Column
from ..files.sheet import Row
from ..position_columns import has_a_form
from .header_rows import Header

_DIGIT = re.compile(r"\d")
_FIGURE = re.compile(r"[-+NSEW东西南北经纬 ]*\d")
_FEWEST_SHARED = 2

Meaning = tuple[str, "str | None"]
"""A declared column's name, and the unit that a header gives it."""


def reworded_headers(
    rows: list[Row], header: Header, left_out: Collection[int], columns: Sequence[Column], file: str
) -> set[int]:
    """The numbers of the rows that repeat the header in other words. Any other header is refused."""
    declared = tuple(columns)
    own = _meanings(header.names, declared)
    unit_of = {column.name: column.unit for column in columns}
    numeric = [at for at, (name, _unit) in own.items() if unit_of[name] is not None]
    if not numeric:
        return set()

    def names_the_columns(cells: list[Any]) -> bool:
        shared = {name for name, _unit in _meanings(cells, declared).values()} & header.found
        return len(shared) >= max(_FEWEST_SHARED, len(header.found) / 2) or has_a_form(shared - {"lonlat"})

    for position, (number, cells) in enumerate(rows[: header.start]):
        is_placed = has_a_form({own[at][0] for at in numeric if _is_figure(cells, at, digits=4)} - {"lonlat"})
        heads_rows = position + 1 < header.start and _has_figures(rows[position + 1][1])
        if is_placed or (heads_rows and not _has_figures(cells) and names_the_columns(cells)):
            raise _two_tables(number, rows[header.start][0], file)

    reworded, probe = set(), numeric[0]
    for position in range(header.stop, len(rows) - 1):
        number, cells = rows[position]
        cell = cells[probe] if probe < len(cells) else None
        if isinstance(cell, (int, float)) or (isinstance(cell, str) and _FIGURE.match(cell)):
            continue
        if number in left_out or _has_figures(cells) or not names_the_columns(cells):
            continue
        if _meanings(cells, declared) == own:
            reworded.add(number)
        elif any(_has_figures(below) for _number, below in rows[position + 1 : position + 5]):
            raise _two_tables(rows[header.start][0], number, file)
    return reworded


def strange_header(rows: list[Row], names: Sequence[str], meanings: Sequence[Column | None]) -> int | None:
    """The position of a row with no figures, over rows with figures, whose words head other columns.

    It has another unit over a column of numbers, or different words over most of them.
    """
    numeric = {at: column for at, column in enumerate(meanings) if column and column.unit is not None}
    for position, (_number, cells) in enumerate(rows[:-1] if numeric else ()):
        if any(_is_figure(cells, at) for at in numeric):
            continue
        words = {at: word for at in numeric if (word := text_at(cells, at)) and type(cells[at]) is str}
        if not words or _has_figures(cells) or not _has_figures(rows[position + 1][1]):
            continue
        stated = [(headers.unit_of(word) or word, at) for at, word in words.items()]
        has_another_unit = any(
            units.is_unit(unit)
            and units.factor(unit, headers.unit_of(names[at]) or numeric[at].unit or "") != 1
            for unit, at in stated
        )
        if has_another_unit or len(set(words.values())) > max(1, len(numeric) / 2):
            return position
    return None


def _meanings(cells: Sequence[Any], columns: tuple[Column, ...]) -> dict[int, Meaning]:
    return {
        at: (found[0].name, headers.unit_of(cell, found[0]) if found[0].unit else None)
        for at, cell in enumerate(cells)
        if isinstance(cell, str) and (found := headers.meanings(cell, columns))
    }


def _is_figure(cells: list[Any], at: int, digits: int = 1) -> bool:
    written = text_at(cells, at) or ""
    return bool(_FIGURE.match(written)) and len(_DIGIT.findall(written)) >= digits


def _has_figures(cells: list[Any]) -> bool:
    return any(_is_figure(cells, at) for at in range(len(cells)))


def _two_tables(first: int, second: int, file: str) -> InputError:
    return InputError(
        _(
            "{file} seems to hold two tables with different headers, at rows {first} and {second}. "
            "Put all rows under one header, or each table in a file of its own.",
            file=file,
            first=first,
            second=second,
        )
    )

"""Telling which header stands for which declared column, and in what unit."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import cache

from . import units
from .cells import fold
from .columns import Column

_BRACKETED = re.compile(r"(.+?)\s*[(\[【](.+)[)\]】]", re.DOTALL)


def _readings(header: str) -> Iterator[tuple[str, str | None]]:
    """Each way to read a header as a folded name and a unit, the longest unit first."""
    header = unicodedata.normalize("NFKC", header).strip()
    if match := _BRACKETED.fullmatch(header):
        yield fold(match[1]), match[2].strip()
    for separator in re.finditer(r"[_/,\s]+", header):
        if units.is_unit(suffix := header[separator.end() :]):
            yield fold(header[: separator.start()]), suffix
    yield fold(header), None


@cache
def _spellings(column: Column) -> frozenset[str]:
    declared = (column.name, column.label.render("en"), column.label.render("zh"))
    whole = {fold(name) for name in (*declared, *column.aliases)}
    if column.unit:
        whole |= {next(_readings(name))[0] for name in declared}
    return frozenset(whole)


def stands_for(header: str, column: Column) -> bool:
    """Whether a header names the column, with or without a unit."""
    return any(name in _spellings(column) for name, _unit in _readings(header))


def unit_of(header: str) -> str | None:
    """The unit that a header states, or whatever else it has in brackets.

    >>> unit_of("全高（m）"), unit_of("e_kv_m"), unit_of("height")
    ('m', 'kv_m', None)
    """
    return next(_readings(header))[1]


def candidates(headers: Iterable[str], column: Column) -> list[str]:
    """The headers that could be the column. Its standard name, where present, leaves no doubt."""
    matching = [header for header in headers if stands_for(header, column)]
    return [header for header in matching if header.strip().lower() == column.name] or matching

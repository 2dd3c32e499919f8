"""A grid of cells, whatever kind of file it came from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

Row = tuple[int, list[Any]]
"""A row's number, counted from 1, and its cells, with None for the empty ones."""


class Merge(NamedTuple):
    """A block of merged cells. Rows and columns count from 1, and both ends are included."""

    left: int
    top: int
    right: int
    bottom: int


class Sheet(NamedTuple):
    """`rows` starts afresh at each call, and leaves out blank rows. A text file has no `merges`."""

    name: str
    rows: Callable[[], Iterator[Row]]
    merges: list[Merge] | None = None
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()

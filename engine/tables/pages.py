"""The sheets that a frame's rows came from, with what stands above and below the table on each."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import pandas as pd

Lines = tuple[tuple[str, ...], ...]
"""Rows as text, with "" for an empty cell."""


class Page(NamedTuple):
    """A text file's one page has no name. `hidden` has the numbers of the rows that the sheet hides."""

    name: str = ""
    heading: Lines = ()
    footnotes: Lines = ()
    hidden: frozenset[int] = frozenset()

    def __deepcopy__(self, _memo: Any) -> Page:  # pandas copies a frame's attrs at every step.
        return self


def row_label(sheet: str, number: int) -> str:
    """The index label of a row in a frame of several sheets. With one sheet it is the number alone."""
    return f"{sheet}!{number}"


def row_number(label: Hashable) -> Any:
    """
    >>> row_number(row_label("North!", 7)), row_number(7)
    (7, 7)
    """
    number = label.rpartition("!")[2] if isinstance(label, str) else ""
    return int(number) if number.isdecimal() else label


def pages_of(frame: pd.DataFrame) -> tuple[Page, ...]:
    return frame.attrs.get("pages") or (Page(),)


def page_of_each_row(frame: pd.DataFrame) -> list[Page]:
    first, *others = pages = pages_of(frame)
    if not others:
        return [first] * len(frame)
    named = {page.name: page for page in pages}
    return [named.get(str(label).rpartition("!")[0], first) for label in frame.index]

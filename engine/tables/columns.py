"""Declarations of the columns that a calculation reads."""

from __future__ import annotations

from dataclasses import dataclass

from ..messages import Message, _


@dataclass(frozen=True)
class Column:
    """One input column, found by its name, its label in either language, or an alias."""

    name: str
    label: Message
    aliases: tuple[str, ...] = ()
    unit: str | None = None
    """What numbers are converted to: "" for a plain number, None for text."""
    required: bool = False
    must_state_unit: bool = False
    """A number whose header and cell both lack a unit is not assumed to be in `unit`."""
    runs_down: bool = False
    """A value that is written once, at the top of a group of rows, holds for the group."""
    carries: bool = False
    """Every blank takes the value above it, and its row says so."""
    repeats: bool = False
    """It is a reading, which several of the user's columns may hold: see `Table.parts`."""
    defining: bool = False
    """A sheet is this kind of table only if it has one such column, or one that `repeats`."""
    takes_sheet_name: bool = False
    """Of several sheets, one that gives no value in this column gives its own name."""
    not_under: str = ""
    """A pattern of group headers, under which the same words head another thing's column."""
    implied_by: str = ""
    """A pattern of remarks in brackets, which say that a header of another column may mean this one."""
    staggered_with: str = ""
    """On the column that names the rows: a pattern of headers whose cells may have rows of their own."""


PART = Column("part", _("Sub-column"))
"""Where `unstacked` puts the sub-header that a reading stood under."""

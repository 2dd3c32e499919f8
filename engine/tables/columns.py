"""Declarations of the columns that a calculation reads."""

from __future__ import annotations

from dataclasses import dataclass

from ..messages import Message


@dataclass(frozen=True)
class Column:
    """One input column, found by its name, its label in either language, or an alias.

    `unit` is the unit that numbers are converted to: "" for a plain number, None for text.
    With `must_state_unit`, a number whose header and cell both lack a unit is not assumed to be in it.
    With `runs_down`, a value that is written once, at the top of a group of rows, holds for the group.
    With `carries`, every blank takes the value above it, and its row says so.
    With `repeats`, several of the user's columns may hold it: see `Table.parts`.
    A sheet is this kind of table only if it has one of the `defining` columns, or of those that repeat.
    With `takes_sheet_name`, the rows of several sheets that give no value take their sheet's name.
    """

    name: str
    label: Message
    aliases: tuple[str, ...] = ()
    unit: str | None = None
    required: bool = False
    must_state_unit: bool = False
    runs_down: bool = False
    carries: bool = False
    repeats: bool = False
    defining: bool = False
    takes_sheet_name: bool = False

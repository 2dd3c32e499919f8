"""The account of an input: what its reader left out, assumed or could not read, and what follows.

A reader makes entries with `enter`. They travel with the frame, to the notes and verdicts of its rows,
and through the log, to the run's record and from there to the sheets and the report.
"""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from enum import Enum
from typing import TYPE_CHECKING, Any

from ..messages import Message, pack_notes, unpack_message
from ..verdicts import UNCHECKED

if TYPE_CHECKING:
    import pandas as pd

    from ..log import Log


class Effect(str, Enum):
    """What follows from an entry. The values are stored with results."""

    LISTED = "listed"
    """A cover sheet, a column of remarks. It changes no verdict."""
    LEFT_OUT = "left_out"
    """On purpose: a hidden sheet, a struck-out row, a filter. A conclusion says so, with the count."""
    ASSUMED = "assumed"
    """The rows concerned say so in their notes."""
    DOUBT = "doubt"
    """The rows concerned can fail, but cannot plainly pass."""
    UNREAD = "unread"
    """Rows that may belong to the table, and were not read. An `unchecked` row stands for them."""


@dataclass(frozen=True)
class Entry:
    """One whole sentence, which names its file or layer.

    `rows` has the index labels of the rows concerned; with none, an assumption or a doubt concerns all.
    `count` is the number of rows or features that were left out or not read, and `subject` their name.
    """

    effect: Effect
    message: Message
    rows: frozenset[Hashable] = frozenset()
    count: int = 0
    subject: str = ""

    def __deepcopy__(self, _memo: Any) -> Entry:  # pandas copies a frame's attrs at every step.
        return self

    def concerns(self, row: Hashable) -> bool:
        return not self.rows or row in self.rows

    def packed(self) -> dict[str, Any]:
        """As plain data for a run's record, which has no use for the rows."""
        (message,) = json.loads(pack_notes((self.message,)))
        return {"effect": self.effect.value, "message": message, "count": self.count, "subject": self.subject}

    @classmethod
    def unpacked(cls, data: dict[str, Any]) -> Entry:
        """
        >>> entry = Entry(Effect.LEFT_OUT, Message("{count} towers", (("count", 3),)), count=3)
        >>> Entry.unpacked(entry.packed()) == entry
        True
        """
        message = unpack_message(data["message"])
        return cls(Effect(data["effect"]), message, count=data["count"], subject=data["subject"])


def account_of(frame: pd.DataFrame) -> tuple[Entry, ...]:
    return frame.attrs.get("account", ())


def enter(frame: pd.DataFrame, log: Log, *entries: Entry) -> None:
    """Add to a frame's account, and tell the log."""
    frame.attrs["account"] = tuple(dict.fromkeys((*account_of(frame), *entries)))
    for entry in entries:
        log.account(entry)


def unchecked_rows(account: Iterable[Entry], name: str = "name") -> list[dict[str, Any]]:
    """A result row, for `Output.frame`, for each part of the input that was not read."""
    return [
        {name: entry.subject or None, "verdict": UNCHECKED, "note": [entry.message]}
        for entry in account
        if entry.effect is Effect.UNREAD
    ]

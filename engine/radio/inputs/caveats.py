"""Carrying an account through an import, so that a later check does not pass what the import doubted.

The doubts go into a column, which outlasts a change of format. Emptying the cell clears them.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, get_args

from ...messages import Language, Message
from ...record import Record, account_of_run
from ...tables.account import Effect, Entry

if TYPE_CHECKING:
    import pandas as pd

CAVEATS = "caveats"
"""The column of an imported layer that holds them, a line each."""

_CARRIED = (Effect.UNREAD, Effect.DOUBT, Effect.LEFT_OUT)
_LINE = re.compile(rf"^\[({'|'.join(effect.value for effect in _CARRIED)})\] (.+)", re.MULTILINE)


def column(account: Iterable[Entry], groups: Sequence[Sequence[Hashable]]) -> list[str | None]:
    """A cell for each feature, given the rows that it was made from.

    The gravest come first, since a shapefile cuts text short.
    """
    entries = [entry for effect in _CARRIED for entry in account if entry.effect is effect]
    lines = [f"[{entry.effect.value}] {_one_line(entry.message.render())}" for entry in entries]
    return [
        "\n".join(
            line
            for entry, line in zip(entries, lines)
            if entry.effect is not Effect.DOUBT or any(map(entry.concerns, rows))
        )
        or None
        for rows in groups
    ]


def carried(frame: pd.DataFrame, run: Record | None = None) -> list[Entry]:
    """The entries in a layer's column. With the record of its import, they can be said in either language."""
    rows = defaultdict(set)
    for row, cell in frame[CAVEATS].items() if CAVEATS in frame else ():
        for line in _LINE.findall(cell) if isinstance(cell, str) else ():
            rows[line].add(row)
    recorded = {
        _one_line(entry.message.render(language)): entry
        for entry in (account_of_run(run) if run and rows else ())
        for language in get_args(Language)
    }
    return [
        replace(
            recorded.get(text) or Entry(Effect(effect), Message("{note}", (("note", text),))),
            rows=frozenset(found if effect == Effect.DOUBT else ()),
        )
        for (effect, text), found in rows.items()
    ]


def _one_line(text: str) -> str:
    return " ".join(text.split())

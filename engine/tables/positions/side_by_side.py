"""Noticing a second list of places beside the first, whose rows would be left out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from ...log import InputError
from ...messages import _, listing
from ..account import Effect, Entry
from ..cells import headers, text
from ..layout import likeness
from ..position_columns import POSITION_COLUMNS, has_a_form
from ..table import Table

_SAMPLE_ROWS = 200
_DATUMS_APART_DEG = 0.02
_REGION_DEG = 5


def refuse_blocks_side_by_side(names: Sequence[str], table: object) -> None:
    """Choosing one of two longitudes would leave out the other block's rows."""
    counts = Counter(headers.REPEAT.sub("", name) for name in names)
    repeated = [headers.meanings(name, POSITION_COLUMNS) for name, count in counts.items() if count > 1]
    if not all(repeated) and has_a_form([found[0].name for found in repeated if found]):
        raise InputError(
            _("{file} seems to hold two tables side by side. Put all rows under one header.", file=table)
        )


def further_places(table: Table, positions: np.ndarray) -> Iterator[Entry]:
    """Two unread columns of angles that are not the rows' own positions again, on another datum."""
    unread = [header for header in table.unread_headers if header in table.frame.attrs.get("unknown", ())]
    sample = table.frame.iloc[:_SAMPLE_ROWS]
    for pair in zip(unread, unread[1:]):
        rows = zip(sample[pair[0]], sample[pair[1]], positions)
        found = [
            (likeness.angles_in(one, other), own) for one, other, own in rows if text(one) or text(other)
        ]
        apart = [abs(np.sort(angles) - np.sort(own)).max() for angles, own in found if angles]
        elsewhere = [each for each in apart if _DATUMS_APART_DEG < each < _REGION_DEG]
        if 2 * len(elsewhere) > len(found):
            message = _(
                "{table}: the columns {columns} look like the positions of further places, and were not "
                "read. Put all places under one header, or remove these columns.",
                table=table.name,
                columns=listing(pair),
            )
            yield Entry(Effect.UNREAD, message, count=len(elsewhere), subject=listing(pair))

"""Tables that are printed side by side, turned into one row for each reading."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from ...messages import _
from ...origin import origin_of
from .. import cells
from ..cells import headers
from ..columns import PART, Column
from .matching import header_names
from .sub_columns import caption, find_parts


def stacked(frame: pd.DataFrame) -> pd.DataFrame:
    """A table whose headers all repeat, block after block, with the blocks one under another."""
    repeats: dict[str, list[str]] = {}
    for header in header_names(frame):
        if any(map(cells.text, frame[header])):
            repeats.setdefault(headers.REPEAT.sub("", header), []).append(header)
    counts = {len(same) for same in repeats.values()}
    if len(repeats) < 2 or len(counts) > 1 or counts == {1}:
        return frame
    blocks = [frame[list(block)].set_axis(list(repeats), axis=1) for block in zip(*repeats.values())]
    whole = pd.concat([block.dropna(how="all") for block in blocks])
    whole.attrs.update(frame.attrs)
    return whole


def unstacked(frame: pd.DataFrame, column: Column, columns: Sequence[Column]) -> pd.DataFrame:
    """The frame with a row for each filled sub-column of a reading, under the row number that it had.

    A stated mean stands in only where its repeats are empty.
    """
    origin = origin_of(frame, _("Table"))
    parts = [] if column.name in origin.overrides else find_parts(frame, column, columns)
    sources = [header for part in parts for header in (*part.names, part.mean) if header]
    if len(sources) < 2:
        return frame
    unit, *_others = written = [headers.unit_of(caption(frame, header), column) for header in sources]
    values = {
        header: [cell if own == unit else cells.with_unit(cell, own) for cell in frame[header]]
        for header, own in zip(sources, written)
    }
    readings = []
    for at in range(len(frame)):
        filled = [
            (at, part.label, values[header][at])
            for part in parts
            for header in [h for h in part.names if cells.text(values[h][at])] or [part.mean or ""]
            if header and cells.text(values[header][at])
        ]
        readings += filled or [(at, "", None)]
    positions, labels, numbers = zip(*readings) if readings else ((), (), ())
    header = frame.attrs.get("groups", {}).get(sources[0]) or caption(frame, sources[0])
    header = header if header not in frame and headers.unit_of(header, column) == unit else sources[0]
    long = frame.drop(columns=sources).iloc[list(positions)].copy()
    long[header] = pd.Series(numbers, long.index, object)
    long[PART.name] = [label or None for label in labels]
    overrides = {**origin.overrides, column.name: header}
    long.attrs = {**frame.attrs, "origin": replace(origin, overrides=overrides)}
    return long

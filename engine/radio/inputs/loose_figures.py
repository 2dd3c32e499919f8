"""Figures in a station list that stand outside the columns that were read, and might belong in them.

What a title states for a column is applied. Any other figure in a fitting unit is only a guess: the station
is judged once more with it, and cannot pass if it then fails.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...messages import Message, _, listing
from ...tables import figures
from ...tables.account import Effect
from ...tables.figures import Figure
from ...tables.table import Table
from ..settings import BACKGROUND_RANGE_DB, BROADCAST_RANGE_MHZ, FAR_SEARCH_M

# By unit: the columns that such a figure might belong in, and the values that could.
_MEANINGS = {
    "m": (("antenna_radius_m", "protection_m"), (1.0, FAR_SEARCH_M)),
    "MHz": (("freq_mhz",), BROADCAST_RANGE_MHZ),
    "dB": (("noise_db",), BACKGROUND_RANGE_DB),
    "°": (("mask_limit_deg",), (0.0, 15.0)),
}
# Lengths abound in a survey of stations. A column of them counts unless it is plainly something else;
# one in a sentence, only if that speaks of the antenna or of what the station asks.
_OTHER_LENGTH = re.compile(
    r"[距至与离].{0,6}[线塔路]|线路距离|里程|桩号|高|海拔|精度|误差|波长"
    r"|^(最[近小])?(水平)?距离|^dist|height|elev|alt|chainage|offset|moved|accuracy|wavelength|(to|from)[\W_]?(the.)?(line|route)",
    re.IGNORECASE,
)
_OTHER_ANGLE = re.compile(
    r"[经纬]度|方[位向]|磁|lat|lon|bearing|azimuth|variation|declination", re.IGNORECASE
)
_ASKING = re.compile(
    r"半径|直径|天线|场地|[防保]护|要求|不得|不应|禁|radius|diameter|antenna|protect|requir|keep",
    re.IGNORECASE,
)
_BESIDE_A_FIGURE = 3  # Characters, as in “约800m左右”.
_KEYS = ("fid", "id", "objectid", "source_row", "lon", "lat")


class Guess(NamedTuple):
    """`doubt` is what to say if the station fails with `value` for its `column`."""

    column: str
    value: float
    doubt: Message


def with_stated(table: Table, name: str, values: np.ndarray) -> np.ndarray:
    """A column of distances, with its blanks filled by the largest that a title or footnote states."""
    stated = np.full(len(values), np.nan)
    for figure in figures.stated(table, name):
        blank = [position for position in figure.positions if math.isnan(values[position])]
        if blank and not 0 <= figure.value <= FAR_SEARCH_M:
            figures.doubt(table, [figure._replace(positions=tuple(blank))])
        elif blank:
            stated[blank] = np.fmax(stated[blank], figure.value)
            message = _("{table} says “{text}”, which was applied.", table=table.name, text=_quoted(figure))
            table.enter(Effect.ASSUMED, message, blank)
    return np.fmax(values, stated)


def guesses(table: Table) -> dict[int, list[Guess]]:
    """By the stations' positions. Columns of bare numbers could be anything, and are only noted."""
    if bare := [header for header in figures.unitless_columns(table) if header.lower() not in _KEYS]:
        message = _(
            "{table}: these columns of numbers were not read: {headers}.",
            table=table.name,
            headers=listing(bare),
        )
        table.enter(Effect.ASSUMED, message)
    found = defaultdict(list)
    for unit, (columns, (lowest, highest)) in _MEANINGS.items():
        for figure in figures.in_unit(table, unit):
            if lowest <= figure.value <= highest and _may_be_asked(figure, unit):
                for column in columns:
                    guess = Guess(column, figure.value, _doubt(table, figure, column))
                    for position in figure.positions:
                        found[position].append(guess)
    return found


def _may_be_asked(figure: Figure, unit: str) -> bool:
    if unit != "m":
        return unit != "°" or not _OTHER_ANGLE.search(figure.label)
    is_whole_cell = figure.header is not None and len(figure.line) <= len(figure.text) + _BESIDE_A_FIGURE
    return bool(is_whole_cell or _ASKING.search(figure.line)) and not _OTHER_LENGTH.search(figure.label)


def _doubt(table: Table, figure: Figure, column: str) -> Message:
    return _(
        "{table} gives “{text}”, which was not read. If that is “{meaning}”, the station does not pass.",
        table=table.name,
        text=_quoted(figure),
        meaning=table.column(column).label,
    )


def _quoted(figure: Figure) -> str:
    return f"{figure.label} {figure.text}".strip()

"""The usable values of one column of a point layer, such as a survey's result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd

from ...geodesy.frames import lonlat_shapes
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...origin import origin_of
from ...tables import cells
from ...tables.account import Effect, Entry, account_of
from ...verdicts import UNCHECKED
from ..verdicts import SET_ASIDE

_LABELS = ("span", "kind", "site")
_NUMBERS = ("along_m", "offset_m", "probe_height_m")


@dataclass(frozen=True)
class Measured:
    """`setting` has those columns of a survey that say where a point belongs; they may be empty.

    `notes` say what was left out, and what is in doubt.
    """

    field: str
    positions: np.ndarray
    values: np.ndarray
    setting: pd.DataFrame
    notes: tuple[Message, ...] = ()


def read_measured(points: gpd.GeoDataFrame, field: str, log: Log) -> Measured:
    """Leaves out points that lack a value or a position, or are invalid or for reference only."""
    shapes = lonlat_shapes(points, _("Measured points"), log)
    layer = origin_of(points, _("Measured points")).name
    table = pd.DataFrame(points.drop(columns=points.geometry.name)).rename(
        columns=lambda name: str(name).lower()
    )
    if field.lower() not in table:
        raise InputError(
            _(
                "{layer} has no column {name}. Its columns are: {present}.",
                layer=layer,
                name=field,
                present=listing(table, 30),
            )
        )
    values = np.array([_number(cell) for cell in table[field.lower()]])
    table = table.reindex(columns=["point", "verdict", *_LABELS, *_NUMBERS])
    set_aside = table["verdict"].isin(SET_ASIDE).to_numpy()
    unusable = ~set_aside & (~(values >= 0) | np.array([shape is None for shape in shapes], bool))
    unchecked = ~unusable & (table["verdict"] == UNCHECKED).to_numpy()
    names = pd.Series([cells.text(name) or f"#{row}" for row, name in table["point"].items()], dtype=object)
    entries = list(_entries(*(names[chosen] for chosen in (set_aside, unusable, unchecked))))
    for entry in entries:
        log.account(entry)
    notes = [entry.message for entry in (*account_of(points), *entries) if entry.effect is not Effect.LISTED]
    used = np.flatnonzero(~set_aside & ~unusable)
    setting = pd.DataFrame(
        {name: [cells.text(cell) or "" for cell in table[name].iloc[used]] for name in _LABELS}
        | {name: np.array([_number(cell) for cell in table[name].iloc[used]]) for name in _NUMBERS}
    )
    positions = np.array([shapes[index].centroid.coords[0] for index in used]).reshape(-1, 2)
    return Measured(field, positions, values[used], setting, tuple(notes))


def _entries(set_aside: pd.Series, unusable: pd.Series, unchecked: pd.Series) -> Iterator[Entry]:
    """Each argument has the names of some points."""
    if len(set_aside):
        message = _("Not mapped, being invalid or for reference only: {names}.", names=listing(set_aside))
        yield Entry(Effect.LEFT_OUT, message, count=len(set_aside))
    if len(unusable):
        message = _(
            "Not mapped, for lack of a position or of a usable value: {names}.", names=listing(unusable)
        )
        yield Entry(Effect.LEFT_OUT, message, count=len(unusable))
    if len(unchecked):
        yield Entry(Effect.ASSUMED, _("Mapped, although unchecked: {names}.", names=listing(unchecked)))


def _number(cell: object) -> float:
    try:
        return cells.number(cell)
    except ValueError:
        return np.nan

"""Putting records on the map by tower number, and finding the towers that have none."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....geodesy.frames import lonlat_shapes
from ....log import InputError, Log
from ....messages import Message, _
from ....tables import cells
from ....tables.account import Effect
from ....tables.table import Table
from ....verdicts import UNCHECKED
from ...columns import TOWER_COLUMNS
from ...records.readings import Readings, Unrecorded, groups

_NUMBER = re.compile(r"(?:no\.?|第|#)?([a-z]*)#?0*(\d+(?:[-+.]\d+)?[a-z]?)#?号?(?:杆?塔|杆)?")
_NONE = _("A record whose number is not in the tower layer is judged, but not placed.")
_SEVERAL = _("A record whose number several towers share is not placed. Name the line in both tables.")


class _Name(NamedTuple):
    line: str
    prefix: str
    number: str


def _name(line: str | None, tower: str | None) -> _Name:
    """
    >>> _name(None, "N012") == _name(None, "#N12"), _name(None, "12号塔").number, _name("", "G5+1").number
    (True, '12', '5+1')
    """
    text = "".join(cells.plain(tower or "").lower().split())
    match = _NUMBER.fullmatch(text)
    return _Name(cells.fold(line or ""), *(match.groups() if match else ("", text)))


def place_at_towers(readings: Readings, towers: pd.DataFrame, log: Log) -> list[Unrecorded]:
    """Give each record without a position that of its tower. Returns a row for each tower left over."""
    title = _("Towers")
    table = Table(towers, TOWER_COLUMNS, title, log)
    if not hasattr(towers, "crs"):
        raise InputError(_("{layer} has no positions.", layer=table.name))
    shapes = lonlat_shapes(towers, title, log)
    lonlat = np.array([(np.nan, np.nan) if s is None else s.centroid.coords[0][:2] for s in shapes]).reshape(
        -1, 2
    )
    lines, numbers = table.text("line_name"), table.text("site")
    known = list(map(_name, lines, numbers))
    by_number = groups(name.number for name in known)
    if np.isnan(readings.lonlat).all():
        readings.crs = towers.crs

    wanted = groups(map(_name, readings.text("line_name"), readings.own_sites))
    claims = {name: _fitting(name, known, by_number.get(name.number, [])) for name in wanted if name.number}
    exact = {
        found[0]
        for name, found in claims.items()
        if len(found) == 1 and known[found[0]].prefix == name.prefix
    }
    recorded = set()
    strays: dict[Message, list[int]] = defaultdict(list)
    for name, positions in wanted.items():
        found = [at for at in claims.get(name, []) if known[at].prefix == name.prefix or at not in exact]
        if len(found) == 1:
            recorded.add(found[0])
            unplaced = [at for at in positions if np.isnan(readings.lonlat[at]).any()]
            readings.lonlat[unplaced] = lonlat[found[0]]
        else:
            strays[_SEVERAL if found else _NONE] += positions
    for message, positions in strays.items():
        readings.enter(Effect.ASSUMED, message, positions)

    several = len(set(lines)) > 1
    left = [at for at in range(len(table)) if at not in recorded]
    if left:
        log.warn(_("{count} of {all} towers have no record.", count=len(left), all=len(table)))
    return [Unrecorded(_row(lines[at] if several else None, numbers[at]), lonlat[at]) for at in left]


def _fitting(name: _Name, known: Sequence[_Name], same_number: list[int]) -> list[int]:
    """12 is N12 unless there is a tower 12, but G12 is not. A line counts where both sides name one."""
    on_line = [at for at in same_number if _is_same_line(name.line, known[at].line)]
    exact = [at for at in on_line if known[at].prefix == name.prefix]
    return exact or [at for at in on_line if not (name.prefix and known[at].prefix)]


def _is_same_line(one: str, other: str) -> bool:
    """One may carry the voltage in front, as in 220kV青白线."""
    return one.endswith(other) or other.endswith(one)


def _row(line: str | None, number: str | None) -> dict[str, Any]:
    site = " ".join(filter(None, (line, number))) or None
    return {"site": site, "verdict": UNCHECKED, "note": [_("There is no record of this tower.")]}

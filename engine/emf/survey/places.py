"""Where a measuring point is, how its name is looked up, and the places of a plan's points."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

import geopandas as gpd

from ...geodesy.frames import lonlat_shapes
from ...log import Log
from ...messages import Message, _
from ...tables.columns import Column
from ...tables.table import Table
from .. import outputs
from ..verdicts import KIND_LABELS, LINE, SPOT
from .sheet.columns import POINT

T = TypeVar("T")
_PLANNED = ("span", "along_m", "offset_m", "kind", "site", "transect", "outer_phase_m")


@dataclass(frozen=True)
class Place:
    """What is not known is None, so that equal places compare equal. `complaints` name their row."""

    position: tuple[float, float] | None = None
    span: str | None = None
    along_m: float | None = None
    offset_m: float | None = None
    kind: str = SPOT
    site: str | None = None
    transect: str | None = None
    outer_phase_m: float | None = None
    notes: tuple[Message, ...] = ()
    complaints: tuple[Message, ...] = ()


class Unplaced(Exception):
    """Its argument is the message that says why."""


def name_key(name: str | None) -> str:
    """A name without the differences of typing: letter case, spaces, and the kind of dash."""
    return re.sub("[~–—−至]", "-", "".join(unicodedata.normalize("NFKC", name or "").casefold().split()))


def span_key(name: str | None) -> str:
    """Tower 12 may be written N12, #12, 12# or 12号塔."""
    return re.sub(r"[#号杆塔间档]|(?<![a-z])n(?=\d)", "", name_key(name))


class Names(Generic[T]):
    """Things by the names that crews type for them."""

    def __init__(self, named: Iterable[tuple[str, T]], key: Callable[[str], str] = name_key) -> None:
        self._key = key
        self._alike: dict[str, list[tuple[str, T]]] = {}
        for name, item in named:
            self._alike.setdefault(key(name), []).append((name, item))

    def find(self, name: str | None) -> list[T]:
        """All that have the name as it was typed, or failing that, nearly."""
        alike = self._alike.get(self._key(name), []) if name else []
        return [item for exact, item in alike if exact == name] or [item for _exact, item in alike]


def to_mm(number: float) -> float | None:
    return None if math.isnan(number) else round(float(number), 3) + 0.0


def read_plan(plan: gpd.GeoDataFrame, log: Log) -> list[tuple[str, Place]]:
    """Each point's name and place. Any layer of named points will do."""
    columns = [replace(POINT, required=True)] + [
        Column(field.name, field.label, (), "m" if field.type is float else None)
        for field in outputs.PLAN.fields
        if field.name in _PLANNED
    ]
    table = Table(plan, columns, _("Plan"), log)
    content = {
        c.name: list(map(to_mm, table.numbers(c.name))) if c.unit else table.text(c.name) for c in columns
    }
    planned = []
    for shape, *row in zip(lonlat_shapes(plan, _("Plan"), log), *content.values()):
        stated = dict(zip(content, row))
        if (name := stated.pop("point")) and shape is not None:
            stated["site"] = stated["site"] or stated["span"]
            if stated["kind"] not in KIND_LABELS:
                stated["kind"] = LINE if stated["span"] else SPOT
            planned.append((name, Place(shape.centroid.coords[0], **stated)))
    return planned

"""The station layer, read."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral
from typing import Any

import geopandas as gpd
import numpy as np
from scipy.spatial import cKDTree

from ..geodesy.ellipsoid import GROUND_RANGE_M, earth_centred
from ..geodesy.footprint import Footprint
from ..geodesy.frames import lonlat_places
from ..log import InputError, Log
from ..messages import Message, _
from ..tables import cells
from ..tables.strays import STATIONS_APART_M, warn_of_strays
from ..tables.table import Table
from .columns import STATION_COLUMNS
from .formulas import TV_SHARING_DB
from .kinds import GRADED, MASKED, parse_band, parse_grade, parse_type, stricter
from .settings import BACKGROUND_RANGE_DB, FAR_SEARCH_M

_NAME = _("Stations")
_SHORTWAVE = ("sw_receiver", "sw_df")
_FAR_REACHING = {"mask_limit_deg", "antenna_radius_m"}
_SHARING_WORDS = {"yes true y 是 有": TV_SHARING_DB, "no false n 否 无": 0.0}


@dataclass(frozen=True, eq=False)
class Station:
    """`position` is its place in the layer and `key` its feature id. With any `doubts`, it cannot pass."""

    position: int
    key: int
    name: str
    written_type: str | None
    kinds: tuple[str, ...]
    footprint: Footprint
    doubts: tuple[Message, ...]
    grade: int | None = None
    band: str | None = None
    freq_mhz: float | None = None
    noise_db: float | None = None
    sharing_db: float | None = None
    antenna_height_m: float | None = None
    ground_m: float | None = None
    mask_limit_deg: float | None = None

    @property
    def is_placed(self) -> bool:
        return bool(np.isfinite(self.footprint.centre).all())


class Stations:
    """Arrays for searching all stations at once; `stations[position]` builds the one that was found."""

    def __init__(self, frame: gpd.GeoDataFrame, log: Log) -> None:
        self.centres, shapes = lonlat_places(frame, _NAME, log)
        self._table = table = Table(frame, STATION_COLUMNS, _NAME, log)
        if not len(table):
            raise InputError(_("{layer} has no features.", layer=table.name))
        self._names, self._written_types = table.text("name"), table.text("type")
        self.types = [parse_type(written) for written in self._written_types]
        self._radii_m = np.nan_to_num(table.within("antenna_radius_m", 0, 20_000))
        self._doubts = {position: list(problems) for position, problems in table.problems.items()}
        self._values = {
            "grade": self._read(GRADED, lambda: table.parse("grade", parse_grade)),
            "band": self._read(("tv_relay",), lambda: table.parse("band", parse_band)),
            "freq_mhz": self._read((*_SHORTWAVE, "radar"), lambda: table.within("freq_mhz", 0.01, 100_000)),
            "noise_db": self._read(
                (*_SHORTWAVE, "am_receiver"), lambda: table.within("noise_db", *BACKGROUND_RANGE_DB)
            ),
            "sharing_db": self._read(("tv_relay",), lambda: table.parse("sharing_db", parse_sharing)),
            "antenna_height_m": self._read(MASKED, lambda: table.within("antenna_height_m", 0, 1000)),
            "ground_m": self._read(MASKED, lambda: table.within("ground_m", *GROUND_RANGE_M)),
            "mask_limit_deg": self._read(MASKED, lambda: table.within("mask_limit_deg", -10, 90)),
        }
        self._outlines = {at: Footprint.of(shape, self._radii_m[at]) for at, shape in shapes.items()}
        self.reaches_m = self._radii_m.copy()
        for position, outline in self._outlines.items():
            self.centres[position], self.reaches_m[position] = outline.centre, outline.reach_m
        warn_of_strays(table, self.centres, STATIONS_APART_M, log)
        self.has_outline = np.isin(np.arange(len(table)), list(shapes))
        self.is_placed = np.isfinite(self.centres).all(axis=1)
        self.has_mask_limit = np.isfinite(self._values["mask_limit_deg"]) & self._are(*MASKED)
        self.is_finder = self._are("sw_df") & self.is_placed
        self.is_unknown = np.array([not type_.complete for type_ in self.types])
        self.may_reach_far = self.is_finder | self.is_unknown | self.has_mask_limit
        """Those whose conflict may lie beyond any table distance. An unknown type may be a finder."""
        for position in self._doubts.keys() & table.rejected.keys():
            self.may_reach_far[position] |= bool(table.rejected[position].keys() & _FAR_REACHING)

    def __len__(self) -> int:
        return len(self.types)

    def near(self, position: np.ndarray, radius_m: float) -> np.ndarray:
        """The positions of the stations whose edge may be within a distance of a place."""
        placed, tree = self._index
        return placed[
            np.array(tree.query_ball_point(earth_centred(position), radius_m + self.reaches_m.max()), int)
        ]

    def sensitive_to_towers_near(self, position: np.ndarray, radius_m: float) -> np.ndarray:
        """Those that could be disturbed by a tower within a distance of a place."""
        near = self.near(position, radius_m + FAR_SEARCH_M)
        return near[self.is_finder[near] | self.has_mask_limit[near]]

    @cached_property
    def _index(self) -> tuple[np.ndarray, cKDTree]:
        return np.flatnonzero(self.is_placed), cKDTree(earth_centred(self.centres[self.is_placed]))

    def _are(self, *kinds: str) -> np.ndarray:
        matches = {type_: any(kind in type_.kinds for kind in kinds) for type_ in set(self.types)}
        return np.array([matches[type_] for type_ in self.types])

    def __getitem__(self, position: int) -> Station:
        row, type_, written = self._table.rows[position], self.types[position], self._written_types[position]
        values = {name: _known(column[position]) for name, column in self._values.items()}
        for name in ("grade", "band"):
            values[name] = stricter(values[name], getattr(type_, name))
        doubts = list(self._doubts.get(position, ()))
        if not self.is_placed[position]:
            doubts.append(_("The station has no position."))
        if not type_.complete:
            doubts.append(
                _("The type “{type}” is not one of the standard's.", type=written)
                if written
                else _("The station has no type.")
            )
        return Station(
            position=position,
            key=int(row) if isinstance(row, Integral) else position,
            name=self._names[position] or f"#{row}",
            written_type=written,
            kinds=type_.kinds,
            footprint=self._outlines.get(position)
            or Footprint(self.centres[position], self._radii_m[position]),
            doubts=tuple(doubts),
            **values,
        )

    def _read(self, kinds: Sequence[str], read: Callable[[], Any]) -> Any:
        """Read a column. A bad cell is a doubt only for the kinds of station that use it."""
        self._table.problems.clear()
        values = read()
        for position, problems in self._table.problems.items():
            if any(kind in kinds for kind in self.types[position].kinds):
                self._doubts.setdefault(position, []).extend(problems)
        return values


def _known(value: Any) -> Any:
    if isinstance(value, float):
        return None if math.isnan(value) else float(value)
    return value


def parse_sharing(cell: Any) -> float:
    """The term A of eq. 4.3.1 in dB, or a yes or no to "are there other sources of interference?"."""
    for words, sharing_db in _SHARING_WORDS.items():
        if cells.fold(str(cell)) in words.split():
            return sharing_db
    sharing_db = cells.number(cell, "dB")
    if not 0 <= sharing_db <= 30:
        raise ValueError(cell)
    return sharing_db

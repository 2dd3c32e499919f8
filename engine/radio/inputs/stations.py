"""The station layer, read."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from numbers import Integral
from operator import eq
from typing import Any

import geopandas as gpd
import numpy as np

from ...geodesy.datums import loose_datum
from ...geodesy.ellipsoid import GROUND_RANGE_M, earth_centred
from ...geodesy.footprint import Footprint
from ...geodesy.frames import lonlat_places
from ...geodesy.places import Places
from ...log import InputError, Log
from ...messages import Message, _
from ...tables import cells
from ...tables.account import Effect
from ...tables.positions.strays import warn_of_strays
from ...tables.table import Table
from ..settings import BACKGROUND_RANGE_DB, BROADCAST_RANGE_MHZ, FAR_SEARCH_M, PROTECTION_RANGE_M
from ..standard.distances import LARGEST_M
from ..standard.formulas import TV_SHARING_DB
from .columns import STATION_COLUMNS, STATIONS_APART_M
from .kinds import GRADED, MASKED, may_find_directions, parse_band, parse_grade, parse_type, stricter
from .loose_figures import Guess, guesses, with_stated
from .wrong_layers import refuse_results

_NAME = _("Stations")
_MASKED = frozenset(MASKED)
_SHORTWAVE = ("sw_receiver", "sw_df")
_FAR_REACHING = {"mask_limit_deg", "antenna_radius_m", "protection_m"}
_SHARING_WORDS = {"yes true y 是 有": TV_SHARING_DB, "no false n 否 无": 0.0}


@dataclass(eq=False)
class Station:
    """`position` is its place in the layer and `key` its feature id. With any `doubts`, it cannot pass.

    `datum` is the layer's `loose_datum`.
    """

    position: int
    key: int
    name: str
    written_type: str | None
    kinds: tuple[str, ...]
    footprint: Footprint
    doubts: tuple[Message, ...]
    notes: tuple[Message, ...] = ()
    datum: str | None = None
    protection_m: float | None = None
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

    @property
    def is_masked(self) -> bool:
        """Whether the towers' masking angle is worked out for it."""
        return self.mask_limit_deg is not None or not _MASKED.isdisjoint(self.kinds)

    def supposing(self, guess: Guess) -> Station:
        if guess.column != "antenna_radius_m":
            return replace(self, **{guess.column: guess.value})  # type: ignore[arg-type]
        more_m = guess.value - self.footprint.reach_m
        return replace(self, footprint=self.footprint.grown(more_m)) if more_m > 0 else self


class Stations:
    """Arrays for searching all stations at once; `stations[position]` builds the one that was found."""

    def __init__(self, frame: gpd.GeoDataFrame, log: Log) -> None:
        refuse_results(frame, _NAME)
        self.centres, shapes = lonlat_places(frame, _NAME, log)
        self._table = table = Table(frame, STATION_COLUMNS, _NAME, log)
        if not len(table):
            raise InputError(_("{layer} has no features.", layer=table.name))
        self._built: dict[int, Station] = {}
        self.labels = table.rows if frame.index.is_unique else list(range(len(table)))
        """What tells the stations apart from one reading of the layer to the next."""
        self.datum, self.account = loose_datum(frame.crs), table.account
        self._names, self._written_types = table.cells("name"), table.text("type")
        numbers = {written: number for number, written in enumerate(dict.fromkeys(self._written_types))}
        self._distinct_types, self._type_numbers = (
            list(numbers),
            np.fromiter(map(numbers.get, self._written_types), int),
        )
        self._radii_m = np.nan_to_num(
            with_stated(table, "antenna_radius_m", table.within("antenna_radius_m", 0, 20_000))
        )
        self.protections_m = with_stated(table, "protection_m", _protections_m(table))
        self.guesses = guesses(table)
        self._doubts = {position: list(problems) for position, problems in table.problems.items()}
        values = {
            "grade": self._read(GRADED, lambda: table.parse("grade", parse_grade)),
            "band": self._read(("tv_relay",), lambda: table.parse("band", parse_band)),
            "freq_mhz": self._read((*_SHORTWAVE, "am_receiver", "radar"), self._frequencies_mhz),
            "noise_db": self._read(
                (*_SHORTWAVE, "am_receiver"), lambda: table.within("noise_db", *BACKGROUND_RANGE_DB)
            ),
            "sharing_db": self._read(("tv_relay",), lambda: table.parse("sharing_db", parse_sharing)),
            "antenna_height_m": self._read(MASKED, lambda: table.within("antenna_height_m", 0, 1000)),
            "ground_m": self._read(MASKED, lambda: table.within("ground_m", *GROUND_RANGE_M)),
            "mask_limit_deg": self._read(MASKED, lambda: table.within("mask_limit_deg", -10, 90)),
        }
        self._given = {name: column for name, column in values.items() if table.has(name)}
        if np.isfinite(self.protections_m).any():
            self._given["protection_m"] = self.protections_m
        self._outlines = {at: Footprint.of(shape, self._radii_m[at]) for at, shape in shapes.items()}
        self.reaches_m = self._radii_m.copy()
        for position, outline in self._outlines.items():
            self.centres[position], self.reaches_m[position] = outline.centre, outline.reach_m
        warn_of_strays(table, self.centres, STATIONS_APART_M)
        self.has_outline = np.zeros(len(table), bool)
        self.has_outline[list(shapes)] = True
        self.is_placed = np.isfinite(self.centres).all(axis=1)
        self.has_mask_limit = np.isfinite(values["mask_limit_deg"])
        self.is_finder = self._are("sw_df") & self.is_placed
        self.heeds_towers = self._are("sw_df", *MASKED) | self.has_mask_limit
        self.is_unknown = self._where(lambda written: not parse_type(written).complete)
        self.is_unknown &= np.isnan(self.protections_m) | self._where(_may_be_a_finder)
        is_outside = self._where(lambda written: parse_type(written).is_outside)
        self.may_reach_far = self.is_finder | (self.is_unknown & ~is_outside) | self.has_mask_limit
        """Those whose conflict may lie beyond any table distance. An unknown type may be a finder."""
        for position in self._named_as_finders():
            self.may_reach_far[position] = True
            doubt = _("The station's name speaks of direction finding, but its type does not.")
            self._doubts.setdefault(position, []).append(doubt)
        for position, possible in self.guesses.items():
            self.heeds_towers[position] = True
            self.may_reach_far[position] |= any(guess.column in _FAR_REACHING for guess in possible)
        for position in self._doubts.keys() & table.rejected.keys():
            self.may_reach_far[position] |= bool(table.rejected[position].keys() & _FAR_REACHING)

    def __len__(self) -> int:
        return len(self.labels)

    def positions_of(self, others: Stations) -> np.ndarray:
        """Where each station of another reading of the layer is in this one; -1 if it is gone or differs."""
        if others is self:
            return np.arange(len(self))
        is_alike = self._shared_traits == others._shared_traits
        if is_alike and self.labels == others.labels:  # As after most edits, and quicker.
            is_same = np.fromiter(map(eq, self._traits, others._traits), bool)
            found = np.where(is_same, np.arange(len(self)), -1)
        else:
            here = {traits: position for position, traits in enumerate(self._traits)} if is_alike else {}
            found = np.array([here.get(traits, -1) for traits in others._traits])
        found[[*others._doubts, *others.guesses, *others._outlines]] = -1
        return np.where(np.isin(found, [*self._doubts, *self.guesses, *self._outlines]), -1, found)

    @property
    def _shared_traits(self) -> tuple[Any, ...]:
        """Of the account, only what goes into findings. The count of unsaved edits, for one, does not."""
        entries = [entry for entry in self.account if entry.effect in (Effect.ASSUMED, Effect.DOUBT)]
        return entries, self.datum, list(self._given)

    @cached_property
    def _traits(self) -> list[tuple[Any, ...]]:
        figures = (*self.centres.T, self._radii_m, *self._given.values())
        columns = [np.nan_to_num(c, nan=np.inf).tolist() if isinstance(c, np.ndarray) else c for c in figures]
        return list(zip(self._table.rows, self.labels, map(repr, self._names), self._written_types, *columns))

    def near(self, position: np.ndarray, radius_m: float) -> np.ndarray:
        """Those whose edge, or zone wider than the table's, may be so near a place."""
        return self.places.within(earth_centred(position), radius_m + self._widest_m)

    def sensitive_to_towers_near(self, position: np.ndarray, radius_m: float) -> np.ndarray:
        """Those that could be disturbed by a tower within a distance of a place."""
        near = self.near(position, radius_m + FAR_SEARCH_M)
        return near[self.is_finder[near] | self.has_mask_limit[near]]

    @cached_property
    def places(self) -> Places:
        return Places.at(self.centres)

    @cached_property
    def _widest_m(self) -> float:
        beyond_table_m = np.nan_to_num(self.protections_m - LARGEST_M).clip(0)
        return float((self.reaches_m + beyond_table_m).max())

    def _are(self, *kinds: str) -> np.ndarray:
        return self._where(lambda written: any(kind in parse_type(written).kinds for kind in kinds))

    def _where(self, test: Callable[[str | None], bool]) -> np.ndarray:
        """Apply a test to each station's type as it is written."""
        return np.array([test(written) for written in self._distinct_types])[self._type_numbers]

    def __getitem__(self, position: int) -> Station:
        if position not in self._built:
            self._built[position] = self._build(int(position))
        return self._built[position]

    def _build(self, position: int) -> Station:
        row, written = self._table.rows[position], self._written_types[position]
        type_ = parse_type(written)
        values = {name: _known(column[position]) for name, column in self._given.items()}
        if type_.grade or type_.band:
            values |= {name: stricter(values.get(name), getattr(type_, name)) for name in ("grade", "band")}
        doubts = [*self._doubts.get(position, ()), *self._table.doubts(position)]
        if not self.is_placed[position]:
            doubts.append(_("The station has no position."))
        if self.is_unknown[position]:
            doubts.append(_type_doubt(written, type_.is_outside))
        return Station(
            position=position,
            key=int(row) if isinstance(row, (int, np.integer)) else self._keys[position],
            name=cells.text(self._names[position]) or f"#{row}",
            written_type=written,
            kinds=type_.kinds,
            footprint=self._outlines.get(position)
            or Footprint(self.centres[position], float(self._radii_m[position])),
            doubts=tuple(doubts),
            notes=tuple(self._table.notes(position)),
            datum=self.datum,
            **values,
        )

    @cached_property
    def _keys(self) -> list[int]:
        """Several sheets share their row numbers, so row 7 of the second is 1007."""
        numbers = self._table.row_numbers
        if not all(isinstance(number, Integral) for number in numbers):
            return list(range(len(self)))
        step, sheets = 10 ** max(len(str(max(numbers))), 3), dict[str, int]()
        return [
            step * sheets.setdefault(page.name, len(sheets)) + number
            for page, number in zip(self._table.pages, numbers)
        ]

    def _named_as_finders(self) -> list[int]:
        may_be_one = self._are("sw_df", "vhf_df") | self.is_unknown
        return [at for at, name in enumerate(map(str, self._names)) if "测向" in name and not may_be_one[at]]

    def _frequencies_mhz(self) -> np.ndarray:
        """An AM station's 603 is in kHz. Taken for MHz, it would ask a fraction of the distance."""
        freqs_mhz = self._table.within("freq_mhz", 0.01, 100_000)
        lowest, highest = BROADCAST_RANGE_MHZ
        for at in np.flatnonzero(((freqs_mhz < lowest) | (freqs_mhz > highest)) & self._are("am_receiver")):
            self._table.reject(int(at), "freq_mhz", _("is no AM broadcast frequency in MHz"))
            freqs_mhz[at] = np.nan
        return freqs_mhz

    def _read(self, kinds: Sequence[str], read: Callable[[], Any]) -> Any:
        """Read a column. A bad cell is a doubt only for the kinds of station that use it."""
        self._table.problems.clear()
        values = read()
        for position, problems in self._table.problems.items():
            if any(kind in kinds for kind in parse_type(self._written_types[position]).kinds):
                self._doubts.setdefault(position, []).extend(problems)
        return values


def _may_be_a_finder(written: str | None) -> bool:
    """An agreed distance does not stand in for a type that is missing, or that speaks of bearings."""
    return not written or may_find_directions(written)


def _type_doubt(written: str | None, is_outside: bool) -> Message:
    if not written:
        return _("The station has no type.")
    if is_outside:
        return _(
            "Table 3.0.1 does not cover “{type}”. Give the station the protection distance of its own "
            "standard, or one agreed with its owner.",
            type=written,
        )
    return _("The type “{type}” is not one of the standard's.", type=written)


def _protections_m(table: Table) -> np.ndarray:
    """0 is how some write "none". A few metres are kilometres without their unit."""
    distances_m, (lowest, highest) = table.numbers("protection_m"), PROTECTION_RANGE_M
    is_usable = (distances_m >= lowest) & (distances_m <= highest)
    for position in np.flatnonzero(~is_usable & (np.nan_to_num(distances_m) != 0)).tolist():
        table.reject(
            position, "protection_m", _("is not between {low:g} and {high:g}", low=lowest, high=highest)
        )
    return np.where(is_usable, distances_m, np.nan)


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

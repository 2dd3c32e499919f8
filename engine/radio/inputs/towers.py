"""All the towers of a check: those listed, those assumed, and stand-ins for those that are missing.

Stand-ins never enter a reported figure. They answer one question: could the towers that are not known
turn a pass into a failure?
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...geodesy.path import Path
from ...geodesy.places import Places
from ...messages import Message, _, listing
from ...tables.account import Effect, Entry
from ..settings import STEP_BAND_M, RadioSettings
from ..standard.reradiation import STEP_HEIGHT_M, TOP_HEIGHT_M, effective_height_m
from .lines import Line
from .tower_field import NO_ROW, TowerField

LISTED, ASSUMED = "listed", "assumed"
HEIGHT_ASSUMED = "height_assumed"  # A listed tower with the height that was set for assumed ones.
STAND_IN, NO_HEIGHT = "stand_in", "no_height"  # For a missing tower, and for a listed one's missing height.
RESPOTTED = "respotted"  # Assumed, in the place of listed ones that an edit left behind.
SOURCES = (LISTED, ASSUMED, HEIGHT_ASSUMED, STAND_IN, NO_HEIGHT, RESPOTTED)
NO_LINE = -1

ON_LINE_M = 30.0  # A tower this near a line stands on it.
LONGEST_SPAN_M = 2000.0  # A longer stretch without a tower is a gap in the list.
STAND_IN_SPAN_M = 400.0
_FIRST_NAMED_ROW = 1_000_000  # Beyond the number of any line of a route.
_TYPICAL_TOWERS = 21
_DOUBTS = (Effect.DOUBT, Effect.UNREAD)

InOrder = tuple[np.ndarray, np.ndarray]
"""Some towers' indices and their chainages, by chainage."""


@dataclass(frozen=True, eq=False)
class Towers:
    """Arrays of equal length. `line` indexes the route's lines; `chainage_m` is NaN off the line."""

    name: np.ndarray
    line_name: np.ndarray
    line: np.ndarray
    source: np.ndarray
    position: np.ndarray
    chainage_m: np.ndarray
    height_m: np.ndarray
    ground_m: np.ndarray

    @classmethod
    def along(
        cls, lines: Sequence[Line], index: int, chainages_m: np.ndarray, height_m: ArrayLike, source: str
    ) -> Towers:
        """Towers on a line, named by their chainage: K12+345."""
        line, count = lines[index], len(chainages_m)
        return cls(
            name=np.array(
                [f"K{m // 1000}+{m % 1000:03d}" for m in np.round(chainages_m).astype(int).tolist()], object
            ),
            line_name=np.full(count, line.name, object),
            line=np.full(count, index),
            source=np.full(count, source, object),
            position=line.path.at(chainages_m)[0],
            chainage_m=chainages_m,
            height_m=np.full(count, height_m, float),
            ground_m=np.full(count, np.nan),
        )

    @classmethod
    def none(cls) -> Towers:
        texts, numbers = np.array([], object), np.array([])
        return cls(texts, texts, numbers.astype(int), texts, np.empty((0, 2)), numbers, numbers, numbers)

    @classmethod
    def joined(cls, groups: Sequence[Towers]) -> Towers:
        if len(groups) == 1:
            return groups[0]
        return cls(*(np.concatenate([getattr(group, f.name) for group in groups]) for f in fields(cls)))

    def only(self, which: np.ndarray) -> Towers:
        return Towers(*(getattr(self, field.name)[which] for field in fields(self)))

    def on_line(self, index: int) -> np.ndarray:
        """Which of them stand on one of the route's lines."""
        return (self.line == index) & np.isfinite(self.chainage_m)

    def in_order(self, index: int, known: bool = False) -> InOrder:
        """Those that stand on one of the route's lines."""
        if (index, known) not in self._in_order:
            own = np.flatnonzero(self.on_line(index) & (self.is_known | (not known)))
            own = own[np.lexsort([self.height_m[own], self.chainage_m[own]])]
            self._in_order[index, known] = own, self.chainage_m[own]
        return self._in_order[index, known]

    def has_known(self, index: int) -> bool:
        return index in self._known_lines

    @cached_property
    def _in_order(self) -> dict[tuple[int, bool], InOrder]:
        return {}

    @cached_property
    def are_all_known(self) -> bool:
        return bool(self.is_known.all())

    @cached_property
    def _known_lines(self) -> set[int]:
        return set(np.unique(self.line[self.is_known]).tolist())

    @cached_property
    def is_known(self) -> np.ndarray:
        return (self.source == LISTED) | self.is_assumed

    @cached_property
    def is_assumed(self) -> np.ndarray:
        return self.is_spotted | (self.source == HEIGHT_ASSUMED)

    @cached_property
    def is_spotted(self) -> np.ndarray:
        """Assumed in place as well as in height."""
        return (self.source == ASSUMED) | self.is_respotted

    @cached_property
    def is_respotted(self) -> np.ndarray:
        return self.source == RESPOTTED

    @cached_property
    def spotted(self) -> np.ndarray:
        return np.flatnonzero(self.is_spotted)

    @cached_property
    def too_tall(self) -> np.ndarray:
        """The indices of those that are beyond Appendix B."""
        return np.flatnonzero(self.height_m > TOP_HEIGHT_M)

    @cached_property
    def is_stray(self) -> np.ndarray:
        """On none of the route's lines, and with no line's name."""
        return (self.line == NO_LINE) & ~self.line_name.astype(bool)

    @cached_property
    def rows(self) -> np.ndarray:
        """A number for each line, whether the route has it or the towers only name it."""
        rows = np.where(self.line == NO_LINE, NO_ROW, self.line)
        named = (self.line == NO_LINE) & ~self.is_stray
        rows[named] = _FIRST_NAMED_ROW + np.unique(self.line_name[named], return_inverse=True)[1]
        return rows

    @cached_property
    def is_on_step(self) -> np.ndarray:
        """Just above 50 m, where eq. B.0.3 gives a quarter of what B.0.2 gives just below."""
        return (self.height_m > STEP_HEIGHT_M) & (self.height_m <= STEP_HEIGHT_M + STEP_BAND_M)

    @cached_property
    def known_on_step(self) -> np.ndarray:
        return np.flatnonzero(self.is_on_step & self.is_known)

    @cached_property
    def places(self) -> Places:
        return Places.at(self.position)

    @cached_property
    def known_field(self) -> TowerField:
        return self._field(self.height_m, self.is_known)

    @cached_property
    def field_with_stand_ins(self) -> TowerField:
        return self._field(self.height_m, np.ones(len(self.name), bool))

    @cached_property
    def field_below_step(self) -> TowerField:
        return self._field(np.where(self.is_on_step, STEP_HEIGHT_M, self.height_m), self.is_known)

    def _field(self, heights_m: np.ndarray, among: np.ndarray) -> TowerField:
        astray = (self.line != NO_LINE) & np.isnan(self.chainage_m)
        return TowerField(self.places, heights_m, self.rows, astray, among)


@dataclass(frozen=True)
class TowerList:
    """`towers` are the user's `listed` ones after `complete`. `notes` go with every result that uses them.

    `datums` has the `loose_datum` of each layer that their positions come from.
    """

    towers: Towers
    listed: Towers
    unplaced: Towers
    notes: tuple[Message, ...] = ()
    account: tuple[Entry, ...] = ()
    datums: frozenset[str | None] = frozenset()

    @cached_property
    def doubts(self) -> list[Message]:
        """A tower that was not read or placed could be anywhere, so no result that uses towers can pass."""
        names = self.unplaced.name
        unplaced = [_("These towers have no position: {names}.", names=listing(names))] if len(names) else []
        return unplaced + [entry.message for entry in self.account if entry.effect in _DOUBTS]

    def datum_apart_from(self, datum: str | None) -> str | None:
        """The older datums involved, if some towers are in another than the one given."""
        return " / ".join(sorted(filter(None, self.datums | {datum}))) if self.datums - {datum} else None


def complete(listed: Towers, lines: Sequence[Line], settings: RadioSettings) -> Towers:
    """Add assumed towers to the lines that have none, and stand-ins wherever towers are still missing."""
    groups = [listed]
    for index, line in enumerate(lines):
        own = listed.on_line(index)
        if not own.any() and settings.tower_height_m and settings.span_m:
            chainages_m = spotted(line.path, settings.span_m)
            groups.append(Towers.along(lines, index, chainages_m, settings.tower_height_m, ASSUMED))
        else:
            span_m = min(STAND_IN_SPAN_M, settings.span_m or STAND_IN_SPAN_M)
            chainages_m = _in_gaps(np.sort(listed.chainage_m[own]), line.path, span_m)
            if len(chainages_m):
                groups.append(Towers.along(lines, index, chainages_m, STEP_HEIGHT_M, STAND_IN))
    return Towers.joined(groups)


def spotted(path: Path, span_m: float, from_m: float = 0.0, to_m: float | None = None) -> np.ndarray:
    """Chainages of towers at the ends and angle points, and evenly between, at most a span apart."""
    to_m = path.length_m if to_m is None else to_m
    inner = path.corners_m[(path.corners_m > from_m) & (path.corners_m < to_m)]
    # An angle point that lies at a standing tower, give or take, needs no other.
    inner = inner[
        ((inner > from_m + ON_LINE_M) | (from_m == 0))
        & ((inner < to_m - ON_LINE_M) | (to_m == path.length_m))
    ]
    fixed = np.concatenate([[from_m], inner, [to_m]])
    counts = _spans_in(np.diff(fixed), span_m)
    return np.interp(np.arange(counts.sum() + 1), np.concatenate([[0], np.cumsum(counts)]), fixed)


def typical_height_m(heights_m: np.ndarray) -> float:
    """Of successive towers, the mildest height that is as bad as their worst run, which no length dilutes."""
    effective_m, count = effective_height_m(heights_m), min(_TYPICAL_TOWERS, len(heights_m))
    sums = np.convolve(effective_m**2, np.ones(count), "valid")
    run = slice(sums.argmax(), sums.argmax() + count)
    is_as_bad = effective_m[run] >= math.sqrt(sums.max() / count) - 1e-9
    return float(heights_m[run][np.where(is_as_bad, effective_m[run], np.inf).argmin()])


def _spans_in(length_m: ArrayLike, span_m: float) -> np.ndarray:
    """Give or take a centimetre in all."""
    return np.maximum(np.ceil((np.asarray(length_m) - 0.01) / span_m), 1).astype(int)


def evenly(start_m: float, end_m: float, span_m: float) -> np.ndarray:
    """Both ends, and as few points between as keep them a span apart."""
    return np.linspace(start_m, end_m, int(_spans_in(end_m - start_m, span_m)) + 1)


def _in_gaps(chainages_m: np.ndarray, path: Path, span_m: float) -> np.ndarray:
    if not len(chainages_m):
        return spotted(path, span_m)
    limits = np.concatenate([[0], chainages_m, [path.length_m]])
    longest_m = np.full(len(limits) - 1, LONGEST_SPAN_M)
    longest_m[[0, -1]] /= 2  # A line begins and ends at a tower.
    spans_m = np.diff(limits)
    # One long span is a crossing. Several in a row are what a list of the angle towers alone looks like.
    is_long = np.pad(spans_m > LONGEST_SPAN_M / 2 + 1, 1)
    gaps = np.flatnonzero((spans_m > longest_m) | (is_long[1:-1] & (is_long[:-2] | is_long[2:])))
    return np.concatenate([[], *(evenly(limits[gap], limits[gap + 1], span_m)[1:-1] for gap in gaps)])

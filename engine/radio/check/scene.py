"""Lines, stations and towers together, and the search for every pair that must be judged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...log import DEFAULT_LOG, Log
from ...verdicts import FAIL, PASS
from ..inputs.lines import Line
from ..inputs.loose_figures import Guess
from ..inputs.stations import Station, Stations
from ..inputs.towers import TowerList
from ..settings import DEFAULTS, FAR_SEARCH_M, RadioSettings
from ..standard.distances import LARGEST_M
from ..standard.formulas import LORAN_BORDER_DEG
from .direction_finding import DirectionFinding
from .findings import RANKS, Finding, judge_datums, judge_distance
from .masking import Masking
from .requirements import Requirement, likeness, loran, requirements
from .shared_noise import noise_share

_STATIONS_A_STEP = 250

Approach = tuple[Line, float, float, np.ndarray]
"""A line, and its distance, chainage and position where it comes closest to a station."""


class Judgement(NamedTuple):
    """A station's listed findings. Nothing beyond `reach_m` of its centre bears on them."""

    position: int
    pairs: list[Finding]
    reach_m: float


@dataclass
class _Case:
    """A station while it is being judged. `reach_m` is how far from its edge the towers were summed."""

    station: Station
    pairs: list[Finding]
    finder: DirectionFinding | None = None
    reach_m: float = 0.0

    @classmethod
    def of(cls, station: Station, approaches: Iterable[Approach]) -> _Case:
        return cls(station, [Finding(station, *approach) for approach in approaches])


@dataclass(frozen=True)
class Scene:
    lines: list[Line]
    stations: Stations
    tower_list: TowerList
    settings: RadioSettings

    @property
    def length_m(self) -> float:
        return float(sum(line.path.length_m for line in self.lines))

    def findings(self, log: Log = DEFAULT_LOG, among: ArrayLike | None = None) -> list[Finding]:
        """Every pair within the search distance, and every other that is not a plain pass. Worst first.

        `among` limits the check to the stations at those positions.
        """
        return self.ranked(pair for judgement in self.judgements(among, log) for pair in judgement.pairs)

    def ranked(self, pairs: Iterable[Finding]) -> list[Finding]:
        order = self._order
        return sorted(
            pairs, key=lambda p: (RANKS[p.verdict], order[p.line], p.chainage_m, p.station.position)
        )

    def judgements(self, among: ArrayLike | None, log: Log) -> list[Judgement]:
        """For each station that a line comes near, and each direction finder."""
        stations = self.stations
        among = np.arange(len(stations)) if among is None else np.unique(among).astype(int)
        nearby = self._approaches(among)
        positions = sorted({*nearby, *among[stations.is_finder[among]].tolist()})
        found: list[Judgement] = []
        for done in range(0, len(positions), _STATIONS_A_STEP):
            log.progress(0.9 * done / len(positions))
            cases = [_Case.of(stations[at], nearby[at]) for at in positions[done : done + _STATIONS_A_STEP]]
            self._judge(cases)
            found += map(self._judgement, cases)
        return found

    def findings_of(self, station: Station) -> list[Finding]:
        """For any station, such as one that was moved: of each line within 50 km, or its own distance."""
        within_m = max(FAR_SEARCH_M, station.protection_m or 0) + UNKNOWN_SHIFT_M
        return self._judged(station, self._lines_near(station, self.lines, within_m))

    @cached_property
    def reaches_m(self) -> np.ndarray:
        """How far from its centre each station looks for lines."""
        near_m = max(self.reach_m(line) for line in self.lines)
        return np.maximum(self._own_reaches_m, near_m) + self.stations.reaches_m + UNKNOWN_SHIFT_M

    @cached_property
    def _own_reaches_m(self) -> np.ndarray:
        return np.fmax(FAR_SEARCH_M * self.stations.may_reach_far, self.stations.protections_m)

    def _judged(self, station: Station, approaches: Iterable[Approach]) -> list[Finding]:
        case = _Case.of(station, approaches)
        self._judge([case])
        return case.pairs

    def _judge(self, cases: Sequence[_Case]) -> None:
        """By every rule in turn. One rule for many stations is quicker than all rules for each."""
        for case in cases:
            if "sw_df" in case.station.kinds:
                self._sum_errors(case)
        for case in cases:
            for pair, asked in zip(case.pairs, self._requirements(case.station, case.pairs)):
                judge_distance(pair, asked)
        for case in cases:
            if case.finder:
                for pair in case.pairs:
                    case.finder.judge(pair, self._order[pair.line])
        pairs = [pair for case in cases for pair in case.pairs]
        self._masking.judge(pair for pair in pairs if pair.station.is_masked)
        for pair in pairs:
            judge_datums(pair)

    def _sum_errors(self, case: _Case) -> None:
        """A direction finder that fails is listed, however far away its nearest line is."""
        case.finder = DirectionFinding(case.station, self.tower_list, self.settings)
        case.reach_m = case.finder.reach_m
        if case.finder.fails and not case.pairs:
            nearest = min(self._lines_near(case.station, self.lines, np.inf), key=lambda near: near[1])
            case.pairs, case.reach_m = [Finding(case.station, *nearest)], np.inf

    def _judgement(self, case: _Case) -> Judgement:
        station, position = case.station, case.station.position
        reach_m = max([case.reach_m, *[pair.reach_m for pair in case.pairs]])
        if position in self.stations.guesses:
            reach_m = np.inf if case.finder else reach_m + 2 * FAR_SEARCH_M
            self._try_guesses(case.pairs, self.stations.guesses[position])
        reach_m = max(reach_m + station.footprint.reach_m, self.reaches_m[position])
        return Judgement(position, list(filter(self._is_listed, case.pairs)), reach_m)

    def _lines_near(self, station: Station, lines: Iterable[Line], within_m: float) -> Iterator[Approach]:
        footprint = station.footprint
        for line in lines:
            if line.path.may_pass(footprint.earth_centre, within_m + footprint.reach_m):
                approach = footprint.approach(line.path)
                if approach[0] <= within_m:
                    yield line, *approach

    def _try_guesses(self, pairs: list[Finding], guesses: Sequence[Guess]) -> None:
        for guess in guesses if pairs else ():
            station = pairs[0].station
            supposed = station.supposing(guess)
            nearer_m = supposed.footprint.radius_m - station.footprint.radius_m
            approaches = [(p.line, max(p.distance_m - nearer_m, 0), p.chainage_m, p.foot) for p in pairs]
            for pair, other in zip(pairs, self._judged(supposed, approaches)):
                if other.verdict == FAIL != pair.verdict:
                    pair.doubt([guess.doubt], "3.0.1")

    def _is_listed(self, pair: Finding) -> bool:
        is_near = pair.distance_m <= self.settings.search_distance_m
        return is_near or pair.verdict != PASS or self.stations.is_finder[pair.station.position]

    @cached_property
    def _order(self) -> dict[Line, int]:
        return {line: index for index, line in enumerate(self.lines)}

    @cached_property
    def _masking(self) -> Masking:
        return Masking(self.tower_list, self._order, self.settings)

    def _approaches(self, among: np.ndarray) -> defaultdict[int, list[Approach]]:
        """For each station, the lines within its reach."""
        nearby = defaultdict(list)
        xyz, widest_m = self.stations.places.xyz.take(among, axis=1), self.reaches_m[among]
        for line in self.lines:
            maybe, near_m = among[line.path.may_be_near(xyz, widest_m)], self.reach_m(line)
            own_m = self._own_reaches_m[maybe]
            for chosen in (own_m <= near_m, own_m > near_m):
                reaches_m = np.maximum(own_m[chosen], near_m) + self.spare_m(line)
                for position, approach in self._within(line, maybe[chosen], reaches_m):
                    nearby[position].append(approach)
        return nearby

    def spare_m(self, line: Line) -> float:
        """The margin that a pass needs, for an unknown shift between a line's datum and the stations'."""
        return 0.0 if line.datum == self.stations.datum else UNKNOWN_SHIFT_M

    def reach_m(self, line: Line) -> float:
        """No distance of the standard can be in conflict beyond this, however short the search distance."""
        unchecked_m = DEFAULTS.search_distance_m if line.emission.doubts or line.doubts else 0
        loran_m = loran(LORAN_BORDER_DEG, line.emission, self.settings).distance_m
        return max(self.settings.search_distance_m, LARGEST_M, loran_m, unchecked_m)

    def _within(self, line: Line, among: np.ndarray, within_m: np.ndarray) -> Iterator[tuple[int, Approach]]:
        if not len(among):
            return
        stations = self.stations
        reaches_m = stations.reaches_m[among]
        nearest = line.path.nearest(stations.centres[among], (within_m + reaches_m).max())
        least_m = np.maximum(nearest.distance_m - reaches_m, 0)
        near = np.flatnonzero(least_m <= within_m)
        columns = (among, within_m, least_m, nearest.chainage_m)
        for position, limit_m, distance_m, chainage_m, foot in zip(
            *(column[near].tolist() for column in columns), nearest.foot[near]
        ):
            approach = distance_m, chainage_m, foot
            if stations.has_outline[position]:
                approach = stations[position].footprint.approach(line.path)
            if approach[0] <= limit_m:
                yield position, (line, *approach)

    def _asked(self, station: Station, line: Line, shared: bool = False) -> list[Requirement]:
        key = likeness(station, self.settings), line, shared
        if key not in self._known_requirements:
            self._known_requirements[key] = requirements(station, line.emission, self.settings, shared)
        return self._known_requirements[key]

    @cached_property
    def _known_requirements(self) -> dict[Hashable, list[Requirement]]:
        return {}

    def _requirements(self, station: Station, pairs: list[Finding]) -> list[list[Requirement]]:
        """What the station asks of each line, given the others: the term A of eq. 4.3.1, and their noise."""
        asked = [self._asked(station, pair.line) for pair in pairs]
        if len(self.lines) == 1:
            return asked
        inside = [
            pair
            for pair, parts in zip(pairs, asked)
            if any(pair.distance_m < (part.table_m or 0) for part in parts)
        ]
        if len(inside) > 1:
            asked = [self._asked(station, pair.line, shared=True) for pair in pairs]
        if not (inside and any(part.calculation and part.calculation.rise_db for part in asked[0])):
            return asked
        shares = self._noise_shares(station, pairs)
        return [
            [
                replace(part, other_shares=tuple(s[i] for line, s in shares.items() if line is not pair.line))
                if part.calculation and part.calculation.rise_db
                else part
                for i, part in enumerate(parts)
            ]
            for pair, parts in zip(pairs, asked)
        ]

    def _noise_shares(self, station: Station, pairs: list[Finding]) -> dict[Line, list[float]]:
        """Of each line within 50 km, whatever the search distance, for each part of the station's type."""
        distances_m = {pair.line: pair.distance_m for pair in pairs}
        others = [line for line in self.lines if line not in distances_m]
        distances_m |= {line: m for line, m, *_place in self._lines_near(station, others, FAR_SEARCH_M)}
        pairs[0].reach_m = FAR_SEARCH_M
        return {
            line: [noise_share(part.calc_m or 0, distances_m[line]) for part in self._asked(station, line)]
            for line in self.lines
            if distances_m.get(line, np.inf) <= FAR_SEARCH_M and line.emission.is_covered
        }

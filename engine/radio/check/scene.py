"""Lines, stations and towers together, and the search for every pair that must be judged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...log import DEFAULT_LOG, Log
from ...verdicts import FAIL, PASS
from ..inputs.kinds import MASKED
from ..inputs.lines import Line
from ..inputs.loose_figures import Guess
from ..inputs.stations import Station, Stations
from ..inputs.towers import TowerList
from ..settings import DEFAULTS, FAR_SEARCH_M, RadioSettings
from ..standard.distances import LARGEST_M
from ..standard.formulas import LORAN_BORDER_DEG
from .direction_finding import DirectionFinding
from .findings import WORST_FIRST, Finding, judge_datums, judge_distance
from .masking import Masking
from .requirements import Requirement, loran, requirements
from .shared_noise import noise_share

Approach = tuple[Line, float, float, np.ndarray]
"""A line, and its distance, chainage and position where it comes closest to a station."""


@dataclass(frozen=True)
class Scene:
    lines: list[Line]
    stations: Stations
    tower_list: TowerList
    settings: RadioSettings

    def findings(self, log: Log = DEFAULT_LOG, among: ArrayLike | None = None) -> list[Finding]:
        """Every pair within the search distance, and every other that is not a plain pass. Worst first.

        `among` limits the check to the stations at those positions.
        """
        among = np.arange(len(self.stations)) if among is None else np.unique(among).astype(int)
        nearby = self._approaches(among)
        positions = sorted({*nearby, *among[self.stations.is_finder[among]].tolist()})
        found = []
        for done, position in enumerate(positions):
            log.progress(0.9 * done / len(positions))
            pairs = self._judged(self.stations[position], nearby[position])
            self._try_guesses(pairs, self.stations.guesses.get(position, ()))
            found += [pair for pair in pairs if self._is_listed(pair)]
        return sorted(
            found, key=lambda pair: (WORST_FIRST.index(pair.verdict), self._order[pair.line], pair.chainage_m)
        )

    def _judged(self, station: Station, approaches: Sequence[Approach]) -> list[Finding]:
        """One station, by every rule."""
        finder = (
            DirectionFinding(station, self.tower_list, self.settings) if "sw_df" in station.kinds else None
        )
        pairs = [Finding(station, *approach) for approach in approaches]
        if finder and finder.fails and not pairs:
            everywhere = (
                Finding(station, line, *station.footprint.approach(line.path)) for line in self.lines
            )
            pairs = [min(everywhere, key=lambda pair: pair.distance_m)]
        for pair, asked in zip(pairs, self._requirements(station, pairs)):
            judge_distance(pair, asked)
            if finder:
                finder.judge(pair, self._order[pair.line])
            if station.mask_limit_deg is not None or any(kind in MASKED for kind in station.kinds):
                self._masking.judge(pair, self._order[pair.line])
            judge_datums(pair)
        return pairs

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
        is_finder = self.stations.is_finder[pair.station.position]
        return is_finder or pair.verdict != PASS or pair.distance_m <= self.settings.search_distance_m

    @cached_property
    def _order(self) -> dict[Line, int]:
        return {line: index for index, line in enumerate(self.lines)}

    @cached_property
    def _masking(self) -> Masking:
        return Masking(self.tower_list, self.settings)

    def _approaches(self, among: np.ndarray) -> defaultdict[int, list[Approach]]:
        """For each station, the lines within its reach."""
        stations, nearby = self.stations, defaultdict(list)
        own_m = np.fmax(FAR_SEARCH_M * stations.may_reach_far[among], stations.protections_m[among])
        for line in self.lines:
            near_m, spare_m = self._reach_m(line), self.spare_m(line)
            for chosen in (own_m <= near_m, own_m > near_m):
                reaches_m = np.maximum(own_m[chosen], near_m) + spare_m
                for position, *approach in self._within(line, among[chosen], reaches_m):
                    nearby[position].append((line, *approach))
        return nearby

    def spare_m(self, line: Line) -> float:
        """The margin that a pass needs, for an unknown shift between a line's datum and the stations'."""
        return 0.0 if line.datum == self.stations.datum else UNKNOWN_SHIFT_M

    def _reach_m(self, line: Line) -> float:
        """No distance of the standard can be in conflict beyond this, however short the search distance."""
        unchecked_m = DEFAULTS.search_distance_m if line.emission.doubts or line.doubts else 0
        loran_m = loran(LORAN_BORDER_DEG, line.emission, self.settings).distance_m
        return max(self.settings.search_distance_m, LARGEST_M, loran_m, unchecked_m)

    def _within(
        self, line: Line, among: np.ndarray, within_m: np.ndarray
    ) -> Iterator[tuple[int, float, float, np.ndarray]]:
        stations = self.stations
        reaches_m = stations.reaches_m[among]
        nearest = line.path.nearest(stations.centres[among], (within_m + reaches_m).max(initial=0))
        least_m = np.maximum(nearest.distance_m - reaches_m, 0)
        for at in np.flatnonzero(least_m <= within_m):
            position = int(among[at])
            approach = float(least_m[at]), float(nearest.chainage_m[at]), nearest.foot[at]
            if stations.has_outline[position]:
                approach = stations[position].footprint.approach(line.path)
            if approach[0] <= within_m[at]:
                yield position, *approach

    def _requirements(self, station: Station, pairs: list[Finding]) -> list[list[Requirement]]:
        """What the station asks of each line, given the others: the term A of eq. 4.3.1, and their noise."""
        asked = [requirements(station, pair.line.emission, self.settings) for pair in pairs]
        if len(self.lines) == 1:
            return asked
        inside = [
            pair
            for pair, parts in zip(pairs, asked)
            if any(pair.distance_m < (part.table_m or 0) for part in parts)
        ]
        if len(inside) > 1:
            asked = [requirements(station, pair.line.emission, self.settings, shared=True) for pair in pairs]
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
        for line in self.lines:
            if line not in distances_m and line.path.may_pass(station.footprint.earth_centre, FAR_SEARCH_M):
                distances_m[line] = station.footprint.approach(line.path)[0]
        return {
            line: [
                noise_share(part.calc_m or 0, distances_m[line])
                for part in requirements(station, line.emission, self.settings)
            ]
            for line in self.lines
            if distances_m.get(line, np.inf) <= FAR_SEARCH_M and line.emission.is_covered
        }

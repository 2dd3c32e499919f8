"""Lines, stations and towers together, and the search for every pair that must be judged."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..log import DEFAULT_LOG, Log
from ..verdicts import PASS
from .direction_finding import DirectionFinding
from .distances import LARGEST_M
from .findings import WORST_FIRST, Finding, judge_distance
from .formulas import LORAN_BORDER_DEG
from .kinds import MASKED
from .lines import Line
from .masking import Masking
from .requirements import loran, requirements
from .settings import DEFAULTS, FAR_SEARCH_M, RadioSettings
from .stations import Station, Stations
from .towers import TowerList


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
        is_df = self.stations.is_finder
        among = np.arange(len(self.stations)) if among is None else np.unique(among).astype(int)
        nearby = self._approaches(among)
        masking = Masking(self.tower_list, self.settings)
        positions = sorted({*nearby, *among[is_df[among]].tolist()})
        found = []
        for done, position in enumerate(positions):
            log.progress(0.9 * done / len(positions))
            station = self.stations[position]
            finder = DirectionFinding(station, self.tower_list, self.settings) if is_df[position] else None
            pairs = [Finding(station, *approach) for approach in nearby[position]]
            if finder and finder.fails and not pairs:
                everywhere = (
                    Finding(station, line, *station.footprint.approach(line.path)) for line in self.lines
                )
                pairs = [min(everywhere, key=lambda pair: pair.distance_m)]
            shared = self._is_shared(station, pairs)
            for pair in pairs:
                judge_distance(pair, requirements(station, pair.line.emission, self.settings, shared))
                if finder:
                    finder.judge(pair, self.lines)
                if any(kind in MASKED for kind in station.kinds):
                    masking.judge(pair, self.lines.index(pair.line))
                if finder or pair.verdict != PASS or pair.distance_m <= self.settings.search_distance_m:
                    found.append(pair)
        order = {line: index for index, line in enumerate(self.lines)}
        return sorted(
            found, key=lambda pair: (WORST_FIRST.index(pair.verdict), order[pair.line], pair.chainage_m)
        )

    def _approaches(self, among: np.ndarray) -> defaultdict[int, list[tuple[Line, float, float, np.ndarray]]]:
        """For each station, the lines within its reach, with the distance, chainage and closest point."""
        looks_far = self.stations.may_reach_far[among]
        nearby = defaultdict(list)
        for line in self.lines:
            near_m = self._reach_m(line)
            for chosen, reach_m in ((~looks_far, near_m), (looks_far, max(near_m, FAR_SEARCH_M))):
                for position, *approach in self._within(line, among[chosen], reach_m):
                    nearby[position].append((line, *approach))
        return nearby

    def _reach_m(self, line: Line) -> float:
        """No station's distance can be in conflict beyond this, however short the search distance is."""
        unchecked_m = DEFAULTS.search_distance_m if line.emission.doubts else 0
        loran_m = loran(LORAN_BORDER_DEG, line.emission, self.settings).distance_m
        return max(self.settings.search_distance_m, LARGEST_M, loran_m, unchecked_m)

    def _within(
        self, line: Line, among: np.ndarray, reach_m: float
    ) -> Iterator[tuple[int, float, float, np.ndarray]]:
        stations = self.stations
        reaches_m = stations.reaches_m[among]
        nearest = line.path.nearest(stations.centres[among], reach_m + reaches_m.max(initial=0))
        least_m = np.maximum(nearest.distance_m - reaches_m, 0)
        for at in np.flatnonzero(least_m <= reach_m):
            position = int(among[at])
            approach = float(least_m[at]), float(nearest.chainage_m[at]), nearest.foot[at]
            if stations.has_outline[position]:
                approach = stations[position].footprint.approach(line.path)
            if approach[0] <= reach_m:
                yield position, *approach

    def _is_shared(self, station: Station, pairs: list[Finding]) -> bool:
        """Whether more than one line is within the station's table distance (the term A of eq. 4.3.1)."""

        def is_inside(pair: Finding) -> bool:
            asked = requirements(station, pair.line.emission, self.settings)
            return any(pair.distance_m < requirement.clear_m for requirement in asked)

        return len(pairs) > 1 and sum(map(is_inside, pairs)) > 1

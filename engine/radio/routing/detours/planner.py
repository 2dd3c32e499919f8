"""Finding the detours of one line.

The direction-finding error is a sum over towers, and no zone can stand for it. So a station's zone is
widened, and the way round it found again, until the engine's own check accepts the towers on that way.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ....log import Log
from ....messages import Message, _, listing
from ...check.findings import Finding
from ...check.scene import Scene
from ...settings import FAR_SEARCH_M
from ..land.reading import Land
from ..limits import RerouteLimits
from ..search.plane import offset_from_segment, to_complex, to_xy
from .conflicts import Conflict, conflicts_of, grouped, is_too_close, needs_a_fix, shortfall
from .revision import Detour, Revision, new_chainage_m, on_line
from .surroundings import Surroundings
from .window import Attempt, Blocked, beyond_m, way_round

_MOST_WIDENINGS, _NARROWINGS = 12, 3
_MOST_GROWTH = 2.5
_TIGHT_ENOUGH = 0.93
_LOCAL_SHARE = 0.5


class Planner:
    """`detours` is shared by the planners of all lines. `blocked` says why a station was not cleared."""

    def __init__(self, around: Surroundings, findings: Sequence[Finding], detours: list[Detour]) -> None:
        self.around, self.detours = around, detours
        self.scene, self.line, self.limits, self.path = around.scene, around.line, around.limits, around.path
        self.revision = Revision(self.scene)
        self.blocked: dict[int, Message] = {}
        self.findings = [finding for finding in findings if finding.line is self.scene.lines[self.line]]
        self.to_fix = [finding for finding in self.findings if needs_a_fix(finding, self.limits)]
        self._groups: dict[Detour, Sequence[Conflict]] = {}
        self._widened_m: dict[int, float] = {}
        self._disturbed: dict[int, float] = {}
        """The stations that the towers still disturb, and the radius to try first."""

    def plan(self, log: Log, only: int | None = None) -> None:
        """Add this line's detours, or those for one station's position.

        First come the wide ones that towers call for, which may cure others too.
        """
        kinds = [
            [each for each in kind if only in (None, each.station.position)] for kind in self._conflicts()
        ]
        groups = [
            group
            for kind in kinds
            for group in grouped(kind, self.path.chainages, self.limits, self.limits.local)
        ]
        for done, group in enumerate(groups):
            log.progress(done / len(groups))
            group = self._still_open(group)
            if group and not self._cure(group) and len(group) > 1:
                for conflict in group:
                    log.progress(done / len(groups))
                    if self._still_open([conflict]):
                        self._cure([conflict])

    def targets(self, detour: Detour) -> set[int]:
        """The positions of the stations that a detour was made for."""
        return {conflict.station.position for conflict in self._groups[detour]}

    def concerned(self, detour: Detour) -> np.ndarray:
        """The positions of the stations that a detour was made for, or could disturb."""
        stations, path = self.scene.stations, detour.path
        near = stations.near(path.at(path.length_m / 2)[0], path.length_m / 2 + self.around.zones.widest_m)
        near = near[
            path.nearest(stations.centres[near]).distance_m - stations.reaches_m[near]
            < self.around.zones.widest_m
        ]
        return np.unique([*near, *self.targets(detour), *self._sensitive(detour)]).astype(int)

    def _sensitive(self, detour: Detour) -> np.ndarray:
        half_m = detour.path.length_m / 2
        return self.scene.stations.sensitive_to_towers_near(detour.path.at(half_m)[0], half_m)

    def local_ones(self, detour: Detour) -> list[Detour]:
        """Detours close to the same conflicts, if they would move less than half as much of the line."""
        groups = grouped(self._groups[detour], self.path.chainages, self.limits, local=True)
        radii_m = [
            max(max(c.radius_m, self._widened_m.get(c.station.position, 0)) for c in group)
            for group in groups
        ]
        moved_m = sum(
            max(conflict.to_m for conflict in group) - group[0].from_m + 2 * beyond_m(radius_m, self.limits)
            for group, radius_m in zip(groups, radii_m)
        )
        if self.limits.local or moved_m > _LOCAL_SHARE * (detour.to_m - detour.from_m):
            return []
        others = [other for other in self.detours if other is not detour]
        found: list[Detour] = []
        for group in groups:
            try:
                new = self._solve(Attempt(group, [*others, *found], dict(self._widened_m), True))
            except Blocked:
                return []
            self._groups[new], found = group, _with(found, new)
        is_short = sum(new.path.length_m for new in found) <= _LOCAL_SHARE * detour.path.length_m
        return (
            found if is_short and all(detour.spans(new.line, new.from_m, new.to_m) for new in found) else []
        )

    def other_side(self, detour: Detour) -> list[Detour]:
        """The detour, if any, that passes the same conflict on its other side, with the rest in place."""
        group = self._groups[detour]
        centre = max(group, key=lambda conflict: conflict.to_m - conflict.from_m).station.footprint.frame
        points = to_complex(centre.to_xy(detour.vertices))
        towards = -min(offset_from_segment(np.array(0j), points[:-1], points[1:]), key=abs)
        wall = centre.to_lonlat(to_xy(np.array([0, 1000 * towards / abs(towards)])))
        others = [other for other in self.detours if other is not detour]
        try:
            alternative = self._solve(Attempt(group, others, dict(self._widened_m), self.limits.local, wall))
        except Blocked:
            return []
        self._groups[alternative] = group
        return [alternative]

    def _conflicts(self) -> tuple[list[Conflict], list[Conflict]]:
        by_towers, by_distance = [], []
        sensitive = self.scene.stations.is_finder | self.scene.stations.has_mask_limit
        ratios = self._shortfalls(
            self.detours, [f.station.position for f in self.to_fix if sensitive[f.station.position]]
        )
        for finding in self.to_fix:
            position = finding.station.position
            ratio, clear_m = ratios.get(position, 0), self.around.zones.clear_m(position)
            if ratio > 1:
                self._disturbed[position] = max(clear_m, 1.02 * finding.distance_m)
            if ratio == math.inf:
                self.blocked[position] = _("The towers of other lines alone cause more than 1°.")
            if 1 < ratio < math.inf:
                by_towers += conflicts_of(finding, self._disturbed[position])
            elif is_too_close(finding, self.limits):
                by_distance += conflicts_of(finding, clear_m)
        return by_towers, by_distance

    def _still_open(self, group: Sequence[Conflict]) -> list[Conflict]:
        return [
            conflict
            for conflict in group
            if conflict.station.position in self._disturbed.keys() - self.blocked.keys()
            or not any(detour.spans(self.line, conflict.from_m, conflict.to_m) for detour in self.detours)
        ]

    def _cure(self, group: Sequence[Conflict]) -> bool:
        positions = {conflict.station.position for conflict in group}
        disturbed = positions & (self._disturbed.keys() - self.blocked.keys())
        widened_m = self._widened_m | {position: self._disturbed[position] for position in disturbed}
        attempt = Attempt(group, list(self.detours), dict(widened_m), self.limits.local)
        try:
            detour = self._solve(attempt)
        except Blocked as blocked:
            # Its towers may have tipped a station that an earlier detour just satisfied. Mend both.
            tipped = {
                p for p, m in attempt.widened_m.items() if m > self._widened_m.get(p, math.inf)
            } - positions
            earlier = [
                c
                for d in on_line(self.detours, self.line)
                if tipped & self.targets(d)
                for c in self._groups[d]
            ]
            if earlier and self._cure([*group, *earlier]):
                return True
            if len(group) == 1:
                self.blocked.setdefault(group[0].station.position, blocked.reason)
            return False
        replaced = [other for other in self.detours if detour.spans(other.line, other.from_m, other.to_m)]
        self._groups[detour] = [
            *dict.fromkeys([*group, *(c for other in replaced for c in self._groups[other])])
        ]
        self.detours[:] = _with(self.detours, detour)
        self._widened_m = attempt.widened_m
        self._disturbed = {p: radius_m for p, radius_m in self._disturbed.items() if p not in disturbed}
        return True

    def _solve(self, attempt: Attempt) -> Detour:
        """Widen the zones of disturbed stations until none is, then take back what was too much."""
        too_narrow_m = None
        for _widening in range(_MOST_WIDENINGS):
            detour = way_round(self.around, attempt)
            ratios = self._trial(detour, attempt)
            if max(ratios.values(), default=0) <= 1:
                return self._narrowed(detour, attempt, too_narrow_m, ratios) if too_narrow_m else detour
            too_narrow_m = {p: self._kept_m(p, detour, attempt) for p, ratio in ratios.items() if ratio > 1}
            attempt.widened_m |= {p: m * min(ratios[p], _MOST_GROWTH) for p, m in too_narrow_m.items()}
            if max(attempt.widened_m.values()) > FAR_SEARCH_M:
                break
        names = listing(self.scene.stations[position].name for position in too_narrow_m or ())
        raise Blocked(_("No detour was found whose towers are acceptable to: {names}.", names=names))

    def _narrowed(
        self, detour: Detour, attempt: Attempt, too_narrow_m: dict[int, float], ratios: Mapping[int, float]
    ) -> Detour:
        for _narrowing in range(_NARROWINGS if attempt.wall is None else 1):
            if max(ratios.get(position, 0) for position in too_narrow_m) >= _TIGHT_ENOUGH:
                break
            wide_m = attempt.widened_m
            attempt.widened_m = wide_m | {p: (m + wide_m[p]) / 2 for p, m in too_narrow_m.items()}
            try:
                candidate = way_round(self.around, attempt)
                new_ratios = self._trial(candidate, attempt)
            except Blocked:
                new_ratios = {0: math.inf}
            if max(new_ratios.values(), default=0) <= 1:
                detour, ratios = candidate, new_ratios
            else:
                too_narrow_m, attempt.widened_m = {p: attempt.widened_m[p] for p in too_narrow_m}, wide_m
        return detour

    def _kept_m(self, position: int, detour: Detour, attempt: Attempt) -> float:
        distance_m = self.scene.stations[position].footprint.approach(detour.path)[0]
        return max(attempt.widened_m.get(position, 0), distance_m)

    def _trial(self, detour: Detour, attempt: Attempt) -> dict[int, float]:
        """Put a detour through the check. Returns the shortfall of each station that it must satisfy."""
        # Those that an earlier attempt gave up on, or that a later one will see to.
        excused = self._disturbed.keys() - attempt.widened_m.keys()
        ratios = self._shortfalls(_with(attempt.others, detour), self._sensitive(detour), detour)
        return {position: ratio for position, ratio in ratios.items() if position not in excused}

    def _shortfalls(
        self, detours: Sequence[Detour], among: ArrayLike, new: Detour | None = None
    ) -> dict[int, float]:
        if not np.size(among):  # The zones see to every other station.
            return {}
        scene = self.revision.after(detours)
        findings = [
            finding for finding in scene.findings(among=among) if finding.line is scene.lines[self.line]
        ]
        ratios = {finding.station.position: shortfall(finding, scene, self.limits) for finding in findings}
        if new is not None:
            start_m, end_m = new_chainage_m(np.array([new.from_m, new.to_m]), on_line(detours, self.line))
            for finding in findings:
                if start_m < finding.chainage_m < end_m and is_too_close(finding, self.limits):
                    ratios[finding.station.position] = max(ratios[finding.station.position], 1.01)
        return ratios


def planners_of(
    scene: Scene,
    findings: Sequence[Finding],
    land: Land,
    limits: RerouteLimits,
    log: Log,
    pinned_m: Sequence[ArrayLike] = (),
) -> list[Planner]:
    """One for each line, its work done. `pinned_m` has each line's chainages that must not move."""
    detours: list[Detour] = []
    planners, count = [], len(scene.lines)
    for index in range(count):
        around = Surroundings(scene, index, findings, land, limits, pinned_m[index] if pinned_m else ())
        planners.append(Planner(around, findings, detours))
        planners[-1].plan(log.part(index / count, (index + 1) / count))
    return planners


def _with(detours: Sequence[Detour], new: Detour) -> list[Detour]:
    """A detour takes the place of those that it spans."""
    return [*(other for other in detours if not new.spans(other.line, other.from_m, other.to_m)), new]

"""A detour, and the lines and towers that result from taking some."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ....geodesy.path import Path
from ...check.scene import Scene
from ...inputs.towers import ASSUMED, ON_LINE_M, STAND_IN_SPAN_M, Towers, complete, spotted
from ...standard.reradiation import effective_height_m

SAME_PLACE_M = 0.01
_TYPICAL_TOWERS = 21


@dataclass(frozen=True, eq=False)
class Detour:
    """Takes the place of a line between two of its original chainages. `vertices` include both of those."""

    line: int
    from_m: float
    to_m: float
    vertices: np.ndarray

    @cached_property
    def path(self) -> Path:
        return Path([self.vertices])

    @property
    def added_m(self) -> float:
        return self.path.length_m - (self.to_m - self.from_m)

    def spans(self, line: int, from_m: float, to_m: float) -> bool:
        return line == self.line and self.from_m <= from_m and to_m <= self.to_m

    def hides(self, chainages_m: np.ndarray, inset_m: float = SAME_PLACE_M) -> np.ndarray:
        """Which of the original chainages it replaces, its own ends excepted."""
        return (chainages_m > self.from_m + inset_m) & (chainages_m < self.to_m - inset_m)


def on_line(detours: Sequence[Detour], line: int) -> list[Detour]:
    return sorted((detour for detour in detours if detour.line == line), key=lambda detour: detour.from_m)


def new_chainage_m(chainage_m: np.ndarray | float, detours: Sequence[Detour]) -> np.ndarray:
    """Where an original chainage falls on the revised line; within a detour, in proportion."""
    ends_m = [0, *(end_m for detour in detours for end_m in (detour.from_m, detour.to_m))]
    shifts_m = np.repeat(np.cumsum([0, *(detour.added_m for detour in detours)]), 2)[:-1]
    return np.asarray(chainage_m + np.interp(chainage_m, ends_m, shifts_m))


def spliced(
    points: np.ndarray, chainages_m: np.ndarray, detours: Sequence[Detour]
) -> tuple[np.ndarray, np.ndarray]:
    """A piece of a line, given with its original chainages in order, after the detours.

    Returns the positions, and for each the index that it had, or -1 if it is new.
    """
    low_m, high_m = chainages_m[[0, -1]]
    hidden = np.zeros(len(points), bool)
    stops: list[tuple[float, np.ndarray, int]] = []
    for detour in detours:
        if detour.to_m <= low_m + SAME_PLACE_M or detour.from_m >= high_m - SAME_PLACE_M:
            continue
        hidden |= detour.hides(chainages_m)
        scale = (detour.to_m - detour.from_m) / detour.path.length_m
        for at_m, vertex in zip(detour.from_m + scale * detour.path.chainages, detour.vertices):
            is_kept = (np.abs(chainages_m[~hidden] - at_m) <= SAME_PLACE_M).any()
            if low_m < at_m < high_m and not is_kept and not (stops and at_m - stops[-1][0] <= SAME_PLACE_M):
                stops.append((at_m, vertex, -1))
        # A piece that ends within the detour now ends as far along it.
        for end_m in chainages_m[[0, -1]][detour.hides(chainages_m[[0, -1]])]:
            stops.append((end_m, detour.path.at((end_m - detour.from_m) / scale)[0], -1))
    stops += [(chainages_m[index], points[index], index) for index in np.flatnonzero(~hidden)]
    stops.sort(key=lambda stop: stop[0])
    return np.array([stop[1] for stop in stops]), np.array([stop[2] for stop in stops])


def revised(scene: Scene, detours: Sequence[Detour]) -> Scene:
    """The scene after the detours, with assumed towers on the new legs."""
    lines, listed = list(scene.lines), scene.tower_list.listed
    new_towers = []
    for index in {detour.line for detour in detours}:
        own, path = on_line(detours, index), lines[index].path
        sections = [spliced(*section, own)[0] for section in zip(path.sections, path.section_chainages)]
        lines[index] = replace(lines[index], path=Path(sections))
        if not listed.on_line(index).any():
            continue  # `complete` spots the whole line anew, as a later check would.
        for detour in own:
            height_m, span_m = tower_design(scene, detour)
            along_m = spotted(detour.path, span_m)
            standing_m = listed.chainage_m[listed.on_line(index) & ~detour.hides(listed.chainage_m, 1)]
            taken = [
                np.abs(standing_m - end).min(initial=np.inf) <= ON_LINE_M
                for end in (detour.from_m, detour.to_m)
            ]
            taken[0] |= any(other.to_m == detour.from_m for other in own)
            along_m = along_m[int(taken[0]) : len(along_m) - int(taken[1])] + new_chainage_m(
                detour.from_m, own
            )
            new_towers.append(Towers.along(lines, index, along_m, height_m, ASSUMED))
        listed = listed.only(
            ~(listed.on_line(index) & np.any([d.hides(listed.chainage_m, 1) for d in own], axis=0))
        )
        shifted_m = np.where(listed.line == index, new_chainage_m(listed.chainage_m, own), listed.chainage_m)
        listed = replace(listed, chainage_m=shifted_m)
    listed = Towers.joined([listed, *new_towers])
    tower_list = replace(scene.tower_list, listed=listed, towers=complete(listed, lines, scene.settings))
    return replace(scene, lines=lines, tower_list=tower_list)


def tower_design(scene: Scene, detour: Detour) -> tuple[float, float]:
    """The height and span of a detour's towers: as set, or else as the listed ones that it replaces."""
    towers, settings = scene.tower_list.listed, scene.settings
    row = _worst_run(towers, detour)
    spans_m = np.diff(np.unique(towers.chainage_m[row].round()))
    typical_span_m = float(np.clip(np.median(spans_m), 100, 1000)) if len(spans_m) else STAND_IN_SPAN_M
    # The mildest of their heights that is as bad as their mix: no detour passes just by being built taller.
    heights_m = towers.height_m[row]
    effective_m = effective_height_m(heights_m)
    as_bad = np.flatnonzero(effective_m >= np.sqrt(np.mean(effective_m**2)) - 1e-9)
    typical_height_m = float(heights_m[as_bad[effective_m[as_bad].argmin()]])
    return settings.tower_height_m or typical_height_m, settings.span_m or typical_span_m


def _worst_run(towers: Towers, detour: Detour) -> np.ndarray:
    """The successive towers beside a detour that re-radiate most. A longer detour cannot dilute them."""
    own = np.flatnonzero(towers.on_line(detour.line))
    runs = sliding_window_view(own[np.argsort(towers.chainage_m[own])], min(_TYPICAL_TOWERS, len(own)))
    middles_m = towers.chainage_m[runs[:, runs.shape[1] // 2]]
    outside_m = np.abs(middles_m - np.clip(middles_m, detour.from_m, detour.to_m))
    beside = runs[outside_m == outside_m.min()]
    return beside[np.square(effective_height_m(towers.height_m[beside])).sum(axis=1).argmax()]

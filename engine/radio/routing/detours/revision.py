"""A detour, and the lines and towers that result from taking some."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from shapely.geometry import LineString

from ....geodesy.local import LocalFrame
from ....geodesy.path import Path
from ...check.scene import Scene
from ...inputs.towers import (
    ASSUMED,
    LONGEST_SPAN_M,
    ON_LINE_M,
    STAND_IN_SPAN_M,
    Towers,
    complete,
    spotted,
    typical_height_m,
)

SAME_PLACE_M = 0.01
SLIGHTEST_TURN_DEG = 0.05
_BESIDE = 10  # Towers on either side of a detour that count among those it replaces.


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

    @cached_property
    def old_chainages_m(self) -> np.ndarray:
        """Of its vertices, in proportion along the stretch that it replaces."""
        return self.from_m + self.path.chainages * (self.to_m - self.from_m) / self.path.length_m

    @property
    def added_m(self) -> float:
        return self.path.length_m - (self.to_m - self.from_m)

    def spans(self, line: int, from_m: float, to_m: float) -> bool:
        return line == self.line and self.from_m <= from_m and to_m <= self.to_m

    def hides(self, chainages_m: Any, inset_m: float = SAME_PLACE_M) -> Any:
        """Which of the original chainages it replaces, its own ends excepted."""
        return (chainages_m > self.from_m + inset_m) & (chainages_m < self.to_m - inset_m)


def angle_towers_m(path: Path) -> np.ndarray:
    """The chainages of a line's angle towers.

    Where a line was drawn through its surveyed towers, it turns a little at each. A vertex between
    spans counts only if the line would otherwise pass it by more than a tower's width.
    """
    found: list[float] = []
    for section, chainages_m in zip(path.sections, path.section_chainages):
        is_span = np.diff(chainages_m) <= LONGEST_SPAN_M
        kept = np.flatnonzero(~np.append(False, is_span) | ~np.append(is_span, False)).tolist()
        for first, last in zip(kept, kept[1:]):
            found += (
                chainages_m[first + _corners(section[first : last + 1])].tolist() if last > first + 1 else []
            )
        found += chainages_m[kept].tolist()
    return np.intersect1d(found, path.angle_points_m(SLIGHTEST_TURN_DEG))


def _corners(positions: np.ndarray) -> np.ndarray:
    """The indices of the vertices that give a line its shape. They pass through `simplify` as Z."""
    xy = LocalFrame(positions[len(positions) // 2]).to_xy(positions)
    line = LineString(np.column_stack([xy, np.arange(len(xy))])).simplify(ON_LINE_M, preserve_topology=False)
    return np.asarray(line.coords)[:, 2].astype(int)


def on_line(detours: Sequence[Detour], line: int) -> list[Detour]:
    return sorted((detour for detour in detours if detour.line == line), key=lambda detour: detour.from_m)


def hidden_by(
    detours: Sequence[Detour], chainages_m: np.ndarray, inset_m: float = SAME_PLACE_M
) -> np.ndarray:
    """`Detour.hides` for all those of one line, in order."""
    limits_m = [end_m for detour in detours for end_m in (detour.from_m + inset_m, detour.to_m - inset_m)]
    return np.searchsorted(limits_m, chainages_m) % 2 == 1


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
    low_m, high_m = chainages_m[[0, -1]].tolist()
    detours = [d for d in detours if d.to_m > low_m + SAME_PLACE_M and d.from_m < high_m - SAME_PLACE_M]
    if not detours:
        return points, np.arange(len(points))
    kept = np.flatnonzero(~hidden_by(detours, chainages_m))
    at_m, new = np.concatenate([d.old_chainages_m for d in detours]), np.vstack([d.vertices for d in detours])
    is_new = (at_m > low_m) & (at_m < high_m) & (np.diff(at_m, prepend=-np.inf) > SAME_PLACE_M)
    first, last = (np.searchsorted(chainages_m[kept], at_m + side * SAME_PLACE_M) for side in (-1, 1))
    stops = [
        (chainages_m[kept], points[kept]),
        (at_m[is_new & (first == last)], new[is_new & (first == last)]),
    ]
    # A piece that ends within a detour now ends as far along it.
    for detour, end_m in ((detours[0], low_m), (detours[-1], high_m)):
        if detour.hides(end_m):
            along_m = np.interp([end_m], detour.old_chainages_m, detour.path.chainages)
            stops.append((np.array([end_m]), detour.path.at(along_m)[0]))
    at_m, positions = (np.concatenate(column) for column in zip(*stops))
    order = np.argsort(at_m, kind="stable")
    return positions[order], np.append(kept, np.full(len(at_m) - len(kept), -1))[order]


class Revision:
    """Gives a scene as it would be after any detours, with assumed towers on the new legs."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self._towers: dict[Detour, Towers] = {}
        self._last: tuple[frozenset[Detour], Scene] = frozenset(), scene

    def after(self, detours: Sequence[Detour]) -> Scene:
        if frozenset(detours) != self._last[0]:
            self._last = frozenset(detours), self._built(detours)
        return self._last[1]

    def _built(self, detours: Sequence[Detour]) -> Scene:
        scene = self.scene
        lines, listed, new_towers = list(scene.lines), scene.tower_list.listed, []
        for index in {detour.line for detour in detours}:
            own, path = on_line(detours, index), lines[index].path
            sections = [spliced(*section, own)[0] for section in zip(path.sections, path.section_chainages)]
            lines[index] = replace(lines[index], path=Path(sections))
            if not listed.on_line(index).any():
                continue  # `complete` spots the whole line anew, as a later check would.
            new_towers.append(self._on_new_legs(own))
            listed = listed.only(~(listed.on_line(index) & hidden_by(own, listed.chainage_m, 1)))
            shifted_m = np.where(
                listed.line == index, new_chainage_m(listed.chainage_m, own), listed.chainage_m
            )
            listed = replace(listed, chainage_m=shifted_m)
        listed = Towers.joined([listed, *new_towers])
        tower_list = replace(scene.tower_list, listed=listed, towers=complete(listed, lines, scene.settings))
        return replace(scene, lines=lines, tower_list=tower_list)

    def _on_new_legs(self, own: Sequence[Detour]) -> Towers:
        """Of one line's detours, in order. Two that meet share a tower."""
        groups = [self._spotted(detour) for detour in own]
        starts_m = new_chainage_m(np.array([detour.from_m for detour in own]), own)
        towers = Towers.joined(groups)
        chainages_m = towers.chainage_m + np.repeat(starts_m, [len(group.name) for group in groups])
        names = np.array(
            [f"K{m // 1000}+{m % 1000:03d}" for m in np.round(chainages_m).astype(int).tolist()], object
        )
        return replace(towers, name=names, chainage_m=chainages_m).only(
            np.diff(chainages_m, prepend=-np.inf) > 1
        )

    def _spotted(self, detour: Detour) -> Towers:
        """By their chainage on the detour, and none at an end where a listed tower stays."""
        if detour not in self._towers:
            listed, (height_m, span_m) = self.scene.tower_list.listed, tower_design(self.scene, detour)
            standing_m = listed.chainage_m[listed.on_line(detour.line) & ~detour.hides(listed.chainage_m, 1)]
            first, last = (
                int(np.abs(standing_m - end_m).min(initial=np.inf) <= ON_LINE_M)
                for end_m in (detour.from_m, detour.to_m)
            )
            along_m, lines = spotted(detour.path, span_m), list(self.scene.lines)
            lines[detour.line] = replace(lines[detour.line], path=detour.path)
            self._towers[detour] = Towers.along(
                lines, detour.line, along_m[first : len(along_m) - last], height_m, ASSUMED
            )
        return self._towers[detour]


def revised(scene: Scene, detours: Sequence[Detour]) -> Scene:
    return Revision(scene).after(detours)


def tower_design(scene: Scene, detour: Detour) -> tuple[float, float]:
    """The height and span of a detour's towers: as set, or else as the listed ones that it replaces."""
    towers, settings = scene.tower_list.listed, scene.settings
    own, chainages_m = towers.in_order(detour.line)
    first, last = np.searchsorted(chainages_m, [detour.from_m, detour.to_m])
    row = own[max(first - _BESIDE, 0) : last + _BESIDE]
    spans_m = np.diff(np.unique(towers.chainage_m[row].round()))
    typical_span_m = float(np.clip(np.median(spans_m), 100, 1000)) if len(spans_m) else STAND_IN_SPAN_M
    return settings.tower_height_m or typical_height_m(
        towers.height_m[row]
    ), settings.span_m or typical_span_m

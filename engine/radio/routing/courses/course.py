"""The course of a planned line from one place of its sketch to the next.

A long one is first found coarsely, past only the large obstacles. It is then followed in overlapping
stages, each searched in full in a window of its own, so time grows with length and memory does not.
Where a stage has to go the long way round, the rest is found coarsely again, without the gap that failed.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_dilation, find_objects, label

from ....geodesy.ellipsoid import distance, inverse, step
from ....geodesy.local import LocalFrame
from ....geodesy.path import Path
from ....log import Log
from ..search.graph import Anchors
from ..search.ground import Ground
from ..search.plane import Obstacle, outline_around, to_complex
from ..search.surface import Surface
from ..search.walls import Walls
from ..search.way import Search
from .stage import Country, Field, NoWay, Stop, across

_STAGE_CELLS, _STAGE_RANGE_M = 700, (10_000.0, 70_000.0)
_LAST_STAGE = 1.5  # A course of up to so many stages' length is searched at once.
_KEPT = (0.3, 0.8)  # A stage is kept up to its last vertex between these shares of its length.
_ROOM = (0.4, 1.2, 4.0)  # Beside the line, in shares of its length. More is tried if there is no way.
_LEAST_ROOM_M = 4000.0
_SMALL = 1 / 6  # Of a stage. A smaller obstacle is left for the stages to go round.
_MOST_SETBACKS = 12
_ASTRAY = 0.4  # Of a stage. A way that is so much longer than the overview's did not get through its gap.
_STAGES_BACK, _MOST_PLUGGED = 3, 6
_FAN = np.add.outer([0, -0.06], 1j * np.linspace(-0.24, 0.24, 25)).ravel()


class Course(NamedTuple):
    positions: np.ndarray
    field: Field


def find_course(country: Country, start: Stop, end: Stop, log: Log) -> Course:
    """Raises `NoWay` if there is none."""
    stage_m = float(np.clip(_STAGE_CELLS * (country.land.cell_m or np.inf), *_STAGE_RANGE_M))
    stage_m = max(stage_m, 8 * country.limits.min_leg_m)
    if distance(start.position, end.position) <= _LAST_STAGE * stage_m:
        return _at_once(country, start, end)
    return _Stages(country, start, end, stage_m).course(log)


def _frame_between(start: np.ndarray, end: np.ndarray) -> LocalFrame:
    bearing_deg, length_m = inverse(start, end)
    return LocalFrame(step(start, bearing_deg, length_m / 2))


def _at_once(country: Country, start: Stop, end: Stop) -> Course:
    frame = _frame_between(start.position, end.position)
    starts, ends = start.anchor(frame), end.anchor(frame)
    tips = np.concatenate([starts.points, ends.points])

    def within(share: float) -> Course:
        ground = country.ground(
            frame, outline_around(tips, share * max(abs(tips[1] - tips[0]), 2.5 * _LEAST_ROOM_M))
        )
        search = country.search(frame, ground, country.limits)
        return Course(across(frame, search, starts, ends), Field(frame, search.corridor(starts, ends)))

    for share in _ROOM[:-1]:
        with suppress(NoWay):
            course = within(share)
            # A corridor that reaches the window's rim may have a better way beyond it.
            if not course.field.guide.is_hemmed_in:
                return course
    return within(_ROOM[-1])


class _Stages:
    def __init__(self, country: Country, start: Stop, end: Stop, stage_m: float) -> None:
        self._country, self._start, self._end, self._stage_m = country, start, end, stage_m
        self._frame = _frame_between(start.position, end.position)
        self._barriers = np.empty((0, 2))
        """Closed land that the overview was too coarse to show, and a stage ran into."""
        self._plugged = 0
        """How many of the overview's gaps have been given up."""

    def course(self, log: Log) -> Course:
        setbacks = 0
        while True:
            overview, plugged = self._overview(self._start.position), self._plugged
            try:
                return Course(self._follow(Path([overview.positions]), log), overview.field)
            except NoWay as no_way:
                if self._plugged > plugged:  # The long way round is better than none.
                    self._plugged = _MOST_PLUGGED
                    continue
                if (setbacks := setbacks + 1) == _MOST_SETBACKS or not len(no_way.closed):
                    raise
                self._barriers = np.vstack([self._barriers, no_way.closed])

    def _overview(self, start: np.ndarray, plugs: Sequence[Obstacle] = ()) -> Course:
        country, frame = self._country, self._frame
        starts, ends = (Stop(position).anchor(frame) for position in (start, self._end.position))
        tips = np.concatenate([starts.points, ends.points])
        limits = replace(country.limits, max_deflection_deg=120, min_leg_m=0)

        def within(share: float) -> Course:
            outline = outline_around(tips, min(share * abs(tips[1] - tips[0]), 1.5e6))
            extent_m, surface = float(np.abs(outline).max()), country.land.surface(frame, outline)
            walls = Walls([*country.obstacles(frame, extent_m, _SMALL * self._stage_m), *plugs])
            ground = Ground(walls, extent_m, surface and self._coarse(surface, tips))
            search = country.search(frame, ground, limits)
            return Course(across(frame, search, starts, ends), Field(frame, search.corridor(starts, ends)))

        with suppress(NoWay):
            return within(_ROOM[0] / 2)
        return within(_ROOM[1])

    def _coarse(self, surface: Surface, tips: np.ndarray) -> Surface:
        """Small closed patches are merely dear, and the barriers that are known are closed."""
        is_closed = np.isnan(surface.costs)
        barriers = to_complex(self._frame.to_xy(self._barriers))
        is_closed |= binary_dilation(surface.marked(barriers), np.ones((3, 3))) if len(barriers) else False
        patches, _count = label(is_closed, np.ones((3, 3)))
        sides = [
            max(rows.stop - rows.start, columns.stop - columns.start)
            for rows, columns in find_objects(patches)
        ]
        is_large = np.array([0, *sides])[patches] * surface.cell_m >= _SMALL * self._stage_m
        is_large &= ~binary_dilation(surface.marked(tips), np.ones((3, 3)))
        usual = np.nanmedian(np.append(surface.costs[::7, ::7], 1))
        costs = np.where(is_large, np.nan, np.where(np.isnan(surface.costs), 2 * usual, surface.costs))
        return replace(surface, costs=costs.astype(np.float32), is_steep=None)

    def _follow(self, guide: Path, log: Log) -> np.ndarray:
        positions, done_m, whole_m = [self._start.position], 0.0, guide.length_m
        plugs: list[Obstacle] = []
        while True:
            left_m = guide.length_m - done_m
            log.progress(max(1 - left_m / whole_m, 0))
            stop = Stop.after(positions) if len(positions) > 1 else self._start
            if is_last := left_m <= _LAST_STAGE * self._stage_m:
                way = _at_once(replace(self._country, shunned=()), stop, self._end).positions
            else:
                way = self._stage(stop, guide, done_m)
            if found := self._plugs(Path([way]), guide, done_m, left_m if is_last else self._stage_m):
                self._plugged += 1
                kept = self._taken_back(positions)
                with suppress(NoWay):
                    guide = Path([self._overview(kept[-1], plugs + found).positions])
                    positions, plugs, done_m = kept, plugs + found, 0.0
                    continue
            if is_last:
                return np.vstack([positions, way[1:]])
            positions += self._kept(way)
            done_m = max(float(guide.nearest(positions[-1]).chainage_m[0]), done_m + self._stage_m / 10)

    def _plugs(self, way: Path, guide: Path, from_m: float, length_m: float) -> list[Obstacle]:
        """Discs over a stretch of the guide that a way went far round. They leave that way open."""
        if way.length_m < length_m + _ASTRAY * self._stage_m or self._plugged >= _MOST_PLUGGED:
            return []
        places = guide.at(from_m + length_m * np.linspace(0, 1, 12))[0]
        radii_m = np.minimum(way.nearest(places).distance_m, distance(places, self._end.position)) / 2
        centres = to_complex(self._frame.to_xy(places))
        return [Obstacle("", *disc) for disc in zip(centres.tolist(), radii_m.tolist()) if disc[1] > 1]

    def _taken_back(self, positions: list[np.ndarray]) -> list[np.ndarray]:
        """Without the last few stages, which were heading for the gap."""
        is_far = distance(positions, positions[-1]) > _STAGES_BACK * self._stage_m
        return positions[: 1 + np.flatnonzero(is_far).max(initial=0)]

    def _stage(self, stop: Stop, guide: Path, done_m: float) -> np.ndarray:
        """A way to anywhere on a line across the guide, a stage further on."""
        places = guide.at(done_m + self._stage_m * np.array([0.25, 0.5, 0.75, 1, _LAST_STAGE]))[0]
        frame = _frame_between(stop.position, places[-2])
        starts, (*between, target, beyond) = stop.anchor(frame), to_complex(frame.to_xy(places))
        fan = target + _FAN * self._stage_m * (target - between[-1]) / abs(target - between[-1])

        def within(share: float) -> np.ndarray:
            outline = outline_around(np.array([*starts.points, *between, target]), share * self._stage_m)
            ground = self._country.ground(frame, outline)
            points = fan[ground.bears_towers(fan)]
            usual = np.nanmedian(np.append(ground.surface.costs[::7, ::7], 1)) if ground.surface else 1
            ends = Anchors(points, 0 * points, usual * np.abs(beyond - points), np.zeros(len(points)))
            return across(frame, Search(ground, self._country.limits), starts, ends)

        with suppress(NoWay):
            return within(0.7 * _ROOM[0])
        return within(_ROOM[1])

    def _kept(self, positions: np.ndarray) -> list[np.ndarray]:
        """The vertices after the first that the next stage will not better, or else a point on a long leg."""
        path = Path([positions])
        shares = path.chainages / path.length_m
        last = int(np.searchsorted(shares, _KEPT[1], side="right")) - 1
        if shares[last] >= _KEPT[0]:
            return list(positions[1 : last + 1])
        return [*positions[1 : last + 1], path.at(0.6 * path.length_m)[0]]

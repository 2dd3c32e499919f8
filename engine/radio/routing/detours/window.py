"""One way round a group of conflicts, with the zones as they stand: the window, and the search in it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from shapely.geometry import LineString

from ....geodesy.local import LocalFrame
from ....messages import Message, _, listing
from ..limits import RerouteLimits
from ..search.plane import Obstacle, outline_around, to_complex, to_xy
from ..search.way import Search
from .conflicts import Conflict
from .revision import Detour, on_line
from .surroundings import Surroundings

# How far beyond the conflict a detour may start, in zone radii. A wider window is tried only if needed.
_WINDOWS = (2, 6, 20)
_ROOM_M = 10_000.0
_WALL_M = 1e6


class Blocked(Exception):
    def __init__(self, reason: Message) -> None:
        self.reason = reason


@dataclass
class Attempt:
    """`widened_m` is how far each station is kept beyond its table distance; `wall` closes one side."""

    group: Sequence[Conflict]
    others: list[Detour]
    widened_m: dict[int, float]
    local: bool
    wall: np.ndarray | None = None
    met: set[tuple[int | None, str]] = field(default_factory=set)


def way_round(around: Surroundings, attempt: Attempt) -> Detour:
    """The cheapest detour around the zones as they now are, in the narrowest window that has one."""
    from_m, to_m, radius_m = _core(around, attempt)
    limits_m = around.stops_m
    section = int(np.searchsorted(limits_m, (from_m + to_m) / 2)) - 1
    low_m, high_m = limits_m[section : section + 2]
    from_m, to_m = max(from_m, low_m), min(to_m, high_m)
    taken = on_line(attempt.others, around.line)
    if attempt.wall is not None:  # An alternative leaves the other detours as they are.
        low_m = max([low_m, *(other.to_m for other in taken if other.from_m < from_m)])
        high_m = min([high_m, *(other.from_m for other in taken if other.to_m > to_m)])
    frame = LocalFrame(around.path.at((from_m + to_m) / 2)[0])
    for tier, radii in enumerate(_WINDOWS):
        start_m, end_m = _window(
            around, from_m, to_m, beyond_m(radius_m, around.limits, radii), attempt.local
        )
        start_m, end_m = max(start_m, low_m), min(end_m, high_m)
        if start_m > from_m or end_m < to_m:
            break
        detour = _in_window(around, attempt, frame, (start_m, from_m, to_m, end_m), radius_m, roomy=tier > 0)
        if detour:
            return detour
    raise Blocked(_obstruction(attempt, from_m <= low_m or to_m >= high_m))


def _core(around: Surroundings, attempt: Attempt) -> tuple[float, float, float]:
    """The stretch that must be left, with widened zones, and the largest radius in it."""
    spans = [conflict[:3] for conflict in attempt.group]
    for conflict in attempt.group:
        if radius_m := attempt.widened_m.get(conflict.station.position):
            stretches = conflict.station.footprint.stretches_within(around.path, radius_m)
            spans += [(a, b, radius_m) for a, b in stretches if a <= conflict.to_m and b >= conflict.from_m]
    starts_m, ends_m, radii_m = zip(*spans)
    return min(starts_m), max(ends_m), max(radii_m)


def beyond_m(radius_m: float, limits: RerouteLimits, radii: float = _WINDOWS[0]) -> float:
    """How far beyond its conflict a local detour may start."""
    return min(radii * max(radius_m, 2 * limits.min_leg_m), limits.reach_m)


def _window(
    around: Surroundings, from_m: float, to_m: float, beyond_m: float, local: bool
) -> tuple[float, float]:
    """So far beyond the conflict and, unless local, on to the next vertex, within the reach."""
    if local:
        return from_m - beyond_m, to_m + beyond_m
    vertices_m = around.path.chainages
    start_m = vertices_m[vertices_m <= max(from_m - beyond_m, 0)][-1]
    end_m = vertices_m[vertices_m >= min(to_m + beyond_m, vertices_m[-1])][0]
    return max(start_m, from_m - around.limits.reach_m), min(end_m, to_m + around.limits.reach_m)


def _in_window(
    around: Surroundings,
    attempt: Attempt,
    frame: LocalFrame,
    window: Sequence[float],
    radius_m: float,
    roomy: bool,
) -> Detour | None:
    start_m, from_m, to_m, end_m = window
    taken = on_line(attempt.others, around.line)
    extent_m = max(to_m - start_m, end_m - from_m) + 3 * radius_m + _ROOM_M
    obstacles = around.obstacles(frame, extent_m, attempt.widened_m)
    positions = {conflict.station.position for conflict in attempt.group}
    first = [o for o in obstacles if o.station in positions or (o.station, o.name) in attempt.met]
    if attempt.wall is not None:
        foot, ahead = to_complex(frame.to_xy(attempt.wall))
        tips = np.array([foot, foot + _WALL_M * (ahead - foot) / abs(ahead - foot)])
        first.append(Obstacle("", LineString(to_xy(tips)), 0.01))
        obstacles.append(first[-1])
    line = to_complex(frame.to_xy(around.path.at(np.linspace(start_m, end_m, 30))[0]))
    outline = outline_around(line, 2 * radius_m + (_ROOM_M if roomy else _ROOM_M / 4))
    ground = around.land.ground(frame, outline, obstacles, extent_m)
    starts = around.anchors(frame, start_m, from_m, taken, True, ground.surface)
    ends = around.anchors(frame, to_m, end_m, taken, False, ground.surface)
    search = Search(ground, around.limits, first)
    way = search.best_way(
        starts, ends, _spare_points(to_m - from_m + 6 * radius_m) if roomy else np.array([])
    )
    attempt.met |= {(obstacle.station, obstacle.name) for obstacle in search.met if obstacle.name}
    if way is None:
        attempt.met |= {(None, name) for name in around.land.hindrances}
        return None
    vertices = frame.to_lonlat(to_xy(way.points))
    return Detour(around.line, way.from_m, way.to_m, vertices)


def _obstruction(attempt: Attempt, at_an_end: bool) -> Message:
    if at_an_end:
        names = listing(dict.fromkeys(conflict.station.name for conflict in attempt.group))
        return _("An end of the line lies within the room needed by: {names}.", names=names)
    return _(
        "No way was found past these, within the limits on turns, legs and reach: {names}.",
        names=listing(sorted({name for _station, name in attempt.met}), 20),
    )


def _spare_points(width_m: float) -> np.ndarray:
    """A grid about the conflict, for turning in open country."""
    steps = np.linspace(-width_m / 2, width_m / 2, 10)
    return np.add.outer(steps, 1j * steps).ravel()

"""What lies around a conflict, in a local frame: the obstacles, and the places to leave the route."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from shapely.geometry import Point

from ....geodesy.ellipsoid import distance, step
from ....geodesy.local import LocalFrame
from ...check.findings import Finding
from ...check.requirements import requirements
from ...check.scene import Scene
from ...inputs.lines import Line
from ...settings import FAR_SEARCH_M
from ...standard.distances import LARGEST_M
from ..land.no_go import NoGoAreas
from ..limits import RerouteLimits
from ..search.plane import Obstacle, opened_to, simplified, to_complex
from ..search.way import Anchors
from .revision import Detour

_ANCHORS = 14  # On each side, besides the route's own angle points.
_RESPOTTING = 0.01  # What it costs to give up a metre of line whose towers are listed, in metres of line.
_CORRIDOR_M = 200.0


class Surroundings:
    """Of one line of the original scene."""

    def __init__(
        self, scene: Scene, line: int, findings: Sequence[Finding], no_go: NoGoAreas, limits: RerouteLimits
    ) -> None:
        self.scene, self.line, self.no_go, self.limits = scene, line, no_go, limits
        self.path = scene.lines[line].path
        self._clear_m: dict[int, float] = {}
        own = (finding for finding in findings if finding.line is scene.lines[line])
        self._passive_m = {finding.station.position: finding.passive_m or 0.0 for finding in own}
        self._outside_m = _room_for_neighbours_m(findings, scene.lines[line])

    def clear_m(self, position: int) -> float:
        """What a plain pass needs with the towers as they are; for an unknown type, the table's most."""
        if position not in self._clear_m:
            station = self.scene.stations[position]
            asked = requirements(station, self.scene.lines[self.line].emission, self.scene.settings)
            unknown_m = LARGEST_M if self.scene.stations.is_unknown[position] else 0.0
            clear_m = max(unknown_m, self._passive_m.get(position, 0), *(part.clear_m for part in asked))
            self._clear_m[position] = clear_m and clear_m + self.scene.spare_m(self.scene.lines[self.line])
        return self._clear_m[position]

    def obstacles(self, frame: LocalFrame, radius_m: float, widened_m: Mapping[int, float]) -> list[Obstacle]:
        """All within a radius of the frame's centre. `widened_m` has the stations that need more room."""
        stations = self.scene.stations
        distortion_m = 0.05 + 1e-5 * radius_m
        near = sorted({*stations.near(frame.centre, radius_m).tolist(), *widened_m})
        obstacles = self.no_go.around(frame, radius_m, self.limits.margin_m)
        ends = to_complex(frame.to_xy([tip for section in self.path.sections for tip in section[[0, -1]]]))
        ends = ends[np.abs(ends) < radius_m + FAR_SEARCH_M]
        for position, xy in zip(near, frame.to_xy(stations.centres[near])):
            if clear_m := self.clear_m(position):
                station = stations[position]
                footprint, spare_m = station.footprint, station.footprint.radius_m + distortion_m
                shape = (
                    Point(*xy)
                    if footprint.is_disc
                    else frame.project(footprint.frame.unproject(footprint.core))
                )
                kept_m = clear_m + self.limits.margin_m + self._outside_m.get(position, 0)
                kept_m = max(kept_m, widened_m.get(position, 0))
                zone = simplified(station.name, shape, kept_m + spare_m, position)
                least_m = zone.radius_m - (kept_m - clear_m)
                obstacles += opened_to(ends, zone, least_m) if len(ends) else [zone]
        return obstacles

    def anchors(
        self, frame: LocalFrame, low_m: float, high_m: float, taken: Sequence[Detour], leaving: bool
    ) -> Anchors:
        """Places between two chainages to leave the route, or to rejoin it, that no other detour replaces.

        The cost is the route that is kept between the chainages, and an angle tower where there was none.
        Spotted route is a little cheaper than new, so that a hundred towers do not move to save ten metres.
        """
        chainages_m = self._anchor_chainages_m(low_m, high_m, taken)
        # At a vertex, the position is that on the side to be replaced, and the bearing that on the side kept.
        inwards_m = 1e-6 if leaving else -1e-6
        inside = self.path.at(chainages_m + inwards_m)[0]
        bearings = self.path.at(chainages_m - inwards_m)[1]
        for detour in taken:
            meets = chainages_m == (detour.to_m if leaving else detour.from_m)
            bearings[meets] = detour.path.at(detour.path.length_m if leaving else 0)[1]
        points = to_complex(frame.to_xy(inside))
        headings = to_complex(frame.to_xy(step(inside, bearings, 10))) - points
        headings = np.where(np.isin(chainages_m, self.path.section_limits), 0, headings / np.abs(headings))
        is_new = ~np.isin(chainages_m, self.angle_points_m)
        kept_m = np.abs(chainages_m - (low_m if leaving else high_m))
        if self.scene.tower_list.listed.on_line(self.line).any():
            kept_m *= 1 - _RESPOTTING
        return Anchors(points, headings, kept_m + self.limits.angle_cost_m * is_new, chainages_m)

    def _anchor_chainages_m(self, low_m: float, high_m: float, taken: Sequence[Detour]) -> np.ndarray:
        """The route's angle points, and between them its listed towers, its other vertices, or any places."""
        listed = self.scene.tower_list.listed
        fixed_m = np.union1d(
            self.angle_points_m, [end for detour in taken for end in (detour.from_m, detour.to_m)]
        )
        between_m = np.linspace(low_m, high_m, _ANCHORS)
        for places_m in (listed.chainage_m[listed.on_line(self.line)], self.path.chainages):
            places_m = places_m[(places_m >= low_m) & (places_m <= high_m)]
            if len(places_m) > 2:
                between_m = np.unique(places_m[np.abs(places_m - between_m[:, None]).argmin(axis=1)])
                break
        between_m = between_m[
            np.abs(fixed_m - between_m[:, None]).min(axis=1) >= max(self.limits.min_leg_m, 1)
        ]
        fixed_m = fixed_m[(fixed_m >= low_m) & (fixed_m <= high_m)]
        chainages_m = np.concatenate([fixed_m[:: 1 + len(fixed_m) // (2 * _ANCHORS)], between_m])
        for detour in taken:
            chainages_m = chainages_m[~detour.hides(chainages_m, 0)]
        return chainages_m

    @cached_property
    def angle_points_m(self) -> np.ndarray:
        """The chainages of the line's angle towers and ends."""
        return np.union1d(self.path.angle_points_m(), self.path.section_limits)


def _room_for_neighbours_m(findings: Sequence[Finding], line: Line) -> dict[int, float]:
    """For each station, how far a line runs outside the others of its corridor. Its detour keeps that gap."""
    nearer: defaultdict[int, list[np.ndarray]] = defaultdict(list)
    room_m = {}
    for finding in sorted(findings, key=lambda finding: finding.distance_m):
        position = finding.station.position
        if finding.line is line and nearer[position]:
            apart_m = distance(finding.foot, nearer[position])
            room_m[position] = float(apart_m[apart_m <= _CORRIDOR_M].max(initial=0))
        nearer[position].append(finding.foot)
    return room_m

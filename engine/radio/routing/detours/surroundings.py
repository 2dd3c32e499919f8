"""What lies around a conflict, in a local frame: the ground, and the places to leave the route."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ....geodesy.ellipsoid import step
from ....geodesy.local import LocalFrame
from ...check.findings import Finding
from ...check.scene import Scene
from ..land.reading import Land
from ..limits import RerouteLimits
from ..search.graph import Anchors
from ..search.plane import Obstacle, to_complex
from ..search.surface import Surface
from .revision import Detour, angle_towers_m, hidden_by
from .zones import Zones

_ANCHORS = 14  # On each side, besides the route's own angle points.
_RESPOTTING = 0.01  # What it costs to give up a metre of line whose towers are listed, in metres of line.


class Surroundings:
    """Of one line of the original scene. No detour goes past `stops_m`: its ends, and what is pinned."""

    def __init__(
        self,
        scene: Scene,
        line: int,
        findings: Sequence[Finding],
        land: Land,
        limits: RerouteLimits,
        pinned_m: ArrayLike = (),
    ) -> None:
        self.scene, self.line, self.land, self.limits = scene, line, land, limits
        self.path, self.zones = scene.lines[line].path, Zones(scene, line, findings, limits)
        pinned = np.abs(np.subtract.outer(pinned_m, self.path.chainages)).argmin(axis=1)
        self.stops_m = np.union1d(self.path.section_limits, self.path.chainages[pinned])

    def obstacles(self, frame: LocalFrame, radius_m: float, widened_m: Mapping[int, float]) -> list[Obstacle]:
        """All within a radius of the frame's centre. `widened_m` has the stations that need more room."""
        areas = self.land.no_go.around(frame, radius_m, self.limits.margin_m)
        return [*areas, *self.zones.for_detours(frame, radius_m, widened_m)]

    def anchors(
        self,
        frame: LocalFrame,
        low_m: float,
        high_m: float,
        taken: Sequence[Detour],
        leaving: bool,
        surface: Surface | None,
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
            if low_m <= (tip_m := detour.to_m if leaving else detour.from_m) <= high_m:
                bearings[chainages_m == tip_m] = detour.path.at(detour.path.length_m if leaving else 0)[1]
        points = to_complex(frame.to_xy(inside))
        headings = to_complex(frame.to_xy(step(inside, bearings, 10))) - points
        headings = np.where(np.isin(chainages_m, self.path.section_limits), 0, headings / np.abs(headings))
        is_new = ~np.isin(chainages_m, self.angle_points_m)
        reached_m = self._costs_m(
            frame, surface, low_m, high_m, np.append(chainages_m, low_m if leaving else high_m)
        )
        kept_m = np.abs(reached_m[:-1] - reached_m[-1])
        if self.scene.tower_list.listed.on_line(self.line).any():
            kept_m *= 1 - _RESPOTTING
        anchors = Anchors(points, headings, kept_m + self.limits.angle_cost_m * is_new, chainages_m)
        return anchors if surface is None else anchors.only(~is_new | surface.bears_towers(points))

    def _costs_m(
        self, frame: LocalFrame, surface: Surface | None, low_m: float, high_m: float, chainages_m: np.ndarray
    ) -> np.ndarray:
        """What the route costs from one chainage up to each of others. Where it is, it may stay."""
        if surface is None:
            return chainages_m
        along_m = np.linspace(low_m, high_m, int((high_m - low_m) / surface.cell_m) + 2)
        costs = surface.at(to_complex(frame.to_xy(self.path.at((along_m[1:] + along_m[:-1]) / 2)[0])))
        steps_m = np.nan_to_num(costs, nan=1) * np.diff(along_m) * (1 - _RESPOTTING)
        return np.interp(chainages_m, along_m, np.append(0, np.cumsum(steps_m)))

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
        return chainages_m[~hidden_by(taken, chainages_m, 1e-9)]

    @cached_property
    def angle_points_m(self) -> np.ndarray:
        """The chainages of the line's angle towers and ends."""
        return np.union1d(angle_towers_m(self.path), self.stops_m)

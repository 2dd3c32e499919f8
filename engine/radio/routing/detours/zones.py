"""The room that each station needs from one line, as obstacles in a local frame."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import cast

import numpy as np

from ....geodesy.ellipsoid import distance
from ....geodesy.local import LocalFrame
from ...check.findings import Finding
from ...check.requirements import requirements
from ...check.scene import Scene
from ...inputs.lines import Line
from ...settings import FAR_SEARCH_M
from ...standard.distances import LARGEST_M
from ..limits import RerouteLimits
from ..search.plane import Obstacle, opened_to, simplified, to_complex
from ..search.walls import Walls

_CORRIDOR_M = 200.0


class Zones:
    """`findings` are those of the scene as it stands."""

    def __init__(self, scene: Scene, line: int, findings: Sequence[Finding], limits: RerouteLimits) -> None:
        self.scene, self.limits, self._line = scene, limits, scene.lines[line]
        self.widest_m = float(np.nanmax(scene.stations.protections_m, initial=LARGEST_M)) + limits.margin_m
        """No distance is larger, but for those that towers call for."""
        self._asked: dict[int, tuple[float, float, str]] = {}
        own = (finding for finding in findings if finding.line is self._line)
        self._passive_m = {
            finding.station.position: finding.passive_m for finding in own if finding.passive_m
        }
        self._outside_m = _room_for_neighbours_m(findings, self._line)

    def clear_m(self, position: int) -> float:
        """What a plain pass needs with the towers as they are; for an unknown type, the table's most."""
        return self._asked_m(position)[0]

    def least_m(self, position: int) -> float:
        """What a pass by calculation needs, towers apart."""
        return self._asked_m(position)[1]

    def _asked_m(self, position: int) -> tuple[float, float, str]:
        """Those two distances, and the station's name."""
        if position not in self._asked:
            station, spare_m = self.scene.stations[position], self.scene.spare_m(self._line)
            asked = requirements(station, self._line.emission, self.scene.settings)
            unknown_m = LARGEST_M if self.scene.stations.is_unknown[position] else 0.0
            clear_m = max(unknown_m, self._passive_m.get(position, 0), *(part.clear_m for part in asked))
            by_calc_m = (max(min(part.clear_m, part.calc_m or np.inf), part.agreed_m or 0) for part in asked)
            least_m = max(by_calc_m, default=0)
            self._asked[position] = clear_m and clear_m + spare_m, least_m and least_m + spare_m, station.name
        return self._asked[position]

    def around(
        self, frame: LocalFrame, radius_m: float, kept_m: Callable[[int], float], wide: Collection[int] = ()
    ) -> list[Obstacle]:
        """Those that reach within a radius of the frame's centre. `kept_m` gives a station's room, or 0.

        That may be more than `widest_m` only for the stations in `wide`.
        """
        stations, distortion_m = self.scene.stations, 0.05 + 1e-5 * radius_m
        near = np.union1d(stations.near(frame.centre, radius_m + self.widest_m), list(wide)).astype(int)
        centres = to_complex(frame.to_xy(stations.centres[near])).tolist()
        zones = []
        for position, centre, reach_m in zip(near.tolist(), centres, stations.reaches_m[near].tolist()):
            if not (room_m := kept_m(position)) or abs(centre) - reach_m - room_m > radius_m:
                continue
            name = self._asked_m(position)[2]
            if stations.has_outline[position]:
                footprint = stations[position].footprint
                shape = frame.project(footprint.frame.unproject(footprint.core))
                zones.append(simplified(name, shape, room_m + footprint.radius_m + distortion_m, position))
            else:
                zones.append(Obstacle(name, centre, room_m + reach_m + distortion_m, position))
        return zones

    def for_detours(
        self, frame: LocalFrame, radius_m: float, widened_m: Mapping[int, float]
    ) -> list[Obstacle]:
        """`widened_m` has the stations that need more room. A zone is notched for an end of the line."""

        def kept_m(position: int) -> float:
            clear_m = self.clear_m(position)
            room_m = clear_m + self.limits.margin_m + self._outside_m.get(position, 0)
            return clear_m and max(room_m, widened_m.get(position, 0))

        zones = self.around(frame, radius_m, kept_m, [*widened_m, *self._passive_m])
        ends = to_complex(
            frame.to_xy([tip for section in self._line.path.sections for tip in section[[0, -1]]])
        )
        ends = ends[np.abs(ends) < radius_m + FAR_SEARCH_M]
        for zone in Walls(zones).near(ends, 0) if len(ends) else ():
            at, position = zones.index(zone), cast(int, zone.station)
            zones[at : at + 1] = opened_to(
                ends, zone, zone.radius_m - kept_m(position) + self.clear_m(position)
            )
        return zones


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

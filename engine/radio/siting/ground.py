"""The ground on which a station would pass. It errs on the safe side."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property
from itertools import product

import numpy as np
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...geodesy.footprint import Footprint, Stretch, corridor
from ...geodesy.frames import polygons_of
from ...geodesy.path import Path
from ...log import Log
from ...messages import Message, _
from ..check.requirements import Requirement, depends_on_place, requirements
from ..check.scene import Scene
from ..inputs.lines import Line
from ..inputs.stations import Station
from ..settings import FAR_SEARCH_M
from ..standard.reradiation import LIMIT_DEG, ROW_FACTORS, TOP_HEIGHT_M, k1
from .cells import sure_part
from .error_bounds import bounds
from .row_strips import strips

_EDGE_M = 1.0  # Covers the tolerance of the outlines, in any CRS.
_SLIVER_DEG = 1e-7  # Where both grounds have the same outline, their difference leaves threads.
_WIDEST_ROW_M = max(k1(50) * 50, k1(TOP_HEIGHT_M) * TOP_HEIGHT_M) * max(ROW_FACTORS)


class Ground:
    """For a station like the one given, wherever that stands, in an area in longitude and latitude.

    `cells` is how finely the area is divided, at least, where no formula gives the outline.
    """

    def __init__(self, scene: Scene, station: Station, area: BaseGeometry, cells: int, log: Log) -> None:
        self._scene, self._station, self._area, self._cells, self._log = scene, station, area, cells, log
        self._around = Footprint.of(area)
        self._antenna_m, self._is_finder = station.footprint.reach_m, "sw_df" in station.kinds
        is_one_datum = {line.datum for line in scene.lines} | scene.tower_list.datums == {station.datum}
        self._spare_m = 0.0 if is_one_datum else UNKNOWN_SHIFT_M
        self._grown_m = self._antenna_m + self._spare_m + _EDGE_M
        within_m = max(FAR_SEARCH_M, station.protection_m or 0)
        self._asked = {
            line: self._requirements(line) for line in scene.lines if self._stretches(line, within_m)
        }

    @cached_property
    def plain(self) -> BaseGeometry:
        zones = [
            self._corridor(line, max(part.clear_m for part in asked)) for line, asked in self._asked.items()
        ]
        return _without(self._within_the_limit, [*zones, *(shape for shape, _is_open in self._strips)])

    @cached_property
    def by_calculation(self) -> BaseGeometry:
        """Across datums, the verdict changes back and forth near the table distance, so there is none."""
        zones = [self._corridor(line, _least_m(asked)) for line, asked in self._asked.items()]
        closed = [shape for shape, is_open in self._strips if not is_open]
        ground = _without(
            self._within_the_limit, [*zones, *closed, self._area if self._spare_m else self.plain]
        )
        if len(self._asked) > 1 and not ground.is_empty:
            ground = ground.intersection(sure_part(self._area, self._beside_several, self._cells, self._log))
        return polygons_of(ground.buffer(-_SLIVER_DEG, 1))

    @cached_property
    def doubts(self) -> list[Message]:
        """What keeps any place from a pass."""
        scene, found = self._scene, list(self._station.doubts)
        for index, line in enumerate(scene.lines):
            found += line.doubts
            if line in self._asked and self._stretches(
                line, FAR_SEARCH_M if self._is_finder else scene.reach_m(line)
            ):
                found += [
                    _("{name}: {remark}", name=line.name, remark=doubt) for doubt in line.emission.doubts
                ]
                if self._is_finder and not scene.tower_list.towers.has_known(index):
                    reason = _(
                        "The line has no towers to sum; give its towers, or a height and span to assume."
                    )
                    found.append(_("{name}: {remark}", name=line.name, remark=reason))
        return found + (scene.tower_list.doubts if self._is_finder else [])

    @property
    def requirements(self) -> list[Requirement]:
        return [part for asked in self._asked.values() for part in asked]

    def _requirements(self, line: Line, shared: bool = False) -> list[Requirement]:
        """Where they depend on the place, those of every place in the area."""
        west, south, east, north = self._area.bounds
        places = [self._around.centre]
        if depends_on_place(self._station, self._scene.settings):
            places += product(
                *(np.linspace(low, high, 2 + int(high - low)) for low, high in ((west, east), (south, north)))
            )
        stations = (replace(self._station, footprint=Footprint(place)) for place in places)
        return [
            part
            for each in stations
            for part in requirements(each, line.emission, self._scene.settings, shared)
        ]

    def _stretches(self, line: Line, distance_m: float) -> list[Stretch]:
        """Those of a line that may be within a distance of a station in the area."""
        disc = Footprint(self._around.centre, self._around.reach_m)
        return disc.stretches_within(line.path, distance_m + self._grown_m)

    def _corridor(self, line: Line, distance_m: float) -> BaseGeometry | None:
        drawn = [part for parts in line.path.stretches(self._stretches(line, distance_m)) for part in parts]
        return corridor(Path(drawn), distance_m + self._grown_m) if drawn and distance_m else None

    @cached_property
    def _strips(self) -> list[tuple[BaseGeometry, bool]]:
        return [
            strip
            for index, line in enumerate(self._scene.lines if self._is_finder else ())
            for stretch in self._stretches(line, _WIDEST_ROW_M)
            for strip in strips(self._scene, index, stretch, self._grown_m)
        ]

    @cached_property
    def _within_the_limit(self) -> BaseGeometry:
        if not self._is_finder:
            return self._area
        return self._area.intersection(sure_part(self._area, self._towers_allow, self._cells, self._log))

    def _towers_allow(self, positions: np.ndarray, radius_m: float) -> tuple[np.ndarray, np.ndarray]:
        """Appendix B, with and without the towers that are missing, and with none that is too tall for it."""
        towers = self._scene.tower_list.towers
        fields = [towers.known_field] * bool(towers.is_known.any())
        fields += [] if towers.are_all_known else [towers.field_with_stand_ins]
        surely, maybe = np.ones((2, len(positions)), bool)
        for field, antenna_m in product(fields, {self._antenna_m, self._antenna_m + self._spare_m}):
            found = bounds(
                field, positions, radius_m + _EDGE_M / 10, antenna_m, towers.height_m > TOP_HEIGHT_M
            )
            surely &= (found.most_deg <= LIMIT_DEG) & ~found.may_count
            maybe &= (found.least_deg <= LIMIT_DEG) & ~found.must_count
        return surely, maybe

    def _beside_several(self, positions: np.ndarray, radius_m: float) -> tuple[np.ndarray, np.ndarray]:
        """The sum of the lines' noise, and the term A of eq. 4.3.1."""
        distances_m = (
            np.array([line.path.nearest(positions).distance_m for line in self._asked]) - self._antenna_m
        )
        tables_m, noises_m, shared_m = np.array([self._limits_m(line) for line in self._asked]).T[..., None]

        def allows(distances_m: np.ndarray) -> np.ndarray:
            is_inside = distances_m < tables_m
            shares = (noises_m / np.maximum(distances_m, 1)) ** 2 * (
                distances_m <= FAR_SEARCH_M + 2 * radius_m
            )
            is_too_loud = is_inside.any(axis=0) & (shares.sum(axis=0) > 1)
            return ~is_too_loud & ~((is_inside.sum(axis=0) > 1) & (distances_m < shared_m).any(axis=0))

        return allows(distances_m - radius_m - _EDGE_M), allows(distances_m + radius_m)

    def _limits_m(self, line: Line) -> tuple[float, float, float]:
        """The table distance, the calculated one of noise that adds, and the least beside another line."""
        asked = self._asked[line]
        noises_m = [
            part.calculation.distance_m for part in asked if part.calculation and part.calculation.rise_db
        ]
        shared_m = _least_m(self._requirements(line, shared=True))
        return max(part.table_m or 0 for part in asked), max(noises_m, default=0), shared_m


def _least_m(asked: list[Requirement]) -> float:
    return max(part.least_m for part in asked)


def _without(area: BaseGeometry, zones: list[BaseGeometry | None]) -> BaseGeometry:
    return polygons_of(area.difference(unary_union([zone for zone in zones if zone])))

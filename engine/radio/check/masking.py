"""The masking angle of towers at a radar or VOR station (Table 3.0.1, note 2).

The standard sets no limit, so the angle is judged only against the station's own.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...geodesy.places import Places
from ...geodesy.terrain import ground_levels_m
from ...messages import Message, _, listing
from ...verdicts import FAIL
from ..inputs.stations import Station
from ..inputs.towers import TowerList
from ..settings import FAR_SEARCH_M, RadioSettings
from . import rules
from .direction_finding import assumptions
from .findings import Finding, datum_doubt

EFFECTIVE_EARTH_RADIUS_M = 4 / 3 * 6_371_000
CLAUSE = "3.0.1"


def elevation_angle_deg(rise_m: ArrayLike, distance_m: ArrayLike) -> np.ndarray:
    """Of a point `rise_m` higher than the antenna, with refraction.

    >>> float(elevation_angle_deg(50, 5000).round(3))
    0.556
    """
    drop_m = np.square(distance_m) / (2 * EFFECTIVE_EARTH_RADIUS_M)
    return np.degrees(np.arctan2(np.asarray(rise_m) - drop_m, distance_m))


class Masking:
    def __init__(self, tower_list: TowerList, settings: RadioSettings) -> None:
        self.tower_list, self.towers, self.settings = tower_list, tower_list.towers, settings
        self._of_line: dict[int, tuple[np.ndarray, Places]] = {}

    def judge(self, finding: Finding, line_index: int) -> None:
        limit_deg = finding.station.mask_limit_deg
        finding.reach_m = max(finding.reach_m, finding.distance_m + FAR_SEARCH_M)
        gaps = self._measure(finding, line_index)
        if limit_deg is None:
            finding.notes += gaps
            if finding.mask_angle_deg is not None:
                finding.notes.append(
                    _("The masking angle was not judged: the station gives no limit for it.")
                )
            return
        if finding.mask_angle_deg is not None and finding.mask_angle_deg > limit_deg:
            finding.governs = finding.governs if finding.verdict == FAIL else rules.MASKING
            finding.judge(FAIL, CLAUSE)
            finding.notes.insert(
                0,
                _(
                    "Tower {tower} masks up to {deg:.3f}°, above the station's limit of {limit:g}°.",
                    tower=finding.mask_tower,
                    deg=finding.mask_angle_deg,
                    limit=limit_deg,
                ),
            )
        finding.doubt([*gaps, *self.tower_list.doubts], CLAUSE)

    def _measure(self, finding: Finding, line_index: int) -> list[Message]:
        """Set the finding's angle and tower. Returns whatever keeps the angle from being certain."""
        station, towers = finding.station, self.towers
        near = self._towers_near(station, line_index, finding.distance_m)
        is_known = towers.is_known[near]
        if not is_known.any():
            return [_("The masking angle needs towers; give them, or a height and span to assume.")]
        distances_m = station.footprint.quick_distances(towers.places.only(near))
        ground_m, gaps = self._ground_above_station_m(station, near, distances_m)
        heights_m = towers.height_m[near]
        if not towers.are_all_known:
            heights_m[~is_known] = heights_m.max()  # A tower of unknown height may be as tall as any.
        rises_m = ground_m + heights_m - (station.antenna_height_m or 0)
        angles_deg = elevation_angle_deg(rises_m, distances_m)
        known = is_known & np.isfinite(angles_deg)
        if not known.any():
            return gaps

        top = np.where(known, angles_deg, -np.inf).argmax()
        finding.mask_angle_deg, finding.mask_index = float(angles_deg[top]), int(near[top])
        finding.mask_tower = towers.name[finding.mask_index]
        finding.formulas.append(
            f"α = atan(({rises_m[top]:.1f} − {distances_m[top]:.1f}²/(2 × {EFFECTIVE_EARTH_RADIUS_M:.0f}))"
            f"/{distances_m[top]:.1f}) = {angles_deg[top]:.3f}°"
        )
        finding.notes += self.tower_list.notes
        finding.notes += assumptions(towers, near[top : top + 1], self.settings)
        if station.antenna_height_m is None:
            finding.notes.append(_("No antenna height given; the angle is from ground level, which is safe."))
        bar_deg = max(angles_deg[top], -90 if station.mask_limit_deg is None else station.mask_limit_deg)
        if not towers.are_all_known and (angles_deg[~is_known] > bar_deg).any():
            gaps.append(_("Towers or their heights are missing where they could set the masking angle."))
        if (datum := self.tower_list.datum_apart_from(station.datum)) and station.mask_limit_deg is not None:
            nearer_m = np.maximum(distances_m[known] - UNKNOWN_SHIFT_M, 0)
            if elevation_angle_deg(rises_m[known], nearer_m).max() > station.mask_limit_deg:
                gaps.append(datum_doubt(datum))
        return gaps

    def _towers_near(self, station: Station, line_index: int, line_distance_m: float) -> np.ndarray:
        """The line's own towers, and those that belong to no line."""
        if line_index not in self._of_line:
            own = np.flatnonzero((self.towers.line == line_index) | self.towers.is_stray)
            self._of_line[line_index] = own, self.towers.places.only(own)
        (own, places), antenna = self._of_line[line_index], station.footprint
        return own[places.within(antenna.earth_centre, line_distance_m + FAR_SEARCH_M + antenna.reach_m)]

    def _ground_above_station_m(
        self, station: Station, near: np.ndarray, distances_m: np.ndarray
    ) -> tuple[np.ndarray, list[Message]]:
        """NaN where the DEM has no data. With no DEM, ground that is not given is taken as level.

        A stand-in on unknown ground is put on the highest that is known.
        """
        level = _("Ground levels are missing; the masking angle is for level ground.")
        if station.ground_m is None and self.settings.dem is None:
            return np.zeros(len(near)), [level]
        known = self.towers.is_known[near]
        station_m = np.nan if station.ground_m is None else station.ground_m
        if self.settings.dem is not None and np.isnan(station_m):
            station_m = self._sample(station.footprint.centre[None])[0]
            if np.isnan(station_m):
                return np.full(len(near), np.nan), [_("The DEM has no data at the station.")]
        above_m = self._tower_ground_m[near] - station_m
        missing = np.isnan(above_m) & known
        above_m[np.isnan(above_m) & ~known] = np.fmax.reduce(above_m[known], initial=0)
        if not missing.any():
            return above_m, []
        if self.settings.dem is None:
            return np.nan_to_num(above_m), [level]
        names = listing(self.towers.name[near[missing]][np.argsort(distances_m[missing])], 5)
        return above_m, [
            _("The DEM has no data at towers {names}, which were left out of the masking angle.", names=names)
        ]

    @cached_property
    def _tower_ground_m(self) -> np.ndarray:
        ground_m = self.towers.ground_m.copy()
        if self.settings.dem is not None:
            missing = np.isnan(ground_m)
            ground_m[missing] = self._sample(self.towers.position[missing])
        return ground_m

    def _sample(self, positions: np.ndarray) -> np.ndarray:
        assert self.settings.dem is not None
        return ground_levels_m(self.settings.dem, positions)

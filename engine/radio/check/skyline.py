"""How high the towers of one line rise above some stations' antennas."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...geodesy.ellipsoid import earth_centred
from ...geodesy.neighbours import Runs
from ...geodesy.places import squared_arcs
from ...geodesy.terrain import ground_levels_m
from ..inputs.stations import Station
from ..inputs.towers import Towers

EFFECTIVE_EARTH_RADIUS_M = 4 / 3 * 6_371_000


def elevation_angle_deg(rise_m: ArrayLike, distance_m: ArrayLike) -> np.ndarray:
    """Of a point `rise_m` higher than the antenna, with refraction.

    >>> float(elevation_angle_deg(50, 5000).round(3))
    0.556
    """
    drop_m = np.square(distance_m) / (2 * EFFECTIVE_EARTH_RADIUS_M)
    return np.degrees(np.arctan2(np.asarray(rise_m) - drop_m, distance_m))


class Top(NamedTuple):
    """The known tower that a station sees highest."""

    tower: int
    rise_m: float
    distance_m: float
    angle_deg: float


class Skyline:
    """The line's own towers, and those that belong to no line."""

    def __init__(self, towers: Towers, line: int, dem: Path | None) -> None:
        self.indices, self.dem = np.flatnonzero((towers.line == line) | towers.is_stray), dem
        self.positions, self.ground_m = towers.position[self.indices], towers.ground_m[self.indices]
        self.heights_m, self.is_known = towers.height_m[self.indices], towers.is_known[self.indices]
        self.runs = Runs(towers.places.xyz.T[self.indices])
        self._fill_from_dem(self.ground_m, self.positions)

    def seen_from(self, stations: Sequence[Station], within_m: np.ndarray) -> Sights:
        """Out to a distance from each one's edge."""
        centres = np.array([station.footprint.centre for station in stations])
        ground_m = np.array([station.ground_m for station in stations], float)
        self._fill_from_dem(ground_m, centres)
        return Sights(self, stations, centres, ground_m, within_m)

    def _fill_from_dem(self, ground_m: np.ndarray, positions: np.ndarray) -> None:
        if self.dem is not None and (missing := np.isnan(ground_m)).any():
            ground_m[missing] = ground_levels_m(self.dem, positions[missing])


class Sights:
    """The public lists have an entry for each station, and the private arrays one for each tower it sees."""

    def __init__(
        self,
        skyline: Skyline,
        stations: Sequence[Station],
        centres: np.ndarray,
        ground_m: np.ndarray,
        within_m: np.ndarray,
    ) -> None:
        self._skyline, self._stations = skyline, stations
        reaches_m = np.array([station.footprint.reach_m for station in stations], float)
        rows, self._towers, chords_m2 = skyline.runs.near(earth_centred(centres), within_m + reaches_m)
        self._limits = rows.searchsorted(np.arange(len(stations) + 1))
        self._is_known = skyline.is_known[self._towers]
        self._distances_m = self._from_edges_m(chords_m2, reaches_m)
        self._rises_m, self._lacks_ground = self._above_antennas_m(ground_m)
        self._angles_deg = elevation_angle_deg(self._rises_m, self._distances_m)
        self.has_ground: list[bool] = np.isfinite(ground_m).tolist()
        self.has_towers: list[bool] = self._any(self._is_known)
        self.lacks_tower_ground: list[bool] = self._any(self._lacks_ground)

    @cached_property
    def tops(self) -> list[Top | None]:
        """None where no known tower has a known level."""
        known_deg = np.where(self._is_known, self._angles_deg, np.nan)
        highest = np.flatnonzero(known_deg == self._spread(self._most(known_deg)))
        rows, firsts = np.unique(self._limits.searchsorted(highest, "right") - 1, return_index=True)
        at = highest[firsts]
        towers = self._skyline.indices[self._towers[at]]
        columns = (towers, self._rises_m[at], self._distances_m[at], known_deg[at])
        found = dict(zip(rows.tolist(), map(Top, *(column.tolist() for column in columns))))
        return [found.get(row) for row in range(len(self._stations))]

    @cached_property
    def unknown_deg(self) -> list[float]:
        """The highest that a missing tower, or one of unknown height, might rise. NaN if there is none."""
        return self._most(np.where(self._is_known, np.nan, self._angles_deg)).tolist()

    @cached_property
    def shifted_deg(self) -> list[float]:
        """The highest, if an unknown shift between datums brought each known tower nearer."""
        angles_deg = elevation_angle_deg(self._rises_m, np.maximum(self._distances_m - UNKNOWN_SHIFT_M, 0))
        return self._most(np.where(self._is_known, angles_deg, np.nan)).tolist()

    def towers_without_ground(self, row: int) -> np.ndarray:
        """The nearest first."""
        at = self._limits[row] + np.flatnonzero(self._lacks_ground[self._of(row)])
        return self._skyline.indices[self._towers[at[np.argsort(self._distances_m[at])]]]

    def _from_edges_m(self, chords_m2: np.ndarray, reaches_m: np.ndarray) -> np.ndarray:
        distances_m = np.maximum(np.sqrt(squared_arcs(chords_m2)) - self._spread(reaches_m), 0)
        for row, station in enumerate(self._stations):
            if not station.footprint.is_disc:
                positions = self._skyline.positions[self._towers[self._of(row)]]
                distances_m[self._of(row)] = station.footprint.distances(positions)
        return distances_m

    def _above_antennas_m(self, ground_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """With which known towers' ground is missing. It is taken as level, unless a DEM should have had it.

        A tower of unknown height may be as tall as any, and stand on the highest ground that is known.
        """
        above_m = self._skyline.ground_m[self._towers] - self._spread(ground_m)
        heights_m, is_missing = self._skyline.heights_m[self._towers], np.isnan(above_m)
        if not self._is_known.all():
            highest_m = np.fmax(self._most(np.where(self._is_known, above_m, np.nan)), 0)
            above_m = np.where(is_missing & ~self._is_known, self._spread(highest_m), above_m)
            heights_m = np.where(self._is_known, heights_m, self._spread(self._most(heights_m)))
        is_missing &= self._is_known
        if self._skyline.dem is None:
            above_m[is_missing] = 0
        antennas_m = np.array([station.antenna_height_m or 0 for station in self._stations], float)
        return above_m + heights_m - self._spread(antennas_m), is_missing

    def _of(self, row: int) -> slice:
        return slice(*self._limits[row : row + 2])

    def _spread(self, by_station: np.ndarray) -> np.ndarray:
        return by_station.repeat(self._limits[1:] - self._limits[:-1])

    def _most(self, values: np.ndarray) -> np.ndarray:
        """For each station. NaN is passed over, and is the result where there is nothing else."""
        most, has_any = np.full(len(self._stations), np.nan), self._limits[1:] > self._limits[:-1]
        most[has_any] = np.fmax.reduceat(values, self._limits[:-1][has_any])
        return most

    def _any(self, marks: np.ndarray) -> list[bool]:
        return (self._most(marks) > 0).tolist()

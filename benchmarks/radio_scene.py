"""A generated 2,400 km route with its towers and stations."""

from __future__ import annotations

from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
from pyproj import Geod
from shapely.geometry import LineString

GEOD = Geod(ellps="GRS80")
LEGS, LEG_M, TOWERS_A_LEG = 250, 9600.0, 20
TYPES = ("sw_receiver", "am_receiver", "am_monitor", "tv_relay", "air_comm", "radar", "ndb", "vor", "dme")


class Corridor:
    """A route that wanders east from 92° E. Each number gives another, 1.5° further south."""

    def __init__(self, number: int = 0) -> None:
        self.name = f"Route {number + 1}"
        self.random = np.random.default_rng(number)
        self.azimuths = 100 + self.random.uniform(-15, 15, LEGS)
        corners = [(92.0, 42.0 - 1.5 * number)]
        for azimuth in self.azimuths:
            corners.append(GEOD.fwd(*corners[-1], azimuth, LEG_M)[:2])
        self.corners = np.array(corners)

    def beside(self, chainages_m: np.ndarray, offsets_m: np.ndarray) -> gpd.array.GeometryArray:
        leg, along_m = np.divmod(chainages_m, LEG_M)
        lon, lat, back = GEOD.fwd(*self.corners[leg.astype(int)].T, self.azimuths[leg.astype(int)], along_m)
        return gpd.points_from_xy(*GEOD.fwd(lon, lat, back + 90, offsets_m)[:2], crs=4490)

    def route(self) -> gpd.GeoDataFrame:
        return gpd.GeoDataFrame(
            {"name": [self.name], "voltage_kv": 800}, geometry=[LineString(self.corners)], crs=4490
        )

    def towers(self) -> gpd.GeoDataFrame:
        count = LEGS * TOWERS_A_LEG
        columns = {
            "name": [f"N{number + 1}" for number in range(count)],
            "line": self.name,
            "height_m": self.random.uniform(42, 75, count).round(1),
        }
        return gpd.GeoDataFrame(
            columns, geometry=self.beside(np.arange(count) * LEG_M / TOWERS_A_LEG, np.zeros(count))
        )

    def stations(self, count: int = 10_000, finders: int = 200) -> gpd.GeoDataFrame:
        columns = {
            "name": [f"S{number + 1}" for number in range(count)],
            "type": ["sw_df"] * finders + self.random.choice(TYPES, count - finders).tolist(),
            "grade": self.random.integers(1, 4, count),
        }
        chainages_m, offsets_m = self.random.uniform((0, -30_000), (LEGS * LEG_M, 30_000), (count, 2)).T
        return gpd.GeoDataFrame(columns, geometry=self.beside(chainages_m, offsets_m))


def write_inputs(folder: Path, routes: int) -> dict[str, Path]:
    corridors = [Corridor(number) for number in range(routes)]
    paths = {name: folder / f"{name.lower()}-{routes}.gpkg" for name in ("ROUTE", "TOWERS", "STATIONS")}
    for name, path in paths.items():
        pd.concat([getattr(corridor, name.lower())() for corridor in corridors], ignore_index=True).to_file(
            path
        )
    return paths

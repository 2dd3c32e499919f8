"""A route to be planned over made-up hills, forests, villages and a lake, past made-up stations."""

from __future__ import annotations

from pathlib import Path

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, Point, Polygon

from ..engine.geodesy.rasters import Lattice, Patch, write_raster
from ..engine.messages import current_language
from ..engine.radio.routing.land.example_weights import write_example
from .radio import CRS, LINE, ORIGIN
from .steps import Step
from .terrain import noise

CELL_M, SHAPE = 60.0, (500, 900)
FARMLAND, GRASSLAND, FOREST, VILLAGE, WATER = range(1, 6)  # As in the example of weights.
STATIONS = [
    (("Direction finder H", "辛测向台"), "sw_df", (37, 18.5)),
    (("Radar J", "壬雷达站"), "radar", (14, 11)),
    (("Beacon K", "癸信标台"), "ndb", (21.5, 16.5)),
    (("Receiver L", "子收信台"), "sw_receiver", (46, 23)),
]
MAPS = {
    "routeplan.png": [
        "findings.gpkg",
        "planned-route.gpkg",
        "alternatives.gpkg",
        "crossings.gpkg",
        "no-go.gpkg",
        "land.tif",
    ],
    "corridor.png": ["planned-route.gpkg", "alternatives.gpkg", "no-go.gpkg", "corridor.tif"],
}


def prepare(folder: Path) -> list[Step]:
    files = {name: folder / f"{name}.gpkg" for name in ("sketch", "stations", "no-go", "crossings")}
    for file, frame in zip(files.values(), (_sketch(), _stations(), _reserve(), _crossings())):
        frame.to_file(file)
    _write_rasters(folder / "dem.tif", folder / "land.tif")
    write_example(folder / "weights.xlsx")
    parameters = {
        "ROUTE": files["sketch"],
        "STATIONS": files["stations"],
        "NO_GO": [files["no-go"]],
        "LAND": [folder / "land.tif"],
        "WEIGHTS": folder / "weights.xlsx",
        "CROSSINGS": [files["crossings"]],
        "DEM": folder / "dem.tif",
        "TOWER_HEIGHT": 60,
        "SPAN": 450,
        "ANGLE_COST": 500,
        "OUTPUT": folder / "planned-route.gpkg",
        "ASSUMED_TOWERS": folder / "planned-towers.gpkg",
        "ALTERNATIVES": folder / "alternatives.gpkg",
        "COMPARISON": folder / "comparison.gpkg",
        "CORRIDOR": folder / "corridor.tif",
        "FINDINGS": folder / "findings.gpkg",
    }
    return [Step("routeplan", parameters)]


def _metres(kilometres: object) -> np.ndarray:
    return ORIGIN + 1000 * np.asarray(kilometres)


def _named(names: tuple[str, str]) -> str:
    return names[current_language() == "zh"]


def _write_rasters(dem: Path, land: Path) -> None:
    west, south = _metres((0, 0))
    lattice = Lattice.north_up(west, south + CELL_M * SHAPE[0], CELL_M, SHAPE)
    relief, cover, houses = noise(SHAPE, 128, 1), noise(SHAPE, 48, 2), noise(SHAPE, 16, 3, octaves=2)
    classes = np.select(
        [
            relief < -1.6,
            (houses > 1.7) & (relief < 0.3),
            relief + 0.8 * cover > 0.8,
            relief + 0.8 * cover > 0,
        ],
        [WATER, VILLAGE, FOREST, GRASSLAND],
        FARMLAND,
    )
    write_raster(dem, Patch(200 + 130 * np.maximum(relief + 0.5, 0) ** 2, lattice), CRS, unit="m")
    write_raster(land, Patch(classes.astype(float), lattice), CRS)


def _sketch() -> gpd.GeoDataFrame:
    line = LineString(_metres([(5, 8), (51, 20)]))
    return gpd.GeoDataFrame({"name": [_named(LINE)], "voltage_kv": [800]}, geometry=[line], crs=CRS)


def _stations() -> gpd.GeoDataFrame:
    rows = [
        {"name": _named(name), "type": type_, "geometry": Point(_metres(km))} for name, type_, km in STATIONS
    ]
    return gpd.GeoDataFrame(rows, crs=CRS)


def _reserve() -> gpd.GeoDataFrame:
    reserve = Polygon(_metres([(26, 13.5), (30.5, 12.5), (32, 16), (30, 19), (26.5, 17.5)]))
    return gpd.GeoDataFrame({"name": [_named(("Nature reserve", "自然保护区"))]}, geometry=[reserve], crs=CRS)


def _crossings() -> gpd.GeoDataFrame:
    north_km = np.linspace(0, 30, 60)
    river = np.column_stack([19 + 1.2 * np.sin(north_km / 2.1) + north_km / 9, north_km])
    railway = [(0, 20), (12, 17), (30, 22), (42, 15.5), (54, 12)]
    lines = [LineString(_metres(line)) for line in (river, railway)]
    return gpd.GeoDataFrame({"class": ["river", "railway"]}, geometry=lines, crs=CRS)

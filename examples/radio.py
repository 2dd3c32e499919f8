"""A made-up ±800 kV line, 68 km long, among made-up stations."""

from __future__ import annotations

from pathlib import Path

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, Point, Polygon

from ..engine.messages import current_language
from .steps import Step

CRS = "EPSG:4547"  # CGCS2000, Gauss-Krüger, central meridian 114° E
ORIGIN = np.array([470_000.0, 3_420_000.0])
LINE = ("Example ±800 kV line", "±800 kV 示例线路")
ANGLE_POINTS_KM = [(0, 0), (7, 2.5), (15, 3), (23, 7), (29, 11.5), (38, 14), (54, 17.5), (63, 23)]

# Name in English and in Chinese, type, position in km, and other columns.
STATIONS: list[tuple[tuple[str, str], str, tuple[float, float], dict[str, object]]] = [
    (("Receiver A", "甲收信台"), "sw_receiver", (10.5, 3.35), {"grade": 2}),
    (("Direction finder B", "乙测向台"), "sw_df", (50, 12.2), {"antenna_radius_m": 100}),
    (("AM receiver C", "丙收音台"), "am_receiver", (3.2, 0.05), {"grade": 1}),
    (("Radar D", "丁雷达站"), "radar", (18.6, 5.9), {"freq_mhz": 150, "antenna_height_m": 15}),
    (("Beacon E", "戊信标台"), "VOR-DME", (34, 11), {"antenna_height_m": 10}),
    (("TV relay F", "己差转台"), "tv_relay", (14, 0.6), {"band": "vhf3"}),
    (("Station G", "庚台站"), "", (23.5, 11.5), {}),
]

MAPS = {
    "radio.png": [
        "findings.gpkg",
        "connectors.gpkg",
        "tower-errors.gpkg",
        "route.gpkg",
        "conflicts.gpkg",
        "conflict-zones.gpkg",
    ],
    "reroute.png": ["findings.gpkg", "changes.gpkg", "route.gpkg", "conflict-zones.gpkg", "no-go.gpkg"],
}


def write_inputs(folder: Path) -> dict[str, Path]:
    """The route, the stations, the towers and a no-go area, named in the current language."""
    frames = {"ROUTE": _route(), "STATIONS": _stations(), "TOWERS": _towers(), "NO_GO": _town()}
    files = {name: folder / f"{name.lower().replace('_', '-')}.gpkg" for name in frames}
    for name, frame in frames.items():
        frame.to_file(files[name])
    return files


def prepare(folder: Path) -> list[Step]:
    inputs = write_inputs(folder)
    no_go = inputs.pop("NO_GO")
    results = {
        "OUTPUT": folder / "findings.gpkg",
        "CONNECTORS": folder / "connectors.gpkg",
        "CONFLICTS": folder / "conflicts.gpkg",
        "TOWER_ERRORS": folder / "tower-errors.gpkg",
        "ZONES": folder / "conflict-zones.gpkg",
    }
    zones = {"VOLTAGE": 800, "TOWER_HEIGHT": 60, "SPAN": 450, "ROUTE": inputs["ROUTE"]}
    zones |= {"OUTPUT": folder / "zones.gpkg", "BUFFERS": folder / "buffers.gpkg"}
    fix = {
        "NO_GO": [no_go],
        "OUTPUT": folder / "revised-route.gpkg",
        "CHANGES": folder / "changes.gpkg",
        "REVISED_TOWERS": folder / "revised-towers.gpkg",
        "HEIGHT_CHANGES": folder / "height-changes.gpkg",
        "FINDINGS": folder / "findings-after.gpkg",
    }
    return [
        Step("radioreroute", inputs | fix),
        Step("radiocheck", inputs | results),
        Step("radiozones", {"STATIONS": inputs["STATIONS"], **zones}),
    ]


def _metres(kilometres: object) -> np.ndarray:
    return ORIGIN + 1000 * np.asarray(kilometres)


def _named(names: tuple[str, str]) -> str:
    return names[current_language() == "zh"]


def _route() -> gpd.GeoDataFrame:
    line = LineString(_metres(ANGLE_POINTS_KM))
    return gpd.GeoDataFrame({"name": [_named(LINE)], "voltage_kv": [800]}, geometry=[line], crs=CRS)


def _stations() -> gpd.GeoDataFrame:
    rows = [
        {
            "name": _named(name),
            "type": type_ or _named(("Unknown", "不详")),
            "geometry": Point(_metres(km)),
            **more,
        }
        for name, type_, km, more in STATIONS
    ]
    return gpd.GeoDataFrame(rows, crs=CRS).to_crs("EPSG:4490")


def _town() -> gpd.GeoDataFrame:
    town = Polygon(_metres([(11.2, 0.9), (13.2, 1.1), (13.4, 2.3), (12.2, 2.5), (11.5, 2.0)]))
    return gpd.GeoDataFrame({"name": [_named(("Town", "城镇"))]}, geometry=[town], crs=CRS)


def _towers() -> gpd.GeoDataFrame:
    """About 450 m apart and 56 to 72 m high, with lower ones on the high ground by the direction finder."""
    corners = _metres(ANGLE_POINTS_KM)
    legs = [
        np.linspace(start, end, round(float(np.linalg.norm(end - start)) / 450), endpoint=False)
        for start, end in zip(corners, corners[1:])
    ]
    xy = np.vstack([*legs, corners[-1]])
    random = np.random.default_rng(5536)
    low = np.abs(xy[:, 0] - _metres((49, 0))[0]) < 4500
    heights_m = np.where(low, random.uniform(42, 49, len(xy)), random.uniform(56, 72, len(xy))).round(1)
    columns = {
        "name": [f"N{number + 1}" for number in range(len(xy))],
        "line": _named(LINE),
        "height_m": heights_m,
    }
    return gpd.GeoDataFrame(columns, geometry=gpd.points_from_xy(*xy.T), crs=CRS)

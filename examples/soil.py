"""A generated sounding over rock, and a made-up grid with a notch and rods, modelled in that soil."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from shapely.affinity import rotate, translate
from shapely.geometry import Point, box

from ..engine.grounding.soil.layers import Soil
from .grounding import CRS, ORIGIN
from .steps import Step, files_in

SITE = "Hillside 示例变电站"
SOIL = Soil((260.0, 70.0, 900.0), (2.5, 22.0))

_OVERLAYS = ["places.gpkg", "areas.gpkg", "conductors.gpkg"]
MAPS = {"touch-map.png": [*_OVERLAYS, "touch.tif"], "step-map.png": [*_OVERLAYS[::2], "step.tif"]}


def prepare(folder: Path) -> list[Step]:
    outline = box(0, 0, 120, 84).difference(box(84, 60, 120, 84))
    _save(folder / "grid.gpkg", [outline], name=[SITE])
    _save(folder / "rods.gpkg", [Point(xy) for xy in outline.exterior.coords[:-1]], length_m=[6.0] * 6)
    _sounding().to_csv(folder / "sounding.csv", index=False, encoding="utf-8-sig")

    files = partial(files_in, folder)

    fit = files(
        READINGS="sounding.csv", OUTPUT="resistivity", SUMMARY="soil", MODEL="layers", PLOT="soil.png"
    )
    inputs = files(GRID="grid", RODS="rods", SOIL="layers")
    figures = {"MESH": 12, "FAULT_CURRENT": 3000, "TOUCH_LIMIT": 400, "STEP_LIMIT": 500}
    maps = files(TOUCH="touch.tif", STEP="step.tif", EXCEEDANCE="areas", CONDUCTORS="conductors")
    results = files(OUTPUT="model", POINTS="places", PLOT="model.png")
    return [Step("soilresistivity", fit), Step("groundmodel", inputs | figures | maps | results)]


def _save(path: Path, shapes: list[Any], **columns: Any) -> None:
    placed = [translate(rotate(shape, 12, (0, 0)), *ORIGIN) for shape in shapes]
    gpd.GeoDataFrame(columns, geometry=placed, crs=CRS).to_file(path)


def _sounding() -> pd.DataFrame:
    """Wenner readings with 1.5 % of noise."""
    a_m = np.array([1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 60, 80, 100, 150, 200, 300], dtype=float)
    rho_ohm_m = SOIL.apparent_ohm_m(a_m, a_m) * np.random.default_rng(10).normal(1, 0.015, len(a_m))
    lon, lat = gpd.GeoSeries([Point(ORIGIN)], crs=CRS).to_crs("EPSG:4490")[0].coords[0]
    r_ohm = (rho_ohm_m / (2 * np.pi * a_m)).round(4)
    return pd.DataFrame(
        {"site": SITE, "a_m": a_m, "r_ohm": r_ohm, "diagonal_m": 146.5, "lon": lon, "lat": lat}
    )

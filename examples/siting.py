"""Ground for a direction finder beside the radio example's line, and new places for stations that fail."""

from __future__ import annotations

from pathlib import Path

from .radio import write_inputs
from .steps import Step

MAPS = {
    "siting.png": ["moves.gpkg", "route.gpkg", "no-go.gpkg", "sites.gpkg"],
    "error-map.png": ["route.gpkg", "error-contour.gpkg", "error.tif"],
}


def prepare(folder: Path) -> list[Step]:
    inputs = write_inputs(folder)
    station = {"TYPE": "sw_df", "ANTENNA_RADIUS": 100, "EXTENT": "466000,537000,3410000,3452000 [EPSG:4547]"}
    results = {
        "OUTPUT": folder / "sites.gpkg",
        "ERROR_MAP": folder / "error.tif",
        "ERROR_CONTOUR": folder / "error-contour.gpkg",
        "MOVES": folder / "moves.gpkg",
    }
    return [Step("radiositing", {**inputs, "NO_GO": [inputs["NO_GO"]], **station, "PIXEL": 100, **results})]

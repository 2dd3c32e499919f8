"""`exportmaps` on a 300 km route with 49 stations in conflict: 50 sheets, without strips."""

from __future__ import annotations

import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString
from timing import peak_memory_mb, report, timed_run

CRS = "EPSG:4547"
STATIONS, TARGET_S = 49, 30
TYPES = ("sw_df", "radar", "sw_receiver", "vor")


def write_inputs(folder: Path) -> dict[str, Path]:
    random = np.random.default_rng(8)
    east = np.arange(350_000, 650_000, 450.0)
    towers = np.column_stack([east, 3_400_000 + 15_000 * np.sin(east / 30_000)])
    beside = towers[np.linspace(10, len(towers) - 10, STATIONS).astype(int)]
    beside[:, 1] += random.choice((-1, 1), STATIONS) * random.uniform(200, 450, STATIONS)
    stations = {"name": [f"台站 {n + 1}" for n in range(STATIONS)], "type": np.resize(TYPES, STATIONS)}
    heights = {
        "name": [f"N{n + 1}" for n in range(len(towers))],
        "height_m": random.uniform(45, 70, len(towers)),
    }
    layers = {
        "ROUTE": ({"name": ["示例线路"], "voltage_kv": [800]}, [LineString(towers)]),
        "TOWERS": (heights, gpd.points_from_xy(*towers.T)),
        "STATIONS": (stations, gpd.points_from_xy(*beside.T)),
    }
    for name, (columns, shapes) in layers.items():
        gpd.GeoDataFrame(columns, geometry=shapes, crs=CRS).to_file(folder / f"{name}.gpkg")
    return {name: folder / f"{name}.gpkg" for name in layers}


def main(folder: Path) -> None:
    layers = write_inputs(folder)
    layers |= {
        name: folder / f"{name}.gpkg"
        for name in ("OUTPUT", "CONNECTORS", "CONFLICTS", "TOWER_ERRORS", "ZONES")
    }
    timed_run("linesite:radiocheck", **layers)
    pdf = folder / "maps.pdf"
    for what, more in (("PDF", {}), ("PDF and project", {"PROJECT": folder / "maps.qgz"})):
        seconds, results = timed_run(
            "linesite:exportmaps", LAYERS=list(layers.values()), OUTPUT=pdf, STRIPS=False, **more
        )
        count = results["SHEET_COUNT"]
        met = seconds < TARGET_S and count > STATIONS
        report(f"exportmaps, {count} sheets as {what}", f"{seconds:.1f} s", f"{TARGET_S} s", met)
    report("exportmaps, size of the PDF", f"{pdf.stat().st_size / 1e6:.1f} MB")
    report("exportmaps, peak memory", f"{peak_memory_mb():.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

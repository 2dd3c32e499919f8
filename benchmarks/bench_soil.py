"""Fitting layers to a sounding, and modelling a large grid with its rasters."""

from __future__ import annotations

import tempfile
import time
from pathlib import Path

import geopandas as gpd
import numpy as np
import timing
from shapely.geometry import box


def fits() -> None:
    from linesite.engine.grounding.soil.fitting import Curve
    from linesite.engine.grounding.soil.layers import Soil

    a_m, random, seconds = np.geomspace(0.5, 200, 33), np.random.default_rng(475), []
    for _curve in range(10):
        soil = Soil(tuple(10 ** random.uniform(1.3, 3.3, 5)), tuple(np.sort(10 ** random.uniform(0, 1.5, 4))))
        measured = soil.apparent_ohm_m(a_m, a_m) * random.normal(1, 0.05, len(a_m))
        start = time.perf_counter()
        curve = Curve(a_m, a_m, measured)
        curve.ranges(curve.fit(5))
        seconds.append(time.perf_counter() - start)
    timing.report(
        "Five layers and their ranges: slowest of 10 curves", f"{max(seconds):.2f} s", "1 s", max(seconds) < 1
    )


def model(folder: Path) -> None:
    outline = box(512_000, 3_385_000, 512_300, 3_385_300)
    gpd.GeoDataFrame(geometry=[outline], crs="EPSG:4547").to_file(folder / "grid.gpkg")
    (folder / "soil.csv").write_text("rho_ohm_m,thickness_m\n200,2\n50,20\n800,\n", encoding="utf-8")
    seconds, _results = timing.timed_run(
        "linesite:groundmodel",
        GRID=folder / "grid.gpkg",
        SOIL=folder / "soil.csv",
        MESH=10,
        FAULT_CURRENT=20_000,
        TOUCH_LIMIT=400,
        STEP_LIMIT=300,
        **{name: folder / f"{name}.tif" for name in ("TOUCH", "STEP")},
        **{name: folder / f"{name}.gpkg" for name in ("OUTPUT", "EXCEEDANCE", "CONDUCTORS", "POINTS")},
    )
    timing.report(
        "groundmodel: 300 m, 10 m meshes, three layers, all layers", f"{seconds:.1f} s", "10 s", seconds < 10
    )
    peak_mb = timing.peak_memory_mb()
    timing.report("groundmodel: peak memory, QGIS included", f"{peak_mb:.0f} MB", "1000 MB", peak_mb < 1000)


if __name__ == "__main__":
    fits()
    with tempfile.TemporaryDirectory() as scratch:
        model(Path(scratch))

"""`routeplan` beside pyorps, on the land cover of Zion National Park. Both routes are scored here alike.

pyorps gets an environment of its own in ``build/pyorps``. Its best angle weight for each pair of ends is
found once, which takes some minutes, and kept there.
"""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import mean, median
from typing import Any

import geopandas as gpd
import numpy as np
from osgeo import gdal, osr
from shapely.geometry import LineString
from timing import report, timed_run

CHECKOUT = Path(__file__).parents[1]
NLCD, PYORPS = CHECKOUT.parent / "shared/data/zion/nlcd.tif", CHECKOUT / "build/pyorps"
CLASS_COSTS, CELL_M, CORNER, ANGLE_COST = (0, 9, 9, 1, 4, 2, 1, 3, 7), 31.5, (500_000, 4_130_000), 500
# Rows and columns. The first pair is the one whose target is stated on its own.
PAIRS = [
    ((10, 10), (590, 590)),
    ((590, 10), (10, 590)),
    ((300, 10), (300, 590)),
    ((10, 300), (590, 300)),
    ((100, 50), (450, 560)),
    ((500, 80), (60, 400)),
]
ANGLE_WEIGHTS = (2, 4, 7, 10, 13, 16, 22, 30, 45, 70)  # pyorps multiplies them by the cell's size.


def write_costs(file: Path) -> np.ndarray:
    costs = np.array(CLASS_COSTS)[gdal.Open(str(NLCD)).ReadAsArray(200, 300, 600, 600)]
    raster, crs = (
        gdal.GetDriverByName("GTiff").Create(str(file), 600, 600, 1, gdal.GDT_UInt16),
        osr.SpatialReference(),
    )
    crs.ImportFromEPSG(32612)
    raster.SetProjection(crs.ExportToWkt())
    raster.SetGeoTransform((CORNER[0], CELL_M, 0, CORNER[1], 0, -CELL_M))
    raster.GetRasterBand(1).WriteArray(costs)
    return costs


def score(xy: Any, costs: np.ndarray) -> float:
    """The cells under the line at every metre, and each vertex at which it turns."""
    points = np.array(xy) @ [1, 1j] - complex(*CORNER)
    legs = np.diff(points)
    total = ANGLE_COST * float((np.abs(np.angle(legs[1:] / legs[:-1])) > 1e-6).sum())
    for start, leg in zip(points, legs):
        cells = (start + leg * (np.arange(count := int(abs(leg)) + 1) + 0.5) / count) / CELL_M
        total += abs(leg) * costs[(-cells.imag).astype(int), cells.real.astype(int)].mean()
    return total


def ours(folder: Path, ends: list[tuple[float, float]]) -> tuple[float, Any]:
    gpd.GeoDataFrame(geometry=[LineString(ends)], crs=32612).to_file(folder / "sketch.gpkg")
    files = {"ROUTE": folder / "sketch.gpkg", "COST": folder / "cost.tif", "OUTPUT": folder / "route.gpkg"}
    runs = [
        timed_run("linesite:routeplan", **files, ANGLE_COST=ANGLE_COST, MIN_LEG=315)[0] for _run in range(3)
    ]
    return median(runs), list(gpd.read_file(files["OUTPUT"]).geometry[0].coords)


def pyorps_installs() -> bool:
    steps = (
        [sys.executable, "-m", "venv", str(PYORPS)],
        [str(PYORPS / "bin/pip"), "install", "--quiet", "pyorps==0.4.0"],
    )
    is_there = any(PYORPS.glob("lib/*/site-packages/pyorps"))
    return is_there or all(subprocess.run(step, capture_output=True).returncode == 0 for step in steps)


def theirs(folder: Path, ends: list[tuple[float, float]], costs: np.ndarray) -> tuple[float, Any]:
    """One run, at the best of the angle weights."""

    def run(weight: float) -> Any:
        arguments = [
            Path(__file__).with_name("pyorps_routes.py"),
            folder / "cost.tif",
            *np.ravel(ends),
            weight,
        ]
        printed = subprocess.check_output([PYORPS / "bin/python", "-I", *map(str, arguments)], text=True)
        return json.loads(printed.splitlines()[-1])

    kept = PYORPS / f"weight-{'-'.join(f'{value:.0f}' for value in np.ravel(ends))}"
    if not kept.is_file():
        kept.write_text(str(min(ANGLE_WEIGHTS, key=lambda weight: score(run(weight)["xy"], costs))))
    best = run(float(kept.read_text()))
    return best["seconds"], best["xy"]


def main(folder: Path) -> None:
    costs, has_pyorps, gains, shares = write_costs(folder / "cost.tif"), pyorps_installs(), [], []
    for pair in PAIRS:
        ends = [
            (CORNER[0] + CELL_M * (column + 0.5), CORNER[1] - CELL_M * (row + 0.5)) for row, column in pair
        ]
        seconds, xy = ours(folder, ends)
        report(f"Route plan, Zion, {pair[0]} to {pair[1]}: {seconds:.1f} s", f"{score(xy, costs):,.0f}")
        if has_pyorps:
            its_seconds, its_xy = theirs(folder, ends, costs)
            report(f"  pyorps 0.4.0: {its_seconds:.1f} s", f"{score(its_xy, costs):,.0f}")
            gains.append(100 * (1 - score(xy, costs) / score(its_xy, costs)))
            shares.append(seconds / its_seconds)
    if not has_pyorps:
        report("  pyorps does not install here", "")
        return
    report("  below pyorps on the first pair", f"{gains[0]:.1f} %", "3 %", gains[0] >= 3)
    report("  and on average over the others", f"{mean(gains[1:]):.1f} %", "5 %", mean(gains[1:]) >= 5)
    report("  in this share of its time, on average", f"{mean(shares):.2f}", "0.5", mean(shares) <= 0.5)


if __name__ == "__main__":
    if NLCD.is_file():
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(scratch))
    else:
        report("Route plan, Zion: the data is not beside the checkout", "")

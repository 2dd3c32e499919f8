"""`routeplan` over 2,400 km of generated 90 m land with 10,000 stations, and on random scenes."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
from osgeo import gdal, osr
from radio_scene import TYPES
from shapely.geometry import LineString
from timing import peak_memory_mb, report, timed_run

from linesite.examples.terrain import noise

ALBERS = "+proj=aea +lat_1=25 +lat_2=47 +lon_0=105 +ellps=GRS80"
CELL_M, TILE, TILES = 90, 1024, (3, 28)
WEST, NORTH = -1_290_000, 3_900_000
LENGTHS_KM = (300, 600, 2400)
STATIONS, FINDERS = 10_000, 200
CLASS_COSTS = np.array(
    [255, 10, 13, 18, 30], np.uint8
)  # In tenths: lakes, with no data; then ever dearer land.


def write_costs(file: Path) -> None:
    """2,580 by 276 km. It is made tile by tile, so that the run's own memory shows."""
    options, (rows, columns) = ["TILED=YES", "COMPRESS=DEFLATE"], TILES
    raster = gdal.GetDriverByName("GTiff").Create(
        str(file), columns * TILE, rows * TILE, 1, gdal.GDT_Byte, options
    )
    crs = osr.SpatialReference()
    crs.ImportFromProj4(ALBERS)
    raster.SetProjection(crs.ExportToWkt())
    raster.SetGeoTransform((WEST, CELL_M, 0, NORTH, 0, -CELL_M))
    raster.GetRasterBand(1).SetNoDataValue(255)
    raster.GetRasterBand(1).SetScale(0.1)
    regions, detail = noise((rows * TILE // 8, columns * TILE // 8), 128, 1, 7), noise((TILE, TILE), 16, 2, 3)
    for km in (0, *LENGTHS_KM):  # No end lies in a lake.
        at = (90_000 + 1000 * km) // (8 * CELL_M)
        regions[182:202, at - 10 : at + 10] = np.maximum(regions[182:202, at - 10 : at + 10], 0)
    for row, column in np.ndindex(TILES):
        broad = regions[row * TILE // 8 :, column * TILE // 8 :][: TILE // 8, : TILE // 8]
        values = broad.repeat(8, axis=0).repeat(8, axis=1) + 0.5 * np.rot90(detail, row + column)
        raster.GetRasterBand(1).WriteArray(
            CLASS_COSTS[np.digitize(values, (-2.1, 0.2, 0.9, 1.6))], column * TILE, row * TILE
        )


def stations(ends: np.ndarray) -> gpd.GeoDataFrame:
    """Within 100 km of the straight line, and no nearer than 15 km to an end."""
    random = np.random.default_rng(5536)
    xy = random.uniform(ends[0] - (0, 100_000), ends[-1] + (0, 100_000), (2 * STATIONS, 2))
    xy = xy[np.linalg.norm(xy[:, None] - ends, axis=2).min(axis=1) > 15_000][:STATIONS]
    types = ["sw_df"] * FINDERS + random.choice(TYPES, STATIONS - FINDERS).tolist()
    columns = {"type": types, "grade": random.integers(1, 4, STATIONS)}
    return gpd.GeoDataFrame(columns, geometry=gpd.points_from_xy(*xy.T), crs=ALBERS).to_crs(4490)


def main(folder: Path) -> None:
    ends = np.array([(WEST + 90_000 + 1000 * km, NORTH - 138_000) for km in (0, *LENGTHS_KM)], float)
    files = {name: folder / f"{name}.gpkg" for name in ("ROUTE", "STATIONS", "OUTPUT", "ASSUMED_TOWERS")}
    write_costs(folder / "cost.tif")
    stations(ends).to_file(files["STATIONS"])
    for km, end in zip(LENGTHS_KM, ends[1:]):
        gpd.GeoDataFrame(geometry=[LineString([ends[0], end])], crs=ALBERS).to_crs(4490).to_file(
            files["ROUTE"]
        )
        seconds, results = timed_run(
            "linesite:routeplan", **files, COST=folder / "cost.tif", VOLTAGE=800, TOWER_HEIGHT=45, SPAN=450
        )
        what = f"Route plan: {km:,} km apart, {results['LENGTH'] / 1000:,.0f} km long"
        report(what, f"{seconds:.0f} s", *(("120 s", seconds < 120) if km == 2400 else ()))
    report("  peak memory", f"{peak_memory_mb():.0f} MB", "2 GB", peak_memory_mb() < 2000)
    again = timed_run(
        "linesite:radiocheck",
        ROUTE=files["OUTPUT"],
        STATIONS=files["STATIONS"],
        TOWERS=files["ASSUMED_TOWERS"],
        VOLTAGE=800,
        OUTPUT="memory:",
    )[1]
    left = again["FAIL_COUNT"] + again["UNCHECKED_COUNT"]
    report(f"  of {left + again['PASS_COUNT']} rows in a fresh check, not passed", str(left), "0", left == 0)


def random_scenes(count: int = 100) -> None:
    """`is_planned` raises if a route that is said to pass breaks any rule."""
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from reroute_scenes import is_planned

    solved = sum(map(is_planned, range(count)))
    report(
        f"  of {count} random scenes that have a solution, planned", str(solved), "95", solved >= 0.95 * count
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    random_scenes()

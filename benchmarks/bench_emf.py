"""Heat maps: accuracy beside QGIS's IDW under a sagging 500 kV span, and the time for a million pixels."""

from __future__ import annotations

import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import rasterio
from timing import peak_memory_mb, report, timed_run

EAST, NORTH = 500_000, 3_400_000  # The span runs east from here, on the central meridian of EPSG:4547.
OFFSETS_M = [*range(-62, -22, 5), *range(-22, 23), *range(27, 63, 5)]


def true_kv_m(along_m: np.ndarray, offset_m: np.ndarray) -> np.ndarray:
    """The example's 500 kV line on a span of 400 m that sags by 12 m."""
    from linesite.engine.conductors.columns import CROSS_SECTION_COLUMNS
    from linesite.engine.conductors.cross_section import read_cross_section
    from linesite.engine.conductors.fields import fields_at
    from linesite.engine.tables.reader import read_table
    from linesite.examples.emf import CROSS_SECTION

    section = read_cross_section(read_table(CROSS_SECTION, CROSS_SECTION_COLUMNS))
    return fields_at(section, offset_m, 1.5, 12 * (along_m / 200 - 1) ** 2).e_kv_m


def write_points(path: Path, along_m: np.ndarray, offset_m: np.ndarray) -> Path:
    places = gpd.points_from_xy(EAST + along_m, NORTH - offset_m)
    gpd.GeoDataFrame({"e_kv_m": true_kv_m(along_m, offset_m)}, geometry=places, crs=4547).to_file(path)
    return path


def qgis_idw(points: Path, along_m: np.ndarray, offset_m: np.ndarray) -> np.ndarray:
    """What the toolbox's IDW interpolation gives, at its default power of 2."""
    from qgis.analysis import QgsIDWInterpolator, QgsInterpolator
    from qgis.core import QgsVectorLayer

    layer, data = QgsVectorLayer(str(points)), QgsInterpolator.LayerData()
    data.source, data.interpolationAttribute = layer, layer.fields().indexOf("e_kv_m")
    interpolator = QgsIDWInterpolator([data])
    return np.array(
        [interpolator.interpolatePoint(EAST + a, NORTH - o)[1] for a, o in zip(along_m, offset_m)]
    )


def accuracy(points: Path, raster_path: Path) -> None:
    timed_run("linesite:emfheatmap", POINTS=points, PIXEL_SIZE=1, OUTPUT=raster_path)
    along_m, offset_m = (axis.ravel() + 0.5 for axis in np.mgrid[100:300, -62:62])
    with rasterio.open(raster_path) as raster:
        rows, columns = rasterio.transform.rowcol(raster.transform, EAST + along_m, NORTH - offset_m)
        ours = raster.read(1)[rows, columns]
    truth = true_kv_m(along_m, offset_m)
    idw_pct, ours_pct = (
        100 * np.sqrt(np.mean((values - truth) ** 2)) / truth.max()
        for values in (qgis_idw(points, along_m, offset_m), ours)
    )
    report("Five transects, RMS error of the peak: QGIS's IDW", f"{idw_pct:.2f} %")
    report("Five transects, RMS error of the peak: emfheatmap", f"{ours_pct:.2f} %", "1 %", ours_pct <= 1)


def speed(what: str, points: Path, folder: Path) -> None:
    files = {"OUTPUT": "e.tif", "CONTOURS": "contours.gpkg", "EXCEEDANCE": "above.gpkg"}
    outputs = {name: folder / file for name, file in files.items()}
    seconds, _results = timed_run("linesite:emfheatmap", POINTS=points, PIXEL_SIZE=0.15, **outputs)
    with rasterio.open(outputs["OUTPUT"]) as raster:
        millions = raster.read(1, masked=True).count() / 1e6
    report(f"emfheatmap, {what}, {millions:.1f} million pixels", f"{seconds:.2f} s", "5 s", seconds < 5)


def main(folder: Path) -> None:
    along_m, offset_m = (axis.ravel() for axis in np.meshgrid(np.arange(100.0, 301, 50), OFFSETS_M))
    transects = write_points(folder / "transects.gpkg", along_m, offset_m)
    accuracy(transects, folder / "coarse.tif")
    speed("five transects", transects, folder)
    scatter = np.random.default_rng(0).uniform((100, -62), (300, 62), (2000, 2))
    speed("2,000 scattered points", write_points(folder / "scattered.gpkg", *scatter.T), folder)
    report("Peak memory", f"{peak_memory_mb():.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

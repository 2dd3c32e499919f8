"""Field prediction: a million points of a double circuit, a map of twenty spans, and phase orders."""

from __future__ import annotations

import tempfile
import time
import tracemalloc
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
from shapely.geometry import LineString, box
from timing import report, timed_run

DOUBLE_CIRCUIT = Path(__file__).parents[1] / "examples/cross_sections/ac-220kv-double.csv"


def field_points() -> None:
    from linesite.engine.conductors.cross_section import read_cross_section
    from linesite.engine.conductors.fields import fields_at

    section = read_cross_section(pd.read_csv(DOUBLE_CIRCUIT))
    offsets, heights = np.linspace(-100, 100, 1000), np.linspace(0, 6, 1000)[:, None]
    start = time.perf_counter()
    fields_at(section, offsets, heights)
    seconds = time.perf_counter() - start
    report("E and B at 1,000,000 points, double circuit", f"{seconds:.2f} s", "2 s", seconds < 2)

    for repeats in (1, 4):
        tracemalloc.start()
        fields = fields_at(section, np.tile(offsets, repeats), heights)
        working_mb = (tracemalloc.get_traced_memory()[1] - 2 * fields.e_kv_m.nbytes) / 2**20
        tracemalloc.stop()
        report(
            f"  memory beyond the results, {repeats},000,000 points",
            f"{working_mb:.1f} MB",
            "20 MB",
            working_mb < 20,
        )


def phase_orders(folder: Path) -> None:
    double = pd.read_csv(DOUBLE_CIRCUIT)
    upper = double.assign(circuit=double["circuit"] + 2, height_m=double["height_m"] + 21)
    pd.concat([double[double["phase"] != "G"], upper]).to_csv(folder / "four.csv", index=False)
    seconds, _results = timed_run(
        "linesite:emfphasing",
        CROSS_SECTION=folder / "four.csv",
        OUTPUT=folder / "orders.gpkg",
        BEST=folder / "best.csv",
    )
    report("emfphasing: the 216 orders of four circuits", f"{seconds:.2f} s", "2 s", seconds < 2)


def field_map(folder: Path) -> None:
    towers = [(500_000 + 400 * i, 3_380_000 + 60 * (i % 2)) for i in range(21)]
    spans = [LineString(ends) for ends in zip(towers, towers[1:])]
    corners = np.random.default_rng(0).uniform((500_000, 3_379_900), (508_000, 3_380_150), (2000, 2))
    houses = [box(x, y, x + 12, y + 8) for x, y in corners]
    for name, shapes in (("spans", spans), ("houses", houses)):
        gpd.GeoDataFrame(geometry=shapes, crs="EPSG:4547").to_file(folder / f"{name}.gpkg")
    seconds, _results = timed_run(
        "linesite:emfpredict",
        CROSS_SECTION=DOUBLE_CIRCUIT,
        SPANS=folder / "spans.gpkg",
        SAG=10,
        PIXEL_SIZE=1,
        BUILDINGS=folder / "houses.gpkg",
        OUTPUT=folder / "profile.gpkg",
        RASTER=folder / "field.tif",
        BUILDING_FIELDS=folder / "buildings.gpkg",
    )
    report("emfpredict: 20 spans at 1 m, and 2,000 buildings", f"{seconds:.2f} s")


if __name__ == "__main__":
    field_points()
    with tempfile.TemporaryDirectory() as scratch:
        field_map(Path(scratch))
        phase_orders(Path(scratch))

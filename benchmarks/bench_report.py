"""How long the calculation report takes for a large radio check."""

from __future__ import annotations

import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString
from timing import peak_memory_mb, report, timed_run

STATIONS = 2000


def main(folder: Path) -> None:
    random = np.random.default_rng(8)
    route = LineString([(300_000, 3_400_000), (700_000, 3_400_000)])
    places = gpd.points_from_xy(
        random.uniform(3e5, 7e5, STATIONS), 3.4e6 + random.uniform(-4900, 4900, STATIONS)
    )
    kinds = random.choice(["sw_receiver", "am_receiver", "tv_relay", "ndb"], STATIONS)
    files = {name: folder / f"{name}.gpkg" for name in ("ROUTE", "STATIONS", "OUTPUT", "CONFLICTS")}
    gpd.GeoDataFrame({"voltage_kv": [800]}, geometry=[route], crs=4547).to_file(files["ROUTE"])
    gpd.GeoDataFrame({"type": kinds}, geometry=places, crs=4547).to_file(files["STATIONS"])
    failures = timed_run("linesite:radiocheck", **files)[1]["FAIL_COUNT"]
    seconds, _results = timed_run(
        "linesite:exportreport",
        LAYERS=[files["OUTPUT"], files["CONFLICTS"]],
        OUTPUT=folder / "report.docx",
        WORKBOOK=folder / "results.xlsx",
    )
    report(f"Report and workbook: {STATIONS:,} findings, {failures} failing", f"{seconds:.1f} s")
    report("  peak memory", f"{peak_memory_mb():.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""Electrode layouts: many towers on open ground, and one substation in a town."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

import geopandas as gpd
import numpy as np
import timing
from shapely.geometry import LineString, MultiLineString, Point, box

ORIGIN = np.array([512_000.0, 3_385_000.0])
TOWERS, OBSTACLES = 5000, 10_000


def save(path: Path, shapes: list[Any], **columns: Any) -> Path:
    names = [f"N{number}" for number in range(len(shapes))]
    gpd.GeoDataFrame({"name": names, **columns}, geometry=shapes, crs="EPSG:4547").to_file(path)
    return path


def measure(what: str, target_s: float | None, folder: Path, **inputs: Any) -> None:
    outputs = {name: folder / f"{name}.gpkg" for name in ("OUTPUT", "SUMMARY", "LEADS")}
    seconds, _results = timing.timed_run("linesite:groundlayout", **inputs, **outputs)
    timing.report(what, f"{seconds:.1f} s", f"{target_s} s" if target_s else "", seconds < (target_s or 0))


def main(folder: Path) -> None:
    random = np.random.default_rng(475)
    places = ORIGIN + np.column_stack([np.arange(TOWERS) % 100, np.arange(TOWERS) // 100]) * 400
    points = save(
        folder / "points.gpkg", [Point(xy) for xy in places], diagonal_m=random.uniform(15, 60, TOWERS)
    )
    measure("groundlayout: 5,000 towers as points, three layers written", 10, folder, GRID=points, KIND=1)

    corners = np.array([(1, 1), (1, -1), (-1, -1), (-1, 1)])
    radials = [
        MultiLineString([[xy + 4 * c, xy + random.uniform(15, 40) * c] for c in corners]) for xy in places
    ]
    drawn = save(folder / "radials.gpkg", radials)
    measure("groundlayout: 5,000 towers with their radials drawn", 10, folder, GRID=drawn, KIND=1)

    ringed = [
        MultiLineString([*(line.coords for line in each.geoms), xy + 4 * corners[[0, 1, 2, 3, 0]]])
        for each, xy in zip(radials, places)
    ]
    drawn = save(folder / "rings.gpkg", ringed)
    measure("groundlayout: 5,000 towers with a ring and radials drawn", 10, folder, GRID=drawn, KIND=1)

    houses = [box(x, y, x + 12, y + 8) for x, y in ORIGIN + random.uniform(-1500, 1500, (OBSTACLES, 2))]
    pipes = [LineString(ORIGIN + random.uniform(-2000, 2000, (4, 2))) for _pipe in range(5)]
    measure(
        "groundlayout: one site among 10,000 buildings and 5 pipelines",
        5,
        folder,
        GRID=save(folder / "site.gpkg", [box(*ORIGIN - (80, 60), *ORIGIN + np.array([80, 60]))]),
        OBSTACLES=[save(folder / "houses.gpkg", houses)],
        PARALLELS=[save(folder / "pipes.gpkg", pipes)],
        ALTERNATIVES=folder / "alternatives.gpkg",
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

"""`radioreroute` on a 2,400 km route with 5,000 listed towers and 50 conflicts, and on random scenes."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path
from statistics import median

import geopandas as gpd
import numpy as np
import pandas as pd
from radio_scene import LEG_M, LEGS, Corridor
from timing import report, timed_run

CONFLICTS, FINDERS, BYSTANDERS = 50, 10, 5000


def stations(corridor: Corridor) -> gpd.GeoDataFrame:
    """Conflicts at even intervals, a fifth of them direction finders, among stations 3 to 30 km away."""
    random = corridor.random
    chainages_m = (np.arange(CONFLICTS) + random.uniform(0.3, 0.7, CONFLICTS)) * LEGS * LEG_M / CONFLICTS
    types = random.choice(["radar", "am_monitor", "vhf_df", "vor"], CONFLICTS).astype(object)
    types[:: CONFLICTS // FINDERS] = "sw_df"
    offsets_m = np.where(types == "sw_df", 900, random.uniform(0, 450, CONFLICTS)) * random.choice(
        [-1, 1], CONFLICTS
    )
    near = gpd.GeoDataFrame({"type": types}, geometry=corridor.beside(chainages_m, offsets_m))
    offsets_m = random.uniform(3000, 30_000, BYSTANDERS) * random.choice([-1, 1], BYSTANDERS)
    far = corridor.beside(random.uniform(0, LEGS * LEG_M, BYSTANDERS), offsets_m)
    return pd.concat(
        [near, gpd.GeoDataFrame({"type": ["ndb"] * BYSTANDERS}, geometry=far)], ignore_index=True
    )


def main(folder: Path) -> None:
    corridor = Corridor()
    frames = {"ROUTE": corridor.route(), "TOWERS": corridor.towers(), "STATIONS": stations(corridor)}
    inputs = {name: folder / f"{name}.gpkg" for name in frames}
    for name, frame in frames.items():
        frame.to_file(inputs[name])
    before = timed_run("linesite:radiocheck", **inputs, OUTPUT="memory:")[1]["FAIL_COUNT"]
    outputs = {
        name: folder / f"{name}.gpkg" for name in ("OUTPUT", "CHANGES", "REVISED_TOWERS", "HEIGHT_CHANGES")
    }
    runs = [timed_run("linesite:radioreroute", **inputs, **outputs) for _run in range(5)]
    seconds, results = median(seconds for seconds, _results in runs), runs[0][1]
    report(
        f"Reroute: {before} conflicts on 2,400 km, with alternatives",
        f"{seconds:.1f} s",
        "6 s",
        seconds < 6,
    )
    left = results["FAIL_COUNT"] + results["UNCHECKED_COUNT"]
    report("  rows that still fail or are unchecked", str(left), "0", left == 0)


def random_scenes(count: int = 200) -> None:
    """`is_solved` raises if a route that is called fixed breaks any rule."""
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    from reroute_scenes import is_solved

    solved = sum(map(is_solved, range(count)))
    report(
        f"  of {count} random scenes that have a solution, solved",
        str(solved),
        "95 %",
        solved >= 0.95 * count,
    )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    random_scenes()

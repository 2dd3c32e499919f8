"""The map of summed errors at full size, and sites and moves on seeded scenes against a fresh check."""

from __future__ import annotations

import sys
import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
from radio_scene import Corridor, write_inputs
from timing import report, timed_run

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

SCENES, SAMPLES = 100, 450


def error_map(folder: Path, inputs: dict[str, Path], what: str, half_m: tuple[float, float]) -> None:
    from linesite.engine.geodesy.frames import metric_crs, transformer_between
    from linesite.engine.geodesy.rasters import open_raster
    from linesite.engine.radio.check.route_check import check_routes

    corridor = Corridor()
    crs = metric_crs(*corridor.corners[125])
    middle = np.array(transformer_between(4490, crs).transform(*corridor.corners[125]))
    (west, south), (east, north) = middle - half_m, middle + half_m
    seconds, _results = timed_run(
        "linesite:radiositing",
        ROUTE=inputs["ROUTE"],
        TOWERS=inputs["TOWERS"],
        TYPE="sw_df",
        EXTENT=f"{west},{east},{south},{north} [{crs.to_string()}]",
        PIXEL=float(np.sqrt(4 * np.prod(half_m) / 1e6)),
        OUTPUT=folder / "sites.gpkg",
        ERROR_MAP=folder / "error.tif",
    )
    with open_raster(folder / "error.tif") as raster:
        patch, crs = raster.read(), raster.crs
    report(
        f"Siting: {patch.values.size / 1e6:.1f} M pixels, 5,000 towers, {what}, with sites",
        f"{seconds:.1f} s",
        "10 s",
        seconds < 10,
    )

    chosen = np.random.default_rng(0).integers(patch.values.size, size=3000)
    points = gpd.points_from_xy(*patch.lattice.centres().reshape(-1, 2)[chosen].T, crs=crs)
    finders = gpd.GeoDataFrame({"type": ["sw_df"] * len(chosen)}, geometry=points)
    found = check_routes(corridor.route(), finders, corridor.towers()).findings
    ratios = patch.values.ravel()[chosen[found.station_fid.astype(int)]] / found.df_error_deg
    report(
        f"  its worst difference from the check, at {len(found)} pixels",
        f"{100 * np.abs(ratios - 1).max():.2f} %",
    )


def scenes(count: int) -> None:
    from siting_scenes import SitingScene

    wrong, covered, moved = 0, [], 0
    for seed in range(count):
        scene = SitingScene(seed)
        in_error, share = scene.measured(SAMPLES)
        found, verdict = scene.move()
        wrong += in_error + (found.verdict == "pass" != verdict)
        moved += found.verdict == "pass"
        covered.append(share)
    report(f"  {count} scenes: sites and moves that a fresh check does not pass", str(wrong), "0", not wrong)
    report("  passing ground covered, on average", f"{100 * np.mean(covered):.1f} %")
    report("  and at worst", f"{100 * min(covered):.1f} %", "96 %", min(covered) >= 0.96)
    report("  stations moved to a pass", f"{moved} of {count}", "95 %", moved >= 0.95 * count)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        files = write_inputs(Path(scratch), 1)
        error_map(Path(scratch), files, "100 km square", (50_000, 50_000))
        error_map(Path(scratch), files, "the whole route", (1_200_000, 300_000))
    scenes(int(sys.argv[1]) if len(sys.argv) > 1 else SCENES)

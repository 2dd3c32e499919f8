"""The map of summed errors at full size, and sites and moves on seeded scenes against a fresh check."""

from __future__ import annotations

import logging
import sys
import tempfile
import time
from pathlib import Path

import geopandas as gpd
import numpy as np
from radio_scene import Corridor, write_inputs
from shapely.geometry import box
from timing import report, timed_run

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

SCENES, SAMPLES = 100, 450


def error_map(folder: Path, inputs: dict[str, Path], what: str, half_m: tuple[float, float]) -> None:
    from linesite.engine.geodesy.frames import metric_crs, transformer_between
    from linesite.engine.radio.check.route_check import check_routes
    from linesite.engine.radio.siting.sites import NewStation, find_sites

    corridor = Corridor()
    route, towers, crs = corridor.route(), corridor.towers(), metric_crs(*corridor.corners[125])
    middle = np.array(transformer_between(4490, crs).transform(*corridor.corners[125]))
    (west, south), (east, north) = middle - half_m, middle + half_m
    extent = gpd.GeoDataFrame(geometry=[box(west, south, east, north)], crs=crs)
    pixel_m, start = float(np.sqrt(4 * np.prod(half_m) / 1e6)), time.perf_counter()
    errors = find_sites(route, NewStation("sw_df"), extent, towers).error_map(pixel_m)
    errors.write(folder / "error.tif")
    seconds, values = time.perf_counter() - start, errors.patch.values.ravel()
    report(
        f"Error map: {values.size / 1e6:.1f} M pixels, 5,000 towers, {what}",
        f"{seconds:.1f} s",
        "10 s",
        seconds < 10,
    )

    chosen = np.random.default_rng(0).integers(values.size, size=2000)
    points = gpd.points_from_xy(*errors.patch.lattice.centres().reshape(-1, 2)[chosen].T, crs=errors.crs)
    found = check_routes(
        route, gpd.GeoDataFrame({"type": ["sw_df"] * len(chosen)}, geometry=points), towers
    ).findings
    worst = np.abs(values[chosen[found.station_fid.astype(int)]] / found.df_error_deg - 1).max()
    report(f"  its worst difference from the check, at {len(found)} pixels", f"{100 * worst:.2f} %")

    given = {"ROUTE": inputs["ROUTE"], "TOWERS": inputs["TOWERS"], "TYPE": "sw_df", "PIXEL": pixel_m}
    written = {"OUTPUT": folder / "sites.gpkg", "ERROR_MAP": folder / "error.tif"}
    corners = f"{west},{east},{south},{north} [{crs.to_string()}]"
    seconds = timed_run("linesite:radiositing", **given, EXTENT=corners, **written)[0]
    report("  the whole of radiositing, with the sites", f"{seconds:.1f} s")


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
    logging.disable()  # The engine's warnings about the generated scenes.
    with tempfile.TemporaryDirectory() as scratch:
        files = write_inputs(Path(scratch), 1)
        error_map(Path(scratch), files, "100 km square", (50_000, 50_000))
        error_map(Path(scratch), files, "the whole route", (1_200_000, 300_000))
    scenes(int(sys.argv[1]) if len(sys.argv) > 1 else SCENES)

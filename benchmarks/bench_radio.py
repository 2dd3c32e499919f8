"""`radiocheck` beside what a QGIS user does without it, on ten times the data, and following edits."""

from __future__ import annotations

import json
import logging
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median

import geopandas as gpd
import numpy as np
from radio_scene import GEOD, Corridor, write_inputs
from scipy.optimize import minimize_scalar
from shapely.geometry import LineString
from timing import peak_memory_mb, report, timed_run

ZONE = "EPSG:4544"  # The Gauss-Krüger zone in the middle of the route.
RUNS, TURNS, CALLS, EDITS = 3, 7, 21, 50
"""Times that are compared take turns, since a machine's speed drifts."""


def by_hand(inputs: dict[str, Path], folder: Path) -> float:
    """Reproject, join by nearest, and a distance matrix from the direction finders to 1,100 towers."""
    flat = {name: folder / f"flat-{name}.gpkg" for name in inputs}
    joined, finders = folder / "joined.gpkg", folder / "finders.gpkg"
    runs = [
        timed_run("native:reprojectlayer", INPUT=inputs[n], TARGET_CRS=ZONE, OUTPUT=flat[n]) for n in inputs
    ]
    runs += [
        timed_run("native:joinbynearest", INPUT=flat["STATIONS"], INPUT_2=flat["ROUTE"], OUTPUT=joined),
        timed_run(
            "native:extractbyexpression", INPUT=flat["STATIONS"], EXPRESSION="type = 'sw_df'", OUTPUT=finders
        ),
        timed_run(
            "qgis:distancematrix",
            INPUT=finders,
            INPUT_FIELD="name",
            TARGET=flat["TOWERS"],
            TARGET_FIELD="name",
            NEAREST_POINTS=1100,
            OUTPUT=folder / "matrix.gpkg",
        ),
    ]
    return sum(seconds for seconds, _results in runs)


def results_in(folder: Path) -> dict[str, Path]:
    """New files each time, as a first run has."""
    outputs = {name: folder / f"{name.lower()}.gpkg" for name in ("OUTPUT", "CONNECTORS", "CONFLICTS")}
    for file in outputs.values():
        file.unlink(missing_ok=True)
    return outputs


def check(inputs: dict[str, Path], folder: Path) -> float:
    return timed_run("linesite:radiocheck", **inputs, **results_in(folder))[0]


def true_distance_m(corridor: Corridor, lon: float, lat: float) -> float:
    """By minimising along the geodesics on both sides of the nearest corners."""
    corners = corridor.corners
    nearest = int(np.argmin(GEOD.inv(*corners.T, np.full(len(corners), lon), np.full(len(corners), lat))[2]))

    def squared(along_m: float, leg: int) -> float:
        return GEOD.inv(lon, lat, *GEOD.fwd(*corners[leg], corridor.azimuths[leg], along_m)[:2])[2] ** 2

    legs = range(max(nearest - 2, 0), min(nearest + 2, len(corners) - 1))
    return (
        min(minimize_scalar(squared, bounds=(0, 9600), args=(leg,), method="bounded").fun for leg in legs)
        ** 0.5
    )


def worst_error_m(path: Path, column: str) -> float:
    """Among the stations within 2 km of the route."""
    found = gpd.read_file(path, layer=path.stem).to_crs(4490)
    found, corridor = found[found[column] <= 2000], Corridor()
    return max(abs(d - true_distance_m(corridor, p.x, p.y)) for d, p in zip(found[column], found.geometry))


def start_python_algorithms() -> None:
    from qgis.core import QgsApplication

    sys.path.append(str(Path(QgsApplication.pkgDataPath()) / "python/plugins"))
    from processing.core.Processing import Processing

    Processing.initialize()


def median_of(count: int, seconds: Callable[[], float]) -> float:
    return median(seconds() for _run in range(count))


def medians(turns: list[tuple[float, float]]) -> Iterable[float]:
    """Of the first times, of the second, and of their ratio in each turn."""
    return map(median, zip(*((first, second, first / second) for first, second in turns)))


def in_a_process(inputs: dict[str, Path], folder: Path) -> None:
    """The whole `qgis_process` call, against one that only copies the stations."""
    import qgis_process

    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # An installed plugin is compiled once, not at each call.

    def seconds(algorithm: str, **parameters: Path) -> float:
        arguments = [f"{name}={path}" for name, path in parameters.items()]
        command, start = [qgis_process.command(), "run", algorithm, "--", *arguments], time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        return time.perf_counter() - start

    def copy_s() -> float:
        (folder / "copy.gpkg").unlink(missing_ok=True)
        return seconds("native:savefeatures", INPUT=inputs["STATIONS"], OUTPUT=folder / "copy.gpkg")

    turns = [
        (copy_s(), seconds("linesite:radiocheck", **inputs, **results_in(folder))) for _turn in range(CALLS)
    ]
    copy, whole, share = medians(turns)
    report("  the whole qgis_process call", f"{whole:.2f} s")
    report(f"  against copying the stations, {copy:.2f} s", f"{1 / share:.2f}", "1.6", 1 / share <= 1.6)


def following_edits() -> None:
    """The engine's share of the panel's time: each edit moves a random angle point by about 1 km."""
    from linesite.engine.radio.check.live import LiveCheck
    from linesite.engine.radio.settings import RadioSettings

    corridor, times = Corridor(), []
    route, towers, stations = corridor.route(), corridor.towers(), corridor.stations()
    live, corners = LiveCheck(route, stations, towers, RadioSettings(respot=True)), corridor.corners.copy()
    for _edit in range(EDITS):
        corners[corridor.random.integers(len(corners))] += corridor.random.normal(0, 0.01, 2)
        edited, marks = route.set_geometry([LineString(corners)], crs=route.crs), [time.perf_counter()]
        for follow in (live.preview, live.update):
            follow(edited)
            marks.append(time.perf_counter())
        times.append(np.diff(marks))
    preview_ms, update_ms = 1000 * np.median(times, axis=0)
    report("  live check, without QGIS: an edit", f"{update_ms:.0f} ms", "100 ms", update_ms < 100)
    report("  and a preview", f"{preview_ms:.0f} ms", "50 ms", preview_ms < 50)


def ten_and_one(one: dict[str, Path], ten: dict[str, Path], scratch: str) -> Iterable[float]:
    folder = Path(scratch)
    turns = [(check(ten, folder), median_of(RUNS, lambda: check(one, folder))) for _turn in range(TURNS)]
    return medians(turns)


def main(folder: Path) -> None:
    start_python_algorithms()
    inputs = write_inputs(folder, 1)
    turns = [
        (by_hand(inputs, folder), median_of(RUNS, lambda: check(inputs, folder))) for _turn in range(TURNS)
    ]
    baseline_s, seconds, faster = medians(turns)
    report("Radio: 2,400 km, 5,000 towers, 10,000 stations, by hand", f"{baseline_s:.1f} s")
    report("  its worst error within 2 km", f"{worst_error_m(folder / 'joined.gpkg', 'distance'):.1f} m")
    report("  radiocheck", f"{seconds:.2f} s")
    report("  times faster", f"{faster:.1f}", "20", faster >= 20)
    error_m = worst_error_m(folder / "output.gpkg", "distance_m")
    report("  its worst error within 2 km", f"{error_m:.5f} m", "0.05 m", error_m <= 0.05)
    in_a_process(inputs, folder)
    following_edits()

    both = json.dumps([inputs, write_inputs(folder, 10), folder], default=str)
    tenfold_s, _one_s, longer, memory_mb = json.loads(
        subprocess.check_output([sys.executable, __file__, both])
    )
    report("  ten such routes", f"{tenfold_s:.1f} s")
    report("  times as long", f"{longer:.1f}", "12", longer <= 12)
    report("  peak memory of that process", f"{memory_mb:.0f} MB", "1 GB", memory_mb < 1000)


if __name__ == "__main__":
    logging.disable()  # The engine's warnings about the generated scenes.
    if len(sys.argv) > 1:  # In a process of its own, so that the peak memory is the check's.
        print(json.dumps([*ten_and_one(*json.loads(sys.argv[1])), peak_memory_mb()]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            main(Path(scratch))

"""pyorps's route between two places, run in its own environment: ``pyorps_routes.py RASTER X Y X Y WEIGHT``.

It prints the seconds and the vertices as JSON. The limits are 60° and 315 m, in its default neighbourhood.
"""

from __future__ import annotations

import json
import sys
import time

from pyorps.graph.constrained_path_finder import ConstrainedPathFinder

if __name__ == "__main__":
    raster, (*ends, weight) = sys.argv[1], map(float, sys.argv[2:])
    profile = {
        "name": "line",
        "description": "",
        "soft_angle_limit_deg": 0,
        "hard_angle_limit_deg": 60,
        "angle_cost_function": "piecewise",
        "angle_cost_params": {"breakpoints": [0, 1, 180], "costs": [0, weight, weight]},
        "min_span_m": 315,
        "max_span_m": 630,
        "span_bin_size_m": 315,
    }
    start = time.perf_counter()
    finder = ConstrainedPathFinder(
        raster, tuple(ends[:2]), tuple(ends[2:]), profile, search_space_buffer_m=30_000
    )
    line = finder.find_route().path_geometry
    print(json.dumps({"seconds": time.perf_counter() - start, "xy": list(line.coords)}))

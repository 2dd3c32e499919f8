"""Moving a way's angle points to where the land makes it cheapest.

The cost of cells and crossings has no slope to follow. So the graph is searched again and again, over
points scattered ever closer about the best way so far. That also adds angle points, and drops them.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..limits import RerouteLimits
from .graph import Anchors, Graph
from .ground import Ground
from .plane import cross
from .tightening import Way

_AROUND_A_VERTEX, _ALONG_A_LEG = 12, 4
_ROUNDS, _RESHAPING_EVERY = 21, 3
_MOST_VERTICES = 120  # Where angle towers cost nothing, a way would go on gaining them.
_FINEST_M = 2.0


def settled(way: Way, ground: Ground, limits: RerouteLimits, reach_m: float) -> Way:
    """Points first move by about `reach_m`. The result is the same in every run."""
    random = np.random.default_rng(0)
    start, end = Anchors.at(way.points[0], way.headings[0]), Anchors.at(way.points[-1], way.headings[1])
    points = way.points
    finest_m = max(_FINEST_M, ground.surface.cell_m / 6 if ground.surface else 0)
    for count, scatter_m in enumerate(np.geomspace(max(reach_m, finest_m), finest_m, _ROUNDS)):
        reshapes = count % _RESHAPING_EVERY == 0 and len(points) < _MOST_VERTICES
        tried, places = _scattered(points, scatter_m, random, reshapes)
        is_kept = ground.bears_towers(tried) | np.isin(tried, points)
        places = np.concatenate([[0], places[is_kept], [2 * len(points) - 2]])
        apart = places - places[:, None]
        pairs = (apart > 0) & (apart <= (4 if reshapes else 2))
        graph = Graph(start, tried[is_kept], end, ground.leg_costs, limits, pairs)
        if nodes := graph.cheapest_path():
            points = graph.points[nodes]
    return replace(way, points=points)


def _scattered(
    points: np.ndarray, scatter_m: float, random: np.random.Generator, reshapes: bool
) -> tuple[np.ndarray, np.ndarray]:
    """Points in order, and their places along the way: even ones for its vertices, odd ones for its legs."""

    def noise(*shape: int) -> np.ndarray:
        return scatter_m * (random.normal(size=shape) + 1j * random.normal(size=shape))

    inner, legs = points[1:-1, None], np.diff(points)
    moves = noise(len(inner), _AROUND_A_VERTEX)
    # Sliding along one of its legs leaves that leg as it is, past whatever it grazes.
    directions = (legs / np.abs(legs))[:, None]
    moves[:, 0] = 0
    moves[:, 1:3] = 2 * moves[:, 1:3].real * directions[:-1]
    moves[:, 3:5] = 2 * moves[:, 3:5].real * directions[1:]
    tried, places = [(inner + moves).ravel()], [np.arange(2, 2 * len(legs), 2).repeat(_AROUND_A_VERTEX)]
    if reshapes:
        between = points[:-1, None] + legs[:, None] * random.uniform(0.1, 0.9, (len(legs), _ALONG_A_LEG))
        between += noise(*between.shape)
        # Where the legs on either side of a leg would meet, one angle point can do for two.
        skew = cross(legs[:-2], legs[2:])
        reach = cross(legs[1:-1], legs[2:]) / np.where(np.abs(skew) > 1e-6, skew, np.inf)
        between[1:-1, 0] = points[1:-2] + np.clip(reach, -0.9, 3) * legs[:-2]
        tried.append(between.ravel())
        places.append(np.arange(1, 2 * len(legs), 2).repeat(_ALONG_A_LEG))
    order = np.concatenate(places).argsort(kind="stable")
    return np.concatenate(tried)[order], np.concatenate(places)[order]

"""A grid's conductors and rods in a local frame, cut into pieces that each leak evenly."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString
from shapely.geometry.base import BaseGeometry
from shapely.ops import linemerge, unary_union

from ...geodesy.frames import parts
from ...log import InputError
from ...messages import _

MOST_PIECES = 10_000
"""Their equations take 0.8 GB."""
USUAL_PIECES = 3_000
_SHORTEST_M, _LONGEST_SHARE = 0.5, 1 / 16
_SAME_PLACE_M = 0.05
_FINER_AT_THE_EDGE = 4
_EXPOSED = 0.72
"""A run is at the edge if it has under this share of the conductor that inner runs have around them."""


@dataclass(frozen=True)
class Network:
    """`wires` has a start and an end for each level piece, and `rods` an x, a y and a length for each rod."""

    wires: np.ndarray
    depth_m: float
    radius_m: float
    rods: np.ndarray = field(default_factory=lambda: np.empty((0, 3)))
    rod_radius_m: float = 0.01

    @property
    def lengths_m(self) -> np.ndarray:
        return _lengths(self.wires)


def require_room(pieces: float) -> None:
    if pieces > MOST_PIECES:
        raise InputError(
            _(
                "The grid is too large to model: about {pieces:,.0f} pieces of conductor would need "
                "{memory:,.1f} GB of memory, and the limit is {limit:,} pieces. "
                "Give a larger mesh size, or leave out inner conductors and rods.",
                pieces=pieces,
                memory=8 * pieces**2 / 1e9,
                limit=MOST_PIECES,
            )
        )


def meshed(outline: BaseGeometry, mesh_m: float) -> list[LineString]:
    """The outline, filled along its sides with equal meshes of about a size: rather larger than smaller."""
    require_room(2 * outline.area / mesh_m**2)
    corner, first, _opposite, last = np.array(outline.minimum_rotated_rectangle.exterior.coords)[:4]
    lines = parts(outline.boundary, "LineString")
    for along, across in ((first - corner, last - corner), (last - corner, first - corner)):
        meshes = max(math.floor(math.hypot(*along) / mesh_m + 0.1), 1)
        for start in corner + np.arange(1, meshes)[:, None] / meshes * along:
            line = LineString([start - 0.01 * across, start + 1.01 * across])
            lines += parts(line.intersection(outline), "LineString")
    return lines


def runs_between_junctions(lines: list[LineString]) -> np.ndarray:
    """Straight runs, each from a junction or bend to the next. What was drawn twice counts once."""
    whole = MultiLineString(lines)
    require_room(whole.length**2 / (8 * max(whole.convex_hull.area, whole.length)))
    noded = unary_union(whole.simplify(_SAME_PLACE_M / 5))
    merged = linemerge(noded) if noded.geom_type == "MultiLineString" else noded
    vertices = [np.array(line.simplify(_SAME_PLACE_M / 2).coords) for line in parts(merged, "LineString")]
    runs = np.concatenate([np.empty((0, 2, 2)), *(np.stack([xy[:-1], xy[1:]], axis=1) for xy in vertices)])
    runs = runs[_lengths(runs) > 2 * _SAME_PLACE_M]
    require_room(len(runs) / 2)
    return _without_doubles(runs) if len(runs) else runs


def cut(runs: np.ndarray, budget: int = USUAL_PIECES) -> np.ndarray:
    """About a number of pieces, and at least one a run. They are shorter at the edge, where most leaks."""
    lengths_m, middles = _lengths(runs), runs.mean(axis=1)
    size_m = math.hypot(*np.ptp(runs.reshape(-1, 2), axis=0))
    around = cKDTree(middles).query_ball_point(middles, 2.2 * np.median(lengths_m))
    nearby_m = np.array([lengths_m[near].sum() for near in around])
    is_exposed = nearby_m < _EXPOSED * np.percentile(nearby_m, 75)
    weights = lengths_m * np.where(is_exposed, _FINER_AT_THE_EDGE, 1)
    wanted = np.maximum(np.floor(weights * budget / weights.sum()), is_exposed * _FINER_AT_THE_EDGE)
    counts = np.minimum(wanted, lengths_m // _SHORTEST_M)
    counts = np.maximum(counts, np.ceil(lengths_m / max(_LONGEST_SHARE * size_m, _SHORTEST_M))).astype(int)
    require_room(counts.sum())
    points = [np.linspace(*run, count + 1) for run, count in zip(runs, counts)]
    return np.concatenate([np.stack([xy[:-1], xy[1:]], axis=1) for xy in points])


def _lengths(wires: np.ndarray) -> np.ndarray:
    return np.hypot(*(wires[:, 1] - wires[:, 0]).T)


def _without_doubles(runs: np.ndarray) -> np.ndarray:
    """Longest first, each run less the stretches along which a longer one already lies."""
    runs = runs[np.argsort(-_lengths(runs), kind="stable")]
    lengths_m, middles = _lengths(runs), runs.mean(axis=1)
    directions = (runs[:, 1] - runs[:, 0]) / lengths_m[:, None]
    spans = np.column_stack([np.zeros(len(runs)), lengths_m])
    for at, near in enumerate(cKDTree(middles).query_ball_point(middles, lengths_m)):
        shorter = np.array([other for other in near if other > at], dtype=int)
        across = (runs[shorter] - middles[at]) @ (directions[at, ::-1] * (1, -1))
        for other in shorter[(abs(across) < _SAME_PLACE_M).all(axis=1)]:
            first, last = np.sort((runs[at] - runs[other, 0]) @ directions[other])
            if first < spans[other, 0] + _SAME_PLACE_M:
                spans[other, 0] = max(spans[other, 0], last)
            else:
                spans[other, 1] = min(spans[other, 1], first)
    trimmed = runs[:, :1] + spans[..., None] * directions[:, None]
    return trimmed[spans[:, 1] - spans[:, 0] > 2 * _SAME_PLACE_M]

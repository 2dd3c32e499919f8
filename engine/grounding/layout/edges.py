"""Distances to and from the edges of many sites at once. Each row of the arguments has its own site."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from .ray_casting import gaps_m, last_at_gap
from .sites import Site

_MOST_PAIRS = 200_000  # Of a row and a segment, in memory at once.


def beyond_edges(sites: Sequence[Site], azimuth_deg: np.ndarray, gap_m: np.ndarray) -> np.ndarray:
    """`Site.beyond_edge` for each row."""
    found = gap_m + [site.radius_m for site in sites]
    for rows, edges in _alike(sites):
        found[rows] = last_at_gap(azimuth_deg[rows], gap_m[rows], edges)
    return found


def edge_distances(sites: Sequence[Site], xy: np.ndarray) -> np.ndarray:
    """`Site.edge_distances` for each row."""
    found = np.maximum(np.hypot(*xy.T) - [site.radius_m for site in sites], 0.0)
    for rows, edges in _alike(sites):
        found[rows] = gaps_m(xy[rows, None], edges).min(axis=1)
    return found


def _alike(sites: Sequence[Site]) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Batches of rows whose drawn edges have as many segments, with those edges stacked."""
    sizes = np.array([0 if site.edge is None else len(site.edge) for site in sites], dtype=int)
    for size in np.unique(sizes[sizes > 0]).tolist():
        alike, most = np.flatnonzero(sizes == size), max(_MOST_PAIRS // size, 1)
        for start in range(0, len(alike), most):
            rows = alike[start : start + most]
            yield rows, np.array([sites[row].edge for row in rows.tolist()])

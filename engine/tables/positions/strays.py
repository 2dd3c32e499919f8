"""Spotting a position that is probably a typing mistake."""

from __future__ import annotations

import numpy as np

from ...geodesy.ellipsoid import earth_centred
from ...geodesy.neighbours import have_company
from ...messages import _, listing
from ..account import Effect
from ..table import Table

_TIMES_THE_USUAL = 10


def warn_of_strays(table: Table, positions: np.ndarray, plausible_m: float) -> None:
    """Warn of rows further from the rest than `plausible_m`, and than ten times what is usual among them.

    In a long table the third neighbour counts, so that a few rows with the same mistake are found too.
    """
    placed = np.flatnonzero(np.isfinite(positions).all(axis=1))
    distinct, which = np.unique(positions[placed, 0] + 1j * positions[placed, 1], return_inverse=True)
    points = earth_centred(np.column_stack([distinct.real, distinct.imag]))
    neighbour = 1 if len(points) < 20 else 3
    if len(points) < 3 or have_company(points, neighbour, plausible_m):
        return
    from scipy.spatial import cKDTree  # Slow to load, and seldom needed.

    tree = cKDTree(points, balanced_tree=False, compact_nodes=False)
    apart_m = tree.query(points, k=[neighbour + 1])[0].ravel()
    limit_m = max(plausible_m, _TIMES_THE_USUAL * np.median(apart_m))
    apart_m = apart_m[which.ravel()]
    if (far := apart_m > limit_m).any():
        names = table.text("name")
        message = _(
            "{table}: these rows lie far from the rest. Check their coordinates: {rows}.",
            table=table.name,
            rows=listing(
                f"{table.rows[at]} ({names[at] or '?'}, {m / 1000:.0f} km)"
                for at, m in zip(placed[far], apart_m[far])
            ),
        )
        table.enter(Effect.ASSUMED, message, placed[far].tolist())

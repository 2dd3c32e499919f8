"""What a line costs over the land, and what it passes over."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from ....geodesy.ellipsoid import densify
from ....geodesy.local import LocalFrame
from ....geodesy.path import Path
from ..search.plane import outline_around, to_complex
from .reading import Land

_PIECE_CELLS, _AREA_PIECE_M, _ROOM_M = 250, 8000.0, 200.0
_SAMPLES_A_CELL = 8
_MOST_LEVELS = 12  # A cost raster with no more values than this is one of kinds of land.


@dataclass
class Tally:
    """`cost_m` is without the angle towers. `kinds_m` has the length in each kind of land; None is open."""

    cost_m: float = 0.0
    closed_m: float = 0.0
    kinds_m: Counter[str | float | None] = field(default_factory=Counter)
    crossed: Counter[str] = field(default_factory=Counter)


def tally(land: Land, path: Path) -> Tally:
    """It is taken piece by piece, each in a narrow window, from the rasters' own cells."""
    found, piece_m = Tally(), min(_PIECE_CELLS * land.cell_m, 30_000) if land.cell_m else _AREA_PIECE_M
    for section in path.sections:
        positions = densify(section, piece_m) if land.has_surface or land.crossings else section
        pieces = Path([positions])
        cuts = np.unique(
            [*np.searchsorted(pieces.chainages, np.arange(0, pieces.length_m, piece_m)), len(positions) - 1]
        )
        for first, last in zip(cuts, cuts[1:]):
            _add(found, land, positions[first : last + 1])
    if sum(isinstance(kind, float) for kind in found.kinds_m) > _MOST_LEVELS:
        found.kinds_m.clear()
    return found


def _add(found: Tally, land: Land, positions: np.ndarray) -> None:
    frame = LocalFrame(positions[len(positions) // 2])
    points = to_complex(frame.to_xy(positions))
    legs = np.diff(points)
    if tracks := land.crossings.around(frame, float(np.abs(points).max()) + _ROOM_M):
        _legs, edges, _angles_deg = tracks.crossed(points[:-1], points[1:])
        found.cost_m += float(tracks.costs_m[edges].sum())
        found.crossed.update(tracks.names[edges].tolist())
    if not land.has_surface:
        found.cost_m += float(np.abs(legs).sum())
        return
    outline = outline_around(points, max(_ROOM_M, 3 * (land.cell_m or 0)))
    surface, kinds, names = land.surface_on(land.cells(frame, outline), outline)
    costs_m = surface.along(points, np.arange(len(legs)), np.arange(1, len(points)))
    for start, leg, cost_m in zip(points, legs, costs_m.tolist()):
        count = int(abs(leg) / surface.cell_m * _SAMPLES_A_CELL) + 1
        samples, step_m = start + leg * (np.arange(count) + 0.5) / count, abs(leg) / count
        costs = surface.at(samples)
        found.cost_m += cost_m if np.isfinite(cost_m) else float(np.nansum(costs)) * step_m
        found.closed_m += int(np.isnan(costs).sum()) * step_m
        if land.has_classes:
            met = [names[kind] if kind >= 0 else None for kind in surface.pick(kinds, samples).tolist()]
        else:
            met = costs[np.isfinite(costs)].round(3).tolist() if land.dem is None else []
        found.kinds_m.update({kind: number * step_m for kind, number in Counter(met).items()})

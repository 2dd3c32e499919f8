"""Which towers have room for their numbers at a given scale."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from scipy.spatial import cKDTree

from ...geodesy.ellipsoid import earth_centred

_ROOMS_M = (3200.0, 1600.0, 1100.0, 800.0, 560.0, 400.0, 280.0, 140.0, 70.0, 35.0)
_NUMBER = re.compile(r"(\d{1,9})\D*$")


def room_m(positions: np.ndarray, names: Sequence[str | None]) -> np.ndarray:
    """For each tower, a distance within which no tower with as much room stands. Round numbers get most.

    >>> row = np.column_stack([np.arange(7) * 0.004, np.zeros(7)])  # 445 m apart.
    >>> room_m(row, [f"N{number}" for number in range(7, 14)]).tolist()
    [1100.0, 400.0, 400.0, 3200.0, 400.0, 400.0, 1100.0]
    """
    rooms = np.zeros(len(positions))
    if not len(positions):
        return rooms
    tree = cKDTree(earth_centred(positions))
    ranked = sorted(range(len(rooms)), key=lambda tower: -_roundness(names[tower]))
    for room in _ROOMS_M:
        crowded = np.zeros(len(rooms), bool)
        for tower in sorted(ranked, key=lambda tower: not rooms[tower]):
            if rooms[tower] or not crowded[tower]:
                rooms[tower] = rooms[tower] or room
                crowded[tree.query_ball_point(tree.data[tower], room)] = True
        if rooms.all():
            break
    return rooms


def _roundness(name: str | None) -> int:
    number = _NUMBER.search(name or "")
    return next(step for step in (10, 5, 2, 1) if int(number[1]) % step == 0) if number else 0

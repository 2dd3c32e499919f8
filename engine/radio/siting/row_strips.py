"""The ground inside the distance of eq. 4.1.2, which changes along a line with its towers."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geodesy.ellipsoid import densify, step
from ...geodesy.footprint import Footprint, Stretch
from ...geodesy.path import Path
from ...geodesy.wkb import polygon_of
from ..check.scene import Scene
from ..check.tower_row import row_at, row_limits_m
from ..standard.reradiation import TOP_HEIGHT_M

_OVERLAP_M = 5.0  # The check rounds the chainage at which the row changes, and strips must leave no seam.
_FAN_STEP_DEG = 1.0


def strips(scene: Scene, index: int, stretch: Stretch, grown_m: float) -> Iterator[tuple[BaseGeometry, bool]]:
    """Shapes that cover that ground beside a stretch, and whether a pass by calculation is open there."""
    towers, path = scene.tower_list.towers, scene.lines[index].path
    limits_m = row_limits_m(towers, index)
    limits_m = np.union1d(limits_m[(limits_m > stretch[0]) & (limits_m < stretch[1])], stretch).tolist()

    def asked(limits: Stretch) -> tuple[float, bool] | None:
        row = row_at(towers, index, sum(limits) / 2, scene.settings)
        return (
            (row.distance_m, row.is_whole and not row.is_equal)
            if row and row.height_m <= TOP_HEIGHT_M
            else None
        )

    for asks, run in groupby(zip(limits_m, limits_m[1:]), asked):
        if asks:
            alike = list(run)
            for drawn in path.stretch(alike[0][0] - _OVERLAP_M, alike[-1][1] + _OVERLAP_M):
                for shape in _abeam(drawn, asks[0] + grown_m, path):
                    yield shape, asks[1]


def _abeam(drawn: np.ndarray, distance_m: float, path: Path) -> Iterator[BaseGeometry]:
    """The places within a distance whose nearest point of the line could be on this part of it."""
    part = Path([drawn])
    arriving = np.append(part.azimuths[1:] - part.deflections_deg, part.at(part.length_m)[1])
    for start, end, leaving_deg, arriving_deg in zip(part.starts, part.ends, part.azimuths, arriving):
        start, end = step(start, leaving_deg, -0.5), step(end, arriving_deg, 0.5)
        bearings = [
            leaving_deg - 90,
            arriving_deg - 90,
            arriving_deg + 90,
            leaving_deg + 90,
            leaving_deg - 90,
        ]
        yield polygon_of(densify(step([start, end, end, start, start], bearings, distance_m)))
    for corner, arriving_deg, turn_deg in zip(part.ends, arriving, part.deflections_deg):
        if abs(turn_deg) > 1e-3:
            outwards = (
                np.linspace(0, turn_deg, 2 + int(abs(turn_deg) / _FAN_STEP_DEG)) - np.sign(turn_deg) * 90
            )
            arc = step(corner, arriving_deg + outwards, distance_m / np.cos(np.radians(_FAN_STEP_DEG / 2)))
            yield polygon_of(densify(np.vstack([corner, arc, corner])))
    ends = np.array([tip for section in path.sections for tip in section[[0, -1]]])
    for tip in drawn[[0, -1]]:
        if np.isclose(ends, tip, rtol=0, atol=1e-7).all(axis=1).any():
            yield Footprint(tip).zone(distance_m)

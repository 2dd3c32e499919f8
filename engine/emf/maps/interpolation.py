"""From readings to a surface that never leaves their range.

Fields fall off by powers of the distance, so it is their logarithm that is interpolated.
"""

from __future__ import annotations

import math
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.interpolate import LinearNDInterpolator, PchipInterpolator
from scipy.ndimage import map_coordinates
from scipy.spatial import Delaunay, QhullError, cKDTree

WIDEST_GAP_ACROSS_M = 25.0
"""A hole in a transect that is wider than this is not bridged."""
_TABLE_STEP_ALONG_M, _TABLE_STEP_ACROSS_M, _MOST_TABLE_STEPS = 1.0, 0.1, 2000
_FOLDS = 10


class Transect(NamedTuple):
    """Offsets are distinct and in order. `logs` are the logarithms of the readings."""

    along_m: float
    offsets_m: np.ndarray
    logs: np.ndarray


def _bridged(knots: np.ndarray, values: np.ndarray, at: np.ndarray, widest_gap: float) -> np.ndarray:
    """Shape-preserving cubics through each run of knots with no wider gap; NaN elsewhere."""
    result = np.full((len(at), *values.shape[1:]), np.nan)
    for run in np.split(np.arange(len(knots)), np.flatnonzero(np.diff(knots) > widest_gap + 0.01) + 1):
        if len(run) > 1:
            inside = (at >= knots[run[0]] - 1e-6) & (at <= knots[run[-1]] + 1e-6)
            within = np.clip(at[inside], knots[run[0]], knots[run[-1]])
            result[inside] = PchipInterpolator(knots[run], values[run])(within)
    return result


def _profiles(transects: list[Transect], offsets_m: np.ndarray) -> np.ndarray:
    return np.array([_bridged(t.offsets_m, t.logs, offsets_m, WIDEST_GAP_ACROSS_M) for t in transects])


def _between(
    transects: list[Transect], along_m: np.ndarray, offsets_m: np.ndarray, max_gap_m: float
) -> np.ndarray:
    """First across each transect, then along the line between those that reach each offset."""
    stations, profiles = (
        np.array([transect.along_m for transect in transects]),
        _profiles(transects, offsets_m),
    )
    table = np.full((len(along_m), len(offsets_m)), np.nan)
    patterns, pattern_of = np.unique(np.isfinite(profiles).T, axis=0, return_inverse=True)
    for number, reaching in enumerate(patterns):
        columns = pattern_of.ravel() == number
        table[:, columns] = _bridged(stations[reaching], profiles[reaching][:, columns], along_m, max_gap_m)
    return table


def _axis(low: float, high: float, step: float) -> np.ndarray:
    return np.linspace(low, high, min(math.ceil((high - low) / step), _MOST_TABLE_STEPS) + 1)


class TransectSurface:
    """The field between transects, in along-line and across-line coordinates.

    Where a transect has no neighbour, it stands for a strip of `strip_width_m`.
    """

    def __init__(self, transects: list[Transect], strip_width_m: float, max_gap_m: float) -> None:
        self.transects = sorted(transects, key=lambda transect: transect.along_m)
        self._stations = np.array([transect.along_m for transect in self.transects])
        self._half_width_m = strip_width_m / 2
        measured_m = np.concatenate([transect.offsets_m for transect in transects])
        self.along_m = self._stations[0] - self._half_width_m, self._stations[-1] + self._half_width_m
        self.offset_m = measured_m.min(), measured_m.max()
        self._offsets = _axis(*self.offset_m, _TABLE_STEP_ACROSS_M)
        self._alongs = np.union1d(
            _axis(self._stations[0], self._stations[-1], _TABLE_STEP_ALONG_M), self._stations
        )
        self._profiles = _profiles(self.transects, self._offsets)
        self._table = _between(self.transects, self._alongs, self._offsets, max_gap_m)

    def __call__(self, along_m: np.ndarray, offset_m: np.ndarray) -> np.ndarray:
        def index(at: np.ndarray, axis: np.ndarray) -> np.ndarray:
            return np.interp(at, axis, np.arange(len(axis)), left=-1, right=-1)

        column = index(offset_m, self._offsets)
        logs = map_coordinates(self._table, [index(along_m, self._alongs), column], order=1, cval=np.nan)
        nearest = np.searchsorted((self._stations[:-1] + self._stations[1:]) / 2, along_m)
        strip = np.isnan(logs) & (np.abs(along_m - self._stations[nearest]) <= self._half_width_m)
        for number in np.unique(nearest[strip]):
            own = strip & (nearest == number)
            logs[own] = np.interp(offset_m[own], self._offsets, self._profiles[number], np.nan, np.nan)
        return logs

    def held_out(self) -> np.ndarray:
        """Pairs of a reading and its prediction without it.

        Each inner transect is predicted from the others. With fewer than three, every other point is.
        """
        pairs = []
        for number, (along_m, offsets_m, logs) in enumerate(self.transects):
            if len(self.transects) < 3:
                for held in (np.arange(len(logs)) % 2 == parity for parity in (0, 1)):
                    predicted = _bridged(offsets_m[~held], logs[~held], offsets_m[held], np.inf)
                    pairs.append(np.column_stack([logs[held], predicted]))
            else:
                others = self.transects[:number] + self.transects[number + 1 :]
                predicted = _between(others, np.array([along_m]), offsets_m, np.inf)[0]
                pairs.append(np.column_stack([logs, predicted]))
        return np.vstack(pairs)


class ScatteredSurface:
    """Linear on Delaunay triangles, without those that span a hole in the survey.

    Readings in single file stand for a strip of `strip_width_m`, and a lone one for a disc as wide.
    No triangle is drawn between three `outline` points, which lie around a place that was not entered.
    Without `joined`, every reading is a lone one.
    """

    def __init__(
        self, xy: np.ndarray, logs: np.ndarray, outline: np.ndarray, strip_width_m: float, joined: bool = True
    ) -> None:
        self._xy, self._logs, self._half_width_m = xy, logs, strip_width_m / 2
        self._joined = joined and len(xy) > 1
        self._mesh, samples = None, np.column_stack([xy, logs])
        if self._joined:
            distances, neighbours = cKDTree(xy).query(xy, min(4, len(xy)))
            self.reach_m = 2 * float(np.percentile(distances[:, -1], 75))
            samples = np.vstack([samples, *self._links(samples, neighbours[:, 1:3])])
            with suppress(QhullError):  # The points are in one straight line.
                self._mesh = Delaunay(xy)
        if self._mesh is not None:
            corners = self._mesh.simplices
            self._drawn = (_circumradius(xy[corners]) <= self.reach_m) & ~outline[corners].all(axis=1)
        self._samples, self._sample_logs = cKDTree(samples[:, :2]), samples[:, 2]

    def _links(self, points: np.ndarray, neighbours: np.ndarray) -> list[np.ndarray]:
        """Samples from each point to its nearest neighbour, and to the next if that lies another way."""
        links = []
        for point, near in zip(points, points[neighbours]):
            for other in near:
                length_m = math.dist(point[:2], other[:2])
                is_first = (other == near[0]).all()
                if length_m <= self.reach_m and (is_first or math.dist(near[0, :2], other[:2]) > length_m):
                    count = min(math.ceil(10 * length_m / self._half_width_m), 200)
                    links.append(np.linspace(point, other, count + 1))
        return links

    def __call__(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        places = np.column_stack([x.ravel(), y.ravel()])
        logs = np.full(len(places), np.nan)
        if self._mesh is not None:
            triangle = self._mesh.find_simplex(places)
            inside = (triangle >= 0) & self._drawn[triangle]
            logs[inside] = LinearNDInterpolator(self._mesh, self._logs)(places[inside])
        rest = np.flatnonzero(np.isnan(logs))
        distance_m, sample = self._samples.query(places[rest], distance_upper_bound=self._half_width_m)
        near = np.isfinite(distance_m)
        logs[rest[near]] = self._sample_logs[sample[near]]
        return logs.reshape(x.shape)

    def held_out(self) -> np.ndarray:
        """Pairs of a reading and its prediction without it, from ten folds."""
        predicted = np.full(len(self._logs), np.nan)
        for fold in range(min(_FOLDS, len(predicted)) if self._joined else 0):
            held = np.arange(len(predicted)) % _FOLDS == fold
            with suppress(QhullError):
                predicted[held] = LinearNDInterpolator(self._xy[~held], self._logs[~held])(self._xy[held])
        return np.column_stack([self._logs, predicted])


def _circumradius(triangles: np.ndarray) -> np.ndarray:
    sides = triangles - np.roll(triangles, 1, axis=1)
    twice_area = np.abs(sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0])
    return np.linalg.norm(sides, axis=2).prod(axis=1) / np.maximum(2 * twice_area, 1e-12)

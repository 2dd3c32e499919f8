"""The potential that one ampere raises in layered soil, by distance, between given depths."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from .layers import Soil, hankel_rule

_NEAREST_M, _FURTHEST_M, _DISTANCES = 1e-3, 1e6, 600
_LOG_STEP = math.log(_FURTHEST_M / _NEAREST_M) / (_DISTANCES - 1)
_R_M = np.geomspace(_NEAREST_M, _FURTHEST_M, _DISTANCES)


class Potentials:
    """Tables of volts per ampere, from each source to each depth.

    A source is a top and a bottom depth: a point if they are equal, and else an upright line that leaks
    evenly.
    """

    def __init__(self, soil: Soil, depths_m: Sequence[float], sources: Sequence[tuple[float, float]]) -> None:
        levels_m = np.unique([0, *soil.interfaces_m, *depths_m, *np.ravel(sources)])
        wavenumbers, weights = _rule()
        phases = np.outer(np.diff(levels_m), wavenumbers)
        at_levels = _spectra(1 / soil.rho_at(levels_m), phases, np.searchsorted(levels_m, depths_m))
        # By reciprocity, a line raises at a point the mean of what the point raises along the line.
        along = (at_levels[:, 1:] + at_levels[:, :-1]) * np.tanh(phases / 2) / wavenumbers
        spectra = [
            at_levels[:, top]
            if top == end
            else along[:, top:end].sum(axis=1) / (levels_m[end] - levels_m[top])
            for top, end in np.searchsorted(levels_m, sources)
        ]
        times_r = (np.stack(spectra, axis=1) @ weights.T).real * _R_M / (2 * math.pi)
        self._times_r, self._sources = times_r.ravel(), len(sources)

    def at(self, r_m: np.ndarray, depth: np.ndarray | int, source: np.ndarray | int) -> np.ndarray:
        """`depth` and `source` are positions in the lists that the tables were made for."""
        r_m = np.maximum(r_m, _NEAREST_M)
        place = np.minimum(np.log(r_m / _NEAREST_M) / _LOG_STEP, _DISTANCES - 1.001)
        whole = place.astype(np.intp)
        index = whole + (depth * self._sources + source) * _DISTANCES
        lower = self._times_r[index]
        return (lower + (place - whole) * (self._times_r[index + 1] - lower)) / r_m


@cache
def _rule() -> tuple[np.ndarray, np.ndarray]:
    return hankel_rule(_R_M)


def _spectra(conductivities: np.ndarray, phases: np.ndarray, fed: np.ndarray) -> np.ndarray:
    """The transformed potential at every level, for a point source at each of the levels `fed`.

    For one wavenumber the soil is a ladder of transmission lines, open at the top.
    """
    tanh, decay = np.tanh(phases), np.exp(-phases)
    down, up = np.zeros((2, len(conductivities), phases.shape[1]), dtype=complex)
    down[-1] = conductivities[-1]
    for level, own in enumerate(conductivities[:-1]):
        up[level + 1] = (up[level] + own * tanh[level]) / (1 + up[level] * tanh[level] / own)
    for level, own in reversed(list(enumerate(conductivities[:-1]))):
        down[level] = (down[level + 1] + own * tanh[level]) / (1 + down[level + 1] * tanh[level] / own)
    sech, each = 2 * decay / (1 + decay**2), conductivities[:-1, None]
    downwards, upwards = sech / (1 + tanh * down[1:] / each), sech / (1 + tanh * up[:-1] / each)
    ones = np.ones((1, phases.shape[1]))
    return np.array(
        [
            np.concatenate([upwards[:at][::-1].cumprod(axis=0)[::-1], ones, downwards[at:].cumprod(axis=0)])
            / (up[at] + down[at])
            for at in fed
        ]
    )

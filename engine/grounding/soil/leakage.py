"""How a current leaves a grid that is all at one potential, and the potentials that it raises."""

from __future__ import annotations

import math

import numpy as np
from scipy.linalg import lu_factor, lu_solve

from ...log import DEFAULT_LOG, Log
from .layers import Soil
from .network import Network, require_room
from .potentials import Potentials

_NEAR_LENGTHS = 5
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(10)
_PAIRS_AT_ONCE = 200_000
_ROD_PIECES, _SHORTEST_ROD_PIECE_M = 6, 0.25
_SURFACE, _WIRES = 0, 1


class Leakage:
    """The currents that give the middle of every piece the same potential, for one ampere in all.

    Pieces are the wires, and then the rods' pieces. `sources` is 0 for a wire, and counts the rods' pieces
    from the top.
    """

    def __init__(self, network: Network, soil: Soil, log: Log = DEFAULT_LOG) -> None:
        self.network, wires = network, network.wires
        cuts_m = _rod_cuts(network, soil)
        counts = abs(cuts_m[:, None] - network.depth_m - network.rods[:, 2]).argmin(axis=0)
        self.xy = np.concatenate([wires.mean(axis=1), network.rods[:, :2].repeat(counts, axis=0)])
        self.sources = np.concatenate(
            [np.zeros(len(wires), int), *(np.arange(count) + 1 for count in counts)]
        )
        require_room(len(self.xy))
        self._depths_m = np.array([0, network.depth_m, *(cuts_m[1:] + cuts_m[:-1]) / 2])
        spans = [(network.depth_m, network.depth_m), *zip(cuts_m, cuts_m[1:]), (0, 0)]
        self._potentials = Potentials(soil, self._depths_m.tolist(), spans)
        self._at_the_surface = len(spans) - 1
        self._radii_m = np.where(self.sources, network.rod_radius_m, network.radius_m)
        self._lengths_m = network.lengths_m
        self._directions = (wires[:, 1] - wires[:, 0]) / self._lengths_m[:, None]

        matrix = np.empty((len(self.xy), len(self.xy)))
        for rows in self._batches(len(self.xy)):
            matrix[rows] = self._coupling(self.xy[rows], self.sources[rows] + _WIRES)
            log.progress(0.6 * rows.start / len(matrix))
        # LAPACK takes the transpose without a copy.
        factors = lu_factor(matrix.T, overwrite_a=True, check_finite=False)
        per_volt = lu_solve(factors, np.ones(len(matrix)), trans=1, check_finite=False)
        self.resistance_ohm = float(1 / per_volt.sum())
        self.shares = per_volt * self.resistance_ohm

    def surface_ohm(self, xy: np.ndarray) -> np.ndarray:
        """The potential of the surface at places of any shape (…, 2), in volts per ampere."""
        flat = np.reshape(xy, (-1, 2))
        potentials = np.empty(len(flat))
        for rows in self._batches(len(flat)):
            potentials[rows] = self._coupling(flat[rows], np.full(len(flat[rows]), _SURFACE)) @ self.shares
        return potentials.reshape(np.shape(xy)[:-1])

    def surface_near_ohm(self, r_m: np.ndarray, source: int) -> np.ndarray:
        """The potential of the surface at distances from one point of a wire, or from one piece of a rod."""
        return self._potentials.at(r_m, _SURFACE, source)

    def surface_to_surface_ohm(self, r_m: np.ndarray) -> np.ndarray:
        return self._potentials.at(r_m, _SURFACE, self._at_the_surface)

    def _batches(self, count: int) -> list[slice]:
        size = max(_PAIRS_AT_ONCE // len(self.xy), 1)
        return [slice(start, start + size) for start in range(0, count, size)]

    def _coupling(self, xy: np.ndarray, depths: np.ndarray) -> np.ndarray:
        """The volts at each place for an ampere from each piece. From afar, a wire is a point."""
        east, north = xy[:, :1] - self.xy[:, 0], xy[:, 1:] - self.xy[:, 1]
        r_m = np.sqrt(east**2 + north**2 + self._radii_m**2)
        volts = self._potentials.at(r_m, depths[:, None], self.sources)
        places, wires = np.nonzero(r_m[:, : len(self._lengths_m)] < _NEAR_LENGTHS * self._lengths_m)
        offsets = np.column_stack([east[places, wires], north[places, wires]])
        volts[places, wires] = self._along_wires(offsets, depths[places], wires)
        return volts

    def _along_wires(self, offsets: np.ndarray, depths: np.ndarray, wires: np.ndarray) -> np.ndarray:
        """Gauss's rule in u, where gap × sinh u runs along the wire. That flattens the peak of 1/r."""
        directions, lengths_m = self._directions[wires], self._lengths_m[wires]
        along_m = (offsets * directions).sum(axis=1)
        aside_m = np.hypot((offsets * directions[:, ::-1]) @ (1, -1), self.network.radius_m)
        gap_m = np.hypot(aside_m, self._depths_m[depths] - self.network.depth_m)
        first, last = (np.arcsinh((along_m + end * lengths_m) / gap_m) for end in (-0.5, 0.5))
        half = (last - first) / 2
        t_m = gap_m * np.sinh(first + half * (1 + _NODES[:, None]))
        volts = self._potentials.at(np.sqrt(t_m**2 + aside_m**2), depths, 0)
        return _WEIGHTS @ (volts * np.sqrt(t_m**2 + gap_m**2)) * half / lengths_m


def _rod_cuts(network: Network, soil: Soil) -> np.ndarray:
    """The depths at which all rods are cut: their tips, the interfaces, and enough between."""
    tips_m = network.depth_m + np.unique(network.rods[:, 2])
    cuts_m = [network.depth_m]
    for depth_m in np.union1d(tips_m, soil.interfaces_m[soil.interfaces_m < tips_m.max(initial=0)]):
        gap_m, length_m = depth_m - cuts_m[-1], depth_m - network.depth_m
        if gap_m >= max(_SHORTEST_ROD_PIECE_M, length_m / 20):
            shortest_rod_m = tips_m[tips_m >= depth_m][0] - network.depth_m
            pieces = min(math.ceil(_ROD_PIECES * gap_m / shortest_rod_m), gap_m // _SHORTEST_ROD_PIECE_M)
            cuts_m += np.linspace(cuts_m[-1], depth_m, int(pieces) + 1)[1:].tolist()
    return np.array(cuts_m)

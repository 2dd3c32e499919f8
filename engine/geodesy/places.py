"""Many positions, held so that all their distances from one place come quickly."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .ellipsoid import earth_centred

_MEAN_RADIUS_M = 6_371_000.0


def chord_m(arc_m: np.ndarray) -> np.ndarray:
    """The chord under a distance along the ground, as exact as `Places.squared_arcs`."""
    return 2 * _MEAN_RADIUS_M * np.sin(arc_m / (2 * _MEAN_RADIUS_M))


class Places(NamedTuple):
    """`xyz` has a row for each earth-centred axis, and `squares` are those of the points' radii."""

    positions: np.ndarray
    xyz: np.ndarray
    squares: np.ndarray

    @classmethod
    def at(cls, positions: ArrayLike) -> Places:
        positions = np.asarray(positions, dtype=float).reshape(-1, 2)
        xyz = np.ascontiguousarray(earth_centred(positions).T)
        return cls(positions, xyz, np.einsum("ij,ij->j", xyz, xyz))

    def only(self, indices: np.ndarray) -> Places:
        return Places(
            self.positions.take(indices, axis=0), self.xyz.take(indices, axis=1), self.squares.take(indices)
        )

    def squared_arcs(self, start: np.ndarray) -> np.ndarray:
        """From an earth-centred point. Within 0.02 m from 1 m to 100 km, and 2 in 100,000 at 1,000 km.

        >>> round(float(np.sqrt(Places.at([1, 0]).squared_arcs(earth_centred([0, 0]))[0])), 1)
        111319.5
        """
        squares = self._squared_chords(start)
        return squared_arcs(np.abs(squares, out=squares))

    def within(self, start: np.ndarray, chord_m: float) -> np.ndarray:
        """The indices of those so near an earth-centred point."""
        return (self._squared_chords(start) <= chord_m**2).nonzero()[0]

    def arcs_from_each_m(self, starts: np.ndarray) -> np.ndarray:
        """The arcs from several points near one another, with a row for each."""
        ends, starts = self.xyz - starts[0, :, None], starts - starts[0]
        squares = -2 * starts @ ends
        squares += np.einsum("ij,ij->j", ends, ends)
        squares += np.einsum("ij,ij->i", starts, starts)[:, None]
        return np.sqrt(squared_arcs(np.abs(squares, out=squares)))

    def _squared_chords(self, start: np.ndarray) -> np.ndarray:
        squares = np.einsum("i,ij->j", -2 * start, self.xyz)
        squares += self.squares
        squares += start @ start
        return squares


def squared_arcs(squares: np.ndarray) -> np.ndarray:
    """The square of a circle's arc is a series in the square of its chord. In place, for speed."""
    arcs = squares * (1 / (90 * _MEAN_RADIUS_M**4))
    arcs += 1 / (12 * _MEAN_RADIUS_M**2)
    arcs *= squares
    arcs += 1
    arcs *= squares
    return arcs

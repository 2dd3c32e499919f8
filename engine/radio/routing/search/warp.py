"""A smooth map from one plane to another, such as from a local frame to a raster's cells."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.polynomial import polynomial

_DEGREE = 4
_CONTROL = [axis.ravel() for axis in np.meshgrid(*[np.cos(np.linspace(0, np.pi, 9))] * 2)]
_FIT = np.linalg.pinv(polynomial.polyvander2d(*_CONTROL, (_DEGREE, _DEGREE)))


class Warp:
    """A polynomial that stands in for a slow function over a box. Points are complex numbers.

    Between map projections it is right to a centimetre over 200 km.

    >>> complex(Warp(lambda points: 2j * points + 1, 0, 10 + 10j)(np.array(3 + 0j)).round(6))
    (1+6j)
    """

    def __init__(self, function: Callable[[np.ndarray], np.ndarray], low: complex, high: complex) -> None:
        self._middle, self._half = (low + high) / 2, (high - low) / 2
        values = function(self._middle + _CONTROL[0] * self._half.real + 1j * _CONTROL[1] * self._half.imag)
        self._coefficients = (_FIT @ values).reshape(_DEGREE + 1, _DEGREE + 1)

    def __call__(self, points: np.ndarray) -> np.ndarray:
        x, y = self._powers(points.real, points.imag)
        return ((x @ self._coefficients) * y).sum(axis=-1).reshape(points.shape)

    def grid(self, xs: np.ndarray, ys: np.ndarray) -> np.ndarray:
        """At every pair, with a row for each y."""
        x, y = self._powers(xs, ys)
        return y @ self._coefficients.T @ x.T

    def _powers(self, xs: np.ndarray, ys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        x, y = (xs - self._middle.real) / self._half.real, (ys - self._middle.imag) / self._half.imag
        return polynomial.polyvander(x, _DEGREE), polynomial.polyvander(y, _DEGREE)

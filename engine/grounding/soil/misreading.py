"""What a test of the impedance reads in layered soil, where eq. 2 does not hold."""

from __future__ import annotations

import math
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import parts
from .layers import Soil
from .leakage import Leakage
from .network import Network, cut, meshed, runs_between_junctions
from .settings import ModelSettings

_MESHES_ACROSS = 8
_PIECES = 300


class Installation:
    """A grid in its soil. Positions are x and y in metres from its centre, in arrays of any shape (…, 2)."""

    def __init__(self, network: Network, soil: Soil) -> None:
        self._leakage = Leakage(network, soil)
        self.resistance_ohm = self._leakage.resistance_ohm

    @classmethod
    def of_shape(cls, shape: BaseGeometry, soil: Soil) -> Installation:
        """From conductors, or from an outline, whose meshes hardly matter at the test's distances."""
        lines = parts(shape, "LineString")
        for outline in parts(shape, "Polygon"):
            lines += meshed(outline, math.sqrt(outline.minimum_rotated_rectangle.area) / _MESHES_ACROSS)
        wires = cut(runs_between_junctions(lines), _PIECES)
        return cls(Network(wires, ModelSettings.depth_m, ModelSettings.diameter_mm / 2000), soil)

    @staticmethod
    def of_diagonal(diagonal_m: float, soil: Soil) -> Installation:
        """A round grid as wide as the diagonal, to within 1 %."""
        return _round_grid(round(50 * math.log(diagonal_m)), soil)

    def shortfall_ohm(self, c_xy: ArrayLike, p_xy: ArrayLike) -> np.ndarray:
        """The true resistance less the reading.

        The grid raises P, the current electrode lowers the grid by as much as the grid would raise C, and
        it lowers P. All three depend on the deep soil and the distances, and hardly on the grid's shape.
        """
        c_xy, p_xy = np.asarray(c_xy, float), np.asarray(p_xy, float)
        between = self._leakage.surface_to_surface_ohm(np.linalg.norm(c_xy - p_xy, axis=-1))
        return self._leakage.surface_ohm(c_xy) + self._leakage.surface_ohm(p_xy) - between

    def reading_ohm(self, c_xy: ArrayLike, p_xy: ArrayLike) -> np.ndarray:
        """What the meter shows. For P along a ray, this is the fall-of-potential curve."""
        return self.resistance_ohm - self.shortfall_ohm(c_xy, p_xy)

    def true_position_m(self, c_xy: ArrayLike) -> float:
        """How far from the centre P reads true, on the straight line to C: 61.8 % of it in uniform soil."""
        c_xy = np.asarray(c_xy, float)
        if self.shortfall_ohm(c_xy, 0.05 * c_xy) * self.shortfall_ohm(c_xy, 0.9999 * c_xy) > 0:
            return math.nan
        share = brentq(lambda at: float(self.shortfall_ohm(c_xy, at * c_xy)), 0.05, 0.9999, xtol=1e-5)
        return share * math.hypot(*c_xy)


def positions(d_cg_m: ArrayLike, d_pg_m: ArrayLike, theta_deg: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """C and P, both at their distances from the centre, with C to the north."""
    c_m, p_m, theta = np.broadcast_arrays(d_cg_m, d_pg_m, np.radians(theta_deg))
    return np.stack([0 * c_m, c_m], axis=-1), np.stack([p_m * np.sin(theta), p_m * np.cos(theta)], axis=-1)


@lru_cache(maxsize=256)
def _round_grid(size: int, soil: Soil) -> Installation:
    return Installation.of_shape(Point(0, 0).buffer(math.exp(size / 50) / 2, 6), soil)

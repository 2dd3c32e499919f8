"""Soil of two horizontal layers: what a four-electrode array reads on it, and fitting it to readings."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

GREATEST_CONTRAST = 1000.0
_SERIES_TOLERANCE = 1e-9
_STARTS = 3


class TwoLayers(NamedTuple):
    rho1_ohm_m: float
    rho2_ohm_m: float
    depth_m: float

    def apparent_ohm_m(self, a_m: np.ndarray, b_m: np.ndarray) -> np.ndarray:
        """By the method of images, for electrodes at the surface, a, b and a apart.

        >>> TwoLayers(300, 60, 6).apparent_ohm_m(np.array([10.0]), np.array([10.0])).round(1).tolist()
        [158.5]
        """
        reflection = (self.rho2_ohm_m - self.rho1_ohm_m) / (self.rho2_ohm_m + self.rho1_ohm_m)
        if not reflection:
            return np.full(len(a_m), self.rho1_ohm_m, dtype=float)
        order = np.arange(1, 2 + math.log(_SERIES_TOLERANCE) / math.log(abs(reflection)), dtype=int)[:, None]
        image_m, near_m, far_m = 2 * order * self.depth_m, a_m, a_m + b_m
        images = reflection**order * (1 / np.hypot(near_m, image_m) - 1 / np.hypot(far_m, image_m))
        return self.rho1_ohm_m * (1 + 2 * images.sum(axis=0) / (1 / near_m - 1 / far_m))


def fit_two_layers(a_m: np.ndarray, b_m: np.ndarray, rho_ohm_m: np.ndarray) -> TwoLayers:
    """Least squares on logarithms. ρ1 only scales the curve, which leaves the contrast and the depth."""

    def log_ratios(unknowns: np.ndarray) -> np.ndarray:
        return np.log(rho_ohm_m / TwoLayers(1.0, *np.exp(unknowns)).apparent_ohm_m(a_m, b_m))

    def residuals(unknowns: np.ndarray) -> np.ndarray:
        ratios = log_ratios(unknowns)
        return ratios - ratios.mean()

    bounds = np.log([[1 / GREATEST_CONTRAST, a_m.min() / 20], [GREATEST_CONTRAST, a_m.max() * 2]])
    contrasts, depths = np.linspace(*bounds, 12)[1:-1].T
    starts = sorted(
        (np.array([contrast, depth]) for contrast in contrasts for depth in depths),
        key=lambda start: np.square(residuals(start)).sum(),
    )
    best = min(
        (least_squares(residuals, start, bounds=bounds) for start in starts[:_STARTS]),
        key=lambda fit: fit.cost,
    )
    rho1_ohm_m, (contrast, depth_m) = math.exp(log_ratios(best.x).mean()), np.exp(best.x).tolist()
    return TwoLayers(rho1_ohm_m, rho1_ohm_m * contrast, depth_m)


def misfit_percent(measured: np.ndarray, fitted: np.ndarray) -> float:
    """The root mean square of the relative errors."""
    return float(100 * np.sqrt(np.mean((fitted / measured - 1) ** 2)))

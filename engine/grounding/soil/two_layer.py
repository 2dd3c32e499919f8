"""The two layers that best explain a sounding, as design codes ask for them."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from .layers import Soil, Spacings

_GREATEST_CONTRAST = 1000.0
_STARTS = 3


class TwoLayers(NamedTuple):
    """Uniform soil has a depth of NaN."""

    rho1_ohm_m: float
    rho2_ohm_m: float
    depth_m: float

    def apparent_ohm_m(self, a_m: np.ndarray, b_m: np.ndarray) -> np.ndarray:
        soil = Soil(self[:1]) if math.isnan(self.depth_m) else Soil(self[:2], self[2:])
        return soil.apparent_ohm_m(a_m, b_m)


def fit_two_layers(a_m: np.ndarray, b_m: np.ndarray, rho_ohm_m: np.ndarray) -> TwoLayers:
    """Least squares on logarithms. ρ1 only scales the curve, which leaves the contrast and the depth."""
    spacings = Spacings(a_m, b_m)

    def log_ratios(unknowns: np.ndarray) -> np.ndarray:
        contrast, depth_m = np.exp(unknowns)
        return np.log(rho_ohm_m / spacings.curve(np.array([1, contrast]), np.array([depth_m]))[0])

    def residuals(unknowns: np.ndarray) -> np.ndarray:
        ratios = log_ratios(unknowns)
        return ratios - ratios.mean()

    bounds = np.log([[1 / _GREATEST_CONTRAST, a_m.min() / 20], [_GREATEST_CONTRAST, a_m.max() * 2]])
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

"""Soil of horizontal layers, and what a four-electrode array reads on it."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import hankel1

_LOG_STEP = 0.25


@dataclass(frozen=True)
class Soil:
    """Top first. The last layer has no end, so there is one thickness less than there are layers."""

    rho_ohm_m: tuple[float, ...]
    thickness_m: tuple[float, ...] = ()

    def __str__(self) -> str:
        """
        >>> print(Soil((300, 60), (6,)))
        300 Ω·m (6 m) / 60 Ω·m
        """
        rhos = [f"{rounded(rho):g} Ω·m" for rho in self.rho_ohm_m]
        upper = [f"{rho} ({rounded(thickness):g} m)" for rho, thickness in zip(rhos, self.thickness_m)]
        return " / ".join([*upper, rhos[-1]])

    @property
    def interfaces_m(self) -> np.ndarray:
        return np.cumsum(self.thickness_m, dtype=float)

    def rho_at(self, depth_m: np.ndarray) -> np.ndarray:
        return np.take(self.rho_ohm_m, np.searchsorted(self.interfaces_m, depth_m, side="right"))

    def apparent_ohm_m(self, a_m: np.ndarray, b_m: np.ndarray) -> np.ndarray:
        """For electrodes at the surface, a, b and a apart.

        >>> Soil((300, 60), (6,)).apparent_ohm_m(np.array([10.0]), np.array([10.0])).round(1).tolist()
        [158.5]
        """
        return Spacings(a_m, b_m).curve(np.array(self.rho_ohm_m), np.array(self.thickness_m))[0]


def rounded(value: float) -> float:
    """To three figures, which is more than a sounding tells."""
    return float(f"{value:.3g}")


def hankel_rule(r_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Wavenumbers λ and weights w, such that ∫ f(λ) J0(λ r) dλ is the real part of w @ f(λ) for each r.

    J0 is the real part of the Hankel function, which dies away along the ray at 45° in the complex plane.
    A soil's f has no poles there, so the trapezoidal rule in log λ is right to about 1 part in 10⁸.
    """
    steps = np.arange(math.log(1e-9 / r_m.max()), math.log(40 / r_m.min()), _LOG_STEP)
    wavenumbers = np.exp(steps + 0.25j * math.pi)
    arguments = np.outer(r_m, wavenumbers)
    matters = abs(arguments) < 40
    return wavenumbers, hankel1(0, np.where(matters, arguments, 1)) * matters * wavenumbers * _LOG_STEP


class Spacings:
    """The arrays of one sounding, ready to give its curve on any soil."""

    def __init__(self, a_m: np.ndarray, b_m: np.ndarray) -> None:
        self._wavenumbers, weights = hankel_rule(np.concatenate([a_m, a_m + b_m]))
        near, far = np.split(weights, 2)
        self._weights = (near - far).T / (1 / a_m - 1 / (a_m + b_m))

    def curve(self, rho_ohm_m: np.ndarray, thickness_m: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The apparent resistivities, and their derivatives by the log of each resistivity and thickness.

        The resistivity transform T is built from the bottom up, by the recurrence of Pekeris.
        """
        count = len(rho_ohm_m)
        phases = np.outer(thickness_m, self._wavenumbers)
        rows = np.zeros((2 * count, len(self._wavenumbers)), dtype=complex)
        rows[count - 1] = transform = rho_ohm_m[-1]
        for layer, tanh in reversed(list(enumerate(np.tanh(phases)))):
            rho, below = rho_ohm_m[layer], transform
            divisor = 1 + below * tanh / rho
            transform = (below + rho * tanh) / divisor
            by_below = (1 - tanh**2) / divisor**2
            rows *= by_below
            rows[layer] = transform - below * by_below
            rows[count + layer] = (rho - below**2 / rho) * by_below * phases[layer]
        rows[-1] = transform
        curves = (rows @ self._weights).real
        return curves[-1], curves[:-1].T

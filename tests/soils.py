"""Potentials in layered soil, by methods that share nothing with the engine's."""

import math

import numpy as np
from scipy.integrate import quad
from scipy.special import j0


def by_images(rhos, depth, r, source=0.0, at=0.0):
    """Volts per ampere between two points in the upper of two layers."""
    order = np.arange(-3000, 3001)
    strengths = ((rhos[1] - rhos[0]) / sum(rhos)) ** abs(order)
    images = sum(1 / np.hypot(r, 2 * order * depth + side * source - at) for side in (1, -1))
    return rhos[0] / (4 * math.pi) * (strengths * images).sum()


def layered_ohm(rhos, thicknesses, a, b):
    """What a four-electrode array reads, from reflection factors, integrated along the real axis."""

    def kernel(wave):
        reflection = 0.0
        for upper, lower, thickness in reversed(list(zip(rhos, rhos[1:], thicknesses))):
            own = (lower - upper) / (lower + upper)
            reflection = (own + reflection) / (1 + own * reflection) * math.exp(-2 * wave * thickness)
        return 2 * reflection / (1 - reflection) * (j0(wave * a) - j0(wave * (a + b)))

    return rhos[0] / math.pi * (1 / a - 1 / (a + b) + quad(kernel, 0, 12 / thicknesses[0], limit=2000)[0])

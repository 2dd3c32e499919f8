"""Appendix B of DL/T 691: corona currents that travel along the line as modes, over lossy earth."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import epsilon_0, mu_0

from . import formulas
from .section import CrossSection

FREQUENCY_HZ = 0.5e6
ALUMINIUM_OHM_M = 2.83e-8


class Modes(NamedTuple):
    """The modes of the live bundles: [N], a mode in each column, and L = α + jβ, per metre."""

    transformation: np.ndarray
    propagation: np.ndarray


def line_matrices(section: CrossSection, soil_ohm_m: float) -> tuple[np.ndarray, np.ndarray]:
    """[Y] and [Z] per metre of the live bundles, with all other wires at earth potential.

    The standard does not say how to find [Z]. The earth is taken as a mirror at a complex depth, and
    the wires as round aluminium that conducts in its skin.
    """
    jw = 2j * np.pi * FREQUENCY_HZ
    complex_depth_m = np.sqrt(soil_ohm_m / (jw * mu_0))
    skin = np.sqrt(jw * mu_0 * ALUMINIUM_OHM_M) / (2 * np.pi * section.radius_m * section.bundle_n)
    impedance = jw * mu_0 / (2 * np.pi) * section.image_logarithms(complex_depth_m) + np.diag(skin)
    admittance = jw * 2 * np.pi * epsilon_0 * _live_inverse(section, section.image_logarithms())
    return admittance, np.linalg.inv(_live_inverse(section, impedance))


def _live_inverse(section: CrossSection, matrix: np.ndarray) -> np.ndarray:
    """Wires at zero voltage drop out of a matrix's inverse."""
    return np.linalg.inv(matrix)[np.ix_(section.live, section.live)]


def modes(section: CrossSection, soil_ohm_m: float) -> Modes:
    """The eigenvectors of [Y][Z], and the principal roots of its eigenvalues, which are those that decay."""
    admittance, impedance = line_matrices(section, soil_ohm_m)
    eigenvalues, transformation = np.linalg.eig(admittance @ impedance)
    return Modes(transformation, np.sqrt(eigenvalues))


def excitation_db(section: CrossSection) -> np.ndarray:
    """Γ of each live bundle in heavy rain (B1)."""
    live = section.live
    g_max, diameter_cm = section.gradients_kv_cm()[1][live], 200 * section.radius_m[live]
    return formulas.heavy_rain_excitation_db(g_max, diameter_cm, section.bundle_n[live])


def field_factors(section: CrossSection, offset_m: ArrayLike, soil_ohm_m: float) -> np.ndarray:
    """F of eq. B9, at each offset (rows) for each live bundle (columns)."""
    P = np.sqrt(soil_ohm_m / (np.pi * mu_0 * FREQUENCY_HZ))
    y = np.asarray(offset_m, dtype=float)[..., None] - section.x_m[section.live]
    z, h1 = section.height_m[section.live], formulas.ANTENNA_HEIGHT_M
    return (z - h1) / ((z - h1) ** 2 + y**2) + (z + h1 + 2 * P) / ((z + h1 + 2 * P) ** 2 + y**2)


def heavy_rain_db(section: CrossSection, offset_m: ArrayLike, soil_ohm_m: float) -> np.ndarray:
    """The level at each offset (rows) when one live bundle (columns) is in corona along the whole line.

    Corona at a distance x gives the field E(x) = Σ A_m exp(-L_m x), so the integral of eq. B10 has the
    closed form E² = 2 Σ_m Σ_n A_m A_n* / (L_m + L_n*). Γ is taken as 1, and added in decibels.
    """
    N, L = modes(section, soil_ohm_m)
    injected = _live_inverse(section, section.image_logarithms())  # B3
    modal = np.linalg.solve(N, injected)  # B4
    per_mode = 60 * field_factors(section, offset_m, soil_ohm_m) @ N / 2  # B5, B6, B9
    integrals = 2 / (L[:, None] + L.conj())
    squares = [((A @ integrals) * A.conj()).sum(axis=-1).real for A in (per_mode * i0m for i0m in modal.T)]
    return excitation_db(section) + 10 * np.log10(np.stack(squares, axis=-1))

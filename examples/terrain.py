"""Made-up terrain: smooth noise at several scales."""

from __future__ import annotations

import numpy as np
from scipy.ndimage import zoom


def noise(shape: tuple[int, int], widest: int, seed: int, octaves: int = 5) -> np.ndarray:
    """Values about zero with a spread of about one, in patches from `widest` cells across down."""
    random, total = np.random.default_rng(seed), np.zeros(shape, np.float32)
    for octave in range(octaves):
        size = max(widest >> octave, 1)
        coarse = random.normal(size=(shape[0] // size + 2, shape[1] // size + 2)).astype(np.float32)
        total += zoom(coarse, size, order=2, prefilter=False)[: shape[0], : shape[1]] * 0.55**octave
    return total / total.std()

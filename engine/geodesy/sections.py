"""Putting the sections of a line in order, whichever way each was drawn."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from .ellipsoid import earth_centred

TOUCHING_M = 1.0
_SAME_VERTEX_M = 0.001


def without_repeats(vertices: np.ndarray) -> np.ndarray:
    """A polyline without the vertices that repeat the one before."""
    moves = np.linalg.norm(np.diff(earth_centred(vertices), axis=0), axis=1)
    return vertices[np.concatenate([[True], moves > _SAME_VERTEX_M])]


def chain(sections: Sequence[np.ndarray]) -> list[np.ndarray]:
    """Sections ordered and turned to run on from one another, and joined where they touch.

    The first section keeps its direction. The chain grows from it at either end, each time by the
    section whose end is nearest.
    """
    tips = earth_centred(np.array([section[[0, -1]] for section in sections]))
    chained, head, tail = [sections[0]], tips[0, 0].copy(), tips[0, 1].copy()
    tips[0] = np.inf
    for _step in range(len(sections) - 1):
        gaps = np.linalg.norm(tips - np.array([tail, head])[:, None, None], axis=-1)
        at_head, index, tip = np.unravel_index(gaps.argmin(), gaps.shape)
        outwards = sections[index][::-1] if tip else sections[index]
        far_tip = tips[index, 1 - tip].copy()
        touching = gaps.min() <= TOUCHING_M
        if at_head:
            head = far_tip
            chained[:1] = (
                [np.vstack([outwards[::-1], chained[0]])] if touching else [outwards[::-1], chained[0]]
            )
        else:
            tail = far_tip
            chained[-1:] = [np.vstack([chained[-1], outwards])] if touching else [chained[-1], outwards]
        tips[index] = np.inf
    return [without_repeats(section) for section in chained]

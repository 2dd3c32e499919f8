"""Putting the sections of a line in order, whichever way each was drawn."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from .ellipsoid import earth_centred
from .neighbours import close_pairs
from .path import Path

TOUCHING_M = 1.0
_SAME_VERTEX_M = 0.001

# Sections run side by side if they are this close and this parallel for this long.
_CORRIDOR_M, _PARALLEL_COSINE, _OVERLAP_M = 4000.0, 0.9, 1000.0
_PIECE_M = 500.0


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


def strands(sections: Sequence[np.ndarray]) -> list[list[int]]:
    """The sections of each line, where some run side by side and so cannot all be one line."""
    rivals = _side_by_side(sections) if len(sections) > 1 else {}
    if not rivals:
        return [list(range(len(sections)))]

    def clash(first: Sequence[int], second: Sequence[int]) -> bool:
        return any(not rivals[section].isdisjoint(second) for section in first if section in rivals)

    runs = {section: [section] for section in range(len(sections))}
    tips = earth_centred([tip for section in sections for tip in section[[0, -1]]])
    for pair in close_pairs(tips, TOUCHING_M):
        first, second = (runs[tip // 2] for tip in pair)
        if first is not second and not clash(first, second):
            first += second
            runs.update(dict.fromkeys(second, first))
    lines: list[list[int]] = []
    for run in (run for section, run in runs.items() if section == min(run)):
        if line := next((line for line in lines if not clash(run, line)), None):
            line += run
        else:
            lines.append(list(run))
    return [sorted(line) for line in lines]


def _side_by_side(sections: Sequence[np.ndarray]) -> dict[int, set[int]]:
    """For each section that has any, those that run abreast of it for more than an overlap in drawing."""
    from scipy.sparse import coo_matrix  # Slow to load, and a line in one piece has no use for them.
    from scipy.spatial import cKDTree

    tips = [earth_centred(_evenly(section)) for section in sections]
    owner = np.repeat(np.arange(len(sections)), [len(points) - 1 for points in tips])
    starts, ends = np.vstack([points[:-1] for points in tips]), np.vstack([points[1:] for points in tips])
    middles, lengths = (starts + ends) / 2, np.maximum(np.linalg.norm(ends - starts, axis=1), _SAME_VERTEX_M)
    headings = (ends - starts) / lengths[:, None]
    pairs = cKDTree(middles).query_pairs(_CORRIDOR_M, output_type="ndarray")
    first, second = pairs[owner[pairs[:, 0]] < owner[pairs[:, 1]]].T
    cosines = np.einsum("ij,ij->i", headings[first], headings[second])
    between = headings[first] + np.sign(cosines)[:, None] * headings[second]
    along = np.abs(np.einsum("ij,ij->i", middles[second] - middles[first], between)) / 2
    overlaps = np.minimum(
        (lengths[first] + lengths[second]) / 2 * _PARALLEL_COSINE - along,
        np.minimum(lengths[first], lengths[second]),
    )
    abreast = (np.abs(cosines) >= _PARALLEL_COSINE) & (overlaps > 0)
    totals = coo_matrix((overlaps[abreast], (owner[first[abreast]], owner[second[abreast]])), [len(tips)] * 2)
    totals.sum_duplicates()
    whole_m = np.bincount(owner, lengths)
    enough = totals.data >= np.minimum(_OVERLAP_M, 0.3 * np.minimum(whole_m[totals.row], whole_m[totals.col]))
    rivals = defaultdict(set)
    for one, other in zip(totals.row[enough].tolist(), totals.col[enough].tolist()):
        rivals[one].add(other)
        rivals[other].add(one)
    return rivals


def _evenly(section: np.ndarray) -> np.ndarray:
    path = Path([section])
    return path.at(np.linspace(0, path.length_m, int(path.length_m // _PIECE_M) + 2))[0]

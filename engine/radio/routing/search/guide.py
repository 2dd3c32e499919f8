"""The cheapest paths over coarse cells, which show where a way's angle points are worth trying."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from .graph import Anchors
from .ground import Ground
from .plane import offset_from_segment, to_complex
from .surface import Surface, filled
from .walls import Walls

# Half of the sixteen steps from a cell, each with the cells that it passes on the way.
_STEPS = {
    (0, 1): (),
    (1, 0): (),
    (1, 1): (),
    (1, -1): (),
    (1, 2): ((0, 1), (1, 1)),
    (1, -2): ((0, -1), (1, -1)),
    (2, 1): ((1, 0), (1, 1)),
    (2, -1): ((1, 0), (1, -1)),
}
_NEARLY_BEST = 0.002
_CRAMPED = 30.0  # How much dearer a wary guide takes a cell that is partly closed.

Factors = Callable[[np.ndarray], np.ndarray]
"""From points to how many times dearer the ground there is made to seem."""


class Guide:
    """`excess` says by what share the cheapest path through each of `points` is dearer than the best.

    A guide takes a cell that is partly closed to be open; a wary one goes round it if it can.
    """

    def __init__(
        self,
        ground: Ground,
        starts: Anchors,
        ends: Anchors,
        most_cells: int,
        is_wary: bool = False,
        factors: Factors | None = None,
    ) -> None:
        surface = ground.surface or Surface.level(ground.extent_m, math.isqrt(most_cells))
        size = max(math.ceil(math.sqrt(surface.costs.size / most_cells)), 1)
        costs, closed_share = _block_means(surface.costs, size)
        rows, columns = (
            np.minimum((np.arange(n) + 0.5) * size, m - 0.5) for n, m in zip(costs.shape, surface.costs.shape)
        )
        self.points, self.cell_m = surface.to_plane.grid(columns, rows), size * surface.cell_m
        self._cells_of = lambda points: surface.to_cells(points) / size

        self.has_closed_land, self._extent_m = closed_share > 0, ground.extent_m
        self._is_cut = surface.is_cut
        rings = [self._cells_of(ring) for obstacle in ground.walls.areas for ring in obstacle.rings]
        room_m = self._room_m(ground.walls)
        is_touched, is_inside = np.abs(room_m) < 0.75 * self.cell_m, filled(rings, costs.shape) | (room_m < 0)
        costs *= np.where(
            is_touched | self.has_closed_land, _CRAMPED if is_wary else 1 + closed_share + is_inside, 1
        )
        costs[(is_inside & ~is_touched) | (np.abs(self.points) > ground.extent_m)] = np.nan
        if ground.crossings:
            points, costs_m = ground.crossings.samples(self.cell_m / 3)
            tolls_m = np.zeros(costs.size + 1)
            np.maximum.at(tolls_m, self._nodes(points, -1), costs_m)
            costs += tolls_m[:-1].reshape(costs.shape) / (1.3 * self.cell_m)  # A path meets 1.3 such cells.
        if factors:
            costs *= factors(self.points.ravel()).reshape(costs.shape)
        self.from_starts_m, self.to_ends_m = self._totals_m(costs, starts, ends)
        totals_m = self.from_starts_m + self.to_ends_m
        self.least_m = float(totals_m.min())
        self.excess = (
            totals_m / self.least_m - 1 if 0 < self.least_m < math.inf else np.where(totals_m, np.inf, 0)
        )

    def _room_m(self, walls: Walls) -> np.ndarray:
        """From each cell to the nearest edge, less its radius; no more than a cell's size."""
        room_m, tips = np.full(self.points.shape, self.cell_m), self._cells_of(walls.edges)
        reaches = 1.5 * walls.radii_m / self.cell_m + 2  # Cells in degrees are narrower than they are high.
        spans = [
            np.clip([axis.min(axis=1) - reaches, axis.max(axis=1) + reaches + 1], 0, size)
            .astype(int)
            .T.tolist()
            for axis, size in zip((tips.imag, tips.real), room_m.shape)
        ]
        for (start, end), radius_m, rows, columns in zip(walls.edges, walls.radii_m, *spans):
            box = slice(*rows), slice(*columns)
            if (near := self.points[box]).size:
                offsets = near - start if start == end else offset_from_segment(near, start, end)
                np.minimum(room_m[box], np.abs(offsets) - radius_m, out=room_m[box])
        return room_m

    @property
    def is_hemmed_in(self) -> bool:
        """Whether nearly the best paths run along the window's rim, where there is ground beyond it."""
        rim = np.abs(self.points) > self._extent_m - 2 * self.cell_m
        for side, is_cut in zip(np.s_[0, -1, (slice(None), 0), (slice(None), -1)], self._is_cut):
            rim[side] |= is_cut
        return bool((self.excess[rim] < _NEARLY_BEST).any())

    def candidates(self, count: int, most_excess: float, attempt: int = 0) -> np.ndarray:
        """Points spread over the corridor, closer together where it is cheaper. Each attempt gives others."""
        random, chosen = np.random.default_rng(attempt), []
        for excess in most_excess / np.array([12, 3, 1]):
            cells = np.argwhere(self.excess <= excess)
            cells = cells[self.excess[tuple(cells.T)].argsort(kind="stable")]
            side, shift = max(math.sqrt(3 * len(cells) / count), 1), random.uniform(size=2)
            while len(best := _first_in_blocks(cells / side + shift)) > count / 3:
                side *= 1.15
            chosen.append(self.points[tuple(cells[best].T)])
        points = np.unique(np.concatenate(chosen))
        return points + self.cell_m * to_complex(random.uniform(-0.3, 0.3, (len(points), 2)))

    def excess_at(self, points: np.ndarray) -> np.ndarray:
        return np.append(self.excess, np.inf)[self._nodes(points, -1)]

    def _nodes(self, points: np.ndarray, outside: int) -> np.ndarray:
        cells, (rows, columns) = self._cells_of(points), self.points.shape
        inside = (cells.real >= 0) & (cells.real < columns) & (cells.imag >= 0) & (cells.imag < rows)
        cells = np.where(inside, cells, 0)
        return np.where(inside, cells.imag.astype(int) * columns + cells.real.astype(int), outside)

    def _totals_m(self, costs: np.ndarray, starts: Anchors, ends: Anchors) -> list[np.ndarray]:
        """The least cost from the starts to each cell, and from each to the ends."""
        count, anchors = costs.size, [(self._nodes(each.points, -1), each.costs_m) for each in (starts, ends)]
        for nodes, _costs_m in anchors:
            stranded = nodes[(nodes >= 0) & np.isnan(costs.ravel()[nodes])]
            costs.flat[stranded] = _CRAMPED
        padded, spots = np.pad(costs, 2, constant_values=np.nan), np.pad(self.points, 2, "edge")

        def shifted(table: np.ndarray, down: int, across: int) -> np.ndarray:
            return table[2 + down : len(table) - 2 + down, 2 + across : table.shape[1] - 2 + across]

        weights = np.empty((*costs.shape, 2 * len(_STEPS)))
        offsets: list[int] = []
        for (down, across), passed in _STEPS.items():
            for sign in (1, -1):
                met = [
                    shifted(padded, sign * row, sign * column)
                    for row, column in ((0, 0), (down, across), *passed)
                ]
                lengths_m = np.abs(shifted(spots, sign * down, sign * across) - self.points)
                weights[..., len(offsets)] = sum(met) / len(met) * lengths_m + 1e-6
                offsets.append(sign * (down * costs.shape[1] + across))
        is_open = np.isfinite(weights.reshape(count, -1))
        heads = [(np.arange(count, dtype=np.int32)[:, None] + np.array(offsets, np.int32))[is_open]]
        data, sizes = [weights.reshape(count, -1)[is_open]], [[0], is_open.sum(axis=1)]
        for nodes, costs_m in anchors:
            heads.append(nodes[nodes >= 0].astype(np.int32))
            data.append((costs_m - costs_m.min() + 1e-6)[nodes >= 0])
            sizes.append([len(heads[-1])])
        firsts = np.cumsum(np.concatenate(sizes)).astype(np.int32)
        graph = csr_matrix((np.concatenate(data), np.concatenate(heads), firsts), (count + 2, count + 2))
        return [total[:count].reshape(costs.shape) for total in dijkstra(graph, indices=[count, count + 1])]


def _first_in_blocks(places: np.ndarray) -> np.ndarray:
    """The index of the first place in each unit square."""
    return np.unique(places.astype(int) @ (1 << 20, 1), return_index=True)[1]


def _block_means(costs: np.ndarray, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The mean of the open cells in each block, or NaN if it has none, and the share that is closed."""

    def totals(values: np.ndarray) -> np.ndarray:
        for axis in (0, 1):
            values = np.add.reduceat(values, np.arange(0, values.shape[axis], size), axis, np.float32)
        return values

    is_closed = np.isnan(costs)
    opened, closed = totals(~is_closed), totals(is_closed)
    means = totals(np.where(is_closed, 0, costs)) / np.where(opened, opened, np.nan)
    return means.astype(float), closed / (opened + closed)

"""The cheapest chain of legs among candidate points, with a limit on turns and on short legs."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from ..limits import RerouteLimits
from .plane import dot

SPARE_DEG, SPARE_M = 0.02, 0.02  # For rounding, and for the frame's distortion of angles.
_MOST_STEPS = 20_000

LegCosts = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]
"""From points, and the indices of the legs' tails and heads, to their costs; inf for a closed one."""


class Anchors(NamedTuple):
    """Places where a way may start, or end. The heading is that of the line beyond, or 0 if there is none."""

    points: np.ndarray
    headings: np.ndarray
    costs_m: np.ndarray
    chainages_m: np.ndarray

    @classmethod
    def at(cls, point: complex, heading: complex = 0) -> Anchors:
        return cls(np.array([point], complex), np.array([heading], complex), np.zeros(1), np.zeros(1))

    def only(self, which: np.ndarray) -> Anchors:
        return Anchors(*(column[which] for column in self))


class Graph:
    """Nodes are the starts, then the waypoints, then the ends. `pairs` marks those that a leg may join."""

    def __init__(
        self,
        starts: Anchors,
        waypoints: np.ndarray,
        ends: Anchors,
        leg_costs: LegCosts,
        limits: RerouteLimits,
        pairs: np.ndarray | None = None,
    ) -> None:
        self.points = points = np.concatenate([starts.points, waypoints, ends.points])
        self._starts, self._first_end = starts, len(points) - len(ends.points)
        self._least_cosine = np.cos(np.radians(limits.max_deflection_deg - SPARE_DEG))
        tails, heads = np.triu_indices(len(points), 1) if pairs is None else np.nonzero(np.triu(pairs, 1))
        is_useful = (heads >= len(starts.points)) & (tails < self._first_end)
        is_useful &= np.abs(points[heads] - points[tails]) >= max(limits.min_leg_m, 1) + SPARE_M
        tails, heads = tails[is_useful], heads[is_useful]
        legs = points[heads] - points[tails]
        directions = legs / np.abs(legs)
        headings = np.concatenate([starts.headings, np.zeros(len(waypoints)), ends.headings])
        may_turn = self._may_turn(headings[tails], directions) & self._may_turn(headings[heads], directions)
        tails, heads = tails[may_turn], heads[may_turn]
        costs_m = leg_costs(points, tails, heads)
        tails, heads, costs_m = (each[np.isfinite(costs_m)] for each in (tails, heads, costs_m))
        inner = (tails >= len(starts.points)) & (heads < self._first_end)
        tails, heads = np.concatenate([tails, heads[inner]]), np.concatenate([heads, tails[inner]])
        costs_m = np.concatenate([costs_m, costs_m[inner]])

        order = np.argsort(tails, kind="stable")
        legs = (points[heads] - points[tails])[order]
        arrivals_m = np.concatenate([np.full(self._first_end, limits.angle_cost_m), ends.costs_m])
        self._heads, self._directions = heads[order], legs / np.abs(legs)
        self._costs_m = costs_m[order] + arrivals_m[self._heads]
        self._first_legs = np.searchsorted(tails[order], np.arange(len(points) + 1))

    def _may_turn(self, heading: np.ndarray, directions: np.ndarray) -> np.ndarray:
        return (heading == 0) | (dot(heading, directions) >= self._least_cosine)

    def cheapest_path(self) -> list[int] | None:
        """Its nodes, by A* over legs, since a turn depends on the leg before.

        The estimate is the true cost without the limit on turns. Onward legs are queued one by one.
        """
        count = len(self.points)
        matrix = csr_matrix((self._costs_m, self._heads, self._first_legs), (count, count))
        remaining_m = dijkstra(matrix.T.tocsr(), indices=np.arange(self._first_end, count), min_only=True)
        onward_m = self._costs_m + remaining_m[self._heads]
        is_done = ~np.isfinite(onward_m)
        queue: list[tuple[float, int, float, tuple[int, ...], Iterator[int]]] = []

        def offer(spent_m: float, path: tuple[int, ...], legs: Iterator[int]) -> None:
            if (leg := next((leg for leg in legs if not is_done[leg]), None)) is not None:
                heapq.heappush(queue, (spent_m + onward_m[leg], leg, spent_m, path, legs))

        def arrive(spent_m: float, path: tuple[int, ...], heading: np.ndarray) -> None:
            span = slice(*self._first_legs[path[-1] : path[-1] + 2])
            legs = span.start + np.flatnonzero(
                ~is_done[span] & self._may_turn(heading, self._directions[span])
            )
            offer(spent_m, path, iter(legs[onward_m[legs].argsort()].tolist()))

        for node, cost_m in enumerate(self._starts.costs_m.tolist()):
            arrive(cost_m, (node,), np.complex128(0))
        steps = 0
        while queue and steps < _MOST_STEPS:
            _total_m, leg, spent_m, path, others = heapq.heappop(queue)
            was_done, is_done[leg] = is_done[leg], True
            offer(spent_m, path, others)
            if not was_done:
                steps, head = steps + 1, int(self._heads[leg])
                if head >= self._first_end:
                    return [*path, head]
                arrive(spent_m + self._costs_m[leg], (*path, head), self._directions[leg])
        return None

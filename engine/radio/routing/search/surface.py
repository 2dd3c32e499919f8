"""The cost of the land in a window, cell by cell, and what a straight leg over it costs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .plane import ragged
from .warp import Warp

_BATCH = 30_000  # Rows of cells that are summed at once. More would leave the processor's cache.
_SAG_CELLS = 0.005
_GRAZING = 1e-9


@dataclass(frozen=True, eq=False)
class Surface:
    """`costs` are per metre, and NaN where the ground is closed, as it is outside the window.

    The warps go between the plane and the cells, whose coordinates are column + row·i.
    """

    costs: np.ndarray
    to_cells: Warp
    to_plane: Warp
    is_steep: np.ndarray | None = None
    is_cut: tuple[bool, ...] = (True,) * 4
    """Whether the ground goes on beyond the first row, the last row, the first column and the last."""

    @classmethod
    def level(cls, extent_m: float, side: int) -> Surface:
        """Open land about the origin, in a square of so many cells a side."""
        corner, cell_m = extent_m * (1 + 1j), 2 * extent_m / side
        to_cells = Warp(lambda points: (points + corner) / cell_m, -corner, corner)
        to_plane = Warp(lambda cells: cell_m * cells - corner, 0j, complex(side, side))
        return cls(np.ones((side, side), np.float32), to_cells, to_plane)

    @cached_property
    def cell_m(self) -> float:
        middle = complex(*self.costs.shape[::-1]) / 2
        return float(np.abs(np.diff(self.to_plane(middle + np.array([1, 0, 1j])))).mean())

    def at(self, points: np.ndarray) -> np.ndarray:
        rows, columns, inside = self._indices(points)
        return np.where(inside, self.costs[rows, columns], np.nan)

    def pick(self, values: np.ndarray, points: np.ndarray) -> np.ndarray:
        """From another array over the same cells, for points inside the window."""
        return values[self._indices(points)[:2]]

    def marked(self, points: np.ndarray) -> np.ndarray:
        """Which cells hold any of the points."""
        (rows, columns, inside), marks = self._indices(points), np.zeros(self.costs.shape, bool)
        marks[rows[inside], columns[inside]] = True
        return marks

    def bears_towers(self, points: np.ndarray) -> np.ndarray:
        """Whether an angle tower may stand at each point."""
        rows, columns, inside = self._indices(points)
        is_open = inside & np.isfinite(self.costs[rows, columns])
        return is_open if self.is_steep is None else is_open & ~self.is_steep[rows, columns]

    def along(self, points: np.ndarray, tails: np.ndarray, heads: np.ndarray) -> np.ndarray:
        """The exact cost of the legs between pairs of points; inf for one that touches closed ground."""
        lengths_m = np.abs(points[heads] - points[tails])
        pieces = np.ceil(lengths_m / self._straight_m).astype(int)
        if pieces.max(initial=0) <= 1:
            cells = self.to_cells(points)
            return lengths_m * self._means(cells[tails], cells[heads])
        # A leg is a curve among the cells: close to the parabola through its ends and its middle.
        cells, pieces = self.to_cells(points), np.maximum(pieces, 1)
        leg, piece = ragged(pieces)
        start, span = cells[tails], cells[heads] - cells[tails]
        sag = 4 * (self.to_cells((points[tails] + points[heads]) / 2) - start - span / 2)
        shares = (piece / pieces[leg], (piece + 1) / pieces[leg])
        tips = [start[leg] + share * (span[leg] + (1 - share) * sag[leg]) for share in shares]
        return lengths_m * np.bincount(leg, self._means(*tips), len(pieces)) / pieces

    def _indices(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        cells = self.to_cells(points)
        inside = self._holds(cells)
        cells = np.where(inside, cells, 0)
        return cells.imag.astype(int), cells.real.astype(int), inside

    def _holds(self, cells: np.ndarray) -> np.ndarray:
        rows, columns = self.costs.shape
        return (cells.real >= 0) & (cells.real < columns) & (cells.imag >= 0) & (cells.imag < rows)

    @cached_property
    def _straight_m(self) -> float:
        """How long a leg can be, and still be straight among the cells."""
        middle = self.to_plane(np.array(complex(*self.costs.shape[::-1]) / 2))
        arms = 1000 * np.exp(1j * np.pi * np.arange(4) / 4)
        sags = (self.to_cells(middle + arms) + self.to_cells(middle - arms)) / 2 - self.to_cells(middle)
        return float(2000 * np.sqrt(_SAG_CELLS / max(np.abs(sags).max(), 1e-12)))

    @cached_property
    def _sums(self) -> tuple[np.ndarray, np.ndarray]:
        """Running sums along the rows, and along the columns. The imaginary part counts closed cells."""
        is_closed = np.isnan(self.costs)
        values = np.where(is_closed, 1j, self.costs) if is_closed.any() else self.costs
        kind = complex if is_closed.any() else float
        sums = [np.zeros((len(each), each.shape[1] + 1), kind) for each in (values, values.T)]
        for table, each in zip(sums, (values, values.T)):
            np.cumsum(each, axis=1, dtype=kind, out=table[:, 1:])
        return sums[0], sums[1]

    def _means(self, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
        means = np.full(len(starts), np.inf)
        inside, span = self._holds(starts) & self._holds(ends), ends - starts
        is_flat = np.abs(span.real) >= np.abs(span.imag)
        flat, upright = np.flatnonzero(inside & is_flat), np.flatnonzero(inside & ~is_flat)
        means[flat] = _row_means(self._sums[0], starts[flat], ends[flat])
        means[upright] = _row_means(self._sums[1], 1j * starts[upright].conj(), 1j * ends[upright].conj())
        return means


def _row_means(sums: np.ndarray, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """The mean along segments that run more along the rows than across them, from two sums in each row."""
    low, high = np.where(starts.imag <= ends.imag, (starts, ends), (ends, starts))
    first_rows = low.imag.astype(int)
    counts = high.imag.astype(int) - first_rows + 1
    widths = np.where(high.real == low.real, _GRAZING, high.real - low.real)
    slopes = widths / np.maximum(high.imag - low.imag, 1e-12)
    leaving = low.real + (first_rows + 1 - low.imag) * slopes
    totals, flat = np.zeros(len(low), sums.dtype), sums.ravel()

    def summed(offsets: np.ndarray, x: np.ndarray) -> np.ndarray:
        columns = x.astype(int)
        at = offsets + columns
        before = flat.take(at)
        return before + (x - columns) * (flat.take(at + 1) - before)

    cuts = np.unique(np.searchsorted(np.cumsum(counts), np.arange(0, counts.sum(), _BATCH), "right"))
    for batch in map(slice, cuts, [*cuts[1:], len(low)]):
        n = counts[batch]
        firsts = np.cumsum(n) - n
        steps = np.arange(n.sum()) - firsts.repeat(n)
        exits = leaving[batch].repeat(n) + steps * slopes[batch].repeat(n)
        exits[firsts + n - 1] = low.real[batch] + widths[batch]
        entries = np.roll(exits, 1)
        entries[firsts] = low.real[batch]
        offsets = (first_rows[batch].repeat(n) + steps) * sums.shape[1]
        totals[batch] = np.add.reduceat(summed(offsets, exits) - summed(offsets, entries), firsts)
    return np.where(np.abs(totals.imag) > _GRAZING * np.minimum(abs(widths), 1), np.inf, totals.real / widths)


def filled(rings: Sequence[np.ndarray], shape: tuple[int, int]) -> np.ndarray:
    """The cells whose centres lie in polygons, given as closed rings whose holes wind the other way.

    >>> filled([np.array([0, 2, 2 + 1j, 1j, 0])], (2, 3)).astype(int).tolist()
    [[1, 1, 0], [0, 0, 0]]
    """
    starts, ends = (np.concatenate([[], *(ring[cut] for ring in rings)]) + 0j for cut in np.s_[:-1, 1:])
    first, last = (np.clip(np.ceil(tip.imag - 0.5), 0, shape[0]).astype(int) for tip in (starts, ends))
    edge, step = ragged(np.abs(last - first))
    rows, span = np.minimum(first, last)[edge] + step, (ends - starts)[edge]
    x = starts.real[edge] + (rows + 0.5 - starts.imag[edge]) * span.real / span.imag
    windings = np.zeros((shape[0], shape[1] + 1), np.int16)
    np.add.at(
        windings, (rows, np.clip(np.ceil(x - 0.5), 0, shape[1]).astype(int)), np.sign(last - first)[edge]
    )
    return windings.cumsum(axis=1, dtype=np.int16)[:, :-1] != 0

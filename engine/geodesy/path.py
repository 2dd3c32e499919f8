"""A line on the ellipsoid: chainage along it, and the nearest point on it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from shapely.geometry import LineString

from .ellipsoid import distance, earth_centred, inverse, step_with_heading
from .local import LocalFrame
from .neighbours import Runs, least_of_each
from .places import chord_m

# The index holds straight pieces of at most this length. Each sags under 2 cm below the ellipsoid.
PIECE_M = 1000.0

LEAST_ANGLE_DEG = 0.5  # A vertex that turns less is not an angle point.
_SHORT_LEG_M, _WOBBLE_M = 100.0, 2.0


class Nearest(NamedTuple):
    """For each position, its nearest point on a path. The distance is inf where that is out of reach."""

    distance_m: np.ndarray
    chainage_m: np.ndarray
    foot: np.ndarray


class Path:
    """Sections of geodesic segments. Chainage runs on from one section to the next, and skips any gap."""

    def __init__(self, sections: Sequence[ArrayLike]) -> None:
        self.sections = [np.asarray(section, dtype=float) for section in sections]
        self.starts = np.vstack([section[:-1] for section in self.sections])
        self.ends = np.vstack([section[1:] for section in self.sections])
        self.azimuths, self.lengths = inverse(self.starts, self.ends)
        self.chainages = np.concatenate([[0.0], np.cumsum(self.lengths)])
        self.length_m = float(self.chainages[-1])
        limits = np.cumsum([0, *(len(section) - 1 for section in self.sections)])
        self.section_limits = self.chainages[limits]
        self.section_chainages = [self.chainages[first : last + 1] for first, last in zip(limits, limits[1:])]

    @cached_property
    def deflections_deg(self) -> np.ndarray:
        """How far the line turns at each inner vertex, to the right if positive."""
        arriving = step_with_heading(self.starts[:-1], self.azimuths[:-1], self.lengths[:-1])[1]
        return (self.azimuths[1:] - arriving + 180) % 360 - 180

    @cached_property
    def gaps(self) -> Path | None:
        """The straight lines from each section to the next."""
        links = [[before[-1], after[0]] for before, after in zip(self.sections, self.sections[1:])]
        return Path(links) if links else None

    @cached_property
    def corners_m(self) -> np.ndarray:
        """The chainages of the angle points, and of both ends of each section."""
        # Chainage skips a gap between sections, so the section before it ends a hair early.
        before_gaps = self.section_limits[1:-1] - 1e-4
        return np.unique(np.concatenate([self.angle_points_m(), self.section_limits, before_gaps]))

    def angle_points_m(self, least_deg: float = LEAST_ANGLE_DEG) -> np.ndarray:
        """The chainages at which a section turns. The wobble of a traced or rounded line does not count."""
        turns_m = np.setdiff1d(
            self.chainages[1:-1][np.abs(self.deflections_deg) >= least_deg], self.section_limits
        )
        if not len(turns_m) or self.lengths.min() >= _SHORT_LEG_M:
            return turns_m
        kept = [_without_wobble(section) for section in self.sections]
        plain = Path([section[indices] for section, indices in zip(self.sections, kept)])
        chainages_m = np.concatenate(
            [at_m[indices[1:]] for at_m, indices in zip(self.section_chainages, kept)]
        )
        return np.intersect1d(turns_m, chainages_m[:-1][np.abs(plain.deflections_deg) >= least_deg])

    def at(self, chainage_m: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """The position at a chainage, and the bearing there. Beyond an end, the line runs straight on."""
        return self._on_segment(self.chainages[1:-1].searchsorted(chainage_m, side="right"), chainage_m)

    def stretch(self, from_m: float, to_m: float) -> list[np.ndarray]:
        """The line between two chainages, ready to draw: one array for each section that it touches."""
        return self.stretches([(from_m, to_m)])[0]

    def stretches(self, limits_m: Sequence[tuple[float, float]]) -> list[list[np.ndarray]]:
        """`stretch` for many at once."""
        bounds = np.reshape(limits_m, (-1, 2))
        starts = np.maximum(bounds[:, :1], self.section_limits[:-1])
        ends = np.minimum(bounds[:, 1:], self.section_limits[1:])
        owners, starts, ends = np.nonzero(starts < ends)[0], starts[starts < ends], ends[starts < ends]
        pieces = self._pieces
        firsts = np.searchsorted(pieces.chainage_m, starts, side="right") - 1
        lasts = np.searchsorted(pieces.chainage_m, ends, side="left") - 1
        tips = self._on_segment(pieces.segment[[firsts, lasts]].T, np.column_stack([starts, ends]))[0]
        drawn: list[list[np.ndarray]] = [[] for _stretch in bounds]
        for owner, first, last, tip in zip(owners.tolist(), firsts.tolist(), lasts.tolist(), tips):
            drawn[owner].append(np.concatenate([tip[:1], pieces.tips[first:last, 1], tip[1:]]))
        return drawn

    def beside(self, points: np.ndarray, within_m: float = np.inf) -> tuple[np.ndarray, np.ndarray]:
        """A quicker `nearest`, for earth-centred points: the chord to the line, and the chainage."""
        piece, share, chord = self._pieces.closest(points, within_m)
        chainage = self._pieces.chainage_m[piece] + share * self._pieces.length_m[piece]
        return np.where(chord <= within_m, chord, np.inf), np.where(chord <= within_m, chainage, np.nan)

    def within_circles(self, centres: np.ndarray, radii_m: np.ndarray) -> Iterator[tuple[int, float, float]]:
        """For earth-centred points: the number of one, and chainages between which the line is so near it."""
        return self._pieces.within_circles(centres, radii_m)

    def nearest(self, positions: ArrayLike, within_m: float = np.inf) -> Nearest:
        """The nearest point of the line to each position. A finite `within_m` skips far positions quickly."""
        positions = np.asarray(positions, dtype=float).reshape(-1, 2)
        count = len(positions)
        found = Nearest(np.full(count, np.inf), np.full(count, np.nan), np.full((count, 2), np.nan))
        placed = np.flatnonzero(np.isfinite(positions).all(axis=1))
        points = earth_centred(positions[placed])
        piece, share, chord = self._pieces.closest(points, within_m)
        near = chord <= within_m
        rows, piece = placed[near], piece[near]
        chainage = self._pieces.chainage_m[piece] + share[near] * self._pieces.length_m[piece]
        found.chainage_m[rows] = chainage
        found.foot[rows] = self._on_segment(self._pieces.segment[piece], chainage)[0]
        found.distance_m[rows] = distance(positions[rows], found.foot[rows])
        return found

    def may_be_near(self, xyz: np.ndarray, within_m: np.ndarray | float) -> np.ndarray:
        """A quick sieve for `Places.xyz`, by the band that the whole line lies in."""
        axis, lowest_m, highest_m = self._pieces.band
        across_m = np.einsum("i,ij->j", axis, xyz)
        return (across_m >= lowest_m - within_m) & (across_m <= highest_m + within_m)

    def may_pass(self, point: np.ndarray, within_m: float) -> bool:
        """A quick test, false only if the line stays farther than a distance from an earth-centred point."""
        in_band = self.may_be_near(point[:, None], within_m)[0]
        return bool(in_band and len(self._pieces.around(point, within_m)))

    def pieces_near(self, position: ArrayLike, within_m: float) -> tuple[np.ndarray, np.ndarray]:
        """Short pieces that cover the line within a distance, in order.

        Returns their end positions, shape (n, 2, 2), and the chainages of those, shape (n, 2).
        """
        pieces = self._pieces
        near = pieces.around(earth_centred(position), within_m)
        start = pieces.chainage_m[near]
        return pieces.tips[near], np.column_stack([start, start + pieces.length_m[near]])

    def _on_segment(self, segment: np.ndarray, chainage_m: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        along = np.asarray(chainage_m) - self.chainages[segment]
        return step_with_heading(self.starts[segment], self.azimuths[segment], along)

    @cached_property
    def _pieces(self) -> _Pieces:
        return _Pieces(self)


def _without_wobble(section: np.ndarray) -> np.ndarray:
    """The indices of the vertices that give a section its shape. They pass through `simplify` as Z."""
    xy = LocalFrame(section[len(section) // 2]).to_xy(section)
    line = LineString(np.column_stack([xy, np.arange(len(xy))]))
    return np.asarray(line.simplify(_WOBBLE_M, preserve_topology=False).coords)[:, 2].astype(int)


class _Pieces:
    """A path cut into short chords in earth-centred coordinates, indexed by their middles."""

    def __init__(self, path: Path) -> None:
        counts = np.maximum(np.ceil(path.lengths / PIECE_M), 1).astype(int)
        self.segment = np.repeat(np.arange(len(counts)), counts)
        self.length_m = (path.lengths / counts)[self.segment]
        number = np.arange(len(self.segment)) - (np.cumsum(counts) - counts)[self.segment]
        self.chainage_m = path.chainages[self.segment] + number * self.length_m
        starts = path._on_segment(self.segment, self.chainage_m)[0]
        self.tips = np.stack([starts, np.roll(starts, -1, axis=0)], axis=1)
        self.tips[np.cumsum(counts) - 1, 1] = path.ends
        tips = earth_centred(self.tips)
        self._start, self._along = tips[:, 0].copy(), tips[:, 1] - tips[:, 0]
        self._middles, self._half_m = np.ascontiguousarray(tips.mean(axis=1).T), self.length_m.max() / 2

    @cached_property
    def _runs(self) -> Runs:
        return Runs(self._middles.T)

    def around(self, point: np.ndarray, within_m: float) -> np.ndarray:
        """Those that may come so near one point."""
        offsets = self._middles - point[:, None]
        return (np.einsum("ij,ij->j", offsets, offsets) <= (within_m + PIECE_M) ** 2).nonzero()[0]

    @cached_property
    def band(self) -> tuple[np.ndarray, float, float]:
        """The direction square to the line's general course, and how far along that it lies."""
        tips = np.vstack([self._start, self._start + self._along])
        axis = np.cross(tips[0], tips[-1])
        axis /= np.linalg.norm(axis) or 1
        across_m = np.einsum("ij,j->i", tips, axis)
        return axis, across_m.min() - 1, across_m.max() + 1

    def within_circles(self, centres: np.ndarray, radii_m: np.ndarray) -> Iterator[tuple[int, float, float]]:
        circle, piece, _squares = self._runs.near(centres, radii_m + self._half_m)
        offset, along = centres[circle] - self._start[piece], self._along[piece]
        squared = np.maximum(np.einsum("ij,ij->i", along, along), 1e-12)
        abeam = np.einsum("ij,ij->i", offset, along) / squared
        room = chord_m(radii_m[circle]) ** 2 - np.einsum("ij,ij->i", offset, offset)
        half = np.sqrt(np.maximum(abeam**2 + room / squared, 0))
        shares = np.clip([abeam - half, abeam + half], 0, 1)
        enters_m, leaves_m = self.chainage_m[piece] + shares * self.length_m[piece]
        inside = enters_m < leaves_m
        return zip(circle[inside].tolist(), enters_m[inside].tolist(), leaves_m[inside].tolist())

    def closest(self, points: np.ndarray, within_m: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The closest piece to each point, how far along it (0 to 1), and the chord to there."""
        # No part of a piece is nearer than its middle, less half its length.
        rows, pieces, _squares = self._runs.near(points, within_m + self._half_m, self._half_m)
        offset, along = points.take(rows, 0) - self._start.take(pieces, 0), self._along.take(pieces, 0)
        shares = np.einsum("ij,ij->i", offset, along) / np.maximum(self.length_m[pieces] ** 2, 1e-12)
        shares = np.clip(shares, 0, 1)
        offset -= shares[:, None] * along
        chords = np.sqrt(np.einsum("ij,ij->i", offset, offset))
        best = np.flatnonzero(chords == least_of_each(rows, chords))
        rows, firsts = np.unique(rows[best], return_index=True)
        best = best[firsts]
        piece, share, chord = np.zeros(len(points), int), np.zeros(len(points)), np.full(len(points), np.inf)
        piece[rows], share[rows], chord[rows] = pieces[best], shares[best], chords[best]
        return piece, share, chord

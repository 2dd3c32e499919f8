"""Plane geometry of rays from the origin against many segments at once.

Segments have the shape (n, 2, 2), in metres east and north. A point is a segment of no length.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..bearings import bearing, turn

FAN = 360
"""A fan has one ray a degree. Ray k has the bearing k + offset."""
AS_COMPLEX = np.array([1, 1j])


def segments_of(line: np.ndarray) -> np.ndarray:
    return np.concatenate([line[:-1], line[1:]] if len(line) > 1 else [line, line], axis=1).reshape(-1, 2, 2)


def distances(points: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """From each point to each segment, shape (points, segments)."""
    return gaps_m(points[:, None], segments)


def gaps_m(points: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """From points to segments, which broadcast against each other."""
    ends = segments @ AS_COMPLEX
    along, offset = ends[..., 1] - ends[..., 0], points @ AS_COMPLEX - ends[..., 0]
    share = (offset * along.conj()).real / np.maximum(np.abs(along) ** 2, 1e-18)
    return np.abs(offset - np.minimum(np.maximum(share, 0), 1) * along)


class Sighted(NamedTuple):
    """Segments as seen along rays: how far ahead their two ends lie, and how far to the right."""

    ahead: np.ndarray
    right: np.ndarray

    @classmethod
    def along(cls, azimuth_deg: ArrayLike, segments: np.ndarray) -> Sighted:
        radians = np.radians(azimuth_deg)[..., None]
        sin, cos, east, north = np.sin(radians), np.cos(radians), segments[..., 0], segments[..., 1]
        return cls(east * sin + north * cos, east * cos - north * sin)

    def angle_deg(self) -> np.ndarray:
        """From 0, alongside the ray, to 90, square to it."""
        return np.degrees(np.arctan2(np.abs(np.diff(self.right)), np.abs(np.diff(self.ahead))))[..., 0]

    def crossing_m(self, right_m: ArrayLike = 0.0) -> np.ndarray:
        """How far ahead each segment crosses the ray's line, or a parallel to it; NaN if it does not."""
        first, second = self.right[..., 0] - right_m, self.right[..., 1] - right_m
        share = first / np.where((first > 0) != (second > 0), first - second, np.nan)
        return self.ahead[..., 0] + share * (self.ahead[..., 1] - self.ahead[..., 0])

    def within(self, radius_m: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
        """Between which distances the ray's line is within a radius of each segment; NaN if nowhere.

        That zone is bounded by a circle about each end, and by the segment moved to either side.
        """
        radius = np.asarray(radius_m)[..., None]
        squared = radius**2 - self.right**2
        half_chord = np.sqrt(np.where(squared >= 0, squared, np.nan))
        d_ahead, d_right = (ends[..., 1:] - ends[..., :1] for ends in self)
        scale = radius / np.maximum(np.hypot(d_ahead, d_right), 1e-9)
        flanks = [
            Sighted(self.ahead + side * scale * d_right, self.right - side * scale * d_ahead).crossing_m()
            for side in (1, -1)
        ]
        bounds = [
            caps[..., end] for caps in (self.ahead - half_chord, self.ahead + half_chord) for end in (0, 1)
        ]
        return np.fmin.reduce(bounds + flanks), np.fmax.reduce(bounds + flanks)


def last_at_gap(azimuth_deg: np.ndarray, gap_m: np.ndarray, segments: np.ndarray) -> np.ndarray:
    """How far along each bearing the distance to the nearest segment last equals its gap; else 0."""
    leaves = Sighted.along(azimuth_deg[..., None], segments).within(gap_m[..., None] + 1e-9)[1]
    return np.fmax.reduce(leaves, axis=-1, initial=0.0)


def fan_pairs(segments: np.ndarray, radius_m: float, offset_deg: float) -> tuple[np.ndarray, np.ndarray]:
    """Indices of each ray of a fan and each segment that it may pass within a radius of."""
    first = bearing(segments[:, 0])
    sweep = turn(first, bearing(segments[:, 1]))
    nearest = distances(np.zeros((1, 2)), segments)[0]
    margin = np.degrees(np.arcsin(np.minimum(radius_m / np.maximum(nearest, 1e-9), 1))) + 1e-6
    margin[nearest <= radius_m + 1e-6] = 180
    low = np.ceil(first + np.minimum(sweep, 0) - margin - offset_deg).astype(int)
    high = np.floor(first + np.maximum(sweep, 0) + margin - offset_deg).astype(int)
    counts = np.minimum(high - low + 1, FAN)
    segment = np.repeat(np.arange(len(segments)), counts)
    return (low[segment] + np.arange(counts.sum()) - (np.cumsum(counts) - counts)[segment]) % FAN, segment


class Spans(NamedTuple):
    """Stretches of the rays of a fan, each caused by one shape."""

    ray: np.ndarray
    start: np.ndarray
    end: np.ndarray
    shape: np.ndarray

    def where(self, chosen: np.ndarray) -> Spans:
        return Spans(*(column[chosen] for column in self))

    def joined(self, other: Spans) -> Spans:
        return Spans(*map(np.concatenate, zip(self, other)))

    def between(self, start_m: np.ndarray, end_m: np.ndarray) -> Spans:
        """What lies between two distances, which are given for each ray."""
        start, end = np.maximum(self.start, start_m[self.ray]), np.minimum(self.end, end_m[self.ray])
        return Spans(self.ray, start, end, self.shape).where(start <= end)

    def cover(self, distance_m: np.ndarray) -> np.ndarray:
        """For each ray, whether a span holds the given distance."""
        return np.bincount(self.between(distance_m, distance_m).ray, minlength=FAN) > 0

    def shape_counts(self) -> np.ndarray:
        return np.bincount(np.unique(self.shape * FAN + self.ray) % FAN, minlength=FAN)

    def lengths(self) -> np.ndarray:
        """For each ray, the length that its spans cover, with overlaps counted once."""
        apart = self.ray * (self.end.max(initial=0) + 1)
        order = np.argsort(self.start + apart)
        start, end = (self.start + apart)[order], (self.end + apart)[order]
        reached = np.concatenate([[0], np.maximum.accumulate(end)])[:-1]
        return np.bincount(self.ray[order], np.maximum(end - np.maximum(start, reached), 0), FAN)


def interiors(crossings: Spans) -> Spans:
    """The stretches inside polygons, from all crossings of their rings, paired from the far end inwards."""
    ray, at, _end, shape = crossings.where(np.lexsort((-crossings.start, crossings.shape, crossings.ray)))
    index = np.arange(len(ray))
    first = np.diff(shape * FAN + ray, prepend=-1) != 0
    leaves = (index - np.maximum.accumulate(np.where(first, index, 0))) % 2 == 0
    enters = np.where(np.roll(first, -1), 0.0, np.roll(at, -1))
    return Spans(ray, enters, at, shape).where(leaves)

"""The obstacles, pipelines and live lines around the sites, as segments that rays can be cast against."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import geopandas as gpd
import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geodesy.ellipsoid import DRAWING_STEP_M, densify, distance, earth_centred
from ...geodesy.frames import lonlat_shapes, parts, vertices
from ...geodesy.local import LocalFrame
from ...log import Log
from ...messages import Message, _, listing
from ...origin import origin_of
from .ray_casting import Sighted, Spans, fan_pairs, interiors, segments_of

POINT, LINE, POLYGON = range(3)
_SURELY_SHORT_DEG = 0.009  # A line that spans less than this has no segment that needs densifying.


class View(NamedTuple):
    """What the rays of one fan meet. The angles are those between the ray and the segment."""

    near: Spans
    """Within the clearance of a point, line or outline."""
    near_angle_deg: np.ndarray
    crossings: Spans
    crossing_angle_deg: np.ndarray
    inside: Spans


@dataclass(frozen=True)
class Nearby:
    """Segments in one site's local frame. `shape` tells whose each is, and `types` what each shape is."""

    segments: np.ndarray
    shape: np.ndarray
    types: np.ndarray

    def __len__(self) -> int:
        return len(self.segments)

    def seen_from(self, xy: np.ndarray, radius_m: float) -> Nearby:
        """With another origin, and without the shapes that lie wholly to one side of a square about it."""
        moved = self.segments - xy
        kept = np.ones(len(self.types), dtype=bool)
        for reaches in (*(moved.max(axis=1) >= -radius_m).T, *(moved.min(axis=1) <= radius_m).T):
            kept &= np.bincount(self.shape[reaches], minlength=len(kept)) > 0
        return Nearby(moved[kept[self.shape]], self.shape[kept[self.shape]], self.types)

    def view(self, clearance_m: float, offset_deg: float) -> View:
        ray, segment = fan_pairs(self.segments, clearance_m, offset_deg)
        sighted, shape = Sighted.along(ray + offset_deg, self.segments[segment]), self.shape[segment]
        near, at, angle = (
            Spans(ray, *sighted.within(clearance_m), shape),
            sighted.crossing_m(),
            sighted.angle_deg(),
        )
        crossings = Spans(ray, at, at, shape).where(at > 0)
        inside = interiors(crossings.where(self.types[crossings.shape] == POLYGON))
        return View(near.where(near.end > 0), angle[near.end > 0], crossings, angle[at > 0], inside)


class Features:
    """The single shapes of several layers, each in its own CRS."""

    def __init__(self, layers: Sequence[gpd.GeoDataFrame], name: Message, log: Log) -> None:
        self.given = bool(layers)
        shapes = [single for layer in layers for single in _singles(layer, name, log)]
        self._types = np.array([type_ for type_, _lines in shapes], dtype=int)
        self._segments = [np.concatenate([segments_of(line) for line in lines]) for _type, lines in shapes]
        self._low = self._high = np.empty((0, 3))
        if shapes:
            corners = earth_centred(np.concatenate(self._segments))
            starts = np.cumsum([0] + [len(segments) for segments in self._segments[:-1]])
            self._low = np.minimum.reduceat(corners.min(axis=1), starts)
            self._high = np.maximum.reduceat(corners.max(axis=1), starts)
            # The ground inside a large polygon bulges out of the box around its outline.
            bulge = ((self._high - self._low) ** 2).sum(axis=1, keepdims=True) / (4 * 6.4e6)
            self._low, self._high = self._low - bulge, self._high + bulge

    def around(self, frame: LocalFrame, radius_m: float) -> Nearby | None:
        """Every shape that may come within a radius of the frame's centre, whole; None if there is none."""
        if not self._segments:
            return None
        centre = earth_centred(frame.centre)
        gaps = np.linalg.norm(np.clip(centre, self._low, self._high) - centre, axis=1)
        chosen = np.flatnonzero(gaps <= radius_m)
        if not len(chosen):
            return None
        segments = [self._segments[index] for index in chosen]
        owners = np.repeat(chosen, [len(own) for own in segments])
        return Nearby(frame.to_xy(np.concatenate(segments)), owners, self._types)


def _singles(layer: gpd.GeoDataFrame, name: Message, log: Log) -> Iterator[tuple[int, list[np.ndarray]]]:
    shapes = lonlat_shapes(layer, name, log)
    if empty := [row for row, shape in zip(layer.index, shapes) if shape is None]:
        log.warn(
            _(
                "{layer}: features {rows} have no geometry, so the layout cannot avoid them.",
                layer=origin_of(layer, name).name,
                rows=listing(empty),
            )
        )
    for shape in shapes:
        for polygon in parts(shape, "Polygon"):
            yield POLYGON, [_geodesic(ring) for ring in (polygon.exterior, *polygon.interiors)]
        yield from ((LINE, [_geodesic(line)]) for line in parts(shape, "LineString"))
        yield from ((POINT, [vertices(point)]) for point in parts(shape, "Point"))


def _geodesic(line: BaseGeometry) -> np.ndarray:
    positions = vertices(line)
    short = np.abs(positions - positions[0]).max() < _SURELY_SHORT_DEG / 2
    return (
        positions
        if short or distance(positions[:-1], positions[1:]).max() <= DRAWING_STEP_M
        else densify(positions)
    )

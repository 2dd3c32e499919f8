"""A cross-section hung along spans. Each place gets the field of a straight line at the local height."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import cKDTree

from ...conductors.fields import Fields, fields_at
from ...conductors.section import CrossSection
from ...geodesy.ellipsoid import earth_centred
from ...geodesy.sections import TOUCHING_M
from ...log import InputError
from ...messages import Message, _, listing
from ..spans import Span
from .settings import DEFAULT_FIELDS, FieldSettings

APPROXIMATION = _(
    "Along the line, each place takes the field of long straight conductors at the local height, over flat "
    "ground. Towers, buildings and trees are left out, and the fields of different spans are not added."
)
_SAME_HEIGHT_M = 0.05


class StrungLine:
    """`spans` hold the lowest live bundle's heights; `free_ends` says which of their ends join no other."""

    def __init__(
        self, section: CrossSection, spans: Sequence[Span], settings: FieldSettings = DEFAULT_FIELDS
    ) -> None:
        if not section.live.any():
            raise InputError(_("Spans need overhead conductors, and the cross-section has only cables."))
        self.section, self.settings = section, settings
        self.spans = [self._hung(span) for span in spans]
        self.free_ends = _free_ends(spans)
        self.notes = (APPROXIMATION, *self._assumptions(spans))

    def fields(self, span: Span, along_m: np.ndarray, offset_m: np.ndarray, height_m: ArrayLike) -> Fields:
        """Beyond an end of the span, the cross-section at the tower is swept round it."""
        lowest_m = _lowest_m(span)
        lift_m = np.maximum(span.height_m(np.clip(along_m, 0, span.length_m)) - lowest_m, 0)
        lowest = self.section.raised(lowest_m - self.section.lowest_m)
        return fields_at(lowest, swept_offset_m(span, along_m, offset_m), height_m, lift_m)

    def _hung(self, span: Span) -> Span:
        """The cross-section sets the lowest point, unless the span's own heights are lower or trusted."""
        if not span.has_sag_curve:
            sag_m = span.sag_m if span.sag_m > 0 else 0.0
            tower_m = self.section.lowest_m + sag_m
            return replace(span, start_height_m=tower_m, end_height_m=tower_m, sag_m=sag_m)
        above_m = _lowest_m(span) - self.section.lowest_m
        if (self.section.overhead.height_m + above_m <= self.section.overhead.outer_radius_m).any():
            raise InputError(
                _(
                    "Span {name}: its attachment heights and sag put a conductor in the ground.",
                    name=span.name,
                )
            )
        drop_m = 0.0 if self.settings.trust_span_heights else max(above_m, 0.0)
        return replace(
            span, start_height_m=span.start_height_m - drop_m, end_height_m=span.end_height_m - drop_m
        )

    def _assumptions(self, spans: Sequence[Span]) -> Iterator[Message]:
        height = self.section.lowest_m
        if not self.section.is_symmetric and (opposed := _opposed(spans)):
            yield _(
                "The cross-section is lopsided, and these neighbouring spans are drawn in opposite "
                "directions, so it is mirrored on some of them: {names}. Draw them all one way.",
                names=listing(opposed),
            )
        if level := [span.name for span in spans if math.isnan(span.sag_m)]:
            yield _(
                "These spans have no sag, and are taken at their lowest height throughout: {names}.",
                names=listing(level),
            )
        if own := [span.name for span in self.spans if abs(_lowest_m(span) - height) > _SAME_HEIGHT_M]:
            yield _(
                "These spans take their height from their attachment heights and sag: {names}.",
                names=listing(own),
            )
        pairs = zip(spans, self.spans)
        if lowered := [
            a.name for a, b in pairs if a.has_sag_curve and _lowest_m(a) - _lowest_m(b) > _SAME_HEIGHT_M
        ]:
            yield _(
                "These spans hang higher by their attachment heights, and are taken down to the "
                "cross-section's {height:g} m: {names}.",
                height=height,
                names=listing(lowered),
            )


def _free_ends(spans: Sequence[Span]) -> np.ndarray:
    """Whether no span leads on from each start and each end. A span drawn twice does not continue itself."""
    ends = earth_centred([[span.start, span.end] for span in spans])
    near, far = ends.reshape(-1, 3), ends[:, ::-1].reshape(-1, 3)
    touching = cKDTree(near).query_ball_point(near, TOUCHING_M)
    free = [
        np.linalg.norm(far[others] - far[i], axis=1).max() <= TOUCHING_M for i, others in enumerate(touching)
    ]
    return np.reshape(free, (-1, 2))


def _opposed(spans: Sequence[Span]) -> list[str]:
    """The spans that meet another start to start, or end to end, but not both."""
    starts, ends = (
        cKDTree(earth_centred(places)).query_pairs(TOUCHING_M)
        for places in ([span.start for span in spans], [span.end for span in spans])
    )
    return [spans[index].name for index in sorted({index for pair in starts ^ ends for index in pair})]


def _lowest_m(span: Span) -> float:
    return float(span.height_m(span.lowest_along_m))


def swept_offset_m(span: Span, along_m: np.ndarray, offset_m: np.ndarray) -> np.ndarray:
    """The distance from the span, positive on its right."""
    return np.copysign(np.hypot(along_m - np.clip(along_m, 0, span.length_m), offset_m), offset_m)

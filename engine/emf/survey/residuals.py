"""Comparing a survey with the fields that its line's cross-section predicts."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...conductors.fields import fields_at
from ...conductors.section import CrossSection
from ...log import InputError, Log
from ...messages import _, listing
from ..spans import Span
from ..standard.limits import QUANTITIES
from ..standard.method import USUAL_PROBE_HEIGHT_M
from ..verdicts import LINE, SET_ASIDE
from .sheet.values import RESULTANT
from .transects import RESIDUALS, Row

_AT_THE_LOWEST_M = 10.0


def add_predictions(groups: list[list[Row]], section: CrossSection, spans: Sequence[Span], log: Log) -> None:
    """Give the points under a line their predicted values and residuals.

    The cross-section is that at the lowest point of the sag. Elsewhere it is raised along the sag curve.
    """
    if section.is_dc:
        raise InputError(_("CROSS_SECTION is of a DC line, but DL/T 988 measures fields at 50 Hz."))
    for note in section.notes:
        log.warn(note)
    transects = [group for group in groups if group[0]["kind"] == LINE]
    known, per_span = {span.name: span for span in spans}, Counter(group[0]["span"] for group in transects)
    skipped = []
    for points in transects:
        first = points[0]
        lift_m = _lift_m(known.get(first["span"]), first["along_m"], per_span[first["span"]] == 1)
        if lift_m is None:
            skipped.append(first["transect"])
        else:
            _predict(points, section, lift_m)
            for point in points:
                point["note"] += section.notes
    if skipped:
        log.warn(
            _(
                "No prediction for {names}: give SPANS with sag_m, for the conductors' height there.",
                names=listing(skipped),
            )
        )
    if not transects:
        log.warn(_("No transect crosses a span, so CROSS_SECTION was not used."))


def _lift_m(span: Span | None, along_m: float | None, is_only_transect: bool) -> float | None:
    """How much higher the conductors are than at their lowest; None if that is not known."""
    if span is None or along_m is None:
        return 0.0 if is_only_transect else None
    if not span.sag_m > 0:
        return 0.0 if is_only_transect or abs(along_m - span.lowest_along_m) <= _AT_THE_LOWEST_M else None
    if not span.has_sag_curve:
        span = replace(span, start_height_m=0.0, end_height_m=0.0)
    return max(float(span.height_m(along_m) - span.height_m(span.lowest_along_m)), 0.0)


def _predict(points: list[Row], section: CrossSection, lift_m: float) -> None:
    heights_m = np.nan_to_num([point["probe_height_m"] for point in points], nan=USUAL_PROBE_HEIGHT_M)
    fields = fields_at(section.raised(lift_m), [point["offset_m"] for point in points], heights_m)
    for name in QUANTITIES:
        for point, predicted in zip(points, getattr(fields, name).tolist()):
            if point["source"].component not in (None, RESULTANT):
                continue
            point[name.replace("_", "_predicted_", 1)] = predicted
            if name in point and point["verdict"] not in SET_ASIDE and not math.isnan(predicted):
                point[RESIDUALS[name]] = point[name] - predicted

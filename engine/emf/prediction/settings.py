"""What the user may choose in a prediction of the fields."""

from __future__ import annotations

from dataclasses import dataclass

from ..standard.limits import DEFAULT_LIMITS, Limits


@dataclass(frozen=True)
class FieldSettings:
    """With `trust_span_heights`, attachment heights may raise a span above the cross-section's height."""

    probe_height_m: float = 1.5
    limits: Limits = DEFAULT_LIMITS
    trust_span_heights: bool = False


DEFAULT_FIELDS = FieldSettings()

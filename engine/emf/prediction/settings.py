"""What the user may choose in a prediction of the fields."""

from __future__ import annotations

from dataclasses import dataclass

from ...messages import _
from ..standard.limits import DEFAULT_LIMITS, Limits

RANKINGS = {
    "e_max_kv_m": _("Peak of E (kV/m)"),
    "b_max_ut": _("Peak of B (µT)"),
    "width_above_limit_m": _("Width above the limit of E (m)"),
    "e01_db": _("Radio noise (dB(μV/m))"),
}
"""The columns by which phase orders can be ranked."""


@dataclass(frozen=True)
class FieldSettings:
    """With `trust_span_heights`, attachment heights may raise a span above the cross-section's height."""

    probe_height_m: float = 1.5
    limits: Limits = DEFAULT_LIMITS
    trust_span_heights: bool = False


DEFAULT_FIELDS = FieldSettings()

"""The stable keys that surveys and calibrations store, with their labels."""

from __future__ import annotations

from ..messages import _

INVALID = "invalid"
REFERENCE_ONLY = "reference_only"
MARGINAL = "marginal"
SET_ASIDE = (INVALID, REFERENCE_ONLY)
"""Points with these verdicts enter no maximum and no heat map."""

MET, NOT_MET = "met", "not_met"

LABELS = {
    INVALID: _("Invalid"),
    REFERENCE_ONLY: _("For reference only"),
    MARGINAL: _("Marginal"),
    MET: _("Met"),
    NOT_MET: _("Not met"),
}

ABOVE_LIMIT, ABOVE_LEVEL, WARNING_SIGNS = "above_limit", "above_level", "warning_signs"
MEANING_LABELS = {
    ABOVE_LIMIT: _("Above its own limit"),
    ABOVE_LEVEL: _("Above the level; land use not known"),
    WARNING_SIGNS: _("Within the limit; needs warning signs"),
}
"""What an area of high field amounts to: its `meaning`."""

LINE, FENCE, ATTENUATION, BUILDING, SPOT = "line", "fence", "attenuation", "building", "spot"
AWAY_FROM_LINES = (FENCE, ATTENUATION, BUILDING)
KIND_LABELS = {
    LINE: _("Under a line"),
    FENCE: _("Outside the fence"),
    ATTENUATION: _("Attenuation transect"),
    BUILDING: _("In a building"),
    SPOT: _("Spot reading"),
}
"""What a point is for: its `kind`."""

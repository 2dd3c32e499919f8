"""What a proposal must respect."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class RerouteLimits:
    """What a detour or a change of height may do."""

    margin_m: float = 20.0
    """Beyond the protection distance."""
    max_deflection_deg: float = 60.0
    min_leg_m: float = 300.0
    angle_cost_m: float = 200.0
    """The length of line that is worth one angle tower."""
    reach_m: float = 50_000.0
    """The farthest from its conflict that a detour may leave the route."""
    keep_by_calc: bool = False
    """Leave alone a stretch that is inside the table distance but passes by calculation."""
    lowest_tower_m: float = 35.0
    raised_tower_m: float = 51.0
    local: bool = False
    """Leave the route close to the conflict, even where that takes more angle towers."""


DEFAULT_LIMITS = RerouteLimits()

"""The noise of several lines at one shortwave or AM station, whose power falls as 1/d²."""

from __future__ import annotations

from math import inf, log10, sqrt

from ...messages import Message, _


def noise_share(protection_m: float, distance_m: float) -> float:
    """The part of the allowed noise power that one line takes up."""
    return (protection_m / max(distance_m, 1)) ** 2


def shared_distance_m(protection_m: float, others_share: float) -> float:
    """How far a line must be for Σ(Dp/d)² ≤ 1, where other lines take up a share.

    >>> shared_distance_m(1000, others_share=0.75)
    2000.0
    """
    return protection_m / sqrt(1 - others_share) if others_share < 1 else inf


def working(protection_m: float, distance_m: float, others_share: float) -> str:
    total = noise_share(protection_m, distance_m) + others_share
    return (
        f"Σ(Dp/d)² = ({protection_m:.1f}/{max(distance_m, 1):.1f})² + {others_share:.3f}"
        f" = {total:.3f} {'>' if total > 1 else '≤'} 1"
    )


def rise_note(shares: list[float], allowed_db: float) -> Message:
    return _(
        "The noise of {count} lines adds up, and raises the background by {db:.2f} dB; "
        "{allowed:g} dB is allowed.",
        count=len(shares),
        db=10 * log10(1 + sum(shares) * (10 ** (0.1 * allowed_db) - 1)),
        allowed=allowed_db,
    )

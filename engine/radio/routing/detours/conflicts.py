"""What a detour has to cure, and how much more room a station needs when its table distance is not enough."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ....verdicts import FAIL, PASS_BY_CALC
from ...check.findings import Finding
from ...check.scene import Scene
from ...inputs.stations import Station
from ...standard.reradiation import LIMIT_DEG
from ..limits import RerouteLimits

_AIM = 0.985  # Of the squared limit, so that widening ends in a few steps.


class Conflict(NamedTuple):
    """A stretch of a line that is within `radius_m` of a station."""

    from_m: float
    to_m: float
    radius_m: float
    station: Station


def is_too_close(finding: Finding, limits: RerouteLimits) -> bool:
    if finding.requirement is None or finding.required_m is None:
        return False
    return finding.distance_m < (finding.required_m if limits.keep_by_calc else finding.clear_m)


def needs_a_fix(finding: Finding, limits: RerouteLimits) -> bool:
    return finding.verdict == FAIL or (finding.verdict == PASS_BY_CALC and not limits.keep_by_calc)


def conflicts_of(finding: Finding, radius_m: float) -> list[Conflict]:
    stretches = finding.station.footprint.stretches_within(finding.line.path, radius_m)
    return [Conflict(start, end, radius_m, finding.station) for start, end in stretches]


def shortfall(finding: Finding, scene: Scene, limits: RerouteLimits) -> float:
    """About how many times farther away the line must be for its towers to be acceptable.

    At most 1 where they are; inf where no move of this line can help.
    """
    ratio = 0.0
    limit_deg, angle_deg = finding.station.mask_limit_deg, finding.mask_angle_deg
    if limit_deg is not None and angle_deg is not None and angle_deg > limit_deg:
        ratio = max(angle_deg / limit_deg, 1.02) if limit_deg > 0 else 2.0
    if (terms := finding.error_sum) is None:
        return ratio
    if finding.distance_m < (finding.passive_m or 0) and is_too_close(finding, limits):
        ratio = max(ratio, (finding.clear_m + limits.margin_m) / max(finding.distance_m, 1))
    if terms.one_cut_off_deg > LIMIT_DEG >= terms.total_deg:
        ratio = max(ratio, (terms.one_cut_off_deg / LIMIT_DEG) ** 2 / _AIM)
    # A row's squared error falls about in proportion to its distance.
    squares, index = terms.errors_deg**2 / LIMIT_DEG**2, scene.lines.index(finding.line)
    owners = scene.tower_list.towers.line[terms.towers]
    own, later = squares[owners == index].sum(), owners > index
    # Lines are fixed in order. Those still to come share what the others leave.
    left = 1 - squares[(owners != index) & ~later].sum()
    allowed = max(left - squares[later].sum(), left / (1 + len(np.unique(owners[later]))))
    if allowed <= 0:
        return math.inf
    return max(ratio, own / allowed if own <= allowed else own / allowed / _AIM)


def grouped(
    conflicts: Sequence[Conflict], vertices_m: np.ndarray, limits: RerouteLimits, local: bool
) -> list[list[Conflict]]:
    """Conflicts that one detour should try to cure: those close together or, unless local, beside one leg."""
    groups: list[list[Conflict]] = []
    for conflict in sorted(conflicts, key=lambda conflict: conflict.from_m):
        if groups:
            end_m, radius_m = max((other.to_m, other.radius_m) for other in groups[-1])
            is_close = conflict.from_m - end_m < radius_m + conflict.radius_m
            same_leg = not local and not ((vertices_m >= end_m) & (vertices_m <= conflict.from_m)).any()
            if (is_close or same_leg) and conflict.to_m - groups[-1][0].from_m <= 2 * limits.reach_m:
                groups[-1].append(conflict)
                continue
        groups.append([conflict])
    return groups

"""The verdict on a shortwave direction finder's summed error (4.1.3)."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..messages import Message, _, listing
from ..verdicts import FAIL, PASS
from . import reradiation
from .findings import Finding
from .lines import Line
from .reradiation import LIMIT_DEG, SPAN_RATIOS, TOP_HEIGHT_M, ErrorSum
from .settings import RadioSettings
from .stations import Station
from .towers import ASSUMED, TowerList, Towers

CLAUSE = "4.1.3"
_ROW_TOWERS = 11  # Eq. 4.1.2 takes its height and span from this many towers around the closest point.


class DirectionFinding:
    """The sum at one station. It is over all lines, so each of the station's rows shares it."""

    def __init__(self, station: Station, tower_list: TowerList, settings: RadioSettings) -> None:
        self.towers, self.settings = tower_list.towers, settings
        self.sum = self.towers.known_field.sum_at(station.footprint)
        self.fails = self.sum.total_deg > LIMIT_DEG
        self.notes, self.doubts = list(tower_list.notes), list(tower_list.doubts)
        counted = self.sum.towers
        if (self.towers.source[counted] == ASSUMED).any():
            self.notes.append(assumption(settings))
        if (too_tall := counted[self.towers.height_m[counted] > TOP_HEIGHT_M]).size:
            names = listing(self.towers.name[too_tall])
            self.doubts.append(_("Towers above 150 m are beyond Appendix B: {names}.", names=names))
        if len(counted) and not self.fails:
            self._test_the_pass(station)

    def _test_the_pass(self, station: Station) -> None:
        towers = self.towers
        if not towers.is_known.all():
            fuller = towers.field_with_stand_ins.sum_at(station.footprint)
            if not towers.is_known[fuller.towers].all():
                remark = _(
                    "Towers or their heights are missing near this station; "
                    "50 m towers in their place would give {deg:.2f}°.",
                    deg=fuller.total_deg,
                )
                (self.doubts if fuller.total_deg > LIMIT_DEG else self.notes).append(remark)
        if np.hypot(self.sum.total_deg, towers.most_from_step_deg(station.footprint)) > LIMIT_DEG:
            self.notes += step_warning(towers.field_below_step.sum_at(station.footprint))

    def judge(self, finding: Finding, lines: Sequence[Line]) -> None:
        own = self.towers.is_known & (self.towers.line == lines.index(finding.line))
        if not own.any():
            reason = _("The line has no towers to sum; give TOWERS, or TOWER_HEIGHT and SPAN.")
            finding.doubt([reason], CLAUSE)
        else:
            self._add_passive_distance(finding, np.flatnonzero(own))
        if len(self.sum.towers):
            finding.error_sum = self.sum
            finding.formulas.append(_working(self.sum, self.towers))
            finding.judge(FAIL if self.fails else PASS, CLAUSE)
            if self.fails:
                finding.notes.insert(0, self._failure(own))
        finding.notes += self.notes
        finding.doubt(self.doubts, CLAUSE)

    def _failure(self, own: np.ndarray) -> Message:
        own_deg = float(np.linalg.norm(self.sum.errors_deg[own[self.sum.towers]]))
        if own[self.sum.towers].all():
            return _("The towers cause a direction-finding error of {deg:.3f}°, above 1°.", deg=own_deg)
        return _(
            "The towers of all lines cause a direction-finding error of {deg:.3f}°, above 1°; "
            "this line's among them come to {own:.3f}°.",
            deg=self.sum.total_deg,
            own=own_deg,
        )

    def _add_passive_distance(self, finding: Finding, own: np.ndarray) -> None:
        """Eq. 4.1.2, for comparison only. It is for equal towers, so the worst height stands for the row."""
        own = own[np.isfinite(self.towers.chainage_m[own])]
        if len(own) < 2:
            return
        apart_m, count = np.abs(self.towers.chainage_m[own] - finding.chainage_m), min(_ROW_TOWERS, len(own))
        row = own[np.argpartition(apart_m, (0, count - 1))[:count]]
        height_m = max(self.towers.height_m[row].tolist(), key=lambda height: reradiation.k1(height) * height)
        span_m = round(float(np.ptp(self.towers.chainage_m[row])) / (len(row) - 1), 1)
        if self.towers.source[row[0]] == ASSUMED:
            span_m = self.settings.span_m or span_m
        if height_m <= TOP_HEIGHT_M:
            finding.passive_m = reradiation.passive_distance_m(height_m, span_m)
            finding.formulas.append(passive_working(height_m, span_m))
            finding.notes += ratio_warning(height_m, span_m)


def assumption(settings: RadioSettings) -> Message:
    if not (settings.tower_height_m and settings.span_m):
        return _("Some of the towers are assumed, not spotted.")
    return _(
        "Towers were assumed: {height:g} m high, at the angle points and at most {span:g} m apart.",
        height=settings.tower_height_m,
        span=settings.span_m,
    )


def step_warning(below_step: ErrorSum) -> list[Message]:
    if below_step.total_deg <= LIMIT_DEG:
        return []
    return [
        _(
            "The result leans on towers within 2 m above the 50 m step of Appendix B; "
            "at 50 m they would give {deg:.2f}°.",
            deg=below_step.total_deg,
        )
    ]


def ratio_warning(height_m: float, span_m: float) -> list[Message]:
    if span_m / height_m >= SPAN_RATIOS[0]:
        return []
    return [_("Spans are under 5 tower heights, where Table 4.1.2 starts; k2 was held at 2.3.")]


def passive_working(height_m: float, span_m: float) -> str:
    factors = f"{reradiation.k1(height_m):g} × {reradiation.k2(span_m / height_m):.4g} × {height_m:g}"
    return f"(4.1.2) Dp = {factors} = {reradiation.passive_distance_m(height_m, span_m):.0f} m"


def _working(error_sum: ErrorSum, towers: Towers) -> str:
    """The worst tower in full, and then the sum."""
    worst = int(error_sum.errors_deg.argmax())
    height_m = towers.height_m[error_sum.towers[worst]]
    equation = "(B.0.2) θ1 =" if height_m <= reradiation.STEP_HEIGHT_M else "(B.0.3) θ1 = 0.241 ×"
    return (
        f"{equation} 180/π × {height_m:g}/(2 × {max(error_sum.distances_m[worst], 1):.1f})"
        f" = {error_sum.errors_deg[worst]:.4f}°\n"
        f"(B.0.1) θ = √(Σθi², i = 1…{len(error_sum.towers)}) = √{error_sum.total_deg**2:.4f}"
        f" = {error_sum.total_deg:.3f}°"
    )

"""The verdict on what towers do to a shortwave direction finder (4.1.2 to 4.1.4)."""

from __future__ import annotations

import math

import numpy as np

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...geodesy.footprint import Footprint
from ...messages import Message, _, listing
from ...verdicts import FAIL, PASS, PASS_BY_CALC
from ..inputs.stations import Station
from ..inputs.tower_field import NO_ROW, ErrorSum, TowerField
from ..inputs.towers import TowerList, Towers
from ..settings import RadioSettings
from ..standard import reradiation
from ..standard.reradiation import LIMIT_DEG, SPAN_RATIOS, TOP_HEIGHT_M
from . import rules
from .findings import Finding, datum_doubt
from .tower_row import TowerRow, row_at

CLAUSE, ROW_CLAUSE = "4.1.3", "4.1.2"


class DirectionFinding:
    """The sum at one station. It is over all lines, so each of the station's rows shares it.

    Tens of thousands of towers may count, so their terms are not kept, but made again for `terms`.
    No tower beyond `reach_m` bears on it.
    """

    def __init__(self, station: Station, tower_list: TowerList, settings: RadioSettings) -> None:
        self.station, self.towers, self.settings = station, tower_list.towers, settings
        self.reach_m = 0.0
        towers, terms = self.towers, self._sum(self.towers.known_field, station.footprint)
        self.total_deg, self.count = terms.total_deg, terms.count
        self.fails = self.total_deg > LIMIT_DEG
        self.notes, self.doubts = list(tower_list.notes), list(tower_list.doubts)
        self.by_line_deg = terms.by_row_deg
        self.working = _working(terms, towers) if self.count else None
        self.notes += assumptions(towers, terms.counted_of(towers.spotted), settings)
        if (too_tall := terms.counted_of(towers.too_tall)).size:
            names = listing(towers.name[too_tall])
            self.doubts.append(_("Towers above 150 m are beyond Appendix B: {names}.", names=names))
        self._compare_cut_offs(terms)
        if self.count and not self.fails:
            self._test_the_pass(tower_list, terms)

    @property
    def terms(self) -> ErrorSum:
        return self.towers.known_field.sum_at(self.station.footprint)

    def _sum(self, field: TowerField, antenna: Footprint) -> ErrorSum:
        terms = field.sum_at(antenna)
        self.reach_m = max(self.reach_m, terms.reach_m + UNKNOWN_SHIFT_M)
        return terms

    def _compare_cut_offs(self, terms: ErrorSum) -> None:
        """B.0.4 to the letter has one cut-off. What fails by that is not passed by another."""
        if (terms.one_cut_off_deg > LIMIT_DEG) == self.fails:
            return
        remark = _(
            "B.0.4 was applied to each line by its own nearest tower; "
            "one cut-off for all towers would give {deg:.3f}°.",
            deg=terms.one_cut_off_deg,
        )
        (self.notes if self.fails else self.doubts).append(remark)
        if self.fails and NO_ROW in terms.by_row_deg:
            self.notes.append(_("Towers that belong to no named line were all counted."))

    def _test_the_pass(self, tower_list: TowerList, terms: ErrorSum) -> None:
        towers, antenna = self.towers, self.station.footprint
        if not towers.are_all_known:
            fuller = self._sum(towers.field_with_stand_ins, antenna)
            if not towers.is_known[fuller.towers].all():
                remark = _(
                    "Towers or their heights are missing near this station; "
                    "50 m towers in their place would give {deg:.2f}°.",
                    deg=fuller.total_deg,
                )
                (self.doubts if fuller.total_deg > LIMIT_DEG else self.notes).append(remark)
        if math.hypot(self.total_deg, terms.most_at_step_deg(towers.known_on_step)) > LIMIT_DEG:
            self.notes += step_warning(self._sum(towers.field_below_step, antenna))
        datum = tower_list.datum_apart_from(self.station.datum)
        if datum and self._sum(towers.known_field, antenna.grown(UNKNOWN_SHIFT_M)).total_deg > LIMIT_DEG:
            self.doubts.append(datum_doubt(datum))

    def judge(self, finding: Finding, line: int) -> None:
        if not self.towers.has_known(line):
            reason = _("The line has no towers to sum; give its towers, or a height and span to assume.")
            finding.doubt([reason], CLAUSE)
        if self.count:
            finding.finder = self
            finding.own_error_deg = self.by_line_deg.get(line, 0.0)
            finding.judge(FAIL if self.fails else PASS, CLAUSE)
            if self.fails:
                finding.governs = rules.APPENDIX_B
                finding.notes.insert(0, self._failure(finding.own_error_deg))
        row = row_at(self.towers, line, finding.chainage_m, self.settings)
        finding.reach_m = max(finding.reach_m, finding.distance_m + (row.reach_m if row else np.inf))
        if row and row.height_m <= TOP_HEIGHT_M:
            self._judge_row(finding, row)
        finding.formulas += filter(None, [self.working])
        finding.notes += self.notes
        finding.doubt(self.doubts, CLAUSE)

    def _failure(self, own_deg: float) -> Message:
        if round(own_deg, 3) == round(self.total_deg, 3):
            return _(
                "The towers cause a direction-finding error of {deg:.3f}°, above 1°.", deg=self.total_deg
            )
        return _(
            "The towers of all lines cause a direction-finding error of {deg:.3f}°, above 1°; "
            "this line's alone cause {own:.3f}°.",
            deg=self.total_deg,
            own=own_deg,
        )

    def _judge_row(self, finding: Finding, row: TowerRow) -> None:
        """A plain pass needs eq. 4.1.2 too. Only a line that is not its very case may pass inside it."""
        finding.row, passive_m = row, row.distance_m
        finding.formulas.append(passive_working(row.height_m, row.span_m))
        finding.notes += ratio_warning(row.height_m, row.span_m)
        is_inside = finding.distance_m < passive_m
        if (row.is_equal or self.fails or not is_inside) and passive_m > (finding.required_m or 0):
            finding.required_m = passive_m  # 4.1.4
            finding.governs = finding.governs if self.fails else rules.PASSIVE
        if not is_inside or self.fails:
            return
        if row.is_equal:
            finding.judge(FAIL, ROW_CLAUSE)
            finding.notes.insert(
                0, _("A straight row of equal towers must keep {m:.0f} m away, by eq. 4.1.2.", m=passive_m)
            )
        elif row.is_whole:
            finding.governs = rules.APPENDIX_B if finding.verdict == PASS else finding.governs
            finding.judge(PASS_BY_CALC, CLAUSE)
            finding.notes.append(
                _(
                    "The line is inside the {m:.0f} m of eq. 4.1.2. It is no straight row of equal towers, "
                    "so the summed error decides (4.1.3).",
                    m=passive_m,
                )
            )
        else:
            reason = _(
                "The line is inside the {m:.0f} m of eq. 4.1.2, where towers or their heights are missing.",
                m=passive_m,
            )
            finding.doubt([reason], ROW_CLAUSE)


def assumptions(towers: Towers, used: np.ndarray, settings: RadioSettings) -> list[Message]:
    """What to say of the assumed ones among the towers that a result rests on."""
    if not len(towers.spotted):
        return []
    respotted = towers.is_respotted[used[towers.is_spotted[used]]]
    notes = [] if respotted.all() else [assumption(settings)]
    if respotted.any():
        notes.append(_("Where the route was moved off its listed towers, assumed ones took their place."))
    return notes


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
    worst, distance_m, error_deg = error_sum.worst
    height_m = towers.height_m[worst]
    equation = "(B.0.2) θ1 =" if height_m <= reradiation.STEP_HEIGHT_M else "(B.0.3) θ1 = 0.241 ×"
    return (
        f"{equation} 180/π × {height_m:g}/(2 × {max(distance_m, 1):.1f})"
        f" = {error_deg:.4f}°\n"
        f"(B.0.1) θ = √(Σθi², i = 1…{error_sum.count}) = √{error_sum.total_deg**2:.4f}"
        f" = {error_sum.total_deg:.3f}°"
    )

"""The result for one station and one line, and the rules that give it its verdict."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..messages import Message, _
from ..verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from .lines import Line
from .requirements import Requirement
from .reradiation import ErrorSum
from .stations import Station

WORST_FIRST = (FAIL, UNCHECKED, PASS_BY_CALC, PASS)


@dataclass
class Finding:
    """A verdict only ever gets worse, as each rule is applied."""

    station: Station
    line: Line
    distance_m: float
    chainage_m: float
    foot: np.ndarray
    requirement: Requirement | None = None
    required_m: float | None = None
    verdict: str = PASS
    clauses: list[str] = field(default_factory=list)
    formulas: list[str] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    passive_m: float | None = None
    error_sum: ErrorSum | None = None
    mask_angle_deg: float | None = None
    mask_tower: str | None = None

    def judge(self, verdict: str, *clauses: str) -> None:
        """Keep the worse verdict, with the clauses that decided it."""
        if WORST_FIRST.index(verdict) < WORST_FIRST.index(self.verdict):
            self.verdict, self.clauses = verdict, list(clauses)
        elif verdict == self.verdict:
            self.clauses += [clause for clause in clauses if clause not in self.clauses]

    def doubt(self, reasons: Iterable[Message], clause: str) -> None:
        """Rule out a pass, if there is any reason to."""
        for reason in reasons:
            self.judge(UNCHECKED, clause)
            self.notes.append(reason)


def judge_distance(finding: Finding, requirements: Sequence[Requirement]) -> None:
    """Apply 3.0.1 and 3.0.2. Of a combined type, the part that fares worst decides."""
    if requirements:
        outcomes = [(*_outcome(finding.distance_m, requirement), requirement) for requirement in requirements]
        verdict, finding.required_m, clauses, strictest = min(
            outcomes, key=lambda outcome: (WORST_FIRST.index(outcome[0]), -(outcome[1] or 0))
        )
        finding.requirement = strictest
        finding.judge(verdict, *clauses)
        finding.formulas += filter(None, [strictest.formula])
        finding.notes += strictest.notes
        if len(requirements) > 1:
            finding.notes.append(
                _("Judged by the strictest part of “{type}”.", type=finding.station.written_type)
            )
        if verdict == PASS and finding.distance_m < (strictest.calc_m or 0):
            finding.notes.append(
                _("The table distance is met, but the calculated one, {m:.0f} m, is not.", m=strictest.calc_m)
            )
        if verdict != FAIL and _is_beside_a_gap(finding, strictest.clear_m):
            finding.notes.append(
                _("A gap in the route, which was not checked, lies within the protection distance.")
            )
    finding.notes += finding.line.emission.notes
    finding.doubt(finding.station.doubts, "3.0.1")
    finding.doubt(finding.line.emission.doubts, "1.0.2")


def _is_beside_a_gap(finding: Finding, clear_m: float) -> bool:
    gaps, footprint = finding.line.path.gaps, finding.station.footprint
    if gaps is None or not len(gaps.pieces_near(footprint.centre, footprint.reach_m + clear_m)[0]):
        return False
    return footprint.approach(gaps)[0] < min(clear_m, finding.distance_m - 1)


def _outcome(distance_m: float, requirement: Requirement) -> tuple[str, float | None, list[str]]:
    """The verdict, the distance that decided it, and the clauses."""
    table_m, calculation = requirement.table_m, requirement.calculation
    if calculation is None:
        return PASS if distance_m >= (table_m or 0) else FAIL, table_m, ["3.0.1"]
    calc_m = calculation.distance_m
    if table_m is None:
        return PASS if distance_m >= calc_m else FAIL, calc_m, [calculation.clause]
    if distance_m >= table_m:
        return PASS, table_m, ["3.0.1"]
    if distance_m >= calc_m:
        return PASS_BY_CALC, calc_m, ["3.0.2", calculation.clause]
    return FAIL, min(table_m, calc_m), ["3.0.1", calculation.clause]

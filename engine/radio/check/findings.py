"""The result for one station and one line, and the rules that give it its verdict."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from ...geodesy.datums import UNKNOWN_SHIFT_M
from ...messages import Message, _
from ...verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from ..inputs.lines import Line
from ..inputs.stations import Station
from . import rules, shared_noise
from .requirements import Requirement

if TYPE_CHECKING:
    from ..inputs.tower_field import ErrorSum
    from .direction_finding import DirectionFinding
    from .tower_row import TowerRow

WORST_FIRST = (FAIL, UNCHECKED, PASS_BY_CALC, PASS)
RANKS = {verdict: rank for rank, verdict in enumerate(WORST_FIRST)}
AGREEMENT = "3.0.3"


@dataclass
class Finding:
    """A verdict only ever gets worse, as each rule is applied. `governs` is one of `rules`."""

    station: Station
    line: Line
    distance_m: float
    chainage_m: float
    foot: np.ndarray
    requirement: Requirement | None = None
    required_m: float | None = None
    governs: str | None = None
    verdict: str = PASS
    clauses: list[str] = field(default_factory=list)
    formulas: list[str] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    row: TowerRow | None = None
    finder: DirectionFinding | None = None
    own_error_deg: float | None = None
    mask_angle_deg: float | None = None
    mask_tower: str | None = None
    mask_index: int | None = None
    reach_m: float = 0.0
    """From the station's edge: nothing farther than this, or than the search, bears on it."""

    @property
    def passive_m(self) -> float | None:
        return self.row.distance_m if self.row else None

    @property
    def clear_m(self) -> float:
        """The distance that a plain pass needs."""
        return max(self.requirement.clear_m if self.requirement else 0, self.passive_m or 0)

    @property
    def error_sum(self) -> ErrorSum | None:
        return self.finder.terms if self.finder else None

    @property
    def names_towers(self) -> bool:
        """Whether its notes may hold towers' names, which are given as text under these keys."""
        return any(key in ("tower", "names") for note in self.notes for key, _value in note.values)

    def judge(self, verdict: str, *clauses: str) -> None:
        """Keep the worse verdict, with the clauses that decided it."""
        if RANKS[verdict] < RANKS[self.verdict]:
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
    station, line = finding.station, finding.line
    if requirements:
        outcomes = [(*_outcome(finding.distance_m, requirement), requirement) for requirement in requirements]
        if len(outcomes) > 1:
            outcomes.sort(key=lambda outcome: (RANKS[outcome[0]], -(outcome[1] or 0)))
        verdict, finding.required_m, clauses, strictest = outcomes[0]
        finding.requirement, finding.governs = strictest, _rule(strictest, finding.required_m)
        if line.emission.is_covered or AGREEMENT in clauses:
            finding.judge(verdict, *clauses)
        finding.formulas += filter(None, [strictest.formula])
        finding.notes += strictest.notes
        if len(requirements) > 1:
            finding.notes.append(_("Judged by the strictest part of “{type}”.", type=station.written_type))
        if verdict == PASS and finding.distance_m < (strictest.calc_m or 0):
            finding.notes.append(
                _("The table distance is met, but the calculated one, {m:.0f} m, is not.", m=strictest.calc_m)
            )
        if strictest.other_shares and finding.distance_m < (strictest.table_m or 0):
            _explain_shared_noise(finding, strictest)
        if strictest.calculation and finding.distance_m < (strictest.table_m or 0):
            finding.notes += line.twin_notes
        if verdict != FAIL and _is_beside_a_gap(finding, strictest.clear_m):
            finding.notes.append(
                _("A gap in the route, which was not checked, lies within the protection distance.")
            )
    finding.notes += (*station.notes, *line.emission.notes, *line.notes)
    finding.doubt((*station.doubts, *line.doubts), "3.0.1")
    finding.doubt(line.emission.doubts, "1.0.2")


def judge_datums(finding: Finding) -> None:
    """Last of all: a margin is no margin if an unknown shift between the layers' datums could take it."""
    datums = finding.line.datum, finding.station.datum
    if datums[0] == datums[1] or finding.required_m is None:
        return
    if abs(finding.distance_m - finding.required_m) < UNKNOWN_SHIFT_M:
        finding.doubt([datum_doubt(" / ".join(filter(None, datums)))], "3.0.1")


def datum_doubt(datum: str) -> Message:
    return _(
        "The layers are in different datums ({datum}) and the project has no transformation between them. "
        "Positions may be 200 m off, which could change the verdict.",
        datum=datum,
    )


def _explain_shared_noise(finding: Finding, requirement: Requirement) -> None:
    calculation, others = requirement.calculation, requirement.other_shares
    if calculation and calculation.rise_db:
        own = shared_noise.noise_share(calculation.distance_m, finding.distance_m)
        finding.formulas.append(shared_noise.working(calculation.distance_m, finding.distance_m, sum(others)))
        finding.notes.append(shared_noise.rise_note([own, *others], calculation.rise_db))


def _is_beside_a_gap(finding: Finding, clear_m: float) -> bool:
    gaps, footprint = finding.line.path.gaps, finding.station.footprint
    if gaps is None or not len(gaps.pieces_near(footprint.centre, footprint.reach_m + clear_m)[0]):
        return False
    return footprint.approach(gaps)[0] < min(clear_m, finding.distance_m - 1)


def _rule(requirement: Requirement, required_m: float | None) -> str:
    if required_m is not None and required_m == requirement.agreed_m:
        return rules.AGREED
    if required_m == requirement.table_m:
        return rules.TABLE
    return rules.SEVERAL_LINES if requirement.other_shares else rules.CALCULATED


def _outcome(distance_m: float, requirement: Requirement) -> tuple[str, float | None, list[str]]:
    """The verdict, the distance that decided it, and the clauses."""
    verdict, required_m, clauses = _by_the_standard(distance_m, requirement)
    agreed_m = requirement.agreed_m
    if agreed_m is None or agreed_m < (required_m or 0):
        return verdict, required_m, clauses
    if distance_m < agreed_m:
        return FAIL, agreed_m, [*(clauses if verdict == FAIL else ()), AGREEMENT]
    return verdict, agreed_m, [*(clauses if required_m else ()), AGREEMENT]


def _by_the_standard(distance_m: float, requirement: Requirement) -> tuple[str, float | None, list[str]]:
    table_m, calculation = requirement.table_m, requirement.calculation
    if calculation is None:
        return PASS if distance_m >= (table_m or 0) else FAIL, table_m, ["3.0.1"]
    calc_m = shared_noise.shared_distance_m(calculation.distance_m, sum(requirement.other_shares))
    if table_m is None:
        return PASS if distance_m >= calc_m else FAIL, calc_m, [calculation.clause]
    if distance_m >= table_m:
        return PASS, table_m, ["3.0.1"]
    if distance_m >= calc_m:
        return PASS_BY_CALC, calc_m, ["3.0.2", calculation.clause]
    return FAIL, min(table_m, calc_m), ["3.0.1", calculation.clause]

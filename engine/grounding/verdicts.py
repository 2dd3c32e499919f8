"""The verdicts and other stable keys of the grounding results, with their labels."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from .. import verdicts
from ..log import Log
from ..messages import Message, _
from ..verdicts import FAIL, PASS, UNCHECKED

CAUTION = "caution"
WORST_FIRST = (FAIL, UNCHECKED, CAUTION, PASS)

_MOST_WARNINGS = 20

LABELS = {**verdicts.LABELS, CAUTION: _("Caution")}

BEST, LEAST_BAD, GIVEN, ALTERNATIVE = "best", "least_bad", "given", "alternative"
CHOICES = {
    BEST: _("Best layout"),
    LEAST_BAD: _("Least bad layout"),
    GIVEN: _("Layout as given"),
    ALTERNATIVE: _("Alternative layout"),
}
CLOCKWISE, ANTICLOCKWISE = "clockwise", "anticlockwise"
SIDES = {CLOCKWISE: _("P clockwise of C"), ANTICLOCKWISE: _("P anticlockwise of C")}
MEASURED, RECORDED, PLANNED = "measured", "recorded", "planned"
POSITIONS = {
    MEASURED: _("Measured by GPS"),
    RECORDED: _("Distances as recorded"),
    PLANNED: _("As planned, not measured"),
}
GOOD, FAIR, POOR, DISCONNECTED = "good", "fair", "poor", "disconnected"
INDEPENDENT, NOT_INDEPENDENT = "independent", "not_independent"
CONDITIONS = {
    GOOD: _("Good connection"),
    FAIR: _("Fair connection"),
    POOR: _("Poor connection"),
    DISCONNECTED: _("Not connected"),
    INDEPENDENT: _("Rod is independent"),
    NOT_INDEPENDENT: _("Rod is not independent"),
}
STEP, TOUCH = "step", "touch"
VOLTAGES = {STEP: _("Step voltage"), TOUCH: _("Touch voltage")}
RESISTANCE, FEEDER, FEEDER_SUM = "resistance", "feeder", "feeder_sum"
DC_QUANTITIES = {
    RESISTANCE: _("Earth resistance"),
    FEEDER: _("Feeder cable current"),
    **VOLTAGES,
    FEEDER_SUM: _("Sum of the feeder cables"),
}


def cite(*clauses: str) -> str:
    return f"DL/T 475 {', '.join(dict.fromkeys(clauses))}"


@dataclass
class Findings:
    """What the checks on one row found. The worst finding gives the verdict and the clause.

    >>> findings = Findings("6.2.1")
    >>> findings.add(CAUTION, "6.1.2", _("Caution"))
    >>> findings.verdict, findings.columns()["clause"]
    ('caution', 'DL/T 475 6.1.2')
    """

    clause: str
    """The clause that a plain pass rests on."""
    items: list[tuple[str, str, Message]] = field(default_factory=list)

    def add(self, verdict: str, clause: str, message: Message) -> None:
        self.items.append((verdict, clause, message))

    def note(self, *messages: Message) -> None:
        self.items += [(PASS, self.clause, message) for message in messages]

    def unusable(self, *messages: Message) -> None:
        self.items += [(UNCHECKED, self.clause, message) for message in messages]

    def include(self, others: Iterable[Findings]) -> None:
        self.items = list(dict.fromkeys([*self.items, *(item for other in others for item in other.items)]))

    @property
    def verdict(self) -> str:
        return min((item[0] for item in self.items), key=WORST_FIRST.index, default=PASS)

    @property
    def is_unchecked(self) -> bool:
        return any(item[0] == UNCHECKED for item in self.items)

    def columns(self) -> dict[str, Any]:
        """`verdict`, `clause` and `note`, with the gravest sentence first."""
        verdict = self.verdict
        items = sorted(self.items, key=lambda item: WORST_FIRST.index(item[0]))
        deciding = [clause for found, clause, _message in items if clause and found == verdict != PASS]
        return {
            "verdict": verdict,
            "clause": cite(*deciding or [self.clause]),
            "note": [message for _found, _clause, message in items],
        }


def warn_of(results: Iterable[tuple[str, Findings]], log: Log) -> None:
    """Repeat in the log whatever kept a named result from passing."""
    warnings = dict.fromkeys(
        _("{name}: {finding}", name=name, finding=message) if name else message
        for name, findings in results
        for verdict, _clause, message in findings.items
        if verdict != PASS
    )
    for warning in list(warnings)[:_MOST_WARNINGS]:
        log.warn(warning)
    if len(warnings) > _MOST_WARNINGS:
        log.warn(_("{count} more findings are in the note column.", count=len(warnings) - _MOST_WARNINGS))

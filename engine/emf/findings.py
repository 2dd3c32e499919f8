"""A row's verdict, as the worst of what was found in it."""

from __future__ import annotations

from typing import Any, NamedTuple

from ..messages import Message
from ..verdicts import FAIL, PASS, UNCHECKED
from .verdicts import INVALID, REFERENCE_ONLY

SEVERITY = (INVALID, REFERENCE_ONLY, FAIL, UNCHECKED, PASS)
"""The first of these that any finding gives is the verdict."""


class Finding(NamedTuple):
    verdict: str
    clause: str
    note: Message | None = None


def remark(note: Message) -> Finding:
    return Finding(PASS, "", note)


def conclusion(
    findings: list[Finding], default_clause: str, severity: tuple[str, ...] = SEVERITY
) -> dict[str, Any]:
    """The `verdict`, `clause` and `note` of a row. The notes that decided it come first."""
    ordered = sorted(findings, key=lambda finding: severity.index(finding.verdict))
    worst = ordered[0] if ordered else Finding(PASS, "")
    notes = [finding.note for finding in ordered if finding.note]
    return {"verdict": worst.verdict, "clause": worst.clause or default_clause, "note": notes}

"""The labels of the stable keys that results store."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from pathlib import Path

from .. import verdicts
from ..messages import Language, Message, _
from ..radio.kinds import KINDS

CLEAR = (verdicts.PASS, verdicts.PASS_BY_CALC)
"""Any other verdict, or none, needs the reader's attention."""

_BY_COLUMN: dict[str, Mapping[str, Message]] = {
    "type": {key: kind.label for key, kind in KINDS.items()},
    "source": {"listed": _("Listed"), "assumed": _("Assumed"), "stand_in": _("Assumed")},
    "basis": {
        "table": _("Zone by Table 3.0.1"),
        "calculated": _("Zone by calculation"),
        "passive": _("Towers, by eq. 4.1.2"),
        "appendix_b": _("Towers, by Appendix B"),
        "unchecked": _("Zone drawn as a precaution"),
        "exempt": _("Exempt"),
    },
}


@cache
def verdict_labels() -> dict[str, Message]:
    labels = dict(verdicts.LABELS)
    for path in Path(__file__).parents[1].glob("*/verdicts.py"):
        labels.update(import_module(f"..{path.parent.name}.verdicts", __package__).LABELS)
    return labels


def label(column: str, key: str, language: Language) -> str:
    """What a text cell says to a reader. Users' own text is returned as it stands.

    >>> label("verdict", "fail", "zh"), label("station", "fail", "zh")
    ('不满足', 'fail')
    """
    labels = verdict_labels() if column == "verdict" else _BY_COLUMN.get(column, {})
    return labels[key].render(language) if key in labels else key


def severity(verdict: str | None) -> int:
    """For sorting: a failure first, then what was not checked, then the reservations, then the passes."""
    order = {verdicts.FAIL: 0, verdicts.UNCHECKED: 1, None: 1, verdicts.PASS_BY_CALC: 3, verdicts.PASS: 4}
    return order.get(verdict, 2)

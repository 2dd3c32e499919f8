"""The labels of the stable keys that results store."""

from __future__ import annotations

from collections.abc import Mapping

from ... import verdicts
from ...emf import verdicts as emf
from ...emf.standard import limits
from ...grounding import verdicts as grounding
from ...grounding.standard import methods
from ...messages import Language, Message, _
from ...radio.check.rules import LABELS as RULES
from ...radio.inputs.kinds import KINDS
from ...radio.noise.outputs import WEATHER_LABELS

CLEAR = (verdicts.PASS, verdicts.PASS_BY_CALC)
"""Any other verdict, or none, needs the reader's attention."""
NOT_JUDGED = (verdicts.UNCHECKED, *emf.SET_ASIDE)

TINTS = {0: "F9DCC8", 1: "FBF7C6", 2: "DDEFFA"}
"""By `severity`: pale shades of the maps' colours, for the rows of a table."""

_VERDICTS = verdicts.LABELS | grounding.LABELS | emf.LABELS
_BY_COLUMN: dict[str, Mapping[str, Message]] = {
    "verdict": _VERDICTS,
    "type": {key: kind.label for key, kind in KINDS.items()},
    "source": {"listed": _("Listed"), "assumed": _("Assumed"), "stand_in": _("Assumed")},
    "basis": {
        "table": _("Zone by Table 3.0.1"),
        "calculated": _("Zone by calculation"),
        "passive": _("Towers, by eq. 4.1.2"),
        "appendix_b": _("Towers, by Appendix B"),
        "agreed": _("Zone agreed with the owner"),
        "unchecked": _("Zone drawn as a precaution"),
        "exempt": _("Exempt"),
    },
    "kind": methods.KINDS | emf.KIND_LABELS,
    "method": methods.METHODS | _VERDICTS,
    "array": methods.ARRAYS,
    "choice": grounding.CHOICES,
    "side": grounding.SIDES | {"left": _("To the left"), "right": _("To the right")},
    "status": {
        "proposed": _("Proposed detour"),
        "alternative": _("Alternative detour"),
        "local": _("Local detour"),
        "blocked": _("No detour found"),
    },
    "option": {"lower": _("By lowering towers"), "step": _("By the 50 m step")},
    "condition": grounding.CONDITIONS,
    "quantity": grounding.DC_QUANTITIES,
    "coverage": _VERDICTS,
    "field": {key: quantity.label for key, quantity in limits.QUANTITIES.items()},
    "land_use": {limits.PUBLIC: _("Public exposure"), limits.FARMLAND: _("Farmland or road")},
    "weather": WEATHER_LABELS,
    "meaning": emf.MEANING_LABELS,
    "governs": RULES,
    "positions": grounding.POSITIONS,
    "grade": {"1": _("Grade 1"), "2": _("Grade 2"), "3": _("Grade 3")},
    "band": {"vhf1": _("VHF(I)"), "vhf3": _("VHF(III)")},
    "warning_sign": {"0": _("No"), "1": _("Yes")},
}
COUNTED_KEYS = ("alternative", "grade", "warning_sign")
"""Whole numbers that are keys."""


def verdict_labels() -> dict[str, Message]:
    return _VERDICTS


def label(column: str, key: str, language: Language) -> str:
    """What a text cell says to a reader. Users' own text is returned as it stands.

    >>> label("verdict", "fail", "zh"), label("station", "fail", "zh")
    ('不满足', 'fail')
    """
    if column == "types":
        return ", ".join(label("type", each, language) for each in key.split(", "))
    labels = _BY_COLUMN.get(column, {})
    return labels[key].render(language) if key in labels else key


def severity(verdict: str | None) -> int:
    """For sorting: a failure first, then what was not checked, then the reservations, then the passes."""
    order = {verdicts.FAIL: 0, verdicts.UNCHECKED: 1, None: 1, verdicts.PASS_BY_CALC: 3, verdicts.PASS: 4}
    return order.get(verdict, 2)

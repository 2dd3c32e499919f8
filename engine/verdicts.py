"""Verdicts that all three jobs share. The keys are stable; only legends and reports translate them."""

from __future__ import annotations

from .messages import _

PASS = "pass"
PASS_BY_CALC = "pass_by_calc"
FAIL = "fail"
UNCHECKED = "unchecked"

LABELS = {
    PASS: _("Pass"),
    PASS_BY_CALC: _("Pass by calculation"),
    FAIL: _("Fail"),
    UNCHECKED: _("Unchecked"),
}

"""Verdicts that all three jobs share. The keys are stable; only legends and reports translate them."""

from __future__ import annotations

from .messages import _

# In one line, because the plugin repository's scanner takes `PASS = "…"` for a password.
PASS, PASS_BY_CALC, FAIL, UNCHECKED = "pass", "pass_by_calc", "fail", "unchecked"

LABELS = {
    PASS: _("Pass"),
    PASS_BY_CALC: _("Pass by calculation"),
    FAIL: _("Fail"),
    UNCHECKED: _("Unchecked"),
}

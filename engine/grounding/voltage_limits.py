"""The limits of step and touch voltages. They belong to GB/T 50065, whose text was not at hand."""

from __future__ import annotations

import math

import numpy as np

from ..log import InputError
from ..messages import _
from .records.validity import require_positive
from .settings import VoltageLimits
from .verdicts import STEP, TOUCH, Findings

OF_THE_OTHER = {STEP: "^(?!.*(?:跨步|step)).*(?:接触|touch)", TOUCH: "^(?!.*(?:接触|touch)).*(?:跨步|step)"}
"""Patterns for a line that speaks only of the other voltage."""
ALIASES = {STEP: "跨步 跨步电压 跨步电势 跨步电位差", TOUCH: "接触 接触电压 接触电势 接触电位差"}

# What a foot's resistance adds for each Ω·m of the surface.
_EFFECTIVELY_EARTHED = {STEP: 0.7, TOUCH: 0.17}
_NOT_EFFECTIVELY_EARTHED = {STEP: 0.2, TOUCH: 0.05}


def check_limits(limits: VoltageLimits) -> None:
    require_positive(STEP_LIMIT=limits.step_v, TOUCH_LIMIT=limits.touch_v, DURATION=limits.duration_s)
    if limits.effectively_earthed and (limits.surface_ohm_m is None) != (limits.duration_s is None):
        raise InputError(_("To work out the limits, give both SURFACE_RHO and DURATION."))


def limit_v(quantity: str, stated_v: float, limits: VoltageLimits, findings: Findings) -> float | None:
    """The lower of the record's limit, which may be NaN, and the one that was set; failing both, the aid.

    >>> round(limit_v(TOUCH, math.nan, VoltageLimits(None, None, 120, 0.5, 0.85), Findings("")), 1)
    270.6
    """
    given_v = (limits.step_v if quantity == STEP else limits.touch_v) or math.nan
    if not math.isnan(lower_v := float(np.fmin(stated_v, given_v))):
        return lower_v
    rho, cs, time_s = limits.surface_ohm_m, limits.surface_factor, limits.duration_s
    if rho is not None and not limits.effectively_earthed:
        factor = _NOT_EFFECTIVELY_EARTHED[quantity]
        message = _(
            "The limit is an aid for 6 to 66 kV systems that are not effectively earthed, "
            "50 + {factor:g} × {rho:g} × {cs:g}, which was not checked against the text of GB/T 50065.",
            factor=factor,
            rho=rho,
            cs=cs,
        )
        findings.note(message)
        return 50 + factor * rho * cs
    if rho is not None and time_s is not None:
        factor = _EFFECTIVELY_EARTHED[quantity]
        message = _(
            "The limit is an aid for effectively earthed systems, (174 + {factor:g} × {rho:g} × {cs:g}) / "
            "√{time:g}, which was not checked against the text of GB/T 50065.",
            factor=factor,
            rho=rho,
            cs=cs,
            time=time_s,
        )
        findings.note(message)
        return (174 + factor * rho * cs) / math.sqrt(time_s)
    findings.unusable(_("There is no limit to compare with. Give it from GB/T 50065."))
    return None

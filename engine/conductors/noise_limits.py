"""The limits of GB 15707-1995 for AC lines: the 80 %/80 % value at 0.5 MHz, 20 m outside the outer phase."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..messages import Message, _
from ..verdicts import FAIL, PASS, UNCHECKED
from .section import CrossSection

LIMITS_DB = {(110, 126): 46.0, (220, 363): 53.0, (500, 550): 55.0}
"""Table 1. Each class runs from its nominal voltage to the highest at which it is operated, in kV."""
_BELOW_NOMINAL = 0.95


class NoiseLimit(NamedTuple):
    """With circuits of several classes, the two ends differ. Both are NaN where there is no limit."""

    strictest_db: float
    laxest_db: float
    note: Message

    def verdict(self, level_80_db: float) -> str:
        if level_80_db <= self.strictest_db:
            return PASS
        return FAIL if level_80_db > self.laxest_db else UNCHECKED


def noise_limit(section: CrossSection, given_db: float | None = None) -> NoiseLimit:
    if section.is_dc:
        return NoiseLimit(math.nan, math.nan, _("A DC line has no 80 % value to compare with a limit."))
    if given_db is not None:
        note = _("The limit of {limit:g} dB(μV/m) was given for this line.", limit=given_db)
        return NoiseLimit(given_db, given_db, note)
    limits = [_limit_db(voltage_kv) for voltage_kv in section.voltage_kv[section.live]]
    if any(map(math.isnan, limits)):
        note = _("GB 15707-1995 has limits for 110 to 500 kV only. To judge this line, give its limit.")
        return NoiseLimit(math.nan, math.nan, note)
    low, high = min(limits), max(limits)
    if low == high:
        note = _("The limit of {limit:g} dB(μV/m) is that of GB 15707-1995, an earlier edition.", limit=low)
    else:
        note = _(
            "GB 15707-1995, an earlier edition, gives these circuits limits from {low:g} to {high:g} "
            "dB(μV/m). A level between them is judged only if you give the limit that applies.",
            low=low,
            high=high,
        )
    return NoiseLimit(low, high, note)


def _limit_db(voltage_kv: float) -> float:
    """
    >>> _limit_db(230), _limit_db(525), _limit_db(750)
    (53.0, 55.0, nan)
    """
    within = (db for (low, high), db in LIMITS_DB.items() if _BELOW_NOMINAL * low <= voltage_kv <= high)
    return next(within, math.nan)

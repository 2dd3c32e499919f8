"""Whether a reading can be believed: noise, repeatability, and the currents (6.5, Appendix C)."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..log import InputError
from ..messages import _
from ..tables import cells
from ..verdicts import FAIL, UNCHECKED
from .formulas import at_fault_current
from .readings import Readings
from .settings import Currents
from .verdicts import CAUTION, Findings

TOLERANCE_PERCENT = 5.0  # 6.2.1.2.1, 6.6 d), Appendix C

# Table C.2: from this substation voltage in kV, a good instrument bears noise this many times its signal.
NOISE_RATIOS = {0: 10, 66: 50, 220: 100, 500: 200}
_LOOKS_LIKE_KA = 200.0


def spread_percent(values: Sequence[float]) -> float:
    """The range as a share of the mean: the strictest way to read "within 5 %".

    >>> spread_percent([0.975, 1.0, 1.025])
    5.0
    """
    mean = sum(values) / len(values)
    return round((max(values) - min(values)) / mean * 100, 6) if mean else 0.0


def noise_ratio(cell: Any) -> float:
    """How many times the signal the noise may be.

    >>> noise_ratio("1:30"), noise_ratio("1/50"), noise_ratio(0.01), noise_ratio(30)
    (30.0, 50.0, 100.0, 30.0)
    """
    numbers = [cells.number(part) for part in re.split("[:/∶]", cells.plain(cells.text(cell) or ""))]
    if len(numbers) > 2 or not all(number > 0 for number in numbers):
        raise ValueError(cell)
    return numbers[1] / numbers[0] if numbers[1:] else max(numbers[0], 1 / numbers[0])


def noise_ratios(readings: Readings) -> np.ndarray:
    return readings.shared(np.array(readings.parse("min_snr", noise_ratio), dtype=float))


def check_signal(
    findings: Findings, signal: float, noise: float, ratio: float, voltage_kv: float = math.nan
) -> None:
    """Signal and noise are in one unit. `ratio` is the instrument's own, if known."""
    if not noise > 0:
        return
    if math.isnan(signal):
        findings.add(UNCHECKED, "6.5", _("The signal-to-noise ratio needs the test voltage or current."))
        return
    actual = noise / signal if signal else math.inf
    if not math.isnan(ratio):
        if round(actual, 6) > ratio:
            message = _(
                "The signal-to-noise ratio is 1:{actual:.1f}, beyond the instrument's 1:{ratio:g}. "
                "Raise the test current.",
                actual=min(actual, 1e9),
                ratio=ratio,
            )
            findings.add(FAIL, "B.5.1", message)
        return
    usual = max(n for kv, n in NOISE_RATIOS.items() if kv <= np.nan_to_num(voltage_kv))
    message = _(
        "The signal-to-noise ratio is 1:{actual:.1f}. The instrument's own limit, min_snr, is not given; "
        "Table C.2 expects a good one to manage 1:{usual}.",
        actual=min(actual, 1e9),
        usual=usual,
    )
    if actual > usual:
        findings.add(UNCHECKED, "C.5", message)
    elif actual > NOISE_RATIOS[0]:
        findings.add(CAUTION, "C.5", message)
    else:
        findings.note(message)


def current_column(readings: Readings, column: str, parameter: str, given_a: float | None) -> np.ndarray:
    """A current for each row, from its column or else from the parameter."""
    if given_a is None and not any(readings.text(column)):
        raise InputError(
            _("Give {parameter} in amperes, or a column {column}.", parameter=parameter, column=column)
        )
    require_positive(**{parameter: given_a})
    return readings.shared(readings.positive(column), given_a)


def require_positive(**parameters: float | None) -> None:
    for parameter, value in parameters.items():
        if value is not None and value <= 0:
            raise InputError(_("{parameter} must be above zero.", parameter=parameter))


class ScaledVoltages:
    """Voltages that were read at the test current, and are judged at the fault current (eq. 7 and 8)."""

    def __init__(self, readings: Readings, currents: Currents) -> None:
        self._readings = readings
        self.u_mv = readings.within("u_mv", -1e9, 1e9)
        self.test_a = current_column(readings, "test_current_a", "TEST_CURRENT", currents.test_a)
        self.fault_a = current_column(readings, "fault_current_a", "FAULT_CURRENT", currents.fault_a)
        self._noise_v, self._ratios = readings.positive("noise_v", zero_too=True), noise_ratios(readings)
        self.scaled_v = at_fault_current(self.u_mv / 1000, self.fault_a, self.test_a)

    def findings(self, at: int, clause: str, **needed: object) -> Findings:
        findings = self._readings.findings(
            at,
            clause,
            u_mv=self.u_mv[at],
            test_current_a=self.test_a[at],
            fault_current_a=self.fault_a[at],
            **needed,
        )
        if findings.items:
            self.scaled_v[at] = math.nan
            return findings
        check_fault_current(findings, self.fault_a[at])
        check_signal(findings, abs(self.u_mv[at]) / 1000, self._noise_v[at], self._ratios[at])
        return findings


def check_fault_current(findings: Findings, fault_a: float) -> None:
    if fault_a < _LOOKS_LIKE_KA:
        message = _(
            "The current scaled to is only {current:g} A. It must be in amperes, not kA.", current=fault_a
        )
        findings.add(CAUTION, findings.clause, message)

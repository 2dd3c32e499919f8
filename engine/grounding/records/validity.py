"""Whether a reading can be believed: noise, repeatability, and the currents (6.5, Appendix C)."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ...log import InputError
from ...messages import _
from ...tables import cells
from ...verdicts import FAIL, UNCHECKED
from ..settings import Currents
from ..standard.formulas import at_fault_current
from ..standard.thresholds import NOISE_RATIOS, OFF_FREQUENCY_A, TOLERANCE_PERCENT
from ..verdicts import CAUTION, Findings
from .readings import Readings

# LineSite's figures for a current that was written in the wrong unit.
_LOOKS_LIKE_KA, _LOOKS_LIKE_MA = 200.0, 500.0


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
    # Excel takes 1:30 for a time, and saves it as 01:30:00.
    text = re.sub(r"^(0?1:\d\d):00$", r"\1", cells.plain(cells.text(cell) or ""))
    numbers = [cells.number(part) for part in re.split("[:/∶]", text)]
    if len(numbers) > 2 or not all(number > 0 for number in numbers):
        raise ValueError(cell)
    return numbers[1] / numbers[0] if numbers[1:] else max(numbers[0], 1 / numbers[0])


def noise_ratios(readings: Readings) -> np.ndarray:
    return readings.site_values("min_snr", np.array(readings.parse("min_snr", noise_ratio), dtype=float))


def noise_column(readings: Readings, name: str, parts: Sequence[Hashable] = ()) -> np.ndarray:
    """Noise is often read once or twice at a site. The other rows take the highest."""
    return readings.site_values(name, readings.positive(name, zero_too=True), parts=parts, highest=True)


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
        "The signal-to-noise ratio is 1:{actual:.1f}. The instrument's own limit is not given; "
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


def current_column(
    readings: Readings, column: str, parameter: str, given_a: float | None, parts: Sequence[Hashable] = ()
) -> np.ndarray:
    """A current for each row, from its column or else from the parameter."""
    values = readings.positive(column)
    if given_a is None and np.isnan(values).all() and not any(readings.text(column)):
        raise InputError(
            _("Give {parameter} in amperes, or a column {column}.", parameter=parameter, column=column)
        )
    require_positive(**{parameter: given_a})
    return readings.site_values(column, values, given_a, parts=parts)


def require_positive(**parameters: float | None) -> None:
    for parameter, value in parameters.items():
        if value is not None and value <= 0:
            raise InputError(_("{parameter} must be above zero.", parameter=parameter))


class ScaledVoltages:
    """Voltages that were read at the test current, and are judged at the fault current (eq. 7 and 8)."""

    def __init__(self, readings: Readings, currents: Currents, parts: Sequence[Hashable]) -> None:
        """`parts` has each row's test line or place, for which a current need be written only once."""
        self._readings = readings
        self.u_mv = readings.within("u_mv", -1e9, 1e9)
        self.test_a = current_column(readings, "test_current_a", "TEST_CURRENT", currents.test_a, parts)
        self.fault_a = current_column(readings, "fault_current_a", "FAULT_CURRENT", currents.fault_a, parts)
        self._noise_v, self._ratios = noise_column(readings, "noise_v", parts), noise_ratios(readings)
        self.scaled_v = at_fault_current(self.u_mv / 1000, self.fault_a, self.test_a)
        self._currents = currents

    def findings(self, at: int, clause: str, **needed: object) -> Findings:
        findings = self._readings.findings(
            at,
            clause,
            u_mv=self.u_mv[at],
            test_current_a=self.test_a[at],
            fault_current_a=self.fault_a[at],
            **needed,
        )
        if findings.is_unchecked:
            self.scaled_v[at] = math.nan
            return findings
        check_test_current(findings, self.test_a[at])
        check_fault_current(findings, self.fault_a[at])
        check_signal(findings, abs(self.u_mv[at]) / 1000, self._noise_v[at], self._ratios[at])
        return findings

    def check_settings(self, at: int, value: float, limit: float, findings: Findings) -> None:
        """The record's currents count before the run's and the cover's, but must not clear a value."""
        test_a, fault_a = self._currents.test_a or math.inf, self._currents.fault_a or 0.0
        worst = value * max(fault_a / self.fault_a[at], 1) * max(self.test_a[at] / test_a, 1)
        if round(value, 6) <= limit < round(worst, 6):
            message = _("With the currents set for this run, in place of the record's, it would be too high.")
            findings.add(CAUTION, "", message)
        if objection := self._readings.cover.against_its_currents(
            value, limit, self.test_a[at], self.fault_a[at]
        ):
            findings.add(CAUTION, "", objection)


def check_test_current(
    findings: Findings,
    current_a: float,
    least_a: float = OFF_FREQUENCY_A,
    clause: str = "6.1.1.1",
    most_a: float = _LOOKS_LIKE_MA,
) -> None:
    if current_a < least_a:
        message = _(
            "The test current, {current:g} A, is under {least:g} A.", current=current_a, least=least_a
        )
        findings.add(CAUTION, clause, message)
    elif current_a >= most_a:
        message = _(
            "A test current of {current:g} A is not credible. Give it in amperes, or write mA beside it.",
            current=current_a,
        )
        findings.add(UNCHECKED, clause, message)


def disagree(*values: float) -> bool:
    """Whether figures for one quantity, of which some may be NaN, are over 5 % apart."""
    given = [value for value in values if not math.isnan(value)]
    return bool(given) and spread_percent(given) > TOLERANCE_PERCENT


def check_fault_current(findings: Findings, fault_a: float) -> None:
    if fault_a < _LOOKS_LIKE_KA:
        message = _(
            "The current scaled to is only {current:g} A. It must be in amperes, not kA.", current=fault_a
        )
        findings.add(CAUTION, findings.clause, message)

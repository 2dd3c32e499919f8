"""The sheets of a record that hold no table, such as a cover or notes. What they say is never applied."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from ...messages import Message, _
from ...tables import figures
from ...tables.figures import Figure
from ...tables.table import Table
from . import wording

ROUNDING = 0.005
_LEAST_CURRENT_A = 1.0  # No voltage is measured with less.
_FURTHEST_LIMIT = 10
"""A figure this many times below a result is no limit for it, unless it is called one."""


class Cover:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._figures: dict[str, list[Figure]] = {}

    @cached_property
    def lines(self) -> list[str]:
        pages = self._table.frame.attrs.get("asides", ())
        return [" ".join(filter(None, line)) for page in pages for line in page.heading]

    @cached_property
    def factors(self) -> dict[float, str]:
        """The numbers that may be a factor, each with its line."""
        return {factor: line for line in self.lines for factor in wording.factors_in(line)}

    def limits(
        self, value: float, limit: float, unit: str, readings: Sequence[float], unless: str
    ) -> dict[float, str]:
        """The figures that may limit a result, which was worked out from `readings`, each with its line.

        A cover that has the row's own `limit` among others is a table of limits for different cases.
        """

        def may_limit(figure: Figure) -> bool:
            is_repeated = any(math.isclose(figure.value, own, rel_tol=ROUNDING) for own in (value, *readings))
            is_of_its_size = figure.value >= value / _FURTHEST_LIMIT
            return is_of_its_size and not is_repeated and wording.may_name_a_limit(figure.label)

        found = [each for each in self._in_unit(unit) if not wording.mentions(unless, each.line)]
        named = {each.value: each.line for each in found if wording.names_a_limit(each.label)}
        others = {each.value: each.line for each in found if may_limit(each) and not _is_the_meters(each)}
        return {} if limit in named else named | ({} if limit in others else others)

    def against_its_currents(
        self, value: float, limit: float, test_a: float, fault_a: float
    ) -> Message | None:
        """An objection, if a value that was scaled by two currents is over its limit with those on the cover.

        They are told apart by their size. A cover that has the row's own among others lists different cases.
        """
        currents = (each for each in self._in_unit("A") if each.value >= _LEAST_CURRENT_A)
        lines = {each.value: each.line for each in currents if not _is_the_meters(each)}
        parting_a = math.sqrt(test_a * fault_a)
        tests = {test_a / each: line for each, line in lines.items() if each <= parting_a}
        faults = {each / fault_a: line for each, line in lines.items() if each > parting_a}
        worst = [
            max(times.items()) for times in (tests, faults) if 1 not in times and max(times, default=0) > 1
        ]
        if not round(value, 6) <= limit < round(value * math.prod(times for times, _line in worst), 6):
            return None
        return _(
            "The record says “{words}”. With that current, the result is too high.", words=max(worst)[1][-60:]
        )

    def _in_unit(self, unit: str) -> list[Figure]:
        if unit not in self._figures:
            self._figures[unit] = figures.on_other_sheets(self._table, unit)
        return self._figures[unit]


def _is_the_meters(figure: Figure) -> bool:
    return wording.names_the_meters_range(f"{figure.label} {figure.text}")

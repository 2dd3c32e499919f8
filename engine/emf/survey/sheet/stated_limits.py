"""The limits that a sheet states: in a row, a column, a title or a note. Stricter ones apply."""

from __future__ import annotations

import math
import re

from ....messages import _, listing
from ....tables.account import Effect
from ....tables.figures import Figure
from ....tables.table import Table
from ...standard.limits import QUANTITIES, Limits
from .values import Cases, numbers_of

_LIMIT = re.compile(r"(?<!超)限值|标准(?!差|偏|厂)|limit", re.IGNORECASE)
_ABOVE = re.compile(r"(?<!不)(?:超|[高大]于)|exceed|above|over", re.IGNORECASE)
_ROW_OF_LIMITS = re.compile(
    r"(?:.*(?:(?<!超)限值|标准值?|limits?)(?:要求)?|gb\W*\d[\d\W]*)\s*(?:[(（].*)?", re.IGNORECASE
)


def limit_rows(table: Table, cases: list[Cases], placed: list[bool], limits: Limits) -> dict[int, str]:
    """Rows with no place that are called limits, or that end a sheet and hold the very limits in force."""
    found = {}
    for at in (at for at in range(len(table)) if not placed[at]):
        texts = (table.texts_under(header)[at] for header in table.all_headers)
        label = next((text for text in texts if text and not text.isdecimal()), "")
        is_last = at + 1 == len(table) or table.pages[at + 1].name != table.pages[at].name
        in_force = all(numbers_of(cases[at], name) == {limits.of(name)} for name in QUANTITIES)
        if _ROW_OF_LIMITS.fullmatch(label) or (at and is_last and in_force):
            found[at] = label
    if found:
        rows = listing(table.rows[at] for at in found)
        message = _("{table}: rows {rows} hold limits, not readings.", table=table.name, rows=rows)
        table.enter(Effect.LISTED, message)
    return found


def figures_of_rows(table: Table, cases: list[Cases], labels: dict[int, str], name: str) -> list[Figure]:
    """A row of limits speaks of its whole sheet."""
    found = []
    for at, label in labels.items():
        rows = tuple(other for other, page in enumerate(table.pages) if page.name == table.pages[at].name)
        texts = {value: f"{value:g} {QUANTITIES[name].unit}" for value in numbers_of(cases[at], name)}
        found += [Figure(value, text, label, text, None, rows) for value, text in texts.items()]
    return found


def is_a_limit(figure: Figure, public_limit: float) -> bool:
    """In “above the limit: 5.2 kV/m”, the figure is a reading. A laxer limit would be a round one."""
    is_odd = float(f"{figure.value:.1g}") != round(figure.value, 9)
    is_an_excess = figure.value > public_limit and (is_odd or _ABOVE.search(figure.label))
    return bool(_LIMIT.search(f"{figure.header} {figure.label}")) and figure.value > 0 and not is_an_excess


def stricter_limits(
    table: Table, stated: list[Figure], public: float, in_force: list[float]
) -> dict[int, float]:
    """By position. A column names each row's own limit; a title may name the public one beside a higher."""
    stricter: dict[int, float] = {}
    for figure in stated:
        is_own = figure.header in table.unread_headers and len(re.findall(r"[\d.]+", figure.line)) == 1
        for at in figure.positions:
            if round(figure.value, 9) < (in_force[at] if is_own else public):
                stricter[at] = min(round(figure.value, 9), stricter.get(at, math.inf))
    return stricter

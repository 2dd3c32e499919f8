"""A stored formula as the lines of a hand calculation: first in symbols, and then in numbers."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from .folding import folded
from .forms import FORMS, RESPELT, STORED_AS
from .parsing import RELATIONS, FormulaError, parse
from .tree import (
    CONSTANTS,
    PRODUCTS,
    Fence,
    Fraction,
    Node,
    Number,
    Operator,
    Row,
    Symbol,
    is_operator,
    rows_in,
    symbols_in,
    width,
)

_LABEL = re.compile(r"\(([A-Z]?[\d.]*\d(?:-\d)?)\) +(?=[^\W\d]|[√|])")
_EQUALS = Operator("=")


@dataclass(frozen=True)
class Line:
    """`label` is the equation's number in its standard. Text that is no formula has no `row`."""

    row: Row
    label: str = ""
    text: str = ""


@lru_cache(maxsize=4096)
def lines_of(formula: str, key: str, most_digits: float) -> tuple[Line, ...]:
    """The lines of a `formula` cell of the result `key`. Those wider than so many digits are broken."""
    for old, new in RESPELT:
        formula = re.sub(old, new, formula)
    lines: list[Line] = []
    for statement in filter(None, map(str.strip, re.split(r"[;\n]", formula))):
        label = _LABEL.match(statement)
        try:
            row = parse(statement[label.end() if label else 0 :])
        except (FormulaError, RecursionError):
            lines.append(Line((), text=statement))
        else:
            lines += _broken(
                _in_symbols_too(Line(row, label[1] if label else "", statement), key), most_digits
            )
    return tuple(lines)


def _steps(row: Row) -> list[Row]:
    """The left side, and then each relation with what follows it."""
    starts = [n for n, node in enumerate(row) if n and is_operator(node, RELATIONS)]
    return [row[start:end] for start, end in zip([0, *starts], [*starts, len(row)])]


def _in_symbols_too(line: Line, key: str) -> Line:
    """A form is taken only if the numbers fit it term by term, so it cannot misstate the calculation."""
    steps = _steps(line.row)
    numeric = next((n for n, step in enumerate(steps) if not any(symbols_in(step))), None)
    if numeric not in (0, 1):
        return line
    working = steps[numeric][bool(numeric) :]
    rest = tuple(node for step in steps[numeric + 1 :] for node in step)
    for label, name, form, patterns in _forms(key):
        is_alike = not numeric or _letters(name) == _letters(steps[0])
        is_alike &= all(re.search(pattern, line.text) for pattern in patterns)
        if is_alike and len(working) + len(rows_in(working[0])) > 1 and _fits(form, working):
            return Line((*name, _EQUALS, *form, _EQUALS, *working, *rest), label or line.label)
    if numeric and (count := _count_averaged(working)) and isinstance(mean := steps[0][0], Symbol):
        form = (Fraction((Symbol("Σ"), Symbol(mean.letter, "i")), (Symbol("n"),)),)
        return replace(line, row=(*steps[0], _EQUALS, *form, _EQUALS, *working, *rest)) if count > 1 else line
    return line


def _letters(name: Row) -> list[str]:
    return [symbol.letter for symbol in symbols_in(name)]


def _count_averaged(working: Row) -> int:
    mean = working[0]
    if len(working) > 1 or not isinstance(mean, Fraction) or set(mean.top[1::2]) - {Operator("+")}:
        return 0
    return len(mean.top[::2]) if mean.bottom == (Number(str(len(mean.top[::2]))),) else 0


@cache
def _forms(key: str) -> list[tuple[str, Row, Row, list[str]]]:
    """Each with its number, its left and right sides, and the patterns that the stored text must have."""
    forms = [form for prefix, listed in FORMS.items() if key.startswith(prefix) for form in listed]
    return [
        (label, name, step[1:], [pattern for part, pattern in STORED_AS.items() if part in text])
        for label, text in forms
        for name, step in [_steps(parse(text))]
    ]


def _fits(form: Row, working: Row) -> bool:
    form, working = (tuple(n for n in row if not is_operator(n, PRODUCTS)) for row in (form, working))
    return len(form) == len(working) and all(map(_node_fits, form, working))


def _node_fits(form: Node, working: Node) -> bool:
    if isinstance(form, Symbol) and form.letter not in CONSTANTS:
        is_fenced = isinstance(working, Fence) and len(working.body) == 1
        return isinstance(rows_in(working)[0][0] if is_fenced else working, Number)
    if type(form) is type(working) and rows_in(form):
        return all(map(_fits, rows_in(form), rows_in(working)))
    return form == working


def _broken(line: Line, most_digits: float) -> Iterator[Line]:
    """At its equals signs. Each line repeats the left side, as by hand. One still too wide is folded."""
    name, *steps = _steps(line.row)
    row = name
    for step in (folded(step) if width(name + step) > most_digits else step for step in steps):
        if row != name and step[0] == _EQUALS and width(row + step) > most_digits - 9 * bool(line.label):
            yield replace(line, row=row)
            row, line = name, replace(line, label="")
        row += step
    yield replace(line, row=row)

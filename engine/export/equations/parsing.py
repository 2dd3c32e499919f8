"""Reading a formula from a line of text, such as ``Dp = 20 × 2^((23 − 49 + 40)/6) = 100.8 m``.

A slash divides the factors that touch it. ``_`` starts a subscript, and so does a name's second character.
"""

from __future__ import annotations

import re
from collections import deque
from decimal import Decimal

from .tree import Fence, Fraction, Node, Number, Operator, Power, Root, Row, Symbol, Word, is_operator

RELATIONS = ("=", "≈", "≤", "≥", "<", ">")
_SIGNS = ("+", "−", "±")
_OPERATORS = (*RELATIONS, *_SIGNS, "×", "·", "/", "∠", ",", "…", "→")
_CLOSING = {"(": ")", "[": "]", "{": "}", "|": "|"}
_POWERS = {"²": "2", "³": "3"}
_FUNCTIONS = {name: name for name in ("lg", "ln", "exp", "sin", "cos", "tan", "arctan", "max", "min")} | {
    "atan": "arctan"
}

_BASE_UNIT = r"(?:dB(?:\([µμ]V/m\))?|[kMmµμc]?(?:Hz|Ω|V|A|T|m|s)[²³]?)"
_UNIT = rf"°|\s%|\s{_BASE_UNIT}(?:[/·]{_BASE_UNIT})*(?![\w′'])"
_TOKEN = re.compile(
    rf"\s*(?:(?P<number>\d+\.?\d*(?:e[-+]?\d+)?)(?P<unit>{_UNIT})?"
    r"|(?P<name>[πΣ]|[Δ]?[A-Za-zΑ-ω][A-Za-z0-9]*[′']?(?:_(?:[A-Za-z0-9Α-ω]+|[+−])[′']?)?)|(?P<sign>\S))"
)


class FormulaError(ValueError):
    """The text is no formula, or was cut short."""


def parse(text: str) -> Row:
    """
    >>> parse("θ1 = 180/π")
    (Symbol(letter='θ', subscript='1'), Operator(text='='), Fraction(top=(Number(text='180', unit=''),), \
bottom=(Symbol(letter='π', subscript=''),)))
    """
    return _row(deque(map(_token, _TOKEN.finditer(text.strip()))), None)


def _token(match: re.Match[str]) -> Node:
    if number := match["number"]:
        digits = (
            f"{Decimal(number):f}" if "e" in number and len(number) < 14 and float(number) < 1e20 else number
        )
        return Number(digits, (match["unit"] or "").strip().replace("µ", "μ"))
    if name := match["name"]:
        return _named(name.replace("'", "′"))
    return Operator(match["sign"].replace("-", "−").replace("*", "×"))


def _named(name: str) -> Node:
    if name in _FUNCTIONS or (len(name) > 2 and name.isascii() and name.isalpha() and name.isupper()):
        return Word(_FUNCTIONS.get(name, name))
    prime, name = "′" * ("′" in name), name.replace("′", "")
    if "_" in name:
        letter, _mark, subscript = name.partition("_")
    else:
        length = 1 + name.startswith("Δ")
        letter, subscript = name[:length], name[length:]
    return Symbol(letter + prime, subscript)


def _row(tokens: deque[Node], closing: str | None) -> Row:
    nodes: list[Node] = []
    while tokens and not (nodes and tokens[0] == Operator(closing or "")):
        head = tokens[0]
        is_sign = is_operator(head, _SIGNS) and (not nodes or isinstance(nodes[-1], Operator))
        if is_operator(head, _OPERATORS) and not (is_sign and _has_number(tokens)):
            nodes.append(tokens.popleft())
        else:
            nodes.append(_factor(tokens, bool(nodes) and not isinstance(nodes[-1], Operator)))
    if (closing and not tokens) or not nodes or (isinstance(nodes[-1], Operator) and nodes[-1].text != "…"):
        raise FormulaError
    if closing:
        tokens.popleft()
    return _with_fractions(nodes)


def _has_number(tokens: deque[Node]) -> bool:
    return len(tokens) > 1 and isinstance(tokens[1], Number)


def _factor(tokens: deque[Node], is_argument: bool) -> Node:
    """An argument touches what stands before it, and so keeps its parentheses."""
    node = _atom(tokens, is_argument)
    while tokens and isinstance(mark := tokens[0], Operator) and mark.text in ("^", *_POWERS):
        tokens.popleft()
        node = Power(node, (Number(_POWERS[mark.text]),) if mark.text in _POWERS else _bare([_atom(tokens)]))
    return node


def _atom(tokens: deque[Node], is_argument: bool = False) -> Node:
    if not tokens:
        raise FormulaError
    token = tokens.popleft()
    if not isinstance(token, Operator):
        return token
    if token.text in _SIGNS and tokens and isinstance(number := tokens.popleft(), Number):
        return Number(token.text + number.text, number.unit)
    if token.text == "√":
        return Root(_bare([_atom(tokens)]))
    if token.text not in _CLOSING:
        raise FormulaError
    body = _row(tokens, _CLOSING[token.text])
    only, is_raised = body[0], bool(tokens) and is_operator(tokens[0], ("^", *_POWERS))
    is_whole = isinstance(only, Fraction) or (isinstance(only, Number) and only.text[0].isdigit())
    if token.text == "(" and len(body) == 1 and is_whole and not (is_raised or is_argument):
        return only
    return Fence(token.text, body, _CLOSING[token.text])


def _with_fractions(nodes: list[Node]) -> Row:
    """Of ``a/b/c`` or ``(a/b)/c``, both divisors go below the line."""
    while Operator("/") in nodes:
        start = slash = nodes.index(Operator("/"))
        while start and not isinstance(nodes[start - 1], Operator):
            start -= 1
        divisors, end = [], slash
        while nodes[end : end + 1] == [Operator("/")]:
            first = end = end + 1
            while end < len(nodes) and not isinstance(nodes[end], Operator):
                end += 1
            divisors.append(nodes[first:end])
        if start == slash or not all(divisors):
            raise FormulaError
        top = _bare(nodes[start:slash])
        if len(top) == 1 and isinstance(inner := top[0], Fraction):
            has_terms = any(is_operator(node, _SIGNS) for node in inner.bottom)
            top = inner.top
            divisors.insert(0, [Fence("(", inner.bottom, ")")] if has_terms else list(inner.bottom))
        bottom = [node for divisor in divisors for node in (Operator("×"), *divisor)][1:]
        nodes[start:end] = [Fraction(top, _bare(bottom))]
    return tuple(nodes)


def _bare(nodes: list[Node]) -> Row:
    """Without the parentheses that a line of text needs, and print does not."""
    only = nodes[0]
    return only.body if len(nodes) == 1 and isinstance(only, Fence) and only.left == "(" else tuple(nodes)

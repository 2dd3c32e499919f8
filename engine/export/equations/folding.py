"""Shortening a line of numbers that is too wide for the page, by working out its longest parts."""

from __future__ import annotations

import math
from dataclasses import replace

from .tree import (
    PRODUCTS,
    Fence,
    Fraction,
    Node,
    Number,
    Operator,
    Power,
    Root,
    Row,
    Word,
    is_operator,
    width,
)

_LONGEST_PART = 25  # In digits.
_SIGNIFICANT = 6


def folded(row: Row) -> Row:
    """Long roots and long numerators give way to their values, where they are plain arithmetic."""
    return tuple(map(_folded, row))


def _folded(node: Node) -> Node:
    if isinstance(node, Root) and width(node.body) > _LONGEST_PART:
        return _worked_out((node,))[0]
    if isinstance(node, Fraction):
        top = _worked_out(node.top) if width(node.top) > _LONGEST_PART else node.top
        return Fraction(top, folded(node.bottom))
    return replace(node, body=folded(node.body)) if isinstance(node, Fence) else node


def _worked_out(row: Row) -> Row:
    try:
        value = _sum(row)
        decimals = max(_SIGNIFICANT - 1 - math.floor(math.log10(abs(value))), 1)
    except (ValueError, ArithmeticError):
        return row
    return (Number(f"{value:.{decimals}f}".rstrip("0").rstrip(".").replace("-", "−")),)


def _sum(row: Row) -> float:
    terms, nodes = [1.0], iter(row)
    for node in nodes:
        if is_operator(node, ("+", "−")) and node is not row[0]:
            terms.append(1.0 if node == Operator("+") else -1.0)
        elif node == Word("cos") and isinstance(angle := next(nodes, None), Number) and angle.unit == "°":
            terms[-1] *= math.cos(math.radians(_value(replace(angle, unit=""))))
        elif not is_operator(node, PRODUCTS):
            terms[-1] *= _value(node)
    return math.fsum(terms)


def _value(node: Node) -> float:
    if isinstance(node, Number) and not node.unit:
        return float(node.text.replace("−", "-"))
    if isinstance(node, Fraction):
        return _sum(node.top) / _sum(node.bottom)
    if isinstance(node, Power):
        return math.pow(_value(node.base), _sum(node.exponent))
    if isinstance(node, Root):
        return math.sqrt(_sum(node.body))
    if isinstance(node, Fence) and node.left != "|":
        return _sum(node.body)
    raise ValueError(node)

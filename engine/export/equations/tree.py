"""The parts of a formula. A tuple of them is a row, read from left to right."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass
from typing import Union

CONSTANTS = ("π", "Σ")
PRODUCTS = ("×", "·")


@dataclass(frozen=True)
class Number:
    text: str
    unit: str = ""


@dataclass(frozen=True)
class Symbol:
    letter: str
    subscript: str = ""

    def __str__(self) -> str:
        return f"{self.letter}_{self.subscript}" if self.subscript else self.letter


@dataclass(frozen=True)
class Word:
    """Set upright: a function, or an abbreviation."""

    text: str


@dataclass(frozen=True)
class Operator:
    text: str


@dataclass(frozen=True)
class Fraction:
    top: Row
    bottom: Row


@dataclass(frozen=True)
class Power:
    base: Node
    exponent: Row


@dataclass(frozen=True)
class Root:
    body: Row


@dataclass(frozen=True)
class Fence:
    left: str
    body: Row
    right: str


Node = Union[Number, Symbol, Word, Operator, Fraction, Power, Root, Fence]
Row = tuple[Node, ...]


def is_operator(node: Node, texts: Container[str]) -> bool:
    return isinstance(node, Operator) and node.text in texts


def rows_in(node: Node) -> tuple[Row, ...]:
    if isinstance(node, Fraction):
        return node.top, node.bottom
    if isinstance(node, Power):
        return (node.base,), node.exponent
    return (node.body,) if isinstance(node, (Root, Fence)) else ()


def symbols_in(row: Row) -> Iterator[Symbol]:
    """In the order of reading, without π and Σ."""
    for node in row:
        if isinstance(node, Symbol) and node.letter not in CONSTANTS:
            yield node
        for inner in rows_in(node):
            yield from symbols_in(inner)


def width(row: Row) -> float:
    """Roughly, in digits."""
    return sum(map(_width, row))


def _width(node: Node) -> float:
    if isinstance(node, Number):
        return len(node.text) + len(node.unit) * 1.4
    if isinstance(node, Symbol):
        return 1.4 * len(node.letter) + 0.8 * len(node.subscript)
    if isinstance(node, (Word, Operator)):
        return len(node.text) + 1.3
    if isinstance(node, Fraction):
        return max(width(node.top), width(node.bottom)) + 0.5
    if isinstance(node, Power):
        return _width(node.base) + 0.75 * width(node.exponent)
    return width(node.body) + 2


def printed(row: Row) -> Row:
    """Without the multiplication signs that print omits: those before a symbol or a function."""

    def is_omitted(node: Node, following: Node | None) -> bool:
        head = following.base if isinstance(following, Power) else following
        return is_operator(node, PRODUCTS) and isinstance(head, (Symbol, Word))

    return tuple(node for node, following in zip(row, (*row[1:], None)) if not is_omitted(node, following))

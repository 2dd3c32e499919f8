"""A formula as the outlines of its type, in an SVG picture that needs no font. matplotlib sets it."""

from __future__ import annotations

import threading
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextToPath

from .tree import Fence, Fraction, Node, Number, Operator, Power, Row, Symbol, Word, printed

_SETTER, _ONE_AT_A_TIME = TextToPath(), threading.Lock()
_FONT = FontProperties(math_fontfamily="stix")
_MARGIN = 4  # In the setter's units, of which an em has a hundred.
_COMMANDS = {Path.MOVETO: ("M", 1), Path.LINETO: ("L", 1), Path.CURVE3: ("Q", 2), Path.CURVE4: ("C", 3)}
_SPELT = {"−": "-", "×": r"\times ", "·": r"\cdot ", "≤": r"\leq ", "≥": r"\geq ", "≈": r"\approx "}
_SPELT |= {"∠": r"\angle ", "…": r"\ldots ", "%": r"\%", "{": r"\{", "}": r"\}", "′": "'", ",": r",\,"}


class Outline(NamedTuple):
    """Its size is in ems."""

    svg: bytes
    width: float
    height: float


@lru_cache(maxsize=1024)
def outline(row: Row) -> Outline:
    with _ONE_AT_A_TIME:
        vertices, codes = _SETTER.get_text_path(_FONT, f"${_row(row)}$", ismath=True)
    points, codes = np.array(vertices) * (1, -1), np.array(codes)
    inked = points[codes != Path.CLOSEPOLY]
    points -= inked.min(axis=0) - _MARGIN
    across, down = np.ptp(inked, axis=0) + 2 * _MARGIN
    svg = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {across:.0f} {down:.0f}" '
        f'width="{across:.0f}" height="{down:.0f}"><path d="{_path(points, codes)}"/></svg>'
    )
    return Outline(svg.encode(), across / _SETTER.FONT_SCALE, down / _SETTER.FONT_SCALE)


def _path(points: np.ndarray, codes: np.ndarray) -> str:
    pairs, steps, at = [f"{x:.1f} {y:.1f}" for x, y in points.tolist()], [], 0
    while at < len(pairs):
        command, count = _COMMANDS.get(codes[at], ("Z", 0))
        steps.append(command + " ".join(pairs[at : at + count]))
        at += count or 1
    return "".join(steps)


def _row(row: Row) -> str:
    return " ".join(map(_node, printed(row)))


def _node(node: Node) -> str:
    if isinstance(node, Number):
        unit = r"{}^{\circ}" if node.unit == "°" else rf"\ {_upright(node.unit)}" * bool(node.unit)
        return node.text + unit
    if isinstance(node, Symbol):
        letter = _upright(node.letter) if node.letter in "πΣ" else _spelt(node.letter)
        subscript = "i" if node.subscript == "i" else _upright(node.subscript)
        return f"{letter}_{{{subscript}}}" if node.subscript else letter
    if isinstance(node, Word):
        return rf"\,{_upright(node.text)}\,"
    if isinstance(node, Operator):
        return _spelt(node.text)
    if isinstance(node, Fraction):
        return rf"\dfrac{{{_row(node.top)}}}{{{_row(node.bottom)}}}"
    if isinstance(node, Power):
        return f"{_node(node.base)}^{{{_row(node.exponent)}}}"
    if isinstance(node, Fence):
        return rf"\left{_spelt(node.left)}{_row(node.body)}\right{_spelt(node.right)}"
    return rf"\sqrt{{{_row(node.body)}}}"


def _upright(text: str) -> str:
    return rf"\mathrm{{{_spelt(text)}}}".replace(r"\cdot ", "·")


def _spelt(text: str) -> str:
    return "".join(_SPELT.get(letter, letter) for letter in text)

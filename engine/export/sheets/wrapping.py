"""Breaking English and Chinese text into lines. QGIS itself breaks only at spaces."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

Width = Callable[[str], float]

_WIDE = "\u2e80-\u9fff\uac00-\ud7af\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
_OPENING, _CLOSING = "（《“‘「【", "，。、；：！？）》”’」】"
# A line may end after a word or a Chinese character, but not after an opening mark or before a closing one.
_WORD = re.compile(
    f"[{_OPENING}]*(?:[{_WIDE}]|[A-Za-z]{{3,}}-(?=[a-z])|[^ {_WIDE}{_OPENING}]+)[{_CLOSING}]* *|."
)
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:k?m|dB|kV|MHz|µT|%)(?![A-Za-z]))")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_GLUE = "\x00"


def words(text: str) -> list[str]:
    """The pieces that stay on one line, with their trailing spaces. A number keeps its unit.

    >>> words("at 45 m 处（东）")
    ['at ', '45 m ', '处', '（东）']
    """
    glued = _BEFORE_UNIT.sub(_GLUE, _UNPRINTABLE.sub(" ", text))
    return [word.replace(_GLUE, " ") for word in _WORD.findall(glued)]


def wrap(text: str, room: float, width: Width, most: int | None = None) -> list[str]:
    """Lines no wider than `room`. Beyond `most` lines the text ends in an ellipsis.

    >>> wrap("短波收信台，一级 station", 5, len)
    ['短波收信', '台，一级', 'stati', 'on']
    >>> wrap("one two three", 5, len, most=2)
    ['one', 'two…']
    """
    lines = [line for paragraph in text.split("\n") for line in _lines(paragraph, room, width)]
    if most is None or len(lines) <= most:
        return lines
    last = lines[most - 1]
    while last and width(f"{last}…") > room:
        last = last[:-1]
    return [*lines[: most - 1], f"{last}…"]


def _lines(paragraph: str, room: float, width: Width) -> Iterator[str]:
    line = ""
    for word in words(paragraph):
        for piece in _pieces(word, room, width):
            if line.strip() and width((line + piece).rstrip()) > room:
                yield line.strip()
                line = ""
            line = (line + piece).lstrip()
    yield line.strip()


def _pieces(word: str, room: float, width: Width) -> list[str]:
    """A word that is too wide breaks after a hyphen or an underscore, or else anywhere.

    >>> _pieces("VOR-DME_Aligarh", 4, len)
    ['VOR-', 'DME_', 'A', 'l', 'i', 'g', 'a', 'r', 'h']
    """
    if width(word.rstrip()) <= room:
        return [word]
    parts = re.split(r"(?<=\w[-_/])(?=\w)", word)
    return [piece for part in parts for piece in ([part] if width(part.rstrip()) <= room else part)]

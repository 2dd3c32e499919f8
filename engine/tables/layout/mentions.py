"""Places that a sheet gives in words: in a title, a note or a remark."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from ..cells import angles, plain, text
from . import likeness

_COORDINATE = re.compile(
    r"""(?<![\d.])(?:\d{1,3}\s*[°度]\s*\d\d?(?:\.\d+)?\s*['′分](?:\s*\d\d?(?:\.\d+)?\s*(?:["″秒]|''|′′))?
    |\d{1,3}\.\d{3,}|\d{6,8}\.\d+|(?:(?<=[XYNE])|(?<=[XYNE][=: ])|(?<=[XYNE][=:][ ]))\d{6,8})
    (?!\d|[a-zA-Z]{2}|m|[ ][kMG]Hz)""",
    re.VERBOSE,
)
_BETWEEN_COORDINATES = re.compile(r"\D{1,16}")
_SAME_ANGLE_DEG = 0.002
# These words only clear a place. Without them it is unchecked, never passed.
_NAMES_NO_THING = re.compile(
    r"坐标|位置|范围|中心|地理|地点|[东西]?经度?|[南北]?纬度?|工程|项目|线路|调查|位于|[本为在]"
    r"|\b(?:coordinates?|cent(?:re|er)|location|extent|project|route|line|point|lon\w*|lat\w*|at|is|[enxy])\b"
    r"|[\W\d]",
    re.IGNORECASE,
)
_END_OF_THE_LINE = re.compile(
    r"(?:^|[起终止讫][点于]|[送受]端|换流站|变电站|starts?|ends?|substation)$", re.IGNORECASE
)


def is_of_the_project(label: str) -> bool:
    """Whether the words before a position name an end of the line, or nothing but the project.

    >>> [is_of_the_project(label) for label in ("工程中心坐标：", "Start point", "导航台坐标")]
    [True, True, False]
    """
    return bool(_END_OF_THE_LINE.search(_NAMES_NO_THING.sub("", label)))


def mentions_a_place(sentence: str, row: Sequence[Any] = ()) -> bool:
    """Whether a text has a position that is neither the project's nor that of its own `row`.

    >>> mentions_a_place("A second beacon stands at 30°54′04″N 114°07′17″E.")
    True
    """
    sentence, start = plain(sentence), 0
    found = list(_COORDINATE.finditer(sentence))
    for one, other in zip(found, found[1:]):
        is_a_pair = one.start() >= start and _BETWEEN_COORDINATES.fullmatch(
            sentence, one.end(), other.start()
        )
        if is_a_pair and likeness.are_coordinates(one[0], other[0]):
            if not is_of_the_project(sentence[start : one.start()]) and not _repeats(row, one[0], other[0]):
                return True
            start = other.end()
    return False


def _repeats(row: Sequence[Any], *coordinates: str) -> bool:
    written = [plain(each) for each in map(text, row) if each]
    own = [_size(part) for each in written for part in _COORDINATE.findall(each) or [each]]
    return all(any(abs(_size(one) - each) < _SAME_ANGLE_DEG for each in own) for one in coordinates)


def _size(coordinate: str) -> float:
    try:
        return angles.degrees(coordinate)
    except ValueError:
        return math.nan

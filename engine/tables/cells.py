"""Reading one cell as text or as a number."""

from __future__ import annotations

import math
import re
import unicodedata
from numbers import Real
from typing import Any

import pandas as pd

from . import units

_BLANKS = {"", "-", "--", "—", "——", "–", "－", "/", "／", "\\", "n/a", "#n/a", "null"}
_QUANTITY = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)", re.IGNORECASE | re.DOTALL)


def fold(text: str) -> str:
    """Text without the differences that do not matter in a header or a keyword.

    >>> fold("Antenna Radius"), fold("VHF（Ⅲ）")
    ('antennaradius', 'vhfiii')
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def raw_text(cell: Any) -> str | None:
    """A cell as trimmed text, or None if there is nothing in it. A dash is kept."""
    if not isinstance(cell, str):
        if pd.isna(cell) is True:
            return None
        cell = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    return cell.strip() or None


def text(cell: Any) -> str | None:
    """A cell as trimmed text, or None if it is empty or holds a mark for "none".

    >>> text(" 007 "), text(12.0), text("—")
    ('007', '12', None)
    """
    trimmed = raw_text(cell)
    return None if trimmed is None or trimmed.lower() in _BLANKS else trimmed


def number(cell: Any, unit: str = "", header_unit: str | None = None) -> float:
    """A cell in `unit`, or NaN if it is empty. Raises ValueError if it cannot be read.

    The cell's own unit counts first, then the header's.

    >>> number("0.5 km", "m"), number(100, "m", header_unit="ft")
    (500.0, 30.48)
    """
    written_unit = header_unit
    if isinstance(cell, Real) and not isinstance(cell, bool):
        value = float(cell)
    elif (trimmed := text(cell)) is None:
        return math.nan
    elif match := _QUANTITY.fullmatch(unicodedata.normalize("NFKC", trimmed).replace("−", "-")):
        value, written_unit = float(match[1]), match[2] or header_unit
    else:
        raise ValueError(cell)
    scale = units.factor(written_unit, unit) if written_unit else 1.0
    if scale is None or math.isinf(value):
        raise ValueError(cell)
    return value * scale

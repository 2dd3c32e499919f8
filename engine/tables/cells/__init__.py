"""Reading one cell as text or as a number."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

from ...messages import Message, _
from . import units

_BLANKS = {"", "-", "--", "---", "—", "——", "–", "―", "－", "－－", "/", "／", "\\", "n/a", "null"}
_DITTOS = frozenset(("同上", "〃", '"', "”", "″", "ditto", "Ditto"))
_POWER = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
# Copying from a report flattens 10³ to 103, which no one multiplies by. 100 could be either.
_TIMES_TEN = re.compile(r"(?<=\d)\s*[×xX*]\s*10(?:\^([+-]?\d\d?)|([+-]\d\d?|[1-9]))(?![\d.])")
_INVISIBLE = "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"
_PADDING = " \t\r\n\xa0\u3000" + _INVISIBLE
_QUANTITY = re.compile(
    r"([+-]?) ?((?:[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9])|[0-9]|[.,](?=[0-9]))[0-9.,]*)(e[+-]?[0-9]+)?\s*(.*)",
    re.IGNORECASE | re.DOTALL,
)
_EXPONENT = re.compile(r"[+-]?\d+(?:[.,](\d*))?e([+-]?\d\d?)", re.IGNORECASE)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_WITH_POINT = re.compile(r"\d*\.?\d*|[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_WITH_COMMA = re.compile(r"\d*,\d+|[1-9]\d{0,2}(\.\d{3})+,\d+")


class AmbiguousNumber(ValueError):
    """The mark in a number such as 1,234 could be a decimal mark or a thousands separator."""


class Unknown(str):
    """The text of a cell whose value is not known. `reason` completes a sentence about the cell."""

    reason: Message

    @classmethod
    def because(cls, text: str, reason: Message) -> Unknown:
        cell = cls(text)
        cell.reason = reason
        return cell


STRUCK_OUT = _("is struck out")
UNCALCULATED = _("is a formula with no result: open the workbook in Excel or WPS and save it again")


def fold(text: str) -> str:
    """Text without the differences that do not matter in a header or a keyword.

    >>> fold("Antenna Radius"), fold("VHF（Ⅲ）")
    ('antennaradius', 'vhfiii')
    """
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text).casefold())


def raw_text(cell: Any) -> str | None:
    """A cell as trimmed text, or None if there is nothing in it. A dash is kept."""
    if not isinstance(cell, str):
        if cell is None or (math.isnan(cell) if isinstance(cell, float) else _is_missing(cell)):
            return None
        cell = str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    return cell.strip().strip(_PADDING) or None


def _is_missing(cell: Any) -> bool:
    import pandas as pd  # QGIS starts without it, and the declarations of columns import this package.

    return pd.isna(cell) is True


def text(cell: Any) -> str | None:
    """A cell as trimmed text, or None if it is empty or holds a mark for "none".

    >>> text(" 007 "), text(12.0), text("—")
    ('007', '12', None)
    """
    trimmed = raw_text(cell)
    return None if trimmed is None or trimmed.lower() in _BLANKS else trimmed


def text_at(row: Sequence[Any], position: int) -> str | None:
    """`text` of one cell of a row, which may end before it."""
    return text(row[position]) if position < len(row) else None


def plain(text: str) -> str:
    """Text with ASCII in place of full-width digits and typographic minus signs."""
    if text.isascii():
        return text
    text = re.sub(f"(?<=10)(?={_POWER.pattern})", "^", text)
    return unicodedata.normalize("NFKC", text).replace("−", "-").replace("–", "-")


def without_dittos(column: list[Any]) -> list[Any]:
    """A ditto takes the cell above. Under an empty one it stays, and so cannot be read.

    >>> without_dittos([None, "〃", 5, "同上", '"'])
    [None, '〃', 5, 5, 5]
    """
    with suppress(TypeError):  # A cell of a layer can hold a list.
        if _DITTOS.isdisjoint(column):
            return column
    filled = list(column)
    for at, cell in enumerate(column):
        if at and isinstance(cell, str) and cell in _DITTOS and raw_text(filled[at - 1]):
            filled[at] = filled[at - 1]
    return filled


def spelt_alike(texts: Sequence[str | None]) -> list[str | None]:
    """Texts that differ only in spaces or width take their first spelling.

    >>> spelt_alike(["N 1", "N１", None, "N2"])
    ['N 1', 'N 1', None, 'N2']
    """
    first: dict[str, str] = {}
    return [each and first.setdefault("".join(plain(each).split()), each) for each in texts]


def with_unit(cell: Any, unit: str | None) -> Any:
    """A cell that keeps its meaning under a header in another unit.

    >>> with_unit(4.5, "kV/m"), with_unit("30 V/m", "kV/m")
    ('4.5 kV/m', '30 V/m')
    """
    written = text(cell)
    is_bare = unit and written and written[-1].isdigit() and not isinstance(cell, Unknown)
    return f"{written} {unit}" if is_bare else cell


def decimal_mark(column: Iterable[Any]) -> str | None:
    """The decimal mark that some cells prove they use; None if they prove neither, or both.

    >>> decimal_mark(["1,234", "0,5"]), decimal_mark(["1,234", "2.5 m"]), decimal_mark(["1,234", "7"])
    (',', '.', None)
    """
    marks = set()
    for cell in column:
        match = _QUANTITY.fullmatch(plain(cell.strip())) if isinstance(cell, str) else None
        if match and (not match[4] or units.is_unit(match[4])) and not _EITHER_WAY.fullmatch(match[2]):
            digits = re.sub("[ '’]", "", match[2])
            if _WITH_COMMA.fullmatch(digits):
                marks.add(",")
            elif _WITH_POINT.fullmatch(digits) and not digits.isdigit():
                marks.add(".")
    return marks.pop() if len(marks) == 1 else None


def _magnitude(digits: str, mark: str | None) -> str:
    """Digits as Python writes them."""
    if _EITHER_WAY.fullmatch(digits):
        if ("," in digits and mark is None) or ("." in digits and mark == ","):
            raise AmbiguousNumber(digits)
        return digits.replace(",", "." if mark == "," else "")
    digits = re.sub("[ '’]", "", digits)
    if _WITH_COMMA.fullmatch(digits) or (mark == "," and _WITH_COMMA.fullmatch(f"{digits},0")):
        return digits.replace(".", "").replace(",", ".")
    if _WITH_POINT.fullmatch(digits):
        return digits.replace(",", "")
    raise ValueError(digits)


def is_rounded(cell: Any, step: float) -> bool:
    """Whether a cell has an exponent, and so few digits that it is known less finely than a step.

    >>> is_rounded("3.85E+07", 1), is_rounded("3.8512345E+07", 1), is_rounded("38500000", 1)
    (True, False, False)
    """
    match = isinstance(cell, str) and _EXPONENT.fullmatch(cell.strip())
    return bool(match and 10.0 ** (int(match[2]) - len(match[1] or "")) > step * 1.01)


def _with_exponent(written: str) -> str:
    written = plain(written)
    return _TIMES_TEN.sub(lambda power: f"e{power[1] or power[2]}", written) if "10" in written else written


def number(cell: Any, unit: str = "", header_unit: str | None = None, mark: str | None = None) -> float:
    """A cell in `unit`, or NaN if it is empty. Raises ValueError if it cannot be read.

    The cell's own unit counts first, then the header's. `mark` is the table's decimal mark, without
    which 1,234 is refused.

    >>> number("0.5 km", "m"), number(100, "m", header_unit="ft"), number("45,5"), number("1,234", mark=".")
    (500.0, 30.48, 45.5, 1234.0)
    >>> number("4.52×10³"), number("2 x 10-2")
    (4520.0, 0.02)
    """
    written_unit = header_unit
    if not isinstance(cell, (str, bool)) and isinstance(cell, (float, int, Real)):
        value = float(cell)
    elif (trimmed := text(cell)) is None:
        return math.nan
    elif (match := _QUANTITY.fullmatch(_with_exponent(trimmed))) and not isinstance(cell, Unknown):
        value = float(match[1] + _magnitude(match[2], mark) + (match[3] or ""))
        written_unit = match[4] or header_unit
    else:
        raise ValueError(cell)
    scale = units.factor(written_unit, unit) if written_unit else 1.0
    if scale is None or math.isinf(value * scale):
        raise ValueError(cell)
    return value * scale

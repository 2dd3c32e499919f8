"""Reading a line's voltage."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

from ..tables import cells
from .settings import VOLTAGE_RANGE_KV

_SIGNS_AND_WORDS = re.compile(r"±|\+/?-|正负|直流|交流|(?:HV)?[AD]C|[()]", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<=\d)[, ](?=000(?!\d))|(?<=\b1)[, ](?=\d{3}(?!\d))")
_ALTERNATING = re.compile(r"交流|(?<![A-Z])(?:HV)?AC(?![A-Z])", re.IGNORECASE)


def says_ac(cell: str | None) -> bool:
    """
    >>> says_ac("交流500kV"), says_ac("500 kV AC"), says_ac("±500kV")
    (True, True, False)
    """
    return bool(_ALTERNATING.search(unicodedata.normalize("NFKC", cell or "")))


def parse_voltage_kv(cell: Any) -> float:
    """The highest voltage in a cell. A bare number is in volts if it is too large for kilovolts.

    >>> [parse_voltage_kv(cell) for cell in ("±800kV", 800, "800000", "500000;800000", "±660千伏")]
    [800.0, 800.0, 800.0, 800.0, 660.0]
    """
    written = _SIGNS_AND_WORDS.sub("", unicodedata.normalize("NFKC", cells.text(cell) or ""))
    pieces = [piece for piece in re.split(r"[;,/、]", _THOUSANDS.sub("", written)) if cells.text(piece)]
    lowest, highest = VOLTAGE_RANGE_KV
    values = [abs(cells.number(piece, "kV")) for piece in pieces]
    voltage_kv = max((value / 1000 if value > highest else value for value in values), default=0.0)
    if not lowest <= voltage_kv <= highest:
        raise ValueError(cell)
    return voltage_kv

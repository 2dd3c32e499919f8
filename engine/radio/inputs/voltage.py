"""Reading a line's voltage."""

from __future__ import annotations

import re
import unicodedata
from functools import partial
from typing import Any

from ...messages import _
from ...tables import cells
from ...tables.table import Table
from ..settings import VOLTAGE_RANGE_KV

_SIGNS_AND_WORDS = re.compile(r"±|\+/?-|正负|直流|交流|(?:HV)?[AD]C|[()]", re.IGNORECASE)
_THOUSANDS = re.compile(r"(?<=\d)[, ](?=000(?!\d))|(?<=\b1)[, ](?=\d{3}(?!\d))")
_ALTERNATING = re.compile(r"交流|(?<![A-Z])(?:HV)?AC(?![A-Z])", re.IGNORECASE)


def says_ac(cell: str | None) -> bool:
    """
    >>> says_ac("交流500kV"), says_ac("500 kV AC"), says_ac("±500kV")
    (True, True, False)
    """
    return bool(_ALTERNATING.search(unicodedata.normalize("NFKC", cell or "")))


def voltages_kv(table: Table) -> list[float | None]:
    """The column `voltage_kv`. Volts and kilovolts are told apart by size, but 万伏 only by the header."""
    header_unit = "万伏" if "万伏" in str(table.headers.get("voltage_kv")) else None
    return table.parse("voltage_kv", partial(parse_voltage_kv, header_unit=header_unit))


def dc_voltages_kv(table: Table) -> list[float | None]:
    """`voltages_kv`, with a problem recorded for each that is marked as AC."""
    for position, written in enumerate(table.text("voltage_kv")):
        if says_ac(written):
            table.reject(position, "voltage_kv", _("is an AC voltage, and the standard is for DC lines"))
    return voltages_kv(table)


def parse_voltage_kv(cell: Any, header_unit: str | None = None) -> float:
    """The highest voltage in a cell. A bare number is in volts if it is too large for kilovolts.

    >>> [parse_voltage_kv(cell) for cell in ("±800kV", 800, "800000", "500000;800000", "±660千伏")]
    [800.0, 800.0, 800.0, 800.0, 660.0]
    """
    written = _SIGNS_AND_WORDS.sub("", unicodedata.normalize("NFKC", cells.text(cell) or ""))
    pieces = [piece for piece in re.split(r"[;,/、]", _THOUSANDS.sub("", written)) if cells.text(piece)]
    lowest, highest = VOLTAGE_RANGE_KV
    values = [abs(cells.number(piece, "kV", header_unit)) for piece in pieces]
    voltage_kv = max((value / 1000 if value > highest else value for value in values), default=0.0)
    if not lowest <= voltage_kv <= highest:
        raise ValueError(cell)
    return voltage_kv

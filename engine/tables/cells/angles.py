"""Reading a longitude or a latitude."""

from __future__ import annotations

import math
import re
from decimal import Decimal
from typing import Any, Literal

from . import plain, text

Axis = Literal["lon", "lat"]

_HEMISPHERES = {
    **dict.fromkeys(("E", "东经", "东"), ("lon", 1)),
    **dict.fromkeys(("W", "西经", "西"), ("lon", -1)),
    **dict.fromkeys(("N", "北纬", "北"), ("lat", 1)),
    "经度": ("lon", 0),
    "纬度": ("lat", 0),
    **dict.fromkeys(("S", "南纬", "南"), ("lat", -1)),
}
_MARKS = str.maketrans(
    {**dict.fromkeys("º˚゜", "°"), **dict.fromkeys("′’‘´`ʹ＇分", "'"), **dict.fromkeys("″”“ʺ〃＂秒", '"')}
)
_DEGREE_SIGN = re.compile("(?<![经纬])度")
_SIDE = "|".join(_HEMISPHERES)
_NUMBER = r"\d+(?:[.,]\d*)?"
_DECIMAL = re.compile(r"-?\d+\.\d+(E[+-]0?\d)?", re.ASCII | re.IGNORECASE)
_ANGLE = re.compile(
    rf"""(?P<before>{_SIDE})?[ :]*(?P<sign>[+-])?[ ]*(?P<degrees>{_NUMBER})
    (?:(?:[ ]*[°D:-][ ]*|[ ]+)(?P<minutes>{_NUMBER})
        (?:(?:[ ]*['M:-][ ]*|[ ]+)(?P<seconds>{_NUMBER})[ ]*(?:"|(?-i:(?<=\d)s))?|[ ]*['M])?
    |[ ]*(?:°|DEG))?
    [ ]*(?P<after>{_SIDE})?""",
    re.VERBOSE | re.IGNORECASE,
)


class WrongAxis(ValueError):
    """A latitude's hemisphere stands where a longitude is expected, or the reverse."""


def degrees(cell: Any, axis: Axis | None = None, packed: bool = False) -> float:
    """Decimal degrees, or NaN for an empty cell. Raises ValueError if it cannot be read.

    With `packed`, a plain number is ddd.mmss.

    >>> [round(degrees(cell), 6) for cell in ("114°18′25.3″E", "东经114度18分25.3秒", "S 30 30", "114,305")]
    [114.307028, 114.307028, -30.5, 114.305]
    >>> round(degrees(114.18253, packed=True), 6)
    114.307028
    """
    if isinstance(cell, float) and math.isfinite(cell):
        return math.copysign(_unpacked(f"{abs(cell):.12f}"), cell) if packed else cell
    if (written := text(cell)) is None:
        return math.nan
    if not packed and _DECIMAL.fullmatch(written):
        return float(written)
    tidy = " ".join(plain(_DEGREE_SIGN.sub("°", written).translate(_MARKS)).replace("''", '"').split())
    match = _ANGLE.fullmatch(tidy)
    if not match or (match["before"] and match["after"]):
        raise ValueError(cell)
    side, sign = _HEMISPHERES.get((match["before"] or match["after"] or "").upper(), (axis, 0))
    if axis and side != axis:
        raise WrongAxis(cell)
    if match["sign"] == "-" and sign == 1:
        raise ValueError(cell)
    parts = [part.replace(",", ".") for part in match.group("degrees", "minutes", "seconds") if part]
    size = _unpacked(parts[0]) if packed and len(parts) == 1 else sexagesimal(*map(float, parts))
    return -size if match["sign"] == "-" or sign == -1 else size


def sexagesimal(whole: float, minutes: float = 0.0, seconds: float = 0.0) -> float:
    """Unsigned degrees, minutes and seconds as degrees. Only the last part may have a fraction.

    Exactly 60 seconds is accepted, because rounding produces it.
    """
    fraction_too_early = (whole % 1 and (minutes or seconds)) or (minutes % 1 and seconds)
    if fraction_too_early or not (0 <= minutes < 60 and 0 <= seconds <= 60 and math.isfinite(whole)):
        raise ValueError(whole, minutes, seconds)
    return whole + minutes / 60 + seconds / 3600


def _unpacked(digits: str) -> float:
    """In decimal arithmetic: in binary, 114.30 has 29 minutes and 99.99 seconds."""
    if float(digits) > 360:
        raise ValueError(digits)
    whole, fraction = divmod(Decimal(digits), 1)
    minutes, seconds = divmod(fraction * 10000, 100)
    return sexagesimal(float(whole), float(minutes), float(seconds))


def pair(cell: Any, packed: bool = False) -> tuple[float, float]:
    """A longitude and a latitude from one cell, in that order unless their hemispheres say otherwise.

    >>> pair("114.3, 30.5"), pair("30°30′N 114°15′E")
    ((114.3, 30.5), (114.25, 30.5))
    """
    written = (text(cell) or "").strip("()（）")[:100]
    readings = set()
    for cut in re.finditer(
        r"\s*[,，;；、/]\s*|\s+|(?<=[EN])(?=\d)|(?<=\S)(?=[EN]\d|[东西]经|[南北]纬)", written
    ):
        first, second = written[: cut.start()], written[cut.end() :]
        for lon, lat in ((first, second), (second, first)):
            try:
                readings.add((degrees(lon, "lon", packed), degrees(lat, "lat", packed)))
            except WrongAxis:
                continue
            except ValueError:
                pass
            break
    readings = {reading for reading in readings if not math.isnan(sum(reading))}
    if len(readings) != 1 or re.fullmatch(r"\d+,\d+", written):
        raise ValueError(cell)
    return readings.pop()

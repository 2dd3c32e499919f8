"""Units of measure, as people write them in headers and cells."""

from __future__ import annotations

import unicodedata

# For each quantity, the spellings of its units and their size in a common unit.
_QUANTITIES: dict[str, dict[str, float]] = {
    "length": {"m 米": 1, "km 千米 公里": 1e3, "cm 厘米": 1e-2, "mm 毫米": 1e-3, "ft feet 英尺": 0.3048},
    "voltage": {"V 伏": 1, "kV 千伏": 1e3, "mV 毫伏": 1e-3},
    "current": {"A 安": 1, "kA 千安": 1e3, "mA 毫安": 1e-3},
    "frequency": {"Hz 赫": 1, "kHz 千赫": 1e3, "MHz 兆赫": 1e6, "GHz 吉赫": 1e9},
    "resistance": {"Ω ohm 欧 欧姆": 1, "mΩ mohm 毫欧": 1e-3, "kΩ kohm 千欧": 1e3, "MΩ 兆欧": 1e6},
    "resistivity": {"Ω·m Ωm Ω.m ohm_m ohm·m 欧米": 1},
    "electric field": {"V/m v_m 伏/米": 1, "kV/m kv_m 千伏/米": 1e3},
    # In air 1 µT is 0.8 A/m (DL/T 988, 3.2).
    "magnetic field": {
        "μT uT 微特": 1,
        "nT 纳特": 1e-3,
        "mT 毫特": 1e3,
        "mG 毫高斯": 0.1,
        "A/m a_m": 1 / 0.8,
    },
    "angle": {"° deg degree degrees 度": 1},
    "level": {"dB dBμV/m dBuV/m dB(μV/m) dB(uV/m) 分贝": 1},
    "share": {"% pct percent %RH": 1},
    "time": {"s 秒": 1, "ms 毫秒": 1e-3},
}


def _fold(spelling: str) -> str:
    """Letter case does not matter, except between the milliohm and the megohm."""
    spelling = unicodedata.normalize("NFKC", spelling).replace(" ", "")
    return spelling if spelling == "MΩ" else spelling.casefold()


_UNITS = {
    _fold(spelling): (quantity, size)
    for quantity, units in _QUANTITIES.items()
    for spellings, size in units.items()
    for spelling in spellings.split()
}


def is_unit(spelling: str) -> bool:
    return _fold(spelling) in _UNITS


def factor(source: str, target: str) -> float | None:
    """What to multiply by to get from one unit to another; None if that cannot be done.

    >>> factor("ft", "m"), factor("千伏", "V"), factor("kV", "m")
    (0.3048, 1000.0, None)
    """
    have, want = _UNITS.get(_fold(source)), _UNITS.get(_fold(target))
    if have is None or want is None or have[0] != want[0]:
        return None
    return have[1] / want[1]

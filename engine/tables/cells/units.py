"""Units of measure, as people write them in headers and cells."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

# For each quantity, the spellings of its units and their size in a common unit.
_QUANTITIES: dict[str, dict[str, float]] = {
    "length": {
        "m 米 metre metres meter meters": 1,
        "km 千米 公里 kilometres kilometers": 1e3,
        "cm 厘米 公分": 1e-2,
        "mm 毫米": 1e-3,
        "ft foot feet 英尺": 0.3048,
        "in inch inches 英寸": 0.0254,
        "yd yards": 0.9144,
        "mi miles 英里": 1609.344,
        "nmi nauticalmiles 海里": 1852,
    },
    "area": {"m2 平方米": 1, "mm2 平方毫米": 1e-6, "km2 平方公里": 1e6},
    "voltage": {"V 伏 伏特 volts": 1, "kV 千伏": 1e3, "万伏": 1e4, "mV 毫伏": 1e-3},
    "current": {"A 安 安培 amps": 1, "kA 千安": 1e3, "mA 毫安": 1e-3},
    "power": {"W 瓦": 1, "kW 千瓦": 1e3, "MW 兆瓦": 1e6},
    "frequency": {"Hz 赫 赫兹": 1, "kHz 千赫 千赫兹": 1e3, "MHz 兆赫 兆赫兹": 1e6, "GHz 吉赫": 1e9},
    "resistance": {
        "Ω ohm ohms 欧 欧姆": 1,
        "μΩ uΩ uohm 微欧": 1e-6,
        "mΩ mohm 毫欧": 1e-3,
        "kΩ kohm 千欧": 1e3,
        "MΩ 兆欧": 1e6,
    },
    "resistivity": {
        "Ω·m Ωm Ω.m Ω-m Ω*m ohm_m ohm·m ohm-m ohm.m ohmm 欧米 欧·米 欧姆米 欧姆·米": 1,
        "Ω·cm Ωcm": 1e-2,
    },
    "resistance per length": {
        "Ω/km ohm/km ohm_km 欧/千米 欧/公里 Ω/千米 Ω/公里 mΩ/m": 1,
        "Ω/m": 1e3,
        "mΩ/km": 1e-3,
    },
    "electric field": {"V/m v_m vm 伏/米": 1, "kV/m kv_m kvm 千伏/米": 1e3, "kV/cm kv_cm": 1e5},
    # In air 1 µT is 0.8 A/m (DL/T 988, 3.2).
    "magnetic field": {
        "μT uT 微特": 1,
        "nT 纳特": 1e-3,
        "mT 毫特": 1e3,
        "特斯拉 tesla": 1e6,
        "mG 毫高斯": 0.1,
        "Gs 高斯": 100,
        "A/m a_m 安/米": 1 / 0.8,
    },
    "angle": {"° deg degree degrees 度": 1},
    "level": {"dB dBμV/m dBuV/m dB(μV/m) dB(uV/m) 分贝": 1},
    "share": {"% pct percent %RH RH%": 1},
    "temperature": {"℃ degC 摄氏度": 1},
    "speed": {"m/s m_s 米/秒": 1, "km/h": 1 / 3.6},
    "pressure": {"Pa": 1, "hPa 百帕": 1e2, "kPa 千帕": 1e3},
    "time": {"s 秒": 1, "ms 毫秒": 1e-3},
}


_POWER_OF_TEN = re.compile(r"(?:[×x*]\s*|(?=10[-^]))10\^?(-\d|[1-9])\s*(\D.*)")


def _fold(spelling: str) -> str:
    """Letter case does not matter, except between the milliohm and the megohm."""
    spelling = unicodedata.normalize("NFKC", spelling).replace(" ", "")
    spelling = re.sub("[•⋅∙・]", "·", spelling.replace("−", "-"))
    spelling = re.sub(r"[·.*]?(c?m|s|h)\^?-1$", r"/\1", spelling)  # Journals write kV·m⁻¹.
    return spelling if spelling == "MΩ" else spelling.casefold()


_UNITS = {
    _fold(spelling): (quantity, size)
    for quantity, units in _QUANTITIES.items()
    for spellings, size in units.items()
    for spelling in spellings.split()
}


@lru_cache(maxsize=4096)
def _quantity_and_size(spelling: str) -> tuple[str, float] | None:
    scaled = _POWER_OF_TEN.fullmatch(unicodedata.normalize("NFKC", spelling).replace("−", "-"))
    known = _UNITS.get(_fold(scaled[2] if scaled else spelling))
    return (known[0], known[1] * 10.0 ** int(scaled[1])) if known and scaled else known


def is_unit(spelling: str) -> bool:
    return _quantity_and_size(spelling) is not None


@lru_cache(maxsize=1024)
def factor(source: str, target: str) -> float | None:
    """What to multiply by to get from one unit to another; None if that cannot be done.

    >>> factor("ft", "m"), factor("千伏", "V"), factor("kV", "m")
    (0.3048, 1000.0, None)
    >>> factor("kV·m⁻¹", "V/m"), factor("×10⁻³mT", "μT")
    (1000.0, 1.0)
    """
    have, want = _quantity_and_size(source), _quantity_and_size(target)
    if have is None or want is None or have[0] != want[0]:
        return None
    return have[1] / want[1]

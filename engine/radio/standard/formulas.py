"""The formulas of clause 4 and their tables. Levels are in dB(µV/m)."""

from __future__ import annotations

from math import log10

# Eq. 4.1.1-2, ΔE = 5 (1 − 2 (lg 10f)²), is eq. 6 of DL/T 691.
from ...conductors.spectrum import REFERENCE_MHZ as REFERENCE_MHZ
from ...conductors.spectrum import SPECTRUM_RANGE_MHZ as SPECTRUM_RANGE_MHZ
from ...conductors.spectrum import frequency_correction_db as frequency_correction_db

E01_DB = 55.0  # Commentary to 3.0.1

# 4.1.1
SHORTWAVE_MHZ, SHORTWAVE_NOISE_DB = 1.5, 12.0
SHORTWAVE_RISE_DB = {1: 0.5, 2: 1.0, 3: 1.5}  # Table 4.1.1, by grade; direction finders are grade 1

# 4.2.1
AM_MHZ, AM_NOISE_DB = 1.0, 20.0
AM_RISE_DB = {1: 0.4, 2: 1.0, 3: 1.5}  # Table 4.2.1
CONDUCTOR_HEIGHT_RANGE_M = (6.0, 27.0)

# 4.3.1
TV_NOISE_DB = {"vhf1": (30.0, 31.8), "vhf3": (21.0, 23.0)}  # Table 4.3.1, by voltage column
TV_SIGNAL_DB = {"vhf1": 46.0, "vhf3": 49.0}
TV_RATIO_DB, TV_SHARING_DB, TV_DECAY_DB = 40.0, 3.0, 6.0

# 4.4.1
LORAN_MHZ, LORAN_RATIO_DB, LORAN_CORRECTION_DB = 0.1, 15.0, 6.0
LORAN_SIGNAL_NORTH_DB, LORAN_SIGNAL_SOUTH_DB, LORAN_BORDER_DEG = 54.0, 60.0, 25.0


def shortwave_distance_m(e01_db: float, freq_mhz: float, noise_db: float, rise_db: float) -> float:
    """Distance at which line noise adds only `rise_db` to a shortwave station's background (eq. 4.1.1-1).

    >>> round(shortwave_distance_m(55, freq_mhz=1.5, noise_db=12, rise_db=0.5), 1)
    1035.6
    """
    excess_db = e01_db + frequency_correction_db(freq_mhz) - noise_db - 10 * log10(10 ** (0.1 * rise_db) - 1)
    return 10 ** (excess_db / 20 + 0.85)


def am_distance_m(e02_db: float, conductor_height_m: float, noise_db: float, rise_db: float) -> float:
    """The same for an AM broadcast receiving station (eq. 4.2.1).

    >>> round(am_distance_m(50, conductor_height_m=18, noise_db=20, rise_db=0.4), 1)
    609.6
    """
    height_db = 16.5 * log10(1 + ((conductor_height_m - 2) / 20) ** 2)
    excess_db = e02_db + height_db - noise_db - 10 * log10(10 ** (0.1 * rise_db) - 1)
    return 10 ** (excess_db / 20 + 0.6)


def tv_distance_m(
    e03_db: float, signal_db: float, ratio_db: float, sharing_db: float, decay_db: float
) -> float:
    """Distance at which line noise stops disturbing a TV relay (eq. 4.3.1).

    >>> tv_distance_m(30, signal_db=46, ratio_db=40, sharing_db=0, decay_db=6)
    320.0
    """
    return 20 * 2 ** ((e03_db - signal_db + ratio_db + sharing_db) / decay_db)


def loran_distance_m(e04_db: float, signal_db: float, ratio_db: float, correction_db: float) -> float:
    """The same for the receiving antenna of a long-range sea navigation station (eq. 4.4.1).

    >>> round(loran_distance_m(60, signal_db=54, ratio_db=15, correction_db=6), 1)
    158.5
    """
    return 10 ** ((e04_db - signal_db + ratio_db + correction_db) / 20 + 0.85)

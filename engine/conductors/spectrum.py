"""The spectrum of radio noise (DL/T 691, clause 6). DL/T 5536 uses it too, and loads it without numpy."""

from __future__ import annotations

from math import log10

REFERENCE_MHZ = 0.5
SPECTRUM_RANGE_MHZ = (0.15, 4.0)


def frequency_correction_db(freq_mhz: float) -> float:
    """ΔE, the noise relative to that at 0.5 MHz (eq. 6), held at its 4 MHz value above that.

    >>> frequency_correction_db(1.0), frequency_correction_db(0.5)
    (-5.0, 0.0)
    """
    if freq_mhz == REFERENCE_MHZ:
        return 0.0
    return 5 * (1 - 2 * log10(10 * min(freq_mhz, SPECTRUM_RANGE_MHZ[1])) ** 2)

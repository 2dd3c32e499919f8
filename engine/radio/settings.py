"""What a check assumes where the layers do not say. Defaults are the standard's; thresholds are ours."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from ..messages import Message
from .standard import formulas

FAR_SEARCH_M = 50_000.0
"""How far out a station is reported if towers may disturb it."""

STEP_BAND_M = 2.0
"""A pass that leans on towers this little above the 50 m step of Appendix B gets a note."""

LINE_NOISE_RANGE_DB = (0.0, 100.0)
BACKGROUND_RANGE_DB = (-30.0, 80.0)
CONDUCTOR_RANGE_M = (1.0, 200.0)
TOWER_RANGE_M = (3.0, 400.0)
SPAN_RANGE_M = (20.0, 3000.0)
PROTECTION_RANGE_M = (10.0, 100_000.0)
BROADCAST_RANGE_MHZ = (0.1, 30.0)
VOLTAGE_RANGE_KV = (10.0, 1500.0)


@dataclass(frozen=True)
class RadioSettings:
    """The inputs to a radio check. Levels are in dB(µV/m). None means "derive it" or "not known"."""

    voltage_kv: float | None = None
    search_distance_m: float = 5000.0

    tower_height_m: float | None = None
    span_m: float | None = None
    head_height_m: float | None = None
    dem: Path | None = None

    e01_db: float = formulas.E01_DB
    e02_db: float | None = None
    e03_vhf1_db: float | None = None
    e03_vhf3_db: float | None = None
    e04_db: float | None = None
    conductor_height_m: float | None = None
    noise_notes: tuple[Message, ...] = ()
    """Where `e01_db` and `conductor_height_m` came from, for the rows that use them."""
    noise_voltage_kv: float | None = None
    """The voltage that they were computed for."""

    shortwave_noise_db: float = formulas.SHORTWAVE_NOISE_DB
    appendix_a: bool = False
    am_noise_db: float = formulas.AM_NOISE_DB
    tv_signal_vhf1_db: float = formulas.TV_SIGNAL_DB["vhf1"]
    tv_signal_vhf3_db: float = formulas.TV_SIGNAL_DB["vhf3"]
    tv_ratio_db: float = formulas.TV_RATIO_DB
    tv_sharing_db: float = 0.0
    tv_decay_db: float = formulas.TV_DECAY_DB
    loran_signal_db: float | None = None
    loran_ratio_db: float = formulas.LORAN_RATIO_DB
    loran_correction_db: float = formulas.LORAN_CORRECTION_DB

    respot: bool = False
    """The route was edited after its towers were spotted: those left behind give way to assumed ones."""


DEFAULTS = RadioSettings()

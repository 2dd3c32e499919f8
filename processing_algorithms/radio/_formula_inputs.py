"""The inputs to the formulas of clause 4, which are advanced parameters of every radio algorithm."""

from __future__ import annotations

from ...engine.messages import _
from ...engine.radio.settings import BACKGROUND_RANGE_DB as _BACKGROUND
from ...engine.radio.settings import LINE_NOISE_RANGE_DB as _LINE_NOISE

# By parameter: its field of RadioSettings, its label, its range and its help.
FORMULA_INPUTS = {
    "E02": (
        "e02_db",
        _("E02, line noise at 1 MHz (dB; empty: E01 − 5)"),
        _LINE_NOISE,
        _(
            "For AM stations (4.2.1), measured 20 m outside the positive pole. A route's e02_db "
            "column overrides it."
        ),
    ),
    "E03_VHF1": (
        "e03_vhf1_db",
        _("E03, line noise in VHF(I) (dB; empty: Table 4.3.1)"),
        _LINE_NOISE,
        _("For TV relays (4.3.1): a measured value, in place of the table's."),
    ),
    "E03_VHF3": (
        "e03_vhf3_db",
        _("E03, line noise in VHF(III) (dB; empty: Table 4.3.1)"),
        _LINE_NOISE,
        _("For TV relays (4.3.1): a measured value, in place of the table's."),
    ),
    "E04": (
        "e04_db",
        _("E04, line noise at 0.1 MHz (dB; empty: E01 + 5)"),
        _LINE_NOISE,
        _("For Loran receiving antennas (4.4.1). A route's e04_db column overrides it."),
    ),
    "SW_NOISE": (
        "shortwave_noise_db",
        _("N01, shortwave background noise (dB)"),
        _BACKGROUND,
        _("At 1.5 MHz in 1 kHz, for shortwave stations that give no noise of their own (4.1.1)."),
    ),
    "AM_NOISE": (
        "am_noise_db",
        _("N02, AM background noise (dB)"),
        _BACKGROUND,
        _("For AM receiving stations that give no noise of their own (4.2.1)."),
    ),
    "TV_SIGNAL_VHF1": (
        "tv_signal_vhf1_db",
        _("Sd, weakest TV signal in VHF(I) (dB)"),
        (0, 120),
        _("The weakest signal that a TV relay must receive (4.3.1)."),
    ),
    "TV_SIGNAL_VHF3": (
        "tv_signal_vhf3_db",
        _("Sd, weakest TV signal in VHF(III) (dB)"),
        (0, 120),
        _("The weakest signal that a TV relay must receive (4.3.1)."),
    ),
    "TV_RATIO": (
        "tv_ratio_db",
        _("Rd, TV protection ratio (dB)"),
        (0, 80),
        _("How far a TV relay's signal must stay above the interference (4.3.1)."),
    ),
    "TV_SHARING": (
        "tv_sharing_db",
        _("A, least interference sharing (dB)"),
        (0, 30),
        _(
            "3 dB is taken anyway where a station has other sources of interference, or two lines are"
            " near it."
        ),
    ),
    "TV_DECAY": (
        "tv_decay_db",
        _("Bs, decay for each doubling of distance (dB)"),
        (1, 20),
        _("How fast line noise falls off in the TV bands (4.3.1)."),
    ),
    "LORAN_SIGNAL": (
        "loran_signal_db",
        _("SL, weakest Loran signal (dB; empty: by latitude)"),
        (0, 120),
        _("If empty, 54 dB north of 25° N and 60 dB south of it (4.4.1)."),
    ),
    "LORAN_RATIO": (
        "loran_ratio_db",
        _("RL, Loran protection ratio (dB)"),
        (0, 80),
        _("How far a Loran signal must stay above the interference (4.4.1)."),
    ),
    "LORAN_CORRECTION": (
        "loran_correction_db",
        _("δL, Loran noise correction (dB)"),
        (0, 30),
        _("The allowance for atmospheric noise in eq. 4.4.1."),
    ),
}

"""The result tables of the radio noise prediction."""

from __future__ import annotations

from ...conductors.settings import FAIR, HEAVY_RAIN
from ...messages import _
from ...outputs import CLAUSE, FORMULA, NOTE, NOTE_DATA, VERDICT, Field, Output

WEATHER_LABELS = {FAIR: _("Fair weather"), HEAVY_RAIN: _("Heavy rain")}

_OFFSET = Field("offset_m", float, _("Offset from the centre line (m)"))
_FREQUENCY = Field("freq_mhz", float, _("Frequency (MHz)"))
_G_MAX = Field("g_max_kv_cm", float, _("Maximum surface gradient (kV/cm)"))
_WEATHER = Field("weather", str, _("Weather that the level is for"))
_LEVELS = (
    Field("level_db", float, _("Radio noise (dB(μV/m))")),
    Field("level_80_db", float, _("80 % value (dB(μV/m))")),
    Field("light_rain_db", float, _("In light rain (dB(μV/m))")),
    Field("heavy_rain_db", float, _("In heavy rain (dB(μV/m))")),
)

NOISE_PROFILE = Output(
    "noise_profile",
    _("Radio noise profile"),
    None,
    (_OFFSET, *_LEVELS, _FREQUENCY, _WEATHER, CLAUSE, NOTE, NOTE_DATA),
)
GRADIENTS = Output(
    "noise_gradients",
    _("Surface gradients"),
    None,
    (
        Field("circuit", str, _("Circuit")),
        Field("phase", str, _("Phase or pole")),
        Field("x_m", float, _("Offset from the centre line (m)")),
        Field("height_m", float, _("Height above ground (m)")),
        Field("g_avr_kv_cm", float, _("Mean surface gradient (kV/cm)")),
        _G_MAX,
        Field("excitation_db", float, _("Excitation function in heavy rain (dB(μA/√m))")),
        Field("bundle_db", float, _("This bundle's noise at the point of E01 (dB(μV/m))")),
        CLAUSE,
        FORMULA,
    ),
)
NOISE_SPECTRUM = Output(
    "noise_spectrum",
    _("Radio noise spectrum"),
    None,
    (_FREQUENCY, Field("correction_db", float, _("Change from 0.5 MHz (dB)")), *_LEVELS, _WEATHER, CLAUSE),
)
NOISE_SUMMARY = Output(
    "noise_summary",
    _("Radio noise at the reference point"),
    None,
    (
        Field("e01_db", float, _("E01, at 20 m and 0.5 MHz (dB(μV/m))")),
        Field("e01_80_db", float, _("80 % value (dB(μV/m))")),
        _OFFSET,
        _G_MAX,
        _WEATHER,
        CLAUSE,
        FORMULA,
        NOTE,
        NOTE_DATA,
        Field("limit_db", float, _("Limit of the 80 % value (dB(μV/m))")),
        Field("margin_db", float, _("Margin (dB)")),
        VERDICT,
    ),
)

"""The result tables of the two predictions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..messages import Message, _, pack_notes, render_notes
from ..outputs import CLAUSE, FORMULA, JUDGEMENT, NOTE, NOTE_DATA, Field, Output

if TYPE_CHECKING:
    import pandas as pd

FAIR, HEAVY_RAIN = "fair", "heavy_rain"
WEATHER_LABELS = {FAIR: _("Fair weather"), HEAVY_RAIN: _("Heavy rain")}
AC, DC = "ac", "dc"

_OFFSET = Field("offset_m", float, _("Offset from the centre line (m)"))
_FREQUENCY = Field("freq_mhz", float, _("Frequency (MHz)"))
_G_MAX = Field("g_max_kv_cm", float, _("Maximum surface gradient (kV/cm)"))
_WEATHER = Field("weather", str, _("Weather that the level is for"))
_LEVELS = (
    Field("level_db", float, _("Radio noise (dB(µV/m))")),
    Field("level_80_db", float, _("80 % value (dB(µV/m))")),
    Field("light_rain_db", float, _("In light rain (dB(µV/m))")),
    Field("heavy_rain_db", float, _("In heavy rain (dB(µV/m))")),
)
_E = Field("e_kv_m", float, _("Predicted E (kV/m)"))
_B = Field("b_ut", float, _("Predicted B (µT)"))
_PROBE = Field("probe_height_m", float, _("Probe height (m)"))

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
        Field("excitation_db", float, _("Excitation function in heavy rain (dB(µA/√m))")),
        Field("bundle_db", float, _("This bundle's noise at the point of E01 (dB(µV/m))")),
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
        Field("e01_db", float, _("E01, at 20 m and 0.5 MHz (dB(µV/m))")),
        Field("e01_80_db", float, _("80 % value (dB(µV/m))")),
        _OFFSET,
        _G_MAX,
        _WEATHER,
        CLAUSE,
        FORMULA,
        NOTE,
        NOTE_DATA,
    ),
)

FIELD_PROFILE = Output(
    "predicted_profile",
    _("Predicted field profile"),
    None,
    (_OFFSET, _E, _B, _PROBE, Field("system", str, _("AC or DC")), *JUDGEMENT),
)
FIELD_LIMITS = Output(
    "predicted_limits",
    _("Predicted fields against the limits"),
    None,
    (
        Field("field", str, _("Quantity predicted")),
        Field("land_use", str, _("Land use")),
        Field("limit", float, _("Limit (kV/m or µT)")),
        Field("peak", float, _("Peak (kV/m or µT)")),
        Field("peak_offset_m", float, _("Offset of the peak (m)")),
        Field("exceeded_from_m", float, _("Limit exceeded from offset (m)")),
        Field("exceeded_to_m", float, _("Limit exceeded to offset (m)")),
        Field("beyond_edge_m", float, _("Limit exceeded outside the outer phase to (m)")),
        Field("height_m", float, _("Height of the lowest live bundle (m)")),
        Field("min_height_m", float, _("Lowest height that meets the limit (m)")),
        Field("left_edge_m", float, _("Offset of the left outer phase (m)")),
        Field("right_edge_m", float, _("Offset of the right outer phase (m)")),
        _PROBE,
        *JUDGEMENT,
    ),
)
BUILDINGS = Output(
    "predicted_buildings",
    _("Predicted fields at buildings"),
    "MultiPolygon",
    (
        Field("name", str, _("Name")),
        Field("span", str, _("Nearest span")),
        Field("centre_distance_m", float, _("Distance from the centre line (m)")),
        Field("building_height_m", float, _("Building height (m)")),
        _E,
        _B,
        Field("e_limit_kv_m", float, _("Limit of E (kV/m)")),
        Field("b_limit_ut", float, _("Limit of B (µT)")),
        *JUDGEMENT,
    ),
)


def repeated_note(output: Output, columns: Mapping[str, Any], notes: tuple[Message, ...]) -> pd.DataFrame:
    """A table whose rows all have the same note."""
    return output.frame(columns).assign(note=render_notes(notes), note_data=pack_notes(notes))


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as plain values, with None for an empty cell."""
    return table.astype(object).where(table.notna(), None).to_dict("records")

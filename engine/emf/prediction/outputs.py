"""The result tables of the field predictions."""

from __future__ import annotations

from ...messages import _
from ...outputs import CLAUSE, JUDGEMENT, NOTE, NOTE_DATA, Field, Output

AC, DC = "ac", "dc"

_OFFSET = Field("offset_m", float, _("Offset from the centre line (m)"))
_E = Field("e_kv_m", float, _("Predicted E (kV/m)"))
_B = Field("b_ut", float, _("Predicted B (µT)"))
_PROBE = Field("probe_height_m", float, _("Probe height (m)"))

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
SETBACKS = Output(
    "predicted_setbacks",
    _("Least distances of houses"),
    None,
    (
        Field("storeys", int, _("Number of storeys")),
        Field("top_height_m", float, _("Highest point checked (m)")),
        Field("distance_m", float, _("Least distance from the outer phase (m)")),
        Field("left_distance_m", float, _("On the left (m)")),
        Field("right_distance_m", float, _("On the right (m)")),
        Field("field", str, _("Quantity that governs")),
        CLAUSE,
        NOTE,
        NOTE_DATA,
    ),
)
PHASINGS = Output(
    "predicted_phasings",
    _("Phase orders compared"),
    None,
    (
        Field("rank", int, _("Rank")),
        Field("phase_order", str, _("Phase order")),
        Field("e_max_kv_m", float, _("Peak of E (kV/m)")),
        Field("b_max_ut", float, _("Peak of B (µT)")),
        Field("width_above_limit_m", float, _("Width above the limit of E (m)")),
        Field("e01_db", float, _("E01, at 20 m and 0.5 MHz (dB(μV/m))")),
        Field("e01_80_db", float, _("80 % value (dB(μV/m))")),
        Field("e_limit_kv_m", float, _("Limit of E (kV/m)")),
        _PROBE,
        NOTE,
        NOTE_DATA,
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

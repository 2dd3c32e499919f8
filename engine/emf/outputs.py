"""The result tables of plans, surveys, heat maps and calibrations."""

from __future__ import annotations

from ..messages import _
from ..outputs import CLAUSE, FORMULA, JUDGEMENT, LAT, LON, NOTE, NOTE_DATA, Field, Output

_SITE = Field("site", str, _("Span, substation or building"))
_KIND = Field("kind", str, _("Kind of point"))
_SPAN = Field("span", str, _("Span name"))
_ALONG = Field("along_m", float, _("Along the span or fence (m)"))
_TRANSECT = Field("transect", str, _("Transect"))
_OUTER_PHASE = Field("outer_phase_m", float, _("Centre to outer phase (m)"))
_PLACE = (
    Field("point", str, _("Measuring point")),
    _SPAN,
    _ALONG,
    Field("offset_m", float, _("From the centre line or fence (m)")),
)
_SETTING = (LON, LAT, _KIND, _SITE, _TRANSECT, _OUTER_PHASE)
_FIELD = Field("field", str, _("Field quantity"))
_LAND_USE = Field("land_use", str, _("Land use"))
_UNIT = Field("unit", str, _("Unit"))

PLAN = Output(
    "emf_plan", _("Planned measuring points"), "Point", (*_PLACE, *_SETTING, CLAUSE, NOTE, NOTE_DATA)
)

AREAS = Output(
    "emf_areas",
    _("Areas 1.5 m clear of the walls"),
    "MultiPolygon",
    (_SITE, Field("clear_area_m2", float, _("Clear area (m²)")), CLAUSE),
)

RECORD = (
    Field("time", str, _("Date and time")),
    Field("place", str, _("Place of measurement")),
    Field("temperature_c", str, _("Temperature (°C)")),
    Field("instrument", str, _("Instrument model")),
    Field("voltage_kv", str, _("Line or busbar voltage (kV)")),
    Field("current_a", str, _("Line or busbar current (A)")),
    Field("arrangement", str, _("Conductor or equipment arrangement")),
    Field("conductor_height_m", str, _("Conductor height (m)")),
    Field("phase_spacing_m", str, _("Phase spacing (m)")),
    Field("conductor_type", str, _("Conductor type")),
    Field("bundle_n", str, _("Subconductors in a bundle")),
    Field("equipment", str, _("Equipment name")),
    Field("weather", str, _("Weather")),
    Field("calibrated_on", str, _("Date of calibration")),
    Field("rated_voltage_kv", str, _("Rated voltage (kV)")),
    Field("rated_current_a", str, _("Rated current (A)")),
)
"""What is recorded beside the readings, mostly as clause 6 asks. It is kept as the crew wrote it."""

HUMIDITY = Field("humidity_pct", float, _("Relative humidity (%)"))
_PROBE_HEIGHT = Field("probe_height_m", float, _("Probe height (m)"))
_B_LIMIT = Field("b_limit_ut", float, _("Magnetic flux density limit (µT)"))
_CALIBRATION_DUE = Field("calibration_due", str, _("Calibration valid until"))
_WARNING_SIGN = Field("warning_sign", int, _("Needs warning signs"))

SURVEY = Output(
    "emf_survey",
    _("Measured points"),
    "Point",
    (
        *_PLACE,
        Field("e_kv_m", float, _("Electric field (kV/m)")),
        Field("b_ut", float, _("Magnetic flux density (µT)")),
        Field("e_limit_kv_m", float, _("Electric field limit (kV/m)")),
        _B_LIMIT,
        _LAND_USE,
        Field("readings", int, _("Readings averaged")),
        _PROBE_HEIGHT,
        HUMIDITY,
        *_SETTING,
        Field("rows", str, _("Rows of the sheet")),
        Field("e_predicted_kv_m", float, _("Predicted E (kV/m)")),
        Field("b_predicted_ut", float, _("Predicted B (µT)")),
        Field("e_residual_kv_m", float, _("Measured less predicted E (kV/m)")),
        Field("b_residual_ut", float, _("Measured less predicted B (µT)")),
        Field("position", str, _("Position in words")),
        Field("reading_case", str, _("Floor, load case or component")),
        Field("e_rated_kv_m", float, _("E at rated voltage (kV/m)")),
        Field("b_rated_ut", float, _("B at rated current (µT)")),
        _WARNING_SIGN,
        *RECORD,
        _CALIBRATION_DUE,
        FORMULA,
        *JUDGEMENT,
    ),
)

TRANSECTS = Output(
    "emf_transects",
    _("Maxima of transects and sites"),
    "LineString",
    (
        _TRANSECT,
        _KIND,
        _SITE,
        _SPAN,
        _ALONG,
        Field("points", int, _("Points used")),
        Field("e_max_kv_m", float, _("Highest E (kV/m)")),
        Field("e_max_offset_m", float, _("Offset of the highest E (m)")),
        Field("e_max_point", str, _("Point of the highest E")),
        Field("b_max_ut", float, _("Highest B (µT)")),
        Field("b_max_offset_m", float, _("Offset of the highest B (m)")),
        Field("b_max_point", str, _("Point of the highest B")),
        Field("e_below_left_m", float, _("E is below the public limit left of (m)")),
        Field("e_below_right_m", float, _("E is below the public limit right of (m)")),
        Field("b_below_left_m", float, _("B is below the limit left of (m)")),
        Field("b_below_right_m", float, _("B is below the limit right of (m)")),
        Field("e_limit_kv_m", float, _("Electric field limit for the public (kV/m)")),
        Field("peak_spacing_m", float, _("Spacing at the maxima (m)")),
        Field("reach_m", float, _("Reach beyond the outer phase or fence (m)")),
        Field("method", str, _("Method of the standard")),
        Field("e_residual_rms_kv_m", float, _("RMS residual of E (kV/m)")),
        Field("b_residual_rms_ut", float, _("RMS residual of B (µT)")),
        *RECORD,
        _CALIBRATION_DUE,
        HUMIDITY,
        _PROBE_HEIGHT,
        Field("e_max_limit_kv_m", float, _("Limit applied to the highest E (kV/m)")),
        _B_LIMIT,
        Field("e_max_rated_kv_m", float, _("Highest E at rated voltage (kV/m)")),
        Field("b_max_rated_ut", float, _("Highest B at rated current (µT)")),
        _WARNING_SIGN,
        *JUDGEMENT,
    ),
)

CONTOURS = Output(
    "emf_contours",
    _("Field contours"),
    "LineString",
    (_FIELD, Field("level", float, _("Field value")), _UNIT, Field("is_limit", int, _("Is a limit"))),
)

EXCEEDANCE = Output(
    "emf_exceedance",
    _("Areas of high field"),
    "MultiPolygon",
    (
        _FIELD,
        Field("limit", float, _("Field is above")),
        _UNIT,
        Field("area_m2", float, _("Area (m²)")),
        _LAND_USE,
        Field("meaning", str, _("What the area means")),
        NOTE,
        NOTE_DATA,
    ),
)

_RANGE = (
    Field("axis", str, _("Probe axis")),
    Field("full_scale", float, _("Full scale of the range")),
    _UNIT,
)

CALIBRATION = Output(
    "emf_calibration",
    _("Calibration points"),
    None,
    (
        Field("row", int, _("Row of the sheet")),
        *_RANGE,
        Field("reference", float, _("Reference field")),
        Field("reading", float, _("Meter reading")),
        Field("deviation_pct", float, _("Deviation (%)")),
        Field("of_range_pct", float, _("Share of the range (%)")),
        FORMULA,
        *JUDGEMENT,
    ),
)

CALIBRATION_RANGES = Output(
    "emf_calibration_ranges",
    _("Calibrated ranges"),
    None,
    (
        *_RANGE,
        Field("points", int, _("Points used")),
        Field("worst_deviation_pct", float, _("Largest deviation (%)")),
        Field("coverage", str, _("Coverage of the range")),
        *JUDGEMENT,
    ),
)

"""The result tables of siting a station."""

from __future__ import annotations

from ...messages import _
from ...outputs import JUDGEMENT, LAT, LON, Field, Output
from ..outputs import DF_ERROR, DISTANCE, FINDINGS, MARGIN, STATION, STATION_FID, TYPE

ERROR_MAP = "radio_error_map"
"""The key of the raster of summed errors."""

_PARTICULARS = {field.name: field for field in FINDINGS.fields}
_CLASS = tuple(_PARTICULARS[name] for name in ("grade", "band", "freq_mhz", "antenna_radius_m"))

SITES = Output(
    "radio_sites",
    _("Ground for a station"),
    "MultiPolygon",
    (
        TYPE,
        *_CLASS,
        Field("area_km2", float, _("Area (km²)")),
        Field("extent_pct", float, _("Share of the extent (%)")),
        *JUDGEMENT,
    ),
)
ERROR_CONTOUR = Output(
    "radio_error_contour",
    _("Contour of the direction-finding error"),
    "MultiLineString",
    (Field("contour_deg", float, _("Error along the contour (°)")),),
)
MOVED = Field("moved_m", float, _("Distance moved (m)"))
MOVES = Output(
    "radio_moves",
    _("Nearest passing places"),
    "Point",
    (
        STATION,
        TYPE,
        MOVED,
        Field("bearing_deg", float, _("Bearing of the move (°)")),
        LON,
        LAT,
        DISTANCE,
        MARGIN,
        DF_ERROR,
        *_CLASS,
        _PARTICULARS["protection_m"],
        Field("from_lon", float, _("Present longitude (°)")),
        Field("from_lat", float, _("Present latitude (°)")),
        STATION_FID,
        *JUDGEMENT,
    ),
)

"""The result tables of the radio check and the zones."""

from __future__ import annotations

from ..messages import _
from ..outputs import CLAUSE, FORMULA, JUDGEMENT, LAT, LON, NOTE, NOTE_DATA, VERDICT, Field, Output
from ..tables.cells.unread import UNREAD

STATION = Field("station", str, _("Station"))
STATION_FID = Field("station_fid", int, _("Station's feature id or row"))
LINE = Field("line", str, _("Line"))
TYPE = Field("type", str, _("Station type"))
TOWER = Field("tower", str, _("Tower number"))
HEIGHT = Field("height_m", float, _("Full height (m)"))
DISTANCE = Field("distance_m", float, _("Distance (m)"))
REQUIRED = Field("required_m", float, _("Required distance (m)"))
MARGIN = Field("margin_m", float, _("Margin (m)"))
RADIUS = Field("radius_m", float, _("Protection distance (m)"))
DF_ERROR = Field("df_error_deg", float, _("Direction-finding error (°)"))
FROM = Field("from_m", float, _("From chainage (m)"))
TO = Field("to_m", float, _("To chainage (m)"))

FINDINGS = Output(
    "radio_findings",
    _("Radio check"),
    "Point",
    (
        STATION,
        LINE,
        TYPE,
        DISTANCE,
        Field("chainage_m", float, _("Chainage (m)")),
        Field("table_m", float, _("Table 3.0.1 distance (m)")),
        Field("calc_m", float, _("Calculated distance (m)")),
        Field("passive_m", float, _("Eq. 4.1.2 distance (m)")),
        REQUIRED,
        MARGIN,
        DF_ERROR,
        Field("df_towers", int, _("Towers counted")),
        Field("mask_angle_deg", float, _("Masking angle (°)")),
        Field("mask_tower", str, _("Tower that sets the masking angle")),
        Field("voltage_kv", float, _("Voltage (± kV)")),
        STATION_FID,
        FORMULA,
        *JUDGEMENT,
        Field("governs", str, _("Governing rule")),
        Field("df_line_deg", float, _("Error from this line alone (°)")),
        Field("protection_m", float, _("Station's own protection distance (m)")),
        Field("grade", int, _("Grade")),
        Field("band", str, _("Band")),
        Field("freq_mhz", float, _("Frequency (MHz)")),
        Field("noise_db", float, _("Background noise used (dB(μV/m))")),
        Field("antenna_radius_m", float, _("Antenna radius (m)")),
        LON,
        LAT,
    ),
)
CONNECTORS = Output(
    "radio_connectors",
    _("Shortest distances"),
    "LineString",
    (STATION, LINE, DISTANCE, REQUIRED, MARGIN, VERDICT, STATION_FID),
)
CONFLICTS = Output(
    "radio_conflicts",
    _("Route inside a zone"),
    "MultiLineString",
    (STATION, LINE, FROM, TO, Field("length_m", float, _("Length (m)")), RADIUS, VERDICT, STATION_FID),
)
TOWER_ERRORS = Output(
    "radio_tower_errors",
    _("Towers' direction-finding errors"),
    "Point",
    (
        STATION,
        TOWER,
        LINE,
        HEIGHT,
        DISTANCE,
        Field("error_deg", float, _("Tower's error (°)")),
        Field("share_pct", float, _("Share of the squared sum (%)")),
        Field("source", str, _("Listed or assumed")),
        STATION_FID,
    ),
)
ZONES = Output(
    "radio_zones",
    _("Protection zones"),
    "MultiPolygon",
    (STATION, TYPE, RADIUS, Field("basis", str, _("Basis")), STATION_FID, FORMULA, CLAUSE, NOTE, NOTE_DATA),
)
BUFFERS = Output(
    "radio_buffers",
    _("Route buffers"),
    "MultiPolygon",
    (LINE, RADIUS, Field("types", str, _("Station types with this distance"))),
)

REVISED_ROUTE = Output(
    "radio_revised_route", _("Revised route"), "Unknown", (Field("reroute", str, _("State")),)
)
"""Follows the route's own columns. Its state is `unchanged`, `fixed`, `blocked` or `unchecked`."""

CHANGES = Output(
    "radio_changes",
    _("Detours"),
    "MultiLineString",
    (
        Field("detour", int, _("Detour")),
        LINE,
        Field("status", str, _("Detour status")),
        Field("side", str, _("Side of the old route")),
        Field("stations", str, _("Stations cleared")),
        FROM,
        TO,
        Field("added_length_m", float, _("Added length (m)")),
        Field("angle_points_added", int, _("Angle points added")),
        Field("margin_before_m", float, _("Least margin before (m)")),
        Field("margin_after_m", float, _("Least margin after (m)")),
        Field("df_error_before_deg", float, _("Worst direction-finding error before (°)")),
        Field("df_error_after_deg", float, _("Worst direction-finding error after (°)")),
        Field("station_fids", str, _("Those stations' feature ids or rows")),
        *JUDGEMENT,
    ),
)
REVISED_TOWERS = Output(
    "radio_revised_towers",
    _("Towers of the revised route"),
    "Point",
    (
        Field("name", str, _("Tower number")),
        LINE,
        HEIGHT,
        Field("ground_m", float, _("Ground level (m)")),
        Field("source", str, _("Listed or assumed")),
        Field(UNREAD, str, _("Cells that could not be read")),
    ),
)
HEIGHT_CHANGES = Output(
    "radio_height_changes",
    _("Tower height changes"),
    "Point",
    (
        STATION,
        TOWER,
        LINE,
        Field("option", str, _("Kind of change")),
        Field("rank", int, _("Rank by error")),
        Field("share_pct", float, _("Share of the squared sum (%)")),
        HEIGHT,
        Field("new_height_m", float, _("New full height (m)")),
        Field("df_error_before_deg", float, _("Direction-finding error before (°)")),
        Field("df_error_after_deg", float, _("Direction-finding error after (°)")),
        STATION_FID,
        *JUDGEMENT,
    ),
)

"""The layers that sheets add to the results."""

from __future__ import annotations

from ...messages import _
from ...outputs import Field, Output

_NAME = (Field("name", str, _("Name")),)
_ON_A_LINE = (*_NAME, Field("line", str, _("Line")), Field("chainage_m", float, _("Chainage (m)")))

ROUTE = Output("sheet_route", _("Line route"), "MultiLineString", _NAME)
TOWERS = Output(
    "sheet_towers", _("Tower"), "Point", (*_NAME, Field("room_m", float, _("Room for its label (m)")))
)
POINTS = Output("sheet_points", _("Other place"), "Point", _NAME)
STATIONS = Output("sheet_points", _("Station"), "Point", _NAME)
OUTLINES = Output("sheet_outlines", _("Site outline"), "MultiPolygon", _NAME)
RADII = Output("sheet_radii", _("Protection distance R"), "LineString", _NAME)
CHAINAGE_MARKS = Output("sheet_chainage", _("Chainage"), "LineString", _ON_A_LINE)
ANGLE_POINTS = Output(
    "sheet_angle_points",
    _("Angle point"),
    "Point",
    (*_ON_A_LINE, Field("deflection_deg", float, _("Deflection (°)"))),
)
MATCH_LINES = Output("sheet_match_lines", _("Match line"), "LineString", _NAME)
STRIP_FRAMES = Output("sheet_strip_frames", _("Strip sheet"), "MultiPolygon", _NAME)
TERRAIN = Output(
    "sheet_terrain",
    _("Ground contours"),
    "LineString",
    (Field("height_m", float, _("Ground level (m)")), Field("is_index", int, _("Index contour"))),
)
LOCATOR_LINES = Output("sheet_locator_lines", _("Locator: lines"), "MultiLineString", ())
LOCATOR_POINTS = Output("sheet_locator_points", _("Locator: places"), "Point", ())

CONSTRAINTS = {
    "OBSTACLES": _("Obstacle"),
    "PARALLELS": _("Pipeline or live line"),
    "NO_GO": _("No-go areas"),
}
"""What a layer is, by the parameter through which a run took it."""
CONSTRAINT_STYLES = {
    "Point": "sheet_base_points",
    "LineString": "sheet_constraint_lines",
    "Polygon": "sheet_constraint_areas",
}

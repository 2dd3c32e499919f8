"""The layers that sheets add to the results."""

from __future__ import annotations

from ...messages import _
from ...outputs import Field, Output

_NAME = (Field("name", str, _("Name")),)

ROUTE = Output("sheet_route", _("Line route"), "MultiLineString", _NAME)
TOWERS = Output("sheet_towers", _("Tower"), "Point", _NAME)
POINTS = Output("sheet_points", _("Other place"), "Point", _NAME)
STATIONS = Output("sheet_points", _("Station"), "Point", _NAME)
OUTLINES = Output("sheet_outlines", _("Site outline"), "MultiPolygon", _NAME)
RADII = Output("sheet_radii", _("Protection distance R"), "LineString", _NAME)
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

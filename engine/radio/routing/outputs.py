"""The results of planning a route. To the check and its documents, it is a route like any other."""

from __future__ import annotations

from ...messages import _
from ...outputs import JUDGEMENT, Field, Output
from ..outputs import REVISED_TOWERS

_PLANNED = Field("planned", str, _("Verdict when it was planned"))
_ALTERNATIVE = Field("alternative", int, _("Alternative (0: the planned route)"))

PLANNED_ROUTE = Output("planned_route", _("Planned route"), "Unknown", (_PLANNED,))
"""Follows the sketch's own columns, as do the alternatives."""
ALTERNATIVES = Output("planned_alternatives", _("Alternative routes"), "Unknown", (_PLANNED, _ALTERNATIVE))
PLANNED_TOWERS = Output("planned_towers", _("Towers of the planned route"), "Point", REVISED_TOWERS.fields)
PLAN_COMPARISON = Output(
    "radio_plan_comparison",
    _("Comparison of planned routes"),
    None,
    (
        _ALTERNATIVE,
        Field("length_m", float, _("Length (m)")),
        Field("angle_points", int, _("Number of angle points")),
        Field("cost_m", float, _("Cost (m of line over open land)")),
        Field("land", str, _("Length in each kind of land")),
        Field("crossings", int, _("Crossings")),
        Field("crossed", str, _("What is crossed")),
        Field("least_margin_m", float, _("Least margin (m)")),
        Field("df_error_deg", float, _("Worst direction-finding error (°)")),
        *JUDGEMENT,
    ),
)
"""A column `land_<kind>_m` follows for each kind of land."""

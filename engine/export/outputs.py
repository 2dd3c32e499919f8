"""The table that compares route alternatives."""

from __future__ import annotations

from ..messages import _
from ..outputs import JUDGEMENT, Field, Output

COMPARISON = Output(
    "radio_comparison",
    _("Comparison of routes"),
    None,
    (
        Field("alternative", str, _("Route alternative")),
        Field("length_m", float, _("Length of the route (m)")),
        Field("conflicts", int, _("Conflicts")),
        Field("unchecked", int, _("Unchecked")),
        Field("pass_by_calc", int, _("Pass by calculation")),
        Field("least_margin_m", float, _("Least margin (m)")),
        Field("least_margin_station", str, _("Station with the least margin")),
        Field("worst_error_deg", float, _("Worst direction-finding error (°)")),
        Field("worst_error_station", str, _("Station with the worst error")),
        *JUDGEMENT,
    ),
)

"""`linesite:radiozones`"""

from __future__ import annotations

from typing import Any

from ...engine.messages import _
from ...engine.radio import outputs
from ...engine.radio.inputs.columns import STATION_COLUMNS
from ...engine.radio.settings import VOLTAGE_RANGE_KV
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _inputs


class RadioZones(Algorithm):
    key = "radiozones"
    title = _("Draw protection zones")
    help = (
        _(
            "Draws the zone that a DC line must keep out of around each radio station (DL/T 5536), for use "
            "before a route exists. Given a tower height and a span, direction finders also get the rings of "
            "eq. 4.1.2 and Appendix B, which are usually much wider."
        ),
        _(
            "Given a route, it also buffers the route at each protection distance that occurs among the "
            "stations."
        ),
    )
    example = "STATIONS=stations.xlsx VOLTAGE=800 TOWER_HEIGHT=45 SPAN=450 OUTPUT=zones.gpkg"

    def declare(self) -> list[Any]:
        return [
            _inputs.stations(),
            p.choice(
                "BASIS",
                _("Basis"),
                (_("Table 3.0.1"), _("Calculated by clause 4")),
                help=_(
                    "A route outside the table's zones plainly passes. The calculated ones are mostly "
                    "smaller, and give a pass by calculation."
                ),
            ),
            *_inputs.line_parameters(
                p.number(
                    "VOLTAGE",
                    _("Voltage (± kV)"),
                    800,
                    *VOLTAGE_RANGE_KV,
                    help=_("Of the line to be routed. It picks the column of Table 3.0.1."),
                )
            ),
            _inputs.route(optional=True),
            p.sink("OUTPUT", outputs.ZONES),
            p.sink("BUFFERS", outputs.BUFFERS, by_default=False),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.radio.check.zones import protection_zones

        stations, settings = job.features("STATIONS", STATION_COLUMNS), _inputs.read_settings(job)
        route = job.features("ROUTE") if job.is_given("BUFFERS") else None
        result = protection_zones(stations, settings, job.choice("BASIS") == 1, route, job.log)
        job.write("OUTPUT", result.zones)
        job.write("BUFFERS", result.buffers)

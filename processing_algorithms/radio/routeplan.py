"""`linesite:routeplan`"""

from __future__ import annotations

from typing import Any

from ...engine.messages import _
from ...engine.radio import outputs
from ...engine.radio.routing import outputs as planned
from ...engine.verdicts import PASS, PASS_BY_CALC
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _inputs, _routing

_MOST_ALTERNATIVES = 3


class RoutePlan(Algorithm):
    key = "routeplan"
    title = _("Plan a route")
    help = (
        _(
            "Finds the cheapest route of long straight legs between the ends of a sketch, through any "
            "vertices between them. It weighs the land, slopes, crossings and angle towers, stays out of "
            "the no-go areas, and keeps every radio station's protection distance."
        ),
        _(
            "The route and its assumed towers go through the radio check before they are written, with the "
            "summed direction-finding errors. It can also give up to three really different alternatives, a "
            "table that compares them, and the corridor in which a route costs little more."
        ),
    )
    example = "ROUTE=sketch.gpkg STATIONS=stations.xlsx COST=cost.tif NO_GO=towns.gpkg OUTPUT=route.gpkg"

    def declare(self) -> list[Any]:
        sketch = _(
            "A line from one converter station to the other. Any vertices between are places to pass through."
        )
        stations = _(
            "The radio stations to protect. Without them the route is planned over the land alone, and is "
            "not checked."
        )
        towers = _(
            "Towers of other lines, which add to the direction-finding error. Those that name a sketched "
            "line are left out."
        )
        own = {
            "ROUTE": p.features("ROUTE", _("Sketch of the route"), p.LINES, help=sketch),
            "STATIONS": p.features(
                "STATIONS", _("Stations"), p.POINTS, p.POLYGONS, p.TABLES, optional=True, help=stations
            ),
            "TOWERS": p.features(
                "TOWERS", _("Towers of other lines"), p.POINTS, p.TABLES, optional=True, help=towers
            ),
            "DEM": p.raster(
                "DEM",
                _("Ground levels (m)"),
                help=_("A raster of ground levels, for the cost of slope and for masking angles."),
            ),
        }
        check = [each for each in _inputs.check_parameters() if each.name() not in (*own, "RESPOT")]
        corridor = _(
            "By how many per cent the cheapest path through each cell is dearer than the best, up to 10."
        )
        return [
            *own.values(),
            *_routing.land_parameters(),
            *_routing.limit_parameters(),
            *check,
            _inputs.strict(),
            p.sink("OUTPUT", planned.PLANNED_ROUTE),
            p.sink("ASSUMED_TOWERS", planned.PLANNED_TOWERS),
            p.sink("ALTERNATIVES", planned.ALTERNATIVES),
            p.sink("COMPARISON", planned.PLAN_COMPARISON),
            p.raster_output("CORRIDOR", _("Corridor of near-optimal routes"), help=corridor),
            p.sink("FINDINGS", outputs.FINDINGS, by_default=False),
            p.number_output("ROUTE_COST", _("Cost (m of line over open land)")),
            p.number_output("ANGLE_POINTS", _("Number of angle points")),
            *_inputs.count_outputs(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.geodesy.rasters import write_raster
        from ...engine.radio.routing.plan import plan_route

        wants_others = job.is_given("ALTERNATIVES") or job.is_given("COMPARISON")
        plan = plan_route(
            *_inputs.check_layers(job),
            job.layers("NO_GO"),
            _inputs.read_settings(job),
            _routing.read_limits(job),
            _routing.read_land(job),
            _MOST_ALTERNATIVES * wants_others,
            job.log,
        )
        best = plan.candidates[0]
        job.write("OUTPUT", plan.route)
        job.write("ASSUMED_TOWERS", plan.towers)
        job.write("ALTERNATIVES", plan.alternatives)
        job.write("COMPARISON", plan.comparison)
        job.write(
            "FINDINGS", plan.check.findings if plan.check else outputs.FINDINGS.frame([], plan.route.crs)
        )
        if file := job.raster("CORRIDOR", "planned_corridor"):
            write_raster(
                file, plan.corridor(), plan.route.crs, str(_("Corridor of near-optimal routes")), "%"
            )
        job.results.update(ROUTE_COST=best.cost_m, ANGLE_POINTS=best.angle_points, LENGTH=best.length_m)
        if plan.check:
            _inputs.conclude(job, plan.check)
        if job.flag("STRICT") and best.verdict not in (PASS, PASS_BY_CALC):
            job.fail_after_writing(_("STRICT: {doubt} The outputs were written.", doubt=best.notes[0]))

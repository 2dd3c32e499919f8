"""`linesite:radioreroute`"""

from __future__ import annotations

from typing import Any

from ...engine.messages import _
from ...engine.radio import outputs
from ...engine.radio.routing.limits import DEFAULT_LIMITS as DEFAULTS
from ...engine.radio.routing.limits import RerouteLimits
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _inputs


class RadioReroute(Algorithm):
    key = "radioreroute"
    title = _("Propose detours and tower changes")
    help = (
        _(
            "Finds the cheapest detours of a few straight legs that clear every station to its table "
            "distance, keep every direction-finding error at or under 1°, and stay out of the no-go "
            "areas. The revised route and its towers go through the radio check before they are written."
        ),
        _(
            "Where both sides are open, the other is given as an alternative. Where neither is, the stretch "
            "stays as it was and is marked, with what blocks it. For a direction finder, it also gives the "
            "fewest changes of tower height that would do without a detour."
        ),
    )
    example = (
        "ROUTE=route.gpkg STATIONS=stations.xlsx TOWERS=towers.xlsx NO_GO=towns.gpkg OUTPUT=revised.gpkg"
    )

    def declare(self) -> list[Any]:
        return [
            *_inputs.check_parameters(),
            p.layers("NO_GO", _("No-go areas"), p.POLYGONS),
            p.number("MARGIN", _("Margin beyond the required distance (m)"), DEFAULTS.margin_m, 0, 5000),
            p.number("MAX_DEFLECTION", _("Largest deflection (°)"), DEFAULTS.max_deflection_deg, 1, 120),
            p.number("MIN_LEG", _("Shortest leg (m)"), DEFAULTS.min_leg_m, 0, 20_000),
            p.number(
                "ANGLE_COST", _("Cost of an angle tower (m of line)"), DEFAULTS.angle_cost_m, 0, 100_000
            ),
            *p.advanced(
                p.number(
                    "REACH",
                    _("Farthest that a detour starts from its conflict (m)"),
                    DEFAULTS.reach_m,
                    500,
                    1e5,
                ),
                p.flag("KEEP_BY_CALC", _("Leave alone what passes by calculation")),
                p.number(
                    "LOWEST_TOWER", _("Lowest that a tower can be made (m)"), DEFAULTS.lowest_tower_m, 10, 150
                ),
                p.number(
                    "RAISED_TOWER",
                    _("Height just above the 50 m step (m)"),
                    DEFAULTS.raised_tower_m,
                    50.1,
                    150,
                ),
            ),
            _inputs.strict(),
            p.sink("OUTPUT", outputs.REVISED_ROUTE),
            p.sink("CHANGES", outputs.CHANGES),
            p.sink("REVISED_TOWERS", outputs.REVISED_TOWERS),
            p.sink("HEIGHT_CHANGES", outputs.HEIGHT_CHANGES),
            p.sink("FINDINGS", outputs.FINDINGS, by_default=False),
            *_inputs.count_outputs(),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.radio.routing.proposal import propose_reroute

        limits = RerouteLimits(
            keep_by_calc=job.flag("KEEP_BY_CALC"),
            **job.numbers(
                margin_m="MARGIN",
                max_deflection_deg="MAX_DEFLECTION",
                min_leg_m="MIN_LEG",
                angle_cost_m="ANGLE_COST",
                reach_m="REACH",
                lowest_tower_m="LOWEST_TOWER",
                raised_tower_m="RAISED_TOWER",
            ),
        )
        layers = _inputs.check_layers(job)
        proposal = propose_reroute(*layers, job.layers("NO_GO"), _inputs.read_settings(job), limits, job.log)
        job.write("OUTPUT", proposal.route)
        job.write("CHANGES", proposal.changes)
        job.write("REVISED_TOWERS", proposal.towers)
        job.write("HEIGHT_CHANGES", proposal.heights)
        job.write("FINDINGS", proposal.check.findings)
        _inputs.conclude(job, proposal.check)

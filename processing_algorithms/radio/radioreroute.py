"""`linesite:radioreroute`"""

from __future__ import annotations

from typing import Any

from ...engine.messages import _
from ...engine.radio import outputs
from ...engine.radio.routing.land.inputs import LandInputs
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _inputs, _routing

# Ground levels are given here for masking angles, so they steer a detour only on request.
_SLOPE_IGNORED = LandInputs(slope_cost=0.0, max_slope_deg=90.0)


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
        local = _(
            "The cheapest detour may move tens of kilometres of a straight line a little. A local one "
            "leaves the rest standing, but takes more angle towers. It is offered either way; this makes it "
            "the proposal."
        )
        return [
            *_inputs.check_parameters(),
            *_routing.limit_parameters(),
            p.flag("LOCAL", _("Keep detours close to their conflicts"), help=local),
            *p.advanced(*_routing.land_parameters(_SLOPE_IGNORED)),
            *_routing.height_parameters(),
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

        proposal = propose_reroute(
            *_inputs.check_layers(job),
            job.layers("NO_GO"),
            _inputs.read_settings(job),
            _routing.read_limits(job),
            job.log,
            _routing.read_land(job),
        )
        job.write("OUTPUT", proposal.route)
        job.write("CHANGES", proposal.changes)
        job.write("REVISED_TOWERS", proposal.towers)
        job.write("HEIGHT_CHANGES", proposal.heights)
        job.write("FINDINGS", proposal.check.findings)
        _inputs.conclude(job, proposal.check)

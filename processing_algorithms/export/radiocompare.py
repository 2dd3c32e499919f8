"""`linesite:radiocompare`"""

from __future__ import annotations

from typing import Any

from ...engine.export.outputs import COMPARISON
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _layers


class RadioCompare(Algorithm):
    key = "radiocompare"
    title = _("Compare route alternatives")
    help = (
        _(
            "Turns the findings of several radio checks into one table, with a row for each route: its "
            "length, its conflicts, its least margin and its worst direction-finding error."
        ),
        _(
            "Routes with no conflict and nothing unchecked come first, the shortest at the top. A note says "
            "where a route was checked against other stations or settings than the rest."
        ),
    )
    example = "LAYERS=north.gpkg LAYERS=south.gpkg OUTPUT=comparison.xlsx"

    def declare(self) -> list[Any]:
        return [
            p.layers(
                "LAYERS",
                _("Findings of each route"),
                p.TABLES,
                optional=False,
                help=_(
                    "The main result of one radio check for each route, all against the same stations and "
                    "settings."
                ),
            ),
            p.strict(_("Fail the run if no route is clear")),
            p.sink("OUTPUT", COMPARISON, help=_("A row for each route, the best first.")),
            p.number_output("CLEAR_COUNT", _("Routes that are clear")),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.export.comparison import compare_routes
        from ...engine.export.wording.labels import CLEAR

        table = compare_routes(_layers.read_layers(job))
        job.write("OUTPUT", table)
        job.results["CLEAR_COUNT"] = int(table["verdict"].isin(CLEAR).sum())
        for row in table[table["note"] != ""].itertuples():
            job.log.warn(_("{label}: {text}", label=row.alternative, text=row.note))
        if job.flag("STRICT") and not job.results["CLEAR_COUNT"]:
            job.fail_after_writing(_("No route is clear, so the run fails (STRICT). The table was written."))

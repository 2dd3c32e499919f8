"""`linesite:emfphasing`: the phase orders of a line with several circuits, best first."""

from __future__ import annotations

from typing import Any

from ...engine.conductors.columns import CROSS_SECTION_COLUMNS
from ...engine.conductors.settings import NoiseSettings
from ...engine.emf.prediction import outputs
from ...engine.emf.prediction.settings import RANKINGS, FieldSettings
from ...engine.messages import _
from ...engine.outputs import records
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from .common import limit_parameters, limits_of
from .cross_section import MAGNETIC_HELP, TABLE_HELP, noise_limit_parameter, probe_parameter, table_parameters


class EmfPhasing(Algorithm):
    key = "emfphasing"
    title = _("Compare phase orders")
    help = (
        _(
            "Tries each distinct phase order of an AC line with up to six circuits. Gives the peaks of E "
            "and B, the width above the limit and the radio noise, best first, and writes the best order as "
            "a cross-section."
        ),
        TABLE_HELP,
        MAGNETIC_HELP,
    )
    example = "CROSS_SECTION=ac-220kv-double.csv OUTPUT=orders.gpkg BEST=best.csv"

    def declare(self) -> list[Any]:
        rank_help = _("The orders are sorted by this, least first. The other quantities break ties.")
        best_help = _("The cross-section in the first order, as a table that the predictions read.")
        return [
            *table_parameters(),
            probe_parameter(),
            p.choice("RANK_BY", _("Rank by"), list(RANKINGS.values()), help=rank_help),
            *(limit for limit in limit_parameters() if limit.name() == "E_LIMIT"),
            *p.advanced(noise_limit_parameter()),
            p.sink("OUTPUT", outputs.PHASINGS),
            p.file_output("BEST", _("Best cross-section"), "csv", "xlsx", by_default=True, help=best_help),
            p.number_output("E_MAX", _("Peak of E (kV/m)")),
            p.number_output("B_MAX", _("Peak of B (µT)")),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.conductors.cross_section import read_cross_section, write_cross_section
        from ...engine.emf.prediction.phasing import compare_phase_orders

        orders, best = compare_phase_orders(
            read_cross_section(job.spreadsheet("CROSS_SECTION", CROSS_SECTION_COLUMNS), job.log),
            FieldSettings(job.number("PROBE_HEIGHT"), limits_of(job)),
            NoiseSettings(limit_db=job.number("NOISE_LIMIT")),
            list(RANKINGS)[job.choice("RANK_BY")],
            job.log,
        )
        job.write("OUTPUT", orders)
        (first,) = records(orders.head(1))
        job.results.update(E_MAX=first["e_max_kv_m"], B_MAX=first["b_max_ut"])
        if path := job.file("BEST"):
            write_cross_section(best, path)

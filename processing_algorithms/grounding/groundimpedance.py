"""`linesite:groundimpedance`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import IMPEDANCE_COLUMNS
from ...engine.grounding.settings import ImpedanceSettings
from ...engine.grounding.standard.methods import KINDS, METHODS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared


class GroundImpedance(Algorithm):
    key = "groundimpedance"
    title = _("Evaluate ground impedance")
    help = (
        _(
            "Corrects impedance readings for the electrode geometry and the split factor (DL/T 475, eq. 1 "
            "to 5). It applies the three-position 5 % check, finds the fall-of-potential plateau, and "
            "checks the loop method's range, the signal-to-noise ratio and repeatability."
        ),
        _(
            "A row has site, method (angle, reverse, triangle, straight, fall or loop), z_ohm or u_v and "
            "i_a, diagonal_m, d_cg_m, d_pg_m, theta_deg and k_percent. GPS positions in g_lon, g_lat, "
            "c_lon, c_lat, p_lon and p_lat override the distances and the angle."
        ),
    )
    example = "READINGS=sheet.xlsx OUTPUT=readings.gpkg SUMMARY=sites.gpkg PLOT=curve.png"

    def declare(self) -> list[Any]:
        own = [
            p.choice("KIND", _("Kind of site"), list(KINDS.values())),
            p.number("K_PERCENT", _("Split factor K (%), for rows without one"), low=1.5, high=100),
            p.number("LIMIT", _("Impedance limit (Ω)")),
            p.choice("METHOD", _("Test method, for records that name none"), list(METHODS.values()), None),
            p.features("SPLIT_FACTORS", _("Measured split factors"), p.TABLES, optional=True),
        ]
        return _shared.evaluation(own, outputs.IMPEDANCE, outputs.IMPEDANCE_SITES)

    def run_job(self, job: Job) -> None:
        from ...engine.grounding.evaluation.impedance.judging import evaluate_impedance
        from ...engine.grounding.evaluation.plots import impedance_plot

        method = job.choice("METHOD")
        settings = ImpedanceSettings(
            list(KINDS)[job.choice("KIND")],
            job.number("K_PERCENT"),
            job.number("LIMIT"),
            None if method is None else list(METHODS)[method],
        )
        result = evaluate_impedance(
            _shared.readings(job, IMPEDANCE_COLUMNS),
            settings,
            job.crs("CRS"),
            job.log,
            split_factors=job.features("SPLIT_FACTORS"),
        )
        _shared.write_evaluation(job, impedance_plot, *result)

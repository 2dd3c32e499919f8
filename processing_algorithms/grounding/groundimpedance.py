"""`linesite:groundimpedance`"""

from __future__ import annotations

from typing import Any

from ...engine.grounding import outputs
from ...engine.grounding.columns import IMPEDANCE_COLUMNS, TOWER_COLUMNS
from ...engine.grounding.settings import ImpedanceSettings
from ...engine.grounding.standard.methods import KINDS, METHODS
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _shared, _soil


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
            "Records are read as crews keep them: a site or tower number, the measured value or U and I, the "
            "design value, a seasonal factor or converted value, a column for each leg, and the distances "
            "and the angle. GPS positions of G, C and P override the distances. Without a limit or without "
            "the distances a reading can fail, but cannot plainly pass."
        ),
        _(
            "Eq. 2 assumes uniform soil, and reads low over rock. With soil layers each result is also "
            "corrected for them, and one that is then above the limit does not plainly pass."
        ),
    )
    example = "READINGS=sheet.xlsx OUTPUT=readings.gpkg SUMMARY=sites.gpkg PLOT=curve.png"

    def declare(self) -> list[Any]:
        own = [
            p.choice(
                "KIND",
                _("Kind of site"),
                list(KINDS.values()),
                help=_("Decides which clauses apply, and where distances are measured from."),
            ),
            p.number(
                "K_PERCENT",
                _("Split factor K (%), for rows without one"),
                low=1.5,
                high=100,
                help=_(
                    "The share of the test current that the grid itself carries, such as 61.7. If empty "
                    "and not measured, it is 100."
                ),
            ),
            p.number(
                "LIMIT",
                _("Impedance limit (Ω)"),
                help=_(
                    "The design value, for rows that do not give one. With no limit at all, a sound "
                    "reading is “caution”."
                ),
            ),
            p.choice(
                "METHOD",
                _("Test method, for records that name none"),
                list(METHODS.values()),
                None,
                help=_("If empty, the distances and the angle tell the method."),
            ),
            p.features(
                "SPLIT_FACTORS",
                _("Measured split factors"),
                p.TABLES,
                optional=True,
                help=_(
                    "The summary of “Evaluate the current split factor”. Each site's measured K goes into"
                    " eq. 1."
                ),
            ),
            p.features(
                "TOWERS",
                _("Towers"),
                p.POINTS,
                optional=True,
                help=_(
                    "Points with tower numbers. Records are put on the map by number, and each tower with"
                    " no record gets a row."
                ),
            ),
            *_soil.soil_parameters(),
            p.features(
                "GRID",
                _("Sites"),
                p.SHAPES,
                optional=True,
                help=_(
                    "The sites as drawn, by name, for the correction for soil. If empty, a round grid of "
                    "diameter D stands for each."
                ),
            ),
            *p.advanced(
                p.crs("TOWERS_CRS", _("CRS of the towers")), p.column_overrides("TOWERS", _("Towers"))
            ),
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
            towers=job.features("TOWERS", TOWER_COLUMNS),
            soils=_soil.read_soil(job),
            grids=job.features("GRID"),
        )
        _shared.write_evaluation(job, impedance_plot, *result)

"""`linesite:radiocheck`"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingFeedback

from ...engine.messages import _
from ...engine.radio import outputs
from ..bridge import collector
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _inputs


class RadioCheck(Algorithm):
    key = "radiocheck"
    title = _("Check routes against radio stations")
    help = (
        _(
            "Checks DC lines against radio stations by DL/T 5536: the protection distances of Table 3.0.1 "
            "and clause 4, the towers' summed direction-finding error, and the masking angle at radar and "
            "VOR stations."
        ),
        _(
            "The route needs the columns name and voltage_kv. Stations need name and type, and may have "
            "grade, band, freq_mhz, noise_db, antenna_radius_m and protection_m. Towers need height_m, the "
            "full height, and may have name and line. Chinese headers work too, and each layer may be in "
            "its own CRS."
        ),
        _(
            "Each station and nearby line gets a row: pass, pass_by_calc (inside the table distance, but "
            "beyond the calculated one), fail, or unchecked. Its note says what was assumed or is "
            "missing."
        ),
    )
    example = "ROUTE=route.gpkg STATIONS=stations.xlsx TOWERS=towers.xlsx OUTPUT=findings.gpkg"

    def declare(self) -> list[Any]:
        return [
            *_inputs.check_parameters(),
            _inputs.strict(),
            p.sink("OUTPUT", outputs.FINDINGS),
            p.sink("CONNECTORS", outputs.CONNECTORS),
            p.sink("CONFLICTS", outputs.CONFLICTS),
            p.sink("TOWER_ERRORS", outputs.TOWER_ERRORS, by_default=False),
            p.sink("ZONES", outputs.ZONES),
            *_inputs.count_outputs(),
        ]

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        with collector.paused():  # A check makes many small objects, and no cycles.
            return super().processAlgorithm(parameters, context, feedback)

    def run_job(self, job: Job) -> None:
        from ...engine.radio.check.route_check import check_routes

        collector.keep_all()
        check = check_routes(*_inputs.check_layers(job), _inputs.read_settings(job), job.log)
        job.write("OUTPUT", check.findings)
        for name in filter(job.is_given, ("CONNECTORS", "CONFLICTS", "TOWER_ERRORS", "ZONES")):
            job.write(name, getattr(check, name.lower()))
        _inputs.conclude(job, check)

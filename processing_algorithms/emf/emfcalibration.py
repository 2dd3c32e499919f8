"""`linesite:emfcalibration`"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProcessingOutputString

from ...engine.emf import outputs
from ...engine.emf.calibration import columns
from ...engine.emf.standard import calibration
from ...engine.log import InputError
from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job

_DISPLAYS = {
    calibration.DIGITAL: _("Digital display"),
    calibration.ANALOGUE: _("Analogue display"),
    calibration.AUTO_RANGING: _("Auto-ranging"),
}


class JudgeCalibration(Algorithm):
    key = "emfcalibration"
    title = _("Judge a field meter's calibration")
    help = (
        _(
            "Computes the reference field for each row of a calibration table, the meter's deviation from "
            "it, and whether the points cover each range (DL/T 988, Appendices A and B)."
        ),
        _(
            "The table has full_scale, reading, and voltage (plates) or current (coils), each with its unit "
            "in the header, and optionally axis. The coils' table has turns, side_m and z_m, a row for each "
            "coil. A magnetic field meter that is out by 5 % to 10 % is marginal."
        ),
    )
    example = "READINGS=meter.csv APPARATUS=1 COILS=coils.csv OUTPUT=points.gpkg RANGES=ranges.gpkg"

    def declare(self) -> list[Any]:
        return [
            p.spreadsheet(
                "READINGS",
                _("Calibration table"),
                help=_(
                    "A row for each calibration point: the range, the meter's reading, and the plates' "
                    "voltage or the coils' current, with units in the headers."
                ),
            ),
            p.choice(
                "APPARATUS",
                _("Calibration apparatus"),
                (_("Parallel plates, for E (Appendix A)"), _("Coils, for B (Appendix B)")),
                help=_("Plates calibrate an electric field meter, and coils a magnetic field meter."),
            ),
            p.number(
                "PLATE_SPACING",
                _("Plate spacing (m)"),
                low=0.01,
                high=20,
                help=_(
                    "The reference field is the voltage divided by this. A column of spacings counts first."
                ),
            ),
            p.number(
                "PLATE_SIDE",
                _("Side of the square plates (m)"),
                low=0.01,
                high=100,
                help=_("If it is given, the effect of the plates' edges is checked against 0.5 % (A.2)."),
            ),
            p.spreadsheet(
                "COILS",
                _("Coils"),
                optional=True,
                help=_(
                    "A row for each coil: its turns, its side and its position on the axis. The coils are "
                    "in series."
                ),
            ),
            p.choice(
                "DISPLAY",
                _("Kind of magnetic field meter"),
                tuple(_DISPLAYS.values()),
                help=_("It decides how many calibration points each range needs, and where (B.3)."),
            ),
            *p.advanced(
                p.number(
                    "PROBE_Z",
                    _("Probe's position on the coils' axis, if not midway (m)"),
                    low=-20,
                    high=20,
                    help=_("Measured from the same origin as the coils' positions."),
                ),
                p.number(
                    "PROBE_DIAMETER",
                    _("Probe diameter (m)"),
                    calibration.PROBE_DIAMETER_M,
                    0.001,
                    1,
                    help=_(
                        "The coils must be ten times as wide, and the "
                        "field even to 10 % over the probe (B.3)."
                    ),
                ),
                p.sheet(_("Sheet of the workbook")),
                p.column_overrides("READINGS", _("Calibration table")),
                p.sheet_of("COILS", _("Coils")),
                p.column_overrides("COILS", _("Coils")),
            ),
            p.sink("OUTPUT", outputs.CALIBRATION),
            p.sink("RANGES", outputs.CALIBRATION_RANGES),
            QgsProcessingOutputString("VERDICT", str(_("Verdict"))),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.emf.calibration.coils import read_coils
        from ...engine.emf.calibration.meters import judge_coils, judge_plates

        if job.choice("APPARATUS") == 0:
            if job.is_given("COILS"):
                raise InputError(_("COILS is given, so set APPARATUS to coils."))
            sheet = job.spreadsheet("READINGS", columns.PLATE_CALIBRATION_COLUMNS)
            result = judge_plates(
                sheet, **job.numbers(spacing_m="PLATE_SPACING", side_m="PLATE_SIDE"), log=job.log
            )
        elif (coils := job.spreadsheet("COILS", columns.COIL_COLUMNS)) is None:
            raise InputError(_("Give COILS: a table with the turns, side_m and z_m of each coil."))
        else:
            result = judge_coils(
                job.spreadsheet("READINGS", columns.COIL_CALIBRATION_COLUMNS),
                read_coils(coils, job.log),
                list(_DISPLAYS)[job.choice("DISPLAY")],
                **job.numbers(probe_z_m="PROBE_Z", probe_diameter_m="PROBE_DIAMETER"),
                log=job.log,
            )
        job.write("OUTPUT", result.points)
        job.write("RANGES", result.ranges)
        job.results["VERDICT"] = result.verdict

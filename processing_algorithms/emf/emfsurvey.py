"""`linesite:emfsurvey`"""

from __future__ import annotations

from typing import Any

from ...engine import verdicts
from ...engine.conductors.columns import CROSS_SECTION, CROSS_SECTION_COLUMNS
from ...engine.emf import outputs
from ...engine.emf.survey.sheet.columns import READING_COLUMNS, REPEATS
from ...engine.emf.verdicts import LABELS, SET_ASIDE
from ...engine.messages import _
from ...engine.tables.position_columns import POSITION_COLUMNS
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import common

_COUNTED = (verdicts.PASS, verdicts.FAIL, *SET_ASIDE, verdicts.UNCHECKED)


class JudgeSurvey(Algorithm):
    key = "emfsurvey"
    title = _("Place and judge field readings")
    help = (
        _(
            "Puts a crew's readings on the map and judges them by DL/T 988 and the limits of GB 8702. A row "
            "is placed by its point in a plan; by its span and offset, in figures or in words; or by its own "
            "coordinates. A named point with none of these is judged all the same."
        ),
        _(
            "The headers must state the units: V/m or kV/m for E, and µT, nT, mG or A/m for B. Only repeats "
            "are averaged: other floors, heights, times and components are judged one by one. Humidity above "
            "80 % or an expired calibration makes a point invalid, and a perturbed field is for reference."
        ),
        _(
            "Each transect gets its maxima, the offsets at which the field falls below the limit, a check of "
            "the method, and a profile plot. A cross-section adds the predicted profile and the residuals."
        ),
    )
    example = "READINGS=sheet.xlsx PLAN=plan.gpkg OUTPUT=survey.gpkg TRANSECTS=maxima.gpkg PLOT=profiles.png"

    def declare(self) -> list[Any]:
        return [
            p.spreadsheet(
                "READINGS",
                _("Readings"),
                help=_(
                    "A filled-in field sheet, a raw record or a report's table. Conditions such as the "
                    "humidity may stand in columns, or above or below the table."
                ),
            ),
            p.features(
                "PLAN",
                _("Plan"),
                p.POINTS,
                optional=True,
                help=_("The planned points that the rows name. Any layer of named points will do."),
            ),
            *common.span_parameters(),
            common.edge_offset_parameter(),
            p.spreadsheet(
                "CROSS_SECTION",
                _("Cross-section at the lowest point, to compare with"),
                optional=True,
                help=_(
                    "A table with a row for each bundle. Each point under the line then gets its predicted "
                    "field, and the difference from it."
                ),
            ),
            *common.land_use_parameters(),
            p.number(
                "RATED_VOLTAGE",
                _("Rated voltage (kV)"),
                low=1,
                high=1300,
                help=_(
                    "Where the sheet gives the operating voltage, E is also shown scaled to this. The "
                    "sheet's own rated voltage counts first."
                ),
            ),
            p.number(
                "RATED_CURRENT",
                _("Rated current (A)"),
                low=1,
                high=20000,
                help=_(
                    "Where the sheet gives the operating current, B is also shown scaled to this. The "
                    "sheet's own rated current counts first."
                ),
            ),
            *common.limit_parameters(),
            *p.advanced(
                p.crs("CRS", _("CRS of the readings' own coordinates")),
                p.sheet(_("Sheet of the workbook")),
                p.column_overrides("READINGS", _("Readings")),
                p.column_overrides("PLAN", _("Plan")),
                p.sheet_of("CROSS_SECTION", CROSS_SECTION),
                p.column_overrides("CROSS_SECTION", CROSS_SECTION),
                p.strict(_("Fail the run if any point is fail, invalid or unchecked")),
            ),
            p.sink("OUTPUT", outputs.SURVEY),
            p.sink("TRANSECTS", outputs.TRANSECTS),
            p.file_output("PLOT", _("Profile plot"), "png", "pdf", "svg", by_default=True),
            p.folder_output(
                "PLOTS",
                _("Folder with a plot for each transect"),
                help=_(
                    "One PNG for each transect. The single profile plot holds only the twelve with the "
                    "highest E."
                ),
            ),
            *(p.number_output(f"{key.upper()}_COUNT", (verdicts.LABELS | LABELS)[key]) for key in _COUNTED),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.conductors.cross_section import read_cross_section
        from ...engine.emf.survey import profile_plot
        from ...engine.emf.survey.evaluation import judge_survey

        plan, (spans, spans_crs) = job.features("PLAN"), common.spans_and_crs(job)
        conductors = job.spreadsheet("CROSS_SECTION", CROSS_SECTION_COLUMNS)
        survey = judge_survey(
            job.spreadsheet("READINGS", (*READING_COLUMNS, *REPEATS, *POSITION_COLUMNS)),
            plan,
            spans,
            common.limits_of(job),
            job.log,
            section=None if conductors is None else read_cross_section(conductors, job.log),
            sheet_crs=job.crs("CRS"),
            crs=getattr(plan, "crs", None) or spans_crs,
            land_use=job.features("LAND_USE"),
            **job.numbers(
                edge_offset_m="EDGE_OFFSET", rated_voltage_kv="RATED_VOLTAGE", rated_current_a="RATED_CURRENT"
            ),
        )
        job.write("OUTPUT", survey.points)
        job.write("TRANSECTS", survey.transects)
        if path := job.file("PLOT"):
            profile_plot.save_together(survey.points, survey.transects, path, job.log)
        if path := job.file("PLOTS"):
            profile_plot.save_each(survey.points, survey.transects, path, job.log)
        job.results.update({f"{key.upper()}_COUNT": survey.count(key) for key in _COUNTED})
        if job.flag("STRICT") and not survey.is_clear:
            job.fail_after_writing(
                _("STRICT: some points are fail, invalid or unchecked. The outputs were written.")
            )

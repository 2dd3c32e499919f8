"""`linesite:exportreport`"""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterEnum, QgsProcessingParameterFile, QgsProcessingParameterString

from ... import __version__
from ...engine.messages import Language, _, in_language
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..catalogue import algorithm_classes
from . import _layers

if TYPE_CHECKING:
    from ...engine.export.report.particulars import Particulars
    from ...engine.export.report.record import Terms

# Each parameter, and its field of `Particulars`.
_PARTICULARS = {
    "TITLE": "title",
    "PROJECT_NAME": "project",
    "ORGANISATION": "organisation",
    "REPORT_NUMBER": "number",
    "PROJECT_SUMMARY": "summary",
}
# Each parameter, and the columns of the results for which it stands in.
_CIRCUMSTANCES = {
    "MEASURED_ON": ("date", "time"),
    "WEATHER": ("weather",),
    "INSTRUMENT": ("instrument",),
    "CALIBRATION_DUE": ("calibration_due",),
    "OPERATION": ("operation",),
}
_IF_NOT_RECORDED = _("Printed where the readings do not record it. It changes no verdict.")


class ExportReport(Algorithm):
    key = "exportreport"
    title = _("Export the report")
    help = (
        _(
            "Writes the Word document that belongs to the results: a calculation report for radio "
            "protection or a prediction, a test report for grounding, a monitoring report for a field "
            "survey. Each has a cover to sign, conclusions, recommendations, and its formulas as editable "
            "equations."
        ),
        _("The workbook has every row of every table, and all that is needed to repeat the runs."),
        _(
            "Layers are recognised by their columns. Give all the outputs of a run, as GeoPackages or "
            "temporary layers: these keep the record of the run, and the whole of each note."
        ),
    )
    example = "LAYERS=findings.gpkg LAYERS=tower-errors.gpkg OUTPUT=report.docx WORKBOOK=results.xlsx"

    def declare(self) -> list[Any]:
        summary = QgsProcessingParameterString("PROJECT_SUMMARY", str(_("Project summary")), None, True, True)
        template = QgsProcessingParameterFile(
            "WORD_TEMPLATE", str(_("Word template")), fileFilter="Word (*.docx *.dotx)", optional=True
        )
        return [
            _layers.layers_parameter(),
            p.text("TITLE", _("Title"), help=_("The subject on the cover. If empty, that of the job.")),
            p.text("PROJECT_NAME", _("Project"), help=_layers.PROJECT_HELP),
            p.text("ORGANISATION", _("Organisation"), help=_layers.ORGANISATION_HELP),
            p.text(
                "REPORT_NUMBER",
                _("Report number"),
                help=_("On the cover and in the header. If empty, the cover has a line to write it on."),
            ),
            p.text("DATE", _("Date"), help=_layers.DATE_HELP),
            p.helped(summary, _("Your own paragraphs on the project, which open the first section.")),
            _layers.language_parameter(),
            p.helped(
                template,
                _(
                    "Your organisation's file, whose cover, styles, header and footer are kept. Write "
                    "{{title}}, {{kind}}, {{project}}, {{organisation}}, {{number}}, {{date}}, "
                    "{{signatures}} or {{content}} where each is to go."
                ),
            ),
            *p.advanced(
                _layers.step_parameter(),
                p.text("MEASURED_ON", _("Date of the measurements"), help=_IF_NOT_RECORDED),
                p.text("WEATHER", _("Weather"), help=_IF_NOT_RECORDED),
                p.text("INSTRUMENT", _("Instrument, with its serial number"), help=_IF_NOT_RECORDED),
                p.text("CALIBRATION_DUE", _("Calibration valid until"), help=_IF_NOT_RECORDED),
                p.text(
                    "OPERATION",
                    _("Operating conditions"),
                    help=_("The voltage and load during a field survey, in your own words."),
                ),
            ),
            p.file_output(
                "OUTPUT",
                _("Report"),
                "docx",
                help=_("A Word file. Results of several jobs give several documents in it."),
            ),
            p.file_output(
                "WORKBOOK",
                _("Workbook of the result tables"),
                "xlsx",
                by_default=True,
                help=_("An Excel file with the unrounded figures and the record of the runs."),
            ),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.export.report.report import Report, write_report
        from ...engine.export.report.workbook import write_workbook

        results, language = _layers.read_layers(job), _layers.language_of(job)
        document = _layers.output_file(job, "OUTPUT", ".docx")
        workbook = _layers.output_file(job, "WORKBOOK", ".xlsx")
        report = Report(results, __version__, _particulars(job), job.in_qgis(partial(_glossary, language)))
        with in_language(language):
            if document:
                write_report(
                    replace(report, results=_layers.as_shown(job, results)), document, job.log.part(0, 0.8)
                )
            if workbook:
                write_workbook(report, workbook, job.log.part(0.8, 1))
        for warning in report.warnings:
            job.log.warn(warning)


def _particulars(job: Job) -> Particulars:
    from ...engine.export.report.particulars import Particulars

    template = job.path("WORD_TEMPLATE") if job.is_given("WORD_TEMPLATE") else None
    if template:
        job.provenance.add_input("WORD_TEMPLATE", template.name, template)
    return Particulars(
        **{field: job.text(name) or "" for name, field in _PARTICULARS.items()},
        date=job.text("DATE") or date.today().isoformat(),
        circumstances={
            column: job.text(name) or "" for name, columns in _CIRCUMSTANCES.items() for column in columns
        },
        template=template,
    )


def _glossary(language: Language) -> dict[str, Terms]:
    """What each algorithm calls itself and its parameters, in the report's language."""
    from ...engine.export.report.record import Terms

    glossary = {}
    with in_language(language):
        for algorithm in algorithm_classes():
            declared = [item for item in algorithm().declare() if isinstance(item, p.Parameter)]
            glossary[f"linesite:{algorithm.key}"] = Terms(
                str(algorithm.title),
                {item.name(): item.description() for item in declared},
                {
                    item.name(): item.options()
                    for item in declared
                    if isinstance(item, QgsProcessingParameterEnum)
                },
                {item.name(): item.defaultValue() for item in declared},
            )
    return glossary

"""`linesite:exportreport`"""

from __future__ import annotations

from datetime import date
from functools import partial
from typing import TYPE_CHECKING, Any

from qgis.core import QgsProcessingParameterEnum

from ... import __version__
from ...engine.messages import Language, _, in_language
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from ..catalogue import algorithm_classes
from . import _layers

if TYPE_CHECKING:
    from ...engine.export.report.record import Terms

_COVER = {
    "PROJECT_NAME": _("Project"),
    "ORGANISATION": _("Organisation"),
    "REPORT_NUMBER": _("Report number"),
    "DATE": _("Date"),
}


class ExportReport(Algorithm):
    key = "exportreport"
    title = _("Export the calculation report")
    help = (
        _(
            "Writes a Word report of any LineSite results: the conclusion, the inputs and assumptions, each "
            "finding with its clause and its formula with the numbers put in, the plots, what was not "
            "checked, and the checksums of the inputs. The workbook has every row of every table."
        ),
        _(
            "Layers are recognised by their columns. Give all the outputs of a run, as GeoPackages or "
            "temporary layers: these keep the record of the run, and the whole of each note."
        ),
    )
    example = "LAYERS=findings.gpkg LAYERS=tower-errors.gpkg OUTPUT=report.docx WORKBOOK=results.xlsx"

    def declare(self) -> list[Any]:
        return [
            _layers.layers_parameter(),
            p.text("TITLE", _("Title")),
            *(p.text(name, label) for name, label in _COVER.items()),
            _layers.language_parameter(),
            p.file_output("OUTPUT", _("Calculation report"), "docx"),
            p.file_output("WORKBOOK", _("Workbook of the result tables"), "xlsx", by_default=True),
        ]

    def run_job(self, job: Job) -> None:
        from ...engine.export.report.report import Report, write_report
        from ...engine.export.report.workbook import write_workbook

        results, language = _layers.read_layers(job), _layers.language_of(job)
        document = _layers.output_file(job, "OUTPUT", ".docx")
        workbook = _layers.output_file(job, "WORKBOOK", ".xlsx")
        given = {name: job.text(name) or "" for name in _COVER}
        given["DATE"] = given["DATE"] or date.today().isoformat()
        cover = [(label, given[name]) for name, label in _COVER.items() if given[name]]
        report = Report(
            results, __version__, job.text("TITLE"), cover, job.in_qgis(partial(_glossary, language))
        )
        with in_language(language):
            if document:
                write_report(report, document, job.log)
            if workbook:
                write_workbook(report, workbook, job.log)
        for doubt in [*report.doubts, *dict.fromkeys(change for r in results for change in r.changes)]:
            job.log.warn(doubt)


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

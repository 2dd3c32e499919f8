"""`linesite:exportmaps`"""

from __future__ import annotations

from datetime import date
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile, QgsProcessingParameterFolderDestination

from ...engine.messages import _
from ..bridge import parameters as p
from ..bridge.algorithm import Algorithm
from ..bridge.job import Job
from . import _layers

_PAPERS_MM = {
    _("A3 landscape"): (420, 297),
    _("A4 landscape"): (297, 210),
    _("A2 landscape"): (594, 420),
    _("A1 landscape"): (841, 594),
}
# Each parameter, the id of the label that it fills, and its own label.
_TITLE_BLOCK = (
    ("TITLE", "title", _("Title of the drawings")),
    ("PROJECT_NAME", "project", _("Project")),
    ("ORGANISATION", "organisation", _("Organisation")),
    ("DRAWING_NUMBER", "drawing_number", _("Drawing no.")),
    ("DATE", "date", _("Date (today's if empty)")),
)


class ExportMaps(Algorithm):
    key = "exportmaps"
    title = _("Export map sheets")
    help = (
        _(
            "Draws LineSite results as sheets with a title block, in one PDF. Radio: an overview, "
            "and each station that is not a plain pass. Grounding: each site. "
            "Field surveys: each span or substation."
        ),
        _(
            "Layers are recognised by their content, and a sheet draws what it is given. "
            "Add the route and the towers to have them drawn. Base maps must be files on this machine."
        ),
        _(
            "The QGIS project holds the styled layers and the layouts. Its data goes into a folder "
            "beside it, whose name ends in _data: mail the two together."
        ),
    )
    example = "LAYERS=findings.gpkg LAYERS=connectors.gpkg LAYERS=route.gpkg OUTPUT=maps.pdf PROJECT=maps.qgz"

    def flags(self) -> Any:
        """Layouts are graphics scenes, which Qt allows only on the main thread."""
        return super().flags() | self.Flag.FlagNoThreading

    def declare(self) -> list[Any]:
        template = QgsProcessingParameterFile(
            "TEMPLATE", str(_("Layout template")), extension="qpt", optional=True
        )
        return [
            _layers.layers_parameter(),
            p.layers("BASEMAP", _("Base maps, the topmost first"), p.MAP_LAYERS),
            *(p.text(name, label) for name, _id, label in _TITLE_BLOCK),
            _layers.language_parameter(),
            p.choice("PAPER", _("Paper, unless a template sets it"), list(_PAPERS_MM)),
            template,
            *p.advanced(
                _layers.step_parameter(),
                p.number("DPI", _("Resolution of the PNG pages (dpi)"), 200, low=30, high=600),
            ),
            p.file_output("OUTPUT", _("Map sheets"), "pdf"),
            p.file_output("PROJECT", _("QGIS project"), "qgz"),
            QgsProcessingParameterFolderDestination(
                "PAGES", str(_("Folder of PNG pages")), None, True, False
            ),
            p.number_output("SHEET_COUNT", _("Sheets")),
        ]

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        results = super().processAlgorithm(parameters, context, feedback)
        if "PAGES" in results:
            from .sheets.printing import remove_pages_after

            remove_pages_after(results["SHEET_COUNT"], Path(results["PAGES"]))
        return results

    def run_job(self, job: Job) -> None:
        from ...engine.export.sheets.album import plan_sheets
        from .sheets.assembly import Order, assemble
        from .sheets.package import Package

        language, results = _layers.language_of(job), _layers.as_shown(job, _layers.read_layers(job))
        backgrounds = job.in_qgis(lambda: _layers.map_layers(job, "BASEMAP"))
        template = job.in_qgis(lambda: self.parameterAsFile(job.parameters, "TEMPLATE", job.context))
        order = Order(
            template=Path(template) if template else None,
            paper_mm=list(_PAPERS_MM.values())[job.choice("PAPER")],
            pdf=_layers.output_file(job, "OUTPUT", ".pdf"),
            pngs=job.file("PAGES"),
            png_dpi=job.number("DPI"),
            project=_layers.output_file(job, "PROJECT", ".qgz"),
        )
        fields = {label_id: job.text(name) or "" for name, label_id, _label in _TITLE_BLOCK}
        fields["date"] = fields["date"] or date.today().isoformat()
        sheets = plan_sheets(results, language, job.log)
        package = job.in_qgis(lambda: Package(language, fields))
        assemble(job, package, sheets, backgrounds, order)
        job.results["SHEET_COUNT"] = len(package.layouts)

"""`linesite:exportmaps`"""

from __future__ import annotations

from datetime import date
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingParameterFile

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
# Each parameter, the id of the label that it fills, its own label and its help.
_TITLE_BLOCK = (
    (
        "TITLE",
        "title",
        _("Title of the drawings"),
        _("Above each sheet's own title. If empty, the kind of job."),
    ),
    ("PROJECT_NAME", "project", _("Project"), _layers.PROJECT_HELP),
    ("ORGANISATION", "organisation", _("Organisation"), _layers.ORGANISATION_HELP),
    (
        "DRAWING_NUMBER",
        "drawing_number",
        _("Drawing no."),
        _("The same on every sheet, beside “sheet n of N”."),
    ),
    ("DATE", "date", _("Date (today's if empty)"), _layers.DATE_HELP),
)


class ExportMaps(Algorithm):
    key = "exportmaps"
    title = _("Export map sheets")
    help = (
        _(
            "Draws LineSite results as sheets with a title block, in one PDF. Radio: an overview, strips "
            "along a long route, and each station that is not a plain pass. Grounding: each site. "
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
        return [_layers.layers_parameter(), *_content(), *_paper(), *_outputs()]

    def processAlgorithm(self, parameters: dict[str, Any], context: Any, feedback: Any) -> dict[str, Any]:
        results = super().processAlgorithm(parameters, context, feedback)
        if "PAGES" in results:
            from .sheets.printing import remove_pages_after

            remove_pages_after(results["SHEET_COUNT"], Path(results["PAGES"]))
        return results

    def run_job(self, job: Job) -> None:
        from .sheets.assembly import Order, assemble
        from .sheets.package import Package

        language, results = _layers.language_of(job), _layers.as_shown(job, _layers.read_layers(job))
        backgrounds = job.in_qgis(lambda: _layers.map_layers(job, "BASEMAP"))
        template = job.in_qgis(lambda: self.parameterAsFile(job.parameters, "TEMPLATE", job.context))
        order = Order(
            template=Path(template) if template else None,
            paper_mm=list(_PAPERS_MM.values())[job.choice("PAPER")],
            has_strips=job.flag("STRIPS"),
            strip_scale=round(job.number("STRIP_SCALE") or 0),
            dem=job.raster_file("DEM"),
            pdf=_layers.output_file(job, "OUTPUT", ".pdf"),
            pngs=job.file("PAGES"),
            png_dpi=job.number("DPI"),
            project=_layers.output_file(job, "PROJECT", ".qgz"),
            dxf=_layers.output_file(job, "DXF", ".dxf"),
            kmz=_layers.output_file(job, "KMZ", ".kmz"),
        )
        fields = {label_id: job.text(name) or "" for name, label_id, *_texts in _TITLE_BLOCK}
        fields["date"] = fields["date"] or date.today().isoformat()
        package = job.in_qgis(lambda: Package(language, fields))
        assemble(job, package, results, backgrounds, order)
        job.results["SHEET_COUNT"] = len(package.layouts)


def _content() -> list[Any]:
    return [
        p.layers(
            "BASEMAP",
            _("Base maps, the topmost first"),
            p.MAP_LAYERS,
            help=_("Scanned maps, imagery or vector layers on this machine, drawn under the results."),
        ),
        p.raster(
            "DEM", _("Ground heights (DEM)"), help=_("Gives each sheet quiet relief shading and contours.")
        ),
        *(p.text(name, label, help) for name, _id, label, help in _TITLE_BLOCK),
        _layers.language_parameter(),
        p.flag(
            "STRIPS",
            _("Strip sheets along a long route"),
            default=True,
            help=_(
                "For lines over 50 km: a key sheet, and strips with chainage, angle points and match lines."
            ),
        ),
        *p.advanced(
            _layers.step_parameter(),
            p.number(
                "STRIP_SCALE",
                _("Scale of the strips, 1:"),
                low=1000,
                high=2_000_000,
                help=_(
                    "Every line then gets strips, however short. If empty, 1:50 000, or a smaller scale "
                    "that keeps them to 20 sheets."
                ),
            ),
        ),
    ]


def _paper() -> list[Any]:
    template = QgsProcessingParameterFile(
        "TEMPLATE", str(_("Layout template")), extension="qpt", optional=True
    )
    return [
        p.choice(
            "PAPER",
            _("Paper, unless a template sets it"),
            list(_PAPERS_MM),
            help=_("Larger paper gives a larger scale. On A4, more tables go on continuation sheets."),
        ),
        p.helped(
            template,
            _("Your organisation's sheet: a QGIS layout of one page. Start from styles/sheet.qpt."),
        ),
        *p.advanced(
            p.number(
                "DPI",
                _("Resolution of the PNG pages (dpi)"),
                200,
                low=30,
                high=600,
                help=_("The PDF is drawn in vectors, whatever this is."),
            )
        ),
    ]


def _outputs() -> list[Any]:
    return [
        p.file_output("OUTPUT", _("Map sheets"), "pdf"),
        p.file_output("PROJECT", _("QGIS project"), "qgz"),
        p.file_output(
            "DXF",
            _("Drawing for CAD (DXF)"),
            "dxf",
            help=_(
                "The route, zones, towers and electrodes, in metres in the first sheet's coordinate system."
            ),
        ),
        p.file_output(
            "KMZ",
            _("Map for the field (KMZ)"),
            "kmz",
            help=_("The same for a phone, with each place's figures. It holds the stations' positions."),
        ),
        p.folder_output(
            "PAGES", _("Folder of PNG pages"), _("A picture of each sheet, for slides and reports.")
        ),
        p.number_output("SHEET_COUNT", _("Sheets")),
    ]

"""From planned sheets to files: which step runs on the job's thread, and which in QGIS."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from statistics import median_low

from qgis.core import QgsMapLayer

from ....engine.export.drawing.dxf import write_dxf
from ....engine.export.drawing.kmz import write_kmz
from ....engine.export.drawing.layers import layers_of
from ....engine.export.results.layers import Results
from ....engine.export.sheets.album import SHEETS_COLUMN, plan_sheets, shared_themes
from ....engine.export.sheets.fitting import Views, fit_views
from ....engine.export.sheets.model import Sheet, Theme
from ....engine.export.sheets.relief import add_relief
from ....engine.export.sheets.strips import StripOrder
from ....engine.messages import _, listing
from ...bridge.job import Job
from ...bridge.styling import Style
from ...bridge.worker import let_the_window_work
from ...bridge.writing import Rows
from ...heat_style import HEAT_MAP, heat_style
from . import basemaps
from .layers import Store, raster_layer, result_layer, shading_layer
from .package import Package
from .printing import write_pdf, write_pngs
from .project_file import add_layouts
from .template import Template

_LETTERING_MM = 2.5


@dataclass(frozen=True)
class Order:
    """What to make, and with what. A `strip_scale` of 0 is chosen to suit the route."""

    template: Path | None
    paper_mm: tuple[float, float]
    has_strips: bool
    strip_scale: int
    dem: Path | None
    pdf: Path
    pngs: Path | None
    png_dpi: float
    project: Path | None
    dxf: Path | None
    kmz: Path | None


def data_folder(project: Path) -> Path:
    return project.with_name(f"{project.stem}_data")


def assemble(
    job: Job, package: Package, results: Results, backgrounds: list[QgsMapLayer], order: Order
) -> None:
    """Call on the job's thread. The package is closed afterwards."""
    with tempfile.TemporaryDirectory(prefix="linesite-") as scratch:
        try:
            template = job.in_qgis(lambda: Template(package.project, order.template, order.paper_mm))
            if template.lacking:
                job.log.warn(_("The template has no item with the id {ids}.", ids=listing(template.lacking)))
            frames = template.frames
            strips = StripOrder(frames.wide or frames.map, order.strip_scale) if order.has_strips else None
            sheets = plan_sheets(results, package.language, job.log, strips)
            views = fit_views(
                sheets, frames, job.in_qgis(lambda: any(map(basemaps.suits_locator, backgrounds)))
            )
            _write_drawings(sheets, views, package, order)
            store = Store(data_folder(order.project) if order.project else Path(scratch))
            if order.dem:
                add_relief(
                    sheets, [view.map for view in views], order.dem, store.folder, job.log.part(0, 0.1)
                )
            _add_results(job, package, store, sheets)
            for layer in backgrounds:
                job.in_qgis(
                    partial(_add_basemap, job, package, layer, store if order.project else None, views)
                )
            job.in_qgis(lambda: package.lay_out(template, sheets, views, _stage(job, 0.1, 0.4)))
            job.in_qgis(lambda: _print(job, package, order))
            if project := order.project:
                layouts = job.in_qgis(lambda: package.write_without_layouts(project, _stage(job, 0.9, 0.97)))
                add_layouts(project, layouts)
        finally:
            job.in_qgis(package.close)


def _write_drawings(sheets: Sequence[Sheet], views: Sequence[Views], package: Package, order: Order) -> None:
    """The DXF is in the first sheet's CRS, with lettering that suits the sheets' usual scale."""
    layers = layers_of(sheets, package.language) if order.dxf or order.kmz else []
    if order.dxf:
        scale = median_low(view.map.scale for view in views)
        write_dxf(order.dxf, layers, views[0].map.crs, _LETTERING_MM * scale / 1000)
    if order.kmz:
        write_kmz(order.kmz, layers, package.fields.get("title") or sheets[0].series)


def _add_results(job: Job, package: Package, store: Store, sheets: Sequence[Sheet]) -> None:
    """All tables are written before any is opened."""
    language, shown = package.language, shared_themes(sheets)
    locators = dict.fromkeys(theme for sheet in sheets for theme in sheet.locator)
    tables = {theme: _rows(theme, maps) for theme, maps in (shown | locators).items()}
    sources = {theme: job.in_qgis(partial(store.write, rows)) for theme, rows in tables.items()}

    def add() -> None:
        layers = {}
        for theme, rows in tables.items():
            let_the_window_work()
            layers[theme] = result_layer(sources[theme], rows, language)
        results = _("Results").render(language)
        for theme in shown:
            package.add_layer(theme, layers[theme], results, is_visible=theme.on_canvas)
        for raster in dict.fromkeys(raster for sheet in sheets for raster in sheet.rasters):
            style = Style(HEAT_MAP, adjust=heat_style(raster.highest, raster.unit, raster.limit, language))
            layer = raster_layer(store.copy(raster.file, HEAT_MAP), raster.title, style, language)
            package.add_layer(raster.file, layer, results)
        for file, key, title in filter(None, (sheet.backdrop for sheet in sheets)):
            package.add_layer(file, raster_layer(store.copy(file, key), title, Style(key), language), results)
        for number, shading in enumerate((sheet.shading for sheet in sheets), 1):
            if shading:
                relief = _("Relief").render(language)
                package.add_layer(
                    shading, shading_layer(shading, f"{relief} {number}"), relief, is_visible=False
                )
        for theme in locators:
            package.add_layer(theme, layers[theme], _("Locator").render(language), is_visible=False)

    job.in_qgis(add)


def _rows(theme: Theme, maps: list[str] | None) -> Rows:
    frame = theme.frame if maps is None else theme.frame.assign(**{SHEETS_COLUMN: maps})
    return Rows.of(frame, replace(theme.output, geometry="Unknown") if len(frame) else theme.output)


def _add_basemap(
    job: Job, package: Package, layer: QgsMapLayer, store: Store | None, views: Sequence[Views]
) -> None:
    project = job.context.project()
    copy = basemaps.own_copy(layer, is_in_project=bool(project and project.mapLayer(layer.id())))
    package.add_basemap(copy)
    if store:
        frames = [view.map for view in views]
        locators = [view.locator for view in views if view.locator and basemaps.suits_locator(copy)]
        basemaps.move_into(store, copy, frames + locators)


def _print(job: Job, package: Package, order: Order) -> None:
    write_pdf(package.layouts, order.pdf, _stage(job, 0.4, 0.7 if order.pngs else 0.9))
    if order.pngs:
        write_pngs(package.layouts, order.pngs, order.png_dpi, _stage(job, 0.7, 0.9))


def _stage(job: Job, start: float, end: float) -> Callable[[float], None]:
    """For work on QGIS's thread. The progress bar moves only by the percent, which can be many sheets."""

    def progress(fraction: float) -> None:
        let_the_window_work()
        job.log.progress(start + fraction * (end - start))

    return progress

"""From planned sheets to files: which step runs on the job's thread, and which in QGIS."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from qgis.core import QgsMapLayer

from ....engine.export.sheets.album import SHEETS_COLUMN, Views, fit_views, shared_themes
from ....engine.export.sheets.model import Sheet, Theme
from ....engine.messages import _, listing
from ...bridge.job import Job
from ...bridge.styling import Style
from ...bridge.writing import Rows
from ...heat_style import HEAT_MAP, heat_style
from . import basemaps
from .layers import Store, raster_layer, result_layer
from .package import Package
from .printing import write_pdf, write_pngs
from .template import Template


@dataclass(frozen=True)
class Order:
    """What to make. The template and the outputs other than the PDF may be None."""

    template: Path | None
    paper_mm: tuple[float, float]
    pdf: Path
    pngs: Path | None
    png_dpi: float
    project: Path | None


def data_folder(project: Path) -> Path:
    return project.with_name(f"{project.stem}_data")


def assemble(
    job: Job, package: Package, sheets: Sequence[Sheet], backgrounds: list[QgsMapLayer], order: Order
) -> None:
    """Call on the job's thread. The package is closed afterwards."""
    with tempfile.TemporaryDirectory(prefix="linesite-") as scratch:
        try:
            template = job.in_qgis(lambda: Template(package.project, order.template, order.paper_mm))
            if template.lacking:
                job.log.warn(_("The template has no item with the id {ids}.", ids=listing(template.lacking)))
            views = fit_views(sheets, template.map_mm, template.locator_mm)
            store = Store(data_folder(order.project) if order.project else Path(scratch))
            _add_results(job, package, store, sheets)
            for layer in backgrounds:
                job.in_qgis(
                    partial(_add_basemap, job, package, layer, store if order.project else None, views)
                )
            job.in_qgis(lambda: package.lay_out(template, sheets, views, _stage(job, 0.1, 0.4)))
            job.in_qgis(lambda: _print(job, package, order))
        finally:
            job.in_qgis(package.close)


def _add_results(job: Job, package: Package, store: Store, sheets: Sequence[Sheet]) -> None:
    """All tables are written before any is opened."""
    language, shown = package.language, shared_themes(sheets)
    locators = dict.fromkeys(theme for sheet in sheets for theme in sheet.locator)
    tables = {theme: _rows(theme, maps) for theme, maps in (shown | locators).items()}

    def add() -> None:
        sources = {theme: store.write(rows) for theme, rows in tables.items()}
        layers = {theme: result_layer(sources[theme], rows, language) for theme, rows in tables.items()}
        results = _("Results").render(language)
        for theme in shown:
            package.add_layer(theme, layers[theme], results, is_visible=theme.on_canvas)
        for raster in dict.fromkeys(raster for sheet in sheets for raster in sheet.rasters):
            style = Style(HEAT_MAP, adjust=heat_style(raster.highest, raster.unit, raster.limit, language))
            layer = raster_layer(store.copy(raster.file, HEAT_MAP), raster.title, style, language)
            package.add_layer(raster.file, layer, results)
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
    write_pdf(package.layouts, order.pdf, _stage(job, 0.4, 0.7 if order.pngs else 0.95))
    if order.pngs:
        write_pngs(package.layouts, order.pngs, order.png_dpi, _stage(job, 0.7, 0.95))
    if order.project:
        package.write(order.project)


def _stage(job: Job, start: float, end: float) -> Callable[[float], None]:
    return lambda fraction: job.log.progress(start + fraction * (end - start))

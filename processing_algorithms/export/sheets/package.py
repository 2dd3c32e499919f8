"""A project of its own that holds the layers, and one layout for each sheet."""

from __future__ import annotations

import errno
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsExpressionContextUtils,
    QgsMapLayer,
    QgsPrintLayout,
    QgsProject,
    QgsReadWriteContext,
    QgsRectangle,
    QgsReferencedRectangle,
)
from qgis.PyQt import sip
from qgis.PyQt.QtXml import QDomDocument

from ....engine.export.sheets.fitting import Views
from ....engine.export.sheets.model import Sheet, Theme
from ....engine.messages import Language, _
from ...bridge.worker import let_the_window_work
from . import basemaps, colour_bar, frames
from .layers import MAP_VARIABLE
from .legend import drawn_entries, fill_legend, raster_entry
from .panel import Panel
from .template import Template, box_of
from .title_block import fill_title_block, scale_text

_ONLY_WITH_A_MAP = ("north_arrow", "scale_bar", "legend", "crs", "locator_caption", "locator", "map")
_LONGEST_LAYOUT_NAME = 60


class Package:
    """`fields` are the texts of the title block that the user gave, by their labels' ids."""

    def __init__(self, language: Language, fields: Mapping[str, str]) -> None:
        self.language, self.fields = language, fields
        self.project = QgsProject()
        self.layouts: list[QgsPrintLayout] = []
        self.basemaps: list[QgsMapLayer] = []
        self._layers: dict[Theme | Path, QgsMapLayer] = {}

    def add_layer(self, shown: Theme | Path, layer: QgsMapLayer, group: str, is_visible: bool = True) -> None:
        """Below those added before."""
        self._layers[shown] = layer
        self._list(layer, group, is_visible)

    def add_basemap(self, layer: QgsMapLayer) -> None:
        self.basemaps.append(layer)
        self._list(layer, _("Base map").render(self.language), True)

    def lay_out(
        self,
        template: Template,
        sheets: Sequence[Sheet],
        views: Sequence[Views],
        progress: Callable[[float], None],
    ) -> None:
        continued = _(" (continued)").render(self.language)
        fitted = []
        for sheet, view in zip(sheets, views):
            progress(0)
            fitted.append(_fitted(sheet, view, template, continued))
        views, panels = zip(*fitted)
        total = sum(panel.pages for panel in panels)
        for number, (sheet, view, panel) in enumerate(zip(sheets, views, panels), 1):
            for page in range(panel.pages):
                heading = sheet.title + continued if page else sheet.title
                layout = self._new_layout(template if page else template.arranged_for(view), heading)
                texts = self._texts(sheet, heading, total) | (
                    {"scale": "—"} if page else self._captions(view)
                )
                fill_title_block(layout, texts, sheet.signers, self.language)
                if page:
                    _remove_map(layout)
                else:
                    self._draw(layout, number, sheet, view)
                panel.add_to(layout, page)
                progress(number / len(sheets))
        self._open_at(sheets[0], views[0])

    def write_without_layouts(self, file: Path, progress: Callable[[float], None]) -> list[bytes]:
        """Returns those as XML. QGIS would save them in one step, which holds the window for many seconds."""
        self.project.writeEntryBool("Paths", "/Absolute", False)
        if not self.project.write(str(file)):
            raise OSError(errno.EIO, os.strerror(errno.EIO), file.name)
        context, elements = QgsReadWriteContext(), []
        context.setPathResolver(self.project.pathResolver())
        for number, layout in enumerate(self.layouts, 1):
            document = QDomDocument()
            document.appendChild(layout.writeLayoutXml(document, context))
            elements.append(document.toByteArray().data())
            progress(number / len(self.layouts))
        return elements

    def close(self) -> None:
        """Let go of the files, so that they can be moved."""
        for layout in self.layouts:
            let_the_window_work()
            sip.delete(layout)
        sip.delete(self.project)

    def _list(self, layer: QgsMapLayer, group: str, is_visible: bool) -> None:
        self.project.addMapLayer(layer, False)
        root = self.project.layerTreeRoot()
        (root.findGroup(group) or root.addGroup(group)).addLayer(layer).setItemVisibilityChecked(is_visible)

    def _new_layout(self, template: Template, heading: str) -> QgsPrintLayout:
        layout = template.new_layout()
        self.layouts.append(layout)
        layout.setName(f"{len(self.layouts):03} {' '.join(heading.split())}"[:_LONGEST_LAYOUT_NAME])
        layout.setCustomProperty("forceVector", True)
        return layout

    def _texts(self, sheet: Sheet, heading: str, total: int) -> dict[str, str]:
        return {
            **self.fields,
            "title": f"{self.fields.get('title') or sheet.series}\n{heading}",
            "heading": heading,
            "standard": sheet.standard,
            "sheet": _("Sheet {n} of {total}", n=len(self.layouts), total=total).render(self.language),
        }

    def _captions(self, views: Views) -> dict[str, str]:
        crs = _("{crs}\nGrid in metres; arrow to true north.", crs=views.map.crs_name)
        locator = _("Location, {scale}", scale=scale_text(views.locator.scale)) if views.locator else None
        return {
            "scale": scale_text(views.map.scale),
            "crs": crs.render(self.language),
            "locator_caption": locator.render(self.language) if locator else "",
        }

    def _draw(self, layout: QgsPrintLayout, number: int, sheet: Sheet, views: Views) -> None:
        QgsExpressionContextUtils.setLayoutVariable(layout, MAP_VARIABLE, number)
        frame = layout.itemById("map")
        shown: list[Any] = [*(part.theme for part in sheet.parts), *(raster.file for raster in sheet.rasters)]
        shown += filter(None, [sheet.backdrop and sheet.backdrop.file, sheet.shading])
        frames.show(frame, views.map, [*(self._layers[key] for key in dict.fromkeys(shown)), *self.basemaps])
        frames.add_metric_grid(frame, views.map)
        layout.setReferenceMap(frame)
        if bar := layout.itemById("scale_bar"):
            frames.fit_scale_bar(bar, frame, views.map)
        if arrow := layout.itemById("north_arrow"):
            frames.point_north(arrow, frame)
        if legend := layout.itemById("legend"):
            room, raster = box_of(legend), next(iter(sheet.rasters), None)
            bar_mm = min(colour_bar.WIDTH_MM, room.width / 2) if raster else 0
            entries = drawn_entries(frame, self.basemaps, self.language)
            entries += [raster_entry(self._layers[sheet.backdrop.file])] if sheet.backdrop else []
            fill_legend(legend, frame, entries, _("Legend").render(self.language), room.width - bar_mm)
            if raster:
                box = room._replace(x=room.x + room.width - bar_mm, width=bar_mm)
                colour_bar.add_colour_bar(layout, box, raster, self.language)
        for item in filter(None, (bar, arrow, legend)):
            frame.addLabelBlockingItem(item)
        if views.locator:
            locator, own = layout.itemById("locator"), [self._layers[theme] for theme in sheet.locator]
            frames.show(locator, views.locator, [*own, *filter(basemaps.suits_locator, self.basemaps)])
            frames.add_graticule(locator, views.locator)
            frames.mark_extent(locator, frame)

    def _open_at(self, sheet: Sheet, views: Views) -> None:
        crs = QgsCoordinateReferenceSystem.fromWkt(views.map.crs_wkt)
        self.project.setCrs(crs, True)
        self.project.setTitle(self.fields.get("title") or sheet.series)
        self.project.viewSettings().setDefaultViewExtent(
            QgsReferencedRectangle(QgsRectangle(*views.map.bounds), crs)
        )


def _fitted(sheet: Sheet, views: Views, template: Template, continued: str) -> tuple[Views, Panel]:
    """The locator gives up its space if that saves a continuation sheet."""
    panel = Panel(sheet.blocks, template.arranged_for(views), continued)
    if panel.pages == 2 and views.locator:
        bare = views._replace(locator=None)
        if (roomier := Panel(sheet.blocks, template.arranged_for(bare), continued)).pages == 1:
            return bare, roomier
    return views, panel


def _remove_map(layout: QgsPrintLayout) -> None:
    for item in filter(None, map(layout.itemById, _ONLY_WITH_A_MAP)):
        sip.delete(item)

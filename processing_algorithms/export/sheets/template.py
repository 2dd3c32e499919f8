"""The .qpt file that each sheet starts from, and the items that LineSite looks for in it."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from itertools import count
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsLayoutItem,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemPage,
    QgsLayoutItemPicture,
    QgsLayoutItemRegistry,
    QgsLayoutItemScaleBar,
    QgsLayoutSize,
    QgsPathResolver,
    QgsPrintLayout,
    QgsProject,
    QgsReadWriteContext,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtXml import QDomDocument

from ....engine.export.sheets.columns import Box
from ....engine.log import InputError
from ....engine.messages import _
from ...bridge.styling import STYLES

DEFAULT = STYLES / "sheet.qpt"
_SEAM_MM = (
    150  # On other paper, the default sheet grows or shrinks at this distance from its top left corner.
)
_SMALLEST_COLUMN_MM = 60
_EXPECTED = ("legend", "scale_bar", "north_arrow", "locator", "standard", "sheet")


class Template:
    """The user's template keeps its own page; the default one is fitted to the paper."""

    def __init__(self, project: QgsProject, file: Path | None, paper_mm: tuple[float, float]) -> None:
        self._project, self._file = project, file or DEFAULT
        self._paper_mm = None if file else paper_mm
        self._document = QDomDocument()
        self._document.setContent(self._file.read_bytes())
        _give_maps_an_extent(self._document)
        sample = self.new_layout()
        try:
            if sample.pageCollection().pageCount() != 1 or sample.itemById("map") is None:
                raise InputError(
                    _("{file} must be a QGIS layout template of one page, with a map.", file=self._file.name)
                )
            self.boxes = {item.id(): box_of(item) for item in items_of(sample) if item.id()}
        finally:
            sip.delete(sample)
        self.lacking = [name for name in _EXPECTED if name not in self.boxes]
        self.map_mm = self.boxes["map"][2:]
        self.locator_mm = self.boxes["locator"][2:] if "locator" in self.boxes else None

    def new_layout(self) -> QgsPrintLayout:
        layout, context = QgsPrintLayout(self._project), QgsReadWriteContext()
        layout.undoStack().blockCommands(True)
        context.setPathResolver(QgsPathResolver(str(self._file)))
        layout.loadFromTemplate(self._document, context)
        layout.atlas().setEnabled(False)
        _name_by_type(layout)
        for picture in items_of(layout, QgsLayoutItemPicture):
            if not picture.picturePath().startswith("base64:") and Path(picture.picturePath()).is_file():
                embed(picture, Path(picture.picturePath()).read_bytes(), picture.mode())
        if self._paper_mm:
            _fit_to_paper(layout, *self._paper_mm)
        return layout

    def columns(self) -> Iterator[tuple[int, Box]]:
        """Where tables and notes go: beside the map, and then on continuation sheets, which have no map."""
        usable = {name: box for name, box in self.boxes.items() if min(box[2:]) >= _SMALLEST_COLUMN_MM}
        panel = [usable["panel"]] if "panel" in usable else []
        further = [box for name, box in sorted(usable.items()) if name.startswith("continuation")]
        yield from ((0, box) for box in panel)
        for page in count(1):
            yield from ((page, box) for box in further or [self.boxes["map"], *panel])


def items_of(layout: QgsPrintLayout, kind: type = QgsLayoutItem) -> list[Any]:
    return [
        item for item in layout.items() if isinstance(item, kind) and not isinstance(item, QgsLayoutItemPage)
    ]


def box_of(item: QgsLayoutItem) -> Box:
    return Box(item.pos().x(), item.pos().y(), item.rect().width(), item.rect().height())


def embed(
    picture: QgsLayoutItemPicture, content: bytes, format_: Any = QgsLayoutItemPicture.Format.FormatSVG
) -> None:
    """Keep a picture inside the layout, so that it travels with the project."""
    picture.setPicturePath(f"base64:{base64.b64encode(content).decode()}", format_)


def _give_maps_an_extent(document: QDomDocument) -> None:
    """QGIS takes a map's height from its extent, and a map that was saved empty has none."""
    items = document.elementsByTagName("LayoutItem")
    for item in [items.at(number).toElement() for number in range(items.count())]:
        if item.attribute("type") == str(int(QgsLayoutItemRegistry.ItemType.LayoutMap)):
            extent = document.createElement("Extent")
            for name, value in zip(
                ("xmin", "ymin", "xmax", "ymax"), ["0", "0", *item.attribute("size").split(",")]
            ):
                extent.setAttribute(name, value)
            item.removeChild(item.firstChildElement("Extent"))
            item.appendChild(extent)


def _name_by_type(layout: QgsPrintLayout) -> None:
    """In a template made without LineSite in mind, the largest map is the map, and so on."""
    taken = {item.id() for item in items_of(layout)}
    for kind, names in (
        (QgsLayoutItemMap, ("map", "locator")),
        (QgsLayoutItemLegend, ("legend",)),
        (QgsLayoutItemScaleBar, ("scale_bar",)),
    ):
        free = [item for item in items_of(layout, kind) if item.id() not in names]
        free.sort(key=lambda item: -item.rect().width() * item.rect().height())
        for item, name in zip(free, (name for name in names if name not in taken)):
            item.setId(name)
    if "north_arrow" not in taken:
        for arrow in [item for item in items_of(layout, QgsLayoutItemPicture) if item.linkedMap()][:1]:
            arrow.setId("north_arrow")


def _fit_to_paper(layout: QgsPrintLayout, width: float, height: float) -> None:
    page = layout.pageCollection().page(0)
    more_x, more_y = width - page.rect().width(), height - page.rect().height()
    if not (more_x or more_y):
        return
    boxes = [(item, box_of(item)) for item in items_of(layout)]
    page.setPageSize(QgsLayoutSize(width, height))
    for item, box in boxes:
        left, right = (x + more_x * (x > _SEAM_MM) for x in (box.x, box.x + box.width))
        top, bottom = (y + more_y * (y > _SEAM_MM) for y in (box.y, box.y + box.height))
        item.attemptSetSceneRect(QRectF(left, top, right - left, bottom - top))

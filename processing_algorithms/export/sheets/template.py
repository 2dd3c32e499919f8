"""The .qpt file that each sheet starts from, and the items that LineSite looks for in it."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from copy import copy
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
from ....engine.export.sheets.fitting import Frames, Views
from ....engine.log import InputError
from ....engine.messages import _
from ...bridge.styling import STYLES

DEFAULT = STYLES / "sheet.qpt"
_SEAM_MM = (
    150  # On other paper, the default sheet grows or shrinks at this distance from its top left corner.
)
_SMALLEST_COLUMN_MM = 60
_A3_MM = (420, 297)
# The default sheet with its map across the whole width, and its tables below.
_WIDE = {
    "heading": Box(32, 7, 379, 13),
    "map": Box(33, 21, 378, 132),
    "north_arrow": Box(393, 23, 16, 18),
    "scale_bar": Box(32, 158, 70, 10),
    "crs": Box(248, 158, 164, 10),
    "panel": Box(33, 170, 238, 88),
    "side_column": Box(275, 170, 140, 76),
    "locator_caption": Box(277, 173, 135, 6),
    "locator": Box(290, 184, 118, 47),
}
_GUTTER_MM, _INSET_MM, _ADJOINING_MM = 5, 3, 15
_EXPECTED = ("legend", "scale_bar", "north_arrow", "locator", "standard", "sheet")


class Template:
    """The user's template keeps its own page; the default one is fitted to the paper."""

    def __init__(self, project: QgsProject, file: Path | None, paper_mm: tuple[float, float]) -> None:
        self._project, self._file = project, file or DEFAULT
        self._paper_mm = None if file else paper_mm
        self._document = QDomDocument()
        self._document.setContent(self._file.read_bytes())
        _give_maps_an_extent(self._document)
        self._moved: dict[str, Box] = {}
        self._has_locator = True
        self.boxes = self._measured()
        self.lacking = [name for name in _EXPECTED if name not in self.boxes]
        self._wide: Template | None = None
        if self._paper_mm and self._paper_mm >= _A3_MM:
            self._wide = copy(self)
            self._wide._moved = _WIDE
            self._wide.boxes = self._wide._measured()
        self.frames = Frames(
            self.boxes["map"][2:],
            self._wide.boxes["map"][2:] if self._wide else None,
            self.boxes["locator"][2:] if "locator" in self.boxes else None,
        )

    def arranged_for(self, views: Views) -> Template:
        """The template as one sheet uses it. Tables take the place of a locator that is left out."""
        arranged = copy(self._wide if self._wide and views.is_wide else self)
        arranged._has_locator = views.locator is not None
        return arranged

    def _measured(self) -> dict[str, Box]:
        sample = self.new_layout()
        try:
            if sample.pageCollection().pageCount() != 1 or sample.itemById("map") is None:
                raise InputError(
                    _("{file} must be a QGIS layout template of one page, with a map.", file=self._file.name)
                )
            return {item.id(): box_of(item) for item in items_of(sample) if item.id()}
        finally:
            sip.delete(sample)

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
        for name, box in self._moved.items():
            layout.itemById(name).attemptSetSceneRect(QRectF(*box))
        for name in (
            () if self._has_locator else ("locator_caption", "locator", *["side_column"] * bool(self._moved))
        ):
            if item := layout.itemById(name):
                sip.delete(item)
        if self._paper_mm:
            _fit_to_paper(layout, *self._paper_mm)
        return layout

    def columns(self) -> Iterator[tuple[int, Box]]:
        """Where tables and notes go: beside the map, and then on continuation sheets, which have no map."""
        usable = {name: box for name, box in self.boxes.items() if min(box[2:]) >= _SMALLEST_COLUMN_MM}
        panel = [usable["panel"]] if "panel" in usable else []
        further = [box for name, box in sorted(usable.items()) if name.startswith("continuation")]
        yield from ((0, box) for box in (self._below_map() if self._moved else map(self._beside_map, panel)))
        for page in count(1):
            yield from ((page, box) for box in further or [self.boxes["map"], *panel])

    def _beside_map(self, panel: Box) -> Box:
        locator = self.boxes.get("locator")
        if self._has_locator or locator is None:
            return panel
        is_above = panel.x <= locator.x + locator.width / 2 <= panel.x + panel.width
        if not (is_above and 0 <= panel.y - locator.y - locator.height <= _ADJOINING_MM):
            return panel
        top = min(locator.y, self.boxes.get("locator_caption", locator).y + _INSET_MM)
        return panel._replace(y=top, height=panel.y + panel.height - top)

    def _below_map(self) -> list[Box]:
        panel, (x, y, width, height) = self.boxes["panel"], self.boxes["side_column"]
        if not self._has_locator:
            return [panel, Box(x + _INSET_MM, y, width - 2 * _INSET_MM, height - _INSET_MM)]
        half = panel._replace(width=(panel.width - _GUTTER_MM) / 2)
        return [half, half._replace(x=half.x + half.width + _GUTTER_MM)]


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

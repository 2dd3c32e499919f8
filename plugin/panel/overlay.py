"""A route that is not yet drawn, and what the check would find of it, shown over the map."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsPointXY,
    QgsProject,
    QgsRectangle,
    QgsUnitTypes,
    QgsWkbTypes,
)
from qgis.gui import QgsMapCanvas, QgsRubberBand
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtWidgets import QLabel

from ...engine.radio.outputs import CONNECTORS, FINDINGS, ZONES
from ...engine.verdicts import FAIL
from .findings import COLOURS, Row, label, worst_first
from .result_layers import lonlat
from .route_edits import geometry_from

if TYPE_CHECKING:
    from ...engine.radio.check.live import Change

_MOST_TAGS = 8
_GAP_PX = 8
NEW_LEGS = "#009e73"
_LINES, _AREAS = QgsWkbTypes.GeometryType.LineGeometry, QgsWkbTypes.GeometryType.PolygonGeometry


class Tag(NamedTuple):
    """A station's new figures. They stand on the side that is away from the line."""

    label: QLabel
    station: QgsPointXY
    is_above: bool


class Overlay(QObject):
    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._canvas = canvas
        self._zones = self._band(COLOURS[FAIL], 2)
        self._connectors = {verdict: self._band(colour, 2) for verdict, colour in COLOURS.items()}
        self.legs = self._band(NEW_LEGS, 3)
        self._bands = [self._zones, *self._connectors.values(), self.legs]
        self.tags: list[Tag] = []
        canvas.extentsChanged.connect(self._place_tags)

    def show_legs(self, lines: Iterable[QgsGeometry], crs: QgsCoordinateReferenceSystem) -> None:
        _fill(self.legs, _LINES, list(lines), crs)

    def show_findings(self, change: Change, current: Mapping[Any, Row]) -> None:
        """Those whose figures would change, the worst first, as far as they are in sight."""
        rows, connectors = change[FINDINGS.key].added, change[CONNECTORS.key].added
        changed = [key for key in rows if key not in current or label(rows[key]) != label(current[key])]
        shown = {verdict: list[QgsGeometry]() for verdict in COLOURS}
        self._clear_tags()
        for key in sorted(changed, key=lambda key: worst_first(rows[key])):
            station = self._on_map(rows[key])
            if station and self._canvas.extent().contains(station) and key in connectors:
                connector = geometry_from(connectors[key]["geometry"])
                shown[rows[key]["verdict"]].append(connector)
                if len(self.tags) < _MOST_TAGS:
                    start, *_between, foot = connector.asPolyline()
                    self.tags.append(Tag(self._label(rows[key]), station, foot.y() < start.y()))
        self._place_tags()
        for verdict, band in self._connectors.items():
            _fill(band, _LINES, shown[verdict], lonlat())
        zones = [geometry_from(row["geometry"]) for row in change[ZONES.key].added.values()]
        _fill(self._zones, _AREAS, zones, lonlat())

    def zoom_to(self, row: Row, reach_m: float) -> None:
        metres, units = QgsUnitTypes.DistanceUnit.DistanceMeters, self._canvas.mapSettings().mapUnits()
        if centre := self._on_map(row):
            reach = reach_m * QgsUnitTypes.fromUnitToUnitFactor(metres, units)
            self._canvas.setExtent(QgsRectangle(centre, centre).buffered(reach))
            self._canvas.refresh()

    def clear(self) -> None:
        self._clear_tags()
        for band in self._bands:
            band.reset()

    def remove(self) -> None:
        self._clear_tags()
        for owned in (*self._bands, self):
            sip.delete(owned)

    def _band(self, colour: str, width: int) -> QgsRubberBand:
        band, fill = QgsRubberBand(self._canvas), QColor(colour)
        fill.setAlpha(30)
        band.setStrokeColor(QColor(colour))
        band.setFillColor(fill)
        band.setWidth(width)
        return band

    def _on_map(self, row: Row) -> QgsPointXY | None:
        crs = self._canvas.mapSettings().destinationCrs()
        to_map = QgsCoordinateTransform(lonlat(), crs, QgsProject.instance())
        try:
            return to_map.transform(geometry_from(row["geometry"]).asPoint()) if row["geometry"] else None
        except QgsCsException:
            return None

    def _label(self, row: Row) -> QLabel:
        widget = QLabel(self._canvas)
        widget.setTextFormat(Qt.TextFormat.PlainText)
        widget.setText(label(row))
        widget.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        widget.setStyleSheet(
            "color: black; background: white; padding: 2px; border: 1px solid #555; "
            f"border-left: 6px solid {COLOURS[row['verdict']]}"
        )
        widget.adjustSize()
        return widget

    def _place_tags(self) -> None:
        """Inside the map. One that would cover a worse one is left out."""
        placed: list[QLabel] = []
        for widget, station, is_above in self.tags:
            pixel, room = (
                self._canvas.getCoordinateTransform().transform(station),
                self._canvas.size() - widget.size(),
            )
            x = round(pixel.x()) - widget.width() // 2
            y = round(pixel.y()) + (-_GAP_PX - widget.height() if is_above else _GAP_PX)
            widget.move(max(min(x, room.width()), 0), max(min(y, room.height()), 0))
            is_free = not any(widget.geometry().intersects(other.geometry()) for other in placed)
            widget.setVisible(is_free and self._canvas.extent().contains(station))
            if is_free:
                placed.append(widget)

    def _clear_tags(self) -> None:
        while self.tags:
            sip.delete(self.tags.pop().label)


def _fill(band: QgsRubberBand, kind: Any, shapes: list[QgsGeometry], crs: Any) -> None:
    band.reset(kind)
    if shapes:
        band.addGeometry(QgsGeometry.collectGeometry(shapes), crs)

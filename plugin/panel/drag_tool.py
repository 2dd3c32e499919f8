"""The map tool that drags an angle point, and shows what the check would find before it is let go."""

from __future__ import annotations

from qgis.core import QgsGeometry, QgsPointLocator, QgsPointXY, QgsWkbTypes
from qgis.gui import QgsMapCanvas, QgsMapMouseEvent, QgsMapTool, QgsRubberBand, QgsSnapIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QColor, QKeyEvent
from qgis.PyQt.QtWidgets import QApplication

from ...engine.messages import _
from .choices import ROUTE
from .overlay import NEW_LEGS, Overlay
from .route_edits import Grip
from .session import Session

_REACH_PX, _CORNER_PX = 12, 9
_MOST_MARKS = 1000
_POINTS = QgsWkbTypes.GeometryType.PointGeometry


class DragTool(QgsMapTool):
    def __init__(self, canvas: QgsMapCanvas, session: Session, overlay: Overlay) -> None:
        super().__init__(canvas)
        self._session, self._overlay = session, overlay
        self._grip: Grip | None = None
        self._start: QPoint | None = None
        """Where the button went down, until the mouse has moved far enough for a drag."""
        self.setCursor(Qt.CursorShape.CrossCursor)
        self._corners = QgsRubberBand(canvas, _POINTS)
        self._corners.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self._corners.setIconSize(_CORNER_PX)
        self._corners.setColor(QColor(NEW_LEGS))
        self._snap = QgsSnapIndicator(canvas)
        session.changed.connect(self._mark_corners)
        canvas.mapToolSet.connect(self._mark_corners)
        session.outdated.connect(self.let_go)
        canvas.keyPressed.connect(self._key_pressed)  # While a button is down, a tool is sent no keys.

    def canvasPressEvent(self, event: QgsMapMouseEvent) -> None:
        self.let_go()
        if event.button() == Qt.MouseButton.LeftButton and (grip := self._grip_at(event.pos())):
            self._session.expect_edits()
            self._grip, self._start = grip, event.pos()

    def canvasMoveEvent(self, event: QgsMapMouseEvent) -> None:
        if self._grip is None:
            is_near = self._grip_at(event.pos()) is not None
            self.canvas().setCursor(Qt.CursorShape.SizeAllCursor if is_near else Qt.CursorShape.CrossCursor)
            return
        if self._start is not None and self._is_a_click(event):
            return
        self._start, point = None, self._snapped(event)
        self._overlay.show_legs(self._grip.legs_to(point), self._session.crs())
        self._session.preview(self._grip.moved_to(point))

    def canvasReleaseEvent(self, event: QgsMapMouseEvent) -> None:
        shapes = self._grip.moved_to(self._snapped(event)) if self._grip and self._start is None else None
        self.let_go()
        if shapes:
            self._session.edit(shapes, _("Move an angle point"))

    def deactivate(self) -> None:
        self.let_go()
        super().deactivate()

    def let_go(self) -> None:
        if self._grip is not None:
            self._grip = None
            self._snap.setMatch(QgsPointLocator.Match())
            self._session.end_preview()

    def remove(self) -> None:
        self.canvas().unsetMapTool(self)
        for owned in (self._corners, self._snap, self):
            sip.delete(owned)

    def _mark_corners(self, *_tools: object) -> None:
        """What can be dragged. A traced line has too many vertices for that to help."""
        self._corners.reset(_POINTS)
        layer = self._session.choices.layer(ROUTE)
        if self.canvas().mapTool() is self and layer is not None and layer.featureCount() <= _MOST_MARKS:
            route = QgsGeometry.collectGeometry([feature.geometry() for feature in layer.getFeatures()])
            if not route.isEmpty() and route.constGet().nCoordinates() <= _MOST_MARKS:
                self._corners.addGeometry(route.convertToType(_POINTS, True), layer.crs())

    def _key_pressed(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.let_go()

    def _is_a_click(self, event: QgsMapMouseEvent) -> bool:
        return (event.pos() - self._start).manhattanLength() < QApplication.startDragDistance() / 2

    def _snapped(self, event: QgsMapMouseEvent) -> QgsPointXY:
        """By the project's own settings for snapping."""
        point = event.snapPoint()
        self._snap.setMatch(event.mapPointMatch())
        return self.toLayerCoordinates(self._session.choices.layer(ROUTE), point)

    def _on_layer(self, pixel: QPoint) -> QgsPointXY:
        return self.toLayerCoordinates(self._session.choices.layer(ROUTE), pixel)

    def _grip_at(self, pixel: QPoint) -> Grip | None:
        layer = self._session.choices.layer(ROUTE)
        if layer is None:
            return None
        point = self._on_layer(pixel)
        return Grip.near(layer, point, point.distance(self._on_layer(pixel + QPoint(_REACH_PX, 0))))

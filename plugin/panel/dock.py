"""The dock. It checks only while it is open."""

from __future__ import annotations

from qgis.core import QgsProject
from qgis.gui import QgisInterface, QgsDockWidget
from qgis.PyQt import sip
from qgis.PyQt.QtCore import Qt

from ...engine.messages import _
from .result_layers import ResultLayers
from .view import View


class RoutePanel(QgsDockWidget):
    def __init__(self, iface: QgisInterface) -> None:
        super().__init__(str(_("Route panel")), iface.mainWindow())
        self._iface = iface
        self.view: View | None = None
        self.setObjectName("linesite_route_panel")
        iface.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self)
        self.hide()
        self.visibilityChanged.connect(self._open_or_shut)
        iface.projectRead.connect(self._open_for_results)

    def open(self) -> View:
        self.setUserVisible(True)
        self._open_or_shut()
        assert self.view is not None
        return self.view

    def remove(self) -> None:
        self.hide()
        self._open_or_shut()
        self._iface.removeDockWidget(self)
        sip.delete(self)

    def _open_for_results(self) -> None:
        """A project keeps the result layers, but not their features."""
        if ResultLayers(QgsProject.instance()).layers():
            self.open()

    def _open_or_shut(self) -> None:
        """Behind another tab, or in a minimised window, it is out of sight but still open."""
        if self.view is None and not self.isHidden():
            self.view = View(self._iface)
            self.setWidget(self.view)
            width = max(self.width(), self.view.sizeHint().width())
            self._iface.mainWindow().resizeDocks([self], [width], Qt.Orientation.Horizontal)
        elif self.view is not None and self.isHidden():
            view, self.view = self.view, None
            view.shut()
            sip.delete(view)

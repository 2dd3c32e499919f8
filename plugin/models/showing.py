"""What the window does with a finished package: it loads the results, and offers to open the folder."""

from __future__ import annotations

from pathlib import Path

import qgis.utils
from qgis.core import (
    Qgis,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QPushButton

from ...engine.messages import _
from ...processing_algorithms.bridge.geopackage import is_empty
from ...processing_algorithms.bridge.places import Place
from ...processing_algorithms.bridge.project_layers import OpenLayers
from ...processing_algorithms.bridge.styling import PostProcessor


def queue_for_loading(titles: dict[Path, str], group: str, context: QgsProcessingContext) -> None:
    """The dialogs load what is queued; scripts do not. What is empty, or shown already, is left out."""
    for file, title in titles.items():
        if context.project() and not (is_empty(file) or OpenLayers(context).in_project([Place(file)])):
            details = QgsProcessingContext.LayerDetails(title, context.project(), file.stem)
            details.forceName = True
            context.addLayerToLoadOnCompletion(str(file), details)
            context.layerToLoadOnCompletionDetails(str(file)).setPostProcessor(
                _IntoGroup(context.project(), group)
            )


class _IntoGroup(PostProcessor):
    """Puts a result into a group above all older layers: points over lines, areas and rasters."""

    def __init__(self, project: QgsProject, group: str) -> None:
        super().__init__()
        self._project, self._group = project, group

    def arrive(self, layer: QgsMapLayer) -> None:
        layer.loadDefaultStyle()
        root = self._project.layerTreeRoot()
        group, node = root.findGroup(self._group) or root.insertGroup(0, self._group), root.findLayer(layer)
        below = (other for other in group.findLayers() if _depth(other.layer()) > _depth(layer))
        position = next((group.children().index(other) for other in below if other.parent() is group), -1)
        group.insertLayer(position, layer).setExpanded(False)
        if node:
            node.parent().removeChildNode(node)


def _depth(layer: QgsMapLayer) -> int:
    return int(layer.geometryType()) if isinstance(layer, QgsVectorLayer) else 3


def offer_folder(folder: Path) -> None:
    """Call on the main thread."""
    if qgis.utils.iface is None:
        return
    bar = qgis.utils.iface.messageBar()
    message = bar.createMessage("LineSite", str(_("The package is ready.")))
    button = QPushButton(str(_("Open its folder")))
    button.setToolTip(str(folder))
    button.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(str(folder))))
    message.layout().addWidget(button)
    bar.pushWidget(message, Qgis.MessageLevel.Success, 0)

"""The layers that QGIS has open: keeping them true to their files, and adding a run's results."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from qgis.core import (
    QgsDataProvider,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication

from ...engine.log import InputError
from ...engine.messages import _
from .closing import close, unwatch
from .places import Place
from .styling import RUN_PROPERTY, PostProcessor, as_stored
from .worker import change_project


class OpenLayers:
    """The layers of the project and of a run's context. Use it on the thread that QGIS gave the run."""

    def __init__(self, context: QgsProcessingContext) -> None:
        self._context = context

    def has_file(self, file: Path) -> bool:
        return bool(self.in_project([Place(file)]) or self._in_context([Place(file)]))

    def in_project(self, places: Sequence[Place]) -> list[QgsMapLayer]:
        return _showing(places, list(self._project().mapLayers().values()))

    def require_saved(self, places: Sequence[Place]) -> None:
        for layer in self.in_project(places):
            if isinstance(layer, QgsVectorLayer) and layer.isEditable():
                raise InputError(
                    _(
                        "The layer {layer} is being edited, and this run would replace it. "
                        "Stop editing it, or choose another name.",
                        layer=layer.name(),
                    )
                )

    def release(self, folder: Path) -> None:
        """Close what the run opened in a folder, so that Windows lets it be moved."""
        store = self._context.temporaryLayerStore()
        for layer in list(store.mapLayers().values()):
            if (place := Place.of(layer)) and folder in place.file.parents:
                close(store.takeMapLayer(layer))

    def refresh(self, places: Sequence[Place]) -> None:
        """Show what has just been written to these places."""
        _reopen(self._in_context(places))
        if layers := self.in_project(places):
            change_project(lambda: _reopen([layer for layer in layers if not sip.isdeleted(layer)]))

    def remove(self, places: Sequence[Place]) -> None:
        """Take the layers of deleted files out of the project."""
        project, ids = self._project(), [layer.id() for layer in self.in_project(places)]
        if ids:
            change_project(lambda: project.removeMapLayers(ids))

    def load_now(self) -> None:
        """Add the results that wait to be loaded. QGIS drops them when a run fails, as STRICT makes it."""
        context, results = self._context, []
        for source, details in context.layersToLoadOnCompletion().items():
            layer = QgsProcessingUtils.mapLayerFromString(source, context)
            if layer is not None and details.project and (layer := context.takeResultLayer(layer.id())):
                details.setOutputLayerName(layer)
                layer.moveToThread(QCoreApplication.instance().thread())
                results.append((layer, details.project, details.postProcessor()))
        context.setLayersToLoadOnCompletion({})
        if results:  # Only now: a lookup frees the project's variables, which adding a layer reads.
            change_project(lambda: _add(results))

    def _project(self) -> QgsProject:
        return self._context.project() or QgsProject.instance()

    def _in_context(self, places: Sequence[Place]) -> list[QgsMapLayer]:
        return _showing(places, list(self._context.temporaryLayerStore().mapLayers().values()))


def _showing(places: Sequence[Place], layers: list[QgsMapLayer]) -> list[QgsMapLayer]:
    return [layer for layer in layers if (own := Place.of(layer)) and any(map(own.overlaps, places))]


def _add(results: Sequence[tuple[QgsMapLayer, QgsProject, PostProcessor | None]]) -> None:
    for layer, project, post_processor in results:
        project.addMapLayer(layer)
        if post_processor:
            post_processor.postProcessLayer(layer, QgsProcessingContext(), QgsProcessingFeedback())


def _reopen(layers: Sequence[QgsMapLayer]) -> None:
    """A table with the same columns keeps the look that the user gave it, and gets the new record."""
    for layer in layers:
        layer.reload()  # All first: layers of one file share its handles.
    for layer in layers:
        columns = layer.fields().names() if isinstance(layer, QgsVectorLayer) else None
        unwatch(layer.dataProvider())
        layer.setDataSource(
            layer.source(), layer.name(), layer.providerType(), QgsDataProvider.ProviderOptions()
        )
        if columns is None or columns != layer.fields().names():
            layer.loadDefaultStyle()
        with as_stored(layer) as stored:
            layer.setCustomProperty(RUN_PROPERTY, stored.customProperty(RUN_PROPERTY))
            for index in range(len(columns or ())):  # The words for this run's verdicts.
                layer.setEditorWidgetSetup(index, stored.editorWidgetSetup(index))
        layer.triggerRepaint()

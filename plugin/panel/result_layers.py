"""The panel's one group of result layers, whose features are replaced where they change."""

from __future__ import annotations

from collections.abc import Collection
from typing import TYPE_CHECKING

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsLayerTreeGroup,
    QgsMemoryProviderUtils,
    QgsProject,
    QgsVectorLayer,
)

from ...engine.messages import _
from ...engine.outputs import Output
from ...engine.radio.outputs import CONFLICTS, CONNECTORS, FINDINGS, ZONES
from ...processing_algorithms.bridge.styling import Style
from ...processing_algorithms.bridge.writing import Rows
from .checker import Update
from .findings import Row

if TYPE_CHECKING:
    from ...engine.radio.check.live import Key, TableChange

SHOWN = (FINDINGS, CONFLICTS, CONNECTORS, ZONES)
"""From the top."""
MARK = "linesite/route_panel"
"""The custom property by which the group and its layers are found again, also in a saved project."""
_STALE_OPACITY = 0.25


def lonlat() -> QgsCoordinateReferenceSystem:
    """That of the check's rows."""
    return QgsCoordinateReferenceSystem("EPSG:4490")


class ResultLayers:
    def __init__(self, project: QgsProject) -> None:
        self._project = project
        self._ids: dict[str, dict[Key, int]] = {}

    def layers(self) -> dict[str, QgsVectorLayer]:
        """By the key of their output."""
        found = {layer.customProperty(MARK): layer for layer in self._project.mapLayers().values()}
        return {output.key: found[output.key] for output in SHOWN if output.key in found}

    def is_complete(self) -> bool:
        return len(self.layers()) == len(SHOWN)

    def show(self, update: Update) -> None:
        layers = self.layers()
        for position, output in enumerate(SHOWN):
            layer = layers.get(output.key)
            if update.is_whole:
                self._ids[output.key] = {}
                layer = self._emptied(layer, output, position)
            if layer is not None:
                self._apply(update.change[output.key], output, layer, update.is_whole)

    def mark(self, stale: bool) -> None:
        if group := self._group():
            group.setName(str(_("Route check (out of date)") if stale else _("Route check")))

    def fade(self, stale: bool) -> None:
        """Only a layer that was faded gets its full opacity back."""
        for layer in self.layers().values():
            if stale != (layer.opacity() == _STALE_OPACITY):
                layer.setOpacity(_STALE_OPACITY if stale else 1)
                layer.triggerRepaint()

    def remove(self) -> None:
        """The group stays if the user has put other layers in it."""
        self._project.removeMapLayers([layer.id() for layer in self.layers().values()])
        if (group := self._group()) and not group.children():
            group.parent().removeChildNode(group)

    def _group(self, parent: QgsLayerTreeGroup | None = None) -> QgsLayerTreeGroup | None:
        for group in (parent or self._project.layerTreeRoot()).findGroups():
            if found := group if group.customProperty(MARK) else self._group(group):
                return found
        return None

    def _emptied(self, layer: QgsVectorLayer | None, output: Output, position: int) -> QgsVectorLayer:
        fields, wkb_type, _crs = _plain(output, []).layout()
        if layer is not None and layer.fields().names() == fields.names():
            layer.dataProvider().truncate()
            return layer
        if layer is not None:  # From a project that another version saved.
            self._project.removeMapLayer(layer.id())
        layer = QgsMemoryProviderUtils.createMemoryLayer(str(output.title), fields, wkb_type, lonlat())
        Style(output.key, output.fields).apply(layer)
        layer.setCustomProperty(MARK, output.key)
        layer.setCustomProperty("skipMemoryLayersCheck", 1)  # Nothing is lost when the project is closed.
        layer.setReadOnly(True)
        self._project.addMapLayer(layer, False)
        if (group := self._group()) is None:
            group = self._project.layerTreeRoot().insertGroup(0, "")
            group.setCustomProperty(MARK, True)
        group.insertLayer(min(position, len(group.children())), layer).setExpanded(output is FINDINGS)
        return layer

    def _apply(self, change: TableChange, output: Output, layer: QgsVectorLayer, is_whole: bool) -> None:
        ids, provider = self._ids[output.key], layer.dataProvider()
        columns = {name: number for number, name in enumerate(output.names)}
        provider.changeAttributeValues(
            {
                ids[key]: {columns[name]: cells[name] for name in cells}
                for key, cells in change.shifted.items()
            }
        )
        if is_whole or change.removed or change.added:
            provider.deleteFeatures([ids.pop(key) for key in change.removed])
            _succeeded, added = provider.addFeatures(list(_plain(output, change.added.values()).features()))
            ids.update(zip(change.added, (feature.id() for feature in added)))
            layer.updateExtents()
        if is_whole or change.removed or change.added or change.shifted:
            provider.reloadData()  # For the map, and for an open attribute table.


def _plain(output: Output, rows: Collection[Row]) -> Rows:
    columns = [
        [None if row[field.name] is None else field.type(row[field.name]) for row in rows]
        for field in output.fields
    ]
    types = {field.name: field.type for field in output.fields}
    return Rows(output, types, columns, [row["geometry"] for row in rows], output.geometry, "")

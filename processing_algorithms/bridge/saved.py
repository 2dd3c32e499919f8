"""A layer as two parts: what its source holds, which is slow to read, and its unsaved edits on top."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from qgis.core import QgsFeature, QgsProviderRegistry, QgsVectorLayer, QgsVectorLayerEditBuffer

from .closing import temporary
from .reading import Features, crs_text, flat_wkb, plain
from .sources import in_true_encoding, uri_parts
from .stored_points import stored_points
from .whole import read_whole


class Saved(NamedTuple):
    """`features` is None where the layer shows more than these and its edits, such as a joined column.

    `unfiltered` is None if it has no filter.
    """

    features: Features | None
    unfiltered: Features | None

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> Saved:
        """Call on QGIS's thread."""
        if not _is_saved_and_edits(layer):
            return cls(None, _unfiltered(layer))
        features = stored_points(layer) or in_true_encoding(read_whole(layer, layer.dataProvider()), layer)
        return cls(replace(features, crs=crs_text(layer.sourceCrs())), _unfiltered(layer))

    def shown_by(self, layer: QgsVectorLayer) -> Features:
        """What the user sees now."""
        if self.features is None or not _is_saved_and_edits(layer):
            return as_shown(read_whole(layer), layer)
        return _edited(self.features, layer.editBuffer()) if layer.isModified() else self.features


def as_shown(features: Features, layer: QgsVectorLayer) -> Features:
    """Features that were read through a layer. Its unsaved edits are not in the file to be read again."""
    return features if layer.isModified() else in_true_encoding(features, layer)


def _is_saved_and_edits(layer: QgsVectorLayer) -> bool:
    provider, buffer = layer.dataProvider(), layer.editBuffer()
    if provider is None or provider.transaction() or layer.fields().names() != provider.fields().names():
        return False
    return buffer is None or not (buffer.addedAttributes() or buffer.deletedAttributeIds())


def _edited(saved: Features, buffer: QgsVectorLayerEditBuffer) -> Features:
    """New features come first, as QGIS lists them."""
    added = saved.holding(sorted(buffer.addedFeatures().values(), key=QgsFeature.id, reverse=True))
    ids, wkbs = [*added.ids, *saved.ids], [*added.wkbs, *saved.wkbs]
    cells = [[*new, *old] for new, old in zip(added.cells, saved.cells)]
    rows = dict(zip(ids, range(len(ids))))
    for id_, geometry in buffer.changedGeometries().items():
        if id_ in rows:
            wkbs[rows[id_]] = flat_wkb(geometry)
    for id_, changes in buffer.changedAttributeValues().items():
        for column, value in changes.items() if id_ in rows else ():
            cells[column][rows[id_]] = plain(value)
    for row in sorted((rows[id_] for id_ in buffer.deletedFeatureIds() if id_ in rows), reverse=True):
        del ids[row], wkbs[row]
        for values in cells:
            del values[row]
    return replace(saved, ids=ids, cells=cells, wkbs=wkbs)


def _unfiltered(layer: QgsVectorLayer) -> Features | None:
    """One kind of geometry, out of a file with several, counts as a filter."""
    parts = uri_parts(layer)
    if layer.providerType() == "ogr" and parts.get("geometryType"):
        source = {key: value for key, value in parts.items() if key not in ("geometryType", "subset")}
        twin = QgsVectorLayer(QgsProviderRegistry.instance().encodeUri("ogr", source), "", "ogr")
    elif layer.subsetString():
        twin = layer.clone()
        twin.setSubsetString("")
    else:
        return None
    with temporary(twin):
        return in_true_encoding(read_whole(twin), twin)

"""Reading every feature of a layer, or refusing it: QGIS ends a failed reading as it ends a complete one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from qgis.core import QgsFeatureSource, QgsVectorLayer

from ...engine.log import InputError
from ...engine.messages import _
from .closing import close
from .reading import Features
from .sources import name_of


def read_whole(layer: QgsVectorLayer, source: QgsFeatureSource | None = None) -> Features:
    """Call on QGIS's thread. `source` is the layer's provider, or a part of it such as the selected.

    A count alone proves little. That of a shapefile includes deleted rows, and that of a text file ends where
    the file does.
    """
    source = layer if source is None else source
    with _gdal_errors() as errors:
        features = Features.read(source)
    if features.ids and not errors and len(features.ids) >= source.featureCount():
        return features
    _reconnect(layer)
    features = Features.read(source)
    if _breaks_off(layer) or (not features.ids and source.featureCount() > 0):
        raise InputError(
            _(
                "QGIS could not read {layer} to its end. If another program is saving it, try again. "
                "Otherwise it is damaged: use another copy.",
                layer=name_of(layer),
            )
        )
    return features


def _breaks_off(layer: QgsVectorLayer) -> bool:
    """Whether an error ends the reading. One that only spoils a feature leaves a row to be reported."""
    with _gdal_errors() as errors:
        for _feature in layer.dataProvider().getFeatures():
            errors.clear()
    return bool(errors)


@contextmanager
def _gdal_errors() -> Iterator[list[str]]:
    """Those of this thread, as they come."""
    from osgeo import gdal

    def note(level: int, _number: int, message: str) -> None:
        if level >= gdal.CE_Failure:
            errors.append(message)

    errors: list[str] = []
    gdal.PushErrorHandler(note)
    try:
        yield errors
    finally:
        gdal.PopErrorHandler()


def _reconnect(layer: QgsVectorLayer) -> None:
    """QGIS keeps connections to a GeoPackage that find it empty once anyone has begun to edit it.

    Opening the file again drops them. Unlike `reload`, that may be done on any thread.
    """
    if layer.providerType() == "ogr":
        close(layer.clone())

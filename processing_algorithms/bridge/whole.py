"""Reading every feature of a layer, or refusing it: QGIS ends a failed reading as it ends a complete one."""

from __future__ import annotations

from qgis.core import QgsFeatureSource, QgsVectorLayer

from ...engine.log import InputError
from ...engine.messages import _
from .closing import close
from .reading import Features
from .sources import name_of


def read_whole(layer: QgsVectorLayer, source: QgsFeatureSource | None = None) -> Features:
    """Call on QGIS's thread. `source` is the layer's provider, or a part of it such as the selected.

    A count can be too high with nothing wrong, as that of a shapefile with deleted rows. So a shortfall
    is refused only if GDAL has reported an error, or if nothing at all was read.
    """
    source = layer if source is None else source
    features, count = Features.read(source), source.featureCount()
    if features.ids and len(features.ids) >= count:
        return features
    from osgeo import gdal

    _reconnect(layer)
    gdal.ErrorReset()
    features = Features.read(source)
    if len(features.ids) < count and (gdal.GetLastErrorType() >= gdal.CE_Failure or not features.ids):
        raise InputError(
            _(
                "{layer} has {total} features, but QGIS could read only {count}. If another program is "
                "saving it, try again. Otherwise it is damaged: use another copy.",
                layer=name_of(layer),
                total=count,
                count=len(features.ids),
            )
        )
    return features


def _reconnect(layer: QgsVectorLayer) -> None:
    """QGIS keeps connections to a GeoPackage that find it empty once anyone has begun to edit it.

    Opening the file again drops them. Unlike `reload`, that may be done on any thread.
    """
    if layer.providerType() == "ogr":
        close(layer.clone())

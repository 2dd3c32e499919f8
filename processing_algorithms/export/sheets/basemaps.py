"""The user's background layers: local ones only, and copied into the package as far as the sheets reach."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsDataProvider,
    QgsMapLayer,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ....engine.export.sheets.views import View
from ....engine.log import InputError
from ....engine.messages import _
from ...bridge.inputs import file_of
from ...bridge.styling import Style
from .layers import Store, prepare_labels

_QUIET_STYLES = ("sheet_base_points", "sheet_base_lines", "sheet_base_areas")  # By QGIS's geometry type.
_MOST_LOCATOR_FEATURES = 2000


def own_copy(layer: QgsMapLayer, is_in_project: bool) -> QgsMapLayer:
    """A layer of the user's project keeps its look. A file takes its stored style, or else a quiet grey."""
    if file_of(layer) is None and layer.providerType() != "memory":
        raise InputError(
            _(
                "BASEMAP: {layer} is not a file on this machine. Save a local copy of it first.",
                layer=layer.name(),
            )
        )
    if not layer.crs().isValid():
        raise InputError(
            _("{layer} has no CRS. Assign the one that its coordinates are in.", layer=layer.name())
        )
    copy = layer.clone()
    is_styled = is_in_project or copy.loadDefaultStyle()[1]
    if isinstance(copy, QgsVectorLayer):
        if not is_styled:
            Style(_QUIET_STYLES[int(copy.geometryType()) % len(_QUIET_STYLES)]).apply(copy)
        prepare_labels(copy)
    return copy


def suits_locator(layer: QgsMapLayer) -> bool:
    """Every sheet repeats the locator, so a large vector layer in it would swell the PDF."""
    return not isinstance(layer, QgsVectorLayer) or layer.featureCount() <= _MOST_LOCATOR_FEATURES


def move_into(store: Store, layer: QgsMapLayer, views: Sequence[View]) -> None:
    provider, reach = layer.providerType(), _reach(layer, views)
    if isinstance(layer, QgsVectorLayer):
        provider, source = "ogr", _vector_copy(store, layer, reach)
    elif isinstance(layer, QgsRasterLayer) and provider == "gdal":
        source = _raster_copy(store, layer, reach)
    else:
        registry, file = QgsProviderRegistry.instance(), file_of(layer)
        assert file is not None
        uri = registry.decodeUri(provider, layer.source()) | {"path": str(store.copy(file, "basemap"))}
        source = registry.encodeUri(provider, uri)
    crs = layer.crs()
    layer.setDataSource(source, layer.name(), provider, QgsDataProvider.ProviderOptions())
    layer.setCrs(crs)


def _reach(layer: QgsMapLayer, views: Sequence[View]) -> QgsRectangle:
    """In the layer's CRS. It is the whole layer if the views miss it or cannot be expressed there."""

    def extent_of(view: View) -> QgsRectangle:
        crs = QgsCoordinateReferenceSystem.fromWkt(view.crs_wkt)
        transform = QgsCoordinateTransform(crs, layer.crs(), QgsCoordinateTransformContext())
        return transform.transformBoundingBox(QgsRectangle(*view.bounds))

    try:
        reach, *others = map(extent_of, views)
    except QgsCsException:
        return layer.extent()
    for other in others:
        reach.combineExtentWith(other)
    return reach if reach.intersects(layer.extent()) else layer.extent()


def _vector_copy(store: Store, layer: QgsVectorLayer, reach: QgsRectangle) -> str:
    options, source = store.table("basemap")
    options.filterExtent = reach
    error, reason, *_names = QgsVectorFileWriter.writeAsVectorFormatV3(
        layer, str(store.geopackage), QgsCoordinateTransformContext(), options
    )
    if error:
        raise InputError(_("Cannot write {file}: {reason}", file=layer.name(), reason=reason))
    return source


def _raster_copy(store: Store, layer: QgsRasterLayer, reach: QgsRectangle) -> str:
    """GDAL cuts a window only out of a raster that has north at the top."""
    from osgeo import gdal

    file, part = str(store.folder / f"{store.free_name('basemap')}.tif"), reach.intersect(layer.extent())
    raster = gdal.Open(layer.source())
    _west, _width, skew, _north, _skew, height = raster.GetGeoTransform()
    part = part.buffered(layer.rasterUnitsPerPixelX()).intersect(layer.extent())
    window = (
        None if skew or height > 0 else [part.xMinimum(), part.yMaximum(), part.xMaximum(), part.yMinimum()]
    )
    options = ["COMPRESS=DEFLATE", "TILED=YES", "BIGTIFF=IF_SAFER"]
    if gdal.Translate(file, raster, format="GTiff", projWin=window, creationOptions=options) is None:
        raise InputError(_("Cannot write {file}: {reason}", file=layer.name(), reason=gdal.GetLastErrorMsg()))
    return file

"""Inputs that QGIS would misread: spreadsheets, drawings with mixed content, and GBK shapefiles."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import (
    QgsGeometry,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsVectorLayer,
)

from ...engine.conductors import columns as conductors
from ...engine.emf.calibration import columns as calibration
from ...engine.emf.survey.sheet import columns as emf
from ...engine.grounding import columns as grounding
from ...engine.grounding.soil import columns as soil
from ...engine.log import InputError
from ...engine.messages import _
from ...engine.radio.inputs.import_columns import IMPORTED_KINDS
from ...engine.tables.files import limits
from ...engine.tables.files.encoding import is_gbk
from .gdal_options import gdal_options
from .reading import CURVE_STEP_DEG, Features, flat_wkb

SPREADSHEETS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".et")
KML = (".kml", ".kmz", ".ovkml", ".ovkmz")
DRAWINGS = (*KML, ".gpx", ".dxf")
MISREAD = (*SPREADSHEETS, *KML, ".topojson")
"""As layers, these get a `second_look`."""
TABLE_KINDS = (
    *IMPORTED_KINDS,
    conductors.CROSS_SECTION_COLUMNS,
    emf.READING_COLUMNS,
    calibration.PLATE_CALIBRATION_COLUMNS,
    calibration.COIL_CALIBRATION_COLUMNS,
    calibration.COIL_COLUMNS,
    grounding.IMPEDANCE_COLUMNS,
    grounding.SPLIT_COLUMNS,
    grounding.CONTINUITY_COLUMNS,
    grounding.GRADIENT_COLUMNS,
    grounding.STEP_TOUCH_COLUMNS,
    grounding.DC_COLUMNS,
    soil.SOIL_COLUMNS,
    soil.LAYER_COLUMNS,
)
"""Every kind of table that LineSite reads. One workbook may hold several."""
_ANNOTATIONS = ("Dimension", "Leader", "Hatch", "Text")
_ENTITIES, _END_OF_SECTION = re.compile(rb"\nENTITIES\s*\n"), re.compile(rb"\nENDSEC\b")
_SNIFFED_BYTES = 20_000_000


class OwnFile(NamedTuple):
    """A file that LineSite reads itself. `part` is a sheet, a KML folder or a CAD layer."""

    path: Path
    part: str | None = None

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()


def is_partial(value: Any) -> bool:
    """Whether the value of a feature source asks for only some of its layer."""
    return isinstance(value, QgsProcessingFeatureSourceDefinition) and bool(
        value.selectedFeaturesOnly or value.featureLimit >= 0 or getattr(value, "filterExpression", "")
    )


def own_file(value: Any, context: QgsProcessingContext) -> OwnFile | None:
    """The spreadsheet or drawing behind the value of a feature source, if it is wanted whole."""
    if isinstance(value, QgsProcessingFeatureSourceDefinition):
        if is_partial(value):
            return None
        value = value.source
    if isinstance(value, QgsProperty):
        value = value.valueAsString(context.expressionContext())[0]
    if isinstance(value, str):
        path, _bar, part = value.partition("|layername=")
        file = OwnFile(Path(path), part if part and part != "entities" else None)
        if file.suffix in SPREADSHEETS + DRAWINGS and "|" not in part and file.path.is_file():
            return file
        value = QgsProcessingUtils.mapLayerFromString(value, context, False)
    if (
        not isinstance(value, QgsVectorLayer)
        or value.isSpatial()
        or value.subsetString()
        or value.isModified()
    ):
        return None
    source = file_of(value)
    if source is None or source.suffix.lower() not in SPREADSHEETS or value.vectorJoins():
        return None
    return OwnFile(source, uri_parts(value).get("layerName") or None)


def uri_parts(layer: QgsMapLayer) -> dict[str, Any]:
    return QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())


def file_of(layer: QgsMapLayer) -> Path | None:
    """The file behind a layer, if it has one."""
    path = uri_parts(layer).get("path")
    return Path(path) if path and Path(path).is_file() else None


def name_of(layer: QgsMapLayer) -> str:
    """What messages and records call a layer."""
    file = file_of(layer)
    return file.name if file else layer.name()


def in_true_encoding(features: Features, layer: QgsVectorLayer) -> Features:
    """A shapefile's text read again as GBK, if that is what it holds. The user's layer is left as it is."""
    file = file_of(layer)
    if file is None or file.suffix.lower() != ".shp" or not _holds_gbk(file):
        return features
    twin = QgsVectorLayer(str(file), file.stem, "ogr")
    twin.setProviderEncoding("GB18030")
    true = Features.read(twin)
    rows, count = {id_: row for row, id_ in enumerate(true.ids)}, len(true.columns)
    return replace(
        features,
        columns=true.columns + features.columns[count:],
        cells=[[column[rows[id_]] for id_ in features.ids] for column in true.cells] + features.cells[count:],
    )


def _holds_gbk(shapefile: Path) -> bool:
    table = next(filter(Path.is_file, map(shapefile.with_suffix, (".dbf", ".DBF"))), None)
    if table is None:
        return False
    with table.open("rb") as stream:
        data = stream.read(_SNIFFED_BYTES)
    records = int.from_bytes(data[8:10], "little")
    field_names = [data[start : start + 11] for start in range(32, records - 1, 32)]
    return is_gbk(b" ".join([*field_names, data[records:]]))


def read_dxf(file: Path) -> Features:
    """Call on QGIS's thread. A feature's `folder` is its CAD layer, and so is its name, but for “0”."""
    from osgeo import ogr

    limits.check_file(file)
    content = file.read_bytes()
    if (entities := _ENTITIES.search(content)) and not _END_OF_SECTION.search(content, entities.end() - 1):
        raise InputError(_("{file} breaks off before its end. Copy or save it again.", file=file.name))
    encoding = "CP936" if is_gbk(content) else "UTF-8"
    ids, folders, wkbs = [], [], []
    with gdal_options(OGR_ARC_STEPSIZE=str(CURVE_STEP_DEG), DXF_ENCODING=encoding):
        try:
            drawing = ogr.GetDriverByName("DXF").Open(str(file))
        except RuntimeError:
            drawing = None
        if drawing is None:
            raise InputError(
                _("{file} cannot be read as DXF. Save it from CAD as an ASCII DXF.", file=file.name)
            )
        for entity in drawing.GetLayer(0):
            shape, kind = entity.GetGeometryRef(), entity.GetField("SubClasses") or ""
            if shape is None or entity.GetField("PaperSpace") or any(word in kind for word in _ANNOTATIONS):
                continue
            geometry, folder = QgsGeometry(), entity.GetField("Layer")
            geometry.fromWkb(bytes(shape.ExportToIsoWkb()))
            ids.append(entity.GetFID())
            folders.append(folder)
            wkbs.append(flat_wkb(geometry))
    names = [None if folder == "0" else folder for folder in folders]
    return Features(["name", "folder"], ids, [names, folders], wkbs, None)

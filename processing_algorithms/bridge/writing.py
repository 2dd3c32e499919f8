"""From a frame to a QGIS feature sink."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureSink,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

from ...engine.log import InputError
from ...engine.messages import _
from ...engine.outputs import Output
from ...engine.tables.files.safe_text import csv_text

if TYPE_CHECKING:
    import pandas as pd

if Qgis.QGIS_VERSION_INT >= 33800:
    _FIELD_TYPES = {str: QMetaType.Type.QString, int: QMetaType.Type.LongLong, float: QMetaType.Type.Double}
else:
    _FIELD_TYPES = {str: QVariant.String, int: QVariant.LongLong, float: QVariant.Double}
_BATCH = 2000
_PYTHON_TYPES = {"i": int, "u": int, "f": float}


@dataclass(frozen=True)
class Rows:
    """A result as plain Python values, which any thread may use."""

    output: Output
    types: dict[str, type]
    columns: list[list[Any]]
    wkbs: list[bytes | None]
    geometry: str | None
    crs: str

    @classmethod
    def of(cls, frame: pd.DataFrame, output: Output) -> Rows:
        """Call on the job's thread. Columns beyond the declared ones are typed by their content."""
        spatial = output.geometry is not None and hasattr(frame, "crs")
        table = frame.drop(columns="geometry", errors="ignore").infer_objects()
        types = {str(name): _PYTHON_TYPES.get(table[name].dtype.kind, str) for name in table}
        types.update({field.name: field.type for field in output.fields if field.name in types})
        columns = [_cells(table[name], type_) for name, type_ in zip(table, types.values())]
        if not spatial:
            return cls(output, types, columns, [None] * len(table), None, "")
        geometry = output.geometry if output.geometry != "Unknown" else _common_type(frame)
        return cls(output, types, columns, frame.geometry.to_wkb().tolist(), geometry, frame.crs.to_wkt())

    def layout(self) -> tuple[QgsFields, Any, QgsCoordinateReferenceSystem]:
        """The fields, geometry type and CRS of the sink."""
        fields = QgsFields()
        for name, type_ in self.types.items():
            fields.append(QgsField(name, _FIELD_TYPES[type_]))
        wkb_type = QgsWkbTypes.parseType(self.geometry) if self.geometry else QgsWkbTypes.Type.NoGeometry
        return fields, wkb_type, QgsCoordinateReferenceSystem.fromWkt(self.crs)

    def are_in(self, layer: QgsVectorLayer) -> bool:
        """Whether a written file reads back with every row. Some formats cannot hold an empty table."""
        return not self.wkbs or (layer.isValid() and layer.featureCount() == len(self.wkbs))

    def features(self, for_csv: bool = False) -> Iterator[QgsFeature]:
        columns = self.columns
        if for_csv:
            columns = [
                [csv_text(cell) if isinstance(cell, str) else cell for cell in cells] for cells in columns
            ]
        multipart = (self.geometry or "").startswith("Multi")
        for wkb, *attributes in zip(self.wkbs, *columns):
            feature = QgsFeature()
            feature.setAttributes(attributes)
            if wkb:
                geometry = QgsGeometry()
                geometry.fromWkb(wkb)
                if multipart:
                    geometry.convertToMultiType()
                feature.setGeometry(geometry)
            yield feature

    def fill(self, sink: QgsFeatureSink, destination: str) -> None:
        features = self.features(for_csv=destination.lower().endswith(".csv"))
        while batch := list(islice(features, _BATCH)):
            if not sink.addFeatures(batch, QgsFeatureSink.Flag.FastInsert):
                raise InputError(
                    _("Cannot write {file}: {reason}", file=destination, reason=sink.lastError())
                )
        sink.flushBuffer()


def _cells(column: pd.Series, type_: type) -> list[Any]:
    if type_ is float and column.dtype == "float64":
        return [cell if cell == cell else None for cell in column.tolist()]
    return [None if empty else type_(cell) for cell, empty in zip(column.tolist(), column.isna().tolist())]


def mark_as_utf8(file: Path) -> None:
    """Without the mark, Excel reads a CSV in the system's encoding."""
    file.write_bytes(codecs.BOM_UTF8 + file.read_bytes().removeprefix(codecs.BOM_UTF8))


def incomplete(destination: str) -> InputError:
    return InputError(
        _(
            "{file} could not be written whole, so nothing was replaced. Check that its disk has room.",
            file=destination,
        )
    )


def _common_type(frame: pd.DataFrame) -> str:
    """The geometry type that holds all of a frame's shapes."""
    kinds = set(frame.geom_type.dropna()) or {"Point"}
    singles = {kind.removeprefix("Multi") for kind in kinds}
    if len(singles) > 1:
        return "Unknown"
    return kinds.pop() if len(kinds) == 1 else f"Multi{singles.pop()}"

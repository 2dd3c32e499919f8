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
from .worker import let_the_window_work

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
        from ...engine.geodesy.wkb import wkbs_of

        spatial = output.geometry is not None and hasattr(frame, "crs")
        declared = {field.name: field.type for field in output.fields}
        table = {str(name): column for name, column in frame.items() if name != "geometry"}
        types = {
            name: declared.get(name) or _PYTHON_TYPES.get(column.infer_objects().dtype.kind, str)
            for name, column in table.items()
        }
        columns = list(map(_cells, table.values(), types.values()))
        if not spatial:
            return cls(output, types, columns, [None] * len(frame), None, "")
        geometry = output.geometry if output.geometry != "Unknown" else _common_type(frame)
        return cls(output, types, columns, wkbs_of(frame), geometry, frame.crs.to_wkt())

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
        geometry = QgsGeometry()  # Reading WKB leaves the last feature's shape as it is.
        for wkb, *attributes in zip(self.wkbs, *columns):
            feature = QgsFeature()
            feature.setAttributes(attributes)
            if wkb:
                geometry.fromWkb(wkb)
                if multipart:
                    geometry.convertToMultiType()
                feature.setGeometry(geometry)
            yield feature

    def batches(self, for_csv: bool = False) -> Iterator[list[QgsFeature]]:
        features = self.features(for_csv)
        while batch := list(islice(features, _BATCH)):
            yield batch

    def fill(self, sink: QgsFeatureSink, destination: str) -> None:
        for batch in self.batches(for_csv=destination.lower().endswith(".csv")):
            add_features(sink, batch, destination)
            let_the_window_work()
        sink.flushBuffer()


def add_features(sink: QgsFeatureSink, features: list[QgsFeature], destination: str) -> None:
    if not sink.addFeatures(features, QgsFeatureSink.Flag.FastInsert):
        raise InputError(_("Cannot write {file}: {reason}", file=destination, reason=sink.lastError()))


def _cells(column: pd.Series, type_: type) -> list[Any]:
    values = column.to_numpy(object, copy=True)
    values[column.array.isna()] = None
    cells = values.tolist()
    if set(map(type, cells)) <= {type_, type(None)}:
        return cells
    return [None if cell is None else type_(cell) for cell in cells]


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

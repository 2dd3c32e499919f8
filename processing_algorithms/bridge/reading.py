"""From QGIS's features to a frame."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFeatureSource,
    QgsGeometry,
    QgsProcessingFeatureSource,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant

from ...engine.origin import Origin
from ...engine.record import fingerprint

if TYPE_CHECKING:
    import pandas as pd

# An arc of 10 km radius cut at this angle stays within 0.03 m of itself.
CURVE_STEP_DEG = 0.25
_PLAIN = {str, float, int}
_POINT_BYTES = 21


@dataclass(frozen=True)
class Features:
    """A layer's content as plain Python values, which any thread may use. `cells` has a list per column."""

    columns: list[str]
    ids: list[int]
    cells: list[list[Any]]
    wkbs: list[bytes | None]
    crs: str | None
    is_spatial: bool = True

    @classmethod
    def read(cls, source: QgsFeatureSource) -> Features:
        """Call on QGIS's thread. Invalid geometries are kept: the engine mends or reports them."""
        if isinstance(source, QgsProcessingFeatureSource):
            unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            features = source.getFeatures(QgsFeatureRequest(), unchecked)
        else:
            features = source.getFeatures()
        is_spatial = source.wkbType() != QgsWkbTypes.Type.NoGeometry
        empty = cls(source.fields().names(), [], [], [], crs_text(source.sourceCrs()), is_spatial)
        return empty.holding(features)

    def holding(self, features: Iterable[QgsFeature]) -> Features:
        """Other features of the same layer, in place of these."""
        ids, rows, wkbs = [], [], []
        for feature in features:
            ids.append(feature.id())
            rows.append([cell if type(cell) in _PLAIN else plain(cell) for cell in feature.attributes()])
            wkbs.append(flat_wkb(feature.geometry()))
        cells = [[row[at] if at < len(row) else None for row in rows] for at in range(len(self.columns))]
        return replace(self, ids=ids, cells=cells, wkbs=wkbs)

    def fingerprint(self) -> str:
        """It does not depend on the features' order or ids, which change when edits are saved."""
        cells = self.cells[1:] if self.columns[:1] == ["fid"] else self.cells
        rows = map(list, zip(*cells)) if cells else [[]] * len(self.ids)
        names = [name for name in self.columns if name != "fid"]
        return fingerprint([names, self.crs], zip(rows, self.wkbs) if self.is_spatial else rows)

    def frame(self, origin: Origin) -> pd.DataFrame:
        """Call on the job's thread. Feature ids are the index; a layer with geometry gives a GeoDataFrame."""
        import geopandas as gpd
        import numpy as np
        import pandas as pd

        from ...engine.geodesy.frames import shape_array
        from ...engine.geodesy.wkb import shapes_from_wkb

        cells = np.empty((len(self.columns), len(self.ids)), object)
        for column, values in zip(cells, self.cells):
            column[:] = values
        names = ["geometry_" if name == "geometry" and self.is_spatial else name for name in self.columns]
        frame = pd.DataFrame(cells.T, index=np.array(self.ids, np.int64), columns=names, dtype=object)
        if self.is_spatial:
            frame["geometry"] = shape_array(shapes_from_wkb(self.wkbs), self.crs)
            frame = gpd.GeoDataFrame(frame)
        frame.attrs["origin"] = origin
        return frame


def crs_text(crs: QgsCoordinateReferenceSystem) -> str | None:
    """A CRS as pyproj reads it."""
    if not crs.isValid():
        return None
    if crs.authid().startswith("EPSG:"):
        return crs.authid()
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)


def plain(value: Any) -> Any:
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    return None if isinstance(value, QVariant) else value


def flat_wkb(geometry: QgsGeometry) -> bytes | None:
    """A geometry without curves, Z or M."""
    if geometry.isEmpty():
        return None
    if len(wkb := geometry.asWkb().data()) == _POINT_BYTES:  # Quicker than asking for its type.
        return wkb
    flat = geometry.constGet().segmentize(math.radians(CURVE_STEP_DEG))
    flat.dropZValue()
    flat.dropMValue()
    return flat.asWkb().data()

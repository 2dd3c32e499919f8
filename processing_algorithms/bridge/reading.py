"""From QGIS's features to a frame."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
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
    """A layer's content as plain Python values, which any thread may use."""

    columns: list[str]
    ids: list[int]
    rows: list[list[Any]]
    wkbs: list[bytes | None] | None
    crs: str | None

    @classmethod
    def read(cls, source: QgsFeatureSource) -> Features:
        """Call on QGIS's thread. Invalid geometries are kept: the engine mends or reports them."""
        if isinstance(source, QgsProcessingFeatureSource):
            unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            features = source.getFeatures(QgsFeatureRequest(), unchecked)
        else:
            features = source.getFeatures()
        ids, rows, wkbs = [], [], []
        for feature in features:
            ids.append(feature.id())
            rows.append([cell if type(cell) in _PLAIN else _plain(cell) for cell in feature.attributes()])
            wkbs.append(flat_wkb(feature.geometry()))
        spatial = source.wkbType() != QgsWkbTypes.Type.NoGeometry
        return cls(
            source.fields().names(), ids, rows, wkbs if spatial else None, crs_text(source.sourceCrs())
        )

    def fingerprint(self) -> str:
        """It does not depend on the features' order or ids, which change when edits are saved."""
        rows = self.rows
        if self.columns[:1] == ["fid"]:
            rows = [row[1:] for row in rows]
        names = [name for name in self.columns if name != "fid"]
        return fingerprint([names, self.crs], zip(rows, self.wkbs) if self.wkbs else rows)

    def frame(self, origin: Origin) -> pd.DataFrame:
        """Call on the job's thread. Feature ids are the index; a layer with geometry gives a GeoDataFrame."""
        import geopandas as gpd
        import pandas as pd

        from ...engine.geodesy.frames import shape_array
        from ...engine.geodesy.wkb import shapes_from_wkb

        frame = pd.DataFrame(self.rows, index=self.ids, columns=self.columns, dtype=object)
        if self.wkbs is not None:
            shapes = shape_array(shapes_from_wkb(self.wkbs), self.crs)
            frame = gpd.GeoDataFrame(frame.rename(columns={"geometry": "geometry_"}), geometry=shapes)
        frame.attrs["origin"] = origin
        return frame


def crs_text(crs: QgsCoordinateReferenceSystem) -> str | None:
    """A CRS as pyproj reads it."""
    if not crs.isValid():
        return None
    if crs.authid().startswith("EPSG:"):
        return crs.authid()
    return crs.toWkt(QgsCoordinateReferenceSystem.WktVariant.WKT_PREFERRED)


def _plain(value: Any) -> Any:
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

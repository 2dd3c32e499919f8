"""Reading a GeoPackage of points straight from its table, several times as fast as feature by feature."""

from __future__ import annotations

import sqlite3
from typing import Any

from qgis.core import QgsVectorLayer, QgsWkbTypes

from .geopackage import is_geopackage, opened, quoted
from .reading import Features, crs_text
from .sources import file_of, uri_parts

_TYPES = {"INTEGER": int, "MEDIUMINT": int, "REAL": float, "DOUBLE": float, "TEXT": str}
_HEAD_BYTES, _POINT_BYTES = 8, 21
_PLAIN_POINT = {3: 1, 8: 1, 9: 1, 10: 0, 11: 0, 12: 0}
"""The bytes that say: no envelope, little-endian, a point without Z or M."""


def stored_points(layer: QgsVectorLayer) -> Features | None:
    """What `Features.read` would give of the layer's provider. None unless that is the table as stored."""
    file, is_plain = file_of(layer), layer.wkbType() == QgsWkbTypes.Type.Point and not layer.subsetString()
    if not (file and is_geopackage(file) and layer.providerType() == "ogr" and is_plain):
        return None
    provider = layer.dataProvider()
    try:
        with opened(file) as database:
            found = _columns(database, uri_parts(layer).get("layerName"), provider.fields().names())
    except sqlite3.Error:
        return None
    if found is None or len(found[0]) != provider.featureCount() or not _are_plain_points(found[-1]):
        return None
    wkbs = [blob and blob[_HEAD_BYTES:] for blob in found[-1]]
    return Features(provider.fields().names(), found[0], found[:-1], wkbs, crs_text(provider.sourceCrs()))


def _columns(database: sqlite3.Connection, table: str | None, names: list[str]) -> list[list[Any]] | None:
    """With the geometry last. None if QGIS would convert any cell, as it does a date or a flag."""
    tables = database.execute("SELECT table_name, column_name FROM gpkg_geometry_columns").fetchall()
    chosen = [each for each in tables if table in (None, "", each[0])]
    if len(chosen) != 1:
        return None
    table, geometry = chosen[0]
    declared = [row for row in database.execute(f"PRAGMA table_info({quoted(table)})") if row[1] != geometry]
    types = [*(_TYPES.get(row[2].upper().partition("(")[0]) for row in declared), bytes]
    if [row[1] for row in declared] != names or not declared[0][5] or not all(types):
        return None
    selection = ", ".join(map(quoted, [*names, geometry]))
    rows = database.execute(f"SELECT {selection} FROM {quoted(table)} ORDER BY 1").fetchall()  # nosec B608
    columns = [list(cells) for cells in zip(*rows)] or [[] for _type in types]
    is_as_declared = all(set(map(type, cells)) <= {type_, type(None)} for cells, type_ in zip(columns, types))
    return columns if is_as_declared else None


def _are_plain_points(cells: list[bytes | None]) -> bool:
    blobs, size = [blob for blob in cells if blob is not None], _HEAD_BYTES + _POINT_BYTES
    joined = b"".join(blobs)
    return set(map(len, blobs)) <= {size} and all(
        joined[at::size].count(byte) == len(blobs) for at, byte in _PLAIN_POINT.items()
    )

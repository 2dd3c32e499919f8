"""Reading a GeoPackage of points straight from its table, several times as fast as feature by feature."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from typing import Any

from qgis.core import QgsVectorLayer, QgsWkbTypes

from .geopackage import is_geopackage
from .reading import Features, crs_text
from .sources import file_of, uri_parts

_TYPES = {"INTEGER": "integer", "MEDIUMINT": "integer", "REAL": "real", "DOUBLE": "real", "TEXT": "text"}
_HEAD_BYTES, _POINT_BYTES = 8, 21
_PLAIN_FLAGS, _POINT_TAG = b"\x01", b"\x01\x01\x00\x00\x00"


def stored_points(layer: QgsVectorLayer) -> Features | None:
    """What `Features.read` would give. None unless the layer shows its table just as it is stored."""
    file = file_of(layer)
    if not (file and is_geopackage(file) and _is_as_stored(layer)):
        return None
    try:
        with closing(sqlite3.connect(f"{file.resolve().as_uri()}?mode=ro", uri=True, timeout=0)) as database:
            found = _rows(database, uri_parts(layer).get("layerName"), layer.fields().names())
    except sqlite3.Error:
        return None
    if found is None or len(found) != layer.featureCount():
        return None
    blobs = [row[-1] for row in found]
    if not all(blob is None or _is_plain_point(blob) for blob in blobs):
        return None
    wkbs = [blob and blob[_HEAD_BYTES:] for blob in blobs]
    rows = [list(row[:-1]) for row in found]
    return Features(layer.fields().names(), [row[0] for row in rows], rows, wkbs, crs_text(layer.sourceCrs()))


def _is_as_stored(layer: QgsVectorLayer) -> bool:
    return bool(
        layer.providerType() == "ogr"
        and layer.wkbType() == QgsWkbTypes.Type.Point
        and not (layer.isEditable() or layer.subsetString() or layer.dataProvider().transaction())
        and layer.fields() == layer.dataProvider().fields()
    )


def _rows(database: sqlite3.Connection, table: str | None, names: list[str]) -> list[Any] | None:
    """Each with its geometry last. None if QGIS would convert any cell, as it does a date or a flag."""
    tables = database.execute("SELECT table_name, column_name FROM gpkg_geometry_columns").fetchall()
    chosen = [each for each in tables if table in (None, "", each[0])]
    if len(chosen) != 1:
        return None
    table, geometry = map(_quoted, chosen[0])
    declared = [row for row in database.execute(f"PRAGMA table_info({table})") if row[1] != chosen[0][1]]
    types = [_TYPES.get(row[2].upper().partition("(")[0]) for row in declared]
    if [row[1] for row in declared] != names or not declared[0][5] or not all(types):
        return None
    as_declared = (f"typeof({_quoted(name)}) IN ('{type_}', 'null')" for name, type_ in zip(names, types))
    # The names are quoted. A row with a cell of another type is left out, which the count then shows.
    columns, condition = ", ".join([*map(_quoted, names), geometry]), " AND ".join(as_declared)
    query = f"SELECT {columns} FROM {table} WHERE {condition} ORDER BY 1"  # nosec B608
    return database.execute(query).fetchall()


def _is_plain_point(blob: Any) -> bool:
    return len(blob) == _HEAD_BYTES + _POINT_BYTES and blob[3:4] + blob[8:13] == _PLAIN_FLAGS + _POINT_TAG


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'

"""Counting the rows of a new GeoPackage and giving it its default style, in one visit.

QGIS would open the file four times for this, and not say whether the style was saved.
"""

from __future__ import annotations

import sqlite3
from dataclasses import replace
from pathlib import Path

from qgis.core import QgsMemoryProviderUtils
from qgis.PyQt import sip
from qgis.PyQt.QtXml import QDomDocument

from .geopackage import STYLE_DESCRIPTION, opened, quoted
from .styling import Style
from .writing import Rows

WHILE_STAGED = {"OGR_SQLITE_JOURNAL": "MEMORY", "OGR_SQLITE_SYNCHRONOUS": "OFF", "SPATIALITE_LOAD": "NO"}
"""GDAL's options for a file that is thrown away if anything fails, and synced when it is finished."""

_CREATE = """
CREATE TABLE layer_styles (
    id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT(256), f_table_schema TEXT(256),
    f_table_name TEXT(256), f_geometry_column TEXT(256), styleName TEXT(30), styleQML TEXT, styleSLD TEXT,
    useAsDefault BOOLEAN, description TEXT, owner TEXT(30), ui TEXT(30),
    update_time DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ', 'now'))
)"""
_INSERT = """
INSERT INTO layer_styles (
    f_table_catalog, f_table_schema, f_table_name, f_geometry_column,
    styleName, styleQML, styleSLD, useAsDefault, description, owner
)
SELECT '', '', table_name, coalesce(column_name, ''), ?, ?, ?, 1, ?, ''
FROM gpkg_contents LEFT JOIN gpkg_geometry_columns USING (table_name)"""
_REGISTER = """
INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id)
VALUES ('layer_styles', 'attributes', 'layer_styles', 0)"""


def finish_geopackage(file: Path, title: str, rows: Rows, style: Style) -> bool:
    """For a file of one table, which nothing has open. False if it lacks rows, or has no room."""
    qml, sld = _exported(title, rows, style)
    try:
        with opened(file, "rw") as database, database:
            database.execute("PRAGMA journal_mode = MEMORY")
            tables = database.execute("SELECT table_name FROM gpkg_contents").fetchall()
            counts = [
                database.execute(f"SELECT count(*) FROM {quoted(table)}").fetchone()[0]  # nosec B608
                for (table,) in tables
            ]
            database.execute("BEGIN")
            database.execute(_CREATE)
            database.execute(_INSERT, (title, qml, sld, STYLE_DESCRIPTION))
            database.execute(_REGISTER)
    except sqlite3.Error:
        return False
    return counts == [len(rows.wkbs)]


def _exported(title: str, rows: Rows, style: Style) -> tuple[str, str]:
    """As QML and SLD, from an empty layer with the file's columns."""
    with_key = replace(rows, types={"fid": int} | rows.types)
    layer = QgsMemoryProviderUtils.createMemoryLayer(title, *with_key.layout())
    qml, sld = QDomDocument(), QDomDocument()
    try:
        style.apply(layer)
        layer.exportNamedStyle(qml)
        layer.exportSldStyle(sld, "")
    finally:
        sip.delete(layer)
    return qml.toString(-1), sld.toString(-1)

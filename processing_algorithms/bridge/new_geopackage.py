"""A staged GeoPackage of one table: filled on a thread of its own, then counted and given its style.

GDAL works without Python's lock, so the next table is made ready meanwhile, and the window can work.
The style goes in by SQL: QGIS would open the file four times for it, and not say whether it was saved.
"""

from __future__ import annotations

import sqlite3
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from qgis.core import QgsFeature, QgsFeatureSink, QgsMemoryProviderUtils
from qgis.PyQt import sip
from qgis.PyQt.QtXml import QDomDocument

from . import collector
from .closing import temporary
from .geopackage import STYLE_DESCRIPTION, quoted
from .styling import Style
from .worker import EVENTS_EVERY_S, let_the_window_work
from .writing import Rows, add_features, incomplete

WHILE_STAGED = {"OGR_SQLITE_JOURNAL": "MEMORY", "OGR_SQLITE_SYNCHRONOUS": "OFF", "SPATIALITE_LOAD": "NO"}
"""GDAL's options for its sink. The file is synced when it is finished, and thrown away if anything fails.

SpatiaLite must stay out: when it is unloaded, it frees what other threads may be using.
"""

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


class NewGeoPackage:
    """Use it in a `with` block on QGIS's thread. It owns the sink. `shown` names the file in messages."""

    def __init__(self, file: Path, shown: str, sink: QgsFeatureSink, rows: Rows) -> None:
        self._file, self._shown, self._sink, self._rows = file, shown, sink, rows
        self._thread = ThreadPoolExecutor(1, "linesite-writer")
        self._steps: list[Future[Any]] = []
        self._batch: list[QgsFeature] = []

    def __enter__(self) -> NewGeoPackage:
        collector.pause()
        return self

    def __exit__(self, *_error: object) -> None:
        self._thread.shutdown()
        collector.resume()
        if not sip.isdeleted(self._sink):
            sip.delete(self._sink)

    def fill(self) -> None:
        """Returns while the last rows are still being written."""
        for batch in self._rows.batches():
            self.wait()
            self._batch = batch  # Freed on this thread, where that does not hold up GDAL.
            self._steps.append(self._thread.submit(add_features, self._sink, batch, self._shown))
        self._steps.append(self._thread.submit(sip.delete, self._sink))  # Closes the file.

    def finish(self, title: str, style: Style) -> None:
        """Count the rows and add the style. Returns before that is done."""
        self._steps.append(self._thread.submit(self._finish, title, *_exported(title, self._rows, style)))

    def wait(self) -> None:
        """Raises the first thing that went wrong."""
        let_the_window_work()
        while wait(self._steps, EVENTS_EVERY_S).not_done:
            let_the_window_work()
        while self._steps:
            self._steps.pop(0).result()

    def _finish(self, title: str, qml: str, sld: str) -> None:
        """GDAL does not tell QGIS when a write fails, so the rows are counted."""
        try:
            with closing(sqlite3.connect(self._file)) as database, database:
                database.execute("PRAGMA journal_mode = MEMORY")
                counts = [
                    database.execute(f"SELECT count(*) FROM {quoted(table)}").fetchone()[0]  # nosec B608
                    for (table,) in database.execute("SELECT table_name FROM gpkg_contents").fetchall()
                ]
                database.execute("BEGIN")
                database.execute(_CREATE)
                database.execute(_INSERT, (title, qml, sld, STYLE_DESCRIPTION))
                database.execute(_REGISTER)
        except sqlite3.Error:
            raise incomplete(self._shown) from None
        if counts != [len(self._rows.wkbs)]:
            raise incomplete(self._shown)


def _exported(title: str, rows: Rows, style: Style) -> tuple[str, str]:
    """As QML and SLD, from an empty layer with the file's columns."""
    with_key = replace(rows, types={"fid": int} | rows.types)
    qml, sld = QDomDocument(), QDomDocument()
    with temporary(QgsMemoryProviderUtils.createMemoryLayer(title, *with_key.layout())) as layer:
        style.apply(layer)
        layer.exportNamedStyle(qml)
        layer.exportSldStyle(sld, "")
    return qml.toString(-1), sld.toString(-1)

"""The quick ways to read a layer give what QGIS gives feature by feature."""

import datetime
import random
import sqlite3
from contextlib import closing
from pathlib import PurePosixPath, PureWindowsPath

import pytest
from qgis.core import QgsCoordinateReferenceSystem, QgsFeature, QgsFeatureRequest, QgsGeometry, QgsVectorLayer
from scenes import layer as frame_of
from scenes import station

from linesite.processing_algorithms.bridge.geopackage import sqlite_uri
from linesite.processing_algorithms.bridge.reading import Features
from linesite.processing_algorithms.bridge.saved import Saved
from linesite.processing_algorithms.bridge.stored_points import stored_points


def opened(tmp_path, suffix="gpkg", encoding="UTF-8", **columns):
    rows = [
        station("ndb", 1, name='甲"站', count=3, **columns),
        station("vor", 2, geometry=None, size=1.5, count=4, **columns),
        *(station("短波收信台", 100 * number, count=number, **columns) for number in range(8)),
    ]
    file = tmp_path / f"stations.{'gpkg' if suffix == 'memory' else suffix}"
    frame_of(rows).to_file(file, encoding=encoding)
    file.with_suffix(".cpg").unlink(missing_ok=True)
    layer = QgsVectorLayer(str(file), "stations", "ogr")
    return layer.materialize(QgsFeatureRequest()) if suffix == "memory" else layer


def test_a_geopackage_of_points_is_read_from_its_table(tmp_path):
    layer = opened(tmp_path, **{'a "b': "text"})
    assert stored_points(layer) == Features.read(layer)
    assert stored_points(layer).fingerprint() == Features.read(layer).fingerprint()


@pytest.mark.parametrize("unlike", ["filter", "flag", "date", "text in a column of numbers"])
def test_it_is_left_to_qgis_where_that_shows_something_else(tmp_path, unlike):
    layer = opened(
        tmp_path, **{"flag": {"on": True}, "date": {"at": datetime.datetime(2025, 1, 2)}}.get(unlike, {})
    )
    if unlike == "filter":
        layer.setSubsetString("type = 'ndb'")
    elif unlike.startswith("text"):
        with closing(sqlite3.connect(layer.source())) as database, database:
            for (name,) in database.execute(
                "select name from sqlite_master where type = 'trigger'"
            ).fetchall():
                database.execute(f'drop trigger "{name}"')
            database.execute("update stations set size = '12 m' where fid = 1")
    assert stored_points(layer) is None
    assert Saved.of(layer).shown_by(layer) == Features.read(layer)


@pytest.mark.parametrize(
    ("file", "uri"),
    [
        (PurePosixPath("/a b/100%?#.gpkg"), "file:///a%20b/100%25%3F%23.gpkg"),
        (PureWindowsPath(r"D:\a\台.gpkg"), "file:///D:/a/%E5%8F%B0.gpkg"),
        (PureWindowsPath(r"\\server\share\a.gpkg"), "file:////server/share/a.gpkg"),
    ],
)
def test_sqlite_is_given_a_uri_with_no_host(file, uri):
    assert sqlite_uri(file) == uri


def edit_at_random(layer, choose):
    feature = choose.choice(sorted(layer.getFeatures(), key=QgsFeature.id))
    shape = QgsGeometry.fromWkt(choose.choice([f"Point ({choose.uniform(113, 115)} 31)"] * 4 + [""]))
    name, value = choose.choice([("type", "测向台"), ("size", choose.random()), ("name", None), ("count", 7)])
    new = QgsFeature(feature)
    new.setGeometry(shape)
    choose.choice(
        [
            lambda: layer.changeGeometry(feature.id(), shape),
            lambda: layer.changeAttributeValue(feature.id(), layer.fields().indexOf(name), value),
            lambda: layer.addFeature(new),
            lambda: layer.featureCount() > 3 and layer.deleteFeature(feature.id()),
            layer.undoStack().undo,
            layer.undoStack().redo,
        ]
    )()


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "memory"])
def test_any_edits_laid_over_what_was_saved_are_what_qgis_shows(tmp_path, suffix):
    layer, choose = opened(tmp_path, suffix), random.Random(14)
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:4610"))
    saved, sizes = Saved.of(layer), set()
    for _round in range(4):
        layer.startEditing()
        for _edit in range(40):
            edit_at_random(layer, choose)
            assert saved.shown_by(layer) == Saved.of(layer).shown_by(layer) == Features.read(layer)
            sizes.add(layer.featureCount())
        layer.rollBack()
    assert saved.shown_by(layer) == Features.read(layer)
    assert min(sizes) < 10 < max(sizes)


@pytest.mark.parametrize("change", ["virtual", "added", "removed", "renamed", "replaced"])
def test_a_change_of_columns_is_seen(tmp_path, change):
    layer = opened(tmp_path)
    saved, last = Saved.of(layer), len(layer.fields()) - 1
    field = layer.fields().at(last)
    field.setName(field.name() if change == "replaced" else "other")
    layer.startEditing()
    if change == "virtual":
        layer.addExpressionField("2 * size", field)
    if change == "renamed":
        layer.renameAttribute(last, "other")
    if change in ("removed", "replaced"):
        layer.deleteAttribute(last)
    if change in ("added", "replaced"):
        layer.addAttribute(field)
    assert saved.shown_by(layer) == Features.read(layer) != saved.features


def test_a_shapefile_in_gbk_stays_readable_while_it_is_edited(tmp_path):
    layer = opened(tmp_path, "shp", "GBK")
    layer.startEditing()
    layer.changeAttributeValue(0, layer.fields().indexOf("type"), "测向台")
    shown = Saved.of(layer).shown_by(layer)
    assert shown.cells[shown.columns.index("type")][:3] == ["测向台", "vor", "短波收信台"]

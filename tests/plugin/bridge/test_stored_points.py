"""The quick way to read a GeoPackage of points gives what QGIS gives, or declines."""

import datetime

import pytest
from scenes import saved, station


def opened(tmp_path, **columns):
    from qgis.core import QgsVectorLayer

    rows = [
        station("ndb", 1, name='甲"站', count=3, **columns),
        station("vor", 2, geometry=None, size=1.5, count=4, **columns),
    ]
    return QgsVectorLayer(str(saved(tmp_path, STATIONS=rows)["STATIONS"]), "stations", "ogr")


def test_it_gives_the_same_features_and_fingerprint(tmp_path):
    from linesite.processing_algorithms.bridge.reading import Features
    from linesite.processing_algorithms.bridge.stored_points import stored_points

    layer = opened(tmp_path, **{'a "b': "text"})
    assert stored_points(layer) == Features.read(layer)
    assert stored_points(layer).fingerprint() == Features.read(layer).fingerprint()


@pytest.mark.parametrize("unlike", ["filter", "edit", "flag", "date", "virtual field"])
def test_it_declines_where_qgis_would_show_something_else(tmp_path, unlike):
    from linesite.processing_algorithms.bridge.stored_points import stored_points

    layer = opened(
        tmp_path, **{"flag": {"on": True}, "date": {"at": datetime.datetime(2025, 1, 2)}}.get(unlike, {})
    )
    if unlike == "filter":
        layer.setSubsetString("type = 'ndb'")
    elif unlike == "edit":
        layer.startEditing()
    elif unlike == "virtual field":
        field = layer.fields().field("size")
        field.setName("twice")
        layer.addExpressionField("2 * size", field)
    assert stored_points(layer) is None

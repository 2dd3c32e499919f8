"""QGIS ends a failed reading as it ends a complete one. What it left out must not pass unseen."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import ogr
from qgis.core import QgsProcessingContext, QgsProcessingFeatureSourceDefinition, QgsVectorLayer
from scenes import layer as frame_of
from scenes import line, saved, station
from support import AlgorithmError, run

FAR = [station("ndb", 3000 + number, name=f"Far {number}", is_old=True) for number in range(400)]
NEAR = station("ndb", 100, name="Near", is_old=True)
"""A beacon needs 500 m. The column of flags leaves the reading to QGIS."""


def failing(**parameters):
    findings = run("radiocheck", **parameters).frame()
    return list(findings["station"][findings["verdict"] == "fail"])


@pytest.mark.parametrize("role", ["ROUTE", "STATIONS"])
@pytest.mark.parametrize("form", ["plain", "filtered", "virtual column", "first rows"])
def test_a_geopackage_is_read_after_another_program_has_begun_to_edit_it(tmp_path, role, form):
    files, context = saved(tmp_path, ROUTE=[line()], STATIONS=[NEAR]), QgsProcessingContext()
    given = layer = QgsVectorLayer(str(files[role]), role)
    context.temporaryLayerStore().addMapLayer(layer)
    if form == "filtered":
        layer.setSubsetString("name != ''")
    elif form == "virtual column":
        field = layer.fields().field("name")
        field.setName("remark")
        layer.addExpressionField("''", field)
    elif form == "first rows":
        given = QgsProcessingFeatureSourceDefinition(layer.id(), featureLimit=5)
    assert len(list(layer.getFeatures())) == 1  # As drawing it does.
    with closing(sqlite3.connect(files[role])) as other_program:
        other_program.execute("PRAGMA journal_mode = WAL")
        assert failing(**files | {role: given}, context=context) == ["Near"]


@pytest.mark.parametrize("damaged", ["stations.gpkg", "stations.dbf", "stations.fgb"])
def test_a_file_that_breaks_off_is_refused(tmp_path, damaged):
    file = tmp_path / damaged.replace(".dbf", ".shp")
    is_gpkg, driver = damaged.endswith("gpkg"), {"driver": "FlatGeobuf"} if damaged.endswith("fgb") else {}
    frame_of([*FAR, NEAR]).to_file(file, **driver)
    route = saved(tmp_path, ROUTE=[line()])
    assert failing(**route, STATIONS=file) == ["Near"]

    content = (tmp_path / damaged).read_bytes()
    page = content.index(b"Near") // 4096 * 4096
    broken = tmp_path / "broken"
    broken.mkdir()
    for part in tmp_path.glob("stations.*"):
        (broken / part.name).write_bytes(part.read_bytes())
    (broken / damaged).write_bytes(
        content[:page] + bytes(4096) + content[page + 4096 :] if is_gpkg else content[: len(content) // 2]
    )
    with pytest.raises(AlgorithmError, match=r"stations\.\w+ has 401 features, but QGIS could read only \d+"):
        run("radiocheck", **route, STATIONS=broken / file.name)


def test_rows_that_were_deleted_from_a_shapefile_are_not_missed(tmp_path):
    file = tmp_path / "stations.shp"
    frame_of([*FAR[:3], NEAR]).to_file(file)
    table = bytearray(file.with_suffix(".dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    file.with_suffix(".dbf").write_bytes(table)
    source = ogr.Open(str(file))
    assert (source[0].GetFeatureCount(), sum(1 for _feature in source[0])) == (4, 3)
    assert failing(**saved(tmp_path, ROUTE=[line()]), STATIONS=file) == ["Near"]

"""QGIS ends a failed reading as it ends a complete one. What it left out must not pass unseen."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import gdal, ogr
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


def written(folder, name, driver, rows):
    (source,) = saved(folder, SOURCE=rows).values()
    gdal.VectorTranslate(str(folder / name), str(source), format=driver, skipFailures=True)
    return folder / name


def copy_with(file, suffix, damage):
    """In another folder, since QGIS keeps the first open."""
    folder = file.with_name("damaged")
    folder.mkdir()
    for part in file.parent.glob(f"{file.stem}.*"):
        content = part.read_bytes()
        (folder / part.name).write_bytes(damage(content) if part.suffix == suffix else content)
    return folder / file.name


def cut_short(content):
    return content[: len(content) * 6 // 10]


def with_a_blank_page(content):
    page = content.index(b"Near") // 4096 * 4096
    return content[:page] + bytes(4096) + content[page + 4096 :]


@pytest.mark.parametrize(
    ("name", "driver", "suffix", "damage"),
    [
        ("stations.gpkg", "GPKG", ".gpkg", with_a_blank_page),
        ("stations.shp", "ESRI Shapefile", ".dbf", cut_short),
        ("stations.fgb", "FlatGeobuf", ".fgb", cut_short),
        ("stations.geojsonl", "GeoJSONSeq", ".geojsonl", cut_short),
        ("stations.tab", "MapInfo File", ".map", cut_short),
    ],
)
def test_a_file_that_breaks_off_is_refused(tmp_path, name, driver, suffix, damage):
    file, route = written(tmp_path, name, driver, [*FAR, NEAR]), saved(tmp_path, ROUTE=[line()])
    assert failing(**route, STATIONS=file) == ["Near"]
    with pytest.raises(AlgorithmError, match=f"could not read {name} to its end"):
        run("radiocheck", **route, STATIONS=copy_with(file, suffix, damage))


def test_a_drawing_that_breaks_off_is_refused(tmp_path):
    file = written(tmp_path, "route.dxf", "DXF", [*(line(left_m=-5000 - m) for m in range(200)), line()])
    others = saved(tmp_path, STATIONS=[NEAR]) | {"ROUTE_CRS": "EPSG:4490", "VOLTAGE": 800}
    assert failing(ROUTE=file, **others) == ["Near"]
    with pytest.raises(AlgorithmError, match=r"route\.dxf breaks off"):
        run("radiocheck", ROUTE=copy_with(file, ".dxf", cut_short), **others)


def test_a_feature_that_has_lost_its_shape_is_one_unchecked_row(tmp_path):
    file = written(tmp_path, "stations.shp", "ESRI Shapefile", [*FAR[:3], NEAR])
    damaged = copy_with(file, ".shp", lambda content: content[:-10])
    findings = run("radiocheck", **saved(tmp_path, ROUTE=[line()]), STATIONS=damaged).frame()
    assert list(findings["station"][findings["verdict"] == "unchecked"]) == ["Near"]


def test_rows_that_were_deleted_from_a_shapefile_are_not_missed(tmp_path):
    file = tmp_path / "stations.shp"
    frame_of([*FAR[:3], NEAR]).to_file(file)
    table = bytearray(file.with_suffix(".dbf").read_bytes())
    table[int.from_bytes(table[8:10], "little")] = ord("*")
    file.with_suffix(".dbf").write_bytes(table)
    source = ogr.Open(str(file))
    assert (source[0].GetFeatureCount(), sum(1 for _feature in source[0])) == (4, 3)
    assert failing(**saved(tmp_path, ROUTE=[line()]), STATIONS=file) == ["Near"]

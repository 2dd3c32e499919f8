"""The record of a run: what was read, what was left out, and whether an input has changed since."""

import json

import geopandas as gpd
import openpyxl
import pytest
from pyproj import Geod
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from shapely.geometry import LineString, Point
from support import run

from linesite.engine.record import account_of_run, is_unchanged
from linesite.engine.tables.account import Effect
from linesite.processing_algorithms.bridge.styling import run_of

GEOD = Geod(ellps="GRS80")
NEAR, FAR, FURTHER = (GEOD.fwd(108, 30.1, 90, metres)[:2] for metres in (200, 900, 1500))


def station_frame(*positions):
    names = [f"台{n}" for n in range(len(positions))]
    return gpd.GeoDataFrame({"name": names, "type": "ndb"}, geometry=list(map(Point, positions)), crs=4490)


@pytest.fixture
def check(tmp_path):
    line = LineString([(108, 30), (108, 30.2)])
    gpd.GeoDataFrame({"voltage_kv": [500]}, geometry=[line], crs=4490).to_file(tmp_path / "route.gpkg")
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)

    def checked(stations, selected=False):
        if selected:
            project.addMapLayer(stations)
            stations = QgsProcessingFeatureSourceDefinition(stations.id(), True)
        result = run("radiocheck", context=context, ROUTE=tmp_path / "route.gpkg", STATIONS=stations)
        return sorted(result.frame()["verdict"]), run_of(result.layer())

    yield checked
    project.clear()


@pytest.fixture
def stations(tmp_path):
    station_frame(NEAR, FAR, FURTHER).to_file(tmp_path / "stations.gpkg")
    return QgsVectorLayer(str(tmp_path / "stations.gpkg"))


def entry(record):
    return next(given for given in record["inputs"] if given["parameter"] == "STATIONS")


def said(record, effect=Effect.LEFT_OUT):
    return [(str(each.message), each.count) for each in account_of_run(record) if each.effect is effect]


@pytest.mark.parametrize("in_memory", [False, True])
def test_a_filter_is_named_with_its_count(check, stations, in_memory):
    layer = stations.materialize(QgsFeatureRequest()) if in_memory else stations
    _verdicts, whole = check(layer)
    layer.setSubsetString("name != '台0'")
    verdicts, filtered = check(layer)
    ((sentence, count),) = said(filtered)
    assert (verdicts, count, said(whole)) == (["pass", "pass"], 1, [])
    assert "“name != '台0'”, left out 1 of 3" in sentence
    layer.setSubsetString("name != '台1'")
    assert is_unchanged(entry(filtered), entry(whole))
    assert not is_unchanged(entry(filtered), entry(check(layer)[1]))


def test_a_selection_is_named_and_is_no_change_to_the_layer(check, stations):
    stations.selectByIds([3])
    (verdicts, selected), (_verdicts, whole) = check(stations, selected=True), check(stations)
    assert (verdicts, said(selected)) == (
        ["pass"],
        [("stations.gpkg: a selection left out 2 of 3 features.", 2)],
    )
    assert entry(selected)["fingerprint"] != entry(whole)["fingerprint"]
    assert is_unchanged(entry(selected), entry(whole))


def test_unsaved_edits_are_named_and_match_once_saved(check, stations):
    _verdicts, before = check(stations)
    stations.startEditing()
    added = QgsFeature(stations.fields())
    added["name"], added["type"] = "新台", "ndb"
    added.setGeometry(QgsGeometry.fromWkt(Point(FAR).wkt))
    stations.addFeature(added)
    stations.deleteFeature(1)
    stations.changeAttributeValue(2, 1, "改名")
    verdicts, edited = check(stations)
    assert verdicts == ["pass"] * 3
    assert said(edited)[0][0].endswith("1 features added, 1 changed and 1 deleted.")
    assert not is_unchanged(entry(before), entry(edited))
    assert stations.commitChanges()
    _verdicts, saved = check(stations)
    assert is_unchanged(entry(edited), entry(saved))
    assert not is_unchanged(entry(before), entry(saved))


def test_a_record_without_fingerprints_goes_by_the_checksum(check, stations):
    now = entry(check(stations)[1])
    old = json.loads(json.dumps({key: now[key] for key in ("parameter", "name", "sha256")}))
    assert is_unchanged(old, now)
    assert account_of_run({"inputs": [old]}) == ()
    stations.startEditing()
    stations.deleteFeature(1)
    assert not is_unchanged(old, entry(check(stations)[1]))
    stations.rollBack()


def test_a_second_layer_in_the_file_is_not_passed_over(check, tmp_path):
    station_frame(FAR).to_file(tmp_path / "two.gpkg", layer="east")
    station_frame(NEAR).to_file(tmp_path / "two.gpkg", layer="west")
    verdicts, record = check(tmp_path / "two.gpkg")
    assert verdicts == ["pass", "unchecked"]
    assert "west" in said(record, Effect.UNREAD)[0][0]
    assert check(f"{tmp_path / 'two.gpkg'}|layername=east")[0] == ["pass"]


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in (["名称", "类型", "经度", "纬度", "天线半径"], *rows):
            sheet.append(row)
        sheet.sheet_state = "hidden" if title == "old" else "visible"
    book.save(path)
    return path


def test_two_sheets_of_one_workbook_have_different_fingerprints(check, tmp_path):
    book = workbook(tmp_path / "s.xlsx", a=[["甲", "ndb", *NEAR]], b=[["甲", "ndb", *FAR]])
    first, again, second = (entry(check(f"{book}|layername={sheet}")[1]) for sheet in "aab")
    assert first["fingerprint"] == again["fingerprint"] != second["fingerprint"]
    assert not is_unchanged(first, second)


@pytest.mark.parametrize("via", ["s.gpkg", "s.csv", "layer"])
def test_a_hidden_sheet_is_still_named_after_an_import_or_in_a_layer(check, tmp_path, via):
    book = workbook(tmp_path / "book.xlsx", new=[["甲", "ndb", *FAR]], old=[["乙", "ndb", *NEAR]])
    if via == "layer":
        given = QgsVectorLayer(f"{book}|layername=new")
    else:
        given = run("importtable", INPUT=book, KIND=0, OUTPUT=tmp_path / via)["OUTPUT"]
    verdicts, record = check(given)
    ((sentence, _count),) = said(record)
    assert verdicts == ["pass"]
    assert "old" in sentence


def test_an_uncalculated_formula_is_no_blank_in_a_selection(check, tmp_path):
    book = workbook(tmp_path / "s.xlsx", a=[["甲", "ndb", *FAR, "=2*400"], ["乙", "ndb", *FURTHER, 10]])
    layer = QgsVectorLayer(str(book))
    layer.selectByIds([min(layer.allFeatureIds())])
    assert "pass" not in check(layer, selected=True)[0]


def test_rows_that_qgis_drops_from_a_text_layer_are_unchecked(check, tmp_path):
    text = "name,type,lon,lat\nA,ndb,{},{}\nB,ndb,108°00′07″,30°06′\n".format(*FAR)
    (tmp_path / "s.csv").write_text(text, "utf-8")
    uri = f"{(tmp_path / 's.csv').as_uri()}?xField=lon&yField=lat&crs=EPSG:4490"
    assert check(QgsVectorLayer(uri, "s", "delimitedtext"))[0] == ["pass", "unchecked"]

"""A run replaces all of its outputs or none, and nothing but its outputs. Shown with `radiocheck`."""

import codecs
import json
import shutil
import sqlite3
import subprocess
from contextlib import closing

import geopandas as gpd
import pytest
import windows_locks
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)
from scenes import layer, line, saved, station
from support import AlgorithmError, run

from linesite.engine.radio.check import route_check
from linesite.processing_algorithms.bridge.styling import run_of

NEAR_M, FAR_M = 300, 900  # A beacon needs 500 m.


@pytest.fixture
def inputs(tmp_path_factory):
    """By the verdict that they give."""

    def beside(left_m):
        stations = [station("ndb", left_m, along_m, name=f"东−{along_m}") for along_m in (0, 2000)]
        return saved(tmp_path_factory.mktemp("in"), ROUTE=[line()], STATIONS=stations)

    return {"fail": beside(NEAR_M), "pass": beside(FAR_M)}


@pytest.fixture
def context():
    context, project = QgsProcessingContext(), QgsProject()
    context.setProject(project)
    yield context
    project.clear()


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def verdicts(source):
    source = source if isinstance(source, QgsVectorLayer) else QgsVectorLayer(str(source))
    return [feature["verdict"] for feature in source.getFeatures()]


def query(file, sql):
    with closing(sqlite3.connect(file)) as database:
        return [row[0] for row in database.execute(sql)]


def table(file, name):
    return f"ogr:dbname='{file}' table=\"{name}\" (geom)"


@pytest.fixture
def project_file(tmp_path):
    """One GeoPackage with all the inputs, the stations first."""
    file = tmp_path / "project.gpkg"
    layer([station("ndb", NEAR_M)]).to_file(file, layer="stations")
    layer([line()]).to_file(file, layer="route")
    return file


@pytest.fixture
def small_disk(tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    mount = shutil.which("mount") and ["mount", "-t", "tmpfs", "-o", "size=2m", "none", disk]
    if not mount or subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("mounting a tmpfs needs root on Linux")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def leave_free(disk, size):
    filler = disk / "filler"
    filler.unlink(missing_ok=True)
    filler.write_bytes(bytes(shutil.disk_usage(disk).free - size))


@pytest.mark.parametrize("name", ["out.gpkg", "out.gpkg|layername=a", "out.shp", "out.csv"])
def test_a_full_disk_leaves_the_last_good_result(inputs, small_disk, name):
    target, outcomes, complaints = f"{small_disk}/{name}", [], []
    run("radiocheck", **inputs["pass"], OUTPUT=target)
    for free_kb in (0, 4, 24, 60, 100, 140, 180, 260, 340, 420, 1000):
        leave_free(small_disk, 1024 * free_kb)
        try:
            run("radiocheck", **inputs["fail"], OUTPUT=target)
        except AlgorithmError as error:
            complaints.append(str(error).splitlines()[-1])
            outcomes.append("pass")
        else:
            outcomes.append("fail")
        assert not list(small_disk.glob(".*"))
        (small_disk / "filler").unlink()
        result = QgsVectorLayer(target)
        assert verdicts(result) == [outcomes[-1]] * 2
        assert run_of(result)["results"]["FAIL_COUNT"] == (2 if outcomes[-1] == "fail" else 0)
        del result
        if outcomes[-1] == "fail":
            break
    assert (outcomes[0], outcomes[-1]) == ("pass", "fail")
    assert all(f"{small_disk}/out." in complaint for complaint in complaints), complaints


@pytest.mark.parametrize("stations", ["{file}|layername=stations", "{file}"])
@pytest.mark.parametrize(
    "output", ["ogr:dbname='{file}' table=\"Stations\" (geom)", "{file}|layername=stations"]
)
def test_a_table_that_the_run_reads_is_not_replaced(project_file, stations, output):
    with pytest.raises(AlgorithmError, match="would overwrite"):
        run(
            "radiocheck",
            ROUTE=f"{project_file}|layername=route",
            STATIONS=stations.format(file=project_file),
            OUTPUT=output.format(file=project_file),
        )
    assert "verdict" not in gpd.read_file(project_file, layer="stations")


def test_a_file_of_several_layers_is_not_replaced(inputs, project_file):
    before = contents(project_file.parent)
    with pytest.raises(AlgorithmError, match=r"stations, route.*project\.gpkg\|layername=result"):
        run("radiocheck", **inputs["pass"], OUTPUT=project_file)
    assert contents(project_file.parent) == before


def test_a_layer_is_added_beside_the_inputs_and_then_replaced(inputs, project_file):
    target = f"{project_file}|layername=结 果"
    own = {name: f"{project_file}|layername={name.lower()}" for name in ("ROUTE", "STATIONS")}
    assert verdicts(run("radiocheck", **own, OUTPUT=target)["OUTPUT"]) == ["fail"]
    result = QgsVectorLayer(
        run("radiocheck", **inputs["pass"], OUTPUT=table(project_file, "结 果"))["OUTPUT"]
    )
    assert (verdicts(result), run_of(result)["results"]["PASS_COUNT"]) == (["pass", "pass"], 2)
    assert query(project_file, "select f_table_name from layer_styles") == ["结 果"]
    assert query(project_file, 'select count(*) from "rtree_结 果_geom"') == [2]
    assert query(project_file, "select type from stations") == ["ndb"]
    assert not [path for path in project_file.parent.iterdir() if "|" in path.name]


def test_only_a_geopackage_takes_a_layer_name(inputs, tmp_path):
    with pytest.raises(AlgorithmError, match="only a table in a GeoPackage"):
        run("radiocheck", **inputs["pass"], OUTPUT=f"{tmp_path}/out.shp|layername=a")


@pytest.mark.parametrize("name", ["out.gpkg", "out.gpkg|layername=a", "out.shp", "out.geojson"])
def test_a_loaded_result_shows_the_second_run(inputs, tmp_path, context, name):
    target = f"{tmp_path}/{name}"
    run("radiocheck", **inputs["pass"], OUTPUT=target)
    shown = context.project().addMapLayer(QgsVectorLayer(target))
    shown.setOpacity(0.5)
    assert verdicts(shown) == ["pass", "pass"]
    wish = QgsProcessingOutputLayerDefinition(target, context.project())
    run("radiocheck", context=context, **inputs["fail"], OUTPUT=wish)
    assert verdicts(shown) == ["fail", "fail"]
    assert json.loads(shown.customProperty("linesite/run"))["results"]["FAIL_COUNT"] == 2
    assert (shown.opacity(), context.layersToLoadOnCompletion()) == (0.5, {})


def test_a_file_that_a_script_holds_is_read_anew(inputs, tmp_path):
    target = tmp_path / "out.gpkg"
    run("radiocheck", **inputs["pass"], OUTPUT=target)
    held = QgsVectorLayer(str(target))
    assert verdicts(held) == ["pass", "pass"]
    assert run("radiocheck", **inputs["fail"], OUTPUT=target).frame()["verdict"].tolist() == ["fail", "fail"]


def test_a_layer_that_is_being_edited_is_not_replaced(inputs, tmp_path, context):
    run("radiocheck", **inputs["pass"], OUTPUT=tmp_path / "out.gpkg")
    shown = context.project().addMapLayer(QgsVectorLayer(str(tmp_path / "out.gpkg"), "Findings"))
    shown.startEditing()
    with pytest.raises(AlgorithmError, match="Findings is being edited"):
        run("radiocheck", context=context, **inputs["fail"], OUTPUT=tmp_path / "out.gpkg")


@pytest.mark.parametrize("held", ["a.gpkg", "b.dbf", "c.csv"])
def test_on_windows_one_open_file_keeps_all_as_they_were(inputs, tmp_path, monkeypatch, held):
    targets = {"OUTPUT": tmp_path / "a.gpkg", "CONNECTORS": tmp_path / "b.shp", "ZONES": tmp_path / "c.csv"}
    windows_locks.impose(monkeypatch)
    run("radiocheck", **inputs["pass"], **targets)
    before = contents(tmp_path)
    with (tmp_path / held).open(), pytest.raises(AlgorithmError, match=f"{held} is read-only or open"):
        run("radiocheck", **inputs["fail"], **targets, CONFLICTS=table(tmp_path / "d.gpkg", "d"))
    assert contents(tmp_path) == before


def test_on_windows_a_loaded_geopackage_need_not_be_closed(inputs, tmp_path, context, monkeypatch):
    windows_locks.impose(monkeypatch)
    run("radiocheck", **inputs["pass"], OUTPUT=tmp_path / "out.gpkg")
    shown = context.project().addMapLayer(QgsVectorLayer(str(tmp_path / "out.gpkg")))
    run("radiocheck", context=context, **inputs["fail"], OUTPUT=tmp_path / "out.gpkg")
    assert verdicts(shown) == ["fail", "fail"]


def test_a_table_that_cannot_be_written_takes_back_the_others(inputs, project_file, tmp_path):
    targets = {"OUTPUT": table(project_file, "findings"), "CONNECTORS": tmp_path / "lines.gpkg"}
    run("radiocheck", **inputs["pass"], **targets)
    lines = targets["CONNECTORS"].read_bytes()
    (tmp_path / "damaged.gpkg").write_text("not a GeoPackage")
    with pytest.raises(AlgorithmError, match=r"damaged\.gpkg"):
        run("radiocheck", **inputs["fail"], **targets, ZONES=table(tmp_path / "damaged.gpkg", "zones"))
    findings = QgsVectorLayer(f"{project_file}|layername=findings")
    assert (verdicts(findings), run_of(findings)["results"]["PASS_COUNT"]) == (["pass", "pass"], 2)
    assert targets["CONNECTORS"].read_bytes() == lines


def test_outputs_are_never_made_in_a_private_folder(inputs, tmp_path, monkeypatch):
    """On Windows, Python closes a folder of mode 0o700 to others, and its files stay so when moved."""
    modes, write = [], route_check.check_routes

    def watched(*arguments):
        modes.extend(path.stat().st_mode for path in tmp_path.rglob("*") if path.is_dir())
        return write(*arguments)

    monkeypatch.setattr(route_check, "check_routes", watched)
    run("radiocheck", **inputs["pass"], OUTPUT=tmp_path / "new/out.gpkg")
    (tmp_path / "usual").mkdir()
    assert {*modes, (tmp_path / "new").stat().st_mode} == {(tmp_path / "usual").stat().st_mode}
    assert modes


def test_a_killed_run_is_cleared_away_and_gives_back_what_it_held(inputs, tmp_path):
    (tmp_path / ".linesite-0a1b2c3d/old").mkdir(parents=True)
    (tmp_path / ".linesite-0a1b2c3d/old/earlier.csv").write_text("earlier work")
    run("radiocheck", **inputs["pass"], OUTPUT=tmp_path / "out.gpkg")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["earlier.csv", "out.gpkg"]


@pytest.mark.parametrize("encoding", ["GBK", "UTF-8"])
def test_a_csv_is_marked_as_utf8_for_excel(inputs, tmp_path, encoding):
    context = QgsProcessingContext()
    context.setDefaultEncoding(encoding)
    result = run("radiocheck", context=context, **inputs["pass"], OUTPUT=tmp_path / "out.csv")
    written = (tmp_path / "out.csv").read_bytes()
    assert written.startswith(codecs.BOM_UTF8 + b"station")
    assert "东−2000" in written.decode()
    assert result.frame()["station"].tolist() == ["东−0", "东−2000"]


def test_running_out_of_memory_is_said_plainly(inputs, monkeypatch):
    monkeypatch.setattr(route_check, "check_routes", lambda *_arguments: bytearray(1 << 60))
    with pytest.raises(AlgorithmError, match="ran out of memory"):
        run("radiocheck", **inputs["pass"])

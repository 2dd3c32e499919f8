"""What every algorithm gets from the bridge, shown with `radiocheck`."""

import gc
import hashlib
import json
import sys
import threading
import weakref

import pytest
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsVectorLayer,
)
from scenes import line, saved, station
from support import AlgorithmError, run

from linesite.engine.messages import set_language, stored_note
from linesite.processing_algorithms.bridge import collector


@pytest.fixture
def inputs(tmp_path):
    folder = tmp_path / "in"
    folder.mkdir()
    return saved(folder, ROUTE=[line()], STATIONS=[station("radar", 300, name="=1+1"), station("ndb", 900)])


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson"])
def test_a_file_opens_styled_and_knows_its_run(inputs, tmp_path, suffix):
    path = tmp_path / "新 文件夹" / f"结果.{suffix}"
    run("radiocheck", **inputs, OUTPUT=path)
    layer = QgsVectorLayer(str(path))
    assert layer.featureCount() == 2
    assert layer.renderer().classAttribute() == "verdict"
    assert layer.labelsEnabled()
    assert path.with_suffix(".qml").exists() == (suffix != "gpkg")
    record = json.loads(layer.customProperty("linesite/run"))
    assert record["parameters"]["E01"] == 55
    assert record["inputs"][0]["sha256"] == {
        "route.gpkg": hashlib.sha256(inputs["ROUTE"].read_bytes()).hexdigest()
    }


def test_a_geopackage_is_sound_and_takes_the_users_own_styles(inputs, tmp_path):
    from osgeo_utils.samples.validate_gpkg import check

    path = tmp_path / 'a "b" 100%.gpkg'
    run("radiocheck", **inputs, OUTPUT=path)
    assert not check(str(path), abort_at_first_error=False)
    layer = QgsVectorLayer(str(path))
    assert {c.name for c in layer.attributeTableConfig().columns() if c.hidden} >= {"fid", "note_data"}
    layer.setOpacity(0.5)
    layer.saveStyleToDatabase("mine", "", True, "")
    assert sorted(layer.listStylesInDatabase()[2]) == [path.stem, "mine"]
    assert QgsVectorLayer(str(path)).opacity() == 0.5


def test_a_table_of_many_batches_arrives_whole_and_leaves_no_thread(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[station("ndb", 600 + m) for m in range(4100)])
    threads = threading.active_count()
    result = run("radiocheck", **inputs, OUTPUT=tmp_path / "a.gpkg", CONNECTORS=tmp_path / "b.gpkg")
    for name in ("OUTPUT", "CONNECTORS"):
        assert sorted(result.frame(name).distance_m) == pytest.approx(range(600, 4700), abs=0.01)
    assert (threading.active_count(), gc.isenabled()) == (threads, True)


def test_the_collector_rests_until_the_last_pause_ends():
    collector.pause()
    with collector.paused():
        collector.resume()
        assert not gc.isenabled()
    assert gc.isenabled()


def test_several_outputs_can_share_a_geopackage(inputs, tmp_path):
    package = tmp_path / "all.gpkg"
    tables = {
        name: f"ogr:dbname='{package}' table=\"{name.lower()}\" (geom)" for name in ("OUTPUT", "CONFLICTS")
    }
    run("radiocheck", **inputs, **tables)
    layers = [QgsVectorLayer(f"{package}|layername={name}") for name in ("output", "conflicts")]
    assert [(layer.featureCount(), layer.renderer().type()) for layer in layers] == [
        (2, "categorizedSymbol"),
        (1, "categorizedSymbol"),
    ]


@pytest.mark.parametrize("destination", ["TEMPORARY_OUTPUT", "out.gpkg"])
def test_a_result_loaded_into_the_project_has_a_post_processor(inputs, tmp_path, destination):
    project, context = QgsProject(), QgsProcessingContext()
    target = destination if destination.isupper() else str(tmp_path / destination)
    result = run(
        "radiocheck", context=context, **inputs, OUTPUT=QgsProcessingOutputLayerDefinition(target, project)
    )
    assert list(context.layersToLoadOnCompletion()) == [result["OUTPUT"]]
    plain = QgsVectorLayer("Point?field=verdict:string", "", "memory")
    context.layerToLoadOnCompletionDetails(result["OUTPUT"]).postProcessor().postProcessLayer(
        plain, context, None
    )
    assert plain.renderer().classAttribute() == "verdict"


def test_only_selected_features_are_read_on_request(inputs):
    project, context = QgsProject(), QgsProcessingContext()
    context.setProject(project)
    stations = project.addMapLayer(QgsVectorLayer(str(inputs["STATIONS"])))
    stations.selectByIds([2])
    selected = QgsProcessingFeatureSourceDefinition(stations.id(), True)
    assert run("radiocheck", context=context, ROUTE=inputs["ROUTE"], STATIONS=selected).frame()[
        "type"
    ].tolist() == ["ndb"]


@pytest.mark.parametrize("trouble", ["cancelled", "bad second output", "overwrites an input"])
def test_a_failed_run_leaves_files_as_they_were(inputs, tmp_path, trouble):
    existing = tmp_path / "out.gpkg"
    existing.write_bytes(b"earlier work")
    (tmp_path / "folder.gpkg").mkdir()
    before = {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")}
    feedback = QgsProcessingFeedback()
    if trouble == "cancelled":
        feedback.progressChanged.connect(lambda percent: percent == 100 and feedback.cancel())
    second = {"bad second output": tmp_path / "folder.gpkg", "overwrites an input": inputs["ROUTE"]}.get(
        trouble
    )
    with pytest.raises(AlgorithmError) as failure:
        run("radiocheck", feedback, **inputs, OUTPUT=existing, CONNECTORS=second)
    assert "Traceback" not in str(failure.value)
    assert {path: path.is_file() and path.read_bytes() for path in tmp_path.rglob("*")} == before


def test_a_run_lets_go_of_its_context(inputs, tmp_path):
    """Left to the garbage collector, its layers could be destroyed on another thread, which crashes QGIS."""
    run("radiocheck", **inputs)  # First imports leave garbage of their own.
    gc.disable()
    try:
        context = weakref.ref(run("radiocheck", **inputs, CONFLICTS=tmp_path / "out.gpkg").context)
        assert context() is None
    finally:
        gc.enable()


def test_text_stays_text_in_a_csv(inputs, tmp_path):
    run("radiocheck", **inputs, OUTPUT=tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().splitlines()[1].startswith("'=1+1,")


def test_a_chinese_run_can_be_read_back_in_english(inputs):
    english = run("radiocheck", **inputs).frame().iloc[0]
    set_language("zh")
    result = run("radiocheck", **inputs)
    layer, chinese = result.layer(), result.frame().iloc[0]
    assert layer.attributeAlias(layer.fields().indexOf("verdict")) == "结论"
    assert layer.renderer().categories()[0].label() == "不满足"
    assert chinese.verdict == "fail"
    assert chinese.note.startswith("未给出频率")
    assert stored_note(chinese.note, chinese.note_data, "en") == english.note
    assert stored_note("edited by hand", chinese.note_data, "zh") == "edited by hand"
    assert stored_note(chinese.note, chinese.note_data[:20], "en") == chinese.note


def test_a_missing_library_is_named_with_its_remedy(inputs, monkeypatch):
    monkeypatch.setitem(sys.modules, "geopandas", None)
    with pytest.raises(AlgorithmError, match="apt install python3-geopandas"):
        run("radiocheck", **inputs)

"""The three models, from raw inputs to a folder."""

import hashlib
import math
import os
import subprocess
import time
from pathlib import Path
from zipfile import ZipFile

import geopandas as gpd
import pandas as pd
import pytest
import qgis_process
import windows_locks
from headless import CHECKOUT
from qgis.core import QgsProcessingContext, QgsProcessingFeedback, QgsProcessingModelAlgorithm, QgsRasterLayer
from scenes import layer, line, place, saved, station, tower_row
from shapely.geometry import Polygon
from support import AlgorithmError, plain, run

from linesite.engine.messages import in_language
from linesite.plugin.models.package import Package
from linesite.plugin.models.recipes import EXPORTS, RECIPES
from linesite.processing_algorithms.bridge.styling import run_of

PACKAGE = {
    "maps.pdf",
    "maps.qgz",
    "maps_data",
    "maps.dxf",
    "maps.prj",
    "maps.kmz",
    "report.docx",
    "results.xlsx",
    "results",
}


def names(folder):
    return {path.name for path in folder.iterdir()}


def report_text(folder):
    with ZipFile(folder / "report.docx") as archive:
        return archive.read("word/document.xml").decode()


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.key)
def test_each_is_a_valid_model_with_one_id_in_both_languages(recipe, qgis_application):
    listed = qgis_application.processingRegistry().createAlgorithmById(f"linesite:{recipe.key}")
    assert isinstance(listed, QgsProcessingModelAlgorithm)
    assert listed.validate() == (True, [])
    assert all(listed.parameterDefinition(word.partition("=")[0]) for word in recipe.example.split())
    with in_language("zh"):
        chinese = Package(recipe)
        labels = [
            chinese.displayName(),
            chinese.group(),
            *(p.description() for p in chinese.parameterDefinitions()),
        ]
    assert chinese.name() == recipe.key
    assert [label for label in labels if label.isascii()] == []


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.key)
def test_each_saved_copy_has_the_parameters_of_its_model(recipe):
    copy = QgsProcessingModelAlgorithm()
    assert copy.fromFile(str(CHECKOUT / f"plugin/models/{recipe.key}.model3"))
    listed, kept = ({p.name() for p in model.parameterDefinitions()} for model in (Package(recipe), copy))
    assert kept == listed, "run tools/models.py"


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.key)
def test_stages_share_a_parameter_only_if_they_mean_the_same_by_it(recipe, qgis_application):
    meanings = {}
    for stage in (*recipe.stages, *EXPORTS):
        algorithm = qgis_application.processingRegistry().algorithmById(f"linesite:{stage.algorithm}")
        assert all(map(algorithm.parameterDefinition, (*stage.files, *stage.fed, *stage.renamed)))
        for p in algorithm.parameterDefinitions():
            if not p.isDestination() and p.name() not in stage.fed:
                meaning = (p.type(), p.defaultValue(), p.options() if p.type() == "enum" else None)
                assert meanings.setdefault(stage.renamed.get(p.name(), p.name()), meaning) == meaning, (
                    p.name()
                )


def test_a_drawing_and_a_gbk_schedule_reach_the_sheets(tmp_path):
    layer([line(3000)]).to_crs(4547)[["geometry"]].to_file(tmp_path / "route.dxf", driver="DXF")
    towers = layer(tower_row(60, 500, 3000))
    schedule = {"塔号": towers["name"], "全高(m)": 60, "甲": towers.geometry.x, "乙": towers.geometry.y}
    (tmp_path / "towers.csv").write_text("杆塔明细表\n" + pd.DataFrame(schedule).to_csv(index=False), "gbk")
    folder = tmp_path / "it's a package"
    inputs = {"ROUTE": tmp_path / "route.dxf", "ROUTE_CRS": "EPSG:4547", "VOLTAGE": 800}
    inputs |= {"TOWERS": tmp_path / "towers.csv", "TOWERS_COLUMNS": "lon=甲; lat=乙"}
    result = run("radiopackage", **inputs, **saved(tmp_path, STATIONS=[station("ndb", 300)]), OUTPUT=folder)
    assert (result["OUTPUT"], names(folder)) == (str(folder), PACKAGE)
    assert "No sheet shows" not in result.log
    assert "不满足要求" in report_text(folder)  # The detour passes, but the route as it stands does not.
    assert list(gpd.read_file(folder / "results/revised-findings.gpkg")["verdict"]) == ["pass"]


@pytest.mark.parametrize(
    ("left_m", "headline"), [(3000, "compliance is not shown"), (90_000, "No station is near the route")]
)
def test_a_radio_package_needs_no_towers_and_no_findings(tmp_path, left_m, headline):
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[station("sw_df", left_m)])
    folder = Path(run("radiopackage", **inputs, LANGUAGE=1)["OUTPUT"])
    assert names(folder) == PACKAGE
    assert headline in report_text(folder)


def test_grounding_evaluates_only_the_readings_that_are_given(tmp_path):
    grid = saved(tmp_path, GRID=[station("", 0, diagonal_m=200)])
    (tmp_path / "soil.csv").write_text("a_m,r_ohm\n2,8\n5,3.2\n10,1.6\n20,0.8\n")
    folder = tmp_path / "package"
    run("groundpackage", **grid, SOIL=tmp_path / "soil.csv", LANGUAGE=1, OUTPUT=folder)
    assert names(folder) > PACKAGE
    assert names(folder / "results") == {
        f"{n}.gpkg" for n in ("electrodes", "layouts", "leads", "soil", "soil-summary", "soil-model")
    }
    assert "Ground impedance" in report_text(folder)  # As a test that was not made.


def test_the_measured_split_factor_corrects_the_impedance(tmp_path):
    """Earth wires take 4 A of 10, so the grid carries 6 A. 3 V / 6 A is 0.5 Ω, before eq. 3."""
    grid = saved(tmp_path, GRID=[station("", 0, name="East", diagonal_m=100)])
    (tmp_path / "split.csv").write_text("site,current_ma,angle_deg\nEast,2500,180\nEast,1500,180\n")
    (tmp_path / "z.csv").write_text(
        "site,method,diagonal_m,d_cg_m,d_pg_m,theta_deg,u_v,i_a\nEast,angle,100,500,500,60,3,10\n"
    )
    tables = {"SPLIT": tmp_path / "split.csv", "IMPEDANCE": tmp_path / "z.csv"}
    run("groundpackage", **grid, **tables, TEST_CURRENT=10, LIMIT=0.45, OUTPUT=tmp_path / "package")
    (row,) = gpd.read_file(tmp_path / "package/results/impedance.gpkg", layer="impedance").to_dict("records")
    assert (row["corrected_ohm"], row["verdict"]) == (pytest.approx(0.5 / (1 - 50 / 500), rel=1e-3), "fail")


def test_the_soundings_give_the_soil_of_the_grid_model(tmp_path):
    """Wenner readings of a uniform 100 Ω·m, and Sverak's formula for a 40 m grid of 10 m meshes."""
    rows = "".join(f"{a},{100 / (2 * math.pi * a)}\n" for a in (2, 5, 10, 20, 40, 80))
    (tmp_path / "soil.csv").write_text("a_m,r_ohm\n" + rows)
    yard = Polygon([place(0, 0), place(40, 0), place(40, 40), place(0, 40)])
    inputs = saved(tmp_path, GRID=[{"name": "Yard", "geometry": yard}]) | {"SOIL": tmp_path / "soil.csv"}
    folder = run("groundpackage", **inputs, GRID_CURRENT=2000, MESH=10, DEPTH=0.5)["OUTPUT"]
    model = gpd.read_file(f"{folder}/results/model.gpkg", layer="model")
    sverak = 100 * (1 / 400 + (1 + 1 / (1 + 0.5 * (20 / 1600) ** 0.5)) / (20 * 1600) ** 0.5)
    assert model["resistance_ohm"][0] == pytest.approx(sverak, rel=0.12)


def test_a_survey_without_coordinates_still_gets_its_report(tmp_path):
    (tmp_path / "readings.csv").write_text("point,e_kv_m\nGate,1.2\nYard,4.6\n")
    result = run("emfpackage", READINGS=tmp_path / "readings.csv", LANGUAGE=1)
    assert names(Path(result["OUTPUT"])) == {"report.docx", "results.xlsx", "results"}
    assert result.log.count("The package goes on without this step") == 2


def survey(folder):
    rows = "".join(f"L,{offset},{5 - abs(offset) / 5}\n" for offset in range(-20, 21, 4))
    (folder / "readings.csv").write_text("span,offset_m,e_kv_m\n" + rows)
    return {"READINGS": folder / "readings.csv", **saved(folder, SPANS=[line(200)]), "EDGE_OFFSET": 12}


def test_a_saved_model_runs_and_its_heat_map_leads_back_to_the_readings(tmp_path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(CHECKOUT / "plugin/models/emfpackage.model3"))
    parameters = {
        name: plain(value) for name, value in (survey(tmp_path) | {"OUTPUT": tmp_path / "a"}).items()
    }
    feedback = QgsProcessingFeedback()
    assert model.run(parameters, QgsProcessingContext(), feedback)[1], feedback.textLog()
    assert gpd.read_file(tmp_path / "a/results/survey.gpkg")["e_kv_m"].max() == 5

    record = run_of(QgsRasterLayer(str(tmp_path / "a/results/heat-map.tif")))
    assert hashlib.sha256((tmp_path / "readings.csv").read_bytes()).hexdigest() in str(record)


def test_a_bad_input_stops_the_model_with_its_own_message(tmp_path):
    inputs = survey(tmp_path)
    inputs["READINGS"].write_text("span,offset_m,E\nL,0,5\n")
    with pytest.raises(AlgorithmError, match="unit") as refusal:
        run("emfpackage", **inputs, OUTPUT=tmp_path / "package")
    assert "Traceback" not in str(refusal.value)
    assert not (tmp_path / "package").exists()


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def conflict(tmp_path_factory):
    return saved(tmp_path_factory.mktemp("in"), ROUTE=[line(3000)], STATIONS=[station("ndb", 300)])


@pytest.fixture
def earlier(tmp_path):
    """What an earlier package left, and a file of the user's own."""
    for name in ("report.docx", "results/detours.gpkg", "maps_data/old.gpkg", "results/my notes.txt"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text("earlier")
    return tmp_path


def when_checked(act):
    """A feedback that acts once, when the first stage has written its results."""
    feedback, acts = QgsProcessingFeedback(), [act]
    feedback.progressChanged.connect(lambda percent: percent > 34 and acts and acts.pop()(feedback))
    return feedback


def test_a_package_replaces_an_earlier_one_whole_even_on_windows(conflict, earlier, monkeypatch):
    windows_locks.impose(monkeypatch)
    with pytest.raises(AlgorithmError, match=r"\[STRICT\]: 1 rows fail"):
        run("radiopackage", **conflict, DETOURS=False, STRICT=True, OUTPUT=earlier)
    assert names(earlier) == PACKAGE
    assert [path.name for path, data in contents(earlier).items() if data == b"earlier"] == ["my notes.txt"]


def test_a_cancelled_package_leaves_the_earlier_one(conflict, earlier):
    before = contents(earlier)
    with pytest.raises(AlgorithmError, match="Nothing was written"):
        run("radiopackage", when_checked(QgsProcessingFeedback.cancel), **conflict, OUTPUT=earlier)
    assert contents(earlier) == before


def test_a_second_run_into_the_folder_is_refused_while_the_first_lasts(conflict, tmp_path):
    refusals = []

    def run_again(feedback):
        with pytest.raises(AlgorithmError) as refusal:
            run("radiopackage", **conflict, OUTPUT=tmp_path / "package")
        refusals.append(str(refusal.value))
        feedback.cancel()

    with pytest.raises(AlgorithmError, match="Cancelled"):
        run("radiopackage", when_checked(run_again), **conflict, OUTPUT=tmp_path / "package")
    assert "Another run is writing" in refusals[0]
    assert names(tmp_path) == set()


def test_a_killed_package_leaves_no_folder_and_does_not_block_the_next(conflict, tmp_path):
    arguments = [f"{name}={value}" for name, value in (conflict | {"OUTPUT": tmp_path / "package"}).items()]
    with subprocess.Popen(
        [qgis_process.command(), "run", "linesite:radiopackage", "--", *arguments]
    ) as first:
        while first.poll() is None and not list(tmp_path.glob(".*/new/package/results/findings.gpkg")):
            time.sleep(0.05)
        first.kill()
    assert [name[0] for name in names(tmp_path)] == [".", "."]
    run("radiopackage", **conflict, DETOURS=False, OUTPUT=tmp_path / "package")
    assert (names(tmp_path), names(tmp_path / "package")) == ({"package"}, PACKAGE)


def test_a_filled_in_field_sheet_is_not_replaced_by_a_blank_one(tmp_path):
    grid = saved(tmp_path, GRID=[station("", 0, diagonal_m=200)])
    (tmp_path / "field-sheet.xlsx").write_text("readings")
    with pytest.raises(AlgorithmError, match="would overwrite"):
        run("groundpackage", **grid, IMPEDANCE=tmp_path / "field-sheet.xlsx", OUTPUT=tmp_path)
    (tmp_path / "results.xlsx").touch()
    os.utime(tmp_path / "results.xlsx", (0, time.time() - 3600))
    with pytest.raises(AlgorithmError, match="may hold readings"):
        run("groundpackage", **grid, OUTPUT=tmp_path)

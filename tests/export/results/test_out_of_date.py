"""No document prints a pass over an input or a result that has changed, or hides what was left out."""

import sqlite3
from contextlib import closing

import geopandas as gpd
import openpyxl
import pytest
from paper import Paper, squeezed
from qgis.core import (
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from scenes import layer, line, place, saved, station
from support import run
from window import in_window
from written import Written

CLEAR = "No pass stands"
STATIONS = [station("ndb", 900, name="Near"), station("ndb", -1500, 3000, name="Far")]


def checked(folder, stations=STATIONS, output="findings.gpkg"):
    """The inputs lie apart from the results, where no export can find them by itself."""
    (folder / "inputs").mkdir()
    inputs = saved(folder / "inputs", ROUTE=[line()], STATIONS=stations)
    run("radiocheck", **inputs, OUTPUT=folder / output)
    return folder / output, inputs["ROUTE"]


def documents(folder, layers, **more):
    """The conclusion, the first sheet, and the workbook's verdicts."""
    report = Written(folder, layers, **more)
    run("exportmaps", LAYERS=layers, LANGUAGE=1, OUTPUT=folder / "maps.pdf", **more)
    verdicts = [row["verdict"].value for row in report.sheet("Radio check")]
    return squeezed(report.conclusion), Paper(folder / "maps.pdf").pages[1], verdicts


def assert_withdrawn(folder, layers, why, **more):
    conclusion, sheet, verdicts = documents(folder, layers, **more)
    assert squeezed(why) in conclusion
    assert squeezed(why).replace("“", '"').replace("”", '"') in sheet
    for page in (conclusion, sheet):
        assert squeezed(CLEAR) in page
    assert "Pass" not in verdicts
    assert "Pass" not in sheet


def in_project(*files):
    context, project = QgsProcessingContext(), QgsProject()
    layers = [project.addMapLayer(QgsVectorLayer(str(file), file.stem)) for file in files]
    context.setProject(project)
    return context, project, layers


def test_a_route_that_was_moved_since(tmp_path):
    findings, route = checked(tmp_path)
    layer([line(left_m=800)]).to_file(route)
    assert_withdrawn(tmp_path, [findings, route], "route.gpkg has changed since")


def test_another_route_than_the_one_checked(tmp_path):
    findings, route = checked(tmp_path)
    route.rename(tmp_path / route.name)
    layer([line(left_m=800)]).to_file(other := tmp_path / "final.gpkg")
    conclusion = Written(tmp_path, [findings, other]).conclusion
    assert "final.gpkg is not what was checked" in conclusion
    assert CLEAR in conclusion


def test_another_layer_of_the_same_file_was_edited(tmp_path):
    data, findings = tmp_path / "data.gpkg", tmp_path / "findings.gpkg"
    layer([line()]).to_file(data, layer="route")
    layer(STATIONS).to_file(data, layer="stations")
    route = f"{data}|layername=route"
    run("radiocheck", ROUTE=route, STATIONS=f"{data}|layername=stations", OUTPUT=findings)
    assert CLEAR not in Written(tmp_path, [findings, route]).conclusion
    layer([*STATIONS, station("ndb", 50)]).to_file(data, layer="stations")
    assert "data.gpkg has changed since" in Written(tmp_path, [findings, route]).conclusion


def test_a_filter_at_the_check_is_no_change_of_the_file_beside_the_results(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[*STATIONS, station("ndb", 50, name="Closed")])
    inputs["STATIONS"] = f"{inputs['STATIONS']}|layername=stations|subset=name <> 'Closed'"
    run("radiocheck", **inputs, OUTPUT=tmp_path / "findings.gpkg")
    conclusion = Written(tmp_path, [tmp_path / "findings.gpkg"]).conclusion
    assert "left out 1 of 3" in conclusion
    assert CLEAR not in conclusion


def test_a_copy_of_the_passes_alone_is_not_taken_on_trust(tmp_path):
    findings, _route = checked(tmp_path, [station("ndb", 100), STATIONS[1]])
    gpd.read_file(findings, layer="findings").query("verdict == 'pass'").to_file(tmp_path / "copy.gpkg")
    conclusion, sheet, _verdicts = documents(tmp_path, [tmp_path / "copy.gpkg"])
    assert all(
        squeezed("whether it is complete and up to date is not known") in page for page in (conclusion, sheet)
    )


def test_unsaved_edits_to_a_route_that_was_not_even_given(tmp_path):
    findings, route = checked(tmp_path)
    context, project, [loaded] = in_project(route)
    loaded.startEditing()
    loaded.changeGeometry(1, QgsGeometry.fromWkt(line(left_m=800)["geometry"].wkt))
    assert_withdrawn(tmp_path, [findings], "route.gpkg has changed since", context=context)
    loaded.rollBack()
    assert CLEAR not in Written(tmp_path, [findings], context=context).conclusion
    project.clear()


def test_readings_beside_the_results_that_were_edited_since(tmp_path):
    readings, result = tmp_path / "bonds.csv", tmp_path / "bonds.gpkg"
    readings.write_text("name,r_mohm\nGantry,12\n")
    run("groundcontinuity", READINGS=readings, OUTPUT=result)
    assert CLEAR not in Written(tmp_path, [result]).conclusion
    readings.write_text("name,r_mohm\nGantry,1200\n")
    assert "bonds.csv has changed since" in Written(tmp_path, [result]).conclusion


@pytest.mark.parametrize(
    "edit",
    [
        "UPDATE findings SET distance_m = 5000 WHERE station = 'Near'",
        "UPDATE findings SET station = 'Another' WHERE station = 'Near'",
        "UPDATE findings SET verdict = CASE verdict WHEN 'fail' THEN 'pass' ELSE 'fail' END",
        "DELETE FROM findings WHERE verdict = 'fail'",
    ],
)
def test_an_edited_result(tmp_path, edit):
    findings, _route = checked(tmp_path, [station("ndb", 100, name="Near"), STATIONS[1]])
    with closing(sqlite3.connect(findings)) as database, database:
        for function in ("ST_IsEmpty", "ST_MinX", "ST_MaxX", "ST_MinY", "ST_MaxY"):
            database.create_function(function, 1, lambda _shape: 0)
        database.execute(edit)
    report = Written(tmp_path, [findings])
    assert "findings.gpkg is no longer what its run wrote" in report.conclusion
    assert "Pass" not in [row["verdict"].value for row in report.sheet("Radio check")]


def test_a_planned_route_keeps_its_passes_until_it_is_dragged(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line(half_m=4000)], STATIONS=[station("ndb", 100)])
    results = {name: tmp_path / f"planned-{name}.gpkg" for name in ("FINDINGS", "OUTPUT", "COMPARISON")}
    run("routeplan", **inputs, **results)
    report = Written(tmp_path, list(results.values()))
    assert "The requirements are met" in report.conclusion
    assert "no part in the check" not in report.conclusion
    context, project, [_findings, route, _comparison] = in_project(*results.values())
    route.dataProvider().changeGeometryValues({1: QgsGeometry.fromWkt(line(half_m=4000)["geometry"].wkt)})
    conclusion = Written(tmp_path, list(project.mapLayers()), context=context).conclusion
    assert "planned-OUTPUT.gpkg is no longer what its run wrote" in conclusion
    assert CLEAR in conclusion
    project.clear()


def test_a_filter_on_the_findings_is_named(tmp_path):
    findings, _route = checked(tmp_path, [station("ndb", 100), STATIONS[1]])
    context, project, [loaded] = in_project(findings)
    loaded.setSubsetString("margin_m > 0")
    assert_withdrawn(tmp_path, [loaded.id()], "“margin_m > 0”, left out 1 of 2", context=context)
    project.clear()


@pytest.mark.parametrize("output", ["f.gpkg", "f.shp", "f.geojson"])
def test_a_new_style_a_copy_or_another_format_is_no_change(tmp_path, output):
    findings, route = checked(tmp_path, [station("ndb", 900, name="=甲台 " * 90), STATIONS[1]], output)
    QgsVectorLayer(str(route)).saveStyleToDatabase("mine", "", True, "")
    gpd.read_file(route, layer="route").to_file(copy := tmp_path / "copy.gpkg")
    for given in (route, copy):
        report = Written(tmp_path, [findings, given])
        assert [row["verdict"].value for row in report.sheet("Radio check")] == ["Pass", "Pass"]


def test_a_selection_is_counted_on_both_documents(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=[*STATIONS, station("ndb", 50, name="Close")])
    context, project, [stations] = in_project(inputs["STATIONS"])
    stations.selectByIds([1, 2])
    inputs["STATIONS"] = QgsProcessingFeatureSourceDefinition(stations.id(), True)
    run("radiocheck", context=context, **inputs, OUTPUT=tmp_path / "findings.gpkg")
    project.clear()
    conclusion, sheet, verdicts = documents(tmp_path, [tmp_path / "findings.gpkg"])
    assert verdicts == ["Pass", "Pass"]
    assert squeezed("left out on purpose, 1 in all") in conclusion
    assert all(squeezed("a selection left out 1 of 3") in page for page in (conclusion, sheet))


def test_a_hidden_sheet_is_named_on_both_documents(tmp_path):
    book = openpyxl.Workbook()
    for sheet, left_m in ((book.active, 900), (book.create_sheet("Last year"), 100)):
        sheet.append(["name", "type", "lon", "lat"])
        sheet.append([f"At {left_m}", "ndb", *place(0, left_m)])
    book["Last year"].sheet_state = "hidden"
    book.save(stations := tmp_path / "stations.xlsx")
    run("radiocheck", **saved(tmp_path, ROUTE=[line()]), STATIONS=stations, OUTPUT=tmp_path / "findings.gpkg")
    conclusion, sheet, _verdicts = documents(tmp_path, [tmp_path / "findings.gpkg"])
    assert all("Lastyear" in page for page in (conclusion, sheet))
    assert squeezed("left out on purpose") in conclusion


@in_window(timeout=150)
def test_select_all_in_the_dialog(desktop, tmp_path):
    from qgis.core import QgsApplication
    from qgis.gui import QgsProcessingMultipleInputPanelWidget

    for file in checked(tmp_path):
        desktop.project.addMapLayer(QgsVectorLayer(str(file), file.stem))
    algorithm = QgsApplication.processingRegistry().algorithmById("linesite:exportmaps")
    panel = QgsProcessingMultipleInputPanelWidget(algorithm.parameterDefinition("LAYERS"), [], [])
    panel.setProject(desktop.project)
    next(button for button in panel.buttonBox().buttons() if button.text() == "Select All").click()
    assert len(panel.selectedOptions()) == 3
    dialog = desktop.algorithm_dialog(
        "exportmaps", LAYERS=panel.selectedOptions(), OUTPUT=str(tmp_path / "maps.pdf")
    )
    dialog.runButton().click()
    desktop.wait_until((tmp_path / "maps.pdf").exists)
    Paper(tmp_path / "maps.pdf").says(1, "Near", "Far")

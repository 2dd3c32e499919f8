"""The panel in a real window: it finds its layers, follows their edits, and equals a fresh check."""

import random
import sqlite3
from contextlib import closing

import openpyxl
import pytest
from osgeo import ogr
from panels import Panel, at, features_of
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingOutputLayerDefinition,
)
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from window import in_window

from linesite.plugin.panel.session import State

NEAR = "<b>Near</b>"


@in_window
def test_it_picks_layers_by_their_columns_and_lists_the_worst_first(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    chosen = {role: box.currentData() for role, box in panel.view.inputs.items()}
    assert chosen == {role: panel.layers[role.lower()].id() for role in ("ROUTE", "STATIONS", "TOWERS")}
    assert [row[:3] for row in panel.table()] == [
        ["Fail", NEAR, "400"],
        ["Pass", "Finder", "8000"],
        ["Pass", "Relay", "3000"],
    ]
    assert panel.view.summary.text() == "Fail 1 · Pass 2 · 20.00\N{NO-BREAK SPACE}km"
    panel.assert_equals_a_fresh_check()

    panel.pick(NEAR)
    assert desktop.canvas.center().distance(*at(0, 400)) < 1
    assert desktop.canvas.extent().height() < 10_000
    assert all(text in panel.view.details.toPlainText() for text in (NEAR, panel.row(NEAR)["formula"]))


@in_window
def test_an_edit_updates_the_same_layers_and_leaves_the_tool_alone(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    route, group = panel.layers["route"], desktop.project.layerTreeRoot().children()[0]
    desktop.iface.setActiveLayer(route)
    route.startEditing()
    desktop.iface.actionVertexToolActiveLayer().trigger()
    tool, ids = desktop.canvas.mapTool(), set(desktop.project.mapLayers())
    panel.pick(NEAR)

    route.beginEditCommand("Move")
    route.moveVertex(*at(0, -3000), 1, 2)
    route.endEditCommand()
    assert "out of date" in group.name()
    assert "Out of date" in panel.view.summary.text()
    assert panel.ready().row(NEAR)["verdict"] == "pass"
    assert panel.view.table.row()["station"] == NEAR
    assert "assumed" in panel.row("Finder")["note"]
    assert group.name() == "Route check"
    panel.assert_equals_a_fresh_check()

    route.undoStack().undo()
    assert panel.ready().row(NEAR)["verdict"] == "fail"
    route.undoStack().redo()
    assert panel.ready().row(NEAR)["verdict"] == "pass"
    assert (desktop.iface.activeLayer(), desktop.canvas.mapTool()) == (route, tool)
    route.rollBack()
    assert panel.ready().row(NEAR)["verdict"] == "fail"
    assert set(desktop.project.mapLayers()) == ids


@in_window
def test_a_drag_is_previewed_before_it_is_an_edit(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    panel.click(panel.view.drag)
    panel.ready()
    before, overlay = panel.corners(), panel.view.overlay
    panel.drag(at(0, 0), at(0, -1000), at(0, -3000), release=False)
    desktop.wait_until(lambda: any(f"{NEAR}\nPass · margin +" in tag.label.text() for tag in overlay.tags))
    assert panel.view.summary.text().startswith("Preview: Pass 3 · 21.")
    assert overlay.legs.numberOfVertices() == 4
    assert (panel.corners(), panel.row(NEAR)["verdict"]) == (before, "fail")

    QTest.keyClick(desktop.canvas, Qt.Key.Key_Escape)
    desktop.mouse_on_map("Release", *at(0, -3000))
    panel.drag(at(5000, 0), at(5000, 0))  # A click moves nothing.
    assert (panel.corners(), overlay.tags) == (before, [])

    pixel_m = desktop.canvas.mapUnitsPerPixel()
    panel.drag(at(0, 0), at(0, -3000))
    assert panel.corners()[2] == pytest.approx(at(0, -3000), abs=pixel_m)
    assert panel.ready().row(NEAR)["verdict"] == "pass"
    panel.drag(at(-7500, 0), at(-7500, 2000))
    assert panel.corners()[1] == pytest.approx(at(-7500, 2000), abs=pixel_m)
    assert (len(panel.corners()), panel.layers["route"].undoStack().count()) == (6, 2)


@in_window
def test_a_drag_snaps_as_the_project_says(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    panel.click(panel.view.drag)
    config = desktop.project.snappingConfig()
    config.setEnabled(True)
    config.setMode(type(config.mode()).AllLayers)
    desktop.project.setSnappingConfig(config)
    desktop.canvas.snappingUtils().locatorForLayer(panel.layers["roads"]).init()
    off_m = 3 * desktop.canvas.mapUnitsPerPixel()
    panel.drag(at(10_000, 0), at(9500, -2000), at(9000 + off_m, -2900))
    assert panel.corners()[-1] == pytest.approx(at(9000, -2900), abs=1e-6)


@in_window
def test_what_another_program_saved_is_read_with_the_next_edit(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    stations = panel.layers["stations"]
    stations.startEditing()
    stations.changeAttributeValue(2, stations.fields().indexOf("name"), "DF")
    assert panel.ready().row("Relay")["verdict"] == "pass"
    update = (
        "update stations set type = 'sw_df', geom = (select geom from stations where fid = 1) where fid = 3"
    )
    ogr.Open(str(tmp_path / "stations.gpkg"), update=1).ExecuteSQL(update)
    stations.changeAttributeValue(2, stations.fields().indexOf("name"), "Finder")
    assert panel.ready().row("Relay")["verdict"] == "fail"


@in_window
def test_it_goes_on_while_another_program_edits_the_route(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    panel.click(panel.view.drag)
    panel.ready()
    desktop.canvas.waitWhileRendering()
    with closing(sqlite3.connect(tmp_path / "route.gpkg")) as other_program:
        other_program.execute("PRAGMA journal_mode = WAL")
        panel.session.check_again()
        assert panel.ready().row(NEAR)["verdict"] == "fail"
        panel.drag(at(0, 0), at(0, -3000))
        assert panel.ready().row(NEAR)["verdict"] == "pass"


@in_window
def test_a_filter_a_crs_and_a_saved_edit_are_all_followed(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    stations = panel.layers["stations"]
    stations.setSubsetString("type != 'sw_receiver'")
    assert [row[1] for row in panel.ready().table()] == ["Finder", "Relay"]
    stations.startEditing()
    stations.changeGeometry(3, QgsGeometry.fromPointXY(QgsPointXY(*at(-7000, 20))))
    panel.ready()
    stations.commitChanges()
    assert panel.ready().table()[0][:3] == ["Fail", "Relay", "20"]
    stations.setCrs(QgsCoordinateReferenceSystem("EPSG:4548"))  # The next zone, 3° further east.
    assert "Relay" not in [row[1] for row in panel.ready().table()]


def edit_at_random(panel, choose):
    route, stations, towers = (panel.layers[name] for name in ("route", "stations", "towers"))
    layer = choose.choice([route] * 4 + [stations, towers])
    anywhere = at(choose.uniform(-11_000, 11_000), choose.uniform(-2800, 2800))
    kind = choose.random()
    layer.startEditing()
    if kind < 0.15:
        layer.undoStack().undo()
    elif kind < 0.2:
        layer.undoStack().redo()
    elif kind < 0.23:
        layer.rollBack()
    elif kind < 0.26:
        layer.commitChanges()
    elif layer is route:
        corner = choose.choice(panel.corners())
        panel.drag(corner, (corner[0] + choose.uniform(-900, 900), anywhere[1]))
    else:
        feature = choose.choice(features_of(layer))
        shape = QgsGeometry.fromPointXY(QgsPointXY(*anywhere))
        if kind < 0.5:
            layer.changeGeometry(feature.id(), shape)
        elif kind < 0.7:
            name, value = (
                ("type", "sw_df") if layer is stations else ("height_m", choose.choice([30, 80, None]))
            )
            layer.changeAttributeValue(feature.id(), layer.fields().indexOf(name), value)
        elif kind < 0.9 or layer.featureCount() < 3:
            feature["fid"], feature["name"] = None, f"New {choose.random():.5f}"
            feature.setGeometry(shape)
            layer.addFeature(feature)
        else:
            layer.deleteFeature(feature.id())


@in_window(timeout=900)
def test_after_any_edits_it_equals_a_fresh_check(desktop, tmp_path):
    """200 edits, in bursts, so that some come while the last are being checked."""
    panel, choose = Panel.with_scene(desktop, tmp_path), random.Random(14)
    panel.click(panel.view.drag)
    verdicts = set()
    for _burst in range(25):
        for _edit in range(8):
            edit_at_random(panel, choose)
            desktop.settle(choose.choice([0, 0.005, 0.05]))
        panel.ready().assert_equals_a_fresh_check()
        verdicts |= {row[0] for row in panel.table()}
    assert verdicts >= {"Fail", "Pass", "Pass by calculation"}
    assert desktop.canvas.mapTool() is panel.view.tool


@in_window
def test_a_spreadsheet_is_read_again_when_it_is_saved(desktop, tmp_path):
    def save(*rows):
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        book.save(tmp_path / "saving.xlsx")
        (tmp_path / "saving.xlsx").replace(tmp_path / "台站.xlsx")

    panel, header = Panel.with_scene(desktop, tmp_path), ["台名", "类型", "级别", "经度", "纬度"]
    save(header, ["甲", "短波收信台", "一级", 114.0, 30.75])
    panel.session.choose({"STATIONS": str(tmp_path / "台站.xlsx")})
    assert [row[:2] for row in panel.ready().table()] == [["Pass", "甲"]]
    assert panel.view.inputs["STATIONS"].currentText() == "台站.xlsx"

    save(["台名", "经度", "纬度"], ["甲", 114.0, 30.75])
    desktop.wait_until(lambda: panel.session.state is State.WAITING)
    assert "台站.xlsx" in panel.view.details.toPlainText()
    assert (panel.table(), panel.session.results.layers()) == ([], {})

    save(header, ["甲", "短波收信台", "一级", 114.0, 30.722])
    desktop.wait_until(lambda: [row[:2] for row in panel.table()] == [["Fail", "甲"]])
    panel.ready().assert_equals_a_fresh_check()


@in_window
def test_a_route_is_opened_from_a_table_of_angle_points(desktop, tmp_path):
    def import_it():
        for dialog in desktop.dialogs():
            if dialog.results():
                dialog.close()
            elif dialog.runButton().isEnabled():
                dialog.setParameters({"INPUT": str(table), "KIND": 2, "OUTPUT": loaded})
                dialog.runButton().click()

    table = tmp_path / "angles.csv"
    table.write_text("line,voltage_kv,name,lon,lat\nWest,500,J1,113.9,30.7\nWest,500,J2,114.1,30.7\n")
    loaded = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", desktop.project)
    panel = Panel.with_scene(desktop, tmp_path)
    timer, box = QTimer(interval=100, timeout=import_it), panel.view.inputs["ROUTE"]
    timer.start()
    box.activated.emit(box.count() - 1)
    timer.stop()
    assert panel.ready().row(NEAR)["line"] == "West"


@in_window
def test_a_layer_that_cannot_be_read_or_edited_is_named(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    panel.layers["route"].setReadOnly(True)
    panel.click(panel.view.drag)
    panel.drag(at(0, 0), at(0, -3000))
    assert desktop.messages()[0].startswith("layer 0 cannot be edited")

    panel.layers["stations"].setDataSource(str(tmp_path / "moved.gpkg"), "stations", "ogr")
    assert panel.settled() is State.WAITING, panel.view.summary.text()
    assert "STATIONS" in panel.view.details.toPlainText()

"""The panel through a removed layer, a closed project and a reload; the example and the menu."""

import re
import threading
from importlib import import_module

import pytest
from panels import Panel, at
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.PyQt.QtGui import QTextDocument
from qgis.PyQt.QtWidgets import QAction, QDockWidget, QTextBrowser
from window import Window, in_window

from linesite.plugin.panel.session import State


def trigger(desktop, name):
    desktop.window.findChild(QAction, f"linesite_{name}_action").trigger()


@in_window
def test_a_layer_may_be_removed_in_the_middle_of_a_drag(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    desktop.project.removeMapLayer(panel.layers["towers"])
    assert panel.ready().row("Finder")["verdict"] == "unchecked"

    panel.click(panel.view.drag)
    panel.drag(at(0, 0), at(0, -3000), release=False)
    desktop.project.removeMapLayer(panel.layers["route"])
    desktop.mouse_on_map("Move", *at(0, -2000))
    desktop.mouse_on_map("Release", *at(0, -2000))
    assert panel.settled() is State.WAITING  # The road is not taken for the route.
    assert (panel.table(), panel.session.results.layers()) == ([], {})

    desktop.project.addMapLayer(QgsVectorLayer(str(tmp_path / "route.gpkg"), "again"))
    desktop.wait_until(panel.table)
    desktop.project.removeMapLayer(panel.session.results.layers()["radio_zones"])
    panel.layers["stations"].setSubsetString("name <> 'Relay'")
    panel.ready().assert_equals_a_fresh_check()
    assert "left out 1 of 3" in panel.view.details.toPlainText()


@in_window
def test_its_choices_come_back_with_the_project(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    panel.session.choose({"TOWERS": "", "TOWER_HEIGHT": 40, "SPAN": 400})
    table = panel.ready().table()
    desktop.project.write(str(tmp_path / "line.qgz"))
    panel.session.check_again()
    desktop.settle(0)
    desktop.iface.newProject(False)  # While it checks.
    assert panel.settled() is State.WAITING
    assert (desktop.project.mapLayers(), desktop.project.isDirty()) == ({}, False)

    desktop.iface.addProject(str(tmp_path / "line.qgz"))
    assert panel.ready().table() == table
    assert panel.view.inputs["TOWERS"].currentText() == "None"
    assert (len(desktop.project.mapLayers()), desktop.project.isDirty()) == (8, False)
    panel.assert_equals_a_fresh_check()

    panel.dock.close()
    assert (len(desktop.project.mapLayers()), desktop.project.layerTreeRoot().findGroups()) == (4, [])


@in_window
def test_a_project_that_was_saved_with_it_open_opens_it(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    table = panel.table()
    desktop.project.write(str(tmp_path / "line.qgz"))
    desktop.reset()
    desktop.iface.addProject(str(tmp_path / "line.qgz"))
    desktop.settle()
    assert panel.ready().table() == table


@in_window
def test_a_cancelled_check_stays_visibly_stale(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    panel.session.check_again()
    panel.view.cancel.click()
    layers = panel.session.results.layers().values()
    desktop.wait_until(lambda: all(layer.opacity() < 1 for layer in layers))
    assert "cancelled" in panel.view.summary.text()
    assert not panel.view.package.isEnabled()
    desktop.mouse("Click", panel.view.again)
    panel.ready().assert_equals_a_fresh_check()
    assert [layer.opacity() for layer in layers] == [1] * 4


@in_window
def test_the_plugin_may_be_reloaded_in_the_middle_of_a_drag(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    table = panel.table()
    for _reload in range(2):
        panel.click(panel.view.drag)
        panel.drag(at(0, 0), at(0, -3000), release=False)
        desktop.untick_plugin()
        assert desktop.window.findChild(QDockWidget, "linesite_route_panel") is None
        assert desktop.window.findChild(QAction, "linesite_help_action") is None
        assert "linesite-panel" not in [thread.name for thread in threading.enumerate()]
        desktop.mouse_on_map("Release", *at(0, -3000))
        desktop.tick_plugin()
        panel = import_module("panels").Panel(desktop)
        assert panel.open().ready().table() == table


def drag_in_the_example(desktop, station):
    trigger(desktop, "example")
    panel = Panel(desktop)
    desktop.wait_until(lambda: panel.view and panel.table())
    panel.layers["route"] = panel.ready().session.choices.layer("ROUTE")
    before, (east, north) = panel.row(station)["distance_m"], panel.corners()[2]
    panel.drag((east, north), (east, north - 3000))
    assert panel.ready().row(station)["distance_m"] > before + 500
    panel.assert_equals_a_fresh_check()
    return [layer.name() for layer in desktop.project.mapLayers().values()]


def read_the_quick_start(desktop):
    trigger(desktop, "help")
    (dialog,) = desktop.dialogs()
    page = dialog.findChild(QTextBrowser)
    pictures = re.findall(r'<img src="(.*?)"', page.toHtml())
    assert pictures
    assert all(page.loadResource(QTextDocument.ResourceType.ImageResource, QUrl(name)) for name in pictures)
    return page.toPlainText()


@in_window
def test_the_example_and_the_quick_start(desktop):
    for _again in range(2):
        assert all(name.isascii() for name in drag_in_the_example(desktop, "Receiver A"))
        desktop.reset()
    assert "Open the route panel" in read_the_quick_start(desktop)


@in_window(language="zh-Hans")
def test_the_example_and_the_quick_start_in_chinese(desktop):
    assert not any(re.search("[a-z]", name) for name in drag_in_the_example(desktop, "甲收信台"))
    assert "打开路径面板" in read_the_quick_start(desktop)


@pytest.mark.parametrize("name", ["radiopackage", "groundpackage", "emfpackage", "templates"])
@in_window
def test_the_menu_opens_a_dialog(desktop, name):
    def look_and_close():
        for dialog in desktop.dialogs():
            opened.append(dialog.algorithm().name())
            dialog.close()

    opened, timer = [], QTimer(interval=20, timeout=look_and_close)
    timer.start()
    trigger(desktop, name)
    timer.stop()
    assert opened == [name]


def exit_while_it_checks(desktop, folder):
    panel = Panel.with_scene(desktop, folder)
    panel.click(panel.view.drag)
    desktop.project.setDirty(False)
    QTimer.singleShot(500, lambda: (panel.session.check_again(), desktop.iface.actionExit().trigger()))


@pytest.mark.xdist_group("window")
def test_qgis_exits_cleanly_with_it_open(tmp_path):
    with Window() as window:
        window.call(exit_while_it_checks, folder=tmp_path)
        assert window.exit_code() == 0

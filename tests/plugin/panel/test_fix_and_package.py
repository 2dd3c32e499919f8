"""The panel's Fix, Package and Settings, in a real window."""

import subprocess

import pytest
from panels import CRS, Panel, at, write_scene
from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsProcessingFeedback, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QProgressDialog, QPushButton
from support import AlgorithmError, run
from window import in_window

from linesite.plugin.panel.route_edits import Grip, like

NEAR = "<b>Near</b>"


class Viewer(QObject):
    """Takes the place of the system's PDF viewer."""

    def __init__(self):
        super().__init__()
        self.opened = []

    @pyqtSlot(QUrl)
    def view(self, url):
        self.opened.append(url.toLocalFile())

    def __enter__(self):
        QDesktopServices.setUrlHandler("file", self, "view")
        return self.opened

    def __exit__(self, *_error):
        QDesktopServices.unsetUrlHandler("file")


def change_settings(panel, **values):
    panel.click(panel.view.settings)
    (dialog,) = panel.desktop.wait_until(panel.desktop.dialogs)
    for name, value in values.items():
        dialog.wrappers[name].setParameterValue(value, dialog.context)
    dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok).click()
    panel.ready()


@in_window
def test_a_detour_is_previewed_and_then_is_one_edit(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    route, before = panel.layers["route"], panel.corners()
    panel.pick("Relay")
    assert not panel.view.fix.isEnabled()
    panel.pick(NEAR)
    for answer in (panel.view.discard, panel.view.apply):
        panel.click(panel.view.fix)
        assert "changes the length by +" in panel.ready().view.details.toPlainText()
        desktop.wait_until(lambda: panel.view.summary.text().startswith("Preview"))
        assert panel.view.summary.text().startswith("Preview: Pass 3")
        assert panel.view.overlay.legs.numberOfVertices() > 2
        assert panel.corners() == before
        desktop.mouse("Click", answer)
    assert panel.ready().row(NEAR)["distance_m"] >= 2000  # Table 3.0.1, for grade I.
    assert panel.view.overlay.legs.numberOfVertices() == 0
    panel.assert_equals_a_fresh_check()
    assert route.undoStack().count() == 1
    route.undoStack().undo()
    assert (panel.corners(), panel.ready().row(NEAR)["verdict"]) == (before, "fail")


@in_window
def test_a_fix_keeps_out_of_the_no_go_areas(desktop, tmp_path):
    panel, areas = Panel.with_scene(desktop, tmp_path), QgsVectorLayer(f"Polygon?crs={CRS}", "lake", "memory")
    lake = QgsFeature()
    lake.setGeometry(QgsGeometry.fromRect(QgsRectangle(*at(-300, -2200), *at(300, -1000))))
    areas.dataProvider().addFeatures([lake])
    panel.session.choose({"NO_GO": [desktop.project.addMapLayer(areas).id()]})
    panel.ready().pick(NEAR)
    panel.click(panel.view.fix)
    desktop.mouse("Click", panel.ready().view.apply)
    assert panel.ready().row(NEAR)["verdict"] == "pass", desktop.messages()
    assert panel.layers["route"].getGeometry(1).disjoint(lake.geometry())


@in_window
def test_only_settings_that_were_changed_are_kept(desktop, tmp_path):
    panel = Panel.with_scene(desktop, tmp_path)
    change_settings(panel, SEARCH_DISTANCE=1000, STATIONS_CRS="EPSG:4490")
    change_settings(panel)
    kept = {
        name: value
        for name, value in panel.session.choices.values().items()
        if name.lower() not in panel.layers
    }
    assert kept == {"SEARCH_DISTANCE": 1000, "STATIONS_CRS": "EPSG:4490"}
    assert [row[1] for row in panel.table()] == [NEAR, "Finder"]


@in_window(timeout=900)
def test_a_package_has_the_saved_title_block_and_can_be_cancelled(desktop, tmp_path):
    def cancel_when_under_way():
        dialog = desktop.window.findChild(QProgressDialog)
        if dialog and dialog.value() > 0:
            dialog.findChild(QPushButton).click()

    panel = Panel.with_scene(desktop, tmp_path)
    desktop.project.write(str(tmp_path / "line.qgz"))
    change_settings(panel, PROJECT_NAME="Quince valley", LANGUAGE=1, DETOURS=False)
    with Viewer() as opened:
        timer = QTimer(interval=1, timeout=cancel_when_under_way)
        timer.start()
        panel.click(panel.view.package)
        timer.stop()
        assert (opened, [path for path in tmp_path.iterdir() if path.is_dir()]) == ([], [])
        panel.click(panel.view.package)
    assert len(opened) == 1, desktop.messages()
    assert "Quince valley" in subprocess.check_output(["pdftotext", opened[0], "-"], text=True)
    assert len(list(tmp_path.glob("radio-package-*/report.docx"))) == 1
    assert len(desktop.project.mapLayers()) == 8


@in_window
def test_behind_a_modal_dialog_the_window_works_between_any_two_sheets(desktop, tmp_path):
    """Whether or not the progress bar moves, which is what lets QGIS's own dialog see a click on Cancel."""
    write_scene(tmp_path)
    inputs = {name.upper(): tmp_path / f"{name}.gpkg" for name in ("route", "stations")}
    findings = run("radiocheck", **inputs, OUTPUT=tmp_path / "findings.gpkg")["OUTPUT"]
    feedback, dialog = QgsProcessingFeedback(), QDialog(desktop.window, modal=True)
    timer = QTimer(interval=0, timeout=lambda: feedback.progress() > 10 and feedback.cancel())
    timer.start()
    run("exportmaps", feedback, LAYERS=[findings], OUTPUT=tmp_path / "unguarded.pdf")
    feedback.setProgress(0)
    dialog.show()
    with pytest.raises(AlgorithmError):
        run("exportmaps", feedback, LAYERS=[findings], OUTPUT=tmp_path / "cancelled.pdf")
    timer.stop()
    assert feedback.isCanceled()
    assert [file.name for file in tmp_path.glob("*.pdf")] == ["unguarded.pdf"]


def test_sections_that_meet_are_moved_together_and_keep_their_heights():
    layer = QgsVectorLayer("LineStringZ?crs=EPSG:4547", "route", "memory")
    features = [QgsFeature(), QgsFeature()]
    for feature, wkt in zip(features, ("0 0 1, 100 0 2", "100 0 2, 200 0 3")):
        feature.setGeometry(QgsGeometry.fromWkt(f"LineStringZ ({wkt})"))
    layer.dataProvider().addFeatures(features)
    moved = Grip.near(layer, QgsPointXY(98, 1), 5).moved_to(QgsPointXY(100, 50))
    assert [[(v.x(), v.y(), v.z()) for v in shape.vertices()] for shape in moved.values()] == [
        [(0, 0, 1), (100, 50, 2)],
        [(100, 50, 2), (200, 0, 3)],
    ]
    assert Grip.near(layer, QgsPointXY(50, 6), 5) is None


def test_a_detour_takes_the_form_of_the_line_that_it_replaces():
    old = QgsGeometry.fromWkt("MultiLineStringZ ((0 0 1, 100 0 2))")
    new = like(QgsGeometry.fromWkt("LineString (0 0, 50 9, 100 0)"), old)
    assert new.wkbType() == old.wkbType()
    assert [(v.x(), v.z()) for v in new.vertices()] == [(0, 1), (50, 0), (100, 2)]

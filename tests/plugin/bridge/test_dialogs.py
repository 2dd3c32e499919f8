"""Running algorithms from QGIS's own dialogs, in a real window."""

import gc
import sys
import threading
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from qgis.core import QgsProcessingContext, QgsVectorLayer
from scenes import line, saved, station
from window import in_window

from linesite.processing_algorithms.bridge.places import Place
from linesite.processing_algorithms.bridge.project_layers import OpenLayers


@pytest.fixture
def inputs(tmp_path):
    """A route, and a beacon that fails, as text."""
    paths = saved(tmp_path, ROUTE=[line(3000)], STATIONS=[station("ndb", 300)])
    return {name: str(path) for name, path in paths.items()}


def run_dialog(desktop, algorithm, **parameters):
    dialog, outcomes = desktop.algorithm_dialog(algorithm, **parameters), []
    dialog.algorithmFinished.connect(lambda succeeded, _results: outcomes.append(succeeded))
    dialog.runButton().click()
    desktop.wait_until(lambda: outcomes)
    desktop.settle()
    dialog.close()
    return outcomes[0]


def verdicts(layer):
    return [feature["verdict"] for feature in layer.getFeatures()]


@in_window
def test_strict_fails_the_run_and_still_loads_its_temporary_results(desktop, inputs):
    assert not run_dialog(desktop, "radiocheck", **inputs, STRICT=True)
    layers = list(desktop.project.mapLayers().values())
    assert len(layers) == 4
    (findings,) = [
        layer for layer in layers if "margin_m" in layer.fields().names() and not layer.geometryType()
    ]
    assert (verdicts(findings), findings.renderer().classAttribute()) == (["fail"], "verdict")
    assert findings.thread() == desktop.project.thread()


@in_window
def test_a_run_waits_for_its_changes_to_the_project(desktop, inputs):
    def remove_the_route():
        OpenLayers(context).remove([Place(Path(inputs["ROUTE"]))])
        return desktop.project.count()

    context = QgsProcessingContext()
    context.setProject(desktop.project)
    desktop.project.addMapLayers([QgsVectorLayer(file) for file in inputs.values()])
    with ThreadPoolExecutor() as threads:
        layers_left = threads.submit(remove_the_route)
        time.sleep(0.2)  # The window is busy.
        desktop.wait_until(layers_left.done)
    assert layers_left.result() == 1


@in_window
def test_a_job_in_the_background_leaves_garbage_to_the_main_thread(desktop, inputs):
    def collecting(_phase, _facts):
        calls = {frame.f_code.co_name for frame, _line in traceback.walk_stack(sys._getframe())}
        if calls & {"explained", "run_job"} or threading.current_thread() is threading.main_thread():
            threads.add(threading.current_thread())

    threads, thresholds = set(), gc.get_threshold()
    gc.callbacks.append(collecting)
    gc.set_threshold(50)
    try:
        assert run_dialog(desktop, "radioreroute", **inputs)
        desktop.wait_until(gc.isenabled)
    finally:
        gc.callbacks.remove(collecting)
        gc.set_threshold(*thresholds)
    assert threads == {threading.main_thread()}


@in_window
def test_a_second_run_updates_the_loaded_result_and_adds_no_copy(desktop, inputs, tmp_path):
    from qgis.core import QgsProcessingOutputLayerDefinition

    def check(**more):
        wish = QgsProcessingOutputLayerDefinition(str(tmp_path / "out.gpkg"), desktop.project)
        assert run_dialog(desktop, "radiocheck", **inputs | more, OUTPUT=wish)
        return [layer for layer in desktop.project.mapLayers().values() if "out.gpkg" in layer.source()]

    (first,) = check()
    assert verdicts(first) == ["fail"]
    stations = QgsVectorLayer(inputs["STATIONS"])
    shape = next(stations.getFeatures()).geometry()
    shape.translate(0, 0.005)  # 550 m farther away.
    stations.dataProvider().changeGeometryValues({1: shape})
    assert check() == [first]
    assert verdicts(first) == ["pass"]


@in_window
def test_the_batch_dialog_runs_with_optional_outputs_left_blank(desktop, inputs, tmp_path):
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from qgis.core import QgsApplication, QgsProcessingContext

    algorithm = QgsApplication.processingRegistry().createAlgorithmById("linesite:radiocheck")
    dialog = BatchAlgorithmDialog(algorithm, desktop.window)
    panel = dialog.mainWidget()
    dialog.show()
    panel.addRow(2 - panel.batchRowCount())
    panel.checkLoadLayersOnCompletion.setChecked(True)
    for row in range(2):
        for name, path in inputs.items():
            panel.wrappers[row][panel.parameter_to_column[name]].setParameterValue(
                path, QgsProcessingContext()
            )
        cell = panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"])
        cell.setValue(str(tmp_path / f"row{row}.gpkg"))
    dialog.runButton().click()
    desktop.wait_until(dialog.runButton().isEnabled)
    dialog.close()
    layers = desktop.project.mapLayers().values()
    assert sorted((layer.name(), verdicts(layer)) for layer in layers) == [
        ("row0", ["fail"]),
        ("row1", ["fail"]),
    ]


@in_window
def test_a_package_loads_its_results_once_and_offers_its_folder(desktop, inputs, tmp_path):
    from qgis.PyQt.QtWidgets import QPushButton

    def names_after(**more):
        assert run_dialog(desktop, "radiopackage", **inputs, **more, OUTPUT=str(tmp_path / "east"))
        (group,) = desktop.project.layerTreeRoot().children()
        assert group.name() == "LineSite: east"
        return [node.layer().source().rpartition("/")[2] for node in group.findLayers()]

    first = names_after()
    assert (first[0], first[-1], "detours.gpkg" in first) == ("findings.gpkg", "zones.gpkg", True)
    findings = desktop.project.layerTreeRoot().findLayers()[0].layer()
    assert (findings.name(), findings.renderer().classAttribute()) == ("Radio check", "verdict")
    buttons = desktop.iface.messageBar().findChildren(QPushButton)
    assert "Open its folder" in [button.text() for button in buttons]
    assert sorted(names_after(DETOURS=False)) == [
        "conflicts.gpkg",
        "connectors.gpkg",
        "findings.gpkg",
        "zones.gpkg",
    ]


@in_window
def test_the_toolbox_finds_algorithms_by_standard_and_by_the_trades_words(desktop):
    from qgis.gui import QgsProcessingToolboxProxyModel

    def found(word):
        model = QgsProcessingToolboxProxyModel()
        model.setFilterString(word)
        indexes, ids = [model.index(row, 0) for row in range(model.rowCount())], set()
        for index in indexes:
            indexes += [model.index(row, 0, index) for row in range(model.rowCount(index))]
            if algorithm := model.toolboxModel().algorithmForIndex(model.mapToSource(index)):
                ids.add(algorithm.name())
        return ids & {"radiocheck", "radiopackage", "groundimpedance", "emfsurvey"}

    assert found("5536") == found("测向") == found("防护间距") == {"radiocheck", "radiopackage"}
    assert (found("475"), found("988")) == ({"groundimpedance"}, {"emfsurvey"})

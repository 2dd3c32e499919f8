"""The route panel in a real window, on the 2,400 km scene: edits, the drag preview, and the longest pause."""

from __future__ import annotations

import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

sys.path[:0] = [str(Path(__file__).parents[1] / folder) for folder in ("tools", "tests")]

CORNERS, FEATURES = range(5, 250, 12), range(100, 5000, 240)
EDITS = {"route": "a route edit", "towers": "a tower edit", "stations": "a station edit", "undo": "an undo"}


def seconds_until(signal: Any, is_done: Callable[..., bool], action: Callable[[], object]) -> float:
    from qgis.PyQt.QtCore import QEventLoop

    loop = QEventLoop()
    connection = signal.connect(lambda *sent: is_done(*sent) and loop.quit())
    start = time.perf_counter()
    action()
    loop.exec()
    signal.disconnect(connection)
    return time.perf_counter() - start


def measure(desktop: Any, files: dict[str, Path]) -> dict[str, list[float]]:
    from panels import Panel
    from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle, QgsVectorLayer
    from qgis.PyQt.QtCore import QTimer

    from linesite.plugin.panel.session import State

    panel = Panel(desktop)
    for name in ("STATIONS", "TOWERS", "ROUTE"):
        panel.layers[name.lower()] = desktop.project.addMapLayer(QgsVectorLayer(str(files[name]), name))
    ticks: list[float] = []
    clock = QTimer(interval=5, timeout=lambda: ticks.append(time.perf_counter()))
    clock.start()
    panel.open().ready().click(panel.view.drag)
    session, times = (
        panel.ready().session,
        {name: list[float]() for name in ("preview", *EDITS)},
    )

    def is_ready() -> bool:
        return session.state is State.READY

    def rest() -> None:
        desktop.settle(0.1)
        desktop.wait_until(lambda: not desktop.canvas.isDrawing())

    for lon, lat in (panel.corners()[number] for number in CORNERS):
        desktop.canvas.setExtent(QgsRectangle(lon - 0.2, lat - 0.15, lon + 0.2, lat + 0.15))
        desktop.canvas.refresh()
        rest()
        desktop.mouse_on_map("Press", lon, lat)
        for north in (0.005, 0.01):
            move = partial(desktop.mouse_on_map, "Move", lon, lat + north)
            times["preview"].append(seconds_until(session.previewed, lambda change, _m: bool(change), move))
        release = partial(desktop.mouse_on_map, "Release", lon, lat + 0.01)
        times["route"].append(seconds_until(session.changed, is_ready, release))
    for name in ("towers", "stations"):
        layer = panel.layers[name]
        layer.startEditing()
        for id_ in FEATURES:
            rest()
            place = layer.getGeometry(id_).asPoint()
            moved = QgsGeometry.fromPointXY(QgsPointXY(place.x() + 1e-4, place.y() + 1e-4))
            times[name].append(
                seconds_until(session.changed, is_ready, partial(layer.changeGeometry, id_, moved))
            )
    for layer in list(panel.layers.values()) * 7:
        rest()
        times["undo"].append(seconds_until(session.changed, is_ready, layer.undoStack().undo))
    clock.stop()
    return times | {"pause": [max(later - earlier for earlier, later in zip(ticks, ticks[1:]))]}


def open_the_example(desktop: Any) -> float:
    from panels import Panel
    from qgis.PyQt.QtWidgets import QAction

    start, panel = time.perf_counter(), Panel(desktop)
    desktop.window.findChild(QAction, "linesite_example_action").trigger()
    desktop.wait_until(lambda: panel.view and panel.table())
    return time.perf_counter() - start


if __name__ == "__main__":
    from radio_scene import write_inputs
    from timing import report
    from window import Window

    with tempfile.TemporaryDirectory() as folder, Window() as window:
        example_s = window.call(open_the_example)
        ms = {
            name: 1000 * median(all_)
            for name, all_ in window.call(measure, files=write_inputs(Path(folder), 1)).items()
        }
    report("Panel: the example, from the menu to its table", f"{example_s:.1f} s")
    for layer, what in EDITS.items():
        report(f"Panel: from {what} to the table", f"{ms[layer]:.0f} ms", "100 ms", ms[layer] <= 100)
    report("Panel: from a mouse move to the preview", f"{ms['preview']:.0f} ms", "50 ms", ms["preview"] <= 50)
    report("Panel: the window's longest pause, opening included", f"{ms['pause']:.0f} ms")

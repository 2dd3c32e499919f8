"""Take the manual's pictures of the route panel, in a real window: ``python3 tools/screenshots.py``."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import headless

sys.path.insert(0, str(headless.CHECKOUT / "tests"))

SIZE = (1100, 640)


def take(desktop: Any, folder: Path, suffix: str) -> None:
    from panels import Panel
    from qgis.core import QgsRectangle
    from qgis.PyQt.QtWidgets import QAction, QDockWidget, QToolBar

    for dock in desktop.window.findChildren(QDockWidget):
        dock.hide()
    for bar in desktop.window.findChildren(QToolBar):
        bar.setVisible(bar.objectName() in ("mFileToolBar", "mDigitizeToolBar", "mPluginToolBar"))
    desktop.window.statusBar().hide()
    desktop.window.removeToolBarBreak(desktop.iface.dataSourceManagerToolBar())
    desktop.window.resize(*SIZE)
    desktop.window.findChild(QAction, "linesite_example_action").trigger()
    panel = Panel(desktop)
    desktop.wait_until(lambda: panel.view and panel.table())
    panel.layers["route"] = panel.ready().session.choices.layer("ROUTE")
    desktop.iface.messageBar().clearWidgets()
    radar = next(row for row in panel.session.findings.rows.values() if row["type"] == "radar")
    panel.pick(radar["station"])
    east, north = panel.corners()[3]
    desktop.canvas.setExtent(QgsRectangle(east - 14_000, north - 5000, east + 7000, north + 4000))
    desktop.canvas.refresh()
    desktop.settle(0.5)
    panel.drag((east, north), (east + 300, north - 2600), release=False)
    desktop.wait_until(lambda: panel.view.overlay.tags)
    desktop.screenshot(folder / f"panel{suffix}.png")

    panel.view.tool.let_go()
    desktop.mouse_on_map("Release", east, north)
    panel.click(panel.view.fix)
    desktop.wait_until(lambda: panel.view.overlay.tags)
    desktop.screenshot(folder / f"panel-fix{suffix}.png")


if __name__ == "__main__":
    from window import Window

    for language, suffix in (("en", ""), ("zh-Hans", "-zh")):
        with Window(language) as window:
            window.call(take, folder=headless.CHECKOUT / "docs/images", suffix=suffix)

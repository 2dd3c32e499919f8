"""What a test can do in the window. This runs inside QGIS."""

import sys
import time
from pathlib import Path

import qgis.utils
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtCore import QEvent, QEventLoop, QPoint, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDialog, QDockWidget


class Desktop:
    def __init__(self, iface):
        self.iface, self.window, self.canvas = iface, iface.mainWindow(), iface.mapCanvas()
        self.project = QgsProject.instance()

    def reset(self):
        """An empty project, with no dialog or message left from the last test."""
        for dialog in self.dialogs():
            dialog.close()
        if panel := self.window.findChild(QDockWidget, "linesite_route_panel"):
            panel.close()
        for layer in self.project.mapLayers().values():
            if isinstance(layer, QgsVectorLayer) and layer.isEditable():
                layer.rollBack()
        self.project.setDirty(False)
        self.iface.newProject(False)
        self.iface.messageBar().clearWidgets()
        self.window.setGeometry(QApplication.primaryScreen().geometry())
        self.settle()

    def settle(self, seconds=0.01):
        """Let the window work for a while."""
        loop = QEventLoop()
        QTimer.singleShot(round(1000 * seconds), loop.quit)
        loop.exec()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def wait_until(self, condition, timeout=60):
        """Returns the condition's first true value."""
        end = time.monotonic() + timeout
        while not (value := condition()):
            assert time.monotonic() < end, f"still not so after {timeout} s; messages: {self.messages()}"
            self.settle()
        return value

    def wait_for_tasks(self):
        self.settle()
        self.wait_until(lambda: not QgsApplication.taskManager().countActiveTasks())
        self.settle()

    def dialogs(self):
        return [w for w in QApplication.topLevelWidgets() if isinstance(w, QDialog) and w.isVisible()]

    def messages(self):
        """The texts in the message bar."""
        return [item.text() for item in self.iface.messageBar().items()]

    def algorithm_dialog(self, name, **parameters):
        """The toolbox's dialog, filled in and shown. Click its `runButton()`."""
        import processing

        dialog = processing.createAlgorithmDialog(f"linesite:{name}", parameters)
        dialog.show()
        self.settle()
        return dialog

    def mouse(self, action, widget, point=None):
        """Press, Move, Release or Click. It enters through the window, as the system's events do."""
        top = widget.window()
        place = widget.mapTo(top, widget.rect().center() if point is None else point)
        if action == "Move":
            QTest.mouseMove(top.windowHandle(), place)
        else:
            buttons = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
            getattr(QTest, f"mouse{action}")(top.windowHandle(), *buttons, place)

    def mouse_on_map(self, action, x, y):
        pixel = self.canvas.getCoordinateTransform().transform(x, y)
        self.mouse(action, self.canvas.viewport(), QPoint(round(pixel.x()), round(pixel.y())))

    def screenshot(self, path, widget=None):
        self.settle(0.3)
        self.wait_until(lambda: not self.canvas.isDrawing())
        assert (widget or self.window).grab().save(str(path))

    def untick_plugin(self):
        """As the plugin manager does. The tests' own helpers go too, for they hold the plugin's classes."""
        assert qgis.utils.unloadPlugin("linesite")
        helpers = {str(path) for path in Path(__file__).parents[1].glob("*.py")}
        for name, module in list(sys.modules.items()):
            if getattr(module, "__dict__", {}).get("__file__") in helpers:
                del sys.modules[name]
        self.settle()

    def tick_plugin(self):
        assert qgis.utils.loadPlugin("linesite")
        assert qgis.utils.startPlugin("linesite")
        self.settle()

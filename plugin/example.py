"""The example project: generated input layers, and the route panel ready for a drag."""

from __future__ import annotations

import tempfile
from functools import partial
from pathlib import Path

from qgis.core import Qgis, QgsProcessingUtils, QgsProject, QgsVectorLayer
from qgis.gui import QgisInterface

from ..engine.messages import _, current_language
from ..processing_algorithms.bridge.styling import Style
from .notices import complain, link, tell
from .panel.background import Background, Task
from .panel.choices import ROLES, ROUTE, Choices
from .panel.dock import RoutePanel

_NO_GO = "NO_GO"
_NAMES = {**ROLES, _NO_GO: _("No-go areas")}
_ASSUMED = {"TOWER_HEIGHT": 60, "SPAN": 450}


class Example:
    def __init__(self, iface: QgisInterface, panel: RoutePanel) -> None:
        self._iface, self._panel = iface, panel
        self._background: Background | None = None
        self._task: Task | None = None

    def open(self) -> None:
        """Each time in a new folder, which QGIS deletes when it closes."""
        self.close()
        folder = Path(tempfile.mkdtemp(prefix="example-", dir=QgsProcessingUtils.tempFolder()))
        self._background = Background()
        self._task = Task(partial(_write, folder), self._show, partial(complain, self._iface))
        self._background.start(self._task)

    def close(self) -> None:
        if self._background and self._task:
            self._task.cancel()
            self._background.close()
        self._background = self._task = None

    def _show(self, files: dict[str, Path]) -> None:
        self.close()
        if not self._iface.newProject(True):  # The user kept the unsaved project.
            return
        project, folder = QgsProject.instance(), files[ROUTE].parent
        layers = {name: _styled(name, file) for name, file in files.items()}
        project.setCrs(layers[ROUTE].crs())
        project.setTitle(str(_("Example with generated data")))
        for name in (_NO_GO, *reversed(ROLES)):
            project.addMapLayer(layers[name], False)
            project.layerTreeRoot().insertLayer(0, layers[name]).setExpanded(False)
        project.setFileName(str(folder / "example.qgz"))
        title_block = {"PROJECT_NAME": project.title(), "LANGUAGE": int(current_language() == "en")}
        inputs = {role: layers[role].id() for role in ROLES}
        Choices(project).update({**inputs, _NO_GO: [layers[_NO_GO].id()], **_ASSUMED, **title_block})
        self._panel.open().start_dragging()
        self._iface.mapCanvas().setExtent(layers[ROUTE].extent().scaled(1.15))
        self._iface.mapCanvas().refresh()
        project.write()
        welcome = _(
            "Generated data, kept in {folder} until QGIS closes. Try a drag.",
            folder=link(folder, _("its folder")),
        )
        tell(self._iface, str(welcome), Qgis.MessageLevel.Info, seconds=20)


def _write(folder: Path, _task: Task) -> dict[str, Path]:
    from ..examples.radio import write_inputs

    return write_inputs(folder)


def _styled(name: str, file: Path) -> QgsVectorLayer:
    layer = QgsVectorLayer(str(file), str(_NAMES[name]), "ogr")
    Style(name.lower()).apply(layer)
    layer.setLabelsEnabled(False)  # The findings carry the names.
    return layer

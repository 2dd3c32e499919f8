"""The menu entry that builds the example project and opens it."""

from __future__ import annotations

import html
import tempfile
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingUtils,
)
from qgis.gui import QgisInterface
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QApplication

from ..engine.messages import _, current_language
from ..processing_algorithms.bridge.libraries import missing_library
from .provider import ICON

_MENU = "&LineSite"
_SHOWN = ("radiocheck", "radioreroute")


class ExampleMenu:
    def __init__(self, iface: QgisInterface) -> None:
        self.iface = iface
        self.action = QAction(QIcon(ICON), str(_("Open the example project")), iface.mainWindow())
        self.action.setObjectName("linesiteExample")
        self.action.triggered.connect(self.open)
        iface.addPluginToMenu(_MENU, self.action)

    def remove(self) -> None:
        self.iface.removePluginMenu(_MENU, self.action)
        self.action.deleteLater()

    def open(self) -> None:
        """Each time in a new folder, which QGIS deletes when it closes."""
        if not self.iface.newProject(True):  # The user kept the unsaved project.
            return
        QApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
        try:
            project = build_example(
                Path(tempfile.mkdtemp(prefix="example-", dir=QgsProcessingUtils.tempFolder()))
            )
        except ModuleNotFoundError as error:
            self._tell(html.escape(str(missing_library(error.name or ""))), Qgis.MessageLevel.Critical)
        except (QgsProcessingException, OSError) as error:
            self._tell(html.escape(str(error)), Qgis.MessageLevel.Critical)
        else:
            self.iface.addProject(str(project))
            self._tell(_welcome(project), Qgis.MessageLevel.Success)
        finally:
            QApplication.restoreOverrideCursor()

    def _tell(self, text: str, level: Any) -> None:
        self.iface.messageBar().pushMessage("LineSite", text, level, 0)


def build_example(folder: Path) -> Path:
    """Check the generated route, and make its package in the user's language. Returns the project."""
    from ..examples import radio

    layers: list[str] = []
    for step in radio.prepare(folder):
        if step.algorithm in _SHOWN:
            _run(step.algorithm, step.parameters)
            layers += [
                file for value in map(_plain, step.parameters.values()) for file in _geopackages(value)
            ]
    project = folder / "example.qgz"
    package = {"LAYERS": layers, "OUTPUT": project.with_suffix(".pdf"), "PROJECT": project}
    title_block = {
        "PROJECT_NAME": str(_("Example with generated data")),
        "LANGUAGE": int(current_language() == "en"),
    }
    _run("exportmaps", package | title_block)
    return project


def _run(algorithm: str, parameters: dict[str, Any]) -> None:
    values = {name: _plain(value) for name, value in parameters.items()}
    instance = QgsApplication.processingRegistry().createAlgorithmById(f"linesite:{algorithm}")
    context, feedback = QgsProcessingContext(), QgsProcessingFeedback()
    if not instance.run(values, context, feedback)[1]:
        raise QgsProcessingException(feedback.textLog())


def _plain(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_plain, value))
    return str(value) if isinstance(value, Path) else value


def _geopackages(value: Any) -> list[str]:
    return [item for item in (value if isinstance(value, list) else [value]) if str(item).endswith(".gpkg")]


def _welcome(project: Path) -> str:
    def link(target: Path, text: object) -> str:
        return f'<a href="{html.escape(target.as_uri())}">{text}</a>'

    return str(
        _(
            "A generated example, kept until QGIS closes. Its sheets are under Project > Layouts, and in "
            "{pdf}. Try the toolbox on the inputs in {folder}.",
            pdf=link(project.with_suffix(".pdf"), "example.pdf"),
            folder=link(project.parent, _("its folder")),
        )
    )

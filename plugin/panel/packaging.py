"""Making the approval package from the panel's layers and settings."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback, QgsProject
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QProgressDialog, QWidget

from ...engine.messages import _
from ...processing_algorithms.bridge.worker import responsive
from ...processing_algorithms.catalogue import new_algorithm
from ..models.recipes import MAPS
from .checker import require_runnable


class _Feedback(QgsProcessingFeedback):
    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []

    def reportError(self, error: str, _fatalError: bool = False) -> None:
        self.errors.append(error)


def make_package(
    parameters: Mapping[str, Any], project: QgsProject, parent: Path, window: QWidget
) -> Path | None:
    """Into a new folder under `parent`. Returns the sheets' PDF, or None if the user cancelled.

    Sheets can only be drawn on the window's thread, which gets its turn between them.
    """
    folder = parent / f"radio-package-{datetime.now():%Y%m%d-%H%M%S}"
    context, feedback = QgsProcessingContext(), _Feedback()
    context.setProject(project)
    package = new_algorithm("radiopackage")
    require_runnable(package, parameters, context)
    dialog = QProgressDialog(str(_("Making the approval package…")), str(_("Cancel")), 0, 100, window)
    dialog.setWindowTitle("LineSite")
    dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
    dialog.setAutoReset(False)
    dialog.canceled.connect(feedback.cancel)
    # It hides itself when cancelled, but must guard the project until the run has stopped.
    dialog.canceled.connect(dialog.show, Qt.ConnectionType.QueuedConnection)
    dialog.show()

    def show_progress(percent: float) -> None:
        if not feedback.isCanceled():
            dialog.setValue(max(round(percent), dialog.value()))

    feedback.progressChanged.connect(show_progress)
    try:
        with responsive():
            _results, succeeded = package.run({**parameters, "OUTPUT": str(folder)}, context, feedback)
    finally:
        feedback.progressChanged.disconnect(show_progress)
        dialog.deleteLater()
        dialog.hide()
    if succeeded:
        return folder / MAPS.files["OUTPUT"]
    if feedback.isCanceled():
        return None
    raise QgsProcessingException(feedback.errors[0] if feedback.errors else feedback.textLog())

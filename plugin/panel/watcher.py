"""Noticing whatever changes an input of the check: an edit, a saved spreadsheet, a layer or a project."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QFileSystemWatcher, QObject, QTimer, pyqtSignal

from .choices import ROLES, Choices

# Undo and redo send the first four, as the edits themselves do.
_EDIT_SIGNALS = (
    "featureAdded",
    "featureDeleted",
    "geometryChanged",
    "attributeValueChanged",
    "afterRollBack",
)
_SOURCE_SIGNALS = (
    "updatedFields",
    "beforeCommitChanges",  # One that fails may have saved a part.
    "afterCommitChanges",
    "dataChanged",
    "subsetStringChanged",
    "crsChanged",
    "dataSourceChanged",
)
_SAVING_MS = 500
"""A spreadsheet program saves in several steps, between which the file may be gone."""


class _Source(QObject):
    """One input. Deleting it ends its connections."""

    edited, reloaded = pyqtSignal(), pyqtSignal()

    def __init__(self, source: QgsMapLayer | Path, parent: QObject) -> None:
        super().__init__(parent)
        if isinstance(source, Path):
            self._file, self._files = str(source), QFileSystemWatcher([str(source)], self)
            saved = QTimer(self, singleShot=True, interval=_SAVING_MS, timeout=self._saved)
            self._files.fileChanged.connect(lambda: saved.start())
        else:
            for name in _SOURCE_SIGNALS:
                getattr(source, name).connect(self.reloaded)
            for name in (*_EDIT_SIGNALS, *_SOURCE_SIGNALS):
                getattr(source, name).connect(self.edited)

    def _saved(self) -> None:
        self._files.addPath(self._file)  # A file that was replaced is no longer watched.
        self.edited.emit()


class Watcher(QObject):
    edited = pyqtSignal(str)
    """With the role of the input."""
    reloaded = pyqtSignal()
    """Before `edited`, if more has changed than a layer's unsaved edits."""
    rearranged = pyqtSignal(list)
    """Layers have come, gone or been renamed. With those that are new."""
    project_changed = pyqtSignal()

    def __init__(self, project: QgsProject, choices: Choices) -> None:
        super().__init__()
        self.is_loading = False
        self._project, self._choices = project, choices
        self._followed: dict[str, Any] = {}
        self._sources: list[_Source] = []
        self._new_ids: list[str] = []
        # A layer is only in the layer tree, or out of the project, once the signal has passed.
        self._later = QTimer(self, singleShot=True, timeout=self._rearranged)
        project.layersAdded.connect(self._added)
        project.layersRemoved.connect(self._removed)
        project.layerTreeRoot().nameChanged.connect(self._renamed)
        project.layerLoaded.connect(self._loading)
        project.readProject.connect(self._loaded)
        project.cleared.connect(self._loaded)
        project.transformContextChanged.connect(self.project_changed)

    def follow(self) -> bool:
        """Watch the inputs that are now chosen. Returns whether they are others than before."""
        chosen = {role: self._choices.layer(role) or self._choices.file(role) for role in ROLES}
        names = {
            role: source.id() if isinstance(source, QgsMapLayer) else source
            for role, source in chosen.items()
        }
        if names == self._followed:
            return False
        while self._sources:
            sip.delete(self._sources.pop())
        for role, source in chosen.items():
            if source is not None:
                self._sources.append(_Source(source, self))
                self._sources[-1].reloaded.connect(self.reloaded)
                self._sources[-1].edited.connect(partial(self.edited.emit, role))
        self._followed = names
        return True

    def close(self) -> None:
        sip.delete(self)

    def _added(self, layers: list[QgsMapLayer]) -> None:
        self._new_ids += [layer.id() for layer in layers]
        self._later.start()

    def _removed(self, ids: list[str]) -> None:
        for role in [role for role, name in self._followed.items() if name in ids]:
            del self._followed[role]
            self.edited.emit(role)
        self._later.start()

    def _renamed(self, node: Any, _name: str) -> None:
        if hasattr(node, "layer"):
            self._later.start()

    def _rearranged(self) -> None:
        ids, self._new_ids = self._new_ids, []
        self.rearranged.emit(list(filter(None, map(self._project.mapLayer, ids))))

    def _loading(self) -> None:
        self.is_loading = True

    def _loaded(self) -> None:
        self.is_loading, self._new_ids = False, []
        self.project_changed.emit()

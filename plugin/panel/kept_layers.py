"""What the chosen layers' files hold, kept so that an edit does not have them read again."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from pathlib import Path

from qgis.core import QgsVectorLayer

from ...processing_algorithms.bridge.saved import Saved
from ...processing_algorithms.bridge.sources import file_of


class KeptLayers:
    """Use it on the window's thread. A database or a scratch layer can change unseen, and is not kept."""

    def __init__(self) -> None:
        self._kept: dict[str, tuple[Hashable, Saved]] = {}

    def saved(self, layer: QgsVectorLayer) -> Saved:
        if (file := file_of(layer)) is None:
            return Saved.of(layer)
        stamp, known = _stamp(file), self._kept.get(layer.id())
        if known is None or known[0] != stamp:
            known = self._kept[layer.id()] = stamp, Saved.of(layer)
        return known[1]

    def forget(self) -> None:
        """When a layer is saved, filtered or the like. A file's time of change is too coarse to rely on."""
        self._kept.clear()


def _stamp(file: Path) -> Hashable:
    """By which the work of another program is noticed."""
    stamps = []
    for part in (file, Path(f"{file}-wal"), file.with_suffix(".dbf"), file.with_suffix(".DBF")):
        with suppress(OSError):
            status = part.stat()
            stamps.append((part.name, status.st_mtime_ns, status.st_size))
    return tuple(stamps)

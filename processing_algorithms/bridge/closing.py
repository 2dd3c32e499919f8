"""Closing a layer on a task's thread, without spoiling the next one that is opened.

PyQt watches every object that C++ has made and Python has seen, such as a clone or a provider. If one is
deleted on another thread, PyQt hears of it late, on the main one. It then marks as deleted whatever has
taken that address.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from qgis.core import QgsMapLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject

from .worker import is_main_thread


@contextmanager
def temporary(layer: QgsMapLayer) -> Iterator[QgsMapLayer]:
    """A layer that nothing else owns. It is closed when the block ends."""
    try:
        yield layer
    finally:
        close(layer)


def close(layer: QgsMapLayer) -> None:
    unwatch(layer.dataProvider())
    unwatch(layer)
    sip.delete(layer)


def unwatch(doomed: QObject | None) -> None:
    """Call just before it is deleted, and do not use it afterwards."""
    if doomed is not None and not is_main_thread():
        with suppress(TypeError):  # Nothing was watching.
            doomed.destroyed.disconnect()

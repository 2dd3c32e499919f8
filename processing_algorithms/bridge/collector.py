"""Pausing Python's collector of garbage.

It runs on whichever thread is at work. There it could delete a layer that a script or a dialog has discarded,
and crash the window. And each full collection walks all that QGIS holds.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_pauses: list[bool] = []
"""For each that has begun and not ended, whether the collector was on."""


def pause() -> None:
    with _lock:
        _pauses.append(gc.isenabled())
        gc.disable()


def resume() -> None:
    """Once every pause has ended, in whatever order, the collector is as it was before the first."""
    with _lock:
        if _pauses.pop() and not _pauses:
            gc.enable()


@contextmanager
def paused() -> Iterator[None]:
    pause()
    try:
        yield
    finally:
        resume()

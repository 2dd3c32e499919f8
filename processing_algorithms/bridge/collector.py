"""Keeping Python's collector of garbage off other threads.

It runs on whichever thread is at work. There it could delete a layer that a script or a dialog has discarded,
and crash the window. And each full collection walks all that QGIS holds.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from qgis.PyQt.QtCore import QCoreApplication, QTimer

from .worker import is_main_thread, on_main_thread

_EVERY_MS, _MOST_NEW_OBJECTS = 1000, 100_000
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


def keep_all() -> None:
    """Count all that exists as long-lived, such as libraries just imported, without looking through it."""
    gc.freeze()
    gc.unfreeze()


@contextmanager
def left_to_the_main_thread() -> Iterator[None]:
    """For a run on a task's thread, which may be too long to do without the collector.

    Nothing is changed for a run on the main thread, or if that has no event loop.
    """
    if is_main_thread() or not _has_event_loop():
        yield
        return

    def collect() -> None:
        if is_running:
            if gc.get_count()[0] > _MOST_NEW_OBJECTS:
                gc.collect()
            QTimer.singleShot(_EVERY_MS, collect)

    is_running = True
    pause()
    on_main_thread(collect)
    try:
        yield
    finally:
        is_running = False
        on_main_thread(_collect_and_resume)


def _collect_and_resume() -> None:
    """Or the next thread to make an object would collect all that the run has left."""
    gc.collect(0)
    resume()


def _has_event_loop() -> bool:
    return bool(QCoreApplication.instance().thread().loopLevel())

"""Running an algorithm's body on a Python thread, while QGIS is only called from its own.

pyproj 3.7 crashes when it is used again on a thread that QGIS has reused for a background task
(pyproj issue 1509); on a `threading.Thread` it is safe. QGIS's layers, for their part, belong to
the thread of the task. So the body runs on a new thread and sends its QGIS calls back.

On the main thread it just runs. pyproj is safe there, and a second thread is not: it could collect a
script's discarded layers as garbage, which crashes QGIS's window.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from functools import cache
from queue import SimpleQueue
from typing import Any, TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal, pyqtSlot

T = TypeVar("T")


class Worker:
    """Create it on the thread that QGIS gave the algorithm."""

    def __init__(self) -> None:
        self._home = threading.get_ident()
        self._calls: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()

    def run(self, body: Callable[[], T]) -> T:
        """Run `body` where pyproj is safe, and serve its calls to `at_home` until it ends."""
        if self._home == threading.main_thread().ident:
            return body()
        outcome: Future[T] = Future()
        outcome.add_done_callback(lambda _outcome: self._calls.put(None))
        thread = threading.Thread(target=fulfil, args=(outcome, body), name="linesite", daemon=True)
        thread.start()
        for future, call in iter(self._calls.get, None):
            fulfil(future, call)
        thread.join()
        return outcome.result()

    def at_home(self, call: Callable[[], T]) -> T:
        """Make a call on QGIS's thread, and wait for its result. It must not use pyproj."""
        if threading.get_ident() == self._home:
            return call()
        future: Future[T] = Future()
        self._calls.put((future, call))
        return future.result()


class _Courier(QObject):
    posted = pyqtSignal(object)

    @pyqtSlot(object)
    def deliver(self, call: Callable[[], object]) -> None:
        call()


def on_main_thread(call: Callable[[], object]) -> None:
    """Make a call where the project and the window live. From another thread, it is made a little later."""
    _courier().posted.emit(call)


@cache
def _courier() -> _Courier:
    courier = _Courier()
    courier.moveToThread(QCoreApplication.instance().thread())
    courier.posted.connect(courier.deliver)
    return courier


def fulfil(future: Future[T], call: Callable[[], T]) -> None:
    try:
        future.set_result(call())
    except BaseException as error:
        future.set_exception(error)

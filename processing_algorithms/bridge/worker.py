"""Running an algorithm's body on a Python thread, while QGIS is only called from its own.

pyproj 3.7 crashes when it is used again on a thread that QGIS has reused for a background task
(pyproj issue 1509); on a `threading.Thread` it is safe. QGIS's layers, for their part, belong to
the thread of the task. So the body runs on a new thread and sends its QGIS calls back.

On the main thread it just runs, unless under `responsive`. pyproj is safe there, and a second thread could
collect a script's discarded layers as garbage, which crashes QGIS's window.
"""

from __future__ import annotations

import gc
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from contextvars import ContextVar, copy_context
from functools import cache, partial
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

from qgis.PyQt.QtCore import QCoreApplication, QObject, pyqtSignal, pyqtSlot
from qgis.PyQt.QtGui import QGuiApplication

T = TypeVar("T")
_Call = tuple[Future[Any], Callable[[], Any]]
EVENTS_EVERY_S = 0.03
_PATIENCE_S = 5
_is_responsive = ContextVar("is_responsive", default=False)


class Worker:
    """Create it on the thread that QGIS gave the algorithm."""

    def __init__(self) -> None:
        self._home = threading.get_ident()
        self._calls: SimpleQueue[_Call | None] = SimpleQueue()

    def run(self, body: Callable[[], T]) -> T:
        """Run `body` where pyproj is safe, and serve its calls to `at_home` until it ends."""
        is_main = self._home == threading.main_thread().ident
        if is_main and not _is_responsive.get():
            return body()
        outcome: Future[T] = Future()
        outcome.add_done_callback(lambda _outcome: self._calls.put(None))
        work = partial(copy_context().run, fulfil, outcome, body)
        thread = threading.Thread(target=work, name="linesite", daemon=True)
        thread.start()
        for future, call in iter(self._next_with_events if is_main else self._calls.get, None):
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

    def _next_with_events(self) -> _Call | None:
        while True:
            QCoreApplication.processEvents()
            with suppress(Empty):
                return self._calls.get(timeout=EVENTS_EVERY_S)


@contextmanager
def responsive() -> Iterator[None]:
    """Let the window work during runs on the main thread. Hold a modal dialog over it meanwhile."""
    gc.collect()  # Here, so that their threads find no discarded layer.
    token = _is_responsive.set(True)
    try:
        yield
    finally:
        _is_responsive.reset(token)


def is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def let_the_window_work() -> None:
    """Between the steps of long work on the main thread, if a modal dialog keeps the user off the project."""
    if is_main_thread() and QGuiApplication.modalWindow():
        QCoreApplication.processEvents()


class _Courier(QObject):
    posted = pyqtSignal(object)

    @pyqtSlot(object)
    def deliver(self, call: Callable[[], object]) -> None:
        call()


def on_main_thread(call: Callable[[], object]) -> None:
    """Make a call where the project and the window live. From another thread, it is made a little later."""
    _courier().posted.emit(call)


def change_project(call: Callable[[], object]) -> None:
    """Make a call on the main thread, and wait for it: QGIS can crash if a run uses the project meanwhile.

    The wait has a limit, since a script on the main thread may itself be waiting for the run.
    """
    is_done = threading.Event()

    def make() -> None:
        try:
            call()
        finally:
            is_done.set()

    on_main_thread(make)
    is_done.wait(_PATIENCE_S)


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

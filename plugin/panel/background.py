"""The panel's one Python thread, which does all of its calculations in turn.

pyproj is safe on such a thread, and not on those of QGIS's tasks. Layers belong to the window's thread,
so the work sends its QGIS calls there, as an algorithm's does. The `collector` is paused while there is work.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from typing import Any, TypeVar

from qgis.core import QgsProcessingException

from ...engine.log import Cancelled, Log
from ...engine.messages import Message
from ...processing_algorithms.bridge import collector
from ...processing_algorithms.bridge.algorithm import explained
from ...processing_algorithms.bridge.worker import Worker, fulfil, on_main_thread
from ...processing_algorithms.catalogue import new_algorithm

T = TypeVar("T")
_PATIENCE_S = 10


@dataclass(eq=False)
class Task(Log):
    """One piece of work, and its log. Unless it is cancelled, `done` or `failed` is called in the window."""

    work: Callable[[Task], Any]
    done: Callable[[Any], None]
    failed: Callable[[str], None]
    fraction: float = 0.0
    is_cancelled: bool = False
    warnings: list[Message] = field(default_factory=list)

    def run(self) -> Any:
        self.progress(0)
        return self.work(self)

    def cancel(self) -> None:
        self.is_cancelled = True

    def warn(self, message: Message) -> None:
        self.warnings.append(message)

    def progress(self, fraction: float) -> None:
        self.fraction = fraction
        if self.is_cancelled:
            raise Cancelled


class Background(Worker):
    """Create it on the window's thread."""

    def __init__(self) -> None:
        super().__init__()
        self._tasks: SimpleQueue[Task | None] = SimpleQueue()
        self._posted: SimpleQueue[Callable[[], None]] = SimpleQueue()
        self._current: Task | None = None
        self._algorithm = new_algorithm("radioreroute")  # Errors name its parameters by their labels.
        self._thread = threading.Thread(target=self._work, name="linesite-panel", daemon=True)
        self._thread.start()

    def start(self, task: Task) -> Task:
        collector.pause()
        self._tasks.put(task)
        return task

    def at_home(self, call: Callable[[], T]) -> T:
        """Make a call on the window's thread, and wait for its result. It must not use pyproj."""
        if threading.get_ident() == self._home:
            return call()
        task, future = self._current, Future[T]()

        def unless_cancelled() -> T:
            if task is None or task.is_cancelled:  # Its layers may have gone.
                raise Cancelled
            return call()

        self.post(partial(fulfil, future, unless_cancelled))
        return future.result()

    def close(self) -> None:
        """Cancel the tasks first. The thread must not outlive the plugin's modules, or QGIS."""
        self._tasks.put(None)
        for _attempt in range(100 * _PATIENCE_S):
            is_alive = self._thread.is_alive()
            self._serve()
            if not is_alive:
                break
            self._thread.join(0.01)

    def post(self, call: Callable[[], None]) -> None:
        """Have a call made on the window's thread, without waiting."""
        self._posted.put(call)
        on_main_thread(self._serve)

    def _serve(self) -> None:
        while not self._posted.empty():
            self._posted.get()()

    def _work(self) -> None:
        for task in iter(self._tasks.get, None):
            self._current = task
            try:
                report = partial(task.done, explained(self._algorithm, task.run))
            except QgsProcessingException as error:
                report = partial(task.failed, str(error))
            self.post(partial(self._finish, task, report))

    def _finish(self, task: Task, report: Callable[[], None]) -> None:
        try:
            if not task.is_cancelled:
                report()
        finally:
            collector.resume()

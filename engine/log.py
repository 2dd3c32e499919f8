"""How a calculation talks to whoever runs it: log lines, progress, and refusals."""

from __future__ import annotations

import logging
from typing import TYPE_CHECKING

from .messages import Message

if TYPE_CHECKING:
    from .tables.account import Entry

_logger = logging.getLogger("linesite")


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class NothingToDo(InputError):
    """Sound input that gives this step nothing to work on. A package goes on without the step."""


class Cancelled(Exception):
    """The user stopped the run."""


class Log:
    """Writes to Python's `logging`. The plugin has a subclass that writes to QGIS."""

    def info(self, message: Message) -> None:
        _logger.info("%s", message)

    def warn(self, message: Message) -> None:
        _logger.warning("%s", message)

    def account(self, entry: Entry) -> None:
        """Hear what a reader left out or assumed. A subclass also keeps it for the run's record."""
        (self.info if entry.effect == "listed" else self.warn)(entry.message)

    def progress(self, fraction: float) -> None:
        """Report how much is done, from 0 to 1. A subclass raises `Cancelled` here to stop the run."""

    def part(self, start: float, end: float, quiet: bool = False) -> Log:
        """The log of a step from one fraction of the run to another. A quiet one keeps only progress."""
        return _Part(self, start, end, quiet)


class _Part(Log):
    def __init__(self, whole: Log, start: float, end: float, quiet: bool) -> None:
        self._whole, self._start, self._end, self._quiet = whole, start, end, quiet

    def info(self, message: Message) -> None:
        if not self._quiet:
            self._whole.info(message)

    def warn(self, message: Message) -> None:
        if not self._quiet:
            self._whole.warn(message)

    def account(self, entry: Entry) -> None:
        if not self._quiet:
            self._whole.account(entry)

    def progress(self, fraction: float) -> None:
        self._whole.progress(self._start + fraction * (self._end - self._start))


DEFAULT_LOG = Log()

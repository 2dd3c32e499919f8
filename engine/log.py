"""How a calculation talks to whoever runs it: log lines, progress, and refusals."""

from __future__ import annotations

import logging

from .messages import Message

_logger = logging.getLogger("linesite")


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and the remedy."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class Cancelled(Exception):
    """The user stopped the run."""


class Log:
    """Writes to Python's `logging`. The plugin has a subclass that writes to QGIS."""

    def info(self, message: Message) -> None:
        _logger.info("%s", message)

    def warn(self, message: Message) -> None:
        _logger.warning("%s", message)

    def progress(self, fraction: float) -> None:
        """Report how much is done, from 0 to 1. A subclass raises `Cancelled` here to stop the run."""


DEFAULT_LOG = Log()

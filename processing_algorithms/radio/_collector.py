"""Keeping Python's garbage collector out of a short run."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_ALLOCATIONS = 1_000_000


@contextmanager
def seldom_collecting() -> Iterator[None]:
    """A check makes many small objects and no cycles. Each full collection would walk all that QGIS holds."""
    before = gc.get_threshold()
    gc.set_threshold(max(_ALLOCATIONS, before[0]) if before[0] else 0, *before[1:])
    try:
        yield
    finally:
        if before[0] < _ALLOCATIONS:  # Otherwise another run raised it, and will restore it.
            gc.set_threshold(*before)

"""Tests that run inside a real QGIS window, on a virtual screen.

    @in_window
    def test_something(desktop, tmp_path):
        desktop.iface.addVectorLayer(...)

The whole body runs in QGIS, on its main thread. `desktop` is a `Desktop`; the other arguments are pickled
and sent there. Starting QGIS is slow, so all tests of one language share a window, and each starts with an
empty project. A test also fails if a slot raises, if QGIS crashes, or if it hangs, as on a modal dialog.
"""

import functools
import inspect

import pytest

from .session import Window, shared_window

__all__ = ["Window", "in_window"]


def in_window(test=None, *, language="en", timeout=300):
    """`language` is what `qgis --lang` takes: "en" or "zh-Hans"."""
    if test is None:
        return functools.partial(in_window, language=language, timeout=timeout)

    @functools.wraps(test)
    def send(**arguments):
        __tracebackhide__ = True
        shared_window(language).call(test, timeout, **arguments)

    signature = inspect.signature(test)
    send.__signature__ = signature.replace(parameters=list(signature.parameters.values())[1:])
    return pytest.mark.xdist_group("window")(send)

"""What QGIS runs at its start: it serves the calls of a `Window`, and ends when that has gone."""

import ast
import faulthandler
import inspect
import os
import sys
import traceback
import types
from multiprocessing.connection import Connection
from pathlib import Path

from _pytest.assertion.rewrite import rewrite_asserts
from qgis.PyQt.QtCore import QTimer
from qgis.utils import iface

CHECKOUT = Path(os.environ["LINESITE_TEST_CHECKOUT"])
sys.path += [str(CHECKOUT / "tests"), str(CHECKOUT / "tools")]

from window.desktop import Desktop  # noqa: E402


def function_in(file, name):
    """The file is run afresh, so that it sees the plugin as it is now loaded."""
    source = Path(file).read_bytes()
    tree = ast.parse(source)
    rewrite_asserts(tree, source)
    module = sys.modules["in_window"] = types.ModuleType("in_window")
    module.__file__ = file
    exec(compile(tree, file, "exec", dont_inherit=True), vars(module))
    return inspect.unwrap(getattr(module, name))


def answer(file, name, arguments):
    failures, result = [], None
    sys.excepthook = lambda *error: failures.append("".join(traceback.format_exception(*error)))
    try:
        desktop = Desktop(iface)
        desktop.reset()
        result = function_in(file, name)(desktop, **arguments)
        desktop.settle()
    except BaseException:
        failures.append(traceback.format_exc())
    return "\n".join(failures), result


def serve(connection):
    try:
        if connection.poll():
            connection.send(answer(*connection.recv()))
    except (EOFError, ConnectionError):
        os._exit(0)
    QTimer.singleShot(50, lambda: serve(connection))


faulthandler.enable(sys.__stderr__)
QTimer.singleShot(0, lambda: serve(Connection(int(os.environ["LINESITE_TEST_PIPE"]))))

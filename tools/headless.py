"""QGIS with no window and a scratch profile, for the tests, the demo and the benchmarks."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parents[1]


@cache
def scratch_home() -> Path:
    """Make the checkout the plugin `linesite` of a new profile, for this process and its children."""
    home = Path(tempfile.mkdtemp(prefix="linesite-"))
    atexit.register(shutil.rmtree, home, ignore_errors=True)
    plugins = home / "profiles/default/python/plugins"
    plugins.mkdir(parents=True)
    (plugins / "linesite").symlink_to(CHECKOUT)
    sys.path.insert(0, str(plugins))
    os.environ.update(
        QT_QPA_PLATFORM="offscreen",
        QGIS_CUSTOM_CONFIG_PATH=str(home),
        XDG_CONFIG_HOME=str(home / "config"),
        XDG_DATA_HOME=str(home / "data"),
        XDG_RUNTIME_DIR=str(home),
    )
    return home


@cache
def start_qgis() -> tuple[Any, Any]:
    """The application, with QGIS's own algorithms, and the loaded plugin."""
    scratch_home()
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication, QgsCoordinateTransform

    import linesite

    application = QgsApplication([], False)
    application.initQgis()
    # QGIS crashes at exit if its cached transformations outlive PROJ.
    atexit.register(QgsCoordinateTransform.invalidateCache)
    application.processingRegistry().addProvider(QgsNativeAlgorithms())
    plugin = linesite.classFactory(None)
    plugin.initProcessing()
    return application, plugin

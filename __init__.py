"""LineSite: radio protection, grounding tests and field surveys for transmission lines."""

from __future__ import annotations

import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .plugin.plugin import LineSitePlugin

__version__ = "0.1.0"

# QGIS unloads only the modules that came through an `import` statement. What it left of an earlier load,
# or of an earlier version, would be mixed with this one.
for _stale in [name for name in sys.modules if name.startswith(f"{__name__}.")]:
    del sys.modules[_stale]

# The ZIP carries the libraries that some installers lack. They come last, so that QGIS's own copies win.
_CARRIED = Path(__file__).with_name("libs")
if _CARRIED.is_dir() and str(_CARRIED) not in sys.path:
    sys.path.append(str(_CARRIED))

# Closing a GeoPackage, on any thread, makes SpatiaLite free libxml2's encoders. If openpyxl is streaming a
# workbook through lxml at that moment, QGIS crashes. Without lxml it uses Python's own XML writer.
os.environ.setdefault("OPENPYXL_LXML", "False")


def classFactory(iface: QgisInterface | None) -> LineSitePlugin:
    """The entry point that QGIS calls. Until then, nothing imports QGIS."""
    from .plugin.plugin import LineSitePlugin

    return LineSitePlugin(iface)

"""LineSite: radio protection, grounding tests and field surveys for transmission lines."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .plugin.plugin import LineSitePlugin

__version__ = "0.1.0"

# Closing a GeoPackage, on any thread, makes SpatiaLite free libxml2's encoders. If openpyxl is streaming a
# workbook through lxml at that moment, QGIS crashes. Without lxml it uses Python's own XML writer.
os.environ.setdefault("OPENPYXL_LXML", "False")


def classFactory(iface: QgisInterface | None) -> LineSitePlugin:
    """The entry point that QGIS calls. Until then, nothing imports QGIS."""
    from .plugin.plugin import LineSitePlugin

    return LineSitePlugin(iface)

"""LineSite: radio protection, grounding tests and field surveys for transmission lines."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qgis.gui import QgisInterface

    from .plugin.plugin import LineSitePlugin

__version__ = "0.1.0"


def classFactory(iface: QgisInterface | None) -> LineSitePlugin:
    """The entry point that QGIS calls. Until then, nothing imports QGIS."""
    from .plugin.plugin import LineSitePlugin

    return LineSitePlugin(iface)

"""The plugin's life in QGIS. It also starts with no window, for qgis_process."""

from __future__ import annotations

from typing import TYPE_CHECKING

from qgis.core import QgsApplication
from qgis.gui import QgisInterface

from ..engine.messages import set_language
from ..processing_algorithms.bridge.libraries import absent, missing_library
from .notices import complain
from .provider import LineSiteProvider

if TYPE_CHECKING:
    from .menu import Menu


class LineSitePlugin:
    def __init__(self, iface: QgisInterface | None) -> None:
        self.iface = iface
        self.provider: LineSiteProvider | None = None
        self.menu: Menu | None = None
        # The translation is the window's language, also under `--lang`. qgis_process may have none.
        language = QgsApplication.instance().translation() or QgsApplication.locale()
        set_language("zh" if language.startswith("zh") else "en")

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = LineSiteProvider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()
        if self.iface is not None:
            from .menu import Menu

            self.menu = Menu(self.iface)
            if absent():
                complain(self.iface, missing_library())

    def unload(self) -> None:
        if self.menu is not None:
            self.menu.remove()
            self.menu = None
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
            self.provider = None

"""The LineSite menu, and the toolbar button of the route panel."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from qgis.core import QgsApplication
from qgis.gui import QgisInterface
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QIcon
from qgis.PyQt.QtWidgets import QAction, QMenu

from ..engine.messages import _
from .example import Example
from .manual import Manual
from .models.recipes import RECIPES
from .notices import open_dialog
from .panel.dock import RoutePanel
from .provider import ICON


class Menu:
    def __init__(self, iface: QgisInterface) -> None:
        self._iface = iface
        self.panel = RoutePanel(iface)
        self._example = Example(iface, self.panel)
        self._manual: Manual | None = None
        self._menu = QMenu("&LineSite", iface.mainWindow())
        self._menu.setIcon(QIcon(ICON))

        self._toggle = self._add("panel", _("Route panel"))
        self._toggle.setIcon(QIcon(ICON))
        self.panel.setToggleVisibilityAction(self._toggle)
        self._add("example", _("Open the example project"), self._example.open)
        self._menu.addSeparator()
        for recipe in RECIPES:
            self._add(recipe.key, f"{recipe.title}…", partial(open_dialog, iface, recipe.key))
        self._add("templates", f"{_('Write blank workbooks')}…", partial(open_dialog, iface, "templates"))
        self._menu.addSeparator()
        self._help = self._add("help", _("LineSite quick start"), self._open_manual)
        self._help.setIcon(QgsApplication.getThemeIcon("mActionHelpContents.svg"))

        iface.pluginMenu().addMenu(self._menu)
        iface.pluginHelpMenu().addAction(self._help)
        iface.addToolBarIcon(self._toggle)

    def remove(self) -> None:
        self._example.close()
        self.panel.remove()
        self._iface.removeToolBarIcon(self._toggle)
        for owned in filter(None, (self._manual, self._menu)):
            sip.delete(owned)

    def _add(self, name: str, title: object, slot: Callable[[], None] | None = None) -> QAction:
        action = self._menu.addAction(str(title))
        action.setObjectName(f"linesite_{name}_action")
        if slot:
            action.triggered.connect(lambda: slot())
        return action

    def _open_manual(self) -> None:
        self._manual = self._manual or Manual(self._iface.mainWindow())
        self._manual.open_quick_start()

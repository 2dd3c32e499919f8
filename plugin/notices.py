"""Addressing the user: in the window's message bar, or with an algorithm's dialog."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Any

from qgis.core import Qgis
from qgis.gui import QgisInterface
from qgis.utils import isPluginLoaded

from ..engine.messages import _


def tell(iface: QgisInterface, markup: str, level: Any, seconds: int = 0) -> None:
    """The text is HTML. Without a time it stays until it is closed."""
    iface.messageBar().pushMessage("LineSite", markup, level, seconds)


def complain(iface: QgisInterface, problem: object) -> None:
    tell(iface, html.escape(str(problem)), Qgis.MessageLevel.Warning)


def open_dialog(iface: QgisInterface, algorithm: str, **parameters: Any) -> None:
    """Returns when the dialog is closed."""
    if isPluginLoaded("processing"):
        import processing

        processing.execAlgorithmDialog(f"linesite:{algorithm}", parameters)
    else:
        complain(iface, _("Tick Processing under Plugins > Manage and Install Plugins first."))


def link(target: Path, text: object) -> str:
    return f'<a href="{html.escape(target.as_uri())}">{html.escape(str(text))}</a>'

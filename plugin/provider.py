"""The `linesite` Processing provider."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .. import __version__
from ..processing_algorithms.catalogue import algorithm_classes
from .models.package import Package
from .models.recipes import RECIPES

ICON = str(Path(__file__).with_name("icon.svg"))


class LineSiteProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "linesite"

    def name(self) -> str:
        return "LineSite"

    def versionInfo(self) -> str:
        return __version__

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def svgIconPath(self) -> str:
        return ICON

    def loadAlgorithms(self) -> None:
        for algorithm in algorithm_classes():
            self.addAlgorithm(algorithm())
        for recipe in RECIPES:
            self.addAlgorithm(Package(recipe))

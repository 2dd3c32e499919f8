"""A model as the toolbox lists it: with a stable id, in the user's language, with stages to leave out."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingParameterFolderDestination,
)
from qgis.PyQt.QtGui import QIcon

from ...engine.messages import _
from ...processing_algorithms.bridge.algorithm import GROUPS, help_text, without_own_files
from .building import FOLDER, FOLDER_LABEL, build, children
from .recipes import Recipe, Stage

_GROUP = "export"
_CONTENTS = _(
    "The folder gets the map sheets (maps.pdf), their QGIS project (maps.qgz), the calculation report "
    "(report.docx), its workbook (results.xlsx) and the result layers (results). The parameters are those of "
    "the algorithms that the model runs."
)


class Package(QgsProcessingModelAlgorithm):
    def __init__(self, recipe: Recipe) -> None:
        super().__init__(recipe.key, str(GROUPS[_GROUP]), _GROUP)
        self.recipe = recipe
        build(self, recipe, QgsProcessingParameterFolderDestination(FOLDER, str(FOLDER_LABEL)))

    def displayName(self) -> str:
        return str(self.recipe.title)

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def shortHelpString(self) -> str:
        return help_text(self.recipe.key, (self.recipe.help, _CONTENTS), self.recipe.example)

    def createInstance(self) -> Package:
        return Package(self.recipe)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        return super().checkParameterValues(without_own_files(self, parameters, context), context)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """QGIS's own conditions would skip the exports too, along with a stage that they depend on."""

        def is_wanted(stage: Stage) -> bool:
            if stage.needs in self.recipe.switches:
                return bool(self.parameterAsBoolean(parameters, stage.needs, context))
            return stage.needs is None or bool(parameters.get(stage.needs))

        folder = self.parameterAsFileOutput(parameters, FOLDER, context)
        self.setChildAlgorithms(children(self.recipe, list(filter(is_wanted, self.recipe.stages))))
        super().processAlgorithm(parameters | {FOLDER: folder}, context, feedback)
        return {FOLDER: folder}

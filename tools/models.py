"""Save the package models as files for the model designer: ``python3 tools/models.py``.

Run it with the oldest QGIS that is supported, so that all can read them.
"""

from __future__ import annotations

import os

import headless


def main() -> None:
    os.environ["QT_HASH_SEED"] = "0"  # Keeps the XML's attributes in one order.
    headless.start_qgis()
    from qgis.core import QgsProcessingModelAlgorithm, QgsProcessingParameterFile

    from linesite.plugin.models.building import FOLDER, FOLDER_LABEL, build
    from linesite.plugin.models.recipes import RECIPES

    for recipe in RECIPES:
        model = QgsProcessingModelAlgorithm(str(recipe.title), "LineSite")
        # A saved model keeps no destination of its own, so here the folder is an input.
        folder = QgsProcessingParameterFile(
            FOLDER, str(FOLDER_LABEL), QgsProcessingParameterFile.Behavior.Folder
        )
        build(model, recipe, folder)
        model.setHelpContent({"ALG_DESC": str(recipe.help)})
        model.toFile(str(headless.CHECKOUT / "plugin/models" / f"{recipe.key}.model3"))


if __name__ == "__main__":
    main()

"""A model as the toolbox lists it: with a stable id, in the user's language, with stages to leave out."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
)
from qgis.PyQt.QtGui import QIcon

from ...engine.log import Cancelled, InputError
from ...engine.messages import _
from ...processing_algorithms.bridge import collector
from ...processing_algorithms.bridge import parameters as p
from ...processing_algorithms.bridge.algorithm import (
    GROUPS,
    as_meant,
    explained,
    help_text,
    tags_of,
    without_own_files,
)
from ...processing_algorithms.bridge.job import Packaging
from ...processing_algorithms.bridge.libraries import FOR_PACKAGES, require_libraries
from ...processing_algorithms.bridge.places import Place, places_read, require_apart
from ...processing_algorithms.bridge.project_layers import OpenLayers
from ...processing_algorithms.bridge.staging import Staging
from ...processing_algorithms.bridge.worker import on_main_thread
from .building import FOLDER, FOLDER_LABEL, algorithm_of, build, children
from .recipes import EXPORTS, FIELD_SHEET, MAPS_DATA, REPORT, Recipe, Stage
from .showing import offer_folder, queue_for_loading

_GROUP = "export"
_BESIDE = {".tif": ".qml", ".dxf": ".prj"}
_COPYING_S = 10  # Copying a folder stamps its files in any order.
_CONTENTS = _(
    "The folder gets the map sheets (maps.pdf), their QGIS project (maps.qgz), the calculation report "
    "(report.docx), its workbook (results.xlsx) and the result layers (results). The parameters are those of "
    "the algorithms that the model runs."
)
_FOLDER_HELP = _(
    "The package appears here whole, or not at all. It replaces an earlier one, and leaves your own files "
    "alone."
)


class Package(QgsProcessingModelAlgorithm):
    def __init__(self, recipe: Recipe) -> None:
        super().__init__(recipe.key, str(GROUPS[_GROUP]), _GROUP)
        self.recipe = recipe
        build(self, recipe, p.folder_output(FOLDER, FOLDER_LABEL, _FOLDER_HELP))

    def displayName(self) -> str:
        return str(self.recipe.title)

    def tags(self) -> list[str]:
        return tags_of(algorithm_of(self.recipe.stages[0])().groupId(), _GROUP)

    def icon(self) -> QIcon:
        return self.provider().icon() if self.provider() else super().icon()

    def shortHelpString(self) -> str:
        return help_text(self.recipe.key, (self.recipe.help, _CONTENTS), self.recipe.example)

    def createInstance(self) -> Package:
        return Package(self.recipe)

    def checkParameterValues(
        self, parameters: dict[str, Any], context: QgsProcessingContext
    ) -> tuple[bool, str]:
        parameters = without_own_files(self, as_meant(parameters, context), context)
        return super().checkParameterValues(parameters, context)

    @collector.left_to_the_main_thread()
    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        require_libraries(self, parameters, FOR_PACKAGES)
        return explained(self, lambda: self._make(as_meant(parameters, context), context, feedback))

    def _make(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        """The stages write into a hidden folder, whose files then take the place of an earlier package's."""
        destination = self.parameterAsFileOutput(parameters, FOLDER, context)
        folder, layers = Path(destination).resolve(), OpenLayers(context)
        earlier = [Place(file) for file in self._files_in(folder)]
        read = places_read(self, parameters, context)
        for place in earlier:
            require_apart(FOLDER, place, read)
        layers.require_saved(earlier)
        if Place(folder / FIELD_SHEET) in earlier:
            _require_untouched(folder / FIELD_SHEET, folder / REPORT.files["WORKBOOK"])
        stages = self._wanted_stages(parameters, context)
        self.setChildAlgorithms(children(self.recipe, stages, given=list(filter(parameters.get, parameters))))
        with Staging() as staging, Packaging(self._renamed_parameters()) as packaging:
            staged = staging.path_for(Place(folder))
            try:
                super().processAlgorithm(parameters | {FOLDER: str(staged)}, context, feedback)
            finally:
                layers.release(staged)
            if feedback and feedback.isCanceled():
                raise Cancelled
            staging.commit(layers.has_file, outdated=[place.file for place in earlier])
        layers.remove([place for place in earlier if not place.file.exists()])
        layers.refresh([place for place in earlier if place.file.exists()])
        queue_for_loading(self._drawn_results(stages, folder), f"LineSite: {folder.name}", context)
        on_main_thread(lambda: offer_folder(folder))
        if packaging.failures:
            layers.load_now()
            raise InputError(packaging.failures[0])
        return {FOLDER: destination}

    def _renamed_parameters(self) -> dict[str, dict[str, p.Parameter]]:
        return {
            stage.algorithm: {own: self.parameterDefinition(name) for own, name in stage.renamed.items()}
            for stage in (*self.recipe.stages, *EXPORTS)
        }

    def _drawn_results(self, stages: list[Stage], folder: Path) -> dict[Path, str]:
        """With their titles."""
        return {
            folder / file: self.childAlgorithm(stage.algorithm)
            .algorithm()
            .parameterDefinition(name)
            .description()
            for stage in stages
            for name, file in stage.files.items()
            if file.startswith("results/") and name not in stage.not_drawn and (folder / file).exists()
        }

    def _wanted_stages(self, parameters: dict[str, Any], context: QgsProcessingContext) -> list[Stage]:
        """QGIS's own conditions would skip the exports too, along with a stage that they depend on."""

        def is_wanted(stage: Stage) -> bool:
            if stage.needs in self.recipe.switches:
                return bool(self.parameterAsBoolean(parameters, stage.needs, context))
            return stage.needs is None or bool(parameters.get(stage.needs))

        return list(filter(is_wanted, self.recipe.stages))

    def _files_in(self, folder: Path) -> list[Path]:
        """What an earlier run of this model has left there. The user's own files are not among them."""
        stages = (*self.recipe.stages, *EXPORTS)
        files = [folder / name for stage in stages for name in stage.files.values()]
        beside = [file.with_suffix(_BESIDE[file.suffix]) for file in files if file.suffix in _BESIDE]
        return list(filter(Path.is_file, [*files, *beside, *(folder / MAPS_DATA).rglob("*")]))


def _require_untouched(field_sheet: Path, last_written: Path) -> None:
    """A crew's readings cannot be made again, as all else in the folder can."""
    if not last_written.exists() or field_sheet.stat().st_mtime > last_written.stat().st_mtime + _COPYING_S:
        raise InputError(
            _(
                "{file} has changed since the package was made, and may hold readings. "
                "Move it out of the folder, or choose another folder.",
                file=str(field_sheet),
            )
        )

"""From a recipe to the parameters and child algorithms of a Processing model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelParameter,
    QgsProcessingParameterField,
    QgsProcessingParameterString,
)
from qgis.PyQt.QtCore import QPointF

from ...engine.messages import _
from ...processing_algorithms.bridge import parameters as p
from ...processing_algorithms.catalogue import algorithm_classes
from .recipes import EXPORTS, MAPS, Recipe, Stage

Source = QgsProcessingModelChildParameterSource

FOLDER, LAYERS = "OUTPUT", "LAYERS"
FOLDER_LABEL = _("Folder of the package")
_STRICT = "STRICT"
_INPUTS_A_COLUMN = 16


def build(model: QgsProcessingModelAlgorithm, recipe: Recipe, folder: p.Parameter) -> None:
    """Fill an empty model. `folder` is its parameter `OUTPUT`."""
    model.setChildAlgorithms(children(recipe, recipe.stages))
    for number, parameter in enumerate([*_parameters(recipe), folder]):
        box = QgsProcessingModelParameter(parameter.name())
        column, row = divmod(number, _INPUTS_A_COLUMN)
        box.setPosition(QPointF(130 + 230 * column, 50 + 55 * row))
        model.addModelParameter(parameter, box)


def children(recipe: Recipe, stages: Sequence[Stage]) -> dict[str, QgsProcessingModelChildAlgorithm]:
    """The given stages of a recipe, and then the exports of all that they make."""
    made = {}
    for number, stage in enumerate([*stages, *EXPORTS]):
        child = made[stage.algorithm] = _child(stage, stages)
        child.setPosition(QPointF(1350 + 330 * (stage in EXPORTS), 60 + 110 * number))
        if stage in EXPORTS:
            child.addParameterSources(LAYERS, _layers(recipe, stages, for_sheets=stage is MAPS))
    return made


def _layers(recipe: Recipe, stages: Sequence[Stage], for_sheets: bool) -> list[Any]:
    results = [
        Source.fromChildOutput(stage.algorithm, name)
        for stage in stages
        for name, file in stage.files.items()
        if file.startswith("results/") and not (for_sheets and name in stage.not_drawn)
    ]
    inputs = (LAYERS, *recipe.drawn) if for_sheets else (LAYERS,)
    return [*results, *map(Source.fromModelParameter, inputs)]


def _child(stage: Stage, stages: Sequence[Stage]) -> QgsProcessingModelChildAlgorithm:
    child = QgsProcessingModelChildAlgorithm(f"linesite:{stage.algorithm}")
    child.setChildId(stage.algorithm)
    child.setDescription(str(_algorithm(stage).title))
    for name in (parameter.name() for parameter in _inputs(stage)):
        child.addParameterSources(name, [Source.fromModelParameter(stage.renamed.get(name, name))])
    for name, (algorithm, output) in stage.fed.items():
        if any(other.algorithm == algorithm for other in stages):
            child.addParameterSources(name, [Source.fromChildOutput(algorithm, output)])
    for name, file in stage.files.items():
        child.addParameterSources(name, [Source.fromExpression(f"parameter('{FOLDER}') || '/{file}'")])
    return child


def _parameters(recipe: Recipe) -> list[p.Parameter]:
    """Where stages share a name, the first one's definition stands for all."""
    found = {}
    for stage in (*recipe.stages, *EXPORTS):
        if stage.needs and stage.needs in recipe.switches:
            found[stage.needs] = p.flag(stage.needs, recipe.switches[stage.needs], default=True)
        for parameter in _inputs(stage):
            if (name := stage.renamed.get(parameter.name(), parameter.name())) not in found:
                found[name] = _in_model(parameter, name, stage)
    return [*found.values(), p.layers(LAYERS, _("Other results to include"), p.MAP_LAYERS)]


def _in_model(parameter: p.Parameter, name: str, stage: Stage) -> p.Parameter:
    if isinstance(parameter, QgsProcessingParameterField):  # Its layer does not exist yet.
        return QgsProcessingParameterString(name, parameter.description(), parameter.defaultValue())
    if name == _STRICT:
        return p.advanced(p.flag(name, _("Fail the run, after writing it, unless all is clear")))[0]
    if name != parameter.name():
        parameter.setName(name)
        label = _("{label}: {text}", label=_algorithm(stage).title, text=parameter.description())
        parameter.setDescription(str(label))
    if name == stage.needs:
        parameter.setFlags(parameter.flags() | p.Parameter.Flag.FlagOptional)
    return parameter


def _inputs(stage: Stage) -> Iterator[p.Parameter]:
    for parameter in _algorithm(stage)().declare():
        is_input = isinstance(parameter, p.Parameter) and not parameter.isDestination()
        if is_input and parameter.name() not in (LAYERS, *stage.fed.keys() - stage.renamed.keys()):
            yield parameter


def _algorithm(stage: Stage) -> Any:
    return next(algorithm for algorithm in algorithm_classes() if algorithm.key == stage.algorithm)

"""From a recipe to the parameters and child algorithms of a Processing model."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

from qgis.core import (
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildDependency,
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


def children(
    recipe: Recipe, stages: Sequence[Stage], given: Collection[str] = ()
) -> dict[str, QgsProcessingModelChildAlgorithm]:
    """These stages of a recipe, each after the one before, and then the exports of all that they make.

    A parameter of the model that is `given` is not fed from an earlier stage.
    """
    made: dict[str, QgsProcessingModelChildAlgorithm] = {}
    for number, stage in enumerate([*stages, *EXPORTS]):
        child = _child(recipe, stage, stages, given)
        child.setDependencies([QgsProcessingModelChildDependency(before) for before in list(made)[-1:]])
        made[stage.algorithm] = child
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


def _child(
    recipe: Recipe, stage: Stage, stages: Sequence[Stage], given: Collection[str]
) -> QgsProcessingModelChildAlgorithm:
    child = QgsProcessingModelChildAlgorithm(f"linesite:{stage.algorithm}")
    child.setChildId(stage.algorithm)
    child.setDescription(str(algorithm_of(stage).title))
    for name in (parameter.name() for parameter in _inputs(recipe, stage)):
        child.addParameterSources(name, [Source.fromModelParameter(stage.renamed.get(name, name))])
    for unused in (parameter for parameter in _declared(stage) if parameter.name() in recipe.unused):
        child.addParameterSources(unused.name(), [Source.fromStaticValue(unused.defaultValue())])
    for name, (algorithm, output) in stage.fed.items():
        if stage.renamed.get(name) not in given and any(other.algorithm == algorithm for other in stages):
            child.addParameterSources(name, [Source.fromChildOutput(algorithm, output)])
    for name, file in stage.files.items():
        child.addParameterSources(name, [Source.fromExpression(f"parameter('{FOLDER}') || '/{file}'")])
    return child


def _parameters(recipe: Recipe) -> list[p.Parameter]:
    """Where stages share a name, the first one's definition stands for all."""
    found = {}
    for stage in (*recipe.stages, *EXPORTS):
        if stage.needs and stage.needs in recipe.switches:
            label, help = recipe.switches[stage.needs]
            found[stage.needs] = p.flag(stage.needs, label, default=True, help=help)
        for parameter in _inputs(recipe, stage):
            if (name := stage.renamed.get(parameter.name(), parameter.name())) not in found:
                found[name] = _in_model(parameter, name, stage)
    help = _("Results of other LineSite algorithms, such as a calibration, for the sheets and the report.")
    found[LAYERS] = p.layers(LAYERS, _("Other results to include"), p.MAP_LAYERS, help=help)
    leading = [found.pop(name) for name in recipe.leading]
    for parameter in leading:
        parameter.setFlags(parameter.flags() & ~p.Parameter.Flag.FlagAdvanced)
    return [*leading, *p.advanced(*found.values())]


def _in_model(parameter: p.Parameter, name: str, stage: Stage) -> p.Parameter:
    if isinstance(parameter, QgsProcessingParameterField):  # Its layer does not exist yet.
        column = QgsProcessingParameterString(name, parameter.description(), parameter.defaultValue())
        column.setHelp(parameter.help())
        return column
    if name == _STRICT:
        return p.strict(_("Fail the run, after writing it, unless all is clear"))
    if name != parameter.name():
        parameter.setName(name)
        label = _("{label}: {text}", label=algorithm_of(stage).title, text=parameter.description())
        parameter.setDescription(str(label))
    if name == stage.needs:
        parameter.setFlags(parameter.flags() | p.Parameter.Flag.FlagOptional)
    return parameter


def _inputs(recipe: Recipe, stage: Stage) -> list[p.Parameter]:
    """Those that the model has too."""
    withheld = {*recipe.unused, *stage.fed, LAYERS} - stage.renamed.keys()
    return [parameter for parameter in _declared(stage) if parameter.name() not in withheld]


def _declared(stage: Stage) -> list[p.Parameter]:
    return [
        item
        for item in algorithm_of(stage)().declare()
        if isinstance(item, p.Parameter) and not item.isDestination()
    ]


def algorithm_of(stage: Stage) -> Any:
    return next(algorithm for algorithm in algorithm_classes() if algorithm.key == stage.algorithm)

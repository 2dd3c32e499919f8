"""What scripts rely on, as plain data. `interface.json` is what the first release gave for it."""

import dataclasses
import inspect

from qgis.core import QgsApplication, QgsProcessingParameterDefinition


def interface():
    from linesite import engine

    provider = QgsApplication.processingRegistry().providerById("linesite")
    return {
        "algorithms": {algorithm.name(): _algorithm(algorithm) for algorithm in provider.algorithms()},
        "engine": {name: _callable(getattr(engine, name)) for name in engine.__all__},
    }


def _algorithm(algorithm):
    return {
        "parameters": {each.name(): _parameter(each) for each in algorithm.parameterDefinitions()},
        "outputs": [each.name() for each in algorithm.outputDefinitions()],
    }


def _parameter(definition):
    from linesite.processing_algorithms.bridge.parameters import output_of

    default = definition.defaultValue()
    default = default if isinstance(default, (bool, int, float, str)) else None
    is_optional = definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
    output = output_of(definition)
    return {
        "type": definition.type(),
        "default": default,
        "required": default is None and not is_optional,
        "options": definition.options() if definition.type() == "enum" else [],
        "columns": [f"{field.name}: {field.type.__name__}" for field in output.fields] if output else [],
    }


def _callable(function):
    if inspect.isclass(function) and not dataclasses.is_dataclass(function):
        return {}
    return {
        each.name: each.default is each.empty and each.kind is not each.VAR_KEYWORD
        for each in inspect.signature(function).parameters.values()
    }

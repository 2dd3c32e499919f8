"""Finding the algorithms: every subclass of `Algorithm` in a group's folder is one."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from qgis.core import QgsApplication, QgsProcessingAlgorithm

from .bridge.algorithm import GROUPS, Algorithm


def algorithm_classes() -> Iterator[type[Algorithm]]:
    for group in GROUPS:
        for path in sorted((Path(__file__).parent / group).glob("[!_]*.py")):
            module = import_module(f".{group}.{path.stem}", __package__)
            for member in vars(module).values():
                is_algorithm = isinstance(member, type) and issubclass(member, Algorithm)
                if is_algorithm and member.__module__ == module.__name__:
                    yield member


def new_algorithm(name: str) -> QgsProcessingAlgorithm:
    return QgsApplication.processingRegistry().createAlgorithmById(f"linesite:{name}")

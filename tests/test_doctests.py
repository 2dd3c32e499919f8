"""The examples in the engine's docstrings."""

import doctest
import pkgutil
from importlib import import_module

import pytest

import linesite.engine

MODULES = [
    import_module(found.name) for found in pkgutil.walk_packages(linesite.engine.__path__, "linesite.engine.")
]
WITH_EXAMPLES = [
    module for module in MODULES if any(test.examples for test in doctest.DocTestFinder().find(module))
]


@pytest.mark.parametrize("module", WITH_EXAMPLES, ids=lambda module: module.__name__)
def test_examples(module):
    assert doctest.testmod(module).failed == 0

"""The generated examples, each run once."""

from functools import cache

import pytest
from support import run

from linesite.engine.messages import set_language
from linesite.examples.steps import examples


@pytest.fixture(scope="session")
def example(tmp_path_factory, qgis_application):
    """A function from an example's name to the folder of its inputs and results."""

    @cache
    def folder_of(name):
        set_language("en")
        folder = tmp_path_factory.mktemp(name)
        for algorithm, parameters in examples()[name](folder):
            run(algorithm, **{key: value for key, value in parameters.items() if "PLOT" not in key})
        return folder

    return folder_of


@pytest.fixture(scope="session")
def radio_example(example):
    return example("radio")

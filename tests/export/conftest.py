"""The generated examples, run once."""

import pytest
from support import run

from linesite.examples import radio


@pytest.fixture(scope="session")
def radio_example(tmp_path_factory, qgis_application):
    folder = tmp_path_factory.mktemp("radio")
    for step in radio.prepare(folder):
        run(step.algorithm, **step.parameters)
    return folder

"""What holds for each algorithm, and for the plugin as a whole."""

import subprocess
import sys

import pytest
from headless import CHECKOUT
from qgis.core import QgsProcessingParameterDefinition

from linesite.examples.steps import examples
from linesite.processing_algorithms.catalogue import algorithm_classes


def test_the_examples_run_every_algorithm(tmp_path_factory, qgis_application):
    run = {
        step.algorithm
        for name, prepare in examples().items()
        for step in prepare(tmp_path_factory.mktemp(name))
    }
    provider = qgis_application.processingRegistry().providerById("linesite")
    assert {algorithm.name() for algorithm in provider.algorithms()} == run


@pytest.mark.parametrize("key", [algorithm.key for algorithm in algorithm_classes()])
def test_help_has_an_example_and_only_the_main_output_is_required(key, qgis_application):
    algorithm = qgis_application.processingRegistry().algorithmById(f"linesite:{key}")
    assert f"qgis_process run linesite:{key}" in algorithm.shortHelpString()
    assert all(
        algorithm.parameterDefinition(word.split("=")[0]) for word in algorithm.example.split() if "=" in word
    )
    optional = QgsProcessingParameterDefinition.Flag.FlagOptional
    assert [d.name() for d in algorithm.destinationParameterDefinitions() if not d.flags() & optional] == [
        "OUTPUT"
    ]


def test_qgis_starts_without_the_heavy_libraries():
    script = (
        "import headless, sys, qgis.analysis, qgis.gui; before = set(sys.modules);"
        "headless.start_qgis(); print(*set(sys.modules) - before)"
    )
    loaded = subprocess.check_output(
        [sys.executable, "-c", script], cwd=CHECKOUT / "tools", text=True
    ).split()
    heavy = {
        "numpy",
        "pandas",
        "geopandas",
        "shapely",
        "pyproj",
        "scipy",
        "matplotlib",
        "rasterio",
        "openpyxl",
        "docx",
    }
    assert "linesite.plugin.provider" in loaded
    assert heavy & set(loaded) == set()

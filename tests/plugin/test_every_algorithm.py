"""What holds for each algorithm, and for the plugin as a whole."""

import subprocess
import sys

import pytest
from headless import CHECKOUT
from qgis.core import QgsProcessingParameterDefinition
from scenes import line, saved, station, tower_row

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


def test_a_plain_check_runs_without_scipy(tmp_path):
    """Loading it would add a tenth to each call of qgis_process."""
    stations = [station(type_, 300 * number) for number, type_ in enumerate(("sw_df", "radar", "ndb", "vor"))]
    inputs = saved(tmp_path, ROUTE=[line()], STATIONS=stations, TOWERS=tower_row(45, 500))
    parameters = {name: str(file) for name, file in inputs.items()}
    script = (
        "import sys; sys.modules['scipy.sparse'] = sys.modules['scipy.spatial'] = None;"
        "sys.path.append('../tests'); import headless; headless.start_qgis(); import support;"
        f"print(support.run('radiocheck', **{parameters})['STATION_COUNT'])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=CHECKOUT / "tools").strip() == b"4"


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

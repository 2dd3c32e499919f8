"""Recognising layers, and printing their figures."""

import hashlib

import geopandas as gpd
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import plain, run

from linesite.engine.export.results.first_columns import FIRST_COLUMNS
from linesite.engine.export.results.recognition import declared_outputs, recognise, shapefile_names
from linesite.engine.export.wording.rounding import figures
from linesite.engine.export.wording.tables import short_table

OUTPUTS = declared_outputs()


def read(*layers, context=None):
    from qgis.core import QgsProcessingContext, QgsProcessingFeedback

    from linesite.processing_algorithms.bridge.algorithm import Algorithm
    from linesite.processing_algorithms.export import _layers

    found = []

    class Reader(Algorithm):
        key = "reader"

        def declare(self):
            return [_layers.layers_parameter()]

        def run_job(self, job):
            found.append(_layers.read_layers(job))

    reader = Reader()
    reader.initAlgorithm()
    parameters = {"LAYERS": plain(list(layers))}
    reader.processAlgorithm(parameters, context or QgsProcessingContext(), QgsProcessingFeedback())
    return found[0]


def check(folder, **more):
    inputs = {name: folder / f"{name.lower()}.gpkg" for name in ("ROUTE", "STATIONS", "TOWERS")}
    return run("radiocheck", **inputs | more)


@pytest.mark.parametrize("key", OUTPUTS)
@pytest.mark.parametrize("spell", [list, shapefile_names, lambda names: [name.upper() for name in names]])
def test_every_output_is_told_from_the_others(key, spell):
    result = recognise(pd.DataFrame(columns=["fid", *spell(OUTPUTS[key].names), "my remark"]))
    assert (result.key, list(result.frame)) == (key, [*OUTPUTS[key].names, "my remark"])


@pytest.mark.parametrize("key", FIRST_COLUMNS)
@pytest.mark.parametrize("spell", [list, shapefile_names])
def test_a_result_as_first_released_is_recognised_whatever_was_added_since(key, spell):
    first = FIRST_COLUMNS[key].split()
    result = recognise(pd.DataFrame([range(len(first))], columns=spell(first)))
    assert (result.key, list(result.frame)) == (key, OUTPUTS[key].names)
    assert [float(result.frame[name][0]) for name in first] == list(range(len(first)))


def test_findings_that_lost_a_column_are_still_findings(radio_example):
    findings = gpd.read_file(radio_example / "findings.gpkg").drop(columns="note_data")
    assert recognise(findings).key == "radio_findings"


def test_inputs_and_results_are_recognised_with_their_runs(radio_example):
    names = ("findings", "connectors", "zones", "route", "towers", "stations", "route")
    results = read(*(radio_example / f"{name}.gpkg" for name in names))
    keys = ["radio_findings", "radio_connectors", "radio_zones", "route", "towers", "stations"]
    assert [result.key for result in results] == keys
    checksum = hashlib.sha256((radio_example / "route.gpkg").read_bytes()).hexdigest()
    assert results[0].run["inputs"][0]["sha256"] == results[3].checksums == {"route.gpkg": checksum}
    assert results[3].run is None
    assert results.beside(results[0], "radio_connectors") is results[1]
    assert results.beside(results[0], "radio_zones") is None


@pytest.mark.parametrize("name", ["f.shp", "f.csv", "f.geojson", None])
def test_any_format_gives_the_same_table(radio_example, tmp_path, name):
    done = check(radio_example, OUTPUT=tmp_path / name if name else "TEMPORARY_OUTPUT")
    [result], [reference] = read(done["OUTPUT"], context=done.context), read(radio_example / "findings.gpkg")
    assert short_table(result.frame, result.output, "zh") == short_table(
        reference.frame, reference.output, "zh"
    )
    assert name == "f.csv" or result.run["algorithm"] == "linesite:radiocheck"


def test_a_layer_that_cannot_be_opened_is_named(radio_example):
    with pytest.raises(Exception, match=r"cannot open .*missing\.gpkg"):
        read(radio_example / "findings.gpkg", radio_example / "missing.gpkg")


@given(st.floats(1, 1e5), st.floats(1e-9, 1))
def test_a_failing_figure_never_prints_as_a_pass(limit, excess):
    row = {"distance_m": limit - excess, "required_m": limit, "margin_m": -excess, "df_error_deg": 1 + excess}
    row |= {"corrected_ohm": limit + excess, "limit_ohm": limit, "r_mohm": 200 + excess}
    shown = {name: float(text) for name, text in figures(row).items()}
    assert shown["distance_m"] < shown["required_m"]
    assert shown["margin_m"] < 0
    assert shown["df_error_deg"] > 1
    assert shown["corrected_ohm"] > shown["limit_ohm"]
    assert shown["r_mohm"] > 200

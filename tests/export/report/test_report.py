"""The Word report and its workbook, read back as a reviewer would read them."""

import hashlib
import re
from math import log10

import geopandas as gpd
import openpyxl
import pytest
from scenes import line, saved, station, tower_row
from support import AlgorithmError, run
from written import Written

from linesite import __version__
from linesite.engine.messages import set_language
from linesite.examples import conductors, grounding

AWKWARD = ["=1+1", "<b>", "[% 1 %]", "{name} & $x$", "fail"]


def checked(folder, stations, name="findings.gpkg", **more):
    inputs = saved(folder, ROUTE=[line()], STATIONS=stations)
    run("radiocheck", **inputs, OUTPUT=folder / name, **more)
    return folder / name


@pytest.fixture(scope="module")
def radio(radio_example, tmp_path_factory):
    set_language("en")
    layers = [radio_example / f"{name}.gpkg" for name in ("findings", "conflicts", "tower-errors", "route")]
    return Written(tmp_path_factory.mktemp("report"), layers, TITLE="Line 7")


def test_the_conclusion_comes_first_and_names_what_fails(radio):
    headings = [text for text in radio.paragraphs if re.match(r"\d  ", text)]
    assert [text.split()[1] for text in headings] == ["Conclusion", "Inputs", "Findings:", "What", "Record"]
    assert radio.paragraphs[0] == "Line 7"
    conclusion = radio.section("1")
    assert "The requirements are not met." in conclusion
    assert all(name in conclusion for name in ("Receiver A", "Radar D", "Direction finder B", "Station G"))
    assert "TV relay F" not in conclusion


def test_each_distance_can_be_redone_on_a_calculator(radio):
    workings = re.findall(r"Dp = (.*\d.*) = ([\d.]+) m", radio.text)
    assert len(workings) == 5
    for working, printed in workings:
        python = working.translate(str.maketrans({"−": "-", "×": "*", "·": "*", "^": "**", "²": "**2"}))
        assert eval(python, {"lg": log10}) == pytest.approx(float(printed), rel=1e-3)


def test_the_listed_towers_add_up_to_the_error(radio):
    finder = radio.section("3.1.3")
    errors = [float(error) for error in re.findall(r"\nN\d+\n[\d.]+\n[\d.]+\n([\d.]+)", finder)]
    total = float(re.search(r"θ = ([\d.]+)° > 1°", finder)[1])
    assert sum(error**2 for error in errors) ** 0.5 == pytest.approx(total, abs=0.002)


def test_each_conflict_gets_the_measures_that_help_it(radio):
    receiver, finder, unknown = (radio.section(f"3.1.{number}") for number in (1, 3, 4))
    assert ("corona" in receiver, "earth wires" in receiver) == (True, False)
    assert ("corona" in finder, "earth wires" in finder) == (False, True)
    assert "Measures" not in unknown


def test_what_was_not_checked_includes_part_of_a_pass(radio):
    assert re.search(r"Beacon E.*\n.*masking angle was not judged", radio.section("4"))
    assert "Station G" in radio.section("4")


def test_the_version_parameters_and_checksums_are_recorded(radio, radio_example):
    assert f"LineSite {__version__}" in radio.section("5")
    assert "E01\n55\nThe default" in radio.section("2")
    for name in ("route", "stations", "towers"):
        assert hashlib.sha256((radio_example / f"{name}.gpkg").read_bytes()).hexdigest() in radio.section("5")


def test_the_workbook_keeps_every_row_unrounded(radio, radio_example):
    findings = gpd.read_file(radio_example / "findings.gpkg")
    rows = radio.sheet("Radio check")
    assert [row["distance_m"].value for row in rows] == pytest.approx(list(findings["distance_m"]), rel=1e-14)


@pytest.mark.parametrize(("ran_in", "language", "note"), [("en", 0, "未给出"), ("zh", 1, "No grade given")])
def test_the_report_speaks_its_own_language(tmp_path, ran_in, language, note):
    set_language(ran_in)
    report = Written(tmp_path, [checked(tmp_path, [station("sw_receiver", 900)])], LANGUAGE=language)
    assert note in report.section("3")
    foreign = r"\b(the|of|and|is|to)\b" if language == 0 else "[一-鿿]"
    assert not re.search(foreign, report.text)


def test_names_print_as_they_are(tmp_path):
    stations = [station("ndb", 100, 2000 * n, name=name) for n, name in enumerate([*AWKWARD, "a\x07b"])]
    report = Written(tmp_path, [checked(tmp_path, stations)], TITLE="=<i>{0}")
    assert {*AWKWARD, "ab", "=<i>{0}"} <= set(report.paragraphs)
    cells = [row["station"] for row in report.sheet("Radio check")]
    assert {(cell.value, cell.data_type) for cell in cells} == {(name, "s") for name in [*AWKWARD, "ab"]}


@pytest.mark.parametrize(
    ("stations", "headline"),
    [
        ([station("ndb", 500.02)], "Every item that was checked meets the requirements."),
        ([station("ndb", 499.98)], "The requirements are not met."),
        ([station("ndb", 600), station("what?", 600)], "compliance is not shown"),
        ([station("ndb", 90_000)], "No station is near the route"),
    ],
)
def test_only_passes_make_a_pass(tmp_path, stations, headline):
    assert headline in Written(tmp_path, [checked(tmp_path, stations)]).section("1")


def test_a_near_miss_is_not_rounded_away(tmp_path):
    report = Written(tmp_path, [checked(tmp_path, [station("ndb", 499.98)])])
    assert "499.98 m < 500.00 m" in report.text
    assert report.sheet("Radio check")[0]["margin_m"].number_format == "0.00"


def test_a_layer_that_cannot_be_traced_is_named(tmp_path):
    gpd.read_file(checked(tmp_path, [station("ndb", 100)])).to_file(tmp_path / "copy.gpkg")
    report = Written(tmp_path, [tmp_path / "copy.gpkg"])
    assert all("copy.gpkg carries no record" in text for text in (report.conclusion, report.log))


def test_a_long_sum_accounts_for_the_towers_that_it_leaves_out(tmp_path):
    towers = saved(tmp_path, TOWERS=tower_row(45, 200))
    findings = checked(tmp_path, [station("sw_df", 2100)], **towers, TOWER_ERRORS=tmp_path / "errors.gpkg")
    count = len(gpd.read_file(tmp_path / "errors.gpkg"))
    assert (
        f"The other {count - 60} towers add" in Written(tmp_path, [findings, tmp_path / "errors.gpkg"]).text
    )


def test_refusals_name_their_cause_and_write_nothing(radio_example, tmp_path):
    with pytest.raises(AlgorithmError, match=r"None of the layers is a LineSite result: route\.gpkg"):
        Written(tmp_path, [radio_example / "route.gpkg"])
    with pytest.raises(AlgorithmError, match=r"WORKBOOK must .* \.xlsx"):
        Written(tmp_path, [radio_example / "findings.gpkg"], WORKBOOK=tmp_path / "results.csv")
    assert list(tmp_path.iterdir()) == []


def results_of(example, folder, *algorithms):
    steps = [step for step in example.prepare(folder) if step.algorithm in algorithms]
    for algorithm, parameters in steps:
        run(algorithm, **{name: value for name, value in parameters.items() if "PLOT" not in name})
    files = [value for step in steps for value in step.parameters.values() if hasattr(value, "suffix")]
    return [file for file in files if file.suffix in (".gpkg", ".tif")]


def test_grounding_has_its_plots_and_says_which_tests_are_missing(tmp_path):
    report = Written(tmp_path, results_of(grounding, tmp_path, "groundsteptouch", "groundsplit"))
    assert report.pictures == 2
    assert "U = 0.126 × 25000 / 10 = 315.0 V" in report.section("3")
    assert re.search(r"Fence.*\nFail\n.*\n.*315, against 280", report.section("1"))
    assert "no results for: Ground impedance; Continuity;" in report.section("4")


def test_a_prediction_is_not_taken_for_a_survey(tmp_path):
    report = Written(tmp_path, results_of(conductors, tmp_path, "emfpredict"))
    assert report.pictures == 2
    assert "survey" not in report.text
    assert "Example house 5" in report.section("4")


def test_workbooks_are_not_streamed_through_lxml():
    """It crashes QGIS 3.40 if a GeoPackage is closed meanwhile."""
    assert not openpyxl.LXML

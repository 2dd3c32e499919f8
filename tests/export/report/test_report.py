"""The Word report and its workbook, read back as a reviewer would read them."""

import hashlib
import re
from math import log10

import geopandas as gpd
import openpyxl
import pytest
from paper import Paper
from scenes import appendix_b, line, saved, station, tower_row
from support import AlgorithmError, run
from window import in_window
from written import Written, calculated

from linesite import __version__
from linesite.engine.messages import set_language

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


def test_the_conclusion_is_in_sentences_and_names_what_fails(radio):
    assert "Line 7" in radio.cover
    assert "The requirements are not met" in radio.conclusion
    assert re.search(
        r"Receiver A.*Grade 2\) is 630.0 m from .* at K10\+979. That is 80.9 m short of .* 710.9 m",
        radio.conclusion,
    )
    assert all(name in radio.conclusion for name in ("Radar D", "Direction finder B", "Station G"))
    assert re.search(r"owners of Receiver A.*Radar D", radio.recommendations)


def test_each_stations_table_distance_can_be_checked(radio, radio_example):
    stations = gpd.read_file(radio_example / "stations.gpkg").set_index("name").geometry
    rows = {row["Station"]: row for row in radio.table("The radio stations")}
    for name, row in rows.items():
        place = float(row["Longitude (°)"]), float(row["Latitude (°)"])
        assert place == pytest.approx(stations[name].coords[0], abs=1e-6)
    receiver, radar = (
        next(rows[name] for name in rows if word in name) for word in ("Receiver A", "Radar D")
    )
    assert (receiver["Grade"], radar["Frequency (MHz)"]) == ("Grade 2", "150")


def test_the_frequency_correction_is_worked_out(radio):
    sides = [
        side for equation in radio.equations if equation.startswith("ΔE_f") for side in equation.split("=")
    ]
    working = next(side for side in sides if "1.5" in side)
    assert calculated(working) == pytest.approx(5 * (1 - 2 * log10(15) ** 2))


def test_a_finder_has_one_distance_and_its_towers_add_up_to_its_error(radio):
    assert re.search(
        r"needs 2000.0 m, .* (\d+.\d) m by eq. 4.1.2. Under 4.1.4 the larger counts: \1 m", radio.text
    )
    errors = [float(row["Tower's error (°)"]) for row in radio.table("Towers counted")]
    total = float(re.search(r"error is ([\d.]+)°, above the 1°", radio.conclusion)[1])
    assert sum(error**2 for error in errors) ** 0.5 == pytest.approx(total, abs=0.002)


def test_a_failure_is_never_shown_with_a_positive_margin(tmp_path):
    towers, finder = tower_row(45, 450), station("sw_df", 8000)
    report = Written(tmp_path, [checked(tmp_path, [finder], **saved(tmp_path, TOWERS=towers))])
    error_deg, _count = appendix_b(finder["geometry"].coords[0], towers)
    [row] = report.table("Distances and verdicts")
    assert (row["Verdict"], row["Direction-finding error (°)"]) == ("Fail", f"{error_deg:.3f}")
    assert "Margin" not in report.text
    assert report.sheet("Radio check")[0]["margin_m"].value > 3000


def test_each_lines_own_error_is_on_the_report_and_the_sheet(tmp_path):
    finder, left_m = station("sw_df", 2500), {"Near": 0, "Far": -1500}
    towers = {name: tower_row(45, 450, left_m=offset, line=name) for name, offset in left_m.items()}
    route = [line(left_m=offset, name=name) for name, offset in left_m.items()]
    inputs = saved(tmp_path, ROUTE=route, STATIONS=[finder], TOWERS=[*towers["Near"], *towers["Far"]])
    run("radiocheck", **inputs, OUTPUT=(findings := tmp_path / "findings.gpkg"))
    alone = {name: appendix_b(finder["geometry"].coords[0], towers[name])[0] for name in towers}
    report = Written(tmp_path, [findings])
    rows = report.table("Distances and verdicts")
    printed = {row["Line"]: row["Error from this line alone (°)"] for row in rows}
    assert {name: float(text) for name, text in printed.items()} == pytest.approx(alone, abs=5e-4)
    assert f"This line alone gives {printed['Far']}°" in report.conclusion
    run("exportmaps", LAYERS=[findings], OUTPUT=tmp_path / "maps.pdf")
    Paper(tmp_path / "maps.pdf").says(1, *printed.values())


def test_each_conflict_gets_the_measures_that_help_it(radio):
    helps = {row["Measure"]: row["Helps at"] for row in radio.table("Protective measures")}
    corona, wires = (
        next(helps[text] for text in helps if word in text) for word in ("corona", "earth wires")
    )
    assert ("Receiver A" in corona, "Receiver A" in wires) == (True, False)
    assert ("finder B" in corona, "finder B" in wires) == (False, True)
    assert "Station G" not in corona + wires


def test_what_was_not_judged_includes_part_of_a_pass(radio):
    assert re.search(r"Beacon E.*\n.*masking angle was not judged", radio.section("6"))
    assert "Station G" in radio.section("6")


def test_a_fix_by_the_50_m_step_is_printed_only_on_request(radio_example, tmp_path):
    layers = [radio_example / f"{name}.gpkg" for name in ("findings", "height-changes")]
    report = Written(tmp_path, layers)
    assert "50 m step" not in report.text
    assert "By the 50 m step" in {row["option"].value for row in report.sheet("Tower height changes")}
    assert "By the 50 m step" in Written(tmp_path, layers, STEP_FIXES=True).text


def test_the_workbook_has_what_is_needed_to_repeat_the_run(radio, radio_example):
    rows = list(openpyxl.load_workbook(radio.book_path).worksheets[-1].values)
    assert ("E01", "55", "The default") in [row[1:4] for row in rows]
    assert f"LineSite {__version__}" in radio.section("4")
    for name in ("route", "stations", "towers"):
        checksum = hashlib.sha256((radio_example / f"{name}.gpkg").read_bytes()).hexdigest()
        assert checksum in {row[2] for row in rows}
    printed = {row["Start of its checksum"] for row in radio.table("Input data")}
    assert printed == {row[2][:16] for row in rows if "as read" in str(row[1])}


def test_the_workbook_keeps_every_row_unrounded(radio, radio_example):
    findings = gpd.read_file(radio_example / "findings.gpkg")
    rows = radio.sheet("Radio check")
    assert [row["distance_m"].value for row in rows] == pytest.approx(list(findings["distance_m"]), rel=1e-14)


@pytest.mark.parametrize(("ran_in", "language", "note"), [("en", 0, "未给出"), ("zh", 1, "No grade given")])
def test_the_report_speaks_its_own_language(tmp_path, ran_in, language, note):
    set_language(ran_in)
    report = Written(tmp_path, [checked(tmp_path, [station("sw_receiver", 900)])], LANGUAGE=language)
    assert note in report.section("5")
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
        ([station("ndb", 500.02)], "The requirements are met"),
        ([station("ndb", 499.98)], "The requirements are not met"),
        ([station("ndb", 600), station("what?", 600)], "compliance is not shown"),
        ([station("ndb", 90_000)], "No station is near the route"),
    ],
)
def test_only_passes_make_a_pass(tmp_path, stations, headline):
    assert headline in Written(tmp_path, [checked(tmp_path, stations)]).conclusion


def test_a_near_miss_is_not_rounded_away(tmp_path):
    report = Written(tmp_path, [checked(tmp_path, [station("ndb", 499.98)])])
    assert "0.02 m short of the protection distance of 500.00 m" in report.text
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
    with pytest.raises(AlgorithmError, match=r"\[WORKBOOK\] must .* \.xlsx"):
        Written(tmp_path, [radio_example / "findings.gpkg"], WORKBOOK=tmp_path / "results.csv")
    assert list(tmp_path.iterdir()) == []


def test_workbooks_are_not_streamed_through_lxml():
    """It crashes QGIS 3.40 if a GeoPackage is closed meanwhile."""
    assert not openpyxl.LXML


@in_window(language="zh-Hans")
def test_the_dialog_writes_the_report_twice(desktop, tmp_path):
    import docx
    from qgis.core import QgsVectorLayer

    findings = desktop.project.addMapLayer(
        QgsVectorLayer(str(checked(tmp_path, [station("ndb", 100)])), "findings")
    )
    for number in ("S-1", "S-2"):
        file = tmp_path / "report.docx"
        dialog = desktop.algorithm_dialog(
            "exportreport",
            LAYERS=[findings.id()],
            REPORT_NUMBER=number,
            PROJECT_SUMMARY="甲段\n乙段",
            OUTPUT=str(file),
        )
        dialog.runButton().click()
        desktop.wait_for_tasks()
        assert {f"编号：{number}", "甲段", "乙段"} <= {
            paragraph.text for paragraph in docx.Document(file).paragraphs
        }
        dialog.close()

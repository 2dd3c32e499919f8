"""Where two parts of a document would seem to disagree, or its advice would mislead."""

import re

import pytest
from paper import Paper, coloured
from scenes import line, saved, station
from support import run
from written import Written


@pytest.fixture(scope="module")
def airport(tmp_path_factory):
    """A beacon that fails and a locator that passes, of one name, beside two lines."""
    folder = tmp_path_factory.mktemp("airport")
    inputs = saved(
        folder,
        ROUTE=[line(name="Near"), line(left_m=-900, name="Far")],
        STATIONS=[station("VOR", 300, name="Airport"), station("NDB", 800, 2000, name="Airport")],
    )
    run("radiocheck", **inputs, OUTPUT=folder / "findings.gpkg")
    return folder


def test_a_failing_station_is_not_said_to_pass_under_its_namesakes_name(airport):
    written = Written(airport, [airport / "findings.gpkg"])
    types = {row["Verdict"]: row["Station type"] for row in written.table("Distances and verdicts")}
    assert types["Pass"] != types["Fail"]
    assert f"requirements are met at Airport ({types['Pass']})." in written.conclusion
    assert f"owners of Airport ({types['Fail']})" in written.recommendations
    assert written.text.count("Helps at") == 1


def test_the_overview_counts_stations_as_the_report_does(airport):
    run("exportmaps", LAYERS=[airport / "findings.gpkg"], LANGUAGE=1, OUTPUT=airport / "maps.pdf")
    Paper(airport / "maps.pdf").says(1, "Fail: 1; Pass: 1", "Designed by", "Checked by")


def test_tall_towers_and_a_detour_that_is_not_needed_are_explained(radio_example, tmp_path):
    written = Written(tmp_path, sorted(radio_example.glob("*.gpkg")))
    assert any(float(row["Full height (m)"]) > 50 for row in written.table("Towers counted"))
    assert "over 50 m high causes 0.241 times" in written.text
    [optional] = [said for said in written.recommendations.splitlines() if "optional" in said]
    assert "AM receiver C" in optional
    assert "this line alone" not in written.text


def test_a_rod_that_touches_the_grid_is_to_be_separated_and_not_bonded(tmp_path):
    readings = tmp_path / "bonds.csv"
    readings.write_text("name,r_mohm\nGate,420\nIndependent lightning rod 7,90\n")
    run("groundcontinuity", READINGS=readings, OUTPUT=tmp_path / "bonds.gpkg")
    written = Written(tmp_path, [tmp_path / "bonds.gpkg"])
    assert "repair the connections of Gate (5.5)" in written.recommendations
    assert "joins Independent lightning rod 7 to the grid, separate" in written.recommendations
    assert "rods tested: 1, of which 0" in written.conclusion


def test_sheets_of_tests_are_signed_by_the_tester_and_show_the_curves(example, tmp_path):
    layers = sorted(example("grounding").glob("gradient*.gpkg"))
    run("exportmaps", LAYERS=layers, OUTPUT=tmp_path / "maps.pdf")
    paper = Paper(tmp_path / "maps.pdf")
    for page in paper.pages:
        assert paper.text_in(page, (275, 264, 297, 285)) == "试验审核批准"
    assert coloured(paper.picture(len(paper.pages), (278, 70, 412, 160))).sum() > 500


def test_three_layers_are_not_printed_beside_a_fit_of_two(example, tmp_path):
    layers = [example("soil") / name for name in ("soil.gpkg", "resistivity.gpkg")]
    run("exportmaps", LAYERS=layers, LANGUAGE=1, OUTPUT=tmp_path / "maps.pdf")
    [page] = Paper(tmp_path / "maps.pdf").pages.values()
    assert "Soillayers" in page
    assert "ρ1" not in page
    assert not any(
        "two-layer" in header for header in Written(tmp_path, layers).table("Apparent resistivity")[0]
    )


def test_a_station_among_many_lines_is_set_out_once_and_hides_no_other(tmp_path):
    lines = [line(left_m=-10 * number, name=f"Circuit {number}") for number in range(17, 0, -1)]
    stations = [station("NDB", 100, name="Crowded"), station("NDB", 485, 5000, name="Last")]
    run("radiocheck", **saved(tmp_path, ROUTE=lines, STATIONS=stations), OUTPUT=tmp_path / "findings.gpkg")
    written = Written(tmp_path, [tmp_path / "findings.gpkg"])
    assert written.conclusion.count("Crowded") == 1
    assert re.search(r"Crowded .* is 110.0 m from Circuit 1,.* lines too: .* 16 in all", written.conclusion)
    assert re.search(r"Last .* is 495.0 m from Circuit 1,", written.conclusion)
    assert written.text.count("Governing rule") == 2
    assert [row["Verdict"] for row in written.table("Distances and verdicts")].count("Fail") == 18
    run("exportmaps", LAYERS=[tmp_path / "findings.gpkg"], LANGUAGE=1, OUTPUT=tmp_path / "maps.pdf")
    paper = Paper(tmp_path / "maps.pdf")
    assert "".join(paper.pages.values()).count("Governingrule") == 2
    paper.says(paper.page_of("The other lines"), "Line: Circuit 1", "Circuit 17", "270.0")
    assert paper.pages[paper.page_of("The other lines")].count("m<500m") <= 3


def test_towers_that_no_change_of_height_can_help_are_not_tabled_as_changes(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line(half_m=1500)], STATIONS=[station("sw_df", 200, name="Finder")])
    inputs |= {"TOWER_HEIGHT": 45, "SPAN": 400}
    results = {
        name: tmp_path / f"{name}.gpkg" for name in ("CHANGES", "HEIGHT_CHANGES", "FINDINGS", "OUTPUT")
    }
    run("radioreroute", **inputs, **results)
    run("radiocheck", **inputs, OUTPUT=tmp_path / "check.gpkg")
    layers = [tmp_path / "check.gpkg", *results.values()]
    written = Written(tmp_path, layers)
    assert "Finder: No change of this route's tower heights" in written.text
    assert "A fix leaves" not in written.text
    assert "proposed detours" not in written.text
    run("exportmaps", LAYERS=layers, LANGUAGE=1, OUTPUT=tmp_path / "maps.pdf")
    paper = Paper(tmp_path / "maps.pdf")
    assert "heightchanges" not in paper.text_in(
        paper.page_of("No change of this route's"), (33, 260, 271, 289)
    )
    assert "revisedroute" not in "".join(paper.pages.values())

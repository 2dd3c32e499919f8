"""Each job has a document of its own, written for people, whose equations can be redone on a calculator."""

import re
from functools import cache

import geopandas as gpd
import pytest
from paper import Paper
from released import unpack
from support import run
from written import Written, calculated, identifiers_in

from linesite.engine.messages import set_language

EXAMPLES = ("radio", "grounding", "emf", "conductors")
CHINESE, ENGLISH = 0, 1
REPORTS = [
    *((name, ENGLISH, False) for name in (*EXAMPLES, "soil", "routing", "siting")),
    *((name, CHINESE, True) for name in EXAMPLES),
]


def layers_in(folder):
    return sorted([*folder.glob("*.gpkg"), *folder.glob("*.tif")])


@pytest.fixture(scope="module")
def report(example, tmp_path_factory):
    """Of all that an example writes, by this version or by the first release."""
    released = unpack(tmp_path_factory.mktemp("released"))

    @cache
    def written(name, language=ENGLISH, is_released=False):
        layers = layers_in(released / name if is_released else example(name))
        set_language("en")
        return Written(
            tmp_path_factory.mktemp(name), layers, LANGUAGE=language, REPORT_NUMBER="S-7", WORKBOOK=None
        )

    return written


@pytest.mark.parametrize(
    ("name", "kind", "signers", "standard"),
    [
        (
            "radio",
            "计算书",
            "设计 校核 批准",
            "DL/T 5536—2017\n《直流架空输电线路对无线电台影响防护设计规范》",
        ),
        ("grounding", "测试报告", "试验 审核 批准", "DL/T 475—2017\n《接地装置特性参数测量导则》"),
        ("emf", "监测报告", "监测 审核 批准", "GB 8702—2014\n《电磁环境控制限值》"),
    ],
    ids=EXAMPLES[:3],
)
def test_each_job_has_its_own_document(report, name, kind, signers, standard):
    written = report(name, CHINESE, is_released=True)
    cover = written.cover.split()
    assert {kind, "编号：S-7"} <= set(cover)
    assert [
        word for word in cover if word in ("设计", "校核", "试验", "监测", "审核", "批准")
    ] == signers.split()
    assert standard in written.section("3")
    for section in ("1", "2.1", "2.2"):
        _heading, *paragraphs = written.section(section).strip().splitlines()
        assert paragraphs
        assert all(paragraph.endswith("。") for paragraph in paragraphs)
    assert "未校核" not in written.text


@pytest.mark.parametrize(("name", "language", "is_released"), REPORTS)
def test_no_identifier_is_printed(report, name, language, is_released):
    written = report(name, language, is_released)
    assert identifiers_in(written.text, language == CHINESE) == set()


@pytest.mark.parametrize("name", EXAMPLES[:3])
def test_no_identifier_is_printed_on_a_sheet(example, tmp_path, name):
    run("exportmaps", LAYERS=layers_in(example(name)), OUTPUT=tmp_path / "maps.pdf")
    paper = Paper(tmp_path / "maps.pdf")
    assert identifiers_in(paper.tool("pdftotext", paper.file, "-").decode(), is_chinese=True) == set()


@pytest.mark.parametrize("name", EXAMPLES)
def test_notes_that_the_first_release_stored_print_in_chinese(report, name):
    assert re.findall(r".{0,30}\b(?:the|of|is|was|are|not)\b.{0,30}", report(name, CHINESE, True).text) == []


@pytest.mark.parametrize(("name", "language", "is_released"), REPORTS)
def test_every_equation_is_typeset_and_can_be_redone(report, name, language, is_released):
    written, redone = report(name, language, is_released), 0
    assert not re.search(r"\^|√[(\d]", written.text)
    sides = {}
    for equation in written.equations:
        left, *right = re.split("[<>≤≥≈]", equation)[0].split("=")
        values = [value for value in map(calculated, right) if value is not None]
        is_continued = len(right) == 1 and len(sides.get(left, ())) == 1
        values = sides.pop(left) + values if is_continued else values
        sides = {left: values}
        if len(values) > 1:
            assert values[-1] in [pytest.approx(scale * values[0], rel=4e-3, abs=0.006) for scale in (1, 100)]
            redone += 1
    assert redone >= (2 if name in EXAMPLES else 0)


def test_grounding_adopts_one_impedance_and_does_not_judge_each_reading(report):
    written = report("grounding", CHINESE, is_released=True)
    assert len(re.findall(r"接地阻抗采用值为 0.3201 Ω.*不大于限值 0.5 Ω", written.conclusion)) == 1
    assert re.search(r"接触电位差最大为 315 V（Fence.*大于限值 280 V", written.conclusion)
    assert "结论" not in written.table("分流测试数据")[0]
    assert "结论" in written.table("跨步电位差和接触电位差")[0]
    assert "计划位置" in written.text


def test_grounding_states_its_conditions_and_the_tests_that_it_lacks(tmp_path):
    readings = tmp_path / "towers.csv"
    readings.write_text(
        "site,method,z_ohm,diagonal_m,d_cg_m,d_pg_m,theta_deg,freq_hz,date,weather\n"
        "Yard,angle,0.4,200,1000,1000,45,47,2025-03-04,sunny\n"
    )
    results = {name: tmp_path / f"{name}.gpkg" for name in ("OUTPUT", "SUMMARY")}
    run("groundimpedance", READINGS=readings, LIMIT=0.42, **results)
    written = Written(tmp_path, list(results.values()), INSTRUMENT="Meter 17", WEATHER="hail")
    [row] = written.table("Conditions of the tests")
    assert list(row.values())[1:] == ["2025-03-04", "sunny", "Meter 17"]
    assert re.search(r"\(Hz\)\n47\nElectrode positions\nDistances as recorded", written.section("4"))
    assert "assumed to be uniform" in written.section("4")
    assert re.search(r"Yard is 0.4298 Ω .* above the limit of 0.42 Ω", written.conclusion)
    assert "Lower the ground impedance of Yard" in written.recommendations
    assert "lacks: Continuity;" in written.section("6")


def test_a_layout_alone_is_a_plan_and_no_pass_of_the_grounding_system(example, tmp_path):
    written = Written(tmp_path, [example("grounding") / "layout.gpkg"])
    assert "Test plan" in written.cover
    assert "requirements are met" not in written.text


def test_a_calculated_grid_has_its_soil_its_maps_and_the_places_to_test(report, example):
    written = report("soil")
    [model] = gpd.read_file(example("soil") / "model.gpkg", layer="model").to_dict("records")
    assert re.search(r"from the top, [\d.]+ Ω·m \([\d.]+ m\) / ", written.conclusion)
    stated = re.search(r"resistance of .* is ([\d.]+) Ω.* touch voltage is ([\d.]+) V", written.conclusion)
    assert list(map(float, stated.groups())) == pytest.approx(
        [model["resistance_ohm"], model["touch_v"]], rel=1e-3
    )
    assert "at the places T1" in written.recommendations
    assert written.pictures == 3


def test_a_planned_route_is_compared_with_its_alternatives(report):
    written = report("routing")
    rows = written.table("Comparison of planned routes")
    assert [row["Route alternative"] for row in rows][:2] == ["The planned route", "Alternative 1"]
    assert f"The planned route is {float(rows[0]['Length (m)']) / 1000:.1f} km long" in written.conclusion
    assert "No pass stands" not in written.conclusion
    assert "The planned route is recommended" in written.recommendations


def test_sites_and_moves_are_options_and_no_verdict_on_the_line(report):
    written = report("siting")
    assert "makes no finding of compliance" in written.conclusion
    assert re.search(r"Shortwave direction finder.* [\d.]+ km² are suitable", written.conclusion)
    [move, *_others] = written.table("Nearest passing places")
    assert f"were moved {move['Distance moved (m)']} m" in written.recommendations


def test_a_survey_states_its_conditions_and_the_limit_of_each_maximum(tmp_path):
    readings = tmp_path / "points.csv"
    readings.write_text(
        "point,site,lon,lat,e_kv_m,b_ut,land_use,probe_height_m,humidity_pct,instrument,calibration_due,time,voltage_kv\n"
        "Field,Span,114,30,7.1,9,farmland,1.5,48,Probe 9,2026-01-31,2025-06-01 09:00,525\n"
        "House,Span,114.001,30,4.3,3,residential,1.5,61,Probe 9,2026-01-31,2025-06-01 09:30,525\n"
    )
    results = {name: tmp_path / f"{name}.gpkg" for name in ("OUTPUT", "TRANSECTS")}
    run("emfsurvey", READINGS=readings, **results)
    written = Written(tmp_path, list(results.values()), OPERATION="620 MW")
    for stated in (
        "(m)\n1.5",
        "48.0 to 61.0",
        "Probe 9",
        "2026-01-31",
        "(kV)\n525",
        "620 MW",
        "(°C)\nNot recorded",
    ):
        assert stated in written.section("4")
    maxima = {row["Maximum"]: list(row.values())[-2:] for row in written.table("The maxima")}
    assert maxima["7.100 kV/m"] == ["10 kV/m", "Not exceeded"]
    assert maxima["4.300 kV/m"] == ["4 kV/m", "Exceeded"]
    assert "The limit is exceeded at House" in written.conclusion
    assert "warning and protective signs" in written.recommendations


def test_a_prediction_is_not_taken_for_a_survey(report):
    written = report("conductors")
    assert "Calculation report" in written.cover
    assert "Monitoring" not in written.text
    assert "Example house 5" in written.section("6")


def test_results_of_two_jobs_make_two_documents(example, tmp_path):
    layers = [example("radio") / "findings.gpkg", example("grounding") / "split-summary.gpkg"]
    paragraphs = Written(tmp_path, layers, REPORT_NUMBER="S-7").paragraphs
    said = [text for text in paragraphs if re.fullmatch(r"No\. .*|\w+ report|1  .*|Table 1 .*", text)]
    opening = ["1  Project summary", "Table 1  Standards applied"]
    assert said == ["No. S-7-1", "Calculation report", *opening, "No. S-7-2", "Test report", *opening]

"""Tests of the impedance in soil that is not uniform: the readings, and the layouts before them."""

import math

import pytest
from shapely.geometry import MultiLineString, Point, box
from support import run

# From a separate segment model: a 70 m grid in 50 m of 100 Ω·m over 1,000 Ω·m, with 495 m leads.
TRUE_OHM, READ_OHM, BY_EQ_2_OHM = 1.229, (1.035, 0.885), (1.112, 1.041)
HEADER = "site,method,D,d_cg_m,d_pg_m,theta_deg,z_ohm"
READINGS = HEADER, f"S1,angle,99,495,495,45,{READ_OHM[0]}", f"S2,reverse,99,495,495,180,{READ_OHM[1]}"
YARD = box(-35, -35, 35, 35)
_LINES = [[(-35, at), (35, at)] for at in range(-35, 36, 14)]
CONDUCTORS = MultiLineString([*_LINES, *([point[::-1] for point in line] for line in _LINES)])


@pytest.fixture
def soil(tmp_path):
    def write(*lines, header="rho_ohm_m,thickness_m"):
        path = tmp_path / "soil.csv"
        path.write_text("\n".join([header, *(lines or ("100,50", "1000,"))]))
        return path

    return write


def summary(algorithm, **parameters):
    return run(algorithm, SUMMARY="TEMPORARY_OUTPUT", **parameters).frame("SUMMARY")


@pytest.mark.parametrize("is_drawn", [False, True])
def test_a_grid_over_rock_does_not_pass_by_eq_2(csv, soil, layer, is_drawn):
    grid = {"GRID": layer(YARD, YARD)} if is_drawn else {}
    sites = summary("groundimpedance", READINGS=csv(*READINGS), LIMIT=1.2, SOIL=soil(), **grid)
    assert sites.corrected_ohm.tolist() == pytest.approx(BY_EQ_2_OHM, abs=0.001)
    assert sites.soil_corrected_ohm.tolist() == pytest.approx([TRUE_OHM] * 2, rel=0.005)
    assert set(sites.verdict) == {"caution"}


def test_it_passes_where_both_values_keep_the_limit(csv, soil):
    assert set(summary("groundimpedance", READINGS=csv(*READINGS), LIMIT=1.3, SOIL=soil()).verdict) == {
        "pass"
    }


def test_without_its_soil_a_site_says_what_was_assumed(csv, soil):
    sites = summary("groundimpedance", READINGS=csv(*READINGS), LIMIT=1.2)
    assert set(sites.verdict) == {"pass"}
    assert sites.note.str.contains("Uniform soil is assumed").all()
    others = soil("S1,100,", "S3,100,", header="site,rho_ohm_m,thickness_m")
    sites = summary("groundimpedance", READINGS=csv(*READINGS), LIMIT=1.2, SOIL=others)
    assert sites.verdict.tolist() == ["pass", "caution"]


def test_the_season_and_k_apply_to_the_soils_value_too(csv, soil):
    readings = csv(f"{HEADER},k_percent,季节系数", f"S,angle,99,495,495,45,{READ_OHM[0] * 0.6},60,1.5")
    sites = summary("groundimpedance", READINGS=readings, SOIL=soil())
    assert sites.soil_corrected_ohm[0] == pytest.approx(1.5 * TRUE_OHM, rel=0.005)


def test_the_expected_curve_far_from_the_grid_is_that_of_point_sources(csv, soil):
    stops_m = range(300, 801, 100)
    readings = csv(HEADER, *(f"S,fall,100,1000,{x},90,0.5" for x in stops_m))
    expected = run("groundimpedance", READINGS=readings, SOIL=soil("200,")).frame().expected_ohm
    by_hand = [200 / (2 * math.pi) * (1 / math.hypot(1000, x + 50) - 1 / (x + 50)) for x in stops_m]
    assert (expected - expected[0]).tolist() == pytest.approx([z - by_hand[0] for z in by_hand], rel=0.02)


@pytest.mark.parametrize(
    ("method", "theta", "result_ohm"), [(0, 45, BY_EQ_2_OHM[0]), (1, 180, BY_EQ_2_OHM[1])]
)
def test_a_layout_reports_how_far_it_would_misread(layer, soil, method, theta, result_ohm):
    fixed = {"METHOD": method, "THETA": theta, "D_CG": 495, "D_PG": 495}
    (layout,) = summary("groundlayout", GRID=layer(CONDUCTORS), SOIL=soil(), **fixed).itertuples()
    assert layout.misread_percent == pytest.approx(100 * (result_ohm / TRUE_OHM - 1), abs=0.5)
    assert layout.verdict == "caution"


def test_the_search_prefers_a_layout_that_misreads_less(layer, soil):
    (layout,) = summary("groundlayout", GRID=layer(CONDUCTORS), SOIL=soil()).itertuples()
    assert layout.d_cg_m > 5.01 * layout.diagonal_m
    assert abs(layout.misread_percent) < abs(100 * (BY_EQ_2_OHM[0] / TRUE_OHM - 1)) - 3
    (layout,) = summary("groundlayout", GRID=layer(CONDUCTORS), SOIL=soil(), D_CG=495).itertuples()
    assert layout.theta_deg < 45


@pytest.mark.parametrize(("kind", "edge_m"), [(0, 10), (1, 0)])
def test_in_uniform_soil_p_reads_true_at_the_golden_section(layer, soil, kind, edge_m):
    given = {"GRID": layer(Point(0, 0), diagonal_m=[20]), "KIND": kind, "METHOD": 3, "D_CG": 400}
    (layout,) = summary("groundlayout", SOIL=soil("300,"), **given).itertuples()
    assert layout.true_d_pg_m + edge_m == pytest.approx(400 * (math.sqrt(5) - 1) / 2, abs=1)

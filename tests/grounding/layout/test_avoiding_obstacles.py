"""The search among obstacles and pipelines. Shapely checks what it returns."""

import geopandas as gpd
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely.geometry import LineString, Point, Polygon, box
from support import run

from linesite.engine.grounding.layout.electrodes import lay_out
from linesite.engine.grounding.settings import LayoutSettings

YARD = box(-80, -60, 80, 60)
G = Point(0, 0)


@pytest.fixture
def search(layer, local_crs):
    def search(obstacles=(), parallels=(), **parameters):
        layers = {"OBSTACLES": [layer(shape, crs="EPSG:3857") for shape in obstacles]}
        layers["PARALLELS"] = [layer(shape, crs="EPSG:4547") for shape in parallels]
        outputs = dict.fromkeys(("SUMMARY", "ALTERNATIVES"), "TEMPORARY_OUTPUT")
        result = run("groundlayout", GRID=layer(YARD), **layers, **outputs, **parameters)
        points = result.frame().set_index("role").to_crs(local_crs).geometry
        return points, result.frame("SUMMARY").iloc[0], result

    return search


def ring(inner_m, outer_m):
    return G.buffer(outer_m).difference(G.buffer(inner_m))


def sector(*azimuths):
    return Polygon([(0, 0), *((5000 * np.sin(a), 5000 * np.cos(a)) for a in np.radians(azimuths))])


def test_it_keeps_the_defaults_on_the_dry_side_of_a_river(search):
    river = box(-9000, 200, 9000, 300)
    points, summary, result = search([river])
    assert not any(LineString([G, points[role]]).intersects(river) for role in "CP")
    assert (summary.verdict, summary.choice, summary.theta_deg, summary.side) == (
        "pass",
        "best",
        45,
        "clockwise",
    )
    assert summary.d_cg_m == pytest.approx(1000)
    ranked = result.frame("ALTERNATIVES")
    assert ranked["rank"].tolist() == [1, 2, 3, 4]
    assert ranked.score.is_monotonic_increasing
    assert ranked.note.str.contains("clear of the layers").all()


def test_it_shortens_the_leads_on_an_island(search):
    _, summary, _ = search([ring(850, 3000)])
    assert (summary.d_cg_m, summary.verdict) == (pytest.approx(800), "pass")
    assert "Adjusted from d_CG = 1000 m" in summary.note


def test_two_diagonals_need_the_word_that_the_soil_is_uniform(search):
    assert search([ring(450, 3000)])[1].verdict == "fail"
    _, summary, _ = search([ring(450, 3000)], UNIFORM_SOIL=True)
    assert (summary.d_cg_m, summary.verdict) == (pytest.approx(400), "caution")


def test_it_finds_two_narrow_gaps(search):
    lake = ring(150, 3000).difference(sector(198, 202)).difference(sector(288, 292))
    points, summary, _ = search([lake])
    assert (summary.verdict, summary.theta_deg) == ("pass", 90)
    assert not any(LineString([G, points[role]]).intersects(lake) for role in "CP")


def test_with_a_fixed_bearing_p_changes_sides_unless_theta_is_fixed_too(search):
    east = box(150, -3000, 3000, 3000)
    points, summary, _ = search([east], AZIMUTH=0)
    assert (summary.side, summary.azimuth_deg, summary.verdict) == ("anticlockwise", 0, "pass")
    assert points["P"].x < 0
    points, summary, _ = search([east], AZIMUTH=0, THETA=45)
    assert points["P"].x > 0
    assert summary.verdict == "fail"
    assert "P stands in an obstacle" in summary.note


def test_a_moat_gives_the_least_bad_layout_over_its_narrowest_part(search):
    points, summary, result = search([G.buffer(300).difference(Point(60, 0).buffer(200))])
    assert (summary.choice, summary.verdict) == ("least_bad", "caution")
    assert summary.note.startswith("No clear layout")
    assert "No clear layout" in result.log
    assert min(points["C"].x, points["P"].x) > 0


def test_a_site_inside_a_vast_obstacle_is_not_passed(search):
    _, summary, _ = search([box(-200_000, -200_000, 200_000, 200_000)])
    assert (summary.choice, summary.verdict) == ("least_bad", "fail")


def test_the_sites_own_buildings_are_no_obstacle(search):
    assert search([YARD, box(-10, -10, 10, 10)])[1].verdict == "pass"


@pytest.mark.parametrize(
    ("obstacle", "words"),
    [
        (LineString([(-50, 500), (50, 500)]), "crosses 1 obstacle"),
        (Point(3, 500), "crosses 1 obstacle"),
        (Point(3, 1000), "C stands in"),
    ],
)
def test_lines_and_points_are_obstacles(search, obstacle, words):
    assert words in search([obstacle], AZIMUTH=0, MULTIPLE=5)[1].note


@pytest.mark.parametrize(
    ("pipe", "verdict", "words"),
    [
        ([(-40, 200), (-40, 700)], "caution", "runs alongside"),
        ([(-200, 500), (100, 500)], "pass", "at 90°"),
        ([(-100, 400), (100, 600)], "caution", "at 45°"),
        ([(-200, 1050), (100, 1050)], "caution", "C stands within 100 m"),
    ],
)
def test_pipelines(search, pipe, verdict, words):
    _, summary, _ = search(parallels=[LineString(pipe)], AZIMUTH=0, MULTIPLE=5, THETA=90)
    assert summary.verdict == verdict
    assert words in summary.note


def test_between_two_pipelines_it_crosses_squarely(search):
    pipes = [LineString([(x, -5000), (x, 5000)]) for x in (-90, 90)]
    _, summary, _ = search(parallels=pipes, METHOD=1)
    assert (summary.azimuth_deg % 180, summary.verdict) == (90, "pass")


@settings(max_examples=15)
@given(st.integers(0, 10**6), st.sampled_from(["angle", "reverse", "triangle", "straight", "fall"]))
def test_a_layout_passes_only_if_it_is_clear(seed, method):
    crs, random = "+proj=aeqd +lon_0=87 +lat_0=44 +ellps=GRS80", np.random.default_rng(seed)
    ponds = [Point(xy).buffer(random.uniform(20, 150), 2) for xy in random.uniform(-1100, 1100, (45, 2))]
    sites, obstacles = (gpd.GeoDataFrame(geometry=shapes, crs=crs) for shapes in ([YARD], ponds))
    plan = lay_out(sites, LayoutSettings(method=method), [obstacles])
    points = plan.electrodes().geometry[1:]
    leads = [LineString([G, point]).difference(YARD.buffer(1.01)) for point in points]
    is_wet = any(obstacles.distance(point).min() < 5 for point in points)
    is_crossed = any(obstacles.intersects(lead).any() for lead in leads)
    summary = plan.summary().iloc[0]
    assert (summary.verdict == "fail", summary.choice == "least_bad") == (is_wet, is_wet or is_crossed)

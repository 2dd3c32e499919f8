"""Strip sheets along a route, and an overview that uses its page."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from paper import Paper
from scenes import GEOD, MIDDLE, layer, saved
from shapely.geometry import LineString, Point
from support import AlgorithmError, run

from linesite.engine.export.sheets.strips import cut
from linesite.engine.export.sheets.tower_labels import room_m
from linesite.engine.export.sheets.views import fit_view, view_at
from linesite.engine.geodesy.path import Path

WIDE_MAP = (33, 21, 411, 153)


def walked(legs, start=MIDDLE, heading=20):
    """The vertices of a line given as (turn to the right in degrees, length in metres)."""
    vertices = [start]
    for turn, length_m in legs:
        lon, lat, back = GEOD.fwd(*vertices[-1], heading + turn, length_m)
        vertices.append((lon, lat))
        heading = back + 180
    return vertices


@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.integers(-100, 100), st.integers(500, 25_000)), min_size=1, max_size=7),
    st.sampled_from([MIDDLE, (179.9, -40)]),
)
def test_the_strips_hold_the_whole_line_from_left_to_right(legs, start):
    path, frame_mm = Path([walked(legs, start)]), (378, 132)
    ends = cut(path, frame_mm, 50_000)
    assert (ends[0], ends[-1]) == (0, pytest.approx(sum(length for _turn, length in legs)))
    assert all(end % 1000 == 0 for end in ends[:-1])
    for from_m, to_m in zip(ends, ends[1:]):
        stretch = path.at(np.linspace(from_m, to_m, 200))[0]
        assert view_at(stretch, stretch[[0, -1]], frame_mm, 50_000, None).holds(stretch)


def test_a_map_across_the_180th_meridian_is_not_one_of_the_world():
    assert fit_view(np.array([(179.9, -40), (-179.9, -40.1)]), (238, 222)).scale == 100_000


def test_labelled_towers_keep_their_distance_and_round_numbers_win():
    places = np.array(walked([(0, 300)] * 60))
    rooms = room_m(places, [f"甲线N{number}" for number in range(61)])
    assert np.flatnonzero(rooms >= 1200).tolist() == list(range(0, 61, 10))
    assert np.flatnonzero(rooms >= 850).tolist() == list(range(0, 61, 5))
    assert (rooms >= 250).all()


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    """52 km that run north, in two features, with a beacon 900 m off K30+500."""
    folder = tmp_path_factory.mktemp("long")
    corners = walked([(0, 12_300), (-25.5, 18_200), (0, 1500), (10, 20_000)], heading=5)
    route = [
        {"name": "North", "voltage_kv": 800, "geometry": LineString(part)}
        for part in (corners[:3], corners[2:])
    ]
    beacon = walked([(0, 12_300), (-25.5, 18_200), (90, 900)], heading=5)[-1]
    towers = [
        {"name": f"NORTH-DC-T{n:03}", "height_m": 60, "geometry": Point(p)} for n, p in enumerate(corners)
    ]
    inputs = saved(
        folder, ROUTE=route, STATIONS=[{"name": "Beacon", "type": "ndb", "geometry": Point(beacon)}]
    )
    layer(towers).to_file(folder / "towers.gpkg")
    run("radiocheck", **inputs, OUTPUT=folder / "findings.gpkg")
    return [folder / "findings.gpkg", folder / "towers.gpkg", inputs["ROUTE"]]


@pytest.fixture(scope="module")
def paper(layers, tmp_path_factory):
    return Paper(
        run("exportmaps", LAYERS=layers, LANGUAGE=1, OUTPUT=tmp_path_factory.mktemp("pdf") / "maps.pdf")[
            "OUTPUT"
        ]
    )


def where(paper, page, text):
    return next(at for word, at in paper.words(page, WIDE_MAP) if word == text)


def test_the_overview_of_a_northward_route_is_turned_to_span_the_sheet(paper):
    dark = (paper.picture(1, (36, 42, 408, 150), per_mm=2).max(axis=-1) < 150).any(axis=0)
    assert np.ptp(np.flatnonzero(dark)) / 2 > 0.8 * 378
    assert "Location" not in paper.pages[1]


def test_a_key_sheet_lists_strips_that_join_end_to_end(paper):
    paper.says(2, "Key to the strip sheets", "Strips at 1:50 000")
    stretches = [
        re.search(r"North,(K\d+\+\d+)to(K\d+\+\d{3})", paper.pages[page]).groups() for page in range(3, 7)
    ]
    assert len(paper.pages) == 6
    assert (stretches[0][0], stretches[-1][1]) == ("K0+000", "K52+000")
    for number, (before, after) in enumerate(zip(stretches, stretches[1:]), 1):
        assert before[1] == after[0]
        paper.says(number + 2, f"{before[1]}, joins strip {number + 1}")
        paper.says(number + 3, f"{before[1]}, joins strip {number}")


def test_chainage_runs_to_the_right_at_the_sheets_scale(paper):
    assert where(paper, 3, "K8")[0] - where(paper, 3, "K2")[0] == pytest.approx(6000 / 50, abs=2)


def test_angle_points_are_numbered_and_tabled_with_the_stations(paper):
    paper.says(3, "J1 NORTH-DC-T001 K12+300 Left 25°30′")
    paper.says(5, "J2 NORTH-DC-T003 K32+000 Right 10°00′", "Beacon K30+500 900.0")
    assert where(paper, 5, "J2")[0] > where(paper, 5, "K31")[0]


def test_a_tower_is_labelled_by_its_number_alone(paper):
    assert "T002" in paper.text_in(5, WIDE_MAP)
    assert "NORTH-DC" not in paper.text_in(5, WIDE_MAP)


def test_strips_can_be_left_out_and_too_many_are_refused(layers):
    assert run("exportmaps", LAYERS=layers, STRIPS=False)["SHEET_COUNT"] == 1
    with pytest.raises(AlgorithmError, match=r"over 200 strip sheets.*\[STRIP_SCALE\]"):
        run("exportmaps", LAYERS=layers, STRIP_SCALE=1000, PAPER=1)

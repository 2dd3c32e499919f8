"""Appendix B, eq. 4.1.2 and the masking angle."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenes import appendix_b, by_line, layer, line, place, station, tower_row
from shapely.geometry import LineString, MultiPoint, Point
from support import RecordingLog

from linesite.engine.log import InputError
from linesite.engine.radio.check.route_check import check_routes
from linesite.engine.radio.check.tower_row import row_distance_m
from linesite.engine.radio.settings import RadioSettings
from linesite.engine.radio.standard.reradiation import passive_distance_m


def check(a_station, towers=None, lines=None, log=None, **settings):
    frames = layer(lines or [line()]), layer([a_station]), towers and layer(towers)
    return check_routes(*frames, RadioSettings(**settings), log or RecordingLog())


def row(*arguments, **settings):
    return check(*arguments, **settings).findings.iloc[0]


def test_the_table_distance_is_met_and_the_station_still_fails():
    result = check(station("sw_df", 2000.01), tower_row(45, 450))
    found = result.findings.iloc[0]
    assert (round(found.df_error_deg, 3), found.df_towers, found.passive_m) == (
        2.247,
        43,
        pytest.approx(4860),
    )
    assert (found.verdict, found.clause) == ("fail", "DL/T 5536 4.1.3")
    assert len(result.tower_errors) == 43
    assert result.tower_errors.share_pct.sum() == pytest.approx(100)
    assert result.tower_errors.tower[0] == "N0"


def test_the_step_at_50_m():
    low, high = (row(station("sw_df", 2000.01), tower_row(height, 500)) for height in (50, 50.1))
    assert (round(low.df_error_deg, 3), round(high.df_error_deg, 3)) == (2.370, 0.572)
    assert high.verdict == "pass"
    assert "50 m step" in high.note
    assert "50 m step" not in row(station("sw_df", 2000.01), tower_row(52.1, 500)).note


@given(st.integers(0, 10_000), st.floats(100, 45_000))
def test_the_sum_agrees_with_one_over_every_tower(seed, left_m):
    random = np.random.default_rng(seed)
    towers = [
        {
            "line": "ABC"[number % 3],
            "height_m": random.uniform(20, 149),
            "geometry": Point(place(random.uniform(-2e5, 2e5), random.uniform(-3e3, -50))),
        }
        for number in range(60)
    ]
    found = row(station("sw_df", left_m), towers)
    assert (found.df_error_deg, found.df_towers) == pytest.approx(
        by_line(place(0, left_m), *(towers[first::3] for first in range(3))), rel=1e-5
    )


def test_a_tall_nearest_tower_lets_over_a_thousand_count():
    towers = tower_row(50, 400, 300_000)
    towers[len(towers) // 2]["height_m"] = 51
    found = row(station("sw_df", 15_000), towers, [line(300_000)])
    assert found.df_towers == appendix_b(place(0, 15_000), towers)[1] > 1000


def test_the_towers_of_other_lines_count():
    own, ac = tower_row(60, 500), tower_row(30, 400, left_m=900, line="AC 220 kV")
    assert row(station("sw_df", 3000), own).verdict == "pass"
    found = row(station("sw_df", 3000), own + ac)
    assert (found.verdict, found.df_error_deg) == (
        "fail",
        pytest.approx(by_line(place(0, 3000), own, ac)[0]),
    )


def test_a_failure_is_reported_beyond_50_km():
    towers = [tower for left_m in range(0, -400, -50) for tower in tower_row(50, 400, 300_000, left_m)]
    found = row(station("sw_df", 55_000), towers, [line(300_000)])
    assert (found.verdict, round(found.distance_m)) == ("fail", 55_000)


def test_assumed_towers_stand_at_angle_points_and_evenly_between():
    bent = line(geometry=LineString([place(-1000), place(0), place(0, -900)]))
    result = check(station("sw_df", 2500), lines=[bent], tower_height_m=45, span_m=450)
    assert sorted(result.tower_errors.tower) == ["K0+000", "K0+333", "K0+667", "K1+000", "K1+450", "K1+900"]
    assert "assumed" in result.findings.note[0]


def test_a_line_with_towers_of_its_own_gets_no_assumed_ones():
    assert row(station("sw_df", 2000), tower_row(45, 450), tower_height_m=30, span_m=300).df_towers == 43


@pytest.mark.parametrize(
    ("towers", "lines", "said"),
    [
        (None, None, "no towers"),
        (tower_row(60, 500, left_m=-900), None, "no towers"),
        (tower_row(160, 1000), None, "above 150 m"),
        (tower_row(45, 450, half_m=450), None, "missing"),
        (
            [t | {"height_m": None if i % 9 else 60} for i, t in enumerate(tower_row(60, 500))],
            None,
            "missing",
        ),
        (
            [*tower_row(60, 500), {"name": "lost", "height_m": 45, "geometry": None}],
            None,
            "no position: lost",
        ),
        (tower_row(60, 500), [line(), line(left_m=1500, name="bare")], "missing"),
    ],
)
def test_what_is_not_known_of_the_towers_rules_out_a_pass(towers, lines, said):
    findings = check(station("sw_df", 5000), towers, lines).findings
    assert set(findings.verdict) == {"unchecked"}
    assert said in findings.note[0]


def test_a_gap_too_far_away_to_matter_does_not():
    found = row(station("sw_df", 3000), tower_row(60, 500, 30_000), [line(200_000)])
    assert found.verdict == "pass"


def test_cross_arm_heights_need_the_head():
    towers = [{"呼高(m)": 39, "geometry": tower["geometry"]} for tower in tower_row(0, 450)]
    with pytest.raises(InputError, match="HEAD_HEIGHT"):
        check(station("sw_df", 2000), towers)
    assert round(row(station("sw_df", 2000), towers, head_height_m=6).df_error_deg, 3) == 2.247


def test_heights_in_each_others_columns_cannot_pass():
    towers = [{"全高": 20, "呼高": 45, "geometry": tower["geometry"]} for tower in tower_row(0, 450)]
    assert row(station("sw_df", 4000), towers).verdict == "unchecked"


def test_duplicated_towers_get_a_warning():
    log = RecordingLog()
    check(station("sw_df", 2000), tower_row(45, 450) + tower_row(45, 450, half_m=0), log=log)
    assert "N0 = N0" in log.warnings[0]


@pytest.mark.parametrize(
    ("height_m", "span_m", "expected_m"),
    [
        (40, 100, 60 * 2.3 * 40),
        (40, 300, 60 * 2.05 * 40),
        (40, 800, 60 * 1.1 * 40),
        (40, 801, 2400),
        (60, 600, 2160),
    ],
)
def test_eq_412(height_m, span_m, expected_m):
    assert passive_distance_m(height_m, span_m) == pytest.approx(expected_m)


@pytest.mark.parametrize(("height_m", "span_m"), [(45, 450), (60, 500)])
def test_the_appendix_b_ring_is_where_a_row_starts_to_pass(height_m, span_m):
    ring_m, towers = row_distance_m(height_m, span_m), tower_row(height_m, span_m, 60_000)
    errors = [
        max(appendix_b(place(x, ring_m + more), towers)[0] for x in (0, span_m / 2))
        for more in (-2, 1, 20, 99)
    ]
    assert errors[0] > 1 >= max(errors[1:])
    assert row_distance_m(45, 450) == pytest.approx(10_100, rel=0.01)


def by_hand_deg(rise_m, distance_m):
    """On a sphere of 4/3 the earth's radius, by the sine rule's triangle."""
    radius = 4 / 3 * 6_371_000
    angle = distance_m / radius
    return math.degrees(
        math.atan2((radius + rise_m) * math.cos(angle) - radius, (radius + rise_m) * math.sin(angle))
    )


def test_the_highest_tower_top_sets_the_masking_angle():
    towers = tower_row(60, 500, ground_m=100)
    towers[len(towers) // 2 + 8]["ground_m"] = 300
    radar = station("radar", 3000, antenna_height_m=20, ground_m=110)
    found = row(radar, towers)
    assert (found.mask_tower, found.verdict) == ("N8", "pass")
    assert found.mask_angle_deg == pytest.approx(by_hand_deg(230, 5000), abs=0.001)
    verdicts = [
        row(radar | {"mask_limit_deg": limit}, towers, search_distance_m=10 if limit < 3 else 5000).verdict
        for limit in (2.5, 3)
    ]
    assert verdicts == ["fail", "pass"]


def test_a_masking_limit_is_not_passed_on_unknown_ground_or_without_towers():
    beacon = station("VOR-DME", 3000, mask_limit_deg=2)
    assert row(beacon, tower_row(60, 500)).verdict == row(beacon).verdict == "unchecked"
    assert pd.isna(row(station("ndb", 3000), tower_row(60, 500)).mask_angle_deg)


@pytest.mark.parametrize(
    ("hole", "verdict", "said"),
    [(None, "pass", ""), ("tower", "unchecked", "N0"), ("station", "unchecked", "at the station")],
)
def test_ground_comes_from_the_dem_and_no_data_is_reported(tmp_path, hole, verdict, said):
    rasterio = pytest.importorskip("rasterio")
    transform = rasterio.Affine(0.002, 0, 113.7001, 0, -0.002, 31.1001)
    levels = np.full((100, 300), 1500, "int16")
    levels[:25] = 1480
    if hole:
        lon, lat = place(0, 6000 if hole == "station" else 0)
        levels[int((31.1001 - lat) / 0.002), int((lon - 113.7001) / 0.002)] = -32768
    profile = {
        "width": 300,
        "height": 100,
        "count": 1,
        "dtype": "int16",
        "crs": "EPSG:4490",
        "nodata": -32768,
    }
    with rasterio.open(tmp_path / "dem.tif", "w", transform=transform, **profile) as dem:
        dem.write(levels, 1)
    found = row(
        station("vor", 6000, mask_limit_deg=1),
        tower_row(60, 500),
        dem=tmp_path / "dem.tif",
        search_distance_m=9000,
    )
    assert found.verdict == verdict
    assert said in found.note
    expected = {
        None: by_hand_deg(80, 6000),
        "tower": by_hand_deg(80, math.hypot(6000, 500)),
        "station": math.nan,
    }
    assert found.mask_angle_deg == pytest.approx(expected[hole], abs=0.001, nan_ok=True)


def test_a_crossing_lines_tower_does_not_take_the_place_of_assumed_ones():
    crossing = [
        {"line": "AC", "height_m": 20, "geometry": Point(place(19_000, left_m))} for left_m in (-390, 10, 410)
    ]
    found = row(station("sw_df", 2000.01), crossing, tower_height_m=45, span_m=450)
    assert (found.verdict, found.df_error_deg) == ("fail", pytest.approx(2.247, abs=0.01))


def test_towers_under_another_name_belong_to_the_line_that_they_run_along():
    towers = tower_row(60, 500, 90_000, line="±800kV 某线")
    assert row(station("sw_df", 3000), towers).verdict == "pass"


def test_a_tower_that_names_the_wrong_line_masks_where_it_stands():
    towers = tower_row(40, 500, line="L", ground_m=0)
    towers[len(towers) // 2].update(line="M", height_m=140)
    radar = station("radar", 3000, mask_limit_deg=1, ground_m=0)
    found = row(radar, towers, [line(), line(left_m=-90_000, name="M")])
    assert (found.line, found.verdict, found.mask_tower) == ("L", "fail", "N0")


def test_towers_far_from_the_line_that_they_name_get_a_warning():
    log = RecordingLog()
    check(station("sw_df", 9000), tower_row(60, 500, 0, left_m=700, line="L"), log=log)
    assert "over 200 m from the line" in log.warnings[0]


def test_a_multipoint_is_many_towers_unless_it_is_the_legs_of_one():
    own, ac = tower_row(60, 500), tower_row(30, 400, left_m=900)
    dissolved = {"line": "AC", "height_m": 30, "geometry": MultiPoint([tower["geometry"] for tower in ac])}
    legs = MultiPoint([place(x - 20_000, y) for x in (-6, 6) for y in (-6, 6)])
    found = row(station("sw_df", 3000), [own[0] | {"geometry": legs}, dissolved, *own[1:]])
    assert (found.df_error_deg, found.df_towers) == pytest.approx(by_line(place(0, 3000), own, ac))


@pytest.mark.parametrize(("height_m", "ground_m", "gap"), [(100, 0, False), (100, 0, True), (45, 200, True)])
def test_a_missing_tower_may_be_as_tall_and_stand_as_high_as_the_others(height_m, ground_m, gap):
    towers = tower_row(height_m, 500, ground_m=ground_m)
    for tower in towers[34:47]:
        tower["height_m"] = None
    towers = [tower for tower in towers if tower["height_m"] or not gap]
    limit_deg = by_hand_deg(height_m + ground_m, 3500)
    assert row(station("radar", 3000, mask_limit_deg=limit_deg, ground_m=0), towers).verdict == "unchecked"


def test_towers_missing_at_the_end_of_a_line_rule_out_a_pass():
    towers, finder = tower_row(45, 450, 0), station("sw_df", 2100)
    assert appendix_b(place(0, 2100), tower_row(45, 450, 1900))[0] > 1
    assert row(finder, towers, [line(1900)]).verdict == "unchecked"


def test_the_wobble_of_a_traced_line_gets_no_angle_towers():
    random = np.random.default_rng(1)
    corners = [(x, random.normal(0, 0.3)) for x in range(-20_000, 1, 25)]
    corners += [(random.normal(0, 0.3), -y) for y in range(25, 20_001, 25)]
    traced, plain = (
        row(
            station("sw_df", 9000),
            lines=[line(geometry=LineString([place(*xy) for xy in points]))],
            tower_height_m=45,
            span_m=450,
        )
        for points in (corners, [(-20_000, 0), (0, 0), (0, -20_000)])
    )
    assert traced.df_error_deg == pytest.approx(plain.df_error_deg, rel=0.002)

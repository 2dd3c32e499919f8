"""What a station says of itself: its frequency, its own distance, a type outside the table, its datum."""

import numpy as np
import pytest
from radio_checks import check, first
from reroute_scenes import propose
from scenes import layer, line, place, station, tower_row
from shapely.geometry import LineString, Point

from linesite.engine.geodesy import datums
from linesite.engine.log import InputError
from linesite.engine.radio.check.route_check import check_routes
from linesite.engine.radio.check.zones import protection_zones
from linesite.engine.radio.settings import RadioSettings


@pytest.mark.parametrize(
    ("columns", "settings", "expected_m"),
    [
        ({"freq_mhz": 0.603, "noise_db": 20}, {}, 956),
        ({"freq_mhz": 0.603}, {}, 956),
        ({"频率(kHz)": 603}, {}, 956),
        ({"freq_mhz": 0.603}, {"e02_db": 44}, 956 / 10**0.3),
        ({"freq_mhz": 1.5}, {}, 609.6),
        ({"freq_mhz": 1.5, "noise_db": 20}, {}, 609.6 / 10 ** (3.832 / 20)),
    ],
)
def test_an_am_stations_frequency_moves_the_line_noise(columns, settings, expected_m):
    found = first(station("am_receiver", 700, **columns), conductor_height_m=18, **settings)
    assert found.calc_m == pytest.approx(expected_m, abs=0.5)


def test_kilohertz_are_not_taken_for_megahertz():
    assert first(station("am_receiver", 1000, freq_mhz=603, noise_db=20)).verdict == "unchecked"


@pytest.mark.parametrize(
    ("type_", "protection_m", "left_m", "verdict", "required_m"),
    [
        ("微波站", 800, 799, "fail", 800),
        ("射电天文台", 800, 801, "pass", 800),
        ("ndb", 300, 499, "fail", 500),
        ("ndb", 9000, 8999, "fail", 9000),
        ("VORTAC", 300, 501, "pass", 500),
        ("sw_receiver", 1500, 1499, "fail", 1500),
        ("sw_receiver", 1500, 1501, "pass_by_calc", 1500),
        ("基站", 50, 49, "fail", 50),
        ("监测测向站", 800, 900, "unchecked", 800),
        (None, 800, 900, "unchecked", 800),
        ("微波站", 2, 900, "unchecked", np.nan),
        ("微波站", 0, 900, "unchecked", np.nan),
    ],
)
def test_a_stations_own_distance(type_, protection_m, left_m, verdict, required_m):
    found = first(station(type_, left_m, protection_m=protection_m))
    assert (found.verdict, found.required_m) == (verdict, pytest.approx(required_m, nan_ok=True))


def test_zones_and_detours_keep_to_it():
    dish = station("卫星地球站", 2500, protection_m=3000)
    zone = protection_zones(layer([dish]), RadioSettings(voltage_kv=800)).zones.iloc[0]
    assert (zone.basis, zone.radius_m) == ("agreed", 3000)
    assert propose([line()], [dish]).check.findings.distance_m[0] == pytest.approx(3020, abs=1)


@pytest.mark.parametrize("type_", ["天气雷达站", "微波中继站", "卫星地球站", "中波发射台", "TACAN", "VORTAC"])
def test_a_type_known_to_be_outside_the_table_is_listed_only_within_the_search_distance(type_):
    findings = check([station(type_, 4900), station(type_, 5100), station("微波测向站", 40_000)]).findings
    assert sorted(findings.distance_m.round()) == [4900, 40_000]
    assert set(findings.verdict) == {"unchecked"}


def test_a_name_that_speaks_of_direction_finding_is_not_passed_as_another_type():
    assert first(station("sw_receiver", 8000, name="城北监测测向站")).verdict == "unchecked"
    assert first(station("vhf_df", 800, name="机场测向台")).verdict == "pass"


def test_a_masking_limit_is_judged_for_any_type_that_gives_one():
    dish = station("气象雷达", 1500, protection_m=1000, mask_limit_deg=0.5)
    assert first(dish, towers=tower_row(60, 500))[["verdict", "governs"]].tolist() == ["fail", "masking"]


@pytest.mark.parametrize("crs", [4490, 4547])
def test_a_point_at_zero_is_not_a_position(crs):
    stations = layer([station("ndb", 900), station("ndb", 0, name="blank")]).to_crs(crs)
    stations = stations.set_geometry([stations.geometry[0], Point(0, 0)], crs=crs)
    assert check(stations).findings.set_index("station").verdict.to_dict() == {
        "blank": "unchecked",
        "S": "pass",
    }


@pytest.mark.parametrize("xy", [(114.01, 0), (0, 31.01)])
def test_nor_is_one_with_a_single_zero_far_from_the_route(xy):
    assert first(station("ndb", 0, geometry=Point(*xy))).verdict == "unchecked"


def test_nor_is_a_vertex_there():
    route = [line(geometry=LineString([place(-9000), (0, 0), place(9000)]))]
    assert first(station("ndb", 900), route).verdict == "unchecked"
    assert check([station("ndb", 30_000)], route).findings.verdict.tolist() == ["unchecked"]


@pytest.mark.parametrize("name", ["findings", "zones", "tower_errors"])
@pytest.mark.parametrize("length", [10, 99])
def test_a_result_is_refused_as_an_input(name, length):
    finder = station("sw_df", 2500, antenna_radius_m=900)
    result = getattr(check([finder], towers=tower_row(45, 450)), name)
    result = result.rename(columns=lambda header: header[:length])
    for inputs in ((layer([line()]), result), (layer([line()]), layer([finder]), result)):
        with pytest.raises(InputError, match="is a result of LineSite"):
            check_routes(*inputs)


def test_a_list_with_the_planners_own_verdicts_is_not():
    notes = {"distance_m": 900, "verdict": "ok", "note": "", "line": "L", "grade": 1, "lon": 0, "lat": 0}
    assert first(station("ndb", 900, **notes)).verdict == "pass"


XIAN_80, NORTH_M = "EPSG:4610", 110.87
# 3.6″ of latitude, which is 110.87 m at 31° N.
SHIFT = (
    XIAN_80,
    "EPSG:4490",
    "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=geogoffset +dlat=3.6"
    " +step +proj=unitconvert +xy_in=rad +xy_out=deg",
)


def old_route():
    return layer([line(2000)], XIAN_80).to_crs(2383)


@pytest.mark.parametrize(
    ("left_m", "verdict"), [(480, "fail"), (520, "unchecked"), (699, "unchecked"), (701, "pass")]
)
def test_a_narrow_pass_across_datums_is_unchecked(left_m, verdict):
    found = first(station("ndb", left_m), old_route())
    assert found.verdict == verdict
    assert ("Xian 1980" in found.note) == (verdict != "pass")


def test_but_not_within_one_older_datum():
    assert check(layer([station("ndb", 520)], XIAN_80), old_route()).findings.verdict[0] == "pass"


def test_towers_in_another_datum_leave_a_narrow_error_unchecked():
    towers = layer(tower_row(45, 450, 60_000), XIAN_80)
    verdicts = [
        first(station("sw_df", left_m), [line(60_000)], towers).verdict for left_m in (10_200, 10_500)
    ]
    assert verdicts == ["unchecked", "pass"]


def test_a_chosen_transformation_is_applied_in_any_projection_and_undone_for_the_results():
    with datums.using([SHIFT]):
        result = check([station("ndb", 640)], old_route())
        found, foot = result.findings.iloc[0], Point(result.connectors.geometry[0].coords[-1])
    assert (found.verdict, found.distance_m) == ("pass", pytest.approx(640 - NORTH_M, abs=0.05))
    assert foot.distance(old_route().geometry[0]) < 0.1


def test_one_that_shifts_nothing_is_none():
    with datums.using([(XIAN_80, "EPSG:4490", "+proj=noop")]):
        assert first(station("ndb", 520), old_route()).verdict == "unchecked"

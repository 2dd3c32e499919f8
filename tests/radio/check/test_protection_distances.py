"""Table 3.0.1, clause 4, and the verdicts that follow from distance."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scenes import layer, line, place, station
from shapely.geometry import LineString, MultiPoint, Point, Polygon
from support import RecordingLog

from linesite.engine.log import InputError
from linesite.engine.radio.check.route_check import check_routes
from linesite.engine.radio.inputs.kinds import parse_type
from linesite.engine.radio.inputs.voltage import parse_voltage_kv
from linesite.engine.radio.settings import RadioSettings


def check(lines, stations, **settings):
    return check_routes(layer(lines), layer(stations), settings=RadioSettings(**settings))


def row(a_station, a_line=None, **settings):
    ((_index, only),) = check([a_line or line()], [a_station], **settings).findings.iterrows()
    return only


TABLE = [
    ("短波无线电收信台", {"grade": "一级"}, 1600, 2000),
    ("sw_receiver", {"grade": 2}, 800, 1100),
    ("sw_receiver", {"grade": 3}, 600, 700),
    ("短波无线电测向台", {}, 1600, 2000),
    ("调幅广播收音台", {"grade": 1}, 1000, 1200),
    ("am_receiver", {"grade": 2}, 700, 900),
    ("am_receiver", {"grade": 3}, 400, 500),
    ("调幅广播监测台", {"grade": 1}, 1600, 2000),
    ("am_monitor", {"grade": 2}, 800, 1000),
    ("am_monitor", {"grade": 3}, 400, 500),
    ("电视差转台、转播台", {"band": "VHF(I)"}, 400, 500),
    ("电视转播台VHF（Ⅲ）", {}, 250, 350),
    ("VHF/UHF 航空无线电通信台", {}, 250, 300),
    ("对空情报雷达站", {"freq_mhz": 300}, 1200, 1600),
    ("radar", {"freq_mhz": 301}, 800, 1000),
    ("无方向信标台", {}, 500, 500),
    ("超短波定向台", {}, 700, 700),
    ("常规、多普勒全向信标台", {}, 500, 500),
    ("常规测距仪台", {}, 500, 500),
    ("对海长波远程无线电导航台发射天线", {}, 500, 500),
    ("fm_relay", {}, 250, 350),
    ("seismic_relay", {}, 400, 500),
    ("NDB/VDF", {}, 700, 700),
]


@pytest.mark.parametrize(("voltage", "column"), [(400, 2), (500, 2), (660, 3), (800, 3)])
def test_every_row_of_table_301(voltage, column):
    stations = [station(type_, 3000, **more) for type_, more, *_ in TABLE]
    findings = check([line(voltage_kv=voltage)], stations).findings.sort_values("station_fid")
    assert findings.table_m.tolist() == [entry[column] for entry in TABLE]


@pytest.mark.parametrize(
    ("type_", "columns", "voltage", "expected_m"),
    [
        ("sw_receiver", {"grade": 1}, 800, 1035.6),
        ("sw_receiver", {"grade": 2}, 800, 710.9),
        ("sw_receiver", {"grade": 3}, 800, 563.2),
        ("sw_df", {"grade": 3}, 800, 1035.6),
        ("am_receiver", {"grade": 1}, 800, 609.6),
        ("am_receiver", {"grade": 2}, 800, 372.1),
        ("am_receiver", {"grade": 3}, 800, 294.8),
        ("tv_relay", {"band": "vhf1"}, 500, 320.0),
        ("tv_relay", {"band": "vhf3"}, 500, 80.0),
        ("tv_relay", {"band": "vhf1"}, 800, 394.0),
        ("tv_relay", {"band": "vhf3"}, 800, 100.8),
        ("tv_relay", {"band": "vhf1", "shared": "是"}, 500, 320 * 2**0.5),
        ("loran_rx", {}, 800, 158.5),
        ("sw_receiver", {"freq_mhz": 10}, 800, 1035.6),
        ("sw_receiver", {"noise_db": 32}, 800, 103.56),
        # By hand: 10^((55 + ΔE − 12 + 9.1357)/20 + 0.85), with ΔE = 0, and −20.666 at 4 MHz.
        ("sw_receiver", {"freq_mhz": 0.5, "noise_db": 12}, 800, 2862.8),
        ("sw_receiver", {"freq_mhz": 10, "noise_db": 12}, 800, 265.15),
    ],
)
def test_worked_values(type_, columns, voltage, expected_m):
    found = row(station(type_, 3000, **columns), line(voltage_kv=voltage), conductor_height_m=18)
    assert found.calc_m == pytest.approx(expected_m, abs=0.06)
    assert f"= {found.calc_m:.1f} m" in found.formula


def test_a_loran_receiver_south_of_25_degrees():
    south = {"middle": (112, 22)}
    assert row(station("loran_rx", 100, **south), line(**south)).calc_m == pytest.approx(79.4, abs=0.05)


def test_appendix_a_takes_the_quietest_value_of_the_place():
    assert row(station("sw_receiver", 900), appendix_a=True).calc_m == pytest.approx(
        1035.6 / 10**0.3, abs=0.1
    )


@pytest.mark.parametrize(
    ("type_", "left_m", "verdict", "margin_m", "clause"),
    [
        ("sw_receiver", 2000.1, "pass", 0.1, "3.0.1"),
        ("sw_receiver", 1999.9, "pass_by_calc", 964.3, "3.0.2, 4.1.1"),
        ("sw_receiver", 1035.5, "fail", -0.1, "3.0.1, 4.1.1"),
        ("vor", 499.9, "fail", -0.1, "3.0.1"),
        ("loran_rx", 158.4, "fail", -0.1, "4.4.1"),
        ("loran_rx", 158.6, "pass", 0.1, "4.4.1"),
        ("mobile_base", 5, "pass", np.nan, "3.0.1"),
        ("weather mast", 5, "unchecked", np.nan, "3.0.1"),
        ("VORTAC", 499, "fail", -1, "3.0.1"),
        ("VORTAC", 501, "unchecked", 1, "3.0.1"),
    ],
)
def test_verdicts(type_, left_m, verdict, margin_m, clause):
    found = row(station(type_, left_m))
    assert (found.verdict, found.clause) == (verdict, f"DL/T 5536 {clause}")
    assert found.margin_m == pytest.approx(margin_m, abs=0.05, nan_ok=True)


def test_a_route_column_overrides_the_parameter_and_a_larger_calculated_distance_is_noted():
    found = row(station("sw_receiver", 2500), line(e01_db=75), e01_db=40)
    assert (found.verdict, round(found.calc_m)) == ("pass", 10356)
    assert "10356 m" in found.note


@pytest.mark.parametrize(
    ("voltage", "left_m", "verdict", "said"),
    [
        (1100, 1599, "fail", "scope"),
        (1100, 4000, "unchecked", "scope"),
        (535, 1500, "fail", "taken as ±800"),
        (320, 1500, "pass", "taken as ±500"),
        ("±1,100 kV", 4000, "unchecked", "scope"),
        ("1 100 000", 4000, "unchecked", "scope"),
        ("500,800", 1500, "fail", ""),
        ("800,000V", 1500, "fail", ""),
        ("交流500kV", 1300, "unchecked", "AC voltage"),
        ("high", 4000, "unchecked", "“high” cannot be read"),
        ("high", 1199, "fail", "“high” cannot be read"),
    ],
)
def test_voltages_off_the_table(voltage, left_m, verdict, said):
    found = row(station("radar", left_m), line(voltage_kv=voltage), voltage_kv=500)
    assert found.verdict == verdict
    assert said in found.note


@given(
    st.lists(st.sampled_from([400, 500, 660, 800, 1100]), min_size=1),
    st.sampled_from(["±{}kV", "{}", "{}000", "DC {} 千伏"]),
)
def test_the_highest_voltage_in_a_cell_counts(voltages, form):
    assert parse_voltage_kv(";".join(map(form.format, voltages))) == max(voltages)


@pytest.mark.parametrize("cell", ["0", "8000", "0.8", "800 m", "800-500", "±"])
def test_implausible_voltages_are_not_read(cell):
    with pytest.raises(ValueError, match=r"."):
        parse_voltage_kv(cell)


@given(st.text(max_size=12))
def test_a_type_is_complete_only_if_it_has_a_kind(cell):
    type_ = parse_type(cell)
    assert type_.kinds or not type_.complete


def test_distance_runs_to_the_antennas_edge():
    field = Polygon([place(0, 450), place(400, 900), place(-400, 900)])
    result = check([line()], [station("ndb", 560, antenna_radius_m=100), station("ndb", 0, geometry=field)])
    assert sorted(result.findings.distance_m) == pytest.approx([450, 460], abs=0.05)
    assert sorted(result.connectors.to_crs(4547).length) == pytest.approx([450, 460], abs=0.05)


def test_conflicts_give_the_chainages_inside_the_zone():
    ((_index, stretch),) = check([line()], [station("ndb", 300, along_m=1000)]).conflicts.iterrows()
    assert (stretch.from_m, stretch.to_m) == pytest.approx((20_600, 21_400), abs=0.05)


def test_a_second_line_inside_the_table_distance_adds_3_db():
    findings = check(
        [line(2000), line(2000, 800, name="M")], [station("tv_relay", 420, band="vhf1")]
    ).findings
    assert findings.calc_m.tolist() == pytest.approx([394 * 2**0.5] * 2, abs=0.1)


def test_the_search_distance_never_hides_a_conflict():
    stations = [station("radar", 1500), station("ndb", 600), station("sw_df", 49_000), station("?", 9000)]
    findings = check([line()], [*stations, station("sw_df", 51_000)], search_distance_m=10).findings
    assert sorted(findings.distance_m.round()) == [1500, 9000, 49_000]


def test_no_unusable_row_is_dropped_or_passed():
    stations = [
        station("ndb", 0, geometry=None),
        station("ndb", 0, geometry=Point()),
        station(None, 900),
        station("ndb", 900, antenna_radius_m=-5),
        station("sw_receiver", 3000, grade="四级"),
    ]
    result = check([line(), line(name="stub", geometry=LineString([place(0), place(0)]))], stations)
    assert result.findings.verdict.tolist() == ["unchecked"] * 6
    assert all(result.findings.note)
    assert not result.is_clear


def test_a_bad_cell_that_the_type_does_not_use_does_no_harm():
    assert row(station("ndb", 900, freq_mhz="375/112.3", grade="A")).verdict == "pass"


def test_sections_that_share_a_name_or_meet_unnamed_are_one_line():
    for name in ("L", None):
        halves = [LineString([place(0), place(5000)]), LineString([place(9000), place(5000)])]
        result = check(
            [line(name=name, geometry=half) for half in halves], [station("ndb", 900, along_m=7000)]
        )
        assert result.findings.chainage_m.tolist() == pytest.approx([7000], abs=0.05)


def test_long_segments_get_a_warning():
    log = RecordingLog()
    check_routes(layer([line(30_000)]), layer([station("ndb", 900)]), log=log)
    assert "geodesics" in log.warnings[0]


@pytest.mark.parametrize(
    ("route", "stations", "said"),
    [
        (layer([line()], crs=None), layer([station("ndb", 9)]), "Route has no CRS"),
        (layer([line(voltage_kv=None)]), layer([station("ndb", 9)]), "set VOLTAGE"),
        (layer([line()]), layer([station("ndb", 9)]).drop(columns="type"), "no column type"),
        (layer([line()]), layer([station("ndb", 9)]).iloc[:0], "no features"),
        (layer([line()]), layer([station("ndb", 9, geometry=Point(31, 114))]), "not swapped"),
        (layer([line()]), layer([station("ndb", 9, geometry=Point(38.5e6, 3.4e6))], 4547), "not places"),
        (layer([station("ndb", 9)]), layer([station("ndb", 9)]), "no lines"),
    ],
)
def test_unusable_layers_are_refused_with_the_cause(route, stations, said):
    with pytest.raises(InputError, match=said):
        check_routes(route, stations)


@pytest.mark.parametrize(
    ("type_", "columns", "verdict"),
    [
        ("am_monitor", {"grade": "Ⅰ、Ⅱ级"}, "fail"),
        ("am_monitor", {"grade": "I-II"}, "fail"),
        ("一级调幅广播监测台", {"grade": 3}, "fail"),
        ("am_monitor", {"grade": "Grade III"}, "pass"),
    ],
)
def test_a_grade_in_doubt_is_never_taken_for_the_mildest(type_, columns, verdict):
    assert row(station(type_, 600, **columns)).verdict == verdict


def test_a_station_beside_a_gap_in_the_route_is_told_so():
    pieces = [line(geometry=LineString([place(side * 1500), place(side * 9000)])) for side in (-1, 1)]
    findings = check(pieces, [station("vor", 100), station("ndb", 900)]).findings.set_index("type")
    assert ["A gap in the route" in note for note in findings.note[["vor", "ndb"]]] == [True, False]


def test_stations_dissolved_into_one_feature_are_each_measured_exactly():
    beacons = MultiPoint([place(0, 499.8), place(600_000, 300_000), place(650_000, 300_000)])
    result = check([line()], [station("vor", 0, geometry=beacons)])
    assert (result.findings.verdict[0], result.findings.distance_m[0]) == (
        "fail",
        pytest.approx(499.8, abs=0.01),
    )
    assert result.conflicts.length_m[0] == pytest.approx(2 * np.sqrt(500**2 - 499.8**2), abs=0.05)
    assert result.connectors.geometry[0].coords[0] == pytest.approx(place(0, 499.8))
    assert len(result.zones.geometry[0].geoms) == 3


@pytest.mark.parametrize("cell", [{"mask_limit_deg": "low"}, {"antenna_radius_m": "6 km?"}])
def test_the_search_distance_does_not_hide_an_unreadable_limit_or_radius(cell):
    assert row(station("radar", 6000, **cell)).verdict == "unchecked"


@pytest.mark.parametrize(("header", "cell"), [("电压(万伏)", "±80"), ("电压", "±80万伏")])
def test_a_voltage_in_ten_thousands_of_volts(header, cell):
    route = layer([{header: cell, "geometry": line()["geometry"]}])
    assert check_routes(route, layer([station("ndb", 900)])).findings.voltage_kv.tolist() == [800]

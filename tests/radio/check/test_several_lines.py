"""Lines whose noise adds up, lines that share a name, and lines that the standard does not cover."""

import pytest
from radio_checks import check, first
from reroute_scenes import propose, through
from scenes import line, station
from shapely.geometry import MultiLineString

RECEIVER_M, RELAY_M = 1035.6, 394.0


@pytest.mark.parametrize(("left_m", "verdict"), [(1410, "fail"), (1420, "pass_by_calc")])
def test_the_noise_of_two_lines_adds_as_power(left_m, verdict):
    share = (RECEIVER_M / left_m) ** 2 + (RECEIVER_M / (left_m + 100)) ** 2
    assert (share > 1) == (verdict == "fail")
    findings = check([station("sw_receiver", left_m)], [line(), line(left_m=-100, name="M")]).findings
    assert findings.verdict.tolist() == [verdict] * 2
    assert (findings.margin_m < 0).all() == (verdict == "fail")
    assert f"= {share:.3f}" in findings.formula[0]


@pytest.mark.parametrize("search_m", [10, 5000])
def test_a_line_beyond_the_table_distance_adds_noise_and_still_passes(search_m):
    lines, receiver = [line(), line(left_m=-2000, name="M")], station("sw_receiver", 1080)
    findings = check([receiver], lines, search_distance_m=search_m).findings
    assert findings.verdict.tolist() == ["fail", "pass"][: 1 + (search_m > 10)]
    assert "0.52 dB" in findings.note[0]  # 10 lg(1 + 1.0325 × (10^0.05 − 1))


def test_so_it_does_at_an_am_station():
    lines = [line(), line(left_m=-50, name="M")]
    assert first(station("am_receiver", 700), conductor_height_m=18).verdict == "pass_by_calc"
    assert first(station("am_receiver", 700), lines, conductor_height_m=18).verdict == "fail"


def spans(left_m, shift_m=0, name="L"):
    starts = range(shift_m - 2000, 2000, 400)
    return [line(name=name, geometry=through((x, left_m), (x + 400, left_m))) for x in starts]


PARALLEL = {
    "two features": [line(3000), line(3000, -60)],
    "two parts": [line(geometry=MultiLineString([line(3000, left_m)["geometry"] for left_m in (0, -60)]))],
    "span by span": spans(0) + spans(-60, 200),
    "common ends": [
        line(3000, name=None),
        line(name=None, geometry=through((3000, 0), (2500, -60), (-2500, -60), (-3000, 0))),
    ],
}


@pytest.mark.parametrize("form", PARALLEL)
def test_parallel_lines_are_several_whatever_their_name(form):
    findings = check([station("tv_relay", 420, band="vhf1")], PARALLEL[form]).findings
    assert findings.verdict.tolist() == ["fail", "fail"]
    assert findings.calc_m.tolist() == pytest.approx([RELAY_M * 2**0.5] * 2, abs=0.1)
    assert findings.line.nunique() == 2


@pytest.mark.parametrize(
    "sections",
    [
        [((-3000, 0), (40, 0)), ((0, 0), (3000, 0))],
        [((-3000, 0), (0, 0)), ((0, 0), (0, -3000))],
        [((x, 0), (x + 50, 0)) for x in range(-1000, 1000, 50)],
        [((-3000, 0), (0, 0)), ((0, 0), (300, -300)), ((300, -300), (3000, -300))],
    ],
    ids=["overlapping", "turning", "short", "dog-leg"],
)
def test_sections_that_run_on_stay_one_line(sections):
    lines = [line(geometry=through(*section)) for section in sections]
    assert check([station("tv_relay", 420, band="vhf1")], lines).findings.verdict.tolist() == ["pass_by_calc"]


def test_each_part_of_one_feature_gets_its_own_detour():
    route = [line(geometry=MultiLineString([line(9000, left_m)["geometry"] for left_m in (0, -60)]))]
    proposal = propose(route, [station("ndb", 300)])
    assert proposal.route.reroute.tolist() == ["fixed"]
    assert sorted(proposal.check.findings.distance_m) == pytest.approx([520, 580], abs=5)


@pytest.mark.parametrize(
    "columns",
    [{"name": "某换流站接地极线路", "voltage_kv": 35}, {"voltage_kv": None, "use": "Earth electrode line"}],
)
@pytest.mark.parametrize("left_m", [300, 900])
def test_an_earth_electrode_line_is_neither_passed_nor_failed(columns, left_m):
    found = first(station("ndb", left_m), [line(**columns)], voltage_kv=800)
    assert (found.verdict, found.clause) == ("unchecked", "DL/T 5536 1.0.2")
    assert "earth-electrode" in found.note


def test_a_pole_line_that_carries_one_can_still_fail():
    assert first(station("ndb", 300), [line(name="直流线路（与接地极线路共塔）")]).verdict == "fail"
    assert first(station("ndb", 900), [line(remarks="跨越接地极线路一次")]).verdict == "pass"


@pytest.mark.parametrize("columns", [{"name": "±800kV 甲线"}, {"额定值(kV)": 800, "voltage_kv": None}])
def test_a_higher_voltage_elsewhere_in_the_row_rules_out_a_pass(columns):
    route = [line(voltage_kv=500) | columns]
    assert first(station("radar", 1300), route, voltage_kv=500).verdict == "unchecked"

"""The other evaluations, on sheets as crews fill them in."""

import math

import pytest
from ground_records import dc_electrode, step_touch
from support import run

SUMMARY = {"SUMMARY": "TEMPORARY_OUTPUT"}
CURRENTS = {"TEST_CURRENT": 10, "FAULT_CURRENT": 20_000}  # 1 mV becomes 2 V.


def test_blocks_side_by_side_as_in_table_b_1(csv):
    readings = csv("序号,分流相量 mA,序号,分流相量 mA", "1,500 / 180°,3,1000 / -180°", "2,500 / 180°,,")
    result = run("groundsplit", READINGS=readings, TEST_CURRENT=5)
    assert result["K_PERCENT"] == pytest.approx(60)
    assert result.frame().name.tolist() == ["1", "2", "3"]


def test_blocks_side_by_side_keep_their_positions(csv):
    readings = csv("name,r_mohm,lon,lat,name,r_mohm,lon,lat", "a,5,114,30,b,300,114.001,30")
    rows = run("groundcontinuity", READINGS=readings).frame()
    assert list(zip(rows.verdict, rows.geometry.x)) == [("pass", 114), ("fail", 114.001)]


@pytest.mark.parametrize(
    ("lines", "current", "verdict", "words"),
    [
        (["a,1900,180"], 5000, "unchecked", "not credible"),
        (["a,500,180"], 2, "caution", "under 3 A"),
        (["a,0.9,180", "b,1.0,180"], 5, "caution", "not in amperes"),
        (["a,900,180", "a,905,180"], 5, "caution", "more than once"),
    ],
)
def test_doubtful_shunts(csv, lines, current, verdict, words):
    result = run("groundsplit", READINGS=csv("name,电流,相角", *lines), TEST_CURRENT=current, **SUMMARY)
    assert {*result.frame().verdict, *result.frame("SUMMARY").verdict} == {verdict}
    assert words in result.log


def test_which_rows_are_independent_rods(csv):
    cases = {
        "构架旁独立避雷针,20,rod": ("not_independent", "fail"),
        "构架旁独立避雷针,20,": ("not_independent", "fail"),
        "#1独立针,20,": ("not_independent", "fail"),
        "2号避雷针,20,独立": ("not_independent", "fail"),
        "独立避雷针 2 号(东),>500,": ("independent", "pass"),
        "Independent rod A,900,": ("independent", "pass"),
        "独立避雷针旁端子箱,2000,": ("disconnected", "fail"),
        "3号避雷针,OL,避雷针": ("disconnected", "fail"),
        "构架避雷针,OL,避雷针": ("disconnected", "fail"),
        "4号避雷针,20,防雷设施": ("good", "caution"),
        "5号避雷针,20,非独立": ("good", "pass"),
    }
    rows = run("groundcontinuity", READINGS=csv("被测设备,导通电阻值(mΩ),类型", *cases)).frame()
    assert list(zip(rows.condition, rows.verdict)) == list(cases.values())


def test_ohms_under_a_header_in_milliohms(csv):
    lines = [f"x,{r}" for r in (0.01, 0.012, 0.008, 0.02, 1.5)]
    assert set(run("groundcontinuity", READINGS=csv("name,r_mohm", *lines)).frame().verdict) == {"caution"}


def test_each_test_line_keeps_its_own_current(csv):
    lines = ["A,0,0,10", "A,1,20,", "B,0,0,5", "B,1,20,", "C,0,0,", "C,1,20,"]
    result = run(
        "groundgradient", READINGS=csv("line,x_m,u_mv,test_current_a", *lines), **CURRENTS, **SUMMARY
    )
    curves = result.frame("SUMMARY")
    assert curves.max_gradient_v_m[:2].tolist() == pytest.approx([40, 80])
    assert curves.verdict.tolist() == ["pass", "fail", "unchecked"]


def test_a_step_of_two_metres_can_hide_a_steep_one(csv):
    rows = run("groundgradient", READINGS=csv("x_m,u_mv", "0,0", "2,55"), **CURRENTS).frame()
    assert (rows.gradient_v_m[1], rows.verdict[1]) == (pytest.approx(55), "caution")


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [("限值(V)", "150", ""), ("干扰电压(V),最小信噪比", "50,1:30", ",")],
)
def test_what_is_written_once_holds_for_every_place(csv, header, first, second):
    readings = csv(f"测点,类型,实测值(mV),{header}", f"a,跨步,100,{first}", f"b,跨步,100,{second}")
    rows = run("groundsteptouch", READINGS=readings, STEP_LIMIT=300, **CURRENTS).frame()
    assert rows.verdict.tolist() == ["fail", "fail"]


def test_a_place_that_is_named_once_takes_all_its_directions(csv):
    readings = csv("name,type,u_mv", "gate,step,100", ",step,160", "fence,step,50")
    rows = run("groundsteptouch", READINGS=readings, STEP_LIMIT=300, **CURRENTS).frame()
    assert list(zip(rows.name, rows.verdict)) == [("gate", "fail"), ("fence", "pass")]


def test_a_dc_place_is_judged_by_its_highest_direction(csv):
    lines = ["p,step,0.02,5 V", "p,step,-0.05,", "q,step,0.05,5", "q,step,0.07,"]
    readings = csv("name,quantity,u_v,design", *lines)
    rows = run("grounddc", READINGS=readings, TEST_CURRENT=50, MAX_CURRENT=5000).frame()
    assert rows.value.tolist() == pytest.approx([2, 5, 5, 7])
    assert rows.verdict.tolist() == ["pass", "pass", "fail", "fail"]


@pytest.mark.parametrize(("u_v", "verdict"), [(6, "pass"), (6.3, "caution"), (7.5, "fail"), (4, "caution")])
def test_a_dc_step_voltage_against_its_design_value(csv, u_v, verdict):
    assert dc_electrode(csv("quantity,u_v,design", f"step,{u_v / 100},6")).verdict[0] == verdict


def test_a_title_gives_each_quantity_its_own_limit(csv):
    lines = "跨步电压限值：400V，接触电压限值：150V", "测点,类别,电压(mV)", "a,跨步电压,100", "a,接触电压,100"
    rows = step_touch(csv(*(line.replace("，", "；") for line in lines)))
    assert list(zip(rows.limit_v, rows.verdict)) == [(400, "pass"), (150, "fail")]


@pytest.mark.parametrize(("first", "verdict"), [("150", "fail"), ("l50", "unchecked")])
def test_a_place_without_a_limit_takes_the_lowest_of_its_site(csv, first, verdict):
    lines = "name,type,u_mv,limit_v", f"a,step,10,{first}", "b,step,10,250", "c,step,100,"
    assert step_touch(csv(*lines), step_v=400).verdict[2] == verdict


def test_step_and_touch_side_by_side(csv):
    rows = step_touch(csv("测点,跨步电压(mV),接触电压(mV)", "gate,100,160"), step_v=300, touch_v=300)
    assert list(zip(rows.quantity, rows.verdict)) == [("step", "pass"), ("touch", "fail")]


@pytest.mark.parametrize(("scaled", "verdict"), [(200, "pass"), (3500, "caution")])
def test_the_crews_own_scaled_voltage_must_agree(csv, scaled, verdict):
    lines = "110kV 变电站", "测点,类别,电压(mV),折算后(V)", f"gate,跨步,100,{scaled}"
    assert step_touch(csv(*lines), step_v=300).verdict[0] == verdict


def test_the_records_fault_current_does_not_clear_the_one_that_was_set(csv):
    rows = step_touch(csv("name,type,u_mv,短路电流(kA)", "a,step,100,10", "b,step,50,10"), step_v=150)
    assert rows.verdict.tolist() == ["caution", "pass"]


@pytest.mark.parametrize("header", ["AB/2(m),MN/2(m)", "供电半极距AB/2,MN/2", "极距(按AB/2计),MN/2"])
def test_half_spacings_are_not_taken_for_a(csv, header):
    """In uniform soil, R = ρ MN / (π ((AB/2)² − (MN/2)²))."""
    lines = [f"{half},1,{150 * 2 / math.pi / (half**2 - 1)}" for half in (4, 8, 16, 32)]
    rows = run("soilresistivity", READINGS=csv(f"{header},R(Ω)", *lines)).frame()
    assert rows.rho_ohm_m.tolist() == pytest.approx([150] * 4)


def test_a_dc_site_keeps_its_own_test_current(csv):
    readings = csv("quantity,u_v,i_a,design", "resistance,10,50,200 mΩ", "step,0.1,,5")
    rows = run("grounddc", READINGS=readings, TEST_CURRENT=100, MAX_CURRENT=5000).frame()
    assert rows.value.tolist() == pytest.approx([0.2, 10])
    assert list(zip(rows.verdict, rows.clause)) == [("caution", "DL/T 475 8.2"), ("fail", "DL/T 475 8.5")]


@pytest.mark.parametrize(
    ("algorithm", "header", "line"),
    [("grounddc", "quantity,design", "resistance,0.2"), ("soilresistivity", "site,a_m", "A,5")],
)
def test_a_resistance_must_agree_with_its_voltage_and_current(csv, algorithm, header, line):
    rows = run(algorithm, READINGS=csv(f"{header},r_ohm,u_v,i_a", f"{line},0.9,10,50")).frame()
    assert rows.verdict[0] == "unchecked"


def test_an_empty_b_is_doubted_only_below_an_unequal_array(csv):
    rows = run("soilresistivity", READINGS=csv("极距a(m),b(m),电阻R(Ω)", "5,,1", "10,2,1", "5,,2")).frame()
    assert rows.rho_ohm_m.tolist() == pytest.approx([10 * math.pi, 60 * math.pi, 20 * math.pi])
    assert rows.verdict.tolist() == ["pass", "pass", "caution"]


def test_a_stray_space_does_not_split_a_site(csv):
    readings = csv("site,current_ma,angle_deg", "220kV 甲站,1000,180", "220kV甲站,1000,180")
    assert run("groundsplit", READINGS=readings, TEST_CURRENT=5)["K_PERCENT"] == pytest.approx(60)

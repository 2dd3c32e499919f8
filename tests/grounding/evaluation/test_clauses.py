"""The split factor, continuity, gradients, step and touch voltages, and the DC electrode."""

import pandas as pd
import pytest
from ground_records import gradient
from hypothesis import given
from hypothesis import strategies as st
from support import AlgorithmError, run

from linesite.engine.grounding.evaluation.split import split_phasor

SUMMARY = {"SUMMARY": "TEMPORARY_OUTPUT"}
CURRENTS = {"TEST_CURRENT": 10, "FAULT_CURRENT": 20_000}  # 1 mV becomes 2 V.


@pytest.mark.parametrize("header", [None, "分流相量 mA", "current_ma", "reading"])
def test_table_b_1_gives_table_b_2(outside_data, csv, header):
    path = outside_data / "dlt475-table-b1.csv"
    if header:
        path = csv(
            f"序号,{header}",
            *(f"{n},{ma} / {deg}°" for n, ma, deg in pd.read_csv(path).itertuples(index=False)),
        )
    result = run("groundsplit", READINGS=path, TEST_CURRENT=5, **SUMMARY)
    assert round(result["K_PERCENT"], 1) == 61.7
    site = result.frame("SUMMARY").iloc[0]
    assert [site.sum_ma, site.sum_deg, site.grid_ma, site.grid_deg] == pytest.approx(
        [1940.3, -172.8, 3084.6, -4.52], abs=0.1
    )
    assert site.formula == "K = |5000∠0° + 1940.3∠-172.8°| / 5000 = 61.7 %"
    assert (site.verdict, site.readings) == ("pass", 45)


@given(
    st.floats(0, 9999),
    st.floats(-360, 360),
    st.sampled_from([" / ", "/", "∠", " ∠ ", "／", "/∠"]),
    st.sampled_from(["", "°"]),
)
def test_phasor_cells(magnitude, angle, separator, mark):
    assert split_phasor(f"{magnitude:.1f}{separator}{angle:.1f}{mark}") == (
        f"{magnitude:.1f}",
        f"{angle:.1f}{mark}",
    )


@pytest.mark.parametrize(
    ("lines", "verdict", "words"),
    [
        (["1000,180", "500,"], "unchecked", "K leaves out 1"),
        (["1000,180", "-500,180"], "unchecked", "is negative"),
        (["1000,0"], "fail", "coil's direction"),
        (["7000,180"], "fail", "more than the test current"),
    ],
)
def test_a_doubtful_split_factor_is_not_passed(csv, lines, verdict, words):
    result = run("groundsplit", READINGS=csv("current_ma,angle_deg", *lines), TEST_CURRENT=5, **SUMMARY)
    assert result.frame("SUMMARY").verdict[0] == verdict
    assert words in result.log


@pytest.mark.parametrize(
    ("current", "words"), [(0, "TEST_CURRENT. must be above zero"), (None, "Give .*TEST_CURRENT")]
)
def test_the_test_current_is_needed(csv, current, words):
    with pytest.raises(AlgorithmError, match=words):
        run("groundsplit", READINGS=csv("current_ma,angle_deg", "100,180"), TEST_CURRENT=current)


def test_split_factors_of_two_sites(csv):
    readings = csv("site,电流(A),相角,测试电流(A)", "A,1,180,5", "A,2,180,10", "B,1,180,4")
    result = run("groundsplit", READINGS=readings, **SUMMARY)
    assert result.frame("SUMMARY").k_percent.tolist() == pytest.approx([60, 75])


def test_continuity_classes(csv):
    cases = {
        "a,49,": ("good", "pass"),
        "b,50,": ("fair", "caution"),
        "c,200,": ("poor", "fail"),
        "d,1.2 Ω,": ("disconnected", "fail"),
        "e,OL,": ("disconnected", "fail"),
        "e,>2Ω,": ("disconnected", "fail"),
        "e,>100,": (None, "unchecked"),
        "f,500,rod": ("independent", "pass"),
        "1号独立避雷针,20,": ("not_independent", "fail"),
        "构架避雷针,20,": ("good", "pass"),
        "2号避雷针,20,": ("good", "caution"),
        "g,-3,": (None, "unchecked"),
    }
    rows = run("groundcontinuity", READINGS=csv("name,r_mohm,type", *cases)).frame()
    assert list(zip(rows.condition, rows.verdict)) == list(cases.values())


def test_a_low_reading_that_stands_out_is_fair(csv):
    rows = run(
        "groundcontinuity", READINGS=csv("name,r_mohm", *(f"x,{r}" for r in (5, 6, 7, 6, 8, 40)))
    ).frame()
    assert rows.condition.tolist() == ["good"] * 5 + ["fair"]
    assert rows.clause[5] == "DL/T 475 5.5 f)"


def test_a_resistance_without_its_unit_is_refused(csv):
    with pytest.raises(AlgorithmError, match="what unit"):
        run("groundcontinuity", READINGS=csv("设备,电阻", "a,0.3"))


def test_gradients(csv):
    curves = {
        "flat": ([(0, 5), (1, 10), (2, 12)], 10, "pass"),
        "steep": ([(2, 0), (0, 40), (1, 33)], 66, "caution"),
        "broken": ([(0, 0), (1, -45), (2, -44)], 90, "fail"),
        "every 2 m": ([(0, 0), (2, 30), (4, 31)], 30, "pass"),
        "sparse": ([(0, 0), (10, 30)], 6, "unchecked"),
        "misread": ([(0, 0), (1, "x"), (2, 2)], 2, "unchecked"),
        "twice": ([(0, 0), (1, 1), (2, 2), (2, 90)], 2, "unchecked"),
    }
    lines = [f"{name},{x},{u}" for name, (points, *_) in curves.items() for x, u in points]
    result = run("groundgradient", READINGS=csv("line,x_m,u_mv", *lines), **CURRENTS, **SUMMARY)
    found = result.frame("SUMMARY")
    assert list(zip(found.max_gradient_v_m.round(6), found.verdict)) == [
        curve[1:] for curve in curves.values()
    ]
    assert len(result.frame()) == len(lines)


@pytest.mark.parametrize(
    ("change", "places"),
    [(lambda x: 0, []), (lambda x: 15 * (x == 18), [18, 19]), (lambda x: 12 * (x > 25), [26])],
)
def test_a_sudden_change_is_pointed_out_but_not_the_lift_at_the_ends(csv, change, places):
    lines = [f"{x},{5 + x % 2 * 0.4 + 20 * 0.4 ** min(x, 40 - x) + change(x)}" for x in range(41)]
    points, curves = gradient(csv("x_m,u_mv", *lines))
    assert points.x_m[points.verdict == "caution"].tolist() == places
    assert ("changes suddenly" in curves.note[0]) == bool(places)


VOLTAGES = ("name,type,u_v", "gate,step,0.1", "gate,step,-0.16", "gate,step,0.12", "fence,接触电位差,0.2")


def test_step_and_touch_take_the_worst_direction(csv):
    rows = run("groundsteptouch", READINGS=csv(*VOLTAGES), STEP_LIMIT=300, **CURRENTS).frame()
    assert rows.scaled_v.tolist() == pytest.approx([320, 400])
    assert rows.verdict.tolist() == ["fail", "unchecked"]


def test_the_aid_for_limits_is_labelled(csv):
    aid = {"SURFACE_RHO": 1000, "SURFACE_FACTOR": 0.5, "DURATION": 0.25}
    rows = run("groundsteptouch", READINGS=csv(*VOLTAGES), **aid, **CURRENTS).frame()
    assert rows.limit_v.tolist() == pytest.approx([1048, 518])
    assert rows.note.str.contains("not checked against the text").all()


def test_the_aid_for_systems_that_are_not_effectively_earthed(csv):
    aid = {"SYSTEM": 1, "SURFACE_RHO": 800, "SURFACE_FACTOR": 0.5}
    rows = run("groundsteptouch", READINGS=csv(*VOLTAGES), **aid, **CURRENTS).frame()
    assert rows.limit_v.tolist() == pytest.approx([130, 70])
    assert rows.note.str.contains("6 to 66 kV").all()


def test_a_fault_current_in_kiloamperes_does_not_pass(csv):
    limits = {"STEP_LIMIT": 300, "TOUCH_LIMIT": 300}
    rows = run(
        "groundsteptouch", READINGS=csv(*VOLTAGES), TEST_CURRENT=10, FAULT_CURRENT=31.5, **limits
    ).frame()
    assert set(rows.verdict) == {"caution"}


@pytest.mark.parametrize(("last_cable", "sum_verdict"), [("24", "pass"), ("21", "fail"), ("?", "unchecked")])
def test_dc_electrode(csv, last_cable, sum_verdict):
    readings = csv(
        "quantity,u_v,i_a,design,previous",
        "resistance,12,,0.2,0.23",
        "step,0.05,,5.5,",
        "touch,0.05,,,",
        "feeder,,25,25,",
        f"feeder,,{last_cable},25,",
    )
    rows = run("grounddc", READINGS=readings, TEST_CURRENT=50, MAX_CURRENT=5000).frame()
    assert rows.value[:4].tolist() == pytest.approx([0.24, 5, 5, 25])
    assert rows.verdict[:4].tolist() == ["fail", "pass", "unchecked", "pass"]
    assert rows.change_percent[0] == pytest.approx(20)
    assert (rows.quantity[5], rows.verdict[5]) == ("feeder_sum", sum_verdict)

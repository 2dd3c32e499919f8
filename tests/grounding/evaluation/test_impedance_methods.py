"""`linesite:groundimpedance`"""

import cmath
import math

import pytest
from pyproj import Geod
from support import AlgorithmError, run

GEOMETRY = "diagonal_m,d_cg_m,d_pg_m,theta_deg"


@pytest.fixture
def evaluate(csv):
    def evaluate(*lines, **parameters):
        parameters.setdefault("LIMIT", 100)
        result = run("groundimpedance", READINGS=csv(*lines), SUMMARY="TEMPORARY_OUTPUT", **parameters)
        return result.frame(), result.frame("SUMMARY")

    return evaluate


def test_equations_1_and_2(evaluate):
    rows, _ = evaluate(
        f"site,method,z_ohm,u_v,i_a,k_percent,{GEOMETRY}",
        "A,angle,0.4,,,,200,1000,1000,45",
        "B,angle,,4,10,61.7,200,1000,1000,90",
        "C,reverse,0.4,,,,200,1000,1000,",
        "D,triangle,0.4,,,50,200,1000,1000,30",
    )
    assert rows.corrected_ohm.tolist() == pytest.approx(
        [0.4 / 0.93066, 0.4 / 0.87071 / 0.617, 0.4 / 0.85, 0.8], rel=1e-5
    )
    assert set(rows.verdict) == {"pass"}
    assert "K is not given" in rows.note[0]
    assert rows.formula[3] == "Z = 0.4 / 0.5 = 0.8 Ω"


def test_a_chinese_sheet_with_its_own_units(evaluate):
    rows, _ = evaluate(
        "站名,测试方法,接地阻抗(mΩ),对角线(m),电流极距离(km),电位极距离(km),夹角", "甲,反向法,425,200,1,1,180"
    )
    assert rows.corrected_ohm[0] == pytest.approx(0.5)


def test_equations_3_to_5_remove_a_stray_voltage(evaluate):
    stray, signal = cmath.rect(6, 1.0), 0.3 * 60
    reversed_ = ",".join(str(abs(stray + sign * signal)) for sign in (1, -1))
    phases = ",".join(str(abs(stray + cmath.rect(signal, 2 * math.pi * n / 3))) for n in range(3))
    rows, _ = evaluate(
        f"site,method,{GEOMETRY},i_a,u0_v,u1_v,u2_v,ua_v,ub_v,uc_v",
        f"A,triangle,200,1000,1000,30,60,6,{reversed_},,,",
        f"B,triangle,200,1000,1000,30,60,6,,,{phases}",
        "C,triangle,200,1000,1000,30,2,6,6.6,,,,",
        "D,triangle,200,1000,1000,30,60,6,5,5,,,",
    )
    assert rows.corrected_ohm[:3].tolist() == pytest.approx([0.3] * 3)
    assert rows.verdict.tolist() == ["pass", "pass", "caution", "unchecked"]
    assert "U2 is empty" in rows.note[2]


def test_gps_positions_override_the_distances(evaluate):
    c, p = (
        ",".join(map(str, Geod(ellps="GRS80").fwd(114.3, 30.5, azimuth, 1000)[:2])) for azimuth in (350, 80)
    )
    rows, _ = evaluate(
        f"site,method,z_ohm,{GEOMETRY},lon,lat,c_lon,c_lat,p_lon,p_lat",
        f"A,angle,1,200,800,800,45,114°18′E,30°30′N,{c},{p}",
        f"B,straight,1,200,,,,114.3,30.5,{c},{c}",
        f"C,angle,1,200,800,800,45,,,{c},{p}",
    )
    assert rows.loc[0, ["d_cg_m", "d_pg_m", "theta_deg"]].tolist() == pytest.approx([1000, 1000, 90])
    assert rows.corrected_ohm[0] == pytest.approx(1 / 0.87071, rel=1e-5)
    assert rows.d_pg_m[1] == pytest.approx(900)
    assert rows.verdict[2] == "unchecked"


@pytest.mark.parametrize(
    ("readings", "verdict"),
    [
        ({500: 0.49, 550: 0.5, 600: 0.51}, "pass"),
        ({500: 0.48, 550: 0.5, 600: 0.52}, "fail"),
        ({500: 0.5, 550: 0.5}, "caution"),
        ({549: 0.5, 550: 0.5, 551: 0.5}, "caution"),
    ],
)
def test_three_positions(evaluate, readings, verdict):
    lines = [f"A,straight,{z},200,1000,{x},0" for x, z in readings.items()]
    rows, sites = evaluate(f"site,method,z_ohm,{GEOMETRY}", *lines)
    assert {*rows.verdict, *sites.verdict} == {verdict}
    assert sites.corrected_ohm[0] == pytest.approx(0.52 if verdict == "fail" else 0.5)


def traverse(evaluate, curve, theta=45):
    lines = [f"A,fall,{10 * curve(x)},10,80,200,1000,{x},{theta}" for x in range(0, 901, 50)]
    return evaluate(f"site,method,u_v,i_a,k_percent,{GEOMETRY}", *lines)[1].iloc[0]


def test_plateau_between_the_rise_at_g_and_the_rise_at_c(evaluate):
    site = traverse(evaluate, lambda x: 0.4 * min(x / 300, 1) + max(x - 650, 0) / 500, theta=30)
    assert (site.plateau_from_m, site.plateau_to_m, site.corrected_ohm) == (300, 650, pytest.approx(0.5))


def test_plateau_of_a_small_hemisphere(evaluate):
    def curve(x):
        gap = abs(1000 - cmath.rect(20 + x, math.pi / 4))
        return 0.4 * (1 - 20 * (1 / (20 + x) + 1 / 1000 - 1 / gap))

    site = traverse(evaluate, curve)
    assert (site.corrected_ohm, site.verdict) == (pytest.approx(0.5, rel=0.03), "pass")


@pytest.mark.parametrize(
    "curve", [lambda x: x / 1000, lambda x: 1 + x / 5000, lambda x: 0.4 + 0.1 * (x // 50 % 2)]
)
def test_no_plateau(evaluate, curve):
    site = traverse(evaluate, curve)
    assert (site.verdict, site.readings) == ("fail", 0)
    assert "no plateau" in site.note


def test_loop_method(evaluate):
    rows, _ = evaluate(
        "site,method,z_ohm,i_a", "N1,loop,1.9,", "N2,loop,2,", "N3,loop,50,", "N4,loop,51,", "N5,loop,9,0.2"
    )
    assert rows.verdict.tolist() == ["caution", "pass", "pass", "caution", "caution"]
    assert rows.clause[[0, 4]].tolist() == ["DL/T 475 7.3.2", "DL/T 475 7.1"]


def test_signal_to_noise_follows_the_example_of_b_5_1(evaluate):
    cases = {
        "1.5,1:30,": "pass",
        "1.4,1:30,": "fail",
        "1.5,,": "unchecked",
        "1.5,,220": "caution",
        "5,,": "pass",
    }
    lines = [f"{n},angle,200,1000,1000,45,5,45,{case}" for n, case in enumerate(cases)]
    rows, _ = evaluate(f"site,method,{GEOMETRY},i_a,noise_v,u_v,min_snr,voltage_kv", *lines)
    assert rows.verdict.tolist() == list(cases.values())


def test_repeatability_and_limit(evaluate):
    readings = ["A,2,5", "A,4.1,10", "B,2,5", "B,4.4,10", "C,3,5"]
    _, sites = evaluate(
        f"site,u_v,i_a,method,{GEOMETRY}", *(f"{r},angle,200,1000,1000,45" for r in readings), LIMIT=0.5
    )
    assert sites.verdict.tolist() == ["pass", "fail", "fail"]
    assert sites.clause[1:].tolist() == ["DL/T 475 6.5", "DL/T 475 4.4"]


@pytest.mark.parametrize(
    ("line", "verdict", "words"),
    [
        ("angle,-0.4,,,,200,1000,1000,45", "unchecked", "row 3, column “z_ohm”: “-0.4” must be above zero"),
        ("angle,,4,0,,200,1000,1000,45", "unchecked", "“i_a”: “0” must be above zero"),
        ("angle,0.4,,,,200,390,390,45", "fail", "under 2D"),
        ("angle,0.4,,,0.617,200,1000,1000,45", "unchecked", "k_percent"),
        ("angle,,4,,,200,1000,1000,45", "unchecked", "lacks “Current I (A)”"),
        ("angle,0.4,,,,200,1000,1000,0", "unchecked", "too close to C"),
        ("angle,0.4,9,10,,200,1000,1000,45", "unchecked", "does not agree"),
        ("guess,0.4,,,,200,1000,1000,45", "unchecked", "is not a known term"),
    ],
)
def test_a_bad_row_says_why_and_spares_the_others(evaluate, line, verdict, words):
    rows, _ = evaluate(
        f"site,method,z_ohm,u_v,i_a,k_percent,{GEOMETRY}", "A,angle,0.4,,,,200,1000,1000,45", f"B,{line}"
    )
    assert rows.verdict.tolist() == ["pass", verdict]
    assert words in rows.note[1]
    assert math.isnan(rows.corrected_ohm[1])


def test_a_table_without_readings_is_refused(evaluate):
    with pytest.raises(AlgorithmError, match="needs one of the columns z_ohm"):
        evaluate("site,method,diagonal_m", "A,angle,200")

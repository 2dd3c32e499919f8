import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import LineString, Point
from support import AlgorithmError, RecordingLog, run

from linesite.engine.emf.plan.points import plan_spans
from linesite.engine.emf.spans import read_spans
from linesite.engine.emf.survey.profile_plot import profile_plot
from linesite.engine.emf.survey.sheet import wording
from linesite.engine.log import InputError


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("e_kv_m,b_ut", "2.5,10"),
        ("工频电场强度(V/m),工频磁感应强度（μT）", "2500,10"),
        ("E (kV/m),B (nT)", "2.5,10000"),
        ("e_v_m,b_mg", "2500,100"),
        ("E1 V M,B Ut", "2500,10"),
        ("E [kV/m],H (A/m)", "2.5,8"),
        ("E,B", "2500 V/m,100mG"),
        ("e1_kv_m,e2_kv_m,e3_v_m,b_ut_1,b_ut_2", "2,2.5,3000,9,11"),
        ("电场强度第1次(V/m),电场强度第2次(V/m),B1(μT),B2(μT)", "2000,3000,10,"),
        ("E(V/m),E(V/m),B(uT)", "2000,3000,10"),
        ("e1_kv_m,e2_kv_m,e_kv_m,b_ut", ",,2.5,10"),
    ],
)
def test_units_and_repeats_come_from_the_headers(survey, headers, cells):
    points = survey(f"span,offset_m,{headers}\nN1-N2,5,{cells}").points
    assert points.loc[0, ["e_kv_m", "b_ut", "verdict"]].tolist() == [2.5, 10, "pass"]


@pytest.mark.parametrize(
    ("header", "complaint"),
    [
        ("电场强度", "does not say what unit"),
        ("E1", "does not say what unit"),
        ("电场强度读数", "not clear which column"),
        ("结果(kV/m)", "not clear which column"),
    ],
)
def test_a_doubtful_column_is_a_question(survey, header, complaint):
    with pytest.raises(InputError, match=complaint):
        survey(f"span,offset_m,{header},b_ut\nN1-N2,5,2.5,1")


@pytest.mark.parametrize(
    ("cells", "verdict", "clause"),
    [
        ({"e_kv_m": 4, "b_ut": 100, "humidity_pct": 80}, "pass", "GB 8702"),
        ({"e_kv_m": 4.001}, "fail", "GB 8702"),
        ({"b_ut": 101, "land_use": "耕地"}, "fail", "GB 8702"),
        ({"e_kv_m": 9, "land_use": "耕地"}, "pass", "GB 8702"),
        ({"e_kv_m": 9, "land_use": "farmhouse"}, "fail", "GB 8702"),
        ({"e_kv_m": 9, "humidity_pct": 81}, "invalid", "5.1.3"),
        ({"humidity_pct": "70~85%"}, "invalid", "5.1.3"),
        ({"humidity_pct": 0.85}, "invalid", "5.1.3"),
        ({"humidity_pct": "damp"}, "unchecked", "6"),
        ({"date": "2024/5/2", "time": "9:30", "calibration_due": "2024-05-01"}, "invalid", "988 4"),
        ({"time": "2024年5月1日 9:30", "calibration_due": "2024-05-01"}, "pass", "GB 8702"),
        ({"date": "01/05/2024", "calibration_due": "2024-05-01"}, "unchecked", "988 4"),
        ({"e_kv_m": 9, "perturbed": "是"}, "reference_only", "5.6"),
        ({"e_kv_m": "<0.5", "probe_height_m": 4.5}, "pass", "GB 8702"),
        ({"e_kv_m": "0.5L"}, "pass", "GB 8702"),
        ({"e_kv_m": "<5"}, "unchecked", "988 4"),
        ({"e_kv_m": ">2"}, "unchecked", "988 4"),
        ({"e_kv_m": ">20"}, "fail", "GB 8702"),
        ({"e_kv_m": -1}, "unchecked", "6"),
        ({"e_kv_m": None}, "unchecked", "6"),
        ({"e_kv_m": None, "b_ut": 200}, "fail", "GB 8702"),
        ({"along_m": 450}, "unchecked", "6"),
        ({"along_m": "mid"}, "unchecked", "6"),
        ({"offset_m": "边导线外若干米"}, "unchecked", "6"),
    ],
)
def test_verdicts(survey, cells, verdict, clause):
    usual = {"span": "N1-N2", "offset_m": 0, "e_kv_m": 1, "b_ut": 1}
    rows = pd.DataFrame([usual | cells, usual | {"offset_m": 9}])
    point = survey(rows.to_csv(index=False)).points.iloc[0]
    assert point["verdict"] == verdict
    assert clause in point["clause"]


def test_a_header_of_two_rows_with_a_mean(survey):
    text = "档名,测点位置,工频电场强度(V/m),,,,工频磁感应强度(μT),\n"
    text += ",,1,2,3,平均值,1,2\nN1-N2,中心线下,10,20,60,30,1,2"
    assert survey(text).points.loc[0, ["e_kv_m", "b_ut", "readings"]].tolist() == [0.03, 1.5, 3]


def test_conditions_written_once_hold_for_what_follows(survey):
    above = survey("天气：阴,湿度：85%\nspan,offset_m,e_kv_m\nN1-N2,0,1").points
    assert above["verdict"].tolist() == ["invalid"]
    rows = "span,offset_m,e_kv_m,humidity_pct\nN1-N2,0,1,85\nN1-N2,1,1,\nN1-N2,2,1,70\nN1-N2,3,1,"
    assert survey(rows).points["verdict"].tolist() == ["invalid", "invalid", "pass", "pass"]


def test_rows_are_averaged_only_at_one_place_and_height(survey):
    rows = ["5,1.5,3", "5,,3.5", "5,1.5,3.7", "5,4.5,6", "-5,1.5,2"]
    points = survey(
        "span,offset_m,probe_height_m,e_kv_m\n" + "\n".join(f"N1-N2,{row}" for row in rows)
    ).points
    assert points[["e_kv_m", "readings", "verdict"]].values.tolist() == [
        [3.4, 3, "pass"],
        [6, 1, "fail"],
        [2, 1, "pass"],
    ]
    assert points["formula"][0] == "E = (3 + 3.5 + 3.7)/3 = 3.4 kV/m ≤ 4 kV/m"


@pytest.mark.parametrize("header", ["offset_m", "测点位置", "point"])
def test_positions_in_words(survey, line, header):
    words = {
        "中心线下": 0,
        "边导线外5m": 17,
        "左侧边导线外 10 米": -22,
        "西侧边导线下": -12,
        "东南侧边相外2.5m": 14.5,
        "左边导线内2m": -10,
        "中心线左侧7m": -7,
        "距线路中心线地面投影30m处": 30,
        "8 m outside the left phase": -20,
    }
    points = survey(f"span,{header},e_kv_m\n" + "\n".join(f"n1～n2,{text},1" for text in words)).points
    assert points["offset_m"].tolist() == list(words.values())
    assert line.misses_m(points, [(200, offset) for offset in words.values()]) < 0.005


def test_distances_outside_the_outer_phase_take_a_side(survey):
    points = survey("span,edge_offset_m,side,e_kv_m\nN1-N2,5,L,1\nN1-N2,5,右侧,1\nN1-N2,5,东北,1").points
    assert points["offset_m"][:2].tolist() == [-17, 17]
    assert points["verdict"][2] == "unchecked"  # North-east is along this line.


@given(st.text("边导线外内中心下左右侧m米 0123456789.-<~年/", max_size=12))
def test_parsers_answer_or_refuse(text):
    words = wording.parse(text)
    assert not (words.across and words.doubt)
    assert all(np.isfinite(across.distance_m) for across in words.across)


def test_unknown_names_keep_their_rows(survey, line):
    plan, log = plan_spans(read_spans(line.layer, edge_offset_m=12)), RecordingLog()
    rows = "point,span,offset_m,e_kv_m\nt1-01,,,1\nT9-01,,,2\n,N7-N8,3,3\nextra,N1-N2,2.5,3.5"
    points = survey(rows, plan=plan, spans=[], log=log).points
    assert points["verdict"].tolist() == ["pass", "unchecked", "unchecked", "pass"]
    assert points["e_kv_m"].tolist() == [1, 2, 3, 3.5]
    assert line.misses_m(points.iloc[[0, 3]], [(200, -62), (200, 2.5)]) < 0.005
    assert "Row 3: the plan has no point “T9-01”" in points["note"][1]
    assert "Row 4: there is no span “N7-N8”." in log.warnings


def test_own_coordinates_find_their_place_on_the_span(survey, line):
    lon, lat = line.at(120, -8)
    points = survey(f"point,经度,纬度,e_kv_m\nP,{lon},{lat},1").points
    assert points.loc[0, ["span", "along_m", "offset_m"]].tolist() == ["N1-N2", 120, -8]


def test_empty_coordinate_columns_are_no_obstacle(survey):
    assert survey("span,offset_m,lon,lat,e_kv_m\nN1-N2,3,,,1").points["verdict"].tolist() == ["pass"]


def tent(offsets):
    """E peaks at 6 kV/m at +14 m, and is 4 kV/m at -6 m and +34 m."""
    rows = (f"N1-N2,{x},{max(6 - abs(x - 14) / 10, 0.1)},road,50" for x in offsets)
    return "span,offset_m,e_kv_m,land_use,humidity_pct\n" + "\n".join(rows)


def test_a_transect_gives_its_maximum_and_where_the_limit_is_met(survey):
    result = survey(tent([-62, -20, 0, 13, 14, 15, 30, 40, 62]) + "\nN1-N2,50,9,road,95")
    (row,) = result.transects.to_dict("records")
    assert (row["e_max_kv_m"], row["e_max_offset_m"], row["points"]) == (6, 14, 9)
    assert (row["e_below_left_m"], row["e_below_right_m"]) == (-6, 34)
    assert (row["method"], row["reach_m"], row["verdict"]) == ("met", 50, "unchecked")
    axes = profile_plot(result.points, result.transects, "zh").axes[0]
    assert {4, 10} <= {drawn.get_ydata()[0] for drawn in axes.lines}
    assert "最大值 6 kV/m" in axes.get_title("left")


@pytest.mark.parametrize(
    ("offsets", "verdict", "note"),
    [
        ([-62, 13, 14, 15, 62], "pass", ""),
        ([-62, 13, 14, 16, 62], "unchecked", "2 m apart"),
        ([-61, 13, 14, 15, 62], "unchecked", "does not reach"),
        ([-62, 12, 13, 14], "unchecked", "at the end"),
    ],
)
def test_a_transect_passes_only_by_the_method(survey, offsets, verdict, note):
    row = survey(tent(offsets)).transects.iloc[0]
    assert row["verdict"] == verdict
    assert note in row["note"]


def test_residuals_against_one_wire(line, tmp_path):
    """One wire over the ground has a closed form. At 100 m along, a sag of 8 m leaves it 2 m higher."""
    (tmp_path / "wire.csv").write_text(
        "phase,x_m,height_m,voltage_kv,current_a,bundle_n,diameter_mm\nA,0,10,110,500,1,20"
    )
    line.layer.assign(sag_m=8, name="$a_$ <b>/").to_file(tmp_path / "spans.gpkg")
    x = np.array([-10.0, 0, 5, 20])
    sheet = pd.DataFrame({"along_m": 100, "offset_m": x, "b_ut": 0.2 * 500 / np.hypot(x, 12 - 1.5) + 0.25})
    sheet.to_csv(tmp_path / "r.csv", index=False)
    files = {
        "READINGS": "r.csv",
        "SPANS": "spans.gpkg",
        "CROSS_SECTION": "wire.csv",
        "PLOT": "p.svg",
        "PLOTS": "each",
    }
    result = run(
        "emfsurvey", TRANSECTS="TEMPORARY_OUTPUT", **{key: tmp_path / name for key, name in files.items()}
    )
    assert result.frame()["b_residual_ut"].tolist() == pytest.approx([0.25] * 4)
    assert result.frame("TRANSECTS")["b_residual_rms_ut"][0] == pytest.approx(0.25)
    assert "RMS residual 0.25 µT" in (tmp_path / "p.svg").read_text()
    assert [path.name for path in (tmp_path / "each").iterdir()] == ["001__a__b_100_m.png"]


def test_limits_can_be_changed_and_made_strict(line, tmp_path):
    (tmp_path / "r.csv").write_text("span,offset_m,e_kv_m\nN1-N2,0,4.5")
    inputs = {"READINGS": tmp_path / "r.csv", "SPANS": line.path, "STRICT": True}
    assert run("emfsurvey", E_LIMIT=5, PLOT=tmp_path / "none.png", **inputs)["PASS_COUNT"] == 1
    with pytest.raises(AlgorithmError, match="STRICT"):
        run("emfsurvey", **inputs)


def test_along_m_follows_a_line_round_its_bends(survey, line):
    """The line turns square to the right at 200 m, so that its left is then ahead."""
    bent = line.layer.set_geometry([LineString([line.start, line.at(200, 0), line.at(200, 300)])], crs=4490)
    rows = "span,along_m,offset_m,e_kv_m\nN1-N2,100,5,1\nN1-N2,260,-5,1\nN1-N2,,5,1\nN1-N2,600,5,1"
    points = survey(rows, spans=read_spans(bent)).points
    assert points["verdict"].tolist() == ["pass", "pass", "unchecked", "unchecked"]
    assert line.misses_m(points[:2], [(100, 5), (205, 60)]) < 0.005
    assert "N1-N2/1, N1-N2/2" in points["note"][2]


def test_any_layer_of_named_points_is_a_plan(survey, line):
    plan = gpd.GeoDataFrame({"Name": ["gate"]}, geometry=[Point(line.at(10, 20))], crs=4490)
    assert line.misses_m(survey("point,e_kv_m\ngate,1", plan=plan).points, [(10, 20)]) < 0.005

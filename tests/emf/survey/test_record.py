"""The record of clause 6, and the fields at rated load."""

import pytest


def merged(*ranges):
    def dress(book):
        for cells in ranges:
            book.active.merge_cells(cells)

    return dress


def test_a_raw_record(survey):
    gap = [None] * 5
    rows = [
        ["电磁环境现场检测原始记录"],
        ["检测日期", "2024年9月12日", "天气", "多云", "温度", "26.5℃", "相对湿度", "58%"],
        ["仪器型号", "FM-50", "校准有效期至", "2025-02-28", "探头高度", "1.5m"],
        ["运行电压：228.4～231.0kV", None, "运行电流：0.21～0.35kA", None, "额定电流：840A"],
        ["编号", "检测地点", "工频电场强度E/(V·m⁻¹)", *gap, "工频磁感应强度B(×10⁻³mT)", *gap],
        [None, None, *[*range(1, 6), "平均值"] * 2],
        ["D1", "村小学操场", 410, 412, 408, 415, 405, 410, 1.1, 1.2, 1.3, 1.2, 1.2, 1.2],
        ["D2", "养殖场屋顶", *["4.21×10³"] * 6, *[3] * 6],
        ["标准限值", None, 4000, *gap, 100],
    ]
    dress = merged("A5:A6", "B5:B6", "C5:H5", "I5:N5", "C9:H9", "I9:N9")
    points = survey({"记录": rows}, dress, spans=[]).points
    assert points[["point", "e_kv_m", "b_ut", "readings", "verdict"]].values.tolist() == [
        ["D1", 0.41, 1.2, 5, "pass"],
        ["D2", 4.21, 3, 5, "fail"],
    ]
    first = points.iloc[0]
    conditions = ["humidity_pct", "probe_height_m", "instrument", "calibration_due", "weather", "time"]
    assert first[conditions].tolist() == [58, 1.5, "FM-50", "2025-02-28", "多云", "2024年9月12日"]
    assert first["b_rated_ut"] == pytest.approx(1.2 * 840 / 210)
    assert "Not recorded" not in first["note"]


def test_the_missing_items_of_clause_6_are_named(survey):
    head = "时间：2024-09-12 10:00,温度：20℃,湿度：50%,仪器：FM-50\n"
    result = survey(head + "offset_m,e_kv_m,线高,分裂数,电压,电流\n0,1,18,4,525,900\n5,1,,,,\n9,1,,,,")
    missing = "asks for it: Conductor or equipment arrangement, Phase spacing (m), Conductor type."
    assert [missing in note for note in (*result.points["note"], *result.transects["note"])] == [True] * 4
    assert "Equipment name" in survey(head + "位置,e_kv_m\n东侧围墙外5m,1").points["note"][0]


def test_fields_are_also_shown_at_rated_load(survey):
    text = "offset_m,e_kv_m,b_ut,运行电压(kV),运行电流(kA)\n0,3.9,30,500,0.5\n9,2,10,,\n20,1,5,,"
    result = survey(text, rated_voltage_kv=550, rated_current_a=2000)
    assert result.points[["e_rated_kv_m", "b_rated_ut", "verdict"]].values.tolist() == [
        [4.29, 120, "pass"],
        [2.2, 40, "pass"],
        [1.1, 20, "pass"],
    ]
    assert "B would be 120 µT, which is above the limit" in result.points["note"][0]
    assert result.transects.loc[0, ["e_max_rated_kv_m", "b_max_rated_ut"]].tolist() == [4.29, 120]
    assert survey(text).points["e_rated_kv_m"].isna().all()

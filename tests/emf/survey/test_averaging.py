"""Only five steady repeats are averaged. Every other reading is judged on its own."""

import pytest
from openpyxl.styles import Font

HEAD = ["点号", "经度", "纬度", "电场强度(V/m)"]
AT = [108.9, 34.2]


def judged(result):
    return result.points[["e_kv_m", "verdict"]].values.tolist()


def repeats(values, extra="", cells=None):
    rows = (f"K7,108.9,34.2,{v},{cell}" for v, cell in zip(values, cells or [""] * len(values)))
    return ",".join([*HEAD, extra or "备注"]) + "\n" + "\n".join(rows)


STEADY = [3900, 4100, 3950, 3850, 3950]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("", None), ("序号", [1, 2, 3, 4, 5]), ("时间", ["9:58", "9:59", "10:00", "10:01", "10:02"])],
)
def test_five_steady_repeats_are_averaged(survey, header, cells):
    assert judged(survey(repeats(STEADY, header, cells))) == [[3.95, "pass"]]


@pytest.mark.parametrize(
    ("values", "why"),
    [
        ([3000, 3000, 3000, 3000, 4500], "20 %"),
        ([4100, 4100, 4100, 4100, 2600], "20 %"),
        ([4200, 3600], "five readings"),
        ([4200] * 5 + [3600] * 5, "five readings"),
    ],
)
def test_other_means_cannot_outweigh_a_reading_above_the_limit(survey, values, why):
    (point,) = survey(repeats(values)).points.to_dict("records")
    assert point["verdict"] == "unchecked"
    assert why in point["note"]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("层次", ["底层", "顶层"]),
        ("负荷", ["轻载", "重载"]),
        ("甲", [1, 2]),
        ("时间", ["8:00", "14:30"]),
        ("湿度(%)", [40, 70]),
    ],
)
def test_rows_that_differ_in_anything_else_are_two_readings(survey, header, cells):
    result = survey(repeats([3100, 4400], header, cells))
    assert judged(result) == [[3.1, "pass"], [4.4, "fail"]]
    assert result.points["reading_case"].tolist() == list(map(str, cells))


def test_hidden_and_struck_rows_dilute_nothing(survey):
    book = {"记录": [HEAD, ["K7", *AT, 3500], ["K7", *AT, 4200]]}

    def hide(book):
        book.active.row_dimensions[2].hidden = True

    def strike(book):
        for cell in book.active[2]:
            cell.font = Font(strike=True)

    hidden, struck = survey(book, hide), survey(book, strike)
    assert judged(hidden) == [[3.5, "pass"], [4.2, "fail"]]
    assert "Row 2 is hidden" in hidden.points["note"][0]
    assert judged(struck) == [[4.2, "fail"]]
    assert "struck" in struck.points["note"][0]


def under_one_header(survey, labels, values):
    gaps = "," * (len(labels) - 1)
    text = f"距中心线(m),电场强度(kV/m){gaps}\n,{','.join(labels)}\n9,{','.join(map(str, values))}"
    return survey(text).points


@pytest.mark.parametrize("labels", [["一楼", "二楼"], ["单回运行", "双回运行"], ["2m", "8m"], ["甲", "乙"]])
def test_sub_columns_are_readings_of_their_own(survey, labels):
    points = under_one_header(survey, labels, [2.5, 4.5])
    assert points[["reading_case", "verdict"]].values.tolist() == [[labels[0], "pass"], [labels[1], "fail"]]


def test_a_sub_column_gives_the_probe_height(survey):
    assert under_one_header(survey, ["1.5 m", "离地6m"], [1, 2])["probe_height_m"].tolist() == [1.5, 6]


@pytest.mark.parametrize(
    ("labels", "values", "last"),
    [
        (["水平", "垂直"], [2.7, 3.6], [4.5, "fail"]),
        (["Ex", "Ey", "Ez"], [1, 2, 2], [3, "pass"]),
        (["X向", "Y向", "Z向", "综合"], [2, 3, 6, 3.9], [7, "fail"]),
        (["水平", "垂直", "合成"], [1.5, 2, 2.5], [2.5, "pass"]),
        (["X", "Y"], [1.5, 2], [2.5, "unchecked"]),
        (["甲", "乙"], [2.7, 3.6], [3.6, "unchecked"]),
        (["轻载", "满载"], [2.7, 3.6], [3.6, "pass"]),
    ],
)
def test_components_are_judged_by_their_resultant(survey, labels, values, last):
    assert under_one_header(survey, labels, values)[["e_kv_m", "verdict"]].values.tolist()[-1] == last


def test_components_in_rows_have_a_resultant_too(survey):
    points = survey(repeats([2700, 3600], "分量", ["水平", "垂直"])).points
    assert points["formula"].tolist()[-1] == "E = √(2.7² + 3.6²) = 4.5 kV/m > 4 kV/m"
    assert judged(survey(repeats([300], "分量", ["水平"]))) == [[0.3, "unchecked"]]


def test_a_stated_mean_is_judged_where_its_repeats_do_not_bear_it_out(survey):
    labels = [*"12345", "平均值"]
    assert len(under_one_header(survey, labels, [3.11, 3.12, 3.13, 3.14, 3.17, 3.13])) == 1
    assert under_one_header(survey, labels, [3.8] * 5 + [4.2])["verdict"].tolist() == ["pass", "fail"]


def test_a_name_that_was_merged_down_five_rows(survey):
    text = repeats(STEADY[:1]) + "".join(f"\n,,,{value}," for value in STEADY[1:])
    assert judged(survey(text)) == [[3.95, "pass"]]


def test_two_tables_side_by_side(survey):
    assert judged(survey("点号,E(V/m),点号,E(V/m)\nK1,700,K2,4700")) == [[0.7, "pass"], [4.7, "fail"]]


def test_rows_under_two_headings_are_not_repeats(survey):
    low, high = "\nK7,108.9,34.2,3700", "\nK7,108.9,34.2,4300"
    points = survey(",".join(HEAD) + low * 3 + "\n屋面,,," + high * 2).points
    assert points.dropna(subset=["e_kv_m"])["verdict"].tolist() == ["pass", "fail"]


def test_a_standard_deviation_is_no_reading(survey):
    assert under_one_header(survey, ["1", "2", "标准差"], [1, 1.2, 0.14])["e_kv_m"].tolist() == [1.1]
    assert judged(survey(repeats(["4250±12"]))) == [[4.25, "fail"]]

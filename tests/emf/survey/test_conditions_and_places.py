"""Sheets on which a point or a transect could pass although it should not."""

import pytest


def verdicts(result):
    return result.points["verdict"].tolist()


@pytest.mark.parametrize(
    ("header", "cell", "verdict"),
    [
        ("空气湿度", 85, "invalid"),
        ("Rel. humidity", 85, "invalid"),
        ("温湿度", "25℃/85%", "invalid"),
        ("仪器校准有效期", "2020-01-01", "invalid"),
        ("calibration_expiry_date", "2020-01-01", "invalid"),
        ("检定有效期至", "2024.6.1至2025.5.31", "pass"),
        ("calibration_date", "2024-06-01", "pass"),
        ("is_perturbed", "yes", "reference_only"),
        ("备注", "靠近树木，为畸变场", "reference_only"),
        ("备注", "地势平坦，无畸变", "pass"),
    ],
)
def test_a_condition_counts_under_any_header(survey, header, cell, verdict):
    assert verdicts(survey(f"span,offset_m,e_kv_m,date,{header}\nN1-N2,5,1,2025-01-01,{cell}")) == [verdict]


def test_of_two_columns_of_humidity_the_higher_counts(survey):
    assert verdicts(survey("span,offset_m,e_kv_m,开始湿度,结束湿度\nN1-N2,5,1,70,85")) == ["invalid"]


@pytest.mark.parametrize(
    "heading",
    [
        "湿度 85%",
        "湿度,85%",
        "温度20℃，湿度85%",
        "湿度(%)：45 ~ 85",
        "RH=85 %",
        "仪器校准有效期至2020年1月1日",
    ],
)
def test_a_condition_counts_above_the_table(survey, heading):
    assert verdicts(survey(f"{heading}\nspan,offset_m,e_kv_m,date\nN1-N2,5,1,2025-01-01")) == ["invalid"]


@pytest.mark.parametrize(
    ("name", "good", "bad"), [("humidity_pct", 55, "约85"), ("有效期", "2099-01-01", "去年")]
)
def test_an_unreadable_condition_holds_until_the_next(survey, name, good, bad):
    rows = (f"N1-N2,{offset},1,{cell}" for offset, cell in enumerate([good, bad, "", "", good, ""]))
    result = survey(f"span,offset_m,e_kv_m,{name}\n" + "\n".join(rows))
    assert verdicts(result) == ["pass", *["unchecked"] * 3, "pass", "pass"]
    assert f"“{bad}” cannot be read" in result.points["note"][3]


@pytest.mark.parametrize(("header", "first", "second"), [("offset_m", 0, 10), ("位置", "一楼", "三楼阳台")])
def test_places_that_share_coordinates_are_not_averaged(survey, header, first, second):
    text = f"point,lon,lat,{header},e_kv_m\nA,110,30,{first},2\nA,110,30,{second},5\nA,,,,5.5"
    assert survey(text, spans=[]).points[["e_kv_m", "verdict"]].values.tolist() == [
        [2, "pass"],
        [5.25, "fail"],
    ]


def test_the_other_side_of_the_line_does_not_average_a_failure_away(survey):
    rows = "span,位置,e_kv_m\nN1-N2,边导线外5m,{}\nN1-N2,中心线下,1\nN1-N2,边导线外5m,2"
    assert verdicts(survey(rows.format(5))) == ["unchecked", "pass"]
    assert verdicts(survey(rows.format(4))) == ["pass", "pass"]


@pytest.mark.parametrize(
    ("stray", "verdict"), [("N1-N2,十五,3", "unchecked"), ("N1N2,15,9", "unchecked"), ("N7-N8,15,3", "pass")]
)
def test_a_transect_waits_for_a_reading_with_no_place(survey, stray, verdict):
    rows = "".join(f"N1-N2,{x},{2 - abs(x) / 62}\n" for x in (-62, -1, 0, 1, 62))
    assert survey(f"span,offset_m,e_kv_m\n{rows}{stray}").transects["verdict"].tolist() == [verdict]


@pytest.mark.parametrize(("header", "cell"), [("畸变场", "是"), ("备注", "树下，畸变")])
def test_a_perturbed_field_that_was_set_aside_leaves_no_doubt(survey, header, cell):
    assert "not applied" not in survey(f"span,offset_m,e_kv_m,{header}\nN1-N2,5,1,{cell}").points["note"][0]

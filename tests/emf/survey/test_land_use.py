"""The limit of 10 kV/m holds on farmland and roads under a line, and nowhere else."""

import pytest


@pytest.mark.parametrize(
    ("header", "words", "is_near", "limit", "verdict"),
    [
        ("位置", "", True, 10, "pass"),
        ("位置", "跨越处线下", False, 10, "pass"),
        ("位置", "北侧厂界外5m", True, 4, "fail"),
        ("位置", "outside the perimeter, 5 m", True, 4, "fail"),
        ("位置", "果园看护房门口", True, 4, "fail"),
        ("位置", "大门口以北5m", True, 10, "unchecked"),
        ("位置", "", False, 10, "unchecked"),
        ("备注", "有人居住的棚屋", True, 10, "unchecked"),
        ("备注", "80m外有民房", True, 10, "pass"),
        ("甲", "西侧围墙外", True, 10, "unchecked"),
    ],
)
def test_the_higher_limit_needs_a_line_overhead(survey, line, header, words, is_near, limit, verdict):
    lon, lat = line.at(100, 14 if is_near else 900)
    text = f'点号,经度,纬度,{header},场所,e_kv_m\nK1,{lon},{lat},"{words}",公路,6.5'
    assert survey(text).points.loc[0, ["e_limit_kv_m", "verdict"]].tolist() == [limit, verdict]


def test_signs_are_asked_for_where_the_higher_limit_is_needed(survey):
    result = survey("point,offset_m,land_use,e_kv_m\nA,0,耕地,3\nB,14,耕地,7\nC,15,耕地,11\nD,16,民房,7")
    assert result.points["warning_sign"].tolist() == [0, 1, 0, 0]
    assert "signs" in result.points["note"][1]
    assert "warning signs between the offsets 14 m and 14 m" in result.transects["note"][0]
    assert result.transects.loc[0, ["e_max_kv_m", "e_max_limit_kv_m"]].tolist() == [11, 10]

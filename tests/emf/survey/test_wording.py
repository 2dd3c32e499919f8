"""Positions as reports word them. The span runs north-north-east, and its outer phases are at 12 m."""

import random

import pytest

from linesite.engine.emf.survey.sheet.wording import Across, parse


@pytest.mark.parametrize(
    ("words", "offset_m"),
    [
        ("线路走廊中心对地投影处", 0),
        ("档距中央两铁塔中心连线地面投影点", 0),
        ("距中相导线地面投影点7.5米", 7.5),
        ("330kV西林线N1#～N2#塔间，西侧边导线对地投影外15m（线高21m）", -27),
        ("距中心线20m（边相外8m），左侧", -20),
        ("线下（边导线内4m）", 8),
        ("距起测点35m", 35),
        ("45m", 45),
        ("边导线外10m菜地", 22),
        ("3 m east of the centreline", 3),
    ],
)
def test_a_wording_is_placed(survey, line, words, offset_m):
    points = survey(f'测点位置,e_kv_m\n"{words}",1').points
    assert points["verdict"][0] == "pass"
    assert line.misses_m(points, [(200, offset_m)]) < 0.005


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ("边导线附近", "“附近” is not understood"),
        ("边导线外", "how far"),
        ("边导线外5m~8m", "several distances"),
        ("东侧边导线西侧3m", "several sides"),
        ("中心线与边导线之间", "both the centre and an outer phase"),
        ("距中心线30m（边导线外5m）", "do not fit this line"),
        ("N8-N9塔间边导线下", "no span"),
    ],
)
def test_what_stays_ambiguous_is_unchecked_with_the_reason(survey, words, reason):
    points = survey(f"测点位置,e_kv_m\n{words},1\n{words}.,5").points
    assert points["verdict"].tolist() == ["unchecked", "fail"]
    assert reason in points["note"][0]


@pytest.mark.parametrize(
    "name", ["社区服务中心", "李家院子（边导线外18m的民房）", "北侧围墙外5m", "水塔以东20m", "D7"]
)
@pytest.mark.parametrize("has_spans", [True, False])
def test_a_name_with_no_coordinates_is_judged_as_a_table(survey, name, has_spans):
    result = survey(f"监测点位,E(V/m)\n{name},800\n另一处,4800", **({} if has_spans else {"spans": []}))
    assert result.points["verdict"].tolist() == ["pass", "fail"]
    assert result.points.geometry.isna().all()
    assert "no coordinates" in result.points["note"][0]


def test_coordinates_that_cannot_be_read_are_not_the_same_as_none(survey):
    points = survey("点号,经度,纬度,E(V/m)\nA,108.9,34.2,800\nB,108.9x,34.2,800\nC,,,800").points
    assert points["verdict"].tolist() == ["pass", "unchecked", "pass"]


def test_any_sentence_of_the_grammar_gives_back_its_parts():
    rng = random.Random(988)
    for _sentence in range(500):
        from_edge, distance_m, side = (
            rng.random() < 0.5,
            rng.randint(1, 500) / 10,
            rng.choice(["", "东", "西北"]),
        )
        origin = rng.choice(
            ["边导线", "边相", "边相导线"] if from_edge else ["中心线", "线路中心", "中相导线"]
        )
        parts = [rng.choice(["", "距"]), origin + rng.choice(["", "对地投影", "地面投影点"])]
        parts.insert(rng.choice([1, 2]), side and f"{side}侧")
        lead = rng.choice(["", "220kV甲乙线", "3#-4#塔间", "弧垂最低处"])
        end = rng.choice(["m", " 米", "m处", "ｍ（线高18m）"])
        text = f"{lead}{''.join(parts)}{'外' * from_edge}{distance_m}{end}"
        assert parse(text).across == (Across(distance_m, from_edge, side or None),), text


def test_a_bare_distance_runs_from_the_origin_above_it(survey):
    words = ["西侧边导线外5m", "10m", "15m", "南侧围墙外5m", "10m", "15m"]
    points = survey("位置,场所,e_kv_m\n" + "\n".join(f"{text},道路,5" for text in words)).points
    assert points["offset_m"].tolist() == [-17, -22, -27, 5, 10, 15]
    assert points["verdict"].tolist() == ["pass"] * 3 + ["fail"] * 3
    assert survey("位置,场所,e_kv_m\n10m,道路,5").points["verdict"][0] == "unchecked"

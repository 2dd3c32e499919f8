"""What a cover, a weather log or a list of meters says can keep a reading from passing."""

import pytest
from books import save_book

from linesite.engine.emf.survey.evaluation import judge_survey
from linesite.engine.emf.survey.sheet.columns import READING_COLUMNS, REPEATS
from linesite.engine.tables.reader import read_table

READINGS = [["点号", "日期", "电场强度(V/m)"], ["P1", "2026-04-09", 640]]
COVER = [["某工程监测记录"], ["委托单位", "某公司"], ["编制单位", "某站"], ["年份", 2026]]


@pytest.fixture
def verdicts(tmp_path):
    def judged(rows, other=COVER):
        path = save_book(tmp_path / "b.xlsx", {"结果": rows, "其他": other})
        return judge_survey(read_table(path, (*READING_COLUMNS, *REPEATS))).points["verdict"].tolist()

    return judged


@pytest.mark.parametrize(
    "other",
    [
        [*COVER, ["另在屋顶测得4.6kV/m，未列入表中。"]],
        [*COVER, ["阳台(kV/m)", 4.6]],
        [*COVER, ["环境条件", "19℃，相对湿度87%"]],
        [["天气", "气温(℃)", "湿度(%)", "风速(m/s)", "风向", "云量"], ["阴", 19, 87, 1.1, "北", "多"]],
        [["仪器名称", "校准有效期"], ["场强仪", "2026-01-31"]],
    ],
)
def test_a_high_reading_damp_air_or_an_expired_meter_on_another_sheet_is_no_pass(verdicts, other):
    assert verdicts(READINGS, other) == ["unchecked"]


@pytest.mark.parametrize(
    "other",
    [
        [*COVER, ["各点均小于4000V/m，最高640V/m；耕地执行10kV/m。相对湿度57%。"]],
        [*COVER, ["场强仪", "5mV/m~100kV/m"], ["温湿度计", "5%~95%RH"]],
        [["仪器名称", "校准有效期"], ["场强仪", "2027-01-31"]],
    ],
)
def test_limits_ranges_and_good_conditions_on_another_sheet_change_nothing(verdicts, other):
    assert verdicts(READINGS, other) == ["pass"]


def test_a_rows_own_humidity_counts_before_another_sheets(verdicts):
    rows = [[*READINGS[0], "湿度(%)"], [*READINGS[1], 57]]
    assert verdicts(rows, [*COVER, ["4月8日相对湿度87%，停测。"]]) == ["pass"]


@pytest.mark.parametrize(
    ("note", "verdict"),
    [
        ("注：屋顶电场强度为4600。", "unchecked"),
        ("注：电场强度不大于4000。", "pass"),
        ("注：电场2026年测。", "pass"),
    ],
)
def test_a_note_that_names_the_field_is_in_the_headers_unit(verdicts, note, verdict):
    assert verdicts([*READINGS, [note]]) == [verdict]


def test_a_mean_above_all_the_repeats_is_judged(verdicts):
    rows = [["点号", "E1(V/m)", "E2(V/m)"], ["P1", 610, 620], ["平均", 4600]]
    assert verdicts(rows) == ["pass", "fail"]


def test_a_distance_with_no_unit_is_no_field(verdicts):
    assert verdicts([["点号", "与线路距离", "电场强度(kV/m)"], ["P1", 5.5, 0.8]]) == ["pass"]

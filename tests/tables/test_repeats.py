"""Only repeats of one reading may be averaged, whether they stand in rows or in sub-columns."""

import pytest
from books import READINGS, csv_table, save_book, table_of

from linesite.engine.messages import _
from linesite.engine.tables.layout.blocks import PART, stacked, unstacked
from linesite.engine.tables.reader import read_table
from linesite.engine.tables.repeats import series
from linesite.engine.tables.table import Table


def grouped(table):
    return [each.positions for each in series(table, range(len(table)), ["e_kv_m"], ["time"])]


def readings(table):
    return {p.label: [table.numbers(name)[0] for name in p.names] for p in table.parts("e_kv_m")}


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("序号", "7 8 9", [[0, 1, 2]]),
        ("某栏", "第1次 第2次 第3次", [[0, 1, 2]]),
        ("某栏", "1.50 1.5 同上", [[0, 1, 2]]),
        ("时间", "9:58 9:59 10:00", [[0, 1, 2]]),
        ("天气", "晴 - -", [[0, 1, 2]]),
        ("某栏", "1 2 3", [[0], [1], [2]]),
        ("某栏", "屋内 阳台 屋内", [[0, 2], [1]]),
        ("某栏", "阳台 - -", [[0], [1, 2]]),
        ("时间", "9:00 15:00 9:01", [[0, 2], [1]]),
        ("时间", "3日9:00 4日9:00 4日9:01", [[0], [1, 2]]),
    ],
)
def test_rows(tmp_path, header, cells, expected):
    rows = "".join(f"P1,{cell},3.{at}\n" for at, cell in enumerate(cells.split()))
    assert grouped(csv_table(tmp_path, f"测点,{header},E(kV/m)\n{rows}")) == expected


def test_a_hidden_row_is_read_noted_and_kept_apart(tmp_path):
    rows = [["测点", "E(kV/m)"], ["P1", 2.0], ["P1", 4.8], ["P1", 2.1]]
    table = table_of(save_book(tmp_path / "b.xlsx", {"s": rows}, hidden_rows=[3]), READINGS)
    assert grouped(table) == [[0, 2], [1]]
    assert [len(table.notes(at)) for at in range(3)] == [0, 1, 0]


@pytest.mark.parametrize(
    ("subs", "expected"),
    [
        ([1, 2, 3], {"": [1, 2, 6]}),
        (["第一次", "第二次", "均值"], {"": [1, 2]}),
        (["A", "B", "D"], {"A": [1], "B": [2], "D": [6]}),
        (["1层", "2层", "3层"], {"1层": [1], "2层": [2], "3层": [6]}),
        (["5m", "10m", "15m"], {"5m": [1], "10m": [2], "15m": [6]}),
        (["轻载", "满载", "限值"], {"轻载": [1], "满载": [2]}),
    ],
)
@pytest.mark.parametrize("is_merged", [True, False])
def test_sub_columns(tmp_path, subs, expected, is_merged):
    rows = [["测点", "电场强度(kV/m)"], [None, *subs], ["P1", 1, 2, 6]]
    path = save_book(tmp_path / "b.xlsx", {"s": rows}, merged=["A1:A2", "B1:D1"] if is_merged else [])
    assert readings(table_of(path, READINGS)) == expected


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ("e1_kv_m,e2_kv_m", {"": [2, 5]}),
        ("e_v_m_1,e_v_m_2", {"": [0.002, 0.005]}),
        ("电场强度(水平)(kV/m),电场强度(垂直)(kV/m)", {"水平": [2], "垂直": [5]}),
        ("电场强度E/(kV·m⁻¹),风速(m/s)", {"": [2]}),
        ("电场强度(×10³V/m),电场强度仪编号", {"": [2]}),
    ],
)
def test_headers_in_one_row(tmp_path, headers, expected):
    assert readings(csv_table(tmp_path, f"测点,{headers}\nP1,2,5\n")) == expected


def test_numbers_that_do_not_count_from_one_are_no_repeats(tmp_path):
    rows = [["测点", "电场强度(kV/m)"], [None, 5, 10, 15], ["P1", 1, 2, 6]]
    path = save_book(tmp_path / "b.xlsx", {"s": rows}, merged=["A1:A2", "B1:D1"])
    assert readings(table_of(path, READINGS)) == {"5": [1], "10": [2], "15": [6]}


def test_a_sub_column_of_words_is_a_reading_that_cannot_be_read(tmp_path):
    table = csv_table(tmp_path, "测点,E(kV/m),,\n,甲,乙,结论\nP1,1,溢出,合格\n")
    assert list(readings(table)) == ["甲", "乙"]
    assert "溢出" in str(table.problems[0][0])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("测点,1.5m,,4.5m,\n,E(kV/m),湿度,E(kV/m),湿度\nP1,1,50,6,50", {"1.5m": [1], "4.5m": [6]}),
        ("测点,左侧,右侧\n,E(kV/m),E(kV/m)\nP1,1,6", {"左侧": [1], "右侧": [6]}),
        ("测点,昼,,夜,\n,E1(kV/m),E2(kV/m),E1(kV/m),E2(kV/m)\nP1,1,2,5,6", {"昼": [1, 2], "夜": [5, 6]}),
        ("测点,昼,,夜,\n,E(kV/m),,E(kV/m),\n,1,2,1,2\nP1,1,2,5,6", {"昼": [1, 2], "夜": [5, 6]}),
    ],
)
def test_cases_that_stand_above_the_quantity(tmp_path, text, expected):
    table = csv_table(tmp_path, text, READINGS[:2])
    assert (readings(table), table.text("point")) == (expected, ["P1"])


def test_sub_columns_as_rows(tmp_path):
    frame = csv_table(tmp_path, "测点,E(东)(kV/m),E(西)(V/m)\nP1,2,4500\nP2,,300\nP3,,\n").frame
    table = Table(unstacked(frame, READINGS[1], READINGS), (*READINGS, PART), _("Table"))
    assert (table.rows, table.text("part")) == ([2, 2, 3, 4], ["东", "西", "西", None])
    assert table.numbers("e_kv_m")[:3].tolist() == [2, 4.5, 0.3]


def test_the_first_row_of_blocks_is_no_row_of_sub_headers(tmp_path):
    (tmp_path / "t.csv").write_text("测点,限值,E(kV/m),测点,限值,E(kV/m)\nT,10,7,H,10,17\n", "utf-8")
    assert stacked(read_table(tmp_path / "t.csv", READINGS))["E(kV/m)"].tolist() == ["7", "17"]


def test_blocks_side_by_side(tmp_path):
    frame = stacked(
        csv_table(tmp_path, "测点,E(kV/m),测点,E(kV/m)\nP1,1,P3,5\n-,-,-,-\nP2,2,,\n", READINGS[1:]).frame
    )
    assert frame.to_numpy().tolist() == [["P1", "1"], ["P2", "2"], ["P3", "5"]]

"""A place far down another sheet, in a sentence, or under a route's headers is not lost."""

import pytest
from books import MASTS, PLACES, READINGS, consequences, save_book, table_of

from linesite.engine.messages import _
from linesite.engine.tables.columns import Column

HEADER = ["名称", "类型", "经度", "纬度", "备注"]
EAST = ["东湾", "NDB", 117.2513, 31.7021]
WEST = ["西岭", "VOR", 117.0842, 31.6558]
POINTS = (
    Column("name", _("Angle point"), ("名称", "点号")),
    Column("order", _("Serial number"), ("序号",), ""),
)
PROSE = [[f"第{number}条"] for number in range(430)]
TOWERS = [
    ["塔号", "全高", "经度", "纬度"],
    *([f"N{n}", 48, 117.1001 + n / 1000, 31.6102] for n in range(430)),
]


@pytest.fixture
def unread(tmp_path):
    def subjects(rows, other=(["封面"],), columns=PLACES):
        path = save_book(tmp_path / "b.xlsx", {"一": rows, "二": other})
        table = table_of(path, columns, other_kinds=(PLACES, MASTS, POINTS))
        return [subject for effect, subject, _count in consequences(table) if effect == "unread"]

    return subjects


@pytest.mark.parametrize(
    "other",
    [
        [*PROSE, WEST],
        [*TOWERS, HEADER, WEST],
        [["经核实，西岭另有一台，位于117.0842E、31.6558N。"]],
        [["导航台坐标", "117.0842, 31.6558"]],
        [["单位", "西岭"], ["业务", "VOR"], ["东经", 117.0842], ["北纬", 31.6558]],
        [["序号", "名称", "业务", "经度", "纬度"], [1, *WEST]],
        [["序号", "点号", "业务", "经度", "纬度"], [1, "T7", *WEST[1:]]],
        [["线路", "塔号", "业务", "全高", "经度", "纬度"], ["北线", "西岭", "VOR", 18, *WEST[2:]]],
        [["序号", "名称", "经度", "纬度"], [1, "西岭", *WEST[2:]]],
    ],
)
def test_a_place_anywhere_on_another_sheet_is_unchecked(unread, other):
    assert unread([HEADER, EAST], other) == ["二"]


@pytest.mark.parametrize(
    "other",
    [
        PROSE,
        [*TOWERS, *TOWERS[:3], ["制表", "甲", "校核", "乙"]],
        [["点号", "经度", "纬度", "转角度数"], ["J1", 117.0513, 31.6102, "左12°30′"]],
        [["送端换流站", "117.0513, 31.6102"]],
    ],
)
def test_long_sheets_of_other_things_and_the_line_itself_change_nothing(unread, other):
    assert unread([HEADER, EAST], other) == []


@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, EAST, ["注：西岭另有一台，东经117.0842°，北纬31.6558°。"]],
        [HEADER, EAST, ["Note: a beacon is being built at 31°39′21″N 117°05′03″E."]],
        [HEADER, EAST, ["说明：新台 X=3503712，Y=39507985。"]],
        [["补充：西岭 117.0842 31.6558"], HEADER, EAST],
        [HEADER, [*EAST, "已迁至117.0842,31.6558"]],
    ],
)
def test_a_place_in_a_note_or_a_remark_is_unchecked(unread, rows):
    assert unread(rows) == ["b.xlsx"]


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["线路起于甲换流站（117°03′05″，31°36′37″），止于乙换流站（117°23′05″，31°36′39″）。"],
            HEADER,
            EAST,
        ],
        [HEADER, [*EAST, "某镇北（117.2513，31.7021）"]],
        [HEADER, [*EAST, "电话 5550123，传真 5550124"]],
        [HEADER, [*EAST, "8.291MHz、121.525MHz"]],
    ],
)
def test_the_ends_of_the_line_a_rows_own_position_and_other_numbers_are_no_further_place(unread, rows):
    assert unread(rows) == []


FIELD = [["测点", "电场强度(V/m)"], ["P1", 820], ["P2", 1350]]
NOISE = [["序号", "测点", "昼间dB(A)"], [1, "P1", 48.2], [2, "P2", 51.3]]


def test_another_quantity_at_the_same_points_changes_nothing_unless_readings_follow_it(unread):
    assert unread(FIELD, NOISE, READINGS) == []
    assert unread(FIELD, [*NOISE, ["处所", "结果(V/m)"], ["屋顶", 4700]], READINGS) == ["二"]
    assert unread(FIELD, [*PROSE, ["处所", "结果(kV/m)"], ["屋顶", 4.7]], READINGS) == ["二"]


@pytest.mark.parametrize(
    ("footer", "is_a_reading"),
    [(["汇总", 4700], True), (["平均", 1400], True), (["合计", 2170], False), (["合计", "9000处"], False)],
)
def test_a_total_that_the_rows_cannot_make_is_a_reading(tmp_path, footer, is_a_reading):
    table = table_of(save_book(tmp_path / "b.xlsx", {"一": [*FIELD, footer]}), READINGS)
    assert len(table) == 2 + is_a_reading

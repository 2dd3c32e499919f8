"""Every sheet of a workbook is read, named as unread, left out on purpose, or harmless."""

import random

import pytest
from books import MASTS, PLACES, READINGS, consequences, save_book, table_of

from linesite.engine.log import InputError
from linesite.engine.tables.account import Entry, unchecked_rows
from linesite.engine.tables.positions.locating import locate

HEADER = ["名称", "类型", "半径(m)", "经度", "纬度"]
EAST = ["东湾", "NDB", 30, 117.2513, 31.7021]
WEST = ["西岭", "VOR", 450, 117.0842, 31.6558]
COVER = [
    ["某工程台站调查"],
    ["编制单位", "某院"],
    ["年份", 2026],
    ["起点", 117.05, 31.61],
    ["联系电话", 13800001111],
]
CONTACTS = [["序号", "名称", "联系人", "电话"], [1, "东湾", "值班室", 13800001111]]
METERS = [["仪器", "量程(kV/m)"], ["场强仪", 0.01]]
FIELD = [["序号", "测点", "电场强度(V/m)"], [1, "P1", 820], [2, "P2", 1350]]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "b.xlsx"


def test_sheets_with_the_same_columns_are_one_table_whatever_their_order_and_units(path):
    other = [["纬度", "Station type", "经度", "半径(km)", "名称"], [31.6558, "VOR", 117.0842, 0.45, "西岭"]]
    table = table_of(save_book(path, {"封面": COVER, "东": [HEADER, EAST], "西": other}), PLACES)
    assert table.rows == ["东!2", "西!2"]
    assert table.row_numbers == [2, 2]
    assert table.numbers("radius_m").tolist() == [30, 450]
    assert [point.coords[0] for point in locate(table.frame).geometry] == [tuple(EAST[3:]), tuple(WEST[3:])]
    assert not consequences(table)


def test_a_cover_contacts_an_empty_form_a_copy_and_a_table_of_another_kind_change_nothing(path):
    towers = [["塔号", "全高", "经度", "纬度"], ["N1", 48, 117.11, 31.61]]
    sheets = {"封面": COVER, "塔": towers, "台": [HEADER, EAST], "联系": CONTACTS, "空": [HEADER]}
    save_book(path, sheets | {"台 (2)": [HEADER, EAST], "选项": [["NDB"], ["VOR"]]}, hidden=["选项"])
    for columns, name in ((PLACES, "东湾"), (MASTS, "N1")):
        table = table_of(path, columns, other_kinds=(PLACES, MASTS))
        assert (table.text("name"), consequences(table)) == ([name], [])


@pytest.mark.parametrize(
    "rows",
    [
        [WEST],
        [["续表"], WEST],
        [["名称", "业务", "半径(m)", "经度", "纬度"], WEST],
        [["甲", "乙", "丙", "丁"], [31.6558, 117.0842, "VOR", "西岭"]],
        [["名称", "业务", "全高", "备考", "经度", "纬度"], ["西岭", "VOR", 12, "新建", 117.0842, 31.6558]],
        [["西岭", "VOR", "117°05′03″", "31°39′21″"]],
        [["西岭", "117.0842, 31.6558"]],
        [["西岭", "NDB", 117, 5, 3, 31, 39, 21]],
        [["名称", "类型", "地址"], ["西岭", "VOR", "某镇"]],
        [["名称", "西岭"], ["类型", "VOR"], ["经度", 117.0842], ["纬度", 31.6558]],
        [["西岭", "VOR", 3503712.4, 39507985.1]],
        [["名称", "类型", "经度(GCJ-02)", "纬度(GCJ-02)"], ["西岭", "VOR", 117.0842, 31.6558]],
    ],
)
def test_places_under_other_headers_or_none_are_unchecked_until_a_sheet_is_chosen(path, rows):
    save_book(path, {"一": [HEADER, EAST], "二": rows})
    table = table_of(path, PLACES, other_kinds=(PLACES, MASTS))
    (row,) = unchecked_rows(table.account)
    assert (row["name"], row["verdict"], table.text("name")) == ("二", "unchecked", ["东湾"])
    assert [entry[:2] for entry in consequences(table_of(path, PLACES, sheet="一"))] == [("left_out", "二")]


@pytest.mark.parametrize(
    "rows",
    [
        [[3, "P3", 4700]],
        [["P3", 999_000]],
        [["甲", "乙"], ["屋顶", "4.7kV/m"]],
        [["结果", "处所"], [4700, "P3"]],
        [["处所", "甲", "乙", "丙", "丁", "结果(kV/m)"], ["P3", "a", "b", "c", "d", 4.7]],
    ],
)
def test_readings_under_other_headers_or_none_are_unchecked(path, rows):
    table = table_of(
        save_book(path, {"封面": COVER, "联系": CONTACTS, "仪器": METERS, "一": FIELD, "二": rows}), READINGS
    )
    assert [entry[:2] for entry in consequences(table)] == [("unread", "二")]


def test_a_column_that_one_sheet_renames_keeps_that_sheet_from_a_plain_pass(path):
    renamed = [["名称", "类型", "场地范围", "经度", "纬度"], WEST]
    table = table_of(save_book(path, {"一": [HEADER, EAST], "二": renamed}), PLACES)
    assert table.doubts(0) == []
    assert "场地范围" in str(table.doubts(1)[0])


def test_a_sheet_that_names_no_line_is_one(path):
    header, tower = ["塔号", "全高", "经度", "纬度"], ["N1", 48, 117.11, 31.61]
    sheets = {"北线": [header, tower], "s": [["线路", *header], ["南线", *tower]]}
    assert table_of(save_book(path, sheets), MASTS).text("line") == ["北线", "南线"]


def test_a_hidden_sheet_is_left_out_with_its_count_which_a_record_can_keep(path):
    table = table_of(save_book(path, {"一": [HEADER, EAST], "旧": [HEADER, WEST, WEST]}, ["旧"]), PLACES)
    assert consequences(table) == [("left_out", "旧", 2)]
    assert [Entry.unpacked(entry.packed()) for entry in table.account] == table.account


def test_a_table_that_is_only_on_a_hidden_sheet(path):
    save_book(path, {"封面": COVER, "数据": [HEADER, EAST]}, ["数据"])
    with pytest.raises(InputError, match="hidden sheet “数据”"):
        table_of(path, PLACES)
    assert table_of(path, PLACES, sheet="数据").text("name") == ["东湾"]


@pytest.mark.parametrize("seed", range(25))
def test_however_a_list_is_split_and_renamed_each_place_is_read_whole_or_accounted_for(path, seed):
    chance = random.Random(seed)
    sheets, radii = {}, {}
    for title in "甲乙丙":
        header = [name if title == "甲" or chance.random() < 0.8 else f"栏{name[0]}子" for name in HEADER]
        row = [title, "NDB", chance.randint(5, 900), chance.uniform(80, 130), chance.uniform(20, 50)]
        order = chance.sample(range(5), 5)
        sheets[title], radii[title] = [[cells[at] for at in order] for cells in (header, row)], row[2]
    table = table_of(save_book(path, dict(chance.sample(list(sheets.items()), 3))), PLACES)
    unread = {row["name"] for row in unchecked_rows(table.account)}
    read = {page.name: at for at, page in enumerate(table.pages)}
    assert unread | set(read) == set(sheets)
    for title, at in read.items():
        assert table.numbers("radius_m")[at] == radii[title] or table.doubts(at)

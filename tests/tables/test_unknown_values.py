"""A value that is not known is unreadable, and never blank or zero. Nor is a row dropped in silence."""

import re
import zipfile

import numpy as np
import openpyxl
import pytest
import xlwt
from books import MASTS, PLACES, READINGS, consequences, csv_table, save_book, table_of

from linesite.engine.tables.positions.locating import locate

ROWS = [["序号", "测点", "E(kV/m)", "备注"], [1, "P1", 2.9, "作废"], [2, "同上", 4.6]]


def rewritten(path, *substitutions):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, xml in members.items():
            for pattern, replacement in substitutions:
                xml = re.sub(pattern, replacement, xml)
            archive.writestr(name, xml)
    return path


@pytest.mark.parametrize(
    ("result", "is_stale", "value"),
    [("", True, None), ("", False, None), ("<v>0</v>", True, None), ("<v>4.5</v>", False, 4.5)],
)
def test_a_formula_counts_only_if_a_spreadsheet_calculated_it(tmp_path, result, is_stale, value):
    path = save_book(tmp_path / "b.xlsx", {"s": [["测点", "E(kV/m)"], ["P1", "=9/2"]]})
    flag = 'fullCalcOnLoad="1"'
    rewritten(path, (r"</f><v ?/?>(</v>)?", f"</f>{result}"), (flag, flag if is_stale else ""))
    table = table_of(path, READINGS)
    np.testing.assert_equal(table.numbers("e_kv_m"), [value or np.nan])
    assert ("“=9/2” is a formula with no result" in "".join(map(str, table.problems[0]))) == (value is None)


def test_a_struck_out_row_is_left_out_and_counted_and_a_ditto_still_refers_to_it(tmp_path):
    table = table_of(save_book(tmp_path / "b.xlsx", {"s": ROWS}, struck=["B2:C2"]), READINGS)
    assert (table.text("point"), table.numbers("e_kv_m").tolist()) == (["P1"], [4.6])
    assert consequences(table)[0] == ("left_out", "", 1)


def test_a_struck_out_cell_leaves_its_row_in(tmp_path):
    table = table_of(save_book(tmp_path / "b.xlsx", {"s": ROWS}, struck=["C3:C3"]), READINGS)
    np.testing.assert_equal(table.numbers("e_kv_m"), [2.9, np.nan])
    assert "is struck out" in str(table.problems[1][0])


def test_struck_out_and_hidden_rows_of_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("s")
    for r, row in enumerate(ROWS):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, xlwt.easyxf(f"font: struck_out {r == 1}"))
    sheet.row(2).hidden = True
    book.save(str(tmp_path / "b.xls"))
    table = table_of(tmp_path / "b.xls", READINGS)
    assert (table.rows, table.is_hidden(0)) == ([3], True)


def test_formatting_down_to_the_last_row_is_not_taken_for_rows(tmp_path):
    path = save_book(tmp_path / "b.xlsx", {"s": ROWS}, merged=["D2:D3"])
    empty = "".join(f'<row r="{n}"><c r="A{n}" s="0"/></row>' for n in range(4, 60_000))
    # Nothing after the last value is parsed, so this broken row goes unnoticed.
    rewritten(path, ("</sheetData>", f'{empty}<row r="x"/></sheetData>'))
    assert table_of(path, READINGS).frame["备注"].tolist() == ["作废", "作废"]


@pytest.mark.parametrize(
    ("header", "cells", "is_placed"),
    [
        ("X,Y", "3503712.4,3.95E+07", False),
        ("X,Y", "3.50371E+06,39507985.1", False),
        ("X,Y", "3.5037124E+06,3.95079851E+07", True),
        ("经度,纬度", "1.17E+02,31.6558", False),
        ("经度,纬度", "1.1708420E+02,3.165580E+01", True),
        ("所在地", '"117.0842,31.6558"', True),
    ],
)
def test_an_exponent_is_read_unless_it_lost_digits(tmp_path, header, cells, is_placed):
    (point,) = locate(csv_table(tmp_path, f"类型,{header}\nVOR,{cells}\n", PLACES).frame).geometry
    assert point.coords[0] == pytest.approx((117.0842, 31.6558), abs=2e-3) if is_placed else point is None


def test_a_rounded_exponent_that_was_saved_again_as_a_workbook(tmp_path):
    rows = [["类型", "X", "Y"], ["VOR", 3503712.4, 3.95e7], ["VOR", 3503712.4, 39507985.1]]
    book = openpyxl.load_workbook(save_book(tmp_path / "b.xlsx", {"s": rows}))
    book.active["C2"].number_format = book.active["C3"].number_format = "0.00E+00"
    book.save(tmp_path / "b.xlsx")
    assert locate(table_of(tmp_path / "b.xlsx", PLACES).frame).geometry.isna().tolist() == [True, False]


def test_numbers_that_became_dates_are_noted(tmp_path):
    table = csv_table(tmp_path, "塔号,全高\n4月2日,40\n4-13A,45\n", MASTS)
    assert "holds dates" in str(table.notes(0)[0])
    assert not table.notes(1)


def test_commas_split_evenly_where_spaces_would_match_more_headers(tmp_path):
    table = csv_table(tmp_path, "Pole name,Peg X value,Peg Y value,Full height\n1,2,3,41\n2,4,6,44\n", MASTS)
    assert table.numbers("height_m").tolist() == [41, 44]


def test_rows_above_the_header_are_unchecked(tmp_path):
    table = csv_table(tmp_path, "湿度,55\nP0,5100\n测点,E(V/m)\nP1,800\n")
    assert consequences(table) == [("unread", "t.csv", 1)]


def test_a_second_list_of_places_beside_the_first_is_unchecked(tmp_path):
    text = "名称,类型,经度,纬度,甲,乙,丙,丁\nA,VOR,117.25,31.70,B,NDB,{}\n"
    for beside, expected in (("117.0842,31.6558", ["unread"]), ("117.2553,31.6981", [])):
        located = locate(csv_table(tmp_path, text.format(beside), PLACES).frame)
        assert [e.effect for e in located.attrs["account"] if e.effect != "listed"] == expected


@pytest.mark.parametrize(
    ("last", "stays"),
    [("复核,5100", True), ("平均值,5100", True), ("平均值,750", False), ("复核,2025-03-04", False)],
)
def test_a_reading_under_the_name_of_a_footer_stays(tmp_path, last, stays):
    assert len(csv_table(tmp_path, f"测点,E(V/m)\nP1,800\nP2,700\n{last}\n")) == 2 + stays


def test_rows_under_a_header_of_unknown_words_cannot_plainly_pass(tmp_path):
    table = csv_table(tmp_path, "测点,E(V/m)\nP1,800\nP2,未测\nP3,700\n处所,结果(kV/m)\nP4,5.1\n")
    assert [bool(table.doubts(at)) for at in range(5)] == [False] * 3 + [True] * 2


def test_a_blank_takes_the_entry_above_even_if_that_is_unreadable(tmp_path):
    table = csv_table(tmp_path, "测点,E(V/m),湿度\nA,1,85\nB,1,\nC,1,潮\nD,1,\n")
    np.testing.assert_equal(table.numbers("humidity_pct"), [85, 85, np.nan, np.nan])
    assert (sorted(table.problems), len(table.notes(1))) == ([2, 3], 1)

"""Files as people save them, each against the same clean table."""

import csv
import io
import zipfile

import openpyxl
import pytest
import xlwt
from support import RecordingLog

from linesite.engine.log import InputError
from linesite.engine.messages import _
from linesite.engine.tables.columns import Column
from linesite.engine.tables.files import limits
from linesite.engine.tables.positions.locating import POSITION_COLUMNS, locate
from linesite.engine.tables.reader import read_table
from linesite.engine.tables.table import Table
from linesite.engine.tables.writer import write_sheet

COLUMNS = (
    Column("line", _("Line"), ("线路名称",), runs_down=True),
    Column("name", _("Tower"), ("塔号",), required=True),
    Column("height_m", _("Height (m)"), ("全高",), "m"),
)
HEADER = ["线路名称", "塔号", "经度", "纬度", "全高(m)"]
ROWS = [
    ["甲线", "007", 114.25, 30.5, 45.5],
    ["甲线", "N12+1", 114.26, 30.51, 60],
    ["乙线", "N1", 114.5, 30.75, 38],
]


def read(path, **options):
    frame = locate(read_table(path, COLUMNS + POSITION_COLUMNS, **options))
    table = Table(frame, COLUMNS, _("Table"))
    places = [(round(point.x, 9), round(point.y, 9)) if point else (None, None) for point in frame.geometry]
    columns = zip(table.text("line"), table.text("name"), places, table.numbers("height_m").round(9))
    return [[line, name, *place, height] for line, name, place, height in columns]


def save(path, rows, merges=()):
    """`merges` are (top, bottom, left, right), from 0."""
    if path.suffix == ".csv":
        with path.open("w", encoding="gbk", newline="") as file:
            csv.writer(file).writerows(row + [None] * (max(map(len, rows)) - len(row)) for row in rows)
    elif path.suffix == ".xls":
        book = xlwt.Workbook()
        sheet = book.add_sheet("表")
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell is not None:
                    sheet.write(r, c, cell)
        sheet.merged_ranges.extend(merges)
        book.save(str(path))
    else:
        book = openpyxl.Workbook()
        for row in rows:
            book.active.append(row)
        for top, bottom, left, right in merges:
            book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
        book.save(path)
    return path


@pytest.fixture(params=[".csv", ".xlsx", ".xls"])
def file(request, tmp_path):
    return tmp_path / f"杆塔{request.param}"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "gbk", "gb18030", "utf-16", "utf-16-le", "utf-16-be"]
)
@pytest.mark.parametrize(
    ("delimiter", "mark", "end"), [(",", ".", "\n"), (";", ",", "\r\n"), ("\t", ".", "\r"), (",", ",", "\n")]
)
def test_text_files(tmp_path, encoding, delimiter, mark, end):
    text = io.StringIO()
    rows = [[str(cell).replace(".", mark) for cell in row] for row in ROWS]
    csv.writer(text, delimiter=delimiter, lineterminator=end).writerows(
        [["明细表, 第1版; 送审"], HEADER, *rows]
    )
    (tmp_path / "t.txt").write_bytes(text.getvalue().encode(encoding))
    assert read(tmp_path / "t.txt") == ROWS


def test_titles_blank_rows_totals_and_signatures(file):
    top = [["杆塔明细表"], ["线路名称：", "甲线", None, "日期：", "2024-05-01"], []]
    end = [
        ["合 计", "3基", None, None, 143.5],
        [],
        ["制表：", None, "审核：", None, "2024年5月"],
        ["本表未经批准不得使用"],
    ]
    save(file, [*top, HEADER, ROWS[0], [], ROWS[1], HEADER, ROWS[2], *end], [(0, 0, 0, 4)])
    log = RecordingLog()
    assert read(file, log=log) == ROWS
    assert read_table(file, COLUMNS).index.tolist() == [5, 7, 9]
    assert "8, 10, 12, 13" in log.infos[0]


def test_rows_that_only_resemble_a_footer_stay(file):
    rows = [
        *ROWS,
        ["Total", "N2", 114.6, 30.8, 40],
        ["设计院线", "N3"],
        ["Note: X", "N4", 114, 30],
        ["Source", "N5"],
        ["乙线"],
    ]
    assert [row[0] for row in read(save(file, [HEADER, *rows]))] == [row[0] for row in rows]


@pytest.mark.parametrize(
    "footer",
    [
        ["9", "合计", None, None, 143.5],
        ["制表人 张三  审核人 李四"],
        ["编制：甲", "校核：乙", "2024.5.1"],
        ["Prepared by: X"],
    ],
)
def test_other_footers_and_a_row_of_column_numbers(file, footer):
    assert read(save(file, [HEADER, [1, 2, 3, 4, 5], *ROWS, footer])) == ROWS


def test_a_unit_in_the_title_is_not_ignored(file):
    header = [*HEADER[:4], "全高"]
    assert read(save(file, [["明细表（单位：m）"], header, *ROWS])) == ROWS
    with pytest.raises(InputError, match=r"as in “全高 \(cm\)”"):
        read(save(file, [["明细表（单位：cm）"], header, *ROWS]))


@pytest.mark.parametrize("minutes", ["分", None])
def test_degrees_and_minutes_in_two_columns(file, minutes):
    rows = [["经度", minutes, "纬度", minutes, "塔号"], [114, 15.6, 30, 30.6, "N1"]]
    assert read(save(file, rows))[0][1:4] == ["N1", 114.26, 30.51]


def test_two_row_header_and_a_merged_line_name(file):
    header = [
        ["线路名称", "塔号", "坐标", None, "高度(cm)", None],
        [None, None, "经度", "纬度", "全高", "基础"],
    ]
    rows = [[*row[:4], row[4] * 100, 1] for row in ROWS]
    rows[1][0] = None
    merges = [(1, 2, 0, 0), (1, 2, 1, 1), (1, 1, 2, 3), (1, 1, 4, 5), (3, 4, 0, 0)]
    assert read(save(file, [["明细表"], *header, *rows], merges)) == ROWS


@pytest.mark.parametrize(
    "header",
    [
        [["线路名称", "塔号", "经度", "纬度", "全高"], ["-", None, "(°)", "-", "cm"]],
        [
            ["线路名称", "塔号", "经度", "纬度", "全高"],
            ["Line", "Tower no.", "Longitude", "Latitude", "Height (cm)"],
        ],
    ],
)
def test_a_row_of_units_or_of_english(file, header):
    assert read(save(file, [*header, *([*row[:4], row[4] * 100] for row in ROWS)])) == ROWS


@pytest.mark.parametrize(
    "header",
    [
        [["塔号", "经度", None, None, "纬度", None, None], [None, "度", "分", "秒", "度", "分", "秒"]],
        [["塔号", "经度", None, None, "纬度", None, None], [None, "°", "′", "″", "°", "′", "″"]],
        [["塔号", "经度", None, None, "纬度", None, None]],
        [["塔号", "经度(度)", "经度(分)", "经度(秒)", "纬度(度)", "纬度(分)", "纬度(秒)"]],
        [["塔号", "经度度", "经度分", "经度秒", "纬度度", "纬度分", "纬度秒"]],
        [["塔号", "东经", "分", "秒", "北纬", "分", "秒"]],
        [["name", "lon_deg", "lon_min", "lon_sec", "lat_deg", "lat_min", "lat_sec"]],
        [["name", "lon_d", "lon_m", "lon_s", "lat_d", "lat_m", "lat_s"]],
    ],
)
def test_angles_in_three_columns(file, header):
    merges = [(0, 0, 1, 3), (0, 0, 4, 6)] if header[0][2] is None else []
    assert read(save(file, [*header, ["N1", 114, 15, 36, 30, 30, 36]], merges))[0][1:4] == [
        "N1",
        114.26,
        30.51,
    ]


def test_number_formats_that_carry_meaning(tmp_path):
    book = openpyxl.load_workbook(
        save(tmp_path / "t.xlsx", [[*HEADER[:4], "全高"], ["甲线", 7, 1141500, 30.5, 4550]])
    )
    for cell, number_format in (("B2", "000"), ("C2", '0"°"00"′"00"″"'), ("E2", '0"cm"')):
        book.active[cell].number_format = number_format
    book.save(tmp_path / "t.xlsx")
    assert read(tmp_path / "t.xlsx") == ROWS[:1]


def test_a_stray_quote_or_delimiter_spoils_only_its_row(tmp_path):
    (tmp_path / "t.csv").write_text(
        'name,lon,lat\n"N1,114.1,30.1\nN2,114,2,30,2\nN3,114°15\'0"E,30°30\'0"N\n', "utf-8"
    )
    assert [row[1:4] for row in read(tmp_path / "t.csv")] == [
        ['"N1', 114.1, 30.1],
        ["N2", None, None],
        ["N3", 114.25, 30.5],
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
def test_a_stray_byte_spoils_one_name(tmp_path, encoding):
    text = "\n".join(",".join(map(str, row)) for row in [HEADER, *ROWS])
    (tmp_path / "t.csv").write_bytes(text.encode(encoding).replace(b"007", b"007\xff"))
    log = RecordingLog()
    assert read(tmp_path / "t.csv", log=log)[1:] == ROWS[1:]
    assert "damaged characters" in log.warnings[0]


def test_choice_of_sheet(tmp_path):
    path = save(tmp_path / "t.xlsx", [["封面"], ["某工程"]])
    book = openpyxl.load_workbook(path)
    for title, row in (("甲", ROWS[0]), ("乙", ROWS[2])):
        sheet = book.create_sheet(title)
        sheet.append(HEADER)
        sheet.append(row)
        book.save(path)
        assert read(path, sheet=None if title == "甲" else title) == [row]
    assert read(path) == [ROWS[0], ROWS[2]]
    with pytest.raises(InputError, match="SHEET to one of: Sheet, 甲, 乙"):
        read(path, sheet="丙")


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "is empty"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not a spreadsheet"),
        (b"<html><table></table></html>", "not a spreadsheet"),
    ],
)
def test_unusable_files(tmp_path, content, complaint):
    (tmp_path / "t.xlsx").write_bytes(content)
    with pytest.raises(InputError, match=complaint):
        read(tmp_path / "t.xlsx")


def test_too_many_rows(tmp_path):
    (tmp_path / "t.csv").write_text("name,lon,lat\n" + "a,1,2\n" * 1_001_000)
    with pytest.raises(InputError, match="limit is 1,000,000 rows"):
        read(tmp_path / "t.csv")


def test_too_many_rows_in_a_workbook(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MOST_ROWS", 200)
    assert len(read(save(tmp_path / "t.xlsx", [HEADER, *[ROWS[0]] * 200]))) == 200
    for count in (201, 400):
        with pytest.raises(InputError, match="limit is 200 rows"):
            read(save(tmp_path / "t.xlsx", [HEADER, *[ROWS[0]] * count]))


def test_too_many_columns(tmp_path):
    with pytest.raises(InputError, match="1,000 columns"):
        read(save(tmp_path / "t.csv", [HEADER + ["a"] * 1000, ROWS[0] + [1] * 1000]))


def test_too_large_a_file(tmp_path):
    with (tmp_path / "t.csv").open("wb") as sparse:
        sparse.truncate((limits.MOST_FILE_MB + 1) * 10**6)
    with pytest.raises(InputError, match="limit is 200 MB"):
        read(tmp_path / "t.csv")


def test_a_workbook_that_unpacks_to_a_huge_size(tmp_path):
    with zipfile.ZipFile(save(tmp_path / "t.xlsx", [HEADER]), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(30_000_000))
    with pytest.raises(InputError, match="unpacks to 30 MB"):
        read(tmp_path / "t.xlsx")


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_written_sheets_read_back_and_hold_no_formula(tmp_path, suffix):
    path = tmp_path / f"sheet{suffix}"
    rows = [
        ["=1+1", "007", -4.5, 114.25, 30.5],
        {"line": "@a", "name": "-N1", "height_m": 2, "lon": 114, "lat": 30},
    ]
    columns = COLUMNS + POSITION_COLUMNS[:2]
    write_sheet(path, columns, rows, "=title", ["Tower: N1"], {"line": ["=a", "b"]}, blank_rows=3)
    assert read(path) == [["=1+1", "007", 114.25, 30.5, -4.5], ["@a", "-N1", 114, 30, 2]]
    if suffix == ".csv":
        assert "\n'=1+1,007,-4.5" in path.read_text("utf-8-sig")
    else:
        assert all(
            cell.data_type != "f" for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row
        )

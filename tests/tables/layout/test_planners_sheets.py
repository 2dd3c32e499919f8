"""Sheets that combine the forms of real schedules and surveys, where a misreading would go unnoticed."""

import csv

import numpy as np
import openpyxl
import pytest
from pyproj import Geod, Transformer
from support import AlgorithmError, run

STATIONS, TOWERS, ROUTE = range(3)
GEOD = Geod(ellps="GRS80")
_ = None


def surveyed(lon, lat, epsg):
    """X and Y as surveyors write them."""
    return Transformer.from_crs(4490, epsg, always_xy=True).transform(lon, lat)[::-1]


def save(path, rows, merges=(), **sheets):
    if isinstance(rows, str):
        path.write_text(rows, "gb18030")
    elif path.suffix == ".csv":
        with path.open("w", encoding="gbk", newline="") as file:
            csv.writer(file).writerows(row + [_] * (max(map(len, rows)) - len(row)) for row in rows)
    else:
        book = openpyxl.Workbook()
        for sheet, its_rows in [(book.active, rows), *((book.create_sheet(n), r) for n, r in sheets.items())]:
            for row in its_rows:
                sheet.append(row)
        for cells in merges:
            book.active.merge_cells(cells)
        book.save(path)
    return path


@pytest.fixture(params=[".csv", ".xlsx"])
def file(request, tmp_path):
    return tmp_path / f"表{request.param}"


@pytest.fixture
def imported(tmp_path):
    return lambda text, kind=TOWERS, **parameters: run(
        "importtable", INPUT=save(tmp_path / "t.csv", text), KIND=kind, **parameters
    )


def places(result):
    return result.frame()[["lon", "lat"]].to_numpy(float)


def near(*positions):
    return pytest.approx(np.array(positions), abs=1e-7, nan_ok=True)


@pytest.mark.parametrize(("boundary", "zones"), [(115.5, (4526, 4527)), (114, (4497, 4498))])
def test_a_staggered_schedule_across_a_zone_boundary_gives_the_worked_error(file, tmp_path, boundary, zones):
    """45 m towers every 450 m, one of them abeam at 2,000 m: 2.247° from 43 towers, by Appendix B."""
    towers = [GEOD.fwd(boundary + 0.001, 30.5, 90, 450 * n)[:2] for n in range(-36, 37)]
    top = [
        ["±800kV甲线杆塔明细表"],
        ["杆塔号", "杆塔高度(m)", _, "坐标(m)", _, "档距(m)", "基础", _],
        [_, "呼高", "全高", "X", "Y", _, "型式", "高度"],
    ]
    rows, merges = [*top], ["A1:H1", "A2:A3", "B2:C2", "D2:E2", "F2:F3", "G2:H2"]
    for number, (lon, lat) in enumerate(towers, start=1):
        rows += [
            [f"{number:03d}", 36, 45, *surveyed(lon, lat, zones[lon > boundary]), _, "桩", 6],
            [_] * 5 + [450],
        ]
        merges += [f"{column}{len(rows) - 1}:{column}{len(rows)}" for column in "ABCDEGH"]
        if number == 40:
            rows += [["本页小计", _, _, _, _, 18000], ["设计：张", _, "校核：李"], ["明细表（续）"], *top[1:]]
            merges += [f"{column}{len(rows) - 1}:{column}{len(rows)}" for column in "AF"]
    save(file, [*rows, ["合计", "73基"], ["以下空白"]], merges)
    route = run("importtable", INPUT=file, KIND=ROUTE, OUTPUT=tmp_path / "r.gpkg")["OUTPUT"]
    layer = run("importtable", INPUT=file, KIND=TOWERS, OUTPUT=tmp_path / "t.gpkg")
    assert places(layer) == near(*towers)
    finder = "名称,类型,经度,纬度\n甲,短波测向台,{},{}".format(*GEOD.fwd(*towers[36], 0, 2000)[:2])
    inputs = {"ROUTE": route, "STATIONS": save(tmp_path / "s.csv", finder), "VOLTAGE": 800}
    for given in (file, layer["OUTPUT"]):
        (row,) = run("radiocheck", TOWERS=given, **inputs).frame().itertuples()
        assert (round(row.df_error_deg, 3), row.df_towers, row.verdict) == (2.247, 43, "fail")


@pytest.mark.parametrize(
    "header",
    [
        "经度,经分,经秒,纬度,纬分,纬秒",
        "经度（°）,分（′）,秒（″）,纬度（°）,分（′）,秒（″）",
        "经度°,经度′,经度″,纬度°,纬度′,纬度″",
        "经度,分1,秒1,纬度,分2,秒2",
        "经度,分,秒数,纬度,分,秒数",
        "lon,mm,ss,lat,mm,ss",
        "经度,,,纬度,,",
    ],
)
def test_minutes_and_seconds_are_found_and_a_blank_is_not_zero(imported, header):
    rows = [
        "114,15,36,30,30,36",
        "114°,15′,36″,30°,30′,36″",
        "114,15.6,,30.51,,",
        "114,15,,30,30,36",
        "待定,,,,,",
    ]
    result = imported(f"全高,{header}\n" + "".join(f"45,{row}\n" for row in rows))
    assert places(result) == near(*[(114.26, 30.51)] * 3, *[(np.nan, np.nan)] * 2)


@pytest.mark.parametrize(
    ("header", "choices"),
    [
        ("经度,a,b,纬度,c,d", ["lon_min=a; lat_min=c", "lon_sec=b; lat_sec=d"]),
        ("经度,分,b,纬度,分,d", ["lon_sec=b; lat_sec=d"]),
    ],
)
def test_minutes_under_an_unknown_header_are_not_passed_over(imported, header, choices):
    text = f"全高,{header}\n45,114,15,36,30,30,36"
    for given, choice in enumerate(choices):
        with pytest.raises(AlgorithmError, match=choice):
            imported(text, COLUMNS="; ".join(choices[:given]))
    assert places(imported(text, COLUMNS="; ".join(choices))) == near((114.26, 30.51))


@pytest.mark.parametrize(
    ("text", "parameters", "remedy"),
    [
        ("全高,高德坐标,\n,经度,纬度\n45,114.1,30.5", {}, "WEB_MAP"),
        ("全高,北京54坐标系,\n,X,Y\n45,3375000,38528000", {}, "CRS"),
        ("全高,经度(GCJ-02),纬度(GCJ-02)\n45,114.1,30.5", {"CRS": "EPSG:4326"}, "WEB_MAP"),
        ("全高,经度(百度),纬度(百度)\n45,114.1,30.5", {"WEB_MAP": 1}, "WEB_MAP"),
        ("全高,经度,纬度\n45,114.1,30.5\n注：坐标取自百度地图", {}, "WEB_MAP"),
        ("坐标格式：度.分秒\n全高,经度,纬度\n45,114.1536,30.3036", {}, "PACKED_DMS"),
        ("中央子午线117°\n全高,X,Y\n45,3375000,428000", {"CRS": "EPSG:4547"}, "CRS"),
    ],
)
def test_what_a_group_header_or_a_note_says_of_the_positions(imported, text, parameters, remedy):
    with pytest.raises(AlgorithmError, match=rf"set .*\[{remedy}\]"):
        imported(text, **parameters)


def test_a_row_that_names_a_web_map_has_no_position(imported):
    result = imported("全高,经度,纬度,坐标来源\n45,114.1,30.5,实测\n45,114.1,30.51,高德")
    assert places(result) == near((114.1, 30.5), (np.nan, np.nan))
    assert "WEB_MAP" in result.log


def test_angles_that_all_fit_the_packed_form_are_warned_of_and_not_converted(imported):
    packed = imported("全高,经度,纬度\n" + "".join(f"45,114.15{n:02d},30.30{n:02d}\n" for n in range(20)))
    assert "also fit ddd.mmss" in packed.log
    assert places(packed)[:1] == near((114.15, 30.3))
    decimal = "".join(f"45,{114.1 + n * 0.0037:.5f},{30.3 + n * 0.0021:.5f}\n" for n in range(20))
    assert "ddd.mmss" not in imported("全高,经度,纬度\n" + decimal).log


@pytest.mark.parametrize("parameters", [{}, {"CRS": "EPSG:4547"}])
def test_a_column_of_central_meridians(imported, parameters):
    rows = [
        (*surveyed(115.49, 30.5, 4547), "114"),
        (*surveyed(115.51, 30.5, 4548), "117°"),
        (3375e3, 5e5, 115.5),
    ]
    result = imported(
        "全高,X,Y,中央子午线\n" + "".join("45,{},{},{}\n".format(*r) for r in rows), **parameters
    )
    assert places(result) == near((115.49, 30.5), (115.51, 30.5), (np.nan, np.nan))


def test_a_hemisphere_in_the_header_counts(imported):
    assert places(imported("height,Longitude (W),Latitude (S)\n45,51.9,3.1")) == near((-51.9, -3.1))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("height,lon (rad),lat (rad)\n45,1.99,0.53", "cannot be converted"),
        ("全高,经度,纬度\n45,114.1,30.5\n注：高度单位为英尺", r"全高 \(英尺\)"),
        ("呼高,基础,,经度,纬度\n,型式,高度(m),,\n36,桩,6.5,114.1,30.5", "HEAD_HEIGHT"),
        ("塔高(不含塔头),经度,纬度\n36,114.1,30.5", "could be any of height_m, crossarm_height_m"),
        ("呼高,全高,经度,纬度\n36,45,114.1,30.5\n全高,呼高,经度,纬度\n45,36,114.1,30.51", "rows 1 and 3"),
        ("全高(m),经度,纬度\n45,114.1,30.5\n全高(ft),经度,纬度\n150,114.1,30.51", "rows 1 and 3"),
        ("全高,经度,纬度\n45,114.1,30.5\n塔号,全高,经度,纬度\nN2,45,114.1,30.51", "rows 1 and 3"),
        ("N1,45,114.105,30.505\n塔号,全高,经度,纬度\nN2,45,114.1,30.51", "rows 1 and 2"),
        ("塔号,经度,纬度,塔号,经度,纬度\nN1,114.1,30.5,N2,114.1,30.51", "side by side"),
        ("塔高(m),,经度,纬度\n36,45,114.1,30.5", "could each be height_m"),
        ("呼高(m),,经度,纬度\n高度,接腿,,\n36,3,114.1,30.5", "could each be crossarm"),
        ("height (m AMSL),lon,lat\n136,114.1,30.5", "could be any of height_m, ground_m"),
    ],
)
def test_tables_that_would_be_misread_are_refused(imported, text, complaint):
    with pytest.raises(AlgorithmError, match=complaint):
        imported(text)


def test_a_header_repeated_in_other_words(imported):
    towers = imported(
        "塔号,全高H(m),经度,纬度\nN1,45,114.1,30.5\n杆塔号,塔高(m),东经,北纬\nN2,48,114.1,30.51"
    ).frame()
    assert towers["height_m"].tolist() == [45, 48]


def test_a_sheet_with_a_column_less_is_still_part_of_the_list(tmp_path):
    book = save(
        tmp_path / "t.xlsx",
        [["名称", "类型", "经度", "纬度"], ["甲", "vor", 114, 30.5]],
        广电=[["名称", "类型", "海拔", "经度", "纬度"], ["乙", "电视差转台", 90, 114, 30.6]],
        杆塔=[["全高", "X", "Y"], [45, *surveyed(114, 30.7, 4526)]],
    )
    assert run("importtable", INPUT=book, KIND=STATIONS).frame()["name"].tolist()[:2] == ["甲", "乙"]
    assert places(run("importtable", INPUT=book, KIND=TOWERS)) == near((114, 30.7))


@pytest.mark.parametrize(
    "text",
    [
        "经度 纬度 全高 呼高\n114.1 30.5 45 36\n114.1 30.504  36",
        "经度,纬度,全高,备注\n114.1,30.5,45,\n114,1,30.5,45,",
    ],
)
def test_shifted_cells_are_not_used(imported, text):
    assert imported(text).frame()["height_m"].tolist() == pytest.approx([45, np.nan], nan_ok=True)


def test_a_row_with_a_position_is_no_footer_and_unused_numbers_are_no_rows(imported):
    text = "序号,名称,类型,经纬度\n1,甲,vor,114.1 30.5\n2,测试 台,vor,114.2 30.5\n3,,,\n4,,,"
    assert imported(text, STATIONS).frame()["name"].tolist() == ["甲", "测试 台"]
    assert len(imported("备注,塔号,全高,经度,纬度\n共2基,1,45,114.1,30.5\n,2,45,114.1,30.504").frame()) == 2


def test_ditto_marks(imported):
    text = "线路名称,电压等级,经度,纬度\n甲,±800kV,114,30.5\n同上,同上,114.1,30.5\n同上,〃,114.2,30.5"
    (line,) = imported(text, ROUTE).frame().itertuples()
    assert (line.name, line.voltage_kv, len(line.geometry.coords)) == ("甲", 800, 3)


def test_an_import_is_no_laxer_than_the_check(imported, tmp_path):
    stations = imported(
        "名称,类型,等级,经度,纬度\n甲,一级短波收信台,三级,114.05,30.6", STATIONS, OUTPUT=tmp_path / "s.gpkg"
    )
    assert stations.frame()["grade"].tolist() == [1]
    route = imported("电压等级,经度,纬度\n交流500kV,114,30.5\n,114.1,30.5", ROUTE, OUTPUT=tmp_path / "r.gpkg")
    check = run(
        "radiocheck", ROUTE=route["OUTPUT"], STATIONS=stations["OUTPUT"], VOLTAGE=500, SEARCH_DISTANCE=2e4
    )
    assert check.frame()["verdict"].tolist() == ["unchecked"]
    towers = imported("呼高,全高,经度,纬度,source\n36,45,114,30,assumed\n45,36,114,30.004,listed").frame()
    assert towers["source"].tolist() == ["assumed", "listed"]
    assert towers["height_m"].isna().tolist() == [False, True]


def test_angle_points_sorted_by_name_are_warned_of(imported):
    assert (
        "not in the order of their numbers"
        in imported("点号,经度,纬度\nJ1,114,30\nJ10,114.9,30\nJ2,114.1,30", ROUTE).log
    )


@pytest.mark.parametrize("cells", ["75000,28000", "114.2,30.5"])
def test_coordinates_that_are_not_in_the_crs_given(imported, cells):
    with pytest.raises(AlgorithmError, match=r"far outside.*\[CRS\]"):
        imported(f"全高,X,Y\n45,{cells}", CRS="EPSG:4547")


def test_angles_and_plane_coordinates_must_agree(imported):
    text = "全高,经度,纬度,X,Y\n45,114.1536,30.3036,{},{}".format(*surveyed(114.26, 30.51, 4526))
    with pytest.raises(AlgorithmError, match=r"m apart.*x=X; y=Y"):
        imported(text)
    for remedy in ({"COLUMNS": "x=X; y=Y"}, {"PACKED_DMS": True}):
        assert places(imported(text, **remedy)) == near((114.26, 30.51))


@pytest.mark.parametrize("first", ["甲,雷达,A,待定,待定", "台站,雷达,,,"])
def test_a_first_row_with_no_figures_is_no_header(imported, first):
    assert len(imported(f"名称,类型,片区,经度,纬度\n{first}\n乙,vor,B,114,30", STATIONS).frame()) == 2


def test_a_label_and_its_value_above_the_header(imported):
    result = imported("线路名称,甲线,\n塔号,全高,坐标\nN1,45,经度114.26，纬度30.51")
    assert (result.frame()["name"][0], places(result)) == ("N1", near((114.26, 30.51)))

"""`linesite:importtable` and `linesite:templates`, through QGIS."""

import csv

import numpy as np
import openpyxl
import pytest
from qgis.core import QgsVectorLayer
from support import AlgorithmError, run

from linesite.engine import read_station_list, read_tower_schedule
from linesite.engine.messages import set_language
from linesite.engine.radio.inputs.kinds import KINDS
from linesite.examples import tables as example

STATIONS, TOWERS, ROUTE = range(3)


@pytest.fixture
def imported(tmp_path):
    def import_text(text, kind, **parameters):
        (tmp_path / "表.csv").write_text(text, "gb18030")
        return run("importtable", INPUT=tmp_path / "表.csv", KIND=kind, **parameters)

    return import_text


def test_the_published_navaids_import_whole(outside_data):
    source = outside_data / "navaids-cn-in.csv"
    published = list(csv.DictReader(source.read_text("utf-8").splitlines()))
    stations = run("importtable", INPUT=source, KIND=STATIONS).frame()
    assert len(stations) == len(published) == 452
    for name, values in (("name", stations["name"]), ("ident", stations["ident"])):
        assert values.tolist() == [row[name] for row in published]
    for name, values in {
        "longitude_deg": stations.geometry.x,
        "latitude_deg": stations.geometry.y,
        "frequency_khz": stations["freq_mhz"] * 1000,
        "elevation_ft": stations["ground_m"] / 0.3048,
    }.items():
        assert values.tolist() == pytest.approx([float(row[name] or "nan") for row in published], nan_ok=True)


def test_the_example_sheets(tmp_path):
    stations, towers, route = (
        run(s.algorithm, **s.parameters).frame() for s in example.prepare(tmp_path)[:3]
    )
    assert stations["type"].tolist() == ["sw_receiver", "sw_df", "tv_relay", "vor-dme"]
    assert (stations["grade"][0], stations["band"][2], stations["联系单位"][3]) == (2, "vhf3", "单位四")
    assert towers["name"].tolist() == [f"{number:03d}" for number in range(1, 32)]
    assert set(towers["line"]) == {example.LINE}
    assert (towers["height_m"] - towers["crossarm_height_m"]).tolist() == [9.5] * 31
    assert towers[["lon", "lat"]].to_numpy()[::10] == pytest.approx(np.array(example.ANGLE_POINTS), abs=1e-7)
    assert route[["name", "voltage_kv"]].to_numpy().tolist() == [[example.LINE, 800]]
    assert list(route.geometry[0].coords) == example.ANGLE_POINTS
    for name, renderer in (
        ("stations", "RuleRenderer"),
        ("towers", "RuleRenderer"),
        ("route", "singleSymbol"),
    ):
        layer = QgsVectorLayer(str(tmp_path / f"imported-{name}.gpkg"))
        assert (layer.renderer().type(), layer.labelsEnabled()) == (renderer, True)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_chinese_values(imported, language):
    set_language(language)
    rows = "".join(f"台,短波收信台,{grade},114,30\n" for grade in ("一级", "Ⅰ级", "1级", "—", "/"))
    grades = imported("台站名称,台站类型,等级,经度,纬度\n" + rows, STATIONS).frame()["grade"]
    assert grades.fillna(0).tolist() == [1, 1, 1, 0, 0]


def test_units_and_the_users_own_columns(imported, tmp_path):
    text = "塔号,Height (ft),电压等级,经度,纬度,fid,档距,编码\n"
    text += "007,100,±800千伏,114,30,a,450,012\nN12+1,45m,,114,30.004,a,500.5,013\n"
    towers = imported(text, TOWERS, OUTPUT=tmp_path / "towers.gpkg").frame()
    assert towers[["name", "height_m", "fid_", "档距", "编码", "source_row"]].to_numpy().tolist() == [
        ["007", 30.48, "a", 450, "012", 2],
        ["N12+1", 45, "a", 500.5, "013", 3],
    ]
    assert towers["voltage_kv"][0] == 800


@pytest.mark.parametrize("kind", [STATIONS, TOWERS, ROUTE])
def test_a_header_alone_is_refused(imported, kind):
    with pytest.raises(AlgorithmError, match="nothing to import"):
        imported("名称,类型,经度,纬度\n", kind)


def test_cross_arm_heights_need_a_head_height(imported):
    text = "塔号,呼高(m),经度,纬度\nN1,36,114,30\n"
    with pytest.raises(AlgorithmError, match=r"呼高.*HEAD_HEIGHT"):
        imported(text, TOWERS)
    assert imported(text, TOWERS, HEAD_HEIGHT=9).frame()["height_m"].tolist() == [45]


@pytest.mark.parametrize(
    ("text", "complaint", "remedy", "position"),
    [
        (
            "全高,经度,纬度\n45,30.5,114",
            "look swapped.*COLUMNS",
            {"COLUMNS": "lon=纬度; lat=经度"},
            (114, 30.5),
        ),
        (
            "全高,塔高,经度,纬度\n45,40,114,30.5",
            "could each be.*COLUMNS",
            {"COLUMNS": "height_m=全高"},
            (114, 30.5),
        ),
        ("全高,X,Y\n45,3375000,500000", "no zone number.*CRS", {"CRS": "EPSG:4547"}, (500000, 3375000)),
        (
            "说明\nH,甲,乙\n45,114,30.5",
            "no columns of longitude",
            {"COLUMNS": "lon=甲;lat=乙;height_m=H"},
            (114, 30.5),
        ),
        (
            "全高,经度(度分秒),纬度(度分秒)\n45,114.15,30.30",
            "PACKED_DMS",
            {"PACKED_DMS": True},
            (114.25, 30.5),
        ),
        (
            "全高,经度(高德),纬度(高德)\n45,116.41024450,39.91640428",
            "WEB_MAP",
            {"WEB_MAP": 1},
            (116.404, 39.915),
        ),
    ],
)
def test_the_parameter_that_a_refusal_names_settles_it(imported, text, complaint, remedy, position):
    with pytest.raises(AlgorithmError, match=complaint):
        imported(text, TOWERS)
    towers = imported(text, TOWERS, **remedy).frame()
    assert (towers["height_m"][0], *towers.geometry[0].coords[0]) == pytest.approx((45, *position), abs=1e-6)


def test_duplicates_and_strays_are_warned_of_and_kept(imported):
    header, rows = "塔号,全高,经度,纬度\n", "".join(f"N{n},45,{114 + n * 0.004},30\n" for n in range(30))
    clean = imported(header + rows, TOWERS).log
    assert not any(words in clean for words in ("twice", "far from", "more than once"))
    result = imported(header + rows + "N5,45,114.02,30\nN31,45,114.124,31\n", TOWERS)
    assert len(result.frame()) == 32
    assert all(
        words in result.log for words in ("N5 = N5", "more than once on a line: N5", "33 (N31, 111 km)")
    )
    stations = "名称,类型,经度,纬度\n甲,vor,114,30\n乙,vor,114.1,30\n丙,vor,114.4,30\n丁,vor,104.2,30\n"
    assert "coordinates: 5 (丁, 9" in imported(stations, STATIONS).log


def test_unreadable_cells_are_kept_as_text(imported):
    result = imported("名称,类型,天线半径,经度,纬度\n甲,气象台,约100,114,30\n乙,vor,,待定,30\n", STATIONS)
    stations = result.frame()
    assert stations["type"].tolist() == ["气象台", "vor"]
    assert stations["unread"].tolist() == ["antenna_radius_m=“约100”", "position=“待定 30”"]
    assert "row 2, column “天线半径”: “约100” cannot be read" in result.log


@pytest.mark.parametrize(
    ("header", "labels", "names"),
    [
        ("线路名称", "甲,,,乙,", ["甲", "乙"]),
        ("name", "甲,甲,甲,乙,乙", ["甲", "乙"]),
        ("name", "J1,J2,J3,J4,J5", ["表"]),
    ],
)
def test_angle_points_are_grouped_into_lines(imported, header, labels, names):
    rows = "".join(f"{label},{114 + n / 100},30\n" for n, label in enumerate(labels.split(",")))
    route = imported(f"{header},经度,纬度\n{rows}", ROUTE).frame()
    assert route["name"].tolist() == names
    assert sum(len(line.coords) for line in route.geometry) == 5


def test_a_route_is_never_drawn_past_a_missing_angle_point(imported):
    result = imported("经度,纬度\n114,30\n114.1,30\n114.2,?\n114.3,30\n114.4,30\n", ROUTE)
    broken, missing = result.frame().geometry
    assert (len(broken.geoms), missing) == (2, None)
    assert "broken at rows 4" in result.log
    with pytest.raises(AlgorithmError, match="two or more angle points"):
        imported("经度,纬度\n114,30\n", ROUTE)


def test_templates_import_once_filled_in_from_their_lists(tmp_path):
    folder = tmp_path / "blank"
    run("templates", OUTPUT=folder)
    run("templates", OUTPUT=folder)
    book = openpyxl.load_workbook(folder / "stations-template.xlsx")
    sheet = book.active
    assert sheet["B4"].value == "台站类型\nStation type"
    lists = {str(rule.sqref)[0]: rule.formula1 for rule in sheet.data_validations.dataValidation}
    types, grades = ([row[0].value for row in book["_lists"][lists[c].split("!")[1]]] for c in "BE")
    for row, type_ in enumerate(types, start=5):
        for column, value in enumerate(["台", type_, 114, 30, grades[row % len(grades)]], start=1):
            sheet.cell(row, column, value)
    book.save(folder / "stations-template.xlsx")
    stations = run("importtable", INPUT=folder / "stations-template.xlsx", KIND=STATIONS).frame()
    assert stations["type"].tolist() == [*KINDS, "vor-dme", "ndb-dme"]
    assert set(stations["grade"]) == {1, 2, 3}
    assert all(name.isascii() for name in stations.columns)
    with pytest.raises(AlgorithmError, match="has been filled in"):
        run("templates", OUTPUT=folder)


@pytest.mark.parametrize(
    ("name", "kind", "cells", "expected"),
    [
        ("towers", TOWERS, ["007", "甲线", 45], {"name": "007", "line": "甲线", "height_m": 45}),
        ("route", ROUTE, ["甲线", "J1", "±800kV"], {"name": "甲线", "voltage_kv": 800}),
    ],
)
def test_the_other_templates(name, kind, cells, expected):
    result = run("templates")
    path = f"{result['OUTPUT']}/{name}-template.xlsx"
    book = openpyxl.load_workbook(path)
    for lon in (114, 114.01):
        book.active.append([*cells[:2], lon, 30, cells[2]])
    book.save(path)
    layer = run("importtable", INPUT=path, KIND=kind).frame()
    assert layer.iloc[0][list(expected)].to_dict() == expected


def test_a_script_reads_the_same_sheets_without_qgis(tmp_path):
    (tmp_path / "s.csv").write_text(
        "台站一览表\n台站名称,台站类型,经度,纬度\n甲,短波测向台,114°30′,30.5\n", "gbk"
    )
    (tmp_path / "t.csv").write_text("塔号,呼高(m),经度,纬度\n007,39,114.1,30.5\n", "gbk")
    (station,) = read_station_list(tmp_path / "s.csv").itertuples()
    (tower,) = read_tower_schedule(tmp_path / "t.csv", head_height_m=6).itertuples()
    assert (station.name, station.type, station.geometry.x) == ("甲", "sw_df", 114.5)
    assert (tower.name, tower.height_m) == ("007", 45)

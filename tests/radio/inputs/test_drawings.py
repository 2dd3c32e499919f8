"""Spreadsheets, drawings and GBK shapefiles, given straight to `linesite:radiocheck`."""

import math
import zipfile

import geopandas as gpd
import openpyxl
import pytest
from pyproj import Geod, Transformer
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from shapely.geometry import LineString
from support import AlgorithmError, run

GEOD = Geod(ellps="GRS80")
# North along a meridian, in three sections. The second is drawn backwards, and the third repeats a vertex.
SECTIONS = [[(114, 30), (114, 30.1)], [(114, 30.2), (114, 30.1)], [(114, 30.2), (114, 30.2), (114, 30.3)]]
STATION = GEOD.fwd(114, 30.25, 90, 1500)[:2]
CHAINAGE_M = GEOD.inv(114, 30, 114, 30.25)[2]
TO_GRID = Transformer.from_crs(4490, 4547, always_xy=True).transform


def write(path, text, encoding="gbk"):
    path.write_text(text, encoding)
    return path


@pytest.fixture
def stations(tmp_path):
    return write(
        tmp_path / "台站.csv", "台站调查表\n\n台站名称,台站类型,经度,纬度\n甲台,VOR,{},{}\n".format(*STATION)
    )


@pytest.fixture
def route(tmp_path):
    line = LineString([(114, 30), (114, 30.3)])
    gpd.GeoDataFrame({"name": ["甲线"], "voltage_kv": [800]}, geometry=[line], crs=4490).to_file(
        tmp_path / "r.gpkg"
    )
    return tmp_path / "r.gpkg"


def assert_found(result, line="甲线"):
    (row,) = result.frame().itertuples()
    assert (row.station, row.line) == ("甲台", line)
    assert (row.distance_m, row.chainage_m) == pytest.approx((1500, CHAINAGE_M), abs=0.05)


def test_a_gbk_csv_with_a_title(route, stations):
    assert_found(run("radiocheck", ROUTE=route, STATIONS=stations))


def test_a_sheet_of_a_workbook_by_name_or_as_a_loaded_layer(route, tmp_path):
    book = openpyxl.Workbook()
    for title in ("乙台", "甲台"):
        sheet = book.create_sheet(title)
        for row in (["调查表"], ["名称", "类型", "X", "Y"], [title, "vor", *TO_GRID(*STATION)[::-1]]):
            sheet.append(row)
    book.save(tmp_path / "s.xlsx")
    source = f"{tmp_path / 's.xlsx'}|layername=甲台"
    both = run("radiocheck", ROUTE=route, STATIONS=tmp_path / "s.xlsx", STATIONS_CRS="EPSG:4547")
    assert sorted(both.frame()["station"]) == ["乙台", "甲台"]
    with pytest.raises(AlgorithmError, match=r"Set .*\[STATIONS_CRS\]"):
        run("radiocheck", ROUTE=route, STATIONS=source)
    for given in (source, QgsVectorLayer(source)):
        assert_found(run("radiocheck", ROUTE=route, STATIONS=given, STATIONS_CRS="EPSG:4547"))


def test_a_csv_with_wkt_is_left_to_qgis(route, tmp_path):
    stations = write(tmp_path / "s.csv", "WKT,name,type\nPOINT ({} {}),甲台,vor\n".format(*STATION), "utf-8")
    assert_found(run("radiocheck", ROUTE=route, STATIONS=stations, STATIONS_CRS="EPSG:4490"))


def test_a_tower_schedule_gives_the_worked_error_directly_and_imported(route, tmp_path):
    """45 m towers every 450 m, one of them abeam at 2,000 m: 2.247° from 43 towers, by Appendix B."""
    rows = "".join("N{},45m,{},{}\n".format(n, *GEOD.fwd(114, 30.15, 0, 450 * n)[:2]) for n in range(-36, 37))
    towers = write(tmp_path / "t.csv", f"杆塔明细表\n塔号,全高,经度,纬度\n{rows}合计,73基,,\n")
    finder = write(
        tmp_path / "s.csv",
        "名称,类型,经度,纬度\n甲,短波测向台,{},{}".format(*GEOD.fwd(114, 30.15, 90, 2000)[:2]),
    )
    layer = run("importtable", INPUT=towers, KIND=1, OUTPUT=tmp_path / "t.gpkg")["OUTPUT"]
    for given in (towers, layer):
        (row,) = run("radiocheck", ROUTE=route, STATIONS=finder, TOWERS=given).frame().itertuples()
        assert (round(row.df_error_deg, 3), row.df_towers, row.verdict) == (2.247, 43, "fail")


@pytest.mark.parametrize("via", [None, "s.gpkg", "s.shp"])
def test_a_bad_row_is_unchecked_even_after_an_import(route, tmp_path, via):
    rows = [("A", "", *STATION), ("B", "1400", *STATION), ("C", "1400?", *STATION), ("D", "", "?", 30)]
    stations = write(
        tmp_path / "s.csv",
        "类型,名称,天线半径,经度,纬度\n" + "".join("vor,{},{},{},{}\n".format(*r) for r in rows),
    )
    if via:
        stations = run("importtable", INPUT=stations, KIND=0, OUTPUT=tmp_path / via)["OUTPUT"]
    findings = run("radiocheck", ROUTE=route, STATIONS=stations).frame()
    verdicts = dict(zip(findings["station"], findings["verdict"]))
    assert verdicts == {"A": "pass", "B": "fail", "C": "unchecked", "D": "unchecked"}


def test_a_table_as_the_route_points_to_the_importer(stations):
    with pytest.raises(AlgorithmError, match="importtable, KIND 2"):
        run("radiocheck", ROUTE=stations, STATIONS=stations, VOLTAGE=800)


def kml(encoding="UTF-8"):
    def placemark(section):
        coordinates = " ".join(f"{lon},{lat},120" for lon, lat in section)
        data = '<ExtendedData><Data name="电压等级"><value>±800kV</value></Data></ExtendedData>'
        line = f"<LineString><coordinates>{coordinates}</coordinates></LineString>"
        return f"<Placemark><name>甲线</name>{data}{line}</Placemark>"

    marker = "<Placemark><name>J1</name><Point><coordinates>114,30,0</coordinates></Point></Placemark>"
    return (
        f'<?xml version="1.0" encoding="{encoding}"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
        f"<Folder><name>转角</name>{marker}</Folder><Folder><name>一标</name>{placemark(SECTIONS[0])}{marker}</Folder>"
        f"<Folder><name>二标</name>{placemark(SECTIONS[2])}{placemark(SECTIONS[1])}</Folder></Document></kml>"
    ).encode(encoding)


@pytest.mark.parametrize("encoding", ["UTF-8", "GB2312"])
def test_kml_and_kmz_with_several_folders_and_kinds(stations, tmp_path, encoding):
    (tmp_path / "r.kml").write_bytes(kml(encoding))
    with zipfile.ZipFile(tmp_path / "r.kmz", "w") as archive:
        archive.writestr("doc.kml", kml(encoding))
    imported = run("importtable", INPUT=tmp_path / "r.kmz", KIND=2, OUTPUT=tmp_path / "r.gpkg")["OUTPUT"]
    for given in (tmp_path / "r.kml", tmp_path / "r.kmz", imported):
        assert_found(run("radiocheck", ROUTE=given, STATIONS=stations))
    assert len(run("importtable", INPUT=tmp_path / "r.kml", KIND=2, SHEET="二标").frame()) == 2
    with pytest.raises(AlgorithmError, match="It has: 转角, 一标, 二标"):
        run("radiocheck", ROUTE=f"{tmp_path / 'r.kml'}|layername=三标", STATIONS=stations)


def test_an_antenna_field_drawn_in_kml(route, tmp_path):
    corners = [STATION, *(GEOD.fwd(*STATION, azimuth, 300)[:2] for azimuth in (60, 120)), STATION]
    ring = " ".join(f"{lon},{lat}" for lon, lat in corners)
    field = write(
        tmp_path / "s.kml",
        "<kml><Placemark><name>甲台</name>"
        '<ExtendedData><Data name="type"><value>vor</value></Data></ExtendedData>'
        f"<Polygon><outerBoundaryIs><LinearRing><coordinates>{ring}</coordinates></LinearRing></outerBoundaryIs>"
        "</Polygon></Placemark></kml>",
    )
    imported = run("importtable", INPUT=field, KIND=0, OUTPUT=tmp_path / "s.gpkg")["OUTPUT"]
    for given in (field, imported):
        assert_found(run("radiocheck", ROUTE=route, STATIONS=given))


def test_a_route_traced_on_a_web_map(tmp_path):
    """The first vertex is a test vector of the coordtransform libraries."""
    line = "<LineString><coordinates>116.41024450,39.91640428 116.5,40</coordinates></LineString>"
    traced = write(tmp_path / "r.kml", f"<kml><Placemark>{line}</Placemark></kml>")
    route = run("importtable", INPUT=traced, KIND=2, WEB_MAP=1).frame()
    assert route.geometry[0].coords[0] == pytest.approx((116.404, 39.915), abs=1e-7)


@pytest.mark.parametrize("name", ["r.kml", "r.kmz", "r.dxf"])
def test_damaged_drawings(stations, tmp_path, name):
    (tmp_path / name).write_bytes(kml()[:300])
    with pytest.raises(AlgorithmError, match="cannot be read as"):
        run("radiocheck", ROUTE=tmp_path / name, STATIONS=stations)


def dxf(*entities):
    header = [(0, "SECTION"), (2, "HEADER"), (9, "$DWGCODEPAGE"), (3, "ANSI_936"), (0, "ENDSEC")]
    sections = [header, [(0, "SECTION"), (2, "ENTITIES")], *entities, [(0, "ENDSEC"), (0, "EOF")]]
    return "".join(f"{code}\n{value}\n" for section in sections for code, value in section)


def polyline(points, layer, bulge=0):
    vertices = [pair for x, y in points for pair in ((10, x), (20, y), (42, bulge))]
    return [(0, "LWPOLYLINE"), (100, "AcDbPolyline"), (8, layer), (90, len(points)), (38, 120), *vertices]


@pytest.mark.parametrize("encoding", ["gbk", "utf-8"])
def test_dxf_takes_its_crs_from_the_parameter(stations, tmp_path, encoding):
    label = [(0, "TEXT"), (8, "注记"), (10, 500_000), (20, 3_320_000), (40, 5), (1, "J1")]
    lines = [polyline([TO_GRID(*point) for point in section], "甲线") for section in SECTIONS]
    route = write(tmp_path / "r.dxf", dxf(label, *lines), encoding)
    with pytest.raises(AlgorithmError, match=r"Set .*\[ROUTE_CRS\]"):
        run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=800)
    assert_found(run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=800, ROUTE_CRS="EPSG:4547"))


@pytest.mark.parametrize("form", ["dxf", "layer"])
def test_an_arc_is_followed(stations, tmp_path, form):
    """A half circle of 3 km radius around the station. The grid's scale there is 1 to within 1e-6."""
    x, y = TO_GRID(*STATION)
    if form == "dxf":
        route = write(tmp_path / "r.dxf", dxf(polyline([(x - 3000, y), (x + 3000, y)], "0", bulge=1)))
    else:
        route, arc = QgsVectorLayer("CircularStringZ?crs=EPSG:4547", "arc", "memory"), QgsFeature()
        arc.setGeometry(
            QgsGeometry.fromWkt(f"CircularStringZ({x - 3000} {y} 5,{x} {y - 3000} 5,{x + 3000} {y} 5)")
        )
        route.dataProvider().addFeature(arc)
    options = {"VOLTAGE": 800, "ROUTE_CRS": "EPSG:4547"}
    (row,) = run("radiocheck", ROUTE=route, STATIONS=stations, **options).frame().itertuples()
    assert row.distance_m == pytest.approx(3000, abs=0.05)
    assert row.chainage_m < 3000 * math.pi + 0.05


def test_a_gbk_shapefile_with_no_code_page(stations, tmp_path):
    lines = [LineString([(*point, 120) for point in section]) for section in SECTIONS]
    columns = {"COLUMN_1": ["AAAA"] * 3, "COLUMN_2": ["BBBBBBBBB"] * 3}
    gpd.GeoDataFrame(columns, geometry=lines, crs=4490).to_file(tmp_path / "r.shp")
    table = (tmp_path / "r.dbf").read_bytes()
    for stand_in, text in {
        "COLUMN_1": "线路名称",
        "COLUMN_2": "电压等级",
        "AAAA": "甲线",
        "B" * 9: "±800千伏",
    }.items():
        table = table.replace(stand_in.encode(), text.encode("gbk"))
    (tmp_path / "r.dbf").write_bytes(table)
    (tmp_path / "r.cpg").unlink()
    assert_found(run("radiocheck", ROUTE=tmp_path / "r.shp", STATIONS=stations))

    project, context, layer = QgsProject(), QgsProcessingContext(), QgsVectorLayer(str(tmp_path / "r.shp"))
    project.addMapLayer(layer)
    context.setProject(project)
    layer.selectByIds([2])
    encoding = layer.dataProvider().encoding()
    selection = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    (row,) = run("radiocheck", context=context, ROUTE=selection, STATIONS=stations).frame().itertuples()
    assert (row.line, row.chainage_m) == ("甲线", pytest.approx(GEOD.inv(114, 30.2, 114, 30.25)[2], abs=0.05))
    assert layer.dataProvider().encoding() == encoding


@pytest.mark.parametrize("crs", ["EPSG:4526", "EPSG:4547", "EPSG:4527"])
@pytest.mark.parametrize("zones", [(4526, 4526, 4526), (4526, 4527, 4498)])
def test_a_dxf_with_zone_numbers_in_its_eastings(stations, tmp_path, crs, zones):
    grids = [Transformer.from_crs(4490, zone, always_xy=True).transform for zone in zones]
    lines = [polyline([grid(*point) for point in section], "甲线") for grid, section in zip(grids, SECTIONS)]
    route = write(tmp_path / "r.dxf", dxf(*lines))
    assert_found(run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=800, ROUTE_CRS=crs))


def test_a_dxf_without_the_zone_number_that_its_crs_has(stations, tmp_path):
    route = write(tmp_path / "r.dxf", dxf(polyline([TO_GRID(114, 30), TO_GRID(114, 30.3)], "甲线")))
    assert_found(run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=800, ROUTE_CRS="EPSG:4526"))


@pytest.mark.parametrize("points", [[(3_320_000, 500_000), (3_350_000, 500_000)], [(500, 3320), (500, 3350)]])
def test_a_dxf_with_its_axes_swapped_or_in_kilometres(stations, tmp_path, points):
    route = write(tmp_path / "r.dxf", dxf(polyline(points, "甲线")))
    with pytest.raises(AlgorithmError, match=r"far outside.*ROUTE_CRS"):
        run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=800, ROUTE_CRS="EPSG:4547")


def mark(name, kind, coordinates):
    return (
        f"<Placemark><name>{name}</name><{kind}><coordinates>{coordinates}</coordinates></{kind}></Placemark>"
    )


def test_no_part_of_a_kml_is_lost_without_a_word(tmp_path):
    inner = f"<Folder><name>二标</name>{mark('乙', 'LineString', '114,30.1 114,30.2')}</Folder>"
    marks = mark("甲", "LineString", "114,30 114,30.1") + inner + mark("丙", "LineString", "114,30.2 114,?")
    link = "<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>"
    text = f'<kml xsi:schemaLocation="a b"><Folder><name>方案</name>{marks}</Folder>{link}</kml>'
    result = run("importtable", INPUT=write(tmp_path / "r.kml", text), KIND=2, SHEET="方案")
    route = result.frame()
    assert dict(zip(route["name"], route.geometry.isna())) == {"甲": False, "乙": False, "丙": True}
    assert "other.kml" in result.log


def test_a_kml_of_angle_points(stations, tmp_path):
    marks = "".join(mark(f"J{n}", "Point", f"114,{lat}") for n, lat in enumerate((30, 30.1, 30.3)))
    points = write(tmp_path / "r.kml", f"<kml><Folder><name>甲线</name>{marks}</Folder></kml>")
    route = run("importtable", INPUT=points, KIND=2, OUTPUT=tmp_path / "r.gpkg")["OUTPUT"]
    assert_found(run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=800))

"""Routes from Ovital and GPX files, and from angle points whose order or spacing is amiss."""

import json
import random
import zipfile

import openpyxl
import pytest
from pyproj import Geod
from qgis.core import QgsVectorLayer
from support import AlgorithmError, run

GEOD = Geod(ellps="GRS80")
# A test vector of the coordtransform libraries: a true position, and where each web map shows it.
TRUE, GCJ02, BD09 = (116.404, 39.915), (116.41024450, 39.91640428), (116.41662724, 39.92269955)


def write(path, text):
    path.write_text(text, "utf-8")
    return path


def beacon(folder, position):
    return write(folder / "beacon.csv", "name,type,lon,lat\n东台,ndb,{},{}\n".format(*position))


def check(route, position, folder):
    return run("radiocheck", ROUTE=route, STATIONS=beacon(folder, position), VOLTAGE=500)


def placemark(points, coordinate_type=None):
    stated = f"<OvCoordType>{coordinate_type}</OvCoordType>" if coordinate_type else ""
    coordinates = " ".join(f"{lon},{lat},0" for lon, lat in points)
    line = f"<LineString><coordinates>{coordinates}</coordinates></LineString>"
    return f"<Placemark><name>丙线</name>{stated}{line}</Placemark>"


def kml(*folders):
    body = "".join(f"<Folder><name>段{n}</name>{marks}</Folder>" for n, marks in enumerate(folders))
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def northwards(start):
    return [start, (start[0], start[1] + 0.05)]


@pytest.mark.parametrize(("stated", "start"), [("GCJ02", GCJ02), ("bd-09", BD09), ("CGCS2000", TRUE)])
def test_ovitals_coordinate_type_is_honoured(tmp_path, stated, start):
    route = write(tmp_path / "r.ovkml", kml(placemark(northwards(start), stated)))
    south = GEOD.fwd(*TRUE, 180, 300)[:2]
    for given in (route, QgsVectorLayer(str(write(tmp_path / "r.kml", route.read_text("utf-8"))))):
        (row,) = check(given, south, tmp_path).frame().itertuples()
        assert (row.verdict, row.distance_m) == ("fail", pytest.approx(300, abs=0.05))


def test_a_stated_offset_is_not_undone_twice(tmp_path):
    route = write(
        tmp_path / "r.kml", kml(placemark(northwards(GCJ02), "GCJ02"), placemark(northwards(GCJ02)))
    )
    lines = run("importtable", INPUT=route, KIND=2, WEB_MAP=1).frame().geometry
    assert [line.coords[0] for line in lines] == [pytest.approx(TRUE, abs=1e-7)] * 2
    with pytest.raises(AlgorithmError, match="Give the file itself"):
        check(QgsVectorLayer(str(route)), TRUE, tmp_path)


def test_an_unknown_coordinate_type_is_refused(tmp_path):
    with pytest.raises(AlgorithmError, match="coordinate type “SOGOU”"):
        check(write(tmp_path / "r.ovkml", kml(placemark(northwards(TRUE), "SOGOU"))), TRUE, tmp_path)


def test_every_folder_of_an_ovital_archive_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "r.ovkmz", "w") as archive:
        archive.writestr(
            "路径.ovkml", kml(placemark([(108, 30), (108, 30.1)]), placemark([(108, 30.1), (108, 30.2)]))
        )
    result = check(tmp_path / "r.ovkmz", GEOD.fwd(108, 30.18, 90, 120)[:2], tmp_path)
    assert result["LENGTH"] == pytest.approx(GEOD.inv(108, 30, 108, 30.2)[2], abs=0.05)
    assert result.frame()["distance_m"].tolist() == pytest.approx([120], abs=0.05)


@pytest.mark.parametrize(
    "body",
    [
        "<trk><name>丙线</name><trkseg>{a}{b}</trkseg><trkseg>{b}{c}</trkseg></trk>",
        '<wpt lon="100" lat="20"/><rte><name>丙线</name>{a}{b}{c}</rte>',
    ],
)
def test_gpx_tracks_and_routes(tmp_path, body):
    tag = "trkpt" if "trk" in body else "rtept"
    points = {key: f'<{tag} lon="108" lat="{lat}"/>' for key, lat in zip("abc", (30, 30.1, 30.2))}
    route = write(
        tmp_path / "r.gpx", f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{body.format(**points)}</gpx>'
    )
    (row,) = check(route, GEOD.fwd(108, 30.18, 90, 120)[:2], tmp_path).frame().itertuples()
    assert (row.line, row.verdict, row.distance_m) == ("丙线", "fail", pytest.approx(120, abs=0.05))
    with pytest.raises(AlgorithmError, match="cannot be read as GPX"):
        check(write(route, route.read_text("utf-8")[:90]), TRUE, tmp_path)


def test_a_topojson_is_in_wgs_84_unless_its_coordinates_cannot_be(tmp_path):
    def topology(*arc):
        lines = {"type": "GeometryCollection", "geometries": [{"type": "LineString", "arcs": [0]}]}
        return json.dumps({"type": "Topology", "objects": {"lines": lines}, "arcs": [arc]})

    route = write(tmp_path / "r.topojson", topology((108, 30), (108, 30.2)))
    result = check(route, GEOD.fwd(108, 30.18, 90, 120)[:2], tmp_path)
    assert result.frame()["distance_m"].tolist() == pytest.approx([120], abs=0.05)
    assert "WGS 84" in result.log
    with pytest.raises(AlgorithmError, match="has no CRS"):
        check(write(tmp_path / "m.topojson", topology((5e5, 33e5), (5e5, 34e5))), TRUE, tmp_path)


def test_an_antenna_field_drawn_as_a_closed_line(tmp_path):
    corner = GEOD.fwd(108, 30.1, 90, 200)[:2]
    ring = [corner, *(GEOD.fwd(*corner, azimuth, 900)[:2] for azimuth in (60, 120)), corner]
    data = '<ExtendedData><Data name="type"><value>ndb</value></Data></ExtendedData>'
    stations = write(tmp_path / "s.kml", kml(placemark(ring).replace("</name>", f"</name>{data}")))
    route = write(tmp_path / "r.kml", kml(placemark([(108, 30), (108, 30.2)])))
    (row,) = run("radiocheck", ROUTE=route, STATIONS=stations, VOLTAGE=500).frame().itertuples()
    assert (row.verdict, row.distance_m) == ("fail", pytest.approx(200, abs=0.05))


ZIGZAG = [(108 + 0.02 * n, 30 + 0.01 * (n % 2)) for n in range(13)]
FAR = GEOD.fwd(*ZIGZAG[0], 270, 900)[:2]


def imported(folder, names, points, suffix="gpkg", serials=False, **parameters):
    rows = [f"{name},{lon},{lat}" for name, (lon, lat) in zip(names, points)]
    lines = ["塔号,经度,纬度", *rows]
    if serials:
        lines = [f"{n or '序号'},{line}" for n, line in enumerate(lines)]
    points = write(folder / "points.csv", "\n".join(lines))
    return run("importtable", INPUT=points, KIND=2, OUTPUT=folder / f"route.{suffix}", **parameters)


def verdicts(route, position, folder):
    return set(check(route["OUTPUT"], position, folder).frame()["verdict"])


@pytest.mark.parametrize("serials", [False, True])
@pytest.mark.parametrize("pattern", ["{}号", "#{}", "Z{}", "±500kV丙线{}"])
def test_points_sorted_as_text_are_drawn_by_number_and_cannot_pass(tmp_path, pattern, serials):
    rows = sorted((pattern.format(n), point) for n, point in enumerate(ZIGZAG, 1))
    route = imported(tmp_path, *zip(*rows), serials=serials)
    assert list(route.frame().geometry[0].coords) == pytest.approx(ZIGZAG)
    assert verdicts(route, FAR, tmp_path) == {"unchecked"}


@pytest.mark.parametrize("suffix", ["shp", "geojson"])
def test_the_doubt_outlasts_the_format_and_the_style(tmp_path, suffix):
    rows = sorted((f"Z{n}", point) for n, point in enumerate(ZIGZAG, 1))
    route = imported(tmp_path, *zip(*rows), suffix=suffix)
    (tmp_path / "route.qml").unlink()
    assert verdicts(route, FAR, tmp_path) == {"unchecked"}


@pytest.mark.parametrize(
    "names",
    [
        [f"J{n}" for n in range(13, 0, -1)],
        ["构架", "J1", "J2", "J2+1", "J3", "J3A", "J4", "Z1", "Z2", "J5", "JB1", "JB2", "终点"],
    ],
)
def test_orderly_numbering_passes(tmp_path, names):
    assert verdicts(imported(tmp_path, names, ZIGZAG), FAR, tmp_path) == {"pass"}


def test_serial_numbers_vouch_for_a_point_that_was_added_later(tmp_path):
    names = [f"J{n}" for n in (1, 2, 3, 13, *range(4, 13))]
    assert verdicts(imported(tmp_path, names, ZIGZAG), FAR, tmp_path) == {"unchecked"}
    assert verdicts(imported(tmp_path, names, ZIGZAG, serials=True), FAR, tmp_path) == {"pass"}


def test_shuffled_points_never_pass_even_without_numbers(tmp_path):
    for seed in range(4):
        points = random.Random(seed).sample(ZIGZAG, len(ZIGZAG))
        assert "pass" not in verdicts(imported(tmp_path, [""] * 13, points), FAR, tmp_path)


@pytest.mark.parametrize("second", ["丙Ⅱ线{}", "丙Ⅰ线{}"])
@pytest.mark.parametrize("count", [5, 25])
def test_two_circuits_in_one_list_are_not_joined(tmp_path, second, count):
    names = [pattern.format(n) for pattern in ("丙Ⅰ线{}", second) for n in range(1, count + 1)]
    points = [(108 + 0.005 * n, lat) for lat in (30, 30.004) for n in range(count)]
    route = imported(tmp_path, names, points)
    assert [list(line.coords) for line in route.frame().geometry[0].geoms] == [points[:count], points[count:]]
    assert "broken before" in route.log
    assert verdicts(route, FAR, tmp_path) == {"pass"}


def test_a_very_long_leg_is_joined_only_on_request(tmp_path):
    points = [(108 + 0.005 * n, 30) for n in (*range(8), *range(60, 68))]
    names, beside = [f"N{n}" for n in range(16)], GEOD.fwd(108.15, 30, 0, 100)[:2]
    route = imported(tmp_path, names, points)
    assert "between N7 and N8, which are 25.6 km apart" in route.log
    assert verdicts(route, beside, tmp_path) == {"unchecked"}
    assert verdicts(imported(tmp_path, names, points, LONGEST_LEG=30_000), beside, tmp_path) == {"fail"}


def test_a_list_that_runs_on_over_sheets_keeps_the_leg_between_them(tmp_path):
    book = openpyxl.Workbook()
    for title, numbers in (("二标", range(6, 13)), ("一标", range(6))):
        sheet = book.create_sheet(title)
        for row in (["点号", "经度", "纬度"], *([f"J{n}", *ZIGZAG[n]] for n in numbers)):
            sheet.append(row)
    book.save(tmp_path / "r.xlsx")
    route = run("importtable", INPUT=tmp_path / "r.xlsx", KIND=2, OUTPUT=tmp_path / "r.gpkg")
    assert [list(line.coords) for line in route.frame().geometry] == [
        pytest.approx(ZIGZAG[6:]),
        pytest.approx(ZIGZAG[:7]),
    ]


@pytest.mark.parametrize(
    ("title", "verdict"), [("天线半径：700m", "fail"), ("各台天线场地约 700 m", "unchecked")]
)
def test_a_figure_in_the_title_of_a_station_list_outlasts_the_import(tmp_path, title, verdict):
    listed = write(tmp_path / "s.csv", "{}\n名称,类型,经度,纬度\n东台,ndb,{},{}\n".format(title, *FAR))
    stations = run("importtable", INPUT=listed, KIND=0, OUTPUT=tmp_path / "s.gpkg")["OUTPUT"]
    route = write(tmp_path / "r.kml", kml(placemark(ZIGZAG)))
    for given in (listed, stations):
        assert run("radiocheck", ROUTE=route, STATIONS=given, VOLTAGE=500).frame()["verdict"].tolist() == [
            verdict
        ]

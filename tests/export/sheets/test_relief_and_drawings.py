"""Relief under the sheets, and the sheets' content as DXF and KMZ."""

from xml.etree import ElementTree
from zipfile import ZipFile

import numpy as np
import pytest
from osgeo import ogr
from paper import Paper
from pyproj import CRS, Transformer
from scenes import MIDDLE, line, place, saved, station, tower_row
from shapely import wkb
from shapely.geometry import Point
from support import run

from linesite.engine.geodesy.rasters import Lattice, Patch, write_raster

TO_ZONE = Transformer.from_crs(4490, 4547, always_xy=True)
NAME = "信标 <b>&%%d−1"


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("check")
    inputs = saved(
        folder, ROUTE=[line(1500)], STATIONS=[station("ndb", 300, name=NAME)], TOWERS=tower_row(60, 500, 1500)
    )
    results = {name: folder / f"{name.lower()}.gpkg" for name in ("OUTPUT", "ZONES")}
    run("radiocheck", **inputs, **results)
    return [*results.values(), inputs["ROUTE"], inputs["TOWERS"]]


def cone(file, centre=MIDDLE):
    """300 m high, and falling by 1 in 5 to a plain at 100 m. In degrees, as SRTM is."""
    lattice = Lattice.north_up(centre[0] - 0.03, centre[1] + 0.03, 0.0002, (300, 300))
    offsets = np.stack(TO_ZONE.transform(*np.moveaxis(lattice.centres(), -1, 0)), -1) - TO_ZONE.transform(
        *centre
    )
    write_raster(
        file, Patch(np.maximum(300 - np.linalg.norm(offsets, axis=-1) / 5, 100), lattice), "EPSG:4326"
    )
    return file


@pytest.fixture(scope="module")
def folder(layers, tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    files = {"OUTPUT": "maps.pdf", "PROJECT": "maps.qgz", "DXF": "maps.dxf", "KMZ": "maps.kmz"}
    outputs = {name: folder / file for name, file in files.items()}
    run("exportmaps", LAYERS=layers, DEM=cone(folder / "dem.tif"), **outputs)
    return folder


def test_contours_lie_where_the_ground_has_their_height(folder):
    dataset = ogr.Open(str(folder / "maps_data/layers.gpkg"))
    contours = [
        (feature["height_m"], wkb.loads(bytes(feature.GetGeometryRef().ExportToWkb())))
        for feature in dataset.GetLayerByName("sheet_terrain")
    ]
    on_the_slope = [(height, shape) for height, shape in contours if 110 < height < 280]
    assert len(on_the_slope) > 5
    for height_m, shape in on_the_slope:
        offsets = np.column_stack(TO_ZONE.transform(*shape.xy)) - TO_ZONE.transform(*MIDDLE)
        assert 300 - np.linalg.norm(offsets, axis=1) / 5 == pytest.approx(height_m, abs=1.5)


def test_the_shade_is_pale_and_falls_away_from_the_top_left(folder):
    picture = Paper(folder / "maps.pdf").picture(2, (36, 44, 268, 240), per_mm=1).mean(axis=-1)
    left, right = np.median(picture[-25:, :25]), np.median(picture[-25:, -25:])
    assert 190 < right < left - 8


def test_a_dem_of_another_place_is_named_in_a_warning(layers, tmp_path):
    result = run("exportmaps", LAYERS=layers, DEM=cone(tmp_path / "far.tif", (113, 30)))
    assert "far.tif does not cover these sheets" in result.log


def test_the_dxf_is_in_metres_in_the_sheets_zone_and_keeps_chinese(folder):
    assert CRS((folder / "maps.prj").read_text()).to_epsg(50) == 4547
    dataset, shapes, texts = ogr.Open(str(folder / "maps.dxf")), {}, set()
    for entity in dataset.GetLayer(0):
        if entity["Text"]:
            texts.add(entity["Text"])
        else:
            shapes.setdefault(entity["Layer"], []).append(
                wkb.loads(bytes(entity.GetGeometryRef().ExportToWkb()))
            )
    (route,), (zone,) = shapes["线路路径"], next(found for name, found in shapes.items() if "3_0_1" in name)
    assert route.coords[0][:2] == pytest.approx(TO_ZONE.transform(*place(-1500)), abs=0.002)
    assert zone.distance(Point(TO_ZONE.transform(*place(0, 300)))) == pytest.approx(500, abs=0.5)
    assert len(shapes["杆塔"]) == 7
    assert texts >= {"N-3", "N3", "L"}
    assert texts & {"信标 <b>&% %d−1", r"信标 <b>&% %d\U+22121"}  # GDAL may leave CAD's escape as it is.


def test_the_kmz_has_a_folder_for_each_kind_and_names_stay_text(folder):
    with ZipFile(folder / "maps.kmz") as archive:
        document = ElementTree.fromstring(archive.read("doc.kml"))
    folders = {
        found.findtext("{*}name"): found.findall("{*}Placemark") for found in document.findall(".//{*}Folder")
    }
    (beacon,) = next(
        marks for name, marks in folders.items() if name.endswith("不满足") and marks[0].findall("{*}Point")
    )
    assert beacon.findtext("{*}name") == NAME
    assert "&lt;b&gt;" in beacon.findtext("{*}description")
    assert list(map(float, beacon.findtext(".//{*}coordinates").split(","))) == pytest.approx(
        place(0, 300), abs=1e-7
    )
    assert (len(folders["杆塔"]), len(document.findall(".//{*}Polygon"))) == (7, 1)
    assert document.find(".//{*}href") is None

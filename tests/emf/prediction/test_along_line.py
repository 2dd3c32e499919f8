"""Spans lie on the central meridian of their CRS, where its metres are true."""

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import render
from shapely.geometry import LineString, Point, box
from support import run

from linesite.engine.conductors.cross_section import read_cross_section
from linesite.engine.conductors.fields import fields_at
from linesite.engine.emf.prediction.buildings import check_buildings
from linesite.engine.emf.prediction.field_map import map_field
from linesite.engine.emf.prediction.settings import FieldSettings
from linesite.engine.emf.prediction.strung_line import StrungLine
from linesite.engine.emf.spans import read_spans
from linesite.engine.log import InputError

X, Y = 500_000, 3_380_000
NORTHWARDS = LineString([(0, 0), (0, 400)])


def layer(*shapes, **columns):
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(shapes).translate(X, Y), crs="EPSG:4547")


def strung(section, *lines, trusted=False, **columns):
    spans = read_spans(layer(*lines or [NORTHWARDS], **columns))
    return StrungLine(section, spans, FieldSettings(trust_span_heights=trusted))


@pytest.mark.parametrize(("choice", "field", "limit"), [(0, "e_kv_m", "4.0"), (1, "b_ut", "100.0")])
def test_each_pixel_is_the_cross_section_at_the_local_height(table, tmp_path, choice, field, limit):
    lopsided = table(("A", -8, 12), ("B", 2, 16), ("C", 12, 22))
    lopsided.to_csv(tmp_path / "line.csv", index=False)
    layer(NORTHWARDS).to_file(tmp_path / "spans.gpkg")
    files = {"CROSS_SECTION": "line.csv", "SPANS": "spans.gpkg", "RASTER": "field.tif"}
    result = run(
        "emfpredict", SAG=12, PIXEL_SIZE=1, FIELD=choice, **{k: tmp_path / v for k, v in files.items()}
    )
    with rasterio.open(tmp_path / "field.tif") as raster:
        for east, north in [(-9.5, 200.5), (9.5, 200.5), (-9.5, 100.5), (30.5, 3.5)]:
            local = lopsided.assign(height_m=lopsided.height_m + 12 * (north / 200 - 1) ** 2)
            expected = getattr(fields_at(read_cross_section(local), east, 1.5), field)
            assert next(raster.sample([(X + east, Y + north)]))[0] == pytest.approx(expected, rel=1e-4)
        assert next(raster.sample([(X, Y - 10)]))[0] == raster.nodata
        assert raster.tags()["LINESITE_LIMIT"] == limit
        assert "local height" in raster.tags()["LINESITE_NOTE"]
    assert "local height" in result.log
    assert render.load(tmp_path / "field.tif").renderer().type() == "singlebandpseudocolor"


def test_a_bend_leaves_no_gap(example):
    section = example("ac-500kv")
    mapped = map_field(
        strung(section, NORTHWARDS, LineString([(0, 400), (300, 400)]), sag_m=[9, 9]), "e_kv_m", pixel_m=1
    )
    row, column = int(mapped.grid.north - Y - 414.5), int(X - 14.5 - mapped.grid.west)
    expected = fields_at(section.raised(9), -14.5 * np.sqrt(2), 1.5).e_kv_m
    assert mapped.values[row, column] == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("tower_m", "trusted", "lift_m"), [(20, False, -4), (30, False, 0), (30, True, 6)])
def test_attachment_heights_raise_a_span_only_when_trusted(example, tower_m, trusted, lift_m):
    section = example("ac-500kv")
    line = strung(section, trusted=trusted, start_height_m=[tower_m], end_height_m=[tower_m], sag_m=[10])
    found = check_buildings(line, layer(Point(15, 200)))
    assert found.e_kv_m[0] == pytest.approx(fields_at(section.raised(lift_m), 15, 1.5).e_kv_m, rel=1e-4)
    assert "attachment heights" in found.note[0]


def test_a_span_that_sags_into_the_ground_is_refused(example):
    with pytest.raises(InputError, match="in the ground"):
        strung(example("ac-500kv"), start_height_m=[20], end_height_m=[20], sag_m=[25])


def test_buildings(examples, example, tmp_path):
    buildings = {
        "corner inside": (box(18, 195, 60, 205), None, "fail"),
        "clear": (box(30, 195, 40, 205), None, "pass"),
        "low by the tower": (box(20, 2, 30, 10), None, "pass"),
        "tall by the tower": (box(20, 2, 30, 10), "20", "fail"),
        "around the span": (box(-100, 10, 100, 390), None, "fail"),
        "past the end": (box(-5, 450, 5, 460), None, "unchecked"),
        "bad height": (box(30, 195, 40, 205), "tall", "unchecked"),
        "nowhere": (None, None, "unchecked"),
    }
    shapes, heights, verdicts = zip(*buildings.values())
    layer(*shapes, name=list(buildings), height_m=heights).to_crs(4326).to_file(tmp_path / "houses.gpkg")
    layer(NORTHWARDS).to_file(tmp_path / "spans.gpkg")
    result = run(
        "emfpredict",
        CROSS_SECTION=examples / "ac-500kv.csv",
        SPANS=tmp_path / "spans.gpkg",
        SAG=10,
        BUILDINGS=tmp_path / "houses.gpkg",
        BUILDING_FIELDS=tmp_path / "checked.gpkg",
    )
    found = result.frame("BUILDING_FIELDS").set_index("name")
    assert found.verdict.to_dict() == dict(zip(buildings, verdicts))
    assert result["BUILDINGS_OVER"] == 3
    assert "over the limit: corner inside, tall by the tower, around the span." in result.log
    assert found.centre_distance_m["corner inside"] == pytest.approx(18, abs=0.01)
    assert found.e_kv_m["corner inside"] == pytest.approx(
        fields_at(example("ac-500kv"), 18, 1.5).e_kv_m, rel=1e-3
    )
    assert found.e_kv_m["around the span"] == pytest.approx(result["E_MAX"], rel=1e-3)
    assert render.load(tmp_path / "checked.gpkg").renderer().type() == "categorizedSymbol"


def test_a_building_outside_a_bend_is_checked(example):
    line = strung(example("ac-500kv"), NORTHWARDS, LineString([(0, 400), (300, 400)]))
    found = check_buildings(line, layer(Point(-9, 412), Point(-1, 500)))
    assert found.verdict.tolist() == ["fail", "pass"]
    assert found.centre_distance_m.tolist() == pytest.approx([15, 100], abs=0.02)
    assert "no sag" in found.note[0]


def test_a_span_drawn_twice_still_ends(example):
    line = strung(example("ac-500kv"), NORTHWARDS, NORTHWARDS)
    assert check_buildings(line, layer(Point(0, 500))).verdict.tolist() == ["unchecked"]


def test_buildings_by_a_dc_line_get_no_verdict(example):
    found = check_buildings(strung(example("dc-800kv")), layer(Point(12, 200), Point(300, 200)))
    assert found.verdict.tolist() == ["unchecked"] * 2


def test_no_buildings(example):
    assert check_buildings(strung(example("ac-500kv")), layer(Point(0, 0))[:0]).empty


def test_storeys_stand_in_for_a_height(table):
    line = strung(read_cross_section(table(("A", -12, 20), ("B", 0, 20), ("C", 12, 20))))
    houses = layer(*[box(15, 195, 25, 205)] * 3, height_m=[None, None, 12], 层数=[None, 4, 1])
    checked = check_buildings(line, houses)
    assert checked["verdict"].tolist() == ["pass", "fail", "fail"]
    assert checked["e_kv_m"][1] == checked["e_kv_m"][2]


@pytest.mark.parametrize(
    ("right_m", "ends", "is_noted"),
    [(20, (800, 400), True), (20, (400, 800), False), (12, (800, 400), False)],
)
def test_a_lopsided_line_drawn_both_ways_is_noted(table, right_m, ends, is_noted):
    section = read_cross_section(table(("A", -12, 20), ("B", 0, 20), ("C", right_m, 20)))
    line = strung(section, NORTHWARDS, LineString([(0, north) for north in ends]))
    assert any("opposite directions" in str(note) for note in line.notes) == is_noted

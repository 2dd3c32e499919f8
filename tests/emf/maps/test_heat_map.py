import geopandas as gpd
import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely.geometry import Point, box
from support import AlgorithmError, RecordingLog, run

from linesite.engine.emf.maps.heat_map import heat_map
from linesite.engine.emf.plan.substations import plan_substations
from linesite.engine.emf.settings import MapSettings
from linesite.engine.emf.spans import read_spans
from linesite.engine.ramp import colour_stops

OFFSETS = [*range(-62, -22, 5), *range(-22, 23), *range(27, 63, 5)]
EAST, NORTH = 500_000, 3_400_000


def true_kv_m(along, offset):
    """Three phases, 12 m apart, that sag to 12 m: line charges and their images, at the ground."""
    height = 12 + 14 * (np.asarray(along) / 200 - 1) ** 2
    phases = zip((-12, 0, 12), np.exp(2j * np.pi * np.arange(3) / 3))
    return abs(sum(130 * charge * height / (height**2 + (offset - x) ** 2) for x, charge in phases))


def transects(line, alongs, offsets=OFFSETS):
    along, offset = (grid.ravel() for grid in np.meshgrid(alongs, offsets))
    columns = {"span": "N1-N2", "along_m": along, "offset_m": offset, "e_kv_m": true_kv_m(along, offset)}
    return gpd.GeoDataFrame(
        columns, geometry=[Point(line.at(*place)) for place in zip(along, offset)], crs=4490
    )


def scattered(xy, values):
    return gpd.GeoDataFrame(
        {"e_kv_m": values}, geometry=gpd.points_from_xy(*np.add(xy, (EAST, NORTH)).T), crs=4547
    )


def pixels(heat):
    grid, (rows, columns) = heat.map.grid, np.nonzero(np.isfinite(heat.map.values))
    return np.column_stack([grid.eastings[columns], grid.northings[rows]]), heat.map.values[rows, columns]


def on_span(heat, line):
    xy, values = pixels(heat)
    return (*read_spans(line.layer)[0].from_lonlat(heat.map.grid.to_lonlat(xy)), values)


@pytest.mark.parametrize("known", ["spans", "columns", "nothing"])
def test_five_transects_give_the_field_to_one_per_cent(line, known):
    points = transects(line, [100, 150, 200, 250, 300])
    given = points if known == "columns" else points[["e_kv_m", "geometry"]]
    heat = heat_map(given, spans=read_spans(line.layer) if known == "spans" else [], settings=MapSettings(1))
    along, offset, values = on_span(heat, line)
    assert np.sqrt(np.mean((values - true_kv_m(along, offset)) ** 2)) < 0.005 * points["e_kv_m"].max()
    assert len(values) == pytest.approx(205 * 124, rel=0.005)
    assert 0 < heat.cv_percent < 5


def test_nothing_is_drawn_where_nothing_was_measured(line):
    points, log = transects(line, [20, 200, 250]), RecordingLog()
    points = points[(points["along_m"] < 250) | (points["offset_m"] <= 0)]
    points["verdict"] = np.where(points["offset_m"] == 5, "invalid", "pass")
    points.loc[points["offset_m"] == 5, "e_kv_m"] = 99
    along, offset, values = on_span(heat_map(points, settings=MapSettings(0.5), log=log), line)
    assert np.abs(along[along < 190] - 20).max() == pytest.approx(2.5, abs=0.05)
    assert offset[along > 203].max() < 0.1
    assert values.max() < 10
    assert any("a strip 5 m wide" in info for info in log.infos)


@settings(max_examples=15)
@given(st.lists(st.floats(0, 1000), min_size=15, max_size=15))
def test_no_pixel_leaves_the_range_of_its_neighbours(line, readings):
    points = transects(line, [100, 140, 200], [-20, -10, 0, 1, 20]).assign(e_kv_m=readings)
    along, offset, values = on_span(heat_map(points, settings=MapSettings(2)), line)
    around = points["e_kv_m"][(points["along_m"] <= 140) & points["offset_m"].between(-10, 0)]
    cell = values[(along < 140) & (offset > -9.9) & (offset < -0.1)]
    assert around.min() - 1e-3 <= cell.min() <= cell.max() <= around.max() + 1e-3


def test_scattered_points_are_interpolated_in_two_dimensions():
    xy = np.random.default_rng(1).uniform(0, 100, (400, 2))
    xy = xy[np.hypot(*(xy - 70).T) > 22]
    heat = heat_map(scattered(xy, np.exp(xy @ [0.02, -0.01])), settings=MapSettings(1))
    places, values = pixels(heat)
    places = places - (EAST, NORTH)
    inner = (np.abs(places - 30) < 15).all(axis=1)
    assert values[inner] == pytest.approx(np.exp(places[inner] @ [0.02, -0.01]), rel=0.002)
    assert inner.sum() == 900
    assert np.hypot(*(places - 70).T).min() > 10


@pytest.mark.parametrize("xy", [[(0, 0)], [(0, 0), (0, 0)], [(0, 0), (9, 0)], [(0, 0), (5, 5), (10, 10)]])
def test_a_few_points_give_a_small_map(xy):
    places, values = pixels(heat_map(scattered(np.array(xy), [2.0] * len(xy))))
    assert values == pytest.approx(2)
    assert np.abs(places - (EAST, NORTH)).max() < 13


def test_the_yard_stays_empty_when_only_the_fence_was_surveyed():
    yard = box(EAST, NORTH, EAST + 70, NORTH + 60)
    points = plan_substations(gpd.GeoDataFrame(geometry=[yard], crs=4547))
    points["e_kv_m"] = np.where(points["kind"] == "fence", 1, 1.1)
    places, _values = pixels(heat_map(points, settings=MapSettings(1)))
    assert not (np.abs(places - yard.centroid.coords[0]) < (33, 28)).all(axis=1).any()


def test_contours_areas_and_style_follow_the_limit(line, tmp_path):
    from qgis.core import QgsRasterLayer

    points = transects(line, [100, 200])
    points["e_kv_m"] = 8 * 0.5 ** (points["offset_m"].abs() / 10)  # 4 kV/m at 10 m on either side.
    points.to_crs(4547).to_file(tmp_path / "points.gpkg")
    temporary = dict.fromkeys(("CONTOURS", "EXCEEDANCE"), "TEMPORARY_OUTPUT")
    result = run(
        "emfheatmap", POINTS=tmp_path / "points.gpkg", PIXEL_SIZE=0.25, OUTPUT=tmp_path / "e.tif", **temporary
    )
    assert result.frame("EXCEEDANCE")[["limit", "area_m2"]].values.tolist() == [
        [4, pytest.approx(2100, rel=0.01)]
    ]
    at_limit = result.frame("CONTOURS").query("is_limit == 1").to_crs(4326)
    offsets = [
        read_spans(line.layer)[0].from_lonlat(np.array(shape.coords))[1] for shape in at_limit.geometry
    ]
    assert np.abs(np.concatenate(offsets)) == pytest.approx(10, abs=0.02)
    with rasterio.open(tmp_path / "e.tif") as raster:
        assert (raster.crs.to_epsg(), raster.res, raster.tags()["LINESITE_STRIP_WIDTH_M"]) == (
            4547,
            (0.25, 0.25),
            "5",
        )
    layer = QgsRasterLayer(str(tmp_path / "e.tif"))
    assert "4 kV/m (limit)" in [label for label, _colour in layer.renderer().legendSymbologyItems()]
    with pytest.raises(AlgorithmError, match=r"Use a pixel size of 0\.05 m"):
        run("emfheatmap", POINTS=tmp_path / "points.gpkg", PIXEL_SIZE=0.001)
    with pytest.raises(AlgorithmError, match="has no column b_ut"):
        run("emfheatmap", POINTS=tmp_path / "points.gpkg", FIELD="b_ut")


def test_the_limit_follows_the_unit_of_the_column(line):
    heat = heat_map(transects(line, [200]).rename(columns={"e_kv_m": "e_v_m"}), "e_v_m")
    assert (heat.map.unit, heat.limits) == ("V/m", [4000, 10000])


def test_the_ramp_brightens_evenly_through_the_limit():
    stops = colour_stops(10, "kV/m", 4)
    srgb = np.array([list(bytes.fromhex(stop.colour[1:])) for stop in stops]) / 255
    lightness = 116 * np.cbrt(((srgb + 0.055) / 1.055) ** 2.4 @ [0.2126, 0.7152, 0.0722]) - 16
    assert lightness == pytest.approx([15 + 7.7 * stop.value for stop in stops], abs=4)


def test_transects_are_found_among_points_from_a_receiver(line):
    """Five transects with 0.5 m of scatter, one reading elsewhere, and neither spans nor offsets."""
    places = np.array([(along, offset) for along in range(100, 301, 50) for offset in range(-40, 41)], float)
    places = np.vstack([places + np.random.default_rng(1).normal(0, 0.5, places.shape), (330, 50)])
    points = gpd.GeoDataFrame(
        {"e_kv_m": true_kv_m(*places.T)}, geometry=[Point(line.at(*place)) for place in places], crs=4490
    )
    heat = heat_map(points, settings=MapSettings(pixel_m=1))
    along, offset, values = on_span(heat, line)
    assert len(values) > 200 * 78
    assert np.sqrt(np.mean((values - true_kv_m(along, offset)) ** 2)) < 0.01 * values.max()


def test_a_column_with_no_unit_is_said_to_have_no_limit(line):
    log = RecordingLog()
    heat_map(transects(line, [200]).rename(columns={"e_kv_m": "E"}), "E", log=log)
    assert any("no limit is marked" in warning for warning in log.warnings)


def test_a_map_says_what_it_left_out(tmp_path):
    points = scattered([(0, 0), (9, 0), (0, 9), (9, 9), (5, 5)], [1, 2, 3, 8, 9])
    points["verdict"] = ["pass", "pass", "unchecked", "invalid", "fail"]
    points.loc[4, "geometry"] = None
    heat_map(points).write(tmp_path / "e.tif")
    with rasterio.open(tmp_path / "e.tif") as raster:
        note = raster.tags()["LINESITE_NOTE"]
    assert all(words in note for words in ("reference only: #3.", "value: #4.", "unchecked: #2."))

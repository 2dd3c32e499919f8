import geopandas as gpd
import numpy as np
import pytest
import rasterio
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod
from shapely.geometry import LineString, Point
from support import RecordingLog

from linesite.engine.emf.maps.grid import FieldMap, Grid
from linesite.engine.emf.spans import Span, nearest_spans, read_spans
from linesite.engine.log import InputError

GEOD = Geod(ellps="WGS84")
START = (114.3, 30.5)


def ahead(start, azimuth, metres):
    return GEOD.fwd(*start, azimuth, metres)[:2]


def layer(shapes, **columns):
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=4326)


@given(st.floats(75, 134), st.floats(18, 53), st.floats(0, 360), st.floats(0, 900), st.floats(-150, 150))
def test_span_coordinates_are_a_walk_along_and_a_right_turn(lon, lat, azimuth, along, offset):
    span = Span("s", (lon, lat), ahead((lon, lat), azimuth, 900))
    *foot, back = GEOD.fwd(lon, lat, azimuth, along)
    expected = ahead(foot, back - 90, offset)
    assert GEOD.inv(*span.to_lonlat(along, offset), *expected)[2] < 0.001
    assert span.from_lonlat(expected) == pytest.approx((along, offset), abs=0.001)


@given(st.floats(15, 60), st.floats(15, 60), st.floats(1, 14))
def test_lowest_point_is_the_minimum_of_the_curve(first, second, sag):
    span = Span("s", START, ahead(START, 40, 400), 12, first, second, sag)
    x = np.linspace(0, 400, 40001)
    curve = np.polyval(np.polyfit([0, 200, 400], [first, (first + second) / 2 - sag, second], 2), x)
    assert span.lowest_along_m == pytest.approx(x[curve.argmin()], abs=0.02)
    assert np.abs(span.height_m(x) - curve).max() < 1e-6


def test_towers_divide_a_route_in_its_own_direction():
    route = layer([LineString([START, ahead(START, 70, 900)])], name=["L"], sag_m=[10])
    places = [ahead(START, 70, 900), START, ahead(START, 70, 400), ahead(START, 160, 300)]
    towers = layer([Point(p) for p in places], name=["N3", "N1", "N2", "X"], attachment_m=[30, 30, 38, 30])
    log = RecordingLog()
    spans = read_spans(route.to_crs(4547), towers.to_crs(3857), log)
    assert [span.name for span in spans] == ["N1-N2", "N2-N3"]
    assert [span.lowest_along_m for span in spans] == pytest.approx([160, 300], abs=0.01)
    assert log.warnings == ["These towers are not on any line, and are left out: X."]
    probes = np.array([spans[1].to_lonlat(5, 40), spans[0].to_lonlat(5, -40), spans[0].to_lonlat(5, 400)])
    assert nearest_spans(spans, probes, 100) == [spans[1], spans[0], None]


def test_bends_repeated_names_and_empty_rows_are_reported():
    straight = LineString([ahead(START, 10, metres) for metres in (0, 100, 300)])
    bent = LineString([START, ahead(START, 90, 300), ahead(START, 60, 600)])
    log = RecordingLog()
    spans = read_spans(layer([straight, straight, bent, None], name=["A", "A", "B", "C"]), log=log)
    assert [span.name for span in spans] == ["A (1)", "A (2)", "B/1", "B/2"]
    assert len(log.warnings) == 3


def test_pixels_know_their_place_on_a_span(tmp_path):
    start = (115.49, 30.5)  # At the edge of a zone, where the scale is most wrong.
    span = Span("s", start, ahead(start, 125, 500))
    grid = Grid.covering(span.to_lonlat([0, 0, 500, 500], [-60, 60, -60, 60]), 0.5)
    values = grid.empty()
    for window, along, offset in grid.span_blocks(span, (0, 500), (-60, 60)):
        values[window] = np.where(np.abs(offset) < 60, along + 2 * offset, np.nan)
    FieldMap(grid, values, "e_kv_m", "kV/m", 4).write(tmp_path / "map.tif")
    with rasterio.open(tmp_path / "map.tif") as raster:
        row, column = raster.index(*grid.to_xy(span.to_lonlat(450, 50))[0])
        centre = gpd.GeoSeries([Point(raster.xy(row, column))], crs=raster.crs).to_crs(4326)[0]
        along, offset = span.from_lonlat(centre.coords[0])
        assert raster.read(1)[row, column] == pytest.approx(along + 2 * offset, abs=0.01)
        assert (raster.tags()["LINESITE_FIELD"], raster.compression.name) == ("e_kv_m", "deflate")


@pytest.mark.parametrize("pixel_m", [0.001, 1e-300])
def test_a_refused_pixel_size_comes_with_one_that_works(pixel_m):
    corners = [START, ahead(START, 45, 1000)]
    with pytest.raises(InputError, match=r"Use a pixel size of 0\.2 m"):
        Grid.covering(corners, pixel_m)
    assert Grid.covering(corners, 0.2).rows > 3000


@pytest.mark.parametrize(("alongs", "is_warned"), [((0, 400), True), ((0, 200, 400), False)])
def test_a_missing_angle_tower_is_reported(line, alongs, is_warned):
    corners = {0: line.start, 200: line.at(200, 10), 400: line.at(400, 0)}
    route, log = line.layer.set_geometry([LineString(list(corners.values()))], crs=4490), RecordingLog()
    read_spans(route, gpd.GeoDataFrame(geometry=[Point(corners[along]) for along in alongs], crs=4490), log)
    assert any("tower may be missing: #0-#1" in warning for warning in log.warnings) == is_warned

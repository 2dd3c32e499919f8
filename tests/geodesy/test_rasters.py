"""Rasters give the same results through rasterio and through GDAL, which is all that Windows has."""

import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from linesite.engine.geodesy.rasters import Lattice, Patch, open_raster, write_raster
from linesite.engine.log import InputError

rasterio = pytest.importorskip("rasterio")
WEST, NORTH = 500_000, 3_400_000
STORED = np.arange(600 * 400).reshape(600, 400) % 9973


@pytest.fixture(params=["rasterio", "gdal"])
def library(request, monkeypatch):
    """Files are made with rasterio itself, before the test asks for this."""
    if request.param == "gdal":
        pytest.importorskip("osgeo.gdal")
        monkeypatch.setitem(sys.modules, "rasterio", None)


@pytest.fixture(scope="module")
def dem(tmp_path_factory):
    """Cells of 10 m, stored in half metres above 100 m, with no data where 7 is stored."""
    path = tmp_path_factory.mktemp("rasters") / "高程.tif"
    transform = rasterio.Affine(10, 0, WEST, 0, -10, NORTH)
    with rasterio.open(path, "w", "GTiff", 400, 600, 1, "EPSG:4547", transform, "int16", 7) as raster:
        raster.write(STORED.astype("int16"), 1)
        raster.scales, raster.offsets = [0.5], [100]
    return path


LEVELS = np.where(STORED == 7, np.nan, STORED / 2 + 100)


def test_scattered_places_get_the_cell_under_them(dem, library):
    rows, columns = np.random.default_rng(1).uniform(0, (600, 400), (500, 2)).T
    xy = np.column_stack([WEST + 10 * columns, NORTH - 10 * rows])
    nowhere = [(WEST + 75, NORTH - 5), (WEST - 1, NORTH - 5), (WEST + 5, NORTH - 6001), (np.inf, np.inf)]
    with open_raster(dem) as raster:
        assert_array_equal(raster.sample(xy), LEVELS[rows.astype(int), columns.astype(int)])
        assert_array_equal(raster.read().sample(xy), raster.sample(xy))
        assert np.isnan(raster.sample(nowhere)).all()
        assert len(raster.sample(np.empty((0, 2)))) == 0
        assert raster.crs.to_string() == "EPSG:4547"


def test_a_window_ends_where_the_raster_does(dem, library):
    with open_raster(dem) as raster:
        patch = raster.read(raster.lattice.window_over(WEST - 500, NORTH - 45, WEST + 95, NORTH - 15))
        beside = raster.read(raster.lattice.window_over(0, 0, 10, 10))
    assert_array_equal(patch.values, LEVELS[1:5, :10])
    assert patch.lattice.bounds == (WEST, NORTH - 50, WEST + 100, NORTH - 10)
    assert patch.lattice.centres()[0, 1].tolist() == [WEST + 15, NORTH - 15]
    assert np.isnan(beside.sample([(5, 5)])).all()


def test_a_reduced_reading_thins_or_averages(dem, library):
    window = slice(30, 120), slice(30, 90)
    with open_raster(dem) as raster:
        thinned, averaged = (raster.read(window, 30, average) for average in (False, True))
    assert_array_equal(thinned.values, LEVELS[window][1::3, 1::3])
    means = np.nanmean(LEVELS[window].reshape(30, 3, 20, 3), axis=(1, 3))
    assert_allclose(averaged.values, means, atol=0.25)  # GDAL rounds to what the file can store.
    assert thinned.lattice.bounds == (WEST + 300, NORTH - 1200, WEST + 900, NORTH - 300)


def test_a_written_raster_says_what_it_holds(library, tmp_path, monkeypatch):
    values = np.array([[1.5, np.nan, 3], [4, 5, 6]])
    patch = Patch(values, Lattice.north_up(WEST, NORTH, 2, values.shape))
    write_raster(tmp_path / "场.tif", patch, "EPSG:4547", "b_ut", "μT", {"NOTE": "预测值"})
    with open_raster(tmp_path / "场.tif") as raster:
        assert_array_equal(raster.read().values, values)
        assert raster.tags["NOTE"] == "预测值"
    monkeypatch.undo()
    with rasterio.open(tmp_path / "场.tif") as file:
        assert file.read(1).tolist() == [[1.5, -9999, 3], [4, 5, 6]]
        assert (file.nodata, file.descriptions, file.units) == (-9999, ("b_ut",), ("μT",))
        assert (file.crs.to_epsg(), *file.bounds) == (4547, WEST, NORTH - 4, WEST + 6, NORTH)
    assert [path.name for path in tmp_path.iterdir()] == ["场.tif"]


@pytest.mark.parametrize("kept", [0, 0.5])
def test_a_damaged_file_is_refused_by_name(dem, library, kept, tmp_path):
    content = dem.read_bytes()
    (tmp_path / "cut.tif").write_bytes(content[: int(len(content) * kept)])
    with pytest.raises(InputError, match=r"Cannot use cut\.tif"), open_raster(tmp_path / "cut.tif") as raster:
        raster.read()


def test_a_raster_with_no_crs_is_refused_by_name(library, tmp_path):
    (tmp_path / "dem.asc").write_text("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n5\n")
    with open_raster(tmp_path / "dem.asc") as raster, pytest.raises(InputError, match=r"dem\.asc has no CRS"):
        _ = raster.crs

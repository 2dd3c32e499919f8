"""Fixtures that put shapes on the ellipsoid with pyproj alone, and write them as files."""

import geopandas as gpd
import pytest

LOCAL = "+proj=aeqd +lon_0=114.3 +lat_0=30.5 +ellps=GRS80 +units=m"


@pytest.fixture
def local_crs():
    """Metres east and north of 114.3° E, 30.5° N."""
    return LOCAL


@pytest.fixture
def layer(tmp_path):
    """Write shapes, given in local metres, to a GeoPackage."""

    def write(*shapes, crs="EPSG:4490", **columns):
        path = tmp_path / f"layer{len(list(tmp_path.glob('*.gpkg')))}.gpkg"
        columns = {"name": [f"S{number + 1}" for number in range(len(shapes))]} | columns
        gpd.GeoDataFrame(columns, geometry=list(shapes), crs=LOCAL).to_crs(crs).to_file(path)
        return path

    return write


@pytest.fixture
def csv(tmp_path):
    def write(*lines):
        path = tmp_path / "readings.csv"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write

import geopandas as gpd
import pytest
from pyproj import Geod
from shapely.geometry import LineString

from linesite.engine.emf.columns import READING_COLUMNS, REPEATS
from linesite.engine.emf.spans import read_spans
from linesite.engine.emf.survey import judge_survey
from linesite.engine.tables.reader import read_table


class Line:
    """A span of 400 m on a bearing of 30°, and an independent way to walk on it."""

    geod, start, azimuth = Geod(ellps="WGS84"), (115.45, 30.5), 30

    def __init__(self, folder):
        self.path = folder / "spans.gpkg"
        self.layer = gpd.GeoDataFrame(
            {"name": ["N1-N2"]}, geometry=[LineString([self.start, self.at(400, 0)])], crs=4490
        )
        self.layer.to_crs(3857).to_file(self.path)

    def at(self, along_m, offset_m):
        *foot, back = self.geod.fwd(*self.start, self.azimuth, along_m)
        return self.geod.fwd(*foot, back - 90, offset_m)[:2]

    def misses_m(self, points, places):
        """The farthest that a point lies from its (along, offset)."""
        pairs = zip(points.to_crs(4326).geometry, places)
        return max(self.geod.inv(p.x, p.y, *self.at(*place))[2] for p, place in pairs)


@pytest.fixture(scope="session")
def line(tmp_path_factory):
    return Line(tmp_path_factory.mktemp("line"))


@pytest.fixture
def survey(line, tmp_path):
    def judge(text, **options):
        (tmp_path / "r.csv").write_text(text, encoding="utf-8")
        sheet = read_table(tmp_path / "r.csv", (*READING_COLUMNS, *REPEATS))
        return judge_survey(sheet, **{"spans": read_spans(line.layer, edge_offset_m=12)} | options)

    return judge

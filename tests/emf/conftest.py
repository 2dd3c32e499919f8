import geopandas as gpd
import pytest
from openpyxl import Workbook
from pyproj import Geod
from shapely.geometry import LineString

from linesite.engine.emf.spans import read_spans
from linesite.engine.emf.survey.evaluation import judge_survey
from linesite.engine.emf.survey.sheet.columns import READING_COLUMNS, REPEATS
from linesite.engine.tables.position_columns import POSITION_COLUMNS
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


def save_book(path, sheets, dress):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    dress(book)
    book.save(path)


@pytest.fixture(scope="session")
def survey(line, tmp_path_factory):
    """Judges CSV text, or a workbook given as rows by sheet, which `dress` may merge, hide or strike out."""
    folder, spans = tmp_path_factory.mktemp("survey"), read_spans(line.layer, edge_offset_m=12)

    def judge(content, dress=lambda book: None, **options):
        if isinstance(content, str):
            (path := folder / "r.csv").write_text(content, encoding="utf-8")
        else:
            save_book(path := folder / "r.xlsx", content, dress)
        sheet = read_table(path, (*READING_COLUMNS, *REPEATS, *POSITION_COLUMNS))
        return judge_survey(sheet, **{"spans": spans} | options)

    return judge

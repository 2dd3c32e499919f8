"""With a tower layer, records land on the map by tower number."""

import geopandas as gpd
import pytest
from ground_records import impedance
from shapely.geometry import Point
from support import run


@pytest.fixture
def place(csv):
    """The longitude, in hundredths of a degree from 114°, and the verdict under each name."""

    def place(header, lines, **columns):
        count = len(next(iter(columns.values())))
        points = [Point(114 + number / 100, 30) for number in range(count)]
        towers = gpd.GeoDataFrame(columns, geometry=points, crs="EPSG:4490")
        readings = csv(f"{header},实测值", *lines)
        sites = impedance(readings, {"method": "loop", "limit_ohm": 10}, towers=towers).summary
        return {
            row.site: (row.geometry and round(100 * (row.geometry.x - 114)), row.verdict)
            for row in sites.itertuples()
        }

    return place


def test_numbers_match_however_they_are_written(place):
    found = place("塔号", ["#1,5", "002号,15", "n 3+1,5", "G4,5"], 杆塔号=["N1", "N2", "N3+1", "N4", "N31"])
    assert found == {
        "#1": (0, "pass"),
        "002号": (1, "fail"),
        "n 3+1": (2, "pass"),
        "G4": (None, "pass"),
        "N4": (3, "unchecked"),
        "N31": (4, "unchecked"),
    }


def test_a_number_on_two_lines_needs_its_line(place):
    towers = {"线路": ["220kV东线", "220kV西线"], "塔号": ["N1", "N1"]}
    assert place("线路名称,塔号", ["西线,N1,15", "东线,N1,5"], **towers) == {
        "西线 N1": (1, "fail"),
        "东线 N1": (0, "pass"),
    }
    assert place("塔号", ["N1,5"], **towers) == {
        "N1": (None, "pass"),
        "220kV东线 N1": (0, "unchecked"),
        "220kV西线 N1": (1, "unchecked"),
    }


def test_the_result_takes_the_towers_crs(csv, layer):
    towers = layer(Point(0, 0), Point(400, 0), crs="EPSG:4547", name=["N1", "N2"])
    result = run("groundimpedance", READINGS=csv("塔号,实测值", "2,6"), TOWERS=towers, METHOD=5, LIMIT=10)
    rows = result.frame()
    assert list(zip(rows.site, rows.verdict)) == [("2", "pass"), ("N1", "unchecked")]
    assert rows.geometry[0].distance(rows.geometry[1]) == pytest.approx(400, abs=0.1)
    assert "1 of 2 towers have no record" in result.log

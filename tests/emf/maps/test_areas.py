"""What an area of high field means depends on the use of its ground."""

import geopandas as gpd
import numpy as np
import pytest
from shapely.geometry import Point, Polygon

from linesite.engine.emf.maps.contours import Contours
from linesite.engine.emf.maps.heat_map import heat_map
from linesite.engine.emf.settings import MapSettings


@pytest.fixture(scope="module")
def points(line):
    """16 kV/m, halving every 10 m: 10 kV/m at 6.78 m, and 4 kV/m at 20 m. The map is 105 m long."""
    along, offset = (grid.ravel() for grid in np.meshgrid([100, 200], range(-40, 41)))
    columns = {
        "span": "N1-N2",
        "along_m": along,
        "offset_m": offset,
        "e_kv_m": 16 * 0.5 ** (abs(offset) / 10),
    }
    return gpd.GeoDataFrame(columns, geometry=[Point(line.at(*p)) for p in zip(along, offset)], crs=4490)


def ground(line, **boxes):
    """Each land use over (from along, to along, from offset, to offset)."""
    shapes = [
        Polygon([line.at(a, c), line.at(b, c), line.at(b, d), line.at(a, d)]) for a, b, c, d in boxes.values()
    ]
    return gpd.GeoDataFrame({"DLMC": list(boxes)}, geometry=shapes, crs=4490).to_crs(3857)


def areas(points, land_use=None, field="e_kv_m"):
    found = Contours(heat_map(points, field, settings=MapSettings(0.25))).exceedance(land_use=land_use)
    return {
        (row.meaning, row.limit, row.land_use): row.area_m2
        for row in found.replace({np.nan: None}).itertuples()
    }


def test_with_no_land_use_it_is_only_the_area_above_4_kv_m(points):
    assert areas(points) == pytest.approx(
        {("above_level", 4, None): 105 * 40, ("above_limit", 10, None): 105 * 13.56}, rel=0.01
    )


def test_each_place_is_judged_by_its_own_limit(points, line):
    land_use = ground(
        line, 旱地=(0, 400, -99, 99), 农村宅基地=(120, 150, 12, 50), 乔木林地=(160, 180, -50, -15)
    )
    assert areas(points, land_use) == pytest.approx(
        {
            ("above_limit", 4, "public"): 30 * 8,
            ("above_level", 4, None): 20 * 5,
            ("warning_signs", 4, "farmland"): 105 * (40 - 13.56) - 30 * 8 - 20 * 5,
            ("above_limit", 10, "farmland"): 105 * 13.56,
        },
        rel=0.01,
    )


def test_b_has_one_limit_everywhere(points):
    found = areas(points.assign(b_ut=25 * points["e_kv_m"]), field="b_ut")
    assert found == pytest.approx({("above_limit", 100, None): 105 * 40}, rel=0.01)


def test_farmland_outside_a_fence_has_the_public_limit(line):
    fence = gpd.GeoDataFrame({"kind": "fence", "e_kv_m": [6]}, geometry=[Point(line.at(50, 0))], crs=4490)
    found = areas(fence, ground(line, 水田=(0, 400, -99, 99)))
    assert found == pytest.approx({("above_limit", 4, "public"): np.pi * 2.5**2}, rel=0.15)


def test_the_layer_gives_points_their_limit(survey, line):
    land_use = ground(line, 果园=(0, 400, -99, 15), 村庄=(0, 400, 15, 30))
    points = survey("offset_m,land_use,e_kv_m\n5,,6\n20,耕地,6\n6,学校,6\n40,,6", land_use=land_use).points
    assert points[["e_limit_kv_m", "verdict"]].values.tolist() == [[10, "pass"], *[[4, "fail"]] * 3]

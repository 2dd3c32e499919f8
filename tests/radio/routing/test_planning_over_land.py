"""Planned routes are scored here by sampling the rasters, and compared with optima that are known."""

import numpy as np
import pandas as pd
import pytest
from made_up_land import CORNER, CRS, lengths_and_turns, plan, raster, score, shapes, sketch, vertices
from pyproj import Transformer
from scipy.optimize import minimize_scalar
from shapely.geometry import LineString, Point, box
from support import RecordingLog

from linesite.engine.geodesy.rasters import Lattice, Patch, write_raster
from linesite.engine.log import InputError
from linesite.engine.radio.routing.land.inputs import LandInputs
from linesite.engine.radio.routing.limits import RerouteLimits
from linesite.engine.radio.routing.plan import plan_route

ENDS = [(550, 1050), (9450, 6950)]


def level(value=1.0):
    return np.full((80, 100), value)


@pytest.fixture
def costs(tmp_path):
    return lambda values, cell_m=100: raster(tmp_path / "cost.tif", values, cell_m)


@pytest.mark.parametrize("ends", [ENDS, [(0, 0), (400_000, 90_000)]])
def test_open_land_gives_a_straight_line(ends):
    found = plan(ends)
    assert found.comparison[["angle_points", "verdict"]].values.tolist() == [[0, "unchecked"]]
    assert vertices(found.route)[[0, -1]] == pytest.approx(np.array(ends), abs=1e-6)


def test_the_line_refracts_at_dearer_land_by_snells_law(costs):
    values = level()
    values[:, 50:] = 3
    found = plan(ENDS, cost=costs(values))
    best = minimize_scalar(lambda y: np.hypot(4450, y - 1050) + 3 * np.hypot(4450, 6950 - y))
    xy = vertices(found.route)
    assert xy[1:-1] == pytest.approx(np.array([[5000, best.x]]), abs=60)
    assert score(xy, values, 200) == pytest.approx(best.fun + 200, rel=1e-3)
    (row,) = found.comparison.to_dict("records")
    assert row["cost_m"] == pytest.approx(score(xy, values, 200), rel=2e-4)
    assert row["land_cost_3_m"] == pytest.approx(np.hypot(4450, 6950 - best.x), abs=70)


@pytest.mark.parametrize("seed", range(3))
def test_the_limits_hold_and_no_data_is_never_touched(costs, seed):
    random = np.random.default_rng(seed)
    values = np.kron(random.choice([1, 2, 6, np.nan], (20, 25), p=[0.4, 0.25, 0.2, 0.15]), np.ones((4, 4)))
    values[5:16, :12] = values[64:76, 88:] = 1
    xy = vertices(plan(ENDS, limits={"max_deflection_deg": 35, "min_leg_m": 700}, cost=costs(values)).route)
    lengths_m, turns_deg = lengths_and_turns(xy)
    assert np.isfinite(score(xy, values, 0))
    assert lengths_m.min() >= 700
    assert turns_deg.max() <= 35


def test_a_raster_in_degrees(tmp_path):
    lon, lat = Transformer.from_crs(CRS, 4490, always_xy=True).transform(*CORNER)
    values = np.ones((90, 120))
    values[20:, 50:60] = np.nan
    write_raster(
        tmp_path / "c.tif", Patch(values, Lattice.north_up(lon, lat + 0.09, 0.001, values.shape)), 4490
    )
    route = plan(ENDS, cost=tmp_path / "c.tif").route.to_crs(4490).geometry[0]
    assert 0 < route.distance(box(lon + 0.05, lat, lon + 0.06, lat + 0.07)) < 0.0005


@pytest.mark.parametrize(("shape", "gap"), [((500, 600), 420), ((900, 2400), 800)])
def test_the_one_gap_in_a_thin_barrier_is_found(costs, shape, gap):
    """The larger raster is crossed in stages."""
    values = np.ones(shape)
    values[:, shape[1] // 2 + 1] = np.nan
    values[gap : gap + 3] = 1
    ends = [(500, 15 * shape[0]), (30 * shape[1] - 500, 15 * shape[0])]
    xy = vertices(plan(ends, limits={"max_deflection_deg": 90}, cost=costs(values, 30)).route)
    through_m = sum(np.hypot(*(np.array([15 * shape[1] + 45, 30 * gap]) - end)) for end in ends)
    assert through_m - 30 <= score(xy, values, 0, 30) <= 1.02 * through_m


def test_closed_cells_that_touch_only_at_their_corners_close_the_way_and_are_named(costs):
    values = np.ones((80, 80))
    np.fill_diagonal(values, np.nan)
    with pytest.raises(InputError, match="closed land"):
        plan([(550, 4050), (7450, 4050)], cost=costs(values))


def test_a_long_route_does_not_head_for_a_gap_that_small_areas_plug():
    """A wall across the way has a plugged gap on the straight line, and ends 60 km to the north."""
    wall = [box(249_000, -150_000, 251_000, -2000), box(249_000, 2000, 251_000, 60_000)]
    plug = box(249_000, -2500, 251_000, 2500)
    xy = vertices(plan([(0, 0), (400_000, 0)], no_go=[shapes(*wall, plug)]).route)
    assert not any(LineString(xy).intersects(each) for each in (*wall, plug))
    assert lengths_and_turns(xy)[0].sum() < 1.02 * (np.hypot(250, 60) + np.hypot(150, 60)) * 1000


def test_places_on_the_way_stay_and_a_sharp_corner_is_rounded():
    xy = vertices(plan([(0, 0), (9000, 0), (9000, 9000)]).route)
    lengths_m, turns_deg = lengths_and_turns(xy)
    assert np.hypot(*(xy - (9000, 0)).T).min() < 1e-6
    assert turns_deg.max() <= 60
    assert lengths_m.sum() < 18_600


def test_a_line_is_crossed_at_its_least_angle_and_paid_for():
    railway = LineString([(-20_000, -2000), (30_000, 2000)])
    lines = shapes(railway, name=["Coast line"], cost=[700], min_angle_deg=[50])
    found = plan([(0, 300), (10_000, -300)], crossings=[lines])
    xy = vertices(found.route)
    (leg,) = [b - a for a, b in zip(xy, xy[1:]) if LineString([a, b]).intersects(railway)]
    assert 50 <= abs(np.angle(complex(*leg) / (50_000 + 4000j), deg=True)) <= 130
    assert min(railway.distance(Point(vertex)) for vertex in xy) > 29.5
    (row,) = found.comparison.itertuples()
    assert row.crossings == 1
    assert row.cost_m == pytest.approx(lengths_and_turns(xy)[0].sum() + 700 + 200 * (len(xy) - 2), abs=1)


@pytest.mark.parametrize(("cost_m", "crossings"), [(100, 1), (3000, 0)])
def test_a_crossing_is_avoided_where_that_is_cheaper(cost_m, crossings):
    road = shapes(LineString([(5000, -9000), (5000, 1500)]))
    found = plan([(0, 0), (10_000, 0)], crossings=[road], crossing_cost_m=cost_m)
    assert found.comparison.crossings[0] == crossings


def test_slope_costs_and_bears_no_angle_tower(tmp_path):
    east_m = 100 * (np.arange(100) + 0.5)
    dem = raster(
        tmp_path / "dem.tif", np.tile(np.clip(east_m - 4000, 0, 2000), (80, 1))
    )  # 45°, from 4 to 6 km
    ends, town = [(500, 4000), (9500, 4000)], shapes(Point(5000, 4000).buffer(300), name=["Town"])
    assert plan(ends, dem=dem).comparison.cost_m[0] == pytest.approx(9000 + 2 * 2000, rel=0.01)
    assert len(vertices(plan(ends, no_go=[town], dem=dem, slope_cost=0, max_slope_deg=50).route)) == 3
    turns_m = vertices(plan(ends, no_go=[town], dem=dem, slope_cost=0).route)[1:-1, 0]
    assert ((turns_m < 4100) | (turns_m > 5900)).all()


def test_areas_and_a_raster_of_classes_take_their_weights(tmp_path):
    weights = pd.DataFrame(
        {"地类": ["林地", 7, 2, "湿地"], "权重": [1.02, 1.04, 1, "禁止"], "名称": [None, "果园", None, None]}
    )
    classes = level(2)
    classes[:, 60:80] = 7
    areas = shapes(box(2000, 0, 3500, 8000), box(8000, 0, 9000, 8000), 地类名称=["林地", "荒地"])
    ends, log = [(500, 4000), (9500, 4000)], RecordingLog()
    given = {"classes": [areas, raster(tmp_path / "classes.tif", classes)], "weights": weights}
    (row,) = plan(ends, log=log, **given).comparison.to_dict("records")
    assert (row["land_林地_m"], row["land_果园_m"]) == pytest.approx((1500, 2000), abs=25)
    assert row["cost_m"] == pytest.approx(9000 + 0.02 * 1500 + 0.04 * 2000, abs=2)
    assert any("“荒地” has no cost" in warning for warning in log.warnings)
    marsh = shapes(box(4000, 3000, 5000, 5000), 地类=["湿地"])
    assert not plan(ends, classes=[marsh], weights=weights).route.intersects(marsh.geometry[0])[0]


def test_alternatives_really_differ_and_the_corridor_holds_them(costs):
    values = level()
    values[28:50, 35:65] = 20
    found = plan([(500, 4000), (9500, 4000)], alternatives=3, cost=costs(values))
    assert found.comparison.alternative.tolist() == [0, 1]
    assert found.comparison.cost_m.is_monotonic_increasing
    assert vertices(found.route)[1, 1] > 4990
    assert vertices(found.alternatives)[1, 1] < 2810
    north, south, block = found.corridor().sample(
        CORNER + np.array([(5000, 5150), (5000, 2650), (5000, 4000)])
    )
    assert 0 <= north < south < 5
    assert np.isnan(block)


def closed_band():
    values = level()
    values[:, 50:53] = np.nan
    return values


@pytest.mark.parametrize(
    ("values", "ends", "said"),
    [
        (closed_band(), ENDS, "from point 1 to point 2 .* closed by: closed land"),
        (
            closed_band(),
            [ENDS[0], (5100, 4000), ENDS[1]],
            "Point 2 of the sketch of L lies on ground that is closed",
        ),
        (level(), [ENDS[0], (12_000, 4000)], "Point 2 of the sketch of L lies outside cost.tif"),
        (np.where(np.isnan(closed_band()), -1, 1), ENDS, "cost.tif has a negative cost, -1"),
    ],
)
def test_a_raster_that_allows_no_route_says_why(costs, values, ends, said):
    with pytest.raises(InputError, match=said):
        plan(ends, cost=costs(values))


def test_other_things_that_close_the_way_are_named():
    ring = Point(ENDS[1]).buffer(1500) - Point(ENDS[1]).buffer(1200)
    far = Point(0, 6000).buffer(300)
    with pytest.raises(InputError, match=r": Moat\.$"):
        plan(ENDS, no_go=[shapes(ring, far, name=["Moat", "Far"])])
    with pytest.raises(InputError, match=r"Point 1 .* no-go area Town"):
        plan(ENDS, no_go=[shapes(Point(ENDS[0]).buffer(900), name=["Town"])])
    with pytest.raises(InputError, match=r"Point 1 .* 300 m from Beacon, which needs 500 m"):
        plan(ENDS, shapes(Point(250, 1050), name=["Beacon"], type=["ndb"]))
    with pytest.raises(InputError, match="row 0, column “cost”: “-2” is negative"):
        plan(ENDS, weights=pd.DataFrame({"class": ["forest"], "cost": [-2]}))


def test_zion_is_three_per_cent_below_pyorps(outside_data, costs):
    """pyorps 0.4.0 scores 61,426 here, at the best of ten angle weights."""
    from linesite.engine.geodesy.rasters import open_raster

    with open_raster(outside_data / "zion/nlcd.tif") as nlcd:
        classes = nlcd.read((slice(300, 900), slice(200, 800))).values.astype(int)[::-1]
    values = np.array([0, 9, 9, 1, 4, 2, 1, 3, 7])[classes]
    ends = 31.5 * np.array([(10.5, 589.5), (590.5, 9.5)])
    limits = RerouteLimits(angle_cost_m=500, min_leg_m=315)
    found = plan_route(sketch(*ends), limits=limits, land=LandInputs(costs(values, 31.5)), log=RecordingLog())
    assert score(vertices(found.route), values, 500, 31.5) <= 0.97 * 61_426

"""Ground for a new station, the map of summed errors, and new places for stations in conflict."""

import numpy as np
import pytest
from radio_checks import check
from scenes import by_line, layer, line, metres_between, place, saved, station, tower_row
from shapely.geometry import Point, Polygon
from siting_scenes import SitingScene
from support import AlgorithmError, RecordingLog, run

from linesite.engine.geodesy.frames import transformer_between
from linesite.engine.geodesy.rasters import open_raster
from linesite.engine.log import InputError
from linesite.engine.radio.settings import RadioSettings
from linesite.engine.radio.siting.sites import NewStation, find_sites


def square(half_m, along_m=0, left_m=0):
    return Polygon(
        [place(along_m + x * half_m, left_m + y * half_m) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
    )


def siting(new, half_m=5000, lines=None, towers=None, no_go=(), **settings):
    frames = (
        layer([{"geometry": square(half_m)}]),
        towers and layer(towers),
        [layer([{"geometry": a}]) for a in no_go],
    )
    route = layer(lines or [line()])
    return find_sites(route, new, *frames, RadioSettings(**settings), RecordingLog())


@pytest.mark.parametrize("seed", range(1, 5))
def test_every_site_passes_a_fresh_check_and_little_that_passes_is_left_out(seed):
    wrong, covered = SitingScene(seed).measured(450)
    assert wrong == 0
    assert covered >= 0.96


def test_the_areas_beside_a_straight_line():
    sites = siting(NewStation("sw_receiver", grade=2, antenna_radius_m=100)).sites
    assert sites.verdict.tolist() == ["pass", "pass_by_calc"]
    assert sites.area_km2.tolist() == pytest.approx([20 * (5 - 1.2), 20 * (1.1 - 0.7109)], abs=0.03)
    assert sites.extent_pct[0] == pytest.approx(76, abs=0.05)


def test_no_go_areas_are_left_out_with_room_for_the_antenna():
    sites = siting(NewStation("ndb", antenna_radius_m=100), no_go=[square(500, 0, 3000)]).sites
    assert sites.area_km2[0] == pytest.approx(20 * 4.4 - (1 + 0.4 + np.pi * 0.01), abs=0.03)


@pytest.mark.parametrize(
    ("new", "lines", "said"),
    [(NewStation("sw_df"), None, "no towers"), (NewStation("ndb"), [line(voltage_kv=1100)], "scope")],
)
def test_what_the_check_could_not_pass_is_no_passing_ground(new, lines, said):
    sites = siting(new, 15_000, lines).sites
    assert set(sites.verdict) == {"unchecked"}
    assert said in sites.note[0]


def test_a_tower_above_150_m_closes_the_ground_from_which_it_counts():
    towers = tower_row(70, 490)
    towers[len(towers) // 2]["height_m"] = 160
    ground = siting(NewStation("sw_df"), 6000, towers=towers).sites
    assert ground.empty
    assert check([station("sw_df", 5000)], towers=towers).findings.verdict[0] == "unchecked"


@pytest.mark.parametrize("pixel_m", [170, 1700])
def test_the_map_has_the_sum_of_appendix_b_at_each_pixel(pixel_m):
    random = np.random.default_rng(pixel_m)
    own = [tower | {"height_m": random.uniform(42, 70)} for tower in tower_row(0, 450, 60_000, line="L")]
    other = tower_row(30, 400, 5000, left_m=-4000, line="AC")
    errors = siting(NewStation("sw_df"), 61.3 * pixel_m, [line(60_000)], own + other).error_map(pixel_m)
    centres = errors.patch.lattice.centres().reshape(-1, 2)
    chosen = random.integers(len(centres), size=150)
    places = zip(*transformer_between(errors.crs, 4490).transform(*centres[chosen].T))
    expected = [by_line(position, own, other)[0] for position in places]
    assert errors.patch.values.ravel()[chosen] == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("seed", range(1, 4))
def test_a_moved_station_passes_outside_the_town_and_nothing_nearer_does(seed):
    scene = SitingScene(seed)
    found, verdict = scene.move()
    assert (found.verdict, verdict) == ("pass", "pass")
    assert not scene.town.contains(found.geometry)
    bearings = np.radians(np.arange(0, 360, 6))
    ring = [
        Point(place(x, 120 + y))
        for x, y in 0.97 * found.moved_m * np.column_stack([np.cos(bearings), np.sin(bearings)])
    ]
    clear_m = scene.station.antenna_radius_m + 5
    free = [point for point in ring if scene.town.distance(point) * 95_000 > clear_m]
    assert "pass" not in scene.verdicts(free)


def test_a_masking_limit_and_an_outline_move_too():
    radar = station("radar", 1700, mask_limit_deg=1, ground_m=0)
    field = station("ndb", 0, geometry=square(100, 6000, -300))
    moves = siting(NewStation("ndb"), towers=tower_row(60, 500, ground_m=0)).moves(layer([radar, field]))
    moves = moves.set_index("type")
    assert moves.verdict.tolist() == ["pass", "pass"]
    assert 3398 < moves.distance_m["radar"] < 3550  # 60 m stands 1° high at 3,398 m.
    assert 500 < moves.distance_m["ndb"] < 545
    assert moves.bearing_deg["ndb"] == pytest.approx(180, abs=0.1)


def test_a_station_with_nowhere_to_go_says_so():
    moves = siting(NewStation("ndb"), no_go=[square(60_000)]).moves(layer([station("ndb", 100)]))
    assert (moves.verdict[0], moves.note[0][:8]) == ("fail", "No place")
    with pytest.raises(InputError, match="is a result of LineSite"):
        check(moves)


def test_an_extent_with_no_area_is_refused():
    with pytest.raises(InputError, match="no area"):
        find_sites(layer([line()]), NewStation("ndb"), layer([station("ndb", 0)]))


def test_the_algorithm_writes_all_four_results(tmp_path):
    inputs = saved(tmp_path, 4547, ROUTE=[line(60_000)], STATIONS=[station("vor", 200), station("ndb", 900)])
    outputs = {"ERROR_MAP": tmp_path / "error.tif", "ERROR_CONTOUR": "memory:", "MOVES": "memory:"}
    extent = "113.98,114.02,31,31.15 [EPSG:4490]"
    result = run(
        "radiositing",
        **inputs,
        **outputs,
        TYPE="短波测向台",
        EXTENT=extent,
        TOWER_HEIGHT=45,
        SPAN=450,
        PIXEL=100,
    )
    for name in ("OUTPUT", "ERROR_CONTOUR"):
        south = result.frame(name).to_crs(4490).total_bounds[1]
        assert metres_between((114, 31), (114, south))[0] == pytest.approx(10_100, rel=0.015)
    assert result.frame("MOVES").moved_m.tolist() == pytest.approx([300], abs=2)
    with open_raster(tmp_path / "error.tif") as raster:
        xy = transformer_between(4490, raster.crs).transform(*place(0, 8000))
        assert raster.sample([xy])[0] == pytest.approx(1.125, abs=0.01)
    assert (tmp_path / "error.qml").exists()


def test_outputs_that_do_not_apply_are_left_out_and_an_unknown_type_is_refused(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line()]) | {
        "ERROR_MAP": tmp_path / "error.tif",
        "MOVES": tmp_path / "moves.gpkg",
    }
    assert run("radiositing", **inputs, TYPE="tv_relay", BAND="VHF(III)").frame().band[0] == "vhf3"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["route.gpkg"]
    with pytest.raises(AlgorithmError, match="TYPE"):
        run("radiositing", **inputs, TYPE="lighthouse")

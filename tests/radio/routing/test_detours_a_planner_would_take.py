"""Local detours, detours over land, what their rows say, and the fix for one conflict."""

import numpy as np
import pytest
from made_up_land import raster, score, shapes, sketch, vertices
from reroute_scenes import legs_and_turns, propose, through
from scenes import layer, line, saved, station
from shapely.geometry import LineString, Point
from support import RecordingLog, run

from linesite.engine import check_routes, propose_reroute
from linesite.engine.radio.routing.fix import detour_for
from linesite.engine.radio.routing.land.inputs import LandInputs


def test_a_small_shortfall_on_a_long_straight_has_a_local_detour(tmp_path):
    inputs = saved(tmp_path, ROUTE=[line(25_000)], STATIONS=[station("vor", 488)])
    changes = run("radioreroute", **inputs, CHANGES="memory:").frame("CHANGES").set_index("status")
    moved_m = changes.to_m - changes.from_m
    assert moved_m["proposed"] == pytest.approx(50_000)
    assert moved_m["local"] < 3000
    assert changes.angle_points_added[["proposed", "local"]].tolist() == [1, 3]
    result = run("radioreroute", **inputs, LOCAL=True, STRICT=True)
    lengths_m, _turns_deg = legs_and_turns(result.frame().geometry[0])
    assert lengths_m[1:-1].sum() == pytest.approx(moved_m["local"], abs=5)


def test_conflicts_far_apart_on_one_leg_get_a_local_detour_each():
    stations = [
        station("ndb", 480, along_m, name=name) for name, along_m in (("West", -9000), ("East", 9000))
    ]
    changes = propose([line(25_000)], stations).changes
    assert changes[changes.status == "local"].stations.tolist() == ["West", "East"]


def test_survey_scatter_is_not_counted_as_angle_points():
    east_m = np.arange(-18_000, 18_001, 450)
    scattered = zip(east_m, np.random.default_rng(3).normal(0, 5, len(east_m)))
    changes = propose([line(geometry=through(*scattered))], [station("radar", 900)]).changes
    assert changes.angle_points_added.tolist() == [
        len(row.geoms[0].simplify(1e-4).coords) for row in changes.geometry
    ]


def test_a_line_that_runs_back_over_its_longest_leg_gets_its_detour():
    route = line(geometry=through((-9000, 0), (0, 0), (8000, 0), (8000, 20_000), (8000, 0), (15_000, 0)))
    for geometry in (route["geometry"], LineString(route["geometry"].coords[::-1])):
        assert propose([line(geometry=geometry)], [station("ndb", 300, -4000)]).route.reroute[0] == "fixed"


def test_a_detours_verdict_is_about_its_own_stations():
    proposal = propose([line()], [station("ndb", 300), station("unheard of", 9000, 4000, name="Other")])
    assert set(proposal.changes.verdict) == {"pass"}
    assert proposal.route.reroute[0] == "unchecked"


def test_a_detour_takes_the_cheaper_land(tmp_path):
    values = np.ones((100, 160))
    values[:48, 60:100] = 5
    route, beacon = sketch((500, 5000), (15_500, 5000)), shapes(Point(8000, 5150), type=["ndb"])
    land = LandInputs(raster(tmp_path / "cost.tif", values))
    blind, wise = (
        vertices(propose_reroute(route, beacon, log=RecordingLog(), **more).route)
        for more in ({}, {"land": land})
    )
    assert blind[1, 1] < 5000 < wise[1, 1]
    assert score(wise, values, 200) < 15_300 < score(blind, values, 200)


def test_ground_levels_steer_a_detour_only_on_request(tmp_path):
    """The nearer side of the beacon is a 45° slope."""
    heights_m = np.tile(100.0 * np.minimum(np.arange(100), 50)[:, None], 160)
    inputs = {"ROUTE": tmp_path / "route.gpkg", "STATIONS": tmp_path / "stations.gpkg"}
    sketch((500, 5000), (15_500, 5000)).to_file(inputs["ROUTE"])
    shapes(Point(8000, 5150), type=["ndb"]).to_file(inputs["STATIONS"])
    dem = raster(tmp_path / "dem.tif", heights_m)
    without, given, steered = (
        vertices(run("radioreroute", **inputs, **more).frame())
        for more in ({}, {"DEM": dem}, {"DEM": dem, "MAX_SLOPE": 35})
    )
    assert given.tolist() == without.tolist()
    assert given[1, 1] < 5000 < steered[1, 1]


def test_the_fix_for_one_conflict_changes_nothing_else():
    corners = [(x, 700 * (i % 2)) for i, x in enumerate(range(-32_000, 32_001, 8000))]
    route = layer([line(geometry=through(*corners[:5])), line(geometry=through(*corners[4:]))]).to_crs(4547)
    stations = layer([station("ndb", 500, -20_000, name="West"), station("ndb", 500, 20_000, name="East")])
    fix = detour_for(route, stations, 1, log=RecordingLog())
    ((position, shape),) = fix.geometries.items()
    assert position == 1
    assert set(route.geometry[1].coords) <= set(shape.coords)
    assert fix.added_m == pytest.approx(shape.length - route.geometry[1].length, abs=0.05)
    route.loc[1, "geometry"] = shape
    findings = check_routes(route, stations, log=RecordingLog()).findings
    assert dict(zip(findings.station, findings.verdict)) == {"West": "fail", "East": "pass"}
    assert not detour_for(route, stations, 1, log=RecordingLog()).geometries

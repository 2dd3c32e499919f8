"""Random scenes that are known to have a solution, to be mended or planned. `make bench` runs many."""

import numpy as np
from scenes import GEOD, layer, line, place, station
from shapely.geometry import LineString, Point, Polygon
from support import RecordingLog

from linesite.engine.log import InputError
from linesite.engine.radio.check.route_check import check_routes
from linesite.engine.radio.routing.land.inputs import LandInputs
from linesite.engine.radio.routing.limits import RerouteLimits
from linesite.engine.radio.routing.plan import plan_route
from linesite.engine.radio.routing.proposal import propose_reroute
from linesite.engine.radio.settings import RadioSettings

ASSUMED = RadioSettings(tower_height_m=45, span_m=450)


def propose(lines, stations, towers=None, no_go=(), settings=ASSUMED, **limits):
    areas = [layer({"name": name, "geometry": area} for name, area in no_go)] if no_go else []
    frames = layer(lines), layer(stations), towers and layer(towers)
    return propose_reroute(*frames, areas, settings, RerouteLimits(**limits), RecordingLog())


def through(*points):
    return LineString([place(*point) for point in points])


def legs_and_turns(shape):
    xy = np.array(shape.coords)
    leaving, back, lengths = (np.array(a) for a in GEOD.inv(*xy[:-1].T.tolist(), *xy[1:].T.tolist()))
    return lengths, np.abs((leaving[1:] - back[:-1]) % 360 - 180)


def solvable_scene(seed):
    """Stations and areas crowd the route, but all keep clear of a hidden route that passes the check."""
    random = np.random.default_rng(seed)
    side, bulge = random.choice([-1, 1]), random.uniform(3000, 9000)
    xs = np.array([-30, -15, 0, 15, 30]) * 1000
    hidden = list(zip(xs, side * bulge * np.array([0, random.uniform(0.6, 1), 1, random.uniform(0.6, 1), 0])))
    inner = np.linspace(-30_000, 30_000, random.integers(2, 9))[1:-1]
    route = [(-30_000, 0), *((x, random.uniform(-600, 600)) for x in inner), (30_000, 0)]
    free = LineString(hidden)

    stations, areas = [], []
    while len(stations) < 9:
        x, y = random.normal((0, 0), (8000, 1700))
        type_, radius_m = [("am_monitor", 2000), ("radar", 1600), ("vhf_df", 700), ("ndb", 500)][
            random.integers(4)
        ]
        if free.distance(Point(x, y)) > radius_m + 60:
            stations.append(station(type_, y, x, name=f"S{len(stations)}"))
    while len(areas) < 4:
        centre = random.normal((0, 0), (10_000, 4000))
        turns = np.sort(random.uniform(0, 2 * np.pi, 9))
        corners = centre + random.uniform(400, 2500, (9, 1)) * np.column_stack([np.cos(turns), np.sin(turns)])
        flat = Polygon(corners)
        if flat.is_valid and free.distance(flat) > 60:
            areas.append((f"A{len(areas)}", Polygon([place(*corner) for corner in corners])))
    settings = RadioSettings(tower_height_m=random.choice([30, 60, 80]), span_m=500)
    for _try in range(4):
        finder = station("sw_df", -side * random.uniform(0, 3500), random.uniform(-12_000, 12_000), name="DF")
        if (
            check_routes(
                layer([line(geometry=through(*hidden))]), layer([finder]), None, settings, RecordingLog()
            ).findings.verdict[0]
            == "pass"
        ):
            stations.append(finder)
            break
    return [line(geometry=through(*route))], stations, areas, settings


def is_solved(seed):
    lines, stations, areas, settings = solvable_scene(seed)
    proposal = propose(lines, stations, None, areas, settings)
    if proposal.route.reroute[0] not in ("fixed", "unchanged"):
        return False
    again = check_routes(proposal.route, layer(stations), None, settings, RecordingLog())
    assert again.is_clear, seed
    lengths, turns = legs_and_turns(proposal.route.geometry[0])
    assert lengths.min() >= 300, seed
    assert turns.max(initial=0) <= 60, seed
    assert not any(
        detour.intersects(town) for detour in proposal.changes.geometry for _name, town in areas
    ), seed
    return again.counts["pass_by_calc"] == 0


def is_planned(seed):
    """The same scene from its ends alone; every other one over patchy land. A false pass raises."""
    (route,), stations, areas, settings = solvable_scene(seed)
    ends = LineString(np.array(route["geometry"].coords)[[0, -1]])
    no_go = [layer({"name": name, "geometry": area} for name, area in areas)]
    random = np.random.default_rng(seed)
    patches = [
        {
            "cost": random.uniform(1.2, 5),
            "geometry": Point(place(*random.normal(0, (15_000, 5000)))).buffer(0.015),
        }
        for _patch in range(20)
    ]
    land = LandInputs(classes=[layer(patches)] if seed % 2 else [])
    try:
        plan = plan_route(
            layer([route | {"geometry": ends}]),
            layer(stations),
            None,
            no_go,
            settings,
            land=land,
            log=RecordingLog(),
        )
    except InputError:
        return False
    if plan.route.planned[0] != "pass":
        return False
    for towers in (None, plan.towers):
        assert check_routes(plan.route, layer(stations), towers, settings, RecordingLog()).is_clear, seed
    lengths, turns = legs_and_turns(plan.route.geometry[0])
    assert lengths.min() >= 300, seed
    assert turns.max(initial=0) <= 60, seed
    xy = np.array(plan.route.geometry[0].coords)
    drawn = LineString([point for a, b in zip(xy, xy[1:]) for point in (a, *GEOD.npts(*a, *b, 50), b)])
    assert not any(drawn.intersects(town) for _name, town in areas), seed
    return True

"""Detours and height changes. Proposals are judged here by plane geometry and by Appendix B itself."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reroute_scenes import ASSUMED, is_solved, legs_and_turns, propose, through
from scenes import appendix_b, layer, line, metres_between, place, saved, station, tower_row
from shapely.geometry import MultiLineString, Polygon, box
from support import AlgorithmError, run

from linesite.engine import check_routes
from linesite.engine.radio.routing.detours.heights import fewest_changes
from linesite.engine.radio.routing.detours.revision import Detour, tower_design
from linesite.engine.radio.settings import RadioSettings


def area(west, south, east, north):
    return Polygon([place(west, south), place(east, south), place(east, north), place(west, north)])


def proposed(proposal):
    return proposal.changes[proposal.changes.status == "proposed"]


@pytest.mark.parametrize(("type_", "radius_m"), [("am_monitor", 2000), ("ndb", 500)])
@pytest.mark.parametrize(("radii", "share"), [(2.6, 0), (5, 0), (5, 0.5), (10, 0.9), (24, 0.2)])
def test_one_circle_costs_little_more_than_tangent_arc_tangent(type_, radius_m, radii, share):
    half_m, aside_m = radii * radius_m, share * radius_m
    proposal = propose([line(half_m)], [station(type_, aside_m)], margin_m=0)
    to_centre_m = math.hypot(half_m, aside_m)
    arc = 2 * (math.asin(radius_m / to_centre_m) - math.atan2(aside_m, half_m))
    least_m = 2 * math.sqrt(to_centre_m**2 - radius_m**2) + radius_m * arc - 2 * half_m
    lengths, _turns = legs_and_turns(proposal.route.geometry[0])
    assert least_m <= lengths.sum() - 2 * half_m <= 1.15 * least_m
    assert len(lengths) <= 4
    (detour,) = proposed(proposal).itertuples()
    assert detour.added_length_m == pytest.approx(lengths.sum() - 2 * half_m, abs=0.01)
    assert detour.angle_points_added == len(lengths) - 1
    assert detour.margin_before_m == pytest.approx(aside_m - radius_m, abs=0.01)
    assert 0 <= detour.margin_after_m < 2


def test_the_other_side_is_the_alternative():
    changes = propose([line()], [station("radar", 600)]).changes
    assert list(zip(changes.status, changes.side, changes.verdict)) == [
        ("proposed", "right", "pass"),
        ("alternative", "left", "pass"),
        ("local", "right", "pass"),
    ]
    assert changes.added_length_m.idxmin() == 0
    assert changes.margin_after_m.tolist() == pytest.approx([20.5] * 3, abs=0.5)


def test_a_detour_avoids_no_go_areas_and_other_stations():
    town = area(-3000, -9000, 3000, -300)
    proposal = propose(
        [line()], [station("radar", 600), station("ndb", 2400, name="beyond")], no_go=[("town", town)]
    )
    assert proposed(proposal).side.tolist() == ["left"]
    assert not proposal.route.geometry[0].intersects(town)
    assert proposal.check.findings.margin_m.min() >= 20


def test_vertices_away_from_the_conflict_stay_exactly_in_any_crs(tmp_path):
    corners = [(x, 900 * (i % 2)) for i, x in enumerate(range(-40_000, 40_001, 8000))]
    sections = [
        line(geometry=through(*corners[:6]), note="west"),
        line(geometry=through(*corners[:4:-1]), note="east"),
    ]
    inputs = saved(tmp_path, 4547, ROUTE=sections, STATIONS=[station("radar", 1000)])
    result = run("radioreroute", **inputs, OUTPUT=tmp_path / "revised.gpkg", STRICT=True)
    new, old = result.frame(), layer(sections).to_crs(4547)
    assert new[["name", "voltage_kv", "note", "reroute"]].values.tolist() == [
        ["L", 800, side, "fixed"] for side in ("west", "east")
    ]
    for before, after in zip(old.geometry, new.geometry):
        assert list(after.coords)[:5] == list(before.coords)[:5]
    assert new.geometry[0].coords[-1] == pytest.approx(new.geometry[1].coords[-1], abs=0.001)
    assert run(
        "radiocheck", ROUTE=result["OUTPUT"], STATIONS=inputs["STATIONS"]
    ).frame().verdict.tolist() == ["pass"]


def test_a_route_without_conflicts_comes_back_as_it_was():
    route = line(geometry=MultiLineString([through((-9000, 0), (0, 0)), through((500, 0), (9000, 0))]))
    proposal = propose([route], [station("ndb", 900)])
    assert proposal.route.geometry[0].equals_exact(route["geometry"], 0)
    assert (proposal.route.reroute[0], len(proposal.changes)) == ("unchanged", 0)


def test_a_pass_by_calculation_is_cleared_unless_the_user_keeps_it():
    scene = [line()], [station("sw_receiver", 1500)]
    assert [len(proposed(propose(*scene, keep_by_calc=keep))) for keep in (False, True)] == [1, 0]


@pytest.mark.parametrize("listed", [True, False])
def test_a_detour_brings_the_direction_finding_error_to_1_degree(listed):
    foreign = tower_row(25, 400, 5000, left_m=14_000, line="AC")
    own = tower_row(45, 450, 45_000) if listed else []
    proposal = propose(
        [line(45_000)],
        [station("sw_df", 4000)],
        own + foreign,
        settings=RadioSettings() if listed else ASSUMED,
    )
    error_deg, _count = appendix_b(place(0, 4000), proposal.towers.to_dict("records"))
    detour = proposed(proposal).iloc[0]
    assert 0.9 < error_deg <= 1 < detour.df_error_before_deg
    assert (detour.df_error_after_deg, detour.verdict) == (pytest.approx(error_deg), "pass")
    assert set(proposal.towers.height_m[proposal.towers.line == "L"]) == {45}
    spans_m = metres_between(
        *(lambda xy: (xy[:-1], xy[1:]))(
            np.array([p.coords[0] for p in proposal.towers.geometry[proposal.towers.line == "L"]])
        )
    )
    assert 200 < spans_m.min() <= spans_m.max() < 450.1


def test_a_long_detour_does_not_pass_by_borrowing_the_taller_towers_further_on():
    towers = tower_row(60, 450, 45_000)
    for tower in towers[-30:-10]:
        tower["height_m"] = 45
    scene = check_routes(layer([line(45_000)]), layer([station("sw_df", 4000)]), layer(towers)).scene
    ends = scene.lines[0].path.at(np.array([0, 30_000, 90_000]))[0]
    assert tower_design(scene, Detour(0, 0, 30_000, ends[[0, 1]])) == (60, 450)
    assert tower_design(scene, Detour(0, 0, 90_000, ends[[0, 2]])) == (45, 450)


def test_two_lines_share_the_degree():
    lines = [line(60_000), line(60_000, -600, name="M")]
    proposal = propose(lines, [station("sw_df", 2500)], settings=RadioSettings(tower_height_m=30, span_m=500))
    assert proposal.route.reroute.tolist() == ["fixed", "fixed"]
    assert appendix_b(place(0, 2500), proposal.towers.to_dict("records"))[0] <= 1


def test_a_masking_limit_is_met():
    radar = station("radar", 1700, mask_limit_deg=0.5, antenna_height_m=15)
    findings = propose([line()], [radar]).check.findings
    assert 0.4 < findings.mask_angle_deg[0] <= 0.5


def test_without_towers_a_direction_finder_is_never_called_fixed():
    proposal = propose([line()], [station("sw_df", 500)], settings=RadioSettings())
    assert (proposal.route.reroute[0], proposed(proposal).verdict.tolist()) == ("unchecked", ["unchecked"])


@pytest.mark.parametrize(
    ("stations", "towers", "no_go", "said"),
    [
        (
            [station("radar", 300, 19_500, name="R")],
            None,
            [],
            "end of the line lies within the room needed by: R",
        ),
        (
            [station("radar", 0, name="R")],
            None,
            [("north", area(-900, 1000, 900, 3e5)), ("south", area(-900, -3e5, 900, -1000))],
            "R, north, south",
        ),
        ([station("sw_df", 9000)], tower_row(45, 450, left_m=10_000, line="AC"), [], "other lines alone"),
    ],
)
def test_where_no_detour_exists_the_stretch_is_kept_and_marked(stations, towers, no_go, said):
    proposal = propose([line()], stations, towers, no_go)
    assert proposal.route.geometry[0].equals_exact(line()["geometry"], 0)
    (blocked,) = proposal.changes.itertuples()
    assert (proposal.route.reroute[0], blocked.status, blocked.verdict) == ("blocked", "blocked", "fail")
    assert said in blocked.note
    assert "5.2.1" in blocked.note


def test_one_blocked_conflict_does_not_stop_the_others(tmp_path):
    inputs = saved(
        tmp_path, ROUTE=[line()], STATIONS=[station("radar", 300, 19_500), station("ndb", 100, name="N")]
    )
    changes = run("radioreroute", **inputs, CHANGES="memory:").frame("CHANGES")
    assert list(zip(changes.status, changes.stations)) == [
        ("proposed", "N"),
        ("alternative", "N"),
        ("local", "N"),
        ("blocked", "S"),
    ]
    with pytest.raises(AlgorithmError, match="1 rows fail"):
        run("radioreroute", **inputs, STRICT=True)


@given(st.integers(0, 10_000))
def test_no_smaller_set_of_height_changes_would_do(seed):
    random = np.random.default_rng(seed)
    heights, offered, distances = (
        random.uniform(36, 50, 7),
        random.choice([30, 51.0], 7),
        random.uniform(1500, 9000, 7),
    )

    def passes(chosen):
        h = np.where(np.isin(np.arange(7), chosen), offered, heights)
        errors = np.degrees(np.where(h > 50, 0.241 * h, h) / 2 / distances)
        return np.linalg.norm(errors[errors >= errors[distances.argmin()] / 5]) <= 1

    least = next(
        (n for n in range(8) for chosen in itertools.combinations(range(7), n) if passes(chosen)), None
    )
    chosen = fewest_changes(heights, offered, distances)
    assert least is None if chosen is None else (passes(chosen) and len(chosen) == least)


def test_height_changes_reach_1_degree_and_a_fix_by_the_step_is_flagged():
    towers = tower_row(45, 450, 60_000)
    heights = propose([line(60_000)], [station("sw_df", 8000)], towers).heights
    assert set(heights.option) == {"lower", "step"}
    for option, plan in heights.groupby("option"):
        new = dict(zip(plan.tower, plan.new_height_m))
        error_deg, _ = appendix_b(place(0, 8000), [t | {"height_m": new.get(t["name"], 45)} for t in towers])
        assert plan.df_error_after_deg.tolist() == [pytest.approx(error_deg)] * len(plan)
        assert error_deg <= 1
        assert ("leans on" in plan.note.iloc[0]) == (option == "step")


@pytest.mark.parametrize("seed", range(20))
def test_random_scenes_that_have_a_solution(seed):
    assert is_solved(seed)


def test_a_height_that_cannot_be_read_is_not_filled_in_on_the_way():
    towers = [t | {"height_m": "tall"} if abs(i - 40) < 9 else t for i, t in enumerate(tower_row(60, 500))]
    settings = RadioSettings(tower_height_m=60, span_m=500)
    proposal = propose([line()], [station("sw_df", 3000)], towers, settings=settings)
    assert proposal.route.reroute[0] == "unchecked"


@pytest.mark.parametrize("side", [1, -1])
def test_a_detour_stays_out_of_an_area_with_long_edges_as_it_is_drawn(side):
    edge_deg = place(0, side * 1015)[1]
    reserve = box(113.5, edge_deg, 114.5, edge_deg + side)
    proposal = propose([line()], [station("radar", -side * 600)], no_go=[("reserve", reserve)])
    assert proposal.route.reroute[0] == "fixed"
    assert not proposal.route.geometry[0].intersects(reserve)


def test_a_detour_keeps_its_margin_from_an_area_and_an_old_crossing_is_reported(tmp_path):
    town, mine = area(-2000, -900, 2000, 5000), area(15_000, -500, 16_000, 500)
    areas = [{"name": "town", "geometry": town}, {"name": "mine", "geometry": mine}]
    route = line(geometry=through((-20_000, 0), (-9000, 0), (9000, 0), (20_000, 0)))
    inputs = saved(tmp_path, 4547, ROUTE=[route], STATIONS=[station("ndb", 0)], NO_GO=areas)
    result = run("radioreroute", **inputs | {"NO_GO": [inputs["NO_GO"]]})
    assert result.frame().geometry[0].distance(layer(areas).to_crs(4547).geometry[0]) >= 19.9
    assert "where it was not moved: mine." in result.log


def test_a_small_conflict_leaves_most_spotted_towers_standing():
    proposal = propose(
        [line(100_000)], [station("ndb", 100)], tower_row(60, 500, 100_000), settings=RadioSettings()
    )
    (detour,) = proposed(proposal).itertuples()
    assert detour.to_m - detour.from_m < 15_000
    assert detour.added_length_m < 100


def test_lines_in_one_corridor_keep_their_spacing_and_a_new_crossing_is_noted():
    proposal = propose([line(left_m=-80, name="M"), line()], [station("radar", 600)])
    outer, inner = proposal.route.to_crs(4547).geometry
    assert outer.distance(inner) == pytest.approx(80, abs=2)
    assert ["crosses" in note for note in proposal.changes.query("status != 'local'").note] == [
        False,
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(("half_m", "along_m", "left_m"), [(20_000, 15_000, 5000), (30_000, 22_000, 3000)])
def test_a_line_that_ends_near_a_direction_finder_leaves_heading_away(half_m, along_m, left_m):
    proposal = propose([line(half_m)], [station("sw_df", left_m, along_m)])
    assert proposal.route.reroute[0] == "fixed"
    assert appendix_b(place(along_m, left_m), proposal.towers.to_dict("records"))[0] <= 1


def test_an_end_inside_the_margin_alone_does_not_block():
    proposal = propose([line()], [station("vor", 0, 19_490)])
    assert proposal.route.reroute[0] == "fixed"
    assert 500 <= proposal.check.findings.distance_m[0] <= 510.01

"""Eq. 4.1.2 beside Appendix B, and the cut-off of B.0.4 line by line."""

import pytest
from radio_checks import check, first
from reroute_scenes import propose
from scenes import appendix_b, by_line, layer, line, place, station, tower_row
from shapely.geometry import LineString, Point

from linesite.engine.radio.check.zones import protection_zones
from linesite.engine.radio.settings import RadioSettings

TALL = {"tower_height_m": 70, "span_m": 490}
TALL_M = 20 * 2.1 * 70  # A span of seven heights.


def pole(left_m, along_m=0.0, **columns):
    return {"name": "pole", "height_m": 12, "geometry": Point(place(along_m, left_m))} | columns


def uneven():
    return [tower | {"height_m": 64 + 3 * (i % 3)} for i, tower in enumerate(tower_row(70, 490))]


@pytest.mark.parametrize("towers", [None, tower_row(70, 490)], ids=["assumed", "listed"])
@pytest.mark.parametrize(("margin_m", "verdict"), [(-1, "fail"), (1, "pass")])
def test_a_straight_row_of_equal_towers_must_keep_the_distance_of_eq_412(towers, margin_m, verdict):
    found = first(station("sw_df", TALL_M + margin_m), towers=towers, **TALL)
    assert found.df_error_deg < 1
    assert (found.verdict, found.governs) == (verdict, "passive")
    assert (found.required_m, found.margin_m) == pytest.approx((TALL_M, margin_m), abs=0.01)
    assert ("4.1.2" in found.clause) == (verdict == "fail")


def test_any_other_line_passes_inside_it_only_by_calculation():
    corners = [place(-20_000), place(0), place(19_600 * 0.8, -19_600 * 0.6)]
    bent = [tower for tower in tower_row(70, 490) if not tower["name"][1].isdigit()]
    bent += [{"height_m": 70, "geometry": Point(place(392 * i, -294 * i))} for i in range(41)]
    for lines, towers in ((None, uneven()), ([line(geometry=LineString(corners))], bent)):
        found = first(station("sw_df", 2400), lines, towers)
        assert (found.verdict, found.clause, found.governs) == (
            "pass_by_calc",
            "DL/T 5536 4.1.3",
            "appendix_b",
        )
        assert "no straight row" in found.note


@pytest.mark.parametrize(
    "more",
    [[pole(5, 200)], tower_row(70, 490, half_m=0), [pole(900, line="10 kV")]],
    ids=["under", "twice", "beside"],
)
def test_one_more_tower_does_not_undo_an_equal_row(more):
    assert first(station("sw_df", 2400), towers=tower_row(70, 490) + more).verdict == "fail"


def test_a_missing_height_does_not_make_an_equal_row_unequal():
    towers = tower_row(70, 490)
    towers[len(towers) // 2 + 3]["height_m"] = None
    assert first(station("sw_df", 2900), towers=towers).verdict == "unchecked"


def test_the_zones_the_check_and_the_detours_agree():
    finder = station("sw_df", 2300)
    settings = RadioSettings(voltage_kv=800, **TALL)
    assert protection_zones(layer([finder]), settings).zones.radius_m.max() == pytest.approx(TALL_M)
    result = check([finder], **TALL)
    assert result.zones.set_index("basis").radius_m["passive"] == pytest.approx(TALL_M)
    assert result.conflicts.length_m[0] == pytest.approx(2 * (TALL_M**2 - 2300**2) ** 0.5, abs=0.1)
    for towers in (None, tower_row(70, 490), uneven()):
        after = propose([line()], [finder], towers, settings=settings).check.findings.iloc[0]
        assert after.verdict == "pass"
        assert TALL_M < after.distance_m < TALL_M + 150


@pytest.mark.parametrize("name", ["10 kV", None, "L"])
def test_a_pole_beside_the_station_hides_no_line(name):
    towers, beside = tower_row(45, 450, 45_000, line="L"), pole(7600, line=name)
    found = first(station("sw_df", 8000), [line(45_000)], [beside, *towers])
    assert (found.verdict, found.df_error_deg) == ("fail", pytest.approx(1.415, abs=0.001))
    assert found.df_line_deg == pytest.approx(1.415 if name == "L" else 1.125, abs=0.001)
    assert "would give 0.859°" in found.note


def test_nor_a_line_of_towers_that_has_no_name():
    own, unnamed = tower_row(60, 500, left_m=0), tower_row(45, 450, left_m=2000)
    assert first(station("sw_df", 9000), towers=[*own, *unnamed, pole(8600)]).verdict == "fail"


def test_towers_that_all_stand_off_the_line_they_name_are_cut_off_as_usual():
    towers = tower_row(45, 450, left_m=700, line="L")
    assert first(station("sw_df", 2700), towers=towers).df_towers == appendix_b(place(0, 2700), towers)[1]


def test_each_line_reports_the_error_that_it_causes_alone():
    near, far = tower_row(45, 450, line="L"), tower_row(40, 400, left_m=-9000, line="M")
    findings = check([station("sw_df", 1500)], [line(), line(left_m=-9000, name="M")], near + far).findings
    alone = [appendix_b(place(0, 1500), towers)[0] for towers in (near, far)]
    assert findings.df_line_deg.tolist() == pytest.approx(alone)
    assert findings.df_error_deg.tolist() == pytest.approx([by_line(place(0, 1500), near, far)[0]] * 2)
    assert f"{alone[1]:.3f}°" in findings.note[1]


def test_what_fails_by_one_cut_off_for_all_is_not_passed_by_line():
    towers, low = tower_row(45, 450, 90_000), pole(2500, height_m=3, line="fence")
    assert by_line(place(0, 10_500), towers, [low])[0] < 1 < appendix_b(place(0, 10_500), [*towers, low])[0]
    found = first(station("sw_df", 10_500), [line(90_000)], [*towers, low])
    assert found.verdict == "unchecked"
    assert "one cut-off" in found.note


def test_the_sum_runs_to_the_edge_of_an_antenna_field():
    ring = Point(0, 0).buffer(300, 64).exterior.coords
    field = LineString([place(x, 4000 + y) for x, y in ring]).convex_hull
    by_outline = first(station("sw_df", 0, geometry=field), towers=tower_row(45, 450))
    by_radius = first(station("sw_df", 4000, antenna_radius_m=300), towers=tower_row(45, 450))
    assert by_outline.df_error_deg == pytest.approx(by_radius.df_error_deg, rel=1e-4)


def test_a_list_of_the_angle_towers_alone_cannot_pass():
    assert appendix_b(place(0, 5000), tower_row(45, 1800))[0] < 1
    assert first(station("sw_df", 5000), towers=tower_row(45, 1800)).verdict == "unchecked"


@pytest.mark.parametrize("header", ["顶点离地(m)", "呼高(m)"])
def test_an_assumed_height_does_not_stand_in_for_one_that_was_not_read(header):
    towers = [{header: 42, "geometry": tower["geometry"]} for tower in tower_row(0, 490)]
    if header == "呼高(m)":
        towers[0]["全高(m)"] = 48
    assert first(station("sw_df", 4000), towers=towers, **TALL).verdict == "unchecked"

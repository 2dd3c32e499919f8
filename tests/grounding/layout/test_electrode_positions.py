"""`linesite:groundlayout` on open ground. Positions are checked with pyproj's own geodesics."""

import math

import geopandas as gpd
import openpyxl
import pytest
from pyproj import Geod
from shapely.geometry import LineString, MultiLineString, MultiPolygon, Point, Polygon, box
from support import AlgorithmError, run

GEOD = Geod(ellps="GRS80")
YARD = box(-80, -60, 80, 60)  # D = 200 m
IN_FEET = "+proj=lcc +lat_1=25 +lat_2=47 +lon_0=105 +ellps=GRS80 +units=ft"
MORE = {"SUMMARY": "TEMPORARY_OUTPUT", "LEADS": "TEMPORARY_OUTPUT"}


def lay_out(**parameters):
    result = run("groundlayout", **MORE, **parameters)
    return result.frame().set_index("role"), result.frame("SUMMARY").iloc[0], result


@pytest.mark.parametrize("crs", ["EPSG:4490", "EPSG:3857", "EPSG:4547", "EPSG:4526", "EPSG:32645", IN_FEET])
def test_electrodes_stand_at_their_geodesic_positions_in_any_crs(layer, crs):
    electrodes, summary, _ = lay_out(GRID=layer(YARD, crs=crs), AZIMUTH=340)
    assert electrodes.crs.equals(gpd.GeoSeries(crs=crs).crs, ignore_axis_order=True) or crs == IN_FEET
    for role, azimuth, metres in (("G", 0, 0), ("C", 340, 1000), ("P", 25, 1000)):
        lon, lat, _back = GEOD.fwd(114.3, 30.5, azimuth, metres)
        drawn = electrodes.to_crs(4490).geometry[role]
        assert GEOD.inv(lon, lat, drawn.x, drawn.y)[2] < 0.05
        assert GEOD.inv(lon, lat, electrodes.lon[role], electrodes.lat[role])[2] < 0.05
    assert (summary.verdict, summary.choice, summary.cable_c_m) == ("pass", "given", 1100)


@pytest.mark.parametrize(
    ("parameters", "theta", "divisor"),
    [({}, 45, 0.93066), ({"THETA": 90}, 90, 0.87071), ({"METHOD": 1}, 180, 0.85), ({"METHOD": 2}, 30, 1)],
)
def test_divisor(layer, parameters, theta, divisor):
    _, summary, _ = lay_out(GRID=layer(Point(0, 0), diagonal_m=[200]), **parameters)
    assert (summary.d_cg_m, summary.d_pg_m, summary.theta_deg) == (1000, 1000, theta)
    assert summary.divisor == pytest.approx(divisor, abs=1e-5)


def test_straight_line_measures_p_from_the_edge(layer):
    electrodes, summary, result = lay_out(GRID=layer(YARD), METHOD=3, AZIMUTH=90)
    assert electrodes.edge_distance_m[["P", "P1", "P2"]].tolist() == pytest.approx([550, 500, 600], abs=0.01)
    assert electrodes.distance_m[["C", "P"]].tolist() == pytest.approx([1000, 630], abs=0.01)
    assert (summary.divisor, summary.theta_deg) == (1, 0)
    leads = result.frame("LEADS").set_index("part")
    assert leads.dimension[["current", "potential", "diagonal"]].tolist() == [
        "d_CG = 1000 m",
        "d_PG = 550 m",
        "D = 200 m",
    ]
    assert GEOD.geometry_length(leads.geometry["potential"]) == pytest.approx(550, abs=0.05)


@pytest.mark.parametrize(("parameters", "step", "count"), [({}, 50, 18), ({"STEP": 200}, 200, 4)])
def test_fall_of_potential_steps_out_from_the_edge(layer, local_crs, parameters, step, count):
    electrodes, _, _ = lay_out(GRID=layer(YARD), METHOD=4, AZIMUTH=0, **parameters)
    traverse = electrodes.drop(["G", "C"]).to_crs(local_crs)
    assert list(traverse.index) == [f"P{n + 1}" for n in range(count)]
    assert traverse.distance(YARD).tolist() == pytest.approx([step * (n + 1) for n in range(count)], abs=0.05)
    assert set(traverse.azimuth_deg) == {45}


@pytest.mark.parametrize(
    ("shape", "diagonal", "centre"),
    [
        (MultiPolygon([box(0, 0, 100, 100), box(200, 0, 300, 100)]), math.hypot(300, 100), (150, 50)),
        (
            Polygon([(0, 0), (200, 0), (200, 100), (100, 100), (100, 200), (0, 200)]),
            282.843,
            (83.333, 83.333),
        ),
        (MultiLineString([[(x, 0), (x, 90)] for x in (0, 40, 120)]), 150, (60, 45)),
        (Polygon([(-80, -60), (80, 60), (80, -60), (-80, 60)]), 200, (0, 0)),
        (LineString([(0, 0), (100, 0)]), 100, (50, 0)),
    ],
)
def test_diagonal_and_centre(layer, local_crs, shape, diagonal, centre):
    electrodes, summary, _ = lay_out(GRID=layer(shape))
    assert summary.diagonal_m == pytest.approx(diagonal, abs=0.01)
    assert electrodes.to_crs(local_crs).geometry["G"].distance(Point(centre)) < 0.01


CORNERS = [(5, 5), (5, -5), (-5, -5), (-5, 5)]
RADIALS = [[(x, y), (x * k, y * k)] for (x, y), k in zip(CORNERS, (7, 5, 4, 5))]


@pytest.mark.parametrize(
    "lines", [RADIALS, [line[::-1] for line in RADIALS], [*RADIALS, [*CORNERS, CORNERS[0]]]], ids=str
)
def test_tower_runs_from_its_foundation_and_keeps_off_its_radials(layer, local_crs, lines):
    electrodes, summary, _ = lay_out(GRID=layer(MultiLineString(lines)), KIND=1, METHOD=3)
    longest = 30 * math.sqrt(2)
    assert summary.diagonal_m == pytest.approx(longest, abs=0.01)
    gaps = electrodes.to_crs(local_crs).distance(box(-5, -5, 5, 5))
    assert gaps[["C", "P"]].tolist() == pytest.approx([4 * longest, 2.4 * longest], abs=0.05)
    assert (summary.azimuth_deg % 90, summary.verdict) == (0, "pass")


def test_a_forked_radial_counts_to_its_tip(layer, local_crs):
    lines = [[(0, 0), tip] for tip in ((-20, 0), (0, -20), (0, 20), (20, 0))] + [
        [(20, 0), (40, y)] for y in (-30, 30)
    ]
    electrodes, summary, _ = lay_out(GRID=layer(MultiLineString(lines)), KIND=1, FOUNDATION_RADIUS=0)
    assert summary.diagonal_m == pytest.approx(50, abs=0.01)
    assert electrodes.to_crs(local_crs).geometry["G"].distance(Point(0, 0)) < 0.01


def test_radials_that_cross_at_the_tower(layer):
    cross = layer(MultiLineString([[(0, -20), (0, 40)], [(-30, 0), (30, 0)]]))
    _, summary, _ = lay_out(GRID=cross, KIND=1, AZIMUTH=3)
    assert summary.diagonal_m == pytest.approx(40, abs=0.01)
    assert (summary.verdict, summary.clause) == ("caution", "DL/T 475 7.2.3")


@pytest.mark.parametrize("method", range(4))
def test_dc_electrode_has_p_ten_diameters_out(layer, method):
    electrodes, summary, _ = lay_out(GRID=layer(Point(0, 0), diagonal_m=[600]), KIND=2, METHOD=method)
    assert electrodes.drop(["G", "C"]).distance_m.min() >= 6000
    assert summary.verdict == "pass"


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"MULTIPLE": 3.5}, "3D is allowed in non-uniform soil"),
        ({"MULTIPLE": 2}, "uniform soil alone"),
        ({"KIND": 1, "MULTIPLE": 2.5}, "uniform soil alone"),
        ({"THETA": 20}, "under 30°"),
        ({"KIND": 2, "D_PG": 1000}, "at least 10 D_J"),
        ({"METHOD": 3, "D_PG": 300}, "expects 0.50 to 0.60"),
    ],
)
def test_departures_get_a_warning(layer, parameters, words):
    _, summary, result = lay_out(GRID=layer(YARD), **parameters)
    assert summary.verdict == "caution"
    assert words in summary.note
    assert words in result.log


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"MULTIPLE": 1.5}, "under 2D"),
        ({"D_CG": 390}, "under 2D = 400.0 m"),
        ({"MULTIPLE": 4, "D_CG": 900}, "not both"),
        ({"D_PG": -5}, "D_PG. must be above zero"),
        ({"D_PG": 50}, "on the site itself"),
        ({"THETA": 0, "D_PG": 1000, "D_CG": 1000}, "too close to C"),
        ({"METHOD": 3, "D_PG": 950}, "between G and C"),
        ({"METHOD": 4, "STEP": 0.001}, "Choose a step"),
    ],
)
def test_refusals(layer, parameters, words):
    with pytest.raises(AlgorithmError, match=words):
        lay_out(GRID=layer(YARD), **parameters)


def test_a_layer_in_the_wrong_crs_is_refused(tmp_path):
    gpd.GeoDataFrame(geometry=[box(500_000, 3e6, 500_100, 3.0001e6)], crs=4490).to_file(
        tmp_path / "yard.gpkg"
    )
    with pytest.raises(AlgorithmError, match="not places on the earth"):
        lay_out(GRID=tmp_path / "yard.gpkg")


def test_one_bad_site_does_not_stop_the_others(layer):
    points = [Point(0, 0), Point(900, 0), None, Point(0, 900), Point(0, -900)]
    sites = layer(*points, name=["A", "A", "C", None, "E"], diagonal_m=["30", "30", "30", "wide", "400"])
    _, _, result = lay_out(GRID=sites, D_CG=150)
    summary = result.frame("SUMMARY")
    assert summary.site.tolist() == ["A", "A #2", "C", "#4", "E"]
    assert summary.verdict.tolist() == ["pass", "pass", "unchecked", "unchecked", "unchecked"]
    assert ["no geometry" in summary.note[2], "“wide”" in summary.note[3], "under 2D" in summary.note[4]] == [
        True
    ] * 3
    assert set(result.frame().site) == {"A", "A #2"}


@pytest.mark.parametrize(
    ("method", "expected_ohm"), [(0, 0.5 / 0.93066), (1, 0.5 / 0.85), (2, 0.5), (3, 0.5), (4, 0.5)]
)
def test_the_field_sheet_is_read_back(layer, tmp_path, method, expected_ohm):
    from qgis.core import QgsVectorLayer

    sheet, gpx = tmp_path / "sheet.xlsx", tmp_path / "points.gpx"
    electrodes, _, _ = lay_out(GRID=layer(YARD, name=["=1+1"]), METHOD=method, FIELD_SHEET=sheet, GPX=gpx)
    assert QgsVectorLayer(f"{gpx}|layername=waypoints").featureCount() == len(electrodes)
    assert set(run("groundimpedance", READINGS=sheet, LIMIT=1).frame().verdict) == {"unchecked"}

    book = openpyxl.load_workbook(sheet)
    header = next(cell for row in book.active for cell in row if "Measured impedance" in str(cell.value))
    for row in range(header.row + 1, book.active.max_row + 1):
        book.active.cell(row, header.column, 0.5)
    book.save(sheet)
    (site,) = (
        run("groundimpedance", READINGS=sheet, LIMIT=1, SUMMARY="TEMPORARY_OUTPUT")
        .frame("SUMMARY")
        .itertuples()
    )
    assert (site.site, site.verdict) == ("=1+1", "pass")
    assert site.corrected_ohm == pytest.approx(expected_ohm, rel=1e-4)
    assert site.geometry.distance(Point(114.3, 30.5)) < 1e-6


@pytest.mark.parametrize(
    ("shapes", "names", "kind", "verdict"),
    [
        ([LineString(line) for line in RADIALS], "abcd", 1, "caution"),
        ([LineString([(x, 0), (x, 90)]) for x in (0, 40, 80)], "abc", 0, "caution"),
        ([YARD, box(80, -60, 160, 60)], "aa", 0, "caution"),
        ([YARD, box(80, -60, 160, 60)], "ab", 0, "pass"),
    ],
)
def test_a_site_that_is_drawn_in_pieces_does_not_pass(layer, shapes, names, kind, verdict):
    _, _, result = lay_out(GRID=layer(*shapes, name=list(names)), KIND=kind)
    assert set(result.frame("SUMMARY").verdict) == {verdict}


def test_heights_in_a_drawing_change_nothing(layer):
    lines = MultiLineString([[(x, y, 35) for x, y in line] for line in RADIALS])
    assert lay_out(GRID=layer(lines), KIND=1)[1].diagonal_m == pytest.approx(30 * math.sqrt(2), abs=0.01)

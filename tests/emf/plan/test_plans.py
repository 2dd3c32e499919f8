from xml.etree import ElementTree

import geopandas as gpd
import numpy as np
import openpyxl
import pandas as pd
import pytest
from shapely.geometry import LineString, Point, Polygon, box
from support import AlgorithmError, run

from linesite.engine.emf.plan.points import plan_buildings
from linesite.engine.emf.plan.substations import plan_substations
from linesite.engine.emf.survey.evaluation import judge_survey

ORIGIN = 500_000, 3_400_000  # On the central meridian, where the grid's metres are true ones.
YARD = Polygon([(0, 0), (200, 0), (200, 80), (120, 80), (120, 150), (0, 150)])
EXIT = LineString([(60, 10), (60, -300)])


def layer(shapes, **columns):
    return gpd.GeoDataFrame(columns, geometry=gpd.GeoSeries(shapes, crs=4547).translate(*ORIGIN))


def local(frame):
    return frame.to_crs(4547).translate(-ORIGIN[0], -ORIGIN[1])


def test_a_transect_crosses_mid_span_to_50_m_beyond_the_outer_phases(line, tmp_path):
    result = run("emfplan", SPANS=line.path, EDGE_OFFSET=12.3, GPX=tmp_path / "a.gpx", KML=tmp_path / "a.kml")
    plan = result.frame()
    assert plan.crs == "EPSG:3857"
    assert (set(plan["span"]), set(plan["along_m"]), plan["point"].is_unique) == ({"N1-N2"}, {200}, True)
    assert (plan["offset_m"].min(), plan["offset_m"].max()) == (-62.3, 62.3)
    assert np.diff(plan["offset_m"][plan["offset_m"].abs() < 22.3]).max() <= 1
    assert line.misses_m(plan, zip(plan["along_m"], plan["offset_m"])) < 0.005
    first = ElementTree.parse(tmp_path / "a.gpx").getroot()[0]
    assert (float(first.get("lon")), float(first.get("lat"))) == pytest.approx(line.at(200, -62.3), abs=1e-7)
    assert (tmp_path / "a.kml").read_text().count("<Placemark>") == len(plan)


def test_unequal_attachments_move_the_transect(line, tmp_path):
    line.layer.assign(start_height_m=30, end_height_m=38).to_file(tmp_path / "spans.gpkg")
    plan = run("emfplan", SPANS=tmp_path / "spans.gpkg", EDGE_OFFSET=12, SAG=10, EXTRA_TRANSECTS=4).frame()
    assert sorted(set(plan["along_m"])) == [10, 60, 110, 160, 210, 260, 310, 360]


def test_the_outer_phase_is_asked_for(line):
    with pytest.raises(AlgorithmError, match=r"not known for N1-N2\. Give .*\[EDGE_OFFSET\]"):
        run("emfplan", SPANS=line.path)


def test_the_field_sheet_is_read_back(line, tmp_path):
    sheet, plan = tmp_path / "sheet.xlsx", tmp_path / "plan.gpkg"
    line.layer.assign(name="=1+$1$").to_file(tmp_path / "spans.gpkg")
    run("emfplan", SPANS=tmp_path / "spans.gpkg", EDGE_OFFSET=12, OUTPUT=plan, FIELD_SHEET=sheet)
    book = openpyxl.load_workbook(sheet)
    assert book.active.page_setup.fitToWidth == 2  # Large enough to write on.
    header, *rows = book.active.iter_rows(min_row=5)
    column = {cell.value.split("\n")[-1]: cell.column - 1 for cell in header}
    for row in rows:
        peak = 3 / (1 + ((row[3].value - 14) / 10) ** 2)
        for name, value in (("E1 (kV/m)", 0.9 * peak), ("E2 (kV/m)", 1.1 * peak), ("B1 (µT)", 5 * peak)):
            row[column[name]].value = value
    rows[0][column["Relative humidity (%)"]].value = 60
    rows[0][column["Conductor type"]].value = "JL/G1A-400/35"
    rows[1][3].value = -56  # The crew moved this point.
    book.save(sheet)
    for placed_by in ({"PLAN": plan}, {"SPANS": tmp_path / "spans.gpkg"}, {}):
        result = run("emfsurvey", READINGS=sheet, EDGE_OFFSET=12, TRANSECTS="TEMPORARY_OUTPUT", **placed_by)
        points, (transect,) = result.frame(), result.frame("TRANSECTS").to_dict("records")
        assert set(points["verdict"]) == {"pass"}
        expected = [(200, row[3].value) for row in rows]
        assert line.misses_m(points if placed_by else points[:1], expected) < 0.005
        assert (transect["e_max_kv_m"], transect["b_max_ut"]) == pytest.approx((3, 15))
        assert (transect["method"], transect["conductor_type"]) == ("met", "JL/G1A-400/35")


def test_substation_points_keep_their_distances():
    plan = plan_substations(layer([YARD], name=["S"]).to_crs(4490), layer([EXIT]), edge_offset_m=8)
    points, is_fence = local(plan), plan["kind"] == "fence"
    assert points.distance(YARD).tolist() == pytest.approx(plan["offset_m"].tolist(), abs=0.01)
    assert set(plan["offset_m"][is_fence]) == {5}
    assert 28 <= points.distance(EXIT).min() < 38
    assert is_fence.sum() in range(66, 70)  # 729 m around at 10 m, less 56 m at the line.
    assert plan.groupby("transect")["offset_m"].apply(list).tolist() == [list(range(5, 55, 5))] * 4


def test_attenuation_starts_at_each_measured_maximum():
    places = [Point(-5, 70), Point(205, 40), Point(30, 155), Point(150, -5), Point(100, 40)]
    survey = layer(
        places,
        e_kv_m=[1, 2, 9, 0, 12],
        b_ut=[3, 1, 9, 0, 50],
        verdict=["pass", "pass", "invalid", "pass", "fail"],
    )
    plan = plan_substations(layer([YARD]), survey=survey)
    ends = local(plan[plan["offset_m"] == 50])
    assert np.column_stack([ends.x, ends.y]) == pytest.approx(np.array([[250, 40], [-50, 70]]), abs=0.01)


def test_a_fence_is_judged_by_its_maximum_and_the_public_limit():
    plan = plan_substations(layer([YARD]))
    start = plan[plan["point"] == "F1A-01"].geometry.iloc[0]
    e_kv_m = np.where(plan.distance(start) < 0.01, 5, 1)
    sheet = pd.DataFrame({"point": plan["point"], "e_kv_m": e_kv_m, "b_ut": plan.index, "land_use": "road"})
    fence = judge_survey(sheet, plan).transects.set_index("kind").loc["fence"]
    assert (fence["e_max_kv_m"], fence["verdict"]) == (5, "fail")
    assert "where B is highest" in fence["note"]
    assert "where E is highest" not in fence["note"]


def test_buildings_give_the_clear_area_or_else_the_centre():
    corridor = Polygon([(40, 0), (50, 0), (50, 1), (41, 1), (41, 10), (40, 10)])
    outlines = [box(0, 0, 10, 8), box(20, 0, 26, 2.5), box(30, 0, 34, 1.2), corridor]
    plan, areas = plan_buildings(layer(outlines, name=["room", "narrow", "balcony", "corridor"]))
    points = dict(list(local(plan).groupby(plan["site"])))
    assert areas["clear_area_m2"].tolist() == pytest.approx([7 * 5], abs=0.01)
    assert points["room"].total_bounds == pytest.approx([1.5, 1.5, 8.5, 6.5], abs=0.01)
    assert points["narrow"].total_bounds == pytest.approx([23, 1.25, 23, 1.25], abs=0.01)
    assert points["corridor"].within(corridor).tolist() == [True]
    assert set(plan["site"][plan["note"].str.contains("a room needs 1 m")]) == {"balcony", "corridor"}

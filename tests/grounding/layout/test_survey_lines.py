"""`linesite:soundinglayout` and `linesite:gradientlayout`."""

import math

import pandas as pd
import pytest
from shapely.affinity import rotate
from shapely.geometry import LineString, Point, Polygon, box
from support import AlgorithmError, run

YARD = box(-40, -30, 40, 30)  # D = 100 m


def sounding(local_crs, **parameters):
    result = run("soundinglayout", SUMMARY="TEMPORARY_OUTPUT", **parameters)
    return result.frame().to_crs(local_crs), result.frame("SUMMARY").iloc[0]


@pytest.mark.parametrize(("array", "b_ratio"), [(0, 1), (1, 2)])
def test_spacings_run_up_to_the_diagonal(layer, local_crs, array, b_ratio):
    electrodes, summary = sounding(local_crs, GRID=layer(YARD), ARRAY=array, AZIMUTH=90)
    assert electrodes.a_m.unique().tolist() == [5, 10, 15, 20, 30, 40, 60, 80, 100]
    for a_m, four in electrodes.groupby("a_m"):
        assert four.role.tolist() == ["C1", "P1", "P2", "C2"]
        assert four.geometry.x.diff()[1:].tolist() == pytest.approx([a_m, b_ratio * a_m, a_m], abs=0.01)
    assert summary.verdict == "pass"


def test_a_sounding_lies_across_and_clear_of_a_pipe(layer, local_crs):
    pipe = rotate(LineString([(-3000, 70), (3000, 70)]), -20, origin=(0, 0))
    electrodes, summary = sounding(local_crs, GRID=layer(YARD), PARALLELS=[layer(pipe)])
    assert (electrodes.distance(pipe) >= electrodes.a_m).all()
    assert (summary.azimuth_deg % 180, summary.verdict) == (pytest.approx(20, abs=0.01), "pass")
    assert "off the site" in summary.note


def test_a_sounding_along_a_pipe_is_flagged(layer, local_crs):
    pipe = layer(LineString([(-3000, 20), (3000, 20)]))
    _, summary = sounding(local_crs, GRID=layer(YARD), PARALLELS=[pipe], AZIMUTH=90)
    assert (summary.verdict, summary.clause) == ("caution", "DL/T 475 10.1 b)")


def test_a_sounding_keeps_out_of_obstacles(layer, local_crs):
    lakes = [box(45, -500, 500, 500), box(-500, -500, -45, 500)]
    electrodes, summary = sounding(local_crs, GRID=layer(YARD), OBSTACLES=[layer(*lakes)])
    assert min(electrodes.distance(lake).min() for lake in lakes) >= 2
    assert summary.verdict == "pass"


@pytest.mark.parametrize(("largest", "verdict"), [(70, "caution"), (60, "fail")])
def test_a_short_sounding(layer, local_crs, largest, verdict):
    assert sounding(local_crs, GRID=layer(YARD), MAX_SPACING=largest)[1].verdict == verdict


def fill(sheet, header, values):
    rows = pd.read_csv(sheet, skiprows=1)
    rows[next(name for name in rows if header in name)] = values(rows)
    rows.to_csv(sheet, index=False)


def test_the_sounding_sheet_is_read_back(layer, tmp_path):
    sheet = tmp_path / "sheet.csv"
    run("soundinglayout", GRID=layer(YARD), FIELD_SHEET=sheet)
    fill(sheet, "Measured resistance", lambda rows: 150 / (2 * math.pi * rows.iloc[:, 1]))
    result = run("soilresistivity", READINGS=sheet)
    assert (result["RHO1"], result["RHO2"]) == pytest.approx((150, 150))


def test_gradient_lines_follow_the_yard(layer, local_crs, tmp_path):
    yard, sheet = rotate(YARD, -25), tmp_path / "sheet.csv"
    result = run("gradientlayout", GRID=layer(yard), POINTS="TEMPORARY_OUTPUT", FIELD_SHEET=sheet)
    lines, points = (result.frame(name).to_crs(local_crs) for name in ("OUTPUT", "POINTS"))
    assert lines.line.tolist() == ["A1", "A2", "B1", "B2", "B3"]
    assert lines.azimuth_deg.tolist() == pytest.approx([115, 115, 205, 205, 205], abs=0.01)
    assert lines.length.tolist() == pytest.approx([80, 80, 60, 60, 60], abs=0.01)
    assert lines.geometry[0].distance(lines.geometry[1]) == pytest.approx(30, abs=0.01)
    assert len(points) == 2 * 81 + 3 * 61
    assert points.distance(yard).max() < 0.02
    assert (points.mark == "reference").sum() == 5

    fill(sheet, "Measured voltage", lambda rows: 2 * rows.iloc[:, 2])
    read = run(
        "groundgradient", READINGS=sheet, TEST_CURRENT=5, FAULT_CURRENT=20_000, SUMMARY="TEMPORARY_OUTPUT"
    )
    assert read.frame("SUMMARY").max_gradient_v_m.tolist() == pytest.approx([8] * 5)


def test_gradient_lines_stop_at_a_notch(layer, local_crs):
    yard = Polygon([(0, 0), (150, 0), (150, 90), (100, 90), (100, 30), (50, 30), (50, 90), (0, 90)])
    lines = run("gradientlayout", GRID=layer(yard), BOTH_WAYS=False, STEP=2).frame().to_crs(local_crs)
    assert sorted(lines.length_m) == [50, 50, 50, 50, 150]
    assert lines.within(yard.buffer(0.05)).all()


def test_gradient_lines_need_an_area(layer):
    with pytest.raises(AlgorithmError, match="needs its diagonal"):
        run("gradientlayout", GRID=layer(Point(0, 0)))
    with pytest.raises(AlgorithmError, match="no area"):
        run("gradientlayout", GRID=layer(LineString([(0, 0), (90, 0)])))

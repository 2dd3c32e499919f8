import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import run

from linesite.engine.emf.calibration.coils import Coil
from linesite.engine.emf.calibration.columns import PLATE_CALIBRATION_COLUMNS
from linesite.engine.emf.calibration.meters import judge_coils, judge_plates
from linesite.engine.log import InputError
from linesite.engine.tables.reader import read_table

SQUARE = [Coil(100, 1, 1)]
UT_PER_A = 4e-7 * np.pi * 100 * np.sqrt(2) / (np.pi * 0.5) * 1e6  # B.1, at the centre of a square.


@given(st.floats(1, 3), st.floats(1, 3), st.floats(-0.3, 0.3), st.floats(-0.3, 0.3), st.floats(-1, 1))
def test_equation_b1_is_the_law_of_biot_and_savart(side, width, x, y, z):
    corners = np.array([(1, 1, 0), (-1, 1, 0), (-1, -1, 0), (1, -1, 0), (1, 1, 0)]) * (side / 2, width / 2, 0)
    wire = np.vstack([np.linspace(a, b, 2000) for a, b in zip(corners, corners[1:])])
    r = (x, y, z) - (wire[1:] + wire[:-1]) / 2
    summed = 0.1 * (np.cross(np.diff(wire, axis=0), r)[:, 2] / np.linalg.norm(r, axis=1) ** 3).sum()
    assert Coil(1, side, width).ut_per_a(x, y, z) == pytest.approx(summed, rel=1e-5)


def test_the_coil_set_of_b2(tmp_path):
    (tmp_path / "coils.csv").write_text(
        "匝数,边长(m),z_m\n69,1.25,0\n31,1.25,-0.475\n30,1.25,-0.795\n71,1.25,-1.27", "utf-8"
    )
    (tmp_path / "meter.csv").write_text(
        "量程(μT),电流(mA),示值(μT)\n200,1000,104\n200,1000,109\n200,1000,90", "utf-8"
    )
    result = run("emfcalibration", READINGS=tmp_path / "meter.csv", APPARATUS=1, COILS=tmp_path / "coils.csv")
    assert result.frame()["reference"].tolist() == pytest.approx([101.62] * 3, abs=0.005)
    assert result.frame()["verdict"].tolist() == ["pass", "marginal", "fail"]
    assert result["VERDICT"] == "fail"


def plates(fields, errors=1.0, **rig):
    sheet = {
        "range_kv_m": 10,
        "voltage_v": 500 * np.array(fields),
        "reading_kv_m": np.multiply(fields, errors),
    }
    return judge_plates(pd.DataFrame(sheet), **{"spacing_m": 0.5, "side_m": 1.5} | rig)


@pytest.mark.parametrize(
    ("fields", "errors", "rig", "verdict"),
    [
        ([3.3, 6.6, 10], [1.05, 0.95, 1], {}, "pass"),
        ([3.3, 6.6, 10], [1, 1.051, 1], {}, "fail"),
        ([1, 3.3, 6.6, 10], [1.2, 1, 1, 1], {}, "pass"),
        ([1, 6.6, 10], 1, {}, "unchecked"),
        ([5, 5, 10], 1, {}, "unchecked"),
        ([9, 9.5, 10], 1, {}, "unchecked"),
        ([3.3, 6.6, 8, 10], [1, 1, np.nan, 1], {}, "unchecked"),
        ([3.3, 6.6, 10], 1, {"side_m": 0.75}, "unchecked"),
    ],
)
def test_plates(fields, errors, rig, verdict):
    result = plates(fields, errors, **rig)
    assert result.points["reference"].tolist() == pytest.approx(fields)
    assert result.verdict == verdict


@pytest.mark.parametrize(
    ("display", "ranges", "fields", "verdict"),
    [
        ("digital", 100, [10, 30, 60, 90], "pass"),
        ("digital", 100, [30, 60, 90, 99], "unchecked"),
        ("analogue", 100, [30, 60, 90], "pass"),
        ("analogue", 100, [10, 60, 90], "unchecked"),
        ("analogue", [100, 100, 100, 10], [30, 60, 90, 5], "unchecked"),
        ("auto_ranging", [1, 10, 100], [0.1, 5, 90], "pass"),
        ("auto_ranging", [1, 10, 100], [0.5, 5, 90], "unchecked"),
    ],
)
def test_coverage_in_coils(display, ranges, fields, verdict):
    sheet = pd.DataFrame({"range_ut": ranges, "current_a": np.array(fields) / UT_PER_A, "reading_ut": fields})
    result = judge_coils(sheet, SQUARE, display)
    assert result.points["deviation_pct"].abs().max() < 1e-4
    assert result.verdict == verdict
    assert judge_coils(sheet, SQUARE, display, probe_diameter_m=0.2).verdict == "unchecked"


def test_a_reading_without_a_unit_is_a_question():
    with pytest.raises(InputError, match="does not say what unit"):
        judge_plates(pd.DataFrame({"range_kv_m": [10], "voltage_kv": [5], "reading": [5]}), 1)


def test_each_workbook_has_its_own_sheet(tmp_path):
    """One turn of 1 m square gives 1.1314 µT per ampere."""
    meter = pd.DataFrame({"current_a": [10], "reading_ut": [11], "range_ut": [20]})
    coil = pd.DataFrame({"turns": [1], "side_m": [1]})
    coil.to_excel(tmp_path / "coil.xlsx", index=False)
    with pd.ExcelWriter(tmp_path / "all.xlsx") as book:
        for name, table in {"old": meter * 2, "new": meter, "big": coil * 2, "small": coil}.items():
            table.to_excel(book, sheet_name=name, index=False)
    for coils in {"COILS": tmp_path / "coil.xlsx"}, {"COILS": tmp_path / "all.xlsx", "COILS_SHEET": "small"}:
        result = run("emfcalibration", READINGS=tmp_path / "all.xlsx", SHEET="new", APPARATUS=1, **coils)
        assert result.frame()["reference"][0] == pytest.approx(11.314, abs=0.001)


@pytest.mark.parametrize(("last", "point", "meter"), [(10.1, "pass", "unchecked"), (11, "fail", "fail")])
def test_a_table_with_no_range_can_fail_but_not_pass(last, point, meter):
    result = judge_plates(pd.DataFrame({"u_kv": [4, 7, 10], "e_kv_m": [4, 7, last]}), spacing_m=1)
    assert (result.points["verdict"].tolist(), result.verdict) == (["pass", "pass", point], meter)


PLATE_ROWS = "10,3.5,3.55{}\n10,6.5,6.6{}\n10,9.5,9.6{}\n"


@pytest.mark.parametrize(
    ("header", "cells", "foot", "verdict"),
    [
        ("示值(kV/m),误差(kV/m)", (0.05, 0.1, 0.1), "", "pass"),
        ("示值1(kV/m),示值2(kV/m)", (3.5, 6.1, 9.5), "", "fail"),
        ("示值(kV/m),甲(kV/m)", (3.5, 7.4, 9.5), "", "unchecked"),
        ("示值(kV/m),甲", "abc", "注：转动探头后最大读数 10.4kV/m", "unchecked"),
        ("示值(kV/m),甲", "abc", "注：极板间距：0.8m", "unchecked"),
    ],
)
def test_no_other_reading_of_the_meter_is_passed_over(tmp_path, header, cells, foot, verdict):
    rows = PLATE_ROWS.format(*(f",{cell}" for cell in cells))
    (tmp_path / "c.csv").write_text(f"量程(kV/m),电压(kV),{header}\n{rows}{foot}", encoding="utf-8")
    assert judge_plates(read_table(tmp_path / "c.csv", PLATE_CALIBRATION_COLUMNS), 1, 3).verdict == verdict

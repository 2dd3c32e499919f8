"""Impedance sheets as crews fill them in. None of their slips may end in a pass."""

import cmath

import openpyxl
import pytest
from pyproj import Geod
from shapely.geometry import box
from support import AlgorithmError, run

GEOMETRY, AT_45 = "diagonal_m,d_cg_m,d_pg_m,theta_deg", "200,1000,1000,45"
DIVISOR_45, DIVISOR_180 = 1 - 0.1 * (2 - 1 / 0.765367), 1 - 0.1 * (2 - 1 / 2)  # Eq. 2, by hand


@pytest.fixture
def evaluate(csv):
    def evaluate(header, *lines, **parameters):
        readings = csv(f"{header},method,{GEOMETRY}", *(f"{line},angle,{AT_45}" for line in lines))
        parameters.setdefault("LIMIT", 100)
        result = run("groundimpedance", READINGS=readings, SUMMARY="TEMPORARY_OUTPUT", **parameters)
        return result.frame(), result.frame("SUMMARY")

    return evaluate


@pytest.mark.parametrize(
    ("header", "line"),
    [
        ("杆塔编号,电压U(mV),电流I(mA),分流系数K(%),标准值(Ω)", "甲,2000,5000,61.7,0.5"),
        ("变电站名称,接地阻抗Z(mΩ),K值,设计值(mΩ)", "甲,400,61.7%,≤500"),
    ],
)
def test_headers_with_symbols(evaluate, header, line):
    (site,) = evaluate(header, line)[1].itertuples()
    assert (site.site, site.limit_ohm, site.verdict) == ("甲", 0.5, "fail")
    assert site.corrected_ohm == pytest.approx(0.4 / DIVISOR_45 / 0.617)


def test_a_bare_limit_beside_milliohms_is_refused(evaluate):
    with pytest.raises(AlgorithmError, match="“设计值” does not say what unit"):
        evaluate("接地阻抗(mΩ),设计值", "800,500")


@pytest.mark.parametrize("column", ["k_percent", "limit_ohm"])
@pytest.mark.parametrize("above", [["6l.7"], ["61.7", "62"]])
def test_a_gap_that_the_site_does_not_settle_takes_no_default(evaluate, column, above):
    rows, _ = evaluate(f"site,z_ohm,{column}", *(f"A,0.4,{cell}" for cell in [*above, ""]))
    assert rows.verdict.iloc[-1] == "unchecked"


def test_a_ditto_is_the_site_above_and_a_blank_is_not_guessed(evaluate):
    _, sites = evaluate("site,z_ohm", "A,0.4", "同上,0.45", "B,0.4", "B,0.4", ",0.2")
    assert list(zip(sites.site, sites.verdict)) == [("A", "fail"), ("B", "unchecked")]


@pytest.mark.parametrize(
    ("header", "line", "verdict", "words"),
    [
        ("电压,电流", "4,5000", "unchecked", "5000 A is not credible"),
        ("kind,电压,电流", "tower,1.2,100", "unchecked", "100 A is not credible"),
        ("kind,电压,电流", "tower,0.2,20", "unchecked", "too low to be credible"),
        ("u_v,i_a,freq_hz,noise_v", "20,60,50,15", "unchecked", "no filter"),
        ("u_v,i_a,freq_hz,noise_v", "20,60,50,0.5", "pass", ""),
        ("u0_v,u1_v,u2_v,i_a", "2,30,3.1,60", "caution", "more than 2 U0"),
        ("u0_v,u1_v,i_a", "6,6.6,2", "pass", "eq. 5"),
        ("u_v,i_a,noise_v,min_snr", "1.4,5,45,01:30:00", "fail", "instrument's 1:30"),
    ],
)
def test_doubtful_readings(evaluate, header, line, verdict, words):
    rows, _ = evaluate(header, line)
    assert rows.verdict[0] == verdict
    assert words in rows.note[0]


def test_a_mean_does_not_hide_a_reading_above_the_limit(csv):
    lines = ["A,9.7,1000", "A,10.1,1000", "B,6,1000", "B,12,900"]
    readings = csv("site,z_ohm,d_cg_m,d_pg_m,diagonal_m,method", *(f"{x},950,200,triangle" for x in lines))
    assert run("groundimpedance", READINGS=readings, LIMIT=10).frame().verdict.tolist() == [
        *["caution"] * 2,
        *["fail"] * 2,
    ]


def test_a_site_has_one_diagonal(csv):
    lines = f"A,angle,0.4,{AT_45}", "A,angle,0.43,20,1000,1000,45"
    rows = run("groundimpedance", READINGS=csv(f"site,method,z_ohm,{GEOMETRY}", *lines), LIMIT=1).frame()
    assert set(rows.clause) == {"DL/T 475 B.1"}


def test_methods_that_disagree(csv):
    lines = [f"A,angle,0.2,{AT_45}", "A,reverse,0.4,200,1000,1000,180"]
    rows = run("groundimpedance", READINGS=csv(f"site,method,z_ohm,{GEOMETRY}", *lines)).frame()
    assert set(rows.verdict) == {"caution"}


def test_the_loop_method_does_not_pass_a_grid(csv):
    rows = run("groundimpedance", READINGS=csv("kind,method,z_ohm", "grid,loop,3")).frame()
    assert (rows.verdict[0], rows.clause[0]) == ("unchecked", "DL/T 475 7.3.1")


def test_a_shoulder_is_doubted_when_the_angle_is_not_given(csv):
    curve = {100: 0.1, 200: 0.3, 300: 0.3, 400: 0.3, 500: 0.4, 600: 0.5, 700: 0.55}
    lines = [f"fall,200,1000,{x},{z}" for x, z in curve.items()]
    rows = run("groundimpedance", READINGS=csv("method,diagonal_m,d_cg_m,d_pg_m,z_ohm", *lines)).frame()
    assert set(rows.verdict) == {"caution"}


def position(azimuth, metres):
    return Geod(ellps="GRS80").fwd(114.3, 30.5, azimuth, metres)[:2]


def test_moving_p_alone_changes_the_angle_of_a_field_sheet(layer, tmp_path):
    path = tmp_path / "sheet.xlsx"
    run("groundlayout", GRID=layer(box(-80, -60, 80, 60)), AZIMUTH=20, FIELD_SHEET=path)
    book = openpyxl.load_workbook(path)
    sheet, last = book.active, book.active.max_row
    sheet.append([cell.value for cell in sheet[last]])

    def column(words):
        return next(cell.column for cell in sheet[last - 1] if words in cell.value)

    for words, value in zip(("Longitude of P", "Latitude of P"), position(200, 1000)):
        sheet.cell(last, column(words), value)
    for row in (last, last + 1):
        sheet.cell(row, column("Measured impedance"), 0.45)
    book.save(path)
    rows = run("groundimpedance", READINGS=path, LIMIT=0.5).frame()
    assert rows.corrected_ohm.tolist() == pytest.approx([0.45 / DIVISOR_180] * 2, rel=1e-5)
    assert set(rows.verdict) == {"fail"}


@pytest.mark.parametrize(
    ("positions", "words"),
    [
        (("", "", *position(180, 1000)), "not confirmed"),
        ((*position(0, 9000), *position(45, 9000)), "as typed"),
    ],
)
def test_doubtful_positions(evaluate, positions, words):
    line = ",".join(map(str, (0.4, 114.3, 30.5, *positions)))
    rows, _ = evaluate("z_ohm,g_lon,g_lat,c_lon,c_lat,p_lon,p_lat", line)
    assert rows.verdict[0] == "caution"
    assert words in rows.note[0]


@pytest.mark.parametrize(("limit", "verdict"), [(0.49, "caution"), (0.51, "pass")])
def test_a_plateau_that_reads_low_does_not_pass_a_limit_under_the_true_value(csv, limit, verdict):
    """A hemisphere of 100 m radius and 0.5 Ω, whose traverse at 45° levels off near 0.46 Ω."""
    curve = {
        x: 0.5 * (1 - 100 * (1 / (100 + x) + 1 / 1000 - 1 / abs(1000 - cmath.rect(100 + x, cmath.pi / 4))))
        for x in range(50, 901, 50)
    }
    readings = csv(f"method,z_ohm,{GEOMETRY}", *(f"fall,{z},200,1000,{x},45" for x, z in curve.items()))
    assert set(run("groundimpedance", READINGS=readings, LIMIT=limit).frame().verdict) == {verdict}

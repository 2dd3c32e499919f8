import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from linesite.engine.conductors.columns import CROSS_SECTION_COLUMNS
from linesite.engine.conductors.cross_section import read_cross_section
from linesite.engine.conductors.fields import fields_at
from linesite.engine.log import InputError
from linesite.engine.tables.reader import read_table


def changed(frame, **cells):
    frame = frame.astype(object)
    for column, value in cells.items():
        frame.loc[3, column] = value
    return frame


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ({"x_m": -11.5}, "rows 2 and 3 overlap"),
        ({"height_m": -1}, "row 3.*in the ground"),
        ({"height_m": 0.2}, "row 3: the bundle reaches into the ground"),
        ({"height_m": 1800}, "row 3.*height_m.*check its unit"),
        ({"diameter_mm": 2.7}, "row 3.*diameter_mm.*check its unit"),
        ({"spacing_mm": 45}, "row 3.*spacing_mm.*check its unit"),
        ({"spacing_mm": 0.45}, "row 3.*spacing_mm.*check its unit"),
        ({"voltage_kv": 500_000}, "row 3.*voltage_kv.*check its unit"),
        ({"spacing_mm": 110, "diameter_mm": 120}, "sub-conductors overlap"),
        ({"spacing_mm": None}, "row 3: spacing_mm is missing"),
        ({"voltage_kv": ""}, "row 3: voltage_kv is missing"),
        ({"bundle_n": 2.5}, "whole number"),
        ({"current_a": "lots"}, "“lots” cannot be read"),
        ({"phase": "D"}, "“D” is not one of"),
        ({"phase": "G"}, "0 or empty for an earth wire"),
        ({"phase": "+"}, "mixes AC phases and DC poles"),
    ],
)
def test_what_cannot_be_is_refused_with_its_row(flat, cells, said):
    with pytest.raises(InputError, match=said):
        read_cross_section(changed(flat(), **cells))


def test_a_table_needs_a_live_conductor(flat):
    for frame in (flat(voltage_kv=0), flat()[:0]):
        with pytest.raises(InputError, match="no conductor with a voltage"):
            read_cross_section(frame)


@pytest.mark.parametrize("negative", ["-", "－", "−", "负极", " Negative "])
@pytest.mark.parametrize("voltage", [800, -800, "±800 kV"])
def test_the_sign_comes_from_the_phase(bipole, negative, voltage):
    frame = changed(bipole.assign(angle_deg=0), phase=negative, voltage_kv=voltage, current_a=-1000)
    section = read_cross_section(frame)
    assert section.voltage_phasors_kv == pytest.approx([800, -800])
    assert section.current_phasors_a == pytest.approx([1000, -1000])


def test_an_angle_overrides_that_of_the_phase(flat):
    assert read_cross_section(flat(angle_deg=[None, 30, None])).angle_deg.tolist() == [0, 30, 120]


def test_chinese_headers_and_other_units(flat):
    frame = flat(diameter_mm=2.736).rename(
        columns={"diameter_mm": "直径(cm)", "phase": "相别", "bundle_n": "分裂数"}
    )
    assert read_cross_section(frame).radius_m == pytest.approx([0.01368] * 3)


def test_likely_slips_are_noted(flat):
    assert read_cross_section(flat()).notes == ()
    assert "do not balance" in str(read_cross_section(flat()[:2]).notes[0])
    assert "not in kA" in str(read_cross_section(flat(current_a=2.5)).notes[0])


@given(
    column=st.sampled_from(
        ["phase", "x_m", "height_m", "voltage_kv", "bundle_n", "diameter_mm", "spacing_mm"]
    ),
    cell=st.one_of(st.none(), st.floats(), st.integers(-5, 600), st.text(max_size=5)),
)
def test_any_cell_gives_a_finite_field_or_a_message(flat, column, cell):
    try:
        section = read_cross_section(changed(flat(), **{column: cell}))
    except InputError:
        return
    assert np.isfinite(fields_at(section, [-20, 0, 20], 1.5)).all()


def test_a_voltage_of_the_wrong_kind_is_noted(flat, bipole):
    assert "voltage to earth" in str(read_cross_section(flat(voltage_kv=289)).notes[0])
    for slip in (flat(voltage_kv=0.5), bipole.assign(diameter_mm=16.8), bipole.assign(voltage_kv=1300)):
        assert "unlikely on a real line" in str(read_cross_section(slip).notes[0])


@pytest.mark.parametrize("name", ["ac-220kv-double", "ac-500kv", "ac-1000kv", "dc-500kv", "dc-800kv"])
def test_the_examples_raise_no_doubt(example, name):
    assert example(name).notes == ()


def test_what_the_table_holds_besides_is_accounted_for(tmp_path):
    rows = (f'{phase},{x},21.5,"1,100","3,000",8,30.4,400,4500' for phase, x in zip("ABC", (-20, 0, 20)))
    header = "phase,x_m,height_m,voltage_kv,current_a,bundle_n,diameter_mm,spacing_mm,热稳定(A)\n"
    (tmp_path / "c.csv").write_text(header + "\n".join(rows), encoding="utf-8")
    section = read_cross_section(read_table(tmp_path / "c.csv", CROSS_SECTION_COLUMNS))
    assert (section.voltage_kv.tolist(), section.current_a.tolist()) == ([1100] * 3, [3000] * 3)
    assert "“热稳定(A) 4500”, which is higher" in " ".join(map(str, section.notes))

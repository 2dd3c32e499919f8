import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import AlgorithmError, run

from linesite.engine.conductors.cross_section import read_cross_section
from linesite.engine.conductors.fields import fields_at
from linesite.engine.conductors.settings import Transect
from linesite.engine.emf.prediction.plots import field_profile_figure
from linesite.engine.emf.prediction.profile import predict_fields
from linesite.engine.emf.prediction.settings import FieldSettings
from linesite.engine.emf.standard.limits import Limits


@pytest.mark.parametrize("corridor", ["14p", "17p", "18e", "32e"])
def test_agrees_with_the_fields_program(outside_data, corridor):
    expected = pd.read_csv(outside_data / f"fields/{corridor}-expected.csv")
    profile = run(
        "emfpredict",
        CROSS_SECTION=outside_data / f"fields/{corridor}-cross-section.csv",
        PROBE_HEIGHT=0.9144,
        FROM=float(expected.offset_m.min()),
        TO=float(expected.offset_m.max()),
        STEP=0.3048,
    ).frame()
    assert profile.offset_m.tolist() == pytest.approx(expected.offset_m.tolist())
    for field in ("e_kv_m", "b_ut"):
        assert (profile[field] - expected[field]).abs().max() < 0.005 * expected[field].max()


@pytest.fixture
def wire(table):
    """One wire of 1 cm radius, 10 m up, at 200 kV to earth."""
    return read_cross_section(table(("A", 0, 10), voltage_kv=200 * math.sqrt(3), bundle_n=1, diameter_mm=20))


def test_one_wire_against_its_limits_in_closed_form(wire):
    """On the ground E = 2 U h / (ln(2h/r) (h² + x²)) and B = 0.2 I / √(h² + x²)."""
    e, _farmland, b = predict_fields(
        wire, FieldSettings(0, Limits(b_ut=16)), Transect(30, 40)
    ).limits.itertuples()
    charge = 200 / math.log(2000)
    assert (e.peak, e.peak_offset_m, e.verdict) == (pytest.approx(charge / 5), 0, "fail")
    reach = math.sqrt(2 * charge * 10 / 4 - 100)
    assert (-e.exceeded_from_m, e.exceeded_to_m, e.beyond_edge_m) == pytest.approx(
        [reach + 0.005] * 3, abs=0.005
    )

    def peak(h):
        return 400 / (h * math.log(200 * h))

    assert peak(e.min_height_m) <= 4 < peak(e.min_height_m - 0.01)
    assert (b.peak, b.exceeded_to_m, b.min_height_m) == pytest.approx((20, 7.5, 12.5), abs=0.011)
    assert "8702" not in b.clause


@pytest.mark.parametrize("name", ["ac-220kv-double", "ac-500kv", "ac-1000kv"])
def test_the_lowest_height_just_meets_each_limit(example, name):
    section, offsets = example(name), np.arange(-80, 80, 0.02)
    for row in predict_fields(section).limits.itertuples():
        at, below = (
            getattr(fields_at(section.raised(height - section.lowest_m), offsets, 1.5), row.field).max()
            for height in (row.min_height_m, row.min_height_m - 0.02)
        )
        assert at <= row.limit < below
        assert (row.verdict == "pass") == (row.min_height_m <= row.height_m) == pd.isna(row.exceeded_to_m)


def test_a_bundle_acts_as_its_separate_wires(flat, table):
    square = [(dx, dy) for dx in (-0.225, 0.225) for dy in (-0.225, 0.225)]
    rows = [(phase, x + dx, 14 + dy) for phase, x in zip("ABC", (-12, 0, 12)) for dx, dy in square]
    offsets = np.arange(-40, 40)
    separate = fields_at(read_cross_section(table(*rows, bundle_n=1, current_a=250)), offsets, 1.5)
    np.testing.assert_allclose(fields_at(read_cross_section(flat(14)), offsets, 1.5), separate, rtol=2e-3)


@given(lift=st.floats(0, 60), offset=st.floats(-100, 100), height=st.floats(0, 6))
def test_a_lift_is_the_same_as_higher_conductors(example, lift, offset, height):
    section = example("ac-220kv-double")
    lifted = np.array(fields_at(section, offset, height, [lift, 60]))[:, 0]
    np.testing.assert_allclose(lifted, fields_at(section.raised(lift), offset, height), rtol=1e-4, atol=1e-5)


def test_dc_gets_no_verdict(examples):
    result = run("emfpredict", CROSS_SECTION=examples / "dc-800kv.csv", LIMITS="TEMPORARY_OUTPUT")
    profile, limits = result.frame(), result.frame("LIMITS")
    assert set(profile.verdict) == set(limits.verdict) == {"unchecked"}
    assert limits[["limit", "min_height_m", "exceeded_to_m"]].isna().all(axis=None)
    assert result["MIN_HEIGHT"] is None
    assert all("without space charge" in text for text in (result.log, profile.note[0], limits.note[0]))
    # Two opposite currents 22 m apart, seen from 16.5 m below their middle.
    assert profile.b_ut[profile.offset_m == 0].item() == pytest.approx(0.2 * 4000 * 22 / (11**2 + 16.5**2))


def test_an_unknown_current_is_never_a_pass(flat):
    profile, limits = predict_fields(read_cross_section(flat().drop(columns="current_a")))
    assert set(profile.verdict) == {"fail", "unchecked"}
    assert limits.verdict.tolist() == ["fail", "fail", "unchecked"]
    assert len(field_profile_figure(profile, limits).axes) == 1


def test_the_plot_shows_the_profile_and_the_limits(example):
    profile, limits = predict_fields(example("ac-500kv"))
    e_axes, b_axes = field_profile_figure(profile, limits, "zh").axes
    assert [max(line.get_ydata()) for line in e_axes.lines] == [profile.e_kv_m.max(), 4, 10]
    assert "磁感应强度" in b_axes.get_ylabel()


@pytest.mark.parametrize(
    ("parameters", "said"),
    [
        ({"FROM": 10, "TO": -10}, r"\[FROM\] must not be above"),
        ({"STEP": 0}, r"\[STEP\] must be above zero"),
        ({"STEP": 1e-9}, "at most"),
        ({"PROBE_HEIGHT": 14}, "runs through a conductor"),
        ({"RASTER": "TEMPORARY_OUTPUT"}, r"\[RASTER\] needs .*\[SPANS\]"),
    ],
)
def test_parameters_that_cannot_work(examples, parameters, said):
    with pytest.raises(AlgorithmError, match=said):
        run("emfpredict", CROSS_SECTION=examples / "ac-500kv.csv", **parameters)

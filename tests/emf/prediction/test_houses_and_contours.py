import math

import numpy as np
import pytest
from scipy.optimize import brentq

from linesite.engine import FieldSettings, Limits, house_setbacks, predict_fields, read_cross_section
from linesite.engine.conductors.fields import fields_at
from linesite.engine.emf.prediction.section_plot import section_figure


def test_setbacks_from_one_wire_in_closed_form(table):
    """A line charge q and its image give E = 2 q h / (r r'), and a current gives B = 0.2 I / r."""
    wire = read_cross_section(table(("A", 3, 12), voltage_kv=250 * math.sqrt(3), bundle_n=1, diameter_mm=40))
    charge = 250 / math.log(2 * 12 / 0.02)

    def reach(y):
        return brentq(lambda x: 24 * charge / (math.hypot(x, 12 - y) * math.hypot(x, 12 + y)) - 4, 0, 99)

    rows = house_setbacks(wire)
    assert rows.top_height_m.tolist() == [4.5, 7.5, 10.5]
    expected = np.maximum.accumulate([reach(y) for y in (1.5, 4.5, 7.5, 10.5)])[1:]
    for column in ("distance_m", "left_distance_m", "right_distance_m"):
        assert rows[column].tolist() == pytest.approx(expected + 0.005, abs=0.0051)

    top = house_setbacks(wire, FieldSettings(limits=Limits(b_ut=10))).iloc[-1]
    assert (top.field, top.distance_m) == ("b_ut", pytest.approx(math.sqrt(20**2 - 1.5**2), abs=0.011))


@pytest.mark.parametrize("name", ["ac-220kv-double", "ac-500kv", "ac-1000kv"])
def test_every_floor_passes_from_the_setback_outwards(example, name):
    section = example(name)
    for row in house_setbacks(section).itertuples():
        floors = np.arange(1.5, row.top_height_m + 1, 3)[:, None]
        wall = section.edges_m[1] + row.right_distance_m
        assert fields_at(section, wall + np.arange(0, 80, 0.1), floors).e_kv_m.max() <= 4
        assert fields_at(section, wall - 0.02, floors).e_kv_m.max() > 4


def test_a_dc_line_gets_no_setback(example):
    assert house_setbacks(example("dc-800kv")).distance_m.isna().all()


def test_a_voltage_to_earth_passes_nothing(flat):
    profile, limits = predict_fields(read_cross_section(flat(30, voltage_kv=289)))
    assert set(profile.verdict) == set(limits.verdict) == {"unchecked"}


def test_the_contour_plot_names_the_conductors_and_the_limits(example):
    e_axes, b_axes = section_figure(example("ac-500kv"), language="en").axes[:2]
    keys = [[text.get_text() for text in axes.get_legend().get_texts()] for axes in (e_axes, b_axes)]
    assert keys[0] == [
        "Live conductor",
        "Earthed conductor",
        "Public limit: 4 kV/m",
        "Farmland and roads: 10 kV/m",
    ]
    assert keys[1][2:] == ["Public limit: 100 µT"]
    assert [text.get_text() for text in e_axes.texts if text.get_text().isalpha()] == ["A", "B", "C"]
    assert len(section_figure(example("dc-800kv")).axes[0].get_legend().get_texts()) == 2

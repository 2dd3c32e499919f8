"""How many layers a curve shows, how well they are known, and published soundings."""

import math

import numpy as np
import pytest
from soils import layered_ohm

from linesite.engine import evaluate_soil, read_table
from linesite.engine.grounding.soil.columns import SOIL_COLUMNS
from linesite.engine.grounding.soil.fitting import Curve
from linesite.engine.grounding.soil.layers import Soil

A_M = np.geomspace(0.5, 150, 16)
# The least misfits, in per cent, that a separate fit of two to five layers found.
PUBLISHED = {
    "Aung_San_Feb_07_raw": [4.9],
    "Aung_San_Location_1_raw": [4.1],
    "Mawlamyine_data_locations_1": [30.3],
    "Mawlamyine_data_locations_2": [8.0],
    "Mawlamyine_data_locations_3": [9.2],
    "Mawlamyine_data_locations_4": [7.9],
    "boundiali_ves": [3.6, 5.2, 2.7, 2.5],
    "dcves_gbalo": [12.2, 13.4, 14.9, 18.5],
    "semien_ves": [10.0, 6.9, 7.8],
}


def wenner(rhos, thicknesses):
    return np.array([2 * math.pi * a * layered_ohm(rhos, thicknesses, a, a) for a in A_M])


def test_the_curve_of_five_layers():
    layers = (40, 900, 15, 300, 5000), (1, 3, 8, 30)
    assert Soil(*layers).apparent_ohm_m(A_M, A_M) == pytest.approx(wenner(*layers), rel=1e-5)


@pytest.mark.parametrize(
    "layers",
    [((150, 150), (5,)), ((400, 80), (4,)), ((300, 40, 900), (2, 15)), ((50, 500, 30, 600), (1, 4, 25))],
)
def test_noise_seldom_adds_a_layer_and_the_ranges_mostly_hold_the_truth(layers):
    truth = [150] if len(set(layers[0])) == 1 else [*layers[0], *layers[1]]
    exact, random, held = wenner(*layers), np.random.default_rng(16), []
    for _trial in range(6):
        curve = Curve(A_M, A_M, exact * random.normal(1, 0.025, len(A_M)))
        if (fit := curve.fit()).unknowns == len(truth):
            held.append([not (v < low or v > high) for v, (low, high) in zip(truth, curve.ranges(fit))])
    assert len(held) >= 5
    assert np.mean(held) >= 0.8


def test_of_a_thin_conducting_layer_only_the_conductance_is_determined():
    curve = Curve(A_M, A_M, wenner((200, 10, 200), (6, 1)))
    fit = curve.fit()
    assert [each.is_determined for each in curve.ranges(fit)] == [True, False, True, True, False]
    assert fit.soil.thickness_m[1] / fit.soil.rho_ohm_m[1] == pytest.approx(0.1, rel=0.15)


@pytest.mark.parametrize(("name", "misfits"), PUBLISHED.items())
def test_published_soundings(outside_data, name, misfits):
    """Eight readings justify no five layers, so there they are asked for."""
    frame = read_table(outside_data / "soil" / f"{name}.csv", SOIL_COLUMNS)
    soils = evaluate_soil(frame, layers=5 if len(frame) == 8 else None).summary
    assert len(soils) == len(misfits)
    assert (soils["model_misfit_percent"] < np.add(misfits, 1)).all()
    assert set(soils["verdict"]) <= {"pass", "caution"}

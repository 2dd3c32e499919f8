"""`linesite:soilresistivity`"""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import j0
from support import run

from linesite.engine.grounding.soil.two_layer import TwoLayers, fit_two_layers

WORKED = {2: 295.4, 5: 253.6, 10: 158.5, 20: 80.3, 40: 62.8}  # 300 Ω·m over 60 Ω·m at 6 m


def wenner(csv, curve, *more):
    lines = [f"{a},{rho / (2 * math.pi * a)}" for a, rho in curve.items()]
    return run("soilresistivity", READINGS=csv("a_m,r_ohm", *lines, *more), SUMMARY="TEMPORARY_OUTPUT")


def resistance_ohm(rho1, rho2, depth, a, b):
    """By the Hankel integral, which shares nothing with the series of images."""
    k = (rho2 - rho1) / (rho2 + rho1)

    def kernel(wave):
        damped = k * math.exp(-2 * wave * depth)
        return 2 * damped / (1 - damped) * (j0(wave * a) - j0(wave * (a + b)))

    return rho1 / math.pi * (1 / a - 1 / (a + b) + quad(kernel, 0, 15 / depth, limit=1000)[0])


def test_the_worked_curve_gives_back_its_soil(csv):
    result = wenner(csv, WORKED)
    assert result.frame().rho_ohm_m.tolist() == pytest.approx(list(WORKED.values()))
    assert [result[name] for name in ("RHO1", "RHO2", "DEPTH")] == pytest.approx([300, 60, 6], rel=0.002)
    assert result.frame("SUMMARY").verdict[0] == "pass"


def test_schlumberger_readings(csv):
    lines = [
        f"{a},{b},{resistance_ohm(80, 900, 4, a, b)}" for a, b in ((1, 3), (3, 2), (6, 20), (15, 5), (40, 80))
    ]
    result = run("soilresistivity", READINGS=csv("a_m,b_m,r_ohm", *lines))
    assert [result[name] for name in ("RHO1", "RHO2", "DEPTH")] == pytest.approx([80, 900, 4], rel=0.002)


@settings(max_examples=15)
@given(st.floats(10, 3000), st.floats(0.2, 1.7), st.sampled_from([1, -1]), st.floats(2, 20))
def test_the_fit_finds_any_two_layers(rho1, decades, sign, depth):
    soil, a_m = TwoLayers(rho1, rho1 * 10 ** (sign * decades), depth), np.array([1.0, 2, 5, 10, 20, 40, 80])
    measured = np.array([2 * math.pi * a * resistance_ohm(*soil, a, a) for a in a_m])
    assert fit_two_layers(a_m, a_m, measured) == pytest.approx(soil, rel=0.01)


def test_three_layers_are_not_explained(csv):
    result = wenner(csv, {1: 100, 2: 160, 5: 330, 10: 400, 20: 260, 40: 110, 80: 60})
    assert result["MISFIT"] > 10
    assert result.frame("SUMMARY").verdict[0] == "fail"
    assert "Two layers do not explain" in result.log


def test_two_spacings_give_no_layers(csv):
    result = wenner(csv, {5: 100, 10: 80})
    assert result["RHO1"] is None
    assert result.frame("SUMMARY").verdict[0] == "unchecked"


def test_a_negative_resistance_is_named_and_left_out(csv):
    result = wenner(csv, WORKED, "60,-0.2")
    assert result.frame().verdict.tolist() == ["pass"] * 5 + ["unchecked"]
    assert "row 7, column “r_ohm”: “-0.2” must be above zero" in result.log
    assert result["DEPTH"] == pytest.approx(6, rel=0.002)

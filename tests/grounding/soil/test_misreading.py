"""What a test reads in layered soil, against worked values and a hemisphere's closed form."""

import math

import numpy as np
import pandas as pd
import pytest
from shapely.geometry import box

from linesite.engine.grounding.soil.layers import Soil
from linesite.engine.grounding.soil.misreading import Installation, positions
from linesite.engine.grounding.soil.soil_table import read_soils
from linesite.engine.log import InputError

OVER_ROCK = Soil((100, 1000), (50,))


def test_the_shortfall_restores_the_worked_resistance_whatever_the_grids_shape():
    for grid in (
        Installation.of_diagonal(99, OVER_ROCK),
        Installation.of_shape(box(-35, -35, 35, 35), OVER_ROCK),
    ):
        corrected = np.add([1.035, 0.885], grid.shortfall_ohm(*positions(495, 495, [45, 180])))
        assert corrected == pytest.approx([1.229, 1.229], abs=0.002)


def test_uniform_soil_gives_the_classical_figures():
    grid = Installation.of_diagonal(40, Soil((200,)))
    assert grid.true_position_m((600, 800)) == pytest.approx(1000 * (math.sqrt(5) - 1) / 2, abs=1)
    assert grid.shortfall_ohm(*positions(1000, 1000, 180)) == pytest.approx(
        200 / (2 * math.pi) * 1.5e-3, rel=1e-3
    )


def test_over_rock_the_true_position_is_further_out():
    assert Installation.of_diagonal(99, OVER_ROCK).true_position_m((0, 495)) > 0.7 * 495


def test_soils_by_name_in_the_order_of_their_layers():
    columns = {
        "测点": ["东", "东", "西"],
        "层号": [2, 1, 1],
        "电阻率(Ω·m)": [60, 300, 85],
        "厚度(cm)": ["∞", 600, None],
    }
    soils = read_soils(pd.DataFrame(columns | {"verdict": ["pass", "pass", "caution"]}))
    assert (soils.of("东").soil, soils.of("西").soil, soils.of("南")) == (
        Soil((300, 60), (6,)),
        Soil((85,)),
        None,
    )
    assert [each.findings.verdict for each in soils.values()] == ["pass", "caution"]


@pytest.mark.parametrize(
    ("columns", "complaint"),
    [
        ({"rho_ohm_m": [100, 900], "thickness_m": [5, 20]}, "but the last"),
        ({"rho_ohm_m": [100, 900], "深度": [5, None]}, "needs a thickness"),
        ({"rho_ohm_m": [100, None], "thickness_m": [5, None]}, "needs a resistivity"),
        ({"rho_ohm_m": [100, -9], "thickness_m": [5, None]}, "“-9” is not between"),
        ({"rho_ohm_m": [100, 900], "thickness_m": [0, None]}, "“0” is not the thickness"),
        ({"layer": [1, 3], "rho_ohm_m": [100, 900], "thickness_m": [5, None]}, "none missing"),
        ({"rho_ohm_m": []}, "no layers"),
    ],
)
def test_a_soil_that_is_not_whole_is_refused(columns, complaint):
    with pytest.raises(InputError, match=complaint):
        read_soils(pd.DataFrame(columns))

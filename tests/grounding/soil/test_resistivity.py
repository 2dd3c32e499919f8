"""`linesite:soilresistivity`"""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from soils import by_images, layered_ohm
from support import run

from linesite.engine import evaluate_soil
from linesite.engine.grounding.soil.plots import soil_plot
from linesite.engine.grounding.soil.two_layer import TwoLayers, fit_two_layers
from linesite.engine.plots import save
from linesite.engine.verdicts import LABELS

WORKED = {2: 295.4, 5: 253.6, 10: 158.5, 20: 80.3, 40: 62.8}  # 300 Ω·m over 60 Ω·m at 6 m


def wenner(csv, curve, *more, **parameters):
    lines = [f"{a},{rho / (2 * math.pi * a)}" for a, rho in curve.items()]
    outputs = dict.fromkeys(("SUMMARY", "MODEL"), "TEMPORARY_OUTPUT")
    return run("soilresistivity", READINGS=csv("a_m,r_ohm", *lines, *more), **outputs, **parameters)


def resistance_ohm(rho1, rho2, depth, a, b):
    return 2 * (by_images((rho1, rho2), depth, a) - by_images((rho1, rho2), depth, a + b))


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


def test_three_layers_are_found_and_the_two_layer_figures_stay(csv):
    curve = {
        a: 2 * math.pi * a * layered_ohm((90, 600, 45), (1.5, 7), a, a)
        for a in (0.5, 1, 2, 3, 5, 10, 20, 40, 80)
    }
    result = wenner(csv, curve)
    model = result.frame("MODEL")
    assert model.rho_ohm_m.tolist() == pytest.approx([90, 600, 45], rel=0.01)
    assert model.thickness_m.tolist() == pytest.approx([1.5, 7, math.nan], rel=0.01, nan_ok=True)
    assert (result["MISFIT"] > 10, result["MODEL_MISFIT"] < 0.1) == (True, True)
    assert result.frame("SUMMARY").verdict[0] == "pass"
    forced = wenner(csv, curve, LAYERS=2)
    assert (len(forced.frame("MODEL")), forced.frame("SUMMARY").verdict[0]) == (2, "caution")
    assert "do not explain" in forced.log


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("AB/2,MN/2,视电阻率(Ω·m)", "{ab},{mn},{rho}"),
        ("AB/2 (m),MN/2 (m),K,V (mV),I (mA)", "{ab},{mn},{k},{u},50"),
        ("AB/2,MN/2,东线", "{ab},{mn},{rho}"),
        ("a,b,ρ(Ω·cm)", "{a},{b},{rho_cm}"),
    ],
)
def test_readings_as_geophysicists_write_them(csv, header, cells):
    lines = []
    for ab, mn in ((1.5, 0.5), (3, 0.5), (6, 0.5), (12, 2), (25, 2), (50, 10), (100, 10)):
        r, k = resistance_ohm(250, 70, 4, ab - mn, 2 * mn), math.pi * (ab**2 - mn**2) / (2 * mn)
        values = {"a": ab - mn, "b": 2 * mn, "u": 50 * r, "rho": k * r, "rho_cm": 100 * k * r}
        lines.append(cells.format(ab=ab, mn=mn, k=k, **values))
    result = run("soilresistivity", READINGS=csv(header, *lines))
    assert [result[name] for name in ("RHO1", "RHO2", "DEPTH")] == pytest.approx([250, 70, 4], rel=0.002)
    assert set(result.frame().verdict) == {"pass"}


@pytest.mark.parametrize(
    ("header", "names"),
    [("甲,乙", ["甲", "乙"]), ("ρ1(Ω·m),ρ2(Ω·m)", ["1", "2"]), ("ρ(东),ρ(西)", ["东", "西"])],
)
def test_soundings_side_by_side(csv, header, names):
    lines = [f"{a},{rho},{2 * rho}" for a, rho in WORKED.items()]
    soils = run("soilresistivity", READINGS=csv(f"a,{header}", *lines), SUMMARY="TEMPORARY_OUTPUT").frame(
        "SUMMARY"
    )
    assert soils.site.tolist() == names
    assert soils.rho1_ohm_m.tolist() == pytest.approx([300, 600], rel=0.002)


def test_resistances_under_an_unknown_header_do_not_pass_for_resistivities(csv):
    lines = [f"{a},{rho / (2 * math.pi * a)}" for a, rho in WORKED.items()]
    assert "as resistances do" in run("soilresistivity", READINGS=csv("a,读数", *lines)).log


def test_a_resistivity_that_its_resistance_contradicts_is_used_with_caution(csv):
    lines = [f"{a},{rho},{rho / (2 * math.pi * a) * (2 if a == 10 else 1)}" for a, rho in WORKED.items()]
    result = run("soilresistivity", READINGS=csv("a,ρ,R(Ω)", *lines))
    assert result.frame().verdict.tolist() == ["pass", "pass", "caution", "pass", "pass"]
    assert result["DEPTH"] == pytest.approx(6, rel=0.002)


@pytest.mark.parametrize("values", ["9 5 3 2 ?", "? ? ? ? ?"])
def test_the_plot_is_in_either_language_keeps_names_literal_and_shows_the_verdict(tmp_path, values):
    result = evaluate_soil(pd.DataFrame({"site": "$x^$", "a_m": list(WORKED), "r_ohm": values.split()}))
    for tables in ((), (result.summary, result.model)):
        figure = soil_plot(result.readings, "zh", *tables)
        save(figure, tmp_path / "soil.png", dpi=20)
        if values[0] != "?":
            assert figure.axes[0].get_title() == r"\$x^\$ · " + LABELS["unchecked"].render("zh")
            assert "视在土壤电阻率" in figure.axes[0].get_ylabel()


def test_two_spacings_give_no_layers(csv):
    result = wenner(csv, {5: 100, 10: 80})
    assert result["RHO1"] is None
    assert result.frame("SUMMARY").verdict[0] == "unchecked"


def test_a_negative_resistance_is_named_and_left_out(csv):
    result = wenner(csv, WORKED, "60,-0.2")
    assert result.frame().verdict.tolist() == ["pass"] * 5 + ["unchecked"]
    assert "row 7, column “r_ohm”: “-0.2” must be above zero" in result.log
    assert result["DEPTH"] == pytest.approx(6, rel=0.002)

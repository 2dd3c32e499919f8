import math

import numpy as np
import pandas as pd
import pytest
from scipy.constants import c, mu_0
from scipy.integrate import simpson
from scipy.linalg import expm, sqrtm
from support import RecordingLog, run

from linesite.engine.conductors import formulas, modal, noise
from linesite.engine.conductors.cross_section import read_cross_section
from linesite.engine.conductors.settings import EMPIRICAL, EXCITATION, NoiseSettings, Transect
from linesite.engine.log import InputError
from linesite.engine.radio.noise.plots import noise_profile_figure, noise_spectrum_figure
from linesite.engine.radio.noise.prediction import predict_noise


def test_example_a2_from_its_printed_gradients():
    across = math.sqrt(20**2 - 6.6**2) + np.array([0, 12, 24])
    phases = formulas.ac_phase_db(np.array([15.23, 16.29, 15.23]), 1.368, np.hypot(across, 6.6))
    assert phases == pytest.approx([39.72, 36.89, 28.62], abs=0.01)
    assert formulas.three_phase_db(phases) == pytest.approx(39.81, abs=0.01)


def test_example_a2_from_its_geometry(flat):
    abeam = -12 - math.sqrt(20**2 - 6.6**2)
    result = predict_noise(flat(), transect=Transect(abeam, abeam))
    assert result.gradients.g_max_kv_cm.tolist() == pytest.approx([15.50, 16.31, 15.50], abs=0.005)
    # Phase A leads by more than 3 dB, so it stands for the line.
    (row,) = result.profile.itertuples()
    assert row.level_db == pytest.approx(3.5 * 15.50 + 12 * 1.368 - 30, abs=0.02)
    assert row.level_80_db == pytest.approx(row.level_db + 10)
    assert "stated" not in row.note


def test_the_worked_dc_line(bipole, tmp_path):
    bipole.to_csv(tmp_path / "dc.csv", index=False)
    tables = dict.fromkeys(("GRADIENTS", "SUMMARY", "SPECTRUM"), "TEMPORARY_OUTPUT")
    result = run(
        "radionoise", CROSS_SECTION=tmp_path / "dc.csv", FREQUENCY=1, PLOT=tmp_path / "a.png", **tables
    )
    assert (result["E01"], result["E01_80"]) == (pytest.approx(48.17, abs=0.005), None)
    gradients = result.frame("GRADIENTS")
    assert gradients.phase.tolist() == ["+", "-"]
    assert gradients.g_max_kv_cm.tolist() == pytest.approx([23.66] * 2, abs=0.005)
    assert gradients.formula[0].endswith("46 lg 1.68 + 5 lg 6 + 33 lg(20/25.61) = 48.17 dB")
    assert result.frame("SUMMARY").offset_m[0] == -31
    # Eq. 5 runs to the nearest pole, and eq. 6 takes off 5 dB at 1 MHz.
    assert result.frame().set_index("offset_m").level_db[[-31, 31]].tolist() == pytest.approx(
        [43.17] * 2, abs=0.005
    )
    spectrum = result.frame("SPECTRUM").set_index("freq_mhz").level_db - result["E01"]
    assert spectrum[[0.15, 0.5, 1, 4]].tolist() == pytest.approx([4.69, 0, -5, -20.67], abs=0.005)
    assert "up to 500 kV" in result.log
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_the_source_for_the_radio_check(bipole, flat):
    source = noise.dc_source(read_cross_section(bipole))
    assert (source.e01_db, source.height_m) == pytest.approx((48.17, 18), abs=0.005)
    with pytest.raises(InputError, match="AC line"):
        noise.dc_source(read_cross_section(flat()))


def test_a_double_circuit_adds_like_phases(examples):
    result = predict_noise(pd.read_csv(examples / "ac-220kv-double.csv"), transect=Transect(0, 0))
    powers = dict.fromkeys("ABC", 0)
    for row in result.gradients[:6].itertuples():
        distance = math.hypot(row.x_m, row.height_m - 2)
        level = 3.5 * row.g_max_kv_cm + 12 * 1.195 - 33 * math.log10(distance / 20) - 30
        powers[row.phase] += 10 ** (level / 10)
    _weakest, second, first = sorted(10 * math.log10(power) for power in powers.values())
    assert first - second < 3
    assert result.profile.level_db[0] == pytest.approx((first + second) / 2 + 1.5)
    assert result.profile.clause[0] == "DL/T 691 4.3"


def test_e01_is_taken_on_the_noisier_side(table):
    result = predict_noise(table(("A", -12, 12), ("B", 0, 16), ("C", 12, 20)), transect=Transect(-32, 32, 64))
    left, right = result.profile.level_db
    assert left > right
    assert (result.summary.e01_db[0], result.summary.offset_m[0]) == pytest.approx((left, -32))


@pytest.mark.parametrize(
    ("line", "settings", "said"),
    [
        ({"voltage_kv": 220}, {}, "gradients of 12 to 20"),
        ({"voltage_kv": 750}, {}, "up to 500 kV"),
        ({"bundle_n": 6}, {"method": EMPIRICAL}, "more than four, for which"),
        ({}, {"method": EXCITATION}, "used here for smaller"),
        ({}, {"freq_mhz": 0.1}, "from 0.15 MHz"),
        ({}, {"freq_mhz": 10}, "up to 4 MHz"),
    ],
)
def test_leaving_a_stated_range_is_said(flat, line, settings, said):
    log = RecordingLog()
    result = predict_noise(flat(**line), NoiseSettings(**settings), log=log)
    assert said in " ".join(log.warnings)
    assert said in result.profile.note[0]


@pytest.mark.parametrize(
    ("name", "soil"), [("ac-1000kv", 100), ("ac-1000kv", 3000), ("ac-220kv-double", 100)]
)
def test_b10_in_closed_form_equals_numerical_integration(example, name, soil):
    """The currents are stepped along the line with a matrix exponential, which needs no modes."""
    section, offsets, step_m = example(name), np.array([-44.0, 0, 10, 90]), 100.0
    admittance, impedance = modal.line_matrices(section, soil)
    onwards = expm(-1j * sqrtm(-admittance @ impedance).astype(complex) * step_m)
    live = np.ix_(section.live, section.live)
    currents = np.linalg.inv(section.image_logarithms())[live] * 10 ** (modal.excitation_db(section) / 20) / 2
    factors, squares = modal.field_factors(section, offsets, soil), []
    for _step in range(30_001):
        squares.append(np.abs(60 * factors @ currents) ** 2)
        currents = onwards @ currents
    integrated = 10 * np.log10(2 * simpson(np.array(squares), dx=step_m, axis=0))
    assert modal.heavy_rain_db(section, offsets, soil) == pytest.approx(integrated, abs=0.01)


def test_appendix_b_for_one_bundle_from_first_principles(table):
    """One mode, which decays by α = R / (2 Zc). Over good earth R is Rs / (2π h), besides the wires' own."""
    section = read_cross_section(
        table(("A", 0, 20), voltage_kv=1000, bundle_n=8, diameter_mm=30, spacing_mm=400)
    )
    soil, R = 1.0, 0.2 / math.sin(math.pi / 8)
    logarithm = math.log(40 / (8 * 0.015 * R**7) ** (1 / 8))
    g_max = 1000 / math.sqrt(3) / logarithm / (8 * 1.5) * (1 + 7 * 0.015 / R)
    gamma = 70 - 585 / g_max + 35 * math.log10(3) - 10 * math.log10(8)
    earth, wires = (math.sqrt(math.pi * 5e5 * mu_0 * rho) for rho in (soil, 2.83e-8))
    alpha = (earth / (2 * math.pi * 20) + wires / (2 * math.pi * 0.015 * 8)) / (2 * 60 * logarithm)
    image = 22 + 2 * math.sqrt(soil / (math.pi * mu_0 * 5e5))
    factor = 18 / (18**2 + 20**2) + image / (image**2 + 20**2)
    expected = gamma + 20 * math.log10(30 * factor / logarithm / math.sqrt(alpha))
    assert modal.heavy_rain_db(section, 20, soil) == pytest.approx([expected], abs=0.15)


def test_modes_decay_and_are_a_little_slower_than_light(example):
    propagation = modal.modes(example("ac-1000kv"), 100).propagation
    assert (propagation.real > 0).all()
    assert ((speeds := 2 * math.pi * 5e5 / propagation.imag / c) < 1).all()
    assert speeds.min() > 0.9


def test_appendix_b_gives_fair_weather_only_with_the_deltas(examples):
    conductors = pd.read_csv(examples / "ac-1000kv.csv")
    rain = predict_noise(conductors).profile
    assert set(rain.weather) == {"heavy_rain"}
    assert rain.light_rain_db.isna().all()
    np.testing.assert_allclose([rain.level_db, rain.level_80_db + 10], [rain.heavy_rain_db] * 2)

    result = predict_noise(conductors, NoiseSettings(delta_0_db=-6, delta_c_db=1, below_heavy_rain_db=15))
    fair = result.profile
    assert set(fair.weather) == {"fair"}
    np.testing.assert_allclose(
        [fair.light_rain_db + 5, fair.level_db + 22, fair.level_80_db + 15], [rain.level_db] * 3
    )
    assert result.summary.formula[0].endswith(f"- 22 = {result.summary.e01_db[0]:.2f} dB")
    assert len(noise_profile_figure(fair, result.gradients).axes[0].lines) == 4
    assert noise_spectrum_figure(result.spectrum).axes[0].lines[-1].get_ydata() == [result.summary.e01_db[0]]


def test_settings_that_cannot_work(bipole, flat):
    with pytest.raises(InputError, match="for AC lines"):
        predict_noise(bipole, NoiseSettings(method=EXCITATION))
    with pytest.raises(InputError, match="both Δ0 and Δc"):
        predict_noise(flat(bundle_n=8), NoiseSettings(delta_0_db=-5))
    with pytest.raises(InputError, match="2 m above the ground"):
        predict_noise(flat(height=2))


@pytest.mark.parametrize(
    ("poles", "offset_m"),
    [
        ([("-", -15, 18), ("+", -5, 18), ("+", 5, 18), ("-", 15, 18)], 25),
        ([("+", 0, 18), ("-", 0, 32)], 20),
        ([("-", -11, 18), ("+", 11, 18)], 31),
    ],
)
def test_e01_is_taken_20_m_outside_the_positive_pole(table, poles, offset_m):
    assert predict_noise(table(*poles, voltage_kv=500)).summary.offset_m[0] == offset_m

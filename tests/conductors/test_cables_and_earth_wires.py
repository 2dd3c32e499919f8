import cmath
import math

import numpy as np
import pandas as pd
import pytest

from linesite.engine import (
    FieldSettings,
    InputError,
    predict_fields,
    predict_noise,
    read_cross_section,
    read_table,
)
from linesite.engine.conductors.columns import CROSS_SECTION_COLUMNS
from linesite.engine.conductors.fields import fields_at

OFFSETS = np.arange(-30, 30.5, 0.5)


@pytest.fixture
def cables(table):
    rows = [(phase, x, -1.5) for phase, x in zip("ABC", (19.5, 20, 20.5))]
    return table(*rows, voltage_kv=110, current_a=600, bundle_n=None, diameter_mm=None, spacing_mm=None)


def joined(*tables):
    return pd.DataFrame([row for each in tables for row in each.to_dict("records")])


def summed_ut(wires, x, y):
    """Ampère's law, wire by wire: (x, height, current as a phasor)."""
    across = sum(0.2 * i * (x - a) / ((x - a) ** 2 + (y - h) ** 2) for a, h, i in wires)
    up = sum(0.2 * i * (y - h) / ((x - a) ** 2 + (y - h) ** 2) for a, h, i in wires)
    return np.hypot(abs(across), abs(up))


def three_phases(xs, height, amperes):
    return [(x, height, cmath.rect(amperes, math.radians(angle))) for x, angle in zip(xs, (0, -120, 120))]


@pytest.mark.parametrize("lift", [0, 7])
def test_cables_add_to_b_and_not_to_e_and_do_not_rise_with_the_line(flat, cables, lift):
    both = read_cross_section(joined(flat(14), cables))
    e_kv_m, b_ut = fields_at(both, OFFSETS, 1.5, lift)
    alone = fields_at(read_cross_section(flat(14 + lift)), OFFSETS, 1.5)
    np.testing.assert_allclose(e_kv_m, alone.e_kv_m, rtol=1e-5)
    wires = three_phases((-12, 0, 12), 14 + lift, 1000) + three_phases((19.5, 20, 20.5), -1.5, 600)
    np.testing.assert_allclose(b_ut, summed_ut(wires, OFFSETS, 1.5))
    assert "screened cables" in str(both.notes[0])


def test_cables_change_no_radio_noise(flat, cables):
    with_cables, without = (predict_noise(each).summary for each in (joined(cables, flat(14)), flat(14)))
    assert with_cables[["e01_db", "offset_m", "limit_db"]].equals(without[["e01_db", "offset_m", "limit_db"]])


def test_cables_alone(cables):
    e, _farmland, b = predict_fields(read_cross_section(cables), FieldSettings(0)).limits.itertuples()
    assert (e.peak, e.verdict) == (0, "pass")
    assert b.peak == pytest.approx(summed_ut(three_phases((19.5, 20, 20.5), -1.5, 600), 20, 0))
    assert math.isnan(b.min_height_m)
    with pytest.raises(InputError, match="only cables"):
        predict_noise(cables)


def test_a_wrong_sign_does_not_hide_an_overhead_conductor(flat):
    with pytest.raises(InputError, match="bundle in the ground"):
        read_cross_section(flat(-14))
    with pytest.raises(InputError, match="rows 3 are below the ground"):
        read_cross_section(flat(bundle_n=1, voltage_kv=110).assign(height_m=[9, -9, 9]))


def test_an_earth_wires_current_by_carsons_formulas(flat, table):
    wire = table(
        ("G", 8, 24), voltage_kv=0, current_a=None, bundle_n=1, diameter_mm=15, resistance_ohm_km=0.4
    )
    section = read_cross_section(joined(flat(14), wire))

    def carson_ohm_km(distance_m):
        return 0.04935 + 0.06283j * math.log(658.5 * math.sqrt(100 / 50) / distance_m)

    phases = three_phases((-12, 0, 12), 14, 1000)
    driving = sum(i * carson_ohm_km(math.hypot(8 - x, 24 - h)) for x, h, i in phases)
    induced = -driving / (0.4 + carson_ohm_km(0.7788 * 0.0075))
    assert section.current_phasors_a[3] == pytest.approx(induced, rel=0.02)
    expected = summed_ut([*phases, (8, 24, induced)], OFFSETS, 1.5)
    np.testing.assert_allclose(fields_at(section, OFFSETS, 1.5).b_ut, expected, rtol=1e-3)
    assert not np.allclose(expected, summed_ut(phases, OFFSETS, 1.5), rtol=0.01)

    insulated = read_cross_section(joined(flat(14), wire.drop(columns="resistance_ohm_km")))
    assert insulated.current_phasors_a[3] == 0
    with pytest.raises(InputError, match="beside a resistance"):
        read_cross_section(joined(flat(14), wire.assign(current_a=30)))


def test_a_resistance_under_a_chinese_header(tmp_path):
    (tmp_path / "a.csv").write_text(
        "相别,水平位置(m),导线高度(m),电压(kV),电流(A),分裂数,直径(mm),直流电阻(Ω/km)\n"
        "A,-4,9,110,300,1,21,0.12\nB,0,9,110,300,1,21,0.12\nC,4,9,110,300,1,21,0.12\n地线,2,13,0,,1,11,0.9\n",
        encoding="utf-8",
    )
    section = read_cross_section(read_table(tmp_path / "a.csv", CROSS_SECTION_COLUMNS))
    assert section.resistance_ohm_km == pytest.approx([np.nan] * 3 + [0.9], nan_ok=True)

import math

import pandas as pd
import pytest

from linesite.engine import NoiseSettings, predict_noise


def summary(conductors, **settings):
    return predict_noise(conductors, NoiseSettings(**settings)).summary.iloc[0]


@pytest.mark.parametrize(
    ("voltage", "limit"),
    [(110, 46), (121, 46), (220, 53), (345, 53), (500, 55), (550, 55), (66, None), (750, None)],
)
def test_the_limit_goes_by_the_voltage_class(flat, voltage, limit):
    row = summary(flat(14, voltage_kv=voltage, bundle_n=4 if voltage > 300 else 1))
    assert row.limit_db == pytest.approx(limit or math.nan, nan_ok=True)
    assert "GB 15707-1995" in row.note
    assert (row.verdict == "unchecked") == (limit is None)


def test_it_is_the_80_percent_value_that_is_judged(flat):
    """Example A2's outer phase, at 15.50 kV/cm, 20 m across and 6.6 m above the antenna."""
    mean = 3.5 * 15.50 + 12 * 1.368 - 33 * math.log10(math.hypot(20, 6.6) / 20) - 30
    row = summary(flat())
    assert (row.margin_db, row.verdict) == (pytest.approx(55 - mean - 10, abs=0.03), "pass")
    assert summary(flat(), limit_db=mean + 9).verdict == "fail"


def test_between_the_limits_of_two_classes_nothing_is_decided(flat):
    low = flat(9, 4, voltage_kv=110, bundle_n=1)
    both = pd.concat([flat(), low.assign(x_m=low.x_m + 25, height_m=12)], ignore_index=True)
    row = summary(both)
    assert 46 < row.e01_80_db < 55
    assert row.verdict == "unchecked"
    assert summary(both, limit_db=55).verdict == "pass"


def test_a_voltage_to_earth_does_not_pass_as_a_quieter_line(flat):
    assert summary(flat(voltage_kv=289)).verdict == "unchecked"


def test_a_dc_line_has_no_limit(bipole):
    assert summary(bipole, limit_db=55).verdict == "unchecked"

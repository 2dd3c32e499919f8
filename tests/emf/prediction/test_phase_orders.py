from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from support import run

from linesite.engine import (
    InputError,
    compare_phase_orders,
    predict_fields,
    predict_noise,
    read_cross_section,
)
from linesite.engine.conductors.fields import fields_at


@pytest.fixture
def double(examples):
    return pd.read_csv(examples / "ac-220kv-double.csv")


def relettered(conductors, *orders):
    return conductors.assign(phase=[*"".join(map("".join, orders)), "G", "G"])


def test_each_row_is_what_the_predictions_give_for_its_order(double):
    double = double.assign(voltage_kv=double.voltage_kv * 1.05, height_m=double.height_m - 1.5)
    orders = compare_phase_orders(read_cross_section(double)).orders
    assert sorted(orders.phase_order) == [f"ABC / {''.join(order)}" for order in permutations("ABC")]
    assert orders.e_max_kv_m.round(6).is_monotonic_increasing
    assert orders.width_above_limit_m.min() > 0
    for row in orders.itertuples():
        conductors = relettered(double, *row.phase_order.split(" / "))
        e, _farmland, b = predict_fields(read_cross_section(conductors)).limits.itertuples()
        assert (row.e_max_kv_m, row.b_max_ut) == pytest.approx((e.peak, b.peak), rel=1e-4)
        assert row.width_above_limit_m == pytest.approx(e.exceeded_to_m - e.exceeded_from_m, abs=0.03)
        assert row.e01_db == pytest.approx(predict_noise(conductors).summary.e01_db[0])
        assert ("as given" in row.note) == (row.phase_order == "ABC / CBA")


@pytest.mark.parametrize(
    ("columns", "count"),
    [({}, 6), ({"resistance_ohm_km": 0.5}, 12), ({"angle_deg": [0, -120, 120, 150, -90, 30, 0, 0]}, 12)],
)
def test_no_order_of_all_36_gives_fields_that_are_not_listed(double, columns, count):
    double = double.assign(**columns)
    orders = compare_phase_orders(read_cross_section(double)).orders
    assert len(orders) == count
    movable = [name for name in ("phase", "angle_deg") if name in double]
    for first, second in product(permutations((0, 1, 2)), permutations((3, 4, 5))):
        moved = double.assign(**{name: double[name].to_numpy()[[*first, *second, 6, 7]] for name in movable})
        peaks = np.max(fields_at(read_cross_section(moved), np.arange(-20, 20, 0.05), 1.5), axis=1)
        assert np.isclose(orders[["e_max_kv_m", "b_max_ut"]], peaks, rtol=1e-4).all(axis=1).any()


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_the_best_order_is_written_for_the_predictions(double, tmp_path, suffix):
    relettered(double, "ABC", "ABC").assign(circuit=["=1"] * 3 + ["007"] * 3 + [None] * 2).to_csv(
        tmp_path / "same.csv", index=False
    )
    best = tmp_path / f"best.{suffix}"
    first = run("emfphasing", CROSS_SECTION=tmp_path / "same.csv", RANK_BY=1, BEST=best)
    orders = first.frame()
    assert orders.b_max_ut.round(6).is_monotonic_increasing
    assert run("emfpredict", CROSS_SECTION=best)["B_MAX"] == pytest.approx(first["B_MAX"], rel=1e-4)
    again = run("emfphasing", CROSS_SECTION=best, RANK_BY=1).frame()
    assert again.phase_order[0] == orders.phase_order[0]
    assert all(text in again.note[0] for text in ("as given", "=1, 007"))


def test_rows_with_no_circuit_are_taken_in_threes(double):
    unnamed = double.drop(columns="circuit")
    assert len(compare_phase_orders(read_cross_section(unnamed)).orders) == 6
    with pytest.raises(InputError, match="Name the circuits"):
        compare_phase_orders(read_cross_section(unnamed.sort_values("phase")))


def test_what_cannot_be_ranked(double, bipole):
    with pytest.raises(InputError, match="DC line"):
        compare_phase_orders(read_cross_section(bipole))
    unloaded = read_cross_section(double.drop(columns="current_a"))
    assert compare_phase_orders(unloaded).orders.b_max_ut.isna().all()
    with pytest.raises(InputError, match="no value to rank by"):
        compare_phase_orders(unloaded, rank_by="b_max_ut")

"""Figures outside the columns that were read are found by their unit, whatever the words."""

import math

import pytest
from books import READINGS, csv_table, save_book, table_of

from linesite.engine.tables import figures

TABLE = "测点,E(V/m)\nA,700\nB,650\n"


def values(found):
    return sorted(figure.value for figure in found)


@pytest.mark.parametrize(
    ("line", "highest"),
    [
        ("工况 21.0-24.5℃ 81.5-83.0%RH 0.3-0.9m/s", 83),
        ("空气 88~71%", 88),
        ("潮气：６５％ＲＨ～８４％ＲＨ", 84),
        ("air (%RH): 87", 87),
        ("潮气(%),82,风(m/s),0.6", 82),
        ("气温(℃),潮气(%)\n22,51\n23,\n24,89", 89),
        ("环境,86%RH", 86),
        ("保持在(70±15)%", 85),
        ("上午60、下午91%", 91),
    ],
)
@pytest.mark.parametrize("is_title", [True, False])
def test_a_figure_in_a_title_or_a_footnote(tmp_path, line, highest, is_title):
    text = f"{line}\n{TABLE}" if is_title else f"{TABLE}{line}\n"
    assert values(figures.in_unit(csv_table(tmp_path, text), "%"))[-1] == highest


@pytest.mark.parametrize(
    ("line", "unit", "expected"),
    [
        ("土壤 300Ω·m，要求≤15欧", "Ω", [15]),
        ("500kV 线路，不超过4kV/m", "V/m", [4000]),
        ("B(×10⁻³mT) B/(×10-3mT)，本底 2×10⁻⁴mT", "μT", [0.2]),
        ("220 AC 1.5m 0.4m/s", "A", []),
        ("1.5m 0.4m/s", "m", [1.5]),
    ],
)
def test_only_figures_of_the_quantity_count(tmp_path, line, unit, expected):
    assert values(figures.in_unit(csv_table(tmp_path, f"{line}\n{TABLE}"), unit)) == expected


def test_a_figure_in_words_is_found_though_not_read(tmp_path):
    (figure,) = figures.in_unit(csv_table(tmp_path, f"三号塔以十五欧为限\n{TABLE}"), "Ω")
    assert (figure.text, math.isnan(figure.value)) == ("十五欧", True)


def test_unread_columns_by_their_header_or_their_cells(tmp_path):
    text = "测点,E(V/m),复核(kV/m),附言,电话,气象(℃/%)\nA,700,4.4,,13800001111,25/86\nB,650,,阳台5.1kV/m,,\n"
    table = csv_table(tmp_path, text)
    found = figures.in_unit(table, "kV/m")
    assert [(each.value, each.header, each.positions) for each in found] == [
        (4.4, "复核(kV/m)", (0,)),
        (5.1, "附言", (1,)),
    ]
    assert values(figures.in_unit(table, "%")) == [86]
    assert figures.unitless_columns(table) == []
    figures.doubt(table, found[1:])
    assert [len(table.doubts(at)) for at in range(2)] == [0, 1]


def test_each_sheets_title_speaks_of_its_own_rows(tmp_path):
    sheets = {day: [[f"湿度：{day}%"], ["测点", "E(V/m)"], ["A", 700]] for day in ("55", "85")}
    table = table_of(save_book(tmp_path / "b.xlsx", sheets), READINGS)
    stated = figures.stated(table, "humidity_pct")
    assert [(each.value, each.positions) for each in stated] == [(55, (0,)), (85, (1,))]
    assert all(map(figures.same_as, stated, figures.in_unit(table, "%")))


def test_what_a_title_states_for_a_column(tmp_path):
    table = csv_table(tmp_path, f"天气：小雨 当日湿度为58%RH 0.7m/s\n限值(V/m),≤4000\n{TABLE}")
    assert values(figures.stated(table, "humidity_pct")) == [58]
    assert values(figures.stated(table, "limit_kv_m")) == [4]
    (weather,) = figures.stated(table, "weather")
    assert weather.text.startswith("小雨")
    assert math.isnan(weather.value)


def test_a_column_of_plain_numbers_but_not_one_that_counts_the_rows(tmp_path):
    table = csv_table(tmp_path, "栏,测点,E(V/m),κ\n1,A,700,1.4\n2,B,650,1.4\n")
    assert figures.unitless_columns(table) == ["κ"]


@pytest.mark.parametrize(
    ("unit", "is_in_doubt"), [("kV/m", True), ("V/m", False), ("mV/m", False), ("m", False)]
)
def test_a_larger_unit_in_the_title_than_in_the_header_leaves_the_readings_in_doubt(
    tmp_path, unit, is_in_doubt
):
    table = csv_table(tmp_path, f"单位：{unit},\n测点,电场强度(V/m)\nP1,5.2\n")
    assert table.numbers("e_kv_m").tolist() == pytest.approx([0.0052])
    assert bool(table.doubts(0)) == is_in_doubt

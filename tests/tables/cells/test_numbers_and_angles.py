"""Numbers, units, headers and angles, one cell at a time."""

import math

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from linesite.engine.log import InputError
from linesite.engine.messages import _
from linesite.engine.tables import cells
from linesite.engine.tables.cells import angles
from linesite.engine.tables.columns import Column
from linesite.engine.tables.table import Table

HEIGHT = Column("height_m", _("Height (m)"), ("全高", "塔高"), "m")
ARM = Column("arm_m", _("Cross-arm (m)"), ("呼高",), "m")
FULL_WIDTH = {code: code + 0xFEE0 for code in range(0x21, 0x7F)}


def table(**columns):
    return Table(pd.DataFrame(columns, dtype=object), (HEIGHT, ARM), _("Table"))


@pytest.mark.parametrize(
    ("cell", "metres"),
    [
        ("45m", 45),
        ("４５．５ｍ", 45.5),
        ("45 米", 45),
        ("45,5", 45.5),
        ("0,125", 0.125),
        ("1234,567", 1234.567),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1,234,567", 1234567),
        ("−3", -3),
        ("4.5E+01", 45),
        ("100 ft", 30.48),
        ("\u200b45\xa0", 45),
    ],
)
def test_numbers(cell, metres):
    assert cells.number(cell, "m") == pytest.approx(metres)


@pytest.mark.parametrize(
    "cell", ["1,234", "45 kV", "30-45", "4 5", "1.2.3", "12,34,5", "inf", "1e999", True, "."]
)
def test_what_is_not_plainly_a_number_is_refused(cell):
    with pytest.raises(ValueError):  # noqa: PT011
        cells.number(cell, "m")


@pytest.mark.parametrize("cell", ["—", "/", "", " ", None, math.nan])
def test_marks_for_empty(cell):
    assert math.isnan(cells.number(cell, "m"))


@given(
    st.integers(-(10**10), 10**10), st.sampled_from([".,", ",.", ". ", ", "]), st.booleans(), st.booleans()
)
def test_any_way_of_writing_a_number_reads_back(hundredths, marks, grouped, wide):
    written = format(hundredths / 100, ",.2f" if grouped else ".2f").translate(str.maketrans(".,", marks))
    assert cells.number(written.translate(FULL_WIDTH) if wide else written) == hundredths / 100


@given(st.text("0123456789.,-+eE m°′″NW度分秒:"))
def test_parsers_give_a_number_or_a_value_error(cell):
    for parse in (
        cells.number,
        angles.degrees,
        lambda c: angles.degrees(c, packed=True),
        lambda c: sum(angles.pair(c)),
    ):
        try:
            assert isinstance(parse(cell), float)
        except ValueError:
            continue


def test_the_rest_of_the_table_settles_a_lone_comma():
    assert table(全高=["1,234", "45,5"]).numbers("height_m").tolist() == [1.234, 45.5]
    assert table(全高=["1,234"], 呼高=["30.5"]).numbers("height_m").tolist() == [1234]
    assert table(全高=["3.375.800", "45,5"]).numbers("height_m")[0] == 3_375_800
    for undecided in (table(全高=["1,234", "45"]), table(全高=["1.234", "45,5"])):
        assert math.isnan(undecided.numbers("height_m")[0])
        assert "thousands separator" in str(undecided.problems[0][0])


@pytest.mark.parametrize(
    ("header", "metres"),
    [
        *(
            (header, 100)
            for header in ("全高(m)", "全 高（ｍ）", "全高m", "塔高/米", "HEIGHT_M", "全高\n(m)", "*全高")
        ),
        *(
            (header, 100)
            for header in ("全高(含地线支架)", "全高 (Height)", "Height (optional)", "全高 Height (m)")
        ),
        *(
            (header, 30.48)
            for header in ("Height (ft)", "height_ft", "Height [feet]", "全高(单位：英尺)", "全高ft")
        ),
        *(
            (header, 30.48)
            for header in ("Height (in feet)", "Height (ft AGL)", "全高(ft)\nTotal tower height")
        ),
        ("全高(设计值)(cm)", 1),
    ],
)
def test_units_and_remarks_in_headers(header, metres):
    assert table(**{header: ["100"]}).numbers("height_m")[0] == pytest.approx(metres)


@pytest.mark.parametrize(
    "header", ["全高(kV)", "Height (cubits)", "全高(市尺)", "全高(×10m)", "height_m (ft)"]
)
def test_a_unit_that_cannot_be_converted_is_refused(header):
    with pytest.raises(InputError, match="cannot be converted"):
        table(**{header: ["100"]}).numbers("height_m")


def test_ambiguous_headers_name_the_parameter():
    with pytest.raises(InputError, match=r"全高, 塔高 could each be height_m.*COLUMNS"):
        table(全高=[45], 塔高=[40])
    for header in ("塔高(呼高)", "塔高\n呼高"):
        with pytest.raises(InputError, match=r"could be any of height_m, arm_m.*COLUMNS"):
            table(**{header: [40]})


SPELLINGS = [
    "{d}°{m}′{s}″{h}",
    "{d}°{m:02}'{s}\"{h}",
    "{h}{d}°{m}'{s}''",
    "{h} {d}º {m}’ {s}”",
    "{z}{d}度{m}分{s}秒",
    "{sign}{d} {m} {s}",
    "{sign}{d}:{m:02}:{s}",
    "{d}-{m:02}-{s}{h}",
    "{d}d{m}m{s}s {h}",
]


@given(
    st.integers(0, 179),
    st.integers(0, 59),
    st.integers(0, 5999),
    st.booleans(),
    st.sampled_from(SPELLINGS),
    st.booleans(),
)
def test_degrees_minutes_seconds(d, m, hundredths, west, spelling, wide):
    sides = {"h": "W", "z": "西经", "sign": "-"} if west else {"h": "E", "z": "东经", "sign": ""}
    written = spelling.format(d=d, m=m, s=hundredths / 100, **sides)
    expected = (d * 360_000 + m * 6000 + hundredths) / 360_000 * (-1 if west else 1)
    assert angles.degrees(written.translate(FULL_WIDTH) if wide else written, "lon") == pytest.approx(
        expected, abs=1e-11
    )


@given(st.integers(0, 179), st.integers(0, 59), st.integers(0, 5999), st.booleans())
def test_packed_angles(d, m, hundredths, as_number):
    written = f"{d}.{m:02}{hundredths:04}"
    expected = (d * 360_000 + m * 6000 + hundredths) / 360_000
    assert angles.degrees(float(written) if as_number else written, packed=True) == pytest.approx(
        expected, abs=1e-11
    )


@pytest.mark.parametrize("cell", ["114°61′", "114°18′61″", "114.5°18′", "30°N", "-114°E", "E114W", "114°25″"])
def test_impossible_longitudes(cell):
    with pytest.raises(ValueError):  # noqa: PT011
        angles.degrees(cell, "lon")


def test_a_final_s_is_south():
    assert angles.degrees("30 30 00S", "lat") == angles.degrees("30°30′0″S", "lat") == -30.5

"""A stored formula means the same once it is typeset, and whatever is no formula is printed as it stands."""

from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from written import M, W, as_python, calculated

from linesite.engine.export.equations.office_math import office_math
from linesite.engine.export.equations.outlines import outline
from linesite.engine.export.equations.workings import lines_of


def typeset(formula, key="", digits=500):
    lines = lines_of(formula, key, digits)
    wrapped = (f'<p xmlns:m="{M[1:-1]}" xmlns:w="{W[1:-1]}">{office_math(line.row)}</p>' for line in lines)
    return [as_python(ElementTree.fromstring(xml)).replace(" ", "") for xml in wrapped]


def combined(parts):
    pairs = st.tuples(parts, st.sampled_from([" + ", " × ", "/", " / "]), parts).map("".join)
    return pairs | pairs.map("({})".format) | parts.map("√({})".format) | parts.map("(({})²)".format)


@given(st.recursive(st.sampled_from(["2", "0.5", "17.25", "3e-05", "1000.0"]), combined, max_leaves=12))
def test_an_equation_has_the_value_of_its_text_even_when_folded(text):
    python = text.replace("×", "*").replace("√", "sqrt").replace("²", "**2")
    for digits in (500, 5):
        equation = typeset(f"x = {text}", digits=digits)[-1]
        assert calculated(equation.split("=")[-1]) == pytest.approx(calculated(python), rel=1e-4)


def test_a_line_too_wide_for_the_page_has_its_long_parts_worked_out():
    root = "x = 1/√(3000² + 4000² − 2×3000×4000×cos 90.0°)"
    assert typeset(root, digits=20) == ["x=((1)/(5000))"]
    assert typeset(f"Z = ({' + '.join(['0.2985'] * 12)}) / 12", digits=60)[-1].endswith("((3.582)/(12))")


@given(st.text("019.e()[]|/×−-+^²√=<;∠°%, DpθΣπ_′$\\{}&线\n", max_size=25))
def test_any_text_is_typeset_or_kept(text):
    for line in lines_of(text, "radio_findings", 80):
        assert outline(line.row).width > 0 if line.row else line.text in text.replace(".0", "") + text
    assert len(typeset(text)) >= bool(text.strip("; \n"))


def test_symbols_come_before_numbers_with_the_standards_number():
    stored = "(4.3.1) Dp = 20 × 2^((30 − 46 + 40 + 0)/6) = 320.0 m"
    assert typeset(stored, "radio_findings", 40) == [
        "D_p=20*(2**(((E_03-S_d+R_d+A)/(B_s))))",
        "D_p=20*(2**(((30-46+40+0)/(6))))=320.0",
    ]
    assert [line.label for line in lines_of(stored, "radio_findings", 40)] == ["4.3.1", ""]


def test_symbols_are_not_put_on_numbers_that_do_not_fit_them():
    assert typeset("Dp = 25 × 2^((30 − 46 + 40 + 0)/6) = 400 m", "radio_findings") == [
        "D_p=25*(2**(((30-46+40+0)/(6))))=400"
    ]


@pytest.mark.parametrize(
    ("stored", "symbols"),
    [
        ("Z = (2 / 5) = 0.4 Ω", "((U)/(I))"),
        ("Z = 0.4 / 0.5 = 0.8 Ω", "((Z′)/(K))"),
        ("Z = (2 / 5) / 0.5 × 1.4 = 1.12 Ω", "((U)/(IK))ψ"),
        ("Z = max(4.2 × 1.4, 6) = 6 Ω", "max(Z′ψ,Z_c)"),
        ("Z = (0.3 + 0.5) / 2 = 0.4 Ω", "((ΣZ_i)/(n))"),
    ],
)
def test_impedances_that_look_alike_get_their_own_symbols(stored, symbols):
    assert typeset(stored, "ground_impedance_sites")[0].split("=")[1] == symbols


def test_a_formula_that_a_shapefile_cut_short_is_kept_as_text():
    [line] = lines_of("Dp = 10^((55 + (-8.83", "radio_findings", 80)
    assert (line.row, line.text) == ((), "Dp = 10^((55 + (-8.83")


def test_on_a_sheet_a_formula_is_outlines_and_a_fraction_is_stacked():
    plain, fraction = (outline(lines_of(text, "", 80)[0].row) for text in ("x = 11 + 12", "x = 11/12"))
    assert [shape.tag.rpartition("}")[2] for shape in ElementTree.fromstring(fraction.svg)] == ["path"]
    assert fraction.height > 1.8 * plain.height
    assert fraction.width < plain.width

"""The kinds of site and the methods that DL/T 475 tells apart, with their clauses."""

from __future__ import annotations

from ...messages import _

GRID, TOWER, DC = "grid", "tower", "dc"
KINDS = {GRID: _("Grounding grid"), TOWER: _("Tower or wind turbine"), DC: _("DC earth electrode")}

ANGLE, REVERSE, TRIANGLE, STRAIGHT, FALL, LOOP = "angle", "reverse", "triangle", "straight", "fall", "loop"
LAYOUT_METHODS = {
    ANGLE: _("Angle method"),
    REVERSE: _("Reverse method"),
    TRIANGLE: _("30° triangle"),
    STRAIGHT: _("Straight line"),
    FALL: _("Fall of potential"),
}
THREE_ELECTRODE = "three_electrode"
"""The family of the first five, for a record that does not tell which of them was used."""
METHODS = {**LAYOUT_METHODS, LOOP: _("Loop method"), THREE_ELECTRODE: _("Three-electrode method")}
CORRECTED_BY_EQ_2 = (ANGLE, REVERSE)

WENNER, SCHLUMBERGER = "wenner", "schlumberger"
ARRAYS = {WENNER: _("Wenner"), SCHLUMBERGER: _("Schlumberger")}

_CLAUSES = {
    ANGLE: "6.2.1.2.3",
    REVERSE: "6.2.1.2.4",
    TRIANGLE: "6.2.1.2.2",
    STRAIGHT: "6.2.1.2.1",
    FALL: "6.2.1.1",
    LOOP: "7.3.2",
    THREE_ELECTRODE: "6.2.1.2",
}


def clause_of(kind: str, method: str) -> str:
    return _CLAUSES[method] if kind == GRID or method == LOOP else {TOWER: "7.2.2", DC: "8.2"}[kind]


def runs_from_edge(kind: str, method: str) -> tuple[bool, bool]:
    """Whether d_CG and d_PG are measured from the edge, not the centre (figures 1 and 2; 7.2.2)."""
    return kind == TOWER, kind == TOWER or method in (STRAIGHT, FALL)

"""What DL/T 475 asks of a layout, for each kind of site and each method."""

from __future__ import annotations

from dataclasses import dataclass

from ...messages import Message, _
from ...verdicts import FAIL
from ..verdicts import CAUTION, Findings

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

# d_CG in multiples of D (6.1.2, 7.2.2).
USUAL_MULTIPLE = {GRID: 4.0, TOWER: 3.0, DC: 4.0}
UNEVEN_SOIL_MULTIPLE = 3.0
LEAST_MULTIPLE = 2.0
DC_POTENTIAL_MULTIPLE = 10.0  # 8.2
LEAST_THETA_DEG = 30.0  # 6.2.1.1, 6.2.1.2.3
STRAIGHT_SHARES = (0.5, 0.6)  # d_PG / d_CG, 6.2.1.2.1
CHECK_SHIFT = 0.05  # of d_CG, 6.2.1.2.1
TRAVERSE_STEPS_M = (50.0, 100.0, 200.0)  # 6.2.1.1
RETEST_YEARS, CONTINUITY_RETEST_YEARS = 5, 1  # 4.3, which allows five to six
SHORTEST_SOUNDING = 2 / 3  # The largest spacing, as a share of D: 10.2.2

# The standard says "about 30°" and "close to d_CG". These figures are LineSite's.
_TRIANGLE_SLACK_DEG = 5.0
_TRIANGLE_SLACK = 0.1
_SIMILAR_SHARES = (2 / 3, 3 / 2)
_ROUNDING = 1.001
"""Distances that were rounded for a field sheet still meet the rule that they were laid out to."""

_CLAUSES = {
    ANGLE: "6.2.1.2.3",
    REVERSE: "6.2.1.2.4",
    TRIANGLE: "6.2.1.2.2",
    STRAIGHT: "6.2.1.2.1",
    FALL: "6.2.1.1",
    LOOP: "7.3.2",
    THREE_ELECTRODE: "6.2.1.2",
}


@dataclass(frozen=True)
class LayoutSettings:
    """What the user fixed. The rest takes the standard's default, or is searched for."""

    kind: str = GRID
    method: str = ANGLE
    multiple: float | None = None
    d_cg_m: float | None = None
    d_pg_m: float | None = None
    theta_deg: float | None = None
    step_m: float | None = None
    azimuth_deg: float | None = None
    uniform_soil: bool = False
    foundation_radius_m: float = 0.0
    obstacle_clearance_m: float = 5.0
    parallel_clearance_m: float | None = None
    slack_percent: float = 10.0
    alternatives: int = 3


@dataclass(frozen=True)
class SoundingSettings:
    """The array of a soil sounding. What is left empty is chosen for the site."""

    array: str = WENNER
    azimuth_deg: float | None = None
    max_spacing_m: float | None = None
    b_ratio: float = 2.0
    """b / a in a Schlumberger-Palmer array, whose potential electrodes stand near the current ones."""
    obstacle_clearance_m: float = 2.0


@dataclass(frozen=True)
class GradientLineSettings:
    """6.3.2: lines about 30 m apart, read every 1 m or 2 m."""

    spacing_m: float = 30.0
    step_m: float = 1.0
    azimuth_deg: float | None = None
    both_ways: bool = True


def clause_of(kind: str, method: str) -> str:
    return _CLAUSES[method] if kind == GRID or method == LOOP else {TOWER: "7.2.2", DC: "8.2"}[kind]


def runs_from_edge(kind: str, method: str) -> tuple[bool, bool]:
    """Whether d_CG and d_PG are measured from the edge, not the centre (figures 1 and 2; 7.2.2)."""
    return kind == TOWER, kind == TOWER or method in (STRAIGHT, FALL)


def too_close(diagonal_m: float, d_cg_m: float) -> Message | None:
    """Why no soil allows this d_CG, if none does."""
    if d_cg_m * _ROUNDING >= LEAST_MULTIPLE * diagonal_m:
        return None
    return _(
        "d_CG = {d_cg:.1f} m is under 2D = {least:.1f} m, the least that DL/T 475 allows in any soil. "
        "Move C farther out.",
        d_cg=d_cg_m,
        least=LEAST_MULTIPLE * diagonal_m,
    )


def check_current_lead(findings: Findings, kind: str, diagonal_m: float, d_cg_m: float) -> None:
    clause, multiple = "7.2.2" if kind == TOWER else "6.1.2", d_cg_m / diagonal_m
    if refusal := too_close(diagonal_m, d_cg_m):
        findings.add(FAIL, clause, refusal)
    elif multiple * _ROUNDING < UNEVEN_SOIL_MULTIPLE:
        message = _(
            "d_CG is only {multiple:.2f}D, which is allowed in uniform soil alone.", multiple=multiple
        )
        findings.add(CAUTION, clause, message)
    elif multiple * _ROUNDING < USUAL_MULTIPLE[kind]:
        message = _(
            "d_CG is {multiple:.2f}D, short of the usual 4D to 5D. Where a longer lead is hard to lay, "
            "3D is allowed in non-uniform soil and 2D in uniform soil.",
            multiple=multiple,
        )
        findings.add(CAUTION, clause, message)


def check_angle(findings: Findings, method: str, theta_deg: float) -> None:
    if method == TRIANGLE:
        if abs(theta_deg - 30) > _TRIANGLE_SLACK_DEG:
            message = _("θ is {theta:.1f}°, but the triangle method needs about 30°.", theta=theta_deg)
            findings.add(CAUTION, _CLAUSES[method], message)
    elif method != STRAIGHT and theta_deg * _ROUNDING < LEAST_THETA_DEG:
        message = _("θ is {theta:.1f}°, under 30°: the two leads will couple.", theta=theta_deg)
        findings.add(CAUTION, _CLAUSES[method], message)


def check_potential_lead(findings: Findings, kind: str, method: str, d_cg_m: float, d_pg_m: float) -> None:
    """d_PG against d_CG. In the straight-line method, give the middle one of the three positions."""
    if method in (FALL, THREE_ELECTRODE) or (kind == DC and method in CORRECTED_BY_EQ_2):
        return
    low, high = {
        STRAIGHT: STRAIGHT_SHARES,
        TRIANGLE: (1 - _TRIANGLE_SLACK, 1 + _TRIANGLE_SLACK),
    }.get(method, _SIMILAR_SHARES)
    if not low / _ROUNDING <= d_pg_m / d_cg_m <= high * _ROUNDING:
        message = _(
            "d_PG is {share:.2f} d_CG; this method expects {low:.2f} to {high:.2f}.",
            share=d_pg_m / d_cg_m,
            low=low,
            high=high,
        )
        findings.add(CAUTION, clause_of(kind, method), message)


def check_dc_potential_lead(findings: Findings, diameter_m: float, from_centre_m: float) -> None:
    if from_centre_m * _ROUNDING < DC_POTENTIAL_MULTIPLE * diameter_m:
        message = _(
            "P is {multiple:.1f} D_J from the electrode's centre; it should be at least 10 D_J.",
            multiple=from_centre_m / diameter_m,
        )
        findings.add(CAUTION, "8.2", message)


def note_soil(findings: Findings, method: str) -> None:
    if method in (TRIANGLE, STRAIGHT):
        findings.note(_("This method assumes uniform soil."))


def check_sounding_reach(findings: Findings, largest_m: float, diagonal_m: float) -> None:
    if largest_m * _ROUNDING < SHORTEST_SOUNDING * diagonal_m:
        message = _("The largest spacing, {a:g} m, is under 2/3 of the diagonal.", a=largest_m)
        findings.add(FAIL, "10.2.2", message)
    elif largest_m * _ROUNDING < diagonal_m:
        message = _(
            "The largest spacing, {a:g} m, is under the diagonal, which only lack of room allows.",
            a=largest_m,
        )
        findings.add(CAUTION, "10.2.2", message)

"""Whether a layout, planned or recorded, is one that DL/T 475 allows."""

from __future__ import annotations

from ..messages import Message, _
from ..verdicts import FAIL
from .standard.methods import (
    CORRECTED_BY_EQ_2,
    DC,
    FALL,
    GRID,
    STRAIGHT,
    THREE_ELECTRODE,
    TOWER,
    TRIANGLE,
    clause_of,
)
from .standard.thresholds import (
    DC_POTENTIAL_MULTIPLE,
    LEAST_MULTIPLE,
    LEAST_THETA_DEG,
    SHORTEST_SOUNDING,
    STRAIGHT_SHARES,
    TRIANGLE_THETA_DEG,
    UNEVEN_SOIL_MULTIPLE,
    USUAL_MULTIPLE,
)
from .verdicts import CAUTION, Findings

# The standard says "about 30°" and "close to d_CG". These figures are LineSite's.
_TRIANGLE_SLACK_DEG = 5.0
_TRIANGLE_SLACK = 0.1
_SIMILAR_SHARES = (2 / 3, 3 / 2)
_ROUNDING = 1.001
"""Distances that were rounded for a field sheet still meet the rule that they were laid out to."""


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
        if abs(theta_deg - TRIANGLE_THETA_DEG) > _TRIANGLE_SLACK_DEG:
            message = _("θ is {theta:.1f}°, but the triangle method needs about 30°.", theta=theta_deg)
            findings.add(CAUTION, clause_of(GRID, method), message)
    elif method != STRAIGHT and theta_deg * _ROUNDING < LEAST_THETA_DEG:
        message = _("θ is {theta:.1f}°, under 30°: the two leads will couple.", theta=theta_deg)
        findings.add(CAUTION, clause_of(GRID, method), message)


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

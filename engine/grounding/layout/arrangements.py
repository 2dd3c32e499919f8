"""The distances and angles that the standard allows at a site, for whatever the user left open."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...log import InputError, Log
from ...messages import _
from ..layout_checks import too_close
from ..settings import LayoutSettings
from ..standard.formulas import angle_divisor, eq_2_applies
from ..standard.methods import (
    ANGLE,
    CORRECTED_BY_EQ_2,
    DC,
    FALL,
    GRID,
    REVERSE,
    STRAIGHT,
    TOWER,
    TRIANGLE,
    runs_from_edge,
)
from ..standard.thresholds import CHECK_SHIFT, LEAST_MULTIPLE, TRAVERSE_STEPS_M, USUAL_MULTIPLE
from .sites import Site

# In each of these the default comes first, and the rest in order of preference.
_MULTIPLES = {GRID: (5, 4.5, 4, 3), TOWER: (4, 3.5, 3), DC: (10, 12, 15)}
_DC_STRAIGHT_MULTIPLES = (20, 25)
_LONGER = (1.5, 2)  # Times the default, for soil in which that would misread.
_SHARES = {ANGLE: (1, 0.9, 1.1, 0.8), REVERSE: (1, 0.9, 1.1, 0.8), TRIANGLE: (1,), STRAIGHT: (0.55, 0.5, 0.6)}
_TOWER_SHARES = {**_SHARES, ANGLE: (0.9, 0.95, 0.8), STRAIGHT: (0.6,)}
_THETAS = {
    ANGLE: (45, 60, 75, 90, 120, 150, 35, 30),
    REVERSE: (180, 175, 170),
    TRIANGLE: (30,),
    STRAIGHT: (0,),
    FALL: (45, 60, 90, 120, 35, 30),
}
_TOWER_THETAS = {**_THETAS, ANGLE: (45, 40, 35, 30, 60, 90, 120)}

_SHORT_PENALTY = 30.0
_ANTICLOCKWISE_PENALTY = 0.01
_SMALL_STEPS_M = (20.0, 10.0, 5.0, 2.0, 1.0, 0.5, 0.2, 0.1)
_FEWEST_STOPS, _USUAL_STOPS, _MOST_STOPS = 8, 30, 1000
_LONGEST_LEAD_M = 500_000.0


class Lead(NamedTuple):
    """The distances at which one lead has electrodes, and what they are measured from."""

    stops_m: tuple[float, ...]
    from_edge: bool


class Arrangement(NamedTuple):
    """A layout without its bearing. `turn_deg` is θ, negative where P lies anticlockwise of C."""

    d_cg_m: float
    d_pg_m: float
    turn_deg: float
    current: Lead
    potential: Lead
    penalty: float
    """For leaving the standard's defaults."""

    def divisor(self, method: str, diagonal_m: float) -> float:
        if method not in CORRECTED_BY_EQ_2:
            return 1.0
        return angle_divisor(diagonal_m, self.d_cg_m, self.d_pg_m, self.turn_deg)


def check_settings(settings: LayoutSettings, log: Log) -> None:
    if settings.multiple is not None and settings.d_cg_m is not None:
        raise InputError(_("Give MULTIPLE or D_CG, not both."))
    if settings.multiple is not None and settings.multiple < LEAST_MULTIPLE:
        raise InputError(
            _(
                "MULTIPLE = {multiple:g} puts d_CG under 2D, the least that DL/T 475 allows in any soil.",
                multiple=settings.multiple,
            )
        )
    for name, value in (("D_CG", settings.d_cg_m), ("D_PG", settings.d_pg_m), ("STEP", settings.step_m)):
        if value is not None and value <= 0:
            raise InputError(_("{parameter} must be above zero.", parameter=name))
    if settings.method == STRAIGHT and settings.theta_deg:
        log.warn(_("THETA is not used: in the straight-line method both leads take the same bearing."))
    if settings.method != FALL and settings.step_m:
        log.warn(_("STEP is not used: it belongs to the fall-of-potential method."))


def arrangements(site: Site, settings: LayoutSettings, may_be_longer: bool = False) -> Iterator[Arrangement]:
    """The default first. If none is possible, raises an `InputError` that says why the default is not."""
    c_from_edge, p_from_edge = runs_from_edge(settings.kind, settings.method)
    refusals, found = [], False
    for d_cg_m, c_penalty in _current_distances(site, settings, may_be_longer):
        for p_penalty, d_pg_m in enumerate(_potential_distances(site, settings, d_cg_m)):
            for turn_deg, turn_penalty in _turns(settings):
                try:
                    stops = _stops(settings, d_cg_m, d_pg_m)
                    arrangement = Arrangement(
                        d_cg_m,
                        stops[-1] if settings.method == FALL else d_pg_m,
                        turn_deg,
                        Lead((d_cg_m,), c_from_edge),
                        Lead(stops, p_from_edge),
                        c_penalty + p_penalty + turn_penalty,
                    )
                    _check(site, settings, arrangement)
                except InputError as refusal:
                    refusals.append(refusal)
                else:
                    found = True
                    yield arrangement
    if not found:
        raise refusals[0]


def _current_distances(
    site: Site, settings: LayoutSettings, may_be_longer: bool
) -> list[tuple[float, float]]:
    if settings.d_cg_m is not None:
        return [(settings.d_cg_m, 0)]
    if settings.multiple is not None:
        return [(settings.multiple * site.diagonal_m, 0)]
    if settings.method == TRIANGLE and settings.d_pg_m is not None:
        return [(settings.d_pg_m, 0)]
    multiples: Sequence[float] = _MULTIPLES[settings.kind]
    if settings.kind == DC:
        multiples = _DC_STRAIGHT_MULTIPLES if settings.method == STRAIGHT else multiples
    elif settings.uniform_soil:
        multiples = (*multiples, LEAST_MULTIPLE)
    if may_be_longer:
        multiples = (*multiples, *(times * multiples[0] for times in _LONGER))
    usual = USUAL_MULTIPLE[settings.kind]
    return [
        (multiple * site.diagonal_m, 2 * rank + _SHORT_PENALTY * (multiple < usual))
        for rank, multiple in enumerate(multiples)
    ]


def _potential_distances(site: Site, settings: LayoutSettings, d_cg_m: float) -> list[float]:
    if settings.d_pg_m is not None:
        return [settings.d_pg_m]
    if settings.method == FALL:
        # The traverse ends about as far out as C.
        return [d_cg_m if settings.kind == TOWER else d_cg_m - site.diagonal_m / 2]
    if settings.kind == DC and settings.method in CORRECTED_BY_EQ_2:
        return [multiple * site.diagonal_m for multiple in _MULTIPLES[DC]]
    return [
        share * d_cg_m for share in (_TOWER_SHARES if settings.kind == TOWER else _SHARES)[settings.method]
    ]


def _turns(settings: LayoutSettings) -> Iterator[tuple[float, float]]:
    thetas: Sequence[float] = (_TOWER_THETAS if settings.kind == TOWER else _THETAS)[settings.method]
    given = settings.theta_deg is not None and settings.method != STRAIGHT
    if given:
        thetas = [180 - (180 - (settings.theta_deg or 0)) % 360]
    for rank, theta in enumerate(thetas):
        yield theta, rank
        if theta % 180 and not (given and settings.azimuth_deg is not None):
            yield -theta, rank + _ANTICLOCKWISE_PENALTY


def _stops(settings: LayoutSettings, d_cg_m: float, d_pg_m: float) -> tuple[float, ...]:
    if settings.method == STRAIGHT:
        return d_pg_m, d_pg_m - CHECK_SHIFT * d_cg_m, d_pg_m + CHECK_SHIFT * d_cg_m
    if settings.method != FALL:
        return (d_pg_m,)
    step_m = settings.step_m or _traverse_step_m(d_pg_m)
    count = math.floor(d_pg_m / step_m + 1e-3)
    if not 3 <= count <= _MOST_STOPS:
        raise InputError(
            _(
                "A step of {step:g} m gives {count} points over {length:.0f} m. "
                "Choose a step that gives 3 to {most} points.",
                step=step_m,
                count=count,
                length=d_pg_m,
                most=_MOST_STOPS,
            )
        )
    return tuple(step_m * (index + 1) for index in range(count))


def _traverse_step_m(length_m: float) -> float:
    """One of the standard's steps, unless the traverse is too short for 50 m to draw a curve."""
    if length_m < _FEWEST_STOPS * TRAVERSE_STEPS_M[0]:
        return next((step for step in _SMALL_STEPS_M if length_m >= _FEWEST_STOPS * step), _SMALL_STEPS_M[-1])
    steps = TRAVERSE_STEPS_M
    return next((step for step in steps if length_m <= _USUAL_STOPS * step), steps[-1])


def _check(site: Site, settings: LayoutSettings, arrangement: Arrangement) -> None:
    d_cg_m, d_pg_m, turn_deg, current, potential, _penalty = arrangement
    if refusal := too_close(site.diagonal_m, d_cg_m):
        raise InputError(refusal)
    if max(d_cg_m, d_pg_m) > _LONGEST_LEAD_M:
        raise InputError(_("A lead would be over 500 km long. Distances are in metres."))
    nearest_p_m = min(potential.stops_m) - (
        0 if potential.from_edge else max(site.radius_m, site.diagonal_m / 2)
    )
    if nearest_p_m <= 0:
        raise InputError(_("With d_PG = {d_pg:.1f} m, P would stand on the site itself.", d_pg=d_pg_m))
    farthest_p_m = max(potential.stops_m) + site.radius_m * (potential.from_edge and not current.from_edge)
    if settings.method == STRAIGHT and farthest_p_m >= d_cg_m:
        raise InputError(_("With d_PG = {d_pg:.1f} m, P would not lie between G and C.", d_pg=d_pg_m))
    if settings.method not in (STRAIGHT, FALL) and not eq_2_applies(
        site.diagonal_m, d_cg_m, d_pg_m, turn_deg
    ):
        raise InputError(_("P is too close to C or to G for eq. 2. Increase θ or d_PG."))

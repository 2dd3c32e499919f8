"""The search for the best layout at one site: every arrangement on every whole degree of bearing."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...messages import _
from ..bearings import turn
from ..layout_checks import (
    check_angle,
    check_current_lead,
    check_dc_potential_lead,
    check_potential_lead,
)
from ..settings import LayoutSettings
from ..soil.soil_table import SiteSoil
from ..standard.methods import DC, FALL, STRAIGHT, TRIANGLE, clause_of
from ..verdicts import ALTERNATIVE, BEST, CAUTION, GIVEN, LEAST_BAD, Findings
from .arrangements import Arrangement, arrangements
from .lead_penalties import Encounters, LeadSurvey
from .obstacles import Features
from .ray_casting import FAN
from .sites import Site, beyond_edges
from .soil_bias import SoilBias

_DISTINCT_DEG = 20
"""An alternative turns at least one lead by this much from every better layout."""
_RAYS = np.arange(FAN)
_TWICE_ROUND = np.tile(_RAYS, 2)


class Electrode(NamedTuple):
    role: str
    azimuth_deg: float
    distance_m: float
    """From the centre."""
    start_m: float
    """How far from the centre its distance is measured from: the edge on that bearing, or 0."""

    def at(self, distance_m: float) -> tuple[float, float]:
        """A point of its lead, east and north of the centre."""
        radians = math.radians(self.azimuth_deg)
        return distance_m * math.sin(radians), distance_m * math.cos(radians)

    @property
    def xy(self) -> tuple[float, float]:
        return self.at(self.distance_m)


@dataclass
class Layout:
    site: Site
    method: str
    arrangement: Arrangement
    azimuth_deg: float
    score: float
    is_clear: bool
    findings: Findings
    choice: str = ALTERNATIVE
    misread_percent: float = math.nan
    true_d_pg_m: float = math.nan
    electrodes: list[Electrode] = field(default_factory=list)
    """C, and then those of the potential lead. Empty until `place` has run."""

    @property
    def farthest_p(self) -> Electrode:
        return max(self.electrodes[1:], key=lambda electrode: electrode.distance_m)


def place(layouts: Sequence[Layout]) -> None:
    """Give layouts their electrodes. All are done together, because a line has thousands of towers."""
    stops = []
    for layout in layouts:
        current, potential = layout.arrangement.current, layout.arrangement.potential
        numbered = [f"P{number + 1}" for number in range(len(potential.stops_m))]
        p_deg = (layout.azimuth_deg + layout.arrangement.turn_deg) % 360
        stops.append((layout, "C", layout.azimuth_deg, current.stops_m[0], current.from_edge))
        roles = numbered if layout.method == FALL else ["P", *numbered[:-1]]
        stops += [(layout, role, p_deg, m, potential.from_edge) for role, m in zip(roles, potential.stops_m)]
        layout.electrodes = []
    owners, roles_of_all, azimuths, gaps, from_edge = zip(*stops)
    sites, azimuth_deg, gap_m = (
        [owner.site for owner in owners],
        np.array(azimuths),
        np.array(gaps, dtype=float),
    )
    distances = np.where(from_edge, beyond_edges(sites, azimuth_deg, gap_m), gap_m).tolist()
    starts = np.where(from_edge, beyond_edges(sites, azimuth_deg, 0 * gap_m), 0.0).tolist()
    for owner, electrode in zip(owners, map(Electrode, roles_of_all, azimuths, distances, starts)):
        owner.electrodes.append(electrode)


def search(
    site: Site, settings: LayoutSettings, obstacles: Features, parallels: Features, soil: SiteSoil | None
) -> list[Layout]:
    """The best layout and its alternatives, yet to be placed. Raises `InputError` if none fits the site."""
    remaining = arrangements(site, settings, may_be_longer=soil is not None)
    tried = [next(remaining)]
    bias = SoilBias(site, settings.kind, settings.method, soil) if soil else None
    if obstacles.given or parallels.given or bias:
        tried += remaining
    reach_m = site.radius_m + max(max(each.d_cg_m, *each.potential.stops_m) for each in tried)
    survey = LeadSurvey(site, settings, obstacles, parallels, reach_m)
    layouts = _ranked(survey, settings, tried[:1] if survey.is_open and not bias else tried, bias)
    if survey.is_open and not bias and not layouts[0].is_clear:
        tried += remaining
        layouts = _ranked(survey, settings, tried, None)
    for layout in layouts:
        _report_soil(layout, bias)

    best = layouts[0]
    if settings.azimuth_deg is not None and (
        len(tried) == 1 or (best.is_clear and not best.arrangement.penalty)
    ):
        best.choice = GIVEN
    elif best.is_clear:
        best.choice = BEST
    else:
        best.choice = LEAST_BAD
        best.findings.items.insert(
            0, (best.findings.verdict, "", _("No clear layout was found: this is the least bad one."))
        )
    if not obstacles.given:
        best.findings.note(_("No obstacle layers were given: check the ground on site."))
    return layouts


def _ranked(
    survey: LeadSurvey, settings: LayoutSettings, tried: list[Arrangement], bias: SoilBias | None
) -> list[Layout]:
    """Scores have a row for each arrangement, and a column for each turn of C from the first bearing."""
    first_deg = (settings.azimuth_deg or 0.0) % 360
    turns = _RAYS if settings.azimuth_deg is None else _RAYS[:1]
    scores = np.empty((len(tried), len(turns)))
    for row, arrangement in enumerate(tried):
        c_penalty, p_penalty = (
            found.penalty[_TWICE_ROUND[ray : ray + len(turns)]]
            for found, ray in _leads(survey, arrangement, first_deg)
        )
        scores[row] = c_penalty + p_penalty + arrangement.penalty
    if bias:
        scores += bias.penalties(tried, first_deg)[:, None]
    scores = scores.round(6)

    layouts: list[Layout] = []
    while True:
        index, column = divmod(int(scores.argmin()), len(turns))
        if math.isinf(score := float(scores[index, column])):
            return layouts
        layouts.append(_layout(survey, settings, tried[index], (first_deg + column) % 360, score, tried[0]))
        if len(layouts) > settings.alternatives:
            return layouts
        c, p = turns[None, :], turns + np.array([[arrangement.turn_deg] for arrangement in tried])
        for like_c, like_p in ((c, p), (p, c)):  # Swapping the two leads gives nothing new.
            apart = np.maximum(np.abs(turn(like_c, column)), np.abs(turn(like_p, p[index, column])))
            scores[apart < _DISTINCT_DEG] = np.inf


def _report_soil(layout: Layout, bias: SoilBias | None) -> None:
    if bias:
        (layout.misread_percent,) = bias.percent([layout.arrangement], layout.azimuth_deg).tolist()
        if layout.method == STRAIGHT:
            layout.true_d_pg_m = bias.true_d_pg_m(layout.arrangement, layout.azimuth_deg)
        bias.report(layout.findings, layout.misread_percent, layout.true_d_pg_m)
    elif layout.method in (TRIANGLE, STRAIGHT):
        layout.findings.note(_("This method assumes uniform soil."))


def _leads(survey: LeadSurvey, arrangement: Arrangement, azimuth_deg: float) -> list[tuple[Encounters, int]]:
    """For the leads to C and to P: the fan that holds the lead's bearing, and its ray in that fan."""
    leads = []
    for lead, turn_deg in ((arrangement.current, 0.0), (arrangement.potential, arrangement.turn_deg)):
        ray, offset_deg = divmod(round(azimuth_deg + turn_deg, 6), 1)
        leads.append((survey.encounters(lead, round(offset_deg, 6)), int(ray) % FAN))
    return leads


def _layout(
    survey: LeadSurvey,
    settings: LayoutSettings,
    arrangement: Arrangement,
    azimuth_deg: float,
    score: float,
    default: Arrangement,
) -> Layout:
    site, kind, method = survey.site, settings.kind, settings.method
    findings, leads = Findings(clause_of(kind, method)), _leads(survey, arrangement, azimuth_deg)
    is_clear = not any(found.faults[ray] for found, ray in leads)
    layout = Layout(site, method, arrangement, azimuth_deg, score, is_clear, findings)
    for role, (found, ray) in zip("CP", leads):
        survey.report(findings, role, found, ray)
    if is_clear and not survey.is_open:
        findings.note(_("The electrodes and leads are clear of the layers given."))
    if arrangement.penalty - default.penalty >= 1:
        findings.note(
            _(
                "Adjusted from d_CG = {d_cg:.0f} m, d_PG = {d_pg:.0f} m and θ = {theta:g}° to "
                "suit the ground.",
                d_cg=default.d_cg_m,
                d_pg=default.d_pg_m,
                theta=abs(default.turn_deg),
            )
        )
    check_current_lead(findings, kind, site.diagonal_m, arrangement.d_cg_m)
    check_angle(findings, method, abs(arrangement.turn_deg))
    check_potential_lead(findings, kind, method, arrangement.d_cg_m, arrangement.d_pg_m)
    if kind == DC and method != FALL:
        place([layout])
        check_dc_potential_lead(findings, site.diagonal_m, layout.electrodes[1].distance_m)
    if method == STRAIGHT:
        findings.note(_("Lay the two leads as far apart as the path allows."))
    if site.touches:
        message = _(
            "This feature may be one part of a larger site, together with “{name}”. "
            "D must cover the whole: collect the parts into one feature.",
            name=site.touches,
        )
        findings.add(CAUTION, "B.1", message)
    findings.note(*site.notes)
    return layout

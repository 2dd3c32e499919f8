"""What a lead would meet on each bearing from a site (6.1.2, 7.2.3), and what that costs in the search.

The standard says what to avoid but gives no figures. Those here are LineSite's.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...messages import _
from ...verdicts import FAIL, PASS
from ..settings import LayoutSettings
from ..verdicts import CAUTION, Findings
from .arrangements import Lead
from .obstacles import LINE, POINT, Features, View
from .ray_casting import FAN
from .sites import Site

ALONGSIDE_DEG = 30.0
SQUARE_DEG = 60.0
RADIAL_GAP_DEG = 15.0
_PAST_THE_FENCE_M = 1.0
_ELBOW_ROOM_DEG = 20

# Penalty points. Any fault costs more than everything that a clear layout can collect.
_BLOCKED, _ON_RADIAL, _CROSSED, _NEAR_PARALLEL, _ALONGSIDE, _SKEW = 2000, 300, 200, 150, 150, 120
_PER_METRE = 0.1
_SQUARE_CROSSING, _ALL_SQUARE_CROSSINGS = 4, 20
_CRAMPED = 0.45  # Twice this is less than one step away from a default, so it only breaks ties.
_NONE = np.zeros(FAN)
_WRAPPED = np.arange(-_ELBOW_ROOM_DEG, FAN + _ELBOW_ROOM_DEG) % FAN
_ELBOW_ROOM = np.bartlett(2 * _ELBOW_ROOM_DEG + 1) / _ELBOW_ROOM_DEG


@dataclass
class Encounters:
    """For one lead, on each ray of a fan."""

    blocked: np.ndarray
    """Electrodes in or beside an obstacle."""
    crossed: np.ndarray
    inside_m: np.ndarray
    near_parallel: np.ndarray
    """Electrodes within the clearance of a pipeline or live line."""
    alongside_m: np.ndarray
    crossings: np.ndarray
    flattest_deg: np.ndarray
    radial_gap_deg: np.ndarray

    @cached_property
    def faults(self) -> np.ndarray:
        if self.blocked is self.crossings is self.near_parallel is _NONE:
            return _ON_RADIAL * (self.radial_gap_deg < RADIAL_GAP_DEG)
        return (
            _BLOCKED * self.blocked
            + _ON_RADIAL * (self.radial_gap_deg < RADIAL_GAP_DEG)
            + _CROSSED * self.crossed
            + _NEAR_PARALLEL * self.near_parallel
            + _ALONGSIDE * (self.alongside_m > 0)
            + _SKEW * (self.flattest_deg < SQUARE_DEG)
            + _PER_METRE * (self.inside_m + self.alongside_m)
        )

    @cached_property
    def penalty(self) -> np.ndarray:
        """The faults, then the crossings, then nearness to a radial or to a bearing that has a fault."""
        faulty = np.sign(self.faults, dtype=float)[_WRAPPED]
        cramped = np.convolve(faulty, _ELBOW_ROOM, "valid") + np.square(
            np.square(1 - self.radial_gap_deg / 180)
        )
        penalty = self.faults + _CRAMPED / 2 * cramped
        if self.crossings is _NONE:
            return penalty
        crossings = _SQUARE_CROSSING * self.crossings + (90 - self.flattest_deg) / 10
        return penalty + np.minimum(crossings, _ALL_SQUARE_CROSSINGS)


_OPEN_GROUND = Encounters(_NONE, _NONE, _NONE, _NONE, _NONE, _NONE, _NONE + 90, _NONE + 180)


class LeadSurvey:
    """The surroundings of one site, out to the longest lead that may be tried."""

    def __init__(
        self, site: Site, settings: LayoutSettings, obstacles: Features, parallels: Features, reach_m: float
    ) -> None:
        self.site = site
        self.obstacle_clearance_m = settings.obstacle_clearance_m
        self.parallel_clearance_m = settings.parallel_clearance_m or min(max(site.diagonal_m / 2, 10), 100)
        self._obstacles = obstacles.around(site.frame, reach_m + self.obstacle_clearance_m)
        self._parallels = parallels.around(site.frame, reach_m + self.parallel_clearance_m)
        self.is_open = not (self._obstacles or self._parallels)
        self._views: dict[float, tuple[View | None, View | None]] = {}
        self._encounters: dict[tuple[Lead | None, float], Encounters] = {}

    def encounters(self, lead: Lead, offset_deg: float) -> Encounters:
        if self.is_open and not self.site.radials:
            return _OPEN_GROUND
        key = (None if self.is_open else lead, offset_deg)
        if key not in self._encounters:
            self._encounters[key] = self._survey(lead, offset_deg)
        return self._encounters[key]

    def _survey(self, lead: Lead, offset_deg: float) -> Encounters:
        azimuths = np.arange(FAN) + offset_deg
        found = Encounters(_NONE, _NONE, _NONE, _NONE, _NONE, _NONE, _NONE + 90, self._radial_gaps(azimuths))
        if self.is_open:
            return found
        stops = [
            self.site.beyond_edge(azimuths, stop) if lead.from_edge else _NONE + stop for stop in lead.stops_m
        ]
        run = self.site.beyond_edge(azimuths, _PAST_THE_FENCE_M), np.max(stops, axis=0)
        obstacles, parallels = self._views_at(offset_deg)
        if obstacles and self._obstacles:
            types = self._obstacles.types
            lines = obstacles.crossings.where(types[obstacles.crossings.shape] == LINE)
            points = obstacles.near.where(types[obstacles.near.shape] == POINT)
            found.blocked = _electrodes_in(obstacles, stops)
            found.crossed = obstacles.inside.joined(lines).joined(points).between(*run).shape_counts()
            found.inside_m = obstacles.inside.between(*run).lengths()
        if parallels and self._parallels:
            found.near_parallel = _electrodes_in(parallels, stops)
            found.alongside_m = self._alongside_m(parallels, self._parallels.types, run)
            found.crossings, found.flattest_deg = _crossings(parallels, run)
        return found

    def _views_at(self, offset_deg: float) -> tuple[View | None, View | None]:
        if offset_deg not in self._views:
            self._views[offset_deg] = (
                self._obstacles.view(self.obstacle_clearance_m, offset_deg) if self._obstacles else None,
                self._parallels.view(self.parallel_clearance_m, offset_deg) if self._parallels else None,
            )
        return self._views[offset_deg]

    def _alongside_m(self, view: View, types: np.ndarray, run: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
        """A run shorter than the clearance is not the "long stretch" of 6.1.2."""
        beside = view.near.where((view.near_angle_deg < ALONGSIDE_DEG) & (types[view.near.shape] != POINT))
        lengths = beside.joined(view.inside).between(*run).lengths()
        return np.where(lengths > self.parallel_clearance_m, lengths, 0.0)

    def _radial_gaps(self, azimuths: np.ndarray) -> np.ndarray:
        """The angle to the nearest radial, as seen from G: its outer half, and its tip."""
        if not self.site.radials:
            return _NONE + 180
        outer = []
        for radial in self.site.radials:
            points = [(math.hypot(x, y), math.degrees(math.atan2(x, y)) % 360) for x, y in radial.tolist()]
            half_m = max(points)[0] / 2
            outer += [azimuth for reach_m, azimuth in points if reach_m >= half_m]
        apart = np.abs(np.array(outer)[:, None] - azimuths)
        return np.minimum(apart, 360 - apart).min(axis=0).round(6)

    def report(self, findings: Findings, role: str, found: Encounters, ray: int) -> None:
        """Put in words what the lead to C or P meets on one ray."""
        if found is _OPEN_GROUND:
            return
        if found.blocked[ray]:
            message = _(
                "{role} stands in an obstacle, or within {clearance:g} m of one.",
                role=role,
                clearance=self.obstacle_clearance_m,
            )
            findings.add(FAIL, "6.1.2", message)
        if found.crossed[ray]:
            message = _(
                "The lead to {role} crosses {count} obstacle(s), over {length:.0f} m.",
                role=role,
                count=int(found.crossed[ray]),
                length=float(found.inside_m[ray]),
            )
            findings.add(CAUTION, "6.1.2", message)
        if (gap := float(found.radial_gap_deg[ray])) < RADIAL_GAP_DEG:
            message = _("The lead to {role} runs only {gap:.0f}° from a radial.", role=role, gap=gap)
            findings.add(CAUTION, "7.2.3", message)
        elif self.site.radials:
            findings.note(_("The lead to {role} keeps {gap:.0f}° from the radials.", role=role, gap=gap))
        self._report_parallels(findings, role, found, ray)

    def _report_parallels(self, findings: Findings, role: str, found: Encounters, ray: int) -> None:
        if found.near_parallel[ray]:
            message = _(
                "{role} stands within {clearance:.0f} m of a pipeline or live line.",
                role=role,
                clearance=self.parallel_clearance_m,
            )
            findings.add(CAUTION, "6.1.2", message)
        if length := float(found.alongside_m[ray]):
            message = _(
                "The lead to {role} runs alongside a pipeline or live line for {length:.0f} m.",
                role=role,
                length=length,
            )
            findings.add(CAUTION, "6.1.2", message)
        if found.crossings[ray]:
            message = _(
                "The lead to {role} crosses a pipeline or live line at {angle:.0f}°; lay it square there.",
                role=role,
                angle=float(found.flattest_deg[ray]),
            )
            findings.add(CAUTION if found.flattest_deg[ray] < SQUARE_DEG else PASS, "6.1.2", message)


def _electrodes_in(view: View, stops: list[np.ndarray]) -> np.ndarray:
    spans = view.near.joined(view.inside)
    return np.sum([spans.cover(stop) for stop in stops], axis=0)


def _crossings(view: View, run: tuple[np.ndarray, np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """How many there are on each ray, and the flattest one's angle."""
    ray, at = view.crossings.ray, view.crossings.start
    on_lead = (at >= run[0][ray]) & (at <= run[1][ray])
    flattest = _NONE + 90
    np.minimum.at(flattest, ray[on_lead], view.crossing_angle_deg[on_lead])
    return np.bincount(ray[on_lead], minlength=FAN), flattest

"""Laying out a resistivity sounding (clause 10): up to the diagonal, across and clear of pipes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
from scipy.spatial import cKDTree

from ...log import DEFAULT_LOG, Log
from ...messages import _
from ...verdicts import FAIL
from .. import outputs
from ..bearings import bearing, direction, turn
from ..layers import Figure, line_layer, point_layer, straight, to_lonlat
from ..layout_checks import check_sounding_reach
from ..settings import SoundingSettings
from ..standard.methods import GRID, WENNER
from ..standard.thresholds import SHORTEST_SOUNDING
from ..verdicts import CAUTION, Findings, warn_of
from .obstacles import Features, Nearby
from .ray_casting import FAN, distances
from .sites import Site, UnusableSite, attempt, read_sites, require_usable

ROLES = ("C1", "P1", "P2", "C2")
_SPACINGS_M = (
    5,
    10,
    15,
    20,
    30,
    40,
    60,
    80,
    100,
    150,
    200,
    300,
    400,
    600,
    800,
    1000,
    1500,
    2000,
    3000,
)  # 10.2.2
_SMALL_SPACINGS_M = (1, 2, 3)
_FEWEST_SPACINGS = 5

# LineSite's figures for the search. Lengths are in multiples of the largest spacing.
_SHIFTS = (0.1, 0.25, 0.5, 1, 1.5, 2, 2.5, 3, 3.5)
_SHIFT_BEARINGS = np.arange(0, 360, 15)
_PIPE_MATTERS = 5
_OFF_SQUARE_DEG = 15
_PIPE_SAMPLE_M = 0.5
_BLOCKED, _TOO_NEAR, _NOT_ACROSS, _SHORTENED, _PER_SHIFT, _PER_DEGREE = 1000, 200, 200, 40, 10, 0.01


@dataclass(frozen=True)
class Sounding:
    """`along_m`, `blocked` and `too_near` have a row for each spacing, and a column for each of `ROLES`."""

    site: Site
    middle: np.ndarray
    azimuth_deg: float
    a_m: np.ndarray
    along_m: np.ndarray
    blocked: np.ndarray
    too_near: np.ndarray
    off_square_deg: float
    score: float

    @property
    def xy(self) -> np.ndarray:
        return self.middle + self.along_m.reshape(-1, 1) * direction(self.azimuth_deg)

    def findings(self) -> Findings:
        findings = Findings("10.2.2")
        findings.include([_electrode_findings(self.blocked.any(), self.too_near.any())])
        if self.off_square_deg > _OFF_SQUARE_DEG:
            message = _("The line is {angle:.0f}° off square to the nearest pipe.", angle=self.off_square_deg)
            findings.add(CAUTION, "10.1 b)", message)
        check_sounding_reach(findings, float(self.a_m[-1]), self.site.diagonal_m)
        if (shift_m := math.hypot(*self.middle)) > self.site.diagonal_m / 2:
            message = _(
                "To keep clear, the line's middle is off the site, {shift:.0f} m from its centre. "
                "Check that the soil there is the same.",
                shift=shift_m,
            )
            findings.note(message)
        findings.note(*self.site.notes)
        return findings


def _electrode_findings(blocked: bool, too_near: bool) -> Findings:
    findings = Findings("10.1")
    if blocked:
        findings.add(FAIL, "10.1 c)", _("An electrode stands in or beside an obstacle."))
    if too_near:
        findings.add(CAUTION, "10.1 b)", _("An electrode is nearer to a pipe than its spacing a."))
    return findings


def spacings_m(largest_m: float) -> np.ndarray:
    """The standard's series, ending at the largest spacing.

    >>> spacings_m(52.3).tolist()
    [5.0, 10.0, 15.0, 20.0, 30.0, 40.0, 53.0]
    """
    largest_m = math.ceil(round(largest_m, 2))
    series = [a for a in _SPACINGS_M if a < 0.9 * largest_m]
    if len(series) + 1 < _FEWEST_SPACINGS:
        series = [a for a in _SMALL_SPACINGS_M if a < largest_m] + series
    return np.array([*series, largest_m], dtype=float)


def lay_out_soundings(
    sites: gpd.GeoDataFrame,
    settings: SoundingSettings,
    obstacles: Sequence[gpd.GeoDataFrame] = (),
    pipes: Sequence[gpd.GeoDataFrame] = (),
    log: Log = DEFAULT_LOG,
) -> SoundingPlan:
    """Place a Wenner or Schlumberger sounding at each site, across and clear of buried pipes (clause 10)."""
    read = read_sites(sites, GRID, log)
    around = Features(obstacles, _("Obstacles"), log), Features(pipes, _("Buried metal pipes"), log)
    results: list[Sounding | UnusableSite] = []
    for site in read:
        results.append(attempt(site, lambda usable: _search(usable, settings, *around)))
        log.progress(0.2 + 0.6 * len(results) / len(read))
    require_usable(results)
    plan = SoundingPlan(settings, results, sites.crs, bool(pipes))
    warn_of(((site.name, plan.findings(result)) for site, result in zip(read, results)), log)
    return plan


@dataclass(frozen=True)
class SoundingPlan:
    settings: SoundingSettings
    results: list[Sounding | UnusableSite]
    crs: Any
    pipes_given: bool

    @property
    def soundings(self) -> list[Sounding]:
        return [result for result in self.results if isinstance(result, Sounding)]

    def findings(self, result: Sounding | UnusableSite) -> Findings:
        if isinstance(result, UnusableSite):
            return result.findings("10.2.2")
        findings = result.findings()
        if not self.pipes_given:
            findings.note(_("No pipe layers were given: look for buried metal on site."))
        return findings

    def electrodes(self) -> gpd.GeoDataFrame:
        soundings = self.soundings
        rows = [
            {
                "site": each.site.name,
                "a_m": a_m,
                "b_m": along[2] - along[1],
                "role": role,
                "along_m": along[column],
            }
            | _electrode_findings(each.blocked[row, column], each.too_near[row, column]).columns()
            for each in soundings
            for row, (a_m, along) in enumerate(zip(each.a_m, each.along_m))
            for column, role in enumerate(ROLES)
        ]
        lonlat = to_lonlat([each.site.frame for each in soundings], [each.xy for each in soundings])
        return point_layer(outputs.SOUNDING_ELECTRODES, rows, lonlat, self.crs)

    def summary(self) -> gpd.GeoDataFrame:
        return line_layer(outputs.SOUNDINGS, [self._figure(result) for result in self.results], self.crs)

    def _figure(self, result: Sounding | UnusableSite) -> Figure:
        row = {"array": self.settings.array} | self.findings(result).columns()
        if isinstance(result, UnusableSite):
            return row | {"site": result.name}, result.frame, np.empty((0, 2))
        row |= {
            "site": result.site.name,
            "diagonal_m": result.site.diagonal_m,
            "azimuth_deg": result.azimuth_deg,
            "max_spacing_m": result.a_m[-1],
            "shift_m": math.hypot(*result.middle),
            "length_m": 2 * result.along_m.max(),
        }
        return row, result.site.frame, straight(result.xy[-len(ROLES)], result.xy[-1])


class _Pipes:
    """Distances come from points along the pipes, less half their spacing to err on the safe side."""

    def __init__(self, nearby: Nearby, reach_m: float) -> None:
        self._segments = nearby.segments[distances(np.zeros((1, 2)), nearby.segments)[0] <= reach_m]
        samples = [np.linspace(a, b, 2 + int(math.dist(a, b) / _PIPE_SAMPLE_M)) for a, b in self._segments]
        self._tree = cKDTree(np.concatenate([np.empty((0, 2)), *samples]))

    def nearer_than(self, xy: np.ndarray, a_m: np.ndarray) -> np.ndarray:
        gaps = self._tree.query(xy, distance_upper_bound=a_m.max() + _PIPE_SAMPLE_M)[0]
        return gaps - _PIPE_SAMPLE_M / 2 < a_m[:, None]

    def square_bearing(self, xy: np.ndarray, within_m: float) -> float | None:
        """The bearing across the nearest pipe, if there is one near enough to matter."""
        lines = self._segments[(self._segments[:, 0] != self._segments[:, 1]).any(axis=1)]
        gaps = distances(xy[None], lines)[0]
        if not (gaps <= within_m).any():
            return None
        start, end = lines[gaps.argmin()]
        return float(bearing(end - start)) + 90


def _search(site: Site, settings: SoundingSettings, obstacles: Features, pipes: Features) -> Sounding:
    largest_m = settings.max_spacing_m or site.diagonal_m
    reach_m = (_SHIFTS[-1] + settings.b_ratio + _PIPE_MATTERS) * largest_m
    near_obstacles, near_pipes = obstacles.around(site.frame, reach_m), pipes.around(site.frame, reach_m)
    indexed = _Pipes(near_pipes, reach_m) if near_pipes else None
    trials = sorted(
        _trials(largest_m, may_shorten=settings.max_spacing_m is None), key=lambda trial: trial[0]
    )
    best = _best_bearing(site, settings, near_obstacles, indexed, *trials[0])
    for trial in trials[1:]:
        if best.score <= trial[0]:
            break
        best = min(
            best, _best_bearing(site, settings, near_obstacles, indexed, *trial), key=lambda s: s.score
        )
    return best


def _trials(largest_m: float, may_shorten: bool) -> Iterator[tuple[float, np.ndarray, np.ndarray]]:
    """A penalty, the line's middle, and its spacings."""
    for share, penalty in ((1.0, 0), (SHORTEST_SOUNDING, _SHORTENED))[: 1 + may_shorten]:
        a_m = spacings_m(share * largest_m)
        yield penalty, np.zeros(2), a_m
        for shift in _SHIFTS:
            for towards in direction(_SHIFT_BEARINGS):
                yield penalty + _PER_SHIFT * shift * share, shift * a_m[-1] * towards, a_m


def _best_bearing(
    site: Site,
    settings: SoundingSettings,
    obstacles: Nearby | None,
    pipes: _Pipes | None,
    penalty: float,
    middle: np.ndarray,
    a_m: np.ndarray,
) -> Sounding:
    half_b = a_m / 2 * (1 if settings.array == WENNER else settings.b_ratio)
    along_m = np.stack([-half_b - a_m, -half_b, half_b, half_b + a_m], axis=1)
    across_deg = pipes.square_bearing(middle, _PIPE_MATTERS * a_m[-1]) if pipes else None
    lengthwise_deg = 90.0 if site.diagonal is None else float(bearing(site.diagonal[1] - site.diagonal[0]))
    first_deg = (
        next(deg for deg in (settings.azimuth_deg, across_deg, lengthwise_deg) if deg is not None) % 180
    )
    turns = np.arange(0, 180, 3) if settings.azimuth_deg is None and (obstacles or pipes) else np.arange(1)
    azimuths = first_deg + turns

    blocked = too_near = np.zeros((len(turns), *along_m.shape), dtype=bool)
    if pipes:
        too_near = pipes.nearer_than(middle + along_m[..., None] * direction(azimuths)[:, None, None], a_m)
    if obstacles:
        clearance_m = settings.obstacle_clearance_m
        view = obstacles.seen_from(middle, along_m.max() + clearance_m).view(clearance_m, first_deg)
        spans = view.near.joined(view.inside)
        covered = [spans.cover(np.full(FAN, abs(at)))[turns + 180 * (at < 0)] for at in along_m.flat]
        blocked = np.transpose(covered).reshape(blocked.shape)
    turned_deg = np.abs(turn(2 * azimuths, 2 * (first_deg if across_deg is None else across_deg))) / 2
    off_square_deg = turned_deg * (across_deg is not None)
    scores = (
        penalty
        + _BLOCKED * blocked.sum(axis=(1, 2))
        + _TOO_NEAR * too_near.any(axis=2).sum(axis=1)
        + _NOT_ACROSS * (off_square_deg > _OFF_SQUARE_DEG)
        + _PER_DEGREE * turned_deg
    )
    at = scores.argmin()
    return Sounding(
        site,
        middle,
        azimuths[at] % 360,
        a_m,
        along_m,
        blocked[at],
        too_near[at],
        float(off_square_deg[at]),
        scores[at],
    )

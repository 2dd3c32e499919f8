"""Laying out the test lines of a surface potential gradient survey (6.3.2)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union

from ...geodesy.frames import parts, vertices
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _
from .. import outputs
from ..bearings import bearing, direction
from ..layers import Figure, line_layer, point_layer, to_lonlat
from ..settings import GradientLineSettings
from ..standard.methods import GRID
from ..standard.thresholds import WIDEST_STEP_M
from ..verdicts import CAUTION, Findings, warn_of
from .sites import Site, UnusableSite, attempt, read_sites, require_usable

_WIDEST_SPACING_M = 40.0  # "About 30 m".
_MOST_POINTS = 200_000


class SurveyLine(NamedTuple):
    site: Site
    name: str
    azimuth_deg: float
    x_m: np.ndarray
    xy: np.ndarray


def lay_out_gradient_lines(
    sites: gpd.GeoDataFrame, settings: GradientLineSettings, log: Log = DEFAULT_LOG
) -> GradientPlan:
    """Cover each site with the test lines and measuring points of a surface gradient survey (6.3.2)."""
    read = read_sites(sites, GRID, log)
    results = [attempt(site, lambda usable: _lines(usable, settings)) for site in read]
    require_usable(results)
    findings = Findings("6.3.2")
    if settings.step_m > WIDEST_STEP_M:
        findings.add(CAUTION, "6.3.2", _("Points more than 2 m apart can miss a steep gradient."))
    if settings.spacing_m > _WIDEST_SPACING_M:
        findings.add(CAUTION, "6.3.2", _("Test lines are usually about 30 m apart."))
    findings.note(_("As the reference, take a well-bonded down conductor near the middle of the line."))
    unusable = [(each.name, each.findings("6.3.2")) for each in results if isinstance(each, UnusableSite)]
    warn_of([("", findings), *unusable], log)
    return GradientPlan(results, findings, sites.crs)


@dataclass(frozen=True)
class GradientPlan:
    results: list[list[SurveyLine] | UnusableSite]
    findings: Findings
    crs: Any

    def lines(self) -> gpd.GeoDataFrame:
        figures: list[Figure] = []
        for result in self.results:
            if isinstance(result, UnusableSite):
                row = {"site": result.name} | result.findings("6.3.2").columns()
                figures.append((row, result.frame, np.empty((0, 2))))
                continue
            for site, name, azimuth_deg, x_m, xy in result:
                row = {"site": site.name, "line": name, "azimuth_deg": azimuth_deg, "length_m": x_m[-1]}
                figures.append((row | {"points": len(xy)} | self.findings.columns(), site.frame, xy[[0, -1]]))
        return line_layer(outputs.GRADIENT_LINES, figures, self.crs)

    def points(self) -> gpd.GeoDataFrame:
        lines = [line for result in self.results if isinstance(result, list) for line in result]
        rows = []
        for line in lines:
            marks = {0: "start", len(line.x_m) // 2: "reference", len(line.x_m) - 1: "end"}
            rows += [
                {"site": line.site.name, "line": line.name, "x_m": x_m, "mark": marks.get(index, "point")}
                for index, x_m in enumerate(line.x_m)
            ]
        lonlat = to_lonlat([line.site.frame for line in lines], [line.xy for line in lines])
        return point_layer(outputs.GRADIENT_POINTS, rows, lonlat, self.crs)


def _lines(site: Site, settings: GradientLineSettings) -> list[SurveyLine]:
    """Lines A1, A2, … run along the site, and B1, B2, … across it."""
    yard = unary_union([Polygon(ring) for ring in site.outline() if len(ring) > 3])
    if not yard.area:
        raise InputError(_("The site's polygon has no area."))
    if yard.area / settings.spacing_m / settings.step_m > _MOST_POINTS:
        raise InputError(_("That would be over {most} points. Increase SPACING or STEP.", most=_MOST_POINTS))
    first_deg = settings.azimuth_deg
    if first_deg is None:
        first_deg = _long_side_deg(yard) if site.rings else 90.0
    lines = []
    for letter, azimuth_deg in (("A", first_deg % 360), ("B", (first_deg + 90) % 360))[
        : 1 + settings.both_ways
    ]:
        chords = [
            chord
            for chord in _chords(yard, azimuth_deg, settings.spacing_m)
            if chord[1] >= 2 * settings.step_m
        ]
        for number, (start, length_m) in enumerate(chords, 1):
            x_m = settings.step_m * np.arange(math.floor(length_m / settings.step_m + 0.01) + 1)
            xy = start + x_m[:, None] * direction(azimuth_deg)
            lines.append(SurveyLine(site, f"{letter}{number}", azimuth_deg, x_m, xy))
    if not lines:
        raise InputError(_("The site is too small for three points at this STEP."))
    return lines


def _long_side_deg(yard: BaseGeometry) -> float:
    sides = np.diff(vertices(yard.minimum_rotated_rectangle.exterior), axis=0)
    return round(float(bearing(sides[np.hypot(*sides.T).argmax()])), 3) % 180


def _chords(yard: BaseGeometry, azimuth_deg: float, spacing_m: float) -> Iterator[tuple[np.ndarray, float]]:
    """The start and length of each piece inside the yard, of parallel lines that are centred on it."""
    ahead, right = direction([azimuth_deg, azimuth_deg + 90])
    corners = vertices(yard.convex_hull.exterior)
    along, across = corners @ ahead, corners @ right
    count = max(math.ceil(np.ptp(across) / spacing_m - 0.01), 1)
    for offset_m in (across.min() + across.max()) / 2 + spacing_m * (np.arange(count) - (count - 1) / 2):
        line = LineString(offset_m * right + np.outer([along.min() - 1, along.max() + 1], ahead))
        pieces = [vertices(piece) @ ahead for piece in parts(line.intersection(yard), "LineString")]
        for piece in sorted(pieces, key=min):
            yield offset_m * right + piece.min() * ahead, float(np.ptp(piece))

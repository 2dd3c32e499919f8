"""Laying out the current and potential electrodes of an impedance test, at each site of a layer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np

from ...log import DEFAULT_LOG, Log
from ...messages import _
from .. import outputs
from ..bearings import direction
from ..layers import Figure, line_layer, point_layer, straight, to_lonlat
from ..settings import LayoutSettings
from ..soil.soil_table import Soils
from ..standard.formulas import divisor_formula
from ..standard.methods import CORRECTED_BY_EQ_2, FALL, clause_of
from ..verdicts import ANTICLOCKWISE, CAUTION, CLOCKWISE, Findings, warn_of
from .arrangements import check_settings
from .footprints import length
from .obstacles import Features
from .search import Electrode, Layout, place, search
from .sites import Site, UnusableSite, attempt, edge_distances, read_sites, require_usable
from .soil_bias import NO_SOIL

_G = Electrode("G", 0.0, 0.0, 0.0)
ARC_SHARE = 0.4
_DEGREES_A_CHORD = 5


def lay_out(
    sites: gpd.GeoDataFrame,
    settings: LayoutSettings,
    obstacles: Sequence[gpd.GeoDataFrame] = (),
    parallels: Sequence[gpd.GeoDataFrame] = (),
    log: Log = DEFAULT_LOG,
    *,
    soils: Soils | None = None,
) -> Plan:
    """Place the current and potential electrodes at each site, clear of obstacles, pipes and live lines.

    With `soils`, the layouts that would misread least are preferred.
    """
    check_settings(settings, log)
    read = read_sites(sites, settings.kind, log, settings.foundation_radius_m)
    around = Features(obstacles, _("Obstacles"), log), Features(parallels, _("Pipelines and live lines"), log)
    results: list[list[Layout] | UnusableSite] = []

    def best_layouts(site: Site) -> list[Layout]:
        soil = soils.of(site.name) if soils else None
        layouts = search(site, settings, *around, soil)
        if soils and not soil:
            layouts[0].findings.add(CAUTION, "", NO_SOIL)
        return layouts

    for site in read:
        results.append(attempt(site, best_layouts))
        log.progress(0.2 + 0.6 * len(results) / len(read))
    require_usable(results)
    place([layout for result in results if isinstance(result, list) for layout in result])
    plan = Plan(settings, results, sites.crs)
    warn_of(((site.name, plan.findings(result)) for site, result in zip(read, results)), log)
    return plan


@dataclass(frozen=True)
class Plan:
    """For each site its ranked layouts, or why it has none. The layers are built when asked for."""

    settings: LayoutSettings
    results: list[list[Layout] | UnusableSite]
    crs: Any

    @property
    def layouts(self) -> list[Layout]:
        return [result[0] for result in self.results if isinstance(result, list)]

    def findings(self, result: list[Layout] | UnusableSite) -> Findings:
        if isinstance(result, list):
            return result[0].findings
        return result.findings(clause_of(self.settings.kind, self.settings.method))

    def electrodes(self) -> gpd.GeoDataFrame:
        placed = [(layout.site, each) for layout in self.layouts for each in (_G, *layout.electrodes)]
        sites, xy = [site for site, _each in placed], np.array([each.xy for _site, each in placed])
        rows = [
            {
                "site": site.name,
                "role": each.role,
                "distance_m": each.distance_m,
                "edge_distance_m": 0.0 if each is _G else edge_m,
                "azimuth_deg": None if each is _G else each.azimuth_deg,
            }
            for (site, each), edge_m in zip(placed, edge_distances(sites, xy).tolist())
        ]
        lonlat = to_lonlat([site.frame for site in sites], list(xy[:, None]))
        return point_layer(outputs.ELECTRODES, rows, lonlat, self.crs)

    def summary(self) -> gpd.GeoDataFrame:
        rows, centres = [], []
        for result in self.results:
            row = self._summary_row(result[0]) if isinstance(result, list) else {"site": result.name}
            rows.append(
                row
                | {"kind": self.settings.kind, "method": self.settings.method}
                | self.findings(result).columns()
            )
            centres.append((result[0].site if isinstance(result, list) else result).frame.centre)
        return point_layer(outputs.LAYOUTS, rows, np.array(centres), self.crs)

    def leads(self) -> gpd.GeoDataFrame:
        figures = [
            (
                {
                    "site": layout.site.name,
                    "part": part,
                    "dimension": dimension,
                    "length_m": length(xy),
                },
                layout.site.frame,
                xy,
            )
            for layout in self.layouts
            for part, dimension, xy in (
                *_site_figure(layout),
                *_lead_figure(layout),
            )
        ]
        return line_layer(outputs.LEADS, figures, self.crs)

    def alternatives(self) -> gpd.GeoDataFrame:
        """Each layout as a line from C through G to P. Rank 1 is the one that was chosen."""
        figures: list[Figure] = []
        for result in self.results:
            for rank, layout in enumerate(result if isinstance(result, list) else [], 1):
                c, p = layout.electrodes[0], layout.farthest_p
                xy = np.concatenate([straight(c.xy, _G.xy), straight(_G.xy, p.xy)[1:]])
                row = _dimensions(layout) | layout.findings.columns() | {"rank": rank}
                figures.append((row, layout.site.frame, xy))
        return line_layer(outputs.ALTERNATIVES, figures, self.crs)

    def _summary_row(self, layout: Layout) -> dict[str, Any]:
        row, with_slack = _dimensions(layout), 1 + self.settings.slack_percent / 100
        row["diagonal_m"], row["true_d_pg_m"] = layout.site.diagonal_m, layout.true_d_pg_m
        row["cable_c_m"] = math.ceil(round(layout.electrodes[0].distance_m * with_slack, 2))
        row["cable_p_m"] = math.ceil(round(layout.farthest_p.distance_m * with_slack, 2))
        if layout.method in CORRECTED_BY_EQ_2:
            formula = divisor_formula(row["diagonal_m"], row["d_cg_m"], row["d_pg_m"], row["theta_deg"])
            row["formula"] = f"{formula} = {row['divisor']:.4f}"
        return row


def _dimensions(layout: Layout) -> dict[str, Any]:
    arrangement = layout.arrangement
    return {
        "site": layout.site.name,
        "d_cg_m": arrangement.d_cg_m,
        "d_pg_m": arrangement.d_pg_m,
        "theta_deg": abs(arrangement.turn_deg),
        "side": ANTICLOCKWISE if arrangement.turn_deg < 0 else CLOCKWISE,
        "azimuth_deg": layout.azimuth_deg,
        "divisor": arrangement.divisor(layout.method, layout.site.diagonal_m),
        "misread_percent": layout.misread_percent,
        "choice": layout.choice,
        "score": round(layout.score, 2),
    }


def metres(length_m: float) -> str:
    return f"{length_m:.0f} m" if length_m >= 100 else f"{round(length_m, 1):g} m"


def _site_figure(layout: Layout) -> Iterator[tuple[str, str | None, np.ndarray]]:
    site = layout.site
    yield from (("outline", None, ring) for ring in site.outline())
    yield from (("radial", None, radial) for radial in site.radials if radial is not site.diagonal)
    across = np.array([[-site.diagonal_m / 2, 0], [site.diagonal_m / 2, 0]])
    diagonal = across if site.diagonal is None else site.diagonal
    # The label goes at the start, so that is the end farther from the leads and, on a radial, from G.
    leads = [_G.xy] if site.radials else [layout.electrodes[0].xy, layout.farthest_p.xy]
    start_gap, end_gap = (sum(math.dist(diagonal[at].tolist(), xy) for xy in leads) for at in (0, -1))
    yield "diagonal", f"D = {metres(site.diagonal_m)}", diagonal if start_gap >= end_gap else diagonal[::-1]


def _lead_figure(layout: Layout) -> Iterator[tuple[str, str | None, np.ndarray]]:
    """Each lead starts where its distance is measured from: the centre, or the edge."""
    arrangement, c = layout.arrangement, layout.electrodes[0]
    p = layout.farthest_p if layout.method == FALL else layout.electrodes[1]
    p_label = f"d_PG = {metres(arrangement.d_pg_m)}"
    if layout.method == FALL:
        p_label = f"x = {len(arrangement.potential.stops_m)} × {metres(arrangement.potential.stops_m[0])}"
    for part, label, each in (
        ("current", f"d_CG = {metres(arrangement.d_cg_m)}", c),
        ("potential", p_label, p),
    ):
        yield part, label, straight(each.at(each.start_m), each.xy)
    if turn_deg := arrangement.turn_deg:
        chords = math.ceil(abs(turn_deg) / _DEGREES_A_CHORD)
        radius_m = ARC_SHARE * min(c.distance_m, p.distance_m)
        yield (
            "arc",
            f"θ = {round(abs(turn_deg), 1):g}°",
            radius_m * direction(c.azimuth_deg + turn_deg / chords * np.arange(chords + 1)),
        )

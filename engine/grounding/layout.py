"""Laying out the current and potential electrodes of an impedance test, at each site of a layer."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np

from ..log import DEFAULT_LOG, Log
from ..messages import _
from . import outputs, rules
from .arrangements import check_settings
from .drawing import Figure, line_layer, point_layer, straight, to_lonlat
from .formulas import divisor_formula
from .outline import length
from .rays import direction
from .rules import FALL, LayoutSettings
from .search import Layout, search
from .sites import Site, UnusableSite, attempt, read_sites, require_usable
from .surroundings import Features
from .verdicts import ANTICLOCKWISE, CLOCKWISE, Findings, warn_of

_G = np.zeros((1, 2))
ARC_SHARE = 0.4
_DEGREES_A_CHORD = 5


def lay_out(
    sites: gpd.GeoDataFrame,
    settings: LayoutSettings,
    obstacles: Sequence[gpd.GeoDataFrame] = (),
    parallels: Sequence[gpd.GeoDataFrame] = (),
    log: Log = DEFAULT_LOG,
) -> Plan:
    """Place the current and potential electrodes at each site, clear of obstacles, pipes and live lines."""
    check_settings(settings, log)
    read = read_sites(sites, settings.kind, log, settings.foundation_radius_m)
    around = Features(obstacles, _("Obstacles"), log), Features(parallels, _("Pipelines and live lines"), log)
    results: list[list[Layout] | UnusableSite] = []
    for site in read:
        results.append(attempt(site, lambda usable: search(usable, settings, *around)))
        log.progress(0.2 + 0.6 * len(results) / len(read))
    require_usable(results)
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
        return result.findings(rules.clause_of(self.settings.kind, self.settings.method))

    def electrodes(self) -> gpd.GeoDataFrame:
        rows, layouts = [], self.layouts
        for layout in layouts:
            name = layout.site.name
            rows.append({"site": name, "role": "G", "distance_m": 0.0, "edge_distance_m": 0.0})
            rows += [
                {"site": name, **electrode._asdict(), "edge_distance_m": edge_m}
                for electrode, edge_m in zip(layout.electrodes, layout.site.edge_distances(layout.xy))
            ]
        frames = [layout.site.frame for layout in layouts]
        lonlat = to_lonlat(frames, [np.concatenate([_G, layout.xy]) for layout in layouts])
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
                *_site_figure(layout.site, layout.xy.mean(axis=0)),
                *_lead_figure(layout),
            )
        ]
        return line_layer(outputs.LEADS, figures, self.crs)

    def alternatives(self) -> gpd.GeoDataFrame:
        """Each layout as a line from C through G to P. Rank 1 is the one that was chosen."""
        figures: list[Figure] = []
        for result in self.results:
            for rank, layout in enumerate(result if isinstance(result, list) else [], 1):
                tip = direction(layout.farthest_p.azimuth_deg) * layout.farthest_p.distance_m
                xy = np.concatenate([straight(layout.xy[0], _G[0]), straight(_G[0], tip)[1:]])
                row = _dimensions(layout) | layout.findings.columns() | {"rank": rank}
                figures.append((row, layout.site.frame, xy))
        return line_layer(outputs.ALTERNATIVES, figures, self.crs)

    def _summary_row(self, layout: Layout) -> dict[str, Any]:
        row, with_slack = _dimensions(layout), 1 + self.settings.slack_percent / 100
        row["diagonal_m"] = layout.site.diagonal_m
        row["cable_c_m"] = math.ceil(round(layout.electrodes[0].distance_m * with_slack, 2))
        row["cable_p_m"] = math.ceil(round(layout.farthest_p.distance_m * with_slack, 2))
        if layout.method in rules.CORRECTED_BY_EQ_2:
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
        "choice": layout.choice,
        "score": round(layout.score, 2),
    }


def metres(length_m: float) -> str:
    return f"{length_m:.0f} m" if length_m >= 100 else f"{round(length_m, 1):g} m"


def _site_figure(site: Site, towards: np.ndarray) -> Iterator[tuple[str, str | None, np.ndarray]]:
    yield from (("outline", None, ring) for ring in site.outline())
    yield from (("radial", None, radial) for radial in site.radials if radial is not site.diagonal)
    across = np.array([[-site.diagonal_m / 2, 0], [site.diagonal_m / 2, 0]])
    diagonal = across if site.diagonal is None else site.diagonal
    # The label goes at the start, so that is the end farther from the leads and, on a radial, from G.
    start_gap, end_gap = np.hypot(*(diagonal[[0, -1]] - (0 if site.radials else towards)).T)
    yield "diagonal", f"D = {metres(site.diagonal_m)}", diagonal if start_gap >= end_gap else diagonal[::-1]


def _lead_figure(layout: Layout) -> Iterator[tuple[str, str | None, np.ndarray]]:
    """Each lead starts where its distance is measured from: the centre, or the edge."""
    arrangement, c = layout.arrangement, layout.electrodes[0]
    p = layout.farthest_p if layout.method == FALL else layout.electrodes[1]
    p_label = f"d_PG = {metres(arrangement.d_pg_m)}"
    if layout.method == FALL:
        p_label = f"x = {len(arrangement.potential.stops_m)} × {metres(arrangement.potential.stops_m[0])}"
    edges = (
        layout.site.beyond_edge([c.azimuth_deg, p.azimuth_deg], 0)
        if arrangement.potential.from_edge
        else (0, 0)
    )
    for part, label, electrode, start_m in (
        ("current", f"d_CG = {metres(arrangement.d_cg_m)}", c, edges[0] * arrangement.current.from_edge),
        ("potential", p_label, p, edges[1]),
    ):
        towards = direction(electrode.azimuth_deg)
        yield part, label, straight(towards * start_m, towards * electrode.distance_m)
    if turn_deg := arrangement.turn_deg:
        shares = np.linspace(0, 1, math.ceil(abs(turn_deg) / _DEGREES_A_CHORD) + 1)
        radius_m = ARC_SHARE * min(c.distance_m, p.distance_m)
        yield (
            "arc",
            f"θ = {round(abs(turn_deg), 1):g}°",
            radius_m * direction(c.azimuth_deg + turn_deg * shares),
        )

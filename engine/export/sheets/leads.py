"""The dimensions d_CG, d_PG and θ, drawn from a site's electrodes where its leads were not given."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString

from ...geodesy.ellipsoid import step
from ...grounding.layout.electrodes import ARC_SHARE, metres
from ...grounding.standard import methods
from ...messages import Message, _


def dimensions(
    electrodes: gpd.GeoDataFrame, layout: Mapping[str, Any] | None, parameters: Mapping[str, Any]
) -> tuple[list[dict[str, Any]], list[Message]]:
    """Rows of `LEADS`, and a note. The `layout`, or else the run's `parameters`, say where leads start."""
    placed = electrodes.dropna(subset=["geometry", "role", "distance_m"]).sort_values("distance_m")
    by_role = {row["role"]: row for row in placed.to_dict("records")}
    potentials = [row for role, row in by_role.items() if role.startswith("P")]
    if not ({"G", "C"} <= by_role.keys() and potentials):
        return [], []
    g, c, p = by_role["G"], by_role["C"], by_role.get("P", potentials[-1])
    centre = g["geometry"].coords[0]
    turn_deg = round((p["azimuth_deg"] - c["azimuth_deg"] + 180) % 360 - 180, 1)
    from_edge = methods.runs_from_edge(*_kind_and_method(layout, parameters, turn_deg))
    figure = []
    for part, symbol, end, is_from_edge in zip(("current", "potential"), ("d_CG", "d_PG"), (c, p), from_edge):
        length_m = end["edge_distance_m" if is_from_edge else "distance_m"]
        line = step(
            centre, end["azimuth_deg"], np.linspace(end["distance_m"] - length_m, end["distance_m"], 9)
        )
        figure.append((part, f"{symbol} = {metres(length_m)}", line))
    if turn_deg:
        radius_m = ARC_SHARE * min(c["distance_m"], p["distance_m"])
        arc = step(centre, c["azimuth_deg"] + np.linspace(0, turn_deg, 61), radius_m)
        figure.append(("arc", f"θ = {abs(turn_deg):g}°", arc))
    c_start, p_start = (_("the edge") if is_from_edge else _("the centre G") for is_from_edge in from_edge)
    return (
        [
            {"site": g["site"], "part": part, "dimension": text, "geometry": LineString(xy)}
            for part, text, xy in figure
        ],
        [_("d_CG is measured from {c}, and d_PG from {p}.", c=c_start, p=p_start)],
    )


def _kind_and_method(
    layout: Mapping[str, Any] | None, parameters: Mapping[str, Any], turn_deg: float
) -> tuple[str, str]:
    if layout:
        return layout["kind"], layout["method"]
    kind = dict(enumerate(methods.KINDS)).get(parameters.get("KIND", 0), methods.GRID)
    return kind, methods.ANGLE if turn_deg else methods.STRAIGHT

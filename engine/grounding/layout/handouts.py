"""What the crew takes along: waypoints for a handheld, and field sheets that the evaluations read back."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from ...messages import _
from ...tables.columns import Column
from ...tables.position_columns import POSITION_COLUMNS
from ...tables.writer import write_sheet
from ...waypoints import Waypoint
from ..columns import GRADIENT_COLUMNS, IMPEDANCE_COLUMNS
from ..soil.columns import SOIL_COLUMNS
from ..standard.methods import METHODS, TOWER
from .electrodes import Plan
from .soundings import SoundingPlan

_IMPEDANCE_SHEET = (
    "site kind method role diagonal_m d_cg_m d_pg_m theta_deg z_ohm u_v i_a freq_hz noise_v k_percent "
    "limit_ohm date weather instrument c_lon c_lat p_lon p_lat g_lon g_lat edge_m c_azimuth_deg p_azimuth_deg"
)


def electrode_waypoints(electrodes: pd.DataFrame) -> list[Waypoint]:
    return [
        Waypoint(
            f"{row.role} {row.site}",
            row.lon,
            row.lat,
            "" if row.role == "G" else f"G → {row.role}: {row.distance_m:.1f} m, {row.azimuth_deg:.1f}°",
        )
        for row in electrodes.itertuples()
    ]


def sounding_waypoints(electrodes: pd.DataFrame) -> list[Waypoint]:
    return [
        Waypoint(f"{row.role} a={row.a_m:g} {row.site}", row.lon, row.lat) for row in electrodes.itertuples()
    ]


def gradient_waypoints(points: pd.DataFrame) -> list[Waypoint]:
    """The ends and the middle of each line; a tape gives the points between."""
    marked = points[points["mark"] != "point"]
    return [Waypoint(f"{row.line} x={row.x_m:g} {row.site}", row.lon, row.lat) for row in marked.itertuples()]


def write_impedance_sheet(path: Path, plan: Plan) -> None:
    rows = []
    for layout in plan.layouts:
        site, arrangement = layout.site, layout.arrangement
        common = {
            "site": site.name,
            "kind": plan.settings.kind,
            "method": layout.method,
            "diagonal_m": round(site.diagonal_m, 2),
            "d_cg_m": round(arrangement.d_cg_m, 2),
            "theta_deg": round(abs(arrangement.turn_deg), 2),
            "c_azimuth_deg": round(layout.azimuth_deg, 2),
            "p_azimuth_deg": round(layout.farthest_p.azimuth_deg, 2),
            "g_lon": round(site.frame.centre[0], 7),
            "g_lat": round(site.frame.centre[1], 7),
        }
        for electrode, stop_m in zip(layout.electrodes[1:], arrangement.potential.stops_m):
            edge_m = round(electrode.distance_m - stop_m, 2) if arrangement.potential.from_edge else None
            rows.append(common | {"role": electrode.role, "d_pg_m": round(stop_m, 2), "edge_m": edge_m})
    info = [
        _("Enter the impedance, or the voltage and the current. Copy a row for each repeated reading."),
        _("If an electrode went elsewhere, enter its GPS position, which then overrides the distances."),
    ]
    names = (
        _IMPEDANCE_SHEET.replace("k_percent", "season_factor")
        if plan.settings.kind == TOWER
        else _IMPEDANCE_SHEET
    )
    columns = _chosen(IMPEDANCE_COLUMNS, names)
    write_sheet(path, columns, rows, _("Ground impedance field sheet"), info, {"method": list(METHODS)})


def write_sounding_sheet(path: Path, plan: SoundingPlan) -> None:
    rows = []
    for sounding in plan.soundings:
        site = sounding.site
        lon, lat = site.frame.to_lonlat(sounding.middle).round(7).tolist()
        common = {"site": site.name, "diagonal_m": round(site.diagonal_m, 2), "lon": lon, "lat": lat}
        rows += [
            common | {"a_m": a_m, "b_m": 2 * along[2]} for a_m, along in zip(sounding.a_m, sounding.along_m)
        ]
    columns = _chosen(SOIL_COLUMNS, "site a_m b_m r_ohm h_m diagonal_m lon lat")
    write_sheet(path, columns, rows, _("Soil resistivity field sheet"))


def write_gradient_sheet(path: Path, points: pd.DataFrame) -> None:
    columns = _chosen(GRADIENT_COLUMNS, "site line x_m u_mv test_current_a lon lat")
    rows = pd.DataFrame(points.drop(columns="geometry")).round(7)
    write_sheet(path, columns, rows, _("Surface potential field sheet"))


def _chosen(columns: Sequence[Column], names: str) -> list[Column]:
    by_name = {column.name: column for column in (*POSITION_COLUMNS, *columns)}
    return [by_name[name] for name in names.split()]

"""What an impedance comes to in the soil that is really there. The standard takes that to be uniform."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ....log import Log
from ....messages import _
from ....tables import cells
from ...bearings import direction
from ...layout.sites import Site, read_sites
from ...layout.soil_bias import NO_SOIL, installation_of
from ...records.readings import groups
from ...soil.soil_table import SiteSoil, Soils
from ...standard.methods import LOOP, STRAIGHT, runs_from_edge
from ...verdicts import CAUTION
from .positions import bearings_deg, edge_m
from .reading import Doubt, Reading


def correct_for_soil(
    rows: Sequence[Reading], sites: Sequence[str], soils: Soils | None, grids: pd.DataFrame | None, log: Log
) -> None:
    """Give each row whose layout is known its `soil_corrected_ohm` and its `expected_ohm`."""
    rows = [row for row in rows if row.is_usable and row.method != LOOP]
    if soils is None:
        for row in rows:
            row.findings.note(_("Uniform soil is assumed."))
        return
    by_site = groups(sites[row.at] for row in rows)
    drawn = _drawn_sites(grids, rows[0].kind, log) if rows else {}
    for name, positions in by_site.items():
        is_the_only = not name and len(drawn) == len(by_site) == 1
        site = next(iter(drawn.values())) if is_the_only else drawn.get(cells.fold(name))
        _correct_site([rows[at] for at in positions], site, soils.of(name))
        log.progress(0.4 * positions[0] / len(rows))


def _drawn_sites(grids: pd.DataFrame | None, kind: str, log: Log) -> dict[str, Site]:
    sites = [] if grids is None else read_sites(grids, kind, log.part(0, 0))
    return {cells.fold(site.name): site for site in sites if isinstance(site, Site)}


def _correct_site(rows: list[Reading], site: Site | None, soil: SiteSoil | None) -> None:
    placed = []
    for row in rows:
        if soil is None:
            row.findings.add(CAUTION, "", NO_SOIL)
        elif row.has("diagonal_m", "d_cg_m", "d_pg_m") and (row.method == STRAIGHT or row.has("theta_deg")):
            placed.append(row)
        else:
            row.findings.note(_("Without the layout, the soil cannot be allowed for."))
    if soil is None or not placed:
        return
    installation = installation_of(site, placed[0].kind, placed[0]["diagonal_m"], soil.soil)
    c_xy, p_xy = np.array([_electrodes_xy(row, site) for row in placed]).transpose(1, 0, 2)
    for row, shortfall_ohm in zip(placed, installation.shortfall_ohm(c_xy, p_xy).tolist()):
        read_ohm = row.measured_ohm / (row["k_percent"] / 100)
        season = row.corrected_ohm * row.divisor / read_ohm if read_ohm else 1.0
        row.soil_corrected_ohm = season * (read_ohm + shortfall_ohm)
        row.expected_ohm = season * (installation.resistance_ohm - shortfall_ohm)
        row.findings.include([soil.findings])
        row.findings.note(
            _("The correction for soil takes horizontal layers of {soil}.", soil=str(soil.soil))
        )
        message = _("Corrected for the soil it is {z:.4g} Ω, above the limit.", z=row.soil_corrected_ohm)
        row.doubts.append(Doubt(row.soil_corrected_ohm, "6.2.1.2", message))


def _electrodes_xy(row: Reading, site: Site | None) -> list[np.ndarray]:
    """C and P, in metres east and north of the centre."""
    found = []
    distances_m = row["d_cg_m"], row["d_pg_m"]
    for distance_m, azimuth_deg, from_edge in zip(
        distances_m, bearings_deg(row), runs_from_edge(row.kind, row.method)
    ):
        if from_edge and site and not row.has("edge_m"):
            distance_m = float(site.beyond_edge(azimuth_deg, distance_m))
        elif from_edge:
            distance_m += edge_m(row)
        found.append(distance_m * direction(azimuth_deg))
    return found

"""How far a layout would misread in layered soil, after the corrections of the standard."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from shapely.geometry import MultiLineString

from ...messages import _
from ..bearings import direction
from ..soil.layers import Soil
from ..soil.misreading import Installation
from ..soil.soil_table import SiteSoil
from ..standard.methods import TOWER
from ..standard.thresholds import TOLERANCE_PERCENT
from ..verdicts import CAUTION, Findings
from .arrangements import Arrangement, Lead
from .sites import Site

NO_SOIL = _("The soil layers name other sites only, so uniform soil is assumed.")

# Penalty points. The most is less than any fault costs, even on top of a clear layout's other penalties.
_PER_PERCENT, _MOST_PENALTY = 10.0, 50.0
_NEGLIGIBLE_PERCENT = (-2.0, 5.0)  # Too high is the safe side, and not worth closer leads that couple.


def installation_of(site: Site | None, kind: str, diagonal_m: float, soil: Soil) -> Installation:
    """The site as it is drawn; failing that a round grid, or at a tower four radials."""
    if site and site.diagonal is not None and (shape := site.as_drawn()):
        return Installation.of_shape(shape, soil)
    return _radials(round(diagonal_m), soil) if kind == TOWER else Installation.of_diagonal(diagonal_m, soil)


@lru_cache(maxsize=256)
def _radials(length_m: int, soil: Soil) -> Installation:
    tips = max(length_m, 1) * direction([22.5, 112.5, 202.5, 292.5])
    return Installation.of_shape(MultiLineString([[(0, 0), tip] for tip in tips.tolist()]), soil)


class SoilBias:
    """The layouts of one site by one method, in its soil."""

    def __init__(self, site: Site, kind: str, method: str, soil: SiteSoil) -> None:
        self._site, self._method, self._soil = site, method, soil
        self._installation = installation_of(site, kind, site.diagonal_m, soil.soil)

    def percent(self, arrangements: Sequence[Arrangement], azimuth_deg: float) -> np.ndarray:
        """The result's error, negative where it is too low. That of a traverse is at its far end."""
        c_xy = [self._xy(each.current, each.d_cg_m, azimuth_deg) for each in arrangements]
        p_xy = [self._xy(each.potential, each.d_pg_m, azimuth_deg + each.turn_deg) for each in arrangements]
        divisors = np.array([each.divisor(self._method, self._site.diagonal_m) for each in arrangements])
        results_ohm = self._installation.reading_ohm(c_xy, p_xy) / divisors
        return 100 * (results_ohm / self._installation.resistance_ohm - 1)

    def penalties(self, arrangements: Sequence[Arrangement], azimuth_deg: float) -> np.ndarray:
        """For misreading more than the best does. They level off, so that a fault always costs more."""
        percent = self.percent(arrangements, azimuth_deg)
        errors = np.abs(percent - np.clip(percent, *_NEGLIGIBLE_PERCENT))
        return _MOST_PENALTY * np.tanh(_PER_PERCENT * (errors - errors.min()) / _MOST_PENALTY)

    def true_d_pg_m(self, arrangement: Arrangement, azimuth_deg: float) -> float:
        """Where P reads true on the straight line to C, from the edge; NaN if nowhere."""
        from_centre_m = self._installation.true_position_m(
            self._xy(arrangement.current, arrangement.d_cg_m, azimuth_deg)
        )
        if math.isnan(from_centre_m):
            return math.nan
        return float(self._site.edge_distances(from_centre_m * direction([azimuth_deg]))[0])

    def report(self, findings: Findings, percent: float, true_d_pg_m: float) -> None:
        findings.include([self._soil.findings])
        message = _(
            "In soil of {soil} this layout would misread by {percent:+.1f} %.",
            soil=str(self._soil.soil),
            percent=percent,
        )
        if percent < -TOLERANCE_PERCENT:
            findings.add(CAUTION, "6.2.1.2", message)
        else:
            findings.note(message)
        if not math.isnan(true_d_pg_m):
            findings.note(_("P reads true at d_PG = {d_pg:.0f} m.", d_pg=true_d_pg_m))

    def _xy(self, lead: Lead, distance_m: float, azimuth_deg: float) -> np.ndarray:
        reach_m = self._site.beyond_edge(azimuth_deg, distance_m) if lead.from_edge else distance_m
        return reach_m * direction(azimuth_deg)

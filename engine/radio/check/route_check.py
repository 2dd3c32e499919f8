"""The radio check: routes against stations, from frames to frames."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd

from ...log import DEFAULT_LOG, Log
from ...messages import _
from ...outputs import Output
from ...verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from .. import outputs
from ..inputs.lines import Route, read_route
from ..inputs.stations import Stations
from ..inputs.tower_layer import read_towers
from ..settings import DEFAULTS, RadioSettings
from .findings import RANKS, WORST_FIRST, Finding
from .rows import (
    Row,
    Rows,
    conflict_rows,
    connector_rows,
    finding_rows,
    tower_error_rows,
    unchecked_input_rows,
    zone_rows,
)
from .scene import Scene


def check_routes(
    route: gpd.GeoDataFrame,
    stations: gpd.GeoDataFrame,
    towers: gpd.GeoDataFrame | None = None,
    settings: RadioSettings = DEFAULTS,
    log: Log = DEFAULT_LOG,
) -> RadioCheck:
    """Check DC lines against radio stations. Each frame may be in its own CRS; results take the route's."""
    read = read_route(route, settings, log)
    scene = Scene(
        read.lines, Stations(stations, log), read_towers(towers, read.lines, settings, log), settings
    )
    check = RadioCheck(scene, scene.findings(log), read, route.crs)
    log.info(
        _(
            "{stations} stations against {km:.1f} km of line: {fail} fail, {unchecked} unchecked, "
            "{pass_by_calc} pass by calculation, {passed} pass.",
            stations=len(scene.stations),
            km=check.length_m / 1000,
            fail=check.counts[FAIL],
            unchecked=check.counts[UNCHECKED],
            pass_by_calc=check.counts[PASS_BY_CALC],
            passed=check.counts[PASS],
        )
    )
    if not check.rows:
        log.warn(_("No station is near the route. If you expected one, check the CRS of both layers."))
    return check


@dataclass
class RadioCheck:
    """The result. Each table is built when it is first asked for."""

    scene: Scene
    pairs: list[Finding]
    route: Route
    crs: Any

    @cached_property
    def rows(self) -> list[Row]:
        """One for each pair, and one for each part of the inputs that could not be checked."""
        found = [row for _pair, row in finding_rows(self.pairs)]
        found += unchecked_input_rows(self.scene, self.route, self.pairs)
        return sorted(found, key=lambda row: RANKS[row["verdict"]])

    @cached_property
    def counts(self) -> dict[str, int]:
        counts = Counter(row["verdict"] for row in self.rows)
        return {verdict: counts[verdict] for verdict in WORST_FIRST}

    @property
    def length_m(self) -> float:
        return self.scene.length_m

    @property
    def is_clear(self) -> bool:
        """Whether every row passes, by the table or by calculation."""
        return not (self.counts[FAIL] or self.counts[UNCHECKED])

    @cached_property
    def findings(self) -> gpd.GeoDataFrame:
        return outputs.FINDINGS.frame(self.rows, self.crs)

    @cached_property
    def connectors(self) -> gpd.GeoDataFrame:
        return self._frame(outputs.CONNECTORS, connector_rows(self.pairs))

    @cached_property
    def conflicts(self) -> gpd.GeoDataFrame:
        return self._frame(outputs.CONFLICTS, conflict_rows(self.pairs))

    @cached_property
    def zones(self) -> gpd.GeoDataFrame:
        return self._frame(outputs.ZONES, zone_rows(self.pairs))

    @cached_property
    def tower_errors(self) -> gpd.GeoDataFrame:
        return outputs.TOWER_ERRORS.frame(list(tower_error_rows(self.scene, self.pairs)), self.crs)

    def _frame(self, output: Output, rows: Rows) -> gpd.GeoDataFrame:
        return output.frame([row for _pair, row in rows], self.crs)

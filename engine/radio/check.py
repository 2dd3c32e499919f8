"""The radio check: routes against stations, from frames to frames."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np

from ..geodesy.ellipsoid import geodesics
from ..geodesy.wkb import line_wkb, lines_wkb, point_wkb
from ..log import DEFAULT_LOG, Log
from ..messages import Message, _
from ..verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from . import outputs
from .findings import WORST_FIRST, Finding
from .lines import read_route
from .scene import Scene
from .settings import DEFAULTS, RadioSettings
from .stations import Stations
from .tower_layer import read_towers
from .zones import cite, zone_row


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
    check = RadioCheck(scene, scene.findings(log), read.unusable, route.crs)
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
    unusable_lines: list[tuple[str, Message]]
    crs: Any

    @cached_property
    def rows(self) -> list[dict[str, Any]]:
        """One for each pair, each station with no position, and each route feature with no length."""
        stations = self.scene.stations
        unchecked = {"verdict": UNCHECKED, "clause": cite("3.0.1")}
        rows = [_finding_row(pair) for pair in self.pairs]
        rows += [{"line": name, "note": [reason], **unchecked} for name, reason in self.unusable_lines]
        for position in np.flatnonzero(~stations.is_placed).tolist():
            station = stations[position]
            identity = {"station": station.name, "station_fid": station.key, "type": station.written_type}
            rows.append({**identity, "note": station.doubts, **unchecked})
        return sorted(rows, key=lambda row: WORST_FIRST.index(row["verdict"]))

    @cached_property
    def counts(self) -> dict[str, int]:
        counts = Counter(row["verdict"] for row in self.rows)
        return {verdict: counts[verdict] for verdict in WORST_FIRST}

    @property
    def length_m(self) -> float:
        return float(sum(line.path.length_m for line in self.scene.lines))

    @property
    def is_clear(self) -> bool:
        """Whether every row passes, by the table or by calculation."""
        return not (self.counts[FAIL] or self.counts[UNCHECKED])

    @cached_property
    def findings(self) -> gpd.GeoDataFrame:
        return outputs.FINDINGS.frame(self.rows, self.crs)

    @cached_property
    def connectors(self) -> gpd.GeoDataFrame:
        ends = np.array([(pair.station.footprint.edge_towards(pair.foot), pair.foot) for pair in self.pairs])
        lines = geodesics(*ends.reshape(-1, 2, 2).swapaxes(0, 1))
        rows = [
            {**_identity(pair), **_distances(pair), "geometry": line_wkb(line)}
            for pair, line in zip(self.pairs, lines)
        ]
        return outputs.CONNECTORS.frame(rows, self.crs)

    @cached_property
    def conflicts(self) -> gpd.GeoDataFrame:
        rows = []
        for pair in self.pairs:
            radius_m = pair.requirement.clear_m if pair.requirement else 0
            if pair.distance_m < radius_m:
                rows += [
                    {
                        **_identity(pair),
                        "from_m": start,
                        "to_m": end,
                        "length_m": end - start,
                        "radius_m": radius_m,
                        "geometry": lines_wkb(pair.line.path.stretch(start, end)),
                    }
                    for start, end in pair.station.footprint.stretches_within(pair.line.path, radius_m)
                ]
        return outputs.CONFLICTS.frame(rows, self.crs)

    @cached_property
    def zones(self) -> gpd.GeoDataFrame:
        """Of the stations that are not a plain pass."""
        rows = {
            (pair.station, pair.requirement.clear_m): zone_row(
                pair.station, pair.requirement, calculated=False
            )
            for pair in self.pairs
            if pair.verdict != PASS and pair.requirement and pair.requirement.clear_m
        }
        return outputs.ZONES.frame(list(rows.values()), self.crs)

    @cached_property
    def tower_errors(self) -> gpd.GeoDataFrame:
        """Each counted tower at each direction finder, the worst first."""
        towers = self.scene.tower_list.towers
        sums = {pair.station: pair.error_sum for pair in self.pairs if pair.error_sum}
        rows = [
            {
                "station": station.name,
                "station_fid": station.key,
                "tower": towers.name[index],
                "line": towers.line_name[index],
                "height_m": towers.height_m[index],
                "distance_m": distance_m,
                "error_deg": error_deg,
                "share_pct": 100 * error_deg**2 / total_deg**2,
                "source": towers.source[index],
                "geometry": point_wkb(*towers.position[index]),
            }
            for station, error_sum in sums.items()
            for total_deg in [error_sum.total_deg]
            for index, distance_m, error_deg in sorted(zip(*error_sum), key=lambda tower: -tower[2])
        ]
        return outputs.TOWER_ERRORS.frame(rows, self.crs)


def _identity(pair: Finding) -> dict[str, Any]:
    return {
        "station": pair.station.name,
        "station_fid": pair.station.key,
        "line": pair.line.name,
        "verdict": pair.verdict,
    }


def _distances(pair: Finding) -> dict[str, Any]:
    margin_m = None if pair.required_m is None else pair.distance_m - pair.required_m
    return {"distance_m": pair.distance_m, "required_m": pair.required_m, "margin_m": margin_m}


def _finding_row(pair: Finding) -> dict[str, Any]:
    requirement, error_sum = pair.requirement, pair.error_sum
    return {
        **_identity(pair),
        **_distances(pair),
        "type": requirement.kind if requirement else pair.station.written_type,
        "chainage_m": pair.chainage_m,
        "table_m": requirement and requirement.table_m,
        "calc_m": requirement and requirement.calc_m,
        "passive_m": pair.passive_m,
        "df_error_deg": error_sum and error_sum.total_deg,
        "df_towers": error_sum and len(error_sum.towers),
        "mask_angle_deg": pair.mask_angle_deg,
        "mask_tower": pair.mask_tower,
        "voltage_kv": pair.line.emission.voltage_kv,
        "formula": "\n".join(pair.formulas) or None,
        "clause": cite(*pair.clauses),
        "note": pair.notes,
        "geometry": point_wkb(*pair.station.footprint.centre),
    }

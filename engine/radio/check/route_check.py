"""The radio check: routes against stations, from frames to frames."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np

from ...geodesy.ellipsoid import geodesics
from ...geodesy.wkb import line_wkb, lines_wkb, point_wkb
from ...log import DEFAULT_LOG, Log
from ...messages import _
from ...tables.account import Effect, unchecked_rows
from ...verdicts import FAIL, PASS, PASS_BY_CALC, UNCHECKED
from .. import outputs
from ..inputs.lines import Route, read_route
from ..inputs.stations import Stations
from ..inputs.tower_layer import read_towers
from ..inputs.towers import ASSUMED, LISTED
from ..settings import DEFAULTS, RadioSettings
from .findings import WORST_FIRST, Finding
from .scene import Scene
from .zones import cite, passive_zone_row, zone_row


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
    def rows(self) -> list[dict[str, Any]]:
        """One for each pair, and one for each part of the inputs that could not be checked."""
        stations = self.scene.stations
        unchecked = {"verdict": UNCHECKED, "clause": cite("3.0.1")}
        rows = [_finding_row(pair) for pair in self.pairs]
        rows += [{"line": name, "note": [reason], **unchecked} for name, reason in self.route.unusable]
        for position in np.flatnonzero(~stations.is_placed).tolist():
            station = stations[position]
            identity = {"station": station.name, "station_fid": station.key, "type": station.written_type}
            rows.append({**identity, "note": (*station.doubts, *station.notes), **unchecked})
        rows += [row | unchecked for row in self._rows_of_accounts(rows)]
        return sorted(rows, key=lambda row: WORST_FIRST.index(row["verdict"]))

    def _rows_of_accounts(self, rows: list[dict[str, Any]]) -> list[dict[str, Any]]:
        """What was not read, and the doubts that no other row carries: a doubtful line may run anywhere."""
        stations, route, towers = (
            self.scene.stations.account,
            self.route.account,
            self.scene.tower_list.account,
        )
        listed = {pair.line for pair in self.pairs}
        doubts = [entry.message for entry in stations if entry.effect is Effect.DOUBT]
        said = {note for row in rows for note in row["note"]} if doubts else set()
        return [
            *unchecked_rows(stations, "station"),
            *unchecked_rows((*route, *towers), "line"),
            *(
                {"line": line.name, "note": line.doubts}
                for line in self.scene.lines
                if line.doubts and line not in listed
            ),
            *({"note": [doubt]} for doubt in doubts if doubt not in said),
        ]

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
            radius_m = pair.clear_m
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
        rings = {
            (pair.station, pair.passive_m): passive_zone_row(pair.station, pair.row)
            for pair in self.pairs
            if pair.verdict != PASS and pair.row and pair.distance_m < pair.row.distance_m
        }
        return outputs.ZONES.frame([*rows.values(), *rings.values()], self.crs)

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
                "source": ASSUMED if towers.is_assumed[index] else LISTED,
                "geometry": point_wkb(*towers.position[index]),
            }
            for station, error_sum in sums.items()
            for total_deg in [error_sum.total_deg]
            for index, distance_m, error_deg in sorted(zip(*error_sum[:3]), key=lambda tower: -tower[2])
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
    requirement, finder = pair.requirement, pair.finder
    return {
        **_identity(pair),
        **_distances(pair),
        "type": requirement.kind if requirement else pair.station.written_type,
        "chainage_m": pair.chainage_m,
        "table_m": requirement and requirement.table_m,
        "calc_m": requirement and requirement.calc_m,
        "passive_m": pair.passive_m,
        "df_error_deg": finder and finder.total_deg,
        "df_line_deg": pair.own_error_deg,
        "df_towers": finder and finder.count,
        "mask_angle_deg": pair.mask_angle_deg,
        "mask_tower": pair.mask_tower,
        "voltage_kv": pair.line.emission.voltage_kv,
        "governs": pair.governs,
        **_particulars(pair),
        "formula": "\n".join(pair.formulas) or None,
        "clause": cite(*pair.clauses),
        "note": pair.notes,
        "geometry": point_wkb(*pair.station.footprint.centre),
    }


def _particulars(pair: Finding) -> dict[str, Any]:
    """What a reviewer needs to look the station up in Table 3.0.1, and to work clause 4 again."""
    station, requirement = pair.station, pair.requirement
    class_, calculation = (requirement.class_, requirement.calculation) if requirement else (None, None)
    lon, lat = station.footprint.centre.tolist()
    return {
        "grade": class_ if isinstance(class_, int) else None,
        "band": class_ if requirement and requirement.kind == "tv_relay" else None,
        "freq_mhz": (calculation and calculation.freq_mhz) or station.freq_mhz,
        "noise_db": calculation and calculation.noise_db,
        "antenna_radius_m": station.footprint.radius_m or None,
        "protection_m": station.protection_m,
        "lon": lon,
        "lat": lat,
    }

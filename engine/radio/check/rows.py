"""The rows of the check's tables, for all findings or for those that an edit changed."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ...geodesy.ellipsoid import geodesics
from ...geodesy.footprint import stretches_within
from ...geodesy.wkb import line_wkb, lines_wkb, point_wkb
from ...messages import _
from ...tables.account import Effect, unchecked_rows
from ...verdicts import PASS, UNCHECKED
from ..inputs.lines import Route
from ..inputs.towers import ASSUMED, LISTED
from .findings import Finding
from .scene import Scene
from .zones import cite, passive_zone_row, zone_row

_ZERO_DEG, _AWAY_FROM_ZERO_DEG = 1e-6, 3.0

Row = dict[str, Any]
Rows = Iterator[tuple[Finding, Row]]
"""Each row with the finding that it comes from."""


def finding_rows(pairs: Sequence[Finding]) -> Rows:
    for pair in pairs:
        station, requirement, finder = pair.station, pair.requirement, pair.finder
        class_, calculation = (requirement.class_, requirement.calculation) if requirement else (None, None)
        lon, lat = station.footprint.centre.tolist()
        row = {
            **_identity(pair),
            **_distances(pair),
            "type": requirement.kind if requirement else station.written_type,
            "chainage_m": pair.chainage_m,
            "table_m": requirement and requirement.table_m,
            "calc_m": calculation and calculation.distance_m,
            "passive_m": pair.passive_m,
            "df_error_deg": finder and finder.total_deg,
            "df_line_deg": pair.own_error_deg,
            "df_towers": finder and finder.count,
            "mask_angle_deg": pair.mask_angle_deg,
            "mask_tower": pair.mask_tower,
            "voltage_kv": pair.line.emission.voltage_kv,
            "formula": "\n".join(pair.formulas) or None,
            "clause": cite(*pair.clauses),
            "note": pair.notes,
            "governs": pair.governs,
            "protection_m": station.protection_m,
            "grade": class_ if isinstance(class_, int) else None,
            "band": class_ if requirement and requirement.kind == "tv_relay" else None,
            "freq_mhz": (calculation and calculation.freq_mhz) or station.freq_mhz,
            "noise_db": calculation and calculation.noise_db,
            "antenna_radius_m": station.footprint.radius_m or None,
            "lon": lon,
            "lat": lat,
            "geometry": point_wkb(lon, lat),
        }
        yield pair, row


def connector_rows(pairs: Sequence[Finding]) -> Rows:
    edges = np.reshape([pair.station.footprint.edge_towards(pair.foot) for pair in pairs], (-1, 2))
    for pair, line in zip(pairs, geodesics(edges, np.reshape([pair.foot for pair in pairs], (-1, 2)))):
        yield pair, {**_identity(pair), **_distances(pair), "geometry": line_wkb(line)}


def conflict_rows(pairs: Sequence[Finding]) -> Rows:
    by_line = defaultdict(list)
    for pair in pairs:
        if pair.distance_m < pair.clear_m:
            by_line[pair.line].append(pair)
    for line, inside in by_line.items():
        each = stretches_within(line.path, [(pair.station.footprint, pair.clear_m) for pair in inside])
        found = [(pair, stretch) for pair, stretches in zip(inside, each) for stretch in stretches]
        for (pair, (start, end)), drawn in zip(
            found, line.path.stretches([stretch for _pair, stretch in found])
        ):
            chainages = {"from_m": start, "to_m": end, "length_m": end - start}
            yield (
                pair,
                {**_identity(pair), **chainages, "radius_m": pair.clear_m, "geometry": lines_wkb(drawn)},
            )


def zone_rows(pairs: Sequence[Finding]) -> Rows:
    """Of the stations that are not a plain pass. Lines that ask the same share a zone."""
    drawn = set()
    for pair in (pair for pair in pairs if pair.verdict != PASS):
        station, requirement = pair.station, pair.requirement
        if requirement and requirement.clear_m and (station, requirement.clear_m) not in drawn:
            drawn.add((station, requirement.clear_m))
            yield pair, zone_row(station, requirement, calculated=False)
        if pair.row and pair.distance_m < pair.row.distance_m and (station, pair.passive_m) not in drawn:
            drawn.add((station, pair.row.distance_m))
            yield pair, passive_zone_row(station, pair.row)


def tower_error_rows(scene: Scene, pairs: Sequence[Finding]) -> Iterator[Row]:
    """Each counted tower at each direction finder, the worst first."""
    towers = scene.tower_list.towers
    for station, finder in {pair.station: pair.finder for pair in pairs if pair.finder}.items():
        terms = towers.known_field.sum_at(station.footprint)
        order = np.argsort(-terms.errors_deg, kind="stable")
        for index, distance_m, error_deg in zip(
            *(column[order].tolist() for column in (terms.towers, terms.distances_m, terms.errors_deg))
        ):
            yield {
                "station": station.name,
                "station_fid": station.key,
                "tower": towers.name[index],
                "line": towers.line_name[index],
                "height_m": towers.height_m[index],
                "distance_m": distance_m,
                "error_deg": error_deg,
                "share_pct": 100 * (error_deg / finder.total_deg) ** 2,
                "source": ASSUMED if towers.is_assumed[index] else LISTED,
                "geometry": point_wkb(*towers.position[index]),
            }


def unchecked_input_rows(scene: Scene, route: Route, pairs: Sequence[Finding]) -> list[Row]:
    """What could not be read or placed, and the doubts that no finding carries.

    A doubtful line may run anywhere, so it gets a row even with no station near.
    """
    stations = scene.stations
    rows: list[Row] = [{"line": name, "note": [reason]} for name, reason in route.unusable]
    is_away = np.abs(scene.lines[0].path.starts[0]) > _AWAY_FROM_ZERO_DEG
    has_a_zero = ((np.abs(stations.centres) < _ZERO_DEG) & is_away).any(axis=1)
    for position in np.flatnonzero(~stations.is_placed | has_a_zero).tolist():
        station = stations[position]
        zero = [_("One of the station's coordinates is 0, as if it were not known.")] * station.is_placed
        identity = {"station": station.name, "station_fid": station.key, "type": station.written_type}
        rows.append({**identity, "note": (*zero, *station.doubts, *station.notes)})
    rows += unchecked_rows(stations.account, "station")
    rows += unchecked_rows((*route.account, *scene.tower_list.account), "line")
    if doubtful := [line for line in scene.lines if line.doubts]:
        listed = {pair.line for pair in pairs}
        rows += [{"line": line.name, "note": line.doubts} for line in doubtful if line not in listed]
    if doubts := [entry.message for entry in stations.account if entry.effect is Effect.DOUBT]:
        said = {note for row in rows for note in row["note"]} | {
            note for pair in pairs for note in pair.notes
        }
        rows += [{"note": [doubt]} for doubt in doubts if doubt not in said]
    return [row | {"verdict": UNCHECKED, "clause": cite("3.0.1")} for row in rows]


def _identity(pair: Finding) -> Row:
    return {
        "station": pair.station.name,
        "station_fid": pair.station.key,
        "line": pair.line.name,
        "verdict": pair.verdict,
    }


def _distances(pair: Finding) -> Row:
    margin_m = None if pair.required_m is None else pair.distance_m - pair.required_m
    return {"distance_m": pair.distance_m, "required_m": pair.required_m, "margin_m": margin_m}

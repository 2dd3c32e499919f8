"""Keep-out zones around stations, for choosing a route, and the same distances as buffers around one."""

from __future__ import annotations

from collections import defaultdict
from functools import cache
from typing import Any, NamedTuple

import geopandas as gpd

from ...geodesy.footprint import corridor
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _
from ...tables.account import unchecked_rows
from .. import outputs
from ..inputs.emission import Emission, emission
from ..inputs.lines import read_route
from ..inputs.stations import Station, Stations
from ..settings import STEP_BAND_M, RadioSettings
from ..standard import reradiation
from ..standard.distances import LARGEST_M
from . import findings
from .direction_finding import passive_working, ratio_warning
from .requirements import Requirement, requirements
from .rules import AGREED, APPENDIX_B, CALCULATED, PASSIVE, TABLE
from .tower_row import TowerRow, row_distance_m

EXEMPT, UNCHECKED = "exempt", "unchecked"
_WIDEST_M = 1e6


class RadioZones(NamedTuple):
    zones: gpd.GeoDataFrame
    buffers: gpd.GeoDataFrame


def protection_zones(
    stations: gpd.GeoDataFrame,
    settings: RadioSettings,
    calculated: bool = False,
    route: gpd.GeoDataFrame | None = None,
    log: Log = DEFAULT_LOG,
) -> RadioZones:
    """Zones for a line of `settings.voltage_kv`, by Table 3.0.1 or by clause 4, in the stations' CRS."""
    if settings.voltage_kv is None:
        raise InputError(_("Set VOLTAGE, the voltage of the line to be routed."))
    line = emission(settings)
    for doubt in line.doubts:
        log.warn(doubt)
    read = Stations(stations, log)
    rows = []
    for position in range(len(read)):
        log.progress(0.8 * position / len(read))
        station = read[position]
        for doubt in station.doubts:
            log.warn(_("{name}: {remark}", name=station.name, remark=doubt))
        rows += _station_rows(station, line, settings, calculated)
    buffers = [] if route is None else _buffer_rows(route, rows, settings, log)
    for unread in unchecked_rows(read.account, "station"):
        rows.append({"station": unread["station"], "basis": UNCHECKED, "note": unread["note"]})
    return RadioZones(outputs.ZONES.frame(rows, stations.crs), outputs.BUFFERS.frame(buffers, stations.crs))


@cache
def cite(*clauses: str) -> str:
    return f"DL/T 5536 {', '.join(clauses)}"


def zone_row(station: Station, requirement: Requirement, calculated: bool) -> dict[str, Any]:
    """The zone on the basis asked for, or the only one that the kind has; the station's own if wider."""
    row = _standard_row(station, requirement, calculated)
    if (requirement.agreed_m or 0) <= row["radius_m"]:
        return row
    return _row(station, requirement.kind, requirement.agreed_m or 0, AGREED, findings.AGREEMENT, row["note"])


def passive_zone_row(station: Station, row: TowerRow) -> dict[str, Any]:
    notes = [*_row_notes(row.height_m, row.span_m), *ratio_warning(row.height_m, row.span_m)]
    zone = _row(station, "sw_df", row.distance_m, PASSIVE, "4.1.2", notes)
    return zone | {"formula": passive_working(row.height_m, row.span_m)}


def _standard_row(station: Station, requirement: Requirement, calculated: bool) -> dict[str, Any]:
    calculation, notes = requirement.calculation, list(requirement.notes)
    if calculation and (calculated or requirement.table_m is None):
        row = _row(station, requirement.kind, calculation.distance_m, CALCULATED, calculation.clause, notes)
        return {**row, "formula": requirement.formula}
    if calculation:
        notes = [note for note in notes if note not in calculation.notes]
    elif calculated and requirement.table_m:
        notes.append(_("The standard has no formula for this type; the table distance was used."))
    basis = TABLE if requirement.table_m else EXEMPT
    return _row(station, requirement.kind, requirement.table_m or 0.0, basis, "3.0.1", notes)


def _row(
    station: Station, kind: str | None, radius_m: float, basis: str, clause: str, notes: list[Message]
) -> dict[str, Any]:
    if radius_m > _WIDEST_M:
        raise InputError(
            _(
                "The zone of {name} would reach over 1,000 km. Check the levels, TOWER_HEIGHT and SPAN.",
                name=station.name,
            )
        )
    return {
        "station": station.name,
        "station_fid": station.key,
        "type": kind,
        "radius_m": radius_m,
        "basis": basis,
        "clause": cite(clause),
        "note": notes,
        "geometry": station.footprint.zone(radius_m) if radius_m and station.is_placed else None,
    }


def _station_rows(
    station: Station, line: Emission, settings: RadioSettings, calculated: bool
) -> list[dict[str, Any]]:
    parts = [zone_row(station, asked, calculated) for asked in requirements(station, line, settings)]
    if station.doubts:
        notes = [*station.doubts, _("The largest distance that could apply was drawn, as a precaution.")]
        radius_m = max([LARGEST_M, *(part["radius_m"] for part in parts)])
        parts = [_row(station, station.written_type, radius_m, UNCHECKED, "3.0.1", notes)]
    rows = [max(parts, key=lambda row: row["radius_m"])]
    if "sw_df" in station.kinds:
        if settings.tower_height_m and settings.span_m:
            rows += _tower_rings(station, settings.tower_height_m, settings.span_m)
        else:
            rows[0]["note"].append(
                _("Towers may need far more room; give a tower height and span to see how much.")
            )
    for row in rows:
        row["note"] += [*station.notes, *line.notes, *line.doubts]
    return rows


def _tower_rings(station: Station, height_m: float, span_m: float) -> list[dict[str, Any]]:
    summed_m, notes = row_distance_m(height_m, span_m), _row_notes(height_m, span_m)
    return [
        passive_zone_row(station, TowerRow(height_m, span_m, is_equal=True)),
        _row(station, "sw_df", summed_m, APPENDIX_B, "4.1.3", notes),
    ]


def _row_notes(height_m: float, span_m: float) -> list[Message]:
    notes = [
        _("For one straight line of {height:g} m towers, {span:g} m apart.", height=height_m, span=span_m)
    ]
    if height_m > reradiation.TOP_HEIGHT_M:
        notes.append(_("Towers above 150 m are beyond the standard; its formulas were extrapolated."))
    if 0 < height_m - reradiation.STEP_HEIGHT_M <= STEP_BAND_M:
        notes.append(_("The towers are within 2 m above the 50 m step; at 50 m they need far more room."))
    return notes


def _buffer_rows(
    route: gpd.GeoDataFrame, zones: list[dict[str, Any]], settings: RadioSettings, log: Log
) -> list[dict[str, Any]]:
    """The widest first, so that the narrower ones are drawn on top."""
    kinds = defaultdict(set)
    for zone in zones:
        if zone["radius_m"] and zone["basis"] != UNCHECKED:
            kinds[zone["radius_m"]].add(zone["type"])
    read = read_route(route, settings, log)
    for _name, reason in read.unusable:
        log.warn(reason)
    rows: list[dict[str, Any]] = []
    for line in read.lines:
        if line.emission.column > emission(settings).column:
            log.warn(
                _("{line} has a higher voltage than VOLTAGE, so its buffers are too narrow.", line=line.name)
            )
        for radius_m in sorted(kinds, reverse=True):
            log.progress(0.8 + 0.2 * len(rows) / (len(kinds) * len(read.lines)))
            types = ", ".join(sorted(kinds[radius_m]))
            rows.append(
                {
                    "line": line.name,
                    "radius_m": radius_m,
                    "types": types,
                    "geometry": corridor(line.path, radius_m),
                }
            )
    return rows

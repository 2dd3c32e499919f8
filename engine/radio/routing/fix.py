"""The detour for one conflict, as an edit to the route."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import geopandas as gpd
from shapely.geometry.base import BaseGeometry

from ...log import DEFAULT_LOG, Log
from ...messages import Message, _
from ..check.scene import Scene
from ..inputs.lines import read_route
from ..inputs.stations import Stations
from ..inputs.tower_layer import read_towers
from ..settings import DEFAULTS, FAR_SEARCH_M, RadioSettings
from .detours.changes import tower_notes
from .detours.conflicts import needs_a_fix
from .detours.layers import revised_route
from .detours.planner import Planner
from .detours.revision import Detour
from .detours.surroundings import Surroundings
from .land.inputs import OPEN_LAND, LandInputs
from .land.reading import Land
from .limits import DEFAULT_LIMITS, RerouteLimits


class Fix(NamedTuple):
    """`geometries` has the whole new shape of each feature that changes, by its position, in the route's CRS.

    Where there is no detour it is empty, and `notes` say why.
    """

    geometries: dict[int, BaseGeometry]
    added_m: float
    notes: list[Message]


def detour_for(
    route: gpd.GeoDataFrame,
    stations: gpd.GeoDataFrame,
    station_row: int,
    settings: RadioSettings = DEFAULTS,
    limits: RerouteLimits = DEFAULT_LIMITS,
    towers: gpd.GeoDataFrame | None = None,
    no_go: Sequence[gpd.GeoDataFrame] = (),
    log: Log = DEFAULT_LOG,
    line: str | None = None,
    land: LandInputs = OPEN_LAND,
) -> Fix:
    """Clear the station at a position in its frame from the named line, or from all, and disturb no other."""
    lines = read_route(route, settings, log).lines
    scene = Scene(lines, Stations(stations, log), read_towers(towers, lines, settings, log), settings)
    centre, findings = scene.stations.centres[station_row], []
    if scene.stations.is_placed[station_row]:
        findings = scene.findings(
            among=[station_row, *scene.stations.sensitive_to_towers_near(centre, 2 * FAR_SEARCH_M)]
        )
    wanted = [
        finding
        for finding in findings
        if finding.station.position == station_row
        and line in (None, finding.line.name)
        and needs_a_fix(finding, limits)
    ]
    if not wanted:
        return Fix({}, 0.0, [_("The station is in no conflict that a detour could cure.")])
    detours: list[Detour] = []
    notes: list[Message] = []
    read = Land(land, no_go, log)
    for index in sorted({lines.index(finding.line) for finding in wanted}):
        planner = Planner(Surroundings(scene, index, findings, read, limits), findings, detours)
        planner.plan(log, only=station_row)
        notes += filter(None, [planner.blocked.get(station_row)])
    if not detours:
        return Fix({}, 0.0, notes or [_("No detour of this line cures it.")])
    shapes = revised_route(route, scene, detours).geometry
    changed = {
        position: shapes.iloc[position]
        for detour in detours
        for position in lines[detour.line].positions
        if shapes.iloc[position].wkb != route.geometry.iloc[position].wkb
    }
    notes += dict.fromkeys(note for detour in detours for note in tower_notes(scene, detour))
    return Fix(changed, sum(detour.added_m for detour in detours), notes)

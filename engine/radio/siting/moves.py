"""The nearest place at which a station in conflict would pass (5.2.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import Point
from shapely.ops import nearest_points

from ...geodesy.ellipsoid import distance, inverse
from ...geodesy.footprint import Footprint
from ...geodesy.wkb import point_wkb
from ...log import Log
from ...messages import _
from ...verdicts import FAIL, PASS
from ..check.findings import Finding
from ..check.rows import finding_rows
from ..check.scene import Scene
from ..check.zones import cite
from ..inputs.stations import Station
from ..settings import FAR_SEARCH_M
from .ground import Ground
from .no_go import NoGo

_CELLS = 128
_REFINED = 0.1  # The share of the first search's radius that is searched again, more finely.
_MOST_WIDENINGS = 12
_LEAST_SEARCH_M = 500.0
_OF_THE_STATION = ("station", "station_fid", "type", "grade", "band", "antenna_radius_m", "protection_m")
_OF_THE_PLACE = ("lon", "lat", "distance_m", "margin_m", "df_error_deg", "verdict", "note", "geometry")


def move_rows(scene: Scene, pairs: Sequence[Finding], no_go: NoGo, log: Log) -> list[dict[str, Any]]:
    """For each station that fails. Every place has been through the check, which gives its verdict."""
    failing: dict[Station, Finding] = {}
    for pair in pairs:
        if pair.verdict == FAIL:
            failing.setdefault(pair.station, pair)
    rows = []
    for done, pair in enumerate(failing.values()):
        part = log.part(done / len(failing), (done + 1) / len(failing), quiet=True)
        part.progress(0)
        ((_pair, now),) = finding_rows([pair])
        row = {name: now[name] for name in _OF_THE_STATION} | {"freq_mhz": pair.station.freq_mhz}
        row |= {"from_lon": now["lon"], "from_lat": now["lat"], "clause": cite("5.2.1")}
        if found := _moved(scene, pair, no_go, part):
            rows.append(row | _new_place(pair.station, *found))
        else:
            note = _("No place within 50 km passes and is outside the no-go areas.")
            rows.append(row | {"verdict": FAIL, "note": [note], "geometry": now["geometry"]})
    return rows


def _moved(scene: Scene, pair: Finding, no_go: NoGo, log: Log) -> tuple[Station, list[Finding]] | None:
    """No zone stands for a masking limit, so the station keeps farther off until the check accepts it."""
    station = sought = pair.station
    ground_m = station.ground_m if scene.settings.dem is None else None
    for _widening in range(_MOST_WIDENINGS):
        radius_m = max(2 * pair.clear_m, 2 * (sought.protection_m or 0), _LEAST_SEARCH_M)
        if (place := _nearest_place(scene, sought, radius_m, no_go, log)) is None:
            break
        moved = replace(station, footprint=station.footprint.moved_to(place), ground_m=ground_m)
        findings = scene.ranked(scene.findings_of(moved))
        if not findings or findings[0].verdict != FAIL:
            return moved, findings
        too_high = (findings[0].mask_angle_deg or 0) / max(station.mask_limit_deg or 0, 0.01)
        farther_m = max(findings[0].distance_m, 50) * float(np.clip(1.01 * too_high, 1.02, 3))
        sought = replace(station, protection_m=farther_m)
    return None


def _nearest_place(
    scene: Scene, station: Station, radius_m: float, no_go: NoGo, log: Log
) -> np.ndarray | None:
    frame = station.footprint.frame

    def nearest_within(centre: np.ndarray, radius_m: float) -> np.ndarray | None:
        ground = Ground(scene, station, Footprint(centre).zone(radius_m), _CELLS, log).plain
        if free := no_go.cut_from(ground, station.footprint.reach_m):
            return frame.to_lonlat(nearest_points(frame.project(free), Point(0, 0))[0].coords[0])
        return None

    while (place := nearest_within(frame.centre, radius_m)) is None:
        if radius_m >= FAR_SEARCH_M:
            return None
        radius_m = min(2 * radius_m, FAR_SEARCH_M)
    finer = nearest_within(place, _REFINED * radius_m) if "sw_df" in station.kinds else None
    return place if finer is None else min(place, finer, key=lambda at: float(distance(frame.centre, at)))


def _new_place(station: Station, moved: Station, findings: Sequence[Finding]) -> dict[str, Any]:
    """With the figures of its worst finding, or of the one with the least margin."""
    lon, lat = moved.footprint.centre.tolist()
    row = {"lon": lon, "lat": lat, "verdict": PASS, "note": [], "geometry": point_wkb(lon, lat)}
    if findings:
        alike = (each for each in findings if each.verdict == findings[0].verdict)
        ((_pair, found),) = finding_rows(
            [min(alike, key=lambda each: each.distance_m - (each.required_m or 0))]
        )
        row = {name: found[name] for name in _OF_THE_PLACE}
    if moved.is_masked and moved.ground_m is not None:
        row["note"].append(_("The new place was taken to be at the station's present ground level."))
    bearing_deg, moved_m = inverse(station.footprint.centre, moved.footprint.centre)
    return row | {"moved_m": float(moved_m), "bearing_deg": float(bearing_deg)}

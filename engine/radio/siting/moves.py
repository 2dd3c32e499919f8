"""The nearest place at which a station in conflict would pass (5.2.1)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from ...geodesy.ellipsoid import inverse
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
_COPIED = (
    "type",
    "distance_m",
    "margin_m",
    "df_error_deg",
    "grade",
    "band",
    "antenna_radius_m",
    "protection_m",
)


def move_rows(scene: Scene, pairs: Sequence[Finding], no_go: NoGo, log: Log) -> list[dict[str, Any]]:
    """For each station that fails. Every place has been through the check, which gives its verdict."""
    failing = {pair.station: pair for pair in reversed(pairs) if pair.verdict == FAIL}
    rows = []
    for done, pair in enumerate(reversed(failing.values())):
        part = log.part(done / len(failing), (done + 1) / len(failing), quiet=True)
        part.progress(0)
        rows.append(_row(pair, *_moved(scene, pair, no_go, part)))
    return rows


def _moved(scene: Scene, pair: Finding, no_go: NoGo, log: Log) -> tuple[Station | None, list[Finding]]:
    """No zone stands for a masking limit, so the station keeps farther off until the check accepts it."""
    station = sought = pair.station
    for _widening in range(_MOST_WIDENINGS):
        place = _nearest_place(
            scene, sought, 2 * max(pair.clear_m, sought.protection_m or 0, 250), no_go, log
        )
        if place is None:
            break
        moved = replace(station, footprint=station.footprint.moved_to(place), ground_m=None)
        if scene.settings.dem is None:
            moved = replace(moved, ground_m=station.ground_m)
        findings = scene.ranked(scene.findings_of(moved))
        if not findings or findings[0].verdict != FAIL:
            return moved, findings
        worst = findings[0]
        ratio = (worst.mask_angle_deg or 0) / max(station.mask_limit_deg or 0, 0.01)
        sought = replace(
            station, protection_m=max(worst.distance_m, 50) * float(np.clip(1.01 * ratio, 1.02, 3))
        )
    return None, []


def _nearest_place(
    scene: Scene, station: Station, radius_m: float, no_go: NoGo, log: Log
) -> np.ndarray | None:
    frame = station.footprint.frame

    def nearest_in(area: BaseGeometry) -> np.ndarray | None:
        ground = no_go.cut_from(Ground(scene, station, area, _CELLS, log).plain, station.footprint.reach_m)
        return (
            None
            if ground.is_empty
            else frame.to_lonlat(nearest_points(frame.project(ground), Point(0, 0))[0].coords[0])
        )

    while (place := nearest_in(Footprint(frame.centre).zone(radius_m))) is None:
        if radius_m >= FAR_SEARCH_M:
            return None
        radius_m = min(2 * radius_m, FAR_SEARCH_M)
    if (
        "sw_df" in station.kinds
        and (finer := nearest_in(Footprint(place).zone(_REFINED * radius_m))) is not None
    ):
        return min(place, finer, key=lambda position: float(inverse(frame.centre, position)[1]))
    return place


def _row(pair: Finding, moved: Station | None, findings: Sequence[Finding]) -> dict[str, Any]:
    station = pair.station
    from_lon, from_lat = station.footprint.centre.tolist()
    worst = min(
        findings,
        key=lambda each: (each.verdict == PASS, each.distance_m - (each.required_m or 0)),
        default=pair,
    )
    ((_pair, found),) = finding_rows([worst])
    row = {
        name: found[name]
        for name in _COPIED
        if findings or name not in ("distance_m", "margin_m", "df_error_deg")
    }
    row |= {"station": station.name, "station_fid": station.key, "freq_mhz": station.freq_mhz}
    row |= {"from_lon": from_lon, "from_lat": from_lat, "clause": cite("5.2.1")}
    if moved is None:
        note = _("No place within 50 km passes and is outside the no-go areas.")
        return row | {"verdict": FAIL, "note": [note], "geometry": point_wkb(from_lon, from_lat)}
    lon, lat = moved.footprint.centre.tolist()
    bearing_deg, moved_m = inverse(station.footprint.centre, moved.footprint.centre)
    notes = list(worst.notes if findings else ())
    if moved.is_masked and moved.ground_m is not None:
        notes.append(_("The new place was taken to be at the station's present ground level."))
    return row | {
        "moved_m": float(moved_m),
        "bearing_deg": float(bearing_deg),
        "lon": lon,
        "lat": lat,
        "verdict": findings[0].verdict if findings else PASS,
        "note": notes,
        "geometry": point_wkb(lon, lat),
    }

"""What a station's sheet draws around it, made up from its findings where the layers were not given."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point
from shapely.geometry.base import BaseGeometry
from shapely.ops import nearest_points

from ...geodesy.frames import parts, vertices
from ...geodesy.local import LocalFrame, quarter_segments
from ...radio.check.zones import CALCULATED, TABLE

Row = Mapping[str, Any]
_SAME_M = 1.0
_FAN_DEG = (35, -35, 70, -70, 105, -105)


def connector(finding: Row, frame: LocalFrame, routes: Sequence[BaseGeometry]) -> BaseGeometry | None:
    """To a route that lies at just the distance found, and so is the one that was checked."""
    for route in routes:
        foot = nearest_points(frame.project(route), Point(0, 0))[0]
        if abs(math.hypot(foot.x, foot.y) - (finding["distance_m"] or 0)) < _SAME_M:
            return frame.unproject(LineString([(0, 0), (foot.x, foot.y)]))
    return None


def missing_zones(
    findings: Sequence[Row], frame: LocalFrame, given: Sequence[Row], antenna_m: float
) -> Iterator[dict[str, Any]]:
    """The zone by the table, and the one by calculation where that decides, unless they are among `given`.

    A given zone shows the antenna's shape, so the others are offset from it.
    """
    known = [zone["radius_m"] for zone in given]
    for finding in findings:
        wanted = {TABLE: finding["table_m"]}
        if finding["calc_m"] is not None and math.isclose(finding["calc_m"], finding["required_m"] or 0):
            wanted[CALCULATED] = finding["calc_m"]
        for basis, radius_m in wanted.items():
            if radius_m and all(abs(radius_m - other) >= _SAME_M for other in known):
                known.append(radius_m)
                if given:
                    core, growth_m = frame.project(given[0]["geometry"]), radius_m - given[0]["radius_m"]
                else:
                    core, growth_m = Point(0, 0), radius_m + antenna_m
                shape = frame.unproject(core.buffer(growth_m, quarter_segments(radius_m)))
                identity = {name: finding[name] for name in ("station", "station_fid", "type")}
                yield identity | {"radius_m": radius_m, "basis": basis, "geometry": shape}


def radii(zones: Sequence[Row], frame: LocalFrame, away_deg: float) -> Iterator[tuple[str, BaseGeometry]]:
    """A dimension line for each zone, fanned out on the side away from the route."""
    for zone, turn_deg in zip(sorted(zones, key=lambda zone: -zone["radius_m"]), _FAN_DEG):
        shape, azimuth = frame.project(zone["geometry"]), math.radians(away_deg + turn_deg)
        towards = np.array([math.sin(azimuth), math.cos(azimuth)])
        ray = LineString([(0, 0), 2 * np.abs(shape.bounds).max() * towards])
        for inside in parts(ray.intersection(shape.buffer(0)), "LineString")[:1]:
            tip = max(vertices(inside), key=np.linalg.norm)
            line = LineString([tip - zone["radius_m"] * _outward(shape.boundary, tip, towards), tip])
            yield f"R = {math.ceil(round(zone['radius_m'], 6))} m", frame.unproject(line)


def _outward(edge: BaseGeometry, tip: np.ndarray, roughly: np.ndarray) -> np.ndarray:
    """Square to a zone's edge, so that the dimension starts on the antenna, whatever its shape."""
    along, reach = edge.project(Point(*tip)), edge.length / 200
    before, after = (vertices(edge.interpolate((along + step) % edge.length))[0] for step in (-reach, reach))
    normal = (after - before)[::-1] * (1, -1) / math.dist(before, after)
    return normal if normal @ roughly > 0 else -normal

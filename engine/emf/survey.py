"""A sheet of readings, placed on the map and judged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import geopandas as gpd
import pandas as pd
from shapely.geometry import Point

from ..conductors.section import CrossSection
from ..log import DEFAULT_LOG, InputError, Log
from ..messages import Message, _, listing
from ..tables.positions import CGCS2000
from ..verdicts import FAIL, UNCHECKED
from . import outputs
from .carrying import carry_down
from .judging import judge
from .limits import DEFAULT_LIMITS, QUANTITIES, Limits
from .places import Place
from .placing import Placer
from .readings import Reading, read_readings
from .residuals import add_predictions
from .spans import Span
from .transects import Row, group_transects, summaries
from .verdicts import INVALID

_MOST_WARNINGS = 50
_Visits = list[list[Reading]]
"""The rows of one point, in runs of neighbours."""


@dataclass(frozen=True)
class Survey:
    points: gpd.GeoDataFrame
    transects: gpd.GeoDataFrame

    def count(self, verdict: str) -> int:
        return int((self.points["verdict"] == verdict).sum())

    @property
    def is_clear(self) -> bool:
        return not any(map(self.count, (FAIL, INVALID, UNCHECKED)))


def judge_survey(
    sheet: pd.DataFrame,
    plan: gpd.GeoDataFrame | None = None,
    spans: Sequence[Span] = (),
    limits: Limits = DEFAULT_LIMITS,
    log: Log = DEFAULT_LOG,
    *,
    section: CrossSection | None = None,
    edge_offset_m: float = math.nan,
    sheet_crs: Any = None,
    crs: Any = None,
) -> Survey:
    """Place a sheet's readings on the map, and judge each point and transect.

    `sheet_crs` is that of the sheet's own coordinates, if it has any; `crs` is that of the results.
    """
    readings = read_readings(sheet, sheet_crs, log)
    if plan is None and not spans and not any(reading.position for reading in readings):
        raise InputError(
            _("The readings have no coordinates. Give the PLAN or the SPANS that they refer to.")
        )
    carry_down(readings)
    placer = Placer(plan, spans, edge_offset_m, log)
    surveyed = {name for name in QUANTITIES if any(reading.values[name] for reading in readings)}
    rows = [
        _point_row(visits, place) | judge(visits, place, surveyed, limits)
        for place, visits in _points(readings, placer, log)
    ]
    read = {(row["lon"], row["lat"]) for row in rows}
    if unread := [name for name, place in placer.planned if place.position not in read]:
        log.warn(_("These points of the plan have no row: {names}.", names=listing(unread)))
    groups = group_transects(rows)
    if section is not None:
        add_predictions(groups, section, spans, log)
    transects = summaries(groups, [row for row in rows if row["geometry"] is None], limits)
    crs = crs or sheet_crs or CGCS2000
    for row in rows:
        del row["record"]
    return Survey(outputs.SURVEY.frame(rows, crs), outputs.TRANSECTS.frame(transects, crs))


def _points(readings: list[Reading], placer: Placer, log: Log) -> list[tuple[Place, _Visits]]:
    """Rows are repeats of one another if they share their name, place, probe height and day."""
    points: dict[object, tuple[Place, _Visits]] = {}
    complaints: list[Message] = []
    for number, (reading, place) in enumerate(zip(readings, placer.places(readings))):
        log.progress(0.8 * number / len(readings))
        complaints += [*reading.problems, *place.complaints]
        key = (
            reading.point,
            reading.spot,
            replace(place, notes=(), complaints=()),
            str(reading.probe_height_m),
            reading.day,
        )
        visits = points.setdefault(key if place.position else number, (place, []))[1]
        if visits and visits[-1][-1] is readings[number - 1]:
            visits[-1].append(reading)
        else:
            visits.append([reading])
    for complaint in complaints[:_MOST_WARNINGS]:
        log.warn(complaint)
    if len(complaints) > _MOST_WARNINGS:
        log.warn(_("{count} more problems are in the rows' notes.", count=len(complaints) - _MOST_WARNINGS))
    return list(points.values())


def _point_row(visits: _Visits, place: Place) -> Row:
    readings = [reading for visit in visits for reading in visit]
    lon, lat = place.position or (None, None)
    setting = ("span", "along_m", "offset_m", "kind", "site", "transect", "outer_phase_m")
    return {name: getattr(place, name) for name in setting} | {
        "point": readings[0].point or f"#{readings[0].row}",
        "lon": lon,
        "lat": lat,
        "geometry": Point(lon, lat) if place.position else None,
        "record": [reading.record for reading in readings],
    }

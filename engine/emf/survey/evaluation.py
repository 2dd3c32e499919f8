"""A sheet of readings, placed on the map and judged."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely.geometry

from ...conductors.section import CrossSection
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing
from ...tables.account import Effect, unchecked_rows
from ...tables.positions.locating import CGCS2000
from ...verdicts import FAIL, UNCHECKED
from .. import outputs
from ..findings import Finding, remark
from ..spans import Span
from ..standard.limits import DEFAULT_LIMITS, QUANTITIES, Limits
from ..verdicts import INVALID, SPOT
from .judging import Judge
from .placing import Placer
from .points import Point, gather
from .residuals import add_predictions
from .sheet.readings import read_readings
from .transects import Context, Row, group_transects, summaries

_MOST_WARNINGS = 50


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
    rated_voltage_kv: float = math.nan,
    rated_current_a: float = math.nan,
) -> Survey:
    """Place a sheet's readings on the map, and judge each point and transect.

    `sheet_crs` is that of the sheet's own coordinates, if it has any; `crs` is that of the results.
    The rated values stand in where the sheet gives none.
    """
    readings, table = read_readings(sheet, sheet_crs, limits, log)
    if (
        plan is None
        and not spans
        and not any(r.point or r.where.position or r.where.across for r in readings)
    ):
        raise InputError(
            _("The readings have no coordinates. Give the PLAN or the SPANS that they refer to.")
        )
    placer = Placer(plan, spans, edge_offset_m, log)
    points = gather(readings, placer.places(readings), table)
    _warn_of_problems(points, log)
    surveyed = {name for name in QUANTITIES if any(reading.values[name] for reading in readings)}
    rated = {"voltage_kv": rated_voltage_kv, "current_a": rated_current_a}
    judge = Judge(limits, surveyed, rated, placer.knows_lines)
    rows: list[Row] = []
    for point in points:
        log.progress(0.8 * len(rows) / len(points))
        shape = point.place.position and shapely.geometry.Point(point.place.position)
        rows.append(judge.row(point) | {"geometry": shape, "source": point})
    groups = group_transects(rows)
    if section is not None:
        add_predictions(groups, section, spans, log)
    read = {point.place.position for point in points}
    if not_read := [(name, place) for name, place in placer.planned if place.position not in read]:
        log.warn(
            _(
                "These points of the plan have no row: {names}.",
                names=listing(name for name, _place in not_read),
            )
        )
    left_out = [entry.message for entry in table.account if entry.effect is Effect.LEFT_OUT]
    unread = unchecked_rows(table.account, "point")
    of_the_sheet = [
        *(Finding(UNCHECKED, "DL/T 988 6", row["note"][0]) for row in unread),
        *map(remark, left_out),
    ]
    transects = summaries(groups, Context(rows, not_read, of_the_sheet, limits))
    for row in rows:
        del row["source"]
        row["note"] += left_out
    rows += [row | {"kind": SPOT, "clause": "DL/T 988 6"} for row in unread]
    crs = crs or sheet_crs or CGCS2000
    return Survey(outputs.SURVEY.frame(rows, crs), outputs.TRANSECTS.frame(transects, crs))


def _warn_of_problems(points: list[Point], log: Log) -> None:
    problems: dict[Message, None] = {}
    for point in points:
        problems |= dict.fromkeys([*(d for r in point.readings for d in r.problems), *point.place.complaints])
    for problem in list(problems)[:_MOST_WARNINGS]:
        log.warn(problem)
    if len(problems) > _MOST_WARNINGS:
        log.warn(_("{count} more problems are in the rows' notes.", count=len(problems) - _MOST_WARNINGS))

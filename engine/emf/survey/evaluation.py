"""A sheet of readings, placed on the map and judged."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import pandas as pd
from shapely.geometry import MultiPoint

from ...conductors.section import CrossSection
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing
from ...tables.account import Effect, unchecked_rows
from ...tables.positions.locating import CGCS2000
from ...tables.table import Table
from ...verdicts import FAIL, UNCHECKED
from .. import outputs
from ..findings import Finding, remark
from ..land_uses import read_land_uses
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
    land_use: gpd.GeoDataFrame | None = None,
) -> Survey:
    """Place a sheet's readings on the map, and judge each point and transect.

    `sheet_crs` is that of the sheet's own coordinates, if it has any; `crs` is that of the results.
    The rated values stand in where the sheet gives none. `land_use` is a layer of polygons.
    """
    readings, table = read_readings(sheet, sheet_crs, limits, log)
    if plan is None and not spans and not any(r.point or r.where.is_stated for r in readings):
        raise InputError(
            _("The readings have no coordinates. Give the PLAN or the SPANS that they refer to.")
        )
    placer = Placer(plan, spans, edge_offset_m, log)
    points = gather(readings, placer.places(readings), table)
    _warn_of_problems(points, log)
    read = {point.place.position for point in points} - {None}
    judge = Judge(
        limits,
        {name for name in QUANTITIES if any(reading.values[name] for reading in readings)},
        {"voltage_kv": rated_voltage_kv, "current_a": rated_current_a},
        placer.lines.are_known,
        None if land_use is None else read_land_uses(land_use, MultiPoint(list(read)).envelope, log),
    )
    rows = []
    for number, point in enumerate(points):
        log.progress(0.8 * number / len(points))
        rows.append(judge.row(point))
    groups = group_transects(rows)
    if section is not None:
        add_predictions(groups, section, spans, log)
    if not_read := [(name, place) for name, place in placer.planned if place.position not in read]:
        log.warn(_("These points of the plan have no row: {names}.", names=listing(dict(not_read))))
    transects = summaries(groups, Context(rows, not_read, list(_of_the_sheet(table)), limits))
    crs = crs or sheet_crs or CGCS2000
    return Survey(outputs.SURVEY.frame(_accounted(rows, table), crs), outputs.TRANSECTS.frame(transects, crs))


def _of_the_sheet(table: Table) -> Iterator[Finding]:
    """Rows that were not read may belong to any transect."""
    for entry in table.account:
        if entry.effect is Effect.UNREAD:
            yield Finding(UNCHECKED, "DL/T 988 6", entry.message)
        elif entry.effect is Effect.LEFT_OUT:
            yield remark(entry.message)


def _accounted(rows: list[Row], table: Table) -> list[Row]:
    """Each row says what was left out, and a further one stands for each part that was not read."""
    left_out = [entry.message for entry in table.account if entry.effect is Effect.LEFT_OUT]
    for row in rows:
        del row["source"]
        row["note"] += left_out
    return rows + [
        row | {"kind": SPOT, "clause": "DL/T 988 6"} for row in unchecked_rows(table.account, "point")
    ]


def _warn_of_problems(points: list[Point], log: Log) -> None:
    problems: dict[Message, None] = {}
    for point in points:
        problems |= dict.fromkeys([*(d for r in point.readings for d in r.problems), *point.place.complaints])
    for problem in list(problems)[:_MOST_WARNINGS]:
        log.warn(problem)
    if len(problems) > _MOST_WARNINGS:
        log.warn(_("{count} more problems are in the rows' notes.", count=len(problems) - _MOST_WARNINGS))

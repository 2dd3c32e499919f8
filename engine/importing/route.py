"""Routes, from angle points in order or from a drawing's lines, to a standard layer."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, MultiLineString
from shapely.geometry.base import BaseGeometry

from ..geodesy.frames import lonlat_places, parts
from ..log import DEFAULT_LOG, InputError, Log
from ..messages import _, listing
from ..radio.columns import ROUTE_COLUMNS
from ..radio.voltage import dc_voltages_kv
from ..tables import cells, unread
from ..tables.strays import STATIONS_APART_M, warn_of_strays
from ..tables.table import Table
from . import layer
from .columns import ANGLE_POINT_COLUMNS
from .outputs import ROUTE

Feature = tuple["str | None", list[int], "BaseGeometry | None"]
"""A line's name, the positions of its rows in the table, and its shape."""


def import_route(frame: gpd.GeoDataFrame, default_name: str, log: Log = DEFAULT_LOG) -> gpd.GeoDataFrame:
    """One feature for each line. Where the rows of a line differ in a value, the highest counts.

    A line is broken at an angle point that has no position, never drawn past it. That point becomes a
    feature with no geometry, which the radio check reports as unchecked.
    """
    positions, _lines = lonlat_places(frame, ROUTE.title, log)
    drawn = [(at, lines) for at, shape in enumerate(frame.geometry) if (lines := parts(shape, "LineString"))]
    table = Table(frame, ROUTE_COLUMNS if drawn else ANGLE_POINT_COLUMNS, ROUTE.title, log)
    if drawn:
        names = table.text("name")
        lost = [at for at, shape in enumerate(frame.geometry) if shape is None or shape.is_empty]
        if lost:
            rows = listing(table.rows[at] for at in lost)
            log.warn(_("{table}: rows with no usable position: {rows}.", table=table.name, rows=rows))
        features: list[Feature] = [(names[at], [at], _joined(lines)) for at, lines in drawn]
        features += [(names[at], [at], None) for at in lost]
    else:
        warn_of_strays(table, positions, STATIONS_APART_M, log)
        features = _through_points(table, default_name, log)
    values = {
        "voltage_kv": np.array(dc_voltages_kv(table), dtype=float),
        **layer.numbers(table, [column.name for column in ROUTE_COLUMNS if column.unit in ("dB", "m")]),
    }
    table.warn_of_problems(log)
    groups = [rows for _name, rows, _shape in features]
    standard = {
        "name": [name for name, _rows, _shape in features],
        **{name: [_highest(table, name, column, rows) for rows in groups] for name, column in values.items()},
        "source_row": [table.rows[rows[0]] for rows in groups],
        unread.UNREAD: [
            unread.pack({name: text for at in rows for name, text in table.rejected.get(at, {}).items()})
            for rows in groups
        ],
    }
    shapes = gpd.GeoSeries([shape for _name, _rows, shape in features], crs=frame.crs)
    return layer.assemble(ROUTE, standard, _own_columns(table, groups, log), shapes)


def _highest(table: Table, name: str, column: np.ndarray, rows: list[int]) -> float:
    is_unknown = any(name in table.rejected.get(at, ()) for at in rows)
    return np.nan if is_unknown else np.fmax.reduce(column[rows])


def _joined(lines: Sequence[BaseGeometry]) -> BaseGeometry | None:
    return MultiLineString(list(lines)) if len(lines) > 1 else lines[0] if lines else None


def _through_points(table: Table, default_name: str, log: Log) -> list[Feature]:
    points = [shape.centroid.coords[0] if shape else None for shape in table.frame.geometry]
    order = table.numbers("order") if table.has("order") else _numbers_in(table.text("name"))
    table.problems.clear()
    table.rejected.clear()
    features: list[Feature] = []
    for name, rows in _rows_by_line(table, default_name).items():
        runs = [list(run) for is_placed, run in groupby((points[at] for at in rows), bool) if is_placed]
        sections = [[point for point, _repeats in groupby(run)] for run in runs]
        shape = _joined([LineString(section) for section in sections if len(section) > 1])
        unplaced = [at for at in rows if points[at] is None]
        features += [(name, rows, shape), *((name, [at], None) for at in unplaced if shape)]
        details = {"table": table.name, "line": name, "rows": listing(table.rows[at] for at in unplaced)}
        if shape is None:
            log.warn(_("{table}: {line} has fewer than two usable angle points in a row.", **details))
        elif unplaced:
            log.warn(_("{table}: {line} is broken at rows {rows}, which have no position.", **details))
        steps = np.diff(order[rows][np.isfinite(order[rows])])
        if (steps < 0).any() and (steps > 0).any():
            log.warn(
                _(
                    "{table}: {line} follows the order of the rows, which is not that of their numbers.",
                    **details,
                )
            )
    if not any(shape for _name, _rows, shape in features):
        raise InputError(
            _(
                "{table} gives no route: a line needs two or more angle points with the same line name.",
                table=table.name,
            )
        )
    return features


def _numbers_in(names: list[str | None]) -> np.ndarray:
    """The 12 of J12, if all points are named alike. Sorting a sheet by name puts J10 before J2."""
    matches = [re.fullmatch(r"(\D*)(\d{1,9})", name or "") for name in names]
    is_alike = len({match[1] for match in matches if match}) == 1
    return np.array([float(match[2]) if match and is_alike else np.nan for match in matches])


def _rows_by_line(table: Table, default_name: str) -> dict[str, list[int]]:
    """A blank line name continues the line above. `name` is the line's, if no value of it names one point."""
    names = table.text("line")
    if not table.has("line") and "folder" in table.frame:
        names = [cells.text(folder) or default_name for folder in table.frame["folder"]]
    elif not table.has("line"):
        given = table.text("name")
        counts = Counter(filter(None, given))
        if counts and (min(counts.values()) > 1 or (len(counts) == 1 and given[0])):
            names = given
    groups, current = defaultdict(list), default_name
    for position, name in enumerate(names):
        current = name or current
        groups[current].append(position)
    return groups


def _own_columns(table: Table, groups: list[list[int]], log: Log) -> dict[str, list[Any]]:
    """The user's columns that hold one value for each line."""
    kept, varying = {}, []
    for header, column in layer.own_columns(table, table.frame.attrs.get("position_headers", ())).items():
        values = [{cells.raw_text(column[at]) for at in rows} - {None} for rows in groups]
        if max(map(len, values)) > 1:
            varying.append(header)
        else:
            kept[header] = [next(iter(value), None) for value in values]
    if varying:
        log.info(
            _(
                "{table}: the columns {columns} vary along a line, and were left out. "
                "Import the table as towers to keep them.",
                table=table.name,
                columns=listing(varying),
            )
        )
    return kept

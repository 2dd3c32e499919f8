"""Routes, from angle points in order or from a drawing's lines, to a standard layer."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, permutations
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, MultiLineString
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import lonlat_places, parts
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing
from ...tables import cells
from ...tables.account import Effect
from ...tables.cells import unread
from ...tables.positions.strays import warn_of_strays
from ...tables.table import Table
from . import caveats, imported_layer
from .angle_points import Joining, follows, join
from .columns import ROUTE_COLUMNS, STATIONS_APART_M
from .import_columns import ANGLE_POINT_COLUMNS
from .imported_outputs import ROUTE
from .voltage import dc_voltages_kv

Feature = tuple["str | None", list[int], "BaseGeometry | None"]
"""A line's name, the positions of its rows in the table, and its shape."""


def import_route(
    frame: gpd.GeoDataFrame, default_name: str, log: Log = DEFAULT_LOG, longest_leg_m: float | None = None
) -> gpd.GeoDataFrame:
    """One feature for each line. Where the rows of a line differ in a value, the highest counts.

    A line is broken at an angle point that has no position, never drawn past it. That point becomes a
    feature with no geometry, which the radio check reports as unchecked. Nor is a leg drawn that is longer
    than `longest_leg_m`, or with none given, many times the usual length.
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
        warn_of_strays(table, positions, STATIONS_APART_M)
        features = _through_points(table, positions, default_name, longest_leg_m, log)
    values = {
        "voltage_kv": np.array(dc_voltages_kv(table), dtype=float),
        **imported_layer.numbers(
            table, [column.name for column in ROUTE_COLUMNS if column.unit in ("dB", "m")]
        ),
    }
    table.warn_of_problems(log)
    groups = [rows for _name, rows, _shape in features]
    standard = {
        "name": [name for name, _rows, _shape in features],
        **{name: [_highest(table, name, column, rows) for rows in groups] for name, column in values.items()},
        "source_row": [table.row_numbers[rows[0]] for rows in groups],
        unread.UNREAD: [
            unread.pack({name: text for at in rows for name, text in table.rejected.get(at, {}).items()})
            for rows in groups
        ],
        caveats.CAVEATS: caveats.column(table.account, [[table.rows[at] for at in rows] for rows in groups]),
    }
    shapes = gpd.GeoSeries([shape for _name, _rows, shape in features], crs=frame.crs)
    return imported_layer.assemble(ROUTE, standard, _own_columns(table, groups, log), shapes)


def _highest(table: Table, name: str, column: np.ndarray, rows: list[int]) -> float:
    is_unknown = any(name in table.rejected.get(at, ()) for at in rows)
    return np.nan if is_unknown else np.fmax.reduce(column[rows])


def _joined(lines: Sequence[BaseGeometry]) -> BaseGeometry | None:
    return MultiLineString(list(lines)) if len(lines) > 1 else lines[0] if lines else None


def _through_points(
    table: Table, positions: np.ndarray, default_name: str, longest_leg_m: float | None, log: Log
) -> list[Feature]:
    points = [shape.centroid.coords[0] if shape else None for shape in table.frame.geometry]
    names, serials = table.text("name"), table.numbers("order")
    table.problems.clear()
    table.rejected.clear()
    features: list[Feature] = []
    lines = _rows_by_line(table, default_name)
    _link_sections(lines, table)
    for line, rows in lines.items():
        joining = join(positions[rows], [names[at] for at in rows], serials[rows], longest_leg_m)
        sections = [
            [point for point, _same in groupby(points[rows[i]] for i in piece)] for piece in joining.pieces
        ]
        shape = _joined([LineString(section) for section in sections if len(section) > 1])
        unplaced = [at for at in rows if points[at] is None]
        features += [(line, rows, shape), *((line, [at], None) for at in unplaced if shape)]
        details = {"table": table.name, "line": line, "rows": listing(table.rows[at] for at in unplaced)}
        if shape is None:
            log.warn(_("{table}: {line} has fewer than two usable angle points in a row.", **details))
        elif unplaced:
            broken = _("{table}: {line} is broken at rows {rows}, which have no position.", **details)
            table.enter(Effect.DOUBT, broken, rows)
        labels = [names[at] or f"#{table.rows[at]}" for at in rows]
        for effect, message in _remarks(joining, labels, table=table.name, line=line):
            table.enter(effect, message, rows)
    if not any(shape for _name, _rows, shape in features):
        raise InputError(
            _(
                "{table} gives no route: a line needs two or more angle points with the same line name.",
                table=table.name,
            )
        )
    return features


def _remarks(joining: Joining, labels: list[str], **where: Any) -> Iterator[tuple[Effect, Message]]:
    def named(points: list[int]) -> str:
        return listing((labels[at] for at in points), 5)

    if joining.is_renumbered:
        message = _(
            "{table}: the rows of {line} are not in the order of their numbers. It was drawn by the numbers. "
            "Sort the rows, and import them again.",
            **where,
        )
        yield Effect.DOUBT, message
    elif joining.out_of_order:
        message = _(
            "{table}: {line} follows its rows, whose numbers are out of order at {points}. "
            "Sort the rows or, if they are right, add a column of serial numbers.",
            points=named(joining.out_of_order),
            **where,
        )
        yield Effect.DOUBT, message
    if joining.hairpins:
        message = _(
            "{table}: {line} turns back on itself at {points}. Check the order and the coordinates there.",
            points=named(joining.hairpins),
            **where,
        )
        yield Effect.DOUBT, message
    for start, end, length_m in joining.long_legs:
        message = _(
            "{table}: {line} is broken between {start} and {end}, which are {km:.1f} km apart. If that is "
            "one leg, import it again with a greater longest leg.",
            start=labels[start],
            end=labels[end],
            km=length_m / 1000,
            **where,
        )
        yield Effect.DOUBT, message
    if joining.new_lines:
        message = _(
            "{table}: {line} is broken before {points}, where the list jumps back and the numbering starts "
            "afresh, as for another circuit.",
            points=named(joining.new_lines),
            **where,
        )
        yield Effect.ASSUMED, message


def _rows_by_line(table: Table, default_name: str) -> dict[str, list[int]]:
    """A blank line name continues the line above. `name` is the line's, if no value of it names one point."""
    names = table.text("line")
    if not table.has("line") and "folder" in table.frame:
        names = [cells.text(folder) or default_name for folder in table.frame["folder"]]
    elif not table.has("line"):
        given = table.text("name")
        counts = Counter(filter(None, given))
        # Two circuits repeat their points' numbers too, but only after many others.
        is_grouped = len(list(groupby(filter(None, given)))) == len(counts)
        fewest = 2 if is_grouped else len(counts)
        if counts and (min(counts.values()) >= fewest or (len(counts) == 1 and given[0])):
            names = given
    groups, current = defaultdict(list), default_name
    for position, name in enumerate(names):
        current = name or current
        groups[current].append(position)
    return groups


def _link_sections(lines: dict[str, list[int]], table: Table) -> None:
    """A list may run on over sheets or folders. The leg between two of them goes to the first."""
    names = table.text("name")
    parts_of = (
        table.frame["folder"].tolist() if "folder" in table.frame else [page.name for page in table.pages]
    )
    for (line, rows), (other, onward) in permutations(list(lines.items()), 2):
        last, first = rows[-1], onward[0]
        if parts_of[last] != parts_of[first] and last not in onward and follows(names[last], names[first]):
            message = _(
                "{table}: {line} was joined to {other}, whose numbers run on from its own.",
                table=table.name,
                line=line,
                other=other,
            )
            table.enter(Effect.ASSUMED, message, rows)
            lines[line] = [*rows, first]


def _own_columns(table: Table, groups: list[list[int]], log: Log) -> dict[str, list[Any]]:
    """The user's columns that hold one value for each line."""
    kept, varying = {}, []
    for header, column in imported_layer.own_columns(
        table, table.frame.attrs.get("position_headers", ())
    ).items():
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

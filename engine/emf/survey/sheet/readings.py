"""From a crew's sheet to a `Reading` for each row, and for each floor, height or component in it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ....geodesy.frames import lonlat_shapes
from ....log import InputError, Log
from ....messages import Message, _
from ....origin import origin_of
from ....tables import cells, figures
from ....tables.cells import headers
from ....tables.figures import Figure
from ....tables.layout.blocks import stacked
from ....tables.positions.locating import POSITION_COLUMNS, has_positions, locate
from ....tables.table import Table
from ...land_uses import land_use_of
from ...outputs import RECORD
from ...standard.limits import FARMLAND, PUBLIC, QUANTITIES, Limits
from . import stated_limits
from .columns import READING_COLUMNS
from .conditions import Conditions, read_conditions
from .strays import Strays, doubt_objections
from .texts import WORDED, texts_of
from .values import Cases, Fields, numbers_of, read_cases
from .whereabouts import Whereabouts, read_heights_m, read_names, read_whereabouts

_MAY_BE_SEVERAL = {"description", "position", "remarks", "humidity_pct", *(item.name for item in RECORD)}
_HEIGHT = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?)\s*(?:m(?![a-z])|米)", re.IGNORECASE)
_BEYOND_ANY_READING = 10
"""Times the limit. On a cover, such a figure is the end of a meter's range."""


@dataclass
class Reading:
    """One row, or one `case` of it: a sub-column. `at` is its position in the table.

    What it does not say is None or NaN. `problems` and `doubts` keep it from passing.
    `limits` are the sheet's own, and `asides` are its cells under headers that were not understood.
    """

    at: int
    row: Any
    point: str | None
    case: str
    values: Fields
    fields_of_row: set[str]
    where: Whereabouts
    probe_height_m: float
    land_use: str | None
    conditions: Conditions
    limits: dict[str, float]
    remarks: str | None
    asides: dict[str, str]
    titles: list[str]
    problems: list[Message]
    doubts: list[Message]
    notes: list[Message]


def read_readings(frame: pd.DataFrame, crs: Any, limits: Limits, log: Log) -> tuple[list[Reading], Table]:
    origin = origin_of(frame, _("Readings"))
    if frame.empty:
        raise InputError(_("{table} has no readings under its header.", table=origin.name))
    frame = stacked(frame)
    positions: list[Any] = [None] * len(frame)
    if has_positions(frame):
        frame = locate(frame, crs, log)
        positions = [shape and shape.coords[0] for shape in lonlat_shapes(frame, _("Readings"), log)]
    table = Table(_with_choices(frame), READING_COLUMNS, _("Readings"), log)
    readings = list(_readings(table, positions, limits))
    if not readings:
        raise InputError(_("{table} has no readings under its header.", table=origin.name))
    return readings, table


def _with_choices(frame: pd.DataFrame) -> pd.DataFrame:
    """Of two columns of remarks or the like, the first is taken. The other is searched as unread."""
    origin, view = origin_of(frame, _("Readings")), pd.DataFrame(frame, copy=False)
    elsewhere = {column.name for column in POSITION_COLUMNS}
    chosen = {name: header for name, header in origin.overrides.items() if name not in elsewhere}
    for column in (
        each for each in READING_COLUMNS if each.name in _MAY_BE_SEVERAL and each.name not in chosen
    ):
        free = [header for header in frame if isinstance(header, str) and header not in chosen.values()]
        if len(found := headers.candidates(free, column, READING_COLUMNS)) > 1:
            chosen[column.name] = found[0]
    view.attrs = {**frame.attrs, "origin": replace(origin, overrides=chosen)}
    return view


def _readings(table: Table, positions: list[Any], limits: Limits) -> Iterator[Reading]:
    cases, texts, names = read_cases(table), texts_of(table), read_names(table)
    conditions, places = read_conditions(table, texts), read_whereabouts(table, names, positions)
    heights_m, of_cases_m = read_heights_m(table, names, places), _heights_of_cases_m(cases)
    land_uses, remarks = table.text("land_use"), table.text("remarks")
    not_readings = stated_limits.limit_rows(table, cases, [place.is_stated for place in places], limits)
    own_limits = _account_for_figures(table, texts, cases, not_readings, limits)
    doubt_objections(table, texts, [each.perturbed for each in conditions])
    asides = {header: table.texts_under(header) for header in table.unread_headers}
    for at in (at for at in range(len(table)) if at not in not_readings):
        hidden = [_("Row {row} is hidden in the sheet.", row=table.rows[at])] if table.is_hidden(at) else []
        for case, values in cases[at].items():
            yield Reading(
                at=at,
                row=table.rows[at],
                point=names[at],
                case=case,
                values=values,
                fields_of_row={name for name in QUANTITIES if numbers_of(cases[at], name)},
                where=places[at],
                probe_height_m=of_cases_m.get(case, heights_m[at]),
                land_use=land_uses[at],
                conditions=conditions[at],
                limits={name: own[at] for name, own in own_limits.items() if at in own},
                remarks=remarks[at],
                asides={header: column[at] for header, column in asides.items() if column[at]},
                titles=[" ".join(line) for line in table.pages[at].heading],
                problems=table.problems.get(at, []),
                doubts=table.doubts(at),
                notes=table.notes(at) + hidden,
            )


def _heights_of_cases_m(cases: list[Cases]) -> dict[str, float]:
    """Sub-columns named in metres are heights of the probe, unless they start from zero, as offsets do."""
    labels = {label for row in cases for label in row}
    heights_m = {label: float(match[1]) for label in labels if (match := _HEIGHT.search(cells.plain(label)))}
    return heights_m if all(heights_m.values()) else {}


def _account_for_figures(
    table: Table, texts: list[Figure], cases: list[Cases], limit_rows: dict[int, str], limits: Limits
) -> dict[str, dict[int, float]]:
    """Each field's stricter limits, by position. Its other figures may leave rows in doubt."""
    land_uses = [land_use_of(text or "") or PUBLIC for text in table.text("land_use")]
    readings = [{} if at in limit_rows else row for at, row in enumerate(cases)]
    stricter = {}
    for name, quantity in QUANTITIES.items():
        public, in_force = limits.of(name), [limits.of(name, land_use) for land_use in land_uses]
        found = stated_limits.figures_of_rows(table, cases, limit_rows, name)
        found += figures.in_unit(table, quantity.unit, also_in=WORDED)
        stated = [figure for figure in found if stated_limits.is_a_limit(figure, public)]
        stricter[name] = stated_limits.stricter_limits(table, stated, public, in_force)
        quoted = {public, limits.of(name, FARMLAND)}
        elsewhere = figures.on_other_sheets(table, quantity.unit)
        found += [each for each in elsewhere if public < each.value < _BEYOND_ANY_READING * public]
        others = [figure for figure in found if not stated_limits.is_a_limit(figure, public)]
        others = [figure for figure in others if figure.header or round(figure.value, 9) not in quoted]
        Strays(table, texts, readings, name, np.array(in_force)).doubt(others)
    return stricter

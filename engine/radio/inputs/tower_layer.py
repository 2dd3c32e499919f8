"""The tower layer, read once, and then given to the lines of a route as often as that changes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import geopandas as gpd
import numpy as np
from shapely.geometry.base import BaseGeometry

from ...geodesy.datums import loose_datum
from ...geodesy.ellipsoid import GROUND_RANGE_M, distance, earth_centred
from ...geodesy.frames import lonlat_places
from ...geodesy.neighbours import close_pairs
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...tables import figures
from ...tables.account import Effect, Entry, account_of
from ...tables.positions.strays import warn_of_strays
from ...tables.table import Table
from ..settings import TOWER_RANGE_M, RadioSettings
from ..standard.reradiation import STEP_HEIGHT_M
from .columns import TOWER_COLUMNS, TOWERS_APART_M
from .lines import Line
from .respotting import respotted
from .tower_owners import owners
from .towers import (
    ASSUMED,
    HEIGHT_ASSUMED,
    LISTED,
    NO_HEIGHT,
    NO_LINE,
    TowerList,
    Towers,
    complete,
)
from .wrong_layers import refuse_results

_DUPLICATE_M = 1.0
_WIDEST_BASE_M = 100.0
_USUAL_HEIGHTS_M = (15.0, 150.0)
_NAME = _("Towers")


def read_towers(
    frame: gpd.GeoDataFrame | None, lines: Sequence[Line], settings: RadioSettings, log: Log
) -> TowerList:
    return TowerLayer(frame, settings, log).on(lines, log)


class TowerLayer:
    """The listed towers, before any belongs to a line."""

    def __init__(self, frame: gpd.GeoDataFrame | None, settings: RadioSettings, log: Log) -> None:
        self._settings, self._notes = settings, list[Message]()
        self._account = () if frame is None else account_of(frame)
        self._datums: set[str | None] = set()
        towers = Towers.none()
        if frame is not None and len(frame):
            towers = self._read(frame, log)
            self._datums = {loose_datum(frame.crs)}
        placed = np.isfinite(towers.position).all(axis=1)
        self._placed, self._unplaced = towers.only(placed), towers.only(~placed)
        numbers = {name: number for number, name in enumerate(dict.fromkeys(self._placed.line_name))}
        self._names = list(numbers)
        self._series = np.array([numbers[name] for name in self._placed.line_name], int)
        if not placed.all():
            log.warn(_("These towers have no position: {names}.", names=listing(self._unplaced.name)))
        warn_of_duplicates(self._placed.name, self._placed.position, log)

    def on(self, lines: Sequence[Line], log: Log) -> TowerList:
        """Each given to its line, and completed by `complete`."""
        line, chainage_m, aside_m = owners(self._placed.places, self._series, self._names, lines)
        line_names = np.array([*(each.name for each in lines), None], object)[line]
        listed = replace(
            self._placed,
            line=line,
            line_name=np.where(line == NO_LINE, self._placed.line_name, line_names),
            chainage_m=chainage_m,
        )
        account = self._account
        if self._settings.respot:
            is_left, new = respotted(listed, aside_m, self._series, lines, self._settings)
            if new:
                account += (_left_behind(listed.name[is_left]),)
                log.account(account[-1])
                listed = Towers.joined([listed.only(~is_left), *new])
        if (astray := (listed.line != NO_LINE) & np.isnan(listed.chainage_m)).any():
            log.warn(
                _(
                    "These towers are over 200 m from the line that they name, and were counted where they "
                    "stand: {names}.",
                    names=listing(listed.name[astray]),
                )
            )
        towers = complete(listed, lines, self._settings)
        datums = frozenset(self._datums | {each.datum for each in lines})
        return TowerList(towers, listed, self._unplaced, tuple(self._notes), account, datums)

    def _read(self, frame: gpd.GeoDataFrame, log: Log) -> Towers:
        refuse_results(frame, _NAME)
        rows, positions = _one_to_a_tower(*lonlat_places(frame, _NAME, log))
        table = Table(frame if len(rows) == len(frame) else frame.iloc[rows], TOWER_COLUMNS, _NAME, log)
        names = np.array([name or f"#{row}" for name, row in zip(table.text("name"), table.rows)], object)
        heights_m, self._notes = full_heights_m(table, self._settings)
        source = np.full(len(names), LISTED, object)
        if (height_m := self._settings.tower_height_m) and (
            is_blank := _may_be_assumed(table, heights_m)
        ).any():
            _doubt_unread_heights(table)
            heights_m[is_blank], source[is_blank] = height_m, HEIGHT_ASSUMED
            self._notes.append(_("Towers with no height were taken to be {m:g} m high.", m=height_m))
        if table.has("source"):
            source[[written in (ASSUMED, "假定") for written in table.text("source")]] = ASSUMED
        source[np.isnan(heights_m)] = NO_HEIGHT
        towers = Towers(
            name=names,
            line_name=np.array(table.text("line"), object),
            line=np.full(len(names), NO_LINE),
            source=source,
            position=positions,
            chainage_m=np.full(len(names), np.nan),
            height_m=np.nan_to_num(heights_m, nan=STEP_HEIGHT_M),
            ground_m=table.within("ground_m", *GROUND_RANGE_M),
        )
        table.warn_of_problems(log)
        warn_of_strays(table, positions, TOWERS_APART_M)
        if not towers.is_known.all():
            log.warn(
                _("These towers have no usable height: {names}.", names=listing(names[~towers.is_known]))
            )
        self._notes += [entry.message for entry in table.account if entry.effect is Effect.ASSUMED]
        self._account = tuple(table.account)
        return towers


def _left_behind(names: np.ndarray) -> Entry:
    message = _(
        "The route no longer runs through {count} listed towers, which gave way to assumed ones: {names}.",
        count=len(names),
        names=listing(names),
    )
    return Entry(Effect.LEFT_OUT, message, count=len(names))


def _may_be_assumed(table: Table, heights_m: np.ndarray) -> np.ndarray:
    """Only where nothing is written of the height, not even the cross-arm's."""
    is_blank = np.isnan(heights_m) & ~np.array(table.text("crossarm_height_m"), object).astype(bool)
    is_blank[list(table.problems)] = False
    return is_blank


def _doubt_unread_heights(table: Table) -> None:
    """An assumed height must not stand in for real ones under a header that was not recognised."""
    if table.has("height_m"):
        return
    by_header = defaultdict(list)
    for figure in figures.in_unit(table, "m"):
        by_header[figure.header].append(figure)
    for column in by_header.values():
        if _USUAL_HEIGHTS_M[0] <= np.median([figure.value for figure in column]) <= _USUAL_HEIGHTS_M[1]:
            figures.doubt(table, column)


def warn_of_duplicates(names: np.ndarray, positions: np.ndarray, log: Log) -> None:
    if pairs := close_pairs(earth_centred(positions), _DUPLICATE_M):
        log.warn(
            _(
                "Some towers are listed twice, which inflates the direction-finding error: {pairs}.",
                pairs=listing(f"{names[first]} = {names[second]}" for first, second in pairs),
            )
        )


def full_heights_m(table: Table, settings: RadioSettings) -> tuple[np.ndarray, list[Message]]:
    """Full heights above ground; NaN where there is none."""
    heights_m, notes = table.within("height_m", *TOWER_RANGE_M), []
    crossarms_m = table.within("crossarm_height_m", *TOWER_RANGE_M)
    too_low = np.flatnonzero(heights_m < crossarms_m)
    if table.has("crossarm_height_m") and np.isnan(heights_m).any():
        if settings.head_height_m is not None:
            heights_m = np.where(np.isnan(heights_m), crossarms_m + settings.head_height_m, heights_m)
            notes.append(_("Tower heights are cross-arm heights plus {m:g} m.", m=settings.head_height_m))
        elif np.isnan(heights_m).all() and any(table.text("crossarm_height_m")):
            raise InputError(
                _(
                    "{table} gives only the cross-arm height (呼高), and the standard needs the full "
                    "height (全高). Add that column, or set HEAD_HEIGHT to the height of the tower "
                    "head.",
                    table=table.name,
                )
            )
    for position in too_low.tolist():
        table.reject(position, "height_m", _("is less than the cross-arm height"))
    heights_m[too_low] = np.nan
    return heights_m, notes


def _one_to_a_tower(positions: np.ndarray, shapes: dict[int, BaseGeometry]) -> tuple[np.ndarray, np.ndarray]:
    """Each tower's row and position. A shape is one tower, unless its parts lie far apart."""
    if not shapes:
        return np.arange(len(positions)), positions
    towers = list(positions[:, None])
    for row, shape in shapes.items():
        centres = np.array([part.centroid.coords[0] for part in getattr(shape, "geoms", [shape]) if part])
        is_one = distance(centres[0], centres).max() <= _WIDEST_BASE_M
        towers[row] = np.array(shape.centroid.coords) if is_one else centres
    return np.repeat(np.arange(len(towers)), list(map(len, towers))), np.vstack(towers)

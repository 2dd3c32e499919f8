"""The tower layer, read: heights, and the line that each tower belongs to."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

import geopandas as gpd
import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry.base import BaseGeometry

from ...geodesy.datums import loose_datum
from ...geodesy.ellipsoid import GROUND_RANGE_M, distance, earth_centred
from ...geodesy.frames import lonlat_places
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...tables import figures
from ...tables.account import Effect, account_of
from ...tables.cells import fold
from ...tables.positions.strays import warn_of_strays
from ...tables.table import Table
from ..settings import TOWER_RANGE_M, RadioSettings
from ..standard.reradiation import STEP_HEIGHT_M
from .columns import TOWER_COLUMNS, TOWERS_APART_M
from .lines import Line
from .towers import (
    ASSUMED,
    HEIGHT_ASSUMED,
    LISTED,
    NO_HEIGHT,
    NO_LINE,
    ON_LINE_M,
    TowerList,
    Towers,
    complete,
)
from .wrong_layers import refuse_results

NAMED_ON_LINE_M = 200.0  # A tower that names the line stands on it up to here.
_DUPLICATE_M = 1.0
_WIDEST_BASE_M = 100.0
_ROW_TOWERS = 3
_USUAL_HEIGHTS_M = (15.0, 150.0)
_NAME = _("Towers")


def read_towers(
    frame: gpd.GeoDataFrame | None, lines: Sequence[Line], settings: RadioSettings, log: Log
) -> TowerList:
    """The listed towers, each given to its line, completed by `complete`."""
    datums = frozenset(line.datum for line in lines)
    if frame is None or not len(frame):
        none = Towers.along(lines, 0, np.array([]), 0, LISTED)
        account = () if frame is None else account_of(frame)
        return TowerList(complete(none, lines, settings), none, none, (), account, datums)
    refuse_results(frame, _NAME)
    rows, positions = _one_to_a_tower(*lonlat_places(frame, _NAME, log))
    table = Table(frame if len(rows) == len(frame) else frame.iloc[rows], TOWER_COLUMNS, _NAME, log)
    names = np.array([name or f"#{row}" for name, row in zip(table.text("name"), table.rows)], object)
    heights_m, notes = full_heights_m(table, settings)
    is_filled = _may_be_assumed(table, heights_m) & (settings.tower_height_m is not None)
    if is_filled.any():
        _doubt_unread_heights(table)
        heights_m[is_filled] = settings.tower_height_m
        notes.append(_("Towers with no height were taken to be {m:g} m high.", m=settings.tower_height_m))
    written_lines = np.array(table.text("line"), object)
    line, chainage_m = _owners(positions, written_lines, lines)
    is_assumed = np.array([source in (ASSUMED, "假定") for source in table.text("source")])
    towers = Towers(
        name=names,
        line_name=np.array(
            [w if i == NO_LINE else lines[i].name for w, i in zip(written_lines, line)], object
        ),
        line=line,
        source=np.select(
            [np.isnan(heights_m), is_assumed, is_filled], [NO_HEIGHT, ASSUMED, HEIGHT_ASSUMED], LISTED
        ).astype(object),
        position=positions,
        chainage_m=chainage_m,
        height_m=np.nan_to_num(heights_m, nan=STEP_HEIGHT_M),
        ground_m=table.within("ground_m", *GROUND_RANGE_M),
    )
    table.warn_of_problems(log)
    warn_of_strays(table, positions, TOWERS_APART_M)
    if not towers.is_known.all():
        log.warn(_("These towers have no usable height: {names}.", names=listing(names[~towers.is_known])))
    placed = np.isfinite(positions).all(axis=1)
    listed = towers.only(placed)
    notes += [entry.message for entry in table.account if entry.effect is Effect.ASSUMED]
    tower_list = TowerList(
        complete(listed, lines, settings),
        listed,
        towers.only(~placed),
        tuple(notes),
        tuple(table.account),
        datums | {loose_datum(frame.crs)},
    )
    if not placed.all():
        log.warn(tower_list.doubts[0])
    if (astray := (listed.line != NO_LINE) & np.isnan(listed.chainage_m)).any():
        log.warn(
            _(
                "These towers are over 200 m from the line that they name, and were counted where they "
                "stand: {names}.",
                names=listing(listed.name[astray]),
            )
        )
    warn_of_duplicates(listed.name, listed.position, log)
    return tower_list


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
    pairs = cKDTree(earth_centred(positions)).query_pairs(_DUPLICATE_M)
    if pairs:
        log.warn(
            _(
                "Some towers are listed twice, which inflates the direction-finding error: {pairs}.",
                pairs=listing(f"{names[first]} = {names[second]}" for first, second in sorted(pairs)),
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


def _owners(
    positions: np.ndarray, written_lines: np.ndarray, lines: Sequence[Line]
) -> tuple[np.ndarray, np.ndarray]:
    """Each tower's line, by the name that it gives or else by where it stands, and its chainage there."""
    by_name = {fold(line.name): index for index, line in enumerate(lines)}
    by_name.update({line.name: index for index, line in enumerate(lines)})
    found = {name: by_name.get(name, by_name.get(fold(name), NO_LINE)) for name in set(written_lines) if name}
    owner = np.array([found[name] if name else NO_LINE for name in written_lines])
    chainage_m, aside_m = np.full(len(owner), np.nan), np.full(len(owner), np.inf)
    for index, line in enumerate(lines):
        own = owner == index
        aside_m[own], chainage_m[own], _feet = line.path.nearest(positions[own], NAMED_ON_LINE_M)

    loose = np.flatnonzero(aside_m > ON_LINE_M)
    # With no name, or that of a line which is somewhere else, only the place can tell.
    by_place = ~written_lines.astype(bool) | ((owner != NO_LINE) & np.isinf(aside_m))
    for index, line in enumerate(lines):
        nearest = line.path.nearest(positions[loose], ON_LINE_M)
        on = nearest.distance_m < aside_m[loose]
        on[on] = by_place[loose[on]] | _run_along(written_lines[loose[on]], written_lines)
        taken = loose[on]
        owner[taken], chainage_m[taken], aside_m[taken] = (
            index,
            nearest.chainage_m[on],
            nearest.distance_m[on],
        )
    return owner, chainage_m


def _run_along(on_line: np.ndarray, written_lines: np.ndarray) -> np.ndarray:
    """Whether each of these line names is another name for the line, and not that of one that crosses it."""
    here, in_all = Counter(on_line), Counter(written_lines if len(on_line) else ())
    return np.array([here[name] >= _ROW_TOWERS or 2 * here[name] > in_all[name] for name in on_line], bool)

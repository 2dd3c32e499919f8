"""All the towers of a check: those listed, those assumed, and stand-ins for those that are missing.

Stand-ins never enter a reported figure. They answer one question: could the towers that are not known
turn a pass into a failure?
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property

import geopandas as gpd
import numpy as np
from scipy.spatial import cKDTree

from ..geodesy.ellipsoid import GROUND_RANGE_M, earth_centred
from ..geodesy.frames import lonlat_places
from ..geodesy.path import Path
from ..log import InputError, Log
from ..messages import Message, _, listing
from ..tables.cells import fold
from ..tables.strays import TOWERS_APART_M, warn_of_strays
from ..tables.table import Table
from .columns import TOWER_COLUMNS
from .lines import Line
from .reradiation import STEP_BAND_M, STEP_HEIGHT_M, TowerField
from .settings import TOWER_RANGE_M, RadioSettings

LISTED, ASSUMED, STAND_IN = "listed", "assumed", "stand_in"
NO_LINE = -1

ON_LINE_M = 30.0  # A tower this near a line is its own, whatever it is called.
NAMED_ON_LINE_M = 200.0  # A tower that names the line stands on it up to here.
LONGEST_SPAN_M = 2000.0  # A longer stretch without a tower is a gap in the list.
STAND_IN_SPAN_M = 400.0
LEAST_ANGLE_DEG = 0.5  # A vertex that turns less is not an angle point.
_DUPLICATE_M = 1.0
_NAME = _("Towers")


@dataclass(frozen=True)
class Towers:
    """Arrays of equal length. `line` indexes the route's lines; `chainage_m` is NaN off the line."""

    name: np.ndarray
    line_name: np.ndarray
    line: np.ndarray
    source: np.ndarray
    position: np.ndarray
    chainage_m: np.ndarray
    height_m: np.ndarray
    ground_m: np.ndarray

    @classmethod
    def along(
        cls, lines: Sequence[Line], index: int, chainages_m: np.ndarray, height_m: float, source: str
    ) -> Towers:
        """Towers of one height on a line, named by their chainage: K12+345."""
        line, count = lines[index], len(chainages_m)
        return cls(
            name=np.array(
                [f"K{m // 1000}+{m % 1000:03d}" for m in np.round(chainages_m).astype(int)], object
            ),
            line_name=np.full(count, line.name, object),
            line=np.full(count, index),
            source=np.full(count, source, object),
            position=line.path.at(chainages_m)[0],
            chainage_m=chainages_m,
            height_m=np.full(count, height_m, float),
            ground_m=np.full(count, np.nan),
        )

    @classmethod
    def joined(cls, groups: Sequence[Towers]) -> Towers:
        return cls(*(np.concatenate([getattr(group, f.name) for group in groups]) for f in fields(cls)))

    def only(self, which: np.ndarray) -> Towers:
        return Towers(*(getattr(self, field.name)[which] for field in fields(self)))

    @cached_property
    def is_known(self) -> np.ndarray:
        return self.source != STAND_IN

    @cached_property
    def is_on_step(self) -> np.ndarray:
        """Just above 50 m, where eq. B.0.3 gives a quarter of what B.0.2 gives just below."""
        return (self.height_m > STEP_HEIGHT_M) & (self.height_m <= STEP_HEIGHT_M + STEP_BAND_M)

    @cached_property
    def known_field(self) -> TowerField:
        return TowerField(self.position, self.height_m, self.is_known)

    @cached_property
    def field_with_stand_ins(self) -> TowerField:
        return TowerField(self.position, self.height_m)

    @cached_property
    def field_below_step(self) -> TowerField:
        return TowerField(
            self.position, np.where(self.is_on_step, STEP_HEIGHT_M, self.height_m), self.is_known
        )

    @cached_property
    def tree(self) -> cKDTree:
        return cKDTree(earth_centred(self.position))


@dataclass(frozen=True)
class TowerList:
    """`notes` go with every result that uses towers. With any `doubts`, such a result cannot pass."""

    towers: Towers
    notes: tuple[Message, ...] = ()
    doubts: tuple[Message, ...] = ()


def read_towers(
    frame: gpd.GeoDataFrame | None, lines: Sequence[Line], settings: RadioSettings, log: Log
) -> TowerList:
    """The listed towers, each given to its line, completed by `complete`."""
    if frame is None or not len(frame):
        return TowerList(complete(Towers.along(lines, 0, np.array([]), 0, LISTED), lines, settings))
    positions, shapes = lonlat_places(frame, _NAME, log)
    for position, shape in shapes.items():
        positions[position] = shape.centroid.coords[0]
    table = Table(frame, TOWER_COLUMNS, _NAME, log)
    names = np.array([name or f"#{row}" for name, row in zip(table.text("name"), table.rows)], object)
    heights_m, notes = full_heights_m(table, settings)
    written_lines = table.text("line")
    line, chainage_m = _owners(positions, written_lines, lines)
    towers = Towers(
        name=names,
        line_name=np.array(
            [w if i == NO_LINE else lines[i].name for w, i in zip(written_lines, line)], object
        ),
        line=line,
        source=np.where(np.isnan(heights_m), STAND_IN, LISTED).astype(object),
        position=positions,
        chainage_m=chainage_m,
        height_m=np.nan_to_num(heights_m, nan=STEP_HEIGHT_M),
        ground_m=table.within("ground_m", *GROUND_RANGE_M),
    )
    for problems in list(table.problems.values())[:20]:
        log.warn(problems[0])
    if not towers.is_known.all():
        log.warn(_("These towers have no usable height: {names}.", names=listing(names[~towers.is_known])))
    placed = np.isfinite(positions).all(axis=1)
    doubts = (
        () if placed.all() else (_("These towers have no position: {names}.", names=listing(names[~placed])),)
    )
    for doubt in doubts:
        log.warn(doubt)
    warn_of_strays(table, positions, TOWERS_APART_M, log)
    towers = towers.only(placed)
    warn_of_duplicates(towers.name, towers.position, log)
    return TowerList(complete(towers, lines, settings), tuple(notes), doubts)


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
    if table.has("crossarm_height_m") and np.isnan(heights_m).any():
        if settings.head_height_m is not None:
            from_crossarm_m = table.within("crossarm_height_m", *TOWER_RANGE_M) + settings.head_height_m
            heights_m = np.where(np.isnan(heights_m), from_crossarm_m, heights_m)
            notes.append(_("Tower heights are cross-arm heights plus {m:g} m.", m=settings.head_height_m))
        elif np.isnan(heights_m).all() and any(table.text("crossarm_height_m")):
            raise InputError(
                _(
                    "{table} gives only the cross-arm height (呼高), and the standard needs the full height (全高). "
                    "Add that column, or set HEAD_HEIGHT to the height of the tower head.",
                    table=table.name,
                )
            )
    blank = np.isnan(heights_m)
    blank[list(table.problems)] = False
    if settings.tower_height_m is not None and blank.any():
        heights_m[blank] = settings.tower_height_m
        notes.append(_("Towers with no height were taken to be {m:g} m high.", m=settings.tower_height_m))
    return heights_m, notes


def _owners(
    positions: np.ndarray, written_lines: Sequence[str | None], lines: Sequence[Line]
) -> tuple[np.ndarray, np.ndarray]:
    """Each tower's line, by the name that it gives or else by where it stands, and its chainage there."""
    by_name = {fold(line.name): index for index, line in enumerate(lines)}
    by_name.update({line.name: index for index, line in enumerate(lines)})
    found = {name: by_name.get(name, by_name.get(fold(name), NO_LINE)) for name in set(written_lines) if name}
    named = np.array([found[name] if name else NO_LINE for name in written_lines])
    owner, chainage_m, best_m = named.copy(), np.full(len(named), np.nan), np.full(len(named), ON_LINE_M)
    for index, line in enumerate(lines):
        candidates = np.flatnonzero((named == index) | (named == NO_LINE))
        nearest = line.path.nearest(positions[candidates], NAMED_ON_LINE_M)
        own = (named[candidates] == index) | (nearest.distance_m <= best_m[candidates])
        taken = candidates[own]
        owner[taken], chainage_m[taken], best_m[taken] = (
            index,
            nearest.chainage_m[own],
            nearest.distance_m[own],
        )
    return owner, chainage_m


def complete(listed: Towers, lines: Sequence[Line], settings: RadioSettings) -> Towers:
    """Add assumed towers to the lines that have none, and stand-ins wherever towers are still missing."""
    groups = [listed]
    for index, line in enumerate(lines):
        own = (listed.line == index) & np.isfinite(listed.chainage_m)
        if not own.any() and settings.tower_height_m and settings.span_m:
            chainages_m = spotted(line.path, settings.span_m)
            groups.append(Towers.along(lines, index, chainages_m, settings.tower_height_m, ASSUMED))
        else:
            chainages_m = _in_gaps(np.sort(listed.chainage_m[own]), line.path.length_m)
            groups.append(Towers.along(lines, index, chainages_m, STEP_HEIGHT_M, STAND_IN))
    return Towers.joined(groups)


def spotted(path: Path, span_m: float) -> np.ndarray:
    """Chainages of towers at the ends and angle points, and evenly between, at most a span apart."""
    angle_points = path.chainages[1:-1][np.abs(path.deflections_deg) >= LEAST_ANGLE_DEG]
    # Chainage skips a gap between sections, so the section before it ends a hair early.
    before_gaps = path.section_limits[1:-1] - 1e-4
    fixed = np.unique(np.concatenate([angle_points, path.section_limits, before_gaps]))
    return np.concatenate(
        [*(evenly(start, end, span_m)[:-1] for start, end in zip(fixed, fixed[1:])), fixed[-1:]]
    )


def evenly(start_m: float, end_m: float, span_m: float) -> np.ndarray:
    """Both ends, and as few points between as keep them a span apart, give or take a centimetre in all."""
    return np.linspace(start_m, end_m, max(int(np.ceil((end_m - start_m - 0.01) / span_m)), 1) + 1)


def _in_gaps(chainages_m: np.ndarray, length_m: float) -> np.ndarray:
    if not len(chainages_m):
        return evenly(0, length_m, STAND_IN_SPAN_M)
    limits = np.concatenate([[0], chainages_m, [length_m]])
    gaps = np.flatnonzero(np.diff(limits) > LONGEST_SPAN_M)
    return np.concatenate(
        [[], *(evenly(limits[gap], limits[gap + 1], STAND_IN_SPAN_M)[1:-1] for gap in gaps)]
    )

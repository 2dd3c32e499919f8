"""A check that follows edits. It has no rule of its own: it only picks the stations to be judged again."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
from shapely.geometry.base import BaseGeometry

from ...log import DEFAULT_LOG, Log
from ...messages import Message, pack_notes, render_notes
from ...outputs import NOTE, Output
from .. import outputs
from ..inputs.lines import Route, read_route
from ..inputs.stations import Stations
from ..inputs.tower_layer import TowerLayer
from ..inputs.towers import TowerList
from ..settings import DEFAULTS, RadioSettings
from . import rows
from .edits import Edit, are_comparable
from .findings import Finding
from .route_check import RadioCheck
from .rows import Row
from .scene import Judgement, Scene

Key = tuple[Hashable, ...]
"""The station's label in its frame and the line's name, either of which may be None, and a number."""

_TABLES = {
    outputs.FINDINGS: rows.finding_rows,
    outputs.CONNECTORS: rows.connector_rows,
    outputs.CONFLICTS: rows.conflict_rows,
    outputs.ZONES: rows.zone_rows,
}
_NO_SHIFT_M = 1e-6
_AS_IT_IS: Any = object()
_NOT_READ: Any = None


@dataclass
class TableChange:
    """A row that changed is both `removed` and `added`.

    Of those `shifted`, only chainages changed, or the name that an assumed tower takes from its chainage.
    A row has each declared column, and under "geometry" WKB in longitude and latitude, or None.
    """

    removed: set[Key] = field(default_factory=set)
    added: dict[Key, Row] = field(default_factory=dict)
    shifted: dict[Key, Row] = field(default_factory=dict)


Change = dict[str, TableChange]
"""By the key of each output."""


class _Inputs(NamedTuple):
    warnings: dict[str, list[Message]]
    route: Route = _NOT_READ
    crs: Any = None
    stations: Stations = _NOT_READ
    towers: TowerLayer = _NOT_READ
    tower_list: TowerList = _NOT_READ


class LiveCheck:
    """Takes what `check_routes` takes, and gives what that would. `rows` has the tables as they stand."""

    def __init__(
        self,
        route: gpd.GeoDataFrame,
        stations: gpd.GeoDataFrame,
        towers: gpd.GeoDataFrame | None = None,
        settings: RadioSettings = DEFAULTS,
        log: Log = DEFAULT_LOG,
    ) -> None:
        self.settings = settings
        self.rows: dict[str, dict[Key, Row]] = {output.key: {} for output in _TABLES}
        self._pairs: dict[int, list[Finding]] = {}
        self._reaches_m: np.ndarray
        self._names_towers: np.ndarray
        self._judge_all(*self._read(_Inputs({}), log, route, stations, towers), log)

    @property
    def check(self) -> RadioCheck:
        """The same as frames. It holds until the next update."""
        return RadioCheck(
            self._scene, self._scene.ranked(self._findings()), self._inputs.route, self._inputs.crs
        )

    @property
    def length_m(self) -> float:
        return self._scene.length_m

    @property
    def notes(self) -> list[Message]:
        """The warnings that a fresh check would put in its log."""
        return [warning for warnings in self._inputs.warnings.values() for warning in warnings]

    def everything(self) -> Change:
        return {key: TableChange(added=dict(table)) for key, table in self.rows.items()}

    def update(
        self,
        route: gpd.GeoDataFrame = _AS_IT_IS,
        stations: gpd.GeoDataFrame = _AS_IT_IS,
        towers: gpd.GeoDataFrame | None = _AS_IT_IS,
        log: Log = DEFAULT_LOG,
    ) -> Change:
        """Take the whole of each layer that changed. If that is refused or cancelled, nothing changes."""
        inputs, scene = self._read(self._inputs, log, route, stations, towers)
        if not are_comparable(self._scene, scene):
            return self._judge_all(inputs, scene, log)
        edit, were = Edit(self._scene, scene), self._scene.stations.positions_of(scene.stations)
        reaches_m = np.where(were < 0, scene.reaches_m, self._reaches_m[were])
        names_towers = self._names_towers[were]
        is_stale = edit.noticed(reaches_m, names_towers) | (were < 0)
        judgements = scene.judgements(np.flatnonzero(is_stale), log)

        labels = self._keep(np.where(is_stale, -1, were), scene)
        self._reaches_m, self._names_towers = np.where(is_stale, scene.reaches_m, reaches_m), names_towers
        shifted = {} if scene.tower_list is self._scene.tower_list else self._carry_over(edit, scene)
        change = self._take(inputs, scene, judgements, labels)
        for key, cells in shifted.items():
            change[key].shifted = cells
            self.rows[key].update({at: self.rows[key][at] | some for at, some in cells.items()})
        return change

    def preview(self, route: gpd.GeoDataFrame) -> Change:
        """What `update` would change among the stations near the moved legs. It changes nothing itself."""
        _inputs, scene = self._read(self._inputs, DEFAULT_LOG.part(0, 1, quiet=True), route)
        among = np.arange(len(scene.stations))
        if are_comparable(self._scene, scene):
            among = among[Edit(self._scene, scene).near_legs(scene.reaches_m)]
        labels = {scene.stations.labels[position] for position in among.tolist()}
        return self._difference(_tables(scene, scene.findings(among=among)), labels)

    def _read(
        self, inputs: _Inputs, log: Log, route: Any, stations: Any = _AS_IT_IS, towers: Any = _AS_IT_IS
    ) -> tuple[_Inputs, Scene]:
        inputs = inputs._replace(warnings=dict(inputs.warnings))

        def heard(subject: str) -> Log:
            inputs.warnings[subject] = []
            return _Listening(log, inputs.warnings[subject])

        if route is not _AS_IT_IS:
            inputs = inputs._replace(route=read_route(route, self.settings, heard("route")), crs=route.crs)
        if stations is not _AS_IT_IS:
            inputs = inputs._replace(stations=Stations(stations, heard("stations")))
        if towers is not _AS_IT_IS:
            inputs = inputs._replace(towers=TowerLayer(towers, self.settings, heard("towers")))
        if route is not _AS_IT_IS or towers is not _AS_IT_IS:
            inputs = inputs._replace(tower_list=inputs.towers.on(inputs.route.lines, heard("both")))
        return inputs, Scene(inputs.route.lines, inputs.stations, inputs.tower_list, self.settings)

    def _judge_all(self, inputs: _Inputs, scene: Scene, log: Log) -> Change:
        judgements = scene.judgements(None, log)
        self._pairs, self._reaches_m = {}, scene.reaches_m.copy()
        self._names_towers = np.zeros(len(scene.stations), bool)
        return self._take(inputs, scene, judgements)

    def _take(
        self,
        inputs: _Inputs,
        scene: Scene,
        judgements: Sequence[Judgement],
        labels: set[Hashable] | None = None,
    ) -> Change:
        self._inputs, self._scene = inputs, scene
        for position, pairs, reach_m in judgements:
            self._pairs[position], self._reaches_m[position] = pairs, reach_m
            self._names_towers[position] = any(pair.names_towers for pair in pairs)
        tables = _tables(scene, scene.ranked(pair for judgement in judgements for pair in judgement.pairs))
        unchecked = rows.unchecked_input_rows(scene, inputs.route, self._findings())
        for number, row in enumerate(unchecked):
            tables[outputs.FINDINGS.key][None, row.get("line"), number] = _cells(outputs.FINDINGS, row)
        change = self._difference(tables, labels)
        for key, table in self.rows.items():
            for gone in change[key].removed:
                del table[gone]
            table.update(change[key].added)
        return change

    def _difference(self, tables: dict[str, dict[Key, Row]], labels: set[Hashable] | None) -> Change:
        """From the rows of some stations, or of all, to new ones."""
        change = {}
        for key, new in tables.items():
            old = {at: row for at, row in self.rows[key].items() if labels is None or at[0] in labels}
            added = {at: row for at, row in new.items() if old.get(at) != row}
            change[key] = TableChange({at for at in old if at in added or at not in new}, added)
        return change

    def _keep(self, were: np.ndarray, scene: Scene) -> set[Hashable]:
        """Keep the findings of the stations that `were` at some position. Returns the others' labels."""
        old, new = self._scene.stations, scene.stations
        now = np.full(len(old), -1)
        now[were[were >= 0]] = np.flatnonzero(were >= 0)
        moved_to = now.tolist()
        self._pairs = {moved_to[at]: pairs for at, pairs in self._pairs.items() if moved_to[at] >= 0}
        for position, pairs in self._pairs.items() if new is not old else ():
            for pair in pairs:
                if pair.station.position != position:
                    pair.station = new[position]
        stale = (
            each.labels[at]
            for each, kept in ((old, now), (new, were))
            for at in np.flatnonzero(kept < 0).tolist()
        )
        return {None, *stale}

    def _carry_over(self, edit: Edit, scene: Scene) -> dict[str, dict[Key, Row]]:
        """Findings that the edit left alone belong to the new scene. Returns the cells that shift with it."""
        towers, old_conflicts = scene.tower_list.towers, self.rows[outputs.CONFLICTS.key]
        by_line = defaultdict(list)
        for pair in self._findings():
            by_line[pair.line].append(pair)
        findings, conflicts = dict[Key, Row](), dict[Key, Row]()
        for index, (old, new) in enumerate(zip(self._scene.lines, scene.lines)):
            subjects = set()
            shifts_m = edit.shifts_m(index, [pair.chainage_m for pair in by_line[old]])
            for pair, shift_m in zip(by_line[old], shifts_m.tolist()):
                pair.line, name = new, pair.mask_tower
                if pair.finder:
                    pair.finder.towers = towers
                if pair.mask_index is not None:
                    pair.mask_index = int(edit.towers_now[pair.mask_index])
                    pair.mask_tower = towers.name[pair.mask_index]
                subjects.add(subject := (scene.stations.labels[pair.station.position], new.name))
                if abs(shift_m) > _NO_SHIFT_M or name != pair.mask_tower:
                    pair.chainage_m += shift_m
                    cells = findings[(*subject, 0)] = {"chainage_m": pair.chainage_m}
                    if name != pair.mask_tower:
                        cells["mask_tower"] = pair.mask_tower
            stretches = {at: row for at, row in old_conflicts.items() if at[:2] in subjects}
            shifts_m = edit.shifts_m(index, [row["from_m"] for row in stretches.values()])
            for (at, row), shift_m in zip(stretches.items(), shifts_m.tolist()):
                if abs(shift_m) > _NO_SHIFT_M:
                    conflicts[at] = {"from_m": row["from_m"] + shift_m, "to_m": row["to_m"] + shift_m}
        return {outputs.FINDINGS.key: findings, outputs.CONFLICTS.key: conflicts}

    def _findings(self) -> list[Finding]:
        return [pair for pairs in self._pairs.values() for pair in pairs]


class _Listening(Log):
    """Keeps the warnings that it passes on."""

    def __init__(self, log: Log, warnings: list[Message]) -> None:
        self._log, self._warnings = log, warnings

    def info(self, message: Message) -> None:
        self._log.info(message)

    def warn(self, message: Message) -> None:
        self._warnings.append(message)
        self._log.warn(message)


def _tables(scene: Scene, pairs: Sequence[Finding]) -> dict[str, dict[Key, Row]]:
    tables: dict[str, dict[Key, Row]] = {}
    for output, make_rows in _TABLES.items():
        table, counts = tables.setdefault(output.key, {}), defaultdict[Key, int](int)
        for pair, row in make_rows(pairs):
            subject = scene.stations.labels[pair.station.position], pair.line.name
            table[(*subject, counts[subject])] = _cells(output, row)
            counts[subject] += 1
    return tables


def _cells(output: Output, row: Row) -> Row:
    cells = dict.fromkeys([*output.names, "geometry"]) | row
    if NOTE in output.fields:
        notes = tuple(row["note"])
        cells |= {"note": render_notes(notes), "note_data": pack_notes(notes)}
    if isinstance(cells["geometry"], BaseGeometry):
        cells["geometry"] = cells["geometry"].wkb
    return cells

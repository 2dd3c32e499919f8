"""What an edit changed in a scene, and which stations could notice."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.spatial import cKDTree

from ...geodesy.ellipsoid import DRAWING_STEP_M, earth_centred, geodesics
from ...geodesy.path import Path
from ..inputs.towers import NO_LINE, SOURCES, Towers
from ..standard.reradiation import STEP_HEIGHT_M, effective_height_m
from .scene import Scene

_MIXER = np.uint64(0x9E3779B97F4A7C15)


def are_comparable(old: Scene, new: Scene) -> bool:
    """Whether they differ in nothing but single stations, where the lines run, and where the towers stand."""

    def rest(scene: Scene) -> tuple[object, ...]:
        tower_list = scene.tower_list
        lines = [
            (
                line.name,
                line.emission,
                line.notes + line.twin_notes,
                line.doubts,
                line.datum,
                tower_list.towers.has_known(index),
            )
            for index, line in enumerate(scene.lines)
        ]
        return lines, tower_list.notes, tower_list.doubts, tower_list.datums

    return rest(old) == rest(new)


class Edit:
    """From one scene to another that is comparable. The places are earth-centred."""

    def __init__(self, old: Scene, new: Scene) -> None:
        self._old, self._new = old, new
        self._shifts_m: list[np.ndarray] = []
        legs = [np.empty((0, 4))]
        for before, after in zip(old.lines, new.lines):
            kept, gone, come = _compared(*(_digests(_legs(line.path)) for line in (before, after)))
            count = len(before.path.lengths)
            # The links across gaps follow the legs, and have no chainage.
            self._shifts_m.append(
                after.path.chainages.take(kept[:count], mode="clip") - before.path.chainages[:-1]
            )
            legs += [_legs(before.path)[gone], _legs(after.path)[come]]
        moved = np.vstack(legs)
        self.legs = earth_centred(np.vstack([moved[:0, :2], *geodesics(moved[:, :2], moved[:, 2:])]))

        first, second = old.tower_list.towers, new.tower_list.towers
        kept, gone, come = _compared(_traits(first), _traits(second))
        self._towers = Towers.joined([first.only(gone), second.only(come)])
        self.towers_now = kept
        """The new index of each tower that stayed."""
        same = np.flatnonzero(~gone)
        self._renamed = first.places.xyz.T[same[first.name[same] != second.name[kept[same]]]]

    def near_legs(self, reaches_m: np.ndarray) -> np.ndarray:
        """Which stations have a changed leg within their reach."""
        return self._near(self.legs, reaches_m + DRAWING_STEP_M)

    def noticed(self, reaches_m: np.ndarray, names_towers: np.ndarray) -> np.ndarray:
        """Which stations have any change within their reach. Some also show a tower's name in their rows."""
        towers = self._towers
        # A reach is for towers of up to 50 m effective height, on lines whose cut-off is known.
        factor = effective_height_m(towers.height_m).max(initial=STEP_HEIGHT_M) / STEP_HEIGHT_M
        is_adrift = ((towers.line == NO_LINE) | np.isnan(towers.chainage_m)).any()
        return (
            self.near_legs(reaches_m)
            | self._near(
                towers.places.xyz.T, np.where(self._new.stations.heeds_towers, factor * reaches_m, -1)
            )
            | self._near(self._renamed, np.where(names_towers, reaches_m, -1))
            | (self._new.stations.is_finder & is_adrift)
        )

    def shifts_m(self, line: int, chainages_m: Sequence[float]) -> np.ndarray:
        """How much the chainage of some places on unchanged legs has grown."""
        legs = np.searchsorted(self._old.lines[line].path.chainages, chainages_m, side="right") - 1
        return self._shifts_m[line].take(legs, mode="clip")

    def _near(self, places: np.ndarray, reaches_m: np.ndarray) -> np.ndarray:
        stations, near = self._new.stations, np.zeros(len(reaches_m), bool)
        if len(places) and (reaches_m >= 0).any():
            middle = places.mean(axis=0)
            apart_m = np.linalg.norm(stations.places.xyz - middle[:, None], axis=0)
            may_be = apart_m <= reaches_m + np.linalg.norm(places - middle, axis=1).max()
            maybe = np.flatnonzero(may_be & (reaches_m >= 0))
            near[maybe] = cKDTree(places).query(stations.places.xyz.T[maybe])[0] <= reaches_m[maybe]
        return near


def _legs(path: Path) -> np.ndarray:
    return np.vstack([np.hstack([part.starts, part.ends]) for part in (path, path.gaps) if part])


@lru_cache(maxsize=2)
def _traits(towers: Towers) -> np.ndarray:
    """All that a finding may depend on, but for the name. Assumed towers are placed to within rounding."""
    source = np.fromiter(map(SOURCES.index, towers.source), float)
    columns = [towers.height_m, np.nan_to_num(towers.ground_m, nan=-1e9), towers.rows, source]
    return _digests(np.column_stack([towers.position.round(10), *columns, np.isfinite(towers.chainage_m)]))


def _compared(old: np.ndarray, new: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For digests: where each old one is now, which are gone, and which new ones have come."""
    _common, were, are = np.intersect1d(old, new, return_indices=True)
    now, gone, come = np.zeros(len(old), int), np.ones(len(old), bool), np.ones(len(new), bool)
    now[were], gone[were], come[are] = are, False, False
    return now, gone, come


def _digests(rows: np.ndarray) -> np.ndarray:
    digests = np.zeros(len(rows), np.uint64)
    for column in np.ascontiguousarray(rows.T, float).view(np.uint64):
        digests = (digests ^ column) * _MIXER
        digests ^= digests >> np.uint64(29)
    return digests

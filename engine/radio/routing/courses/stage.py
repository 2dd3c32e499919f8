"""One stretch of a planned route, short enough to be searched cell by cell in one frame."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.ndimage import binary_dilation, distance_transform_edt

from ....geodesy.ellipsoid import inverse, step, step_with_heading
from ....geodesy.local import LocalFrame
from ....geodesy.path import Path
from ....messages import Message, _, listing
from ..land.reading import Land
from ..limits import RerouteLimits
from ..search.graph import Anchors
from ..search.ground import Ground
from ..search.guide import Guide
from ..search.plane import Obstacle, to_complex, to_xy
from ..search.surface import Surface
from ..search.way import Search

ZonesNear = Callable[[LocalFrame, float], list[Obstacle]]
"""The stations' zones within a radius of a frame's centre."""

_SHUNNED = 1.5  # How much dearer the ground beside an earlier route seems.
_SHUNNING_CELLS, _TRIES = 500, 3
_TURNING = np.outer([1.02, 2, 5, 12], np.exp(2j * np.pi * np.arange(16) / 16)).ravel()  # In shortest legs.


class NoWay(Exception):
    """`closed` has the positions of the closed land that was in the way, if any was."""

    def __init__(self, reason: Message, closed: np.ndarray | None = None) -> None:
        self.reason, self.closed = reason, np.empty((0, 2)) if closed is None else closed


class Stop(NamedTuple):
    """A position, and the bearing of the line beyond the stretch, if a turn there has to be limited."""

    position: np.ndarray
    bearing_deg: float | None = None

    def anchor(self, frame: LocalFrame) -> Anchors:
        point = complex(to_complex(frame.to_xy(self.position)))
        if self.bearing_deg is None:
            return Anchors.at(point)
        heading = complex(to_complex(frame.to_xy(step(self.position, self.bearing_deg, 10)))) - point
        return Anchors.at(point, heading / abs(heading))

    @classmethod
    def after(cls, positions: Sequence[np.ndarray]) -> Stop:
        """The end of a polyline, with the bearing on arrival."""
        return cls(positions[-1], float(step_with_heading(positions[-2], *inverse(*positions[-2:]))[1]))


class Field(NamedTuple):
    """A guide, with the frame that it is in."""

    frame: LocalFrame
    guide: Guide


@dataclass(frozen=True)
class Country:
    """All that a planned line must reckon with. It keeps `shunned_m` away from `shunned` routes if it can."""

    land: Land
    zones_near: ZonesNear
    limits: RerouteLimits
    shunned: Sequence[Path] = ()
    shunned_m: float = 0.0

    def obstacles(self, frame: LocalFrame, radius_m: float, least_m: float = 0) -> list[Obstacle]:
        """Those at least `least_m` across."""
        zones = [zone for zone in self.zones_near(frame, radius_m) if 2 * zone.radius_m >= least_m]
        return [*self.land.no_go.around(frame, radius_m, self.limits.margin_m, least_m), *zones]

    def ground(self, frame: LocalFrame, outline: np.ndarray) -> Ground:
        extent_m = float(np.abs(outline).max())
        return self.land.ground(frame, outline, self.obstacles(frame, extent_m), extent_m)

    def search(self, frame: LocalFrame, ground: Ground, limits: RerouteLimits) -> Search:
        """A thorough one for the first route. For a further one, ground beside the others seems dearer."""
        if not self.shunned:
            return Search(ground, limits, tries=_TRIES)
        cells = Surface.level(ground.extent_m, _SHUNNING_CELLS)
        positions = [path.at(np.arange(0, path.length_m, cells.cell_m / 2))[0] for path in self.shunned]
        points = to_complex(frame.to_xy(np.vstack(positions)))
        is_beside = distance_transform_edt(~cells.marked(points)) * cells.cell_m <= self.shunned_m
        return Search(ground, limits, factors=partial(cells.pick, np.where(is_beside, _SHUNNED, 1)))


def across(frame: LocalFrame, search: Search, starts: Anchors, ends: Anchors) -> np.ndarray:
    """The positions of the best way's vertices."""
    tight = [each.points[0] for each in (starts, ends) if len(each.points) == 1]
    spare_points = np.add.outer(tight, max(search.limits.min_leg_m, 100) * _TURNING).ravel()
    way = search.best_way(starts, ends, spare_points)
    if way is None:
        raise _obstruction(frame, search.ground, search.corridor(starts, ends))
    return frame.to_lonlat(to_xy(way.points))


def _obstruction(frame: LocalFrame, ground: Ground, guide: Guide) -> NoWay:
    """What hems in the side that has less room; or, if cells lead through, what lies along them."""
    is_sealed = np.isinf(guide.least_m)
    reached = min(
        (np.isfinite(totals_m) for totals_m in (guide.from_starts_m, guide.to_ends_m)), key=np.count_nonzero
    )
    where = binary_dilation(reached, iterations=2) & ~reached if is_sealed else guide.excess < 0.002
    points = guide.points[where & (np.abs(guide.points) < ground.extent_m)]
    met = [obstacle.name for obstacle in ground.walls.near(points, 2 * guide.cell_m)]
    if (guide.has_closed_land & (where if is_sealed else binary_dilation(where))).any():
        met.append(str(_("closed land, or land with no data")))
    if ground.crossings and not is_sealed:
        met += ground.crossings.names[ground.crossings.near(points, guide.cell_m)[1]].tolist()
    names = listing(dict.fromkeys(met), 20)
    if is_sealed:
        reason = _("The way is closed by: {names}.", names=names)
    elif names:
        reason = _(
            "No way was found past these, within the limits on turns, legs, crossing angles and slope: "
            "{names}.",
            names=names,
        )
    else:
        reason = _("No way was found within the limits on turns, legs and slope.")
    return NoWay(reason, frame.to_lonlat(to_xy(guide.points[guide.has_closed_land])))

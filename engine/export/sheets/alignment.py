"""What a strip marks along a line: its chainage, and its angle points with their table."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from shapely.geometry import LineString, Point

from ...geodesy.ellipsoid import distance, step
from ...geodesy.frames import transformed
from ...messages import Message, _
from ..wording.phrases import chainage
from . import map_layers
from .model import Block, Grid, Part, Theme
from .themes import RouteLine, Stock, positions_of
from .views import View, round_down, to_crs

_MARK_EVERY_MM, _MARK_MM = 25.0, 3.0
_AT_A_TOWER_M = 5.0


class Alignment:
    """Chainage is the radio check's own. Angle points are numbered J1, J2, … from the start of each line."""

    def __init__(self, stock: Stock, lines: Sequence[RouteLine], scale: int) -> None:
        self._stock = stock
        marks = [row for line in lines for row in _marks(line, scale)]
        corners = [row for line in lines for row in _angle_points(line)]
        self._marks = Theme(
            map_layers.CHAINAGE_MARKS, map_layers.CHAINAGE_MARKS.frame(marks), on_canvas=False
        )
        self._corners = Theme(
            map_layers.ANGLE_POINTS, map_layers.ANGLE_POINTS.frame(corners), on_canvas=False
        )
        self._towers = positions_of(stock.towers.frame)

    def marks(self, line: RouteLine, from_m: float, to_m: float) -> list[Part]:
        return [_between(theme, line, from_m, to_m) for theme in (self._corners, self._marks)]

    def table(self, line: RouteLine, from_m: float, to_m: float, view: View) -> list[Block]:
        """With coordinates in the sheet's CRS, X to the north."""
        corners, say = _between(self._corners, line, from_m, to_m).frame, self._stock.say
        if corners.empty:
            return []
        places = positions_of(corners)
        towers = [self._tower_at(place) for place in places]
        header = [_("Angle point"), *[_("Tower number")] * any(towers), _("Chainage"), _("Deflection")]
        rows = [
            [
                row.name,
                *[tower or "—"] * any(towers),
                chainage(row.chainage_m),
                say(deflection(row.deflection_deg)),
                f"{north:.1f}",
                f"{east:.1f}",
            ]
            for row, tower, (east, north) in zip(
                corners.itertuples(), towers, transformed(places, to_crs(view.crs))
            )
        ]
        return [
            Grid(say(_("Angle points and their coordinates")), [*map(say, header), "X (m)", "Y (m)"], rows)
        ]

    def _tower_at(self, place: np.ndarray) -> str | None:
        near = np.flatnonzero((np.abs(self._towers - place) < 0.001).all(axis=1))
        standing = near[distance(place, self._towers[near]) < _AT_A_TOWER_M] if len(near) else near
        return self._stock.towers.frame["name"].iloc[standing[0]] if len(standing) else None


def deflection(degrees: float) -> Message:
    """Positive to the right.

    >>> print(deflection(-12.999), deflection(0.51))
    Left 13°00′ Right 0°31′
    """
    angle = "{}°{:02}′".format(*divmod(round(abs(degrees) * 60), 60))
    return _("Right {angle}", angle=angle) if degrees > 0 else _("Left {angle}", angle=angle)


def _between(theme: Theme, line: RouteLine, from_m: float, to_m: float) -> Part:
    return theme.where((theme.frame["line"] == line.name) & theme.frame["chainage_m"].between(from_m, to_m))


def _marks(line: RouteLine, scale: int) -> Iterator[dict[str, Any]]:
    """Ticks to the right of the line, which on a strip is below it."""
    at_m = np.arange(0, line.path.length_m, round_down(_MARK_EVERY_MM * scale / 1000))
    places, headings = line.path.at(at_m)
    for chainage_m, place, tip in zip(at_m, places, step(places, headings + 90, _MARK_MM * scale / 1000)):
        name = chainage(float(chainage_m)).removesuffix("+000")
        yield {
            "name": name,
            "line": line.name,
            "chainage_m": chainage_m,
            "geometry": LineString([place, tip]),
        }


def _angle_points(line: RouteLine) -> Iterator[dict[str, Any]]:
    path = line.path
    for number, chainage_m in enumerate(path.angle_points_m(), 1):
        vertex = int(np.searchsorted(path.chainages, chainage_m))
        yield {
            "name": f"J{number}",
            "line": line.name,
            "chainage_m": chainage_m,
            "deflection_deg": path.deflections_deg[vertex - 1],
            "geometry": Point(path.starts[vertex]),
        }

"""From the layers that draw a grid to its conductors and rods, in true metres."""

from __future__ import annotations

import math
from typing import Any

import geopandas as gpd
import numpy as np
from scipy.spatial import cKDTree
from shapely.geometry import LineString, MultiLineString, Point, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.ops import unary_union
from shapely.validation import make_valid

from ...geodesy.ellipsoid import distance
from ...geodesy.frames import LONLAT, lonlat_shapes, metric_crs, parts, transformed, transformer_between
from ...geodesy.local import mapped
from ...geodesy.rasters import Lattice
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...tables.account import Effect
from ...tables.table import Table
from ..columns import SITE_COLUMNS
from ..verdicts import CAUTION, Findings
from .columns import ROD_COLUMNS
from .network import USUAL_PIECES, Network, cut, meshed, require_room, runs_between_junctions
from .settings import ROD_RANGE_M, ModelSettings
from .surface import WIDEST_M

_GAP_M = 0.3
"""Conductors drawn within twice this of each other are joined."""
_BRIDGED_SHARE = 0.25
"""An opening narrower than this share of the grid counts as its inside."""
_MITRED = {"cap_style": 3, "join_style": 2}
_GRID, _RODS = _("Grid"), _("Rods")


class Plane:
    """A map projection for rasters, shifted to a place and freed of its scale error there."""

    def __init__(self, lonlat: np.ndarray) -> None:
        self.crs = metric_crs(*lonlat)
        self._there, self._back = transformer_between(LONLAT, self.crs), transformer_between(self.crs, LONLAT)
        self._origin = transformed(lonlat[None], self._there)[0]
        ends = transformed(self._origin + np.array([(-50, 0), (50, 0)]), self._back)
        self._scale = 100 / float(distance(*ends))

    def to_xy(self, lonlat: np.ndarray) -> np.ndarray:
        return (transformed(lonlat, self._there) - self._origin) / self._scale

    def to_lonlat(self, xy: np.ndarray) -> np.ndarray:
        return transformed(self._origin + self._scale * xy, self._back)

    def placed(self, lattice: Lattice) -> Lattice:
        west, cell_m, _skew, north, *_rest = lattice.transform
        west, north = (self._origin + self._scale * np.array([west, north])).tolist()
        return Lattice.north_up(west, north, self._scale * cell_m, lattice.shape)


class DrawnGrid:
    """All features are one grid. `area` is the ground inside its meshes, and `outline` all that it spans."""

    def __init__(
        self, grid: gpd.GeoDataFrame, rods: gpd.GeoDataFrame | None, settings: ModelSettings, log: Log
    ) -> None:
        self.findings, self._settings = Findings(""), settings
        table = Table(grid, SITE_COLUMNS[:1], _GRID, log)
        shapes = self._shapes(table, grid, ("LineString", "Polygon"), log)
        if not shapes:
            raise InputError(_("{layer} has no conductors or outlines.", layer=table.name))
        bounds = np.array([shape.bounds for shape in shapes.values()])
        south_west, north_east = bounds[:, :2].min(axis=0), bounds[:, 2:].max(axis=0)
        if distance(south_west, north_east) > WIDEST_M:
            raise self._not_one_grid(table.name)
        self.plane = Plane((south_west + north_east) / 2)
        flat = [mapped(shape, self.plane.to_xy) for shape in shapes.values()]
        self.rods = np.empty((0, 3)) if rods is None else self._rods(rods, log)
        if not (np.hypot(*self.rods[:, :2].T) < WIDEST_M / 2).all():
            raise self._not_one_grid(table.name)
        lines = self._conductors(flat, table.name)
        self.runs = runs_between_junctions(lines)
        if not len(self.runs):
            raise InputError(_("{layer} has no conductors or outlines.", layer=table.name))
        self.outline = self._outline(lines, table.name)
        self.area = self._area(lines, are_drawn=any(parts(shape, "LineString") for shape in flat))
        self.size_m = _size_m(self.outline)
        names = set(table.text("name"))
        self.name = names.pop() if len(names) == 1 else None

    def network(self) -> Network:
        settings = self._settings
        wires = cut(self.runs, USUAL_PIECES)
        radii_m = settings.diameter_mm / 2000, settings.rod_diameter_mm / 2000
        return Network(wires, settings.depth_m, radii_m[0], self.rods, radii_m[1])

    def _shapes(self, table: Table, frame: Any, kinds: tuple[str, ...], log: Log) -> dict[int, BaseGeometry]:
        """By position. Leaving a conductor out can lower a step voltage, so none goes without a caution."""
        shapes = dict(enumerate(lonlat_shapes(frame, _GRID, log)))
        if unusable := [at for at, shape in shapes.items() if not any(parts(shape, kind) for kind in kinds)]:
            message = _(
                "{layer}: these features have no usable shape, and are not in the model: {rows}.",
                layer=table.name,
                rows=listing(table.rows[at] for at in unusable),
            )
            table.enter(Effect.DOUBT, message)
        for entry in table.account:
            if entry.effect in (Effect.DOUBT, Effect.UNREAD):
                self.findings.add(CAUTION, "", entry.message)
            elif entry.effect is not Effect.LISTED:
                self.findings.note(entry.message)
        return {at: shape for at, shape in shapes.items() if shape is not None and at not in unusable}

    def _rods(self, frame: gpd.GeoDataFrame, log: Log) -> np.ndarray:
        """Longest first. Of rods at one place, the longest counts."""
        require_room(len(frame))
        table = Table(frame, ROD_COLUMNS, _RODS, log)
        lengths_m = table.within("length_m", *ROD_RANGE_M)
        for problems in table.problems.values():
            raise InputError(problems[0])
        if np.isnan(lengths_m).any():
            message = _(
                "Rods with no length are taken as {length:g} m long.", length=self._settings.rod_length_m
            )
            self.findings.note(message)
        lengths_m = np.nan_to_num(lengths_m, nan=self._settings.rod_length_m)
        shapes = self._shapes(table, frame, ("Point",), log)
        listed = [(*p.coords[0][:2], lengths_m[at]) for at, s in shapes.items() for p in parts(s, "Point")]
        rods = np.array(sorted(listed, key=lambda rod: -rod[2])).reshape(-1, 3)
        rods[:, :2] = np.nan_to_num(self.plane.to_xy(rods[:, :2]), nan=WIDEST_M, posinf=WIDEST_M)
        doubles = [later for _first, later in cKDTree(rods[:, :2]).query_pairs(_GAP_M / 3)]
        return np.delete(rods, doubles, axis=0)

    def _conductors(self, shapes: list[BaseGeometry], layer: str | Message) -> list[LineString]:
        lines = [line for shape in shapes for line in parts(shape, "LineString")]
        polygons = [make_valid(polygon) for shape in shapes for polygon in parts(shape, "Polygon")]
        mesh_m = self._settings.mesh_m
        if polygons and not mesh_m:
            raise InputError(
                _("{layer} has outlines. Set MESH to the spacing of their conductors.", layer=layer)
            )
        if mesh_m and not polygons:
            self.findings.note(_("The conductors are as drawn: the mesh size is for outlines alone."))
        if polygons and mesh_m:
            self.findings.note(_("The outline was filled with even meshes of about {mesh:g} m.", mesh=mesh_m))
            lines += [
                line for each in parts(unary_union(polygons), "Polygon") for line in meshed(each, mesh_m)
            ]
        return lines

    def _outline(self, lines: list[LineString], layer: str | Message) -> BaseGeometry:
        pieces = [line.buffer(_GAP_M, **_MITRED) for line in lines]
        joined = unary_union([*pieces, *(Point(rod[:2]).buffer(_GAP_M, 2) for rod in self.rods)])
        largest, *others = sorted(parts(joined, "Polygon"), key=lambda part: -part.length)
        if any(part.interiors and part.distance(largest) > _size_m(largest) for part in others):
            raise self._not_one_grid(layer)
        if others:
            message = _(
                "The grid is drawn in {count} parts that do not touch. The model takes them to be bonded; "
                "if they are not, the voltages are higher.",
                count=len(others) + 1,
            )
            self.findings.add(CAUTION, "", message)
        return _filled(joined)

    def _area(self, lines: list[LineString], are_drawn: bool) -> BaseGeometry:
        """Radials enclose nothing. A drawn mesh that is left open on one side is a mesh all the same."""
        spanned = self.outline
        if are_drawn:
            bridge_m = _BRIDGED_SHARE * _size_m(spanned) / 2
            spanned = spanned.union(_filled(spanned.buffer(bridge_m, **_MITRED)).buffer(-bridge_m, **_MITRED))
        area = spanned.buffer(-1.5 * _GAP_M, **_MITRED).buffer(0.5 * _GAP_M, **_MITRED)
        if area.area > 0.5:
            return area
        self.findings.note(_("There are no meshes, so touch voltages are those within 1 m of a conductor."))
        return MultiLineString(lines).buffer(1, 4)

    @staticmethod
    def _not_one_grid(layer: str | Message) -> InputError:
        return InputError(
            _(
                "{layer} and its rods are not one grid: they lie far apart, or span over {widest:g} m. "
                "Select the features of one site, and check the layers' CRS.",
                layer=layer,
                widest=WIDEST_M,
            )
        )


def _filled(shape: BaseGeometry) -> BaseGeometry:
    return unary_union([Polygon(part.exterior) for part in parts(shape, "Polygon")])


def _size_m(shape: BaseGeometry) -> float:
    west, south, east, north = shape.bounds
    return math.hypot(east - west, north - south)

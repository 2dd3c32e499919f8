"""A raster of the summed direction-finding error, and its contour at the limit."""

from __future__ import annotations

from pathlib import Path
from typing import Any, NamedTuple

import geopandas as gpd
import numpy as np
from contourpy import contour_generator
from shapely.geometry import MultiLineString
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import LONLAT, metric_crs, transformer_between
from ...geodesy.local import mapped
from ...geodesy.places import Places
from ...geodesy.rasters import Lattice, Patch, write_raster
from ...log import InputError, Log
from ...messages import _
from ..inputs.tower_field import SAME_DISTANCE_M, TowerField
from ..standard.reradiation import CLOSEST_M, LIMIT_DEG
from . import outputs
from .error_bounds import Terms

_USUAL_PIXELS = 1000  # Along the longer side.
_MOST_PIXELS = 25_000_000
_TILE = 25
_BINS = 1000
_NEAR_RADII = 5.0  # Towers within so many radii of a tile are summed at each of its pixels.

# The others are summed at nine of them. These are the weights of a parabola through three.
_NODES = np.array([0, _TILE // 2, _TILE - 1])
_ALONG = np.linalg.solve(np.vander(_NODES, 3).T, np.vander(np.arange(_TILE), 3).T)
_WEIGHTS = np.einsum("ai,bj->abij", _ALONG, _ALONG).reshape(9, -1)


class ErrorMap(NamedTuple):
    """What the check would give a direction finder at the centre of each pixel, in degrees."""

    patch: Patch
    crs: Any

    def write(self, path: Path) -> None:
        write_raster(path, self.patch, self.crs, "θ (°)", "degree")

    def contour(self, crs: Any) -> gpd.GeoDataFrame:
        values, (west, pixel_m, _x, north, *_y) = self.patch.values, self.patch.lattice.transform
        traced = contour_generator(z=np.pad(values, 1, constant_values=np.nan), line_type="Separate")
        to_lonlat = transformer_between(self.crs, LONLAT)

        def located(pixels: np.ndarray) -> np.ndarray:
            xy = (west, north) + (pixels - 0.5) * (pixel_m, -pixel_m)
            return np.column_stack(to_lonlat.transform(*xy.T))

        lines = MultiLineString([np.asarray(line).tolist() for line in traced.lines(LIMIT_DEG)])
        rows = [{"contour_deg": LIMIT_DEG, "geometry": mapped(lines.simplify(0.1), located)}] if lines else []
        return outputs.ERROR_CONTOUR.frame(rows, crs)


def error_map(
    field: TowerField, area: BaseGeometry, antenna_m: float, crs: Any, pixel_m: float | None, log: Log
) -> ErrorMap:
    """Over an area in longitude and latitude. It is in `crs` if that is in metres."""
    if not (crs.is_projected and crs.axis_info[0].unit_conversion_factor == 1):
        crs = metric_crs(*area.centroid.coords[0])
    to_map, to_lonlat = transformer_between(LONLAT, crs), transformer_between(crs, LONLAT)
    west, south, east, north = mapped(area, lambda ring: np.column_stack(to_map.transform(*ring.T))).bounds
    size_m = np.array([north - south, east - west])
    pixel_m = pixel_m or float(f"{size_m.max() / _USUAL_PIXELS:.2g}")
    if not np.prod(np.ceil(size_m / pixel_m)) <= _MOST_PIXELS:
        raise InputError(_("The error map would have over 25 million pixels. Raise PIXEL, or narrow EXTENT."))
    rows, columns = np.maximum(np.ceil(size_m / pixel_m - 0.01), 1).astype(int).tolist()
    values = np.empty((-(-rows // _TILE) * _TILE, -(-columns // _TILE) * _TILE), np.float32)
    for top in range(0, len(values), _TILE):
        log.progress(top / len(values))
        strip = Lattice.north_up(west, north - top * pixel_m, pixel_m, (_TILE, values.shape[1])).centres()
        positions = np.column_stack(to_lonlat.transform(*strip.reshape(-1, 2).T))
        points = Places.at(positions).xyz.T.reshape(_TILE, -1, 3)
        for left in range(0, values.shape[1], _TILE):
            tile = _tile_deg(field, points[:, left : left + _TILE], antenna_m)
            values[top : top + _TILE, left : left + _TILE] = tile.reshape(_TILE, _TILE)
    return ErrorMap(
        Patch(values[:rows, :columns], Lattice.north_up(west, north, pixel_m, (rows, columns))), crs
    )


def _tile_deg(field: TowerField, points: np.ndarray, antenna_m: float) -> np.ndarray:
    nodes = points[_NODES][:, _NODES].reshape(9, 3)
    radius_m = 1.01 * np.linalg.norm(nodes - nodes[4], axis=1).max()
    around = Terms(field, np.arange(len(field.row)), nodes[4:5], radius_m, antenna_m)
    is_near = around.may_be_nearest[0] | (around.distances_m[0] <= _NEAR_RADII * radius_m + antenna_m)
    near = np.flatnonzero(is_near)

    distances_m, errors_deg = _terms(field, near, points.reshape(-1, 3), antenna_m)
    nearest_deg = _nearest_deg(distances_m, errors_deg, field.row[near])
    if field.astray is not None:
        on_line_m = np.where(field.astray[near], np.inf, distances_m)
        nearest_deg = np.minimum(nearest_deg, _nearest_deg(on_line_m, errors_deg, field.row[near]))
    cut_offs_deg = field.cut_offs * nearest_deg
    errors_deg *= errors_deg >= cut_offs_deg[:, field.row[near]]
    squares = np.einsum("ij,ij->i", errors_deg, errors_deg)

    far = np.flatnonzero(around.may_reach(cut_offs_deg.min(axis=0)) & ~is_near)
    far_squares = _terms(field, far, nodes, antenna_m)[1] ** 2
    rows, starts = np.unique(field.row[far], return_index=True)
    for row, own in zip(rows, np.split(far_squares, starts[1:], axis=1)):
        squares += np.einsum("ij,ij->j", _WEIGHTS, _sums_from(own, cut_offs_deg[:, row] ** 2))
    return np.sqrt(np.maximum(squares, 0))


def _terms(
    field: TowerField, towers: np.ndarray, points: np.ndarray, antenna_m: float
) -> tuple[np.ndarray, np.ndarray]:
    distances_m = np.maximum(field.places.only(towers).arcs_from_each_m(points) - antenna_m, CLOSEST_M)
    return distances_m, field.at_1_m_deg[towers] / distances_m


def _nearest_deg(distances_m: np.ndarray, errors_deg: np.ndarray, rows: np.ndarray) -> np.ndarray:
    starts = np.flatnonzero(np.diff(rows, prepend=-1))
    is_nearest = distances_m <= (np.minimum.reduceat(distances_m, starts, axis=1) + SAME_DISTANCE_M)[:, rows]
    return np.minimum.reduceat(
        np.where(is_nearest & np.isfinite(distances_m), errors_deg, np.inf), starts, axis=1
    )


def _sums_from(terms: np.ndarray, least: np.ndarray) -> np.ndarray:
    """For each node and each threshold, the sum of the node's terms that reach it.

    The terms are put in narrow bins between the thresholds, which is quicker than sorting them.
    """
    if not least.any():
        return terms.sum(axis=1, keepdims=True).repeat(len(least), axis=1)
    lowest, scale = least.min(), _BINS / max(np.log(least.max() / least.min()), 1e-9)
    bins = np.clip(np.log(terms / lowest) * scale + 1, 0, _BINS + 1).astype(int)
    bins += (_BINS + 2) * np.arange(len(terms))[:, None]
    binned = np.bincount(bins.ravel(), terms.ravel(), (_BINS + 2) * len(terms)).reshape(len(terms), -1)
    return np.cumsum(binned[:, ::-1], axis=1)[:, ::-1][
        :, np.rint(np.log(least / lowest) * scale).astype(int) + 1
    ]

"""Quiet shading and contours from a DEM, made for each sheet at its own scale."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from scipy.ndimage import gaussian_filter
from shapely.geometry import LineString

from ...geodesy.frames import transformed, transformer_between
from ...geodesy.rasters import Lattice, Patch, Raster, open_raster, write_raster
from ...log import Log
from ...messages import _, listing
from . import map_layers
from .model import Sheet, Theme
from .views import View, round_down, to_crs

_CELL_MM = 0.7
_COARSEST_DEM_MM = 15  # On paper. Larger cells would show only their own edges.
_MOST_CONTOURS, _INDEX_EVERY = 16, 5
_LEAST_INTERVAL_M = 1.0
_FLAT_M = 0.01  # A contour at the very level of a plain or a lake would trace its cells.
_CLOSEST_MM, _SHORTEST_MM = 2.0, 14.0
_STEEP = 0.12  # The gradient that gets the full shade, unless the sheet has steeper ground.


def add_relief(sheets: Sequence[Sheet], views: Sequence[View], dem: Path, folder: Path, log: Log) -> None:
    """Each sheet's shading is written into the folder, and its contours go below all its other parts."""
    contours, bare = Theme(map_layers.TERRAIN, map_layers.TERRAIN.frame([]), on_canvas=False), []
    with open_raster(dem) as raster:
        for number, (sheet, view) in enumerate(zip(sheets, views), 1):
            heights = _heights(raster, view)
            if heights is None:
                bare.append(sheet.title)
                continue
            sheet.shading = folder / f"relief-{number}.tif"
            write_raster(sheet.shading, Patch(_shade(heights, view), heights.lattice), view.crs)
            sheet.parts = [*sheet.parts, contours.add(list(_contours(heights, view)))]
            log.progress(number / len(sheets))
    if bare:
        log.warn(
            _(
                "{file} does not cover these sheets, or is too coarse for them: {sheets}",
                file=dem.name,
                sheets=listing(bare),
            )
        )


def _heights(raster: Raster, view: View) -> Patch | None:
    """On a lattice in the sheet's CRS, smoothed over the DEM's own cells."""
    west, south, east, north = view.bounds
    cell_m = _CELL_MM * view.scale / 1000
    shape = (int((north - south) / cell_m) + 1, int((east - west) / cell_m) + 1)
    lattice = Lattice.north_up(west, north, cell_m, shape)
    places = transformed(lattice.centres().reshape(-1, 2), transformer_between(view.crs, raster.crs))
    finite = places[np.isfinite(places).all(axis=1)]
    if not len(finite):
        return None
    patch = raster.read(
        raster.lattice.window_over(*finite.min(axis=0), *finite.max(axis=0)), max(shape), True
    )
    values = patch.sample(places).reshape(shape) if patch.values.size else np.full(shape, np.nan)
    known = np.isfinite(values)
    if not known.any():
        return None
    cells_across = np.sqrt(
        known.sum() / len(np.unique(patch.lattice.cells_at(places[known.ravel()]) @ (1 << 20, 1)))
    )
    if cells_across * _CELL_MM > _COARSEST_DEM_MM:
        return None
    total, weight = (
        gaussian_filter(a, max(0.7 * cells_across, 1.2)) for a in (np.nan_to_num(values), known * 1.0)
    )
    return Patch(np.where(known, total / np.maximum(weight, 1e-9), np.nan), lattice)


def _shade(heights: Patch, view: View) -> np.ndarray:
    """From 0 to 1 on slopes that face away from the top left of the page, where readers expect the light."""
    down, east = np.gradient(heights.values, heights.lattice.transform[1])
    light = np.radians(135 + view.rotation)
    away = east * np.cos(light) - down * np.sin(light)
    full = max(np.percentile(np.abs(np.nan_to_num(away)), 98), _STEEP)
    return np.clip(away / full, 0, 1).round(2)


def _contours(heights: Patch, view: View) -> Iterator[dict[str, Any]]:
    values, mm = heights.values, view.scale / 1000
    slopes = np.hypot(*np.gradient(values, heights.lattice.transform[1]))
    steep = np.percentile(np.nan_to_num(slopes[np.isfinite(values)]), 90)
    least_m = max((np.nanmax(values) - np.nanmin(values)) / _MOST_CONTOURS, steep * _CLOSEST_MM * mm)
    interval_m = round_down(max(2.5 * least_m, _LEAST_INTERVAL_M))
    lowest, highest = np.nanmin(values) + _FLAT_M, np.nanmax(values) - _FLAT_M
    levels = interval_m * np.arange(np.ceil(lowest / interval_m), highest / interval_m)
    if not len(levels):
        return
    traced = Figure().add_subplot().contour(*np.moveaxis(heights.lattice.centres(), -1, 0), values, levels)
    for level, lines in zip(levels, traced.allsegs):
        for line in (LineString(xy) for xy in lines if len(xy) * _CELL_MM > _SHORTEST_MM):
            x, y = line.simplify(0.1 * mm).xy
            yield {
                "height_m": level,
                "is_index": int(round(level / interval_m) % _INDEX_EVERY == 0),
                "geometry": LineString(zip(*to_crs(view.crs).transform(x, y, direction="INVERSE"))),
            }

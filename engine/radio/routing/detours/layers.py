"""The revised route and its towers, as layers that the radio check reads."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import geopandas as gpd
import numpy as np
from shapely.geometry import LineString, MultiLineString, Point
from shapely.geometry.base import BaseGeometry

from ....geodesy.ellipsoid import distance
from ....geodesy.frames import LONLAT, parts, shape_array, transformed, transformer_between, vertices
from ....geodesy.path import Path
from ....tables.cells import unread
from ...check.scene import Scene
from ...inputs.towers import ASSUMED, LISTED, NO_HEIGHT, STAND_IN, Towers
from ...outputs import REVISED_TOWERS
from .revision import Detour, on_line, spliced


def revised_route(route: gpd.GeoDataFrame, scene: Scene, detours: Sequence[Detour]) -> gpd.GeoDataFrame:
    """Each feature keeps its columns, its direction, and the very coordinates of the vertices that stay."""
    shapes = list(route.geometry)
    to_lonlat, back = transformer_between(route.crs, LONLAT), transformer_between(LONLAT, route.crs)

    def rebuilt(part: BaseGeometry, path: Path, own: Sequence[Detour]) -> np.ndarray:
        xy = vertices(part)
        positions = transformed(xy, to_lonlat)
        chainages_m = _chainages_on(path, positions)
        order = slice(None, None, 1 if chainages_m[0] <= chainages_m[-1] else -1)
        points, kept = spliced(positions[order], chainages_m[order], own)
        return np.where(kept[:, None] < 0, transformed(points, back), xy[order][kept])[order]

    for index in {detour.line for detour in detours}:
        line = scene.lines[index]
        for position in line.positions:
            lines = [
                rebuilt(part, line.path, on_line(detours, index)).tolist()
                if (position, number) in line.parts
                else vertices(part).tolist()
                for number, part in enumerate(parts(shapes[position], "LineString"))
            ]
            is_single = shapes[position].geom_type == "LineString"
            shapes[position] = LineString(lines[0]) if is_single else MultiLineString(lines)
    revised = route.copy()
    revised[route.geometry.name] = shape_array(shapes, route.crs)
    return revised


def _chainages_on(path: Path, positions: np.ndarray) -> np.ndarray:
    """Of a part's vertices, on its line.

    Any segment tells where and which way, unless the line runs over it twice. So several are tried.
    """
    part = Path([positions])
    segments = np.unique([part.lengths.argmax(), *np.linspace(0, len(part.lengths) - 1, 8).astype(int)])
    along_m = part.chainages[segments, None] + part.lengths[segments, None] * np.array([1 / 3, 2 / 3])
    first_m, second_m = path.nearest(part.at(along_m.ravel())[0]).chainage_m.reshape(-1, 2).T[..., None]
    tried_m = first_m + np.where(second_m < first_m, -1, 1) * (part.chainages - along_m[:, :1])
    middles = part.at((part.chainages[1:] + part.chainages[:-1]) / 2)[0]
    return min(tried_m, key=lambda each: distance(path.at((each[1:] + each[:-1]) / 2)[0], middles).sum())


def revised_towers(scene: Scene, crs: Any) -> gpd.GeoDataFrame:
    """Every listed and assumed tower. One that lacked a height or a position still does."""
    towers = Towers.joined([scene.tower_list.towers, scene.tower_list.unplaced])
    towers = towers.only(towers.source != STAND_IN)
    towers = towers.only(np.lexsort([towers.chainage_m, towers.line]))
    # TOWER_HEIGHT fills a blank, so a height that it did not fill could not be read, and must stay so.
    is_unread = (towers.source == NO_HEIGHT) & (scene.settings.tower_height_m is not None)
    columns = {
        "name": towers.name,
        "line": towers.line_name,
        "height_m": np.where(towers.source == NO_HEIGHT, np.nan, towers.height_m),
        "ground_m": towers.ground_m,
        "source": np.where(towers.is_assumed, ASSUMED, LISTED),
        unread.UNREAD: [unread.pack({"height_m": "?"}) if flag else None for flag in is_unread],
        "geometry": shape_array(
            (Point(*xy) if np.isfinite(xy).all() else None for xy in towers.position), LONLAT
        ),
    }
    frame = REVISED_TOWERS.frame(columns, crs)
    frame.attrs["account"] = tuple(replace(entry, rows=frozenset()) for entry in scene.tower_list.account)
    return frame

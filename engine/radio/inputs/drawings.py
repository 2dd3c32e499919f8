"""Drawings, which hold points, lines and outlines together, and may have no CRS."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import partial

import geopandas as gpd
import numpy as np
from pyproj import CRS
from shapely.geometry import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import LONLAT, lonlat_shapes, parts, shape_array, transformed, transformer_between
from ...geodesy.local import mapped
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...origin import origin_of
from ...tables.account import Effect, Entry, enter
from ...tables.positions import gauss_kruger
from ...tables.positions.web_maps import WebMap, true_positions


def select(
    drawing: gpd.GeoDataFrame, kinds: Collection[str], folder: str | None, name: str | Message, log: Log
) -> gpd.GeoDataFrame:
    """The features with a "Point", "LineString" or "Polygon" part, in one KML folder or CAD layer or in all.

    A folder includes those inside it. Features whose geometry could not be read stay, to be reported.
    """
    around = drawing.attrs.pop("folders", None) or [(own,) for own in drawing.get("folder", ())]
    folders = list(dict.fromkeys(each for path in around for each in path if each))
    links, web_maps = drawing.attrs.pop("links", ()), drawing.attrs.pop("web_maps", {})
    if folder and folder not in folders:
        raise InputError(
            _(
                "{file} has no folder or layer “{folder}”. It has: {folders}.",
                file=name,
                folder=folder,
                folders=listing(folders, 30),
            )
        )
    offered = drawing.loc[[folder in path for path in around]] if folder else drawing
    if "Polygon" in kinds and "LineString" not in kinds:
        offered = offered.set_geometry(shape_array(map(_outline, offered.geometry), offered.crs))
    wanted = np.array([shape is None or is_of(shape, kinds) for shape in offered.geometry], bool)
    chosen = offered.loc[wanted].copy()
    chosen.attrs["converted"] = frozenset(chosen.index).intersection(web_maps)
    for web_map in sorted({web_maps[row] for row in chosen.attrs["converted"]}):
        rows = frozenset(row for row in chosen.index if web_maps.get(row) == web_map)
        enter(chosen, log, replace(converted(name, web_map), rows=rows))
    enter(chosen, log, *_others(offered.loc[~wanted], chosen, kinds, name))
    if folder and (count := sum(is_of(shape, kinds) for shape in drawing.geometry.drop(offered.index))):
        enter(chosen, log, in_other_folders(name, count))
    if links:
        message = _(
            "{file} links to other files, which were not read: {links}.", file=name, links=listing(links)
        )
        enter(chosen, log, Entry(Effect.UNREAD, message, subject=listing(links)))
    if folders and chosen["folder"].nunique() > 1:
        log.warn(
            _(
                "{file}: features were taken from all of {folders}. To take one alone, "
                "add “|layername=<name>” to the file's name, or import it with SHEET.",
                file=name,
                folders=listing(chosen["folder"].dropna().unique()),
            )
        )
    return chosen


def is_of(shape: BaseGeometry | None, kinds: Collection[str]) -> bool:
    return any(parts(shape, kind) for kind in kinds)


def _outline(shape: BaseGeometry | None) -> BaseGeometry | None:
    """CAD and map apps draw an area as a closed line."""
    if isinstance(shape, LineString) and shape.is_closed and len(shape.coords) > 3:
        return Polygon(shape.coords)
    return shape


def _others(
    others: gpd.GeoDataFrame, chosen: gpd.GeoDataFrame, kinds: Collection[str], name: str | Message
) -> Iterator[Entry]:
    """Among places, a line that has their data is one of them. Any other feature is of another kind."""
    data = [
        c
        for c in chosen
        if c not in ("name", "folder", "description", "geometry") and chosen[c].notna().any()
    ]
    is_alike = others[data].notna().all(axis=1) & (bool(data) and "LineString" not in kinds)
    if is_alike.any():
        names = listing(others["name"][is_alike].fillna("?"))
        message = _(
            "{file}: {names} have the same data as the features that were read, but another kind of shape. "
            "They were not read.",
            file=name,
            names=names,
        )
        yield Entry(Effect.UNREAD, message, count=int(is_alike.sum()), subject=names)
    if count := int((~is_alike).sum()):
        message = _("{file}: {count} features of other kinds were left out.", file=name, count=count)
        yield Entry(Effect.LISTED, message, count=count)


def in_other_folders(name: str | Message, count: int) -> Entry:
    message = _(
        "{file}: {count} features of the same kind are in other folders or layers, and were left out.",
        file=name,
        count=count,
    )
    return Entry(Effect.LEFT_OUT, message, count=count, subject=str(name))


def converted(name: str | Message, web_map: WebMap) -> Entry:
    message = _("{table}: positions were converted from {web_map}.", table=name, web_map=web_map)
    return Entry(Effect.ASSUMED, message)


def true_shape(shape: BaseGeometry | None, web_map: WebMap | None) -> BaseGeometry | None:
    """A shape in longitude and latitude, without a web map's offset."""
    return mapped(shape, partial(true_positions, web_map=web_map)) if shape and web_map else shape


def off_web_map(frame: gpd.GeoDataFrame, web_map: WebMap, log: Log) -> gpd.GeoDataFrame:
    """A layer without a web map's offset. Rows that were converted as they were read stay as they are."""
    done = frame.attrs.get("converted", ())
    shapes = lonlat_shapes(frame, _("Table"), log)
    shapes = [true_shape(shape, None if row in done else web_map) for row, shape in zip(frame.index, shapes)]
    moved = frame.set_geometry(gpd.GeoSeries(shapes, frame.index, crs=LONLAT), crs=LONLAT)
    moved.attrs = dict(frame.attrs)
    if len(done) < len(frame):
        enter(moved, log, converted(origin_of(frame, _("Table")).name, web_map))
    return moved


def georeferenced(
    frame: gpd.GeoDataFrame,
    crs: str | None,
    crs_parameter: str | None,
    log: Log,
    web_map: WebMap | None = None,
) -> gpd.GeoDataFrame:
    """A layer in its own CRS, or in `crs` if it has none, and without the offset of a web map."""
    attrs, name = dict(frame.attrs), origin_of(frame, _("Table")).name
    if crs and attrs.get("is_crs_assumed"):
        frame = frame.set_crs(crs, allow_override=True)
    elif frame.crs is None and crs:
        frame = _in_grid(frame, CRS.from_user_input(crs), name, crs_parameter, log)
    elif frame.crs is None and crs_parameter:
        raise InputError(
            _(
                "{layer} has no CRS. Set {parameter} to the one that its coordinates are in.",
                layer=name,
                parameter=crs_parameter,
            )
        )
    elif crs and not frame.crs.equals(crs, ignore_axis_order=True):
        log.warn(
            _(
                "{layer} has a CRS of its own, {crs}, so {parameter} was not used.",
                layer=name,
                crs=frame.crs.name,
                parameter=crs_parameter,
            )
        )
    frame.attrs = attrs
    return off_web_map(frame, web_map, log) if web_map else frame


def _in_grid(
    frame: gpd.GeoDataFrame, crs: CRS, name: str | Message, parameter: str | None, log: Log
) -> gpd.GeoDataFrame:
    """A drawing in `crs`. As in a table, a zone number in front of the eastings counts before the CRS."""
    placed, datum = frame.set_crs(crs), crs.geodetic_crs
    corners = frame.geometry.bounds.to_numpy(float).reshape(-1, 2)
    corners = corners[np.isfinite(corners).all(axis=1)]
    if not crs.is_projected or not len(corners):
        return placed
    projection = gauss_kruger.projection_of(crs)
    zones = set(gauss_kruger.zones_of(corners[:, 0]).tolist())
    if projection and zones != {int(projection[1] // gauss_kruger.ZONE_STEP_M)}:

        def unproject(xy: np.ndarray) -> np.ndarray:
            return gauss_kruger.unproject(xy[:, 0], xy[:, 1], datum, crs)

        if np.isfinite(unproject(corners)).all():
            shapes = shape_array([shape and mapped(shape, unproject) for shape in frame.geometry], datum)
            placed = frame.set_geometry(gpd.GeoSeries(shapes, frame.index), crs=datum).to_crs(crs)
            if zones - {0}:
                gauss_kruger.report_zones(sorted(zones - {0}), name, datum, projection[0], log)
                return placed
            corners = placed.geometry.bounds.to_numpy(float).reshape(-1, 2)
    gauss_kruger.require_near_area(
        transformed(corners, transformer_between(crs, datum)), crs, name, parameter
    )
    return placed

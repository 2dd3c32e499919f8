"""Drawings, which hold points, lines and outlines together, and may have no CRS."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

import geopandas as gpd
import numpy as np
from pyproj import CRS

from ..geodesy.frames import LONLAT, lonlat_shapes, parts, shape_array, transformed, transformer_between
from ..geodesy.local import mapped
from ..log import InputError, Log
from ..messages import Message, _, listing
from ..tables import gauss_kruger
from ..tables.origin import origin_of
from ..tables.web_maps import WebMap, true_positions


def select(
    drawing: gpd.GeoDataFrame, kinds: Collection[str], folder: str | None, name: str | Message, log: Log
) -> gpd.GeoDataFrame:
    """The features with a "Point", "LineString" or "Polygon" part, in one KML folder or CAD layer or in all.

    A folder includes those inside it. Features whose geometry could not be read stay, to be reported.
    """
    around = drawing.attrs.pop("folders", None) or [(own,) for own in drawing.get("folder", ())]
    folders = list(dict.fromkeys(each for path in around for each in path if each))
    if links := drawing.attrs.pop("links", ()):
        log.warn(
            _(
                "{file} links to other files, which were not read: {links}.",
                file=name,
                links=listing(links),
            )
        )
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
    wanted = [shape is None or any(parts(shape, kind) for kind in kinds) for shape in offered.geometry]
    chosen = offered.loc[wanted]
    if len(chosen) < len(offered):
        log.info(
            _(
                "{file}: {count} features of other kinds were left out.",
                file=name,
                count=len(offered) - len(chosen),
            )
        )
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


def georeferenced(
    frame: gpd.GeoDataFrame,
    crs: str | None,
    crs_parameter: str | None,
    log: Log,
    web_map: WebMap | None = None,
) -> gpd.GeoDataFrame:
    """A layer in its own CRS, or in `crs` if it has none, and without the offset of a web map."""
    attrs, name = dict(frame.attrs), origin_of(frame, _("Table")).name
    if frame.crs is None and crs:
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
    if web_map:
        undo = partial(true_positions, web_map=web_map)
        shapes = [shape and mapped(shape, undo) for shape in lonlat_shapes(frame, _("Table"), log)]
        frame = frame.set_geometry(gpd.GeoSeries(shapes, frame.index, crs=LONLAT), crs=LONLAT)
    frame.attrs = attrs
    return frame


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

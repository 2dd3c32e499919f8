"""Putting the rows of a table on the map."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
from pyproj import CRS

from ...geodesy.ellipsoid import distance
from ...log import DEFAULT_LOG, InputError, Log
from ...messages import _, listing
from ...origin import Origin, origin_of
from .. import cells
from ..account import Effect, Entry, enter
from ..cells import angles, headers
from ..layout.matching import header_names
from ..position_columns import FORMS, POSITION_COLUMNS, has_a_form
from ..table import Table
from . import gauss_kruger
from .geographic import from_angles, holds_angles, in_one_column, in_several_columns
from .side_by_side import further_places, refuse_blocks_side_by_side
from .statements import check_meridian, check_statements
from .web_maps import WebMap, true_positions

__all__ = ["POSITION_COLUMNS", "has_positions", "locate"]

CGCS2000 = "EPSG:4490"
_SAMPLE_ROWS = 100
_SAME_PLACE_M = 50.0  # Angles rounded to whole seconds are up to 22 m off.
_MOST_REASONS = 20
_FINEST_DEGREES = 1e-5
_NAMES = frozenset(column.name for column in POSITION_COLUMNS)


def has_positions(frame: pd.DataFrame) -> bool:
    """Whether the frame has columns that `locate` can use."""
    found = {c.name for header in header_names(frame) for c in headers.meanings(header, POSITION_COLUMNS)}
    found |= set(origin_of(frame, _("Table")).overrides)
    return has_a_form(found) or bool(in_one_column(frame))


def locate(
    frame: pd.DataFrame,
    crs: Any = None,
    log: Log = DEFAULT_LOG,
    *,
    packed: bool = False,
    web_map: WebMap | None = None,
    crs_parameter: str = "CRS",
) -> gpd.GeoDataFrame:
    """The frame with each row's point, in `crs` or else CGCS2000. An unusable row gets None and a warning.

    `packed` says that plain numbers are ddd.mmss, and `web_map` that the positions were taken from one.
    ``attrs["position_headers"]`` lists the headers that were used, and ``attrs["degree_headers"]`` those
    of them that name a longitude or a latitude.
    """
    origin = origin_of(frame, _("Table"))
    refuse_blocks_side_by_side(header_names(frame), origin.name)
    table = _position_table(frame, origin, log)
    crs = CRS.from_user_input(crs) if crs else None
    datum = crs.geodetic_crs if crs and crs.geodetic_crs else CRS(CGCS2000)
    grid = crs if crs and crs.is_projected else None
    form = _form(table, origin.overrides, prefer_plane=bool(grid))
    check_statements(table, form, crs, packed, web_map, crs_parameter, log)
    _reject_rounded(table, form, _FINEST_DEGREES if form[0] == "lon" or holds_angles(table, form) else 1)
    if not web_map and not any(name in origin.overrides for name in form):
        _require_forms_to_agree(table, datum, grid, packed)
    if form[0] in ("lon", "lonlat") or (not grid and holds_angles(table, form)):
        positions = from_angles(table, form, packed)
    else:
        positions = _from_plane(table, form, datum, grid, crs_parameter, log)
    if web_map:
        positions = true_positions(positions, web_map)
        log.info(_("{table}: positions were converted from {web_map}.", table=table.name, web_map=web_map))
    elif not crs:
        log.info(_("{table}: the datum was assumed to be CGCS2000.", table=table.name))
    placed = (abs(positions) <= [180, 90]).all(axis=1) & positions.any(axis=1)
    placed[list(table.problems)] = False
    points = gpd.GeoSeries(
        gpd.points_from_xy(*np.where(placed[:, None], positions, 0).T), frame.index, crs=datum
    )
    points[~placed] = None
    located = gpd.GeoDataFrame(frame.copy(), geometry=points.to_crs(grid) if grid else points)
    others = {name: header for name, header in origin.overrides.items() if name not in _NAMES}
    used = tuple(header for name, header in table.headers.items() if name.partition("_")[0] in form)
    located.attrs = {**frame.attrs, "origin": replace(origin, overrides=others), "position_headers": used}
    located.attrs["degree_headers"] = used if form[0] in ("lon", "lonlat") else ()
    enter(located, log, *_unplaced(table, positions, placed), *further_places(table, positions))
    if not placed.all():
        rows = listing(frame.index[~placed])
        log.warn(_("{table}: rows with no usable position: {rows}.", table=table.name, rows=rows))
    return located


def _position_table(frame: pd.DataFrame, origin: Origin, log: Log) -> Table:
    overrides = in_several_columns(frame) | {n: h for n, h in origin.overrides.items() if n in _NAMES}
    if "lon" in overrides and overrides["lon"] == overrides.get("lat"):
        overrides = {"lonlat": overrides["lon"]}
    overrides = overrides or in_one_column(frame)
    view = pd.DataFrame(frame, copy=False)
    view.attrs = {**frame.attrs, "origin": replace(origin, overrides=overrides)}
    return Table(view, POSITION_COLUMNS, _("Table"), log)


def _form(table: Table, by_user: Collection[str], prefer_plane: bool) -> tuple[str, ...]:
    """The columns to take the positions from: the fullest of the pairs that the table has."""
    forms = [form for form in (FORMS[::-1] if prefer_plane else FORMS) if all(map(table.has, form))]
    if not forms:
        raise InputError(
            _(
                "{table} has no columns of longitude and latitude, or of X and Y. "
                "Its columns are: {present}. "
                "Rename them, or set {parameter} to “lon=<column>; lat=<column>”.",
                table=table.name,
                present=listing(header_names(table.frame), 30),
                parameter=table.origin.parameter,
            )
        )
    chosen = [form for form in forms if form[0] in by_user] or forms
    return max(chosen, key=lambda form: sum(map(bool, table.text(form[0])))) if chosen[1:] else chosen[0]


def _reject_rounded(table: Table, form: Sequence[str], step: float) -> None:
    """A spreadsheet shows 38512345.6 as 3.85E+07 in a narrow column, and saves that in CSV."""
    for name in form:
        for position, cell in enumerate(table.cells(name)):
            if cells.is_rounded(cell, step):
                table.reject(position, name, _("is rounded, and has lost the digits that a position needs"))


def _require_forms_to_agree(table: Table, datum: CRS, grid: CRS | None, packed: bool) -> None:
    """Angles and plane coordinates of the same rows check each other, for packing and for the datum."""
    in_degrees, plane = (
        next((form for form in forms if all(map(table.has, form))), None) for forms in (FORMS[:2], FORMS[2:])
    )
    if not in_degrees or not plane:
        return
    quiet = DEFAULT_LOG.part(0, 1, quiet=True)
    sample = _position_table(table.frame.iloc[:_SAMPLE_ROWS], table.origin, quiet)
    try:
        apart_m = distance(
            from_angles(sample, in_degrees, packed), _from_plane(sample, plane, datum, grid, "", quiet)
        )
    except InputError:  # One of the two cannot be placed, as on a site grid.
        return
    apart_m = apart_m[np.isfinite(apart_m)]
    if len(apart_m) and np.median(apart_m) > _SAME_PLACE_M:
        first, second = (
            "; ".join(f"{name}={table.headers[name]}" for name in form) for form in (in_degrees, plane)
        )
        raise InputError(
            _(
                "{table}: the angles and the plane coordinates lie about {apart:.0f} m apart. The angles may "
                "be packed, or on another datum. To choose, set {parameter} to “{first}” or “{second}”.",
                table=table.name,
                apart=float(np.median(apart_m)),
                parameter=table.origin.parameter,
                first=first,
                second=second,
            )
        )


def _from_plane(
    table: Table, form: Sequence[str], datum: CRS, grid: CRS | None, crs_parameter: str, log: Log
) -> np.ndarray:
    east, north = table.numbers(form[0]), table.numbers(form[1])
    if not np.isfinite(east + north).any():
        return np.full((len(table), 2), np.nan)
    if form == ("x", "y"):
        if gauss_kruger.x_is_northing(east, north, grid):
            east, north, form = north, east, ("y", "x")
        log.info(
            _(
                "{table}: “{header}” was taken as the northing.",
                table=table.name,
                header=table.headers[form[1]],
            )
        )
    projection = gauss_kruger.projection_of(grid) if grid else None
    prefixes = _stated_zones(table, projection[0] if projection else None) * gauss_kruger.ZONE_STEP_M
    east = np.where(east < gauss_kruger.ZONE_STEP_M, east + prefixes, east)
    zones = sorted(set(gauss_kruger.zones_of(east).tolist()) - {0})
    if not zones and not grid:
        raise InputError(
            _(
                "{table}: the plane coordinates in “{header}” carry no zone number. "
                "Set {parameter} to the projected CRS that they are in.",
                table=table.name,
                header=table.headers[form[0]],
                parameter=crs_parameter,
            )
        )
    if projection and not zones:
        check_meridian(table, projection[0], crs_parameter)
    if zones and (projection or not grid):
        gauss_kruger.report_zones(zones, table.name, datum, projection[0] if projection else None, log)
    positions = gauss_kruger.unproject(east, north, datum, grid)
    if grid and not (zones and projection) and not table.has("gk_meridian"):
        gauss_kruger.require_near_area(positions, grid, table.name, crs_parameter)
    return positions


def _stated_zones(table: Table, meridian_of_crs: float | None) -> np.ndarray:
    """Each row's zone, from a column of zone numbers or of central meridians; 0 where there is none."""
    if not table.has("gk_zone") and not table.has("gk_meridian"):
        return np.zeros(len(table))
    zones = np.array(table.parse("gk_zone", _zone_number), dtype=float)
    meridians = np.array(table.parse("gk_meridian", angles.degrees), dtype=float)
    is_needed = np.isnan(zones) & np.isfinite(meridians) & (meridians != meridian_of_crs)
    is_standard = np.isin(meridians, range(72, 136, 3))
    for position in np.flatnonzero(is_needed & ~is_standard).tolist():
        table.reject(position, "gk_meridian", _("is not the central meridian of a zone, nor of the CRS"))
    return np.nan_to_num(np.where(is_needed & is_standard, meridians / 3, zones))


def _zone_number(cell: Any) -> float:
    return cells.number(re.sub("^第|号?带$", "", cells.text(cell) or ""))


def _unplaced(table: Table, positions: np.ndarray, placed: np.ndarray) -> Iterator[Entry]:
    """Why the first rows with no position have none."""
    unplaced = np.flatnonzero(~placed).tolist()
    for at in unplaced[:_MOST_REASONS]:
        row = table.rows[at]
        is_zero = not positions[at].any()
        zero = [_("{table}, row {row}: (0, 0) is not a position.", table=table.name, row=row)] * is_zero
        for reason in table.problems.get(at) or zero:
            yield Entry(Effect.ASSUMED, reason, frozenset([row]))

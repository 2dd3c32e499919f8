"""Reading the tracks, routes and waypoints of a GPX file."""

from __future__ import annotations

from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

import geopandas as gpd
import pandas as pd
from shapely.geometry import LineString, MultiLineString, Point
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import LONLAT
from ...log import InputError
from ...messages import _
from ...tables.files import limits
from .kml import parsed_xml

_FOLDERS = {"trk": "tracks", "rte": "routes", "wpt": "waypoints"}  # As QGIS names a GPX file's layers.


def read_gpx(path: Path) -> gpd.GeoDataFrame:
    """A row for each, counted from 1, with its `name`, `type` and `description`, and its kind as `folder`."""
    limits.check_file(path)
    try:
        items = [item for item in parsed_xml(path.read_bytes()) if item.tag in _FOLDERS]
    except (ParseError, ValueError) as error:
        raise InputError(
            _(
                "{file} cannot be read as GPX ({reason}). Export it again.",
                file=path.name,
                reason=str(error)[:200],
            )
        ) from None
    index = range(1, len(items) + 1)
    rows = [
        [item.findtext("name"), _FOLDERS[item.tag], *map(item.findtext, ("type", "desc"))] for item in items
    ]
    table = pd.DataFrame(rows, index, ["name", "folder", "type", "description"], dtype=object)
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(list(map(_shape, items)), index, crs=LONLAT))


def _shape(item: Element) -> BaseGeometry | None:
    """None if any point is unreadable, so that the feature is reported and not half checked."""
    try:
        if item.tag == "wpt":
            return Point(_position(item))
        runs = [run.findall("trkpt") for run in item.findall("trkseg")] + [item.findall("rtept")]
        lines = [LineString([_position(point) for point in run]) for run in runs if len(run) > 1]
    except ValueError:
        return None
    return MultiLineString(lines) if len(lines) > 1 else next(iter(lines), None)


def _position(point: Element) -> tuple[float, float]:
    return float(point.get("lon", "")), float(point.get("lat", ""))

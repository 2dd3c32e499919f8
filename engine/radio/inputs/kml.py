"""Reading all the placemarks of a KML, KMZ, OVKML or OVKMZ file, whatever their folders and geometry.

Nothing outside the file is followed: no network link, style or schema.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError
from zipfile import BadZipFile, ZipFile, is_zipfile
from zlib import error as ZlibError

import geopandas as gpd
import pandas as pd
from shapely.geometry import GeometryCollection, LineString, MultiLineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import LONLAT
from ...log import InputError
from ...messages import _
from ...tables.cells import fold
from ...tables.files import limits
from ...tables.files.encoding import encoding_of
from ...tables.positions.web_maps import WebMap
from .drawings import true_shape

_COORDINATE_TYPES: dict[str, WebMap | None] = {
    "": None,
    "cgcs2000": None,
    "wgs84": None,
    "gcj02": "GCJ-02",
    "bd09": "BD-09",
}


class _Placemark(NamedTuple):
    element: Element
    folders: tuple[str, ...]
    coordinate_type: str


def read_kml(path: Path) -> gpd.GeoDataFrame:
    """A row for each placemark, counted from 1, with its `name`, its `folder` and its extended data.

    ``attrs["folders"]`` has all the folders around each row, and ``attrs["links"]`` what was not followed.
    ``attrs["web_maps"]`` has the rows that Ovital marked as being on a web map. Their offset is undone.
    """
    limits.check_file(path)
    try:
        roots = [parsed_xml(document) for document in _documents(path)]
        placemarks = [found for root in roots for found in _placemarks(root)]
    except InputError:
        raise
    except (ParseError, BadZipFile, ZlibError, ValueError, RuntimeError) as error:
        raise InputError(
            _(
                "{file} cannot be read as KML ({reason}). Export it again.",
                file=path.name,
                reason=str(error)[:200],
            )
        ) from None
    index = range(1, len(placemarks) + 1)
    table = pd.DataFrame(
        [_attributes(each.element, each.folders) for each in placemarks], index, dtype=object
    )
    web_maps = [_web_map(each.coordinate_type, path) for each in placemarks]
    shapes = [true_shape(_shape(each.element), web_map) for each, web_map in zip(placemarks, web_maps)]
    table = table.rename(columns={"geometry": "geometry_"})
    frame = gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(shapes, index, crs=LONLAT))
    frame.attrs["folders"] = tuple(each.folders for each in placemarks)
    frame.attrs["web_maps"] = {row: web_map for row, web_map in zip(index, web_maps) if web_map}
    links = [link.findtext(".//href") or "" for root in roots for link in root.iter("NetworkLink")]
    frame.attrs["links"] = tuple(link for link in links if len(roots) == 1 or "://" in link)
    return frame


def _documents(path: Path) -> list[bytes]:
    if not is_zipfile(path):
        return [path.read_bytes()]
    limits.check_archive(path)
    with ZipFile(path) as archive:
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        return [archive.read(name) for name in names if name.lower().endswith((".kml", ".ovkml"))]


def parsed_xml(document: bytes) -> Element:
    """Decoded here, since expat lacks GBK and the declaration is often wrong. Tags lose their namespace."""
    from defusedxml.ElementTree import fromstring  # Spreadsheets are read without it.

    text = document.decode(encoding_of(document), "replace")
    text = re.sub(r"^\s*<\?xml.*?\?>", "", text)
    if "xmlns:xsi" not in text:  # Some exporters use the prefix without declaring it.
        text = re.sub(r'\sxsi:schemaLocation="[^"]*"', "", text)
    root = fromstring(text)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _placemarks(element: Element, folders: tuple[str, ...] = (), stated: str = "") -> Iterator[_Placemark]:
    stated = (element.findtext("OvCoordType") or "").strip() or stated
    if element.tag == "Placemark":
        yield _Placemark(element, folders, (element.findtext(".//OvCoordType") or "").strip() or stated)
        return
    name = (element.findtext("name") or "").strip() if element.tag == "Folder" else None
    for child in element:
        yield from _placemarks(child, (*folders, name) if name else folders, stated)


def _web_map(coordinate_type: str, path: Path) -> WebMap | None:
    if fold(coordinate_type) not in _COORDINATE_TYPES:
        raise InputError(
            _(
                "{file} is in Ovital's coordinate type “{type}”, which LineSite does not know. "
                "Export it again as CGCS2000.",
                file=path.name,
                type=coordinate_type,
            )
        )
    return _COORDINATE_TYPES[fold(coordinate_type)]


def _attributes(placemark: Element, folders: tuple[str, ...]) -> dict[str, str | None]:
    data = {item.get("name", ""): item.findtext("value") for item in placemark.iter("Data")}
    data |= {item.get("name", ""): item.text for item in placemark.iter("SimpleData")}
    if description := placemark.findtext("description"):
        data.setdefault("description", description)
    return {"name": placemark.findtext("name"), "folder": folders[-1] if folders else None, **data}


def _shape(placemark: Element) -> BaseGeometry | None:
    """None if any part is unreadable, so that the feature is reported and not half checked."""
    try:
        lines = [
            LineString(_positions(line)) for line in placemark.iter() if line.tag in ("LineString", "Track")
        ]
        polygons = [
            Polygon(
                _positions(ring),
                [_positions(hole) for hole in polygon.iterfind("innerBoundaryIs/LinearRing")],
            )
            for polygon in placemark.iter("Polygon")
            for ring in polygon.iterfind("outerBoundaryIs/LinearRing")
        ]
        points = [Point(_positions(point)[0]) for point in placemark.iter("Point")]
    except ValueError:
        return None
    shapes = lines + polygons or points  # Beside an outline, a point is only the place of its label.
    if len(shapes) < 2:
        return shapes[0] if shapes else None
    return GeometryCollection(shapes) if polygons or not lines else MultiLineString(lines)


def _positions(element: Element) -> list[tuple[float, float]]:
    tuples = [
        text.split(",") for text in re.sub(r"\s*,\s*", ",", element.findtext("coordinates") or "").split()
    ]
    tuples += [(coord.text or "").split() for coord in element.iter("coord")]
    if len(tuples) < (1 if element.tag == "Point" else 2) or any(len(parts) > 3 for parts in tuples):
        raise ValueError(element.tag)
    return [(float(lon), float(lat)) for lon, lat, *_altitude in tuples]

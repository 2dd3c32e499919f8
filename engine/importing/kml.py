"""Reading all the placemarks of a KML or KMZ file, whatever their folders and kinds of geometry.

Nothing outside the file is followed: no network link, style or schema.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError
from zipfile import BadZipFile, ZipFile, is_zipfile
from zlib import error as ZlibError

import geopandas as gpd
import pandas as pd
from defusedxml.ElementTree import fromstring
from shapely.geometry import GeometryCollection, LineString, MultiLineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from ..geodesy.frames import LONLAT
from ..log import InputError
from ..messages import _
from ..tables import limits
from ..tables.encoding import encoding_of


def read_kml(path: Path) -> gpd.GeoDataFrame:
    """A row for each placemark, counted from 1, with its `name`, its `folder` and its extended data.

    ``attrs["folders"]`` has all the folders around each row, and ``attrs["links"]`` what was not followed.
    """
    limits.check_file(path)
    try:
        roots = [_parsed(document) for document in _documents(path)]
        placemarks = [found for root in roots for found in _placemarks(root, ())]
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
    table = pd.DataFrame([_attributes(*found) for found in placemarks], index, dtype=object)
    shapes = gpd.GeoSeries([_shape(placemark) for placemark, _folder in placemarks], index, crs=LONLAT)
    frame = gpd.GeoDataFrame(table.rename(columns={"geometry": "geometry_"}), geometry=shapes)
    frame.attrs["folders"] = tuple(folders for _placemark, folders in placemarks)
    links = [link.findtext(".//href") or "" for root in roots for link in root.iter("NetworkLink")]
    frame.attrs["links"] = tuple(link for link in links if len(roots) == 1 or "://" in link)
    return frame


def _documents(path: Path) -> list[bytes]:
    if not is_zipfile(path):
        return [path.read_bytes()]
    limits.check_archive(path)
    with ZipFile(path) as archive:
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        return [archive.read(name) for name in names if name.lower().endswith(".kml")]


def _parsed(document: bytes) -> Element:
    """Decoded here, since expat lacks GBK and the declaration is often wrong. Tags lose their namespace."""
    text = document.decode(encoding_of(document), "replace")
    text = re.sub(r"^\s*<\?xml.*?\?>", "", text)
    if "xmlns:xsi" not in text:  # Some exporters use the prefix without declaring it.
        text = re.sub(r'\sxsi:schemaLocation="[^"]*"', "", text)
    root = fromstring(text)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def _placemarks(element: Element, folders: tuple[str, ...]) -> Iterator[tuple[Element, tuple[str, ...]]]:
    if element.tag == "Placemark":
        yield element, folders
        return
    name = (element.findtext("name") or "").strip() if element.tag == "Folder" else None
    for child in element:
        yield from _placemarks(child, (*folders, name) if name else folders)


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

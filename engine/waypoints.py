"""Waypoint files for a handheld receiver or a phone: GPX 1.1 and KML 2.2."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent
from xml.sax.saxutils import escape

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Waypoint(NamedTuple):
    """A named position in WGS 84 or CGCS2000."""

    name: str
    lon: float
    lat: float
    description: str = ""


def write_gpx(path: Path, waypoints: Iterable[Waypoint]) -> None:
    root = Element("gpx", version="1.1", creator="LineSite", xmlns="http://www.topografix.com/GPX/1/1")
    for waypoint in waypoints:
        point = SubElement(root, "wpt", lat=f"{waypoint.lat:.8f}", lon=f"{waypoint.lon:.8f}")
        add_texts(point, name=waypoint.name, desc=waypoint.description)
    _save(root, path)


def write_kml(path: Path, waypoints: Iterable[Waypoint]) -> None:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    add_texts(document, name=path.stem)
    for waypoint in waypoints:
        placemark = SubElement(document, "Placemark")
        # Viewers read a description as HTML, so it is escaped once more than the XML needs.
        add_texts(placemark, name=waypoint.name, description=escape(waypoint.description))
        add_texts(SubElement(placemark, "Point"), coordinates=f"{waypoint.lon:.8f},{waypoint.lat:.8f}")
    _save(root, path)


def add_texts(parent: Element, **texts: str) -> None:
    for tag, text in texts.items():
        if text:
            SubElement(parent, tag).text = _NOT_IN_XML.sub(" ", text)


def _save(root: Element, path: Path) -> None:
    indent(root)
    ElementTree(root).write(path, encoding="UTF-8", xml_declaration=True)

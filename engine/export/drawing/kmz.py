"""Writing layers as a KMZ, with a folder for each. It needs no network: it names no icons."""

from __future__ import annotations

import html
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring  # nosec B405
from zipfile import ZIP_DEFLATED, ZipFile

from shapely.geometry.base import BaseGeometry

from ...geodesy.frames import parts, vertices
from ...waypoints import add_texts
from .layers import BLACK, BLUE, GREEN, MAGENTA, RED, YELLOW, Layer

# Blue, green, red, as KML has them. Black would not show on imagery.
_COLOURS = {
    RED: "005ed5",
    YELLOW: "42e4f0",
    GREEN: "739e00",
    BLUE: "e9b456",
    MAGENTA: "009fe6",
    BLACK: "ffffff",
}


def write_kmz(file: Path, layers: Sequence[Layer], title: str) -> None:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    add_texts(document, name=title)
    for number, colour in _COLOURS.items():
        style = SubElement(document, "Style", id=f"colour{number}")
        add_texts(SubElement(style, "IconStyle"), color=f"ff{colour}", scale="0.7")
        add_texts(SubElement(style, "LineStyle"), color=f"ff{colour}", width="2.5")
        add_texts(SubElement(style, "PolyStyle"), color=f"40{colour}")
    for layer in layers:
        folder = SubElement(document, "Folder")
        add_texts(folder, name=layer.name)
        for shape in layer.shapes:
            placemark = SubElement(folder, "Placemark")
            facts = "<br>".join(html.escape(f"{label}: {text}") for label, text in shape.facts)
            add_texts(placemark, name=shape.name, description=facts, styleUrl=f"#colour{layer.colour}")
            _add_geometry(placemark, shape.geometry)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", tostring(root, encoding="UTF-8", xml_declaration=True))


def _add_geometry(placemark: Element, shape: BaseGeometry) -> None:
    pieces = [(kind, part) for kind in ("Point", "LineString", "Polygon") for part in parts(shape, kind)]
    parent = SubElement(placemark, "MultiGeometry") if len(pieces) > 1 else placemark
    for kind, part in pieces:
        element = SubElement(parent, kind)
        if kind == "Polygon":
            for side, ring in [("outer", part.exterior), *(("inner", hole) for hole in part.interiors)]:
                boundary = SubElement(element, f"{side}BoundaryIs")
                add_texts(SubElement(boundary, "LinearRing"), coordinates=_coordinates(ring))
        else:
            add_texts(element, tessellate="1" * (kind == "LineString"), coordinates=_coordinates(part))


def _coordinates(part: BaseGeometry) -> str:
    return " ".join(f"{lon:.7f},{lat:.7f}" for lon, lat in vertices(part))

"""Writing layers as a DXF of release 12, which every CAD program opens.

GDAL's writer is not used: it makes a hatch of each zone, and cannot name a font that has Chinese.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from pyproj import CRS

from ...geodesy.frames import parts, transformed, vertices
from ..sheets.views import to_crs
from .layers import Layer, Shape

Pair = tuple[int, object]
_ENCODING, _CODE_PAGE = "gbk", "ANSI_936"
_LONGEST_LAYER_NAME = 60


def write_dxf(file: Path, layers: Sequence[Layer], crs: CRS, text_height_m: float) -> None:
    """In metres, x to the east. The CRS is named in the drawing's corner, and defined in a .prj beside it."""
    names = [
        re.sub(r"[^\w-]+", "_", layer.name.replace(" - ", "-"))[:_LONGEST_LAYER_NAME] for layer in layers
    ]
    entities = [
        pair
        for name, layer in zip(names, layers)
        for shape in layer.shapes
        for pair in _entities(name, shape, crs, text_height_m)
    ]
    xs, ys = ([float(str(value)) for code, value in entities if code == axis] or [0.0] for axis in (10, 20))
    low, high = np.array([min(xs), min(ys)]), np.array([max(xs), max(ys)])
    entities += _text("0", crs.name, low - (0, 4 * text_height_m), text_height_m)
    header = [(9, "$ACADVER"), (1, "AC1009"), (9, "$DWGCODEPAGE"), (3, _CODE_PAGE)]
    extent = [(9, "$EXTMIN"), *_xy(low), (9, "$EXTMAX"), *_xy(high)]
    view = [(2, "*ACTIVE"), (70, 0), (10, 0), (20, 0), (11, 1), (21, 1), *_xy((low + high) / 2, 2)]
    tables = [
        *_table("VPORT", [[*view, (40, f"{1.1 * max(*(high - low), 1):.3f}"), (41, 1.5)]]),
        *_table("LTYPE", [[(2, "CONTINUOUS"), (70, 0), (3, "Solid"), (72, 65), (73, 0), (40, 0)]]),
        *_table(
            "LAYER",
            [
                [(2, n), (70, 0), (62, layer.colour), (6, "CONTINUOUS")]
                for n, layer in dict(zip(names, layers)).items()
            ],
        ),
        *_table("STYLE", [[(2, "STANDARD"), (70, 0), (40, 0), (41, 1), (3, "txt"), (4, "gbcbig")]]),
    ]
    sections = (("HEADER", [*header, *extent]), ("TABLES", tables), ("ENTITIES", entities))
    pairs = [pair for name, body in sections for pair in [(0, "SECTION"), (2, name), *body, (0, "ENDSEC")]]
    file.write_bytes(_encoded("".join(f"{code}\r\n{value}\r\n" for code, value in [*pairs, (0, "EOF")])))
    file.with_suffix(".prj").write_text(crs.to_wkt("WKT1_ESRI") or crs.to_wkt(), encoding="utf-8")


def _table(kind: str, rows: Sequence[Sequence[Pair]]) -> list[Pair]:
    return [
        (0, "TABLE"),
        (2, kind),
        (70, len(rows)),
        *(p for row in rows for p in [(0, kind), *row]),
        (0, "ENDTAB"),
    ]


def _entities(layer: str, shape: Shape, crs: CRS, text_height_m: float) -> Iterator[Pair]:
    """Points and lines carry their names. An area is its outlines."""
    rings = [ring for area in parts(shape.geometry, "Polygon") for ring in (area.exterior, *area.interiors)]
    lines, points = parts(shape.geometry, "LineString"), parts(shape.geometry, "Point")
    drawn = [transformed(vertices(part), to_crs(crs)) for part in (*points, *lines, *rings)]
    for xy in drawn[: len(points)]:
        yield from [(0, "POINT"), (8, layer), *_xy(xy[0])]
    for xy in drawn[len(points) :]:
        is_closed = bool((xy[0] == xy[-1]).all())
        yield from [(0, "POLYLINE"), (8, layer), (66, 1), (70, int(is_closed))]
        for vertex in xy[: len(xy) - is_closed]:
            yield from [(0, "VERTEX"), (8, layer), *_xy(vertex)]
        yield from [(0, "SEQEND"), (8, layer)]
    if shape.name and (points or (lines and shape.is_named_along)):
        yield from _text(layer, shape.name, drawn[0][len(drawn[0]) // 2] + text_height_m / 2, text_height_m)


def _text(layer: str, text: str, at: np.ndarray, height_m: float) -> list[Pair]:
    """CAD reads “%%”, “^” and “\\” as the start of codes."""
    plain = " ".join(text.split()).replace("\\", "＼").replace("%%", "% %").replace("^", "^ ")
    return [(0, "TEXT"), (8, layer), *_xy(at), (40, f"{height_m:g}"), (1, plain[:120])]


def _xy(xy: np.ndarray, point: int = 0) -> list[Pair]:
    return [(10 + point, f"{xy[0]:.3f}"), (20 + point, f"{xy[1]:.3f}")]


def _encoded(text: str) -> bytes:
    """A character that the code page lacks is written by its number."""
    lacking = {letter for letter in set(text) if not letter.encode(_ENCODING, "ignore")}
    numbered = {ord(letter): f"\\U+{ord(letter):04X}" if ord(letter) <= 0xFFFF else "?" for letter in lacking}
    return text.translate(numbered).encode(_ENCODING)

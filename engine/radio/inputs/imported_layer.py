"""Assembling an imported layer: the standard columns first, then the user's own."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd

from ...outputs import Output
from ...tables import cells
from ...tables.cells import unread
from ...tables.layout.matching import header_names
from ...tables.table import Table
from .caveats import CAVEATS, carried

_RESERVED = ("fid", "geom", "geometry")  # By GeoPackage and GeoPandas.
_WHOLE = re.compile(r"0|-?[1-9]\d{0,14}")
_DECIMAL = re.compile(r"-?(0|[1-9]\d*)\.\d+")


def assemble(
    output: Output, standard: Mapping[str, Any], own: Mapping[str, list[Any]], shapes: gpd.GeoSeries
) -> gpd.GeoDataFrame:
    columns = {name: standard[name] for name in output.names if name in standard}
    taken = {*_RESERVED, *output.names}
    for header, column in own.items():
        name = " ".join(header.split())
        while name.casefold() in taken:
            name += "_"
        taken.add(name.casefold())
        columns[name] = _typed(column)
    layer = gpd.GeoDataFrame(pd.DataFrame(columns), geometry=shapes.reset_index(drop=True))
    layer.attrs["account"] = tuple(carried(layer))
    return layer


def own_columns(table: Table, used: Collection[str] = ()) -> dict[str, list[Any]]:
    """The columns that no standard one replaces."""
    replaced = {*table.headers.values(), *used, unread.UNREAD, CAVEATS}
    return {
        header: table.frame[header].tolist() for header in header_names(table.frame) if header not in replaced
    }


def numbers(table: Table, names: Iterable[str]) -> dict[str, np.ndarray]:
    return {name: table.numbers(name) for name in names if table.has(name)}


def _typed(column: list[Any]) -> Any:
    """Numbers where every cell plainly is one, and otherwise text, so that 007 stays 007."""
    texts = [cells.raw_text(cell) for cell in column]
    given = set(filter(None, texts))
    if given and all(map(_WHOLE.fullmatch, given)):
        return pd.array([text and int(text) for text in texts], "Int64")
    if given and all(_WHOLE.fullmatch(text) or _DECIMAL.fullmatch(text) for text in given):
        return np.array([float(text or "nan") for text in texts])
    return texts

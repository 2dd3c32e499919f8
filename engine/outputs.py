"""Declarations of result tables. The sinks, the Chinese aliases and the docs all follow these."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from math import nan
from typing import TYPE_CHECKING, Any, Literal

from .messages import Message, _, pack_notes, render_notes

if TYPE_CHECKING:
    import pandas as pd

GeometryType = Literal["Point", "LineString", "MultiLineString", "MultiPolygon", "Unknown"]
_DTYPES = {int: "Int64", float: "float64"}


@dataclass(frozen=True)
class Field:
    """One column of a result. Its type is `str`, `int` or `float`, and any cell may be empty."""

    name: str
    type: type
    label: Message


VERDICT = Field("verdict", str, _("Verdict"))
CLAUSE = Field("clause", str, _("Clause"))
FORMULA = Field("formula", str, _("Formula with its numbers"))
NOTE = Field("note", str, _("Note"))
NOTE_DATA = Field("note_data", str, _("Note, as data for translation"))
LON = Field("lon", float, _("Longitude (°)"))
LAT = Field("lat", float, _("Latitude (°)"))

JUDGEMENT = (VERDICT, CLAUSE, NOTE, NOTE_DATA)
"""The last columns of every table that gives a verdict."""


@dataclass(frozen=True)
class Output:
    """A kind of result table. `key` is stable, and names its style: ``styles/<key>.qml``."""

    key: str
    title: Message
    geometry: GeometryType | None
    fields: tuple[Field, ...]

    @property
    def names(self) -> list[str]:
        return [field.name for field in self.fields]

    def frame(self, rows: Sequence[Mapping[str, Any]] | Mapping[str, Any], crs: Any = None) -> pd.DataFrame:
        """Build the table from a list of rows or a mapping of columns.

        `note` is given as a sequence of messages, and `geometry` in longitude and latitude, as shapes or
        as WKB; it is transformed to `crs`. Declared columns that are not given stay empty, and others
        follow them.
        """
        import geopandas as gpd
        import pandas as pd
        from shapely.geometry.base import BaseGeometry

        from .geodesy.frames import LONLAT, from_lonlat
        from .geodesy.wkb import shapes_from_wkb

        given, count = _columns(rows)
        if NOTE in self.fields and "note" in given:
            notes = [tuple(note) if isinstance(note, (list, tuple)) else () for note in given["note"]]
            pairs = list(map(cache(lambda note: (render_notes(note), pack_notes(note))), notes))
            given["note"], given["note_data"] = ([pair[at] for pair in pairs] for at in (0, 1))
        shapes = given.pop("geometry", [None] * count)
        columns = {
            field.name: _typed(given.get(field.name, [nan] * count), field.type) for field in self.fields
        }
        columns |= {name: cells for name, cells in given.items() if name not in columns}
        if self.geometry is None:
            return pd.DataFrame(columns)
        built = shapes_from_wkb([shape if type(shape) is bytes else None for shape in shapes])
        for position, shape in enumerate(shapes):
            if isinstance(shape, BaseGeometry):
                built[position] = shape
        return gpd.GeoDataFrame(columns | {"geometry": from_lonlat(built, LONLAT if crs is None else crs)})


def _columns(rows: Sequence[Mapping[str, Any]] | Mapping[str, Any]) -> tuple[dict[str, Any], int]:
    """With the number of rows. In a mapping of columns, one value may stand for all."""
    import pandas as pd

    if isinstance(rows, (Mapping, pd.DataFrame)):
        table = pd.DataFrame(rows).reset_index(drop=True)
        return dict(table.items()), len(table)
    layouts = list(map(tuple, rows))
    blank = {name: nan for layout in dict.fromkeys(layouts) for name in layout}
    whole = tuple(blank)
    cells = [(row if layout == whole else {**blank, **row}).values() for row, layout in zip(rows, layouts)]
    return dict(zip(blank, map(list, zip(*cells)))), len(rows)


def _typed(cells: Any, type_: type) -> Any:
    """A list of plain numbers is converted here, since pandas takes several times as long."""
    import numpy as np
    import pandas as pd

    kinds = set(map(type, cells)) - {type(None)} if isinstance(cells, list) and type_ is not str else {object}
    if type_ is float and kinds <= {float, np.float64, int}:
        return np.fromiter([nan if cell is None else cell for cell in cells], float)
    if type_ is int and kinds <= {int}:
        is_empty = np.fromiter([cell is None for cell in cells], bool)
        return pd.arrays.IntegerArray(np.fromiter([cell or 0 for cell in cells], np.int64), is_empty)
    return pd.Series(cells, dtype=object) if type_ is str else pd.Series(cells).astype(_DTYPES[type_])


def repeated_note(output: Output, columns: Mapping[str, Any], notes: tuple[Message, ...]) -> pd.DataFrame:
    """A table whose rows all have the same note."""
    return output.frame(columns).assign(note=render_notes(notes), note_data=pack_notes(notes))


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as plain values, with None for an empty cell."""
    return table.astype(object).where(table.notna(), None).to_dict("records")

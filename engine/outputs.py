"""Declarations of result tables. The sinks, the Chinese aliases and the docs all follow these."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal

from .messages import Message, _, pack_notes, render_notes

if TYPE_CHECKING:
    import pandas as pd

GeometryType = Literal["Point", "LineString", "MultiLineString", "MultiPolygon", "Unknown"]
_DTYPES = {str: "object", int: "Int64", float: "float64"}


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

        table = pd.DataFrame(rows).reset_index(drop=True)
        if NOTE in self.fields and "note" in table:
            notes = [tuple(note) if isinstance(note, (list, tuple)) else () for note in table["note"]]
            texts = {note: render_notes(note) for note in set(notes)}
            table["note"] = [texts[note] for note in notes]
            table["note_data"] = [pack_notes(note) for note in notes]
        shapes = table.pop("geometry") if "geometry" in table else [None] * len(table)
        table = table.reindex(columns=self.names + [name for name in table if name not in self.names])
        table = table.astype({field.name: _DTYPES[field.type] for field in self.fields})
        if self.geometry is None:
            return table
        built = shapes_from_wkb([shape if isinstance(shape, bytes) else None for shape in shapes])
        shapes = [shape if isinstance(shape, BaseGeometry) else other for shape, other in zip(shapes, built)]
        return gpd.GeoDataFrame(table, geometry=from_lonlat(shapes, LONLAT if crs is None else crs))


def repeated_note(output: Output, columns: Mapping[str, Any], notes: tuple[Message, ...]) -> pd.DataFrame:
    """A table whose rows all have the same note."""
    return output.frame(columns).assign(note=render_notes(notes), note_data=pack_notes(notes))


def records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows as plain values, with None for an empty cell."""
    return table.astype(object).where(table.notna(), None).to_dict("records")

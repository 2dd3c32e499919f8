"""What QGIS overlooks when it loads a spreadsheet, a KML or a TopoJSON file as a layer.

The layer's features count, since they are what the user sees, selects and edits. LineSite's own reader
goes over the file as well, and the differences go into the account.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

import pandas as pd

from ...engine.log import DEFAULT_LOG, InputError, Log
from ...engine.messages import _, listing
from ...engine.radio.inputs import drawings
from ...engine.radio.inputs.kml import read_kml
from ...engine.tables.account import Effect, Entry, account_of, enter
from ...engine.tables.cells import Unknown, is_rounded
from ...engine.tables.cells.headers import meanings
from ...engine.tables.columns import Column
from ...engine.tables.layout.matching import header_names
from ...engine.tables.position_columns import POSITION_COLUMNS
from ...engine.tables.reader import read_table
from .sources import KML, SPREADSHEETS, TABLE_KINDS, OwnFile


def with_second_look(
    frame: pd.DataFrame, file: OwnFile, saved: int, columns: Sequence[Column], log: Log
) -> pd.DataFrame:
    """`frame` is the layer's, and `saved` the number of features that QGIS finds in the file."""
    if file.suffix in KML and hasattr(frame, "crs"):
        return _kml(frame, file, saved, log)
    if file.suffix == ".topojson" and getattr(frame, "crs", True) is None:
        return _topojson(frame, file, log)
    if file.suffix in SPREADSHEETS and columns:
        enter(frame, log, *_spreadsheet(file, saved, columns))
    return frame


def _topojson(frame: pd.DataFrame, file: OwnFile, log: Log) -> pd.DataFrame:
    """GDAL gives it no CRS. Like GeoJSON it is in WGS 84, if its coordinates can be degrees."""
    if not (abs(frame.total_bounds) <= (180, 90, 180, 90)).all():
        return frame
    placed = frame.set_crs("EPSG:4326")
    placed.attrs = {**frame.attrs, "is_crs_assumed": True}
    message = _("{file} names no CRS. Unless you give one, it is taken as WGS 84.", file=file.path.name)
    enter(placed, log, Entry(Effect.LISTED, message))
    return placed


def _kml(frame: pd.DataFrame, file: OwnFile, saved: int, log: Log) -> pd.DataFrame:
    """QGIS makes a layer of each folder, and does not read Ovital's coordinate type."""
    drawing, name = read_kml(file.path), file.path.name
    web_maps = {drawing.attrs["web_maps"].get(row) for row in drawing.index}
    if len(web_maps) > 1:
        raise InputError(
            _(
                "{file} mixes true positions with those of a web map, which QGIS does not tell apart. "
                "Give the file itself, not a layer of the project.",
                file=name,
            )
        )
    kinds = {kind.removeprefix("Multi") for kind in frame.geom_type.dropna()}
    alike = drawing[[drawings.is_of(shape, kinds) for shape in drawing.geometry]]
    if len(alike) > saved:
        enter(frame, log, drawings.in_other_folders(name, len(alike) - saved))
    web_map = next(iter(web_maps), None)
    return drawings.off_web_map(frame, web_map, log) if web_map else frame


def _spreadsheet(file: OwnFile, saved: int, columns: Sequence[Column]) -> Iterator[Entry]:
    """QGIS drops rows whose coordinates it cannot read, and takes an uncalculated formula for a blank."""
    name, quiet = file.path.name, DEFAULT_LOG.part(0, 1, quiet=True)
    sheet = file.part if file.part != file.path.stem or file.suffix not in (".csv", ".tsv", ".txt") else None
    try:
        table = read_table(file.path, (*columns, *POSITION_COLUMNS), sheet, quiet, other_kinds=TABLE_KINDS)
    except InputError:  # The user has told QGIS how to read it, in ways that LineSite's reader does not know.
        return
    for entry in account_of(table):
        if entry.effect is not Effect.ASSUMED:
            yield replace(entry, rows=frozenset())
    if unknown := _unknown_rows(table, columns):
        message = _(
            "{file}: rows {rows} have cells whose values are not known, such as uncalculated formulas, which "
            "QGIS does not notice. Give the file itself, not a layer of the project.",
            file=name,
            rows=listing(unknown),
        )
        yield Entry(Effect.DOUBT, message)
    if (lost := len(table) - saved) > 0:
        message = _(
            "{file} has {total} rows, and QGIS loaded only {loaded}. "
            "Give the file itself, not a layer of the project.",
            file=name,
            total=len(table),
            loaded=saved,
        )
        yield Entry(Effect.UNREAD, message, count=lost, subject=name)


def _unknown_rows(table: pd.DataFrame, columns: Sequence[Column]) -> list[Hashable]:
    read = [header for header in header_names(table) if meanings(header, (*columns, *POSITION_COLUMNS))]
    return [
        row
        for row, values in zip(table.index, table[read].to_numpy().tolist())
        if any(isinstance(cell, Unknown) or is_rounded(cell, 1) for cell in values)
    ]

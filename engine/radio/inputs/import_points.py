"""Stations and towers, from a located table to a standard layer."""

from __future__ import annotations

from typing import Any

import geopandas as gpd
import numpy as np

from ...geodesy.frames import lonlat_places
from ...log import DEFAULT_LOG, Log
from ...messages import _, listing
from ...outputs import Output
from ...tables import cells
from ...tables.cells import unread
from ...tables.positions.strays import warn_of_strays
from ...tables.table import Table
from ..settings import RadioSettings
from . import caveats, imported_layer, imported_outputs
from .columns import STATION_COLUMNS, STATIONS_APART_M, TOWERS_APART_M
from .import_columns import TOWER_SCHEDULE_COLUMNS
from .kinds import parse_band, parse_grade, parse_type, stricter
from .loose_figures import guesses, with_stated
from .stations import parse_sharing
from .tower_layer import full_heights_m, warn_of_duplicates
from .voltage import voltages_kv


def import_stations(frame: gpd.GeoDataFrame, log: Log = DEFAULT_LOG) -> gpd.GeoDataFrame:
    """Stations with the standard columns. Types, grades and bands become their keys, where they have one."""
    table = Table(frame, STATION_COLUMNS, imported_outputs.STATIONS.title, log)
    written = table.text("type")
    types = [parse_type(text) for text in written]
    measures = [column.name for column in STATION_COLUMNS if column.unit and column.name != "sharing_db"]
    standard = {
        "name": table.text("name"),
        "type": ["-".join(type_.kinds) if type_.complete else text for type_, text in zip(types, written)],
        "grade": [
            stricter(grade, type_.grade) for grade, type_ in zip(table.parse("grade", parse_grade), types)
        ],
        "band": [stricter(band, type_.band) for band, type_ in zip(table.parse("band", parse_band), types)],
        **imported_layer.numbers(table, measures),
        **({"sharing_db": table.parse("sharing_db", parse_sharing)} if table.has("sharing_db") else {}),
    }
    for name in ("antenna_radius_m", "protection_m"):
        if np.isfinite(
            values := with_stated(table, name, standard.get(name, np.full(len(table), np.nan)))
        ).any():
            standard[name] = values
    if unknown := [text or "—" for type_, text in zip(types, written) if not type_.complete]:
        log.warn(
            _(
                "{table}: {count} stations have a type that is not one of the standard's, "
                "and cannot pass a check: {types}.",
                table=table.name,
                count=len(unknown),
                types=listing(dict.fromkeys(unknown)),
            )
        )
    return _finished(table, imported_outputs.STATIONS, standard, STATIONS_APART_M, log)


def import_towers(
    frame: gpd.GeoDataFrame, head_height_m: float | None = None, log: Log = DEFAULT_LOG
) -> gpd.GeoDataFrame:
    """Towers with the standard columns. With no full height, `head_height_m` is added to the cross-arm's."""
    table = Table(frame, TOWER_SCHEDULE_COLUMNS, imported_outputs.TOWERS.title, log)
    heights_m, notes = full_heights_m(table, RadioSettings(head_height_m=head_height_m))
    for note in notes:
        log.info(note)
    standard = {
        "name": table.text("name"),
        "line": table.text("line"),
        "height_m": heights_m,
        **imported_layer.numbers(table, ("crossarm_height_m", "ground_m")),
        **({"source": table.text("source")} if table.has("source") else {}),
        **({"voltage_kv": voltages_kv(table)} if table.has("voltage_kv") else {}),
    }
    towers = _finished(table, imported_outputs.TOWERS, standard, TOWERS_APART_M, log)
    names = np.array([name or f"#{row}" for name, row in zip(standard["name"], table.rows)], object)
    if np.isnan(heights_m).any():
        log.warn(_("These towers have no usable height: {names}.", names=listing(names[np.isnan(heights_m)])))
    placed = towers["lon"].notna().to_numpy()
    warn_of_duplicates(names[placed], towers[["lon", "lat"]].to_numpy()[placed], log)
    _warn_of_repeated_numbers(table, towers, log)
    return towers


def _warn_of_repeated_numbers(table: Table, towers: gpd.GeoDataFrame, log: Log) -> None:
    repeated = towers["name"][towers.duplicated(["line", "name"])].dropna()
    if len(repeated):
        log.warn(
            _(
                "{table}: these tower numbers occur more than once on a line: {names}.",
                table=table.name,
                names=listing(repeated.unique()),
            )
        )


def _finished(
    table: Table, output: Output, standard: dict[str, Any], plausible_m: float, log: Log
) -> gpd.GeoDataFrame:
    frame = table.frame
    positions, outlines = lonlat_places(frame, output.title, log)
    for position, outline in outlines.items():
        positions[position] = outline.centroid.coords[0]
    table.warn_of_problems(log)
    warn_of_strays(table, positions, plausible_m)
    in_degrees = frame.attrs.get("degree_headers", ())
    for position in np.flatnonzero(np.isnan(positions[:, 0])).tolist():
        if written := " ".join(filter(None, (cells.raw_text(frame[h].iloc[position]) for h in in_degrees))):
            table.rejected[position]["position"] = written
    standard |= {
        "lon": positions[:, 0],
        "lat": positions[:, 1],
        "source_row": table.row_numbers,
        caveats.CAVEATS: caveats.column(table.account, [[row] for row in table.rows]),
        unread.UNREAD: [unread.pack(table.rejected.get(position, {})) for position in range(len(table))],
    }
    own = imported_layer.own_columns(table, in_degrees) | (
        _titles(table) if output is imported_outputs.STATIONS else {}
    )
    return imported_layer.assemble(output, standard, own, frame.geometry)


def _titles(table: Table) -> dict[str, list[str]]:
    """The text around a station list as a column, if a check may have to reckon with a figure in it."""
    rows = [(*page.heading, *page.footnotes) for page in table.pages]
    texts = ["\n".join(" ".join(filter(None, row)) for row in around) for around in rows]
    return {"titles": texts} if any(texts) and guesses(table) else {}

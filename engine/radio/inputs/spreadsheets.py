"""A spreadsheet to a standard layer in one call, for scripts without QGIS."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import geopandas as gpd

from ...log import DEFAULT_LOG, Log
from ...tables.position_columns import POSITION_COLUMNS
from ...tables.positions.locating import locate
from ...tables.reader import read_table
from .columns import STATION_COLUMNS
from .import_columns import IMPORTED_KINDS, TOWER_SCHEDULE_COLUMNS
from .import_points import import_stations, import_towers


def read_station_list(
    path: str | Path, sheet: str | None = None, crs: Any = None, log: Log = DEFAULT_LOG
) -> gpd.GeoDataFrame:
    """The stations in a spreadsheet, ready for `check_routes`."""
    table = read_table(path, (*STATION_COLUMNS, *POSITION_COLUMNS), sheet, log, other_kinds=IMPORTED_KINDS)
    return import_stations(locate(table, crs, log), log)


def read_tower_schedule(
    path: str | Path,
    sheet: str | None = None,
    crs: Any = None,
    head_height_m: float | None = None,
    log: Log = DEFAULT_LOG,
) -> gpd.GeoDataFrame:
    """The towers in a spreadsheet, ready for `check_routes`."""
    table = read_table(
        path, (*TOWER_SCHEDULE_COLUMNS, *POSITION_COLUMNS), sheet, log, other_kinds=IMPORTED_KINDS
    )
    return import_towers(locate(table, crs, log), head_height_m, log)

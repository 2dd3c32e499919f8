"""Recognising a layer by its content: as one of LineSite's results, or as one of their inputs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import pandas as pd

from ...geodesy.rasters import open_raster
from ...outputs import VERDICT, Output
from ...radio.inputs.columns import STATION_COLUMNS, TOWER_COLUMNS
from ...raster_tags import FIELD_TAG, UNIT_TAG
from ...tables.cells.headers import stands_for
from ...tables.columns import Column
from ...tables.files.safe_text import from_csv_text
from .first_columns import FIRST_COLUMNS
from .layers import (
    HEAT_MAP,
    POINTS,
    POLYGONS,
    RASTER,
    ROUTE,
    STATIONS,
    TABLE,
    TOWERS,
    VOLTAGE_MAP,
    Result,
    job_of,
)

_SHAPEFILE_NAME_LENGTH = 10
_PER_MISSING_COLUMN = 9  # A result may have lost one column in this many.


@cache
def declared_outputs() -> dict[str, Output]:
    """Every job's `Output`s, from the modules named ``outputs.py`` anywhere in the engine, by key."""
    engine = Path(__file__).parents[2]
    parts = sorted(".".join(path.parent.relative_to(engine).parts) for path in engine.glob("*/**/outputs.py"))
    members = (
        member for part in parts for member in vars(import_module(f"...{part}.outputs", __package__)).values()
    )
    return {member.key: member for member in members if isinstance(member, Output) and job_of(member.key)}


def recognise(frame: pd.DataFrame, name: str = "", **source: Any) -> Result:
    """Tell what a table or vector layer is. `source` holds the other fields of `Result`."""
    shape = _shape(frame)
    fitting = [output for output in declared_outputs().values() if _fit(frame, output, shape) > 0]
    if not fitting:
        return Result(_input_key(frame, shape), name, frame, **source)
    output = max(fitting, key=lambda output: _fit(frame, output, shape))
    table = _as_declared(frame, output)
    if VERDICT.name not in _headers(frame, output):  # Stored before this result gave verdicts.
        output = replace(output, fields=tuple(field for field in output.fields if field != VERDICT))
    return Result(output.key, name, table, output, **source)


def recognise_raster(file: Path | None, name: str = "", **source: Any) -> Result:
    """A heat map or a map of voltages says what it holds in its tags."""
    if file is None or file.suffix.lower() not in (".tif", ".tiff"):
        return Result(RASTER, name, file=file, **source)
    with open_raster(file) as raster:
        tags = raster.tags
    key = RASTER if FIELD_TAG not in tags else VOLTAGE_MAP if tags.get(UNIT_TAG) == "V" else HEAT_MAP
    return Result(key, name, file=file, tags=tags, **source)


def shapefile_names(names: Iterable[str]) -> list[str]:
    """The names that GDAL gives to columns in a shapefile.

    >>> shapefile_names(["verdict", "conductor_height_m", "conductor_type"])
    ['verdict', 'conductor_', 'conducto_1']
    """
    taken: list[str] = []
    for name in names:
        spellings = (name[:_SHAPEFILE_NAME_LENGTH], *(f"{name[:8]}_{number}" for number in range(1, 10)))
        taken.append(next(spelling for spelling in spellings if spelling not in taken))
    return taken


def _headers(frame: pd.DataFrame, output: Output) -> dict[str, str]:
    """The frame's header for each declared column that it has."""
    present = {str(header).lower(): header for header in frame.columns}
    first = FIRST_COLUMNS.get(output.key, "").split()
    written = output.names if _is_added_to(present, output, first) else first
    short = dict(zip(written, shapefile_names(written)))
    found = {name: present.get(name, present.get(short.get(name, name))) for name in output.names}
    return {name: header for name, header in found.items() if header is not None}


def _is_added_to(present: Collection[str], output: Output, first: Sequence[str]) -> bool:
    """Whether a table has more than the `first` columns. That decides how a shapefile shortened them."""
    later = set(shapefile_names(output.names)) - set(shapefile_names(first))
    return not later.isdisjoint(present)


def _fit(frame: pd.DataFrame, output: Output, shape: str | None) -> int:
    """The more of an output's columns a frame has, the better it fits. Zero rules it out.

    A column that was added after the output's first release may be missing.
    """
    if shape and output.geometry not in (None, "Unknown", shape, f"Multi{shape}"):
        return 0
    present = _headers(frame, output).keys()
    needed = set(FIRST_COLUMNS[output.key].split() if output.key in FIRST_COLUMNS else output.names)
    missing = needed - present
    if VERDICT.name in missing or len(missing) > len(needed) // _PER_MISSING_COLUMN:
        return 0
    return len(present) - len(missing)


def _shape(frame: pd.DataFrame) -> str | None:
    """The commonest of Point, LineString and Polygon, or None if there is no geometry."""
    kinds = frame.geom_type.dropna() if hasattr(frame, "crs") else pd.Series(dtype=object)
    return kinds.mode()[0].removeprefix("Multi") if len(kinds) else None


def _as_declared(frame: pd.DataFrame, output: Output) -> pd.DataFrame:
    table = frame.rename(columns={header: name for name, header in _headers(frame, output).items()})
    table = table.drop(columns="fid", errors="ignore").reset_index(drop=True)
    for column in output.fields:
        cells = table[column.name] if column.name in table else pd.Series(None, table.index, dtype=object)
        if column.type is str:
            texts = [None if pd.isna(cell) or cell == "" else from_csv_text(str(cell)) for cell in cells]
            table[column.name] = pd.Series(texts, dtype=object)
        else:
            numbers = pd.to_numeric(cells, errors="coerce").astype(float)
            table[column.name] = numbers.round().astype("Int64") if column.type is int else numbers
    return table[output.names + [name for name in table if name not in output.names]]


def _input_key(frame: pd.DataFrame, shape: str | None) -> str:
    def has(columns: Iterable[Column], *names: str) -> bool:
        wanted = [column for column in columns if column.name in names]
        return any(stands_for(str(header), column) for header in frame.columns for column in wanted)

    if shape == "LineString":
        return ROUTE
    if shape != "Polygon" and has(TOWER_COLUMNS, "height_m", "crossarm_height_m"):
        return TOWERS
    if has(STATION_COLUMNS, "type"):
        return STATIONS
    return {"Point": POINTS, "Polygon": POLYGONS}.get(shape or "", TABLE)

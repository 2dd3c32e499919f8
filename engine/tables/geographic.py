"""Columns of longitude and latitude, in one, two or six columns, and perhaps the wrong way round."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ..log import InputError
from ..messages import _
from . import angles, cells, headers
from .matching import header_names
from .position_columns import POSITION_COLUMNS
from .table import Table

_PARTS = {
    "min": re.compile(r"(.*[ (])?(分|′|'|min|minutes)\)?|m", re.IGNORECASE),
    "sec": re.compile(r"(.*[ (])?(秒|″|\"|s|sec|seconds)\)?", re.IGNORECASE),
}


def in_several_columns(frame: pd.DataFrame) -> dict[str, str]:
    """Minutes, and perhaps seconds, that only their place after the degrees identifies."""
    names = header_names(frame)
    found: dict[str, str] = {}
    for position, whole in enumerate(names):
        axis = next(
            (c.name for c in headers.meanings(whole, POSITION_COLUMNS) if c.name in ("lon", "lat")), None
        )
        if not axis or axis in found:
            continue
        for (part, pattern), header in zip(_PARTS.items(), names[position + 1 :]):
            written = headers.REPEAT.sub("", header)
            if not (pattern.fullmatch(written) or (written in ("", whole) and _is_whole(frame[whole]))):
                break
            found |= {axis: whole, f"{axis}_{part}": header}
    return found


def _is_whole(column: pd.Series) -> bool:
    return all(re.fullmatch(r"\D*\d+\D*", text) for text in map(cells.text, column) if text)


def holds_angles(table: Table, form: Sequence[str]) -> bool:
    """Whether X and Y are degrees, as in a table exported from a GIS, and not metres on a site grid."""
    if form != ("x", "y") or any(headers.unit_of(table.headers[name]) == "m" for name in form):
        return False
    sample = zip(table.cells("x")[:100], table.cells("y")[:100])
    pairs = [sorted(map(_lenient_degrees, pair)) for pair in sample if all(map(cells.text, pair))]
    return sum(3 <= lat <= 54 and 68 <= lon <= 136 for lat, lon in pairs) > len(pairs) / 2


def _lenient_degrees(cell: Any) -> float:
    try:
        return angles.degrees(cell)
    except ValueError:
        return np.nan


def from_angles(table: Table, form: Sequence[str], packed: bool) -> np.ndarray:
    if form == ("x", "y") and np.nanmedian([_lenient_degrees(cell) for cell in table.cells("x")]) < 60:
        form = ("y", "x")
    if form == ("lonlat",):
        pairs = table.parse("lonlat", partial(angles.pair, packed=packed))
        lon, lat = np.array([pair or (np.nan, np.nan) for pair in pairs]).reshape(-1, 2).T
    else:
        lon, lat = _axis(table, form[0], "lon", packed), _axis(table, form[1], "lat", packed)
    # Western China, swapped, is still a position: in the Arctic Ocean.
    arctic = (lat >= 72) & (lon >= 3) & (lon <= 54) & (form[-1] not in table.origin.overrides)
    swapped = arctic | ((abs(lat) > 90) & (abs(lat) <= 180) & (abs(lon) <= 90))
    if swapped.sum() > np.isfinite(lon + lat).sum() / 2:
        if len(form) == 1:  # One cell has no header to contradict: latitude first is just as usual.
            return np.column_stack([lat, lon])
        raise _swapped(table, form)
    for position in np.flatnonzero(swapped).tolist():
        table.reject(position, form[-1], _("looks swapped with the longitude"))
    return np.where(swapped[:, None], np.nan, np.column_stack([lon, lat]))


def _swapped(table: Table, form: Sequence[str]) -> InputError:
    return InputError(
        _(
            "{table}: longitude and latitude look swapped. Exchange the headers, "
            "or set {parameter} to “lon={lat}; lat={lon}”.",
            table=table.name,
            parameter=table.origin.parameter,
            lon=table.headers[form[0]],
            lat=table.headers[form[1]],
        )
    )


def _axis(table: Table, name: str, axis: angles.Axis, packed: bool) -> np.ndarray:
    other_side = "[NS北南]" if axis == "lon" else "[EW东西]"
    sample = [text for text in map(cells.text, table.cells(name)[:100]) if text]
    if name == axis and sample and all(re.search(f"^{other_side}|{other_side}$", text) for text in sample):
        raise _swapped(table, ("lon", "lat"))
    values = np.array(table.parse(name, partial(angles.degrees, axis=axis, packed=packed)), dtype=float)
    if table.has(f"{name}_min"):
        minutes, seconds = table.numbers(f"{name}_min"), table.numbers(f"{name}_sec")
        for position, parts in enumerate(zip(abs(values), minutes, np.nan_to_num(seconds))):
            try:
                values[position] = np.copysign(angles.sexagesimal(*parts), values[position])
            except ValueError:
                values[position] = np.nan
        values[list(table.problems)] = np.nan
    return values

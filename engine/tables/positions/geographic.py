"""Columns of longitude and latitude, in one, two or six columns, and perhaps the wrong way round."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from ...log import InputError
from ...messages import _, listing
from .. import cells
from ..cells import angles, headers
from ..layout import likeness
from ..layout.matching import header_names
from ..position_columns import POSITION_COLUMNS, has_a_form
from ..table import Table

_PARTS = {
    "min": re.compile(r"(.*[ (]|.{1,3}?)?(分[数钟]?\d?|(?<![′'])[′']|min(utes?)?)\)?|mm?", re.IGNORECASE),
    "sec": re.compile(r"(.*[ (]|.{1,3}?)?(秒数?\d?|′′|''|\"|sec(onds?)?)\)?|(.*[ (])?ss?\)?", re.IGNORECASE),
}
_PART_MARKS = {"min": "′'’‘分", "sec": "′'’\"”“秒"}
_FAR_SIDES = {
    "lon": re.compile(r"\((°? ?W|west|西经?)\)", re.IGNORECASE),
    "lat": re.compile(r"\((°? ?S|south|南纬?)\)", re.IGNORECASE),
}
_NOT_DEGREES = re.compile(r"(?<=\()(rad(ians?)?|弧度|gon|grads?)(?=\))", re.IGNORECASE)
_SAMPLE_ROWS = 200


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
            is_named = pattern.fullmatch(cells.plain(written))
            if not (is_named or (written in ("", whole) and _is_whole(frame[whole]))):
                break
            found |= {axis: whole, f"{axis}_{part}": header}
    return found


def in_one_column(frame: pd.DataFrame) -> dict[str, str]:
    """Where no header names a position, the one column whose cells hold both angles."""
    names = header_names(frame)
    if has_a_form({column.name for header in names for column in headers.meanings(header, POSITION_COLUMNS)}):
        return {}
    samples = {header: _sample(frame[header].iloc[:_SAMPLE_ROWS]) for header in names}
    found = [h for h, sample in samples.items() if 2 * sum(map(likeness.is_a_position, sample)) > len(sample)]
    return {"lonlat": found[0]} if len(found) == 1 else {}


def _sample(column: pd.Series) -> list[str]:
    """The first cells that hold a figure."""
    texts = (cells.plain(text) for text in map(cells.text, column) if text)
    return list(islice((text for text in texts if re.search(r"\d", text)), _SAMPLE_ROWS))


def _is_whole(column: pd.Series) -> bool:
    sample = _sample(column)
    return sum(bool(re.fullmatch(r"\D*\d+(\.0+)?\D*", text)) for text in sample) > len(sample) / 2


def _require_all_parts(table: Table) -> None:
    """Whole degrees or minutes, each followed by figures up to 60, have parts that were not recognised."""
    names, taken = header_names(table.frame), set(table.headers.values())
    following = dict(zip(names, names[1:]))

    def overlooked(name: str) -> str | None:
        header = following.get(table.headers.get(name, ""))
        if header is None or header in taken or not _is_whole(table.frame[table.headers[name]]):
            return None
        sample = _sample(table.frame[header])
        fitting = sum(bool(re.fullmatch(r"[0-5]?\d([.,]\d+)?\D{0,2}", text)) for text in sample)
        return header if fitting > len(sample) / 2 else None

    for before, part in (("", "_min"), ("_min", "_sec")):
        found = {
            axis + part: overlooked(axis + before) for axis in ("lon", "lat") if not table.has(axis + part)
        }
        if found and all(found.values()):
            raise InputError(
                _(
                    "{table}: the columns {columns} look like the minutes or seconds of the positions. "
                    "If they are, set {parameter} to “{choice}”; if not, move them elsewhere.",
                    table=table.name,
                    columns=listing(found.values()),
                    parameter=table.origin.parameter,
                    choice="; ".join(f"{name}={header}" for name, header in found.items()),
                )
            )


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
        _require_all_parts(table)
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
        values = _with_parts(table, name, values)
    return _as_the_header_says(table, name, axis, values)


def _with_parts(table: Table, name: str, whole: np.ndarray) -> np.ndarray:
    """A blank is not zero: a minute is nearly 2 km. Only a part with a fraction needs none after it."""
    minutes, seconds = (
        np.array(table.parse(f"{name}_{part}", partial(_part, marks=marks)), dtype=float)
        for part, marks in _PART_MARKS.items()
    )
    has_seconds = np.isfinite(seconds).any()
    minutes[np.isnan(minutes) & np.isnan(seconds) & (whole % 1 > 0)] = 0
    seconds[np.isnan(seconds) & ((whole % 1 > 0) | (minutes % 1 > 0) | (not has_seconds))] = 0
    values = np.full(len(whole), np.nan)
    for position in np.flatnonzero(np.isfinite(whole)).tolist():
        try:
            size = angles.sexagesimal(abs(whole[position]), minutes[position], seconds[position])
            values[position] = np.copysign(size, whole[position])
        except ValueError:
            if position not in table.problems:
                table.reject(position, name, _("has minutes or seconds that are missing or impossible"))
    return values


def _part(cell: Any, marks: str) -> float:
    """Minutes or seconds, with or without their mark. A comma in them can only be a decimal mark."""
    if not isinstance(cell, str):
        return cells.number(cell)
    return cells.number(cells.plain(cell).strip().rstrip(marks).replace(",", "."))


def _as_the_header_says(table: Table, name: str, axis: angles.Axis, values: np.ndarray) -> np.ndarray:
    header = cells.plain(table.headers[name])
    if unit := _NOT_DEGREES.search(header):
        raise table.unconvertible(name, unit[0])
    return -abs(values) if _FAR_SIDES[axis].search(header) else values

"""Choosing one header for each declared column, or saying why that cannot be done."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...log import InputError, Log
from ...messages import _, listing
from ...origin import Origin
from ..cells import headers, units
from ..columns import Column

if TYPE_CHECKING:
    import pandas as pd


def header_names(frame: pd.DataFrame) -> list[str]:
    return [header for header in frame.columns if isinstance(header, str) and header != "geometry"]


def find_headers(frame: pd.DataFrame, columns: Sequence[Column], origin: Origin, log: Log) -> dict[str, str]:
    """The header of each column that the frame has, by the column's standard name."""
    present = header_names(frame)
    found = _chosen_by_user(present, columns, origin)
    free = [header for header in present if header not in found.values()]
    for column in columns:
        if column.name in found:
            continue
        if matching := headers.candidates(free, column, columns):
            found[column.name] = header = _only(matching, frame, column, origin, log)
            _require_one_meaning(header, columns, origin)
        elif column.required:
            raise InputError(
                _(
                    "{table} has no column {name} ({label}). Its columns are: {present}. "
                    "Rename one, or set {parameter} to “{name}=<column>”.",
                    table=origin.name,
                    name=column.name,
                    label=column.label,
                    present=listing(present, 30),
                    parameter=origin.parameter,
                )
            )
    return found


def _chosen_by_user(present: list[str], columns: Sequence[Column], origin: Origin) -> dict[str, str]:
    names = [column.name for column in columns]
    typed = {" ".join(header.split()): header for header in present} | {header: header for header in present}
    for name, header in origin.overrides.items():
        if name not in names or header not in typed:
            raise InputError(
                _(
                    "{table}: {parameter} says “{name}={header}”. The left side must be one of: {names}. "
                    "The right side must be one of: {present}.",
                    table=origin.name,
                    parameter=origin.parameter,
                    name=name,
                    header=header,
                    names=listing(names, 50),
                    present=listing(present, 30),
                )
            )
    return {name: typed[header] for name, header in origin.overrides.items()}


def _only(matching: list[str], frame: pd.DataFrame, column: Column, origin: Origin, log: Log) -> str:
    """One of several headers, if their cells agree or one has the standard name."""
    fitting = [header for header in matching if not _is_of_another_quantity(header, column)]
    first, *others = matching = fitting or matching
    unit = headers.unit_of(first, column)
    if all(frame[other].equals(frame[first]) and headers.unit_of(other, column) == unit for other in others):
        return first
    standard = [
        header for header in matching if headers.REPEAT.sub("", header).strip().lower() == column.name
    ]
    details = {"table": origin.name, "name": column.name, "matching": listing(matching)}
    if len(standard) != 1:
        raise InputError(
            _(
                "{table}: the columns {matching} could each be {name}. "
                "Choose one with {parameter}, as in “{name}={first}”.",
                parameter=origin.parameter,
                first=first,
                **details,
            )
        )
    log.warn(
        _(
            "{table}: the columns {matching} could each be {name}. The one with that very name was taken; "
            "{parameter} chooses another.",
            parameter=origin.parameter,
            **details,
        )
    )
    return standard[0]


def _is_of_another_quantity(header: str, column: Column) -> bool:
    written = headers.unit_of(header, column) or ""
    return bool(column.unit) and units.is_unit(written) and not units.factor(written, column.unit or "")


def _require_one_meaning(header: str, columns: Sequence[Column], origin: Origin) -> None:
    meanings = headers.meanings(header, tuple(columns))
    if len(meanings) > 1 and headers.is_compound(header):
        raise InputError(
            _(
                "{table}: column “{header}” could be any of {names}. "
                "Say which with {parameter}, as in “{first}={header}”.",
                table=origin.name,
                header=header,
                names=listing(column.name for column in meanings),
                first=meanings[0].name,
                parameter=origin.parameter,
            )
        )

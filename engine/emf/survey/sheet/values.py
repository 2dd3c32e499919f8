"""The fields of each row: its repeats, and the sub-columns that are readings of their own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from statistics import fmean
from typing import NamedTuple

import numpy as np

from ....log import InputError
from ....messages import _, listing
from ....tables.cells import headers, units
from ....tables.layout.sub_columns import Part
from ....tables.table import Table
from ...standard.limits import B_FIELD, E_FIELD, QUANTITIES
from . import typed

_WORDS = {
    E_FIELD: re.compile(r"^e(?![a-z-])|electric|电场", re.IGNORECASE),
    B_FIELD: re.compile(r"^b(?![a-z])|magnetic|flux|(?<!电)磁", re.IGNORECASE),
}
_RESULTANT = re.compile(r"(?:合成|综合|总)(?:量|值|场强?)?|resultant|total", re.IGNORECASE)
_COMPONENT = re.compile(
    r"(?:(水平|horizontal)|(垂直|竖直|vertical)|(?<![a-z])[eb]?([xyz])(?![a-z]))(?:方?向|轴)?\s*(?:分量|component)?",
    re.IGNORECASE,
)
_OF_SCATTER = re.compile(r"标准偏?差|不确定度|deviation|uncertainty|\bs\.?t?d\b", re.IGNORECASE)
RESULTANT = "resultant"
WHOLE_SETS = ({"horizontal", "vertical"}, {"x", "y", "z"})
"""The components that make up a field."""


class Value(NamedTuple):
    """One reading of a field. `bound` is "<" below the detection limit, and ">" above the range."""

    number: float
    bound: str = ""


Fields = dict[str, list[Value]]
"""The repeats of each of `QUANTITIES`."""
Cases = dict[str, Fields]
"""A row's fields under each sub-header. Those of a plain column are under an empty one."""


def numbers_of(row: Cases, name: str) -> set[float]:
    return {round(value.number, 9) for fields in row.values() for value in fields[name]}


def component(label: str) -> tuple[str | None, str]:
    """The component that a label names, or `RESULTANT`, and the rest of the label.

    >>> component("三层 垂直分量"), component("Ex"), component("合成量"), component("三层")
    (('vertical', '三层'), ('x', ''), ('resultant', ''), (None, '三层'))
    """
    if match := _COMPONENT.search(label):
        found = "horizontal" if match[1] else "vertical" if match[2] else match[3].lower()
    elif match := _RESULTANT.search(label):
        found = RESULTANT
    else:
        return None, label
    return found, " ".join(label.replace(match[0], " ").split())


def read_cases(table: Table) -> list[Cases]:
    _require_fields(table)
    rows: list[Cases] = [{} for _row in table.rows]
    for name in QUANTITIES:
        for part in (part for part in table.parts(name) if not _OF_SCATTER.search(part.label)):
            for row, found in zip(rows, _read_part(table, part)):
                for label, values in found:
                    while row.setdefault(label, {each: [] for each in QUANTITIES})[name]:
                        label += "′"
                    row[label][name] = values
    return [_with_plain_joined(row) or {"": {name: [] for name in QUANTITIES}} for row in rows]


def _require_fields(table: Table) -> None:
    """A field that has no column is not judged, so no unread column may be in its unit."""
    for name, quantity in QUANTITIES.items():
        alike = [h for h in table.unread_headers if units.factor(headers.unit_of(h) or "", quantity.unit)]
        alike = alike or [h for h in table.unread_headers if _WORDS[name].search(h)]
        if not table.has(name) and (
            filled := [h for h in alike if re.search(r"\d", "".join(table.texts_under(h)))]
        ):
            raise InputError(
                _(
                    "{table}: it is not clear which column holds {name}. Say so with "
                    "{parameter}, as in “{name}={first}”.",
                    table=table.name,
                    name=name,
                    parameter=table.origin.parameter,
                    first=filled[0],
                )
            )
    if not any(map(table.has, QUANTITIES)):
        raise InputError(
            _(
                "{table} has no column of E or B, such as e_kv_m or b_ut. Its columns are: {present}.",
                table=table.name,
                present=listing(table.all_headers, 30),
            )
        )


def _read_part(table: Table, part: Part) -> Iterator[list[tuple[str, list[Value]]]]:
    """A stated mean stands in for empty repeats. One that they do not bear out is judged beside them."""
    named = _COMPONENT.search(table.headers[part.names[0]])
    label = part.label or (named[0] if named else "")
    means = _column(table, part.mean) if part.mean else [None] * len(table)
    for mean, *cells in zip(means, *(_column(table, name) for name in part.names)):
        repeats = [value for value in cells if value] or ([mean] if mean else [])
        found = [(label, repeats)] if repeats else []
        if mean and part.mean and not _rounds_to(fmean(value.number for value in repeats), mean.number):
            found.append((headers.without_unit(table.headers[part.mean]), [mean]))
        yield found


def _rounds_to(exact: float, stated: float) -> bool:
    """
    >>> _rounds_to(4.516, 4.52), _rounds_to(4.4, 4.52)
    (True, False)
    """
    last_digit = 10.0 ** int(Decimal(f"{stated:.6g}").normalize().as_tuple().exponent)
    return abs(exact - stated) <= min(last_digit, 0.05 * max(exact, stated))


def _column(table: Table, name: str) -> list[Value | None]:
    numbers = table.numbers(name, prepare=lambda cell: typed.split_bound(cell)[1])
    for position in np.flatnonzero(numbers < 0).tolist():
        table.reject(position, name, _("is negative"))
    return [
        None if math.isnan(number) or number < 0 else Value(number, typed.split_bound(cell)[0])
        for number, cell in zip(numbers.tolist(), table.cells(name))
    ]


def _with_plain_joined(row: Cases) -> Cases:
    """A field that has one plain column goes with the other's resultant."""
    whole = next((row[label] for label in row if component(label) == (RESULTANT, "")), None)
    if whole and "" in row and not any(whole[name] and row[""][name] for name in QUANTITIES):
        whole.update({name: values for name, values in row.pop("").items() if values})
    return row

"""Finding a sheet's fields and conditions. What could decide a verdict is never passed over in silence."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

import pandas as pd

from ..log import InputError, Log
from ..messages import _, listing
from ..tables import cells, headers, units
from ..tables.columns import Column
from ..tables.matching import header_names
from ..tables.origin import Origin
from .columns import READING_COLUMNS
from .limits import B_FIELD, E_FIELD
from .outputs import RECORD

_REPEAT_NUMBER = re.compile(r"(?:第|读数|reading\W*)?(?<![\d.])\d\d?(?![\d.])次?", re.IGNORECASE)
_FIELD_WORDS = {
    E_FIELD: r"^e(?![a-z])|electric|电场|v\W?m\b",
    B_FIELD: r"^b(?![a-z])|magnetic|flux|磁",
}
_CONDITION_WORDS = {
    "humidity_pct": r"湿度|humid(?:ity)?|(?<![a-z])rh(?![a-z])",
    "calibration_due": r"(?:有效期|到期)[日期至]*"
    r"|(?<![a-z])cal[a-z_ .]*?(?:due|expir[a-z]*|until)(?:[_ ]date)?",
    "perturbed": r"畸变|perturb",
}
_OF_THE_WHOLE_SHEET = {"humidity_pct", "calibration_due", "date", *(item.name for item in RECORD)}
_LABELLED = re.compile(r"([^\s:,;]+)\s*:\s*([^\s,;]+)")
_THEN_A_FIGURE = r"\s*(?:\([^)]*\))?[\s:=为]*(\d[\d./年月日%]*(?:\s*[-~–—至]\s*\d[\d./年月日%]*)*)"


def with_unit_last(header: Any) -> Any:
    """`b_ut_2` as `b2_ut`, and `E1 V M` as `E1_V_M`."""
    if not isinstance(header, str):
        return header
    header = re.sub(r"(?i)^(e\d*) (k?v) m$", r"\1_\2_m", header)
    return re.sub(r"(?i)^([ebh])(_[a-zμµ_]+?)_?(\d\d?)$", r"\1\3\2", header)


def field_headers(
    frame: pd.DataFrame, column: Column, origin: Origin, log: Log
) -> tuple[list[str], list[str]]:
    """The headers of a field's repeated readings, and of the value that stands in where those are empty."""
    if column.name in origin.overrides:
        return [origin.overrides[column.name]], []
    present = header_names(frame)
    plain = [header for header in present if headers.stands_for(header, column)]
    numbered = [
        h for h in present if h not in plain and headers.stands_for(_REPEAT_NUMBER.sub("", h), column)
    ]
    alike = [
        header
        for header in present
        if re.search(_FIELD_WORDS[column.name], header, re.IGNORECASE)
        or units.factor(headers.unit_of(header) or "", column.unit or "")
    ]
    others = [header for header in alike if header not in (*plain, *numbered)]
    is_ambiguous = not numbered and len({headers.REPEAT.sub("", header) for header in plain}) > 1
    if is_ambiguous or (others and not plain and not numbered):
        raise _unclear(column.name, [*plain, *others][0], origin)
    if others:
        log.warn(
            _("{table}: these columns were not used: {names}.", table=origin.name, names=listing(others))
        )
    return (numbered, plain[:1]) if numbered else (plain, [])


def condition_headers(frame: pd.DataFrame, origin: Origin) -> Iterator[tuple[str, str]]:
    """The header of each condition that can void a reading, where it has a name of the crew's own."""
    meanings = {header: headers.meanings(header, READING_COLUMNS) for header in header_names(frame)}
    found = {*origin.overrides, *(column.name for columns in meanings.values() for column in columns)}
    unknown = [h for h, columns in meanings.items() if not columns and h not in origin.overrides.values()]
    for name in (name for name in _CONDITION_WORDS if name not in found):
        alike = [header for header in unknown if re.search(_CONDITION_WORDS[name], header, re.IGNORECASE)]
        if len(alike) > 1:
            raise _unclear(name, alike[0], origin)
        yield from ((name, header) for header in alike)


def heading_items(frame: pd.DataFrame) -> Iterator[tuple[str, str]]:
    """Conditions that are written above the table, as in “湿度：85%”, and have no column in it."""
    lines = [cells.plain(" ".join(row)) for row in frame.attrs.get("heading", ())]
    for column in READING_COLUMNS:
        if column.name not in _OF_THE_WHOLE_SHEET or headers.candidates(header_names(frame), column):
            continue
        for line in lines:
            values = [value for label, value in _LABELLED.findall(line) if headers.stands_for(label, column)]
            if words := _CONDITION_WORDS.get(column.name):
                values += re.findall(f"(?:{words}){_THEN_A_FIGURE}", line, re.IGNORECASE)
            yield from ((column.name, value) for value in values)


def _unclear(name: str, candidate: str, origin: Origin) -> InputError:
    return InputError(
        _(
            "{table}: it is not clear which column holds {name}. Say so with "
            "{parameter}, as in “{name}={first}”.",
            table=origin.name,
            name=name,
            parameter=origin.parameter,
            first=candidate,
        )
    )

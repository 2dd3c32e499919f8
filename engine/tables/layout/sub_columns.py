"""One quantity in several columns: numbered repeats, which may be averaged, and all else, which may not."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from .. import cells
from ..cells import headers, units
from ..columns import Column
from .likeness import figure
from .matching import header_names

if TYPE_CHECKING:
    import pandas as pd

_NUMBERED = re.compile(
    r"(?:(.*\S)\s+)?(?:第|读数|测[量试]?值|(?:reading|no)\W*)?\s*(\d\d?|[一二三四五六七八九十](?=次))\s*次?(?:读数)?",
    re.IGNORECASE,
)
_MEAN = re.compile(r"(?:(.*\S)\s+)?(?:平?均值|平均|mean|average|avg)", re.IGNORECASE)
_JUDGEMENT = re.compile(r"[不未]?(合格|达标|超标|满足|符合)|[是否√×]|pass|fail|yes|no|ok", re.IGNORECASE)
_NUMERALS = "一二三四五六七八九十"


class Part(NamedTuple):
    """Columns that may be averaged, under the sub-header `label`, and the column of their stated mean."""

    label: str
    names: tuple[str, ...]
    mean: str | None = None


class _Words(NamedTuple):
    """What a header says before and after the quantity's name."""

    before: str
    after: str


def find_parts(frame: pd.DataFrame, column: Column, columns: Sequence[Column]) -> list[Part]:
    """The headers that hold a column, of those that no other declared column claims."""
    worded = _worded_headers(frame, column, tuple(columns))
    common = len({words.before for words in worded.values()}) == 1
    labels = {h: (words.after if common else " ".join(words).strip()) for h, words in worded.items()}
    if len(labels) == 1:
        return [Part("", tuple(labels))]
    runs = _runs(labels)
    means: dict[str, str] = {}
    others = defaultdict(list)
    for header, label in labels.items():
        of = (mean[1] or "") if (mean := _MEAN.fullmatch(label)) else label
        if any(header in run for run in runs.values()):
            continue
        if of in runs and of not in means:
            means[of] = header
        else:
            others[label, headers.REPEAT.sub("", header) or header].append(header)
    parts = [Part(label, tuple(run), means.get(label)) for label, run in runs.items()]
    is_alone = len(parts) + len(others) == 1
    return parts + [
        Part(label or ("" if is_alone else header), tuple(same)) for (label, header), same in others.items()
    ]


def caption(frame: pd.DataFrame, header: str) -> str:
    """The header as it states its unit: without a number after that, or the one before if it is blank."""
    names = header_names(frame)
    written = (headers.REPEAT.sub("", name) for name in names[names.index(header) :: -1])
    return re.sub(r"(?<=[a-zA-Z])_\d\d?$", "", next(filter(None, written), header))


def _runs(labels: Mapping[str, str]) -> dict[str, list[str]]:
    """The headers that count 1, 2, 3 and say no more, or say the same beside another such run."""
    numbered = defaultdict(list)
    for header, label in labels.items():
        if match := _NUMBERED.fullmatch(label):
            number = int(match[2]) if match[2].isdecimal() else _NUMERALS.index(match[2]) + 1
            numbered[match[1] or ""].append((number, header))
    return {
        label: [header for _number, header in run]
        for label, run in numbered.items()
        if sorted(number for number, _header in run) == list(range(1, len(run) + 1))
        and (not label or len(numbered) > 1)
    }


def _worded_headers(frame: pd.DataFrame, column: Column, columns: tuple[Column, ...]) -> dict[str, _Words]:
    groups = frame.attrs.get("groups", {})
    found: dict[str, _Words] = {}
    in_the_unit: dict[str, _Words | None] = {}
    names = header_names(frame)
    for previous, header in zip(["", *names], names):
        group = groups.get(header, "")
        if meanings := headers.meanings(header, columns):
            found |= {header: _of_a_plain_header(header, group, column)} if column in meanings else {}
        elif words := _of_a_repeat(frame, header, group, column) or _under_its_name(
            frame, header, group, column
        ):
            found[header] = words
        elif previous in found and not headers.REPEAT.sub("", header) and any(map(figure, frame[header])):
            found[header] = _Words("", header)
        elif units.factor(headers.unit_of(header, column) or "", column.unit or ""):
            in_the_unit |= {header: _words(header, column)} if _may_hold_readings(frame[header]) else {}
    return found or _kindred(in_the_unit)


def _of_a_plain_header(header: str, group: str, column: Column) -> _Words:
    """Its remark in brackets, and the case that stands over it. A second language says nothing more."""
    own = (None if re.search(r"\n| / ", header) else _words(header, column)) or _Words("", "")
    is_under_a_case = group and not own.before and not _words(group, column)
    return own._replace(before=group) if is_under_a_case else own


def _of_a_repeat(frame: pd.DataFrame, header: str, group: str, column: Column) -> _Words | None:
    """E1, e_kv_m_2, or the mean."""
    number_last = re.search(r"(?<=[a-zA-Z]_)\d\d?$", header)
    words = _words(caption(frame, header) if number_last else header, column)
    unit = headers.unit_of(caption(frame, header), column) or ""
    if not words or (units.is_unit(unit) and not units.factor(unit, column.unit or "")):
        return None
    after = number_last[0] if number_last else words.after
    is_one = words.before in ("", _tidy(group)) and (_NUMBERED.fullmatch(after) or _MEAN.fullmatch(after))
    return _Words(words.before, after) if is_one else None


def _under_its_name(frame: pd.DataFrame, header: str, group: str, column: Column) -> _Words | None:
    is_under = group != header and _words(group, column) and not _has_another_unit(header, column)
    return _words(header, column) if is_under and _may_hold_readings(frame[header]) else None


def _kindred(worded: Mapping[str, _Words | None]) -> dict[str, _Words]:
    """Several headers in the quantity's unit that all name it, or that differ in one letter: A腿, B腿."""
    if len(named := {header: words for header, words in worded.items() if words}) > 1:
        return named
    for first in worded:
        alike = [h for h in worded if len(h) == len(first) and sum(map(str.__ne__, h, first)) <= 1]
        if len(alike) > 2:
            return {header: _Words("", headers.without_unit(header)) for header in alike}
    return {}


def _may_hold_readings(column: pd.Series) -> bool:
    """“OL” and “open” are readings too, which cannot be read."""
    return any(not _JUDGEMENT.fullmatch(text) for text in map(cells.text, column) if text)


def _has_another_unit(header: str, column: Column) -> bool:
    last = re.search(r"\(([^()]+)\)$", cells.plain(header))
    return bool(last and units.is_unit(last[1]) and not units.factor(last[1], column.unit or ""))


def _words(header: str, column: Column) -> _Words | None:
    text = headers.without_unit(header)
    match = max(_name_pattern(column).finditer(text), key=lambda found: len(found[0]), default=None)
    if match is None:
        return None
    return _Words(_tidy(text[: match.start()]), _tidy(text[match.end() :]))


def _tidy(words: str) -> str:
    return re.sub(r"[\s_()/]+", " ", cells.plain(words)).strip(" -")


@cache
def _name_pattern(column: Column) -> re.Pattern[str]:
    longest_first = sorted(headers.spellings(column), key=len, reverse=True)
    names = "|".join(r"[\W_]*".join(map(re.escape, name)) for name in longest_first)
    return re.compile(rf"(?:(?<![a-z])|(?![a-z]))(?:{names})(?:(?![a-z])|(?<![a-z]))", re.IGNORECASE)

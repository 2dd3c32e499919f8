"""Finding a table's header among the title rows, and naming the columns under one of several rows."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..cells import headers, plain, text, units
from ..columns import Column
from ..files.limits import MOST_COLUMNS
from ..files.sheet import Row

ROWS_SEARCHED = 60
_MOST_HEADER_ROWS = 3
_VALUE = re.compile(r"(?:[NSEW±+-]|[东西]经|[南北]纬)?\s*\d")
_NUMBER = re.compile(r"[<>]?[\d.,]+")
_ANGLE_PART = re.compile(r"[度分秒°′″'\"]|′′|deg(rees)?|min(utes)?|sec(onds)?", re.IGNORECASE)
_HEIGHT = re.compile(r"高度|height", re.IGNORECASE)

Texts = list[str]


class Header(NamedTuple):
    """`start` and `stop` are positions among the rows; `found` has the declared columns among `names`.

    `groups` has all that stands above each name in a header of several rows, such as a datum.
    """

    start: int
    stop: int
    names: list[str]
    found: frozenset[str]
    groups: list[str]


def find_header(rows: Sequence[Row], columns: Sequence[Column]) -> Header:
    """The rows that name most of the declared columns; if none does, the first of the fullest."""
    texts = [[text(cell) or "" for cell in cells[:MOST_COLUMNS]] for _number, cells in rows]
    width = max(map(len, texts))
    finder = _Finder([row + [""] * (width - len(row)) for row in texts], tuple(columns))

    def merit(position: int) -> tuple[float, int]:
        """A name with a value beside it is rather a label in the head of a form."""
        found, filled = finder.header(position, position + 1).found, list(filter(None, texts[position]))
        if not found:
            return 0, len(set(filled))
        labels = sum(_is_value(b) and not _is_value(a) for a, b in zip(filled, filled[1:]))
        return max(len(found) - 1.5 * labels, len(found) / 10), 0

    anchor = max(range(len(rows)), key=merit)
    start, stop = anchor, anchor + 1
    while stop < len(rows) and stop - start < _MOST_HEADER_ROWS and finder.runs_on_below(start, stop):
        stop += 1
    while start > 0 and stop - start < _MOST_HEADER_ROWS and finder.runs_on_above(start, stop):
        start -= 1
    return finder.header(start, stop)


class _Finder(NamedTuple):
    rows: list[Texts]
    columns: tuple[Column, ...]

    def header(self, start: int, stop: int) -> Header:
        names = self.rows[stop - 1]
        over = [""] * len(names)
        for above in reversed(self.rows[start : stop - 1]):
            groups = _spread(above, names)
            over = [f"{top} {lower}".strip() for top, lower in zip(groups, over)]
            names = [self._joined(top, sub, _is_a_group(top, groups)) for top, sub in zip(groups, names)]
        found = {column.name for name in names for column in self._meanings(name)}
        return Header(start, stop, names, frozenset(found), over)

    def runs_on_below(self, start: int, stop: int) -> bool:
        """Whether the next row holds sub-headers, units or a second language, rather than data."""
        header, below = self.header(start, stop), self.rows[stop]
        groups = _spread(self.rows[stop - 1], below)
        fresh = [(top, sub) for top, sub in zip(groups, below) if sub and sub != top]
        values = [(top, sub) for top, sub in fresh if _VALUE.match(plain(sub))]
        gains = self.header(start, stop + 1).found - header.found
        if self._splits_a_reading(header.names, groups, below) or self._tells_readings_apart(groups, below):
            return True
        if values:  # Numbered sub-headers, as 1 to 5 under “Readings”.
            return bool(gains) and all(_is_a_group(top, groups) and len(sub) < 4 for top, sub in values)
        captions = [(top, sub) for top, sub in fresh if self._is_caption(top, sub)]
        if gains or any(self._meanings(top) and _is_unit(sub) for top, sub in captions):
            return True
        # A first row with no figures yet may have an “A” in some column, and is still data.
        under_declared = [pair in captions for pair in fresh if self._meanings(pair[0])]
        return bool(captions) and (not under_declared or 2 * sum(under_declared) > len(under_declared))

    def _splits_a_reading(self, names: Texts, groups: Texts, below: Texts) -> bool:
        """Whether a row is filled only under headers of groups, one of which is a reading's: A, B, C."""
        fresh = [(top, sub) for top, sub in zip(groups, below) if sub and sub != top]
        split = {top for top, _sub in fresh if any(c.repeats for c in self._meanings(top))}
        subs = [sub for top, sub in fresh if top in split]
        are_readings = any(_NUMBER.fullmatch(plain(sub)) for sub in subs) and subs[:2] != ["1", "2"]
        has_others = any(name and sub in ("", top) for name, top, sub in zip(names, groups, below))
        in_groups = all(_is_a_group(top, groups) or _is_unit(sub) for top, sub in fresh)
        is_merged = any(top and sub == top for top, sub in zip(groups, below))
        return len(subs) > 1 and in_groups and has_others and (is_merged or not are_readings)

    def runs_on_above(self, start: int, stop: int) -> bool:
        """Whether the row before holds headers of groups, rather than a title."""
        header, above = self.header(start, stop), self.rows[start - 1]
        if any(top.endswith((":", "：")) for top in above):
            return False
        if self._tells_readings_apart(above, header.names):
            return True
        if any(_VALUE.match(plain(top)) for top in above):
            return False
        joined = self.header(start - 1, stop)
        if joined.found > header.found:  # “Line name | A” above a header is no group of the names below.
            own = [set(self._meanings(name)) for name in header.names]
            return not any(old and old < set(self._meanings(new)) for old, new in zip(own, joined.names))
        shares_a_cell = any(top and sub in ("", top) for top, sub in zip(above, self.rows[start]))
        states_a_unit = any(units.is_unit(headers.unit_of(top) or "") for top in above)
        return (shares_a_cell or states_a_unit) and (len(set(above) - {""}) > 1 or not above[0])

    def _tells_readings_apart(self, above: Texts, names: Texts) -> bool:
        """Whether a reading's header occurs again and again, each time under other words: 1.5 m, 4.5 m."""
        pairs = [pair for pair in zip(_spread(above, names), names) if self._is_a_reading(pair[1])]
        is_repeated = len({name for _top, name in pairs}) < len(pairs)
        return is_repeated and all(top for top, _name in pairs) and len(set(pairs)) == len(pairs)

    def _is_a_reading(self, name: str) -> bool:
        unit = "" if _NUMBER.match(name) else headers.unit_of(name) or ""
        readings = [column for column in self.columns if column.repeats]
        return any(c in self._meanings(name) or units.factor(unit, c.unit or "") for c in readings)

    def _meanings(self, name: str) -> tuple[Column, ...]:
        return headers.meanings(name, self.columns) if name else ()

    def _is_caption(self, top: str, sub: str) -> bool:
        meanings = self._meanings(top)
        if _is_unit(sub):
            return not meanings or any(column.unit is not None for column in meanings)
        return bool(set(meanings) & set(self._meanings(sub))) and len(sub) > 1

    def _joined(self, top: str, sub: str, is_group: bool) -> str:
        if not top or not sub or top == sub:
            return top or sub
        both = f"{top} {sub}"
        if is_group and (reading := next((c for c in self._meanings(top) if c.repeats), None)):
            # Leg A is not in amperes, and leg D is no diagonal.
            own = [c for c in self._meanings(sub) if len(sub) > 1 or c.unit == reading.unit]
            if not own and not units.factor(plain(sub).strip("()[]"), reading.unit or ""):
                return both
        if _is_unit(sub) or _ANGLE_PART.fullmatch(sub):
            return both if sub[0] in "(（[" else f"{top} ({sub})"
        unit = headers.unit_of(top)
        inherited = f" ({unit})" if unit and units.is_unit(unit) and not headers.unit_of(sub) else ""
        if self._meanings(both):
            return both
        if any(c.not_under and re.search(c.not_under, top, re.IGNORECASE) for c in self._meanings(sub)):
            return both
        if _HEIGHT.match(sub) and any(column.unit == "m" for column in self._meanings(top)):
            return (
                top if headers.unit_of(top) or not headers.unit_of(sub) else f"{top} ({headers.unit_of(sub)})"
            )
        if self._meanings(sub) and (is_group or not self._meanings(top)):
            return sub + inherited
        return both if is_group else f"{top} / {sub}"


def _is_a_group(top: str, groups: Texts) -> bool:
    """Whether a header stands over neighbouring columns. One that recurs further on heads another block."""
    return (top, top) in zip(groups, groups[1:])


def _is_value(cell: str) -> bool:
    return bool(_VALUE.match(plain(cell))) and len(cell) > 1


def _is_unit(caption: str) -> bool:
    return units.is_unit(plain(caption).strip("()[]"))


def _spread(above: Texts, below: Texts) -> Texts:
    """A row of group headers, each repeated over its group, as if a CSV file had kept the merged cells."""
    spread = list(above)
    for position in range(1, len(above)):
        if not above[position] and below[position] and below[position - 1]:
            spread[position] = spread[position - 1]
    return spread

"""Figures that stand outside the columns that were read: in titles, footnotes, headers and other columns.

They are found by their unit, whatever words surround them. A job applies those that are clear, and hands
the rest to `doubt`.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ..messages import Message, _
from . import cells
from .account import Effect
from .cells import headers, units
from .columns import Column
from .pages import Lines, pages_of
from .table import Table

_NUMBER = r"\d+(?:[.,]\d+)*(?:e[+-]?\d+|\s*[×x*]\s*10\^?[+-]?\d+)?"
_THROUGH = r"\s*(?:[-~—至到/、]|to)\s*"
_RUN = re.compile(
    rf"(?<![\d.])({_NUMBER}(?:{_THROUGH}{_NUMBER})*)(?:\s*±\s*({_NUMBER}))?\)?\s*", re.IGNORECASE
)
_IN_WORDS = re.compile(r"(百分之)?[零一二两三四五六七八九十][零一二三四五六七八九十百点]*(?:千(?!伏))?")
_SCALE_OF_A_UNIT = re.compile(r"(?<=[(/])\s*(?:[×x*]\s*10\^?-?|10\^-?)\d")
_AFTER_A_LABEL = re.compile(r"[:=]|(?<![\d.×^])(?<!\^-)(?<!10-)(?=\d)")
_LEAD = re.compile(r"[\s:=≤≦<>≥(]*(?:[为是约]|不?[大小高低]于|不?超过)*[\s:=≤≦<>≥(]*")
_CLAUSE_END = re.compile(r"[;。\t\n]|,(?!\d)")
_LONGEST_SMALL_TABLE = 60
_LONGEST_UNIT = 12
_LONGEST_LABEL = 40


class Figure(NamedTuple):
    """`value` is in the unit asked for: the top of a range, or NaN where it cannot be read or is words.

    `label` is the words before it or its column's header, and `line` the whole title, note or cell.
    `header` is None except for a cell of a column. `positions` are the rows that it speaks of.
    """

    value: float
    text: str
    label: str
    line: str
    header: str | None
    positions: tuple[int, ...]


def in_unit(table: Table, unit: str, also_in: Collection[str] = ()) -> list[Figure]:
    """The figures that can be converted to a unit. `also_in` names columns of text that were read."""
    found = []
    for lines, positions in _surroundings(table):
        for line, label, rest in _labelled_cells(lines):
            if (written := _unit_in(label, unit)) and (bare := _leading(rest, unit, written)):
                found.append(Figure(*bare, label, line, None, positions))
        for line in map(_joined, lines):
            found += [Figure(*figure, line, None, positions) for figure in _with_unit(line, unit)]
    everywhere = tuple(range(len(table)))
    for header in table.all_headers:
        found += [Figure(*figure, header, None, everywhere) for figure in _with_unit(_plain(header), unit)]
    for header in [*table.unread_headers, *(table.headers[name] for name in also_in if table.has(name))]:
        with_numbers = any(units.factor(each, unit) for each in _units_of(header))
        for text, rows in _distinct_cells(table, header, with_numbers).items():
            found += [
                Figure(value, written, label or header, text, header, tuple(rows))
                for value, written, label in _in_cell(text, header, unit)
            ]
    return _each_once(found)


def on_other_sheets(table: Table, unit: str) -> list[Figure]:
    """The figures on covers and the like. A label starts with the words above its cell, and before it."""
    found, everywhere = [], tuple(range(len(table)))
    for sheet, above, before, cell in cells_of_other_sheets(table):
        for value, text, label in _in_cell(cell, before, unit) or _in_cell(cell, above, unit):
            words = _joined((f"[{sheet}]", above, before, label))
            found.append(Figure(value, text, words, f"{words} {cell}", None, everywhere))
    return _each_once(found)


def cells_of_other_sheets(table: Table) -> Iterator[tuple[str, str, str, str]]:
    """Each cell with a digit on a cover or the like: its sheet, the words above and before it, its text."""
    for page in table.frame.attrs.get("asides", ()):
        above: dict[int, str] = {}
        for line in page.heading:
            before = ""
            for at, cell in ((at, _plain(cell)) for at, cell in enumerate(line) if cell):
                if re.search(r"\d", cell):
                    yield page.name, above.get(at, ""), before, cell
                else:
                    above[at] = before = cell[-_LONGEST_LABEL:]


def stated(table: Table, name: str) -> list[Figure]:
    """What titles and footnotes give for a declared column, as in “季节系数：1.6” or in two cells."""
    column, found = table.column(name), []
    for lines, positions in _surroundings(table):
        for line, words, rest in _labelled_cells(lines, column.unit is not None):
            if label := _naming_end(words, column):
                value = _stated_value(rest, column, headers.unit_of(label, column))
                found += [Figure(*value, label, line, None, positions)] if value else []
    return _each_once(found)


def same_as(one: Figure, other: Figure) -> bool:
    """Whether two searches found the same figure."""
    same_value = math.isclose(one.value, other.value) or one.text == other.text
    return same_value and (one.line, one.header, one.positions) == (other.line, other.header, other.positions)


def unitless_columns(table: Table) -> list[str]:
    """The unread columns of plain numbers, other than those that count the rows."""
    found = []
    for header in (
        header for header in table.unread_headers if not headers.COUNTER.fullmatch(cells.fold(header))
    ):
        texts = list(_distinct_cells(table, header))
        numbers = [text for text in texts if re.fullmatch(r"[+-]?\d{1,6}([.,]\d+)?", text)]
        counts = len(numbers) == len(table) > 1 and numbers == [str(at + 1) for at in range(len(table))]
        if 2 * len(numbers) > len(texts) and not counts and not units.is_unit(headers.unit_of(header) or ""):
            found.append(header)
    return found


def doubt(table: Table, figures: Iterable[Figure]) -> None:
    """Keep the rows that some figures speak of from a plain pass."""
    concerned: dict[Message, set[int]] = defaultdict(set)
    for figure in figures:
        if figure.header is None:
            message = _(
                "{table} says “{text}”, which may bear on the verdict and was not applied.",
                table=table.name,
                text=f"{figure.label} {figure.text}".strip(),
            )
        else:
            message = _(
                "{table}: column “{header}” has figures that may bear on the verdict and were not applied. "
                "If they do, name the column in {parameter}; if not, remove it.",
                table=table.name,
                header=figure.header,
                parameter=table.origin.parameter,
            )
        concerned[message].update(figure.positions)
    for message, positions in concerned.items():
        table.enter(Effect.DOUBT, message, positions)


def _surroundings(table: Table) -> Iterator[tuple[Lines, tuple[int, ...]]]:
    """The titles and the footnotes of each sheet, with its rows."""
    if not any(page.heading or page.footnotes for page in pages_of(table.frame)):
        return
    rows = defaultdict(list)
    for position, page in enumerate(table.pages):
        rows[page.name].append(position)
    for positions in rows.values():
        page = table.pages[positions[0]]
        for lines in (page.heading, page.footnotes):
            yield tuple(tuple(map(_plain, line)) for line in lines), tuple(positions)


def _plain(text: str) -> str:
    return cells.plain(text.replace("，", ", "))


def _joined(line: tuple[str, ...]) -> str:
    return " ".join(filter(None, line))


def _distinct_cells(table: Table, header: str, with_numbers: bool = True) -> dict[str, list[int]]:
    positions: dict[str, list[int]] = defaultdict(list)
    column = cells.without_dittos(table.frame[header].tolist())
    is_worth_reading = with_numbers or any(issubclass(kind, str) for kind in set(map(type, column)))
    for position, cell in enumerate(column if is_worth_reading else ()):
        if (with_numbers or isinstance(cell, str)) and (text := cells.text(cell)):
            positions[_plain(f"? {text}" if isinstance(cell, cells.Unknown) else text)].append(position)
    return positions


def _each_once(figures: list[Figure]) -> list[Figure]:
    return list({(f.line, f.header, f.positions[:1], f.text, repr(f.value)): f for f in figures}.values())


def _unit_at(text: str) -> str | None:
    """The longest unit that a text starts with: Ω·m is not Ω, nor is the “A” of “AC” a current."""
    word = re.split(r"[\s,;)]", text[:_LONGEST_UNIT], maxsplit=1)[0]
    for end in range(len(word), 0, -1):
        if units.is_unit(word[:end]) and not re.fullmatch("[a-zA-Z]{2}", word[end - 1 : end + 1]):
            return word[:end]
    return None


def _top(run: re.Match[str], unit: str, written: str | None) -> float:
    """The highest of a run of numbers, such as 84.0-86.1 or 60±5."""
    try:
        each = re.findall(_NUMBER, run[1], re.IGNORECASE)
        highest = max(cells.number(number, unit, written, ".") for number in each)
        return highest + cells.number(run[2] or 0, unit, written, ".")
    except ValueError:
        return math.nan


def _with_unit(text: str, unit: str) -> Iterator[tuple[float, str, str]]:
    """The value, the text and the label of each figure that is followed by a fitting unit."""
    start, text = 0, _SCALE_OF_A_UNIT.sub("", text)
    for run in _RUN.finditer(text):
        if written := _unit_at(text[run.end() :]):
            end = run.end() + len(written)
            if units.factor(written, unit):
                label = _CLAUSE_END.split(text[start : run.start()])[-1][-_LONGEST_LABEL:].strip(" :")
                yield _top(run, unit, written), text[run.start() : end], label
            start = end
    for words in _IN_WORDS.finditer(text):
        written = "%" if words[1] else _unit_at(text[words.end() :]) or ""
        if units.factor(written, unit):
            yield math.nan, words[0] + ("" if words[1] else written), text[: words.start()][-_LONGEST_LABEL:]


def _leading(text: str, unit: str, written: str | None) -> tuple[float, str] | None:
    """The figure that a text starts with, in its own unit or else in the written one."""
    lead = _LEAD.match(text)
    if not (run := _RUN.match(text, lead.end() if lead else 0)):
        return None
    own = _unit_at(text[run.end() :])
    if own and not units.factor(own, unit):
        return None
    return _top(run, unit, own or written), (run[0] + (own or "")).strip()


def _unit_in(label: str, unit: str) -> str | None:
    written = headers.unit_of(label)
    return written if written and units.factor(written, unit) else None


@lru_cache(maxsize=1024)
def _units_of(header: str) -> list[str]:
    """A column may hold two quantities, as in “温度/湿度(℃/%)”."""
    written = headers.unit_of(header) or ""
    return [written] if units.is_unit(written) else written.split("/")


def _in_cell(text: str, header: str, unit: str) -> list[tuple[float, str, str]]:
    if own := list(_with_unit(text, unit)):
        return own
    stated_units = _units_of(header) if re.search(r"\d", text) else []
    pieces = text.split("/") if len(stated_units) > 1 else [text]
    pieces = pieces if len(pieces) == len(stated_units) else [""] * len(stated_units)
    return [
        (*(_leading(piece, unit, each) or (math.nan, text)), "")
        for each, piece in zip(stated_units, pieces)
        if units.factor(each, unit)
    ]


def _labelled_cells(lines: Lines, of_numbers: bool = True) -> Iterator[tuple[str, str, str]]:
    """Each line, with each text in it that may be a label, and what follows that: beside it, or below."""
    for number, line in enumerate(lines):
        whole = _joined(line)
        for at, cell in enumerate(line):
            for mark in _AFTER_A_LABEL.finditer(cell):
                if label := _CLAUSE_END.split(cell[: mark.start()])[-1].strip():
                    yield whole, label[-_LONGEST_LABEL:], cell[mark.end() :]
            beside = next(filter(None, line[at + 1 :]), "")
            if cell and of_numbers and not re.search(r"\d", beside):
                for below in lines[number + 1 : number + _LONGEST_SMALL_TABLE]:
                    under = cells.text_at(below, at)
                    if under and not re.search(r"\d", under):
                        break
                    yield _joined(below), cell.rstrip(": "), under or ""
            elif cell and ":" not in re.sub(r"\d:\d", "", beside):
                yield whole, cell.rstrip(": "), beside


def _naming_end(words: str, column: Column) -> str | None:
    """The longest end of some words that names the column: 湿度 of 监测期间湿度, but not the h of “with”."""
    words = re.sub(r"(?:[\s:=≤≦<>≥]|[为是约]|不?[大小高低]于|不?超过)+$", "", words)
    for start in range(len(words)):
        end = words[start:]
        is_within_a_word = start and re.fullmatch(r"[a-zA-Z\d%][a-zA-Z\d]", words[start - 1 : start + 1])
        if not is_within_a_word and end[0].isalnum() and headers.stands_for(end, column):
            return end
    return None


def _stated_value(text: str, column: Column, written: str | None) -> tuple[float, str] | None:
    if column.unit is not None:
        return _leading(text, column.unit, written)
    words = re.split(r"\s+(?=[^\s\d][^\s:]*:)|\s{2}", _CLAUSE_END.split(text.strip())[0])[0]
    with suppress(ValueError):
        return (cells.number(words), words) if words else None
    return math.nan, words

"""A user's table, read through the columns that a calculation declares."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, TypeVar

import numpy as np
import pandas as pd

from ..log import DEFAULT_LOG, InputError, Log
from ..messages import Message, _
from ..origin import Origin, origin_of
from . import cells
from .account import Effect, Entry, account_of
from .cells import headers, units, unread
from .columns import Column
from .layout.matching import find_headers, header_names
from .layout.sub_columns import Part, caption, find_parts
from .pages import Page, page_of_each_row, pages_of, row_number
from .position_columns import POSITION_COLUMNS

T = TypeVar("T")
_SAMPLE_ROWS = 500
_MOST_WARNINGS = 20
_DECIMAL = re.compile(r"-?\d+\.\d+")
_UNIT_IN_TITLE = re.compile(
    r"(?:(?:单位|units?)\s*:|单位均?[为是]|均?以(?=\S{1,2}(?:计|为单位)))\s*([^\s,;)。计为]+)", re.IGNORECASE
)


class Table:
    """Finds the declared columns in a frame, and reads them as text or as numbers in the declared unit.

    A cell that cannot be read comes back empty and is listed in `problems`, by position, so that the
    caller can make its row `unchecked`. The frame's index gives the row numbers in messages.
    `rejected` has the text of those cells, by position and column.
    """

    def __init__(
        self, frame: pd.DataFrame, columns: Sequence[Column], name: Message, log: Log = DEFAULT_LOG
    ) -> None:
        self.frame = frame
        self.origin = origin_of(frame, name)
        self.name = self.origin.name
        self.rows: list[Any] = frame.index.tolist()
        self.problems: defaultdict[int, list[Message]] = defaultdict(list)
        self.rejected: defaultdict[int, dict[str, str]] = defaultdict(dict)
        self.account = list(account_of(frame))
        self._log = log
        self._columns = {column.name: column for column in columns}
        self._texts: dict[str, list[str]] = {}
        self._parts: dict[str, list[Part]] = {}
        self._sub_headers: dict[str, str] = {}
        self.headers = find_headers(frame, columns, self._with_sub_columns(columns), log)
        self.headers.update(self._sub_headers)
        if self.headers:
            taken = ", ".join(
                f"{name} ← {' | '.join(self.headers_of(name))}" for name in self.headers if "[" not in name
            )
            log.info(_("{table}: columns taken: {taken}", table=self.name, taken=taken))

    def _with_sub_columns(self, columns: Sequence[Column]) -> Origin:
        """Declare each sub-column as “name[1]”, and settle the choice of a header for the column itself."""
        chosen = dict(self.origin.overrides)
        for column in (column for column in columns if column.repeats and column.name not in chosen):
            free = self.frame.drop(columns=[header for header in chosen.values() if header in self.frame])
            parts = find_parts(free, column, columns)
            found = [header for part in parts for header in (*part.names, part.mean) if header]
            names = {header: f"{column.name}[{number}]" for number, header in enumerate(found, start=1)}
            chosen |= {column.name: found[0]} if found else {}
            if len(found) > 1:
                self._sub_headers |= {name: header for header, name in names.items()}
                self._columns |= dict.fromkeys(names.values(), column)
                self._parts[column.name] = [
                    Part(label, tuple(names[header] for header in each), mean and names[mean])
                    for label, each, mean in parts
                ]
        return replace(self.origin, overrides=chosen)

    def __len__(self) -> int:
        return len(self.rows)

    @cached_property
    def pages(self) -> list[Page]:
        """The sheet of each row."""
        return page_of_each_row(self.frame)

    @cached_property
    def row_numbers(self) -> list[Any]:
        """`rows` without the names of their sheets."""
        return list(map(row_number, self.rows))

    def is_hidden(self, position: int) -> bool:
        return self.row_numbers[position] in self.pages[position].hidden

    def enter(self, effect: Effect, message: Message, positions: Iterable[int] = ()) -> None:
        """Add to the account, for some rows or else for all."""
        entry = Entry(effect, message, frozenset(self.rows[position] for position in positions))
        if entry not in self.account:
            self.account.append(entry)
            self._log.account(entry)

    def notes(self, position: int) -> list[Message]:
        """What was assumed of a row."""
        return self._entered(Effect.ASSUMED, position)

    def doubts(self, position: int) -> list[Message]:
        """What keeps a row from a plain pass, though it can be judged."""
        return self._entered(Effect.DOUBT, position)

    def _entered(self, effect: Effect, position: int) -> list[Message]:
        if not self.account:
            return []
        row = self.rows[position]
        return [entry.message for entry in self.account if entry.effect is effect and entry.concerns(row)]

    def has(self, name: str) -> bool:
        return name in self.headers

    def column(self, name: str) -> Column:
        return self._columns[name]

    def parts(self, name: str) -> list[Part]:
        """The sub-columns of a column that `repeats`, by names that `numbers` and the like accept."""
        return self._parts.get(name) or ([Part("", (name,))] if self.has(name) else [])

    def headers_of(self, name: str) -> list[str]:
        return [self.headers[each] for part in self.parts(name) for each in (*part.names, part.mean) if each]

    @cached_property
    def all_headers(self) -> list[str]:
        return header_names(self.frame)

    @cached_property
    def unread_headers(self) -> list[str]:
        """The columns that were taken neither for a declared one nor for a position."""
        taken = {*self.headers.values(), *self.frame.attrs.get("position_headers", ())}
        return [h for h in self.all_headers if h not in taken and not headers.meanings(h, POSITION_COLUMNS)]

    def texts_under(self, header: str) -> list[str]:
        """Any column, read or not, as text to compare: "" where empty, and 1.50 as 1.5."""
        if header not in self._texts:
            column = _each_distinct(_comparable, cells.without_dittos(self.frame[header].tolist()))
            self._texts[header] = [text or "" for text in cells.spelt_alike(column)]
        return self._texts[header]

    def cells(self, name: str) -> list[Any]:
        """The column with its dittos resolved; all None if the table lacks it."""
        if not self.has(name):
            return [None] * len(self)
        column = cells.without_dittos(self.frame[self.headers[name]].tolist())
        return self._carried(name, column) if self._columns[name].carries else column

    def _carried(self, name: str, column: list[Any]) -> list[Any]:
        carried = []
        for position in range(1, len(column)):
            is_gap = cells.text(column[position]) is None and cells.text(column[position - 1])
            if is_gap and self.pages[position].name == self.pages[position - 1].name:
                column[position] = column[position - 1]
                carried.append(position)
        if carried:
            message = _(
                "{table}: a blank in column “{header}” took the value above it.",
                table=self.name,
                header=self.headers[name],
            )
            self.enter(Effect.ASSUMED, message, carried)
        return column

    def text(self, name: str) -> list[str | None]:
        return _each_distinct(cells.text, self.cells(name)) if self.has(name) else [None] * len(self)

    def unit(self, name: str) -> str | None:
        """The unit that the column's header states, if any."""
        column = self._columns[name]
        header = self.headers.get(name) if column.unit else None
        written = header and headers.unit_of(
            caption(self.frame, header) if column.repeats else header, column
        )
        if written and units.factor(written, column.unit or "") is None:
            raise self.unconvertible(name, written)
        if column.unit and self.has(name) and not written:
            self._require_agreement_with_title(name, column.unit)
        elif written and column.repeats:
            self._doubt_larger_unit_in_title(name, written)
        return written

    def unconvertible(self, name: str, written: str) -> InputError:
        return InputError(
            _(
                "{table}: column “{header}” is in “{written}”, which cannot be converted to {unit}. "
                "Correct the header.",
                table=self.name,
                header=self.headers[name],
                written=written,
                unit=self._columns[name].unit,
            )
        )

    @cached_property
    def surrounding_text(self) -> str:
        """The titles above the table and the notes below it."""
        lines = (line for page in pages_of(self.frame) for line in (*page.heading, *page.footnotes))
        return cells.plain(" ".join(text for line in lines for text in line if text))

    def numbers(self, name: str, prepare: Callable[[Any], Any] = lambda cell: cell) -> np.ndarray:
        """The column in its declared unit, with NaN for empty and unreadable cells.

        `prepare` takes from each cell what is no part of its number, such as a “≤”.
        """
        if not self.has(name):
            return np.full(len(self), np.nan)
        unit, written = self._columns[name].unit or "", self.unit(name)
        if self._columns[name].must_state_unit and not written:
            self._require_units_in_cells(name)
        mark = self.decimal_mark(name)
        values = self.parse(name, lambda cell: cells.number(prepare(cell), unit, written, mark))
        return np.array(values, dtype=float)

    def decimal_mark(self, name: str) -> str | None:
        """The decimal mark that the column's cells show, or failing that the rest of the table."""
        return cells.decimal_mark(self.cells(name)[:_SAMPLE_ROWS]) or self._decimal_mark

    @cached_property
    def _decimal_mark(self) -> str | None:
        sample = pd.DataFrame(self.frame.iloc[:_SAMPLE_ROWS]).select_dtypes(["object", "string"])
        return cells.decimal_mark(sample.to_numpy().ravel().tolist())

    def parse(self, name: str, parser: Callable[[Any], T]) -> list[T | None]:
        """Apply a parser to each cell that is not empty. A ValueError marks the cell as a problem."""
        if not self.has(name):
            return [None] * len(self)

        def read(cell: Any) -> tuple[T | None, Message | None]:
            if isinstance(cell, cells.Unknown):
                return None, cell.reason
            try:
                return (None if cells.text(cell) is None else parser(cell)), None
            except cells.AmbiguousNumber:
                return None, _("could have a decimal mark or a thousands separator")
            except ValueError:
                return None, _("cannot be read")

        column = self.cells(name)
        outcomes = _each_distinct(read, column)
        for position, (_value, problem) in enumerate(outcomes):
            if problem:
                self.reject(position, name, problem, cells.raw_text(column[position]))
        for position, unread_cells in self._unread.items():
            if unread_cells.get(name) and all(part is None for part in outcomes[position]):
                self.reject(position, name, _("could not be imported"), unread_cells[name])
        return [value for value, _problem in outcomes]

    @cached_property
    def _unread(self) -> dict[int, dict[str, str]]:
        column = self.frame.get(unread.UNREAD, ())
        return {position: found for position, cell in enumerate(column) if (found := unread.unpack(cell))}

    def reject(self, position: int, name: str, reason: Message, written: str | None = None) -> None:
        """Record that a cell is unusable. `reason` completes the sentence: "must be above zero"."""
        written = written or cells.raw_text(self.frame[self.headers[name]].iloc[position]) or ""
        self.rejected[position][name] = written
        self.problems[position].append(
            _(
                "{table}, row {row}, column “{header}”: “{value}” {reason}.",
                table=self.name,
                row=self.rows[position],
                header=self.headers[name],
                value=written,
                reason=reason,
            )
        )

    def within(self, name: str, lowest: float, highest: float) -> np.ndarray:
        """`numbers`, with those outside a closed range rejected."""
        values = self.numbers(name)
        outside = (values < lowest) | (values > highest)
        for position in np.flatnonzero(outside).tolist():
            self.reject(position, name, _("is not between {low:g} and {high:g}", low=lowest, high=highest))
        return np.where(outside, np.nan, values)

    def warn_of_problems(self, log: Log) -> None:
        """Put the first problems in the log, and count the rest."""
        problems = [problem for row in sorted(self.problems) for problem in dict.fromkeys(self.problems[row])]
        for problem in problems[:_MOST_WARNINGS]:
            log.warn(problem)
        if (more := len(problems) - _MOST_WARNINGS) > 0:
            log.warn(_("{table}: {count} more cells are unusable.", table=self.name, count=more))

    def _require_agreement_with_title(self, name: str, unit: str) -> None:
        """A line such as “单位：cm” above or below a table does not say which columns it means."""
        for stated in _UNIT_IN_TITLE.findall(self.surrounding_text):
            if units.factor(stated, unit) not in (None, 1):
                raise self._unit_unstated(name, stated)

    def _doubt_larger_unit_in_title(self, name: str, written: str) -> None:
        """Under “单位：kΩ”, a header in Ω may be left over from a blank form."""
        in_headers = {headers.unit_of(header) for header in self.all_headers}
        for stated in _UNIT_IN_TITLE.findall(self.surrounding_text):
            if stated not in in_headers and (units.factor(stated, written) or 0) > 1:
                message = _(
                    "{table} gives its unit as {stated}, but column “{header}” is in {written}. "
                    "Correct one of them.",
                    table=self.name,
                    stated=stated,
                    header=self.headers[name],
                    written=written,
                )
                self.enter(Effect.DOUBT, message)

    def _require_units_in_cells(self, name: str) -> None:
        for cell in self.cells(name):
            if (cells.text(cell) or " ")[-1].isdigit() and not isinstance(cell, cells.Unknown):
                raise self._unit_unstated(name, self._columns[name].unit)

    def _unit_unstated(self, name: str, unit: str | None) -> InputError:
        return InputError(
            _(
                "{table}: column “{header}” does not say what unit it is in. "
                "Add the unit to the header, as in “{header} ({unit})”.",
                table=self.name,
                header=self.headers[name],
                unit=unit,
            )
        )


def _comparable(cell: Any) -> str | None:
    text = cells.text(cell)
    return text.rstrip("0").rstrip(".") if text and _DECIMAL.fullmatch(text) else text


def _each_distinct(function: Callable[[Any], T], column: Sequence[Any]) -> list[T]:
    """Most columns repeat a few values, and each of those is read once."""
    if set(map(type, column)) - {type(None)} in ({str}, {int}, {float}, set()):  # So 1 is not taken for 1.0.
        distinct = dict.fromkeys(column)
        if 2 * len(distinct) > len(column):
            return list(map(function, column))
        return list(map({cell: function(cell) for cell in distinct}.__getitem__, column))
    once = lru_cache(maxsize=4096, typed=True)(function)
    return [
        once(cell) if isinstance(cell, (str, int, float, type(None))) else function(cell) for cell in column
    ]

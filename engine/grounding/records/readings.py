"""What all evaluations share: a table of readings with its sites and positions, and the result layers."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ...geodesy.frames import LONLAT
from ...log import InputError, Log
from ...messages import Message, _, listing
from ...origin import origin_of
from ...outputs import Output
from ...tables import cells
from ...tables.account import unchecked_rows
from ...tables.cells import units
from ...tables.columns import PART, Column
from ...tables.layout.blocks import stacked, unstacked
from ...tables.layout.sub_columns import find_parts
from ...tables.positions.locating import has_positions, locate
from ..layers import point_layer
from ..outputs import DATE
from ..verdicts import CAUTION, Findings, warn_of
from .circumstances import against_the_weather, day_of, years_later
from .record import Record

Key = TypeVar("Key", bound=Hashable)
_LARGEST = 1e9
_AT_MOST = re.compile(r"^\s*[RZU]?\s*(?:[≤≦⩽＜]|<=?|不大于|不超过|小于)\s*|及?以[下内]\s*$")


class Result(NamedTuple):
    """A result row, and the position in the table of the reading that places it on the map."""

    at: int
    columns: dict[str, Any]
    findings: Findings


class Unrecorded(NamedTuple):
    """A result row for something on the map that has no reading."""

    columns: dict[str, Any]
    lonlat: np.ndarray


class Evaluation(NamedTuple):
    """A row a reading, and a row a site or test line."""

    readings: pd.DataFrame
    summary: pd.DataFrame


class Readings(Record):
    def __init__(self, frame: pd.DataFrame, columns: Sequence[Column], crs: Any, log: Log) -> None:
        self.crs = "EPSG:4490"
        frame = stacked(frame)
        self.lacking_parts: set[Hashable] = set()
        for column in columns:
            if column.repeats and PART.name not in frame:
                self.lacking_parts = _lacking_parts(frame, column, columns)
                frame = unstacked(frame, column, columns)
        self.lonlat = np.full((len(frame), 2), np.nan)
        origin = origin_of(frame, _("Readings"))
        if not len(frame):
            raise InputError(_("{table} has no readings under its header.", table=origin.name))
        if has_positions(frame):
            frame = locate(frame, crs, log)
            self.crs, self.lonlat = frame.crs, frame.geometry.to_crs(LONLAT).bounds.to_numpy()[:, :2].copy()
        super().__init__(frame, columns, _("Readings"), log)
        self.own_sites = self._sites()
        self.sites = self._with_their_lines(self.own_sites)
        self.dates, self.weather, self.instruments = map(
            self._carried_down, ("date", "weather", "instrument")
        )

    def _sites(self) -> list[str]:
        """A row that lacks its site is unusable, and keeps the site above it from passing as complete."""
        names = self.text("site")
        site, sites = next(filter(None, names), ""), []
        for at, name in enumerate(names):
            if site and not name:
                self.problems[at].append(self._lack(at, "site"))
            sites.append(site := name or site)
        return sites

    def _with_their_lines(self, sites: list[str]) -> list[str]:
        """Two lines may each have a tower N1."""
        lines = self.text("line_name") if "line_name" in self._columns else []
        if len(set(lines) - {None}) < 2:
            return sites
        return [" ".join(filter(None, names)) for names in zip(lines, sites)]

    def _carried_down(self, name: str) -> list[str | None]:
        """A text that is written once holds for the rows below it on its sheet."""
        texts, latest = self.text(name), dict[str, Any]()
        for at, page in enumerate(self.pages):
            texts[at] = latest[page.name] = texts[at] or latest.get(page.name)
        return texts

    def of_own_part(self, name: str) -> np.ndarray:
        """`positive`, for a second column that may be split by leg: that of the row's leg, or the highest."""
        by_label = {
            part.label: np.fmax.reduce([self.positive(each) for each in (*part.names, part.mean) if each])
            for part in self.parts(name)
        }
        highest = np.fmax.reduce([np.full(len(self), np.nan), *by_label.values()])
        return np.array(
            [by_label.get(label or "", highest)[at] for at, label in enumerate(self.text("part"))]
        )

    def require_any(self, *names: str) -> None:
        if not any(map(self.has, names)):
            present = listing((header for header in self.frame.columns if header != "geometry"), 30)
            raise InputError(
                _(
                    "{table} needs one of the columns {names}. Its columns are: {present}.",
                    table=self.name,
                    names=listing(names),
                    present=present,
                )
            )

    def positive(
        self, name: str, zero_too: Any = False, prepare: Callable[[Any], Any] = lambda cell: cell
    ) -> np.ndarray:
        """`numbers`, without negative ones, or zeros except where `zero_too` holds. A limit may read ≤10."""
        values = self.numbers(name, _without_bound if name.startswith("limit") else prepare)
        wrong = (values < 0) | ((values < 1 / _LARGEST) & ~np.asarray(zero_too))
        for position in np.flatnonzero(wrong).tolist():
            self.reject(position, name, _("must be above zero"))
        for position in np.flatnonzero(values > _LARGEST).tolist():
            self.reject(position, name, _("is too large to be a reading"))
        return np.where(wrong | (values > _LARGEST), np.nan, values)

    def require_unit_beside(self, name: str, reading: str) -> None:
        """Beside readings in mΩ, a bare 500 is not plainly in Ω."""
        unit = self.column(reading).unit or ""
        written = {self.unit(reading), *(re.sub(r"^[\d\W]*", "", text or "") for text in self.text(reading))}
        is_scaled = any(units.factor(each, unit) not in (None, 1) for each in filter(None, written))
        if is_scaled and self.has(name) and not self.unit(name):
            self._require_units_in_cells(name)

    def keys(self, name: str, labels: Mapping[str, Message], aliases: Mapping[str, str]) -> list[str | None]:
        """A column of keywords: the keys themselves, their labels in either language, or their aliases."""
        known = {
            cells.fold(spelling): key
            for key, label in labels.items()
            for spelling in (key, label.render("en"), label.render("zh"), *aliases.get(key, "").split())
        }
        texts = self.text(name)
        keys = [known.get(cells.fold(text)) if text else None for text in texts]
        for position, (text, key) in enumerate(zip(texts, keys)):
            if text and not key:
                self.reject(
                    position,
                    name,
                    _("is not a known term, such as “{term}”", term=next(iter(labels.values()))),
                )
        return keys

    def shared(self, values: np.ndarray, default: float | None = None) -> np.ndarray:
        """Fill the gaps of a column with the site's value where it has only one, and else with a default."""
        filled = fill_within(groups(self.sites).values(), values)
        return filled if default is None else np.where(np.isnan(filled), default, filled)

    def site_values(
        self,
        name: str,
        values: np.ndarray,
        default: float | None = None,
        *,
        parts: Sequence[Hashable] = (),
        highest: bool = False,
    ) -> np.ndarray:
        """`shared`, for a column that a result depends on without showing its lack.

        A gap takes the value of its part of the site, such as a test line, or else that of the site. Where
        the site's values are unreadable, or differ and the `highest` will not do, the row is unusable.
        """
        for keys in (zip(self.sites, parts), self.sites):
            sound = [
                positions
                for positions in groups(keys).values()
                if not any(name in self.rejected.get(at, ()) for at in positions)
            ]
            values = fill_within(sound, values, highest)
        stating = {
            site
            for at, site in enumerate(self.sites)
            if not math.isnan(values[at]) or name in self.rejected.get(at, ())
        }
        for at in np.flatnonzero(np.isnan(values)).tolist():
            if self.sites[at] not in stating:
                values[at] = math.nan if default is None else default
            elif name not in self.rejected.get(at, ()):
                message = _(
                    "Row {row} lacks “{name}”, and the site's other rows do not settle it.",
                    row=self.rows[at],
                    name=self.column(name).label,
                )
                self.problems[at].append(message)
        return values

    def findings(self, position: int, clause: str, **needed: object) -> Findings:
        """A row's findings, starting with its unreadable cells, or else the needed values that it lacks."""
        findings = Findings(clause)
        findings.unusable(*self.problems[position])
        if not findings.items:
            self.lacks(findings, position, **needed)
        for doubt in self.doubts(position):
            findings.add(CAUTION, "", doubt)
        objection = against_the_weather(self.weather[position], self.remarks(position))
        if objection := objection or self._wet_on_the_cover:
            findings.add(CAUTION, "4.2", objection)
        findings.note(*self.notes(position))
        return findings

    @cached_property
    def _wet_on_the_cover(self) -> Message | None:
        return against_the_weather(None, self.cover.lines)

    def lacks(self, findings: Findings, position: int, **needed: object) -> bool:
        missing = [name for name, value in needed.items() if pd.isna(value)]
        findings.unusable(*(self._lack(position, name) for name in missing))
        return bool(missing)

    def _lack(self, position: int, name: str) -> Message:
        return _("Row {row} lacks “{name}”.", row=self.rows[position], name=self.column(name).label)

    def next_test(self, position: int, years: int) -> str | None:
        """When the test of a row is due again (4.3)."""
        day = day_of(self.dates[position])
        return years_later(day, years).isoformat() if day else None

    def layer(
        self, output: Output, results: Sequence[Result], more: Sequence[Unrecorded] = ()
    ) -> pd.DataFrame:
        """Points if any reading has a position, and else a plain table. What was not read has rows too."""
        rows = [
            {**self._heading(at, output), **columns, **findings.columns()}
            for at, columns, findings in results
        ]
        unread = unchecked_rows(self.account, "site")
        rows += [*(each.columns for each in more), *unread]
        if np.isnan(self.lonlat).all() and not more:
            return pd.DataFrame(output.frame(rows).drop(columns="geometry"))
        own = self.lonlat[[result.at for result in results]]
        lonlat = np.vstack([own, *(each.lonlat for each in more), np.full((len(unread), 2), np.nan)])
        return point_layer(output, rows, lonlat, self.crs)

    def _heading(self, at: int, output: Output) -> dict[str, Any]:
        heading = {"site": self.sites[at] or None}
        if DATE in output.fields:
            day = day_of(self.dates[at])
            heading["date"] = day.isoformat() if day else self.dates[at]
            heading |= {"weather": self.weather[at], "instrument": self.instruments[at]}
        return heading

    def warn(self, results: Iterable[Result]) -> None:
        def name(result: Result) -> str:
            own = result.columns.get("name") or result.columns.get("line")
            return " ".join(filter(None, (self.sites[result.at], own)))

        warn_of(((name(result), result.findings) for result in results), self._log)


def _lacking_parts(frame: pd.DataFrame, column: Column, columns: Sequence[Column]) -> set[Hashable]:
    """The rows that leave a leg empty, without a dash, where other rows fill it."""
    lacking = set()
    for part in find_parts(frame, column, columns):
        is_empty = np.all(
            [[cells.raw_text(cell) is None for cell in frame[name]] for name in part.names], axis=0
        )
        if part.label and not is_empty.all():
            lacking |= set(frame.index[is_empty])
    return lacking


def _without_bound(cell: Any) -> Any:
    return _AT_MOST.sub("", cell) if type(cell) is str else cell


def groups(keys: Iterable[Key]) -> dict[Key, list[int]]:
    """The positions at which each key occurs.

    >>> groups("aba")
    {'a': [0, 2], 'b': [1]}
    """
    found = defaultdict(list)
    for position, key in enumerate(keys):
        found[key].append(position)
    return dict(found)


def fill_within(grouped: Iterable[list[int]], values: np.ndarray, highest: bool = False) -> np.ndarray:
    """A value that is written once in a group of rows fills its gaps. Of several, so may the `highest`."""
    filled = values.tolist()
    for positions in grouped:
        given = {filled[at] for at in positions if not math.isnan(filled[at])}
        if len(given) == 1 or (given and highest):
            value = max(given)
            for at in positions:
                filled[at] = value if math.isnan(filled[at]) else filled[at]
    return np.array(filled)

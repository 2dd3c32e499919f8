"""What all evaluations share: a table of readings with its sites and positions, and the result layers."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from ..geodesy.frames import LONLAT
from ..log import InputError, Log
from ..messages import Message, _, listing
from ..outputs import Output
from ..tables import cells, units
from ..tables.columns import Column
from ..tables.origin import origin_of
from ..tables.positions import has_positions, locate
from ..tables.table import Table
from . import habits
from .drawing import point_layer
from .verdicts import CAUTION, Findings, warn_of

Key = TypeVar("Key", bound=Hashable)
_LARGEST = 1e9
_AT_MOST = re.compile(r"^\s*(?:[≤≦⩽＜]|<=?|不大于|不超过|小于)\s*")


class Result(NamedTuple):
    """A result row, and the position in the table of the reading that places it on the map."""

    at: int
    columns: dict[str, Any]
    findings: Findings


class Evaluation(NamedTuple):
    """A row a reading, and a row a site or test line."""

    readings: pd.DataFrame
    summary: pd.DataFrame


class Readings(Table):
    def __init__(self, frame: pd.DataFrame, columns: Sequence[Column], crs: Any, log: Log) -> None:
        self._log, self.crs = log, "EPSG:4490"
        frame = habits.stacked(frame)
        self.lonlat = np.full((len(frame), 2), np.nan)
        origin = origin_of(frame, _("Readings"))
        if not len(frame):
            raise InputError(_("{table} has no readings under its header.", table=origin.name))
        if has_positions(frame):
            frame = locate(frame, crs, log)
            self.crs, self.lonlat = frame.crs, frame.geometry.to_crs(LONLAT).bounds.to_numpy()[:, :2].copy()
        super().__init__(frame, columns, _("Readings"), log)
        self.sites = self._sites()
        self._caveats = self._report_unread()

    def text(self, name: str) -> list[str | None]:
        texts = super().text(name)
        return habits.spelt_alike(texts) if self._columns[name].unit is None else texts

    def _sites(self) -> list[str]:
        """A row that lacks its site is unusable, and keeps the site above it from passing as complete."""
        names = self.text("site")
        site, sites = next(filter(None, names), ""), []
        for at, name in enumerate(names):
            if site and not name:
                self.problems[at].append(_("Row {row} has no {names}.", row=self.rows[at], names="site"))
            sites.append(site := name or site)
        return sites

    def _report_unread(self) -> Findings:
        """A limit or a correction under an unknown header must not be left out in silence."""
        caveats = Findings("")
        if unread := habits.left_unread(self.frame, self.headers.values()):
            self._log.warn(
                _(
                    "{table}: the columns {names} were not read. If one is needed, name it in {parameter}.",
                    table=self.name,
                    names=listing(unread, 30),
                    parameter=self.origin.parameter,
                )
            )
        for header in filter(habits.bears_on_verdict, unread):
            message = _("Column “{header}” may bear on the verdict, but was not read.", header=header)
            caveats.add(CAUTION, "", message)
        return caveats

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

    def positive(self, name: str, zero_too: Any = False) -> np.ndarray:
        """`numbers`, with the negative ones rejected, and zeros except where `zero_too` holds."""
        values = self.numbers(name)
        wrong = (values < 0) | ((values < 1 / _LARGEST) & ~np.asarray(zero_too))
        for position in np.flatnonzero(wrong).tolist():
            self.reject(position, name, _("must be above zero"))
        for position in np.flatnonzero(values > _LARGEST).tolist():
            self.reject(position, name, _("is too large to be a reading"))
        return np.where(wrong | (values > _LARGEST), np.nan, values)

    def upper_limits(self, name: str) -> np.ndarray:
        """`positive`, for a column whose cells may read ≤10."""
        if self.has(name):
            bare = [_AT_MOST.sub("", cell) if isinstance(cell, str) else cell for cell in self.cells(name)]
            self.frame = self.frame.copy()
            self.frame[self.headers[name]] = np.array(bare, dtype=object)
        return self.positive(name)

    def require_unit_beside(self, name: str, reading: str) -> None:
        """Beside readings in mΩ, a bare 500 is not plainly in Ω."""
        unit = self._columns[reading].unit or ""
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
                self.reject(position, name, _("is not one of {keys}", keys=listing(labels)))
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
                    "Row {row} has no {name}, and the site's other rows do not settle it.",
                    row=self.rows[at],
                    name=name,
                )
                self.problems[at].append(message)
        return values

    def findings(self, position: int, clause: str, **needed: object) -> Findings:
        """A row's findings, starting with its unreadable cells, or else the needed values that it lacks."""
        findings = Findings(clause)
        findings.unusable(*self.problems[position])
        if not findings.items:
            self.lacks(findings, position, **needed)
        return findings

    def lacks(self, findings: Findings, position: int, **needed: object) -> bool:
        if missing := [name for name, value in needed.items() if pd.isna(value)]:
            findings.unusable(_("Row {row} has no {names}.", row=self.rows[position], names=listing(missing)))
        return bool(missing)

    def layer(self, output: Output, results: Sequence[Result]) -> pd.DataFrame:
        """Points if any reading has a position, and else a plain table."""
        for result in results if self._caveats.items else ():
            result.findings.include([self._caveats])
        rows = [
            {"site": self.sites[at] or None, **columns, **findings.columns()}
            for at, columns, findings in results
        ]
        if np.isnan(self.lonlat).all():
            return pd.DataFrame(output.frame(rows).drop(columns="geometry"))
        return point_layer(output, rows, self.lonlat[[result.at for result in results]], self.crs)

    def warn(self, results: Iterable[Result]) -> None:
        def name(result: Result) -> str:
            own = result.columns.get("name") or result.columns.get("line")
            return " ".join(filter(None, (self.sites[result.at], own)))

        warn_of(((name(result), result.findings) for result in results), self._log)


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

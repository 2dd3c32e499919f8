"""What stands in a sheet beside its readings, and would fail a row if it meant what it may mean.

None of it is applied. It keeps the rows concerned from passing, through the table's account.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ....messages import _, listing
from ....tables import cells, figures
from ....tables.account import Effect
from ....tables.cells import headers, units
from ....tables.figures import Figure
from ....tables.table import Table
from ...standard.limits import QUANTITIES
from . import typed
from .texts import numbers_under
from .values import Cases, component, numbers_of

_OF_THE_METER = re.compile(
    r"量程|测量范围|检[出测]下?限|分辨|灵敏|不确定"
    r"|detection|resolution|uncertainty|full.?scale|(?:meter|measur\w+) range",
    re.IGNORECASE,
)
_A_CASE = re.compile(
    r"\d|[层楼荷载况昼夜午侧]|白天|地面|屋顶|室[内外]|最[大小]|[均果值]|读数"
    r"|floor|roof|load|day|night|left|right|max|min|mean",
    re.IGNORECASE,
)
_FACTOR = re.compile(r"因[子数]|(?<!变异)系数|倍率|factor", re.IGNORECASE)
_NO_POWER_FACTOR = re.compile(r"功率|power", re.IGNORECASE)
_BARE_POWER = re.compile(r"(?<![\d\s])\s*[×*]\s*10\^?([1-6])(?!\d)")
_BARE_UNIT = re.compile(r"(?:[^\d\s()a-zA-Z]\s*|[a-z]\s+|单位\s*\()([a-zA-Zμ]{2}(?:/c?m)?)(?![a-zA-Z\d/])")
_OF_THE_READING = r"超量程|过载|过期|失效|畸变|over.?range|overload|expired|\bperturbed"
_OF_THE_VERDICT = r"超[标限]|不(?:合格|达标|满足|符合)|exceed|fail"
_SMALLEST_LIKELY_LIMIT = 0.1
"""As a share of the limit in force."""


def doubt_objections(table: Table, texts: list[Figure], perturbed: list[bool]) -> None:
    """A crew that writes “over range” or “expired” beside a reading does not mean it to pass.

    A `perturbed` row has been set aside already.
    """
    for figure in texts:
        is_a_yes = figure.header and figure.line.casefold() in ("是", "yes", "√")
        words = figure.label.replace("是否", "") if is_a_yes else figure.line
        objects = typed.says(words, _OF_THE_READING) or (figure.header and typed.says(words, _OF_THE_VERDICT))
        if objects and (rows := tuple(at for at in figure.positions if not perturbed[at])):
            figures.doubt(table, [figure._replace(header=None, positions=rows)])


@dataclass
class Strays:
    """Of one field, `name`. `in_force` has each row's limit."""

    table: Table
    texts: list[Figure]
    cases: list[Cases]
    name: str
    in_force: np.ndarray

    @cached_property
    def highest(self) -> np.ndarray:
        return np.array([max(numbers_of(row, self.name), default=math.nan) for row in self.cases])

    @cached_property
    def _written_unit(self) -> str | None:
        return self.table.unit(self.name) if self.table.has(self.name) else None

    @cached_property
    def _scale(self) -> float:
        """From the header's unit to the limit's."""
        return units.factor(self._written_unit or "", QUANTITIES[self.name].unit) or 1

    def doubt(self, found: list[Figure]) -> None:
        """`found` has the figures in the field's unit that are no limits."""
        suspects = [
            (figure, self._as_a_field(figure)) for figure in found if not self._is_of_the_meter(figure)
        ]
        suspects += (*self._named_numbers(), *self._other_units(), *self._factors(), *self._plain_numbers())
        for figure, would_fail in suspects:
            if rows := tuple(at for at in figure.positions if would_fail[at]):
                figures.doubt(self.table, [figure._replace(positions=rows)])
        self._doubt_components()

    def _is_of_the_meter(self, figure: Figure) -> bool:
        """The second end of “量程 0.01 V/m～100 kV/m”, or a second range, has no label of its own."""
        label = re.sub("[电磁]场|[至到]|to|and|^[eb]$", "", figure.label, flags=re.IGNORECASE)
        lead = label if re.search(r"[^\W\d]", label) else figure.line.partition(figure.text)[0]
        return bool(_OF_THE_METER.search(f"{figure.header} {lead}")) and "超" not in lead

    def _as_a_field(self, figure: Figure) -> np.ndarray:
        """It may be another reading, a component or a limit. A title that quotes a reading adds nothing."""
        value, highest, in_force = figure.value, self.highest, self.in_force
        if not figure.header and np.isclose(highest, value).any():
            return np.zeros(len(highest), bool)
        is_round = float(f"{value:.2g}") == round(value, 9)
        as_a_limit = is_round & (value >= _SMALLEST_LIKELY_LIMIT * in_force) & (highest > value)
        is_a_component = component(figure.label)[0] in ("horizontal", "x", "y")
        return ~(value <= in_force) | as_a_limit | (is_a_component & (np.hypot(highest, value) > in_force))

    def _named_numbers(self) -> Iterator[tuple[Figure, np.ndarray]]:
        """A note that names the field may leave its unit to the header."""
        for figure in figures.stated(self.table, self.name):
            is_bare = re.search(rf"{re.escape(figure.text)}(?<=\d)(?![\w-])", figure.line)
            if is_bare and not headers.unit_of(figure.label):
                yield figure, round(figure.value * self._scale, 9) > self.in_force

    def _other_units(self) -> Iterator[tuple[Figure, np.ndarray]]:
        """A unit that stands alone, as in “单位：kV/m”, and is larger than the header's."""
        for figure in self.texts if self._written_unit else ():
            for unit in _BARE_UNIT.findall(f".{figure.line}"):
                if (scale := units.factor(unit, self._written_unit or "") or 0) > 1:
                    yield figure, self.highest * scale > self.in_force

    def _factors(self) -> Iterator[tuple[Figure, np.ndarray]]:
        """A calibration factor or a power of ten, which may or may not have been applied to the readings."""
        for figure in self.texts:
            text = f"{figure.header or ''} {figure.line}"
            if (word := _FACTOR.search(text)) and not _NO_POWER_FACTOR.search(text):
                factors = map(float, re.findall(r"(?<![\d.])\d\.\d+", text[word.end() :]))
                yield figure, self.highest * max(factors, default=0) > self.in_force
            elif power := _BARE_POWER.search(figure.line):
                yield figure, self.highest * 10.0 ** int(power[1]) > self.in_force

    def _plain_numbers(self) -> Iterator[tuple[Figure, np.ndarray]]:
        """A column with no unit may hold the field: if it has no column, or if the figures look like its."""
        table, everywhere = self.table, tuple(range(len(self.table)))
        for header, numbers in numbers_under(table):
            values = numbers * self._scale
            is_alike = (values < 10 * self.highest) & ((self._scale < 1) | (numbers % 1 > 0))
            is_suspect = (values > self.in_force) & (is_alike | (not table.has(self.name)))
            yield Figure(math.nan, "", header, "", header, everywhere), is_suspect

    def _doubt_components(self) -> None:
        """Two or three sub-columns under unknown words may be components, whose resultant is higher."""
        labels = [
            part.label for part in self.table.parts(self.name) if not _A_CASE.search(cells.plain(part.label))
        ]
        if len(labels) not in (2, 3) or all(component(label)[0] for label in labels):
            return
        each = [[v.number for x in labels if x in row for v in row[x][self.name][:1]] for row in self.cases]
        rows = [
            at for at, own in enumerate(each) if max(own, default=0) <= self.in_force[at] < math.hypot(*own)
        ]
        if rows:
            message = _(
                "{table}: if “{labels}” are components of {symbol}, their resultant is above the limit. "
                "Say in the headers what they are.",
                table=self.table.name,
                labels=listing(labels),
                symbol=QUANTITIES[self.name].symbol,
            )
            self.table.enter(Effect.DOUBT, message, rows)

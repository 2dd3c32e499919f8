"""A crew's record beyond its columns: what its titles and notes state, and what else may bear on it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import filterfalse
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...log import Log
from ...messages import Message, _
from ...tables import cells, figures
from ...tables.account import Effect
from ...tables.cells import units
from ...tables.cells.headers import remarks_of, stands_for, unit_of
from ...tables.columns import Column
from ...tables.figures import Figure
from ...tables.table import Table
from . import wording
from .cover import ROUNDING, Cover

# What a line such as “季节系数：1.6” may state. Of that and a column's value, the one that is worse counts.
_WORSE = {
    **dict.fromkeys(("limit_ohm", "limit_v", "k_percent", "test_current_a"), np.fmin),
    **dict.fromkeys(("season_factor", "fault_current_a", "noise_v", "diagonal_m"), np.fmax),
}
# These only fill the gaps of their columns.
_NUMBERS = (
    "d_cg_m",
    "d_pg_m",
    "theta_deg",
    "freq_hz",
    "i_a",
    "c_loop_ohm",
    "p_loop_ohm",
    "c_insulation_kohm",
)
_TEXTS = ("line_name", "method", "date", "weather", "instrument", "reference")
_YEAR = re.compile(r"(19|20)\d\d")
_TOTALS = re.compile(r"[合总小]计|平均值?[\d.]|totals?|average|mean", re.IGNORECASE)
_SPEAKS_FOR_ITSELF = 2
"""A cell of up to this many characters, such as 否, is quoted with its header."""
_OF_NO_BEARING = {
    "%": re.compile(r"湿度|含水|误差|精度|准确度|合格率|RH|humid|moist|accura", re.IGNORECASE),
    "V": re.compile(r"(?<![\d.])(?:6|10|20|35|66|\d{3,4}) ?(?:kV|千伏)|电压等级", re.IGNORECASE),
    "Hz": re.compile(r"(?<![\d.])(?:4[0-8]|5[1-9])(?:\.\d+)? ?Hz$", re.IGNORECASE),
}
_FAULT_CURRENT = re.compile(r"短路|故障|fault|short.circuit", re.IGNORECASE)
_MULTIPLIER = re.compile(r"(?<![\dA-Za-z])(?<!\d )[×xX*] ?10+(?![\d.])|乘以? ?\d")
_PLAIN_REMARK = re.compile(r"实测|测[量试]|工频|直流|单位|measured|dc|rms|[a-d][腿相]?$|\d")
"""What may stand in brackets in the reading's header. 接地电阻(设计) is not plainly a reading."""


class Record(Table):
    """Columns are read together with what the lines above and below the table state for them."""

    def __init__(self, frame: pd.DataFrame, columns: Sequence[Column], name: Message, log: Log) -> None:
        super().__init__(frame, columns, name, log)
        self._applied: list[Figure] = []
        self.cover = Cover(self)
        self._read: dict[str, np.ndarray] = {}

    def text(self, name: str) -> list[str | None]:
        texts = super().text(name)
        for figure in figures.stated(self, name) if name in _TEXTS else ():
            for at in figure.positions:
                texts[at] = texts[at] or figure.text
        return cells.spelt_alike(texts) if self.column(name).unit is None else texts

    def numbers(self, name: str, prepare: Callable[[Any], Any] = lambda cell: cell) -> np.ndarray:
        values = super().numbers(name, prepare)
        for figure in figures.stated(self, name) if name in (*_WORSE, *_NUMBERS) else ():
            self._apply(figure, name, values)
        self._read[name] = values
        return values

    def _apply(self, figure: Figure, name: str, values: np.ndarray) -> None:
        """埋深设计值 ends in 设计值: the end of a label will do only with the right unit."""
        is_whole = re.search(rf"(?<!\w){re.escape(figure.label)}", figure.line)
        has_unit = not figure.text[-1].isdigit() or unit_of(figure.label) or not self.column(name).unit
        if not has_unit and _YEAR.match(figure.text):
            return
        if not (figure.value > 0 and (is_whole or (has_unit and name in _WORSE))):
            figures.doubt(self, [figure] if name in _WORSE else [])
            return
        positions = self._spoken_of(figure)
        own = values[positions]
        values[positions] = (
            _WORSE[name](own, figure.value) if name in _WORSE else np.nan_to_num(own, nan=figure.value)
        )
        self._applied.append(figure)
        if changed := [at for at, before in zip(positions, own) if values[at] != before]:
            message = _("{table} states “{line}”, which is applied.", table=self.name, line=figure.line)
            self.enter(Effect.ASSUMED, message, changed)

    def _spoken_of(self, figure: Figure) -> list[int]:
        """In “跨步电压限值：400 V”, the rows of that quantity; otherwise all of the figure's sheet."""
        kinds = super().text("quantity") if self.has("quantity") else []
        words = re.search(rf"[^\d,;:]*{re.escape(figure.label)}\W*{re.escape(figure.text)}", figure.line)
        named = [at for at in figure.positions if kinds and words and (kinds[at] or "?")[:2] in words[0]]
        return named or list(figure.positions)

    def reject(self, position: int, name: str, reason: Message, written: str | None = None) -> None:
        if self.has(name):
            super().reject(position, name, reason, written)
        else:
            self.rejected[position][name] = ""
            self.problems[position].append(
                _("The stated “{name}” {reason}.", name=self.column(name).label, reason=reason)
            )

    def question_the_rest(self, *judged_units: str, expected: Sequence[ArrayLike] = ()) -> None:
        """Call when all columns are read. Figures in these units, or in none, may be limits or readings.

        `expected` has figures in the first unit that say nothing new: one for all rows, or one for each.
        """
        for unit in judged_units:
            known = [self._read[name] * scale for name, scale in self._scales_to(unit).items()]
            known += [np.broadcast_to(values, len(self)) for values in expected if unit == judged_units[0]]
            figures.doubt(
                self, [each for each in figures.in_unit(self, unit) if self._is_new(each, unit, known)]
            )
        for header in filterfalse(wording.names_another_quantity, figures.unitless_columns(self)):
            message = _("Column “{header}” may bear on the verdict, but was not read.", header=header)
            self.enter(Effect.DOUBT, message)
        for words, positions in self._alarming_words().items():
            self.enter(
                Effect.DOUBT,
                _("The record says “{words}”, which was not applied.", words=words[:60]),
                positions,
            )

    def _is_new(self, figure: Figure, unit: str, known: Sequence[np.ndarray]) -> bool:
        if any(figures.same_as(figure, applied) for applied in self._applied):
            return False
        context = f"{figure.header} {figure.label} {figure.text}"
        if unit in _OF_NO_BEARING and _OF_NO_BEARING[unit].search(context):
            return False
        if wording.names_the_meters_range(context):
            return False
        if unit == "A" and "fault_current_a" not in self._columns and _FAULT_CURRENT.search(figure.label):
            return False
        positions = list(figure.positions)
        return not any(np.isclose(values[positions], figure.value, ROUNDING).all() for values in known)

    def _alarming_words(self) -> dict[str, list[int]]:
        """A multiplier, a remark in the reading's header, the crew's own objection, or a row of limits."""
        found = defaultdict(list)
        everywhere = [header for header in self.all_headers if _MULTIPLIER.search(header)]
        readings = [self.headers[name] for name in self._read if self.has(name) and self.column(name).repeats]
        everywhere += [each for each in readings if not all(map(_PLAIN_REMARK.match, remarks_of(each)))]
        limits = [self.column(name) for name in self._read if name.startswith("limit")]
        for name in {*super().text("site"), *(super().text("name") if self.has("name") else ())}:
            if name and any(stands_for(name, column) for column in limits):
                everywhere.append(name)
        for at in range(len(self)):
            adverse = [
                text if len(text) > _SPEAKS_FOR_ITSELF else f"{header}: {text}"
                for header, text in self._own_cells[at]
                if wording.objects(header, text)
            ]
            for words in (*everywhere, *adverse, *filter(_MULTIPLIER.search, self.remarks(at))):
                found[words].append(at)
        return found

    def remarks(self, position: int) -> list[str]:
        """The words beside a row that no column took, and those above and below its table."""
        page = self.pages[position]
        lines = [line for line in (*page.heading, *page.footnotes) if not _TOTALS.match("".join(line))]
        return [*self.own_remarks[position], *(text for line in lines for text in line if text)]

    @cached_property
    def own_remarks(self) -> list[list[str]]:
        return [[text for _header, text in row] for row in self._own_cells]

    @cached_property
    def _own_cells(self) -> list[list[tuple[str, str]]]:
        """Each row's unread words with their headers, less the names of people."""
        free = [self.headers[name] for name in ("date", "temperature", "humidity") if self.has(name)]
        headers = [*filterfalse(wording.names_a_person, self.unread_headers), *free]
        rows = pd.DataFrame(self.frame)[headers].to_numpy(object).tolist()
        return [
            [(header, str(cell)) for header, cell in zip(headers, row) if isinstance(cell, (str, bool))]
            for row in rows
        ]

    def against_other_limits(
        self, position: int, value: float, limit: float, unit: str, unless: str = ""
    ) -> Message | None:
        """An objection, if a value is over a limit on the cover, or over a bare bound such as R≤5.

        `unless` is a pattern for the labels of limits that are not this row's.
        """
        scales = self._scales_to(unit).items()
        own = [self._read[name][position] * scale for name, scale in scales if "limit" not in name]
        stated = self.cover.limits(value, limit, unit, own, unless)
        for remark in self.remarks(position):
            if not wording.mentions(unless, remark):
                stated |= dict.fromkeys(wording.bare_numbers(remark).limits, remark)
        for bound, words in stated.items():
            if 0 < bound < round(value, 6) <= limit:
                return _(
                    "The record says “{words}”. If that limit applies, the result is above it.",
                    words=words[-60:],
                )
        return None

    def _scales_to(self, unit: str) -> dict[str, float]:
        """For the columns read so far that can be put in a unit, what to multiply each by."""
        scales = {name: units.factor(self.column(name).unit or "", unit) for name in self._read}
        return {name: scale for name, scale in scales.items() if scale}

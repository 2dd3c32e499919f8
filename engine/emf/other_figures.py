"""Figures of E and B that are no readings: a sheet's own limits, and whatever else stands in their units."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

import numpy as np

from ..messages import _, listing
from ..tables import figures
from ..tables.account import Effect
from ..tables.figures import Figure
from ..tables.table import Table
from .limits import FARMLAND, PUBLIC, QUANTITIES, Limits
from .values import Fields, component

_LIMIT = re.compile(r"(?<!超)限值|标准值?(?!差|偏|厂)|limit", re.IGNORECASE)
_ABOVE = re.compile(r"(?<!不)(?:超|[高大]于)|exceed|above|over", re.IGNORECASE)
_ROW_OF_LIMITS = re.compile(
    r"(?:.*(?:(?<!超)限值|标准值?|limits?)(?:要求)?|gb\W*\d[\d\W]*)\s*(?:[(（].*)?", re.I
)
_OF_THE_METER = re.compile(
    r"量程|测量范围|检[出测]下?限|分辨|灵敏|不确定"
    r"|detection|resolution|uncertainty|full.?scale|(?:meter|measur\w+) range",
    re.IGNORECASE,
)
_A_CASE = re.compile(
    r"\d|[层楼荷载况昼夜午侧]|白天|地面|屋顶|室[内外]|最[大小]|[均果]|floor|roof|load|day|night|left|right|max|min|mean",
    re.IGNORECASE,
)
_SMALLEST_LIKELY_LIMIT = 0.1
"""As a share of the limit in force."""

Cases = list[dict[str, Fields]]


def limit_rows(table: Table, cases: Cases, placed: list[bool], limits: Limits) -> list[int]:
    """Rows with no place that are called limits, or that end a sheet and hold the very limits in force."""
    found = []
    for at in (at for at in range(len(table)) if not placed[at]):
        texts = [table.texts_under(header)[at] for header in table.all_headers]
        label = next((text for text in texts if text and not text.isdecimal()), "")
        is_last = at + 1 == len(table) or table.pages[at + 1].name != table.pages[at].name
        in_force = all(_numbers(cases[at], name) == {limits.of(name)} for name in QUANTITIES)
        if _ROW_OF_LIMITS.fullmatch(label) or (at and is_last and in_force):
            found.append(at)
    if found:
        rows = listing(table.rows[at] for at in found)
        table.enter(
            Effect.LISTED, _("{table}: rows {rows} hold limits, not readings.", table=table.name, rows=rows)
        )
    return found


def sheet_limits(
    table: Table, cases: Cases, rows_of_limits: list[int], limits: Limits, land_uses: list[str]
) -> list[dict[str, float]]:
    """For each row, the limits that its sheet states, where they are stricter than those in force.

    Any other figure that would change a verdict, as a reading or as a limit, keeps its rows from passing.
    """
    stricter: list[dict[str, float]] = [{} for _row in cases]
    for name, quantity in QUANTITIES.items():
        highest = np.array([max(_numbers(row, name), default=math.nan) for row in cases])
        stated = [
            Figure(value, f"{value:g}", "limit", "", None, _rows_of_sheet(table, at))
            for at in rows_of_limits
            for value in _numbers(cases[at], name)
        ]
        highest[rows_of_limits] = math.nan
        in_force = np.array([limits.of(name, land_use) for land_use in land_uses])
        for figure in (*stated, *figures.in_unit(table, quantity.unit, also_in=("remarks", "position"))):
            words = f"{figure.header or ''} {figure.label}"
            if _OF_THE_METER.search(words) or _is_a_meter_range(figure, table):
                continue
            is_in_force = any(math.isclose(figure.value, limits.of(name, use)) for use in (PUBLIC, FARMLAND))
            if _LIMIT.search(words) and figure.value > 0 and not _is_an_excess(figure, name, limits):
                for at in figure.positions:
                    if figure.value < (in_force[at] if _is_own_cell(figure, table) else limits.of(name)):
                        stricter[at][name] = min(figure.value, stricter[at].get(name, math.inf))
            elif not is_in_force and (rows := _at_stake(figure, highest, in_force)):
                figures.doubt(table, [figure._replace(positions=rows)])
        _doubt_components(table, cases, name, in_force)
        if not table.has(name):
            figures.doubt(table, _without_a_unit(table, limits.of(name)))
    return stricter


def _numbers(row: dict[str, Fields], name: str) -> set[float]:
    return {round(value.number, 9) for fields in row.values() for value in fields[name]}


def _rows_of_sheet(table: Table, position: int) -> tuple[int, ...]:
    return tuple(at for at, page in enumerate(table.pages) if page.name == table.pages[position].name)


def _is_own_cell(figure: Figure, table: Table) -> bool:
    """A column of limits names each row's own. A title or a remark may name both of GB 8702's."""
    return figure.header in table.unread_headers and len(re.findall(r"[\d.]+", figure.line)) == 1


def _is_an_excess(figure: Figure, name: str, limits: Limits) -> bool:
    """In “above the limit: 5.2 kV/m”, the figure is a reading. A laxer limit would be a round one."""
    is_odd = float(f"{figure.value:.1g}") != round(figure.value, 9)
    return figure.value > limits.of(name) and (is_odd or bool(_ABOVE.search(figure.label)))


def _is_a_meter_range(figure: Figure, table: Table) -> bool:
    """The second end of “量程 0.01 V/m～100 kV/m”, or a second range, has no label of its own."""
    lead = figure.line.partition(figure.text)[0]
    is_bare = not re.search(r"[^\W\d]", re.sub("[电磁]场|[至到]|to|and|^[eb]$", "", figure.label, flags=re.I))
    return is_bare and figure.header not in table.unread_headers and bool(_OF_THE_METER.search(lead))


def _at_stake(figure: Figure, highest: np.ndarray, in_force: np.ndarray) -> tuple[int, ...]:
    """The rows that the figure would fail. One that only quotes a reading of the table fails none."""
    rows = np.array(figure.positions)
    if np.isclose(highest[rows], figure.value).any() and not figure.header:
        return ()
    is_round = float(f"{figure.value:.2g}") == round(figure.value, 9)
    as_a_limit = (
        is_round & (figure.value >= _SMALLEST_LIKELY_LIMIT * in_force[rows]) & (highest[rows] > figure.value)
    )
    return tuple(rows[~(figure.value <= in_force[rows]) | as_a_limit].tolist())


def _doubt_components(table: Table, cases: Cases, name: str, in_force: np.ndarray) -> None:
    """Two or three sub-columns under unknown words may be components, whose resultant is higher than each."""
    labels = [part.label for part in table.parts(name) if not _A_CASE.search(part.label)]
    if len(labels) not in (2, 3) or all(component(label)[0] for label in labels):
        return
    each = [[max(_numbers({"": row[x]}, name), default=0) for x in labels if x in row] for row in cases]
    rows = [at for at, own in enumerate(each) if max(own, default=0) <= in_force[at] < math.hypot(*own)]
    if rows:
        message = _(
            "{table}: if “{labels}” are components of {symbol}, their resultant is above the limit. "
            "Say in the headers what they are.",
            table=table.name,
            labels=listing(labels),
            symbol=QUANTITIES[name].symbol,
        )
        table.enter(Effect.DOUBT, message, rows)


def _without_a_unit(table: Table, limit: float) -> Iterator[Figure]:
    """A field that has no column may stand under a header that says nothing."""
    for header in figures.unitless_columns(table):
        texts = table.texts_under(header)
        numbers = [float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else 0 for text in texts]
        is_a_count = len(numbers) > 2 and (np.diff(np.sort(numbers)) == 1).mean() > 0.8
        if not is_a_count and (rows := tuple(at for at, number in enumerate(numbers) if number > limit)):
            yield Figure(math.nan, "", header, "", header, rows)

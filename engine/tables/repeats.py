"""Which rows are repeats of one reading, and so may be averaged. Every job follows this one rule."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from . import cells
from .cells import headers
from .table import Table

MOST_MINUTES_APART = 10

_CLOCK = re.compile(r"(?<![\d:])([01]?\d|2[0-3])[:时点]([0-5]?\d)(?:[:分][0-5]\d(?:\.\d+)?秒?|分)?(?![\d:])")
_COUNT = re.compile(r"(?:第|no\W*|#)?(\d+|[一二三四五六七八九十])次?", re.IGNORECASE)


class Series(NamedTuple):
    """Rows that may be averaged. `label` has the cells that set them apart from the other series."""

    positions: list[int]
    label: str


def series(
    table: Table, positions: Sequence[int], free: Collection[str] = (), time: Collection[str] = ()
) -> list[Series]:
    """Split the rows of one place wherever they differ in more than a running number or a few minutes.

    `free` names the readings, and any other columns that may differ; `time` those that hold the time of day.
    Columns that were not read count too, as do the sheet and whether a row is hidden.
    """
    if len(positions) < 2:
        return [Series(list(positions), "")]
    ignored = {header for name in free for header in table.headers_of(name)}
    timed = {*table.unread_headers, *(header for name in time for header in table.headers_of(name))}
    columns = {
        header: texts
        for header in table.all_headers
        if header not in ignored and len(set(texts := _texts(table, header, positions))) > 1
        if not _is_running_number(table, header, texts)
    }
    alike = defaultdict(list)
    minutes = {}
    for at, position in enumerate(positions):
        clocks = [match for h, texts in columns.items() if h in timed and (match := _CLOCK.search(texts[at]))]
        minutes[position] = 60 * int(clocks[0][1]) + int(clocks[0][2]) if clocks else 0
        words = (_CLOCK.sub(":", texts[at]) if h in timed else texts[at] for h, texts in columns.items())
        alike[(table.pages[position].name, table.is_hidden(position), *words)].append(position)
    runs = sorted(run for rows in alike.values() for run in _close_in_time(rows, minutes))
    shown = [[table.pages[position].name for position in positions], *columns.values()]
    firsts = [positions.index(run[0]) for run in runs]
    telling = [texts for texts in shown if len({texts[at] for at in firsts}) > 1]
    return [Series(run, " ".join(filter(None, (t[at] for t in telling)))) for run, at in zip(runs, firsts)]


def _texts(table: Table, header: str, positions: Sequence[int]) -> list[str]:
    """A column that was read, and that is filled in the first row alone, was written once for all."""
    column = table.texts_under(header)
    texts = [column[position] for position in positions]
    return texts[:1] * len(texts) if header not in table.unread_headers and not any(texts[1:]) else texts


def _is_running_number(table: Table, header: str, texts: list[str]) -> bool:
    if len(set(texts)) < len(texts) or not all(map(_COUNT.fullmatch, texts)):
        return False
    if headers.COUNTER.fullmatch(cells.fold(header)) or all(text.endswith("次") for text in texts):
        return True
    whole = table.texts_under(header)
    is_longer = header in table.unread_headers and len(whole) > len(texts)
    return is_longer and all(text == str(number) for number, text in enumerate(whole, start=1))


def _close_in_time(positions: list[int], minutes: dict[int, int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for position in sorted(positions, key=minutes.__getitem__):
        if runs and minutes[position] - minutes[runs[-1][0]] <= MOST_MINUTES_APART:
            runs[-1].append(position)
        else:
            runs.append([position])
    return [sorted(run) for run in runs]

"""All the words and plain numbers of a sheet that no column of figures holds."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import filterfalse

import numpy as np

from ....tables import cells, figures
from ....tables.figures import Figure
from ....tables.layout.sub_columns import caption
from ....tables.table import Table
from .columns import READING_COLUMNS

WORDED = tuple(column.name for column in READING_COLUMNS if column.unit is None)
"""The columns that are read as text, and so may hold anything."""
_NO_MEASUREMENT = re.compile(
    r"[号码]$|年份|海拔|高程|标高|里程|距离$"
    r"|\b(?:no|number|id|year|altitude|elevation|chainage|distance)\b",
    re.IGNORECASE,
)


def texts_of(table: Table) -> list[Figure]:
    """Each title, footnote and distinct cell of text as a `line`, with the rows that it speaks of."""
    rows = defaultdict(list)
    for at, page in enumerate(table.pages):
        rows[page.name].append(at)
    found: list[tuple[str, str | None, list[int]]] = [
        (" ".join(filter(None, line)), None, own)
        for own in rows.values()
        for line in (*table.pages[own[0]].heading, *table.pages[own[0]].footnotes)
    ]
    for header in (*table.unread_headers, *(table.headers[name] for name in WORDED if table.has(name))):
        rows = defaultdict(list)
        for at, text in enumerate(table.texts_under(header)):
            rows[text].append(at)
        found += [(text, header, own) for text, own in rows.items() if text]
    return [
        Figure(math.nan, text, header or "", cells.plain(text), header, tuple(own))
        for text, header, own in found
    ]


def numbers_under(table: Table) -> Iterator[tuple[str, np.ndarray]]:
    """The unread columns of plain numbers, but for those that count the rows in any order."""
    for header in filterfalse(_NO_MEASUREMENT.search, figures.unitless_columns(table)):
        texts = table.texts_under(header)
        numbers = np.array(
            [float(text) if re.fullmatch(r"\d+(\.\d+)?", text) else math.nan for text in texts]
        )
        if len(numbers) < 3 or (np.diff(np.sort(numbers)) == 1).mean() <= 0.8:
            yield header, numbers


def cells_under(table: Table, words: re.Pattern[str]) -> Iterator[tuple[str, str, tuple[int, ...]]]:
    """The texts of the unread columns whose header has some words, with their rows. A blank is as above."""
    for header in (each for each in table.unread_headers if words.search(caption(table.frame, each))):
        rows: dict[str, list[int]] = {}
        above = ""
        for at, text in enumerate(table.texts_under(header)):
            above = text or above
            rows.setdefault(above, []).append(at)
        yield from ((header, text, tuple(own)) for text, own in rows.items() if text)

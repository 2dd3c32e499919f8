"""Result rows as the tables and notes of a sheet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from typing import Any

import pandas as pd

from ...messages import Language, Message, _
from ...outputs import VERDICT, Output
from ..wording.labels import label, severity
from ..wording.tables import heading, records, row_texts, short_columns, short_table
from .model import Block, Formula, Grid, Paragraph


def table(
    frame: pd.DataFrame,
    output: Output,
    language: Language,
    columns: Sequence[str] | None = None,
    without: Sequence[str] = (),
    title: Message | None = None,
) -> list[Block]:
    """A row of text for each row, or nothing if there are none."""
    if frame.empty:
        return []
    names = [name for name in columns or short_columns(output) if name not in without]
    text = short_table(frame, output, language, names)
    tinted = [
        column for column, header in enumerate(text.headers) if header == VERDICT.label.render(language)
    ]
    verdicts = {(row, column): key for row, key in enumerate(text.verdicts) if key for column in tinted}
    return [Grid((title or output.title).render(language), text.headers, text.rows, verdicts)]


def facts(
    row: Mapping[str, Any], output: Output, language: Language, columns: Sequence[str], title: str
) -> Grid:
    """One row as labels and values, two pairs abreast."""
    texts = row_texts(row, output, language)
    labels = {field.name: heading(field, output, language) for field in output.fields}
    names = [name for name in columns if name in texts]
    pairs = [(labels[name], texts[name]) for name in names]
    rows = [(*left, *right) for left, right in zip_longest(pairs[::2], pairs[1::2], fillvalue=("", ""))]
    verdicts = {(n // 2, n % 2 * 2 + 1): row[name] for n, name in enumerate(names) if name == VERDICT.name}
    return Grid(title, (), rows, verdicts)


def remarks(frame: pd.DataFrame, output: Output, language: Language, column: str, by: str = "") -> list[str]:
    """The different notes of some rows, each led by the cells of the column `by`."""
    owners: dict[str, list[str]] = {}
    for row in records(frame[frame[column].notna()]) if column in frame else []:
        texts = row_texts(row, output, language)
        owners.setdefault(texts[column], []).extend([texts[by]] if by in texts else [])
    return [
        _("{names}: {text}", names=_some(names), text=text).render(language) if names else text
        for text, names in owners.items()
    ]


def calculation(frame: pd.DataFrame, output: Output, language: Language, by: str = "") -> list[Block]:
    """The different formulas of some rows, each under the cells of the column `by`."""
    worked: list[Block] = []
    for formula, rows in frame.groupby("formula", sort=False):
        worked += [Paragraph(_some(rows[by].fillna("").tolist()))] if by else []
        worked.append(Formula(formula, output.key))
    return [Paragraph(_("Calculation").render(language), is_heading=True), *worked] if worked else []


def _some(names: list[str], most: int = 6) -> str:
    different = list(dict.fromkeys(names))
    return ", ".join(different[:most]) + (f", … ({len(different)})" if len(different) > most else "")


def section(title: Message, texts: Iterable[str], language: Language, numbered: bool = True) -> list[Block]:
    different = list(dict.fromkeys(texts))
    if numbered and len(different) > 1:
        different = [f"{number}. {text}" for number, text in enumerate(different, 1)]
    return (
        [Paragraph(title.render(language), is_heading=True), *map(Paragraph, different)] if different else []
    )


def notes(texts: Iterable[str], language: Language) -> list[Block]:
    return section(_("Notes"), texts, language)


def tally(verdicts: pd.Series, language: Language) -> str:
    """How many rows have each verdict, the worst first."""
    counts = Counter(verdicts.fillna("unchecked"))
    return ("；" if language == "zh" else "; ").join(
        _("{names}: {text}", names=label("verdict", key, language), text=counts[key]).render(language)
        for key in sorted(counts, key=severity)
    )


def worst_first(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.sort_values("verdict", key=lambda verdicts: verdicts.map(severity), kind="stable")

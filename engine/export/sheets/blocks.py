"""Result rows as the tables and notes of a sheet."""

from __future__ import annotations

import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from ...messages import Language, Message, _
from ...outputs import VERDICT, Output
from ...plots import save
from ..wording.labels import label, severity
from ..wording.tables import heading, notes_of, records, row_texts, short_columns, short_table
from .model import Block, Formula, Grid, Paragraph, Plot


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


def plot(title: str, figure: Figure) -> Plot:
    with tempfile.TemporaryDirectory() as folder:
        save(figure, file := Path(folder, "plot.svg"))
        width, height = figure.get_size_inches()
        return Plot(title, file.read_bytes(), height / width)


def remarks(frame: pd.DataFrame, language: Language, by: str = "") -> list[str]:
    """Each sentence of some rows' notes once, led by the cells of the column `by` unless all rows have it."""
    rows, owners = records(frame) if "note" in frame else [], defaultdict(list)
    for row in rows:
        for sentence in dict.fromkeys(note.render(language) for note in notes_of(row, language)):
            owners[sentence].append(None if row.get(by) is None else label(by, str(row[by]), language))
    said: dict[str, list[str]] = {}
    for sentence, names in owners.items():
        needs_no_names = len(names) == len(rows) > 1 or all(sentence.startswith(f"{n} ") for n in names)
        said.setdefault("" if needs_no_names else _some(list(filter(None, names))), []).append(sentence)
    separator = "" if language == "zh" else " "
    return [
        _("{names}: {text}", names=names, text=text).render(language) if names else text
        for names, sentences in said.items()
        for text in [separator.join(sentences)]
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

"""A result's row as the report speaks of it: its name, its sentences, and its working."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePath
from typing import Any

from ...messages import Message, _, current_language
from ...outputs import CLAUSE, VERDICT, Output
from ...verdicts import LABELS, UNCHECKED
from ..results.layers import Result, Results
from ..results.positions import with_lon_lat
from ..wording.labels import CLEAR, COUNTED_KEYS
from ..wording.phrases import named, qualified
from ..wording.tables import EMPTY, TextTable, cells_of, heading, notes_of, records, row_texts

# The columns that name a row, where it has them. Of those joined by a slash, the first that is filled in.
_NAMING = "alternative station/stations site point/transect name line tower field quantity axis role"
_NUMBERING = ("rank", "full_scale")
_ALSO_NAMING = {
    "predicted_limits": ("land_use",),
    "ground_impedance_sites": ("method",),
    "radio_height_changes": ("option",),
}
_PROPOSALS = (
    "radio_changes",
    "radio_height_changes",
    "radio_comparison",
    "radio_plan_comparison",
    "radio_sites",
    "radio_moves",
    "ground_alternatives",
)
_SETTING = ("site", "line")


@dataclass(frozen=True, eq=False)
class Row:
    """`setting` has the columns that are the same throughout its table, and so do not tell it apart."""

    output: Output
    values: dict[str, Any]
    setting: tuple[str, ...] = ()

    def __getitem__(self, column: str) -> Any:
        return self.values[column]

    @cached_property
    def texts(self) -> dict[str, str]:
        return row_texts(self.values, self.output, current_language())

    @cached_property
    def notes(self) -> list[Message]:
        return notes_of(self.values, current_language())

    @property
    def verdict(self) -> str | None:
        return self.values.get("verdict")

    @property
    def verdict_label(self) -> str:
        return self.texts.get("verdict") or str(LABELS[UNCHECKED])

    @property
    def is_clear(self) -> bool:
        """An empty verdict is no pass, but a table that gives no verdicts has nothing to fail."""
        return self.verdict in CLEAR or VERDICT not in self.output.fields

    @property
    def name(self) -> str:
        if self.output.key == "radio_plan_comparison":
            return self.texts["alternative"]
        if "detour" in self.texts:
            return " ".join([self.texts.get("status", ""), self.texts["detour"]]).strip()
        columns = [next(filter(self.texts.get, choice.split("/")), "") for choice in _NAMING.split()]
        own = [name for name in columns if name in self.texts and name not in self.setting]
        if also := _ALSO_NAMING.get(self.output.key, ()):
            own = [*(own or self.setting), *also]
        names = [self.texts[name] for name in own if name in self.texts]
        if not names and "row" in self.texts:
            return str(_("row {number} of the readings", number=self.texts["row"]))
        names = names or [
            " ".join([label, text, self.texts.get("unit", "")]).strip()
            for label, text in self.facts(_NUMBERING)
        ]
        names = names or [text for _label, text in self.facts(self.setting)]
        first, *others = dict.fromkeys(names or [str(self.output.title)])
        return qualified(first, named(others))

    def facts(self, columns: Iterable[str]) -> list[tuple[str, str]]:
        """Labels and texts, of those of the columns that are filled in."""
        fields, language = {field.name: field for field in self.output.fields}, current_language()
        return [
            (heading(fields[c], self.output, language), self.texts[c]) for c in columns if c in self.texts
        ]


@dataclass(frozen=True, eq=False)
class Listing:
    """A recognised result with its rows. The title names the layer too, where others are of the same kind."""

    result: Result
    output: Output
    title: str

    @cached_property
    def rows(self) -> list[Row]:
        frame = self.result.frame
        setting = tuple(name for name in _SETTING if name in frame and frame[name].nunique() == 1)
        return [Row(self.output, values, setting) for values in records(with_lon_lat(self.result))]

    @property
    def is_proposal(self) -> bool:
        """What is proposed or offered does not change the verdict on what stands."""
        return self.output.key in _PROPOSALS or is_rechecked(self.result)

    @property
    def is_judged(self) -> bool:
        """Tables that only repeat a verdict, so as to be coloured by it, have no clause."""
        return VERDICT in self.output.fields and CLAUSE in self.output.fields


def listings(results: Results) -> list[Listing]:
    titles = {
        result: str(_("Radio check of the revised route") if is_rechecked(result) else result.output.title)
        for result in results
        if result.output
    }
    for title in [title for title, count in Counter(titles.values()).items() if count > 1]:
        alike = [result for result in titles if titles[result] == title]
        titles |= {result: qualified(title, which) for result, which in zip(alike, _told_apart(alike))}
    return [Listing(result, result.output, titles[result]) for result in results if result.output]


def _told_apart(results: Sequence[Result]) -> list[str]:
    """By their sites or the first inputs of their runs, where those differ, or else by their own names."""
    sites = [named(r.frame["site"].dropna(), 3) if "site" in r.frame else "" for r in results]
    inputs = [
        next((PurePath(given["name"]).stem for given in (r.run or {}).get("inputs", ())), "") for r in results
    ]
    telling = (names for names in (sites, inputs) if all(names) and len(set(names)) == len(names))
    return next(telling, [result.name for result in results])


def is_rechecked(result: Result) -> bool:
    """Whether these are the findings on a revised route."""
    return result.key == "radio_findings" and (result.run or {}).get("algorithm") == "linesite:radioreroute"


def highest(rows: Iterable[Row], column: str) -> Row | None:
    return max((row for row in rows if row[column] is not None), key=lambda row: row[column], default=None)


def text_table(
    headers: Sequence[object], rows: Iterable[Sequence[object]], verdicts: Sequence[str | None] = ()
) -> TextTable:
    """A table of words."""
    texts = [[str(cell or EMPTY) for cell in row] for row in rows]
    return TextTable(
        list(map(str, headers)), texts, [False] * len(headers), [*verdicts] or [None] * len(texts)
    )


def row_table(
    rows: Sequence[Row], columns: Sequence[str], without: Iterable[str] = (), is_tinted: bool = True
) -> TextTable:
    """Rows of one output. Empty columns are left out."""
    output = rows[0].output
    declared = {field.name: field for field in output.fields}
    wanted = [name for name in columns if name not in without]
    fields = [declared[name] for name in wanted if any(name in row.texts for row in rows)]
    return TextTable(
        [heading(field, output, current_language()) for field in fields],
        cells_of([row.texts for row in rows], [field.name for field in fields]),
        [field.type is not str and field.name not in COUNTED_KEYS for field in fields],
        [row.verdict if is_tinted else None for row in rows],
    )

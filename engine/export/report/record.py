"""The record of the runs behind a report: their versions, parameters, and inputs with checksums."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

from ...messages import Message, _
from ..results.layers import Result, Results, identity
from ..wording.tables import TextTable
from .rows import text_table

_CHECKSUM_DIGITS = 16


@dataclass(frozen=True)
class Terms:
    """An algorithm's words for itself, and by name for its parameters and their options."""

    title: str
    labels: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Sequence[str]] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Run:
    """`layers` are those of its results that the report has; none if it only fed a later run."""

    record: Mapping[str, Any]
    terms: Terms
    layers: list[str]

    @property
    def facts(self) -> list[tuple[Message, str]]:
        return [
            (_("Algorithm"), self.record["algorithm"]),
            (_("LineSite version"), self.record["version"]),
            (_("Time of the run"), self.record["time"].replace("T", " ")),
            (_("Its results in this report"), ", ".join(self.layers) or str(_("None: it fed a later run"))),
        ]

    def chosen(self) -> Iterator[tuple[str, object]]:
        """The figures and choices that the user changed. Those that only say how to read a file are not."""
        for name, value in self.record["parameters"].items():
            is_setting = isinstance(value, Real) and name in self.terms.labels and name != "STRICT"
            if is_setting and self.terms.defaults.get(name) != value:
                yield self._label(name), self._value(name, value)

    def checksums(self) -> TextTable:
        rows = [
            (self.role_of(given), file, checksum)
            for given in self.record["inputs"]
            for file, checksum in _checksums(given)
        ]
        return text_table([_("Input"), _("File or layer"), "SHA-256"], rows)

    def parameters(self) -> TextTable:
        rows = [
            (self._label(name), name, self._value(name, value), self._source(name, value))
            for name, value in self.record["parameters"].items()
        ]
        return text_table([_("Parameter"), _("Its name in commands"), _("Value used"), _("Taken from")], rows)

    def role_of(self, given: Mapping[str, Any]) -> str:
        """Without the hints that follow a colon in the label."""
        return re.split("[:：]", self._label(given["parameter"]))[0]

    def _label(self, name: str) -> str:
        return self.terms.labels.get(name, name)

    def _value(self, name: str, value: Any) -> object:
        if isinstance(value, bool):
            return _("Yes") if value else _("No")
        if isinstance(value, int) and 0 <= value < len(options := self.terms.options.get(name, ())):
            return options[value]
        return f"{value:.12g}" if isinstance(value, float) else str(value)

    def _source(self, name: str, value: Any) -> Message:
        return _("The default") if self.terms.defaults.get(name) == value else _("The user")


def _checksums(given: Mapping[str, Any]) -> Iterator[tuple[object, str]]:
    """A file's bytes do not show a filter, a selection or unsaved edits. The fingerprint does."""
    yield from (item for item in given["sha256"].items() if item[1] != given.get("fingerprint"))
    if "fingerprint" in given:
        yield _("{layer}, as read ({count})", layer=given["name"], count=given["count"]), given["fingerprint"]


def runs_of(results: Sequence[Result], glossary: Mapping[str, Terms]) -> list[Run]:
    """Each run once, after those that made its inputs."""
    runs: dict[str, Run] = {}

    def visit(record: Mapping[str, Any]) -> Run:
        for given in record["inputs"]:
            if "run" in given:
                visit(given["run"])
        terms = glossary.get(record["algorithm"], Terms(record["algorithm"]))
        return runs.setdefault(identity(record), Run(record, terms, []))

    for result in results:
        if result.run:
            visit(result.run).layers.append(result.name)
    return list(runs.values())


def input_table(runs: Sequence[Run]) -> TextTable:
    """The raw inputs, each with the start of its fingerprint, or else of its file's checksum."""
    rows = {
        (given["name"], checksum): (run.role_of(given), given["name"], str(given.get("count", "")), checksum)
        for run in reversed(runs)
        for given in reversed(run.record["inputs"])
        if "run" not in given
        for checksum in [
            given.get("fingerprint", next(iter(given["sha256"].values()), ""))[:_CHECKSUM_DIGITS]
        ]
    }
    headers = [_("Input"), _("File or layer"), _("Records read"), _("Start of its checksum")]
    return text_table(headers, reversed(rows.values()))


def chosen_table(runs: Sequence[Run]) -> TextTable:
    rows = dict.fromkeys((label, str(value)) for run in runs for label, value in run.chosen())
    return text_table([_("Parameter"), _("Value used")], rows)


def layer_table(results: Results) -> TextTable:
    def content(result: Result) -> Message:
        if result.output:
            return result.output.title
        return _("Map of the field") if result.job else _("Reference layer")

    rows = [(content(result), *item) for result in results for item in result.checksums.items()]
    return text_table([_("Content"), _("File or layer"), "SHA-256"], rows)


def cut_short(results: Results) -> Iterator[Message]:
    """A remark on each result whose format may have lost the end of its texts."""
    for result in results:
        if result.output and result.file and result.file.suffix.lower() == ".shp":
            yield _(
                "{layer} is a shapefile, which cuts text at 254 bytes. Long formulas and notes may be "
                "incomplete, and in the language of the run.",
                layer=result.name,
            )

"""The calculation report: conclusion, inputs and assumptions, findings, what was not checked, and record."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from ...log import DEFAULT_LOG, InputError, Log
from ...messages import Message, _, listing, render_notes
from ...outputs import CLAUSE, NOTE, VERDICT
from ...radio.outputs import FINDINGS
from ...tables.account import Effect
from ..results.layers import HEAT_MAP, JOBS, STANDARDS, Results
from ..results.reservations import Reservations
from ..word.document import Document
from . import conclusion, findings, radio, record, scope
from .record import Run, Terms
from .rows import Listing, Row, joined, labelled, listings, text_table

_MOST_IN_CONCLUSION = 20
_MOST_ASSUMPTIONS = 30


@dataclass(frozen=True)
class Report:
    """`cover` has the labels and values under the title. `glossary` is by algorithm id."""

    results: Results
    version: str
    title: str | None = None
    cover: Sequence[tuple[Message, str]] = ()
    glossary: Mapping[str, Terms] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.results.by_job():
            raise InputError(
                _(
                    "None of the layers is a LineSite result: {layers}. Give the outputs of a check, with "
                    "all their columns.",
                    layers=listing(result.name for result in self.results),
                )
            )

    @cached_property
    def jobs(self) -> dict[str, list[Listing]]:
        """Each job's tables, in the order of their sections."""
        return {job: listings(results) for job, results in self.in_order.by_job().items()}

    @cached_property
    def in_order(self) -> Results:
        return Results(sorted(self.results, key=findings.place_of))

    @cached_property
    def runs(self) -> list[Run]:
        return record.runs_of(self.in_order, self.glossary)

    @cached_property
    def doubts(self) -> list[Message]:
        return list(record.doubts(self.results))

    @cached_property
    def reservations(self) -> dict[str, Reservations]:
        return {job: Reservations.on(job, self.results) for job in self.jobs}

    @property
    def heading(self) -> str:
        return self.title or joined(JOBS[job] for job in self.jobs)


def write_report(report: Report, path: Path, log: Log = DEFAULT_LOG) -> None:
    document = Document(report.heading, _("Calculation report"), f"LineSite {report.version}")
    document.facts(report.cover)
    document.facts([(_("Designed by"), ""), (_("Checked by"), ""), (_("Approved by"), "")], across=3)
    _write_conclusion(document, report)
    _write_assumptions(document, report)
    for job in report.jobs:
        _write_job(document, report, job, log)
    _write_unchecked(document, report)
    _write_record(document, report)
    document.save(path)


def job_title(job: str) -> Message:
    return _("{what} ({which})", what=JOBS[job], which=STANDARDS[job])


def _write_conclusion(document: Document, report: Report) -> None:
    document.heading(_("Conclusion"), 1)
    for job, tables in report.jobs.items():
        reservations = report.reservations[job]
        verdict = render_notes(conclusion.verdict(tables, reservations))
        document.paragraph(labelled(job_title(job), verdict), bold=True, leads_in=True)
        document.bullets([*conclusion.summary(tables), *reservations.remarks])
        rows = conclusion.needing_attention(tables)
        shown = rows[:_MOST_IN_CONCLUSION]
        if shown:
            headers = [_("Item"), VERDICT.label, CLAUSE.label, _("Reason")]
            cells = [
                (name, row.verdict_label, row.texts.get("clause"), conclusion.reason(row))
                for name, row in shown
            ]
            table = text_table(headers, cells, [row.verdict for _name, row in shown])
            document.table(table, _("Items that need attention"))
        if len(rows) > len(shown):
            document.paragraph(_("{count} more are among the findings below.", count=len(rows) - len(shown)))
    document.bullets(report.doubts)


def _write_assumptions(document: Document, report: Report) -> None:
    document.heading(_("Inputs and assumptions"), 1)
    for job, tables in report.jobs.items():
        document.heading(job_title(job), 2)
        document.paragraph(scope.METHODS[job])
        for run in record.runs_of(report.in_order.by_job()[job], report.glossary):
            document.heading(run.terms.title, 3)
            document.paragraph("\n".join(run.inputs), leads_in=True)
            if run.record["parameters"]:
                document.table(run.parameters(), _("Parameters"))
        document.bullets(entry.message for entry in report.reservations[job].of(Effect.LISTED))
        assumptions = _assumptions(
            [table for table in tables if findings.has_section(table.result, report.results)]
        )
        if assumptions:
            table = text_table([NOTE.label, _("Item")], assumptions[:_MOST_ASSUMPTIONS])
            document.table(table, _("What was assumed or noted, and where"))
        if more := assumptions[_MOST_ASSUMPTIONS:]:
            document.paragraph(_("{count} more are among the findings below.", count=len(more)))


def _assumptions(tables: Sequence[Listing]) -> list[tuple[str, str]]:
    """The sentences that occur in a row with nothing wrong, and so give no reason for a verdict."""
    places: defaultdict[str, list[str]] = defaultdict(list)
    for table in (table for table in tables if table.output.key not in findings.CURVES):
        rows: defaultdict[str, list[Row]] = defaultdict(list)
        for row in table.rows:
            for note in dict.fromkeys(map(str, row.notes)):
                rows[note].append(row)
        for note, noted in rows.items():
            if any(row.is_clear for row in noted):
                names = listing(dict.fromkeys(row.name for row in noted), 4)
                places[note].append(
                    table.title if len(noted) == len(table.rows) else labelled(table.title, names)
                )
    return [(note, "\n".join(where)) for note, where in places.items()]


def _write_job(document: Document, report: Report, job: str, log: Log) -> None:
    document.heading(labelled(_("Findings"), job_title(job)), 1)
    tables = {table.result: table for table in report.jobs[job]}
    shown = [
        result for result in report.in_order.by_job()[job] if findings.has_section(result, report.results)
    ]
    for result in shown:
        log.progress(0.8 * report.in_order.index(result) / len(report.results))
        if result.key == HEAT_MAP:
            findings.write_field_map(document, result, report.results)
        elif result.output == FINDINGS:
            radio.write_findings(document, tables[result], report.in_order)
        else:
            findings.write_listing(document, tables[result], report.results)
    if not shown:
        document.paragraph(_("These layers only draw something. Their tables are in the workbook."))


def _write_unchecked(document: Document, report: Report) -> None:
    document.heading(_("What was not checked"), 1)
    for job, tables in report.jobs.items():
        document.heading(job_title(job), 2)
        document.bullets(scope.limits_of(job, report.results))
        if (unchecked := conclusion.unchecked_table(tables)).rows:
            document.table(unchecked, _("Items that were not checked, or only in part"))


def _write_record(document: Document, report: Report) -> None:
    document.heading(_("Record of the calculation"), 1)
    document.paragraph(
        _("This report was written by LineSite {version}.", version=report.version), leads_in=True
    )
    document.table(record.layer_table(report.results), _("The layers that this report was given"))
    for run in report.runs:
        document.heading(run.terms.title, 2)
        document.facts(run.facts, across=1)
        document.table(run.checksums())
